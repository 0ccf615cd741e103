"""The three solves."""

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.inputs.duty import Duty, read_duty
from valvesizer.inputs.installation import Installation, read_installation, read_pipes
from valvesizer.inputs.maker_table import one_coefficient
from valvesizer.inputs.notes import Notes, assumption, low_travel
from valvesizer.inputs.output_units import OutputUnits, short
from valvesizer.inputs.pressures import read_line_pressures, read_pressures
from valvesizer.inputs.reader import Reader
from valvesizer.operations.unknown_inlet import find_inlet
from valvesizer.results.answer import describe
from valvesizer.results.checks import assess
from valvesizer.results.cross_checks import cross_checks
from valvesizer.results.explanation import Unknown, explanation
from valvesizer.results.failures import (
    exceeds_capacity,
    piping_factor_undefined,
    required_coefficient,
)
from valvesizer.results.findings import Assessment
from valvesizer.results.outlet import find_outlet
from valvesizer.schemas.curves import CurveRequest
from valvesizer.schemas.solves import (
    CvRequest,
    DutyRequest,
    FlowRequest,
    PressureDropRequest,
    Sizing,
    SolveRequest,
)
from valvesizer.sizing.coefficient import check_piping_factor
from valvesizer.sizing.drop import solve_drop
from valvesizer.sizing.flow import solve_flow
from valvesizer.sizing.model import (
    FlowExceedsCapacityError,
    PipingFactorUndefinedError,
    Solution,
    Valve,
)
from valvesizer.sizing.travel import Trim
from valvesizer.units.lookup import CV_PER_KV

_Posed = tuple[CvRequest, Reader, Duty, float, Installation]

_SHUT = assumption(
    "shut_valve", "The valve is shut, and taken as tight.", cure="/v1/leakage gives what may leak."
)


class Solved(Struct, frozen=True, gc=False):
    """Solving and answering are two steps, so that a batch can take each for many items in turn."""

    request: SolveRequest
    notes: Notes
    output: OutputUnits
    duty: Duty
    installation: Installation
    solution: Solution
    unknown: Unknown
    safety_factor: float | None = None


def find_cv(request: CvRequest) -> Sizing:
    """The flow coefficient that a duty needs."""
    return answer_of(solve_for_cv(request))


def find_flow(request: FlowRequest) -> Sizing:
    """The flow that a valve passes."""
    return answer_of(solve_for_flow(request))


def find_pressure_drop(request: PressureDropRequest) -> Sizing:
    """The drop that a flow causes, and with it the other line pressure."""
    return answer_of(solve_for_pressure_drop(request))


def answer_of(solved: Solved, *, largest: bool = True) -> Sizing:
    """Of several cases of one valve, only the `largest` can show that it is oversized."""
    return _worded(_assessed(solved, largest))


def _assessed(solved: Solved, largest: bool = True) -> tuple[Solved, Assessment]:
    duty, solution = solved.duty, solved.solution
    outlet = None if solution.is_shut else find_outlet(duty, solution.conditions.drop)
    return solved, assess(
        duty, solved.installation, solution, outlet, solved.safety_factor, largest=largest
    )


def _worded(assessed: tuple[Solved, Assessment]) -> Sizing:
    solved, point = assessed
    answer = describe(Sizing, point, solved.notes, solved.output)
    answer.tag = solved.request.tag
    if solved.request.explain:
        answer.steps = explanation(point, solved.output, answer, solved.unknown)
        answer.cross_checks = cross_checks(solved.duty, solved.solution)
    return answer


def solve_for_cv(request: CvRequest) -> Solved:
    return _coefficient_for(_read_for_cv(request))


def _read_for_cv(request: CvRequest) -> _Posed:
    reader = Reader(request)
    inlet, drop = read_pressures(reader, request, request.fluid, request.temperature)
    duty = read_duty(reader, request.fluid, request.temperature, inlet, request.flow)
    return request, reader, duty, drop, read_equipment(reader, request)


def _coefficient_for(posed: _Posed) -> Solved:
    request, reader, duty, drop, installation = posed
    notes, output, margin = reader.notes, reader.output, request.safety_factor
    solution = required_coefficient(duty, drop, installation.valve, output)
    return Solved(request, notes, output, duty, installation, solution, "coefficient", margin)


def solve_for_flow(request: FlowRequest) -> Solved:
    reader = Reader(request)
    inlet, drop = read_pressures(reader, request, request.fluid, request.temperature)
    duty = read_duty(reader, request.fluid, request.temperature, inlet, None)
    installation = read_equipment(reader, request)
    trim, opening = read_opening(reader.notes, installation.valve, request)
    solution = solve_flow(duty.at(drop), installation.valve, trim, opening)
    return Solved(request, reader.notes, reader.output, duty, installation, solution, "flow")


