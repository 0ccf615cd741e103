"""The concentration in a fluid's name: 30% MEG, MEG-20 vol%, %30 glikol, MEG/water 40/60."""

import re
from typing import NamedTuple

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import literally
from valvesizer.vocabulary.text import UNSPACED, fold

_VOLUME, _MASS, _BEFORE, _AFTER = (
    literally(map(fold, section("fluid_kind")[key]))
    for key in ("by_volume", "by_mass", "before_percent", "after_percent")
)
_LETTER = rf"[^\W\d_{UNSPACED}]"
_BASIS = rf"(?:{_VOLUME}|{_MASS})(?!{_LETTER})\.?"
_NUMBER = r"\d{1,3}(?:[.,]\d{1,4})?"
# The lookbehind keeps the 2 of CaCl2 out of the number, and lets in the 30 of MEG30%.
_PERCENT = re.compile(
    rf"(?:\b{_BEFORE} )?(?<![\d.])(?<!\d,)(?<!cacl)(?P<number>{_NUMBER}) ?"
    rf"(?:\(?{_BASIS}\)?[ -]?)?(?:%|percent\b|pct\b)(?:-?{_AFTER}\b)?"
    rf"(?: ?\(?{_BASIS}\)?)?"
)
_TURKISH_PERCENT = re.compile(rf"% ?(?P<number>{_NUMBER})(?!\d)")
_RATIO = re.compile(rf"(?<![\w.,])(?P<number>\d\d) ?[/:] ?(?P<rest>\d\d)\b(?: ?%)?(?: ?{_BASIS})?")
_WATER_SHARE = re.compile(r"(?<![\w.,])(\d\d) ?% ?water\b")
_BY_VOLUME = re.compile(rf"(?<!{_LETTER}){_VOLUME}(?!{_LETTER})")


class Share(NamedTuple):
    percent: float
    by_volume: bool
    before: str  # the rest of the name
    after: str
    is_ratio: bool  # then `percent` is the share of whichever part is named first


def share_in(plain_text: str) -> Share | None:
    plain_text = _without_water_share(plain_text)
    ratio = _RATIO.search(plain_text)
    if ratio and int(ratio["number"]) + int(ratio["rest"]) != 100:
        return None
    found = ratio or _PERCENT.search(plain_text) or _TURKISH_PERCENT.search(plain_text)
    if found is None:
        return None
    return Share(
        float(found["number"].replace(",", ".")),
        bool(_BY_VOLUME.search(found[0])),
        plain_text[: found.start()],
        plain_text[found.end() :],
        ratio is not None,
    )


def _without_water_share(plain_text: str) -> str:
    """In "70% water / 30% MEG" the first figure only repeats the second."""
    water = _WATER_SHARE.search(plain_text)
    if water is None:
        return plain_text
    rest = f"{plain_text[: water.start()]}water{plain_text[water.end() :]}"
    other = _PERCENT.search(rest)
    adds_up = other is not None and other["number"] == str(100 - int(water[1]))
    return rest if adds_up else plain_text
