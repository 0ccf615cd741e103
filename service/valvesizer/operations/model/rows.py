"""The model for one row of floats. Pressures are in Pa, and flows in the model's flow unit.

Each function raises RefusalError for a row that has no answer.
"""

from collections.abc import Callable
from math import inf, log

from valvesizer.errors import RefusalError
from valvesizer.inputs.reader import LINE_PRESSURE
from valvesizer.operations.model.reading import Direction, Model
from valvesizer.sizing.arithmetic import FLOATS, Arithmetic, Numbers
from valvesizer.sizing.capacity import capacity, turbulent_capacity
from valvesizer.sizing.closed_forms import coefficient_for, drop_for
from valvesizer.sizing.coefficient import solve_coefficient
from valvesizer.sizing.constants import AREA_PER_KV, TURBULENT_REYNOLDS
from valvesizer.sizing.drop import HIGHEST_PRESSURE, solve_drop
from valvesizer.sizing.flow import solve_flow
from valvesizer.sizing.model import (
    Capacity,
    Conditions,
    FlowExceedsCapacityError,
    Medium,
    Valve,
    ValveTooSmallError,
)
from valvesizer.sizing.roots import root
from valvesizer.sizing.travel import ROUNDING, Trim
from valvesizer.sizing.viscous import valve_reynolds

SMOOTH_DROP = 10.0  # Pa
MIN_INLET = LINE_PRESSURE.low
MIN_KV = 1e-12  # under it the valve is shut
MIN_FLOW = 1e-30  # under it there is no flow
SURELY_TURBULENT = 1.01 * TURBULENT_REYNOLDS  # an interpolated viscosity is a little off
AGREEMENT = 1e-11  # between a closed form and the equation that it inverts
_SLOPE_STEP = 1e-5


def exceeds_capacity() -> RefusalError:
    cure = "Check the flow, the inlet pressure and the opening."
    return RefusalError("flow_exceeds_capacity", "No drop passes this flow.", "/flow", cure=cure)


def too_small() -> RefusalError:
    fact = "No valve of this size passes this flow at this drop, in this piping."
    return RefusalError("valve_too_small", fact, "/valve/size", cure="Check the flow and the size.")


def against_the_drop() -> RefusalError:
    fact = "The pressure does not fall in the direction of the flow."
    cure = "Check the pressures, and the sign of the flow."
    return RefusalError("inconsistent_input", fact, "/outlet_pressure", cure=cure)


def smoothed(share: Numbers, exponent: Numbers) -> Numbers:
    """The odd cubic that meets `share ** exponent` at 1, in value and in slope."""
    return share * (3 - exponent + (exponent - 1) * share * share) / 2


def turbulent_exponent(result: Capacity) -> Numbers:
    """The slope of log flow against log drop: 1/2, less what Y takes."""
    return 1.5 - 1 / result.y


def is_choked(result: Capacity, drop: Numbers) -> Numbers:
    limit: Numbers = result.choked_drop
    return drop >= limit * (1 - ROUNDING)


def is_turbulent(
    mass_flow: Numbers, medium: Medium, trim: Trim, result: Capacity, xp: Arithmetic
) -> Numbers:
    """Whether viscosity surely has no effect at this flow."""
    if medium.viscosity is None:
        return True
    return valve_reynolds(mass_flow, medium.viscosity, trim, result.loading, xp) > SURELY_TURBULENT


def least_viscous_flow(medium: Medium, result: Capacity, xp: Arithmetic) -> Numbers:
    """A lower bound of the flow at the onset of viscous flow, whose equation lacks FP and Z."""
    mass_flow = result.mass_flow / xp.maximum(result.fp, 1.0)
    if medium.compressible:
        return mass_flow * xp.minimum(medium.compressibility, 1.0) / 1.5
    return mass_flow


