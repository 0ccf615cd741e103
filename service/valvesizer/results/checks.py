"""The checks on an operating point. Each runs when its inputs are there."""

from math import sqrt

from valvesizer.codes import WORST_FIRST, Severity
from valvesizer.inputs.duty import Duty
from valvesizer.inputs.installation import Installation
from valvesizer.results.cavitation import add_flashing, check_cavitation
from valvesizer.results.findings import Assessment, Finding, StatedLimits
from valvesizer.results.noise import estimate_noise
from valvesizer.results.outlet import outlet_findings
from valvesizer.sizing import checks
from valvesizer.sizing.constants import N18
from valvesizer.sizing.flow import is_near_jump
from valvesizer.sizing.model import Conditions, Medium, Outlet, Solution
from valvesizer.sizing.travel import ROUNDING
from valvesizer.units.lookup import UNITS

USUAL_LIMITS = StatedLimits()

# Our own choices, from usual practice. Of two, the first is a caution and the second critical.
LIQUID_VELOCITY = (5.0, 10.0)  # m/s
TWO_PHASE_VELOCITY = (150.0, 300.0)
GAS_VELOCITY = 50.0  # m/s, and only `info`: it is the Mach number that matters
MACH = (checks.QUIET_MACH, 0.5)
NOISE = (85.0, 110.0)  # dB(A)
MOSTLY_GAS = 0.5  # of the mass
_NO_CUSHION = 0.95  # of the volume, as liquid: so little gas does not stop cavitation
_NEAR_FULL_TRAVEL = 0.9
_SMALL_FOR_LINE = 0.48  # half the line, as nominal sizes are rounded: DN32 is half of DN65
_ROTARY_STYLES = ("ball", "segmented_ball", "butterfly", "butterfly_offset")
OVERSIZED = 0.2  # of the rating
_SOUND_IN_STEAM = 420.0  # m/s, at the least
_SLIGHT_VISCOUS_LOSS = 0.9  # FR

_TINY = 1e-12  # m
_SCOPE_LOADING = (0.047 * N18) ** 2
_SMALL_DROP = 0.1 * UNITS["psi"].factor * (1 - ROUNDING)


def assess(
    duty: Duty,
    installation: Installation,
    solution: Solution,
    outlet: Outlet | None,
    safety_factor: float | None = None,
    limits: StatedLimits = USUAL_LIMITS,
    *,
    largest: bool = True,
) -> Assessment:
    """Only the `largest` case of a valve can show that it is oversized, or sets its size."""
    point = Assessment(duty, installation, solution, outlet, safety_factor, limits, [])
    if solution.is_shut:
        return _at_rest(point)
    if solution.valve.rated_kv is not None:
        _check_rating(point, solution.valve.rated_kv, largest)
    if duty.fluid.phase == "liquid":
        check_cavitation(point)
    elif duty.fluid.phase == "two_phase":
        _check_two_phases(point)
    if outlet is not None:
        point.findings += outlet_findings(duty, solution.conditions.drop, outlet)
    if installation.line is not None or solution.valve.size is not None:
        point.velocities, found = body_findings(
            solution.conditions, solution.mass_flow, outlet, installation, limits
        )
        point.findings.extend(found)
    estimate_noise(point)
    if point.noise is not None:
        point.findings += _graded("high_noise", point.noise, NOISE, limits.noise)
    if installation.stated.style in _ROTARY_STYLES and point.flashes:
        point.findings.append(Finding("style_unsuited", "critical"))
    _check_scope(point, largest)
    return point


def _at_rest(point: Assessment) -> Assessment:
    """Nothing flows through a shut valve, so nothing cavitates, cools or makes a noise."""
    conditions, size, line = (
        point.solution.conditions,
        point.solution.valve.size,
        point.installation.line,
    )
    if size is not None or line is not None:
        outlet = checks.isothermal_outlet(conditions.medium, conditions.inlet, conditions.drop)
        point.velocities = checks.velocities(0.0, conditions.medium.density, outlet, size, line)
    return point


def velocity_limit(medium: Medium, outlet: Outlet | None) -> float:
    """The usual one at the outlet."""
    if medium.phases is not None or (outlet is not None and 0 < outlet.vapor_fraction < MOSTLY_GAS):
        return _two_phase_limits(outlet)[0]
    return GAS_VELOCITY if medium.compressible else LIQUID_VELOCITY[0]


