"""What a request asks of a valve, each thing as met, deviating or unchecked; and the verdict."""

from collections.abc import Iterator
from math import inf

from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import MakersLimits, style_of
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import as_text
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.selection import Candidate, Criteria, Requirement, Result, Verdict
from valvesizer.selection.criteria import Needs
from valvesizer.selection.entries import is_named, is_same_rating
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.sizing.model import Valve
from valvesizer.sizing.pressure_classes import TEMPERATURE_RANGE
from valvesizer.sizing.styles import FAMILIES
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import is_larger
from valvesizer.vocabulary.materials import is_same_material, material_group

Offer = tuple[str | None, Result]

PN_ROUNDING = 0.98  # PN16 is often given as 230 psi, and PN64 is today's PN63

_PN_OF_CLASS = {150: 20, 300: 50, 600: 110, 900: 150, 1500: 260, 2500: 420}  # ISO 7005-1
_ORDINARY_HEAT = 393.15  # K, up to which a PN holds in full
_OF_THE_REQUEST = (
    *("model", "style", "body_material", "design_pressure", "design_temperature"),
    *("shutoff_pressure_drop", "leakage_class"),
)
_FORMATS = {
    **{"min_pn": "PN{}", "min_pressure_class": "class {}", "max_noise": "{} dB(A)"},
    **{"min_travel": "{} %", "max_travel": "{} %", "rated_cv": "Cv {}", "rated_kv": "Kvs {}"},
}
# What ranks a valve behind another, if it deviates or is not known. A size outweighs a rating.
_WEIGHTS = {
    **dict.fromkeys(("material", "body_material", "min_pn", "min_pressure_class"), 4),
    **{"leakage_class": 4, "preferred_size": 2, "rated_cv": 1, "rated_kv": 1},
}
_UNKNOWN: Offer = (None, "unchecked")


def things_asked(needs: Needs) -> dict[str, str]:
    """Word each field that asks something of the valve."""
    given = [(name, getattr(needs.request, name)) for name in _OF_THE_REQUEST]
    given += [(name, getattr(needs.asked, name)) for name in Criteria.__struct_fields__]
    asked = {}
    for name, value in given:
        if isinstance(value, bool):
            if value == (name == "sour_service"):  # to allow cavitation asks nothing
                asked[name] = "yes" if value else "no"
        elif isinstance(value, float):
            asked[name] = _FORMATS.get(name, "{}").format(f"{value:g}")
        elif isinstance(value, str | Quantity) and (text := as_text(value)):
            asked[name] = text
    return asked


def rating_in_bar(limits: MakersLimits) -> float:
    """Return the PN that an entry amounts to. One that states no rating may be had in any."""
    stated = limits.pn or ((limits.max_pressure or inf) - ATMOSPHERE) / 1e5
    return min(stated, _PN_OF_CLASS.get(limits.pressure_class or 0, inf))


