"""A maker's limits where they have no plain header: in a title, or for each actuator."""

import re
from functools import lru_cache
from typing import NamedTuple

from valvesizer.importing.catalog.fields.headers import REMARKS, header_of
from valvesizer.units.words import PRESSURES
from valvesizer.vocabulary.cells import RANGE_SIGN
from valvesizer.vocabulary.matching import Words, literally
from valvesizer.vocabulary.ratings import ratings_in
from valvesizer.vocabulary.text import MAX_LENGTH, plain, squeezed

DROPS = ("max_pressure_drop", "close_off")
LIMITS = (*DROPS, "max_pressure", "temperature", "min_temperature", "max_temperature")

_DEGREES = r"(?:[°º] ?[CF]\b|℃|℉|deg ?[CF]\b)"
_BAR, _OTHER_UNITS = (
    literally(word for word, unit in PRESSURES.items() if unit in units)
    for units in (("bar",), ("mbar", "psi", "kPa", "MPa"))
)
_PRESSURE = rf"(?:(?:{_BAR}|{_OTHER_UNITS})(?:g| ?\(g\))?(?![a-z\d]))"
_NUMBER = r"(?:[-+−–](?=\d))?\d+(?:[.,]\d+)*"
_FIGURE = re.compile(
    rf"(?i)(?<![\w.,])(?:(?P<range>{_NUMBER} ?{_DEGREES}? ?(?:{RANGE_SIGN}|/|to) ?)?"
    rf"{_NUMBER} ?(?P<degrees>{_DEGREES})|{_NUMBER} ?{_PRESSURE})"
    rf"(?P<again> ?\([^()a-z]*(?:to[^()a-z]*)?(?:[CF]|{_PRESSURE})\))?"
)
_CLAUSE_END = re.compile(r"[,;|()]| [-–—] |^\.")
_OF_ANOTHER = re.compile(
    rf"{Words('price_list', 'surroundings').whole_words}"
    r"|\bwith\b|\bat\b|\b(?:type?|series|model|fig|dn|pn)$"  # "Type 21 - 120 °C" is no range
)
_OF_ACTUATOR = re.compile(rf"(?:(?!with )\w+ )?{Words('price_list', 'actuator').whole_words}")
_NO_DROP = re.compile(r"\b(?:min|time|class|spring|supply|signal|force)\b|cavitat")
_CONDITION = re.compile(
    rf"(?i)\s*\(?\s*(?:[*@]|{Words('price_list', 'condition').pattern}(?![a-z]))"
)
_OF_COEFFICIENT = re.compile(r"(?i)\b[ck]vs?\b|coeff")
_HIGHEST = re.compile(r"\b(?:max|maximum|up to)$")
_UNIT = re.compile(rf"(?i)(?<![a-z])(?:{_DEGREES}|{_PRESSURE})")
_MEDIUM, _OF_A_DROP = Words("price_list", "by_medium"), Words("price_list", "of_a_drop")
_MAX_WORDS = 5
_HIGHEST_MINIMUM = {"C": 10, "F": 50}  # over it, the first figure is a size, a class or a duty


class Said(NamedTuple):
    """Each limit's text by its field, and whether a figure that may be one is left."""

    limits: dict[str, str]
    has_unread: bool


class Drop(NamedTuple):
    """A header such as "SKD Δpmax [kPa]". If not by medium or build, it is by actuator."""

    field: str
    unit: str
    is_by_medium: bool


def limits_in(title: str) -> Said:
    """Only those that hold with no condition."""
    title = title[:MAX_LENGTH]
    found, start, has_unread = list[tuple[str, str]](), 0, False
    defines_kv = bool(_OF_COEFFICIENT.search(title))  # "Kv for water, 5 to 30 °C" limits nothing
    for figure in _FIGURE.finditer(title):
        before = plain(_CLAUSE_END.split(title[start : figure.start()])[-1])
        # What a bracket holds is about the words before it.
        about = plain(_CLAUSE_END.split(title[start : figure.start()].replace("(", " "))[-1])
        field, start = _field_of(before, figure, defines_kv), figure.end()
        is_of_another = _OF_ANOTHER.search(about) or _OF_ACTUATOR.match(plain(title))
        is_doubtful = is_of_another or _is_unlikely(field, figure, title)
        if field and not is_doubtful and not _CONDITION.match(title, start):
            found.append((field, figure[0].removesuffix(figure["again"] or "")))
        else:
            has_unread |= bool(field) or not defines_kv
    fields = [field for field, _ in found]
    limits = {field: text for field, text in found if fields.count(field) == 1}
    return Said(limits, has_unread or len(limits) < len(found))


def _is_unlikely(field: str, figure: re.Match[str], title: str) -> bool:
    """A range that begins warm, or a pressure over the title's own PN."""
    first = re.match(r"([-−–]?)\+?(\d*)", figure[0])
    number = 0 if first is None or first[1] else int(first[2] or 0)
    if field == "temperature" and "/" in figure["range"]:  # 6/12 °C is a flow and a return
        return number > 0
    if field == "temperature":
        return number > _HIGHEST_MINIMUM["F" if re.search("[Ff℉]", figure["degrees"]) else "C"]
    ratings = ratings_in(title).pn
    is_bar = field == "max_pressure" and re.search(rf"(?i)\d ?{_BAR}", figure[0])
    return bool(is_bar and ratings and number > max(ratings))


def _field_of(before: str, figure: re.Match[str], defines_kv: bool) -> str:
    words = before.split()[-_MAX_WORDS:]
    named = (header_of(" ".join(words[index:])).field for index in range(len(words)))
    field = next((each for each in named if each in LIMITS), "")
    if not figure["degrees"]:
        is_highest = _HIGHEST.search(before) and not _OF_A_DROP.is_in(before)
        field = field or ("max_pressure" if is_highest else "")
        return "" if "temperature" in field else field.replace("close_off", "max_pressure_drop")
    if figure["range"]:
        return "" if defines_kv else "temperature"
    if field in ("min_temperature", "max_temperature"):
        return field
    return "max_temperature" if _HIGHEST.search(before) else ""


def has_limits_unit(header: str) -> bool:
    return bool(_UNIT.search(header[:MAX_LENGTH]))


@lru_cache(maxsize=1024)
def drop_in(header: str) -> Drop | None:
    """The largest drop or the close-off, under a header that may say more besides."""
    if squeezed(header).startswith(REMARKS):
        return None
    if (whole := header_of(header)).field:
        return Drop(whole.field, whole.unit, False) if whole.field in DROPS else None
    units = re.findall(rf"(?i)(?<![a-z])(?<!\d ){_PRESSURE}", header[:MAX_LENGTH])
    words = plain(header).split()[: 3 * _MAX_WORDS]
    fields = {
        header_of(" ".join(words[first : first + count])).field
        for first in range(len(words))
        for count in range(1, _MAX_WORDS)
    }
    field = next((each for each in reversed(DROPS) if each in fields), None)
    if field is None or len(units) > 1 or _NO_DROP.search(plain(header)):
        return None
    return Drop(field, units[0] if units else "", _MEDIUM.is_in(header) or "°" in header)
