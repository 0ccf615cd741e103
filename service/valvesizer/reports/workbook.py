"""Tables in a workbook, laid out to be read and printed. Text is only ever written as text."""

import io
from collections.abc import Sequence
from datetime import date, datetime
from math import ceil
from typing import Any, Literal, NamedTuple

import xlsxwriter

from valvesizer.importing.formats.sheet import FORMULA_STARTS

Value = str | float | date | None

_COLOURS = {
    "critical": {"bg_color": "#F8D0D0", "font_color": "#8A1414"},
    "caution": {"bg_color": "#FFF0C2", "font_color": "#5F4200"},
}
_FORMATS = {"whole": "0", "fraction": "0.00", "money": "#,##0.00"}
_LINE_HEIGHT, _MAX_LINES = 13.5, 12  # points; a longer text is there on a click
_LONGEST_TEXT = 32_000


class Column(NamedTuple):
    title: str
    width: int
    kind: Literal["number", "whole", "fraction", "money"] | None = None
    wraps: bool = False


class Line(NamedTuple):
    """The columns titled in `coloured` show the severity."""

    cells: Sequence[Value]
    severity: str | None = None
    coloured: tuple[str, ...] = ()


def inert_text(text: str) -> str:
    """For a CSV file, which a spreadsheet would otherwise read a formula from."""
    return "'" + text.lstrip(" ") if text.lstrip(" ").startswith(FORMULA_STARTS) else text


class Workbook:
    def __init__(self, footer: str) -> None:
        self._stream, self._footer = io.BytesIO(), footer
        self._book = xlsxwriter.Workbook(self._stream, {"constant_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # for the same bytes each time
        self._formats: dict[tuple[str | None, str | None, bool, bool], Any] = {}
        self._tables: list[Worksheet] = []

    def table(self, name: str, columns: list[Column]) -> "Worksheet":
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.6, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_header(f"&L&B{name}")
        sheet.set_footer(f"&L{self._footer}&RPage &P of &N")
        sheet.hide_gridlines(2)
        sheet.freeze_panes(1, 1)
        heading = {"bold": True, "text_wrap": True, "valign": "top", "font_size": 10}
        heading |= {"bg_color": "#1F4E86", "font_color": "#FFFFFF", "indent": 1}
        left, right = (
            self._book.add_format(heading | {"align": side}) for side in ("left", "right")
        )
        sheet.set_row(0, 44)
        for place, column in enumerate(columns):
            sheet.set_column(place, place, column.width)
            _write_text(sheet, 0, place, column.title, right if column.kind else left)
        self._tables.append(Worksheet(self, sheet, columns))
        return self._tables[-1]

    def style(self, number: str | None, severity: str | None, wraps: bool, is_key: bool) -> Any:
        key = (number, severity, wraps, is_key)
        if key not in self._formats:
            properties = {"valign": "top", "font_size": 10, "bottom": 1, "bottom_color": "#D9DEE3"}
            properties |= {"text_wrap": wraps, "bold": is_key, "num_format": number or "General"}
            properties |= {"align": "left" if number is None else "right", "indent": 1}
            self._formats[key] = self._book.add_format(
                properties | _COLOURS.get(severity or "", {})
            )
        return self._formats[key]

    def close(self) -> bytes:
        for table in self._tables:
            table.sheet.autofilter(0, 0, table.rows, len(table.columns) - 1)
        self._book.close()
        return self._stream.getvalue()


class Worksheet:
    def __init__(self, workbook: Workbook, sheet: Any, columns: list[Column]) -> None:
        self._workbook, self.sheet, self.columns, self.rows = workbook, sheet, columns, 0

    def add(self, line: Line) -> None:
        self.rows += 1
        pairs = list(zip(self.columns, line.cells, strict=True))
        lines = max(_lines_of(value, column) for column, value in pairs)
        self.sheet.set_row(self.rows, _LINE_HEIGHT * min(lines, _MAX_LINES) + 4)
        for place, (column, value) in enumerate(pairs):
            severity = line.severity if column.title in line.coloured else None
            style = self._workbook.style(
                _format_of(value, column), severity, column.wraps, not place
            )
            if value is None or value == "":
                self.sheet.write_blank(self.rows, place, None, style)
            elif isinstance(value, str):
                _write_text(self.sheet, self.rows, place, value, style)
            elif isinstance(value, date):
                self.sheet.write_datetime(self.rows, place, value, style)
            else:
                self.sheet.write_number(self.rows, place, value, style)


def _write_text(sheet: Any, row: int, place: int, text: str, style: Any) -> None:
    is_like_xml = text.startswith("<r>") and text.endswith("</r>")  # XlsxWriter would pass it raw
    sheet.write_string(row, place, text[:_LONGEST_TEXT] + " " * is_like_xml, style)


def _format_of(value: Value, column: Column) -> str | None:
    if isinstance(value, date):
        has_time = isinstance(value, datetime) and (value.hour or value.minute)
        return "yyyy-mm-dd hh:mm" if has_time else "yyyy-mm-dd"
    if not isinstance(value, float | int) or column.kind is None:
        return None
    if column.kind != "number":
        return _FORMATS[column.kind]
    # Four significant digits, and no zeros that only pad.
    decimals = len(f"{float(f'{value:.4g}'):.12f}".rstrip("0").partition(".")[2])
    return "0." + "0" * decimals if decimals else "#,##0"


def _lines_of(value: Value, column: Column) -> int:
    if not (column.wraps and isinstance(value, str)):
        return 1
    return sum(ceil(len(part) / (1.05 * column.width - 3)) or 1 for part in value.split("\n"))