def flow_at(
    model: Model, inlet: float, outlet: float, trim: Trim, temperature: float | None
) -> tuple[float, bool]:
    """The signed flow, and whether it is choked."""
    is_back = outlet > inlet
    if is_back:
        inlet, outlet = outlet, inlet
    drop = inlet - outlet if outlet > 0 else inlet
    if drop <= 0 or trim.kv < MIN_KV:
        return 0.0, False
    if inlet < MIN_INLET:
        inlet = MIN_INLET
    medium, kilograms = model.fluid.at(inlet, temperature)
    direction = model.directions[is_back]
    valve = direction.valve if trim.kv < direction.pole else direction.past_pole
    mass_flow, result = _mass_flow(medium, inlet, drop, valve, trim)
    return (-mass_flow if is_back else mass_flow) / kilograms, is_choked(result, drop)


def _mass_flow(
    medium: Medium, inlet: float, drop: float, valve: Valve, trim: Trim
) -> tuple[float, Capacity]:
    edge = drop if drop >= SMOOTH_DROP else min(SMOOTH_DROP, inlet)
    conditions = Conditions(medium, inlet, edge)
    result = turbulent_capacity(conditions, valve, trim)
    mass_flow = result.mass_flow
    is_plain = medium.phases is None and (
        medium.viscosity is None
        or is_turbulent(least_viscous_flow(medium, result, FLOATS), medium, trim, result, FLOATS)
    )
    if not is_plain:
        mass_flow = solve_flow(conditions, valve, trim, None).mass_flow
    if drop >= edge:
        return mass_flow, result
    exponent = turbulent_exponent(result)
    if mass_flow != result.mass_flow or medium.phases is not None:
        nearer = Conditions(medium, inlet, edge * (1 - _SLOPE_STEP))
        ratio = solve_flow(nearer, valve, trim, None).mass_flow / mass_flow
        exponent = min(max(log(ratio) / log(1 - _SLOPE_STEP), 0.0), 2.0)  # bounded for a jump
    return mass_flow * smoothed(drop / edge, exponent), result


def drop_at(
    model: Model, flow: float, inlet: float, trim: Trim, temperature: float | None
) -> tuple[float, bool]:
    """The smallest drop that passes the flow, with its sign, and whether the flow is choked."""
    if -MIN_FLOW < flow < MIN_FLOW:
        return 0.0, False
    if trim.kv < MIN_KV or (inlet <= 0 < flow):
        raise exceeds_capacity()
    direction = model.directions[flow < 0]
    valve = direction.valve if trim.kv < direction.pole else direction.past_pole
    if flow < 0:
        return _backward_drop(model, -flow, max(inlet, 0.0), valve, trim, temperature)
    if inlet < MIN_INLET:
        inlet = MIN_INLET
    medium, kilograms = model.fluid.at(inlet, temperature)
    mass_flow, widest = flow * kilograms, inlet * (1 - ROUNDING)
    most = turbulent_capacity(Conditions(medium, inlet, widest), valve, trim)
    if mass_flow > most.mass_flow * (1 + ROUNDING):
        raise exceeds_capacity()
    if medium.phases is None and is_turbulent(mass_flow, medium, trim, most, FLOATS):
        drop = drop_for(mass_flow, most, widest, medium.compressible, FLOATS)
    else:
        try:
            drop = solve_drop(medium, inlet, valve, trim, None, mass_flow).conditions.drop
        except FlowExceedsCapacityError:
            raise exceeds_capacity() from None
    if drop < SMOOTH_DROP:
        drop = _small_drop(
            lambda trial: _mass_flow(medium, inlet, trial, valve, trim)[0] / mass_flow - 1,
            min(SMOOTH_DROP, inlet),
        )
    return drop, is_choked(most, drop)


def _small_drop(excess: Callable[[float], float], edge: float) -> float:
    at_edge = excess(edge)
    return root(excess, 0.0, edge, -1.0, at_edge) if at_edge > 0 else edge


