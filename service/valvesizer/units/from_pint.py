"""A Python caller's pint quantities, of any registry, as numbers in the units of this table.

The caller's registry gives the size of its unit. Its name would mislead: pint's barrel is not the
oil barrel.
"""

from contextlib import suppress
from math import isclose
from typing import Any

from pint import PintError
from pint.facets.plain import PlainQuantity, PlainUnit

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.lookup import UNITS, known_unit, with_basis
from valvesizer.units.unit import Unit

# Each kind's SI unit in pint's words, and the unit that stands in for one that the table lacks.
_KINDS = {
    "pascal": "Pa",
    "meter**3/second": "m3/h",
    "kilogram/second": "kg/h",
    "mole/second": "kmol/h",
    "kelvin": "K",
    "kilogram/meter**3": "kg/m3",
    "pascal*second": "cP",
    "meter**2/second": "cSt",
    "kilogram/mole": "kg/kmol",
    "meter": "mm",
    "meter/second": "m/s",
    "newton": "N",
    "meter**2": "mm2",
    "newton/meter": "N/mm",
}
# The unit of a field that takes a bare number, by the last word of its name.
_BARE_NUMBERS = {
    "travel": "percent",
    "concentration": "percent",
    "angle": "degree",
    "kv": "meter**3/hour/bar**0.5",
    "cv": "gallon/minute/psi**0.5",
}


def is_from_pint(value: object) -> bool:
    return isinstance(value, PlainQuantity | PlainUnit)


def from_pint(given: Any, field: str) -> float | str | dict[str, float | str]:
    """A quantity or a unit, as a request writes it in this field. Raises RefusalError."""
    try:
        if isinstance(given, PlainUnit):
            return _name_of(given)
        if getattr(given.magnitude, "ndim", 0):
            raise TypeError
        bare = _BARE_NUMBERS.get(field.rpartition("_")[2])
        if bare is not None or given.dimensionless:
            return float(given.m_as(bare or "dimensionless"))
        value, name = _in_table(given)
    except (PintError, TypeError, ValueError, ArithmeticError):
        units = quoted(str(getattr(given, "units", given)))
        raise RefusalError(
            "invalid_quantity",
            f"This quantity in {units} cannot be the {field}.",
            cure='Give one real number in a unit of the right kind, or text such as "200 gpm".',
        ) from None
    return {"value": value, "unit": name}


def _name_of(unit: Any) -> str:
    value, name = _in_table(unit._REGISTRY.Quantity(1, unit))
    if value != 1:
        raise RefusalError(
            "unknown_unit",
            f"{quoted(str(unit))} is not in /v1/units.",
            cure=f"Use one such as {name}.",
        )
    return name


def _in_table(given: Any) -> tuple[float, str]:
    make, value, spelling = type(given), float(given.magnitude), str(given.units)
    if spelling == "standard_liter_per_minute":  # pint has it as a power, with no temperature
        return value, "slpm"
    si = next((si for si in _KINDS if make(1, si).dimensionality == given.dimensionality), None)
    if si is None or (si == "kelvin" and "delta_" in spelling):
        raise ValueError
    usual = UNITS[_KINDS[si]]
    offset = float(make(0, given.units).m_as(si))
    factor = float(make(1, given.units).m_as(si)) - offset
    if offset and usual.kind == "pressure":  # a caller's own gauge unit, with its own atmosphere
        return float(given.m_as(si)), with_basis(usual, "absolute").name
    named = _named(spelling)
    if named is not None and named.basis is not None:  # a caller's own barg or Nm3
        return value, named.name
    for unit in (named or _named(f"{given.units:~}") or usual, *UNITS.values()):
        is_alike = unit.kind == usual.kind and unit.basis is None
        if is_alike and isclose(unit.factor, factor) and isclose(unit.offset, offset):
            return value, unit.name
    return usual.from_si(float(given.m_as(si))), usual.name


def _named(spelling: str) -> Unit | None:
    with suppress(RefusalError):
        return known_unit(spelling)
    return None
