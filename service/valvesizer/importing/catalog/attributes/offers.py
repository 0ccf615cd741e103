"""Whether a price list's valve is on offer for a two-way duty, and at what price."""

import re
from collections.abc import Iterable

from valvesizer.errors import quoted
from valvesizer.importing.catalog.attributes.descriptions import descriptions_of
from valvesizer.importing.catalog.draft import Draft
from valvesizer.importing.catalog.fields.header_units import CURRENCY, currency_of
from valvesizer.importing.catalog.fields.values import Fields, tidy
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.valves import LONGEST, plain

_WITHDRAWN, _THREE_WAY = "is_withdrawn", "is_three_way"
_GONE = (
    r"(?:discontinued|obsolete|withdrawn|inactive|blocked|deleted|phased out|end of life|eol"
    r"|no longer (?:available|made|sold|supplied)|abgekundigt|gesperrt|entfallen|supprime"
    r"|nicht mehr lieferbar|descatalogad[oa]|obsolet[oa]|fuori produzione"
    r"|снят[аы]? с производства|已?停产)\b"
)
_SAYS_GONE = re.compile(_GONE)
_STATUS = re.compile(r"stat(?:us|e|o|ut)|estado|availab|life|stock|verfugbar|статус|状态")
# Outside a status, these are about a port, a date or another valve.
_NOT_GONE = re.compile(r"blocked|gesperrt|inactive|\w+ (?:model|type|part|item|version)s? .")
_STILL_AHEAD = re.compile(r"(?:eol|end of life) \d")
_INCHES = re.compile(r"\d\s?(?:[\"”″]|'')")
_GOING = re.compile(rf"\b{_GONE}|auslauf(?:artikel|modell|typ|$)|phase out|superseded|replaced by")
_OF_A_PART = re.compile(
    r"fail|position|actuator|accessor|solenoid|option|replace|predecessor|\bold\b"
)
_ON_OFFER = re.compile(r"(?:is )?(?:active|aktiv|actif|activo|attivo|orderable|saleable)")
_YES, _NO = (
    ("yes", "y", "x", "true", "1", "ja", "oui", "si"),
    ("no", "n", "false", "0", "nein", "non"),
)
_WAYS = r" ?(?:ways?|ports?|wege?\w*|voies|vias|vie)\b"
_THREE = re.compile(rf"(?<!\d )\b(?:3|three){_WAYS}(?! solenoid| pilot)|dreiweg|трехходов|三通")
_TWO = re.compile(rf"\b(?:2|two)(?:{_WAYS}| (?:and|or|und|oder) )|durchgang")
_COUNTS_WAYS = re.compile(r"(?:(?:no|number) of )?(?:ways?|ports|wege|voies|vias|vie)")
_CURRENCY = re.compile(
    r"(?:price )?(?:currency(?: code)?|curr|ccy|crcy|wahrung|devise|moneda|valuta|валюта)"
)
_OF_PRICES = re.compile(r"price|preis|prix|precio|prezz|currency|wahrung")
_PRICE_UNIT = re.compile(r"price (?:unit|per)|per|preiseinheit")


def offer_in(titles: Iterable[str]) -> Fields:
    """What the titles over a table say, the nearest first."""
    words = [_words(title) for title in titles]
    ways = next((each for each in words if _THREE.search(each) or _TWO.search(each)), "")
    # A sentence such as "Discontinued items are marked *" withdraws nothing.
    gone = rf"{_GONE}(?: (?:items|products|models|valves|types|range))?(?: {_GONE})?"
    said = {
        _WITHDRAWN: any(re.fullmatch(gone, each) for each in words),
        _THREE_WAY: _is_three_way(ways),
    }
    return {name: True for name, holds in said.items() if holds}


def take_currency(rows: list[Row], texts: Iterable[str]) -> None:
    """That of a line such as "All prices in USD", so that two lists are not compared as one."""
    lines = (text[:LONGEST] for text in texts if _OF_PRICES.search(plain(text)))
    named = {currency_of(found) for text in lines for found in CURRENCY.findall(text)}
    for row in rows if len(named) == 1 else ():
        if "price" in row.fields:
            row.fields.setdefault("currency", min(named))


def _words(text: str) -> str:
    """Without sizes in inches, since a 3" port is not three ports."""
    return plain(_INCHES.sub(" ", text[:LONGEST]))


def _is_gone(label: str, words: str) -> bool:
    if not _SAYS_GONE.match(words) or _OF_A_PART.search(label) or _STILL_AHEAD.match(words):
        return False
    return bool(_STATUS.search(label)) or not _NOT_GONE.match(words)


def _is_three_way(words: str) -> bool:
    return bool(_THREE.search(words)) and not _TWO.search(words)


def resolve_offer(row: Row, report: Report) -> None:
    ways = [_words(text).partition(" with ")[0] for text in descriptions_of(row)]
    for label, text in row.attributes.items():
        name, words = plain(label), _words(text)
        if (
            _is_gone(name, words)
            or (_SAYS_GONE.fullmatch(name.removeprefix("is ")) and words in _YES)
            or (_ON_OFFER.fullmatch(name) and words in _NO)
        ):
            row.fields[_WITHDRAWN] = True
        elif _GOING.search(words):
            report.remark(row.place, f"It is offered, though it says {quoted(text)}.")
        elif _COUNTS_WAYS.fullmatch(name) and words in ("2", "3"):
            ways.append(f"{words} way")
        elif (_THREE.match(words) or _TWO.match(words)) and not _OF_A_PART.search(name):
            ways.append(words)
        elif "price" in row.fields and _CURRENCY.fullmatch(name):
            row.fields.setdefault("currency", currency_of(text) or text.upper())
        elif (
            "price" in row.fields and _PRICE_UNIT.fullmatch(name) and re.fullmatch("10{1,3}", text)
        ):
            row.fields["price"] = tidy(row.fields["price"] / int(text))
            report.remark(row.place, f"The price is for {text}, and is divided by that.")
    if any(_THREE.search(each) or _TWO.search(each) for each in ways):
        row.fields[_THREE_WAY] = any(map(_is_three_way, ways))


def on_offer(drafts: list[Draft], report: Report) -> list[Draft]:
    """A duty cannot ask for three ways, so beside two-way valves one would be a wrong pick."""
    has_two_way = any(not each.fields.get(_THREE_WAY) for each in drafts)
    kept = []
    for draft in drafts:
        if draft.fields.get(_WITHDRAWN):
            report.remark(draft.place, "It is no longer sold, and is passed over.")
        elif draft.fields.get(_THREE_WAY) and has_two_way:
            detail = (
                "A three-way valve is passed over. To select one, give them a file of their own."
            )
            report.remark(draft.place, detail)
        else:
            kept.append(draft)
    return kept
