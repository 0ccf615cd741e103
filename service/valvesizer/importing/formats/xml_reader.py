"""An Excel 2003 XML workbook, which is often saved under the name .xls."""

import re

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
from valvesizer.importing.formats.html_reader import FONT_TAGS
from valvesizer.importing.formats.sheet import (
    MAX_COLUMNS,
    Budget,
    Place,
    Sheet,
    check_styles,
)
from valvesizer.importing.formats.unpacking import xml_parser

_LAST_CELL = re.compile(r":R(?:\[(\d+)\]|(\d+))?C(?:\[(\d+)\]|(\d+))?")
_NAMED_FORMATS = {
    "Percent": "0%",
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "hh:mm"),
    **dict.fromkeys(("General Number", "Fixed", "Standard", "Scientific", "Currency"), ""),
    **dict.fromkeys(("Euro Currency", "Yes/No", "True/False", "On/Off"), ""),
}


class _Workbook:
    def __init__(self, budget: Budget, spreads: Spreads) -> None:
        self.grids: list[Grid] = []
        self.sheets: list[Sheet] = []
        self._budget, self._spreads = budget, spreads
        self._styles: dict[str, CellStyle] = {}
        self._column_styles: dict[int, str] = {}
        self._style = self._row_style = self._inside = ""
        self._row = self._column = self._next_row = self._next_column = self._comments = 0
        self._cell: dict[str, str] = {}
        self._type: str | None = None
        self._fonts: list[Font | None] = []
        self._runs: list[Run] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name = name.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if self._comments or name == "Comment":
            self._comments += 1
        elif self._fonts:  # a text with runs spells all of its font out
            effect = {FONT_TAGS[name.lower()]: True} if name.lower() in FONT_TAGS else {}
            self._fonts.append(replace(self._fonts[-1] or PLAIN, **effect))
        elif name == "Data" and "Type" in given:
            self._type, self._fonts = given["Type"], [None]
        elif name == "Worksheet":
            self.grids.append(Grid(self._budget, given.get("Name", "")))
            self._next_row, self._next_column, self._column_styles = 0, 0, {}
        elif name in ("Column", "Row", "Cell"):
            self._move(name, given)
        elif name == "ConditionalFormatting":
            self.grids[-1].sheet.lacks_formats = True
        elif not self.grids:
            self._note_style(name, given)

    def _move(self, name: str, given: dict[str, str]) -> None:
        following = self._next_row if name == "Row" else self._next_column
        index = int(given.get("Index", following + 1)) - 1
        more = int(given.get("MergeAcross", given.get("Span", 0)))
        if index < 0 or more < 0:
            raise ValueError("an index is not positive")
        if name == "Row":
            self._row, self._next_row, self._next_column = index, index + more + 1, 0
            self._row_style = given.get("StyleID", "")
            return
        self._column, self._next_column = index, index + more + 1
        if name == "Cell":
            self._cell, self._type, self._runs = given, None, []
            bottom = self._row + max(int(given.get("MergeDown", 0)), 0)
            self.grids[-1].merge((self._row, index), (bottom, index + more))
        else:
            for column in range(index, min(self._next_column, MAX_COLUMNS)):
                self._column_styles[column] = given.get("StyleID", "")

    def _note_style(self, name: str, given: dict[str, str]) -> None:
        if name == "Style":
            self._style = given.get("ID", "")
            self._styles[self._style] = self._styles.get(given.get("Parent", ""), CellStyle())
            check_styles(len(self._styles))
        elif name == "Font" and self._style:
            script = given.get("VerticalAlign")
            font = Font(
                given.get("StrikeThrough") == "1", script == "Superscript", script == "Subscript"
            )
            self._styles[self._style] = replace(self._styles[self._style], font=font)
        elif name == "NumberFormat" and self._style:
            code = _NAMED_FORMATS.get(given.get("Format", ""), given.get("Format", ""))
            self._styles[self._style] = replace(self._styles[self._style], number_format=code)

    def text(self, data: str) -> None:
        if self._fonts:
            self._runs.append((data, self._fonts[-1]))
        elif self._inside == "Visible" and "Hidden" in data and self.grids:
            self.grids[-1].sheet.is_hidden = True

    def end(self, name: str) -> None:
        self._inside, name = "", name.rpartition(":")[2]
        if self._comments:
            self._comments -= 1
        elif self._fonts:
            self._fonts.pop()
        elif name == "Cell" and (self._runs or "Formula" in self._cell):
            self._end_cell(self.grids[-1], (self._row, self._column))
        elif name == "Worksheet":
            self.sheets.append(self.grids[-1].finish(self._spreads))

    def _end_cell(self, grid: Grid, place: Place) -> None:
        text = "".join(text for text, _ in self._runs)
        name = self._cell.get("StyleID") or self._row_style or self._column_styles.get(place[1])
        own = self._styles.get(name or "Default")
        style = own and telling_style(own.font, own.number_format)
        if self._type == "Error":
            grid.put(place, text if text.startswith("#") else "#ERROR", style)
        elif self._type != "String" and not (text.strip() if "Formula" in self._cell else text):
            grid.put(place, NO_VALUE, style)
            if last := _LAST_CELL.search(self._cell.get("ArrayRange", "")):
                bottom = int(last[2]) - 1 if last[2] else place[0] + int(last[1] or 0)
                right = int(last[4]) - 1 if last[4] else place[1] + int(last[3] or 0)
                grid.put_unsaved(place, (bottom, right))
        else:
            is_rich = self._type == "String" and any(font for _, font in self._runs)
            grid.put(place, _typed(text, self._type), style, self._runs if is_rich else ())


def _typed(text: str, kind: str | None) -> Value:
    try:
        if kind == "DateTime":
            return parse_date(text)
        return float(text) if kind == "Number" else text == "1" if kind == "Boolean" else text
    except ValueError:
        return text


def read_xml_workbook(text: str, budget: Budget, spreads: Spreads) -> list[Sheet]:
    workbook = _Workbook(budget, spreads)
    xml_parser(workbook).Parse(text, True)
    return workbook.sheets
