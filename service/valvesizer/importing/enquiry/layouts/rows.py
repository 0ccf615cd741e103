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
    is_unit_row,
    read_header,
    texts_of,
)
from valvesizer.importing.enquiry.layouts.records import MAX_TABLES, RecordScanner, shape_of
from valvesizer.importing.enquiry.layouts.table import Column, ListTable, make_column
from valvesizer.importing.enquiry.layouts.unit_rows import Change, split_by_units
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    cell_at,
    column_letter,
    is_blank,
    row_text,
    starts_with_number,
    text_of,
    unreadable,
)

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
    while len(tables) < MAX_TABLES:
        reader = _Reader(sheet, sheet.rows[start:], start, overrides)
        table, end = reader.read(top)
        tables += split_by_units(table, reader.changes)
        start += end
        following = find_top(sheet.rows[start : start + 10], labeller_of(sheet, overrides))
        if following is None:
            return tables
        top = following
    raise unreadable(f"The sheet has over {MAX_TABLES} tables.", cure="Give them one header.")


def read_columns(sheet: Sheet, overrides: Overrides) -> ListTable | None:
    """Valves across the columns, as a simulator exports them; None if the sheet is not so."""
    turned = [list(cells) for cells in zip_longest(*sheet.rows[:_MAX_LABELS], fillvalue="")]
    labeller = labeller_of(sheet, overrides, is_turned=True)
    top = find_top(turned[:6], labeller)
    if top is None or not _name_the_tags(turned, top, labeller):
        return None
    if len(sheet.rows) > _MAX_LABELS:
        raise unreadable(
            f"Valves across the columns may have {_MAX_LABELS} rows.", cure="Remove some."
        )
    names, order = texts_of(turned[top]), list(range(len(turned)))
    last = max(index for index in order if not all(map(is_blank, turned[index])))
    if last > top + 1 and is_unit_row(names, turned[last]):  # the units stand after the values
        order.insert(top + 1, order.pop(last))
    table, end = _Reader(sheet, [turned[i] for i in order], 0, overrides, is_turned=True).read(top)
    if end < len(turned):
        raise unreadable(
            "The sheet has two columns of labels.", cure="Put each table on its own sheet."
        )
    for record in table.records:
        record.row = order[record.row - 1] + 1
    table.shape, table.notes = "columns", []
    filled = {i for record in table.records for i, cell in enumerate(record.cells) if cell != ""}
    table.remarks += [column.header for column in table.columns if column.index not in filled]
    return table


def _are_tags(texts: list[str], valves: int) -> bool:
    """Say whether the texts beside the label Tag are several tags, and not more labels."""
    is_alike = len(texts) == valves or len({*map(shape_of, texts)}) == 1
    words = (read_label(text) for text in texts if not re.search(r"\d", text))
    return len(texts) > 1 and is_alike and not any(e.is_sure or e.is_harmless for e in words)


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
        if named and _are_tags(tags, len(lines)):
            return True
        is_enough = len(tags) > 1 or text_of(names[place]).lower() == "name"
        is_open = not named and (not labels[place].is_sure or labels[place].weak)
        if is_open and is_enough and len(tags) == len(lines) > 0 and all(map(_is_tag, tags)):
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
        scanner = RecordScanner(table, header, rows, self._start, self._labeller, self._is_turned)
        end, self.changes = scanner.scan(), scanner.changes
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
                f"The column {quoted(name)} ({place}) has {quoted(alarm)} by its header, which "
                "may change what the numbers mean.",
                cure=(
                    "Remove it, or say what the column holds, and in which unit, with the option "
                    "columns."
                ),
            )
        units = header.units or [""] * len(header.names)
        first = index  # one unit may stand under all the cases of a field
        while first and not units[first] and _are_cases(header.names[first - 1], name):
            first -= 1
        return make_column(index, place, name, units[first], stated, header.unread.get(index, ""))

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
        "The row had more cells than the header, so its values may be under the wrong names.",
        cure=(
            "Put quotes around any cell with a separator or a decimal comma in it. In a result "
            "file, mend the row and clear its error code."
        ),
    )


def _are_cases(one: str, other: str) -> bool:
    first, second = read_label(one), read_label(other)
    return first.field is second.field and bool(first.cases and second.cases and not second.unit)
