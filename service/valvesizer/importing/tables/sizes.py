"""Nominal sizes, as makers and customers write them."""

import re

from valvesizer.errors import RefusalError
from valvesizer.units.nominal import parse_nominal
from valvesizer.vocabulary.text import fold

_INCHES = r"(?:\d{1,2}[- ]?[½¼¾]|(?:\d{1,2}[- ])?\d/\d|\d{1,2}(?:\.\d{1,3})?|[½¼¾⅜])"
_NAMED = re.compile(
    rf"(?i)(?<![a-z])DN[ -]?(?P<dn>\d{{1,4}})(?!\d)|(?<![a-z])NPS[ -]?(?P<nps>{_INCHES})(?!\d)"
    rf"|(?<![\d./])(?P<inches>{_INCHES})[ -]?(?:\"|″|”|''|in(?:ch(?:es)?)?\b)"
)
_RANGE_AFTER = re.compile(r"(?i)\s*(?:-|–|…|\.\.|to\b|bis\b|x|×|/|,|and\b)\s*\.?\d")
_RANGE_BEFORE = re.compile(r"(?i)(?:^|\s)[\d/½¾]+\s*(?:–|…|\.\.+|to|bis|x|×|and)\s*$")
_THREAD = re.compile(rf"(?i)(?:G|Rp?|NPT) ?({_INCHES})\"?|({_INCHES})\"? ?(?:NPT|BSP[PT]?)")
# JIS has DN50 as 50A, and NPS 2 as 2B.
_JIS = re.compile(rf"(?P<dn>\d{{1,4}}) ?A|(?P<nps>{_INCHES}) ?B")
# A size with its schedule, or the line number that begins with one.
_PIPE = re.compile(
    r"""(?i)(?:(?P<inches>\d[\d ./-]{0,6}?) ?(?:"|”|in\.?|inch)|(?P<nominal>(?:DN|NPS) ?[\d./]+)"""
    r"|(?P<jis>\d{1,4})A)"
    r"(?:[ ,x/-]*(?:sch(?:ed(?:ule)?)?\.? ?|(?=STD|XX?S))(?P<schedule>\d{1,3}S?|STD|XX?S)"
    r"|-[A-Z]{1,4}-\d[\w-]*)"
)


def parse_designation(text: str) -> str | None:
    """Read a size that goes by its thread or by JIS, as `1/2" NPT` and `80A` do."""
    if (thread := _THREAD.fullmatch(text)) and not text.upper().startswith("G"):
        return f"NPS {thread[1] or thread[2]}"
    if jis := _JIS.fullmatch(fold(text).upper()):
        return f"DN{jis['dn']}" if jis["dn"] else f"NPS {jis['nps']}"
    return None


def parse_pipe(text: str) -> tuple[str, str | None] | None:
    """Read `4" Sch 40`, or a line number such as `4"-CW-101`, as a size and its schedule."""
    pipe = _PIPE.fullmatch(text[:80])
    if pipe is None:
        return None
    size = f"NPS {pipe['inches']}" if pipe["inches"] else pipe["nominal"] or f"DN{pipe['jis']}"
    return size, pipe["schedule"] and pipe["schedule"].upper()


def names_a_size(text: str) -> bool:
    return len(text) < 30 and bool(_NAMED.match(text))


def size_in(text: str) -> str | None:
    """Find the one size that a title names. `DN50 (2")` is one, and `DN15 to 50` is not."""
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
