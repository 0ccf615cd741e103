"""A pass over an .xlsb workbook's records before calamine loads it, as for .xlsx."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    Font,
    Look,
    Marks,
    Run,
    look_of,
    split_runs,
)
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS
from valvesizer.importing.formats.sheet import (
    ERROR_CODES,
    MAX_CELLS,
    Budget,
    check_extent,
    check_styles,
    too_large,
)
from valvesizer.importing.formats.unpacking import Parts

_ROW, _SHARED_CELL, _STRING, _RICH_CELL = 0, 7, 19, 62
_CELLS, _ERRORS, _SHORT_CELLS = range(2, 12), (3, 11), range(13, 19)
_FONT, _FORMAT, _STYLE, _CELL_STYLES = 43, 44, 47, 617
_DIMENSIONS, _PROPERTIES, _SHEET, _STRINGS, _MERGE, _LINKS = 148, 153, 156, 159, 176, 362
_NUMBER_FORMULA, _CALCULATION, _CONDITIONAL_RULE = 9, 157, 463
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
    """The text, and where it ends."""
    (length,) = unpack_from("<i", record, at)
    end = at + 4 + 2 * max(length, 0)
    if end > len(record):
        raise ValueError("a string is cut short")
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


class _Book:
    def __init__(self, parts: Parts, max_rows: int) -> None:
        self.is_uncalculated = False
        self._budget = Budget(max_rows)
        self._fonts: list[Font] = []
        self._looks: list[Look | None] = []
        self._lengths: list[int] = []
        self._rich: dict[int, list[Run]] = {}
        self._read_styles(parts.read(parts.only("styles", "xl/styles.bin")))
        for kind, record in _records(
            parts.read(parts.only("sharedStrings", "xl/sharedstrings.bin"))
        ):
            if kind == _STRINGS:
                check_extent(0, 0, unpack_from("<I", record, 4)[0], 0)
            elif kind == _STRING:
                if record[0] & 1:
                    self._rich[len(self._lengths)] = self._runs(record, 0)
                self._lengths.append(len(_string(record, 1)[0]))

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
                self._looks.append(look_of(self._font(font), formats.get(code, "")))
            check_styles(len(self._looks) + len(self._fonts))

    def _font(self, index: int) -> Font:
        return self._fonts[index] if index < len(self._fonts) else PLAIN

    def _runs(self, record: bytes, at: int) -> list[Run]:
        text, end = _string(record, at + 1)
        count = unpack_from("<I", record, end)[0] if record[at] & 1 else 0
        self._budget.add_runs(count)
        starts = iter_unpack("<2H", record[end + 4 : end + 4 + 4 * count])
        return split_runs(text, ((start, self._font(font)) for start, font in starts))

    def scan_sheet(self, data: bytes, is_1904: bool) -> Marks:
        marks, row, rows, columns = Marks(is_1904=is_1904), 0, 0, 0
        for kind, record in _records(data):
            if kind in _CELLS or kind == _RICH_CELL:
                column, style = unpack_from("<2I", record)
                if row >= rows or column >= columns:
                    rows, columns = max(rows, row + 1), max(columns, column + 1)
                    self._budget.check_sheet(rows, columns)
                self._mark(marks, kind, record, (row, column), style & 0xFFFFFF)
            elif kind == _ROW:
                (row,) = unpack_from("<I", record)
            elif kind == _MERGE:
                self._budget.add_merge()
                top, bottom, first, last = unpack_from("<4I", record)
                marks.merged.append(((top, first), (bottom, last)))
            elif kind == _DIMENSIONS:
                top, bottom, first, last = unpack_from("<4I", record)
                if not (top <= bottom < 1 << 20 and first <= last < 1 << 14):
                    check_extent(bottom, last, 0, self._budget.max_rows)
                    raise ValueError("the dimensions are not a range")
            elif kind == _CONDITIONAL_RULE:
                marks.lacks_formats = True
            elif kind in _SHORT_CELLS:
                raise ValueError("calamine would pass over this cell")
        self._budget.add_sheet(rows, columns)
        return marks

    def _mark(
        self, marks: Marks, kind: int, record: bytes, place: tuple[int, int], style: int
    ) -> None:
        if style < len(self._looks) and (look := self._looks[style]):
            marks.looks[place] = look
        if kind in _ERRORS:
            marks.faults[place] = ERROR_CODES.get(record[8], "#ERROR")
        elif kind == _NUMBER_FORMULA and self.is_uncalculated and not any(record[8:16]):
            marks.faults[place] = NO_VALUE
        elif kind == _RICH_CELL:
            marks.runs[place] = self._runs(record, 8)
        elif kind == _SHARED_CELL:
            (index,) = unpack_from("<I", record, 8)
            self._budget.add_text(self._lengths[index])
            if index in self._rich:
                marks.runs[place] = self._rich[index]


def scan_xlsb(parts: Parts, max_rows: int) -> dict[str, Marks]:
    """Each sheet's marks, by its name. Refuses a workbook past the limits."""
    targets = parts.targets("xl/_rels/workbook.bin.rels")
    book = _Book(parts, max_rows)
    marks: dict[str, Marks] = {}
    is_1904 = False
    workbook = parts.read(parts.only("officeDocument", "xl/workbook.bin"))
    book.is_uncalculated = any(  # it asks Excel to work out every formula on opening
        kind == _CALCULATION and int.from_bytes(record[24:25]) & 1
        for kind, record in _records(workbook)
    )
    for kind, record in _records(workbook):
        if kind == _PROPERTIES:
            is_1904 = bool(record[0] & 1)
        elif kind == _LINKS:
            check_extent(0, 0, unpack_from("<I", record)[0], 0)
        elif kind == _SHEET:
            identity, end = _string(record, 8)
            name = _string(record, end)[0]
            if name in marks:
                raise ValueError("two sheets have one name")
            marks[name] = book.scan_sheet(
                parts.read(targets[identity]) if identity else b"", is_1904
            )
    return marks
