"""The tables of a CSV file or a workbook, each read in its surroundings."""

import re
from itertools import pairwise
from pathlib import PurePath

from valvesizer.errors import quoted
from valvesizer.importing.catalog import read_summary
from valvesizer.importing.catalog.ambiguities import (
    ASK_COEFFICIENT,
    axis_for,
    coefficient_by_rating,
)
from valvesizer.importing.catalog.attributes.descriptions import apply_description, is_accessory
from valvesizer.importing.catalog.attributes.drops import resolve_drop
from valvesizer.importing.catalog.attributes.offers import (
    apply_currency,
    offer_in,
    on_offer,
    resolve_offer,
)
from valvesizer.importing.catalog.attributes.ratings import apply_lowest_rating
from valvesizer.importing.catalog.attributes.stages import resolve_stages
from valvesizer.importing.catalog.decimal_marks import find_notation
from valvesizer.importing.catalog.draft import Draft
from valvesizer.importing.catalog.drafts import Drafts, with_defaults
from valvesizer.importing.catalog.factor_rows import FactorRows
from valvesizer.importing.catalog.fields.header_units import check_unit
from valvesizer.importing.catalog.fields.headers import (
    COEFFICIENTS,
    FACTORS,
    REMARKS,
    UNKNOWN,
    Header,
    header_of,
)
from valvesizer.importing.catalog.fields.limits import LIMITS, limits_in
from valvesizer.importing.catalog.fields.titles import UNCLEAR, is_about_other, quantity_said
from valvesizer.importing.catalog.layouts.cells import (
    Grid,
    Notation,
    at,
    is_numeric,
    read_grids,
)
from valvesizer.importing.catalog.layouts.column import Column
from valvesizer.importing.catalog.layouts.columns import check_not_long_format, read_columns
from valvesizer.importing.catalog.layouts.header_rows import Heading, header_score
from valvesizer.importing.catalog.layouts.sheet_layout import (
    CatalogTable,
    Line,
    Section,
    SheetLayout,
    find_layout,
)
from valvesizer.importing.catalog.layouts.surroundings import (
    Statement,
    Surroundings,
    factors_in,
    model_from,
    read_surroundings,
    said_in,
)
from valvesizer.importing.catalog.layouts.trims import with_trims_apart
from valvesizer.importing.catalog.report import CatalogError, Fault, Place, Report
from valvesizer.importing.catalog.rows import Row, RowReader
from valvesizer.importing.catalog.scales import multiple_in, resolve_shares, says_shares
from valvesizer.importing.formats.sheet import column_letter
from valvesizer.inputs.catalog import UNKNOWN_ROTARY
from valvesizer.schemas.equipment import MAX_TABLE_POINTS
from valvesizer.vocabulary.text import squeezed
from valvesizer.vocabulary.valves import is_rotary, styles_in

_FORMAT_1 = re.compile(
    r"model|style|size|rated[ck]v|kvs|characteristic|rangeability|fl|xt|fd|xfz|sigmalimit"
    r"|travel|angle|[ck]v|"
)
# What a sheet's first labelled cells say also holds for its later tables.
_LASTING = (
    *("model", "style", "size", "body_material", "pressure_class", "pn", "max_pressure"),
    *("temperature", "min_temperature", "max_temperature", "phases"),
)
_OF_FLOW = re.compile(r"(?i)price list|flow|coeff|\bclass")
_MAX_NOTES = 200


def read_drafts(data: bytes, name: str, max_entries: int, report: Report) -> list[Draft]:
    grids = read_grids(data, max_entries * MAX_TABLE_POINTS, header_score, report)
    layouts = [_with_lone_valve(find_layout(grid, max_entries)) for grid in grids]
    layouts = list(map(with_trims_apart, layouts))
    if not any(layout.tables for layout in layouts):
        raise CatalogError([_no_header(grids, layouts)])
    columns = [[read_columns(table, report) for table in each.tables] for each in layouts]
    tables = [
        (of_table, table.rows)
        for layout, of_sheet in zip(layouts, columns, strict=True)
        for table, of_table in zip(layout.tables, of_sheet, strict=True)
    ]
    for layout, of_sheet in zip(layouts, columns, strict=True):
        for table, of_table in zip(layout.tables, of_sheet, strict=True):
            check_not_long_format(table, of_table)
    notation = find_notation(tables, grids)
    drafts = Drafts(max_entries, report)
    for grid, layout, of_sheet in zip(grids, layouts, columns, strict=True):
        sheet = _Sheet(grid, layout, PurePath(name.replace("\\", "/")).stem, notation, report)
        for table, of_table in zip(layout.tables, of_sheet, strict=True):
            earlier = len(drafts.all)
            sheet.read(table, of_table, drafts)
            read_summary.tell_blank_limits(drafts.all[earlier:], report)
        read_summary.tell_other_lines(grid, layout, sheet.used, report)
    return on_offer(drafts.all, report)


