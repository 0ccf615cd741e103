"""What to send in place of a name that has several meanings, or none that can be looked up."""

import re
from itertools import pairwise

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.text import fold

# By the keys of the word files' `unclear_fluid`. Of several, the first counts.
_ADVICE = {
    "varies": "Its make-up varies, so give fluid.composition, which may be a gas or a liquid.",
    "condensate": 'It may be water or a hydrocarbon. For water, name "steam condensate". For a '
    "hydrocarbon, state its properties, or give fluid.composition.",
    "glycol": "The glycols there are ethylene glycol and propylene glycol. Name one with its "
    'concentration, as in "30% MEG" or "30% MPG".',
    "brine": "The brines there are calcium chloride brine, sodium chloride brine and seawater. "
    'Name one with its concentration, as in "20% CaCl2" or "20% NaCl".',
    "hydrofluoric": "Neither hydrofluoric acid nor hydrogen fluoride can be looked up.",
    "hydrochloric": "Hydrochloric acid cannot be looked up. For the dry fluid, name "
    '"hydrogen chloride".',
    "ammonia_water": "Ammonia in water cannot be looked up. For the pure fluid, name "
    '"anhydrous ammonia".',
    "water_or_steam": 'Name the one that enters the valve: "water", "saturated water", "steam" or '
    '"wet steam".',
    "xylene": "The xylenes there are m-xylene, o-xylene and p-xylene.",
    "butene": "The butenes there are 1-butene, isobutene, cis-2-butene and trans-2-butene.",
}
_KEYS = {fold(word): key for key, words in section("unclear_fluid").items() for word in words}
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_NAME = 120


def advice_on(name: str) -> str | None:
    """Return the advice for the first unclear word, or pair of words, in a name."""
    words = _WORD.findall(fold(name[:_LONGEST_NAME]))
    words += [first + second for first, second in pairwise(words)]
    keys = {_KEYS.get(word) for word in words}
    return next((advice for key, advice in _ADVICE.items() if key in keys), None)
