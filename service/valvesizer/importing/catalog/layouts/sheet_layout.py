"""Where a sheet's tables are, and the titles, labelled cells and notes around them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from valvesizer.importing.catalog.fields.headers import (
    COEFFICIENTS,
    FACTORS,
    POINT_COEFFICIENTS,
    QUANTITIES,
    Header,
    header_of,
)
from valvesizer.importing.catalog.fields.sizes import is_standard
from valvesizer.importing.catalog.fields.titles import quantity_said
from valvesizer.importing.catalog.layouts.cells import Grid, at, is_numeric
from valvesizer.importing.catalog.layouts.header_rows import (
    Heading,
    header_at,
    heading_of,
    is_label,
    is_regular,
    labels_in,
    runs_in,
    stacked,
)
from valvesizer.importing.catalog.report import Place, too_many_entries
from valvesizer.importing.tables.sizes import names_a_size
from valvesizer.schemas.equipment import MAX_TABLE_POINTS
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.valves import characteristics_in, styles_in

_NOTE = re.compile(r"(?i)[*†#©]|\(?\d\)\s|\d\.\s+\D|(?:notes?|remarks?|source|total|page)\b")
_TOTAL = Words("cell", "total")
_FIGURES = (*QUANTITIES, "travel", "angle")
_NAMING = ("model", "type", "name")


class Line(NamedTuple):
    place: Place
    cells: list[str]

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass
class Section:
    """The rows of a table under one subheading."""

    above: list[Line]
    rows: list[Line] = field(default_factory=list)


@dataclass
class CatalogTable:
    place: Place
    headings: list[Heading]
    above: list[Line]
    sections: list[Section] = field(default_factory=list)
    is_turned: bool = False

    def __post_init__(self) -> None:
        headers = [each.header for each in self.headings]
        has_points = any(each.field in POINT_COEFFICIENTS for each in headers)
        has_travel = any(each.field in ("travel", "angle", "stroke") for each in headers)
        is_down = any(each.field == "travel" for each in headers) or (has_points and has_travel)
        self.is_across = any(each.opening is not None for each in headers)
        self.max_rows_an_entry = 12 if self.is_across else MAX_TABLE_POINTS + 1 if is_down else 2

    @property
    def rows(self) -> list[Line]:
        return [row for section in self.sections for row in section.rows]

    def field_at(self, index: int) -> str:
        return self.headings[index].header.field if index < len(self.headings) else ""


class SheetLayout(NamedTuple):
    """`other` has every line that is in no table, those above the tables among them."""

    tables: list[CatalogTable]
    other: list[Line]


def find_layout(grid: Grid, max_entries: int) -> SheetLayout:
    rows, tables, other = grid.rows, list[CatalogTable](), list[Line]()
    table: CatalogTable | None = None
    pending: list[Line] = []
    index, after_gap, follows_table = 0, True, False
    fewest_entries = 0.0
    while index < len(rows):
        row, line = rows[index], Line(grid.place(index), rows[index])
        if not any(row):
            if follows_table and pending and _NOTE.match(pending[0].text):
                pending = []  # the last table's notes are not the next one's title
            index, after_gap, follows_table = index + 1, True, False
            continue
        is_apart = table is None or after_gap or bool(pending)
        fits = table is not None and _fits(row, table, is_apart)
        if not fits and (found := _table_at(grid, index, table, is_apart)):
            opened, index = found
            opened.above, pending = pending, []
            tables.append(opened)
            table, after_gap = None if opened.is_turned else opened, False
            continue
        if table is not None and not fits and _is_other_header(row, table, is_apart):
            table = None
        if table is not None and (fits or _is_data(rows, index, table, is_apart)):
            if pending or not table.sections:
                table.sections.append(Section(pending))
            table.sections[-1].rows.append(line)
            pending, follows_table = [], True
            fewest_entries += 1 / table.max_rows_an_entry
            if fewest_entries > max_entries + 1:
                raise too_many_entries(line.place, max_entries)
        else:
            pending.append(line)
            other.append(line)
        index, after_gap = index + 1, False
    return SheetLayout(tables, other)


def _fits(row: list[str], table: CatalogTable, is_apart: bool) -> bool:
    """Whether a row is plainly a valve's, even if its model is "SV" and its figures 10, 50, 100."""
    filled = [(table.field_at(index), cell) for index, cell in enumerate(row) if cell]
    if any(under in _FIGURES and not is_numeric(cell) for under, cell in filled):
        return False
    if not any(under in COEFFICIENTS for under, _ in filled) or _is_total(filled[0][1]):
        return False
    if any(under == "size" and is_label(cell) for under, cell in filled):
        return False
    if any(
        names_a_size(cell) if under == "size" else under == "style" and styles_in(cell)
        for under, cell in filled
    ):
        return True
    if table.is_across or filled[0][1].endswith(":") or filled[0][1] == table.headings[0].text:
        return False
    runs = runs_in(row) if is_apart else None
    is_header = runs and labels_in(row) and len(labels_in(row)) + len(runs[0]) + 1 >= len(filled)
    return not is_header or any(
        under in ("fl", "xt", "fd") and cell[0] in "0." for under, cell in filled
    )


