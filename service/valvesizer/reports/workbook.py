"""Tables in a workbook, laid out to be read and printed. Text is only ever written as text."""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from math import ceil
from typing import Any, Literal, NamedTuple

import xlsxwriter

from valvesizer.errors import printable
from valvesizer.importing.formats.sheet import FORMULA_STARTS

Value = str | float | date | None

_COLOURS = {
    "critical": {"bg_color": "#F8D0D0", "font_color": "#8A1414"},
    "caution": {"bg_color": "#FFF0C2", "font_color": "#5F4200"},
}
_FORMATS = {"whole": "0", "fraction": "0.00", "money": "#,##0.00"}
_LINE_HEIGHT, _MAX_LINES = 13.5, 12  # points; a longer text is there on a click
_LONGEST_TEXT = 32_000
_PRINT_SCALE = 72  # percent, which makes the text over 7 points


class Column(NamedTuple):
    title: str
    width: int
    kind: Literal["number", "whole", "fraction", "money"] | None = None
    wraps: bool = False


class Row(NamedTuple):
    """The columns titled in `coloured` show the severity."""

    cells: Sequence[Value]
    severity: str | None = None
    coloured: tuple[str, ...] = ()


def inert_text(text: str) -> str:
    """For a CSV file, which a spreadsheet would otherwise read a formula from."""
    return "'" + text.lstrip(" ") if text.lstrip(" ").startswith(FORMULA_STARTS) else text


class Workbook:
    def __init__(self, heading: str, footer: str) -> None:
        self._stream, self._footer = io.BytesIO(), footer
        self._heading = printable(heading)[:100].replace("&", "&&")  # one & begins a code
        self._book = xlsxwriter.Workbook(self._stream, {"constant_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # for the same bytes each time
        self._formats: dict[tuple[str | None, str | None, bool, bool], Any] = {}

    def add_sheet(self, name: str, columns: list[Column], rows: Iterable[Row]) -> None:
        """Write a table. A wide one prints over several pages, each with its first column."""
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.6, 0.6)
        sheet.set_print_scale(_PRINT_SCALE)
        sheet.print_across()
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.set_header(f"&L&B{name}&R{self._heading}")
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
        count = 0
        for count, row in enumerate(rows, 1):
            self._write_row(sheet, count, columns, row)
        sheet.autofilter(0, 0, count, len(columns) - 1)

    def _style(self, number: str | None, severity: str | None, wraps: bool, is_key: bool) -> Any:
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
        self._book.close()
        return self._stream.getvalue()

    def _write_row(self, sheet: Any, number: int, columns: list[Column], row: Row) -> None:
        pairs = list(zip(columns, row.cells, strict=True))
        lines = max(_lines_of(value, column) for column, value in pairs)
        sheet.set_row(number, _LINE_HEIGHT * min(lines, _MAX_LINES) + 4)
        for place, (column, value) in enumerate(pairs):
            severity = row.severity if column.title in row.coloured else None
            style = self._style(_format_of(value, column), severity, column.wraps, not place)
            if value is None or value == "":
                sheet.write_blank(number, place, None, style)
            elif isinstance(value, str):
                _write_text(sheet, number, place, value, style)
            elif isinstance(value, date):
                sheet.write_datetime(number, place, value, style)
            else:
                sheet.write_number(number, place, value, style)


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
