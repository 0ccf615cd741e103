"""Pressure ratings and leakage classes, as people write them."""

import re
from typing import NamedTuple

from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import MAX_LENGTH, plain

PN_SERIES = (6, 10, 16, 20, 25, 40, 50, 63, 64, 100, 160, 250, 320, 400)
CLASS_SERIES = (125, 150, 250, 300, 400, 600, 800, 900, 1500, 2500, 4500)

_PN, _CLASS = Words("rating", "pn").pattern, Words("rating", "class").pattern
_BETWEEN = rf"(?:[-–/…,&]|\.{{2,3}}|{Words('rating', 'between').pattern})"
_FACINGS = r"rf|ff|rtj|flanged?"


def _any_of(series: tuple[int, ...]) -> str:
    return rf"(?:{'|'.join(map(str, reversed(series)))})(?![.,]?\d| ?(?:°|mm|bar|psi|%))"


_PNS, _CLASSES = (
    rf"{one}(?: ?{_BETWEEN}? ?{one})*" for one in map(_any_of, (PN_SERIES, CLASS_SERIES))
)
_IN_TEXT = re.compile(
    rf"(?i)\b{_PN} ?(?P<pn>{_PNS})|\b{_CLASS}\.? ?(?P<classes>{_CLASSES})"
    rf"|\b(?P<pounds>{_CLASSES}) ?(?:#|lbs?\b)(?P<facing> ?(?:{_FACINGS})\b)?"
)
_PN_WORD = re.compile(f"(?i){_PN}")
_CLASS_WORD = re.compile(rf"(?i){_CLASS}\.?|lbs?|#|b16\.\d+")
_SEPARATOR = re.compile(rf"(?i)(?:(?!,5\b){_BETWEEN}|{_FACINGS}|[\s;])+")
_LEAKAGE_WORDS = Words("rating", "leakage")
_RATE = re.compile(r"(?i)[%‰<≤]|per ?cent|\b(?:lpm|gpm|scf[hm]|bubbles)\b|/ ?(?:h|min|s)\b")
_ROMAN = {"2": "II", "3": "III", "4": "IV", "5": "V", "6": "VI"}


class Rating(NamedTuple):
    """One rating or several. `is_pn` is None for bare numbers, and a range runs between two."""

    numbers: tuple[float, ...]
    is_pn: bool | None
    is_range: bool = False


class Mentioned(NamedTuple):
    """The ratings in a sentence. `pounds`, as a bare `600#`, may be a weight or a steam header."""

    pn: list[int]
    classes: list[int]
    pounds: list[int]


def parse_rating(text: str) -> Rating | None:
    """Read a cell that holds nothing but ratings, as `PN16/40`, `300# RF` or `Class 150-600`."""
    is_pn = True if _PN_WORD.search(text) else False if _CLASS_WORD.search(text) else None
    bare = (_PN_WORD if is_pn else _CLASS_WORD).sub(" ", text[:MAX_LENGTH])
    parts = [part for part in _SEPARATOR.split(bare) if part]
    if not 0 < len(parts) < 8 or not all(re.fullmatch(r"\d{1,4}(?:[.,]5|\.0+)?", p) for p in parts):
        return None
    numbers = tuple(float(part.replace(",", ".")) for part in parts)
    return Rating(numbers, is_pn, bool(re.search(r"[…–-]|\.\.|to|bis", bare.strip(" -"))))


def ratings_in(text: str) -> Mentioned:
    """Find the ratings that a title, a description or a remark mentions."""
    found = Mentioned([], [], [])
    for match in _IN_TEXT.finditer(text[:MAX_LENGTH]):
        figures = match["pn"] or match["classes"] or match["pounds"]
        is_bare = match["pounds"] and not match["facing"]
        kind = found.pn if match["pn"] else found.pounds if is_bare else found.classes
        kind += map(int, re.findall(r"\d+", figures))
    return found


def without_ratings(text: str) -> str:
    return _IN_TEXT.sub(" ", text)


def parse_leakage_class(text: str, unit: str = "") -> str | None:
    """Read `IV`, `ANSI/FCI class 4` and the like. A leakage of 5 % is not class V."""
    words = re.sub(r"(?<=[a-z])(?=\d)|[%=°]", " ", plain(text))
    bare = _LEAKAGE_WORDS.removed_from(words).strip().upper()
    if bare in _ROMAN.values():
        return bare
    return None if _RATE.search(f"{text} {unit}") else _ROMAN.get(bare)
