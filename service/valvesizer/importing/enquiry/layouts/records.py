"""The rows under a header: which are valves, and which are notes, totals or another header."""

import re
from functools import cached_property

from valvesizer.importing.enquiry.headers import RESULT_PREFIX, read_label
from valvesizer.importing.enquiry.layouts.header_rows import (
    Header,
    Labeller,
    has_number,
    header_score,
    is_unit_row,
)
from valvesizer.importing.enquiry.layouts.table import ListTable, Record
from valvesizer.importing.enquiry.layouts.totals import Totals, numbers_the_columns
from valvesizer.importing.enquiry.layouts.unit_rows import Change, units_in
from valvesizer.importing.formats.sheet import (
    Cell,
    cell_at,
    is_blank,
    is_struck,
    row_text,
    text_of,
    unreadable,
)
from valvesizer.vocabulary.cells import is_left_open

ERROR_CODE_HEADER = f"{RESULT_PREFIX}error code"
MAX_TABLES = 50

_MAX_SECTION_LINES = 4


class RecordScanner:
    """Fills a table with its records. `rows` begin at the sheet's row `start`.

    `changes` are the rows of units that it meets among the valves.
    """

    def __init__(
        self,
        table: ListTable,
        header: Header,
        rows: list[list[Cell]],
        start: int,
        labeller: Labeller,
        is_turned: bool,
    ) -> None:
        self._table, self._header, self._rows, self._start = table, header, list(rows), start
        self._labeller, self._is_turned, self._results = labeller, is_turned, table.result_columns
        labelled = (each for each in table.columns if each.label.is_sure)
        self._read = [
            each for each in labelled if each.label.field and not each.label.field.is_term
        ]
        self._numeric = [each.index for each in self._read if each.label.holds_numbers]
        tags = sorted((c for c in self._read if c.path == "tag"), key=lambda c: c.label.weak)
        self._tag = tags[0].index if tags else len(header.names)
        self._numbered = self._rows_with_numbers()
        self._last = max(self._numbered, default=0)
        self._heads = [
            _own_cells(r, self._results) for r in rows[max(header.top - 2, 0) : header.end]
        ]
        self._totals = Totals(self._read, self._tag, table.records)
        self._section: tuple[str, ...] = ()
        self._pending: list[int] = []  # the notes since the last valve
        self._after_valve = header.end
        self.changes: list[Change] = []

    def scan(self) -> int:
        """Go down the rows, and return the index of the one where another table begins."""
        for index in range(self._header.end, len(self._rows)):
            if index in self._numbered:
                self._take_numbers(index)
            elif not self._take_words(index):
                return self._end_before(index)
        self._add_closing_notes(self._pending)
        return len(self._rows)

    def _rows_with_numbers(self) -> set[int]:
        rows, header = self._rows, self._header
        head = rows[header.top : header.end]  # "1000 kg/h" in a repeated row of units is no flow
        failed = [each.index for each in self._read if each.path == "reading_problem"]
        return {
            index
            for index, row in enumerate(rows[header.end :], header.end)
            if (has_number(row, self._numeric) and row not in head)
            or any(cell_at(row, each) for each in failed)
        }

    def _take_numbers(self, index: int) -> None:
        row = self._rows[index]
        if self._totals.is_margin(row):
            self._pass_over(index)
            self._table.remarks.append(
                row_text([c for i, c in enumerate(row) if i not in self._results])
            )
        elif self._totals.is_total(row) or _is_numbering(row, self._results):
            self._pass_over(index)
        else:
            self._add_record(index)

    def _take_words(self, index: int) -> bool:
        """Take a row with no number. Return False if it is another table's header."""
        row, records = self._rows[index], self._table.records
        if not (own := _own_cells(row, self._results)):
            if records and any(earlier := self._earlier(row)):  # of another case of the row above
                records[-1].earlier = tuple({*records[-1].earlier, *earlier})
        elif own in self._heads:  # repeated at a page break
            self._pass_over(index)
            if self.changes and _has_units(row, self._header.names):
                self._change_units({})
        elif units := self._new_units(row):
            self._pass_over(index)
            self._change_units(units)
            self._rows[index] = [
                "" if i in units or i in self._results else c for i, c in enumerate(row)
            ]
            self._pending += [index] if any(self._rows[index]) else []
        elif _is_header(row, self._header.names):
            return False
        elif self._is_a_valve(index):
            self._add_record(index)
        else:
            self._pass_over(index)
            self._pending.append(index)
        return True

    def _is_a_valve(self, index: int) -> bool:
        """A row with no number is still a valve if it is among them, or is tagged as they are."""
        row = self._rows[index]
        shape, numbers = shape_of(cell_at(row, self._tag)), [cell_at(row, i) for i in self._numeric]
        if ("9" in shape and shape in self._tag_shapes) or any(map(is_struck, numbers)):
            return True
        filled = sum(not is_blank(cell_at(row, each.index)) for each in self._read)
        is_open = any(is_left_open(text_of(cell)) for cell in numbers)
        return filled > 1 and (index < self._last or not self._numbered or is_open)

    @cached_property
    def _tag_shapes(self) -> set[str]:
        return {shape_of(cell_at(self._rows[index], self._tag)) for index in self._numbered}

    def _earlier(self, row: list[Cell]) -> tuple[str, ...]:
        """Return the error code that an earlier run wrote beside the row."""
        if not self._results or ERROR_CODE_HEADER not in self._header.names:
            return ()
        return (text_of(cell_at(row, self._header.names.index(ERROR_CODE_HEADER))),)

    def _add_record(self, index: int) -> None:
        row = self._rows[index]
        if self._pending:
            texts = [row_text(self._rows[each]) for each in self._pending]
            self._table.remarks += texts[:-_MAX_SECTION_LINES]
            self._section, self._pending = tuple(texts[-_MAX_SECTION_LINES:]), []
        record = Record(self._start + index + 1, row, self._section, earlier=self._earlier(row))
        record.doubt = self._totals.doubt_about(row)
        self._table.records.append(record)
        self._after_valve = index + 1

    def _pass_over(self, index: int) -> None:
        self._table.notes.append((self._start + index + 1, row_text(self._rows[index])))

    def _add_closing_notes(self, indexes: list[int]) -> None:
        self._table.closing_notes = [row_text(self._rows[index]) for index in indexes]
        self._table.remarks += self._table.closing_notes

    def _end_before(self, index: int) -> int:
        """End the table at another header, and leave that table its title."""
        if index == self._after_valve or not header_score(self._rows[index], self._labeller):
            raise unreadable(
                f"Row {self._start + index + 1} is another header, with other columns or units.",
                cure="Put a blank row before a new table, and give it a whole header.",
            )
        pending, table = self._pending, self._table
        begins = pending[-2:][0] if pending and index - pending[-1] < 3 else index
        table.notes = [each for each in table.notes if each[0] <= self._start + begins]
        self._add_closing_notes([each for each in pending if each < begins])
        return begins

    def _new_units(self, row: list[Cell]) -> dict[int, str] | None:
        if self._is_turned or not self._table.records or not is_unit_row(self._header.names, row):
            return None
        return units_in(row, self._table.columns)

    def _change_units(self, units: dict[int, str]) -> None:
        if len(self.changes) >= MAX_TABLES:
            fact = f"The list changes its units over {MAX_TABLES} times."
            raise unreadable(fact, cure="Split it.")
        if not self.changes or self.changes[-1][1] != units:
            self.changes.append((len(self._table.records), units))


def shape_of(cell: Cell) -> str:
    """Return the pattern of a tag: FV-101 and PCV-2001A are both A-9."""
    shape = re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "A", text_of(cell)[:60]))
    return re.sub(r"(?<=9)A$", "", shape)


def _is_header(row: list[Cell], names: list[str]) -> bool:
    return bool(header_score(row, lambda _, text: read_label(text))) or is_unit_row(names, row)


def _has_units(row: list[Cell], names: list[str]) -> bool:
    return is_unit_row(names, row) or any(read_label(text_of(cell)).unit for cell in row)


def _is_numbering(row: list[Cell], results: list[int]) -> bool:
    may_be = not {1, "1", "(1)"}.isdisjoint(row[:3])
    return may_be and numbers_the_columns([*_own_cells(row, results).values()])


def _own_cells(row: list[Cell], results: list[int]) -> dict[int, str]:
    filled = ((index, cell) for index, cell in enumerate(row) if not is_blank(cell))
    return {index: text_of(cell).lower() for index, cell in filled if index not in results}
