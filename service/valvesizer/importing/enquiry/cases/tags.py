"""Records into tags: dittos, and what a case takes from the others."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, zip_longest

from msgspec import Struct

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.columns import Columns
from valvesizer.importing.enquiry.cases.multi_value_cells import MAX_STACKED, CellSplitter
from valvesizer.importing.enquiry.fields import BY_CASE, OPENINGS, PRESSURES, WEIGHTS, pointer_to
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.labels import case_name
from valvesizer.importing.enquiry.layouts.table import Column, ListTable, Record
from valvesizer.importing.formats.sheet import (
    Cell,
    cell_at,
    is_blank,
    is_struck,
    shown_text,
    text_of,
)
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.vocabulary.cells import DITTOS, is_left_open, is_zero

_HEAT = ("temperature", "superheat", "fluid.vapor_fraction")


class CaseRow(Struct, gc=False):
    """A record as one of its tag's cases. `source` is the record as the table has it.

    `valve` tells apart those whose tag is only a placeholder, such as `TBA`.
    """

    source: Record
    cells: list[Cell]
    tag: str | None
    case: str | None
    fault: RefusalError | None
    notes: list[Note]
    is_sized: bool = True
    valve: str | None = None


class TagGrouper:
    def __init__(self, table: ListTable, columns: Columns) -> None:
        self._table, self._read = table, columns.read
        self._by_path: dict[str, list[Column]] = defaultdict(list)
        for column in columns.read:
            self._by_path[column.path].append(column)
        self._dittoed = [*(each.index for each in columns.read + columns.terms), *columns.units]
        self._numeric = [c for c in columns.read if c.label.field and c.label.field.is_numeric]
        self._stackable = [each for each in self._numeric if each.path in BY_CASE]
        self._unstacker = CellSplitter(columns.read)
        # Cases over the first tag show that a tag may stand in the middle of its rows.
        self._leading: set[str | None] = set()
        self._width = max((column.index + 1 for column in table.columns), default=0)

    def members(self) -> list[CaseRow]:
        """Return a row for each case, in the table's order and with the deleted ones."""
        members: list[CaseRow] = []
        groups: dict[str, list[CaseRow]] = {}
        group: list[CaseRow] = []
        above: list[Cell] = []
        is_dead = False
        for record in self._table.records:
            cells = self._undittoed(record.cells, above)
            above = cells if self._cell(cells, "tag") else _over(above, cells)
            for member in self._unstacked(record, cells):
                is_next = member.tag is None and bool(group) and self._continues(group, member)
                is_dead = record.deleted == "valve" or (is_next and is_dead)
                member.is_sized = not is_dead and record.deleted is None
                members.append(member)
                if member.case is not None and self._is_no_duty(member):
                    member.is_sized = False
                    continue
                if member.tag is None and not group:
                    self._leading.add(member.case)
                if is_next:
                    member.tag, member.valve = group[0].tag, group[0].valve
                    self._check_is_new(group, member)
                else:
                    group = [] if is_dead else self._group_of(member, group, groups, len(members))
                if not is_dead or not group:
                    group.append(member)
        if "reading_problem" not in self._by_path:  # our own output leaves nothing to inherit
            for each in groups.values():
                if len(each) > 1:
                    self._share(each)
        return members

    def _group_of(
        self, member: CaseRow, last: list[CaseRow], groups: dict[str, list[CaseRow]], place: int
    ) -> list[CaseRow]:
        if member.tag is None:
            return []
        if is_left_open(member.tag):
            is_same = _is_its_next_case(last, member)
            member.valve = last[0].valve if is_same else f"{id(self)} {place}"
        return groups.setdefault(member.valve or member.tag, [])

    def _cell(self, cells: list[Cell], path: str) -> str | None:
        for column in self._by_path.get(path, ()):
            if not is_blank(cell := cell_at(cells, column.index)):
                return text_of(cell)
        return None

    def _undittoed(self, cells: list[Cell], above: list[Cell]) -> list[Cell]:
        if DITTOS.isdisjoint(cells):
            return cells
        cells = list(cells)
        for index in sorted(self._dittoed):
            if cell_at(cells, index) in DITTOS:
                upper = cell_at(above, index)
                pair = [each for each in self._stackable if each.index in (index - 1, index)]
                has_left = len(pair) == 2 and pair[0].path == pair[1].path
                meant = {upper, cells[index - 1] if has_left else ""} - {""}
                if len(meant) == 1:  # otherwise it stays, and fails as no number
                    cells[index] = upper if upper != "" else cells[index - 1]
                elif above and not meant:
                    cells[index] = ""
        return cells

    def _unstacked(self, record: Record, cells: list[Cell]) -> Iterator[CaseRow]:
        tag, case = self._cell(cells, "tag"), self._cell(cells, "case")
        tag = tag and tag[:200]
        stack = self._unstacker.split(cells, tag, case)
        if stack is None:
            yield CaseRow(record, cells, tag, case and case_name(case), record.fault, [])
            return
        parts = stack.parts
        notes = [warning("reading_in_doubt", message, "caution") for message in stack.doubts]
        for position, name in enumerate(stack.names):
            own = [parts[i][position] if i in parts else cell for i, cell in enumerate(cells)]
            if stack.tags:
                yield CaseRow(record, own, stack.tags[position], case, record.fault, [])
            elif not all(is_blank(each[position]) for each in parts.values()):
                yield CaseRow(record, own, tag, case_name(name), record.fault, list(notes))

    def _continues(self, group: list[CaseRow], member: CaseRow) -> bool:
        """Whether a row with no tag is a case of the tag above, and not a valve of its own."""
        head, last = group[0], group[-1]
        if head.tag is None or member.source.section != last.source.section:
            return False
        if member.case is not None:
            return True
        own, theirs = self._fluid(member), self._fluid(head)
        if not own:
            return True
        lacks = (c for c in self._read if _is_a_condition(c.path) and c.path not in PRESSURES)
        return own == theirs and any(
            is_blank(cell_at(member.cells, c.index)) and not is_blank(cell_at(head.cells, c.index))
            for c in lacks
        )

    def _is_no_duty(self, member: CaseRow) -> bool:
        """Say whether a row holds the shut-off or design conditions, with no flow."""
        is_other = not read_label(member.case or "").keys.isdisjoint(("shutoff", "design"))
        flows = (self._cell(member.cells, path) for path in ("flow", *OPENINGS))
        return is_other and all(flow is None or is_zero(flow) for flow in flows)

    def _fluid(self, member: CaseRow) -> str:
        named = self._cell(member.cells, "fluid.name") or self._cell(member.cells, "fluid.phase")
        return (named or "").lower()

    def _check_is_new(self, group: list[CaseRow], member: CaseRow) -> None:
        others = (each for each in group[-MAX_STACKED:] if each.is_sized)
        is_taken = member.case in self._leading or any(each.case == member.case for each in others)
        if member.case is not None and is_taken:
            member.fault = member.fault or RefusalError(
                "inconsistent_input",
                f"The row has no tag. It could be the {quoted(member.case)} case of "
                f"{quoted(member.tag or '')}, or belong to the next valve.",
                "/tag",
                cure="Give it its tag.",
            )

    def _share(self, group: list[CaseRow]) -> None:
        """A blank cell takes the value that the tag's other cases, of the same fluid, agree on."""
        head = group[0]
        has_duty = any(self._cell(head.cells, path) for path in ("flow", *OPENINGS))
        if not has_duty and head.case is None and group[1].case is not None:
            head.is_sized = False  # it holds only what the cases under it share
        if not any(is_blank(cell_at(each.cells, i)) for each in group for i in self._dittoed):
            return
        givers: dict[str, dict[int, dict[str, CaseRow]]] = defaultdict(lambda: defaultdict(dict))
        fluids, fluid = [], ""
        for member in group:
            fluid = self._fluid(member) or fluid
            fluids.append(fluid)
        fluids = [each or next(filter(None, fluids), "") for each in fluids]
        for member, fluid in zip(group, fluids, strict=True):
            for index in self._dittoed:
                if not is_blank(cell := cell_at(member.cells, index)) and not is_struck(cell):
                    givers[fluid][index].setdefault(shown_text(cell).lower(), member)
        originals = {id(member): member.cells for member in group}
        for member, fluid in zip(group, fluids, strict=True):
            if member.is_sized:
                self._inherit(member, givers[fluid], originals)

    def _inherit(
        self, member: CaseRow, givers: dict[int, dict[str, CaseRow]], cells: dict[int, list[Cell]]
    ) -> None:
        own = {c.path for c in self._read if not is_blank(cell_at(member.cells, c.index))}
        is_sure = member.case is not None or not self._fluid(member)
        wanted = [c for c in self._read if _is_wanted(c.path, own, is_sure) and givers[c.index]]
        filled = [*member.cells, *[""] * (self._width - len(member.cells))]
        taken, is_doubtful = [], not is_sure
        for column in wanted:
            giver, *others = islice(givers[column.index].values(), 2)
            if others:
                self._disagree(member, column, [giver, *others], cells, is_sure)
            elif is_sure or giver.source.row < member.source.row:
                is_doubtful = is_doubtful or text_of(filled[column.index]) != ""  # a dash
                for index in (column.index, column.unit_index):
                    if index is not None:
                        filled[index] = cell_at(cells[id(giver)], index)
                taken.append(column)
        for column in self._read:
            index = column.unit_index
            if index is not None and is_blank(filled[index]) and len(givers[index]) == 1:
                (giver,) = givers[index].values()
                filled[index] = cell_at(cells[id(giver)], index)
        member.cells = filled
        if taken:
            names = listed([quoted(column.header) for column in taken[:8]], "and")
            message = f"The row leaves {names} blank, and takes that from the tag's other cases."
            is_doubtful = is_doubtful and any(_is_a_condition(c.path) for c in taken)
            doubt = warning("reading_in_doubt", f"{message} Fill it in if it differs.", "caution")
            member.notes.append(doubt if is_doubtful else Note("list_reading", message))

    def _disagree(
        self,
        member: CaseRow,
        column: Column,
        givers: list[CaseRow],
        cells: dict[int, list[Cell]],
        is_sure: bool,
    ) -> None:
        values = (quoted(shown_text(cell_at(cells[id(each)], column.index))) for each in givers)
        message = (
            f"Column {column.name} is blank, and the tag's other cases have "
            f"{listed(values, 'and')}. Fill it in."
        )
        if is_sure and (column.path in ("flow", *_HEAT, *WEIGHTS, *PRESSURES)):
            fault = RefusalError("missing_input", message, pointer_to(column.path))
            member.fault = member.fault or fault
        else:
            member.notes.append(warning("reading_in_doubt", message, "caution"))


