"""A valve's largest drop, where the table has one for each actuator or medium."""

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.fields.header_units import unit_in
from valvesizer.importing.catalog.fields.limits import drop_in
from valvesizer.importing.catalog.fields.values import Fields, read_value
from valvesizer.importing.catalog.layouts.cells import Notation
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.units import lookup

_FIELD = "max_pressure_drop"
_SAME_IN_ANOTHER_UNIT = 0.95
_BY_ACTUATOR = (
    "The largest drop is that with the strongest actuator. Check the one that you quote, or keep "
    "only its column."
)
_BY_MEDIUM = (
    "The largest drop is the lowest of those for each service. Keep one column to change it."
)


def resolve_drop(row: Row, common: Fields, notation: Notation, report: Report) -> None:
    """Set a row's largest drop. It must run and close: the lower of Δpmax and close-off holds."""
    groups: dict[tuple[str, bool], list[tuple[float, str]]] = {}
    for label, text in row.attributes.items():
        if drop := drop_in(label):
            try:
                figure = read_value(_FIELD, drop.unit, text, notation)[_FIELD]
            except RefusalError:
                figure = ""
            if pascals := _pascals(figure):
                groups.setdefault((drop.field, drop.is_by_medium), []).append((pascals, figure))
            else:
                detail = "is not one pressure with its unit, and limits nothing."
                report.remark(row.place, f"{quoted(label)}: {quoted(text)} {detail}")
    for (_, is_by_medium), figures in groups.items():
        pascals, figure = min(figures) if is_by_medium else max(figures)
        stated = _pascals(row.fields.get(_FIELD) or common.get(_FIELD, ""))
        if stated is None or pascals < _SAME_IN_ANOTHER_UNIT * stated:
            row.fields[_FIELD] = figure
        if len(figures) > 1:
            report.remark(row.place, _BY_MEDIUM if is_by_medium else _BY_ACTUATOR)


def _pascals(figure: str) -> float | None:
    number, _, spelling = figure.partition(" ")
    unit = unit_in(spelling, lookup.PRESSURE)
    return float(number) * unit.factor if unit else None
