"""Selection: every entry of a catalogue in every case, ranked."""

from math import sqrt

from msgspec import Struct

from valvesizer.answering.answer import METHOD
from valvesizer.answering.checks import velocity_limit
from valvesizer.contract import equipment
from valvesizer.contract.catalog import Catalog
from valvesizer.contract.selection import Candidate, Selection, SelectRequest
from valvesizer.errors import quoted
from valvesizer.operations.limits import check_count, check_deadline
from valvesizer.reading.display import short
from valvesizer.reading.installation import Installation, read_installation
from valvesizer.reading.notes import warning, worst_first
from valvesizer.selection.candidates import Trial, try_entry
from valvesizer.selection.cases import ReadCase, read_cases, system_of
from valvesizer.selection.criteria import Requirements
from valvesizer.settings import Settings
from valvesizer.sizing.model import Solution
from valvesizer.sizing.styles import DEFAULT_STYLE
from valvesizer.sizing.travel import Characteristic
from valvesizer.units.lookup import CV_PER_KV

_CURES = {
    "high_noise": "a low-noise trim, a heavier pipe wall or a drop in stages",
    "cavitation": "an anti-cavitation trim, a higher FL or a drop in stages",
    "high_velocity": "a larger body and pipe",
}
_CAPACITY = ("rating_too_small", "valve_too_small", "travel_too_high", "travel_too_low")


class Choice(Struct, frozen=True, gc=False):
    """A selection, with what a datasheet needs to draw it."""

    selection: Selection
    cases: list[ReadCase]
    needs: Requirements
    installation: Installation | None


def check_size(request: SelectRequest, settings: Settings) -> None:
    check_count(len(request.cases), settings.max_cases, "cases")
    check_count(len(request.catalog or ()), settings.max_catalog_entries, "catalog")


def select(request: SelectRequest, own: Catalog, deadline: float | None = None) -> Selection:
    """The valves that fit, best first. `own` serves if the request brings no catalogue."""
    return choose(request, own, deadline).selection


def choose(request: SelectRequest, own: Catalog, deadline: float | None) -> Choice:
    cases = read_cases(request, request.cases, deadline)
    needs, system = Requirements(request, cases), system_of(cases)
    trials: list[Trial] = []
    for entry in request.catalog or own.catalog:
        if request.style in (None, entry.style or DEFAULT_STYLE):
            check_deadline(deadline)
            trials.append(try_entry(request, entry, cases, needs, system))
    trials.sort(key=lambda trial: trial.rank)

    candidates = [trial.candidate for trial in trials]
    warnings = [] if request.catalog else list(own.warnings)
    for candidate in candidates:
        candidate.warnings = worst_first(candidate.warnings + warnings)
    best = trials[0] if trials and trials[0].candidate.accepted else None
    if best is None:
        warnings.insert(0, warning("no_valve_fits", _advice(request, cases, needs, candidates)))
    selection = Selection(
        tag=request.tag,
        service=request.service,
        selected=None if best is None else best.candidate,
        candidates=candidates,
        assumptions=needs.assumptions,
        warnings=warnings,
        method=METHOD,
    )
    return Choice(selection, cases, needs, None if best is None else best.installation)


def line_size(request: SelectRequest, case: ReadCase) -> tuple[Installation, Solution]:
    """A case in no particular valve: of the request's style, and with no reducers."""
    stated = equipment.Valve(style=request.style)
    installation = read_installation(case.reader(request), stated, case.pipes)
    return installation, case.solve(installation.valve)


def _advice(
    request: SelectRequest, cases: list[ReadCase], needs: Requirements, candidates: list[Candidate]
) -> str:
    solutions = [line_size(request, case)[1] for case in cases]
    kvs = [solution.trim.kv for solution in solutions]
    lowest = max(kvs) * needs.safety_factor
    parts = ["No valve fits." if candidates else f"No entry has just the style {request.style}."]
    highest = None
    if needs.controls:
        unit = Characteristic("equal_percentage", solutions[0].trim.with_kv(1.0))
        lowest = max(lowest, max(kvs) / unit.trim_at(needs.max_travel / 100).kv)
        highest = min(kvs) / unit.trim_at(needs.min_travel / 100).kv
    rating = f"at least Cv {short(lowest * CV_PER_KV)} (Kv {short(lowest)})"
    if highest is not None and highest >= lowest:
        rating += f" and, if equal percentage, at most Cv {short(highest * CV_PER_KV)}"
    parts.append(f"The duty needs a rating of {rating}, before any reducers.")
    if highest is not None and highest < lowest:
        parts.append(
            f"Its range of {short(max(kvs) / min(kvs))} to 1 is too wide for one usual trim: "
            "use two valves in split range, or a trim of higher rangeability."
        )
    size = cases[0].display.text(
        "length", max(_body(*pair, needs) for pair in zip(cases, solutions, strict=True))
    )
    parts.append(f"A body of {size} or more keeps the velocity down.")

    close = [c for c in candidates if c.cases and not any(r.code in _CAPACITY for r in c.reasons)]
    if close:
        nearest = min(close, key=lambda candidate: len(candidate.reasons))
        first = nearest.reasons[0]
        parts.append(f"{quoted(nearest.model)} comes nearest. {first.message}")
        if first.code in _CURES:
            parts.append(f"That takes {_CURES[first.code]}.")
    return " ".join(parts)


def _body(case: ReadCase, solution: Solution, needs: Requirements) -> float:
    """The diameter at which the outlet velocity is at its limit."""
    return sqrt(case.velocities(1.0).fastest[0] / (needs.max_velocity or velocity_limit(solution)))
