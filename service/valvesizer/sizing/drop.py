"""The pressure drop that passes a flow, from either end of the valve."""

from collections.abc import Callable
from contextlib import suppress

from valvesizer.errors import RefusalError
from valvesizer.sizing.capacity import capacity
from valvesizer.sizing.coefficient import check_piping_factor
from valvesizer.sizing.flow import solve_flow
from valvesizer.sizing.model import (
    Conditions,
    FlowExceedsCapacityError,
    InletWouldBoilError,
    Medium,
    Solution,
    Valve,
)
from valvesizer.sizing.roots import Function, peak, root
from valvesizer.sizing.travel import ROUNDING, Trim

HIGHEST_PRESSURE = 1e9  # Pa


def solve_drop(
    medium: Medium,
    inlet: float | None,
    valve: Valve,
    trim: Trim,
    opening: float | None,
    mass_flow: float,
) -> Solution:
    """The smallest drop that passes the flow. Raises FlowExceedsCapacityError where none does."""
    check_piping_factor(valve, trim.kv)
    widest = Conditions(medium, inlet, (inlet or HIGHEST_PRESSURE) * (1 - ROUNDING))
    most = capacity(widest, valve, trim, mass_flow)
    if mass_flow > most.mass_flow * (1 + ROUNDING):
        raise FlowExceedsCapacityError(solve_flow(widest, valve, trim, opening))

    def drop_for(target: float) -> float:
        def excess(root_of_drop: float) -> float:  # nearly linear in the root of the drop
            conditions = Conditions(medium, inlet, root_of_drop * root_of_drop)
            return capacity(conditions, valve, trim, mass_flow).mass_flow / target - 1

        return root(excess, 0.0, widest.drop**0.5, -1.0, most.mass_flow / target - 1) ** 2

    on_plateau = mass_flow >= most.mass_flow * (1 - ROUNDING)
    if on_plateau and most.viscous is None and most.choked_drop is not None:
        drop = min(most.choked_drop, widest.drop)
    else:
        drop = drop_for(min(mass_flow, most.mass_flow * (1 - 1e-13)))
        if most.viscous is not None and medium.compressible:
            # A held gas has a second plateau, which a flow rounded up must not step over.
            earlier = drop_for(mass_flow * (1 - 2 * ROUNDING))
            drop = earlier if earlier < 0.999 * drop else drop
    conditions = Conditions(medium, inlet, drop)
    result = capacity(conditions, valve, trim, mass_flow)
    return Solution(conditions, valve, trim, opening, mass_flow, result)


def solve_drops_from_outlet(
    duty_at: Callable[[float], tuple[Medium, float]],
    outlet: float,
    lowest_inlet: float,
    valve: Valve,
    trim: Trim,
    may_fall: bool = False,
) -> list[float]:
    """The smallest drop, where the medium and the mass flow, from `duty_at`, follow the inlet.

    Where the flow `may_fall` again at a higher inlet pressure, the next drop follows, if any.
    `duty_at` refuses pressures at which the fluid is out of range or in another phase. Its
    refusal is passed on only if the flow cannot be reached short of them.
    """
    check_piping_factor(valve, trim.kv)
    # A choked ideal gas has one volume at every pressure, and rounding must not put it past reach.
    slack, growth = (0.1 * ROUNDING, 1.5) if may_fall else (0.0, 3.0)

    def conditions_at(drop: float) -> tuple[Conditions, float]:
        inlet = max(outlet + drop, lowest_inlet)
        medium, mass_flow = duty_at(inlet)
        return Conditions(medium, inlet, drop), mass_flow

    def excess(drop: float) -> float:
        conditions, mass_flow = conditions_at(drop)
        return capacity(conditions, valve, trim, mass_flow).mass_flow / mass_flow - 1 + slack

    def shortfall(drop: float) -> float:
        return 2 * slack - excess(drop)

    low = max(lowest_inlet - outlet, 0.0)
    rising, falling = excess, shortfall
    if excess(low) > ROUNDING + slack:
        if not may_fall:
            raise InletWouldBoilError
        rising, falling = falling, rising
    first_step = (0.002 if may_fall and low else 0.25) * lowest_inlet
    try:
        drops = [_first_crossing(rising, low, first_step, growth)]
    except (RefusalError, _NoCrossingError) as error:
        if rising is shortfall:
            raise InletWouldBoilError from None
        if isinstance(error, RefusalError):
            raise
        most = solve_flow(conditions_at(error.last)[0], valve, trim, None)
        raise FlowExceedsCapacityError(most) from None
    if may_fall and drops[0]:
        with suppress(RefusalError, _NoCrossingError):
            drops.append(_first_crossing(falling, 1.001 * drops[0], 0.05 * drops[0], growth))
    return drops


class _NoCrossingError(Exception):
    """The function stays negative up to `last`, the largest drop that was tried."""

    def __init__(self, last: float) -> None:
        self.last = last


def _first_crossing(function: Function, low: float, step: float, growth: float) -> float:
    """The first drop from `low` on at which the function reaches 0, short of any it refuses."""
    start, high, tried, refused, refusal = low, low + step, low, HIGHEST_PRESSURE, None

    def value(drop: float) -> float:
        nonlocal tried
        tried = drop
        return function(drop)

    before, at_before = low, at_low = low, value(low)
    if at_low >= 0:
        return low
    while refused - low > 1e-7 * refused:
        try:
            at_high = value(high)
            if at_high >= 0:
                return root(value, low, high, at_low, at_high)
            if at_before <= at_low > at_high + ROUNDING:  # a step may have passed over a hump
                top, at_top = peak(value, before, high)
                if at_top >= 0:
                    return root(value, before, top, at_before, at_top)
            before, at_before, low, at_low = low, at_low, high, at_high
        except RefusalError as error:  # also inside a step, which then passed over two phases
            refused, refusal = tried, refusal or error
        high = min(start + growth * (high - start), (low + refused) / 2)
    raise refusal or _NoCrossingError(low)
