"""A table into cases, each with its request and with a word on every cell that was not read."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.case_columns import CaseColumns, case_columns_of
from valvesizer.importing.enquiry.cases.case_reader import CaseReader
from valvesizer.importing.enquiry.cases.cells import WITH_SCHEDULE, CellReader, Value, unit_in_force
from valvesizer.importing.enquiry.cases.columns import Columns
from valvesizer.importing.enquiry.cases.earlier_reading import apply_earlier_reading
from valvesizer.importing.enquiry.cases.list_case import ListCase
from valvesizer.importing.enquiry.cases.remarks import (
    Convention,
    follow,
    is_heading,
    overrule,
    read_remark,
)
from valvesizer.importing.enquiry.cases.row_warnings import RowWarnings
from valvesizer.importing.enquiry.cases.tags import CaseRow, TagGrouper
from valvesizer.importing.enquiry.cases.values import Values, in_si, number_in
from valvesizer.importing.enquiry.fields import BY_PATH, LINE_PRESSURES, OPENINGS
from valvesizer.importing.enquiry.fluid.cross_checks import check_against_fluid
from valvesizer.importing.enquiry.fluid.infer_fluid import resolve_fluid
from valvesizer.importing.enquiry.fluid.superheat import add_superheat
from valvesizer.importing.enquiry.headers import multiplied
from valvesizer.importing.enquiry.layouts.rows import shifted
from valvesizer.importing.enquiry.layouts.table import Column, ListTable
from valvesizer.importing.formats.sheet import (
    Cell,
    cell_at,
    column_letter,
    is_blank,
    text_of,
    too_large,
)
from valvesizer.inputs.notes import warning
from valvesizer.schemas.bulk import ValveListQuery
from valvesizer.schemas.common import Note, Quantity
from valvesizer.units.lookup import KV_PER_CV, known_unit
from valvesizer.vocabulary.cells import is_zero

_MAX_RULINGS = 200


class Entry(Struct, gc=False):
    """A case, and where it came from."""

    case: ListCase
    member: CaseRow
    source: "TableReader"


class TableReader:
    """Reads a table's cases. They name their `sheet`, and follow a workbook's `conventions`."""

    def __init__(
        self,
        table: ListTable,
        columns: Columns,
        options: ValveListQuery,
        mark: str | None,
        sheet: str | None,
        conventions: tuple[Convention, ...],
    ) -> None:
        self.table, self.columns, self._options, self.sheet = table, columns, options, sheet
        self.doubts = RowWarnings(table, columns)
        for convention in dict.fromkeys((*self.doubts.conventions, *conventions)):
            for column in columns.read:
                follow(column, convention)
        self._mark = mark
        self.cells = CellReader(
            mark, self.doubts.footnotes, trusts_fractions=True, is_form=table.shape == "form"
        )
        self._readers: dict[tuple[tuple[Convention, ...], bool], list[CaseReader]] = {}
        shared = ("pressure_basis", "flow_basis", "units")
        self._shared: dict[str, Value] = {
            name: value for name in shared if (value := getattr(options, name))
        }
        self._hints = [
            each
            for each in (*columns.harmless, *columns.terms)
            if each.label.keys & {"system", "service"} and not each.is_stated
        ]
        self._origins: dict[int, dict[str, str]] = {}
        self._is_schedule = table.shape == "form" or any(
            (each.path == "flow" and "flow" not in each.label.keys) or each.label.phase == "water"
            for each in columns.read
            if each.unit and each.unit.lower() == "gpm"
        )
        self.passed_over: list[CaseRow] = []
        self._overruled: dict[str, Note] = {}

    def entries(self) -> Iterator[Entry]:
        for member in TagGrouper(self.table, self.columns).members():
            if not member.is_sized:
                self.passed_over.append(member)
                continue
            readers = self._readers_for(member)
            notes = [*member.notes, *self.doubts.of_the_row(member)]
            if self._overruled:
                notes += filter(None, map(self._overruled.get, member.source.section))
            if len(readers) > 1:
                readers = self._filled(readers, member.cells, notes)
            cases = [self._case(member, reader, notes) for reader in readers]
            if len(cases) > 1 and self.table.shape != "form":
                _check_not_ranges(cases, readers)
            yield from (Entry(case, member, self) for case in cases)

    def _readers_for(self, member: CaseRow) -> list[CaseReader]:
        record = member.source
        stated = tuple(c for text in record.section for c in read_remark(text).conventions)
        if len(self._readers) > _MAX_RULINGS:
            raise too_large(f"more than {_MAX_RULINGS} headings that give units")
        # In an output file the evidence for this fault is gone, so its verdict stands.
        was_ambiguous = "ambiguous_quantity" in record.earlier
        if (readers := self._readers.get((stated, was_ambiguous))) is None:
            read = (
                [replace(column) for column in self.columns.read] if stated else self.columns.read
            )
            for convention in stated:
                self._let_overrule(read, convention, stated)
                for column in read:
                    follow(column, convention)
            cells = self.cells
            if was_ambiguous:
                mark = self._mark if self._options.decimal_mark else None
                cells = CellReader(mark, self.doubts.footnotes, trusts_fractions=False)
            is_form = self.table.shape == "form"
            views = case_columns_of(read, is_form=is_form)
            readers = self._readers[stated, was_ambiguous] = [
                CaseReader(
                    view,
                    cells,
                    is_form=is_form,
                    is_alone=len(views) == 1,
                    is_schedule=self._is_schedule,
                )
                for view in views
            ]
        return readers

    def _let_overrule(
        self, read: list[Column], convention: Convention, stated: tuple[Convention, ...]
    ) -> None:
        """Over the first valve, a heading that differs from the header only contradicts it."""
        is_first = convention.text in self.table.records[0].section
        is_alone = sum(each.paths == convention.paths for each in stated) == 1
        if is_first or not is_alone or not is_heading(convention.text):
            return
        if replaced := overrule(read, self.columns.terms, convention):
            names = listed([column.name for column in replaced], "and")
            message = f"The heading {quoted(convention.text)} replaces the unit of {names}."
            self._overruled[convention.text] = warning("reading_in_doubt", message, "info")

    def _filled(
        self, readers: list[CaseReader], cells: list[Cell], notes: list[Note]
    ) -> list[CaseReader]:
        """A case that is left blank is not there, and one with no flow needs no valve."""
        filled = [each for each in readers if _is_there(each.view, cells)]
        flowing = [each for each in filled if not _is_shut(each.view, cells)]
        for each in filled if flowing else ():
            if each not in flowing:
                message = f"The case {quoted(each.view.name or '')} has no flow, and is not sized."
                notes.append(warning("input_ignored", message))
        return flowing or filled or readers[:1]

    def _case(self, member: CaseRow, reader: CaseReader, notes: list[Note]) -> ListCase:
        record, names = member.source, (member.case, reader.view.name)
        case = ListCase(
            name=" ".join(dict.fromkeys(filter(None, names)))[:100] or None,
            sheet=self.sheet,
            row=record.row,
            fault=shifted() if "unreadable_file" in record.earlier else member.fault,
            column=column_letter(record.row - 1) if self.table.shape == "columns" else None,
        )
        if case.fault is not None:
            return case
        values = reader.read(member.cells)
        try:
            if values.fault is not None:
                raise values.fault
            self._complete(case, values, member)
        except RefusalError as error:
            case.fault = error.with_traceback(None)
            case.fault.__context__ = None
        case.values = self._shared | values.by_path
        if values.columns is reader.columns:  # shared by all its rows, to save memory
            case.origins = self._origins.get(id(reader)) or self._origins.setdefault(
                id(reader), _origins(values)
            )
        else:
            case.origins = _origins(values)
        said = (*values.notes, *notes, *self.doubts.of_the_case(member, values))
        for note in dict.fromkeys(said):
            (case.warnings if note.severity else case.assumptions).append(note)
        return case

    def _complete(self, case: ListCase, values: Values, member: CaseRow) -> None:
        """Turn a case's cells into the fields of a request."""
        by_path, cells = values.by_path, member.cells
        if "reading_problem" in by_path or "reading_warnings" in by_path:
            apply_earlier_reading(values)
        hints: list[str] = []
        if "fluid.name" not in by_path and "fluid.phase" not in by_path:
            own = (text_of(cell_at(cells, each.index)) for each in self._hints)
            hints = [*filter(None, own), *member.source.section[::-1], *self.table.remarks[:5]]
        resolve_fluid(values, cells, self._options.fluid, hints)
        if "superheat" in by_path:
            add_superheat(values, self._shared)
        _split_schedule(values)
        if "pressure_basis" in by_path:
            _check_basis(values)
        if "flow" in by_path and not by_path.keys().isdisjoint(OPENINGS):
            self._set_results_aside(case, values)
        self._follow_flow_column(values, cells)
        check_against_fluid(values, self._shared)

    def _follow_flow_column(self, values: Values, cells: list[Cell]) -> None:
        """Apply the basis of the flow's column. A flow that is found comes back in its unit."""
        by_path, flow = values.by_path, values.columns.get("flow")
        if flow is None and "flow" not in by_path:
            flow = next((each for each in self.columns.read if each.path == "flow"), None)
        if flow is None:
            return
        if flow.basis:
            by_path["flow_basis"] = flow.basis
        is_found = "flow" not in by_path and "units" not in by_path and "units" not in self._shared
        if is_found and (unit := unit_in_force(cells, flow)):
            found = multiplied(unit, BY_PATH["flow"])
            by_path.setdefault("flow_unit", found.unit if found else unit)

    def _set_results_aside(self, case: ListCase, values: Values) -> None:
        """Beside a whole duty, a "Required Cv" is someone's result, and no input."""
        by_path = values.by_path
        if "pressure_drop" not in by_path and not all(path in by_path for path in LINE_PRESSURES):
            return
        for path in (each for each in OPENINGS if each in by_path):
            column = values.columns[path]
            if path != "travel" and column.label.keys == {path, "valve"}:  # "Valve Cv" is a rating
                by_path.setdefault(f"valve.rated_{path}", by_path.pop(path))
            elif self._is_schedule or column.case or "required" in column.label.keys:
                value = number_in(by_path.pop(path))
                if path != "travel":
                    case.stated_kv = value * (KV_PER_CV if path == "cv" else 1)
                else:
                    message = f"The column {column.name} is not used: the travel is found."
                    values.notes.append(warning("input_ignored", message))
            else:
                raise RefusalError(
                    "inconsistent_input",
                    f"Column {column.name}: The row gives the flow, the drop and the valve's "
                    "opening, so there is nothing to find.",
                    f"/{path}",
                    cure='Leave one blank. If the coefficient is the rating, head it "Rated Cv" or '
                    '"Kvs".',
                )


