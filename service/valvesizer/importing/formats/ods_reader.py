"""An .ods workbook, read as a stream.

Here a row, a cell and even a space may be repeated any number of times by one attribute.
"""

from bisect import bisect_right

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
from valvesizer.importing.formats.sheet import (
    MAX_CELLS,
    Budget,
    Sheet,
    check_styles,
    has_password,
    too_large,
)
from valvesizer.importing.formats.unpacking import OnStart, Parts

_CELLS = ("table:table-cell", "table:covered-table-cell")
# A format with a section for texts is a text style, whose branches are the sections for numbers.
_NUMBER_STYLES = {f"number:{kind}-style" for kind in ("number", "percentage", "currency", "text")}
_DIGITS = ("number:number", "number:scientific-number", "number:fraction")
_LITERALS = ("number:text", "number:currency-symbol")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_VALUES = {f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-")}
_FACTORS = {"1000": ",", "1000000": ",,", "1000000000": ",,,"}
_DEEPEST_STYLE = 16
_MAX_REPEATS = 1 << 24


def _count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(name, 1))
    if count < 1:
        raise ValueError("a count is not positive")
    if count > _MAX_REPEATS:
        raise too_large(f"more than {MAX_CELLS} cells")
    return count


class _Styles:
    def __init__(self) -> None:
        self._styles: dict[str, dict[str, str]] = {}
        self._formats: dict[str, str] = {}
        self._branches: dict[str, list[tuple[str, str]]] = {}
        self._looks: dict[str, CellStyle | None] = {}
        self._style: dict[str, str] = {}
        self._format = self._inside = ""
        self._is_percent = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name
        if name == "style:style":
            self._style = self._styles[attributes.get("style:name", "")] = attributes
        elif name in ("style:text-properties", "style:table-properties") and not self._format:
            self._style.update(attributes)
        elif name in _NUMBER_STYLES:
            self._format = attributes.get("style:name", "")
            self._formats[self._format], self._branches[self._format] = "", []
            self._is_percent = name == "number:percentage-style"
        elif name in _DIGITS and self._format:
            self._add("0" + _FACTORS.get(attributes.get("number:display-factor", ""), ""))
        elif name == "number:text-content" and self._format:
            self._add("@")
        elif name == "style:map":
            applied = attributes.get("style:apply-style-name", "")
            condition = attributes.get("style:condition", "").removeprefix("value()")
            if self._format:
                self._branches[self._format].append((condition.replace("!=", "<>"), applied))
            else:
                self._style["conditional"] = f"{applied} {self._style.get('conditional', '')}"[:999]
        check_styles(len(self._styles) + len(self._formats))

    def _add(self, code: str) -> None:
        self._formats[self._format] = (self._formats[self._format] + code)[:255]

    def text(self, data: str) -> None:
        if self._format and self._inside in _LITERALS:
            self._add("".join(c if c == "%" and self._is_percent else "\\" + c for c in data[:255]))

    def end(self, name: str) -> None:
        self._inside = ""
        if name in _NUMBER_STYLES:
            self._format = ""
        elif name == "style:style":
            self._style = {}

    def _get(self, style: str, name: str) -> str | None:
        for _ in range(_DEEPEST_STYLE):
            if (attributes := self._styles.get(style)) is None:
                break
            if name in attributes:
                return attributes[name]
            style = attributes.get("style:parent-style-name", "")
        return None

    def font(self, style: str, around: Font) -> Font:
        # LibreOffice writes either of these, or both.
        lines = {self._get(style, f"style:text-line-through-{each}") for each in ("style", "type")}
        is_struck = around.is_struck if lines == {None} else "none" not in lines
        if (position := self._get(style, "style:text-position")) is None:
            return Font(is_struck, around.is_raised, around.is_lowered)
        shift = position.partition(" ")[0].rstrip("%")
        height = 1.0 if shift == "super" else -1.0 if shift == "sub" else float(shift)
        return Font(is_struck, height > 0, height < 0)

    def look(self, style: str) -> CellStyle | None:
        if style not in self._looks:
            name = self._get(style, "style:data-style-name") or ""
            branches = self._branches.get(name, [])[:3]
            code = "".join(f"[{test}]{self._formats.get(each, '')};" for test, each in branches)
            self._looks[style] = telling_style(
                self.font(style, PLAIN), code + self._formats.get(name, "")
            )
        return self._looks[style]

    def is_hidden(self, style: str) -> bool:
        return self._get(style, "table:display") == "false"

    def is_conditional(self, style: str) -> bool:
        return any(map(self.look, (self._get(style, "conditional") or "").split()))


