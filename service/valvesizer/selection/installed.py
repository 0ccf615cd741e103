"""A valve in its system, which the cases' own pressures describe."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from math import sqrt

from msgspec.structs import replace

from valvesizer.sizing.capacity import capacity
from valvesizer.sizing.model import Conditions, Medium, Solution, Valve, two_phase_medium
from valvesizer.sizing.roots import root
from valvesizer.sizing.travel import Characteristic, MakerTable, Trim

GAIN_RANGE = (0.5, 3.0)
GAIN_SPREAD = 2.0
TOLERABLE_GAIN = 4.0  # an equal-percentage trim reaches ln 50 = 3.9 at a constant drop

_STEP = 1e-7
_NEAR_FLOW = 0.1
_SMOOTH_SAMPLES = 12
_FARTHEST = 1e8  # times the largest case's squared flow


def flow_of(conditions: Conditions, mass_flow: float) -> float:
    """The Q of the system curve: a liquid's volume, and a gas's mass."""
    medium = conditions.medium
    return mass_flow if medium.compressible else mass_flow / medium.density


def _between(low: float, high: float, share: float) -> float:
    return low + share * (high - low)


def _is_same_flow(flow: float, conditions: Conditions, larger: float, other: Conditions) -> bool:
    """Or so near, at another temperature, that a curve through both would follow the density."""

    def heaviness(each: Conditions) -> float:
        return each.medium.density / ((each.medium.compressible and each.inlet) or 1.0)

    apart, change = larger / flow - 1, abs(heaviness(other) / heaviness(conditions) - 1)
    return apart <= 1e-6 or apart < min(_NEAR_FLOW, 5 * change)


class System:
    """The pressures at the valve, linear in Q² between the cases and beyond them."""

    def __init__(self, points: Sequence[tuple[float, Conditions]]) -> None:
        self._squares = [flow * flow for flow, _ in points]
        self._conditions = [conditions for _, conditions in points]
        self.largest_flow = points[-1][0]

    @classmethod
    def through(cls, cases: Sequence[tuple[Conditions, float]]) -> "System | None":
        """From each case's conditions and mass flow. None unless they lie on one such curve."""
        points: list[tuple[float, Conditions]] = []
        for flow, conditions in sorted(((flow_of(*c), c[0]) for c in cases), key=lambda p: p[0]):
            if not points or not _is_same_flow(*points[-1], flow, conditions):
                points.append((flow, conditions))
            elif abs(conditions.drop / points[-1][1].drop - 1) > 1e-6:
                return None
        kinds = {
            (c.medium.compressible, c.medium.phases is None, c.inlet is None) for c, _ in cases
        }
        return cls(points) if len(points) > 1 and len(kinds) == 1 else None

    def at(self, square: float) -> Conditions | None:
        """At a squared flow. None where the system has no drop or no inlet pressure left."""
        index = bisect_right(self._squares, square, 1, len(self._squares) - 1)
        low, high = self._conditions[index - 1], self._conditions[index]
        start = self._squares[index - 1]
        share = (square - start) / (self._squares[index] - start)
        drop, inlet = _between(low.drop, high.drop, share), None
        if low.inlet is not None and high.inlet is not None:
            inlet = _between(low.inlet, high.inlet, share)
            drop = min(drop, inlet)
        if drop <= 0:
            return None
        medium = _medium_between(low, high, min(max(share, 0.0), 1.0), inlet)
        if inlet is not None and inlet < medium.vapor_pressure * (1 - 1e-9):
            return None
        return Conditions(medium, inlet, drop)

    def excess(self, valve: Valve, trim: Trim, square: float) -> float:
        """What the valve would pass, squared, less the squared flow. It is nearly linear."""
        conditions = self.at(square)
        if conditions is None or trim.kv <= 0:
            return -square
        mass_flow = sqrt(square) / flow_of(conditions, 1.0)
        passed = flow_of(conditions, capacity(conditions, valve, trim, mass_flow).mass_flow)
        return passed * passed - square

    def flow(self, valve: Valve, trim: Trim) -> float | None:
        """Where the valve and the system meet. None if they never do."""

        def excess(square: float) -> float:
            return self.excess(valve, trim, square)

        largest = self._squares[-1]
        low, at_low = 0.0, 0.0
        for square in (1e-16 * largest, *self._squares):
            if (value := excess(square)) > 0:
                low, at_low = square, value
            elif low:
                return sqrt(root(excess, low, square, at_low, value))
        while 0 < low < _FARTHEST * largest:
            if (value := excess(2 * low)) <= 0:
                return sqrt(root(excess, low, 2 * low, at_low, value))
            low, at_low = 2 * low, value
        return None if low else 0.0


