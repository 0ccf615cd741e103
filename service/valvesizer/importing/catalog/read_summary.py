"""How a file was read, in words, for `valvesizer catalog`."""

import re
from itertools import groupby

from valvesizer.errors import quoted
from valvesizer.importing.catalog.draft import Draft
from valvesizer.importing.catalog.fields.headers import header_of
from valvesizer.importing.catalog.fields.limits import LIMITS, limits_in
from valvesizer.importing.catalog.layouts.cells import Grid, is_numeric
from valvesizer.importing.catalog.layouts.column import ROW_NAME, Column
from valvesizer.importing.catalog.layouts.header_rows import labels_in
from valvesizer.importing.catalog.layouts.sheet_layout import CatalogTable, SheetLayout
from valvesizer.importing.catalog.layouts.surroundings import Statement
from valvesizer.importing.catalog.report import Place, Report
from valvesizer.importing.formats.sheet import column_letter

_MEANINGS = {
    ROW_NAME: "the quantity of each row",
    "temperature": "min_temperature and max_temperature",
    "stroke": "attribute (the stroke)",
    "direction": "attribute, and the style's direction of flow",
    "unit": "attribute, and the coefficient's unit",
}
_COEFFICIENT = re.compile(r"(?i)\b[ck]v\w?\b|coeff")
_ONE_LIMIT = (
    ("max_pressure", "pn", "pressure_class", "class_pressure"),
    ("max_pressure_drop",),
    ("max_temperature",),
)
_LINES_QUOTED = 20
UNREAD_LIMIT = "A limit here is not applied. Give it a column in the table of coefficients."


def tell_table(table: CatalogTable, columns: list[Column], report: Report) -> None:
    if table.is_turned:
        layout = "a valve in each column"
    elif any(each.opening is not None for each in columns):
        layout = "openings across the columns"
    elif any(each.field in ("travel", "angle") for each in columns):
        layout = "openings down the rows"
    else:
        layout = "a valve in each row"
    report.layouts.append(f"Table at {table.place}: {layout}")

    def name(column: Column) -> str:
        return (
            str(table.place.row + column.index) if table.is_turned else column_letter(column.index)
        )

    for _, group in groupby(columns, lambda c: c.index if c.opening is None else c.field):
        first, *rest = group
        unit = f" in {first.unit}" if first.unit else ""
        if first.opening is not None:
            last = rest[-1] if rest else first
            openings = f"{first.opening:g} to {last.opening:g} {first.axis}".strip()
            meaning = f"{first.field or 'figures'}{unit} at {openings}"
            report.layouts.append(f"  {name(first)} to {name(last)}: {meaning}")
        elif first.field:
            meaning = _MEANINGS.get(first.field, first.field) + unit
            report.layouts.append(f"  {name(first)} {quoted(first.text)}: {meaning}")


def tell_statement(statement: Statement, report: Report) -> None:
    meaning = _MEANINGS.get(statement.field, statement.field)
    source = "" if statement.label == statement.text else f", from {quoted(statement.label)}"
    report.layouts.append(f"  {meaning}: {quoted(statement.text)}{source}")


def tell_blank_limits(drafts: list[Draft], report: Report) -> None:
    """A merged cell that is saved as CSV stays only in its first row."""
    for names in _ONE_LIMIT:
        lacking = [each for each in drafts if not each.is_faulty and not each.fields.keys() & names]
        if any(each.fields.keys() & names for each in drafts):
            for each in lacking:
                report.remark(each.place, f"It has no {names[0]}, though others in its table do.")


def tell_other_lines(grid: Grid, layout: SheetLayout, used: set[Place], report: Report) -> None:
    """A table of coefficients whose header was not understood is a fault, not a note."""
    if not layout.tables:
        report.layouts.append(f"Sheet {quoted(grid.name)}: no table of coefficients, passed over")
    unused = [line for line in layout.other if line.place not in used]
    for index, line in enumerate(unused):
        following = unused[index + 1] if index + 1 < len(unused) else line
        is_header = following.place.row == line.place.row + 1 and sum(map(bool, line.cells)) > 1
        is_header = is_header and any(map(is_numeric, following.cells[1:]))
        cell = next(filter(_COEFFICIENT.search, line.cells), None) if is_header else None
        if cell and labels_in(line.cells):
            detail = "is not understood, so its table is not read. Head it Rated Cv or Kvs."
            report.fault(line.place, f"{quoted(cell)} {detail}")
        if index < _LINES_QUOTED and (
            any(limits_in(line.text)) or any(header_of(c).field in LIMITS for c in line.cells)
        ):
            report.remark(line.place, UNREAD_LIMIT)
        if layout.tables:
            shown = f": {quoted(line.text)}" if index < _LINES_QUOTED else "."
            report.remark(line.place, f"Not part of a table{shown}")