def _backward_drop(
    model: Model, flow: float, low_side: float, valve: Valve, trim: Trim, temperature: float | None
) -> tuple[float, bool]:
    """The fluid comes from the side whose pressure is unknown, so its state follows the drop."""

    def passed(drop: float) -> tuple[float, Capacity]:
        inlet = max(low_side + drop, MIN_INLET)
        medium, kilograms = model.fluid.at(inlet, temperature)
        if drop < SMOOTH_DROP:
            mass_flow, result = _mass_flow(medium, inlet, drop, valve, trim)
        else:
            result = capacity(Conditions(medium, inlet, drop), valve, trim, flow * kilograms)
            mass_flow = result.mass_flow
        return mass_flow / (flow * kilograms) - 1, result

    known, refusals = inf, []

    def excess(drop: float) -> float:
        """A state that is refused counts as past the answer, if a lower one could be read."""
        nonlocal known
        try:
            found = passed(drop)[0]
        except RefusalError as error:
            refusals.append(error)
            return 1.0 if drop > known else -1.0
        known = min(known, drop)
        return found

    low, at_low, high = 0.0, -1.0, SMOOTH_DROP
    while (at_high := excess(high)) < 0:
        if high >= HIGHEST_PRESSURE:
            raise refusals[0] if known == inf else exceeds_capacity()
        low, at_low, high = high, at_high, min(3 * high, HIGHEST_PRESSURE)
    drop = root(excess, low, high, at_low, at_high)
    error, result = passed(drop)
    if abs(error) > 1e-6 and drop > SMOOTH_DROP * (1 + ROUNDING):  # the edge of a phase, not a root
        raise refusals[-1] if refusals else exceeds_capacity()
    return -drop, is_choked(result, drop)


def coefficient_at(
    model: Model, flow: float, inlet: float, outlet: float, temperature: float | None
) -> tuple[float, bool, float | None]:
    """The Kv, whether the flow is choked, and the opening if that does not follow from the Kv."""
    if -MIN_FLOW < flow < MIN_FLOW:
        return 0.0, False, None
    direction = model.directions[flow < 0]
    if flow < 0:
        flow, inlet, outlet = -flow, outlet, inlet
    drop = inlet - outlet if outlet > 0 else inlet
    if drop <= 0:
        raise against_the_drop()
    if inlet < MIN_INLET:
        inlet = MIN_INLET
    medium, kilograms = model.fluid.at(inlet, temperature)
    mass_flow, valve, factors = flow * kilograms, direction.valve, model.factors
    if drop < SMOOTH_DROP:
        return _smoothed_coefficient(mass_flow, medium, inlet, drop, direction)
    conditions = Conditions(medium, inlet, drop)
    if factors is not None and medium.phases is None:
        try:
            kv = coefficient_for(mass_flow, medium, inlet, drop, valve, factors, FLOATS)
            trim = factors.with_kv(kv)
            result = turbulent_capacity(conditions, valve, trim)
        except (ValueError, ZeroDivisionError):
            pass
        else:
            if is_solved(mass_flow, medium, trim, result, direction, FLOATS):
                return kv, is_choked(result, drop), None
    try:
        solution = solve_coefficient(conditions, valve, mass_flow)
    except ValveTooSmallError:
        raise too_small() from None
    return solution.trim.kv, solution.choked, solution.opening if factors is None else None


def is_solved(
    mass_flow: Numbers,
    medium: Medium,
    trim: Trim,
    result: Capacity,
    direction: Direction,
    xp: Arithmetic,
) -> Numbers:
    """Whether a closed form's coefficient passes the flow, fits the body and is turbulent."""
    return (
        (abs(result.mass_flow - mass_flow) < AGREEMENT * mass_flow)
        & (trim.kv <= direction.largest_kv)
        & is_turbulent(mass_flow, medium, trim, result, xp)
    )


def _smoothed_coefficient(
    mass_flow: float, medium: Medium, inlet: float, drop: float, direction: Direction
) -> tuple[float, bool, None]:
    valve = direction.valve

    def passed(kv: float) -> tuple[float, Capacity]:
        return _mass_flow(medium, inlet, drop, valve, valve.locate(kv)[0])

    def excess(kv: float) -> float:
        return passed(kv)[0] / mass_flow - 1 if kv else -1.0

    low, at_low = 0.0, -1.0
    line_size = mass_flow / (AREA_PER_KV * (drop * medium.density) ** 0.5)
    high = min(line_size, direction.largest_kv)
    while (at_high := excess(high)) < 0:
        if high >= direction.largest_kv:
            raise too_small()
        low, at_low, high = high, at_high, min(2 * high, direction.largest_kv)
    kv = root(excess, low, high, at_low, at_high)
    return kv, is_choked(passed(kv)[1], drop), None
