"""The columns of a list: their fields, and where each one's unit comes from."""

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.sheets.sheet import Cell, cell_at, column_letter, starts_with_number
from valvesizer.units.lookup import Dimension, fold, known_unit
from valvesizer.valve_list.fields import BY_PATH, Field
from valvesizer.valve_list.heading import (
    RESULT_PREFIX,
    is_unit_of,
    read_heading,
    resembles,
    says_nothing_new,
    unit_column_of,
    unit_text,
)

_SYSTEMS = {"metric", "us", "si"}


class Column(Struct, gc=False):
    """`unit_index` is the column that holds each row's unit, if there is one."""

    index: int
    header: str
    field: Field
    weak: bool = False
    unit: str | None = None
    basis: str | None = None
    unit_index: int | None = None

    @property
    def label(self) -> str:
        return f"{quoted(self.header)} ({column_letter(self.index)})"


class Columns(Struct, gc=False):
    """`doubtful` are ignored ones that look like a field which no other column supplies."""

    read: dict[str, Column]
    ignored: list[int]
    doubtful: list[Column]
    results: list[int]


def read_columns(headers: list[str], units: list[Cell], rows: list[list[Cell]]) -> Columns:
    """`units` is the row beneath the header, or empty where that is a valve's."""
    results = [index for index, header in enumerate(headers) if header.startswith(RESULT_PREFIX)]
    read: dict[str, Column] = {}
    for index, header in enumerate(headers):
        heading = read_heading(header)
        if heading is None or unit_column_of(header) is not None:
            continue
        column = Column(index, header, heading.field, heading.weak, heading.unit, heading.basis)
        if _take_unit_beneath(column, unit_text(cell_at(units, index))):
            _add(read, column)

    used = {column.index for column in read.values()} | set(results)
    ignored, doubtful = [], []
    for index, header in enumerate(headers):
        if index in used:
            continue
        cells = {unit_text(cell_at(row, index)) for row in rows} - {""}
        if _take_unit_column(read, index, header, cells) or not (header or cells):
            continue
        ignored.append(index)
        meant = resembles(header, unit_text(cell_at(units, index)))
        # Another flow may be the larger case, so it is in doubt even beside the one that is read.
        is_other_flow = meant is BY_PATH["flow"] and any(map(starts_with_number, cells))
        if meant is not None and meant.path != "tag" and (meant.path not in read or is_other_flow):
            doubtful.append(Column(index, header, meant))
    return Columns(read, ignored, doubtful, results)


def _add(read: dict[str, Column], column: Column) -> None:
    path = column.field.path
    other = read.get(path)
    if other is None or (other.weak and not column.weak):
        read[path] = column
    elif other.weak == column.weak and path != "tag":
        raise RefusalError(
            "inconsistent_input",
            f"The columns {other.label} and {column.label} are both {path}. Keep one, and "
            "remove or rename the other. For several cases, give each its own row.",
        )


def _take_unit_beneath(column: Column, unit: str) -> bool:
    """False where it shows that the column is something else, such as a travel in mm."""
    if not isinstance(column.field.kind, Dimension):
        return not column.field.is_numeric or says_nothing_new(column.field, unit)
    if unit and column.unit and not same_unit(unit, column.unit):
        raise RefusalError(
            "inconsistent_input",
            f"The column {column.label} has {quoted(column.unit)} in its header and "
            f"{quoted(unit)} beneath it. Remove one.",
        )
    column.unit = unit or column.unit
    return True


def same_unit(one: str, other: str) -> bool:
    return fold(one) == fold(other) or (known_unit(one) or one) == known_unit(other)


def _take_unit_column(read: dict[str, Column], index: int, header: str, cells: set[str]) -> bool:
    paths = unit_column_of(header)
    if paths == () and cells and {cell.lower() for cell in cells} <= _SYSTEMS:
        _add(read, Column(index, header, BY_PATH["units"]))
        return True
    if paths == ("flow",) and "flow" not in read:
        _add(read, Column(index, header, BY_PATH["flow_unit"]))
        return True
    served = [read[path] for path in paths or () if path in read]
    if not paths:
        # With no name to go by, it serves the neighbour whose units it holds.
        for column in read.values():
            kind = column.field.kind
            if abs(column.index - index) == 1 and isinstance(kind, Dimension):
                fitting = [cell for cell in cells if is_unit_of(cell, kind)]
                if column.index > index:
                    is_next = fitting and paths == () and not served
                    served = [column] if is_next else served
                    continue
                is_named = paths == () and (fitting or not cells)
                is_plain = len(fitting) == len(cells) and any(
                    len(c) > 1 or not header for c in cells
                )
                served = [column] if is_named or is_plain else []
    for column in served:
        if column.unit_index is None or len(paths or ()) == 1:  # "P1 unit" before "Pressure unit"
            column.unit_index = index
    return bool(served)
