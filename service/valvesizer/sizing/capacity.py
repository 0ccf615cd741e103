"""The one capacity function. Every solve is an inversion of it."""

from math import sqrt

from valvesizer.sizing import factors
from valvesizer.sizing.constants import AREA_PER_KV, TURBULENT_REYNOLDS
from valvesizer.sizing.model import Capacity, Conditions, Valve
from valvesizer.sizing.travel import Trim
from valvesizer.sizing.viscous import valve_reynolds, viscous_capacity


def turbulent_capacity(conditions: Conditions, valve: Valve, trim: Trim) -> Capacity:
    """W = Av FP Y sqrt(ΔPs ρ1), where the sizing drop ΔPs stops growing once the flow chokes."""
    medium, inlet, drop = conditions.medium, conditions.inlet, conditions.drop
    loading = 0.0 if valve.size is None else factors.loading_of(trim.kv, valve.size)
    fp, flp, xtp, y = 1.0, trim.fl, trim.xt, 1.0
    if valve.inlet_loss or valve.total_loss:
        fp = factors.piping_factor(valve.total_loss, loading)
        flp = factors.recovery_with_fittings(flp, valve.inlet_loss, loading)
        xtp = factors.drop_ratio_with_fittings(xtp, fp, valve.inlet_loss, loading)

    choked_drop = None
    if inlet is not None:
        if medium.compressible:
            choked_drop = factors.heat_ratio_factor(medium.specific_heat_ratio) * xtp * inlet
            y = factors.expansion_factor(drop, choked_drop)
        else:
            choked_drop = flp * flp / (fp * fp) * (inlet - medium.ff * medium.vapor_pressure)
        if drop > choked_drop:
            drop = choked_drop
    mass_flow = AREA_PER_KV * trim.kv * fp * y * sqrt(drop * medium.density)
    return Capacity(mass_flow, choked_drop, loading, fp, flp, xtp, y)


def capacity(conditions: Conditions, valve: Valve, trim: Trim, mass_flow: float) -> Capacity:
    """What the valve passes at the Reynolds number of `mass_flow`; they are equal at a solution.

    It is the smaller of the two equations' flows, so choking and fittings never switch off.
    """
    result = turbulent_capacity(conditions, valve, trim)
    viscosity = conditions.medium.viscosity
    if viscosity is not None:
        result.reynolds = reynolds = valve_reynolds(mass_flow, viscosity, trim, result.loading)
        if reynolds < TURBULENT_REYNOLDS:
            result.viscous = viscous_capacity(conditions, valve, trim, result, reynolds)
            result.mass_flow = min(result.mass_flow, result.viscous.mass_flow)
    return result