def _with_lone_valve(layout: SheetLayout) -> SheetLayout:
    """A sheet of labelled cells alone, with a rating among them, is a table of one row."""
    stated = [] if layout.tables else read_surroundings(layout.other).statements
    ratings = [each for each in stated if each.field in ("rated_cv", "rated_kv")]
    if not ratings or len({each.field for each in ratings}) < len(ratings):
        return layout
    headings = [Heading(each.label, Header(each.field, each.unit)) for each in ratings]
    rows = [Line(ratings[0].place, [each.text for each in ratings])]
    table = CatalogTable(ratings[0].place, headings, layout.other, [Section([], rows)])
    return SheetLayout([table], layout.other)


def _no_header(grids: list[Grid], layouts: list[SheetLayout]) -> Fault:
    lines = [line for layout in layouts for line in layout.other[:_MAX_NOTES]]
    best = max(
        lines, key=lambda line: sum(bool(header_of(c).field) for c in line.cells), default=None
    )
    if best is not None and any(header_of(cell).field for cell in best.cells):
        return Fault(
            best.place,
            f"The header {quoted(', '.join(filter(None, best.cells)))} has no column for the flow "
            "coefficient. Head one Rated Cv or Kvs, or head several with openings such as 10%.",
        )
    place = grids[0].place(0) if grids else Place("", 1)
    return Fault(place, "There is no header. Start with one such as model,size,rated_cv.")


def _is_format_1(grid: Grid, table: CatalogTable, columns: list[Column]) -> bool:
    names = (squeezed(re.split(r"[\[(]", each.text)[0]) for each in columns)
    is_known = all(_FORMAT_1.fullmatch(name) or name.startswith(REMARKS) for name in names)
    return is_known and grid.separator is not None and not table.is_turned


def _over_figures(table: CatalogTable) -> list[str]:
    return list({each.group for each in table.headings if each.header.opening is not None})


