"""The one capacity function. Every solve is an inversion of it."""

from math import sqrt

from msgspec.structs import replace

from valvesizer.sizing import factors
from valvesizer.sizing.arithmetic import FLOATS, Arithmetic
from valvesizer.sizing.constants import AREA_PER_KV, TURBULENT_REYNOLDS
from valvesizer.sizing.model import Capacity, Conditions, TwoPhases, Valve
from valvesizer.sizing.travel import Trim
from valvesizer.sizing.viscous import valve_reynolds, viscous_capacity


def turbulent_capacity(
    conditions: Conditions, valve: Valve, trim: Trim, xp: Arithmetic = FLOATS
) -> Capacity:
    """W = Av FP Y sqrt(ΔPs ρ1), where the sizing drop ΔPs stops growing once the flow chokes."""
    medium, inlet, drop = conditions.medium, conditions.inlet, conditions.drop
    if medium.phases is not None:
        liquid = Conditions(medium.phases.liquid, inlet, drop)
        return _two_phase(
            conditions, medium.phases, turbulent_capacity(liquid, valve, trim), valve, trim
        )
    loading = 0.0 if valve.size is None else factors.loading_of(trim.kv, valve.size)
    fp, flp, xtp, y = 1.0, trim.fl, trim.xt, 1.0
    if valve.inlet_loss or valve.total_loss:
        fp = factors.piping_factor(valve.total_loss, loading, xp)
        flp = factors.recovery_with_fittings(flp, valve.inlet_loss, loading, xp)
        xtp = factors.drop_ratio_with_fittings(xtp, fp, valve.inlet_loss, loading)

    choked_drop = None
    if inlet is not None:
        if medium.compressible:
            choked_drop = factors.heat_ratio_factor(medium.specific_heat_ratio) * xtp * inlet
            y = factors.expansion_factor(drop, choked_drop, xp)
        else:
            choked_drop = factors.liquid_choked_drop(
                flp / fp, inlet, medium.ff, medium.vapor_pressure
            )
        drop = xp.minimum(drop, choked_drop)
    mass_flow = AREA_PER_KV * trim.kv * fp * y * xp.sqrt(drop * medium.density)
    return Capacity(mass_flow, choked_drop, loading, fp, flp, xtp, y)


def capacity(conditions: Conditions, valve: Valve, trim: Trim, mass_flow: float) -> Capacity:
    """What the valve passes at the Reynolds number of `mass_flow`; they are equal at a solution.

    It is the smaller of the two equations' flows, so choking and fittings never switch off.
    """
    phases = conditions.medium.phases
    if phases is not None:
        liquid = Conditions(phases.liquid, conditions.inlet, conditions.drop)
        return _two_phase(conditions, phases, capacity(liquid, valve, trim, mass_flow), valve, trim)
    turbulent = turbulent_capacity(conditions, valve, trim)
    return with_viscosity(turbulent, conditions, valve, trim, mass_flow)


def with_viscosity(
    result: Capacity, conditions: Conditions, valve: Valve, trim: Trim, mass_flow: float
) -> Capacity:
    """One phase's turbulent capacity, completed in place."""
    viscosity = conditions.medium.viscosity
    if viscosity is not None:
        result.reynolds = reynolds = valve_reynolds(mass_flow, viscosity, trim, result.loading)
        if reynolds < TURBULENT_REYNOLDS:
            result.viscous = viscous_capacity(conditions, valve, trim, result, reynolds)
            result.mass_flow = min(result.mass_flow, result.viscous.mass_flow)
    return result


def _two_phase(
    conditions: Conditions, phases: TwoPhases, liquid: Capacity, valve: Valve, trim: Trim
) -> Capacity:
    """1/W² is the mass-weighted mean of 1/W² for each phase alone. It chokes when both do."""
    gas = turbulent_capacity(Conditions(phases.gas, conditions.inlet, conditions.drop), valve, trim)
    share, mass_flow = phases.vapor_fraction, 0.0
    if liquid.mass_flow and gas.mass_flow:
        mass_flow = 1 / sqrt((1 - share) / liquid.mass_flow**2 + share / gas.mass_flow**2)
    choked_drop = max(liquid.choked_drop or 0.0, gas.choked_drop or 0.0)
    return replace(
        liquid, mass_flow=mass_flow, choked_drop=choked_drop, y=gas.y, phases=(liquid, gas)
    )
