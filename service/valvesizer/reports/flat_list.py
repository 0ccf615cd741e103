"""The cases as a plain list, a row each: for layouts that have no room for results beside them."""

from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.earlier_reading import saved_notes, saved_problem
from valvesizer.importing.enquiry.cases.table_reader import Entry
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.parsed_list import ParsedList
from valvesizer.importing.formats.sheet import Cell, WithUnit, cell_at, is_blank, is_struck
from valvesizer.schemas.common import Quantity

_MAX_CARRIED = 100
_FIRST = ("Tag", "Case", "Sheet", "Row")
_LAST = ("Reading problem", "Reading warnings")
_RENAMED = {"units": "Unit system"}


def flat_table(parsed: ParsedList) -> tuple[list[Cell], list[list[Cell]]]:
    """Return the header and the rows.

    What the reading found stays with each row, so that sizing the table again neither loses a
    warning nor sizes a row that failed.
    """
    terms = {place: tagged.terms for tagged in parsed.tags for place in tagged.places}
    rows = [_row(entry, terms[place]) for place, entry in enumerate(parsed.entries)]
    present = dict.fromkeys(name for row in rows for name in row)
    paths = [path for path in BY_PATH if path in present or path in ("flow", "pressure_drop")]
    carried = [name for name in present if name not in (*BY_PATH, *_FIRST, *_LAST)]
    names = [*_FIRST, *paths, *carried[:_MAX_CARRIED], *_LAST]
    header: list[Cell] = [_RENAMED.get(name, name) for name in names]
    return header, [[row.get(name, "") for name in names] for row in rows]


def _row(entry: Entry, terms: dict[str, Value]) -> dict[str, Cell]:
    case = entry.case
    values = {} if case.fault else case.values
    row: dict[str, Cell] = {}
    for column in entry.source.columns.harmless:
        cell, label = cell_at(entry.member.cells, column.index), read_label(column.header)
        is_plain = label.is_harmless and not label.keys & {"remark", "system", "temperature"}
        if is_plain and not is_blank(cell) and not is_struck(cell):
            row.setdefault(column.header, cell)
    row |= {path: _cell(path, value) for path, value in (values | terms).items()}
    row.pop("tag", None)
    row |= {"Tag": entry.member.tag or "", "Case": case.name or "", "Sheet": case.sheet or ""}
    row["Row"] = case.column or float(case.row)
    if case.stated_kv is not None:
        row["Required Kv"] = case.stated_kv
    if case.fault is not None:
        row["Reading problem"] = saved_problem(case.fault)
    row["Reading warnings"] = saved_notes([*case.warnings, *case.assumptions])
    return row


def _cell(path: str, value: Value) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Quantity):
        return WithUnit(value.value, value.unit)
    return (
        WithUnit(value, "%")
        if isinstance(value, float) and BY_PATH[path].kind == "percent"
        else value
    )
