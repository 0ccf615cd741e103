"""A power of ten beside a unit, as in `10³ Nm3/h` and `kg/h x 1000`."""

import re
from functools import lru_cache

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.lookup import FLOW, LENGTH, TEMPERATURE, Dimension, find_unit
from valvesizer.units.unit import Unit
from valvesizer.vocabulary.matching import Words

_THOUSAND, _MILLION, _MYRIAD = (Words("column", key) for key in ("thousand", "million", "myriad"))
_TIMES = r"[x×*·]\s*"
_FACTOR = (
    r"(?P<factor>(?:10(?:\^|\*\*)|1?e)(?P<exponent>[-+−]?0?\d)|10(?P<raised>⁻?[²³⁴-⁹])"
    r"|(?P<digits>1(?:[,. '’]?000){1,2}|100)|1?,?['’]?000['’]?s|['’]000"
    rf"|(?:{_THOUSAND.pattern}|(?P<million>{_MILLION.pattern}))\.?(?: of)?"
    rf"|(?P<myriad>{_MYRIAD.pattern}))(?![\d⁰¹²³⁴-⁹])"
)
_BEFORE = re.compile(
    rf"(?i)(?:in )?[(\[]?(?P<times>{_TIMES})?{_FACTOR}(?P<closed>[)\]])?"
    rf"\s*(?:{_TIMES})?(?P<unit>.*)"
)
_AFTER = re.compile(rf"(?i)(?P<unit>.+?)[\s,]*[(\[]?(?:(?P<times>{_TIMES})|in )?{_FACTOR}[)\]]?")
_LOWERED = str.maketrans("⁻−²³⁴⁵⁶⁷⁸⁹", "--23456789")
_LONGEST = 60

# Wider than what is read: a text with this in it is never passed over in silence.
HINT_OF_MULTIPLIER = re.compile(
    r"(?i)[x×*]\s*1[\d,.\s]*0|10(?:\^|\*\*|⁻?[²³⁴-⁹])|\b1[,. ]?000s?\b|['’]000|\b1e[-+]?\d"
    f"|{Words('column', 'thousand', 'million', 'myriad').whole_words}"
)


class Multiplied(Struct, frozen=True, gc=False):
    """One that `is_prefix` stands right before its unit, with no times sign. One that
    `may_be_a_value` also reads as a quantity, as `1000 kg/h` does.
    """

    text: str
    power: int
    unit: str
    is_prefix: bool
    may_be_a_value: bool

    def suits(self, dimension: Dimension) -> bool:
        """`1000 kPa` and `x100 °C` are no ways to write a unit."""
        return dimension is FLOW or not (self.may_be_a_value or dimension in (TEMPERATURE, LENGTH))

    def scale(self, dimension: Dimension) -> float:
        """Raises RefusalError where the numbers may as well have been multiplied already."""
        unit = find_unit(self.unit, dimension)
        is_doubled = dimension is FLOW and re.match(r"k(?!g)|M", unit.name)  # as "x1000 klb/h"
        if is_doubled or unit.factor <= 0 or not (self.is_prefix or _is_usual(self.power, unit)):
            raise RefusalError(
                "ambiguous_quantity",
                f"{quoted(self.text)} could mean that the numbers are to be multiplied, or that "
                "they have been.",
                cure="Write them out in full, under a plain unit.",
            )
        return 10.0**self.power


def _is_usual(power: int, unit: Unit) -> bool:
    """Whether people write it to shorten the numbers. `bar x 10` is how a PLC stores 6.5 as 65."""
    if unit.kind == "pressure":
        return power >= 2 and unit.stem in ("Pa", "kPa")
    if unit.kind.endswith("viscosity") or unit.name.endswith("/s"):
        return power <= -3
    return power >= 3


@lru_cache(maxsize=4096)
def split_multiplier(text: str) -> Multiplied | None:
    """Its `unit` is whatever stands beside the multiplier, which may be no unit or nothing."""
    if len(text) > _LONGEST:
        return None
    before = _BEFORE.fullmatch(text)
    match = before or _AFTER.fullmatch(text)
    if match is None:
        return None
    is_number = not match["times"] and bool(re.fullmatch(r"(?i)1[\d,. '’e+-]+", match["factor"]))
    if is_number and (not before or match["digits"] == "100"):
        return None
    unit = match["unit"].strip(" ,")
    is_bracketed = unit[:1] + unit[-1:] in ("[]", "()")
    is_prefix = bool(before) and not (match["times"] or match["closed"] or is_bracketed)
    unit = unit[1:-1].strip() if is_bracketed else unit
    return Multiplied(text, _power(match), unit, is_prefix, is_number)


def _power(match: re.Match[str]) -> int:
    if exponent := match["exponent"] or match["raised"]:
        return int(exponent.translate(_LOWERED))
    if match["digits"]:
        return match["digits"].count("0")
    return 6 if match["million"] else 4 if match["myriad"] else 3


def is_only_multiplier(text: str) -> bool:
    """As `x1000` or `10³`. A plain 1000 is a number."""
    found = split_multiplier(text)
    return found is not None and not found.unit and not found.may_be_a_value
