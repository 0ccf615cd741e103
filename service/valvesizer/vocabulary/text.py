"""Text made comparable, whatever its case and accents."""

import re
import unicodedata
from functools import lru_cache

MAX_LENGTH = 300  # of the text that is searched for a word
UNSPACED = "\u3041-\u30fa\u30fc\u3400-\u9fff"  # kana and Han, which have no spaces between words

_ACCENTS = dict.fromkeys(range(0x300, 0x370)) | {ord("ı"): "i"}


def fold(text: str) -> str:
    """Return the text in lower case, without accents, and with full-width letters made plain."""
    if text.isascii():
        return text.lower()
    bare = unicodedata.normalize("NFKD", text).casefold().translate(_ACCENTS)
    return unicodedata.normalize("NFC", bare)


def plain(text: str) -> str:
    """Fold the start of a text, and put one space for any punctuation but %, = and °."""
    return _plain(text[:MAX_LENGTH])


@lru_cache(maxsize=1024)  # a price list repeats its headers and words in every row
def _plain(text: str) -> str:
    folded = fold(text.replace("º", "°").replace("∆", "Δ"))
    return re.sub(r"(?:[^\w%=°]|_)+", " ", folded).strip()


def squeezed(text: str) -> str:
    """Return only the letters and digits of a text, folded."""
    return re.sub(r"[\W_]", "", plain(text))