class _Content:
    def __init__(self, styles: _Styles, budget: Budget, spreads: Spreads) -> None:
        self.sheets: list[Sheet] = []
        self._styles, self._budget, self._spreads, self._grid = (
            styles,
            budget,
            spreads,
            Grid(budget),
        )
        self._row = self._column = self._paragraphs = self._aside = 0
        self._height = 1
        self._row_style: str | None = None
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._seen_styles: set[str] = set()
        self._cell: dict[str, str] | None = None
        self._look: CellStyle | None = None
        self._fonts: list[Font] = []
        self._runs: list[Run] = []
        self._is_in_table = self._is_in_row = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "text:s":
            self._budget.add_text(_count(attributes, "text:c"))
        if self._cell is not None:
            self._start_in_cell(name, attributes)
        elif name == "table:table":
            self._start_table(attributes)
        elif not self._is_in_table:
            self._styles.start(name, attributes)
        elif name in _CELLS:
            self._start_cell(attributes)
        elif name == "table:table-row":
            if self._is_in_row:
                raise ValueError("a row is inside a row")
            self._height, self._column = _count(attributes, "table:number-rows-repeated"), 0
            self._row_style = attributes.get("table:default-cell-style-name")
            self._is_in_row = True
        elif name == "table:table-column":
            count = _count(attributes, "table:number-columns-repeated")
            self._column_ends.append(sum(self._column_ends[-1:]) + count)
            self._column_styles.append(attributes.get("table:default-cell-style-name", ""))

    def _start_table(self, attributes: dict[str, str]) -> None:
        if self._is_in_table:
            raise ValueError("a table is inside a table")
        is_hidden = self._styles.is_hidden(attributes.get("table:style-name", ""))
        self._grid = Grid(self._budget, attributes.get("table:name", ""), is_hidden=is_hidden)
        self._row = 0
        self._column_ends, self._column_styles, self._is_in_table = [], [], True
        self._seen_styles = set()

    def _start_cell(self, attributes: dict[str, str]) -> None:
        style = attributes.get("table:style-name", self._row_style)
        if style is None:
            index = bisect_right(self._column_ends, self._column)
            style = self._column_styles[index] if index < len(self._column_styles) else ""
        if style not in self._seen_styles:
            self._seen_styles.add(style)
            self._grid.sheet.lacks_formats |= self._styles.is_conditional(style)
        self._cell, self._look = attributes, self._styles.look(style)
        self._runs, self._paragraphs = [], 0

    def _start_in_cell(self, name: str, attributes: dict[str, str]) -> None:
        if name in _CELLS or name in ("table:table", "table:table-row"):
            raise ValueError("a table is inside a cell")
        if self._aside or name.startswith(("office:annotation", "draw:")):
            self._aside += 1
        elif name == "text:p":
            font = self._look.font if self._look else PLAIN
            self._runs += [("\n", font)] * bool(self._paragraphs)
            self._fonts.append(font)
            self._paragraphs += 1
        elif name == "text:span" and self._fonts:
            style = attributes.get("text:style-name", "")
            self._fonts.append(self._styles.font(style, self._fonts[-1]))
        elif name in _SPACES:
            self.text(_SPACES[name] * (_count(attributes, "text:c") if name == "text:s" else 1))

    def text(self, data: str) -> None:
        if self._cell is None:
            self._styles.text(data)
        elif self._fonts and not self._aside:
            self._runs.append((data, self._fonts[-1]))

    def end(self, name: str) -> None:
        if self._aside:
            self._aside -= 1
        elif self._cell is not None:
            if name in _CELLS:
                self._end_cell(self._cell)
            elif name in ("text:p", "text:span") and self._fonts:
                self._fonts.pop()
        elif name == "table:table-row":
            self._row, self._is_in_row = self._row + self._height, False
        elif name == "table:table":
            self.sheets.append(self._grid.finish(self._spreads))
            self._is_in_table = False
        else:
            self._styles.end(name)

    def _end_cell(self, cell: dict[str, str]) -> None:
        row, column, grid = self._row, self._column, self._grid
        self._column += _count(cell, "table:number-columns-repeated")
        self._cell = None
        bottom = row + _count(cell, "table:number-rows-spanned") - 1
        grid.merge(
            (row, column), (bottom, column + _count(cell, "table:number-columns-spanned") - 1)
        )
        value, look = self._value(cell), self._look
        if isinstance(value, str) and not value.strip():
            return
        if cell.get("office:value-type") == "percentage" and not (
            look and "%" in look.number_format
        ):
            look = CellStyle(look.font if look else PLAIN, "0%")
        # A number's text is rounded, so only a text is taken from its runs.
        is_text = cell.get("office:value-type", "string") == "string" and value != NO_VALUE
        runs = self._runs if is_text and any(font != PLAIN for _, font in self._runs) else ()
        for each_row in range(row, row + self._height):
            for each_column in range(column, self._column):
                grid.put((each_row, each_column), value, look, runs)
                if grid.is_closed:
                    return
        if value == NO_VALUE and "table:number-matrix-rows-spanned" in cell:
            bottom = row + _count(cell, "table:number-matrix-rows-spanned") - 1
            last = column + _count(cell, "table:number-matrix-columns-spanned") - 1
            grid.put_unsaved((row, column), (bottom, last))

    def _value(self, cell: dict[str, str]) -> Value:
        shown, is_formula = "".join(text for text, _ in self._runs), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and shown[:1] == "#"):
            return shown if shown.startswith("#") else "#ERROR"
        if is_formula and not self._has_result(cell):
            return NO_VALUE
        if number := cell.get("office:value"):
            return float(number)
        if day := cell.get("office:date-value"):
            return parse_date(day)
        if truth := cell.get("office:boolean-value"):
            return truth.lower() == "true"
        return cell.get("office:string-value") or shown or cell.get("office:time-value", "")

    def _has_result(self, cell: dict[str, str]) -> bool:
        """A text may be saved as a paragraph alone, even an empty one. A number may not."""
        if cell.get("office:value-type", "string") == "string":
            return bool(self._paragraphs) or not _VALUES.isdisjoint(cell)
        return any(map(cell.get, _VALUES))


def _refuse_encryption(name: str, _: dict[str, str]) -> None:
    if name == "encryption-data":
        raise has_password()


def read_ods(parts: Parts, budget: Budget, spreads: Spreads) -> list[Sheet]:
    parts.parse("meta-inf/manifest.xml", OnStart(_refuse_encryption))
    styles = _Styles()
    parts.parse("styles.xml", styles)
    content = _Content(styles, budget, spreads)
    parts.parse("content.xml", content)
    return content.sheets
