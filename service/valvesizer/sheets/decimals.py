"""A file's decimal mark, settled for the file as a whole."""

from collections.abc import Iterable

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.numbers import could_be_grouped, decimal_mark_shown, split_number


def settle_decimal_mark(cells: Iterable[tuple[str, bool]], separator: str | None) -> str | None:
    """From each numeric cell's text, and whether its column holds only numbers under 1000.

    None where the cells show both marks, or show nothing and the separator does not tell.
    """
    shown, has_comma = set(), False
    for text, is_small in cells:
        if "," in text or "." in text:
            mark = decimal_mark_shown(text)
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
    """The number and the rest. With no mark settled, even `1.500` is not guessed at."""
    if decimal_mark is None and could_be_grouped(text):
        one, other = (split_number(text, mark)[0] for mark in ".,")
        raise RefusalError(
            "ambiguous_quantity",
            f"{quoted(text)} could be {one:g} or {other:g}, and the file's other numbers do not "
            "settle it. Write it without a thousands mark, or set the option decimal_mark.",
        )
    return split_number(text, decimal_mark, fractions)
