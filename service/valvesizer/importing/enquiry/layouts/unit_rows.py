"""A row of units among a list's valves, which holds for the rows under it."""

from msgspec.structs import replace

from valvesizer.importing.enquiry.headers import fits, same_unit
from valvesizer.importing.enquiry.layouts.table import Column, ListTable
from valvesizer.importing.formats.sheet import Cell, cell_at, unreadable
from valvesizer.importing.tables.headers import unit_text
from valvesizer.units.lookup import Dimension

# How many records stand above it, and each column's unit by its index.
Change = tuple[int, dict[int, str]]


def units_in(row: list[Cell], columns: list[Column]) -> dict[int, str] | None:
    """None if the row may also rename a column, or has a unit that no column is known to take."""
    units = {}
    for column in columns:
        label, text = column.label, unit_text(cell_at(row, column.index))
        if not text or not label.holds_numbers or (column.is_stated and label.unit):
            continue
        if not any(fits(text, field) for field in label.fields):
            return None
        units[column.index] = text
    return units or None


def split_by_units(table: ListTable, changes: list[Change]) -> list[ListTable]:
    """A table for each run of rows in the same units. The titles and footnotes hold for all."""
    if not changes:
        return [table]
    if changes[-1][1] and changes[-1][0] == len(table.records):
        raise unreadable(
            "A row of units stands under the last valve, and may be meant for those above it.",
            cure="Put it under the header, or remove it.",
        )
    starts = [(0, {}), *changes]
    ends = [*(start for start, _ in changes), len(table.records)]
    parts = [
        replace(
            table,
            columns=_in_units(table.columns, units),
            records=table.records[start:end],
            notes=[],
        )
        for (start, units), end in zip(starts, ends, strict=True)
        if start < end
    ]
    return [replace(parts[0], notes=table.notes), *parts[1:]] if parts else [table]


def _in_units(columns: list[Column], units: dict[int, str]) -> list[Column]:
    copies = [replace(column) for column in columns]
    changed: set[str] = set()
    for column in copies:
        unit = units.get(column.index)
        if unit and not (column.unit and same_unit(unit, column.unit)):
            column.unit, column.basis, column.first_of = unit, None, None
            changed |= _quantities(column)
    for column in copies:
        if column.index not in units and _quantities(column) & changed and not column.is_stated:
            column.conflict = "The row of units above changes others like it, and leaves it blank."
    return copies


def _quantities(column: Column) -> set[str]:
    return {each.kind.noun for each in column.label.fields if isinstance(each.kind, Dimension)}
