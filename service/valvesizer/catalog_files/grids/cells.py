"""A CSV file or a workbook as rows of text. The only module here that uses `sheets`."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from valvesizer.catalog_files.report import Place
from valvesizer.sheets.csv_reader import read_csv
from valvesizer.sheets.decimals import read_number, settle_decimal_mark
from valvesizer.sheets.sheet import Cell, column_letter, is_blank, text_of, unreadable
from valvesizer.sheets.xlsx_reader import read_xlsx

_WORKBOOK = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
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
    first_line: int = 1

    def place(self, index: int) -> Place:
        return Place(self.name, index + self.first_line)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_WORKBOOK, _OLD_WORKBOOK))


def read_grids(data: bytes, most_rows: int, score: Callable[[list[str]], int]) -> list[Grid]:
    """`score` tells how good a header a row is, which settles a CSV file's separator."""
    if data.startswith(_OLD_WORKBOOK):
        raise unreadable(
            "The file is an old .xls workbook, or has a password. Save it as .xlsx without one."
        )
    if data.startswith(b"%PDF"):
        raise unreadable("The file is a PDF. Copy its table into a workbook or a CSV file.")
    if data.startswith(_WORKBOOK):
        sheets = read_xlsx(data, most_rows, lambda cell: False)
    else:
        sheets = [read_csv(data, most_rows, lambda row: score(_texts(row)))]
    return [
        Grid(each.name, list(map(_texts, each.rows)), each.separator, 1 + each.declares_separator)
        for each in sheets
    ]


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
    return settle_decimal_mark(typed, separator)


def number_in(text: str, mark: str | None, fractions: bool = False) -> tuple[float, str]:
    """The number that a cell begins with, and the rest."""
    return read_number(text, "." if isinstance(text, Stored) else mark, fractions)
