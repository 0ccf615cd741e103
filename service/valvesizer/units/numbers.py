"""Numbers as people type them."""

import re
import unicodedata
from math import isfinite

from valvesizer.errors import RefusalError, quoted

_GAPS = " \u00a0\u202f\u2009'’"
_VULGAR = "½¼¾⅛⅜⅝⅞"
_NUMBER = re.compile(
    rf"""\s*(?P<sign>[-+−–]?)(?:
        (?:(?P<whole>[0-9]+)[-\s]\s*)?(?P<over>[0-9]+)[/⁄](?P<under>[0-9]+)
      | (?:(?P<units>[0-9]+)[-\s]?)?(?P<vulgar>[{_VULGAR}])
      | (?P<digits>[.,]?[0-9]+(?:[.,][0-9]+|[{_GAPS}][0-9]{{3}}(?![0-9]))*(?:\.(?![0-9.]))?)
        (?P<exponent>[eE][-+]?[0-9]+)?
    )""",
    re.VERBOSE,
)
_GROUPED = re.compile(rf"[1-9][0-9]{{0,2}}([.,{_GAPS}])[0-9]{{3}}(?:\1[0-9]{{3}})*")
_INCH_PARTS = ("2", "4", "8", "16", "32", "64")
_LONGEST = 64
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}


def narrow(text: str) -> str:
    """Full-width digits, letters and signs as ASCII, each in its place."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def split_number(
    text: str, decimal_mark: str | None = None, fractions: bool = False
) -> tuple[float, str]:
    """The number that `text` begins with, and the rest.

    `decimal_mark` is a file's convention. Without one a lone dot is a decimal point, and
    `1,500` is refused. `fractions` are for inches: elsewhere `80/100` is two values.
    """
    match = _NUMBER.match(narrow(text))
    if match is None or match.end() > _LONGEST:
        raise _not_a_number(text)
    if match["digits"]:
        value = float(_plain_digits(match["digits"], decimal_mark) + (match["exponent"] or ""))
    elif match["vulgar"]:
        value = int(match["units"] or 0) + unicodedata.numeric(match["vulgar"])
    elif fractions and match["under"] in _INCH_PARTS and int(match["over"]) < int(match["under"]):
        value = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    else:  # 11/2 is what is left of 1 1/2 when the space is lost
        raise _not_a_number(text)
    if not isfinite(value):
        raise _not_a_number(text)
    return -value if match["sign"] not in "+" else value, text[match.end() :].strip()


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that the number at the start of `text` proves, if it proves one."""
    match = _NUMBER.match(narrow(text))
    digits = match["digits"] if match else None
    if not digits or could_be_grouped(text):
        return None
    mark = _last_mark(digits)
    if mark is None or digits.count(mark) == 1:
        return mark
    return {".": ",", ",": "."}[mark] if _GROUPED.fullmatch(digits) else None


def could_be_grouped(text: str) -> bool:
    """Whether the number at the start of `text` has two readings, as `1,500` and `1.500` do."""
    match = _NUMBER.match(narrow(text))
    return bool(match and match["digits"] and _has_two_readings(match["digits"]))


def _has_two_readings(digits: str) -> bool:
    return len(digits) <= 7 and bool(_GROUPED.fullmatch(digits)) and digits[-4] in ".,"


def _last_mark(digits: str) -> str | None:
    position = max(digits.rfind("."), digits.rfind(","))
    return digits[position] if position >= 0 else None


def _plain_digits(digits: str, decimal_mark: str | None) -> str:
    mark = _last_mark(digits)
    if mark is not None and _has_two_readings(digits):
        if mark == "," and decimal_mark is None:
            raise RefusalError(
                "ambiguous_quantity",
                f"{quoted(digits)} could be {digits.replace(',', '')} or "
                f"{digits.replace(',', '.')}.",
                cure="Write one of those.",
            )
        return digits.replace(mark, "." if mark == (decimal_mark or ".") else "")
    whole, fraction = digits, ""
    if mark is not None and digits.count(mark) == 1:
        whole, fraction = digits.split(mark)
    if (whole and not whole.isdigit() and not _GROUPED.fullmatch(whole)) or (
        fraction and not fraction.isdigit()
    ):
        raise _not_a_number(digits)
    return f"{re.sub('[^0-9]', '', whole)}.{fraction}"


def _not_a_number(text: str) -> RefusalError:
    fault = f"{quoted(text)} does not begin with a number that can be read"
    return RefusalError(
        "invalid_quantity",
        f"{(fault if text.strip() else 'The value is blank')}.",
        cure="Write one plain number, such as 2.5 or 1500.",
    )