class Offered:
    """What one entry offers, by its own data. A generic one is a specification to buy to."""

    def __init__(
        self,
        entry: CatalogEntry,
        valve: Valve,
        limits: MakersLimits,
        needs: Needs,
        is_generic: bool,
    ) -> None:
        self._entry, self._valve, self._limits, self._needs = entry, valve, limits, needs
        self._is_generic, self._text = is_generic, needs.cases[0].output.text

    def misfit(self, asked: dict[str, str]) -> int:
        """Score how far the entry is from what was asked. It is 0 where all is met."""
        results = ((_WEIGHTS[n], self.of(n, text)) for n, text in asked.items() if n in _WEIGHTS)
        scores = {"met": 0, "unchecked": 1, "deviates": 2}
        return sum(weight * scores[offer[1]] for weight, offer in results if offer)

    def of(self, name: str, asked: str) -> Offer | None:
        """Return None for a requirement that only the sized cases can show."""
        if name in ("material", "body_material"):
            own = self._entry.body_material
            return self._if_stated(own, asked, bool(own and is_same_material(asked, own)))
        if name == "leakage_class":  # a looser one is rejected
            return self._if_stated(self._limits.leakage_class, asked, True)
        if name in ("min_pn", "min_pressure_class"):
            return self._rating(name == "min_pn", asked)
        if name in ("design_pressure", "design_temperature", "shutoff_pressure_drop"):
            return self._design_limit(name, asked)
        return self._of_its_kind(name, asked)

    def _if_stated(self, own: str | None, asked: str, is_met: bool) -> Offer:
        if own:
            return _judged(own, is_met)
        return (asked, "met") if self._is_generic else _UNKNOWN

    def _of_its_kind(self, name: str, asked: str) -> Offer | None:
        entry, valve, needs = self._entry, self._valve, self._needs
        if name == "model":
            return _judged(entry.model or entry.id, is_named(entry, asked))
        if name in ("style", "style_family"):
            own = style_of(entry) if name == "style" else FAMILIES[style_of(entry)]
            return _judged(own, own == asked) if entry.style else _UNKNOWN
        if name == "characteristic":
            curve = entry.characteristic
            return _judged(curve, curve == asked) if curve else _UNKNOWN
        if name == "ports":
            ports = str(self._limits.ports or 2)
            return _judged(ports, ports == asked)
        if name == "preferred_size" and valve.size and needs.preferred_size:
            sizes = sorted((valve.size, needs.preferred_size), reverse=True)
            return _judged(needs.cases[0].output.nominal(0.99 * valve.size), not is_larger(*sizes))
        if name in ("rated_cv", "rated_kv") and valve.rated_kv and needs.rated_kv:
            shown = _FORMATS[name].format(
                short(valve.rated_kv * (CV_PER_KV if "cv" in name else 1))
            )
            return _judged(shown, is_same_rating(valve.rated_kv, needs.rated_kv))
        return _UNKNOWN if name in ("sour_service", "preferred_size") else None

    def _own_rating(self, prefers_pn: bool = False) -> str | None:
        limits = self._limits
        if limits.pressure_class and not (prefers_pn and limits.pn):
            return f"class {limits.pressure_class}"
        if limits.pn:
            return f"PN{limits.pn:g}"
        return self._text("inlet_pressure", limits.max_pressure) if limits.max_pressure else None

    def _rating(self, is_pn: bool, asked: str) -> Offer:
        """A class for a PN deviates, and so does a PN for a class, since the flanges differ."""
        limits, design, own = self._limits, self._needs.design, self._own_rating(is_pn)
        if not is_pn:
            needed = f"class {design.pressure_class}" if design.pressure_class else asked
            return self._if_stated(own, needed, limits.pressure_class is not None)
        is_high_enough = rating_in_bar(limits) >= PN_ROUNDING * (design.asked_pn or 0.0)
        return self._if_stated(
            own, asked, is_high_enough and bool(limits.pn or not limits.pressure_class)
        )

    def _design_limit(self, name: str, asked: str) -> Offer:
        """An entry that is past its maker's limit is rejected, so a limit that is stated is met."""
        limits, design, text = self._limits, self._needs.design, self._text
        if name == "shutoff_pressure_drop":
            drop = limits.max_pressure_drop
            return self._if_stated(text("pressure_drop", drop) if drop else None, asked, True)
        low, high = TEMPERATURE_RANGE
        coldest, hottest = design.coldest or low, design.hottest or low
        own = self._own_rating()
        if self._is_generic and not own:
            needed = design.pressure_class
            is_known = needed or (design.pressure is None and hottest <= high)
            return (f"class {needed}" if needed else asked, "met") if is_known else _UNKNOWN
        if name == "design_pressure":
            return self._if_stated(own, asked, True)
        is_rated = own and hottest <= (high if limits.pressure_class else _ORDINARY_HEAT)
        if (limits.max_temperature or is_rated) and (
            limits.min_temperature or coldest >= low - 1e-6
        ):
            most = limits.max_temperature
            return text("temperature", most) if most else own, "met"
        return _UNKNOWN