def _table_at(
    grid: Grid, top: int, last: CatalogTable | None, is_apart: bool
) -> tuple[CatalogTable, int] | None:
    row = grid.rows[top]
    if unusual := _turned_at(grid, top) or _under_factors_at(grid, top):
        return unusual
    if last is not None and not labels_in(row) and not _starts_anew(row, last, is_apart):
        return None
    found = header_at(grid.rows, top)
    return (CatalogTable(grid.place(top), found[0], []), found[1]) if found else None


def _under_factors_at(grid: Grid, top: int) -> tuple[CatalogTable, int] | None:
    """Openings, then rows of factors for every valve, and only then the rest of the header."""
    rows, end = grid.rows, top + 1
    while end < len(rows) and header_of(next(filter(None, rows[end]), "")).field in FACTORS:
        end += 1
    if end in (top + 1, len(rows)) or any(map(is_numeric, rows[end])) or not labels_in(rows[end]):
        return None
    runs = runs_in(rows[top])
    if not runs or not is_regular(rows[top], runs):
        return None
    start = runs[0][0]
    over = list(filter(None, rows[end][start : runs[0][-1] + 1]))
    if len(over) > 1 or (over and not quantity_said(over, in_header=True)):
        return None
    found = header_at([[*rows[end][:start], "Cv"], *rows[end + 1 : end + 3]], 0)
    below = end + (found[1] if found else 1)
    headings = stacked([*rows[end:below], [""] * start + rows[top][start:]])
    corner = " ".join(filter(None, rows[top][:start]))
    headings = [each._replace(group=f"{each.group} {corner}".strip()) for each in headings]
    table = CatalogTable(grid.place(top), headings, [], [Section([])])
    naming = next((i for i in range(start) if table.field_at(i) in ("size", "model")), 0)
    for index in range(top + 1, end):
        cells = [""] * start + rows[index][start:]
        cells[naming] = next(filter(None, rows[index]))
        table.sections[0].rows.append(Line(grid.place(index), cells))
    return table, below


def _starts_anew(row: list[str], last: CatalogTable, is_apart: bool) -> bool:
    """Whether a row that names no field is a header all the same. "Cv, 10, 20, 30" may be data."""
    runs = runs_in(row)
    if not runs:
        return runs is not None and is_apart
    if header_of(row[runs[0][0]]).axis:
        return len(runs[0]) > 1
    corners = [index for index, cell in enumerate(row[: runs[0][0]]) if cell]
    is_like_last = bool(corners) and all(last.field_at(index) in QUANTITIES for index in corners)
    return is_apart and is_like_last and is_regular(row, runs)


def _turned_at(grid: Grid, top: int) -> tuple[CatalogTable, int] | None:
    """Read a table with a valve in each column, as "DN, 15, 20, 25" over "Kvs, 4, 6.3, 10"."""
    rows, row = grid.rows, grid.rows[top]
    first = next(index for index, cell in enumerate(row) if cell)
    corner = header_of(row[first]).field if is_label(row[first]) else ""
    values = [cell for cell in row[first + 1 :] if cell]
    if corner in ("travel", "angle"):  # each opening's factors may stand beside the sizes
        values = [cell for cell in values if header_of(cell).field not in FACTORS]
    if not _names_valves(corner, values) or _is_row_of_openings(row, corner, values):
        return None
    start = first + 1 + (len(values) > 2 and _is_unit_column(rows[top : top + 3], first + 1))
    headings = [heading_of([t], t) for t in _turned_labels(rows[top : top + 200], first, start)]
    is_sized = corner not in (*_NAMING, "size", "id")
    if not _has_coefficients([each.header for each in headings[1:]], is_sized):
        return None
    if is_sized:
        headings = [each._replace(group=row[first]) for each in headings]
        headings[0] = Heading("Size", header_of("Size"))
    end = top + len(headings)
    lines = _turned_lines(grid, top, end, start)
    return CatalogTable(grid.place(top), headings, [], [Section([], lines)], is_turned=True), end


def _names_valves(corner: str, values: list[str]) -> bool:
    if len(values) < 2 or any(map(is_label, values[1:])):
        return False
    if corner in _FIGURES:
        return all(map(names_a_size, values))
    return corner in (*_NAMING, "size", "id")


