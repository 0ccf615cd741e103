"""A streaming pass over an .xlsx workbook, before calamine loads any of it.

calamine allocates the whole rectangle of a sheet and a copy of a shared string for each use, so
a tiny file can ask for gigabytes. It also reads an error, or a formula with no value, as blank,
and knows nothing of fonts or of the text in a number's format.
"""

import re
from functools import lru_cache

from msgspec.structs import replace

from valvesizer.importing.formats.formatting import NO_VALUE, PLAIN, Font, Look, Marks, Run, look_of
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS, is_plain_format
from valvesizer.importing.formats.sheet import Budget, Place, check_extent, check_styles
from valvesizer.importing.formats.unpacking import OnStart, Parts

_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d{1,9})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_STRUCK = Look(Font(is_struck=True))


def _with(font: Font, name: str, attributes: dict[str, str]) -> Font:
    value = attributes.get("val")
    if name == "strike":
        return replace(font, is_struck=value not in ("0", "false"))
    return replace(font, is_raised=value == "superscript", is_lowered=value == "subscript")


class _Book:
    def __init__(self, max_rows: int) -> None:
        self.budget = Budget(max_rows)
        self.lengths: list[int] = []
        self.rich: dict[int, list[Run]] = {}
        self.placeholders = {""}
        self.sheet_ids: dict[str, str] = {}
        self.is_1904 = False
        self.looks: dict[str, Look] = {}  # only the styles that matter, by their number
        self.telling_conditions: set[str] = set()
        self._fonts: list[Font] = []
        self._formats = {str(key): code for key, code in BUILT_IN_FORMATS.items()}
        self._styles: list[tuple[str, str]] = []
        self._conditions = 0
        self._group = ""

    def note(self, name: str, attributes: dict[str, str]) -> None:
        if name == "sheet":
            identity = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            if self.sheet_ids.setdefault(attributes.get("name", ""), identity) != identity:
                raise ValueError("two sheets have one name")
        elif name == "calcPr" and attributes.get("fullCalcOnLoad") in ("1", "true"):
            self.placeholders.add("0")  # what libraries write for Excel to work out on opening
        elif name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
            self.is_1904 = True

    def note_style(self, name: str, attributes: dict[str, str]) -> None:
        if name in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
            self._group = name
        elif self._group == "dxfs":
            self._conditions += name == "dxf"
            is_struck = name == "strike" and _with(PLAIN, name, attributes).is_struck
            if is_struck or not is_plain_format(attributes.get("formatCode", "")):
                self.telling_conditions.add(str(self._conditions - 1))
        elif name == "numFmt":
            self._formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif self._group == "fonts" and name == "font":
            self._fonts.append(PLAIN)
        elif self._group == "fonts" and name in ("strike", "vertAlign"):
            self._fonts[-1] = _with(self._fonts[-1], name, attributes)
        elif self._group == "cellXfs" and name == "xf":
            self._styles.append((attributes.get("fontId", "0"), attributes.get("numFmtId", "0")))
        check_styles(len(self._styles) + len(self._fonts) + len(self._formats))

    def resolve_looks(self) -> None:
        fonts = {str(index): font for index, font in enumerate(self._fonts)}
        for index, (font, code) in enumerate(self._styles):
            if look := look_of(fonts.get(font, PLAIN), self._formats.get(code, "")):
                self.looks[str(index)] = look


