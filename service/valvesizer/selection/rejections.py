"""The reasons for which a valve is not accepted."""

from collections.abc import Iterator
from math import prod

from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import MakersLimits
from valvesizer.inputs.installation import Installation
from valvesizer.inputs.output_units import short
from valvesizer.results.findings import Assessment
from valvesizer.schemas.selection import Reason
from valvesizer.selection.cases import ReadCase
from valvesizer.selection.criteria import Needs
from valvesizer.sizing.model import Solution
from valvesizer.sizing.pressure_classes import DEFAULT_MATERIAL, TEMPERATURE_RANGE, rated_pressure
from valvesizer.sizing.shutoff import LEAKAGE_CLASSES
from valvesizer.sizing.travel import ROUNDING, MakerTable
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import is_larger

# These say that the trim is the wrong size, and nothing about the kind of valve.
OF_CAPACITY = ("rating_too_small", "valve_too_small", "travel_too_high", "travel_too_low")
_COUNTERPART = 0.75  # of a class's cold rating: PN16 is offered for class 150, and PN40 for 300
# The findings that tell how far a valve is past a criterion.
_MEASURED_BY = {
    "high_noise": ("high_noise", "high_mach"),
    "high_velocity": ("high_velocity",),
    "high_mach": ("high_mach",),
    "cavitation": ("cavitation_choked", "sigma_below_limit"),
}


def reason(code: str, case: ReadCase | None, fault: str) -> Reason:
    if case is None:
        return Reason(code=code, message=fault)
    return Reason(code=code, message=f"In {quoted(case.name)}, {fault}", case=case.name)


def too_small(case: ReadCase, installation: Installation) -> str:
    size, output = installation.valve.size, case.output
    body = "no valve" if size is None else f"no valve of {output.text('length', size)}"
    return (
        f"{body} passes {output.flow.text(case.duty.mass_flow)} at a drop of "
        f"{output.text('pressure_drop', case.drop)} in this piping. It takes a larger size or drop."
    )


def overshoot(code: str, point: Assessment) -> float:
    """How many times past its limit a case is, for this kind of reason; or 1."""
    measures = _MEASURED_BY.get(code, ())
    return min(prod(each.excess for each in point.findings if each.code in measures), 1e9)


def of_the_body(installation: Installation, needs: Needs) -> Iterator[Reason]:
    """What the size alone decides."""
    size, line, text = installation.valve.size, installation.line, needs.cases[0].output.text
    if size is None:
        if needs.min_size or needs.max_size:
            yield reason("missing_input", None, "The size cannot be checked: the entry has none.")
        return
    if line is not None and is_larger(size, max(line.inlet_size, line.outlet_size)):
        yield reason("larger_than_pipe", None, "The body is larger than both pipes.")
    if needs.min_size and is_larger(needs.min_size, size):
        fault = f"The body is under the least size, {text('length', needs.min_size)}."
        yield reason("size_outside_range", None, fault)
    if needs.max_size and is_larger(size, needs.max_size):
        fault = f"The body is over the largest size, {text('length', needs.max_size)}."
        yield reason("size_outside_range", None, fault)


def of_the_makers_limits(limits: MakersLimits, needs: Needs) -> Iterator[Reason]:
    design, text = needs.design, needs.cases[0].output.text
    if limits.pressure_class is not None and limits.pressure_class < (design.asked_class or 0):
        fault = f"It is class {limits.pressure_class}, and class {design.asked_class} is asked for."
        yield reason("pressure_class_too_low", None, fault)
    elif limits.pressure_class is not None and design.pressure is not None:
        holds = design.held_by(limits.body_material, limits.pressure_class)
        if design.pressure > holds * (1 + ROUNDING):
            yield reason(
                "pressure_class_too_low",
                None,
                f"Class {limits.pressure_class} holds {text('inlet_pressure', holds)} at the "
                "design temperature, and the design pressure is "
                f"{text('inlet_pressure', design.pressure)}.",
            )
    elif limits.max_pressure and design.asked_class and limits.pressure_class is None:
        cold = rated_pressure(DEFAULT_MATERIAL, design.asked_class, TEMPERATURE_RANGE[0]) or 0.0
        if limits.max_pressure < _COUNTERPART * cold:
            fault = (
                f"It is rated at {text('inlet_pressure', limits.max_pressure)}, and class "
                f"{design.asked_class} is asked for."
            )
            yield reason("pressure_class_too_low", None, fault)
    for noun, role, value, limit, side in (
        ("design pressure", "inlet_pressure", design.pressure, limits.max_pressure, 1),
        ("largest drop", "pressure_drop", design.largest_drop, limits.max_pressure_drop, 1),
        ("highest temperature", "temperature", design.hottest, limits.max_temperature, 1),
        ("lowest temperature", "temperature", design.coldest, limits.min_temperature, -1),
    ):
        if value is not None and limit is not None and side * (value / limit - 1) > ROUNDING:
            fault = f"The {noun} is {text(role, value)}, and the maker's limit {text(role, limit)}."
            yield reason("outside_maker_limits", None, fault)
    asked, own = needs.request.leakage_class, limits.leakage_class
    if asked and own and LEAKAGE_CLASSES.index(own) < LEAKAGE_CLASSES.index(asked):
        fault = f"Its seat meets leakage class {own}, and class {asked} is asked for."
        yield reason("outside_maker_limits", None, fault)
    for case in needs.cases if limits.phases else ():
        if case.duty.fluid.phase not in limits.phases:
            fault = (
                f"the fluid is {case.duty.fluid.phase}, and it is made for {listed(limits.phases)}."
            )
            yield reason("outside_maker_limits", case, fault.replace("_", "-"))


