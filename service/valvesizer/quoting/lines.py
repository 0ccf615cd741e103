"""One line of an enquiry, to a valve."""

from functools import partial
from typing import Any

from msgspec import Struct
from msgspec.structs import asdict, replace

from valvesizer.codes import ERRORS
from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.maker_table import one_coefficient
from valvesizer.inputs.notes import warning
from valvesizer.operations.batches import attempt
from valvesizer.operations.limits import check_count
from valvesizer.operations.solves import answer_of
from valvesizer.operations.valve_lists import (
    compare_with_stated,
    has_drop,
    name_column,
    solve_for_blank,
)
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Note, Problem, UnitOptions, without_cure
from valvesizer.schemas.quotation import (
    EnquiryHeading,
    Line,
    LineCase,
    LineVerdict,
    ReadingNote,
    ReadingProblem,
)
from valvesizer.schemas.selection import Case, Criteria, SelectRequest, ValveRequest
from valvesizer.schemas.solves import Sizing
from valvesizer.selection.cases import placed_in
from valvesizer.selection.choice import Choice, choose

_FROM_THE_HEADING = (*UnitOptions.__struct_fields__, "rank_by", "safety_factor", "max_candidates")
_OF_A_DUTY = (*UnitOptions.__struct_fields__, "fluid", "temperature", "piping")
_OF_A_CASE = (*(name for name in Case.__struct_fields__ if name != "name"), "cv", "kv", "travel")
_AS_IN_A_LIST = {f"/criteria/{name}_size": "/valve/size" for name in ("min", "max", "preferred")}
_NONE_WANTED = warning(
    "reading_in_doubt",
    "The quantity is 0, so the item may be cancelled.",
    "caution",
    cure="Query it.",
)


class Quote(Struct, frozen=True, gc=False):
    """A line, with the heading's options filled in, and either its choice or its problem."""

    line: Line
    choice: Choice | None
    problem: Problem | None

    @property
    def verdict(self) -> LineVerdict:
        return (self.choice and self.choice.selection.verdict) or "failed"

    @property
    def quantity(self) -> int:
        return 1 if self.line.quantity is None else int(self.line.quantity)


def quote_line(
    line: Line, heading: EnquiryHeading, catalog: Catalog, max_cases: int, deadline: float | None
) -> Quote:
    line = _with_heading(line, heading)
    work = partial(_choose, catalog=catalog, max_cases=max_cases, deadline=deadline)
    outcome = attempt(work, line, deadline)
    return (
        Quote(line, None, outcome) if isinstance(outcome, Problem) else Quote(line, outcome, None)
    )


def size_alone(line: Line, index: int) -> Sizing | Problem:
    """Size one case of a line that failed, to show which of its cases are sound."""

    def size(case: LineCase) -> Sizing:
        if case.problem is not None:
            raise _refusal(case.problem)
        try:
            return _sized(line, _duty_of(line, case)[0])
        except RefusalError as error:
            name_column(error, error.pointer, _headers(case))
            raise

    return attempt(size, line.cases[index], None)


def note_of(given: ReadingNote, is_warning: bool = True) -> Note:
    severity = (given.severity or "caution") if is_warning else None
    cases = tuple(given.cases) if given.cases and is_warning else None
    return Note(given.code, given.message, severity, given.cure, cases=cases)


def _with_heading(line: Line, heading: EnquiryHeading) -> Line:
    unset = {
        name: getattr(heading, name) for name in _FROM_THE_HEADING if getattr(line, name) is None
    }
    if heading.criteria is not None:
        own = asdict(line.criteria or Criteria())
        unset["criteria"] = replace(
            heading.criteria, **{k: v for k, v in own.items() if v is not None}
        )
    return replace(line, **unset)


