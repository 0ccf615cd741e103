"""A cell as one of its field's choices: a phase, a style, a basis."""

import re
from functools import lru_cache

from valvesizer.importing.enquiry.header_words import meanings_of
from valvesizer.vocabulary.cells import yes_or_no
from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.valves import is_only_a_style, parse_characteristic, styles_in

_PHASES = {phase: Words("phase", phase) for phase in section("phase")}
_BASIS_LETTERS = {"g": "gauge", "a": "absolute"}
_IN_HEADER_WORDS = {
    "fluid.phase": ("liquid", "gas", "steam"),
    "pressure_basis": ("gauge", "absolute"),
    "flow_basis": ("standard", "actual"),
}


@lru_cache(maxsize=1024)
def read_choice(path: str, text: str) -> tuple[str | bool, bool]:
    """Return the choice that a cell makes, and whether the field is known to have it."""
    text = text[:100]
    spelt = re.sub(r"[\W_]+", "_", text.lower()).strip("_") or text.replace(" ", "")
    known = _known_choice(path, text, spelt)
    if known is not None:
        return known, True
    keys, unknown = meanings_of(text)
    if len(set(keys)) == 1 and not unknown and keys[0] in _IN_HEADER_WORDS.get(path, ()):
        return keys[0], True
    return spelt, False


def _known_choice(path: str, text: str, spelt: str) -> str | bool | None:
    if path == "explain":
        return yes_or_no(text)
    if path == "valve.style":
        styles = styles_in(text)
        return styles[0] if len(styles) == 1 and is_only_a_style(text) else None
    if path == "valve.characteristic":
        return parse_characteristic(text)
    if path == "fluid.phase":
        return next((phase for phase, words in _PHASES.items() if words.is_all(text)), None)
    return _BASIS_LETTERS.get(spelt) if path == "pressure_basis" else None
