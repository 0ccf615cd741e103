"""A table as it was saved, whatever the file's format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.vocabulary.cells import BLANKS


class WithUnit(Struct, frozen=True, gc=False):
    """A number whose format shows a unit after it. With `%`, it holds 30 for 0.3."""

    value: float
    unit: str


class Struck(Struct, frozen=True, gc=False):
    """A cell that is struck out as a whole. Of a text that is so in part, that part is gone."""

    text: str


Cell = str | float | WithUnit | Struck
Place = tuple[int, int]

MAX_COLUMNS = 256
MAX_CELLS = 2_000_000
MAX_PARTS = 2000
ROWS_AROUND = 1000  # titles, blank rows and notes, over the limit on the rows to size

_MAX_TEXT = 32_000_000
_MAX_MERGES = 100_000
_MAX_STYLES = 200_000

ERROR_CODES = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER_START = re.compile(r"[-+−–~<>≈]?\s*[.,]?\d|#[A-Z]")
STRUCK_MARK = "[struck out] "  # how an output file keeps what a CSV cannot show


class Sheet(Struct, gc=False):
    """`rows[0]` is the row that a spreadsheet shows as 1. A workbook has no `separator`.

    A sheet with a `refusal` is past a limit, and has only its first rows.
    """

    rows: list[list[Cell]]
    name: str = ""
    separator: str | None = None
    declares_separator: bool = False
    merged: list[tuple[Place, Place]] = []  # the first and the last cell of each range
    choices: list[tuple[Place, Place]] = []  # the ranges that feed drop-down cells
    encoding: str | None = None  # of a text file; a workbook has none
    encoding_is_guessed: bool = False
    is_hidden: bool = False
    lacks_formats: bool = False  # the file may have formatting that could not be read
    refusal: RefusalError | None = None


def cell_at(row: list[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def text_of(cell: Cell) -> str:
    """Return a cell's text, trimmed, without a format's unit or a formula's guarding apostrophe."""
    if isinstance(cell, str):
        if cell[:1].isalnum() and cell[-1].isalnum():  # as nearly all are
            return cell
        text = cell.strip().strip("\u200b\ufeff")
        is_guarded = text.startswith("'") and text[1:].startswith(FORMULA_STARTS)
        return text[1:].strip() if is_guarded else text
    return STRUCK_MARK + cell.text if isinstance(cell, Struck) else f"{number_of(cell):.15g}"


def shown_text(cell: Cell) -> str:
    """Return a cell as the eye sees it, with the unit of its format."""
    return f"{cell.value:.15g} {cell.unit}" if isinstance(cell, WithUnit) else text_of(cell)


def row_text(cells: list[Cell]) -> str:
    return " ".join(filter(None, map(text_of, cells)))


def number_of(cell: Cell) -> float | None:
    """Return the number that a workbook stored, or None for a text."""
    return cell.value if isinstance(cell, WithUnit) else cell if isinstance(cell, float) else None


def from_text(text: str) -> Cell:
    return Struck(text[len(STRUCK_MARK) :]) if text.startswith(STRUCK_MARK) else text


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (
        not cell or (len(cell) < 1000 and _says_nothing(cell)) or cell.isspace()
    )


@lru_cache(maxsize=4096)  # each cell is asked about several times
def _says_nothing(text: str) -> bool:
    return text_of(text).lower() in BLANKS


def is_struck(cell: Cell) -> bool:
    return isinstance(cell, Struck)


def starts_with_number(cell: Cell) -> bool:
    """Say whether a cell is meant as a number. A spreadsheet's error, such as #REF!, counts."""
    if isinstance(cell, str):
        return bool(cell and _NUMBER_START.match(text_of(cell)))
    return not isinstance(cell, Struck)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def unreadable(fact: str, *, cure: str = "") -> RefusalError:
    return RefusalError("unreadable_file", fact, cure=cure)


def has_password() -> RefusalError:
    return unreadable("The workbook has a password.", cure="Save it as .xlsx without one.")


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except RefusalError:
        raise
    except Exception:  # each library has its own errors
        raise unreadable(
            "The workbook is damaged.",
            cure="Open it in a spreadsheet, and save it as .xlsx or as CSV.",
        ) from None


def too_large(excess: str) -> RefusalError:
    return RefusalError(
        "payload_too_large",
        f"The file has {excess}.",
        cure="Send the list alone, or in smaller parts.",
    )


def check_extent(rows: int, columns: int, cells: int, max_rows: int) -> None:
    if rows > max_rows + ROWS_AROUND:
        raise too_large(f"more than {max_rows} rows")
    if columns > MAX_COLUMNS:
        raise too_large(f"more than {MAX_COLUMNS} columns")
    if cells > MAX_CELLS:
        raise too_large(f"more than {MAX_CELLS} cells")


def check_styles(count: int) -> None:
    if count > _MAX_STYLES:
        raise too_large(f"more than {_MAX_STYLES} styles")


class Budget:
    """The limits that hold for a workbook's sheets together. `wanted` is the one sheet to read."""

    def __init__(self, max_rows: int, wanted: str | None = None) -> None:
        self.max_rows, self._wanted = max_rows, wanted and wanted.lower()
        self._sheets = self._cells = self._text = self._merges = self._runs = 0

    def wants(self, name: str) -> bool:
        return not name or self._wanted in (None, name.lower())

    def check_sheet(self, rows: int, columns: int) -> None:
        check_extent(rows, columns, self._cells + rows * columns, self.max_rows)

    def add_sheet(self, rows: int, columns: int) -> None:
        self._sheets += 1
        self._cells += rows * columns
        if self._sheets > MAX_PARTS:
            raise too_large(f"more than {MAX_PARTS} sheets")

    def add_text(self, length: int) -> None:
        self._text += length
        if self._text > _MAX_TEXT:
            raise too_large(f"more than {_MAX_TEXT} characters")

    def add_runs(self, count: int) -> None:
        self._runs += count
        if self._runs > MAX_CELLS:
            raise too_large(f"more than {MAX_CELLS} changes of font")

    def add_merge(self) -> None:
        self._merges += 1
        if self._merges > _MAX_MERGES:
            raise too_large(f"more than {_MAX_MERGES} merged ranges")