def solve_for_pressure_drop(request: PressureDropRequest) -> Solved:
    reader = Reader(request)
    inlet, outlet = read_line_pressures(reader, request.inlet_pressure, request.outlet_pressure)
    if inlet is not None and outlet is not None:
        raise RefusalError(
            "inconsistent_input",
            "Both line pressures are given, so there is no drop left to find.",
            "/outlet_pressure",
            cure="Send only one, or ask /v1/flow or /v1/cv.",
        )
    installation = read_equipment(reader, request)
    valve = installation.valve
    trim, opening = read_opening(reader.notes, valve, request)
    if not trim.kv:
        raise RefusalError(
            "out_of_range",
            f"At {request.travel:g} % the valve is shut, and no drop makes it pass a flow.",
            "/travel",
            cure="Give a larger travel.",
        )
    if outlet is not None:
        duty, solution = find_inlet(reader, request, outlet, valve, trim, opening)
    else:
        duty = read_duty(reader, request.fluid, request.temperature, inlet, request.flow)
        try:
            solution = solve_drop(duty.fluid.medium, inlet, valve, trim, opening, duty.mass_flow)
        except FlowExceedsCapacityError as error:
            raise exceeds_capacity(
                duty, error, reader.output, inlet_is_given=inlet is not None
            ) from None
    return Solved(request, reader.notes, reader.output, duty, installation, solution, "drop")


def read_equipment(reader: Reader, request: DutyRequest) -> Installation:
    return read_installation(reader, request.valve, read_pipes(reader, request.piping))


def read_opening(
    notes: Notes, valve: Valve, request: FlowRequest | PressureDropRequest | CurveRequest
) -> tuple[Trim, float | None]:
    """The valve at the stated coefficient or travel, and its opening where that is known."""
    cv, travel = request.cv, request.travel
    kv = one_coefficient(cv, request.kv, "/kv")
    opening: float | None
    if travel is not None:
        trim, opening = _at_travel(valve, travel, kv), travel / 100
        if not trim.kv:
            notes.assume_once(_SHUT)
        if 0 < travel <= 1:
            notes.warnings.append(low_travel("The travel", travel))
    elif kv is not None:
        trim, opening = valve.locate(kv)
    else:
        raise RefusalError(
            "missing_input",
            "Say how far the valve is open: give cv or kv, or travel for a valve with a "
            "characteristic or a table.",
            "/cv",
        )
    try:
        check_piping_factor(valve, trim.kv)
    except PipingFactorUndefinedError as error:
        pointer = "/travel" if kv is None else "/kv" if cv is None else "/cv"
        raise piping_factor_undefined(error, pointer) from None
    return trim, opening


def _at_travel(valve: Valve, travel: float, kv: float | None) -> Trim:
    """At 0 the plug is on its seat, whatever coefficient the valve's curve starts from."""
    if travel == 0 and (kv is None or valve.curve is not None):
        curve = valve.curve
        trim = (curve.trim_at(curve.openings[0]) if curve else valve.factors).with_kv(0.0)
    else:
        trim = _on_curve(valve, travel)
    if kv is not None and abs(kv - trim.kv) > 0.005 * trim.kv:
        raise RefusalError(
            "inconsistent_input",
            f"At {travel:g} % this valve has Cv {short(trim.kv * CV_PER_KV)}, not "
            f"{short(kv * CV_PER_KV)}.",
            "/travel",
            cure="Send the travel or the coefficient, not both.",
        )
    return trim


def _on_curve(valve: Valve, travel: float) -> Trim:
    if valve.curve is None:
        raise RefusalError(
            "missing_input",
            "A travel needs the valve's curve.",
            "/valve/characteristic" if valve.rated_kv else "/valve/rated_cv",
            cure=(
                "Give valve.table, or a rating with valve.characteristic; or send cv or kv instead."
            ),
        )
    first, last = 100 * valve.curve.openings[0], 100 * valve.curve.openings[-1]
    if not first - 1e-9 <= travel <= last + 1e-9:
        raise RefusalError(
            "out_of_range", f"Give a travel within the table: {first:g} to {last:g} %.", "/travel"
        )
    trim = valve.curve.trim_at(travel / 100)
    return trim.with_kv(0.0) if trim.kv < 1e-12 else trim


# Each solve as the steps of a batch.
CV_STEPS = (_read_for_cv, _coefficient_for, _assessed, _worded)
FLOW_STEPS = (solve_for_flow, _assessed, _worded)
PRESSURE_DROP_STEPS = (solve_for_pressure_drop, _assessed, _worded)
