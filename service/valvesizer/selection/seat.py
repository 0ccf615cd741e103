"""A candidate's seat leakage and thrust, where its entry and the request give their inputs."""

from collections.abc import Iterator

from valvesizer.contract.common import Note, Quantity, UnitSystem
from valvesizer.contract.selection import Candidate
from valvesizer.contract.shutoff import LeakageClass, LeakageRequest, ThrustRequest
from valvesizer.errors import RefusalError
from valvesizer.operations.leakage import find_leakage
from valvesizer.operations.thrust import find_thrust
from valvesizer.reading.display import SYSTEMS
from valvesizer.reading.notes import warning
from valvesizer.selection.trials import Trial
from valvesizer.sizing.model import Valve
from valvesizer.sizing.styles import DEFAULT_STYLE

_SLIDING_STEM = ("globe", "angle", "small_flow")


def describe_seat(candidate: Candidate, trial: Trial, valve: Valve) -> Iterator[Note]:
    """Yields a warning for each that has its inputs, and lies outside its table."""
    tightness = trial.needs.request.leakage_class or trial.limits.leakage_class
    if tightness is None:
        return
    candidate.leakage_class, candidate.assumptions = tightness, []
    for describe, noun in ((_leakage, "seat leakage"), (_thrust, "thrust")):
        try:
            candidate.assumptions += describe(candidate, trial, valve, tightness)
        except RefusalError as error:
            yield warning("shutoff_unknown", f"The {noun} is not known. {error.detail}")
    candidate.assumptions = candidate.assumptions or None


def _units(trial: Trial) -> UnitSystem:
    is_us = trial.needs.cases[0].display.system is SYSTEMS["us"]
    return trial.needs.request.units or ("us" if is_us else "metric")


def _leakage(
    candidate: Candidate, trial: Trial, valve: Valve, tightness: LeakageClass
) -> list[Note]:
    seat, drop = trial.entry.seat_diameter, trial.needs.design.largest_drop
    if seat is None and tightness in ("V", "VI"):
        return []
    request = LeakageRequest(
        leakage_class=tightness,
        test_medium="air" if tightness == "VI" else "water",
        test_pressure_drop=Quantity(drop, "Pa") if tightness == "V" else "50 psi",
        rated_kv=valve.rated_kv,
        seat_diameter=seat,
        units=_units(trial),
    )
    found = find_leakage(request, valve.full_open)
    candidate.seat_leakage = found.leakage
    at = trial.needs.cases[0].display.text("pressure_drop", drop) if tightness == "V" else "50 psi"
    message = f"The seat leakage is the limit for a shop test with {found.test_medium} at {at}."
    return [Note("leakage_test", message)]


def _thrust(
    candidate: Candidate, trial: Trial, valve: Valve, tightness: LeakageClass
) -> list[Note]:
    entry, limits, design = trial.entry, trial.limits, trial.needs.design
    style = (trial.installation.stated.style if trial.installation else None) or DEFAULT_STYLE
    if not (design.shutoff_drop and entry.seat_diameter and entry.stem_diameter and limits.packing):
        return []
    if not style.startswith(_SLIDING_STEM):
        return []
    is_down = style.endswith(("flow_to_close", "venturi"))
    found = find_thrust(
        ThrustRequest(
            shutoff_pressure_drop=Quantity(design.shutoff_drop, "Pa"),
            seat_diameter=entry.seat_diameter,
            stem_diameter=entry.stem_diameter,
            flow_direction="down" if is_down else None,
            unbalance_area=entry.unbalance_area,
            leakage_class=tightness,
            packing=limits.packing,
            pressure_class=limits.pressure_class or design.pressure_class,
            units=_units(trial),
        )
    )
    candidate.thrust = found.thrust
    return found.assumptions
