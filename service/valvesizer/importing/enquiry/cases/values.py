"""One case's value for each field, and how two values compare."""

import re
from math import isclose

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.fields import (
    BY_PATH,
)
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import as_text
from valvesizer.schemas.common import Note, Quantity
from valvesizer.units.lookup import FLOW, Dimension, find_unit
from valvesizer.units.quantities import parse_quantity
from valvesizer.units.unit import Unit

CHOOSE = "Keep one, or set the other to ignore in the option columns."
SIDES = {"liquid": "liquid", "water": "liquid", "gas": "gas", "steam": "gas"}

_LIQUID_MEASURE = re.compile(r"i?(gal|gp)|bbl|kbpd|MGD")


class TwinColumnsError(RefusalError):
    """Two columns have the same meaning and different numbers."""


class Values(Struct, gc=False):
    """A case's values by field, and the columns that they came from.

    `gas` holds the columns that describe the gas, where it flows beside a liquid.
    `at_reference` is a density or gravity at a reference temperature that gave way to another,
    and `on_reference` the note that says so.
    """

    by_path: dict[str, Value]
    columns: dict[str, Column]
    notes: list[Note]
    gas: dict[str, tuple[Column, Value]]
    other_flows: tuple[tuple[str, Value], ...] = ()
    at_reference: tuple[Column, Value] | None = None
    on_reference: Note | None = None
    fault: RefusalError | None = None

    def flow_unit(self) -> str:
        """Name the flow's unit, or return "" where it cannot be read."""
        try:
            return split_quantity(self.by_path.get("flow", ""), FLOW)[1].name
        except RefusalError:
            return ""

    def is_measured_as_liquid(self) -> bool:
        """Say whether the flow is in gallons or barrels, which no one uses for a gas."""
        return bool(_LIQUID_MEASURE.match(self.flow_unit()))

    def doubt(self, fact: str, *, cure: str = "") -> None:
        self.notes.append(warning("reading_in_doubt", fact, "caution", cure=cure))


def split_quantity(value: Value, dimension: Dimension) -> tuple[float, Unit]:
    """Return a value's number and unit. Raises RefusalError where it is not of this kind."""
    if not isinstance(value, Quantity):
        return parse_quantity(str(value), dimension)
    unit = find_unit(value.unit, dimension)
    unit.check(value.value)
    return value.value, unit


def written(value: Value) -> str:
    return as_text(value) if isinstance(value, Quantity) else str(value)


def number_in(value: Value) -> float:
    return value if isinstance(value, float) else 0.0


def in_si(path: str, value: Value) -> tuple[str, float] | None:
    """Return a value's kind of quantity and its size, where it can be read."""
    kind = BY_PATH[path].kind
    if not isinstance(kind, Dimension):
        return ("number", float(value)) if isinstance(value, float | bool) else None
    try:
        number, unit = split_quantity(value, kind)
        return unit.kind, unit.to_si(number)
    except RefusalError:
        return None


def kind_of(path: str, value: Value) -> str:
    """Return a value's kind, such as `mass_flow`, or "" where it cannot be read."""
    return (in_si(path, value) or ("",))[0]


def are_alike(path: str, one: Value, other: Value) -> bool:
    first, second = in_si(path, one), in_si(path, other)
    if first is None or second is None:
        return written(one).lower() == written(other).lower()
    tolerance = 0.001 if path == "temperature" else 0.005  # the same value, rounded in two units
    return first[0] == second[0] and isclose(first[1], second[1], rel_tol=tolerance)


def not_read(column: Column, path: str | None) -> Note:
    cure = (
        "If it bears on the sizing, give its field in the option columns."
        if path is None
        else f"If it is the {path} to size for, give it alone that header, or say so in the "
        "option columns."
    )
    return warning("column_ignored", f"The column {column.name} is not read.", cure=cure)
