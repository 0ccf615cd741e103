"""The flow that a valve passes. It is implicit only through the Reynolds number."""

from valvesizer.sizing.capacity import capacity, turbulent_capacity
from valvesizer.sizing.coefficient import check_piping_factor
from valvesizer.sizing.constants import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from valvesizer.sizing.model import Conditions, Solution, Valve
from valvesizer.sizing.roots import Function, peak, root
from valvesizer.sizing.travel import Trim
from valvesizer.sizing.viscous import valve_reynolds

# Just above Rev = 10, FR can grow faster than Rev. With FL = 1 and n = 1 that ends at Rev = 25.4.
_STEEP_REYNOLDS = 30.0
_JUST_UNDER, _JUST_OVER = 1 - 1e-14, 1 + 1e-14


def solve_flow(conditions: Conditions, valve: Valve, trim: Trim, opening: float | None) -> Solution:
    """The smallest flow that fits the equations and grows with the drop."""
    check_piping_factor(valve, trim.kv)
    result = turbulent_capacity(conditions, valve, trim)
    mass_flow = result.mass_flow
    viscosity = conditions.medium.viscosity
    if viscosity is not None and trim.kv:

        def excess(trial: float) -> float:
            return capacity(conditions, valve, trim, trial).mass_flow / trial - 1

        flow_per_reynolds = 1 / valve_reynolds(1.0, viscosity, trim, result.loading)
        mass_flow = _viscous_flow(excess, mass_flow, flow_per_reynolds)
        result = capacity(conditions, valve, trim, mass_flow)
    return Solution(conditions, valve, trim, opening, mass_flow, result)


def _viscous_flow(excess: Function, turbulent_flow: float, flow_per_reynolds: float) -> float:
    high = min(turbulent_flow, TURBULENT_REYNOLDS * flow_per_reynolds * _JUST_UNDER)
    at_high = excess(high)
    if at_high >= 0:
        return turbulent_flow

    jump = LAMINAR_REYNOLDS * flow_per_reynolds
    laminar_end = min(high, jump * _JUST_UNDER)
    at_laminar_end = excess(laminar_end)
    if at_laminar_end <= 0:
        low = laminar_end
        while (at_low := excess(low := low / 16)) <= 0:
            laminar_end, at_laminar_end = low, at_low
        return root(excess, low, laminar_end, at_low, at_laminar_end)

    low = jump * _JUST_OVER
    at_low = excess(low)
    if at_low < 0:
        # FR steps down at Rev = 10. A root on the steep stretch would fall as the drop grows.
        low, at_low = peak(excess, low, min(high, _STEEP_REYNOLDS * flow_per_reynolds))
        if at_low < 0:
            return jump * _JUST_OVER
    return root(excess, low, high, at_low, at_high)


def is_near_jump(solution: Solution) -> bool:
    """Whether the equations have no solution here, or several, so that a round trip may fail."""
    result = solution.capacity
    reynolds = result.reynolds
    if reynolds is None or reynolds > 100 * TURBULENT_REYNOLDS:
        return False
    if 0.9 * LAMINAR_REYNOLDS <= reynolds <= _STEEP_REYNOLDS:
        return True
    edge = solution.mass_flow * TURBULENT_REYNOLDS / reynolds
    under = capacity(solution.conditions, solution.valve, solution.trim, edge * _JUST_UNDER)
    turbulent = turbulent_capacity(solution.conditions, solution.valve, solution.trim)
    return under.viscous is not None and under.mass_flow < edge <= turbulent.mass_flow
