"""One header or label: the field that it names, and its unit."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from valvesizer.importing.catalog.fields.header_units import axis_of, is_unit_of, unit_in
from valvesizer.importing.tables.headers import tidy_header, unit_splits
from valvesizer.units.lookup import LENGTH
from valvesizer.vocabulary.footnotes import without_marks
from valvesizer.vocabulary.languages import ENGLISH, languages, section
from valvesizer.vocabulary.matching import Words, literally
from valvesizer.vocabulary.text import plain, squeezed

POINT_COEFFICIENTS = ("cv", "kv", "coefficient")  # the last does not say which it is
COEFFICIENTS = (*POINT_COEFFICIENTS, "rated_cv", "rated_kv")
FACTORS = ("fl", "xt", "fd", "km", "c1", "cg")
QUANTITIES = (*COEFFICIENTS, *FACTORS)
PLAIN_NUMBERS = (
    "rangeability",
    "xfz",
    "sigma_limit",
    "acoustic_efficiency",
    "strouhal",
    "last_stage_ratio",
)
# Release 1.0 passed over the columns that begin so, so they can never be a fault.
REMARKS = ("note", "remark", "comment", "description", "price", "maker", "manufacturer")

_OF_LISTS = {
    "size": "valve.size",
    "characteristic": "valve.characteristic",
    "body_material": "body_material",
    "leakage_class": "leakage_class",
}
_FILLERS, _BESIDE_SYMBOL = Words("catalog", "filler"), Words("catalog", "beside_symbol")
_DN, _INCH = Words("catalog", "dn"), Words("catalog", "inch")
_OPENING = re.compile(
    r"(?<![\w.,/])(\d{1,3}(?:[.,]\d+)?)\s*(%|[°º˚](?!\s?[CF]\b)|deg(?:rees?)?\b\.?|mm\b)", re.I
)
_BARE = re.compile(r"\d{1,3}(?:[.,]\d+)?")
_AROUND_OPENING = re.compile(
    r"(?i)\b(?:at|bei|open(?:ing)?|travel|lift|stroke|angle)\b|[@_]|\(\s*\)"
)
_LONGEST = 120


class Header(NamedTuple):
    """With an `opening`, it is a column of a table across; `axis` is the opening's unit."""

    field: str = ""
    unit: str = ""
    opening: float | None = None
    axis: str = ""


UNKNOWN = Header()


def header_of(text: str) -> Header:
    """Read a header, or the label of a cell."""
    return _header_of(text) if 0 < len(text) <= _LONGEST else UNKNOWN


@lru_cache(maxsize=4096)
def _header_of(text: str) -> Header:
    if _BARE.fullmatch(text):
        return Header(opening=float(text.replace(",", ".")))
    text = tidy_header(without_marks(text).replace("_", " ")).rstrip(": ")
    if said := _OPENING.search(text):
        rest = _AROUND_OPENING.sub(" ", f"{text[: said.start()]} {text[said.end() :]}")
        rest = re.sub(r"[\[(]\s*[\])]", "", rest).strip(" ,-")
        named = _named(rest) if rest else UNKNOWN
        if not rest or named.field in QUANTITIES:
            return named._replace(opening=float(said[1].replace(",", ".")), axis=axis_of(said[2]))
    numbered = re.fullmatch(r"(?i)(cv|kv|fl|xt|fd) ?(\d{0,2}0|\d?5)", text)
    if numbered and numbered[2] != "100":
        return Header(numbered[1].lower(), opening=float(numbered[2]))
    return _named(text)


def _named(text: str) -> Header:
    """Take out the longest unit that fits the field which the rest names."""
    whole, unfit = _whole(text), None
    for split in unit_splits(text):
        is_last = text.endswith(split.unit)
        name = (
            _whole(split.name) if split.is_bracketed or (is_last and not whole.field) else UNKNOWN
        )
        if name.field and is_unit_of(name.field, split.unit):
            return _with_unit(name, split.unit)
        if name.field and split.is_bracketed and not is_last:
            unfit = unfit or _with_unit(name, split.unit)
    return whole if whole.field else unfit or UNKNOWN


def _with_unit(name: Header, unit: str) -> Header:
    length = unit_in(unit, LENGTH) if name.field == "size" and name.unit else None
    if length is not None and length.name in ("mm", "in"):  # as "DN [mm]"
        return Header("size", "DN" if length.name == "mm" else "NPS")
    return name._replace(unit=unit or name.unit)


