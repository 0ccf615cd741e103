"""A fluid's name as people write it, into the fluid and what else the name says.

Every word must be known, and must fit the fluid. So "raw water" is water, while "sour water" and
"ammonia water" are nothing.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from valvesizer.properties.names.concentration import Share, share_in
from valvesizer.properties.names.lexicon import Role, Term, term_for, terms_of, words_of
from valvesizer.properties.names.listed import FLUIDS, ISOMERS, KnownFluid, known_fluid
from valvesizer.units.words import PRESSURES
from valvesizer.vocabulary.languages import ENGLISH
from valvesizer.vocabulary.matching import Words, literally
from valvesizer.vocabulary.text import fold


class WrittenName(NamedTuple):
    fluid: KnownFluid
    phase: Literal["liquid", "gas"] | None = None  # where the name says so: LOX, nitrogen gas
    concentration: float | None = None  # percent
    by_volume: bool = False
    saturated: bool = False
    needs_temperature: bool = False  # far from ambient or saturation, so no default may serve
    wet: bool = False
    stands_for: str | None = None  # an assumption, where the name is only approximated
    doubt: str | None = None  # a warning, where the name has another usual meaning
    usually_liquid: bool = False  # that other meaning is a liquid


_LONGEST_NAME = 120
_NEARLY_PURE = 99.0  # percent
_BY_NAME = {fluid.name: fluid for fluid in FLUIDS}
_WATER, _STEAM, _SEAWATER, _AIR = (_BY_NAME[n] for n in ("water", "steam", "seawater", "air"))

_ANYWHERE = {Role.ANY, Role.HOT, Role.COLD, Role.LINK}
_USES = {Role.USE, Role.FEED}
_OF_UTILITY = _ANYWHERE | _USES | {Role.UTILITY, Role.HOT_WATER, Role.HOT_STEAM}
_GASEOUS = {Role.GAS, Role.VAPOR, Role.STEAM_OR_VAPOR, Role.SUPERHEATED}
_OF_PURE_FLUID = _ANYWHERE | _GASEOUS | {Role.LIQUID, Role.DRY}
_OF_WATER = _OF_UTILITY | {Role.WATER_KIND, Role.LIQUID, Role.H2O}
_OF_BRINE = _OF_WATER | {Role.BRINE, Role.MIXED}
_SATURATION = {Role.SATURATED, Role.WET}
# The words that may stand beside each fluid.
_FITTING = {
    "water": _OF_WATER | {Role.SATURATED, Role.SUPERHEATED, Role.CONDENSATE},
    "steam": _OF_UTILITY | _GASEOUS | _SATURATION | {Role.STEAM_KIND, Role.DRY, Role.H2O},
    "seawater": _OF_UTILITY | {Role.WATER_KIND, Role.LIQUID, Role.SEA},
    "natural gas": _OF_UTILITY | {Role.GAS, Role.VAPOR, Role.DRY},
    "air": _OF_UTILITY | {Role.GAS, Role.LIQUID, Role.DRY, Role.WET},
    **dict.fromkeys(("nitrogen", "oxygen", "argon", "helium"), _OF_UTILITY | _OF_PURE_FLUID),
    **dict.fromkeys(("ethylene glycol", "propylene glycol"), _OF_BRINE | {Role.GLYCOL}),
    **dict.fromkeys(("calcium chloride brine", "sodium chloride brine"), _OF_BRINE),
}
_OPPOSITES = [
    ({Role.LIQUID}, {Role.GAS, Role.VAPOR, Role.STEAM_OR_VAPOR}),
    ({Role.SUPERHEATED}, _SATURATION),
    ({Role.WET}, {Role.DRY}),
]
# After a slash these may be a second fluid: steam/condensate, N2/gas.
_MAY_BE_A_FLUID = {Role.GAS, Role.VAPOR, Role.LIQUID, Role.CONDENSATE}

_FOR_A_LIQUID = "state phase liquid and its density or specific_gravity"
_CODES = {
    "hcl": f"HCl is taken as dry hydrogen chloride. For hydrochloric acid, {_FOR_A_LIQUID}.",
    "co": f"CO is taken as carbon monoxide. For crude or another oil, {_FOR_A_LIQUID}.",
    "d2": f"D2 is taken as deuterium. For diesel oil, {_FOR_A_LIQUID}.",
    "ar": "AR is taken as argon. For air (ar in Portuguese), name air. For atmospheric residue, "
    f"{_FOR_A_LIQUID}.",
}
# Formulas of which /v1/fluids has one fluid, and the others that a plant may mean.
_OTHER_ISOMERS = {
    "c4h10o": "a butanol",
    "c3h6o": "propylene oxide or propanal",
    "c6h12": "a hexene or methylcyclopentane",
    "c5h10": "a pentene",
    "c7h16": "a branched heptane",
    "c8h18": "isooctane",
    "c9h20": "a branched nonane",
    "c10h22": "a branched decane",
    "c11h24": "a branched undecane",
    "c12h26": "isododecane",
    "c2h4o": "acetaldehyde",
    "c4h8o": "methyl ethyl ketone or butanal",
    "c3h4": "propadiene",
    "c3h8o2": "1,3-propanediol or 2-methoxyethanol",
    "c3h6o3": "lactic acid or trioxane",
}
_MOIST_AIR = "The air is taken as dry. If it is very moist, give fluid.composition."
_VAPOR_AS_STEAM = (
    "Vapor is taken as steam, as in Spanish and Portuguese. For another vapour, name its fluid."
)

# "150# steam" names a header. The request's own pressure is the one that counts.
_HEADER_UNITS = (word for word, unit in PRESSURES.items() if unit in ("bar", "psi", "kPa", "MPa"))
_HEADER_PRESSURE = re.compile(
    r"(?<![\w.,])\d{1,4}(?:[.,]\d{1,2})? ?-?"
    rf"(?:#|(?:lb|{literally(_HEADER_UNITS)})(?: ?\(?[ag]\)?)?)(?![a-z])"
)
_REFRIGERANT = re.compile(rf"\b{Words('fluid_kind', 'refrigerant').pattern}[ -]?(?=\d)")
_BRACKETED = re.compile(r"\(([a-z]{1,5})\)")
_STATE_SYMBOLS = {"g": " gas ", "l": " liquid "}
_GLYCOL_NUMBER = re.compile(r"\b(m?[ep]g[ -]?[1-6][05])$")  # PG25, MEG 30
_PARTS = re.compile(r"[/|;\\]")
_WATER_AND_STEAM = re.compile(  # two words that mean steam when they are written as one
    "|".join(
        each.replace("-", " ?[-,] ?") for each in Words("fluid_kind", "water_and_steam").phrases
    )
)
# What sets "water 20%" apart from the glycol: "MEG (water 20%)", "water 20% + MEG".
_OPENS_A_PART = re.compile(r"[(,] ?\w+ ?$")
_ENDS_A_PART = re.compile(r"[ )]*(?:[/+&,]|(?:in|and|with)\b)")
_ARGON_SYMBOL = re.compile(r"\bAr\b")


@lru_cache(maxsize=1024)
def read_name(text: str) -> WrittenName | None:
    """None for a name that is unknown, or that could be more than one fluid."""
    is_argon = bool(_ARGON_SYMBOL.search(text))
    if (known := known_fluid(text)) is not None:
        term = term_for(text)
        return (_read([term], is_argon) if term else None) or WrittenName(known)
    if len(text) > _LONGEST_NAME:
        return None
    text = _without_asides(" ".join(fold(text).split()))
    share = share_in(text)
    if share is not None:
        text = f"{share.before} {share.after}"
    parts = _parts(text)
    if parts is None:
        return None
    terms = [term for part in parts for term in part]
    name = _read(terms, is_argon)
    if name is None or _lists_two_fluids(text, parts, name):
        return None
    return name if share is None else _with_share(name, share, terms)


def _without_asides(text: str) -> str:
    def unbracketed(found: re.Match[str]) -> str:
        # "Fire water (FW)" only repeats itself.
        initials = "".join(word[0] for word in words_of(text[: found.start()]))
        repeats = len(initials) > 1 and found[1] == initials
        return " " if repeats else _STATE_SYMBOLS.get(found[1], found[0])

    text = _REFRIGERANT.sub("r", _HEADER_PRESSURE.sub(" ", text)).strip()
    return _GLYCOL_NUMBER.sub(r"\1%", _BRACKETED.sub(unbracketed, text))


def _parts(text: str) -> list[list[Term]] | None:
    parts = []
    for part in _PARTS.split(text):
        terms = terms_of(part)
        if terms is None or not _links_fit(terms):
            return None
        parts.append(terms)
    return parts


def _links_fit(terms: list[Term]) -> bool:
    """The Italian "di" links Italian words. In "di-ethylene glycol" it makes another fluid."""
    for place, term in enumerate(terms):
        if Role.LINK not in term.roles or (Role.WATER_KIND in term.roles and _has_water(terms)):
            continue
        spoken = any(term.languages & other.languages for other in terms[:place])
        if place in (0, len(terms) - 1) or not (spoken or terms[0].text == "ar"):
            return False
    return True


def _has_water(terms: list[Term]) -> bool:
    return any(term.fluid is _WATER or Role.H2O in term.roles for term in terms)


def _lists_two_fluids(text: str, parts: list[list[Term]], name: WrittenName) -> bool:
    """Around a slash, "Wasser / water" agree and "water/steam" do not."""
    if _is_made_up(name.fluid):
        return False
    if "," in text and parts[-1] and parts[-1][-1].roles == {Role.CONDENSATE}:
        return True
    if _WATER_AND_STEAM.search(text):
        return True
    for part in parts if len(parts) > 1 else ():
        roles = _roles(part)
        fluid = _fluid(part, roles)
        if fluid is None and roles & _MAY_BE_A_FLUID:
            return True
        if fluid not in (None, name.fluid) and roles != {Role.H2O}:
            return True
    return False


def _is_made_up(fluid: KnownFluid) -> bool:
    """A glycol or a brine, whose name may also mention its water."""
    return fluid.kind == "solution" and fluid is not _SEAWATER


def _roles(terms: list[Term]) -> set[Role]:
    return {role for term in terms for role in term.roles}


def _read(terms: list[Term], is_argon: bool) -> WrittenName | None:
    roles = _roles(terms)
    fluid = _fluid(terms, roles)
    if fluid is None or not _words_fit(fluid, terms, roles):
        return None
    phase: Literal["liquid", "gas"] | None = None
    if Role.LIQUID in roles and fluid.source != "Water" and fluid.kind != "solution":
        phase = "liquid"
    elif roles & _GASEOUS and fluid.source not in ("Water", "Air") and fluid.kind != "mixture":
        phase = "gas"
    name = WrittenName(
        fluid,
        phase,
        saturated=fluid.source == "Water" and bool(roles & {Role.SATURATED, Role.CONDENSATE}),
        needs_temperature=_needs_temperature(fluid, roles),
        wet=Role.WET in roles and fluid is _STEAM,
        stands_for=next((term.stands_for for term in terms if term.stands_for), None),
    )
    if fluid is _AIR and Role.WET in roles:
        name = name._replace(stands_for=_MOIST_AIR)
    return _with_doubt(name, terms, roles, is_argon)


def _fluid(terms: list[Term], roles: set[Role]) -> KnownFluid | None:
    named = {_fluid_of(term, terms) for term in terms} - {None}
    if Role.H2O in roles and not named:
        named = {_STEAM if roles & _GASEOUS - {Role.SUPERHEATED} else _WATER}
    if Role.STEAM_OR_VAPOR in roles and not named:
        named = {_STEAM}
    if Role.CONDENSATE in roles and _STEAM in named:
        named = named - {_STEAM} | {_WATER}
    if Role.SEA in roles and _WATER in named:
        named = named - {_WATER} | {_SEAWATER}
    if any(fluid and _is_made_up(fluid) for fluid in named):
        named.discard(_WATER)
    return named.pop() if len(named) == 1 else None


def _fluid_of(term: Term, terms: list[Term]) -> KnownFluid | None:
    if term.text != "ar":
        return term.fluid
    # "Ar comprimido" is Portuguese for compressed air.
    portuguese = any("pt" in t.languages and ENGLISH not in t.languages for t in terms)
    return _AIR if portuguese else term.fluid


def _words_fit(fluid: KnownFluid, terms: list[Term], roles: set[Role]) -> bool:
    fitting = _FITTING.get(fluid.name)
    if fitting is None:
        fitting = _OF_PURE_FLUID if Role.GAS in roles else _OF_PURE_FLUID | _USES
    # With no phase, "saturated nitrogen" may be saturated with water.
    if fluid.kind in ("pure", "blend") and roles & {Role.LIQUID, Role.VAPOR, Role.STEAM_OR_VAPOR}:
        fitting = fitting | {Role.SATURATED}
    if fluid is _WATER and Role.CONDENSATE in roles:
        fitting, roles = fitting | {Role.STEAM_OR_VAPOR}, roles - {Role.STEAM_OR_VAPOR}
    if any(roles & one and roles & other for one, other in _OPPOSITES):
        return False
    if fluid in (_AIR, _STEAM) and terms[0].text in ("gas", "gaz"):
        return False  # "gas-air" is a mixture
    return all(
        bool(term.roles & fitting)
        if term.roles
        else term.fluid is not None or fluid.name in ISOMERS[term.text]
        for term in terms
    )


def _needs_temperature(fluid: KnownFluid, roles: set[Role]) -> bool:
    telling = {Role.HOT, Role.SUPERHEATED}
    if fluid is _STEAM:
        telling |= {Role.COLD} if roles & _SATURATION else {Role.COLD, Role.HOT_STEAM}
    elif fluid is _WATER and roles & {Role.SATURATED, Role.CONDENSATE}:
        telling |= {Role.COLD, Role.HOT_STEAM}  # a turbine's condensate is cold
    elif fluid is _WATER or fluid is _SEAWATER:
        telling |= {Role.HOT_WATER, Role.FEED}
    return bool(roles & telling)


def _with_doubt(
    name: WrittenName, terms: list[Term], roles: set[Role], is_argon: bool
) -> WrittenName | None:
    """A short form is in doubt only where nothing else names the fluid."""
    naming = {t.text for t in terms if t.fluid or t.roles & {Role.STEAM_OR_VAPOR, Role.H2O}}
    if naming == {"vapor"}:
        others = [term.languages for term in terms if term.text != "vapor" and term.languages]
        if any(ENGLISH not in languages for languages in others):
            return name
        return None if others else name._replace(doubt=_VAPOR_AS_STEAM)
    naming.discard("vapor")
    written = naming.pop() if len(naming) == 1 else ""
    if written == "ar" and name.fluid is _AIR:
        return None if roles & (_GASEOUS | {Role.LIQUID}) else name
    if written in _CODES and not (written == "ar" and is_argon):
        if name.phase == "liquid":
            return None  # "liquid HCl" is most likely the acid
        if name.phase is None and Role.DRY not in roles:
            return name._replace(doubt=_CODES[written], usually_liquid=True)
    if written in _OTHER_ISOMERS:
        return name._replace(
            doubt=f"{written.upper()} is taken as {name.fluid.name}. If it is "
            f"{_OTHER_ISOMERS[written]}, leave out the name and state its properties."
        )
    return name


def _with_share(name: WrittenName, share: Share, terms: list[Term]) -> WrittenName | None:
    percent = share.percent
    if percent > 100:
        return None
    if name.fluid.kind != "solution":
        # 25 % ammonia is a solution, and 99 % steam may be wet.
        least = 100 if name.fluid.source == "Water" else _NEARLY_PURE
        return name if percent >= least and not share.is_ratio else None
    if share.is_ratio:
        if percent != 50 and not _has_water(terms):
            return None
        first = next(t for t in terms if t.fluid or t.roles & {Role.GLYCOL, Role.H2O})
        percent = 100 - percent if _has_water([first]) else percent
    elif _may_be_the_water(share):
        return None
    return name._replace(concentration=percent, by_volume=share.by_volume)


def _may_be_the_water(share: Share) -> bool:
    """Whether the percentage could be the water's, as in "MEG, 70% water"."""
    before = terms_of(_PARTS.split(share.before)[-1]) or []
    after = terms_of(_PARTS.split(share.after)[0]) or []
    if _has_water(after[:1]):
        return True
    if not _has_water(before[-1:]):
        return False
    # "MEG/water 30%" is the usual way to give the glycol's share.
    earlier = terms_of(_PARTS.sub(" ", share.before)) or []
    if any(term.fluid and _is_made_up(term.fluid) for term in earlier):
        is_set_apart = _OPENS_A_PART.search(share.before)
    else:
        is_set_apart = _ENDS_A_PART.match(share.after)
    return share.percent > 50 or bool(is_set_apart)
