"""A file's decimal mark, settled for the file as a whole."""

import re
from collections.abc import Iterable
from contextlib import suppress

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.formats.sheet import Cell, number_of
from valvesizer.units.numbers import could_be_grouped, decimal_mark_shown, split_number

_LAKHS = re.compile(r"[1-9]\d?(?:,\d\d)+,\d{3}(?![\d,])")  # as 1,20,000 in India


def resolve_decimal_mark(cells: Iterable[tuple[str, bool]], separator: str | None) -> str | None:
    """Find the decimal mark from each number's text, and whether it must be under 1000.

    Return None where the cells show both marks, or show nothing and the separator does not tell.
    """
    shown, has_comma = set(), False
    for text, is_small in cells:
        if "," in text or "." in text:
            mark = "." if _LAKHS.match(text) else decimal_mark_shown(text)
            if mark is None and could_be_grouped(text):
                mark = next(char for char in text if char in ".,")
                has_comma = has_comma or mark == ","
                mark = mark if is_small else None
            shown.add(mark)
    shown.discard(None)
    if not shown and separator == "," and not has_comma:
        return "."
    return shown.pop() if len(shown) == 1 else None


def read_number(text: str, decimal_mark: str | None, fractions: bool = False) -> tuple[float, str]:
    """Split a text into its number and the rest. With no mark settled, `1.500` is refused."""
    if decimal_mark != "," and (lakhs := _LAKHS.match(text)):
        text = lakhs[0].replace(",", "") + text[lakhs.end() :]
    elif text.startswith(("(-)", "(+)")):
        text = text[1] + text[3:].lstrip()
    if decimal_mark is None and could_be_grouped(text):
        one, other = (split_number(text, mark)[0] for mark in ".,")
        raise RefusalError(
            "ambiguous_quantity",
            f"{quoted(text)} could be {one:g} or {other:g}, and the file's other numbers do not "
            "settle it.",
            cure="Write it without a thousands mark, or set the option decimal_mark.",
        )
    return split_number(text, decimal_mark, fractions)


def readings_of(cell: Cell) -> dict[str, float]:
    """Read a cell's number by each decimal mark that gives one, before the mark is settled."""
    if not isinstance(cell, str):
        number = number_of(cell)
        return {} if number is None else dict.fromkeys(".,", number)
    readings = {}
    for mark in ".," if cell else "":
        with suppress(RefusalError):
            readings[mark] = read_number(cell, mark)[0]
    return readings
