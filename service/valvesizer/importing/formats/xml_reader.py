"""An Excel 2003 XML workbook, which is often saved under the name .xls."""

import re
from collections.abc import Callable
from datetime import datetime

from msgspec.structs import replace

from valvesizer.importing.formats.formatting import NO_VALUE, PLAIN, Font, Look, Run, Value, look_of
from valvesizer.importing.formats.html_reader import FONT_TAGS, Grid
from valvesizer.importing.formats.sheet import (
    MAX_COLUMNS,
    Budget,
    Cell,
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
    def __init__(self, budget: Budget) -> None:
        self.grids: list[Grid] = []
        self._budget = budget
        self._styles: dict[str, Look] = {}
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
            self.grids[-1].marks.lacks_formats = True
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
            self.grids[-1].merge(
                (self._row, index), max(int(given.get("MergeDown", 0)), 0) + 1, more + 1
            )
        else:
            for column in range(index, min(self._next_column, MAX_COLUMNS)):
                self._column_styles[column] = given.get("StyleID", "")

    def _note_style(self, name: str, given: dict[str, str]) -> None:
        if name == "Style":
            self._style = given.get("ID", "")
            self._styles[self._style] = self._styles.get(given.get("Parent", ""), Look())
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
            self.grids[-1].is_hidden = True

    def end(self, name: str) -> None:
        self._inside, name = "", name.rpartition(":")[2]
        if self._comments:
            self._comments -= 1
        elif self._fonts:
            self._fonts.pop()
        elif name == "Cell" and (self._runs or "Formula" in self._cell):
            self._end_cell(self.grids[-1], (self._row, self._column))
        elif name == "Worksheet":
            self._budget.add_sheet(len(self.grids[-1].rows), self.grids[-1].columns)

    def _end_cell(self, grid: Grid, place: Place) -> None:
        text = "".join(text for text, _ in self._runs)
        grid.put(place, _typed(text, self._type))
        style = self._cell.get("StyleID") or self._row_style or self._column_styles.get(place[1])
        if (own := self._styles.get(style or "Default")) and (
            look := look_of(own.font, own.number_format)
        ):
            grid.marks.looks[place] = look
        if self._type == "Error":
            grid.marks.faults[place] = text if text.startswith("#") else "#ERROR"
        elif self._type != "String" and not (text.strip() if "Formula" in self._cell else text):
            grid.marks.faults[place] = NO_VALUE
            if last := _LAST_CELL.search(self._cell.get("ArrayRange", "")):
                bottom = int(last[2]) - 1 if last[2] else place[0] + int(last[1] or 0)
                right = int(last[4]) - 1 if last[4] else place[1] + int(last[3] or 0)
                grid.marks.mark_unsaved(place, (bottom, right), self._budget)
        elif self._type == "String" and any(font for _, font in self._runs):
            grid.marks.runs[place] = self._runs


def _typed(text: str, kind: str | None) -> Value:
    try:
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            return moment if moment.hour or moment.minute or moment.second else moment.date()
        return float(text) if kind == "Number" else text == "1" if kind == "Boolean" else text
    except ValueError:
        return text


def read_xml_workbook(text: str, max_rows: int, spreads: Callable[[Cell], bool]) -> list[Sheet]:
    workbook = _Workbook(Budget(max_rows))
    xml_parser(workbook).Parse(text, True)
    return [grid.sheet(spreads) for grid in workbook.grids]