def _origins(values: Values) -> dict[str, str]:
    return {path: column.name for path, column in values.columns.items()}


def _is_there(view: CaseColumns, cells: list[Cell]) -> bool:
    own = view.own or [
        c for slot in view.slots if slot.path == "flow" for r in slot.ranks for c in r
    ]
    return any(not is_blank(cell_at(cells, column.index)) for column in own)


def _is_shut(view: CaseColumns, cells: list[Cell]) -> bool:
    flows = [cell_at(cells, column.index) for column in view.own if column.path == "flow"]
    has_opening = any(
        c.path in OPENINGS and not is_blank(cell_at(cells, c.index)) for c in view.own
    )
    is_nothing = all(is_blank(cell) or is_zero(text_of(cell)) for cell in flows)
    return bool(flows) and is_nothing and not has_opening


def _check_not_ranges(cases: list[ListCase], readers: list[CaseReader]) -> None:
    """Warn where "P1 max" may be only the highest pressure, and not that at the largest flow."""
    by_name = {r.view.name: (case, r.view) for case, r in zip(cases, readers, strict=True)}
    if "min" not in by_name or "max" not in by_name:
        return
    (low, low_view), (high, view) = by_name["min"], by_name["max"]
    for column in view.own:
        path = column.path
        is_beside = any(c.path == path and abs(c.index - column.index) < 3 for c in low_view.own)
        if path in ("inlet_pressure", "pressure_drop") and is_beside:
            sizes = [in_si(path, each.values.get(path, "")) for each in (low, high)]
            if (
                sizes[0]
                and sizes[1]
                and sizes[1][1] > sizes[0][1]
                and not column.label.names_its_case
            ):
                fact = f"{column.name} is taken as the value at the largest flow."
                high.warnings.append(
                    warning(
                        "reading_in_doubt",
                        fact,
                        "caution",
                        cure=(
                            "If it is only the top of a range, the valve must be larger: give that "
                            "flow its own pressure."
                        ),
                    )
                )


