"""An .xlsx workbook, read as a stream.

The libraries that we tried read an error, or a formula with no value, as blank. They give no
fonts within a text, and some let a tiny file ask for gigabytes.
"""

import re
from functools import lru_cache

from msgspec.structs import replace

from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    CellStyle,
    Font,
    Run,
    Value,
    parse_date,
    telling_style,
)
from valvesizer.importing.formats.grid import Grid, Spreads
from valvesizer.importing.formats.number_formats import BUILT_IN_FORMATS, is_plain_format
from valvesizer.importing.formats.sheet import Budget, Place, Sheet, check_extent, check_styles
from valvesizer.importing.formats.unpacking import OnStart, Parts

_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d{1,9})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_MAX_CHOICES = 200
_STRUCK = CellStyle(Font(is_struck=True))


def _with(font: Font, name: str, attributes: dict[str, str]) -> Font:
    value = attributes.get("val")
    if name == "strike":
        return replace(font, is_struck=value not in ("0", "false"))
    return replace(font, is_raised=value == "superscript", is_lowered=value == "subscript")


class _Book:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.strings: list[str] = []
        self.hidden: set[str] = set()
        self.rich: dict[int, list[Run]] = {}
        self.placeholders = {""}
        self.sheet_ids: dict[str, str] = {}
        self.is_1904 = False
        self.looks: dict[str, CellStyle] = {}  # only the styles that matter, by their number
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
            if attributes.get("state", "visible") != "visible":
                self.hidden.add(attributes.get("name", ""))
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

    def resolve_styles(self) -> None:
        fonts = {str(index): font for index, font in enumerate(self._fonts)}
        for index, (font, code) in enumerate(self._styles):
            if look := telling_style(fonts.get(font, PLAIN), self._formats.get(code, "")):
                self.looks[str(index)] = look


class _Part:
    """One XML part: the shared strings, or a sheet's cells."""

    def __init__(self, book: _Book, grid: Grid) -> None:
        self._book, self._grid = book, grid
        self._row = self._column = 0
        self._type = self._value = self._inside = self._expression = ""
        self._has_value = self._is_row_struck = self._is_in_run = self._is_list = False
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
            self._formula, self._expression = attributes, ""
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            look = self._book.looks.get(attributes.get("s", ""))
            self._is_row_struck = look is not None and look.font.is_struck
        elif name not in ("t", "si"):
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
        elif name == "mergeCell" and (corners := _corners(attributes.get("ref", ""))):
            self._grid.merge(*corners)
        elif name == "cfRule" and attributes.get("dxfId") in self._book.telling_conditions:
            self._grid.sheet.lacks_formats = True  # only a spreadsheet can tell where it holds
        elif name == "dataValidation":
            self._is_list, self._expression = attributes.get("type") == "list", ""

    def text(self, data: str) -> None:
        if self._inside == "v":
            self._value += data
        elif self._inside == "t" and (self._is_in_run or self._font is None):
            self._runs.append((data, self._font))
        elif self._inside in ("f", "formula1"):
            self._expression = (self._expression + data)[:100]

    def end(self, name: str) -> None:
        self._inside, book = "", self._book
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c" and (self._has_value or self._formula is not None):
            self._end_cell()
        elif name == "si":
            text, runs = self._rich_text()
            if runs:
                book.rich[len(book.strings)] = runs
            book.strings.append(text)
            check_extent(0, 0, len(book.strings), 0)
        elif name in ("r", "rPh"):
            self._is_in_run, self._font = False, None
        elif name == "dataValidation" and self._is_list:
            self._note_choices()

    def _rich_text(self) -> tuple[str, list[Run]]:
        """Return the text that was collected, and its runs if it has several fonts."""
        runs, self._runs = self._runs, []
        if all(font is None for _, font in runs):
            return _unescaped("".join(text for text, _ in runs)), []
        self._book.budget.add_runs(len(runs))
        runs = [(_unescaped(text), font) for text, font in runs]
        return "".join(text for text, _ in runs), runs

    def _end_cell(self) -> None:
        if self._row < 1:
            raise ValueError("a cell is in no row")
        book, place, saved = self._book, (self._row - 1, self._column - 1), self._value.strip()
        is_struck = self._is_row_struck and self._style is None
        look = _STRUCK if is_struck else book.looks.get(self._style or "0")
        if self._runs:
            text, runs = self._rich_text()
            self._grid.put(place, text, look, runs)
        elif self._type == "s" and saved:
            self._grid.put(place, book.strings[int(saved)], look, book.rich.get(int(saved), ()))
        elif self._formula is not None and self._is_unsaved(saved):
            self._grid.put(place, NO_VALUE, look)
            corners = _corners(self._formula.get("ref", ""))
            if corners and self._formula.get("t") != "shared":
                self._grid.put_unsaved(*corners)
        else:
            self._grid.put(place, _typed(self._value, self._type), look)

    def _is_unsaved(self, saved: str) -> bool:
        is_empty_text = self._has_value and not saved and self._type in ("str", "inlineStr")
        if self._expression == '""':
            self._value = ""  # its result is known without a spreadsheet
            return False
        return saved in self._book.placeholders and self._type != "e" and not is_empty_text

    def _note_choices(self) -> None:
        sheet, _, cells = self._expression.replace("$", "").rpartition("!")
        is_here = sheet.strip("='") in ("", self._grid.sheet.name)
        corners = _corners(cells) if re.fullmatch(r"=?\w+:\w+", cells) else None
        if is_here and corners and len(self._grid.sheet.choices) < _MAX_CHOICES:
            self._grid.sheet.choices.append(corners)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x00" in text else text


def _typed(saved: str, kind: str) -> Value:
    if kind in ("", "n"):
        try:
            return float(saved)
        except ValueError:
            return saved
    if kind == "e":
        return saved.strip() or "#ERROR"
    if kind == "b":
        return saved.strip() != "0"
    return parse_date(saved) if kind == "d" else _unescaped(saved)


def _corners(cells: str) -> tuple[Place, Place] | None:
    """Return the first and the last cell of a range such as A1:B2."""
    found = _REFERENCE.findall(cells)
    places = [(int(row) - 1, _column_number(letters) - 1) for letters, row in found]
    return (places[0], places[-1]) if places and min(places)[0] >= 0 else None


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - 64
    return number


def read_xlsx(parts: Parts, budget: Budget, spreads: Spreads) -> list[Sheet]:
    book, targets = _Book(budget), parts.targets("xl/_rels/workbook.xml.rels")
    parts.parse("xl/workbook.xml", OnStart(book.note))
    parts.parse(parts.of_kind("styles", "xl/styles.xml"), OnStart(book.note_style))
    book.resolve_styles()
    parts.parse(parts.of_kind("sharedStrings", "xl/sharedstrings.xml"), _Part(book, Grid(budget)))
    return [
        _read_sheet(parts, part, book, name).finish(spreads)
        for name, identity in book.sheet_ids.items()
        if (part := parts.sheet_part(targets, identity))
    ]


def _read_sheet(parts: Parts, part: str, book: _Book, name: str) -> Grid:
    grid = Grid(book.budget, name, is_hidden=name in book.hidden)
    grid.is_1904 = book.is_1904
    parts.parse(part, _Part(book, grid), until=lambda: grid.is_closed)
    return grid
