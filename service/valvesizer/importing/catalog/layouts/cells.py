"""A catalogue's sheets as rows of text."""

import re
from collections.abc import Callable
from typing import NamedTuple

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.report import Place, Report
from valvesizer.importing.formats.opening import read_sheets
from valvesizer.importing.formats.sheet import (
    MAX_COLUMNS,
    Cell,
    Sheet,
    Struck,
    is_blank,
    number_of,
    shown_text,
)
from valvesizer.importing.tables.numbers import read_number

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NUMBER_START = re.compile(r"[-+−–]?\s?[.,]?[\d½¼¾⅛⅜]")


class Notation(NamedTuple):
    """How a file writes its numbers.

    `mark` is the decimal mark of the typed ones. `stored` has the texts of a workbook's own
    numbers, which always have a decimal point.
    """

    mark: str | None = None
    stored: frozenset[str] = frozenset()


class Grid(NamedTuple):
    """A sheet. A cell that says nothing, such as a dash, is empty."""

    name: str
    rows: list[list[str]]
    separator: str | None
    first_line: int
    spans: dict[int, list[range]]  # by row, the columns of each cell that is merged across
    stored: set[str]

    def place(self, index: int) -> Place:
        return Place(self.name, index + self.first_line)

    def spread(self, index: int, start: int) -> list[str]:
        """Return a row, with each merged cell from column `start` on in all of its columns."""
        row = list(self.rows[index])
        for span in self.spans.get(index, ()):
            if span.start >= start:
                row += [""] * (span.stop - len(row))
                row[span.start : span.stop] = [row[span.start]] * len(span)
        return row


def is_workbook(data: bytes) -> bool:
    return data.startswith(_WORKBOOKS)


def read_grids(
    data: bytes, max_rows: int, score: Callable[[list[str]], int], report: Report
) -> list[Grid]:
    """Open a file's visible sheets. `score` rates a header, to settle encoding and separator."""
    sheets = read_sheets(
        data,
        max_rows,
        encoding=None,
        score=lambda row: score(_texts(row)),
        spreads=lambda _: False,
    )
    return [_grid(sheet, report) for sheet in sheets if not sheet.is_hidden]


def at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def is_numeric(text: str) -> bool:
    return bool(_NUMBER_START.match(text))


def number_in(text: str, notation: Notation, fractions: bool = False) -> tuple[float, str]:
    """Split a cell into the number that it begins with, and the rest."""
    try:
        return read_number(text, "." if text in notation.stored else notation.mark, fractions)
    except RefusalError as error:
        if error.code == "ambiguous_quantity":  # a catalogue has no option for its decimal mark
            raise error.with_cure("Write it without a thousands mark.") from None
        raise


def _grid(sheet: Sheet, report: Report) -> Grid:
    if sheet.refusal is not None and not sheet.is_hidden:
        raise sheet.refusal
    stored = {shown_text(c) for row in sheet.rows for c in row if number_of(c) is not None}
    rows = list(map(_texts, sheet.rows))
    grid = Grid(sheet.name, rows, sheet.separator, 1 + sheet.declares_separator, {}, stored)
    for (top, first), (_, last) in sheet.merged:
        if first < last < MAX_COLUMNS:
            grid.spans.setdefault(top, []).append(range(first, last + 1))
    for index, row in enumerate(sheet.rows):
        struck = sum(isinstance(cell, Struck) for cell in row)
        if struck and struck == sum(map(bool, rows[index])):
            rows[index] = []
            report.remark(grid.place(index), "The row is struck out, and passed over.")
        elif struck:  # left blank, the cell would take the value above it
            detail = "A cell is struck out. Put its new value in, or strike out the whole row."
            report.fault(grid.place(index), detail)
    if sheet.encoding_is_guessed:
        report.remark(grid.place(0), f"The text is taken as {sheet.encoding}. Check the names.")
    return grid


def _texts(row: list[Cell]) -> list[str]:
    return [_text(cell) if cell != "" else "" for cell in row]


def _text(cell: Cell) -> str:
    text = cell.text if isinstance(cell, Struck) else shown_text(cell)
    return "" if is_blank(cell) or not text.strip("-–— ") else text
