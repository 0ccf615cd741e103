"""An assessed operating point into the answer that every solve shares."""

from collections.abc import Callable
from typing import TypeVar

from valvesizer.inputs.fluid.inlet import describe_fluid
from valvesizer.inputs.notes import Notes, worst_first
from valvesizer.inputs.output_units import OutputUnits, rounded
from valvesizer.results.assumptions import add_assumptions, implied_style_warnings
from valvesizer.results.findings import Assessment
from valvesizer.results.wording import word
from valvesizer.schemas.common import Quantity
from valvesizer.schemas.solves import Cavitation, Factors, Noise, OutletState, Sizing, Velocity
from valvesizer.sizing.checks import NOISE_FLOOR, Velocities
from valvesizer.sizing.factors import heat_ratio_factor
from valvesizer.sizing.model import Outlet
from valvesizer.sizing.travel import MakerTable
from valvesizer.units.lookup import CV_PER_KV

SizingT = TypeVar("SizingT", bound=Sizing)

METHOD = "IEC 60534-2-1:2011 (ISA-75.01.01-2012)"


def describe(
    new_answer: Callable[..., SizingT], point: Assessment, notes: Notes, output: OutputUnits
) -> SizingT:
    solution, conditions = point.solution, point.solution.conditions
    kv, inlet, drop = solution.trim.kv, conditions.inlet, conditions.drop
    warnings = notes.warnings.copy()
    if warnings and point.findings:  # a finding takes the place of a milder note of its kind
        warnings = [w for w in warnings if all(w.code != each.code for each in point.findings)]
    for finding in point.findings:
        warnings.append(word(finding, point, output))
    answer = new_answer(
        cv=rounded(kv * CV_PER_KV),
        kv=rounded(kv),
        flow=output.flow.quantity(solution.mass_flow),
        mass_flow=output.quantity("mass_flow", solution.mass_flow),
        pressure_drop=output.quantity("pressure_drop", drop),
        choked=solution.choked,
        regime=solution.regime,
        factors=_factors(point),
        fluid=describe_fluid(point.duty.fluid, output),
        assumptions=notes.assumptions.copy(),
        warnings=worst_first(warnings) if len(warnings) > 1 else warnings,
        method=METHOD,
    )
    add_assumptions(answer.assumptions, point, answer.factors)
    if point.installation.is_style_implied:
        answer.warnings = worst_first(warnings + implied_style_warnings(point, answer.factors))
    if point.safety_factor is not None:
        answer.cv_with_margin = rounded(kv * CV_PER_KV * point.safety_factor)
        answer.kv_with_margin = rounded(kv * point.safety_factor)
    choked_drop = solution.capacity.choked_drop
    if inlet is not None and choked_drop is not None:
        answer.inlet_pressure = output.quantity("inlet_pressure", inlet)
        answer.outlet_pressure = output.quantity("outlet_pressure", inlet - drop)
        answer.choked_pressure_drop = output.quantity("pressure_drop", choked_drop)

    valve = solution.valve
    if solution.opening is not None:
        answer.travel = rounded(100 * solution.opening)
        if isinstance(valve.curve, MakerTable):
            angle = valve.curve.angle_at(solution.opening)
            answer.angle = angle and rounded(angle)
    if valve.rated_kv is not None:
        answer.utilization = rounded(100 * kv / valve.rated_kv)
    if point.cavitation is not None and point.sigma is not None:
        answer.cavitation = Cavitation(
            state=point.cavitation,
            sigma=rounded(point.sigma),
            stages=point.stages,
            stage_sigma=point.stage_sigma and rounded(point.stage_sigma),
        )
    if point.outlet is not None:
        answer.outlet = _outlet(point, point.outlet, output)
    if point.velocities is not None:
        answer.velocity = _velocity(point, point.velocities, output)
    if point.noise is not None:
        answer.noise = Noise(
            level=rounded(max(point.noise, NOISE_FLOOR)),
            method="IEC 60534-8-4:2015" if answer.fluid.phase == "liquid" else "IEC 60534-8-3:2010",
            lower_bound=point.noise_is_lower_bound or None,
        )
    return answer


def _outlet(point: Assessment, outlet: Outlet, output: OutputUnits) -> OutletState:
    block = OutletState(
        temperature=output.quantity("temperature", outlet.temperature or 0.0),
        density=output.quantity("density", outlet.density),
    )
    phase = point.duty.fluid.phase
    if phase == "two_phase" or outlet.vapor_fraction != (phase != "liquid"):
        block.vapor_fraction = rounded(outlet.vapor_fraction)
    if outlet.superheat is not None:
        # A difference, so in a scale with no offset.
        in_rankine = block.temperature.unit in ("degF", "degR")
        block.superheat = Quantity(
            rounded(outlet.superheat * (1.8 if in_rankine else 1)), "degR" if in_rankine else "K"
        )
    return block


def _velocity(point: Assessment, speeds: Velocities, output: OutputUnits) -> Velocity | None:
    block = Velocity()
    if speeds.inlet_pipe is not None:
        block.inlet_pipe = output.quantity("velocity", speeds.inlet_pipe)
    if point.outlet_is_unknown:
        return block if block.inlet_pipe else None
    if speeds.valve_outlet is not None:
        block.valve_outlet = output.quantity("velocity", speeds.valve_outlet)
    if speeds.outlet_pipe is not None:
        block.outlet_pipe = output.quantity("velocity", speeds.outlet_pipe)
    if speeds.mach is not None:
        block.mach = rounded(speeds.mach)
    return block


def _factors(point: Assessment) -> Factors:
    solution, installation = point.solution, point.installation
    trim, result, conditions = solution.trim, solution.capacity, solution.conditions
    medium, inlet, viscous = conditions.medium, conditions.inlet, result.viscous
    piped = installation.line is not None and solution.valve.size is not None
    has_liquid = not medium.compressible or medium.phases is not None
    can_choke = has_liquid and inlet is not None
    needs_fd = (
        result.reynolds is not None
        or point.noise is not None
        or (point.xfz is not None and installation.stated.xfz is None)
    )
    factors = Factors(
        fl=rounded(trim.fl) if needs_fd or has_liquid else None,
        fd=rounded(trim.fd) if needs_fd else None,
        fp=rounded(result.fp) if piped else 1.0,
        flp=rounded(result.flp) if can_choke and piped else None,
        ff=rounded(medium.ff) if can_choke else None,
        fr=rounded(viscous.fr) if viscous else None if result.reynolds is None else 1.0,
        reynolds=None if result.reynolds is None else rounded(result.reynolds),
    )
    if medium.compressible and inlet is not None:
        factors.xt = rounded(trim.xt)
        factors.xtp = rounded(result.xtp) if piped else None
        factors.x = rounded(conditions.drop / inlet)
        factors.f_gamma = rounded(heat_ratio_factor(medium.specific_heat_ratio))
        factors.y = rounded(result.y)
        if medium.phases is None and viscous and viscous.mass_flow <= result.mass_flow:
            factors.y = rounded(viscous.y)
    return factors
