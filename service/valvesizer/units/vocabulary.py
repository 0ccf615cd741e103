"""The words that units are written with, in the languages of datasheets."""

import re
import unicodedata

MARKS = str.maketrans({"º": "°", "˚": "°", "″": '"', "”": '"', "“": '"', "′": "'", "’": "'"})
_SILENT = re.compile(r"[\s^*()\[\].,·⋅•∙・×°_\-\u0300-\u036f\u200b\ufeff]")


def compact(text: str) -> str:
    """Lower case, with no accents, spaces or punctuation."""
    decomposed = unicodedata.normalize("NFKD", text.translate(MARKS))
    return _SILENT.sub("", decomposed.lower().replace("''", '"'))


def _words(meanings: dict[str, str], plurals: bool = True) -> dict[str, str]:
    """Each word's meaning. A word of three letters or more may take a plural."""
    words = {compact(word): name for name, text in meanings.items() for word in text.split()}
    return {f"{word}s": name for word, name in words.items() if plurals and len(word) > 2} | words


LENGTHS = _words(
    {
        "mm": "mm millimetre millimeter milimetro millimetro millimetri мм 毫米",
        "cm": "cm centimetre centimeter centimetro см 厘米",
        "m": "m metre meter metro metri mtr mts м метр метра метров 米",
        "in": 'in ins inch inches " zoll pulg pulgada pol polegada pouce дюйм дюйма дюймов 英寸',
        "ft": "ft foot feet ' pie фут футов",
    }
)
