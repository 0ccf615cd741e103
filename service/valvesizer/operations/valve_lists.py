"""One case, solved for whichever of Cv, flow and drop it leaves blank."""

from collections.abc import Callable
from contextlib import suppress
from math import isclose
from typing import Any

import msgspec
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed
from valvesizer.importing.enquiry.cases.table_reader import Entry, unread_names
from valvesizer.importing.enquiry.cases.values import CHOOSE, in_si, kind_of
from valvesizer.importing.enquiry.fields import OPENINGS, pointer_to
from valvesizer.importing.enquiry.valves import ListCase
from valvesizer.inputs.decoding import invalid_request
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.inputs.output_units import short
from valvesizer.operations.solves import (
    Solved,
    answer_of,
    solve_for_cv,
    solve_for_flow,
    solve_for_pressure_drop,
)
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.units.lookup import CV_PER_KV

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
_OTHER_SIDE = {"liquid": "gas", "gas": "liquid", "steam": "liquid"}
_STANDARD_KELVIN = 288.15
_NEAR = 25.0  # K, within which a liquid's volume changes by under 3 %


def solve_case(entry: Entry) -> Solved:
    """Raises RefusalError, naming the column at fault."""
    case = entry.case
    if case.fault is not None:
        raise RefusalError(case.fault.code, case.fault.detail, case.fault.pointer)
    solved = _solve_in_its_phase(entry) if case.sides else _solve(entry)
    if case.is_standard:
        _check_standard_volume(case, solved)
    return solved


def _solve_in_its_phase(entry: Entry) -> Solved:
    """A `Gas SG` says nothing of a liquid, nor a `Liquid viscosity` of a gas."""
    case = entry.case
    try:
        solved = _solve(entry)
    except RefusalError as error:
        # As where the liquid was given its vapour's density.
        if side := next((s for path, s in case.sides if pointer_to(path) == error.pointer), None):
            with suppress(RefusalError):
                return _solve_without(entry, side)
        raise
    fluid = solved.duty.fluid
    other = _OTHER_SIDE.get(fluid.phase)
    # A molar mass sets no liquid's Cv, and a dense fluid goes by either name.
    unfit = [path for path, side in case.sides if side == other]
    if not unfit or fluid.is_dense or (other == "gas" and unfit == ["fluid.molar_mass"]):
        return solved
    return _solve_without(entry, other or "")


def _solve_without(entry: Entry, side: str) -> Solved:
    """The case loses that phase's properties, if it then proves to be of the other."""
    case = entry.case
    paths = [path for path, each in case.sides if each == side]
    names, own = listed([case.origins[path] for path in paths], "and"), _OTHER_SIDE[side]
    fluid = {
        key: each for key, each in case.request["fluid"].items() if f"fluid.{key}" not in paths
    }
    request, solved = case.request | {"fluid": fluid}, None
    with suppress(RefusalError):
        solved = _solve(replace(entry, case=replace(case, request=request)))
    if solved is None or _OTHER_SIDE.get(solved.duty.fluid.phase) != side:
        raise RefusalError(
            "inconsistent_input",
            f"What stands under {names} is for a {side}, but this row is taken as a {own}. Give "
            f"the {own}'s own properties, or say which flows in a column Phase.",
            pointer_to(paths[0]),
        )
    message = f"What stands under {names} is for a {side}, and is not used: this row is a {own}."
    case.request, case.sides = request, ()
    case.warnings.append(warning("phase_in_doubt", f"{message} Check the phase."))
    return solved


def _check_standard_volume(case: ListCase, solved: Solved) -> None:
    """A hot liquid takes up more room than it does at 15 °C."""
    fluid = solved.duty.fluid
    if fluid.phase != "liquid" or kind_of("flow", case.request.get("flow", "")) != "volume_flow":
        return
    if fluid.temperature is not None and abs(fluid.temperature - _STANDARD_KELVIN) > _NEAR:
        message = (
            f"The flow under {case.origins['flow']} is a standard volume, but is used as if at "
            "the inlet. Give a mass flow, or both a Standard density and the density at the inlet."
        )
        case.warnings.append(warning("reading_in_doubt", message, "caution"))
    case.is_standard = False


def _solve(entry: Entry) -> Solved:
    case = entry.case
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
    notes: list[Note] = []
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
    case.cross_checks = notes
    if notes or case.warnings:
        answer.warnings = worst_first([*answer.warnings, *case.warnings, *notes])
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
