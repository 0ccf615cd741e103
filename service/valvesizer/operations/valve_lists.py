"""A valve list, sized case by case for whichever of Cv, flow and drop each leaves blank."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import msgspec

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.list_case import ListCase, nested
from valvesizer.importing.enquiry.cases.table_reader import Entry
from valvesizer.importing.enquiry.fields import OPENINGS
from valvesizer.importing.enquiry.parsed_list import ParsedList, Tagged
from valvesizer.importing.enquiry.read_summary import read_summary
from valvesizer.inputs.decoding import invalid_request
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.inputs.output_units import short
from valvesizer.operations.batches import attempt
from valvesizer.operations.solves import (
    Solved,
    answer_of,
    solve_for_cv,
    solve_for_flow,
    solve_for_pressure_drop,
)
from valvesizer.schemas.bulk import ListRow, ValveList
from valvesizer.schemas.common import Note, Problem
from valvesizer.schemas.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.units.lookup import CV_PER_KV

_SOLVES: dict[str, tuple[type[Any], Callable[[Any], Solved]]] = {
    "Cv": (CvRequest, solve_for_cv),
    "the flow": (FlowRequest, solve_for_flow),
    "the drop": (PressureDropRequest, solve_for_pressure_drop),
}
_NO_MARGIN = warning(
    "input_ignored", "The safety factor is not used: this row is not solved for Cv."
)
_AGREEMENT = 0.1


def size_list(
    parsed: ParsedList,
    deadline: float | None = None,
    progress: Callable[[list[Tagged]], Iterable[Tagged]] = iter,
) -> ValveList:
    """Size every case of a valve list. `progress` wraps the tags, as a progress bar does."""
    rows = [
        ListRow(row=case.row, sheet=case.sheet, column=case.column, tag=tag, case=case.name)
        for case, tag in ((entry.case, entry.member.tag) for entry in parsed.entries)
    ]
    for tagged in progress(parsed.tags):
        entries = [parsed.entries[place] for place in tagged.places]
        for place, outcome in zip(tagged.places, _size_tag(entries, deadline), strict=True):
            if isinstance(outcome, Problem):
                rows[place].problem = outcome
            else:
                rows[place].result = outcome
    return read_summary(parsed, rows)


def _size_tag(entries: list[Entry], deadline: float | None) -> Iterator[Sizing | Problem]:
    """Size a tag's cases. Only the largest can show that a valve is oversized, if all are known."""
    outcomes = [attempt(_solve_row, entry, deadline) for entry in entries]
    solved = [each for each in outcomes if isinstance(each, Solved)]
    largest = max((each.solution.trim.kv for each in solved), default=0.0)
    for entry, each in zip(entries, outcomes, strict=True):
        if isinstance(each, Problem):
            yield each
        else:
            is_largest = each.solution.trim.kv == largest and len(solved) == len(entries)
            yield attempt(partial(_answer_row, entry.case, largest=is_largest), each, None)


def _solve_row(entry: Entry) -> Solved:
    case = entry.case
    if (fault := case.fault) is not None:
        raise RefusalError(fault.code, fault.fact, fault.pointer, cure=fault.cure)
    fields = nested(case.values) | {"tag": entry.member.tag}
    try:
        return solve_for_blank(fields)
    except RefusalError as error:
        if not name_column(error, error.pointer, case.origins) and error.code == "missing_input":
            if not fields["fluid"]:
                error.cure += " For a list with no fluid column, set the option fluid."
            columns = entry.source.columns
            unread = [
                *(c for c, _ in columns.doubtful),
                *columns.unknown,
                *columns.harmless,
                *columns.terms,
            ]
            if names := [quoted(column.header) for column in unread[:8]]:
                error.cure += f" Columns not read: {listed(names, 'and')}."
        raise


def name_column(error: RefusalError, pointer: str, headers: Mapping[str, str]) -> bool:
    """Make a refusal name the column that its field was read from, if there is one."""
    column = headers.get(pointer[1:].replace("/", "."))
    if column is not None:
        error.about(f"Column {column}")
        if error.code in ("pressure_basis_required", "flow_basis_required"):
            error.cure += " For the whole column, put that unit in its header."
    return column is not None


def solve_for_blank(fields: dict[str, Any]) -> Solved:
    """Solve the fields of a request for whichever of Cv, flow and drop they lack."""
    unknown = _unknown_of(fields)
    if unknown != "Cv" and "safety_factor" in fields:
        fields = {name: value for name, value in fields.items() if name != "safety_factor"}
    request_type, solve = _SOLVES[unknown]
    try:
        request = msgspec.convert(fields, request_type)
    except msgspec.ValidationError as error:
        raise invalid_request(str(error), request_type) from None
    return solve(request)


def _answer_row(case: ListCase, solved: Solved, *, largest: bool) -> Sizing:
    answer, notes = answer_of(solved, largest=largest), case.warnings
    if solved.unknown != "coefficient" and "safety_factor" in case.values:
        notes = [*notes, _NO_MARGIN]
    if case.stated_kv is not None:
        notes = [*notes, compare_with_stated(case.stated_kv, answer.kv)]
    if notes:
        answer.warnings = worst_first([*answer.warnings, *notes])
    answer.assumptions += case.assumptions
    return answer


def compare_with_stated(stated_kv: float, kv: float) -> Note:
    """Hold the coefficient that was found against the one that the customer worked out."""
    stated = f"The list's own Cv, {short(stated_kv * CV_PER_KV)}, is not used"
    if abs(stated_kv - kv) <= _AGREEMENT * kv:
        return warning("input_ignored", f"{stated}. It agrees within 10 %.")
    fact = f"{stated}, and differs from the {short(kv * CV_PER_KV)} found."
    cure = (
        'If it is the valve\'s rating, head it "Rated Cv" or "Kvs". Otherwise check the conditions.'
    )
    return warning("reading_in_doubt", fact, "caution", cure=cure)


def has_drop(fields: Mapping[str, object]) -> bool:
    return "pressure_drop" in fields or ("inlet_pressure" in fields and "outlet_pressure" in fields)


def _unknown_of(fields: dict[str, Any]) -> str:
    given = {
        "Cv": not fields.keys().isdisjoint(OPENINGS),
        "the flow": "flow" in fields,
        "the drop": has_drop(fields),
    }
    blank = [name for name, is_given in given.items() if not is_given]
    if len(blank) == 1:
        return blank[0]
    if blank:
        raise RefusalError(
            "missing_input",
            f"The row leaves {listed(blank, 'and')} blank.",
            "/flow" if "the flow" in blank else "/pressure_drop",
            cure="Give all but one: that one is found.",
        )
    raise RefusalError(
        "inconsistent_input",
        "The row gives the flow, the drop and the valve's opening, so there is nothing to find.",
        next(f"/{name}" for name in OPENINGS if name in fields),
        cure='Leave one blank. If the coefficient is the rating, head it "Rated Cv" or "Kvs".',
    )