class _Part:
    """One XML part: its shared strings, or the extent and the marks of its cells."""

    def __init__(self, book: _Book) -> None:
        self.book = book
        self.marks = Marks(is_1904=book.is_1904)
        self.rows = self.columns = self._row = self._column = self._length = 0
        self._type = self._value = self._inside = ""
        self._has_value = self._is_row_struck = self._is_in_run = False
        self._formula: dict[str, str] | None = None
        self._style: str | None = None
        self._font: Font | None = None
        self._runs: list[Run] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name = name.rpartition(":")[2] if ":" in name else name
        if name == "c":
            self._column += 1
            if reference := attributes.get("r"):
                if not (place := _REFERENCE.fullmatch(reference)):
                    raise ValueError("not a cell's reference")
                self._row, self._column = int(place[2]), _column_number(place[1])
            self._type, self._value, self._style = attributes.get("t", ""), "", attributes.get("s")
            self._formula, self._has_value = None, False
        elif name in ("v", "is"):
            self._has_value = True
        elif name == "f":
            self._formula = attributes
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            look = self.book.looks.get(attributes.get("s", ""))
            self._is_row_struck = look is not None and look.font.is_struck
        elif name == "si":
            self._length = 0
        elif name != "t":
            self._start_rare(name, attributes)

    def _start_rare(self, name: str, attributes: dict[str, str]) -> None:
        if name == "r":
            self._is_in_run, self._font = True, None
        elif name == "rPr":
            self._font = PLAIN
        elif name in ("strike", "vertAlign") and self._is_in_run:
            self._font = _with(self._font or PLAIN, name, attributes)
        elif name == "rPh":  # a reading aid, which is not shown
            self._is_in_run, self._font = False, PLAIN
        elif name == "sst":
            check_extent(0, 0, int(attributes.get("uniqueCount", 0)), 0)
        elif name == "mergeCell":
            self.book.budget.add_merge()
            if corners := _corners(attributes.get("ref", "")):
                self.marks.merged.append(corners)
        elif name == "cfRule" and attributes.get("dxfId") in self.book.telling_conditions:
            self.marks.lacks_formats = True  # only a spreadsheet can work out where it holds

    def text(self, data: str) -> None:
        self._length += len(data)
        if self._inside == "v":
            if len(self._value) < 40:
                self._value += data[:40]
        elif self._inside == "t" and (self._is_in_run or self._font is None):
            self._runs.append((data, self._font))

    def _rich_text(self) -> list[Run] | None:
        runs, self._runs = self._runs, []
        if not runs or (len(runs) == 1 and runs[0][1] is None):
            return None
        self.book.budget.add_runs(len(runs))
        return [(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), t), font) for t, font in runs]

    def _mark_unsaved(self, formula: dict[str, str], value: str) -> None:
        if self._has_value and not value and self._type in ("str", "inlineStr"):
            return  # the result is a text, if only an empty one
        self.marks.faults[self._row - 1, self._column - 1] = NO_VALUE
        if formula.get("t") != "shared" and (corners := _corners(formula.get("ref", ""))):
            self.marks.mark_unsaved(*corners, self.book.budget)

    def end(self, name: str) -> None:
        self._inside, book = "", self.book
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c" and (self._has_value or self._formula is not None):
            if self._row > self.rows or self._column > self.columns:
                self.rows, self.columns = max(self.rows, self._row), max(self.columns, self._column)
                book.budget.check_sheet(self.rows, self.columns)
            if self._row < 1:
                raise ValueError("a cell is in no row")
            value, runs = self._value.strip(), self._rich_text() if self._runs else None
            if (
                self._type == "s"
                and value.isdecimal()
                and (index := int(value)) < len(book.lengths)
            ):
                book.budget.add_text(book.lengths[index])
                runs = book.rich.get(index)
            elif self._type == "e":
                self.marks.faults[self._row - 1, self._column - 1] = value or "#ERROR"
            elif self._formula is not None and value in book.placeholders:
                self._mark_unsaved(self._formula, value)
            if runs:
                self.marks.runs[self._row - 1, self._column - 1] = runs
            if book.looks:
                is_struck = self._is_row_struck and self._style is None
                if look := _STRUCK if is_struck else book.looks.get(self._style or "0"):
                    self.marks.looks[self._row - 1, self._column - 1] = look
        elif name == "si":
            if runs := self._rich_text():
                book.rich[len(book.lengths)] = runs
            book.lengths.append(self._length)
            check_extent(0, 0, len(book.lengths), 0)
        elif name in ("r", "rPh"):
            self._is_in_run, self._font = False, None


def _corners(cells: str) -> tuple[Place, Place] | None:
    """The first and the last cell of a range such as A1:B2."""
    found = _REFERENCE.findall(cells)
    places = [(int(row) - 1, _column_number(letters) - 1) for letters, row in found]
    return (places[0], places[-1]) if places and min(places)[0] >= 0 else None


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - 64
    return number


def scan_xlsx(parts: Parts, max_rows: int) -> dict[str, Marks]:
    """Each sheet's marks, by its name. Refuses a workbook past the limits."""
    book, targets = _Book(max_rows), parts.targets("xl/_rels/workbook.xml.rels")
    parts.parse(parts.only("officeDocument", "xl/workbook.xml"), OnStart(book.note))
    parts.parse(parts.only("styles", "xl/styles.xml"), OnStart(book.note_style))
    book.resolve_looks()
    parts.parse(parts.only("sharedStrings", "xl/sharedstrings.xml"), _Part(book))
    marks = {}
    for name, identity in book.sheet_ids.items():
        part = _Part(book)
        if identity:  # an old macro module has none
            parts.parse(targets[identity], part)
        book.budget.add_sheet(part.rows, part.columns)
        marks[name] = part.marks
    return marks
