"""The turbulent equation of one phase, turned round for the drop and for the coefficient.

These take floats or arrays. Where there is no answer, an array gets NaN, and a float raises
ValueError or ZeroDivisionError.
"""

from valvesizer.sizing import factors
from valvesizer.sizing.arithmetic import Arithmetic, Numbers
from valvesizer.sizing.constants import AREA_PER_KV, N2, N5
from valvesizer.sizing.model import Capacity, Medium, Valve
from valvesizer.sizing.travel import ROUNDING, Trim

_NEWTON_STEPS = 40
_LAST_STEP = 1e-7  # Newton's method squares it, so the answer is then exact


def drop_for(
    mass_flow: Numbers, most: Capacity, widest: Numbers, compressible: bool, xp: Arithmetic
) -> Numbers:
    """The smallest drop that passes the flow. `most` is the capacity at the drop `widest`."""
    choked_drop: Numbers = most.choked_drop
    last = xp.minimum(widest, choked_drop)
    share = mass_flow / most.mass_flow
    if compressible:
        # With t² = ΔP/ΔPchoked, the flow is (3t − t³)/2 of the choked one.
        of_choked = xp.minimum(1.5 * share * most.y * xp.sqrt(last / choked_drop), 1.0)
        t = 2 * xp.sin(xp.asin(of_choked) / 3)
        drop = t * t * choked_drop
    else:
        drop = share * share * last
    return xp.where(share >= 1 - ROUNDING, last, drop)


def coefficient_for(
    mass_flow: Numbers,
    medium: Medium,
    inlet: Numbers,
    drop: Numbers,
    valve: Valve,
    trim: Trim,
    xp: Arithmetic,
) -> Numbers:
    """The Kv that passes the flow, where the factors are those of `trim` at every opening."""
    kv_at_one_pascal = mass_flow / (AREA_PER_KV * xp.sqrt(medium.density))
    unchoked = kv_at_one_pascal / xp.sqrt(drop)
    per_kv = 0.0 if valve.size is None else factors.loading_of(1.0, valve.size)
    if not medium.compressible:
        # A fitting's factor with the sign of its loss changed is its own inverse.
        limit = factors.liquid_choked_drop(trim.fl, inlet, medium.ff, medium.vapor_pressure)
        choked = kv_at_one_pascal / xp.sqrt(limit)
        loss = trim.fl * trim.fl * valve.inlet_loss
        return xp.maximum(
            unchoked * factors.piping_factor(-valve.total_loss, per_kv * unchoked * unchoked, xp),
            choked * factors.piping_factor(-loss, per_kv * choked * choked, xp),
        )

    limit = factors.heat_ratio_factor(medium.specific_heat_ratio) * trim.xt * inlet
    inlet_loss = trim.xt * valve.inlet_loss * N2 / N5  # as xTP weighs it
    bend = (inlet_loss - valve.total_loss) * per_kv * unchoked * unchoked / N2
    is_choked = drop * (1 + 2.25 * bend) >= limit  # at Y = 2/3
    kv = xp.where(
        is_choked,
        1.5 * kv_at_one_pascal / xp.sqrt(limit),
        unchoked * _inverse_expansion(xp.where(is_choked, 0.0, drop / (3 * limit)), bend, xp),
    )
    loss = xp.where(is_choked, inlet_loss, valve.total_loss)
    return kv * factors.piping_factor(-loss, per_kv * kv * kv, xp)


def _inverse_expansion(share: Numbers, bend: Numbers, xp: Arithmetic) -> Numbers:
    """u = 1/Y of an unchoked gas. Through xTP, Y = 1 − share (1 + bend u²), which is a cubic."""
    linear, cubic = 1 - share, share * bend
    u = xp.where(cubic < 0, 1.5, 1.0)  # the side from which the steps cannot overshoot
    for _ in range(_NEWTON_STEPS):
        curved = cubic * u * u
        step = (u * (linear - curved) - 1) / (linear - 3 * curved)
        u = u - step
        if not xp.any(abs(step) > _LAST_STEP):
            break
    return u
