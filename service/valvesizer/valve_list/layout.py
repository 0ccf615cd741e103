"""Where the list is in a file: its sheet, its header, and which rows are valves."""

import re

from msgspec import Struct

from valvesizer.contract.bulk import ValveListQuery
from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.units.lookup import Dimension
from valvesizer.valve_list.columns import Columns, read_columns
from valvesizer.valve_list.csv_reader import HEADER_SEARCH_ROWS, read_csv
from valvesizer.valve_list.decimals import settle_decimal_mark
from valvesizer.valve_list.headers import header_score, is_unit_of, read_heading, unit_text
from valvesizer.valve_list.sheet import (
    Cell,
    Sheet,
    cell_at,
    is_blank,
    text_of,
    too_large,
    unreadable,
)
from valvesizer.valve_list.xlsx_reader import read_xlsx

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_NUMBER_START = re.compile(r"[-+−–~<>≈]?\s*[.,]?\d|#[A-Z]")
_UNDER_1000 = ("gravity", "ratio", "compressibility", ".fl", ".xt", ".fd", "xfz", "factor")


class Layout(Struct, gc=False):
    """`header`, `valves` and `notes` are indexes of the sheet's rows."""

    sheet: Sheet
    header: int
    has_unit_row: bool
    headers: list[str]
    columns: Columns
    valves: list[int]
    notes: list[int]
    decimal_mark: str | None
    mark_is_stated: bool


def read_layout(data: bytes, options: ValveListQuery, most_rows: int) -> Layout:
    """Raises RefusalError for a fault of the file as a whole, and nothing else."""
    sheet, top = _find_list(_sheets(data, most_rows), options.sheet)
    rows = sheet.rows
    filled = [index for index in range(top + 1, len(rows)) if not all(map(is_blank, rows[index]))]
    headers = [text_of(cell) for cell in rows[top]]
    headers += [""] * (max(map(len, rows)) - len(headers))
    units = rows[filled.pop(0)] if filled and _is_unit_row(headers, rows[filled[0]]) else []

    has_numbers = _numbered_rows(headers, rows, filled)
    columns = read_columns(headers, units, [rows[index] for index in sorted(has_numbers)])
    valves, notes = _valves_and_notes(sheet, top, units, columns, filled, has_numbers)
    if len(valves) > most_rows:
        raise too_large(f"more than {most_rows} rows")
    if not valves:
        raise unreadable(f"There is a header in row {top + 1}, but no valve under it. Add a row.")

    mark = {"point": ".", "comma": ",", None: None}[options.decimal_mark]
    numbers = (
        (text_of(cell), column.field.path.endswith(_UNDER_1000))
        for column in columns.read.values()
        if column.field.is_numeric
        for index in valves
        if isinstance(cell := cell_at(rows[index], column.index), str)
    )
    settled = mark or settle_decimal_mark(numbers, sheet.separator)
    return Layout(sheet, top, bool(units), headers, columns, valves, notes, settled, bool(mark))


def _sheets(data: bytes, most_rows: int) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return read_xlsx(data, most_rows)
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
    found = []
    for sheet in named:
        scores = [header_score(row) for row in sheet.rows[:HEADER_SEARCH_ROWS]]
        if any(scores):
            found.append((sheet, scores.index(max(scores))))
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
    headers = [text_of(cell) for cell in sheet.rows[top]]
    return bool(_numbered_rows(headers, sheet.rows, list(range(top + 1, len(sheet.rows)))))


def _starts_with_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell and _NUMBER_START.match(text_of(cell)))


def _numbered_rows(headers: list[str], rows: list[list[Cell]], indexes: list[int]) -> set[int]:
    headings = enumerate(map(read_heading, headers))
    numeric = [place for place, heading in headings if heading and heading.field.is_numeric]
    return {i for i in indexes if any(_starts_with_number(cell_at(rows[i], n)) for n in numeric)}


def _is_unit_row(headers: list[str], row: list[Cell]) -> bool:
    units = numbers = 0
    for header, cell in zip(headers, row, strict=False):
        heading = read_heading(header)
        if heading is not None and isinstance(heading.field.kind, Dimension):
            if isinstance(cell, str) and is_unit_of(unit_text(cell), heading.field.kind):
                units += 1
            elif _starts_with_number(cell):
                numbers += 1
    return units > 0 and numbers == 0


def _shape(cell: Cell) -> str:
    """FV-101 and PCV-2001A are both A-9."""
    shape = re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "A", text_of(cell)[:60]))
    return re.sub(r"(?<=9)A$", "", shape)


def _valves_and_notes(
    sheet: Sheet,
    top: int,
    units: list[Cell],
    columns: Columns,
    filled: list[int],
    has_numbers: set[int],
) -> tuple[list[int], list[int]]:
    """A row with no number is still a valve if it is among them, or is tagged as they are."""
    rows, tag = sheet.rows, columns.read.get("tag")
    headers = [text_of(cell) for cell in rows[top]]
    shapes = {_shape(cell_at(rows[index], tag.index)) for index in has_numbers} if tag else set()
    valves: list[int] = []
    notes: list[int] = []
    last = max(has_numbers, default=0)
    for index in filled:
        row = rows[index]
        if index in has_numbers:
            is_total = tag and text_of(cell_at(row, tag.index)).lower() in ("total", "sum")
            (notes if is_total else valves).append(index)
            continue
        if header_score(row) or _is_unit_row(headers, row):
            if _texts(row, columns) not in (_texts(rows[top], columns), _texts(units, columns)):
                raise RefusalError(
                    "unreadable_file",
                    f"Row {index + 1} begins another table, with other columns or units. "
                    "Put each table in a file or a sheet of its own.",
                )
            notes.append(index)
            continue
        read = sum(not is_blank(cell_at(row, column.index)) for column in columns.read.values())
        label = cell_at(row, tag.index) if tag else ""
        is_tagged = not is_blank(label) and "9" in _shape(label) and _shape(label) in shapes
        among_valves = read > 1 and (index < last or not has_numbers)
        (valves if is_tagged or among_valves else notes).append(index)
    return valves, notes


def _texts(row: list[Cell], columns: Columns) -> list[str]:
    return [text_of(cell_at(row, column.index)).lower() for column in columns.read.values()]
