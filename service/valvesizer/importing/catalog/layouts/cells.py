"""A file's sheets as rows of text. The only module here that uses `sheets`."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.report import Place, Report
from valvesizer.importing.formats.opening import read_sheets
from valvesizer.importing.formats.sheet import (
    MAX_COLUMNS,
    Cell,
    Sheet,
    column_letter,
    is_blank,
    text_of,
)
from valvesizer.importing.tables.numbers import read_number, resolve_decimal_mark

_WORKBOOK = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_LISTS_CURE = ", or set the option decimal_mark"
_DASHES = "-–— "
_NUMBER_START = re.compile(r"[-+−–]?\s?[.,]?[\d½¼¾⅛⅜]")


class Stored(str):
    """A workbook's number, which has a decimal point whatever the typed ones have."""

    __slots__ = ()


class Grid(NamedTuple):
    """A sheet. A cell that says nothing, such as a dash, is empty."""

    name: str
    rows: list[list[str]]
    separator: str | None
    first_line: int
    spans: dict[int, list[range]]  # by row, the columns of each cell that is merged across

    def place(self, index: int) -> Place:
        return Place(self.name, index + self.first_line)

    def spread(self, index: int, start: int) -> list[str]:
        """A row, with each merged cell from column `start` on in all of its columns."""
        row = list(self.rows[index])
        for span in self.spans.get(index, ()):
            if span.start >= start:
                row += [""] * (span.stop - len(row))
                row[span.start : span.stop] = [row[span.start]] * len(span)
        return row


def is_workbook(data: bytes) -> bool:
    return data.startswith((_WORKBOOK, _OLD_WORKBOOK))


def read_grids(
    data: bytes, max_rows: int, score: Callable[[list[str]], int], report: Report
) -> list[Grid]:
    """`score` tells how good a header a row is, which settles a text's encoding and separator."""
    sheets = read_sheets(
        data,
        max_rows,
        encoding=None,
        score=lambda row: score(_texts(row)),
        spreads=lambda _: False,
    )
    return [_grid(sheet, report) for sheet in sheets if not sheet.is_hidden]


def _grid(sheet: Sheet, report: Report) -> Grid:
    rows = list(map(_texts, sheet.rows))
    grid = Grid(sheet.name, rows, sheet.separator, 1 + sheet.declares_separator, {})
    for (top, first), (_, last) in sheet.merged:
        if first < last < MAX_COLUMNS:
            grid.spans.setdefault(top, []).append(range(first, last + 1))
    for (row, column), unit in sheet.shown_units.items():
        if isinstance(at(rows[row], column), Stored):
            rows[row][column] = Stored(f"{rows[row][column]} {unit}")
    for row in sorted({row for row, column in sheet.struck if at(rows[row], column)}):
        cells = [column for column, text in enumerate(rows[row]) if text]
        if all((row, column) in sheet.struck for column in cells):
            rows[row] = []
            report.remark(grid.place(row), "The row is struck out, and passed over.")
        else:  # left blank, the cell would take the value above it
            detail = "A cell is struck out. Put its new value in, or strike out the whole row."
            report.fault(grid.place(row), detail)
    if sheet.encoding_is_guessed:
        report.remark(grid.place(0), f"The text is taken as {sheet.encoding}. Check the names.")
    return grid


def _texts(row: list[Cell]) -> list[str]:
    return [_text(cell) if cell != "" else "" for cell in row]


def _text(cell: Cell) -> str:
    text = text_of(cell)
    if not isinstance(cell, str):
        return Stored(text)
    return "" if is_blank(cell) or not text.strip(_DASHES) else text


def at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def letter(index: int) -> str:
    return column_letter(index)


def is_numeric(text: str) -> bool:
    return bool(_NUMBER_START.match(text))


def decimal_mark(cells: Iterable[tuple[str, bool]], separator: str | None) -> str | None:
    """From each numeric cell, and whether its column holds only numbers under 1000."""
    typed = (cell for cell in cells if not isinstance(cell[0], Stored))
    return resolve_decimal_mark(typed, separator)


def number_in(text: str, mark: str | None, fractions: bool = False) -> tuple[float, str]:
    """The number that a cell begins with, and the rest."""
    try:
        return read_number(text, "." if isinstance(text, Stored) else mark, fractions)
    except RefusalError as error:  # a list has that option, and a catalogue does not
        raise RefusalError(error.code, error.detail.replace(_LISTS_CURE, "")) from None