def _split_schedule(values: Values) -> None:
    """Take the schedule out of `4" Sch 40`. The outlet's wins, since noise goes by its wall."""
    by_path = values.by_path
    for path in ("piping.outlet_diameter", "piping.inlet_diameter"):
        if path in by_path and WITH_SCHEDULE in str(by_path[path]):
            by_path[path], _, schedule = str(by_path[path]).partition(WITH_SCHEDULE)
            if (taken := by_path.setdefault("piping.schedule", schedule)) != schedule:
                message = f"Both pipes are taken as schedule {quoted(str(taken))}, not {schedule}."
                values.notes.append(warning("input_ignored", message))


def _check_basis(values: Values) -> None:
    stated, bases = values.by_path["pressure_basis"], set()
    for path in LINE_PRESSURES:
        if path in values.by_path:
            given = values.by_path[path]
            unit = known_unit(given.unit) if isinstance(given, Quantity) else None
            bases.add(unit.basis if unit else None)
    if len(bases) == 1 and bases.isdisjoint((stated, None)):
        fact = (
            f"{values.columns['pressure_basis'].name} says {quoted(str(stated))}, but the "
            f"pressures' unit says {bases.pop()}, and is followed."
        )
        values.notes.append(warning("basis_in_doubt", fact, cure="Correct one."))
