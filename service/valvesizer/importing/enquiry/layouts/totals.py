"""Rows of numbers that are no valve: totals, margins, and the numbers of the columns."""

import re
from math import isclose

from valvesizer.errors import quoted
from valvesizer.importing.enquiry.fields import OPENINGS, PRESSURES
from valvesizer.importing.enquiry.layouts.table import Column, Record
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank, text_of
from valvesizer.importing.tables.numbers import readings_of
from valvesizer.vocabulary.matching import Words

_TOTAL = re.compile(rf"(?i){Words('cell', 'total').pattern}(?:\b|(?=\W|$))[:：. ]*(?P<rest>.*)")
_MARGIN = re.compile(
    rf"(?i)(?:notes?\W*)?{Words('cell', 'margin').pattern}(?: (?:on|for|of) \w+)?[\W_]*"
)
_MIN_NUMBERED = 4


def numbers_the_columns(cells: list[str]) -> bool:
    """As the row 1, 2, 3, … that a form to GOST has under its header."""
    counts = (cell.strip("()") == str(number) for number, cell in enumerate(cells, 1))
    return len(cells) >= _MIN_NUMBERED and all(counts)


def _total_in(row: list[Cell]) -> re.Match[str] | None:
    texts = (text_of(cell)[:80] for cell in row if isinstance(cell, str) and cell)
    return next(filter(None, map(_TOTAL.match, texts)), None)


class _Sum:
    """Of some rows' flows: by column, and for each of the two decimal marks."""

    def __init__(self) -> None:
        self.tags: set[str] = set()
        self.rows = 0
        self._sums: dict[tuple[int, str], float] = {}

    def add(self, tag: str, flows: dict[tuple[int, str], float]) -> None:
        self.tags |= {tag} if tag else set()
        self.rows += 1
        for key, flow in flows.items():
            self._sums[key] = self._sums.get(key, 0.0) + flow

    def equals(self, flows: dict[tuple[int, str], float]) -> bool:
        same = {key[0] for key in flows if isclose(flows[key], self._sums.get(key, -1.0))}
        return self.rows > 1 and bool(flows) and same == {key[0] for key in flows}


class Totals:
    """`records` is the table's own list, which grows. `tag` is the index of its tags."""

    def __init__(self, read: list[Column], tag: int, records: list[Record]) -> None:
        self._tag, self._records, self._counted = tag, records, 0
        self._flows = [each.index for each in read if each.path == "flow"]
        self._own = [each.index for each in read if each.path in ("case", *PRESSURES, *OPENINGS)]
        self._cases = [each.index for each in read if each.path == "case"]
        self._pressures = [index for index in self._own if index not in self._cases]
        self._all, self._section, self._valve = _Sum(), _Sum(), _Sum()

    def is_margin(self, row: list[Cell]) -> bool:
        """As `Design margin | 10%`. Under Case, or beside a tag, the words may name a duty."""
        for index in self._pressures:
            cell = cell_at(row, index)
            if not is_blank(cell) and not (isinstance(cell, str) and "%" in cell):
                return False
        tag = self._tag_of(row)
        words = [tag] if tag else [text_of(c) for i, c in enumerate(row) if i not in self._cases]
        return any(_MARGIN.fullmatch(text[:80]) for text in words)

    def is_total(self, row: list[Cell]) -> bool:
        """Whether it says so. The total of one valve's own rows may be that valve's duty."""
        if tag := self._tag_of(row):
            match = _TOTAL.fullmatch(tag[:80])
            is_worded = match and match["rest"][:1].isalpha() and self._has_only_flows(row)
            return bool(match and (not match["rest"] or is_worded))
        # A first column, such as "Ref", may yet prove to hold the tags.
        if 0 not in self._cases and (first := _total_in(row[:1])) and not first["rest"]:
            self._count()
            if not self._all.tags and self._all.equals(self._flows_of(row)):
                return True
        if not self._records or not self._has_only_flows(row) or not (words := _total_in(row)):
            return False
        self._count()
        flows = self._flows_of(row)
        return self._is_a_sum(flows) or not (words["rest"] or self._valve.equals(flows))

    def doubt_about(self, row: list[Cell]) -> str | None:
        """For a row with no tag that may be a total, by its words or by its flow."""
        if not self._records or self._tag_of(row) or not self._has_only_flows(row):
            return None
        self._count()
        if words := _total_in(row):
            cause = f"The row says {quoted(words[0])}"
        elif self._is_a_sum(self._flows_of(row)):
            cause = "The row's flow is the sum of those above it"
        else:
            return None
        return f'{cause}. If it is no duty, write "Total" as its tag. If it is one, give its tag.'

    def _is_a_sum(self, flows: dict[tuple[int, str], float]) -> bool:
        return any(len(each.tags) > 1 and each.equals(flows) for each in (self._all, self._section))

    def _tag_of(self, row: list[Cell]) -> str:
        cell = cell_at(row, self._tag)
        return "" if is_blank(cell) else text_of(cell)

    def _has_only_flows(self, row: list[Cell]) -> bool:
        return all(is_blank(cell_at(row, index)) for index in self._own)

    def _flows_of(self, row: list[Cell]) -> dict[tuple[int, str], float]:
        readings = ((index, readings_of(cell_at(row, index))) for index in self._flows)
        return {(index, mark): each[mark] for index, each in readings for mark in each}

    def _count(self) -> None:
        records = self._records
        for place in range(self._counted, len(records)):
            record, tag = records[place], self._tag_of(records[place].cells)
            if place and record.section != records[place - 1].section:
                self._section = _Sum()
            if tag and tag not in self._valve.tags:
                self._valve = _Sum()
            flows = self._flows_of(record.cells)
            for each in (self._valve,) if record.doubt else (self._all, self._section, self._valve):
                each.add(tag, flows)
        self._counted = len(records)