class _Sheet:
    def __init__(
        self, grid: Grid, layout: SheetLayout, file: str, notation: Notation, report: Report
    ) -> None:
        self.grid, self.file, self.notation, self.report = grid, file, notation, report
        self.is_alone = len({table.place for table in layout.tables}) == 1
        lines = layout.other[:_MAX_NOTES] + layout.other[_MAX_NOTES:][-_MAX_NOTES:]
        self.notes = [text for line in lines for text in read_surroundings([line]).texts]
        self.said = [quantity_said(each) for each in (self.notes, [grid.name], [file])]
        self.styles = {style for text in self.notes for style in styles_in(text)}
        self.lasting: list[Statement] = []
        self.used: set[Place] = set()
        self.factors = FactorRows(report)
        self.model: str | None = None
        last = layout.tables[-1].place.row if layout.tables else 0
        self.below = [line for line in lines if line.place.row > last]

    def read(self, table: CatalogTable, columns: list[Column], drafts: Drafts) -> None:
        around = read_surroundings(table.above)
        reader = RowReader(columns, self.notation, self.report)
        is_unnamed = not reader.has_row_names and not any(each.field for each in reader.openings)
        titles = around.texts or [self.grid.name]
        is_other = is_about_other(titles[-1]) and not _OF_FLOW.search(titles[-1])
        if reader.openings and is_unnamed and is_other and not quantity_said(titles):
            self.report.remark(table.place, f"The table {quoted(titles[-1])} is passed over.")
            return
        read_summary.tell_table(table, columns, self.report)
        self._doubt(table, columns, around)
        if not table.sections:
            self.report.remark(table.place, "This header has no rows under it.")
        if any(each.field == "model" for each in around.statements):
            self.lasting = []
        for section in table.sections:
            under = read_surroundings(section.above)
            reader.said, source = self._quantity(under, around)
            common = self._common(table, columns, under, around, reader.said.field in FACTORS)
            is_csv = self.grid.separator is not None and not table.is_turned
            rows = [row for line in section.rows if (row := reader.read(line, is_csv))]
            if not _is_format_1(self.grid, table, columns):
                rows = self._as_offered(rows, columns, common, under, around)
            self._resolve_figures(table, rows, common, [*under.titles, *around.titles])
            if reader.said.field and ((reader.openings and is_unnamed) or reader.said.unit):
                said = f"{reader.said.field} {reader.said.unit}".strip()
                self.report.remark(table.place, f"The figures are {said}, as {source} says.")
            if reader.openings:
                texts = [*under.texts, *around.texts]
                placed = self._with_axes(table, reader.openings, rows, common, texts)
                drafts.from_rows_across(placed, common, self.factors)
                self.factors.end_section(rows, bool(section.above))
            else:
                has_travel = any(each.field in ("travel", "angle") for each in columns)
                drafts.from_rows_down(rows, common, has_travel)
        self.factors.end_table()
        fresh = {each.field: each for each in (*self.lasting, *around.statements)}
        self.lasting = [
            each for name, each in fresh.items() if name in _LASTING and header_of(each.label).field
        ]

    def _as_offered(
        self,
        rows: list[Row],
        columns: list[Column],
        common: Row,
        under: Surroundings,
        around: Surroundings,
    ) -> list[Row]:
        """Apply what titles, descriptions and attributes say, and leave out accessories."""
        nearest = [*under.texts, *around.texts[::-1], self.grid.name]
        common.fields |= offer_in(nearest)
        rows = self._with_attributes_read(rows, columns, common)
        apply_lowest_rating(rows, common, nearest, self.report)
        for texts in (under.texts, around.texts, self.notes, [self.grid.name]):
            apply_currency(rows, texts)
        is_in_degrees = any(
            c.field in COEFFICIENTS and c.axis == "°" and not c.opening for c in columns
        )
        has_own = any(c.field in ("fl", "km") for c in columns) or "fl" in common.fields
        if (is_in_degrees or any(map(is_rotary, nearest))) and not has_own:
            common.fields.setdefault("style", UNKNOWN_ROTARY)
        return rows

    def _resolve_figures(
        self, table: CatalogTable, rows: list[Row], common: Row, titles: list[Line]
    ) -> None:
        """Make each row's figures a Cv or a Kv, where the table leaves that to its titles."""
        for line in sorted(titles):
            if limits_in(line.text).has_unread:
                self.report.remark(line.place, read_summary.UNREAD_LIMIT)
        are_shares = says_shares([*(line.text for line in titles), *_over_figures(table)])
        for row in rows:
            resolve_shares(row, common.fields, are_shares, self.report)
            if not coefficient_by_rating(row):
                self.report.fault(table.place, ASK_COEFFICIENT)

    def _with_axes(
        self,
        table: CatalogTable,
        openings: list[Column],
        rows: list[Row],
        common: Row,
        titles: list[str],
    ) -> list[tuple[Row, str]]:
        """Pair each row with the unit of its openings."""
        style, placed = common.fields.get("style"), []
        for row in rows:
            style = row.fields.get("style", style)
            placed.append((row, axis_for(table, openings, titles, style, row, self.report)))
        return placed

    def _with_attributes_read(
        self, rows: list[Row], columns: list[Column], common: Row
    ) -> list[Row]:
        valves, own = [], {each.field for each in columns}
        for row in rows:
            if is_accessory(row):
                self.report.remark(row.place, "It is an accessory, and is passed over.")
                continue
            apply_description(row, own, common.fields, self.report)
            resolve_drop(row, common.fields, self.notation, self.report)
            resolve_offer(row, self.report)
            resolve_stages(row, self.report)
            valves.append(row)
        return valves

    def _doubt(self, table: CatalogTable, columns: list[Column], around: Surroundings) -> None:
        """What would make the coefficients wrong. A file of format 1 opens all the same."""
        is_format_1 = _is_format_1(self.grid, table, columns)
        tell = self.report.remark if is_format_1 else self.report.fault
        lines = [line for section in table.sections for line in section.above] + self.below
        texts = [*around.texts, *_over_figures(table), *(line.text for line in lines)]
        if words := multiple_in(texts):
            detail = "says that the figures are scaled. Write the coefficients in full, without it."
            tell(table.place, f"{quoted(words)} {detail}")
        for rating, after in pairwise(columns):
            if rating.field not in COEFFICIENTS or rating.opening is not None or after.text:
                continue
            if any(is_numeric(at(row.cells, after.index)) for row in table.rows):
                detail = "has figures and no header. Head it with its opening, or as Kvs reduced."
                tell(table.place, f"Column {column_letter(after.index)} {detail}")

    def _quantity(self, under: Surroundings, around: Surroundings) -> tuple[Header, str]:
        """The nearest text that speaks decides, even if what it says is unclear."""
        said_by_each = (quantity_said(under.texts), quantity_said(around.texts), *self.said)
        sources = ("the subheading", "the title", "a note", "the sheet's name", "the file's name")
        for said, source in zip(said_by_each, sources, strict=True):
            is_factor = said is not None and said[0] not in ("", "cv", "kv")
            if said is None or (is_factor and source in ("a note", "the file's name")):
                continue
            if said == UNCLEAR:
                break
            note = self.said[0]
            return Header(
                said[0], said[1] or (note[1] if note and note[0] == said[0] else "")
            ), source
        return UNKNOWN, ""

    def _common(
        self,
        table: CatalogTable,
        columns: list[Column],
        under: Surroundings,
        around: Surroundings,
        is_of_factors: bool,
    ) -> Row:
        """Gather what holds for every row. The nearest statement of a field wins."""
        common, own = Row(table.place), {each.field for each in columns}
        is_format_1 = _is_format_1(self.grid, table, columns)
        statements = list(under.statements)
        if not (is_format_1 and "model" in own):  # such a file opens as it always did
            statements += [*around.statements, *self.lasting, *said_in(self.grid.name, table.place)]
        if not is_format_1:
            statements += self._of_the_sheet(table)
        model = self._model(around.titles or under.titles, is_of_factors)
        if model and "model" not in own and not (is_format_1 and self.is_alone):
            statements.append(Statement(table.place, model, "model", "", model))
        for each in statements:
            is_titled = not header_of(each.label).field and each.field != "attribute"
            is_overruled = is_titled and (
                (is_format_1 and each.field in LIMITS)
                or (each.field in own and each not in under.statements)
            )
            is_needless = each.field in common.fields or (
                each.field == "attribute" and "model" in own
            )
            if not is_overruled and not is_needless:
                # A label that the columns make needless, such as "Size: 1 to 8 in", is no fault.
                self._apply(each, common, is_lenient=each.field in own or is_titled or is_format_1)
        return common

    def _of_the_sheet(self, table: CatalogTable) -> list[Statement]:
        """Return the factors and the style that the sheet's notes, or the file's name, give."""
        styles = self.styles or {*styles_in(self.file)}
        return [
            *factors_in([*table.above, *(self.below if self.is_alone else ())]),
            *(Statement(table.place, s, "style", "", s) for s in styles if len(styles) == 1),
        ]

    def _model(self, titles: list[Line], is_of_factors: bool) -> str | None:
        model = model_from(titles, self.grid.name, self.is_alone)
        if is_of_factors and not model_from(titles, "", False):
            model = self.model or model  # "FL values" are those of the valves above
        self.model = model
        return model

    def _apply(self, statement: Statement, common: Row, *, is_lenient: bool) -> None:
        place, label, field, unit, text = statement
        stated = Row(place)
        with self.report.catching(place, quoted(label)):
            check_unit(field, unit)
            stated.take(
                label, field, unit, text, self.notation, Report() if is_lenient else self.report
            )
            if stated.is_faulty and is_lenient:
                return
        common.fields = with_defaults(common.fields, stated.fields)
        common.attributes = stated.attributes | common.attributes
        common.is_faulty |= stated.is_faulty
        self.used.add(place)
        read_summary.tell_statement(statement, self.report)
