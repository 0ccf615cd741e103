"""A list with a row for each duty, or for each valve; and the same turned on its side."""

import re
from itertools import pairwise, zip_longest

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import (
    RESULT_PREFIX,
    is_process_unit,
    read_heading,
    read_label,
)
from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.layouts.deletions import mark_deleted
from valvesizer.importing.enquiry.layouts.header_rows import (
    Header,
    Labeller,
    find_top,
    has_number,
    header_score,
    is_unit_row,
    read_header,
    texts_of,
)
from valvesizer.importing.enquiry.layouts.table import (
    Column,
    ListTable,
    Record,
    is_struck,
    make_column,
    row_text,
)
from valvesizer.importing.enquiry.layouts.totals import Totals, numbers_the_columns
from valvesizer.importing.enquiry.layouts.unit_rows import Change, split_by_units, units_in
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.enquiry.words.cell_words import is_left_open
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    cell_at,
    column_letter,
    is_blank,
    starts_with_number,
    text_of,
    unreadable,
)

ERROR_CODE_HEADER = f"{RESULT_PREFIX}error code"

_MAX_TABLES = 50
_MAX_SECTION_LINES = 4
_MAX_LABELS = 256


def labeller_of(sheet: Sheet, overrides: Overrides, *, is_turned: bool = False) -> Labeller:
    def label(index: int, text: str) -> Label:
        place = str(index + 1) if is_turned else column_letter(index)
        return overrides.find(sheet.name, (place,), text) or read_label(text)

    return label if overrides else lambda index, text: read_label(text)


def read_rows(sheet: Sheet, top: int, overrides: Overrides) -> list[ListTable]:
    """Another table may follow the first, if a blank row or a title sets it apart."""
    _end_merged_groups(sheet, top)
    tables: list[ListTable] = []
    start = 0
    while len(tables) < _MAX_TABLES:
        reader = _Reader(sheet, sheet.rows[start:], start, overrides)
        table, end = reader.read(top)
        tables += split_by_units(table, reader.changes)
        start += end
        following = find_top(sheet.rows[start : start + 10], labeller_of(sheet, overrides))
        if following is None:
            return tables
        top = following
    raise unreadable(f"The sheet has over {_MAX_TABLES} tables. Give them one header.")


def read_columns(sheet: Sheet, overrides: Overrides) -> ListTable | None:
    """Valves across the columns, as a simulator exports them; None if the sheet is not so."""
    turned = [list(cells) for cells in zip_longest(*sheet.rows[:_MAX_LABELS], fillvalue="")]
    labeller = labeller_of(sheet, overrides, is_turned=True)
    top = find_top(turned[:6], labeller)
    if top is None or not _name_the_tags(turned, top, labeller):
        return None
    if len(sheet.rows) > _MAX_LABELS:
        raise unreadable(f"Valves across the columns may have {_MAX_LABELS} rows. Remove some.")
    names, order = texts_of(turned[top]), list(range(len(turned)))
    last = max(index for index in order if not all(map(is_blank, turned[index])))
    if last > top + 1 and is_unit_row(names, turned[last]):  # the units stand after the values
        order.insert(top + 1, order.pop(last))
    table, end = _Reader(sheet, [turned[i] for i in order], 0, overrides, is_turned=True).read(top)
    if end < len(turned):
        raise unreadable("The sheet has two columns of labels. Put each table on its own sheet.")
    for record in table.records:
        record.row = order[record.row - 1] + 1
    table.shape, table.notes = "columns", []
    filled = {i for record in table.records for i, cell in enumerate(record.cells) if cell != ""}
    table.remarks += [column.header for column in table.columns if column.index not in filled]
    return table


