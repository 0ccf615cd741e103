"""Saved values and their formatting into what the eye sees, alike for every format."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from math import isfinite

from msgspec import Struct

from valvesizer.importing.formats.number_formats import (
    as_shown,
    is_date_format,
    is_plain_format,
    text_as_shown,
)
from valvesizer.importing.formats.sheet import MAX_CELLS, Budget, Cell, Place, Sheet, too_large

NO_VALUE = "#FORMULA WITH NO SAVED VALUE"

Value = int | float | str | bool | time | date | timedelta

_RAISED = str.maketrans(
    "0123456789+-−=()[]abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NEVER_RAISED = re.compile(r"[^\W⁰¹²³⁴-⁹ⁱⁿʰ-ˣᵃ-ᶻºª]+")
_LONGEST_MARK = 2


class Font(Struct, frozen=True, gc=False):
    is_struck: bool = False
    is_raised: bool = False
    is_lowered: bool = False


PLAIN = Font()
Run = tuple[str, Font | None]  # with None, in the cell's own font


class Look(Struct, frozen=True, gc=False):
    font: Font = PLAIN
    number_format: str = ""


def look_of(font: Font, number_format: str) -> Look | None:
    """None for a style that changes no meaning, so that its cells cost nothing."""
    if is_plain_format(number_format):
        return None if font == PLAIN else Look(font)
    return Look(font, number_format)


class Marks(Struct):
    """What a sheet has beside its bare values."""

    faults: dict[Place, str] = {}
    looks: dict[Place, Look] = {}
    runs: dict[Place, Sequence[Run]] = {}
    merged: list[tuple[Place, Place]] = []
    lacks_formats: bool = False
    is_1904: bool = False

    def mark_unsaved(self, first: Place, last: Place, budget: Budget) -> None:
        """Marks all that an array formula should fill. Only its first cell names the formula."""
        rows, columns = range(first[0], last[0] + 1), range(first[1], last[1] + 1)
        budget.add_array(rows, columns)
        self.faults.update(((row, column), NO_VALUE) for row in rows for column in columns)


def split_runs(text: str, starts: Iterable[tuple[int, Font]]) -> list[Run]:
    """From the places where the font changes, which the binary formats count in UTF-16."""
    units = text.encode("utf-16-le", "replace")
    runs: list[Run] = []
    begin, font = 0, None
    for end, following in (*starts, (len(units), PLAIN)):
        if piece := units[2 * begin : 2 * end]:
            runs.append((piece.decode("utf-16-le", "replace"), font))
        begin, font = max(begin, end), following
    return runs


def _seen(runs: Sequence[Run], own: Font) -> tuple[str, bool]:
    """The text, and whether all of it is struck out."""
    parts = [(text, font or own) for text, font in runs if text]
    inked = [font for text, font in parts if text.strip()]
    is_struck = bool(inked) and all(font.is_struck for font in inked)
    # A long text that is all raised is only small print.
    is_small_print = all(font.is_raised for font in inked) and (
        sum(len(text.strip()) for text, _ in parts) > _LONGEST_MARK
    )
    seen: list[str] = []
    for text, font in parts:
        if font.is_struck and not is_struck:
            # What stood on either side must not close up into one number.
            text = "\n" if "\n" in text else " " if " " in text else ""
        elif font.is_raised and not is_small_print:
            text = _NEVER_RAISED.sub(r"⁽\g<0>⁾", text.lower().translate(_RAISED))
        elif font.is_lowered and seen and seen[-1][-1] in "0123456789.,":
            text = text.translate(_LOWERED)
        if text:
            seen.append(text)
    return re.sub(r"[ᵒ⁰](?= ?[CF]\b)", "°", "".join(seen)), is_struck


def _day(number: float, is_1904: bool) -> Value:
    start = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30 if number >= 60 else 31)
    try:
        moment = start + timedelta(seconds=round(number * 86400))
    except (OverflowError, ValueError):
        return "#DATE OUT OF RANGE"
    return moment.time() if 0 <= number < 1 else moment if number % 1 else moment.date()


def _cell(value: Value, sheet: Sheet, place: Place) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and isfinite(value):
        return float(value)
    if isinstance(value, date):
        sheet.dates[place] = value
    return str(value)  # a date must never pass for a number


def make_sheet(
    name: str, values: Iterable[Sequence[Value]], marks: Marks, spreads: Callable[[Cell], bool]
) -> Sheet:
    """A cell that `spreads`, and is merged over two columns, holds for both."""
    sheet = Sheet([], name, merged=marks.merged, lacks_formats=marks.lacks_formats)
    rows = sheet.rows
    for row, cells in enumerate(values):
        rows.append(
            [
                value
                if type(value) is str or (type(value) is float and isfinite(value))
                else _cell(value, sheet, (row, column))
                for column, value in enumerate(cells)
            ]
        )
    for place, look in marks.looks.items():
        if place not in marks.runs and place not in marks.faults:
            _apply(look, sheet, place, marks.is_1904)
    known: dict[tuple[int, Font], tuple[str, bool]] = {}  # many cells may share one text
    for place, runs in marks.runs.items():
        font = marks.looks[place].font if place in marks.looks else PLAIN
        if (key := (id(runs), font)) not in known:
            known[key] = _seen(runs, font)
        _put(rows, place, known[key][0])
        if known[key][1]:
            sheet.struck.add(place)
    for place, fault in marks.faults.items():
        _put(rows, place, fault)
        if place in marks.looks and marks.looks[place].font.is_struck:
            sheet.struck.add(place)
    _fill_merged(sheet, spreads)
    return sheet


def _put(rows: list[list[Cell]], place: Place, cell: Cell) -> None:
    row, column = place
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = cell


def _apply(look: Look, sheet: Sheet, place: Place, is_1904: bool) -> None:
    row, column = place
    cells = sheet.rows[row] if row < len(sheet.rows) else []
    if column >= len(cells) or (cell := cells[column]) == "":
        return
    if look.font.is_struck:
        sheet.struck.add(place)
    if isinstance(cell, str):
        if look.font.is_raised:
            cells[column] = _seen([(cell, None)], look.font)[0]
        else:
            cells[column] = text_as_shown(cell, look.number_format)
    elif is_date_format(look.number_format):
        cells[column] = _cell(_day(cell, is_1904), sheet, place)
    elif look.font.is_raised and cell in range(10):  # a footnote's mark in a cell of its own
        cells[column] = f"{cell:g}".translate(_RAISED)
    else:
        cells[column], unit = as_shown(cell, look.number_format)
        if unit:
            sheet.shown_units[place] = unit


def _copy(sheet: Sheet, source: Place, target: Place) -> None:
    _put(sheet.rows, target, sheet.rows[source[0]][source[1]])
    (sheet.struck.add if source in sheet.struck else sheet.struck.discard)(target)
    sheet.shown_units.pop(target, None)
    sheet.dates.pop(target, None)
    if source in sheet.shown_units:
        sheet.shown_units[target] = sheet.shown_units[source]
    if source in sheet.dates:
        sheet.dates[target] = sheet.dates[source]


def _fill_merged(sheet: Sheet, spreads: Callable[[Cell], bool]) -> None:
    rows, width = sheet.rows, max(map(len, sheet.rows), default=0)
    ranges = [
        (top, min(bottom, len(rows) - 1), first, last)
        for (top, first), (bottom, last) in sheet.merged
        if top < len(rows) and first < len(rows[top])
    ]
    if sum(abs(bottom - top) for top, bottom, _, _ in ranges) > MAX_CELLS:
        raise too_large(f"more than {MAX_CELLS} merged cells")
    for top, _, first, last in ranges:
        if last == first + 1 < width and spreads(rows[top][first]):
            _copy(sheet, (top, first), (top, last))
    # A cell merged down several rows holds for each of them.
    is_filled = [row.count("") < len(row) for row in rows] if ranges else []
    for top, bottom, column, _ in ranges:
        for row in range(top + 1, bottom + 1):
            if is_filled[row]:
                _copy(sheet, (top, column), (row, column))