def _is_row_of_openings(row: list[str], corner: str, values: list[str]) -> bool:
    runs = runs_in(row)
    if not runs or corner != "size":
        return bool(runs and corner in _NAMING and is_regular(row, runs))
    are_sizes = all(is_standard(header_of(row[index]).opening or 0) for index in runs[0])
    return header_of(values[-1]).axis in ("%", "°") or not are_sizes


def _has_coefficients(labels: list[Header], is_sized: bool) -> bool:
    if any(each.field in ("travel", "angle") and each.unit in ("%", "°") for each in labels):
        return False
    openings = [each for each in labels if each.opening is not None]
    has_openings = len(openings) > 1 and (is_sized or all(each.axis for each in openings))
    return has_openings or any(each.field in COEFFICIENTS for each in labels)


def _turned_lines(grid: Grid, top: int, end: int, start: int) -> list[Line]:
    rows, spread = grid.rows[top:end], [grid.spread(index, start) for index in range(top, end)]
    return [
        Line(grid.place(top), [at(each, column) for each in spread])
        for column in range(start, max(map(len, rows)))
        if any(at(each, column) for each in rows)
    ]


def _turned_labels(rows: list[list[str]], first: int, start: int) -> list[str]:
    """A row with no label is the one above in another unit, or the rating of a reduced trim."""
    texts, label, reduced = list[str](), "", 0
    for row in rows:
        own, unit = at(row, first), at(row, first + 1).strip("[]()") if start > first + 1 else ""
        figures = list(filter(None, row[start:]))
        text = f"{own or label} [{unit}]" if unit else own
        if not figures or (texts and text == texts[0]):
            break
        if not text:
            if header_of(label).field not in COEFFICIENTS or not all(map(is_numeric, figures)):
                break
            reduced += 1
            text = f"{texts[-reduced]} reduced {reduced}"
        else:
            label, reduced = own or label, 0
        texts.append(text)
    return texts


def _is_unit_column(rows: list[list[str]], index: int) -> bool:
    cells = [at(row, index) for row in rows]
    return not any(re.search(r"(?<![a-zA-Z])\d", cell) for cell in cells) and (
        not cells[0] or cells[0].strip("[]").lower() in ("mm", "in", "inch", "dn", "nps", "unit")
    )


def _is_other_header(row: list[str], table: CatalogTable, is_apart: bool) -> bool:
    """A table of dimensions or torques must not be read under the last table's header."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2 or _is_labelled(filled) or _NOTE.match(filled[0]):
        return False
    if any(is_numeric(cell) or names_a_size(cell) for cell in filled):
        return False
    if labels_in(filled[:1]) and filled[0].lower() != "angle":
        return is_apart or len(labels_in(filled)) > 1 or filled[0] == table.headings[0].text
    return is_apart and len(filled) > 2 and bool(labels_in(filled))


def _is_labelled(filled: list[str]) -> bool:
    if ":" in filled[0] and is_label(filled[0].partition(":")[0]):
        return True
    labels, values = filled[::2], filled[1::2]
    return len(labels) == len(values) and labels_in(labels) == labels and not labels_in(values)


def _is_total(text: str) -> bool:
    return _TOTAL.is_all(text)


def _is_data(rows: list[list[str]], index: int, table: CatalogTable, is_apart: bool) -> bool:
    row = rows[index]
    columns = [column for column, cell in enumerate(row) if cell]
    filled = [row[column] for column in columns]
    first, under = filled[0], table.field_at(columns[0])
    if (_is_labelled(filled) and first.lower() != "angle") or _is_total(first):
        return False
    if len(filled) > 1:
        if any(is_numeric(cell) or names_a_size(cell) for cell in filled[1:]):
            return not (_NOTE.match(first) and len(first.split()) > 2 and len(filled) < 4)
        return not (_NOTE.match(first) or len(first.split()) > 3 or is_apart)
    if _NOTE.match(first) or len(first.split()) > 3:
        return False
    if under not in _NAMING:
        is_value = is_numeric(first) or (under == "size" and names_a_size(first))
        return is_value or (columns[0] > 0 and under in QUANTITIES)
    return _is_a_model(
        first, columns[0], rows[index + 1] if index + 1 < len(rows) else [], is_apart
    )


def _is_a_model(name: str, column: int, following: list[str], is_apart: bool) -> bool:
    """Say whether a name alone in its row is a valve's, and not a subheading."""
    if not re.search(r"\d", name) and (styles_in(name) or characteristics_in(name)):
        return False
    if any(following) and not at(following, column) and not labels_in(following):
        return True  # a body, with its trims under it
    return not is_apart and " " not in name and not labels_in(following)
