"""One row into a request, solved for whichever of Cv, flow and drop it leaves blank."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import msgspec

from valvesizer.contract.bulk import ValveListQuery
from valvesizer.contract.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.operations.solves import find_cv, find_flow, find_pressure_drop
from valvesizer.reading.decoding import invalid_request
from valvesizer.reading.notes import warning, worst_first
from valvesizer.sheets.sheet import Cell, cell_at, is_blank, text_of
from valvesizer.sizing.styles import STYLES
from valvesizer.valve_list.cells import read_cell, unit_in_force
from valvesizer.valve_list.columns import Column
from valvesizer.valve_list.heading import RESULT_PREFIX
from valvesizer.valve_list.layout import Layout

ERROR_CODE_HEADER = f"{RESULT_PREFIX}error code"

_SOLVES: dict[str, tuple[type[Any], Callable[[Any], Sizing]]] = {
    "Cv": (CvRequest, find_cv),
    "the flow": (FlowRequest, find_flow),
    "the drop": (PressureDropRequest, find_pressure_drop),
}
_COLUMN_CURES = {
    "pressure_basis_required": " For the whole column, put that unit in its header.",
    "flow_basis_required": " For the whole column, put that unit in its header.",
}
_SATURATED = re.compile(r"(?i)sat(\.|'?d|urated)?")
_NO_MARGIN = warning("input_ignored", "safety_factor is not used: this row is not solved for Cv.")


class RowSizer:
    def __init__(self, layout: Layout, options: ValveListQuery) -> None:
        self._layout = layout
        self._columns = layout.columns.read
        shared = ("pressure_basis", "flow_basis", "units")
        self._shared = {name: getattr(options, name) for name in shared}
        headers, rows = layout.header.names, layout.sheet.rows
        self._earlier = headers.index(ERROR_CODE_HEADER) if ERROR_CODE_HEADER in headers else None
        self._header_notes = []
        if layout.header.unread:
            words = listed(map(quoted, list(dict.fromkeys(layout.header.unread))[:6]), "and")
            message = (
                f"The header's words {words} are not understood, and are passed over. Check that "
                "the columns with them hold the conditions to size for."
            )
            self._header_notes.append(warning("header_not_understood", message))
        # Some programs end every row but the header with a separator.
        self._width = len(rows[layout.header.top])
        if all(len(rows[i]) > self._width and rows[i][self._width] == "" for i in layout.valves):
            self._width += 1

    def size(self, row: list[Cell]) -> Sizing:
        """Raises RefusalError, naming the column at fault."""
        try:
            return self._size(row)
        except RefusalError as error:
            column = self._columns.get(error.pointer[1:].replace("/", "."))
            if column is not None:
                cure = _COLUMN_CURES.get(error.code, "")
                error.detail = f"Column {column.label}: {error.detail}{cure}"
            elif error.code == "missing_input" and self._layout.columns.ignored:
                ignored = (self._layout.header.names[i] for i in self._layout.columns.ignored[:8])
                error.detail += f" Columns not read: {listed(map(quoted, ignored), 'and')}."
            raise

    def _size(self, row: list[Cell]) -> Sizing:
        # In an output file the evidence for these two faults is gone, so its verdict stands.
        earlier = "" if self._earlier is None else text_of(cell_at(row, self._earlier))
        self._check_alignment(row, was_shifted=earlier == "unreadable_file")
        request, doubtful = self._request(row, was_ambiguous=earlier == "ambiguous_quantity")
        unknown, notes = _unknown_of(request), []
        if unknown != "Cv" and request.pop("safety_factor", None) is not None:
            notes.append(_NO_MARGIN)
        request_type, solve = _SOLVES[unknown]
        try:
            answer = solve(msgspec.convert(request, request_type))
        except msgspec.ValidationError as error:
            raise invalid_request(str(error), request_type) from None
        answer.warnings += notes + self._header_notes
        for column in doubtful:
            message = (
                f"The column {column.label} is not read. If it is the {column.field.path} to size "
                "for, give it alone that header, with at most a unit in brackets."
            )
            answer.warnings.append(warning("column_ignored", message))
        answer.warnings = worst_first(answer.warnings)
        return answer

    def _request(
        self, row: list[Cell], *, was_ambiguous: bool
    ) -> tuple[dict[str, Any], list[Column]]:
        """The request, and the columns left out of it that may have belonged in it."""
        layout, says_saturated = self._layout, False
        mark = None if was_ambiguous and not layout.mark_is_stated else layout.decimal_mark
        doubtful = [c for c in layout.columns.doubtful if not is_blank(cell_at(row, c.index))]
        request: dict[str, Any] = self._shared | {"fluid": {}}
        for path, column in self._columns.items():
            cell = cell_at(row, column.index)
            if is_blank(cell):
                continue
            if path == "temperature" and _SATURATED.fullmatch(text_of(cell)):
                says_saturated = True
                continue
            try:
                value = read_cell(row, column, mark, was_ambiguous or not isinstance(cell, str))
            except RefusalError as error:
                raise error.at("/" + path.replace(".", "/")) from None
            if path == "valve.style" and column.weak and value not in STYLES:
                doubtful.append(column)  # a "Valve type" may be anything
                continue
            parent, _, name = path.rpartition(".")
            (request.setdefault(parent, {}) if parent else request)[name] = value

        fluid, flow = request["fluid"], self._columns.get("flow")
        if says_saturated and "steam" not in f"{fluid.get('name')} {fluid.get('phase')}".lower():
            detail = "Only steam can do without its temperature. Give the number."
            raise RefusalError("missing_input", detail, "/temperature")
        if fluid.get("name", "").lower() in ("liquid", "gas"):
            fluid.setdefault("phase", fluid.pop("name").lower())
        if flow is not None:
            request["flow_basis"] = flow.basis or request["flow_basis"]
            # The flow that is found comes back in the column's unit.
            if "flow" not in request and request["units"] is None:
                request.setdefault("flow_unit", unit_in_force(row, flow))
        return request, doubtful

    def _check_alignment(self, row: list[Cell], *, was_shifted: bool) -> None:
        separator, extra = self._layout.sheet.separator, row[self._width :]
        if separator is not None and extra and not was_shifted:
            split_number = separator == "," and any(
                re.fullmatch(r"-?\d+", str(left)) and re.match(r"\d", str(right))
                for left, right in pairwise(row)
            )
            was_shifted = split_number or not all(map(is_blank, extra))
        if was_shifted:
            raise RefusalError(
                "unreadable_file",
                "The row had more cells than the header, so its values may be under the wrong "
                "names. Put quotes around any cell with a separator or a decimal comma in it. "
                "In a result file, mend the row and clear its error code.",
            )


def _unknown_of(request: dict[str, Any]) -> str:
    has_drop = "pressure_drop" in request or {"inlet_pressure", "outlet_pressure"} <= set(request)
    given = {
        "Cv": bool({"cv", "kv", "travel"} & set(request)),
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
        next(f"/{name}" for name in ("cv", "kv", "travel") if name in request),
    )