def _whole(text: str) -> Header:
    words = plain(text.replace("#", " no") if not text.startswith("#") else "")
    if _DN.is_all(words) or words == "nps" or _INCH.is_all(words):
        return Header("size", "NPS" if words == "nps" else "DN" if _DN.is_all(words) else "in")
    if system := re.fullmatch(r"(dn|nps) (.*)|(.*) (dn|nps)", words):
        is_size = _field(system[2] or system[3]) == "size"
        return Header("size", (system[1] or system[4]).upper()) if is_size else UNKNOWN
    if words.endswith(" in"):  # inches, and not a filler
        return UNKNOWN
    if unit := re.search(r"%|°(?! ?[cf]\b)|\b(?:per ?cent(?:age)?|deg(?:rees?)?)\b", words):
        return _opening_in(words.replace(unit[0], " "), unit[0])
    return UNKNOWN if "°" in words else Header(_field(words))


def _opening_in(words: str, unit: str) -> Header:
    """Read a header that has a percent or a degree in it, as "% of rated travel" has."""
    rest = re.sub(r"\b(?:total|rated|full|max)\b", "", words)
    fields = {_field(rest)} - {""} or set(map(_field, _FILLERS.removed_from(rest).split()))
    if fields and fields <= {"travel", "stroke", "angle"}:
        return Header("angle" if axis_of(unit) == "°" else "travel", axis_of(unit))
    return Header("angle", "°") if not fields and unit.startswith("deg") else UNKNOWN


def _field(words: str) -> str:
    lean = _FILLERS.removed_from(words)
    for spelling in (words, lean, _BESIDE_SYMBOL.removed_from(lean)):
        if match := _names().fullmatch(re.sub(r"[\s=]", "", spelling)):
            return match.lastgroup or ""
    return ""


@cache
def _names() -> re.Pattern[str]:
    """Build the pattern of every header's letters and digits, with a group for each field."""
    whole = {field: list(phrases) for field, phrases in section("catalog_header").items()}
    for language in (each for each in languages() if each.code != ENGLISH):
        of_lists = language.section("header")
        for field, key in _OF_LISTS.items():
            whole[field] += (each for each in of_lists.get(key, ()) if each[0] != "?")
    own = {field: literally(map(squeezed, phrases)) for field, phrases in whole.items()}
    made = _compounds(own)
    return re.compile(
        "|".join(f"(?P<{field}>{own[field]}|{made.get(field, '(?!)')})" for field in own)
    )


def _compounds(own: dict[str, str]) -> dict[str, str]:
    """Return the headers that are put together from several words, as "Max. working pressure"."""
    word = {key: literally(map(squeezed, each)) for key, each in section("catalog").items()}
    full, number, lift, drop = word["full"], word["number"], word["lift"], word["drop"]
    most = f"(?:{word['max']}{word['allowed']}?|{word['allowed']})"
    use = f"(?:{word['working']}|{word['of_service']})?"
    temperature, pressure = (f"{use}{word[each]}{use}" for each in ("temperature", "pressure"))
    span = f"{temperature}{word['range']}?"
    return {
        "model": f"{own['model']}{number}",
        "type": f"{own['type']}{number}",
        "id": f"{word['numbered']}{number}",
        "rated_cv": f"{full}cvs?|cv{full}",
        "rated_kv": f"{full}kvs?|kvs?{full}",
        "coefficient": f"{full}{own['coefficient']}",
        "travel": f"rel(?:ative)?{lift}|{lift}(?:position|open)",
        "stroke": f"{full}{lift}",
        "pressure_class": "(?:ansi|asme|pressure|body|flange)*(?:class|rating|cl)(?:ansi|asme)?",
        "max_pressure": f"{use}{most}{pressure}|{pressure}{most}{use}|{most}wp"
        f"|{word['working']}{word['pressure']}",
        "max_pressure_drop": f"{most}{use}(?:{drop}|differential)|{drop}{use}{most}{use}",
        "close_off": f"{most}?{own['close_off']}(?:{drop}|pressure)?|{most}closingpressure",
        "min_temperature": f"{word['min']}{temperature}|{span}(?:{word['min']}|from){use}",
        "max_temperature": f"{most}{temperature}|{span}(?:{most}|to){use}",
        "temperature": span,
    }
