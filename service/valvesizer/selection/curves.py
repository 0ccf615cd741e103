"""Sweeps of the same solves that the other routes use."""

from collections.abc import Iterable
from contextlib import suppress

from valvesizer.errors import RefusalError
from valvesizer.inputs.catalog import with_curve
from valvesizer.inputs.flows import flow_unit_for
from valvesizer.inputs.installation import read_installation
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.inputs.output_units import rounded
from valvesizer.operations.limits import check_deadline
from valvesizer.operations.solves import read_opening
from valvesizer.results.answer import describe
from valvesizer.results.checks import assess
from valvesizer.schemas import equipment
from valvesizer.schemas.common import Note, UnitOptions
from valvesizer.schemas.curves import Axis, Curve, CurveKind, CurveRequest, Point, Series
from valvesizer.schemas.solves import Sizing
from valvesizer.selection.cases import ReadCase, read_case, read_cases, system_of
from valvesizer.selection.installed import flow_of
from valvesizer.sizing.coefficient import check_piping_factor, solve_coefficient
from valvesizer.sizing.flow import solve_flow
from valvesizer.sizing.model import PipingFactorUndefinedError, Solution, ValveTooSmallError
from valvesizer.units.lookup import CV_PER_KV

POINTS = 50

_TITLES = {
    "cv_vs_pressure_drop": "Required Cv against pressure drop",
    "cv_vs_flow": "Required Cv against flow",
    "flow_vs_pressure_drop": "Flow against pressure drop",
    "characteristic": "Characteristic against travel",
}
_CUT_SHORT = warning("curve_cut_short", "Points where this valve size is too small are left out.")
_NO_SYSTEM = warning(
    "installed_unknown",
    "The installed characteristic needs two or more cases on one system curve, at different flows.",
)


def sweep(request: CurveRequest, deadline: float | None = None) -> Curve:
    """A chart's data, with each case's operating point."""
    cases = _read(request, deadline)
    has_flow = bool(cases[0].duty.mass_flow)
    kind = request.kind or ("cv_vs_pressure_drop" if has_flow else "flow_vs_pressure_drop")
    reader, stated = cases[0].reader(request), request.valve or equipment.Valve()
    if kind == "characteristic":
        stated = with_curve(reader, stated)
    installation = read_installation(reader, stated, cases[0].pipes)
    valve = installation.valve

    is_opened = (request.cv, request.kv, request.travel) != (None, None, None)
    if has_flow and is_opened:
        raise RefusalError(
            "inconsistent_input",
            "Both a flow and the valve's opening are given.",
            "/cases" if request.cases else "/flow",
            cure="Send only one: it sets the other.",
        )
    if not has_flow and not is_opened:
        raise RefusalError("missing_input", "Give flow; or cv, kv or travel; or cases.", "/flow")
    solutions = [
        case.solve(valve)
        if has_flow
        else solve_flow(
            case.duty.at(case.drop),
            valve,
            *read_opening(case.notes, valve, request),
        )
        for case in cases
    ]
    curve = draw(request, kind, cases, solutions, int(request.points or POINTS), deadline)
    largest = max(solutions, key=lambda solution: solution.trim.kv)
    answers = [
        describe(
            Sizing,
            assess(case.duty, installation, solution, case.outlet, largest=solution is largest),
            case.notes,
            case.output,
        )
        for case, solution in zip(cases, solutions, strict=True)
    ]
    curve.tag = request.tag
    curve.assumptions = _once(
        [*reader.notes.assumptions, *(n for a in answers for n in a.assumptions)]
    )
    of_cases = (note for answer in answers for note in answer.warnings)
    curve.warnings = worst_first(_once([*curve.warnings, *reader.notes.warnings, *of_cases]))
    return curve


def _once(notes: Iterable[Note]) -> list[Note]:
    return list(dict.fromkeys(notes))


def _read(request: CurveRequest, deadline: float | None) -> list[ReadCase]:
    if request.cases is None:
        return [read_case(request, request, "duty", request.fluid)]
    for field in ("flow", "inlet_pressure", "outlet_pressure", "pressure_drop"):
        if getattr(request, field) is not None:
            fact = f"Both cases and {field} are given."
            raise RefusalError(
                "inconsistent_input", fact, f"/{field}", cure=f"Put {field} inside each case."
            )
    return read_cases(request, request.cases, deadline)


