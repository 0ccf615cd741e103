"""Where the list is in a file: its sheet, its header, and which rows are valves."""

import re

from msgspec import Struct

from valvesizer.contract.bulk import ValveListQuery
from valvesizer.errors import listed
from valvesizer.errors import quoted
from valvesizer.sheets.csv_reader import HEADER_SEARCH_ROWS, read_csv
from valvesizer.sheets.decimals import settle_decimal_mark
from valvesizer.sheets.sheet import (
    Cell,
    Sheet,
    cell_at,
    is_blank,
    starts_with_number,
    text_of,
    too_large,
    unreadable,
)
from valvesizer.sheets.xlsx_reader import read_xlsx
from valvesizer.units.lookup import LENGTH, PRESSURE
from valvesizer.valve_list.columns import Columns, read_columns
from valvesizer.valve_list.header_block import (
    Header,
    find_top,
    is_unit_row,
    numbered_rows,
    read_header,
)
from valvesizer.valve_list.heading import header_score, is_unit_of, unit_text

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_UNDER_1000 = ("gravity", "ratio", "compressibility", ".fl", ".xt", ".fd", "xfz", "factor")
_TOTAL = re.compile(r"(?i)(sub-?|grand )?(total|sum)s?:?")


class Layout(Struct, gc=False):
    """`valves` and `notes` are indexes of the sheet's rows."""

    sheet: Sheet
    header: Header
    columns: Columns
    valves: list[int]
    notes: list[int]
    decimal_mark: str | None
    mark_is_stated: bool


def read_layout(data: bytes, options: ValveListQuery, most_rows: int) -> Layout:
    """Raises RefusalError for a fault of the file as a whole, and nothing else."""
    sheet, top = _find_list(_sheets(data, most_rows), options.sheet)
    rows, header = sheet.rows, read_header(sheet.rows, top)
    numbered = numbered_rows(header.names, rows, range(header.end, len(rows)))
    columns = read_columns(header.names, header.units, [rows[index] for index in numbered])
    valves, notes = _valves_and_notes(rows, header, columns, numbered)
    if len(valves) > most_rows:
        raise too_large(f"more than {most_rows} rows")
    if not valves:
        raise unreadable(f"There is a header in row {top + 1}, but no valve under it. Add a row.")

    mark = {"point": ".", "comma": ",", None: None}[options.decimal_mark]
    numbers = (
        (text_of(cell), column.field.path.endswith(_UNDER_1000))
        for column in columns.read.values()
        # A size is no evidence: 1.5" has its dot even where the decimal mark is a comma.
        if column.field.is_numeric and column.field.kind is not LENGTH
        for index in valves
        if isinstance(cell := cell_at(rows[index], column.index), str)
    )
    settled = mark or settle_decimal_mark(numbers, sheet.separator)
    return Layout(sheet, header, columns, valves, notes, settled, bool(mark))


def _sheets(data: bytes, most_rows: int) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return read_xlsx(data, most_rows, _is_pressure_unit)
    if data.startswith(_OLD_WORKBOOK):
        raise unreadable(
            "The file is an old .xls workbook, or has a password. Save it as .xlsx without one."
        )
    return [read_csv(data, most_rows, header_score)]


def _find_list(sheets: list[Sheet], wanted: str | None) -> tuple[Sheet, int]:
    named = [s for s in sheets if not s.name or wanted is None or s.name.lower() == wanted.lower()]
    if wanted and sheets and not named:
        names = listed(quoted(sheet.name) for sheet in sheets)
        raise unreadable(f"There is no visible sheet {quoted(wanted)}. Choose {names}.")
    found = [(sheet, top) for sheet in named if (top := find_top(sheet.rows)) is not None]
    # A legend or an empty template has a header too, but no numbers under it.
    found = [each for each in found if _has_numbers_under(*each)] or found[:1]
    if len(found) > 1:
        names = listed((quoted(sheet.name) for sheet, _ in found), "and")
        raise unreadable(f"The sheets {names} each hold a list. Choose one with the option sheet.")
    if not found:
        raise unreadable(
            f"No header was found in the first {HEADER_SEARCH_ROWS} rows. Send a CSV or XLSX file "
            'with a row of names such as "Tag", "Flow [m3/h]", "P1 [barg]" and "P2 [barg]".'
        )
    return found[0]


def _has_numbers_under(sheet: Sheet, top: int) -> bool:
    names = [text_of(cell) for cell in sheet.rows[top]]
    return bool(numbered_rows(names, sheet.rows, range(top + 1, len(sheet.rows))))


def _shape(cell: Cell) -> str:
    """FV-101 and PCV-2001A are both A-9."""
    shape = re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "A", text_of(cell)[:60]))
    return re.sub(r"(?<=9)A$", "", shape)


def _valves_and_notes(
    rows: list[list[Cell]], header: Header, columns: Columns, numbered: set[int]
) -> tuple[list[int], list[int]]:
    """A row with no number is still a valve if it is among them, or is tagged as they are."""
    tag, last = columns.read.get("tag"), max(numbered, default=0)
    shapes = {_shape(cell_at(rows[index], tag.index)) for index in numbered} if tag else set()
    heads = [_own_cells(row, columns) for row in rows[max(header.top - 1, 0) : header.end]]
    valves: list[int] = []
    notes = [index for index in range(header.top) if sum(map(starts_with_number, rows[index])) > 2]
    for index in range(header.end, len(rows)):
        row = rows[index]
        label = cell_at(row, tag.index) if tag else ""
        if index in numbered:
            is_valve = not _TOTAL.fullmatch(text_of(label))
        elif all(map(is_blank, row)):
            continue
        elif _own_cells(row, columns) in heads:  # repeated at a page break
            is_valve = False
        elif header_score(row) or is_unit_row(header.names, row):
            raise unreadable(
                f"Row {index + 1} is another header, with other columns or units. Give the list "
                "one header, or put each table in a file or a sheet of its own."
            )
        else:
            filled = sum(not is_blank(cell_at(row, each.index)) for each in columns.read.values())
            is_tagged = "9" in _shape(label) and _shape(label) in shapes
            is_valve = is_tagged or (filled > 1 and (index < last or not numbered))
        (valves if is_valve else notes).append(index)
    return valves, notes


def _own_cells(row: list[Cell], columns: Columns) -> dict[int, str]:
    filled = ((index, cell) for index, cell in enumerate(row) if not is_blank(cell))
    return {index: text_of(cell).lower() for index, cell in filled if index not in columns.results}


def _is_pressure_unit(cell: Cell) -> bool:
    return is_unit_of(unit_text(cell), PRESSURE)
