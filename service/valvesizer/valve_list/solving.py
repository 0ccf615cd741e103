"""One case, solved for whichever of Cv, flow and drop it leaves blank."""

from collections.abc import Callable
from math import isclose
from typing import Any

import msgspec

from valvesizer.contract.common import Note, Quantity
from valvesizer.contract.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.errors import RefusalError, listed
from valvesizer.operations.solves import (
    Solved,
    answer_of,
    solve_for_cv,
    solve_for_flow,
    solve_for_pressure_drop,
)
from valvesizer.reading.decoding import invalid_request
from valvesizer.reading.display import short
from valvesizer.reading.notes import warning, worst_first
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.valve_list.duties.cases import Entry, unread_names
from valvesizer.valve_list.duties.values import CHOOSE, in_si
from valvesizer.valve_list.fields import OPENINGS
from valvesizer.valve_list.valves import ListCase

_SOLVES: dict[str, tuple[type[Any], Callable[[Any], Solved]]] = {
    "Cv": (CvRequest, solve_for_cv),
    "the flow": (FlowRequest, solve_for_flow),
    "the drop": (PressureDropRequest, solve_for_pressure_drop),
}
_COLUMN_CURES = {
    "pressure_basis_required": " For the whole column, put that unit in its header.",
    "flow_basis_required": " For the whole column, put that unit in its header.",
}
_NO_MARGIN = warning("input_ignored", "safety_factor is not used: this row is not solved for Cv.")
_AGREEMENT = 0.1
_SAME_FLOW = 0.03


def solve_case(entry: Entry) -> Solved:
    """Raises RefusalError, naming the column at fault."""
    case = entry.case
    if case.fault is not None:
        raise RefusalError(case.fault.code, case.fault.detail, case.fault.pointer)
    try:
        request, unknown = case.request, _unknown_of(case.request)
        if unknown != "Cv" and "safety_factor" in request:
            request = {name: value for name, value in request.items() if name != "safety_factor"}
        request_type, solve = _SOLVES[unknown]
        try:
            solved = solve(msgspec.convert(request, request_type))
        except msgspec.ValidationError as error:
            raise invalid_request(str(error), request_type) from None
    except RefusalError as error:
        column = case.origins.get(error.pointer[1:].replace("/", "."))
        if column is not None:
            error.detail = f"Column {column}: {error.detail}{_COLUMN_CURES.get(error.code, '')}"
        elif error.code == "missing_input":
            if not case.request["fluid"]:
                error.detail += " For a list with no fluid column, set the option fluid."
            error.detail += unread_names(entry.source.columns)
        raise
    return solved


def answer_case(case: ListCase, solved: Solved, *, largest: bool) -> Sizing:
    answer = answer_of(solved, largest=largest)
    notes = case.warnings
    for column, flow in case.other_flows:
        notes = [*notes, *_check_flow(case, answer, column, flow)]
    if solved.unknown != "coefficient" and "safety_factor" in case.request:
        notes = [_NO_MARGIN, *notes]
    if case.stated_kv is not None:
        stated = f"The list's own Cv, {short(case.stated_kv * CV_PER_KV)}, is not used"
        if abs(case.stated_kv - answer.kv) <= _AGREEMENT * answer.kv:
            notes = [*notes, warning("input_ignored", f"{stated}. It agrees within 10 %.")]
        else:
            message = (
                f"{stated}, and differs from the {short(answer.cv)} found. If it is the valve's "
                'rating, head it "Rated Cv" or "Kvs". Otherwise check the conditions.'
            )
            notes = [*notes, warning("reading_in_doubt", message, "caution")]
    if notes:
        answer.warnings = worst_first([*answer.warnings, *notes])
    if case.assumptions:
        answer.assumptions = [*answer.assumptions, *case.assumptions]
    return answer


def _check_flow(case: ListCase, answer: Sizing, column: str, flow: str) -> list[Note]:
    """A flow by volume or mole beside the mass flow that was sized."""

    def size(path: str, quantity: Quantity | None) -> float:
        found = in_si(path, f"{quantity.value} {quantity.unit}") if quantity else None
        return found[1] if found else 0.0

    kind, amount = in_si("flow", flow) or ("", 0.0)
    is_molar = kind == "molar_flow"
    weight = answer.fluid.molar_mass if is_molar else answer.fluid.density
    mass = amount * size("fluid.molar_mass" if is_molar else "fluid.density", weight)
    if isclose(mass, size("flow", answer.mass_flow), rel_tol=_SAME_FLOW):
        return []
    both = f"The columns {case.origins['flow']} and {column}"
    if mass and (is_molar or answer.fluid.phase == "liquid"):
        detail = f"{both} give different flows, {case.request['flow']} and {flow}. {CHOOSE}"
        raise RefusalError("inconsistent_input", detail, "/flow")
    message = f"{both} both hold a flow. The first is sized; check that the second is the same."
    return [warning("column_ignored", message)]


def _unknown_of(request: dict[str, Any]) -> str:
    has_drop = "pressure_drop" in request or (
        "inlet_pressure" in request and "outlet_pressure" in request
    )
    given = {
        "Cv": not request.keys().isdisjoint(OPENINGS),
        "the flow": "flow" in request,
        "the drop": has_drop,
    }
    blank = [name for name, is_given in given.items() if not is_given]
    if len(blank) == 1:
        return blank[0]
    if blank:
        raise RefusalError(
            "missing_input",
            f"The row leaves {listed(blank, 'and')} blank. Give all but one: that one is found.",
            "/flow" if "the flow" in blank else "/pressure_drop",
        )
    raise RefusalError(
        "inconsistent_input",
        "The row gives the flow, the drop and the valve's opening, so there is nothing to find. "
        'Leave one blank. If the coefficient is the rating, head it "Rated Cv" or "Kvs".',
        next(f"/{name}" for name in OPENINGS if name in request),
    )
