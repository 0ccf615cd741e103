"""Body materials: which texts name the same one."""

from functools import lru_cache

from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import plain, squeezed

# Each group goes by the grade that has its table of pressure classes.
_GRADES = {grade: Words("material", grade) for grade in ("WCB", "CF8M")}
_GROUPS = {
    "WCB": Words("material", "WCB", "carbon_steel", "neutral"),
    "CF8M": Words("material", "CF8M", "stainless", "neutral"),
}
_NAMES = {
    "WCB": Words("material", "WCB", "carbon_steel"),
    "CF8M": Words("material", "CF8M", "stainless"),
}


@lru_cache(maxsize=1024)
def material_group(text: str) -> str | None:
    """Return `WCB` for a carbon steel, `CF8M` for a stainless one, and otherwise None.

    Every word must fit, so "Steel with 316 trim" and "WCB, PTFE lined" are in no group.
    """
    words = plain(text)
    for group, known in _GROUPS.items():
        if _NAMES[group].is_in(words) and not known.removed_from(words).strip():
            return group
    return None


def material_grade(text: str) -> str | None:
    """Return `WCB` or `CF8M` where the text names that very grade, as `1.0619` does."""
    group = material_group(text)
    return group if group and _GRADES[group].is_in(plain(text)) else None


def is_same_material(one: str, other: str) -> bool:
    """Say whether two texts are of one group, or are the same but for case and punctuation."""
    group = material_group(one)
    return group == material_group(other) if group else squeezed(one) == squeezed(other) != ""