def draw(
    request: UnitOptions,
    kind: CurveKind,
    cases: list[ReadCase],
    solutions: list[Solution],
    count: int = POINTS,
    deadline: float | None = None,
) -> Curve:
    """The chart through these operating points, in the first case's units."""
    first = cases[0].output
    drop_axis = Axis(label="Pressure drop", unit=first.unit("pressure_drop").name)
    flow_axis = Axis(label="Flow", unit=first.flow.unit.name)
    cv_axis = Axis(label="Required coefficient", unit="Cv")
    x_axis, y_axis = {
        "cv_vs_pressure_drop": (drop_axis, cv_axis),
        "cv_vs_flow": (flow_axis, cv_axis),
        "flow_vs_pressure_drop": (drop_axis, flow_axis),
        "characteristic": (
            Axis(label="Travel", unit="%"),
            Axis(label="Share of full open", unit="%"),
        ),
    }[kind]
    curve = Curve(
        kind=kind,
        title=_TITLES[kind],
        x_axis=x_axis,
        y_axis=y_axis,
        series=[],
        operating_points=[],
        assumptions=[],
        warnings=[],
    )
    if kind == "characteristic":
        _characteristics(curve, cases, solutions, count)
        return curve

    def place(solution: Solution, kilograms: float, name: str | None = None) -> Point:
        values = {
            "Pressure drop": first.quantity("pressure_drop", solution.conditions.drop).value,
            "Flow": rounded(solution.mass_flow / kilograms),
            "Required coefficient": rounded(solution.trim.kv * CV_PER_KV),
        }
        return Point(
            name=name, x=values[x_axis.label], y=values[y_axis.label], choked=solution.choked
        )

    for case, operating in zip(cases, solutions, strict=True):
        check_deadline(deadline)
        kilograms = first.flow.kilograms
        if kind != "cv_vs_pressure_drop" and case.output is not first:
            reader = case.reader(request)
            kilograms = flow_unit_for(
                reader, first.flow.unit, case.duty.fluid, "/flow_unit"
            ).kilograms
        swept, is_whole = _solutions(kind, case, operating, count)
        if not is_whole and _CUT_SHORT not in curve.warnings:
            curve.warnings.append(_CUT_SHORT)
        curve.series.append(Series(name=case.name, points=[place(s, kilograms) for s in swept]))
        curve.operating_points.append(place(operating, kilograms, case.name))
    return curve


def _steps(low: float, high: float, count: int, corners: Iterable[float | None]) -> list[float]:
    even = [low + (high - low) * index / (count - 1) for index in range(count)]
    extra = [corner for corner in corners if corner is not None and low <= corner <= high]
    return sorted({rounded(value): value for value in (*even, *extra)}.values())


def _solutions(
    kind: CurveKind, case: ReadCase, operating: Solution, count: int
) -> tuple[list[Solution], bool]:
    """Each point's solution, and whether every point has one."""
    valve, flow, choked_drop = operating.valve, operating.mass_flow, operating.capacity.choked_drop
    most = max(case.drop, 0.99 * (case.duty.inlet or float("inf")))
    corners = (case.drop, choked_drop)
    if kind == "cv_vs_flow" and operating.is_shut:
        return [operating], True
    if kind == "flow_vs_pressure_drop" or operating.is_shut:
        high = min(most, 1.3 * max(case.drop, choked_drop or 1.5 * case.drop))
        drops = _steps(min(high / 1000, case.drop), high, count, corners)
        trim, opening = operating.trim, operating.opening
        return [solve_flow(case.duty.at(drop), valve, trim, opening) for drop in drops], True
    if kind == "cv_vs_flow":
        duties = [(case.drop, each) for each in _steps(flow / 50, 1.5 * flow, count, [flow])]
    else:
        low = min(case.drop, choked_drop or case.drop) / 5
        duties = [(each, flow) for each in _steps(low, min(most, 2.5 * case.drop), count, corners)]
    found = []
    for drop, mass_flow in duties:
        with suppress(ValveTooSmallError):
            found.append(solve_coefficient(case.duty.at(drop), valve, mass_flow))
    return found, len(found) == len(duties)


def _characteristics(
    curve: Curve, cases: list[ReadCase], solutions: list[Solution], count: int
) -> None:
    """Inherent: the coefficient. Installed: the flow. Each is a share of its value wide open."""
    valve = solutions[0].valve
    if valve.curve is None or valve.rated_kv is None:
        raise RefusalError(
            "missing_input",
            "A characteristic needs the valve's rating or table.",
            "/valve/rated_cv",
            cure="Add rated_cv, rated_kv or table.",
        )
    shape = valve.curve
    corners = (*shape.openings, *(solution.opening for solution in solutions))
    openings = _steps(shape.openings[0], shape.openings[-1], count, corners)
    trims = [shape.trim_at(opening) for opening in openings]

    def point(opening: float, share: float, name: str | None = None) -> Point:
        return Point(name=name, x=rounded(100 * opening), y=rounded(100 * share))

    inherent = [point(h, trim.kv / valve.rated_kv) for h, trim in zip(openings, trims, strict=True)]
    curve.series.append(Series(name="inherent", points=inherent))
    shares = [solution.trim.kv / valve.rated_kv for solution in solutions]

    system, flows = system_of(cases), []
    with suppress(PipingFactorUndefinedError):
        check_piping_factor(valve, max(trim.kv for trim in trims))
        flows = [system.flow(valve, trim) for trim in trims] if system else []
    if flows and (full := flows[-1]):
        points = [point(h, q / full) for h, q in zip(openings, flows, strict=True) if q is not None]
        curve.series.append(Series(name="installed", points=points))
        shares = [flow_of(each.conditions, each.mass_flow) / full for each in solutions]
    else:
        curve.warnings.append(_NO_SYSTEM)
    curve.operating_points = [
        point(solution.opening, share, case.name)
        for case, solution, share in zip(cases, solutions, shares, strict=True)
        if solution.opening is not None
    ]
