"""An .xls workbook, through olefile and xlrd.

calamine reads no fonts, number formats or errors from one, and xlrd reads the values with them.
xlrd trusts a file's counts, so it is given only the records that it needs, once they are checked.
"""

import io
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate
from struct import iter_unpack, unpack_from

import olefile
import xlrd

from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    Font,
    Look,
    Marks,
    Value,
    look_of,
    make_sheet,
    split_runs,
)
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS
from valvesizer.importing.formats.sheet import (
    ERROR_CODES,
    Budget,
    Cell,
    Sheet,
    check_extent,
    has_password,
    unreadable,
)

_BEGIN, _END, _PASSWORD, _SHEET, _STRINGS, _CONTINUE = 0x809, 0x0A, 0x2F, 0x85, 0xFC, 0x3C
_FORMULA, _NUMBERS, _MERGES, _CONDITIONAL_RULE = 0x06, 0xBD, 0xE5, 0x1B1
_CALCULATED_BY = 0x1C1
_CELLS = {_FORMULA, _NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
_STYLES = {0x22, 0x31, 0x42, 0xE0, 0x41E}  # date system, font, code page, style, number format
_AFTER_FORMULA = {0x207, 0x221, 0x236, 0x4BC}
_NEEDED = {_BEGIN, _END, _SHEET, _STRINGS, _CONTINUE, *_CELLS, *_STYLES, *_AFTER_FORMULA}
_UNUSED_RECORD = b"\xff\x7f"
_WORKSHEET = 0


class _Discard(io.StringIO):
    """xlrd prints its warnings."""

    def write(self, text: str) -> int:
        return len(text)


def _stream(data: bytes) -> bytes:
    sector, small_sector, tables = unpack_from("<2H10xI", data, 30)
    # olefile follows these as far as they say, even round a loop.
    if sector not in (9, 12) or small_sector != 6 or tables > 109 + (len(data) >> 16):
        raise ValueError("the header is not that of a compound file")
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise has_password()
        for name in ("Workbook", "Book"):
            if container.exists(name):
                if max(container.get_size(name), getattr(container.root, "size", 0)) > len(data):
                    raise ValueError("a stream is larger than its file")
                return bytes(container.openstream(name).read())
    raise unreadable(
        "The file is an Office document or message, but no workbook. Save its table as .xlsx."
    )


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    at = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<2H", stream, at)
        yield at, kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _check_strings(records: list[bytes]) -> None:
    """Each must end after it begins, or xlrd would read the same one over and over."""
    data, ends, at = b"".join(records), list(accumulate(map(len, records))), 8
    (count,) = unpack_from("<I", data, 4)
    check_extent(0, 0, count, 0)
    for _ in range(count):
        length, flags = unpack_from("<HB", data, at)
        runs = unpack_from("<H", data, at + 3)[0] if flags & 8 else 0
        at += 5 if flags & 8 else 3
        phonetic = unpack_from("<I", data, at)[0] if flags & 4 else 0
        at += flags & 4
        while length:
            end, width = ends[bisect_left(ends, at)], 1 + (flags & 1)
            taken = min(length, (end - at) // width)
            at, length = at + taken * width, length - taken
            if length:
                at, flags = end + 1, data[end]
        at += 4 * runs + phonetic
        if at > len(data):
            raise ValueError("a string is cut short")


def _scan(stream: bytes, budget: Budget) -> tuple[bytes, list[Marks]]:
    """The stream with only the needed records, and the marks of each worksheet."""
    kept, marks = bytearray(stream), Marks()
    starts: list[int] = []
    found: dict[int, Marks] = {}
    strings: list[bytes] = []
    depth = rows = columns = last = 0
    is_calculated = _is_calculated(stream)
    for at, kind, record in _records(stream):
        if kind not in _NEEDED:
            kept[at : at + 2] = _UNUSED_RECORD
        last = last if kind == _CONTINUE else kind
        if kind == _PASSWORD:
            raise has_password()
        if kind == _BEGIN:
            if not depth:
                marks = found[at] = Marks()
                rows = columns = 0
            depth += 1
        elif kind == _END and depth:
            depth -= 1
            if not depth:
                budget.add_sheet(rows, columns)
        elif kind == _SHEET and record[5] == _WORKSHEET:
            starts.append(unpack_from("<I", record)[0])
        elif last == _STRINGS:
            if strings and kind == _STRINGS:
                raise ValueError("there are two tables of strings")
            strings.append(record)
        elif kind in _CELLS and depth > 1:  # a chart's copy of its data
            kept[at : at + 2] = _UNUSED_RECORD
        elif kind in _CELLS:
            row, column = unpack_from("<2H", record)
            if kind == _FORMULA and not is_calculated:
                marks.faults[row, column] = NO_VALUE
            elif kind == _NUMBERS:
                column = max(column, unpack_from("<H", record, len(record) - 2)[0])
            if row >= rows or column >= columns:
                rows, columns = max(rows, row + 1), max(columns, column + 1)
                budget.check_sheet(rows, columns)
        elif kind == _MERGES:
            for top, bottom, first, end in iter_unpack("<4H", record[2:]):
                budget.add_merge()
                marks.merged.append(((top, first), (bottom, end)))
        elif kind == _CONDITIONAL_RULE:
            marks.lacks_formats |= _may_change_meaning(record)
    if depth or 0 not in found:
        raise ValueError("the workbook is cut short")
    if strings:
        _check_strings(strings)
    return bytes(kept), [found.pop(start) for start in starts]


def _is_calculated(stream: bytes) -> bool:
    """Whether the formulas' results are real. Libraries save an empty text or 0 for every one.

    A spreadsheet names the engine that worked them out; an old one shows only by its results.
    """
    for _, kind, record in _records(stream):
        if kind == _CALCULATED_BY and any(record[4:8]):
            return True
        if kind == _FORMULA:
            is_empty = record[6] == 3 and record[12:14] == b"\xff\xff"
            if not is_empty and any(record[6:14]):
                return True
    return False


def _may_change_meaning(rule: bytes) -> bool:
    """Whether a conditional format sets a number format, or a font that is struck out."""
    (parts,) = unpack_from("<I", rule, 6)
    return bool(parts & 1 << 25 or (parts & 1 << 26 and rule[80] & 0x80 and not rule[100] & 0x80))


def read_xls(data: bytes, max_rows: int, spreads: Callable[[Cell], bool]) -> list[Sheet]:
    budget = Budget(max_rows)
    stream, all_marks = _scan(_stream(data), budget)
    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, ragged_rows=True, logfile=_Discard()
    )
    fonts = {
        index: Font(bool(font.struck_out), font.escapement == 1, font.escapement == 2)
        for index, font in enumerate(book.font_list)
    }
    formats = {key: each.format_str or "" for key, each in book.format_map.items()}
    formats = BUILT_IN_FORMATS | {
        key: code for key, code in formats.items() if code and code != "General"
    }
    looks = {
        index: look_of(fonts.get(style.font_index, PLAIN), formats.get(style.format_key, ""))
        for index, style in enumerate(book.xf_list)
    }
    sheets = []
    for source, marks in zip(book.sheets(), all_marks, strict=True):
        marks.is_1904 = bool(book.datemode)
        values = [_row(source, row, marks, looks) for row in range(source.nrows)]
        budget.add_text(sum(len(cell) for row in values for cell in row if isinstance(cell, str)))
        for (row, column), starts in source.rich_text_runlist_map.items():
            budget.add_runs(len(starts))
            changes = ((start, fonts.get(font, PLAIN)) for start, font in starts)
            marks.runs[row, column] = split_runs(str(values[row][column]), changes)
        sheets.append(make_sheet(source.name, values, marks, spreads))
        sheets[-1].is_hidden = bool(source.visibility)
    return sheets


def _row(
    source: xlrd.sheet.Sheet, row: int, marks: Marks, looks: dict[int, Look | None]
) -> list[Value]:
    values: list[Value] = list(source.row_values(row))
    for column, kind in enumerate(source.row_types(row)):
        if kind == xlrd.XL_CELL_ERROR:
            marks.faults[row, column] = ERROR_CODES.get(int(str(values[column])), "#ERROR")
        elif kind == xlrd.XL_CELL_BOOLEAN:
            values[column] = bool(values[column])
        if kind != xlrd.XL_CELL_EMPTY and (look := looks.get(source.cell_xf_index(row, column))):
            marks.looks[row, column] = look
    return values + [""] * (source.ncols - len(values))
