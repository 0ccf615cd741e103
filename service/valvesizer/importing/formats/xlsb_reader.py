"""An .xlsb workbook, record by record."""

from collections.abc import Iterator
from struct import iter_unpack, pack, unpack, unpack_from

from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    CellStyle,
    Font,
    Run,
    Value,
    split_runs,
    telling_style,
)
from valvesizer.importing.formats.grid import Grid, Spreads
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS
from valvesizer.importing.formats.sheet import (
    ERROR_CODES,
    MAX_CELLS,
    Budget,
    Place,
    Sheet,
    check_extent,
    check_styles,
    too_large,
)
from valvesizer.importing.formats.unpacking import Parts

_ROW, _SHARED_CELL, _STRING, _RICH_CELL = 0, 7, 19, 62
_CELLS, _SHORT_CELLS = range(2, 12), range(13, 19)
# Each of these is a constant's record, and then a formula's.
_ERRORS, _TRUTHS, _NUMBERS, _TEXTS = (3, 11), (4, 10), (5, 9), (6, 8)
_FONT, _FORMAT, _STYLE, _CELL_STYLES = 43, 44, 47, 617
_PROPERTIES, _SHEET, _CALCULATION, _MERGE, _CONDITIONAL_RULE = 153, 156, 157, 176, 463
_MAX_RECORDS = 3 * MAX_CELLS


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    for _ in range(_MAX_RECORDS):
        if at == len(data):
            return
        kind, at = data[at], at + 1
        if kind & 0x80:
            kind, at = kind & 0x7F | (data[at] & 0x7F) << 7, at + 1
        size = 0
        for shift in (0, 7, 14, 21):
            size, at = size | (data[at] & 0x7F) << shift, at + 1
            if data[at - 1] < 0x80:
                break
        if at + size > len(data):
            raise ValueError("a record is cut short")
        yield kind, data[at : at + size]
        at += size
    raise too_large(f"more than {MAX_CELLS} cells")


def _string(record: bytes, at: int) -> tuple[str, int]:
    """Read the text at a place in a record, and return it with where it ends."""
    (length,) = unpack_from("<i", record, at)
    end = at + 4 + 2 * max(length, 0)
    if end > len(record):
        raise ValueError("a string is cut short")
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


class _Book:
    def __init__(self, parts: Parts, budget: Budget) -> None:
        self.is_uncalculated = False
        self._budget = budget
        self._fonts: list[Font] = []
        self._looks: list[CellStyle | None] = []
        self._strings: list[str] = []
        self._rich: dict[int, list[Run]] = {}
        self._read_styles(parts.read(parts.of_kind("styles", "xl/styles.bin")))
        strings = parts.read(parts.of_kind("sharedStrings", "xl/sharedstrings.bin"))
        for record in (record for kind, record in _records(strings) if kind == _STRING):
            if record[0] & 1:
                self._rich[len(self._strings)] = self._runs(record, 0)
            self._strings.append(_string(record, 1)[0])
            check_extent(0, 0, len(self._strings), 0)

    def _read_styles(self, data: bytes) -> None:
        formats, is_in_cell_styles = dict(BUILT_IN_FORMATS), False
        for kind, record in _records(data):
            if kind == _FORMAT:
                formats[unpack_from("<H", record)[0]] = _string(record, 2)[0]
            elif kind == _FONT:
                flags, _, script = unpack_from("<3H", record, 2)
                self._fonts.append(Font(bool(flags & 8), script == 1, script == 2))
            elif kind in (_CELL_STYLES, _CELL_STYLES + 1):
                is_in_cell_styles = kind == _CELL_STYLES
            elif kind == _STYLE and is_in_cell_styles:
                code, font = unpack_from("<2H", record, 2)
                self._looks.append(telling_style(self._font(font), formats.get(code, "")))
            check_styles(len(self._looks) + len(self._fonts))

    def _font(self, index: int) -> Font:
        return self._fonts[index] if index < len(self._fonts) else PLAIN

    def _runs(self, record: bytes, at: int) -> list[Run]:
        text, end = _string(record, at + 1)
        count = unpack_from("<I", record, end)[0] if record[at] & 1 else 0
        self._budget.add_runs(count)
        starts = iter_unpack("<2H", record[end + 4 : end + 4 + 4 * count])
        return split_runs(text, ((start, self._font(font)) for start, font in starts))

    def read_sheet(self, data: bytes, grid: Grid) -> None:
        row = 0
        for kind, record in _records(data):
            if kind in _CELLS or kind == _RICH_CELL:
                self._put(grid, kind, record, (row, unpack_from("<I", record)[0]))
            elif kind == _ROW:
                (row,) = unpack_from("<I", record)
            elif kind == _MERGE:
                top, bottom, first, last = unpack_from("<4I", record)
                grid.merge((top, first), (bottom, last))
            elif kind == _CONDITIONAL_RULE:
                grid.sheet.lacks_formats = True
            elif kind in _SHORT_CELLS:
                raise ValueError("a cell has no column")
            if grid.is_closed:
                return

    def _put(self, grid: Grid, kind: int, record: bytes, place: Place) -> None:
        style = unpack_from("<I", record, 4)[0] & 0xFFFFFF
        look = self._looks[style] if style < len(self._looks) else None
        if kind == _RICH_CELL:
            grid.put(place, _string(record, 9)[0], look, self._runs(record, 8))
        elif kind == _SHARED_CELL:
            (index,) = unpack_from("<I", record, 8)
            grid.put(place, self._strings[index], look, self._rich.get(index, ()))
        elif kind == _NUMBERS[1] and self.is_uncalculated and not any(record[8:16]):
            grid.put(place, NO_VALUE, look)
        else:
            grid.put(place, _value(kind, record), look)


def _value(kind: int, record: bytes) -> Value:
    if kind in _ERRORS:
        return ERROR_CODES.get(record[8], "#ERROR")
    if kind in _TRUTHS:
        return bool(record[8])
    if kind in _TEXTS:
        return _string(record, 8)[0]
    if kind in _NUMBERS:
        return float(unpack_from("<d", record, 8)[0])
    # Thirty bits of an integer or of a float, and two flags: times 100, and which it is.
    (bits,) = unpack_from("<i", record, 8)
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
    return float(number / 100 if bits & 1 else number)


def read_xlsb(parts: Parts, budget: Budget, spreads: Spreads) -> list[Sheet]:
    targets = parts.targets("xl/_rels/workbook.bin.rels")
    book, workbook = _Book(parts, budget), parts.read("xl/workbook.bin")
    book.is_uncalculated = any(  # it asks Excel to work out every formula on opening
        kind == _CALCULATION and int.from_bytes(record[24:25]) & 1
        for kind, record in _records(workbook)
    )
    sheets, is_1904 = [], False
    for kind, record in _records(workbook):
        if kind == _PROPERTIES:
            is_1904 = bool(record[0] & 1)
        elif kind == _SHEET:
            identity, end = _string(record, 8)
            if part := parts.sheet_part(targets, identity):
                grid = Grid(budget, _string(record, end)[0], is_hidden=any(record[:4]))
                grid.is_1904 = is_1904
                book.read_sheet(b"" if grid.is_closed else parts.read(part), grid)
                sheets.append(grid.finish(spreads))
    return sheets
