"""An .xls workbook, through olefile and xlrd.

xlrd trusts a file's counts, so it is given only the records that it needs, once they are checked.
"""

import io
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from struct import iter_unpack, unpack_from

import olefile
import xlrd
from msgspec import Struct

from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    Font,
    Value,
    split_runs,
    telling_style,
)
from valvesizer.importing.formats.grid import Grid, Spreads
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS
from valvesizer.importing.formats.sheet import (
    ERROR_CODES,
    Budget,
    Place,
    Sheet,
    check_extent,
    has_password,
    unreadable,
)

_BEGIN, _END, _PASSWORD, _SHEET, _STRINGS, _CONTINUE = 0x809, 0x0A, 0x2F, 0x85, 0xFC, 0x3C
_FORMULA, _NUMBERS, _MERGES, _CONDITIONAL_RULE = 0x06, 0xBD, 0xE5, 0x1B1
_SAVED_BY, _CALCULATED_BY = 0x5C, 0x1C1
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
        "The file is an Office document or message, but no workbook.",
        cure="Save its table as .xlsx.",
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


class _Extras(Struct):
    """What xlrd does not tell of a sheet."""

    unsaved: set[Place] = set()
    merged: list[tuple[Place, Place]] = []
    lacks_formats: bool = False
    rows: int = 0
    columns: int = 0


class _Scan:
    """Goes through the records once. `kept` is the stream with only those that xlrd needs."""

    def __init__(self, stream: bytes) -> None:
        self.kept = bytearray(stream)
        self._is_calculated = _is_calculated(stream)
        self._starts: list[int] = []
        self._found: dict[int, _Extras] = {}
        self._strings: list[bytes] = []
        self._extras, self._depth, self._cells, last = _Extras(), 0, 0, 0
        for at, kind, record in _records(stream):
            last = last if kind == _CONTINUE else kind
            if last == _STRINGS:
                self._note_strings(kind, record)
            elif not self._note(at, kind, record):
                self.kept[at : at + 2] = _UNUSED_RECORD
        if self._depth or 0 not in self._found:
            raise ValueError("the workbook is cut short")
        if self._strings:
            _check_strings(self._strings)
        self.sheets = [self._found.pop(start) for start in self._starts]

    def _note_strings(self, kind: int, record: bytes) -> None:
        if self._strings and kind == _STRINGS:
            raise ValueError("there are two tables of strings")
        self._strings.append(record)

    def _note(self, at: int, kind: int, record: bytes) -> bool:
        """Take note of a record, and say whether xlrd is to have it."""
        if kind == _PASSWORD:
            raise has_password()
        if kind == _BEGIN:
            self._extras = self._extras if self._depth else self._found.setdefault(at, _Extras())
            self._depth += 1
        elif kind == _END and self._depth:
            self._depth -= 1
            self._cells += 0 if self._depth else self._extras.rows * self._extras.columns
        elif kind == _SHEET and record[5] == _WORKSHEET:
            self._starts.append(unpack_from("<I", record)[0])
        elif kind in _CELLS:
            return self._depth < 2 and self._note_cell(kind, record)  # a chart copies its data
        elif kind == _MERGES:
            for top, bottom, first, end in iter_unpack("<4H", record[2:]):
                self._extras.merged.append(((top, first), (bottom, end)))
        elif kind == _CONDITIONAL_RULE:
            self._extras.lacks_formats |= _may_change_meaning(record)
        return kind in _NEEDED

    def _note_cell(self, kind: int, record: bytes) -> bool:
        extras, (row, column) = self._extras, unpack_from("<2H", record)
        if kind == _FORMULA and not self._is_calculated:
            extras.unsaved.add((row, column))
        elif kind == _NUMBERS:
            column = max(column, unpack_from("<H", record, len(record) - 2)[0])
        extras.rows, extras.columns = max(extras.rows, row + 1), max(extras.columns, column + 1)
        # xlrd makes room for every cell up to the last, even of a sheet that is then cut short.
        check_extent(0, extras.columns, (self._cells + extras.rows * extras.columns) // 4, 0)
        return True


def _is_calculated(stream: bytes) -> bool:
    """Say whether the formulas' results are real. Libraries save an empty text or 0 for every one.

    A spreadsheet names itself or the engine that worked them out. An old one shows by its results.
    """
    for _, kind, record in _records(stream):
        if kind == _SAVED_BY and record[3:].rstrip() == b"Calc":  # LibreOffice
            return True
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


def read_xls(data: bytes, budget: Budget, spreads: Spreads) -> list[Sheet]:
    scan = _Scan(_stream(data))
    book = xlrd.open_workbook(
        file_contents=bytes(scan.kept), formatting_info=True, ragged_rows=True, logfile=_Discard()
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
        index: telling_style(fonts.get(style.font_index, PLAIN), formats.get(style.format_key, ""))
        for index, style in enumerate(book.xf_list)
    }
    sheets = []
    for source, extras in zip(book.sheets(), scan.sheets, strict=True):
        grid = Grid(budget, source.name, is_hidden=bool(source.visibility))
        grid.is_1904, grid.sheet.lacks_formats = bool(book.datemode), extras.lacks_formats
        for place, value in _values(source):
            if grid.is_closed:
                break
            starts = source.rich_text_runlist_map.get(place, ())
            budget.add_runs(len(starts))
            changes = [(start, fonts.get(font, PLAIN)) for start, font in starts]
            runs = split_runs(str(value), changes) if changes else ()
            look = looks.get(source.cell_xf_index(*place))
            grid.put(place, NO_VALUE if place in extras.unsaved else value, look, runs)
        for first, last in extras.merged:
            grid.merge(first, last)
        sheets.append(grid.finish(spreads))
    return sheets


def _values(source: xlrd.sheet.Sheet) -> Iterator[tuple[Place, Value]]:
    for row in range(source.nrows):
        cells = zip(source.row_types(row), source.row_values(row), strict=True)
        for column, (kind, value) in enumerate(cells):
            if kind == xlrd.XL_CELL_ERROR:
                yield (row, column), ERROR_CODES.get(int(str(value)), "#ERROR")
            elif kind != xlrd.XL_CELL_EMPTY:
                yield (row, column), bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value
