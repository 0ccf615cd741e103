"""What would cure a duty for which no valve fits, or none without a critical warning."""

from collections.abc import Iterator

from msgspec.structs import replace

from valvesizer.errors import quoted
from valvesizer.inputs.catalog import style_of
from valvesizer.inputs.installation import read_installation
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import short
from valvesizer.results.checks import assess, smallest_inlet, smallest_outlet
from valvesizer.results.findings import Assessment, Trims
from valvesizer.schemas import equipment
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Reason
from valvesizer.selection.criteria import Needs
from valvesizer.selection.entries import kind_asked
from valvesizer.selection.rejections import OF_CAPACITY, overshoot
from valvesizer.selection.trials import Trial
from valvesizer.sizing.travel import Characteristic
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import next_pipe

_FAST = {"high_velocity", "high_mach", "outlet_choked", "larger_than_pipe"}
_CAVITATING = {"cavitation", "cavitation_choked", "sigma_below_limit"}
_CURES = {
    "style_unsuited": "an angle or globe body with hardened trim",
    "dry_ice": "a heated inlet, or a smaller drop",
    "material_too_cold": "a body of low-temperature or stainless steel",
    "low_authority": "more of the circuit's drop across the valve",
}


def line_size_points(needs: Needs) -> list[Assessment]:
    """Each case in no particular valve: of the request's style, and with no reducers."""
    stated, points = equipment.Valve(style=needs.request.style), []
    limits = replace(needs.limits, assumes_pipe=False)  # no particular valve has a noise
    for case in needs.cases:
        installation = read_installation(case.reader(needs.request), stated, case.pipes)
        solution = case.solve(installation.valve)
        points.append(
            assess(case.duty, installation, solution, case.outlet, needs.safety_factor, limits)
        )
    return points


def no_valve_fits(
    needs: Needs, points: list[Assessment], nearest: Trial | None, ruled_out: Trial | None
) -> Note:
    """Say why no valve fits, the cause first. `ruled_out` is the pick without the criteria."""
    kind = kind_asked(needs)
    parts = [f"The catalogue has no {kind} valve." if kind else "No valve is near this size."]
    if nearest is not None and nearest.installation is None:  # the only entry has a fault
        parts = [f"No valve fits: {quoted(nearest.model)} was not sized.", nearest.reasons[0].fact]
    elif nearest is not None:
        parts = [f"No valve fits: {_fault_of(nearest, 'comes nearest')}"]
        if ruled_out is not None:
            parts = [f"No valve fits: {_fault_of(ruled_out, 'would be picked')}"]
            if ruled_out.entry is not nearest.entry:
                parts.append(_fault_of(nearest, "comes nearest"))
        codes = {each.code for each in nearest.reasons} - _FAST
        parts += (f"That takes {cure}." for cure in _cures(codes, needs, nearest))
    parts += _rating(needs, points)
    parts.append(f"To keep its outlet slow enough, it needs {_outlet(needs, points)}.")
    return warning("no_valve_fits", " ".join(parts))


def _fault_of(trial: Trial, standing: str) -> str:
    fault = _chief_reason(trial).message
    return f"{quoted(trial.model)} {standing}, but {fault[0].lower()}{fault[1:]}"


def _chief_reason(trial: Trial) -> Reason:
    """One that another trim would not cure, if there is one, and in its worst case."""
    code = min(trial.reasons, key=lambda each: each.code in OF_CAPACITY).code
    past = {case.name: overshoot(code, point) for case, point in trial.points}
    alike = (each for each in trial.reasons if each.code == code)
    return max(alike, key=lambda each: past.get(each.case or "", 1.0))


def is_viscous(points: list[Assessment]) -> bool:
    """Then the coefficient depends on the body, and a line-size point has the most it can be."""
    return any(
        each.code == "non_turbulent" and each.severity != "info"
        for point in points
        for each in point.findings
    )


