"""What a cell may say in place of a value."""

import re
from functools import lru_cache

from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import fold

_DASHES = ("-", "--", "---", "–", "—", "―", "−", "－", "\u30fc")
_DITTO_MARKS = ('"', '""', "''", ",,", "〃", "″", "”", "“", "„", '-"-', '- " -', "-//-", "↑")

BLANKS = frozenset(("", *_DASHES, *Words("cell", "blank").phrases))  # in lower case
DITTOS = frozenset(
    form
    for word in (*_DITTO_MARKS, *Words("cell", "ditto").phrases)
    for form in (word, word.upper(), word.capitalize())
    # A CSV output keeps a leading dash from being a formula.
    for form in ((form, f"'{form}") if form.startswith("-") else (form,))
)
RANGE_SIGN = rf"(?:[-–~～÷…]|\.{{2,3}}|{Words('cell', 'to').whole_words})"

_YES, _NO = Words("cell", "yes"), Words("cell", "no")
_LEFT_OPEN = re.compile(
    rf"\(?(?:\*+|\?+|(?:see )?note ?\d+|{Words('cell', 'left_open').pattern}"
    rf"|(?:{Words('cell', 'by').pattern} )?{Words('cell', 'vendor').pattern}\.?"
    r"(?: to \w+| std| standard)?)\.?\)?(?: ?\(?\*\)?)?"
)
_ZERO = re.compile(r"0+(?:[.,]0*)?(?: ?[^\W\d_]+[3³]?(?:/[^\W\d_]+)?\.?)?")


def yes_or_no(text: str) -> bool | None:
    """Read `yes`, `nein`, a tick and the like. Return None for any other text."""
    return True if _YES.is_all(text) else False if _NO.is_all(text) else None


def is_left_open(text: str) -> bool:
    """Say whether a cell leaves its value to someone else, as `By vendor` or `TBD` does."""
    return len(text) < 40 and _is_left_open(text)


@lru_cache(maxsize=4096)
def _is_left_open(text: str) -> bool:
    return bool(_LEFT_OPEN.fullmatch(fold(text)))


def is_zero(text: str) -> bool:
    """Say whether a text is `0`, `0.00`, `0 m3/h` or the like."""
    return bool(_ZERO.fullmatch(text))
