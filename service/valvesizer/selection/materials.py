"""Fluids that can burn, crack or eat a standard valve. No material is chosen: one is asked for."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from valvesizer.errors import quoted
from valvesizer.inputs.fluid.inlet import LookedUp
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.selection import SelectRequest
from valvesizer.selection.cases import ReadCase
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.vocabulary.fluids import subject_of
from valvesizer.vocabulary.matching import Words

_NO_MORE_THAN_AIR = r"(?:(?<![\d.,])(?:1?\d|2[0-2])(?:[.,]\d+)? ?%|\d+ ?pp[mb]v?)"
# An "Oxygen scavenger" holds no oxygen, and a "Flue gas, 3% O2" too little.
_ABSENT = re.compile(
    r"(?i)\w+[ -](?:free|scavenger|inhibitor)\b|\b(?:no|non|low|without)[ -]\w+"
    r"|\bsour (?:cream|milk)|\b(?:fatty|amino) acids?|^.*\b(?:cooling|chilled|seal) water$"
    rf"|{_NO_MORE_THAN_AIR} ?(?:o2|oxygen)|(?:o2|oxygen)\W{{1,3}}{_NO_MORE_THAN_AIR}"
)
# Longer names, which hold another hazard's word.
_OTHER_FLUIDS = {
    "corrosive": re.compile(r"(?i)\bacid gas"),
    "hydrogen": re.compile(r"(?i)\bhydrogen (?:sul|per|chl|flu|bro|cya)\w+"),
}


class _Hazard(NamedTuple):
    sources: tuple[str, ...]  # CoolProp's names
    kind: str  # the key of its words, for a name that is not looked up
    advice: str
    least_share: float = 0.0
    least_partial_pressure: float = 0.0  # Pa, in a gas
    least_temperature: float = 0.0


_SOUR = _Hazard(
    ("HydrogenSulfide",),
    "sour",
    "is sour service, in which hard steel can crack. It needs materials to ISO 15156 or "
    "ISO 17945 (NACE MR0175 or MR0103)",
    least_partial_pressure=300.0,  # ISO 15156-2, 7.1.2
)
_HAZARDS = (
    _Hazard(
        ("Oxygen",),
        "oxygen",
        "is oxygen service, in which a standard valve can burn. It needs cleaning for oxygen, and "
        "materials and a velocity that suit the pressure",
        least_share=0.235,  # the usual definition of enriched air
    ),
    _SOUR,
    _Hazard(
        ("Chlorine", "Fluorine", "HydrogenChloride"),
        "corrosive",
        "can corrode a steel or stainless valve. It needs a body, trim and seals chosen for its "
        "strength, moisture and temperature",
        least_share=0.001,
    ),
    _Hazard(
        ("Hydrogen",),
        "hydrogen",
        "is hot hydrogen service, which can weaken carbon steel. It needs a material to API RP 941",
        # 50 psia and 400 °F, a usual screen for that attack
        least_partial_pressure=345e3,
        least_temperature=477.6,
    ),
)
_WORDS = {hazard.kind: Words("fluid_kind", hazard.kind) for hazard in _HAZARDS}


def material_warnings(request: SelectRequest, cases: list[ReadCase]) -> Iterator[Note]:
    """Warn once of each hazard, however many cases have it."""
    for hazard in _HAZARDS:
        for case, given in zip(cases, request.cases, strict=True):
            fluid = given.fluid or request.fluid
            is_asked = hazard is _SOUR and request.criteria and request.criteria.sour_service
            if fluid is not None and (is_asked or _has(hazard, case, fluid)):
                subject = quoted(fluid.name) if fluid.name and not fluid.gas else "This fluid"
                yield warning("material_review", f"{subject} {hazard.advice}. Ask the maker.")
                break


def _has(hazard: _Hazard, case: ReadCase, given: Fluid) -> bool:
    fluid, pressure = case.duty.fluid, case.duty.inlet or ATMOSPHERE
    if (fluid.temperature or 0.0) < hazard.least_temperature:
        return False
    names = (given.name, given.gas.name if given.gas else given.name)
    return any(
        _holds(hazard, phase.looked_up, pressure) if phase.looked_up else _is_named(hazard, name)
        for phase, name in zip(fluid.phases or (fluid,), names, strict=False)
    )


def _holds(hazard: _Hazard, found: LookedUp, pressure: float) -> bool:
    mixture = found.properties.stream.mixture
    share = sum(part for source, part in mixture if source in hazard.sources)
    # A liquid's share does not tell the partial pressure over it, so any counts.
    least = 0.0 if found.phase == "liquid" else hazard.least_partial_pressure / pressure
    return share > max(hazard.least_share, least)


def _is_named(hazard: _Hazard, name: str | None) -> bool:
    subject, other = _ABSENT.sub("", subject_of(name)), _OTHER_FLUIDS.get(hazard.kind)
    return _WORDS[hazard.kind].is_in(other.sub("", subject) if other else subject)