def severe_service(pick: Trial) -> Note | None:
    """For the best valve, where it still has a critical finding."""
    cures = list(
        _cures({f.code for f in pick.findings if f.severity == "critical"}, pick.needs, pick)
    )
    if not cures:
        return None
    among = "This valve does not do" if pick.needs.request.model else "No valve here does"
    return warning(
        "severe_service", f"{among} the job as it stands. It takes {'; and '.join(cures)}."
    )


def _cures(codes: set[str], needs: Needs, trial: Trial) -> Iterator[str]:
    points = [point for _, point in trial.points]
    trims = points[0].trims if points else trial.trims
    if codes & _CAVITATING:
        stages = max(point.stages or 1 for point in points)
        if trims.stages >= max(stages, 2):
            yield "valves or orifices in series"
        elif stages > 1:
            yield (
                f"an anti-cavitation trim of {stages} stages, or as many valves or orifices in "
                "series"
            )
        elif trims.has_drilled:
            yield "a multistage trim, or valves or orifices in series"
        elif style_of(trial.entry).startswith(("globe", "angle", "small_flow")):
            yield "an anti-cavitation trim, or valves or orifices in series"
        else:
            yield "a globe valve, or another style with a higher FL"
    if codes & _FAST:
        yield _outlet(needs, points)
    if "high_noise" in codes:
        yield _quieter(trims, points[0].duty.fluid.phase == "liquid")
    if "pressure_class_too_low" in codes and (needed := needs.design.pressure_class):
        yield f"class {needed}"
    yield from (cure for code, cure in _CURES.items() if code in codes)


def _quieter(trims: Trims, is_liquid: bool) -> str:
    if is_liquid:
        trim = "a multistage trim" if trims.has_drilled else "an anti-cavitation trim"
        return f"{'an orifice downstream' if trims.stages > 1 else trim}, or a heavier pipe wall"
    trim = "a multistage low-noise trim, " if trims.has_drilled else "a low-noise trim, "
    return (
        f"{trim * (trims.stages == 1)}a diffuser or silencer downstream, or a heavier, insulated "
        "pipe"
    )


def _outlet(needs: Needs, points: list[Assessment]) -> str:
    size, named = max(smallest_outlet(point) for point in points), needs.cases[0].output.nominal
    line = points[0].installation.line
    if line is None:
        return f"a body of {named(size)} or more"
    outlet = f"a body of {named(size)} or more"
    if size > min(line.outlet_size, line.outlet_bore):
        size = max(next_pipe(size), 1.01 * line.outlet_size)
        outlet = f"a larger outlet pipe: a body and an outlet pipe of {named(size)} or more"
    inlet = max(smallest_inlet(point) for point in points)
    if inlet <= line.inlet_bore:
        return outlet
    inlet = max(next_pipe(inlet), 1.01 * line.inlet_size)
    return f"{outlet}, with an inlet pipe of {named(inlet)} or more"


def _rating(needs: Needs, points: list[Assessment]) -> Iterator[str]:
    kvs = [point.solution.trim.kv for point in points]
    lowest, highest = max(kvs) * needs.safety_factor, None
    if needs.controls:
        unit = Characteristic("equal_percentage", points[0].solution.trim.with_kv(1.0))
        lowest = max(lowest, max(kvs) / unit.trim_at(needs.max_travel / 100).kv)
        highest = min(kvs) / unit.trim_at(needs.min_travel / 100).kv
    rating = f"at least Cv {short(lowest * CV_PER_KV)} (Kv {short(lowest)})"
    if highest is not None and highest >= lowest:
        rating += f" and, if equal percentage, at most Cv {short(highest * CV_PER_KV)}"
    if is_viscous(points):
        yield (
            "In this viscous flow the rating depends on the body. A small trim in a large one "
            f"needs {rating}, and a full-size trim may need far less."
        )
    else:
        yield f"The duty needs a rating of {rating}, before any reducers."
    if highest is not None and highest < 1.6 * lowest and len(kvs) > 1:  # one step of Kvs
        verdict = "is too wide for" if highest < lowest else "is at the limit of"
        yield (
            f"Its range of {short(max(kvs) / min(kvs))} to 1 {verdict} one usual trim: use two "
            "valves in split range, or a trim of higher rangeability."
        )
