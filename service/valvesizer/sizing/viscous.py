"""Non-turbulent flow (IEC 60534-2-1, Annex A). docs/method.md says which choices are ours."""

from math import log10, sqrt

from valvesizer.sizing.arithmetic import FLOATS, Arithmetic
from valvesizer.sizing.constants import (
    AREA_PER_KV,
    GAS_CONSTANT,
    LAMINAR_REYNOLDS,
    N2,
    N4,
    N27,
    TURBULENT_REYNOLDS,
)
from valvesizer.sizing.factors import expansion_factor, loading_of
from valvesizer.sizing.model import Capacity, Conditions, Valve, ViscousCapacity
from valvesizer.sizing.roots import peak
from valvesizer.sizing.travel import Trim


def valve_reynolds(
    mass_flow: float, viscosity: float, trim: Trim, loading: float, xp: Arithmetic = FLOATS
) -> float:
    """Rev. The standard's Q/ν equals W/μ, which for a gas needs no pressure."""
    approach = xp.sqrt(xp.sqrt(trim.fl * trim.fl * loading / N2 + 1))
    return N4 * trim.fd * 3600 * mass_flow / (viscosity * xp.sqrt(trim.kv * trim.fl)) * approach


def trim_constant(valve: Valve, kv: float, loading: float) -> float:
    """n. The standard fitted its full-size term at rated travel, so that takes the rating."""
    if valve.size is None:
        return 1.0
    full_size = N2 / loading_of(max(valve.rated_kv or 0.0, kv), valve.size)
    return max(1.0, min(full_size, 1 + 140 * float(loading ** (1 / 3))))


def reynolds_factor(reynolds: float, fl: float, n: float) -> float:
    """FR."""
    factor = min(1.0, 0.026 / fl * sqrt(n * reynolds))
    if reynolds < LAMINAR_REYNOLDS:
        return factor
    return min(factor, 1 + 0.33 * sqrt(fl / sqrt(n)) * log10(reynolds / TURBULENT_REYNOLDS))


def viscous_expansion_factor(x: float, choked_x: float, reynolds: float) -> float:
    """Y of a gas: laminar up to Rev = 1000, then linear in Rev to the turbulent one."""
    laminar = sqrt(1 - x / 2)
    share = max(reynolds - 1000, 0.0) / (TURBULENT_REYNOLDS - 1000)
    return laminar + share * (expansion_factor(x, choked_x) - laminar)


def viscous_capacity(
    conditions: Conditions, valve: Valve, trim: Trim, turbulent: Capacity, reynolds: float
) -> ViscousCapacity:
    """The flow by the non-turbulent equation alone."""
    medium, inlet, drop = conditions.medium, conditions.inlet, conditions.drop
    n = trim_constant(valve, trim.kv, turbulent.loading)
    fr = reynolds_factor(reynolds, trim.fl, n)
    if not medium.compressible or inlet is None or turbulent.choked_drop is None:
        mass_flow = AREA_PER_KV * trim.kv * fr * sqrt(drop * medium.density)
        return ViscousCapacity(mass_flow, n, fr, 1.0, drop)

    choked_x = turbulent.choked_drop / inlet
    x = _held_drop_ratio(drop / inlet, choked_x, reynolds)
    y = viscous_expansion_factor(x, choked_x, reynolds)
    mass_per_kelvin = 1e3 * medium.density * medium.compressibility * GAS_CONSTANT / inlet  # M/T1
    per_hour = N27 * trim.kv * fr * y * inlet / 1e3 * sqrt(x * (2 - x) * mass_per_kelvin)
    return ViscousCapacity(per_hour / 3600, n, fr, y, x * inlet)


def _held_drop_ratio(x: float, choked_x: float, reynolds: float) -> float:
    """The ratio up to `x` at which the gas equation is largest: beyond, it would fall again."""

    def shape(ratio: float) -> float:
        return viscous_expansion_factor(ratio, choked_x, reynolds) * sqrt(ratio * (2 - ratio))

    # Y has a corner at the choked ratio, and each side of it can have a maximum.
    stretches = [(0.0, x)] if x <= choked_x else [(0.0, choked_x), (choked_x, x)]
    tops = [
        high if shape(high) >= shape(high * (1 - 1e-7)) else peak(shape, low, high)[0]
        for low, high in stretches
    ]
    return max(tops, key=shape)
