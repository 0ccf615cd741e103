"""What a fluid's name tells of its kind, even where the fluid cannot be looked up."""

import re

from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import fold

VOLATILE, WATERY = Words("fluid_kind", "volatile"), Words("fluid_kind", "watery")
AIRBORNE = Words("fluid_kind", "airborne")

_LONGEST_NAME = 120
_WHERE_IT_GOES = re.compile(r"(?i)\s(?:to|from|for|ex)\s")
_AFTER_THE_NOUN = re.compile(r"(?i)\s(?:with|in|at)\s|\s*[(,]")
_THICK = rf"(?:{Words('fluid_kind', 'thick').whole_words}|\bvg ?\d{{2,4}}|\b\d{{3,6}} ?c(?:st|p))"
# The noun ends an English name: "Bitumen tank wash water" is thin. It begins a Spanish one.
_ENDS_THICK = re.compile(rf"{_THICK}\b(?:\W|\d|iso|vg|sae|cst|brix|bx)*$")
_ENDS_LIQUID = re.compile(
    rf"{Words('fluid_kind', 'liquid_last').whole_words}$"
    rf"|(?:{_THICK}|\b{Words('fluid_kind', 'liquid_with_grade').pattern})[\d.%/\s]*$"
)
_BEGINS_LIQUID = Words("fluid_kind", "liquid_first")
_BEGINS_GAS, _ENDS_GAS = Words("fluid_kind", "gas_first"), Words("fluid_kind", "gas_last")
_LIQUEFIED, _SLURRY = Words("fluid_kind", "liquefied"), Words("fluid_kind", "slurry")


def subject_of(name: str | None) -> str:
    """Return what flows: the water of "Water to acid cooler"."""
    return _WHERE_IT_GOES.split((name or "")[:_LONGEST_NAME], maxsplit=1)[0]


def is_thick(name: str) -> bool:
    return bool(_ENDS_THICK.search(fold(subject_of(name))))


def is_always_liquid(name: str) -> bool:
    noun = _noun_of(name)
    return bool(_ENDS_LIQUID.search(fold(noun))) or _BEGINS_LIQUID.begins(noun)


def is_named_as_gas(name: str) -> bool:
    noun = _noun_of(name)
    return (_ENDS_GAS.ends(noun) or _BEGINS_GAS.begins(noun)) and not _LIQUEFIED.is_in(name)


def may_be_airborne(name: str) -> bool:
    """Say whether a name may be that of a gas which carries something, as "Air + water" is."""
    return AIRBORNE.is_in(name) or bool(re.search("[+&/]", name))


def carries_solids(name: str) -> bool:
    return _SLURRY.is_in(_noun_of(name)) and not may_be_airborne(name)


def _noun_of(name: str) -> str:
    return _AFTER_THE_NOUN.split(subject_of(name), maxsplit=1)[0].strip()
