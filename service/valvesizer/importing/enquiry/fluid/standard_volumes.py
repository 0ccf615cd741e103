"""A liquid's flow as a volume at 15 °C or 60 °F, in a row that gives both its densities."""

from math import isclose

from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.values import Values, in_si, written
from valvesizer.importing.enquiry.fields import DENSITIES
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.properties.names.written import read_name
from valvesizer.schemas.common import Note, Quantity
from valvesizer.sizing.constants import WATER_DENSITY
from valvesizer.vocabulary.matching import Words

_LIGHTEST = 400.0  # kg/m3; no gas is so dense at standard conditions
_STANDARD = (14.0, 21.0)  # °C
_SAME = 0.03
_OIL = Words("fluid_kind", "oil")


def take_standard_volume(values: Values, column: Column, at_reference: Value) -> None:
    """Make a standard volume a mass flow, and warn of barrels, which often are one unsaid."""
    by_path = values.by_path
    path = next((each for each in DENSITIES if each in by_path), None)
    if path is None or "flow" not in by_path or "fluid.vapor_fraction" in by_path:
        return
    standard, actual = _density(column.path, at_reference), _density(path, by_path[path])
    if min(standard, actual) < _LIGHTEST or not _is_liquid(values, column.path, path):
        return
    if not _STANDARD[0] <= (column.label.reference or 0.0) <= _STANDARD[1]:
        return
    flow, unit, given = values.columns["flow"], values.flow_unit(), written(by_path["flow"])
    is_standard = flow.basis == "standard" or unit.startswith("Sm3")
    is_barrels = unit.startswith(("bbl", "kbpd"))
    volume = in_si("flow", given.replace("Sm3", "m3") if unit.startswith("Sm3") else given)
    if is_standard and volume and volume[0] == "volume_flow":
        by_path["flow"] = Quantity(float(f"{volume[1] * standard * 3600:.12g}"), "kg/h")
        values.notes[:] = [note for note in values.notes if note is not values.on_reference]
        message = f"The standard volume {given} is made a mass flow by {column.name}."
        values.notes.append(Note("list_reading", message))
    elif is_barrels and flow.basis != "actual" and not isclose(standard, actual, rel_tol=_SAME):
        values.doubt(
            f"The barrels under {flow.name} are taken at the inlet. If they are at 60 °F, the "
            f'flow is {standard / actual:.2f} times as large: head the column "Standard flow". '
            'Otherwise head it "Actual flow".'
        )


def _is_liquid(values: Values, *paths: str) -> bool:
    """A gravity does not tell, since it may be a gas's against air."""
    if "fluid.phase" in values.by_path:
        return values.by_path["fluid.phase"] == "liquid"
    name = str(values.by_path.get("fluid.name", ""))[:100]
    known = read_name(name) if name else None
    if known is not None and known.fluid.name != "water":  # dense CO2 is sold in Sm3 of gas
        return False
    are_densities = set(paths) == {"fluid.density"} and "gas" not in name.lower()
    return are_densities or _OIL.ends(name)


def _density(path: str, value: Value) -> float:
    """As a liquid's, in kg/m3; 0 where it is not one."""
    kind, size = in_si(path, value) or ("", 0.0)
    return size if kind == "density" else size * WATER_DENSITY if kind == "number" else 0.0
