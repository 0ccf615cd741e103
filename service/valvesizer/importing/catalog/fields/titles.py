"""What a title, a note or a name says of the figures under it."""

import re
from collections.abc import Iterable

from valvesizer.importing.catalog.fields.header_units import axis_of
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import MAX_LENGTH, plain

UNCLEAR = ("", "")

# "CV-200" and "KV series" are products.
_SYMBOL = re.compile(
    r"(?i)(?<![a-z])(?<!model )(?<!type )(?<!series )(?<!model: )(?:(cv|kv)s?|(fl|xt|fd|km|cg|c1))"
    r"(?![a-z\d])(?![ -]?\d+(?![\d%°]))(?![ -](?:series|valves?\b(?! open)|type))"
)
_CONVERSION = re.compile(
    rf"(?i){Words('price_list', 'conversion').whole_words}|0[.,]8[56]|1[.,]1[567]"
)
_FLOW_UNIT = re.compile(
    r"(?i)(?<![a-z])(?:(?:l|lit(?:re|er)s?|ltr|[cd]?m[3³]|ml)\s?(?:/|per )\s?[a-z]+|lpm|lph"
    r"|(?:uk |us |imp\.? |imperial |i)?gp[mh])\b"
)
_IN_BRACKETS = re.compile(r"(?i)[ck]vs?\s*\[([^\]]*)\]")
_RATE_IN_BRACKETS = re.compile(r"(?i)[ck]vs?(?: values?)?\s*[\[(](\w+/(?:h|min|s))[\])]")
_OTHER = re.compile(rf"{Words('price_list', 'other_figures').whole_words}|pressure(?! recovery)")
_PERCENT, _DEGREES = Words("price_list", "percent"), Words("price_list", "degrees")
_LIFT_IN = re.compile(
    rf"(?:{Words('catalog', 'lift').pattern}|opening) (?:in )?(mm|cm|in|inch(?:es)?)$"
)


def quantity_said(texts: Iterable[str], in_header: bool = False) -> tuple[str, str] | None:
    """The quantity and its unit. None if the texts name none, and UNCLEAR if they name several."""
    coefficients, factors, units = set[str](), set[str](), set[str]()
    for text in texts:
        kept = " ; ".join(_without_conversions(text[:MAX_LENGTH]))
        found = _SYMBOL.findall(kept)
        coefficients.update(each.lower() for each, _ in found if each)
        factors.update(each.lower() for _, each in found if each)
        if any(each for each, _ in found) or in_header:
            units.update(_FLOW_UNIT.findall(kept))
        if found and not units:  # any other unit must be understood too, or refused
            brackets = (_IN_BRACKETS if in_header else _RATE_IN_BRACKETS).findall(text[:MAX_LENGTH])
            units.update(each for each in brackets if not axis_of(each))
    if in_header and units and not coefficients:
        coefficients = {"coefficient"}
    named = coefficients or factors
    if len(named) != 1 or len(units) > 1:
        return UNCLEAR if named else None
    return min(named), min(units) if units and coefficients else ""


def _without_conversions(text: str) -> list[str]:
    """The note "For Kv, multiply by 0.865" does not say that the table is Kv."""
    if not _CONVERSION.search(text):
        return [text]
    sentences = re.split(r"[;()]|\.\s", text)
    return [each for each in sentences if not _CONVERSION.search(each)]


def without_quantity(title: str) -> str:
    """The valve's name in a title such as "BV9 butterfly, Kv values"."""
    found = _SYMBOL.search(title)
    if found is None:
        return title
    after = re.search(
        r"(?i)\b(?:of|for)\s+(?!travel|opening)(.*)|\s[-–]\s(.*)", title[found.end() :]
    )
    before = re.sub(
        r"(?i)(?:rated|flow|coefficients?|(?:in )?(?:%|percent) of|[\s,(:–-]){1,12}$",
        "",
        title[: found.start()],
    )
    return before or (after[1] or after[2] if after else "")


def axis_said(text: str) -> str:
    """The unit of the openings, as `axis_of` has it."""
    words = re.sub(r"(?:eq\w*|=) ?(?:%|percent\w*)|\d+ ?[%°]|° ?[cf]\b", "", plain(text))
    if "%" in words or _PERCENT.is_in(words):
        return "%"
    if _DEGREES.is_in(words) or re.search(r"°|\bangles?\b(?! valve| body)", words):
        return "°"
    length = _LIFT_IN.search(words)
    return axis_of(length[1]) if length else "turns" if "turns" in words else ""


def is_about_other(text: str) -> bool:
    """Whether figures under this text are torques, weights or the like."""
    return bool(_OTHER.search(plain(text)))
