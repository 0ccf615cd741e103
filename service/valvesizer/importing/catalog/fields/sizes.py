"""A valve's size, as makers write it."""

import re

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.layouts.cells import number_in
from valvesizer.importing.catalog.report import refusal
from valvesizer.units.lookup import LENGTH
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_quantity

_SMALL_DN = (6, 8, 10, 15, 20, 25, 32, 40, 50, 65, 80, 100, 125)
DN_STEPS = frozenset((*_SMALL_DN, *range(150, 1000, 50), *range(1000, 4001, 100)))
NPS_STEPS = frozenset(
    (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2.5, 3, 3.5, 5, *range(2, 49, 2))
)

_INCHES = r"(?:\d{1,2}[- ]?[½¼¾]|(?:\d{1,2}[- ])?\d/\d|\d{1,2}(?:\.\d{1,3})?|[½¼¾⅜])"
_NAMED = re.compile(
    rf"(?i)(?<![a-z])DN[ -]?(?P<dn>\d{{1,4}})(?!\d)|(?<![a-z])NPS[ -]?(?P<nps>{_INCHES})(?!\d)"
    rf"|(?<![\d./])(?P<inches>{_INCHES})[ -]?(?:\"|″|”|''|in(?:ch(?:es)?)?\b)"
)
_RANGE_AFTER = re.compile(r"(?i)\s*(?:-|–|…|\.\.|to\b|bis\b|x|×|/|,|and\b)\s*\.?\d")
_RANGE_BEFORE = re.compile(r"(?i)(?:^|\s)[\d/½¾]+\s*(?:–|…|\.\.+|to|bis|x|×|and)\s*$")
_BARE = re.compile(r"[\d.,/ ½¼¾⅛⅜-]+(?:[eE]\+?\d+)?")
_THREAD = re.compile(rf"(?i)(?:G|Rp?|NPT) ?({_INCHES})\"?|({_INCHES})\"? ?(?:NPT|BSP[PT]?)")


def is_standard(number: float) -> bool:
    return number in DN_STEPS or number in NPS_STEPS


def names_a_size(text: str) -> bool:
    return len(text) < 30 and bool(_NAMED.match(text))


def size_in(text: str) -> str | None:
    """The one size that a title names. `DN50 (2")` is one, and `DN15 to 50` is not."""
    found = list(_NAMED.finditer(text[:300]))
    sizes = [_spelt(each) for each in found]
    if not found or any(_RANGE_BEFORE.search(text[: each.start()]) for each in found):
        return None
    try:
        if len({_dn(size) for size in sizes}) > 1:
            return None
    except RefusalError:
        return None
    return None if _RANGE_AFTER.match(text, found[-1].end()) else sizes[0]


def _spelt(named: re.Match[str]) -> str:
    if named["inches"]:
        return f"{named['inches']} in"
    return f"DN{named['dn']}" if named["dn"] else f"NPS {named['nps']}"


def _dn(size: str) -> object:
    return parse_nominal(f"NPS {size}" if size.endswith(" in") else size)


def read_size(text: str, unit: str, mark: str | None) -> str | float:
    """As an entry has it, or a bare number that the whole file must settle."""
    text = text if len(text) < 100 else text[:100]
    if _BARE.fullmatch(text):
        number, rest = number_in(text, mark, fractions=True)
        if rest:
            raise refusal(f"{quoted(text)} is not one size. Give each size a row of its own.")
        if unit.upper() == "DN" and number < 3:
            raise refusal(f"DN{number:g} is not a size. For inches, head the column NPS.")
        if unit.upper() == "NPS":
            return f"NPS {number:.12g}"
        return f"{number:.12g} {unit}" if unit and unit.lower() != "nominal" else number
    try:
        if parse_nominal(text) or parse_quantity(text, LENGTH):
            return text
    except RefusalError:
        pass
    if (thread := _THREAD.fullmatch(text)) and not text.upper().startswith("G"):
        return f"NPS {thread[1] or thread[2]}"
    if japanese := re.fullmatch(r"(\d+)A", text):
        return f"DN{japanese[1]}"
    if unit and (pair := re.fullmatch(r"([\d./ -]+?)\s*[\[(][^\])]*[\])]", text)):
        return read_size(pair[1], unit, mark)
    if size := size_in(text):
        return size
    raise refusal(f'{quoted(text)} is not one size. Write one like DN50, NPS 2 or 2".')


def system_of(numbers: set[float]) -> str | None:
    """`DN` or `NPS`, where a file's bare sizes are all standard in one and not in the other."""
    is_dn, is_nps = numbers <= DN_STEPS, numbers <= NPS_STEPS
    return None if is_dn == is_nps else "DN" if is_dn else "NPS"