def _over(above: list[Cell], cells: list[Cell]) -> list[Cell]:
    """A ditto under a case's blank cell means what that case took from the one above it."""
    return [
        upper if cell == "" else cell for upper, cell in zip_longest(above, cells, fillvalue="")
    ]


def _is_its_next_case(group: list[CaseRow], member: CaseRow) -> bool:
    names = [each.case for each in group[-MAX_STACKED:]]
    return bool(group) and group[0].tag == member.tag and member.case not in (None, *names)


def _is_a_condition(path: str) -> bool:
    return path in BY_CASE and path not in ("flow", "fluid.name", "fluid.phase", *OPENINGS)


def _is_wanted(path: str, own: set[str], is_sure: bool) -> bool:
    """What a row leaves blank to have it found, or gives in another way, is not inherited."""
    if path in own or path in ("tag", "case", *OPENINGS):
        return False
    has_opening = not own.isdisjoint(OPENINGS)
    if path == "flow":
        return is_sure and not has_opening and not own.isdisjoint(PRESSURES)
    if path in PRESSURES:
        given = own.intersection(PRESSURES)
        if has_opening and "flow" in own:
            return is_sure and path == "inlet_pressure" and not given
        return len(given) < 2 and (is_sure or "pressure_drop" not in given)
    for family in (WEIGHTS, _HEAT[:2], ("valve.rated_cv", "valve.rated_kv")):
        if path in family and not own.isdisjoint(family):
            return False
    return is_sure or _is_a_condition(path)