def _name_the_tags(turned: list[list[Cell]], top: int, labeller: Labeller) -> bool:
    """Whether a row holds the tags of several valves. If it lacks that label, it is given it."""
    names = turned[top]
    labels = [labeller(place, text_of(name)) for place, name in enumerate(names)]
    numeric = [place for place, label in enumerate(labels) if label.holds_numbers]
    lines = [index for index in range(top + 1, len(turned)) if has_number(turned[index], numeric)]
    lines = [index for index in lines if not is_unit_row(texts_of(names), turned[index])]
    between = (turned[i] for i in range(min(lines, default=0), max(lines, default=0)))
    if any(read_heading(text_of(cell)) for cells in between for cell in cells if _is_long(cell)):
        return False  # a second block of labels, as on a datasheet
    named = [i for i, label in enumerate(labels) if label.is_sure and label.field is BY_PATH["tag"]]
    for place in named or range(min(numeric, default=0)):
        tags = [text_of(turned[i][place]) for i in lines if not is_blank(turned[i][place])]
        if named:
            is_alike = len(tags) == len(lines) or len({*map(_shape, tags)}) == 1
            words = (read_label(tag) for tag in tags if not re.search(r"\d", tag))
            if len(tags) > 1 and is_alike and not any(e.is_sure or e.is_harmless for e in words):
                return True
        elif not labels[place].is_sure or labels[place].weak:
            is_enough = len(tags) > 1 or text_of(names[place]).lower() == "name"
            if is_enough and len(tags) == len(lines) > 0 and all(map(_is_tag, tags)):
                names[place] = "Tag"
                return True
    return False


def _is_long(cell: Cell) -> bool:
    is_text = isinstance(cell, str) and len(cell) > 3 and not starts_with_number(cell)
    return is_text and not is_process_unit(text_of(cell))


def _is_tag(text: str) -> bool:
    return bool(re.fullmatch(r"(?:\d+-)?[^\W\d]{1,6}[-_ ]?\d[\w-]*", text)) and not (
        read_label(text).cases
    )


def _end_merged_groups(sheet: Sheet, top: int) -> None:
    """A dash after a merged heading keeps it from seeming to reach further, also in an output."""
    for (row, first), (_, last) in sheet.merged:
        if 0 <= top - row <= 2 and row < top and first and first < last:
            cells = sheet.rows[row]
            if cell_at(sheet.rows[top], last + 1) != "" and cell_at(cells, last + 1) == "":
                cells += [""] * (last + 2 - len(cells))
                cells[last + 1] = "-"


def _shape(cell: Cell) -> str:
    """FV-101 and PCV-2001A are both A-9."""
    shape = re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "A", text_of(cell)[:60]))
    return re.sub(r"(?<=9)A$", "", shape)