def _judged(offered: str | None, is_met: bool) -> Offer:
    return offered, "met" if is_met else "deviates"


def requirements_of(
    needs: Needs, asked: dict[str, str], offered: Offered | None, pick: Candidate | None
) -> list[Requirement]:
    """List all that the request asks, against the pick if there is one."""
    found = []
    for name, text in asked.items():
        offer = _UNKNOWN
        if offered is not None and pick is not None and name not in needs.unchecked:
            offer = offered.of(name, text) or _of_the_cases(name, pick, needs)
        found.append(Requirement(name=name, asked=text, offered=offer[0], result=offer[1]))
    remarks = dict.fromkeys(text for text in needs.request.remarks or () if text.strip())
    return found + [Requirement(name="remarks", asked=text, result="unchecked") for text in remarks]


def _of_the_cases(name: str, pick: Candidate, needs: Needs) -> Offer:
    """Show the pick's worst figure. A valve that fails one of these criteria is never the pick."""
    cases, speeds = pick.cases, [case.velocity for case in pick.cases if case.velocity]
    if name in ("min_size", "max_size"):
        return pick.nominal_size, "met"
    if name == "max_velocity":
        known = [v for s in speeds for v in (s.inlet_pipe, s.valve_outlet, s.outlet_pipe) if v]
        fastest = max(known, key=lambda each: each.value, default=None)
        return (f"{short(fastest.value)} {fastest.unit}", "met") if fastest else _UNKNOWN
    travels = [case.travel for case in cases if needs.controls]
    figures: dict[str, list[float | None]] = {
        "min_travel": travels,
        "max_travel": travels,
        "max_noise": [case.noise.level for case in cases if case.noise],
        "max_mach": [each.mach for each in speeds],
        "min_authority": [pick.authority],
    }
    values = [value for value in figures.get(name, ()) if value is not None]
    if not values:
        return None, "met"
    worst = min(values) if name.startswith("min") else max(values)
    return _FORMATS.get(name, "{}").format(f"{worst:.3g}"), "met"


def requirement_warnings(requirements: list[Requirement]) -> Iterator[Note]:
    """Warn of what the pick lacks, for callers who read the warnings and not the requirements."""
    for each in (each for each in requirements if each.result != "met"):
        if each.name == "material" and not each.offered and material_group(each.asked) != "WCB":
            fact = f"{quoted(each.asked)} is asked for, and this entry names no material."
            yield warning("other_material", fact)
        elif each.name == "ports":
            fact = f"It has {each.offered} ports, and {each.asked} are asked for."
            yield warning("other_ports", fact)
        elif each.name == "min_pn" and each.offered:
            fact = f"{each.asked} is asked for, and this valve is rated at {each.offered}."
            yield warning("rating_in_doubt", fact, cure="Check its flanges and its rating.")
        elif each.name in ("rated_cv", "rated_kv"):
            fact = (
                f"{each.asked} is asked for, and this valve, the best that fits, has "
                f"{each.offered}."
            )
            yield warning("model_not_found", fact)
    if remarks := [quoted(each.asked) for each in requirements if each.name == "remarks"]:
        named = listed(remarks[:3] + [f"{len(remarks) - 3} more"] * (len(remarks) > 3), "and")
        yield warning("remark_unchecked", f"The valve is not checked against {named}.")


def verdict_of(has_valve: bool, warnings: list[Note], requirements: list[Requirement]) -> Verdict:
    severities = {note.severity for note in warnings}
    if not has_valve:
        return "no_valve"
    if "critical" in severities:
        return "do_not_buy"
    is_open = "caution" in severities or any(each.result != "met" for each in requirements)
    return "review" if is_open else "ok"