def of_the_rating(case: ReadCase, largest: Solution, needs: Needs) -> Iterator[Reason]:
    needed, rated = largest.trim.kv * needs.safety_factor, largest.valve.rated_kv or 0.0
    if needed > rated * (1 + ROUNDING):
        fault = (
            f"it needs Cv {short(needed * CV_PER_KV)} (Kv {short(needed)}) with the safety factor, "
            f"and is rated at Cv {short(rated * CV_PER_KV)} (Kv {short(rated)})."
        )
        yield reason("rating_too_small", case, fault)


def of_a_case(case: ReadCase, point: Assessment, needs: Needs) -> Iterator[Reason]:
    if needs.controls:
        yield from _travel(case, point.solution, needs)
    yield from _outlet(case, point, needs)
    if needs.limits.noise is not None:
        yield from _noise(case, point, needs.limits.noise)
    if not needs.allow_cavitation and point.sigma is not None:
        limit, sigma = point.installation.stated.sigma_limit, point.sigma
        if point.cavitation == "choked":
            yield reason("cavitation", case, f"cavitation chokes it, at sigma {sigma:.3g}.")
        elif limit is not None and sigma < limit:
            fault = f"sigma is {sigma:.3g}, under the maker's limit of {limit:g}."
            yield reason("cavitation", case, fault)


def _travel(case: ReadCase, solution: Solution, needs: Needs) -> Iterator[Reason]:
    if solution.opening is None:
        if solution.is_below_curve:
            yield reason("travel_too_low", case, "the flow is under the start of its curve.")
        else:
            yield reason("travel_too_high", case, "the flow is past the end of its curve.")
        return
    travel, curve = 100 * solution.opening, solution.valve.curve
    dead = 100 * curve.dead_band if isinstance(curve, MakerTable) else 0.0
    useful = (travel - dead) / (1 - dead / 100)
    if useful < needs.min_travel - 1e-9:
        counted = f", counted from the {dead:g} % at which it first passes flow" if dead else ""
        fault = f"it is {useful:.1f} % open{counted}, under {needs.min_travel:g} %."
        yield reason("travel_too_low", case, fault)
    elif travel > needs.max_travel + 1e-9:
        fault = f"it is {travel:.1f} % open, above {needs.max_travel:g} %."
        yield reason("travel_too_high", case, fault)


def _outlet(case: ReadCase, point: Assessment, needs: Needs) -> Iterator[Reason]:
    speeds, limits, mach = point.velocities, needs.limits, point.mach or 0.0
    if mach >= 1:
        fault = f"its outlet would be at Mach {mach:.2f}, so it cannot pass the flow."
        yield reason("outlet_choked", case, fault)
    if point.solution.valve.size is None:
        has_gas = point.solution.conditions.medium.compressible
        if limits.velocity is not None or (limits.mach is not None and has_gas):
            lack = "the velocity cannot be checked: the entry has no size."
            yield reason("missing_input", case, lack)
        return
    if limits.mach is not None and mach > limits.mach:
        yield reason("high_mach", case, f"its outlet is at Mach {mach:.2f}, above {limits.mach:g}.")
    if speeds is not None and limits.velocity is not None and speeds.fastest[0] > limits.velocity:
        (fastest, place), text = speeds.fastest, case.output.text
        yield reason(
            "high_velocity",
            case,
            f"the velocity in the {place} is {text('velocity', fastest)}, above "
            f"{text('velocity', limits.velocity)}.",
        )


def _noise(case: ReadCase, point: Assessment, limit: float) -> Iterator[Reason]:
    if point.noise is None:
        lack = "the entry has no size" if point.solution.valve.size is None else "it has no value"
        yield reason("missing_input", case, f"the noise cannot be checked: {lack}.")
    elif point.noise > limit:
        yield reason("high_noise", case, f"the noise is {point.noise:.1f} dB(A), above {limit:g}.")
    elif point.noise_is_lower_bound:
        fault = (
            f"the noise cannot be shown to be under {limit:g} dB(A): at Mach {point.mach:.2f} the "
            "outlet adds noise of its own."
        )
        yield reason("high_noise", case, fault)
