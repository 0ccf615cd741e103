"""What to send in place of a name that has several meanings, or none that can be looked up."""

import re
from itertools import pairwise

# The words, in lower case and without spaces, and the advice. Of several, the first row counts.
_ROWS = [
    (
        "lpg lng ngl glp gpl gnl biogas biogaz biogás syngas fuelgas fluegas sourgas acidgas "
        "flaregas offgas towngas landfillgas synthesisgas refinerygas exhaustgas ovengas "
        "furnacegas petroleumgas liquefiednatural liquidnatural gasliquid gasliquids flüssiggas "
        "rauchgas brenngas rookgas суг спг биогаз 液化气 液化石油气 液化天然气 燃料气 烟气 沼气",
        "Its make-up varies, so give fluid.composition, which may be a gas or a liquid.",
    ),
    (
        "condensate condensates kondensat condensat condensats condensado condensa condensaat "
        "kondens конденсат 凝液 冷凝液",
        'It may be water or a hydrocarbon. For water, name "steam condensate". For a hydrocarbon, '
        "state its properties, or give fluid.composition.",
    ),
    (
        "glycol glykol glicol glicole glikol glycolée glicolada glicolata glycolwater glykolwasser "
        "antifreeze гликоль",
        "The glycols there are ethylene glycol and propylene glycol. Name one with its "
        'concentration, as in "30% MEG" or "30% MPG".',
    ),
    (
        "brine sole saumure salmuera salmoura salamoia pekel salamura рассол 盐水",
        "The brines there are calcium chloride brine, sodium chloride brine and seawater. Name "
        'one with its concentration, as in "20% CaCl2" or "20% NaCl".',
    ),
    (
        "hf hydrofluoric hydrogenfluoride",
        "Neither hydrofluoric acid nor hydrogen fluoride can be looked up.",
    ),
    (
        "hcl hydrochloric muriatic salzsäure",
        'Hydrochloric acid cannot be looked up. For the dry fluid, name "hydrogen chloride".',
    ),
    (
        "ammoniawater aqueousammonia aquaammonia ammoniasolution ammonialiquor ammoniaque "
        "ammoniakwasser 氨水",
        'Ammonia in water cannot be looked up. For the pure fluid, name "anhydrous ammonia".',
    ),
    (
        "watersteam steamwater wasserdampf",
        'Name the one that enters the valve: "water", "saturated water", "steam" or "wet steam".',
    ),
    ("xylene xylenes xylol", "The xylenes there are m-xylene, o-xylene and p-xylene."),
    (
        "butylene butenes butylenes",
        "The butenes there are 1-butene, isobutene, cis-2-butene and trans-2-butene.",
    ),
]
_ROW_OF = {word: row for row, (words, _) in enumerate(_ROWS) for word in words.split()}
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_NAME = 120


def advice_on(name: str) -> str | None:
    words = _WORD.findall(name[:_LONGEST_NAME].lower())
    words += [first + second for first, second in pairwise(words)]
    rows = [_ROW_OF[word] for word in words if word in _ROW_OF]
    return _ROWS[min(rows)][1] if rows else None
