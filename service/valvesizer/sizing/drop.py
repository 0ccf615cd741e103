"""The pressure drop that passes a flow, from either end of the valve."""

from collections.abc import Callable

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
from valvesizer.sizing.roots import root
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


def solve_drop_from_outlet(
    duty_at: Callable[[float], tuple[Medium, float]],
    outlet: float,
    lowest_inlet: float,
    valve: Valve,
    trim: Trim,
) -> float:
    """The drop, where the medium and the mass flow, from `duty_at`, follow the inlet pressure.

    `duty_at` refuses pressures at which the fluid is out of range or in another phase. Its
    refusal is passed on only if the flow cannot be reached short of them.
    """
    check_piping_factor(valve, trim.kv)

    def conditions_at(drop: float) -> tuple[Conditions, float]:
        inlet = max(outlet + drop, lowest_inlet)
        medium, mass_flow = duty_at(inlet)
        return Conditions(medium, inlet, drop), mass_flow

    def excess(drop: float) -> float:
        conditions, mass_flow = conditions_at(drop)
        return capacity(conditions, valve, trim, mass_flow).mass_flow / mass_flow - 1

    low = max(lowest_inlet - outlet, 0.0)
    at_low = excess(low)
    if at_low > ROUNDING:
        raise InletWouldBoilError
    if at_low >= 0:
        return low
    high, refused, refusal = low + 0.25 * lowest_inlet, HIGHEST_PRESSURE, None
    while refused - low > 1e-7 * refused:
        try:
            at_high = excess(high)
        except RefusalError as error:
            refused, refusal = high, refusal or error
        else:
            if at_high >= 0:
                return root(excess, low, high, at_low, at_high)
            low, at_low = high, at_high
        high = min(3 * high, (low + refused) / 2)
    raise refusal or FlowExceedsCapacityError(solve_flow(conditions_at(low)[0], valve, trim, None))
