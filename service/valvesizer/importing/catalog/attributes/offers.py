"""Whether a price list's valve is still sold, with how many ports, and at what price."""

import re
from collections.abc import Iterable

from valvesizer.errors import quoted
from valvesizer.importing.catalog.attributes.descriptions import descriptions_of
from valvesizer.importing.catalog.draft import Draft
from valvesizer.importing.catalog.fields.values import Fields, tidy
from valvesizer.importing.catalog.layouts.prices import ABOUT_PRICE, PRICE, is_cost
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.cells import yes_or_no
from valvesizer.vocabulary.currencies import CURRENCY, currency_in
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import MAX_LENGTH, plain
from valvesizer.vocabulary.valves import ports_in

_WITHDRAWN = "is_withdrawn"
_GONE, _BLOCKED = Words("price_list", "withdrawn", "blocked"), Words("price_list", "blocked")
_GOING = Words("price_list", "withdrawn", "blocked", "phasing_out")
# A sentence such as "Discontinued items are marked *" withdraws nothing.
_TITLE_OF_GONE = re.compile(
    rf"{_GONE.pattern}(?: (?:items|products|models|valves|types|range))?(?: {_GONE.pattern})?"
)
_STATUS, _ACTIVE = Words("price_list", "status"), Words("price_list", "active")
_OF_ANOTHER_VALVE = re.compile(r"\w+ (?:model|type|part|item|version)s? .")
_STILL_AHEAD = re.compile(r"(?:eol|end of life) \d")
_OF_A_PART = re.compile(
    r"fail|position|actuator|accessor|solenoid|option|replace|predecessor|\bold\b"
)
_WAYS, _COUNTS_WAYS = Words("style", "two_way", "three_way"), Words("style", "ways")
_CURRENCY, _PRICE_UNIT = Words("price_list", "currency"), Words("price_list", "price_unit")


def offer_in(titles: list[str]) -> Fields:
    """Read whether a table's valves are withdrawn or three-way from its titles, nearest first."""
    is_gone = any(_TITLE_OF_GONE.fullmatch(plain(title)) for title in titles)
    ports = next(filter(None, map(ports_in, titles)), None)
    return ({_WITHDRAWN: True} if is_gone else {}) | ({"ports": 3} if ports == 3 else {})


def apply_currency(rows: list[Row], texts: Iterable[str]) -> None:
    """Give prices the currency of a line such as "All prices in USD"."""
    lines = (text[:MAX_LENGTH] for text in texts if PRICE.is_in(text) or _CURRENCY.is_in(text))
    named = {currency_in(found) for text in lines for found in CURRENCY.findall(text)}
    for row in rows if len(named) == 1 else ():
        if "price" in row.fields:
            row.fields.setdefault("currency", min(named))


def resolve_offer(row: Row, report: Report) -> None:
    """Read a row's status, ports, currency and price unit from its attributes."""
    ways = [text.lower().partition(" with ")[0] for text in descriptions_of(row)]
    for label, text in list(row.attributes.items()):
        name = plain(label)
        if _is_withdrawn(name, text):
            row.fields[_WITHDRAWN] = True
        elif _GOING.is_in(text):
            report.remark(row.place, f"It is offered, though it says {quoted(text)}.")
        elif _COUNTS_WAYS.is_all(name) and text in ("2", "3"):
            ways.append(f"{text} way")
        elif _WAYS.begins(text) and not _OF_A_PART.search(name):
            ways.append(text)
        elif "price" in row.fields:
            _qualify_price(row, name, text, report)
    if counts := set(filter(None, map(ports_in, ways))):
        row.fields["ports"] = max(counts)


def on_offer(drafts: list[Draft], report: Report) -> list[Draft]:
    """Leave out the valves that are no longer sold."""
    for draft in drafts:
        if draft.fields.get(_WITHDRAWN):
            report.remark(draft.place, "It is no longer sold, and is passed over.")
        elif draft.fields.get("ports") == 3:
            report.remark(draft.place, "It has three ports, and is picked only for such a duty.")
    return [draft for draft in drafts if not draft.fields.get(_WITHDRAWN)]


def _is_withdrawn(label: str, text: str) -> bool:
    if _GONE.is_all(label.removeprefix("is ")) or _ACTIVE.is_all(label):
        return yes_or_no(text) is not _ACTIVE.is_all(label) and yes_or_no(text) is not None
    words = plain(text)
    if not _GONE.begins(words) or _OF_A_PART.search(label) or _STILL_AHEAD.match(words):
        return False
    # Outside a status, these are about a port or another valve.
    return _STATUS.is_in(label) or not (_BLOCKED.begins(words) or _OF_ANOTHER_VALVE.match(words))


def _qualify_price(row: Row, label: str, text: str, report: Report) -> None:
    if _CURRENCY.is_all(label):
        row.fields.setdefault("currency", currency_in(text) or text.upper())
    elif _PRICE_UNIT.is_all(label) and re.fullmatch("10{1,3}", text):
        row.fields["price"] = tidy(row.fields["price"] / int(text))
        report.remark(row.place, f"The price is for {text}, and is divided by that.")
    elif ABOUT_PRICE.is_all(label) and is_cost(text):
        row.attributes["Cost"] = f"{row.fields.pop('price'):.15g}"
        report.remark(row.place, "Its price is a cost, and is never quoted.")