def _choose(line: Line, catalog: Catalog, max_cases: int, deadline: float | None) -> Choice:
    """Choose the line's valve. It is never chosen on only some of its cases."""
    for index, case in enumerate(line.cases):
        if case.problem is not None:
            error = _refusal(case.problem)
            raise _in_its_row(error.at(f"/cases/{index}{error.pointer}"), case)
    if line.problem is not None:
        raise _refusal(line.problem)
    check_count(len(line.cases), max_cases, "cases")
    doubts = [*map(note_of, line.warnings or ()), *[_NONE_WANTED] * (line.quantity == 0)]
    fields = {name: getattr(line, name) for name in ValveRequest.__struct_fields__}
    fields["max_candidates"] = line.max_candidates or 1
    request = SelectRequest(**fields, cases=[])
    try:
        for index, case in enumerate(line.cases):
            with placed_in(request, case, index):
                request.cases.append(_whole_case(line, case, doubts))
        choice = choose(request, catalog, deadline, is_lenient=True, doubts=doubts)
    except RefusalError as error:
        case = line.cases[error.case or 0]
        field = error.pointer.removeprefix(f"/cases/{error.case}")
        is_named = name_column(error, _AS_IN_A_LIST.get(field, field), _headers(case))
        if error.code == "missing_input" and case.source and not is_named:
            error.cure += " If a column holds it, give its field in the option columns."
        raise _in_its_row(error, case) if is_named or error.case is not None else error from None
    for sizing in choice.cases:
        assumed = (n for n in line.assumptions or () if not n.cases or sizing.name in n.cases)
        sizing.assumptions += (note_of(each, is_warning=False) for each in assumed)
    return choice


def _whole_case(line: Line, case: LineCase, doubts: list[Note]) -> Case:
    """Return a case with its flow and its drop. An existing valve's opening gives one of them."""
    given = {name: getattr(case, name) for name in Case.__struct_fields__}
    has_opening = (case.cv, case.kv, case.travel) != (None, None, None)
    if not has_opening and case.flow is not None:
        return Case(**given)
    duty, stated_kv = _duty_of(line, case)
    try:
        found = _sized(line, duty)
    except RefusalError as error:
        if error.code == "valve_too_small":  # which is for the selection to find
            return Case(**given)
        raise
    if stated_kv is not None:
        doubts.append(
            replace(
                compare_with_stated(stated_kv, found.kv),
                cases=(case.name,) if case.name and line.cases[1:] else None,
            )
        )
    if not has_drop(duty):
        given["pressure_drop"] = found.pressure_drop
    given["flow"] = case.flow or found.mass_flow
    return Case(**given)


def _duty_of(line: Line, case: LineCase) -> tuple[dict[str, Any], float | None]:
    """Return the fields of a solve; and a Kv that stands beside a whole duty, only to compare."""
    fields = {name: value for name in _OF_A_DUTY if (value := getattr(line, name)) is not None}
    fields |= {name: value for name in _OF_A_CASE if (value := getattr(case, name)) is not None}
    fields.setdefault("fluid", {})
    if "flow" in fields and has_drop(fields):
        return fields, one_coefficient(fields.pop("cv", None), fields.pop("kv", None), "/kv")
    return fields, None


def _sized(line: Line, duty: dict[str, Any]) -> Sizing:
    return answer_of(solve_for_blank(duty | {"valve": line.existing_valve}))


def _refusal(problem: ReadingProblem) -> RefusalError:
    code = problem.code if ERRORS.get(problem.code) in (400, 413, 422) else "inconsistent_input"
    fact = without_cure(problem.detail, problem.cure)
    return RefusalError(code, fact, problem.pointer or "", cure=problem.cure or "")


def _headers(case: LineCase) -> dict[str, str]:
    return (case.source and case.source.headers) or {}


def _in_its_row(error: RefusalError, case: LineCase) -> RefusalError:
    if case.source is None:
        return error
    name = f", {quoted(case.name)}" if case.name not in (None, "duty") and case.name else ""
    return error.about(f"Row {case.source.row:.0f}{name}")
