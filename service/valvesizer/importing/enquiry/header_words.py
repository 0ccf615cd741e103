"""A text into what its words mean, in any of the languages or several at once."""

import re

from valvesizer.importing.enquiry.fields import FIELDS
from valvesizer.vocabulary.footnotes import without_marks
from valvesizer.vocabulary.languages import ENGLISH, languages, section
from valvesizer.vocabulary.matching import literally
from valvesizer.vocabulary.text import UNSPACED, fold

_SHORT_FORMS, _ABBREVIATIONS = (
    {word: full for full, words in section(name).items() for word in words}
    for name in ("short_form", "abbreviation")
)
_ABBREVIATION = re.compile(rf"(?<!\w){literally(_ABBREVIATIONS)}(?!\w)")
_LETTERS = str.maketrans(
    {"δ": "d", "∆": "d", "γ": "gamma", "κ": "kappa", "ρ": "rho", "μ": "mu", "ν": "nu"}
    | {"σ": "sigma", "η": "eta", "%": " percent ", "@": " at "}
)
_RAISED = re.compile("[¹²³⁰-⁹⁽⁾]+")
_WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])")
_IN_AND_OUT = re.compile(r"\bin ?/ ?out\b")
_LONGEST_PHRASE = 9  # words, or characters of a script without spaces
_NEVER_IN_A_COMPOUND = ("harmless", "other", "or", "at")


def words_of(text: str) -> list[str]:
    """Split a header into folded words, with its short forms spelt out."""
    text = _RAISED.sub(" ", without_marks(_CAMEL_CASE.sub(" ", text))).lower()
    text = _ABBREVIATION.sub(lambda found: f" {_ABBREVIATIONS[found[0]]} ", text)
    text = fold(text).translate(_LETTERS)
    text = _IN_AND_OUT.sub("inlet/outlet", text) if "out" in text else text
    return [short for word in _WORD.findall(text) if (short := _SHORT_FORMS.get(word, word))]


def fold_name(text: str) -> str:
    return "".join(words_of(text))


def _index() -> dict[str, str]:
    """Map each folded phrase to its key, with a `?` before the key where the phrase is weak."""
    index: dict[str, str] = {}
    for language in languages():
        table = language.section("header")
        for key, phrases in table.items():
            for phrase in phrases:
                index.setdefault(fold_name(phrase), "?" * phrase.startswith("?") + key)
        if language.code == ENGLISH:  # a field's own name comes before any other language's word
            for field in FIELDS:
                index.setdefault(fold_name(field.path), field.path)
                if not field.path.startswith(("standard", "fluid.gas")):
                    index.setdefault(fold_name(field.path.rpartition(".")[2]), field.path)
            for key in table.keys() - {"other", "harmless", "filler"}:
                index.setdefault(fold_name(key), key)
    return index


PHRASES = _index()


def meanings_of(text: str) -> tuple[list[str], list[str]]:
    """Return the keys of the longest phrases in a text, and the words that are in none."""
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
    """Return the keys of two known words that are written as one, as in Qmax."""
    if 3 < len(word) < 30:
        for cut in range(len(word) - 3, 0, -1):
            head, tail = PHRASES.get(word[:cut]), PHRASES.get(word[cut:])
            if not head or not tail or head in _NEVER_IN_A_COMPOUND:
                head = head if head == "other" and cut > 4 else None
            # A symbol is joined only to a case, or too many words would fall apart.
            if head and tail and (cut > 2 or tail in ("min", "norm", "max")):
                return [head, tail]
    return []