def _medium_between(low: Conditions, high: Conditions, share: float, inlet: float | None) -> Medium:
    first, second = low.medium, high.medium
    if first == second and not first.compressible:
        return first
    if first.phases is not None and second.phases is not None:
        one, other = first.phases, second.phases
        liquid, gas = (
            _medium_between(replace(low, medium=a), replace(high, medium=b), share, inlet)
            for a, b in ((one.liquid, other.liquid), (one.gas, other.gas))
        )
        liquid = replace(liquid, vapor_pressure=min(liquid.vapor_pressure, inlet or 0.0))
        return two_phase_medium(
            _between(one.vapor_fraction, other.vapor_fraction, share), liquid, gas
        )
    density = _between(first.density, second.density, share)
    if first.compressible and inlet and low.inlet and high.inlet:
        density = inlet * _between(first.density / low.inlet, second.density / high.inlet, share)
    viscosity = first.viscosity or second.viscosity
    if first.viscosity and second.viscosity:
        viscosity = _between(first.viscosity, second.viscosity, share)
    return Medium(
        first.compressible,
        density,
        viscosity,
        _between(first.vapor_pressure, second.vapor_pressure, share),
        _between(first.ff, second.ff, share),
        _between(first.specific_heat_ratio, second.specific_heat_ratio, share),
        _between(first.compressibility, second.compressibility, share),
    )


def authority(system: System, valve: Valve, full_open: Trim) -> float | None:
    """The drop at full opening over the drop at no flow."""
    flow, shut = system.flow(valve, full_open), system.at(0.0)
    opened = system.at(flow * flow) if flow else None
    # A drop that grows with the flow is no system curve.
    if shut is None or opened is None or opened.drop > shut.drop * (1 + 1e-9):
        return None
    return opened.drop / shut.drop


def installed_gain(system: System, cases: Sequence[Solution]) -> tuple[float, float] | None:
    """The least and the most of d(Q / largest Q)/dh from the smallest case to the largest."""
    valve = cases[0].valve
    curve = valve.curve
    known = sorted(
        (flow_of(case.conditions, case.mass_flow), case.opening)
        for case in cases
        if case.opening is not None
    )
    if curve is None or len(known) < len(cases):
        return None
    if any(later < earlier - 1e-9 for (_, earlier), (_, later) in pairwise(known)):
        return None
    start, end = known[0][1], known[-1][1]
    if end - start < 10 * _STEP:
        return None

    # The gain has corners at each case and at each point of a table, so both sides are taken.
    if isinstance(curve, MakerTable):
        inner = [opening for opening in curve.openings if start < opening < end]
    else:
        inner = [_between(start, end, i / _SMOOTH_SAMPLES) for i in range(1, _SMOOTH_SAMPLES)]
    for opening in inner:
        if flow := system.flow(valve, curve.trim_at(opening)):
            known.append((flow, opening))
    gains = [
        gain
        for flow, opening in known
        for step in (-_STEP, _STEP)
        if start <= opening + step <= end
        and (gain := _gain(system, valve, curve, flow, opening, step)) is not None
    ]
    return (min(gains), max(gains)) if gains else None


def gain_fault(least: float, most: float) -> tuple[float, float]:
    """How many times outside its range the gain is, and how many times past its spread; or 1."""
    least = max(least, 1e-9)
    outside = max(GAIN_RANGE[0] / least, most / GAIN_RANGE[1], 1.0)
    return outside, max(most / least / GAIN_SPREAD, 1.0)


def _gain(
    system: System,
    valve: Valve,
    curve: Characteristic | MakerTable,
    flow: float,
    opening: float,
    step: float,
) -> float | None:
    """dQ/dh by the implicit function theorem, on the side of `step`."""
    trim, square = curve.trim_at(opening), flow * flow
    here = system.excess(valve, trim, square)
    by_opening = system.excess(valve, curve.trim_at(opening + step), square) - here
    by_log_flow = system.excess(valve, trim, square * (1 + step) ** 2) - here
    if by_log_flow * step >= 0:
        return None
    return -by_opening / by_log_flow * flow / system.largest_flow + 0.0
