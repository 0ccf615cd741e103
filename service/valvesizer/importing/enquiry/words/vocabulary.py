"""A text into what its words mean, in any of the languages or several at once."""

import re
import unicodedata

from valvesizer.importing.enquiry.fields import FIELDS
from valvesizer.importing.enquiry.words import eastern, western
from valvesizer.importing.enquiry.words.english import ENGLISH, SHORT_FORMS

LANGUAGES = (
    *(ENGLISH, western.GERMAN, western.FRENCH, western.SPANISH, western.PORTUGUESE),
    *(western.ITALIAN, western.DUTCH, eastern.TURKISH, eastern.RUSSIAN, eastern.CHINESE),
)

_LETTERS = str.maketrans(
    {"δ": "d", "∆": "d", "γ": "gamma", "κ": "kappa", "ρ": "rho", "μ": "mu", "ν": "nu"}
    | {"σ": "sigma", "η": "eta", "ı": "i", "ß": "ss", "%": " percent ", "@": " at "}
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_FOOTNOTE = re.compile(r"[¹²³⁰-⁹⁽⁾]+|\(\d\)|(?<=.)\(?\bnote ?\d+\)?|(?<!\w)à(?!\w)", re.IGNORECASE)
_WORD = re.compile(r"[\u4e00-\u9fff]|[^\W_\u4e00-\u9fff]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])")
_IN_AND_OUT = re.compile(r"\bin ?/ ?out\b")
_LONGEST_PHRASE = 7
_NEVER_IN_A_COMPOUND = ("harmless", "other", "or", "at")


def words_of(text: str) -> list[str]:
    text = _FOOTNOTE.sub(" ", _CAMEL_CASE.sub(" ", text)).lower()
    if not text.isascii():
        text = text.replace("tª", " temperatura ")  # which is no Ta, the ambient one
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).lower()
    text = text.translate(_LETTERS).replace("u/s", " inlet ").replace("d/s", " outlet ")
    text = _IN_AND_OUT.sub("inlet/outlet", text) if "out" in text else text
    return [short for word in _WORD.findall(text) if (short := SHORT_FORMS.get(word, word))]


def fold_name(text: str) -> str:
    return "".join(words_of(text))


def _index() -> dict[str, str]:
    """Each folded phrase, and its key; with a `?` before the key where it is weak."""
    index: dict[str, str] = {}
    for table in LANGUAGES:
        for key, phrases in table.items():
            for phrase in filter(None, phrases.split(", ")):
                index.setdefault(fold_name(phrase), "?" * phrase.startswith("?") + key)
        if table is ENGLISH:  # a field's own name comes before any other language's word
            for field in FIELDS:
                index.setdefault(fold_name(field.path), field.path)
                if not field.path.startswith(("standard", "fluid.gas")):
                    index.setdefault(fold_name(field.path.rpartition(".")[2]), field.path)
            for key in ENGLISH.keys() - {"other", "harmless", "filler"}:
                index.setdefault(fold_name(key), key)
    return index


PHRASES = _index()


def meanings_of(text: str) -> tuple[list[str], list[str]]:
    """The keys of the longest phrases in it, and the words that are in none."""
    words, keys, unknown, start = words_of(text), [], [], 0
    while start < len(words):
        for end in range(min(start + _LONGEST_PHRASE, len(words)), start, -1):
            if key := PHRASES.get("".join(words[start:end])):
                keys.append(key)
                break
        else:
            parts = _compound(words[start])
            keys += parts
            unknown += [] if parts else [words[start]]
        start = end
    return keys, unknown


def _compound(word: str) -> list[str]:
    """Two known words written as one: Qmax, Eintrittsdruck."""
    if 3 < len(word) < 30:
        for cut in range(len(word) - 3, 0, -1):
            head, tail = PHRASES.get(word[:cut]), PHRASES.get(word[cut:])
            if not head or not tail or head in _NEVER_IN_A_COMPOUND:
                head = head if head == "other" and cut > 4 else None
            # A symbol is joined only to a case, or too many words would fall apart.
            if head and tail and (cut > 2 or tail in ("min", "norm", "max")):
                return [head, tail]
    return []
