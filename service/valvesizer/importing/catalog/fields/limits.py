"""A maker's limits where they have no plain header: in a title, or for each actuator."""

import re
from functools import lru_cache
from typing import NamedTuple

from valvesizer.importing.catalog.fields.headers import REMARKS, header_of, squeezed
from valvesizer.vocabulary.valves import LONGEST, plain

DROPS = ("max_pressure_drop", "close_off")
LIMITS = (*DROPS, "max_pressure", "temperature", "min_temperature", "max_temperature")

_DEGREES = r"(?:[°º] ?[CF]\b|℃|℉|deg ?[CF]\b)"
_PRESSURE = r"(?:(?:m?bar|psi|[kM]Pa)(?:g| ?\(g\))?(?!\w)|бар|[кМ]Па)"
_NUMBER = r"(?:[-+−–](?=\d))?\d+(?:[.,]\d+)*"
_FIGURE = re.compile(
    rf"(?i)(?<![\w.,])(?:(?P<range>{_NUMBER} ?{_DEGREES}? ?(?:…|\.{{2,3}}|[~÷/–-]|to|bis) ?)?"
    rf"{_NUMBER} ?(?P<degrees>{_DEGREES})|{_NUMBER} ?{_PRESSURE})"
    rf"(?P<again> ?\([^()a-z]*(?:to[^()a-z]*)?(?:[CF]|{_PRESSURE})\))?"
)
_CLAUSE_END = re.compile(r"[,;|()]| [-–—] |^\.")
_OF_ANOTHER = re.compile(
    r"ambi[ae]n|umgebung|окружающ|环境|storage|lager|actuator|antrieb|supply|\bair\b|zuluft|signal"
    r"|test|pruf|proof|burst|berst|pilot|control pressure|ste(?:ll|uer)druck|loss|verlust|option"
    r"|\bwith\b|\bat\b|\b(?:type?|series|model|fig|dn|pn)$"  # "Type 21 - 120 °C" is no range
)
_OF_ACTUATOR = re.compile(r"(?:(?!with )\w+ )?(?:actuator|\w*antrieb|positioner)")
_NO_DROP = re.compile(r"\b(?:min|time|class|spring|supply|signal|force)\b|cavitat")
_CONDITION = re.compile(
    r"(?i)\s*\(?\s*(?:[*@]|(?:for|with|at|up to|on|if|bei|mit|für|DN|steam|water|ambient)(?![a-z]))"
)
_OF_COEFFICIENT = re.compile(r"(?i)\b[ck]vs?\b|coeff")
_HIGHEST = re.compile(r"\b(?:max|maximum|up to)$")
_UNIT = re.compile(rf"(?i)(?<![a-z])(?:{_DEGREES}|{_PRESSURE})")
_MEDIUM = re.compile(
    r"water|steam|liquid|\bgas|\boil|wasser|dampf|\beau\b|vapeur|°|flow to|\bft[oc]"
    r"|sea[tl]|packing|bellows"
)
_OF_A_DROP = re.compile(r"diff|δp|\bdp\b|drop|off|schlie")
_PN = re.compile(r"\bPN ?(\d+)")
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
    title = title[:LONGEST]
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
    ratings = [int(each) for each in _PN.findall(title)]
    is_bar = field == "max_pressure" and re.search(r"(?i)(?<!m)bar|бар", figure[0])
    return bool(is_bar and ratings and number > max(ratings))


def _field_of(before: str, figure: re.Match[str], defines_kv: bool) -> str:
    words = before.split()[-_MAX_WORDS:]
    named = (header_of(" ".join(words[index:])).field for index in range(len(words)))
    field = next((each for each in named if each in LIMITS), "")
    if not figure["degrees"]:
        is_highest = _HIGHEST.search(before) and not _OF_A_DROP.search(before)
        field = field or ("max_pressure" if is_highest else "")
        return "" if "temperature" in field else field.replace("close_off", "max_pressure_drop")
    if figure["range"]:
        return "" if defines_kv else "temperature"
    if field in ("min_temperature", "max_temperature"):
        return field
    return "max_temperature" if _HIGHEST.search(before) else ""


def has_limits_unit(header: str) -> bool:
    return bool(_UNIT.search(header[:LONGEST]))


@lru_cache(maxsize=1024)
def drop_in(header: str) -> Drop | None:
    """The largest drop or the close-off, under a header that may say more besides."""
    if squeezed(header).startswith(REMARKS):
        return None
    if (whole := header_of(header)).field:
        return Drop(whole.field, whole.unit, False) if whole.field in DROPS else None
    units = re.findall(rf"(?i)(?<![a-z])(?<!\d ){_PRESSURE}", header[:LONGEST])
    words = plain(header).split()[: 3 * _MAX_WORDS]
    fields = {
        header_of(" ".join(words[first : first + count])).field
        for first in range(len(words))
        for count in range(1, _MAX_WORDS)
    }
    field = next((each for each in reversed(DROPS) if each in fields), None)
    if field is None or len(units) > 1 or _NO_DROP.search(plain(header)):
        return None
    return Drop(field, units[0] if units else "", bool(_MEDIUM.search(plain(header))))
