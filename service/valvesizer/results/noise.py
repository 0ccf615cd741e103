"""The noise at an operating point: which stage makes it, and through which pipe it is heard."""

from msgspec.structs import replace

from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.results.findings import Assessment, Finding
from valvesizer.sizing import checks, stages
from valvesizer.sizing.model import Conditions, Solution
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import nearest_pipe

_NEARLY_DRY = 0.9  # of the mass: the gas's noise method still serves


def has_gas_noise(fluid: InletFluid) -> bool:
    phases = fluid.medium.phases
    return fluid.phase != "liquid" and (phases is None or phases.vapor_fraction >= _NEARLY_DRY)


def estimate_noise(point: Assessment) -> None:
    """Set the point's noise, if its inputs are there."""
    fluid, inlet, pipe = point.duty.fluid, point.duty.inlet, _outlet_pipe(point)
    if pipe is None or inlet is None:
        return
    solution, constants = point.solution, point.installation.noise_constants
    if solution.valve.size is None:
        solution = replace(solution, valve=replace(solution.valve, size=pipe[0]))
    if fluid.phase == "liquid":
        if point.cavitation == "flashing" or point.xfz is None or fluid.speed_of_sound is None:
            return
        last, before = _last_stage(point, solution, inlet)
        xfz = point.xfz if last is solution else _last_xfz(point, last, inlet, before)
        sound, efficiency = fluid.speed_of_sound, constants.liquid_efficiency
        point.noise = checks.liquid_noise(last, before, *pipe, sound, xfz, efficiency)
    elif has_gas_noise(fluid):
        molar_mass = (fluid.phases[1] if fluid.phases else fluid).molar_mass
        if fluid.temperature is None or molar_mass is None:
            return
        gas = (fluid.temperature, molar_mass, constants.gas_efficiency, constants.strouhal)
        point.noise = checks.gas_noise(*_last_stage(point, solution, inlet), *pipe, *gas)
    if point.noise is None:
        point.findings.append(Finding("noise_unavailable", "info"))


def _outlet_pipe(point: Assessment) -> tuple[float, float] | None:
    """Return the bore and the wall. A selection assumes what it is not told."""
    line, size = point.installation.line, point.solution.valve.size
    if line is not None and line.wall is not None and size is not None:
        return line.outlet_bore, line.wall
    if not point.limits.assumes_pipe:
        return None
    if line is not None:
        return line.outlet_bore, line.wall or nearest_pipe(line.outlet_bore).wall
    return None if size is None else (size, nearest_pipe(size).wall)


def _last_stage(point: Assessment, solution: Solution, inlet: float) -> tuple[Solution, float]:
    """Return the last stage as a valve of its own, and its inlet pressure."""
    if point.installation.stages == 1:
        return solution, inlet
    ratio, medium = point.installation.last_stage_ratio, solution.conditions.medium
    outlet = inlet - solution.conditions.drop
    if medium.compressible:
        before = stages.last_gas_inlet(inlet, outlet, ratio)[0]
        medium = replace(medium, density=medium.density * before / inlet)
    else:
        before = stages.last_liquid_inlet(inlet, outlet, ratio)
    conditions = Conditions(medium, before, before - outlet)
    trim = solution.trim.with_kv(solution.trim.kv * ratio)
    return replace(solution, conditions=conditions, trim=trim), before


def _last_xfz(point: Assessment, last: Solution, inlet: float, before: float) -> float:
    """Return the last stage's xFz. With a maker's, it begins to cavitate when the valve does."""
    stated, trim = point.installation.stated.xfz, last.trim
    if stated is None:
        return checks.typical_xfz(trim.kv * CV_PER_KV, trim.fl, trim.fd)
    whole = min(checks.incipient_ratio(stated, inlet), 1.0)
    own = whole / point.installation.last_stage_ratio**2
    return own / (1 - whole + own) / checks.incipient_ratio(1.0, before)
