"""The fluids that can be looked up, and their names."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from CoolProp.CoolProp import get_aliases, get_fluid_param_string, get_global_param_string

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.properties.names.advice import advice_on
from valvesizer.properties.names.typos import TypoIndex
from valvesizer.vocabulary.text import fold


class KnownFluid(NamedTuple):
    name: str
    kind: Literal["pure", "blend", "solution", "mixture"]
    source: str  # CoolProp's name
    aliases: tuple[str, ...]


_OTHERS = [
    KnownFluid(
        "steam",
        "pure",
        "Water",
        ("saturated steam", "superheated steam", "water vapor", "HP steam", "MP steam", "LP steam"),
    ),
    KnownFluid("natural gas", "mixture", "", ("NG", "nat gas")),
    KnownFluid("seawater", "solution", "MITSW", ("salt water",)),
    KnownFluid("ethylene glycol", "solution", "MEG", ("MEG", "EG", "monoethylene glycol")),
    KnownFluid("propylene glycol", "solution", "MPG", ("MPG", "PG", "monopropylene glycol")),
    KnownFluid("calcium chloride brine", "solution", "MCA", ("CaCl2", "calcium chloride")),
    KnownFluid("sodium chloride brine", "solution", "MNA", ("NaCl", "sodium chloride")),
]
_RENAMED = {
    "Air": "air",
    "n-Propane": "propane",
    "PropyleneGlycol": "1,2-propanediol",
    "CycloHexane": "cyclohexane",
    "CycloPropane": "cyclopropane",
    "EthylBenzene": "ethylbenzene",
    "IsoButane": "isobutane",
    "IsoButene": "isobutene",
}
_MORE_ALIASES = {
    "Air": ("compressed air", "instrument air", "dry air"),
    "Water": (
        "cooling water",
        "chilled water",
        "hot water",
        "demin water",
        "feedwater",
        "boiler feed water",
    ),
    "Methanol": ("CH3OH", "MeOH", "methyl alcohol"),
    "Ethanol": ("C2H5OH", "EtOH", "ethyl alcohol"),
    "Methane": ("C1",),
    "Ethane": ("C2",),
    "n-Propane": ("C3",),
    "n-Butane": ("nC4",),
    "n-Pentane": ("nC5",),
    "Isopentane": ("iC5",),
    "n-Hexane": ("nC6",),
    "Ethylene": ("ethene",),
    "Propylene": ("propene",),
    "IsoButane": ("i-butane", "iC4", "iC4H10"),
    "HydrogenSulfide": ("hydrogen sulphide",),
    "SulfurDioxide": ("sulphur dioxide",),
    "SulfurHexafluoride": ("sulphur hexafluoride",),
}
_PUNCTUATION = re.compile(r"[\s_\-(),]")


def _fold(name: str) -> str:
    return _PUNCTUATION.sub("", fold(name))


def _readable(source: str) -> str:
    if source in _RENAMED or not re.search("[a-z]{3}", source) or re.match(r"R\d", source):
        return _RENAMED.get(source, source)
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", source).lower()


def _formula(source: str) -> str:
    formula = re.sub(r"_\{1\}|[_{}]", "", get_fluid_param_string(source, "formula"))
    return formula if formula.isalnum() else ""


def _index() -> tuple[list[KnownFluid], dict[str, KnownFluid], dict[str, list[str]]]:
    sources = get_global_param_string("FluidsList").split(",")
    by_formula = defaultdict(list)
    for source in sources:
        by_formula[_fold(_formula(source))].append(_readable(source))
    isomers = {formula: names for formula, names in by_formula.items() if formula and names[1:]}

    fluids = list(_OTHERS)
    index = {_fold(text): fluid for fluid in fluids for text in (fluid.name, *fluid.aliases)}
    for source in sources:
        name = _readable(source)
        aliases: dict[str, str] = {}
        for text in (*_MORE_ALIASES.get(source, ()), *get_aliases(source), _formula(source)):
            if text and _fold(text) not in (_fold(name), *isomers) and _fold(text) not in index:
                aliases.setdefault(_fold(text), text)
        is_pure = get_fluid_param_string(source, "pure") == "true"
        fluid = KnownFluid(name, "pure" if is_pure else "blend", source, tuple(aliases.values()))
        fluids.append(fluid)
        index |= dict.fromkeys((_fold(name), *aliases), fluid)
    return sorted(fluids, key=lambda fluid: fluid.name.lower()), index, isomers


FLUIDS, _INDEX, ISOMERS = _index()


@lru_cache(maxsize=1024)
def known_fluid(name: str) -> KnownFluid | None:
    """By name, formula or refrigerant number, in any case."""
    return _INDEX.get(_fold(name))


@cache
def _typos() -> TypoIndex:
    # Not formulas, numbers or abbreviations: one letter off, they are other fluids.
    names = [text for fluid in FLUIDS for text in (fluid.name, *fluid.aliases)]
    return TypoIndex(
        {
            _fold(text): text
            for text in names
            if re.search("[a-z]{3}", text) and _fold(text).isalpha()
        }
    )


def unknown_fluid(name: str, pointer: str, cure: str, where: str = "in /v1/fluids") -> RefusalError:
    """Refuse a name that cannot be read. It guesses only at a slip of one letter."""
    folded = _fold(name)
    if folded in ISOMERS:
        fact = f"{quoted(name)} could be {listed(sorted(ISOMERS[folded]))}."
        return RefusalError("unknown_fluid", fact, pointer, cure="Name one of them.")
    if advice := advice_on(name):
        cure = f"{advice} {cure}"
    elif meant := _typos().meant_by(folded):
        cure = f"Did you mean {listed(meant)}? {cure}"
    fact = f"{quoted(name)} is not {where}."
    return RefusalError("unknown_fluid", fact, pointer, cure=cure)
