"""Saved values and their formatting into what the eye sees, alike for every format."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from math import isfinite

from msgspec import Struct

from valvesizer.importing.formats.number_formats import (
    as_shown,
    is_date_format,
    is_plain_format,
    text_as_shown,
)
from valvesizer.importing.formats.sheet import (
    Cell,
    Struck,
    WithUnit,
    from_text,
    is_blank,
    shown_text,
)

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


class CellStyle(Struct, frozen=True, gc=False):
    font: Font = PLAIN
    number_format: str = ""


def telling_style(font: Font, number_format: str) -> CellStyle | None:
    """Return a style, or None for one that changes no meaning, so that its cells cost nothing."""
    if is_plain_format(number_format):
        return None if font == PLAIN else CellStyle(font)
    return CellStyle(font, number_format)


def split_runs(text: str, starts: Iterable[tuple[int, Font]]) -> list[Run]:
    """Cut a text where its font changes. The binary formats count those places in UTF-16."""
    units = text.encode("utf-16-le", "replace")
    runs: list[Run] = []
    begin, font = 0, None
    for end, following in (*starts, (len(units), PLAIN)):
        if piece := units[2 * begin : 2 * end]:
            runs.append((piece.decode("utf-16-le", "replace"), font))
        begin, font = max(begin, end), following
    return runs


def rich_cell(runs: Sequence[Run], own: Font) -> Cell:
    """Join a text's runs as the eye sees them: raised, lowered or struck out."""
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
    whole = re.sub(r"[ᵒ⁰](?= ?[CF]\b)", "°", "".join(seen))
    return _struck(whole) if is_struck else whole


def parse_date(text: str) -> Value:
    """Read a date that a format saves in ISO 8601. Any other text stays as it is."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        return text
    return moment if moment.hour or moment.minute or moment.second else moment.date()


def _day(number: float, is_1904: bool) -> Value:
    start = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30 if number >= 60 else 31)
    try:
        moment = start + timedelta(seconds=round(number * 86400))
    except (OverflowError, ValueError):
        return "#DATE OUT OF RANGE"
    return moment.time() if 0 <= number < 1 else moment if number % 1 else moment.date()


def styled_cell(value: Value, style: CellStyle | None, is_1904: bool = False) -> Cell:
    """Turn a saved value into a cell, by its font and its number format."""
    cell = _bare(value)
    if style is None:
        return from_text(cell) if isinstance(cell, str) else cell
    seen = _formatted(cell, style, is_1904)
    return _struck(seen) if style.font.is_struck else seen


def _bare(value: Value) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and isfinite(value):
        return float(value)
    return str(value)  # a date must never pass for a number


def _formatted(cell: str | float, style: CellStyle, is_1904: bool) -> Cell:
    if isinstance(cell, str):
        if style.font.is_raised:
            return rich_cell([(cell, None)], Font(is_raised=True))
        return from_text(text_as_shown(cell, style.number_format))
    if is_date_format(style.number_format):
        return _bare(_day(cell, is_1904))
    if style.font.is_raised and cell in range(10):  # a footnote's mark in a cell of its own
        return f"{cell:g}".translate(_RAISED)
    shown, unit = as_shown(cell, style.number_format)
    return WithUnit(shown, unit) if unit and isinstance(shown, float) else shown


def _struck(cell: Cell) -> Cell:
    return cell if is_blank(cell) or isinstance(cell, Struck) else Struck(shown_text(cell))
