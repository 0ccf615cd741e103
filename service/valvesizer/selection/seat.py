"""A candidate's seat leakage and thrust, where its entry and the request give their inputs."""

from collections.abc import Iterator

from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed
from valvesizer.inputs.catalog import style_of
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import SYSTEMS
from valvesizer.operations.leakage import find_leakage
from valvesizer.operations.thrust import find_thrust
from valvesizer.schemas.common import Note, Quantity, UnitSystem
from valvesizer.schemas.selection import Candidate
from valvesizer.schemas.shutoff import LeakageClass, LeakageRequest, ThrustRequest
from valvesizer.selection.trials import Trial
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.sizing.model import Valve

_SLIDING_STEM = ("globe", "angle", "small_flow")
_FOR_THRUST = ("seat_diameter", "stem_diameter", "packing")
_SAME_DROP = 1.01
_DROP_TOO_LOW = warning(
    "shutoff_unknown",
    "The thrust is for the stated shut-off drop, but a case has a larger one.",
    "caution",
    cure="Query it.",
)


def describe_seat(candidate: Candidate, trial: Trial, valve: Valve) -> Iterator[Note]:
    """Yields a warning for each that is asked for and cannot be found."""
    tightness = trial.needs.request.leakage_class or trial.limits.leakage_class
    candidate.leakage_class, assumptions = tightness, []
    if tightness is not None:
        try:
            assumptions += _leakage(candidate, trial, valve, tightness)
        except RefusalError as error:
            yield _not_known("The seat leakage", error)
    if drop := trial.needs.design.shutoff_drop:
        try:
            assumptions += _thrust(candidate, trial, drop, tightness)
        except RefusalError as error:
            yield _not_known("The thrust", error)
        if candidate.thrust and trial.needs.design.largest_drop > drop * _SAME_DROP:
            yield _DROP_TOO_LOW
    candidate.assumptions = assumptions or None


def _not_known(subject: str, error: RefusalError) -> Note:
    if error.code == "missing_input" and not error.pointer:  # it names the entry's fields
        return warning("shutoff_unknown", f"{subject} is not known.", cure=error.fact)
    return warning("shutoff_unknown", f"{subject} is not known. {error.fact}")


def _units(trial: Trial) -> UnitSystem:
    is_us = trial.needs.cases[0].output.system is SYSTEMS["us"]
    return trial.needs.request.units or ("us" if is_us else "metric")


def _leakage(
    candidate: Candidate, trial: Trial, valve: Valve, tightness: LeakageClass
) -> list[Note]:
    seat, drop = trial.entry.seat_diameter, trial.needs.design.largest_drop
    if seat is None and tightness in ("V", "VI"):
        if trial.needs.request.leakage_class is None:
            return []
        raise RefusalError("missing_input", f"Class {tightness} needs the entry's seat_diameter.")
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
    at = trial.needs.cases[0].output.text("pressure_drop", drop) if tightness == "V" else "50 psi"
    message = f"The seat leakage is the limit for a shop test with {found.test_medium} at {at}."
    return [Note("leakage_test", message)]


def _thrust(
    candidate: Candidate, trial: Trial, drop: float, tightness: LeakageClass | None
) -> list[Note]:
    entry, limits, design = trial.entry, trial.limits, trial.needs.design
    style = style_of(entry)
    if not style.startswith(_SLIDING_STEM):
        raise RefusalError("out_of_range", "A rotary valve needs a torque, which its maker gives.")
    if not (entry.seat_diameter and entry.stem_diameter and limits.packing and tightness):
        lacking = [name for name in _FOR_THRUST if getattr(entry, name) is None]
        needed = [f"the entry's {listed(lacking, 'and')}"] if lacking else []
        needed += ["a leakage_class"] if tightness is None else []
        raise RefusalError("missing_input", f"It needs {', and '.join(needed)}.")
    is_down = style.endswith(("flow_to_close", "venturi"))
    request = ThrustRequest(
        shutoff_pressure_drop=Quantity(drop, "Pa"),
        seat_diameter=entry.seat_diameter,
        stem_diameter=entry.stem_diameter,
        flow_direction="down" if is_down else None,
        unbalance_area=entry.unbalance_area,
        leakage_class=tightness,
        packing=limits.packing,
        pressure_class=limits.pressure_class or design.pressure_class,
        units=_units(trial),
    )
    found = find_thrust(request)
    # Where the line stays under pressure behind a shut valve, that pushes on the stem.
    outlet = max(case.duty.inlet or 0.0 for case in trial.needs.cases) - drop
    if outlet > ATMOSPHERE * (1 + 1e-9):
        loaded = find_thrust(replace(request, outlet_pressure=Quantity(outlet, "Pa(a)")))
        if loaded.thrust.value > found.thrust.value:
            at = trial.needs.cases[0].output.text("outlet_pressure", outlet)
            message = f"The shut valve's outlet is taken as {at}: the highest inlet, less the drop."
            found = loaded
            found.assumptions.append(Note("thrust_conditions", message))
    candidate.thrust = found.thrust
    return found.assumptions
