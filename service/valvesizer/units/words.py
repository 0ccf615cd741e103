"""The words that units are written with, as tables from a word to its meaning."""

import re

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import literally
from valvesizer.vocabulary.text import fold

MARKS = str.maketrans({"º": "°", "˚": "°", "″": '"', "”": '"', "“": '"', "′": "'", "’": "'"})
_SILENT = re.compile(r"[\s^*()\[\].,·⋅•∙\u30fb×°_\-\u200b\ufeff]")


def is_bare(text: str) -> bool:
    """Say whether a text is all small ASCII letters, which no folding changes."""
    return text.isascii() and text.isalpha() and text.islower()


def compact(text: str) -> str:
    """Fold a text, and remove its spaces and punctuation."""
    if is_bare(text):
        return text
    return _SILENT.sub("", fold(text.translate(MARKS)).replace("''", '"'))


def grammar(key: str) -> str:
    """Return a pattern for the words that join or qualify those of a unit, such as `per`."""
    return literally(section("units.grammar")[key])


def _table(name: str, plurals: bool = True) -> dict[str, str]:
    """Map each word of a section to its meaning. One of three letters may take a plural."""
    meanings = section(f"units.{name}")
    words = {compact(word): meaning for meaning, each in meanings.items() for word in each}
    return {f"{word}s": name for word, name in words.items() if plurals and len(word) > 2} | words


LENGTHS = _table("length")


def _powers(power: str, names: dict[str, str]) -> dict[str, str]:
    """Combine every length with every word that squares or cubes it."""
    before, after = (section("units.power")[f"{power}_{side}"] for side in ("before", "after"))
    forms = [*(f"{word}%s" for word in before), *(f"%s{word}" for word in after)]
    return {
        form % word: names[name]
        for word, name in LENGTHS.items()
        if name in names
        for form in forms
    }


AREAS = _powers("square", {name: f"{name}2" for name in LENGTHS.values()})
VOLUMES = _powers("cube", {"m": "m3", "cm": "mL", "ft": "ft3", "in": "in3"}) | _table("volume")
MASSES = _table("mass")
AMOUNTS = _table("amount")
# A pressure is often written with the mass for its weight.
FORCES = {word: f"{name}f" for word, name in MASSES.items() if name in ("kg", "lb")}
FORCES |= _table("force")
TIMES = _table("time")
PRESSURES = _table("pressure", plurals=False)
COLUMNS = _table("column", plurals=False)
TEMPERATURES = _table("temperature")
OTHERS = _table("other")

# Qualifiers: words beside a unit that say which one of its family is meant.
PRESSURE_BASES = _table("basis", plurals=False)
PRESSURE_BASES_AFTER = PRESSURE_BASES | _table("basis_after", plurals=False)
REFERENCES = _table("reference", plurals=False)
REFERENCES_BEFORE = REFERENCES | _table("reference_before", plurals=False)