def _two_phase_limits(outlet: Outlet | None) -> tuple[float, float]:
    """They are for steam. A heavier vapour chokes sooner, in step with its speed of sound."""
    if outlet is None or outlet.vapor_fraction >= MOSTLY_GAS or not outlet.speed_of_sound:
        return TWO_PHASE_VELOCITY
    scale = min(outlet.speed_of_sound / _SOUND_IN_STEAM, 1.0)
    return TWO_PHASE_VELOCITY[0] * scale, TWO_PHASE_VELOCITY[1] * scale


def smallest_outlet(point: Assessment) -> float:
    """The size of body and pipe, in m, at which neither velocity nor Mach number is a caution."""
    solution, limits, outlet = point.solution, point.limits, point.outlet
    medium = solution.conditions.medium
    if not (medium.compressible or (outlet and outlet.vapor_fraction)):
        limit = limits.velocity or LIQUID_VELOCITY[0]
        return checks.bore_for(solution.mass_flow, (outlet or medium).density, limit)
    outlet = outlet or checks.isothermal_outlet(medium, point.duty.inlet, solution.conditions.drop)
    # In a tiny body every limit is passed, and each excess falls with the square of the size.
    speeds = checks.velocities(solution.mass_flow, medium.density, outlet, _TINY, None)
    found = _speed_findings(medium, outlet, speeds, limits)
    if outlet.vapor_fraction < MOSTLY_GAS and limits.mach is None:
        found = [each for each in found if each.code != "high_mach"]
        found.append(Finding("high_mach", "critical", speeds.mach or 1.0))
    return _TINY * sqrt(max(each.excess for each in found if each.severity != "info"))


def smallest_inlet(point: Assessment) -> float:
    """The bore, in m, at which a liquid's velocity in the inlet pipe is no caution."""
    medium, limit = point.solution.conditions.medium, point.limits.velocity or LIQUID_VELOCITY[0]
    liquid = point.solution.mass_flow * _liquid_share_by_volume(medium)
    return checks.bore_for(liquid, medium.density, limit)


def _graded(
    code: str, value: float, usual: tuple[float, float], stated: float | None, place: str = ""
) -> list[Finding]:
    limit = usual[0] if stated is None else stated
    if value <= limit:
        return []
    return [Finding(code, "critical" if value > usual[1] else "caution", value, limit, place)]


def _check_rating(point: Assessment, rated: float, largest: bool) -> None:
    solution, found = point.solution, point.findings
    kv, with_margin = solution.trim.kv, solution.trim.kv * (point.safety_factor or 1.0)
    is_off_curve = solution.valve.curve is not None and solution.opening is None
    if solution.is_below_curve:
        found.append(Finding("below_controllable_range", "caution", kv, rated))
    elif is_off_curve or kv > rated * (1 + ROUNDING):
        found.append(Finding("exceeds_rating", "critical", kv, rated))
    elif with_margin > rated * (1 + ROUNDING):
        found.append(Finding("margin_exceeds_rating", "caution", with_margin, rated))
    most = point.limits.travel or _NEAR_FULL_TRAVEL
    if solution.opening is not None and solution.opening > most + ROUNDING:
        found.append(Finding("near_full_travel", "caution", solution.opening, most))
    if largest and kv < OVERSIZED * rated * (1 - ROUNDING):
        severity: Severity = "info" if point.limits.is_on_off else "caution"
        found.append(Finding("oversized", severity, kv / rated, OVERSIZED))


def _check_two_phases(point: Assessment) -> None:
    conditions, found = point.solution.conditions, point.findings
    assert conditions.medium.phases is not None
    share = conditions.medium.phases.vapor_fraction
    found.append(Finding("two_phase_uncertain", "caution", share))
    boils = (conditions.inlet or 0.0) - conditions.drop <= conditions.medium.vapor_pressure
    if boils and share < MOSTLY_GAS:
        add_flashing(point)
    elif not boils and _liquid_share_by_volume(conditions.medium) > _NO_CUSHION:
        check_cavitation(point)


