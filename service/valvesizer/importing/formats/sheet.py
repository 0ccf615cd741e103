"""A table as it was saved, whatever the file's format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from msgspec import Struct

from valvesizer.errors import RefusalError

Cell = str | float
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
_BLANKS = frozenset(("", "-", "--", "–", "—", "n/a", "n.a.", "na", "null"))


class Sheet(Struct, gc=False):
    """`rows[0]` is the row that a spreadsheet shows as 1. A workbook has no `separator`."""

    rows: list[list[Cell]]
    name: str = ""
    separator: str | None = None
    declares_separator: bool = False
    # What the eye sees beside a cell's value, by row and column.
    shown_units: dict[Place, str] = {}  # in a number's format; with "%" the cell holds 30 for 0.3
    struck: set[Place] = set()  # the whole cell; struck-out parts of a text are already gone
    dates: dict[Place, date] = {}  # the cell itself holds the date as text
    merged: list[tuple[Place, Place]] = []  # the first and the last cell of each range
    encoding: str | None = None  # of a text file; a workbook has none
    encoding_is_guessed: bool = False
    is_hidden: bool = False
    lacks_formats: bool = False  # the file may show what is above, and it could not be read


def cell_at(row: list[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def text_of(cell: Cell) -> str:
    """Trimmed, and without the apostrophe that keeps a spreadsheet from seeing a formula."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.strip().strip("\u200b\ufeff")
    return (
        text[1:].strip() if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text
    )


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (not cell or text_of(cell).lower() in _BLANKS)


def starts_with_number(cell: Cell) -> bool:
    """A spreadsheet's error counts, since it stands where a number was meant."""
    return not isinstance(cell, str) or bool(cell and _NUMBER_START.match(text_of(cell)))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def unreadable(detail: str) -> RefusalError:
    return RefusalError("unreadable_file", detail)


def has_password() -> RefusalError:
    return unreadable("The workbook has a password. Save it as .xlsx without one.")


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (RefusalError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # each library has its own errors, and a Rust panic is no Exception
        raise unreadable(
            "The workbook is damaged. Open it in a spreadsheet, and save it as .xlsx or as CSV."
        ) from None


def too_large(excess: str) -> RefusalError:
    return RefusalError(
        "payload_too_large", f"The file has {excess}. Send the list alone, or in smaller parts."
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
    """The limits that hold for all the sheets of a workbook together."""

    def __init__(self, max_rows: int) -> None:
        self.max_rows = max_rows
        self._sheets = self._cells = self._text = self._merges = self._runs = 0

    def check_sheet(self, rows: int, columns: int) -> None:
        check_extent(rows, columns, self._cells + rows * columns, self.max_rows)

    def add_sheet(self, rows: int, columns: int) -> None:
        self._sheets += 1
        self._cells += rows * columns
        if self._sheets > MAX_PARTS:
            raise too_large(f"more than {MAX_PARTS} sheets")

    def add_array(self, rows: range, columns: range) -> None:
        self._cells += max(len(rows), 1) * max(len(columns), 1)
        check_extent(rows.stop, columns.stop, self._cells, self.max_rows)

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