class _Reader:
    """`rows` begin at the sheet's row `start`."""

    def __init__(
        self,
        sheet: Sheet,
        rows: list[list[Cell]],
        start: int,
        overrides: Overrides,
        *,
        is_turned: bool = False,
    ) -> None:
        self._sheet, self._rows, self._start = sheet, rows, start
        self._overrides, self._is_turned = overrides, is_turned
        self._labeller = labeller_of(sheet, overrides, is_turned=is_turned)
        self.changes: list[Change] = []

    def read(self, top: int) -> tuple[ListTable, int]:
        """The table, and the index of the row where another begins."""
        rows = self._rows
        self._overrides.prefer_headers(texts_of(rows[top]))
        header = read_header(rows, top, self._labeller)
        results = [i for i, name in enumerate(header.names) if name.startswith(RESULT_PREFIX)]
        table = ListTable(
            sheet=self._sheet,
            shape="rows",
            columns=[self._column(header, i) for i in range(len(header.names)) if i not in results],
            records=[],
            remarks=[],
            notes=[],
            header_rows=range(self._start + top, self._start + header.end),
            result_columns=results,
        )
        for index, row in enumerate(rows[:top]):
            table.remarks.append(row_text([c for c in row if text_of(c) not in header.used]))
            if sum(map(starts_with_number, row)) > 2:
                table.notes.append((self._start + index + 1, row_text(row)))
        end = self._take_records(table, header)
        mark_deleted(table)
        if self._sheet.separator is not None and not self._is_turned:
            self._mark_shifted(table, len(rows[top]))
        return table, end

    def _column(self, header: Header, index: int) -> Column:
        key = str(index + 1) if self._is_turned else column_letter(index)
        place, name = f"row {key}" if self._is_turned else key, header.names[index]
        own = text_of(cell_at(self._rows[header.top], index))
        stated = self._overrides.take(self._sheet.name, (key,), name, own)
        alarm = header.alarming.get(index, "")
        is_settled = stated is not None and (
            stated.unit or not stated.is_measured or not HINT_OF_MULTIPLIER.search(alarm)
        )
        if alarm and not is_settled:
            raise unreadable(
                f"The column {quoted(name)} ({place}) has {quoted(alarm)} by its "
                "header, which may change what the numbers mean. Remove it, or say what the column "
                "holds, and in which unit, with the option columns."
            )
        units = header.units or [""] * len(header.names)
        first = index  # one unit may stand under all the cases of a field
        while first and not units[first] and _are_cases(header.names[first - 1], name):
            first -= 1
        return make_column(index, place, name, units[first], stated, header.unread.get(index, ""))

    def _take_records(self, table: ListTable, header: Header) -> int:
        """A row with no number is still a valve if it is among them, or is tagged as they are."""
        rows, results = list(self._rows), table.result_columns
        read = [column for column in table.columns if column.label.is_sure]
        read = [each for each in read if each.label.field and not each.label.field.is_term]
        numeric = [each.index for each in read if each.label.holds_numbers]
        tags = sorted((each for each in read if each.path == "tag"), key=lambda c: c.label.weak)
        tag = tags[0].index if tags else len(header.names)
        numbered = {i for i in range(header.end, len(rows)) if has_number(rows[i], numeric)}
        head = rows[header.top : header.end]  # "1000 kg/h" in a repeated row of units is no flow
        numbered = {i for i in numbered if rows[i] not in head}
        for failed in (each.index for each in read if each.path == "reading_problem"):
            numbered |= {i for i in range(header.end, len(rows)) if cell_at(rows[i], failed)}
        last, shapes = max(numbered, default=0), None
        heads = [_own_cells(row, results) for row in rows[max(header.top - 2, 0) : header.end]]
        codes = header.names.index(ERROR_CODE_HEADER) if ERROR_CODE_HEADER in header.names else None
        section: tuple[str, ...] = ()
        pending: list[int] = []  # the notes since the last valve
        after_valve, totals = header.end, Totals(read, tag, table.records)
        for index in range(header.end, len(rows)):
            row, label = rows[index], cell_at(rows[index], tag)
            earlier = () if codes is None else (text_of(cell_at(row, codes)),)
            if index in numbered:
                if totals.is_margin(row):
                    table.notes.append((self._start + index + 1, row_text(row)))
                    table.remarks.append(
                        row_text([c for i, c in enumerate(row) if i not in results])
                    )
                    continue
                is_valve = not totals.is_total(row) and not _is_numbering(row, results)
            elif not (own := _own_cells(row, results)):
                if table.records and any(earlier):  # the result of another case of the row above
                    table.records[-1].earlier = tuple({*table.records[-1].earlier, *earlier})
                continue
            elif own in heads:  # repeated at a page break
                table.notes.append((self._start + index + 1, row_text(row)))
                if self.changes and _has_units(row, header.names):
                    self._change_units(table, {})
                continue
            elif units := self._new_units(table, header, row):
                table.notes.append((self._start + index + 1, row_text(row)))
                self._change_units(table, units)
                rows[index] = ["" if i in units or i in results else c for i, c in enumerate(row)]
                pending += [index] if any(rows[index]) else []
                continue
            elif _is_header(row, header.names):
                if index == after_valve or not header_score(row, self._labeller):
                    raise unreadable(
                        f"Row {self._start + index + 1} is another header, with other columns or "
                        "units. Put a blank row before a new table, and give it a whole header."
                    )
                begins = pending[-2:][0] if pending and index - pending[-1] < 3 else index
                table.notes = [each for each in table.notes if each[0] <= self._start + begins]
                table.remarks += [row_text(rows[i]) for i in pending if i < begins]
                return begins
            else:
                shapes = shapes or {_shape(cell_at(rows[each], tag)) for each in numbered}
                filled = sum(not is_blank(cell_at(row, each.index)) for each in read)
                is_tagged = "9" in _shape(label) and _shape(label) in shapes
                is_open = any(is_left_open(text_of(cell_at(row, each))) for each in numeric)
                is_valve = is_tagged or (filled > 1 and (index < last or not numbered or is_open))
                is_valve = is_valve or any(is_struck(cell_at(row, each)) for each in numeric)
            if not is_valve:
                table.notes.append((self._start + index + 1, row_text(row)))
                pending += [] if index in numbered else [index]
                continue
            if pending:
                texts = [row_text(rows[each]) for each in pending]
                table.remarks += texts[:-_MAX_SECTION_LINES]
                section, pending = tuple(texts[-_MAX_SECTION_LINES:]), []
            record = Record(self._start + index + 1, row, section, earlier=earlier)
            record.doubt = totals.doubt_about(row)
            table.records.append(record)
            after_valve = index + 1
        table.remarks += [row_text(rows[each]) for each in pending]
        return len(rows)

    def _new_units(
        self, table: ListTable, header: Header, row: list[Cell]
    ) -> dict[int, str] | None:
        if self._is_turned or not table.records or not is_unit_row(header.names, row):
            return None
        return units_in(row, table.columns)

    def _change_units(self, table: ListTable, units: dict[int, str]) -> None:
        if len(self.changes) >= _MAX_TABLES:
            raise unreadable(f"The list changes its units over {_MAX_TABLES} times. Split it.")
        if not self.changes or self.changes[-1][1] != units:
            self.changes.append((len(table.records), units))

    def _mark_shifted(self, table: ListTable, width: int) -> None:
        # Some programs end every row but the header with a separator.
        if all(len(each.cells) > width and each.cells[width] == "" for each in table.records):
            width += 1
        # A header's lower rows may be longer than its main one.
        named = [each.index + 1 for each in table.columns if each.header and each.index >= width]
        width = max(named, default=width)
        for record in table.records:
            extra = record.cells[width:]
            is_split = (
                bool(extra)
                and self._sheet.separator == ","
                and any(
                    re.fullmatch(r"-?\d+", str(left)) and re.match(r"\d", str(right))
                    for left, right in pairwise(record.cells)
                )
            )
            if is_split or not all(map(is_blank, extra)):
                record.fault = shifted()


def shifted() -> RefusalError:
    return RefusalError(
        "unreadable_file",
        "The row had more cells than the header, so its values may be under the wrong "
        "names. Put quotes around any cell with a separator or a decimal comma in it. "
        "In a result file, mend the row and clear its error code.",
    )


def _is_header(row: list[Cell], names: list[str]) -> bool:
    return bool(header_score(row, lambda _, text: read_label(text))) or is_unit_row(names, row)


def _has_units(row: list[Cell], names: list[str]) -> bool:
    return is_unit_row(names, row) or any(read_label(text_of(cell)).unit for cell in row)


def _is_numbering(row: list[Cell], results: list[int]) -> bool:
    may_be = not {1, "1", "(1)"}.isdisjoint(row[:3])
    return may_be and numbers_the_columns([*_own_cells(row, results).values()])


def _are_cases(one: str, other: str) -> bool:
    first, second = read_label(one), read_label(other)
    return first.field is second.field and bool(first.cases and second.cases and not second.unit)


def _own_cells(row: list[Cell], results: list[int]) -> dict[int, str]:
    filled = ((index, cell) for index, cell in enumerate(row) if not is_blank(cell))
    return {index: text_of(cell).lower() for index, cell in filled if index not in results}