def body_findings(
    conditions: Conditions,
    mass_flow: float,
    outlet: Outlet | None,
    installation: Installation,
    limits: StatedLimits,
) -> tuple[checks.Velocities, list[Finding]]:
    """What the body's size and the pipes decide, whatever the trim."""
    medium, size, line = conditions.medium, installation.valve.size, installation.line
    outlet = outlet or checks.isothermal_outlet(medium, conditions.inlet, conditions.drop)
    speeds = checks.velocities(mass_flow, medium.density, outlet, size, line)
    found = _speed_findings(medium, outlet, speeds, limits)
    if size is not None and line is not None and size < _SMALL_FOR_LINE * line.inlet_size:
        found.append(Finding("small_for_line", "caution", size, line.inlet_size / 2))
    return speeds, found


def _speed_findings(
    medium: Medium, outlet: Outlet, speeds: checks.Velocities, limits: StatedLimits
) -> list[Finding]:
    if not (medium.compressible or outlet.vapor_fraction):
        fastest, place = speeds.fastest
        return _graded("high_velocity", fastest, LIQUID_VELOCITY, limits.velocity, place)
    found = _velocity_findings(medium, outlet, speeds, limits.velocity)[:1]
    # Against its gas's speed of sound, a wet mixture's Mach number says little until it is 1.
    if speeds.mach and (outlet.vapor_fraction >= MOSTLY_GAS or speeds.mach >= 1 or limits.mach):
        found += _graded("high_mach", speeds.mach, MACH, limits.mach)
    return found


def _velocity_findings(
    medium: Medium, outlet: Outlet, speeds: checks.Velocities, stated: float | None
) -> list[Finding]:
    """Worst first. Where the phase changes, the liquid and the mixture each have their limit."""
    (fastest, place), found = speeds.fastest, []
    if outlet.vapor_fraction < 1:
        found += _graded("high_velocity", fastest, _two_phase_limits(outlet), stated, place)
    elif stated is not None and fastest > stated:
        found.append(Finding("high_velocity", "caution", fastest, stated, place))
    if stated is None:
        liquid, side = max(
            (speeds.valve_inlet or 0.0, "valve"), (speeds.inlet_pipe or 0.0, "inlet pipe")
        )
        liquid *= _liquid_share_by_volume(medium)
        found += _graded("high_velocity", liquid, LIQUID_VELOCITY, None, side)
        if outlet.vapor_fraction >= MOSTLY_GAS and fastest > GAS_VELOCITY:
            found.append(Finding("high_velocity", "info", fastest, GAS_VELOCITY, place))
    return sorted(found, key=lambda each: (WORST_FIRST[each.severity], -each.excess))


def _liquid_share_by_volume(medium: Medium) -> float:
    if medium.phases is None:
        return 0.0 if medium.compressible else 1.0
    return (1 - medium.phases.vapor_fraction) * medium.density / medium.phases.liquid.density


def _check_scope(point: Assessment, largest: bool) -> None:
    """Where the standard stops vouching for its equations."""
    solution, found = point.solution, point.findings
    result, medium = solution.capacity, solution.conditions.medium
    if point.duty.fluid.is_dense:
        found.append(Finding("dense_phase", "caution"))
    if result.loading >= _SCOPE_LOADING:
        relative = result.loading**0.5 / N18
        found.append(Finding("coefficient_outside_scope", "caution", relative, 0.047))
    if medium.compressible:
        gamma = medium.specific_heat_ratio
        if solution.choked:
            found.append(Finding("choked_flow", "info"))
        if not 1.08 <= gamma <= 1.65:
            limit = min(max(gamma, 1.08), 1.65)
            found.append(Finding("specific_heat_ratio_outside_scope", "info", gamma, limit))
        if solution.trim.xt > 0.84:
            found.append(Finding("xt_outside_scope", "info", solution.trim.xt, 0.84))
    if solution.conditions.drop < _SMALL_DROP:
        found.append(
            Finding("small_pressure_drop", "caution", solution.conditions.drop, _SMALL_DROP)
        )
    fr = 1.0 if result.viscous is None else result.viscous.fr
    severity: Severity = "caution" if largest and fr < _SLIGHT_VISCOUS_LOSS else "info"
    if result.viscous is not None:
        found.append(Finding("non_turbulent", severity, fr))
    if is_near_jump(solution):
        found.append(Finding("near_regime_jump", severity))
