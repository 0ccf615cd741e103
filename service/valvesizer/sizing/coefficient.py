"""The coefficient that passes a flow: the smallest, where several do."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf, sqrt

from valvesizer.sizing.capacity import capacity, turbulent_capacity, with_viscosity
from valvesizer.sizing.constants import N2, N18
from valvesizer.sizing.model import (
    Conditions,
    PipingFactorUndefinedError,
    Solution,
    Valve,
    ValveTooSmallError,
)
from valvesizer.sizing.roots import first_root, root
from valvesizer.sizing.travel import ROUNDING, MakerTable, Trim

_BRACKET = 0.075  # Kv / (N18 d²) at which the standard's iteration ends
_LARGEST_KV = 1e12  # ends the search for a viscous flow through a valve of no stated size
_SCAN_STEP = 1.1


def solve_coefficient(conditions: Conditions, valve: Valve, mass_flow: float) -> Solution:
    """Raises ValveTooSmallError where the body has no such coefficient."""
    if isinstance(valve.curve, MakerTable):
        return _along_table(conditions, valve, valve.curve, mass_flow)
    return _with_fixed_factors(conditions, valve, valve.factors, mass_flow)


def check_piping_factor(valve: Valve, kv: float) -> None:
    """For a coefficient that the caller states, which no bracket has kept in range."""
    if valve.total_loss < 0 and kv >= piping_factor_pole(valve) * (1 - ROUNDING):
        raise PipingFactorUndefinedError(piping_factor_pole(valve))


def piping_factor_pole(valve: Valve) -> float:
    """The coefficient from which FP has no value."""
    if valve.size is None or valve.total_loss >= 0:
        return inf
    return (valve.size * 1e3) ** 2 * sqrt(-N2 / valve.total_loss)


def largest_kv(valve: Valve) -> float:
    """The most that this body can have."""
    if valve.size is None:
        return _LARGEST_KV
    pole = piping_factor_pole(valve)
    limit = min(_BRACKET * N18 * (valve.size * 1e3) ** 2, 0.99 * pole)
    rated = valve.rated_kv or 0.0
    if isinstance(valve.curve, MakerTable):
        rated = max(rated, valve.curve.top.kv)
    # A maker's rating extends the bracket, as far as FP has a value.
    rated *= 1 + ROUNDING
    return max(limit, rated if rated < pole else 0.99 * pole) if rated > limit else limit


def _with_fixed_factors(
    conditions: Conditions, valve: Valve, factors: Trim, mass_flow: float, floor: float = 0.0
) -> Solution:
    if floor or valve.has_fittings or conditions.medium.phases:
        trim = factors.with_kv(max(_turbulent_kv(conditions, valve, factors, mass_flow), floor))
        result = capacity(conditions, valve, trim, mass_flow)
    else:  # the factors do not depend on the coefficient, so one evaluation serves
        result = turbulent_capacity(conditions, valve, factors.with_kv(1.0))
        trim = factors.with_kv(mass_flow / result.mass_flow)
        result.mass_flow, result.loading = mass_flow, result.loading * trim.kv * trim.kv
        with_viscosity(result, conditions, valve, trim, mass_flow)
    if result.viscous is not None and result.mass_flow < mass_flow * (1 - 1e-12):
        trim = _viscous_trim(conditions, valve, trim, mass_flow)
        result = capacity(conditions, valve, trim, mass_flow)
    opening = None if valve.curve is None else valve.curve.locate(trim.kv)[1]
    return Solution(conditions, valve, trim, opening, mass_flow, result)


def _viscous_trim(conditions: Conditions, valve: Valve, turbulent: Trim, mass_flow: float) -> Trim:
    """Viscosity only takes capacity away, so the search starts from the turbulent answer."""

    def excess(kv: float) -> float:
        passed = capacity(conditions, valve, turbulent.with_kv(kv), mass_flow)
        return passed.mass_flow / mass_flow - 1

    start, limit = turbulent.kv, largest_kv(valve)
    kv = first_root(excess, start, excess(start), _steps(start, limit))
    if kv is None:
        raise ValveTooSmallError(limit)
    return turbulent.with_kv(kv)


def _turbulent_kv(conditions: Conditions, valve: Valve, factors: Trim, mass_flow: float) -> float:
    if not valve.has_fittings:  # the capacity is then proportional to the coefficient
        return mass_flow / turbulent_capacity(conditions, valve, factors.with_kv(1.0)).mass_flow

    # Resistances add in series: 1/W² is linear in 1/Kv² for a liquid, and nearly so for a gas.
    def shortfall(resistance: float) -> float:
        trim = factors.with_kv(limit / sqrt(resistance))
        return (mass_flow / turbulent_capacity(conditions, valve, trim).mass_flow) ** 2 - 1

    limit, low = largest_kv(valve), 1.0
    at_low = shortfall(low)
    if at_low > 0:
        raise ValveTooSmallError(limit)
    high = 4 / max(at_low + 1, 1e-8)
    while (at_high := shortfall(high)) < 0:
        low, at_low, high = high, at_high, 4 * high / max(at_high + 1, 1e-8)
    return limit / sqrt(root(shortfall, low, high, at_low, at_high))


def _steps(start: float, end: float) -> Iterator[float]:
    while start < end:
        start = min(start * _SCAN_STEP, end)
        yield start


def _along_table(
    conditions: Conditions, valve: Valve, table: MakerTable, mass_flow: float
) -> Solution:
    """The unknown is the opening: on a flat step the factors move while the coefficient stands."""
    limit = largest_kv(valve) if valve.total_loss < 0 else inf
    viscous = False

    def excess(opening: float) -> float:
        nonlocal viscous
        trim = table.trim_at(opening)
        if trim.kv <= 0:
            return -1.0
        if trim.kv > limit:
            trim = trim.with_kv(limit)
        passed = capacity(conditions, valve, trim, mass_flow)
        viscous = viscous or passed.viscous is not None
        return passed.mass_flow / mass_flow - 1

    start = table.openings[0]
    at_start = excess(start)
    if at_start >= 0:
        return _with_fixed_factors(conditions, valve, table.trims[0], mass_flow)
    opening = first_root(excess, start, at_start, table.openings[1:])
    if viscous:  # the viscous capacity can rise and fall between two points of the table
        opening = first_root(excess, start, at_start, _subdivided(table.openings))
    if opening is None:
        top = table.top
        return _with_fixed_factors(conditions, valve, top, mass_flow, min(top.kv, limit))
    trim = table.trim_at(opening)
    if trim.kv > limit:
        raise ValveTooSmallError(limit)
    if trim.kv < 1e-4 * table.trims[-1].kv:  # so near the seat that the opening has too few digits
        return _with_fixed_factors(conditions, valve, trim, mass_flow)
    result = capacity(conditions, valve, trim, mass_flow)
    return Solution(conditions, valve, trim, opening, mass_flow, result)


def _subdivided(openings: tuple[float, ...]) -> Iterator[float]:
    for low, high in pairwise(openings):
        parts = 1 + int((high - low) / 0.026)
        yield from (low + (high - low) * part / parts for part in range(1, parts))
        yield high
