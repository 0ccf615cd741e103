"""A table with columns for each trim, such as "Kvs linear" and "Kvs reduced", as one for each."""

from valvesizer.importing.catalog.fields.headers import COEFFICIENTS, QUANTITIES, UNKNOWN, Header
from valvesizer.importing.catalog.layouts.cells import at
from valvesizer.importing.catalog.layouts.header_rows import Heading
from valvesizer.importing.catalog.layouts.sheet_layout import (
    CatalogTable,
    Line,
    Section,
    SheetLayout,
)
from valvesizer.vocabulary.valves import names_a_direction

# One cell cannot be true of every trim in its row.
_OF_ONE_TRIM = ("id", "price", "seat_diameter", "unbalance_area")
_NOT_OF_BODY = ("", "trim", "travel", "angle", *QUANTITIES, *_OF_ONE_TRIM)
_NAMING = ("model", "type", "name", "style", "size")


def with_trims_apart(layout: SheetLayout) -> SheetLayout:
    return layout._replace(tables=[each for table in layout.tables for each in _apart(table)])


def _apart(table: CatalogTable) -> list[CatalogTable]:
    varying = {_quantity(each) for each in table.headings if each.trim}
    if not varying:
        return [table]
    owners = {
        index: each.trim
        for index, each in enumerate(table.headings)
        if each.trim or _quantity(each) in varying
    }
    return [_of_trim(table, trim, owners) for trim in dict.fromkeys(owners.values())]


def _quantity(heading: Heading) -> tuple[str, bool]:
    """Cv and Kv are one. A rating is apart from the curves, since they may share it."""
    name, is_curve = heading.header.field, heading.header.opening is not None
    return "cv" if name in COEFFICIENTS or (is_curve and not name) else name, is_curve


def _of_trim(table: CatalogTable, trim: str, owners: dict[int, str]) -> CatalogTable:
    others = {index for index, owner in owners.items() if owner != trim}
    headings = [
        Heading("", UNKNOWN)
        if index in others
        else each._replace(header=Header("attribute"))
        if others and each.header.field in _OF_ONE_TRIM
        else each
        for index, each in enumerate(table.headings)
    ]
    label = "Flow direction:" if names_a_direction(trim) else "Trim:"
    said = [Line(table.place, [label, trim])] if trim else []
    sections = [
        Section([*each.above, *said], _rows(table, each, owners.keys() - others, others))
        for each in table.sections
    ]
    return CatalogTable(table.place, headings, table.above, sections, table.is_turned)


def _rows(table: CatalogTable, section: Section, own: set[int], others: set[int]) -> list[Line]:
    """Less those that have figures only for other trims. Their body passes to the next row."""
    rows, left = list[Line](), list[str]()
    naming = [index for index in range(len(table.headings)) if table.field_at(index) in _NAMING]
    of_body = [i for i in range(len(table.headings)) if table.field_at(i) not in _NOT_OF_BODY]
    for line in section.rows:
        cells = [
            "" if index in others else at(line.cells, index)
            for index in range(max(len(line.cells), len(table.headings)))
        ]
        named = [index for index in naming if cells[index]]
        for index in naming[: naming.index(named[0])] if named else of_body:
            cells[index] = cells[index] or at(left, index)
        is_others = any(at(line.cells, i) for i in others) and not any(cells[i] for i in own)
        left = cells if is_others else []
        if not is_others:
            rows.append(Line(line.place, cells))
    return rows
