"""Currencies, by their codes, signs and names."""

import re

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import literally

_CODES = {
    word: word.upper() if code == "other" else code
    for code, words in section("currency").items()
    for word in words
}
CURRENCY = re.compile(
    rf"(?i)\b{literally(word for word in _CODES if word[1:2].isalpha())}(?!\w)|US\$"
    rf"|{literally(word for word in _CODES if len(word) == 1)}"
)
# Signs that several currencies share.
_SHARED_SIGNS = {"$": ("USD", "CAD", "AUD", "NZD", "SGD", "MXN"), "¥": ("JPY", "CNY")}


def currency_in(text: str) -> str:
    """Return the code of the first currency in a text, or its sign if that has several, or ""."""
    found = CURRENCY.search(text)
    return _CODES.get(found[0].lower(), found[0].upper()) if found else ""


def currency_code(text: str) -> str:
    """Spell a currency that is given alone: `€` and `eur` are `EUR`."""
    bare = text.strip()
    return _CODES.get(bare.lower(), bare.upper())


def may_be_one_currency(one: str, other: str) -> bool:
    return (
        one == other or other in _SHARED_SIGNS.get(one, ()) or one in _SHARED_SIGNS.get(other, ())
    )
