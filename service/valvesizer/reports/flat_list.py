"""The cases as a plain list, a row each: for layouts that have no room for results beside them."""

import re
from collections.abc import Iterator
from typing import Any

from valvesizer.importing.enquiry.cases.table_reader import Entry, earlier_reading
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.layouts.table import Shown, is_struck
from valvesizer.importing.enquiry.parsed_list import ParsedList
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank
from valvesizer.schemas.bulk import ListRow, ValveList

_MAX_CARRIED = 100
_QUANTITY = re.compile(r"(-?[\d.]+(?:e[-+]?\d+)?) (.+)", re.DOTALL)
_FIRST = ("Tag", "Case", "Sheet", "Row")
_LAST = ("Reading problem", "Reading warnings")
_RENAMED = {"units": "Unit system"}


def flat_table(parsed: ParsedList, sized: ValveList) -> tuple[list[Cell], list[list[Cell]]]:
    """The header and the rows. What the reading found stays with each
    row, so that sizing the table again neither loses a warning nor sizes a row that failed.
    """
    terms = {place: tagged.terms for tagged in parsed.tags for place in tagged.places}
    rows = [
        _row(entry, terms[place], sized.rows[place]) for place, entry in enumerate(parsed.entries)
    ]
    present = dict.fromkeys(name for row in rows for name in row)
    paths = [path for path in BY_PATH if path in present or path in ("flow", "pressure_drop")]
    carried = [name for name in present if name not in (*BY_PATH, *_FIRST, *_LAST)]
    names = [*_FIRST, *paths, *carried[:_MAX_CARRIED], *_LAST]
    header: list[Cell] = [_RENAMED.get(name, name) for name in names]
    return header, [[row.get(name, "") for name in names] for row in rows]


def _row(entry: Entry, terms: dict[str, Any], sized: ListRow) -> dict[str, Cell]:
    case = entry.case
    row: dict[str, Cell] = {}
    for column in entry.source.columns.harmless:
        cell, label = cell_at(entry.member.cells, column.index), read_label(column.header)
        is_plain = label.is_harmless and not label.keys & {"remark", "system", "temperature"}
        if is_plain and not is_blank(cell) and not is_struck(cell):
            row.setdefault(column.header, cell)
    row |= {path: _cell(path, value) for path, value in _flattened(case.request | terms)}
    row.pop("tag", None)
    row |= {"Tag": entry.member.tag or "", "Case": case.name or "", "Sheet": case.sheet or ""}
    row["Row"] = case.column or float(case.row)
    if case.stated_kv is not None:
        row["Required Kv"] = case.stated_kv
    if sized.problem is not None and (case.fault is not None or case.other_flows):
        row["Reading problem"] = f"[{sized.problem.code}] {sized.problem.detail}"
    row["Reading warnings"] = earlier_reading([*case.warnings, *case.assumptions])
    return row


def _flattened(fields: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, value


def _cell(path: str, value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    field = BY_PATH[path]
    match = _QUANTITY.fullmatch(value) if isinstance(value, str) and field.is_numeric else None
    if match is None and field.kind != "percent":
        return value if isinstance(value, str) else float(value)
    shown = Shown(match[1] if match else value)
    shown.unit = match[2] if match else "%"
    return shown
