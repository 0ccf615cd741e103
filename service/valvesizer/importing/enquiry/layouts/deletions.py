"""Valves and cases that a revision has taken out: by a word, a tick or a struck-out cell."""

import re

from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.layouts.table import Column, ListTable, Record
from valvesizer.importing.formats.sheet import Cell, Struck, cell_at, is_blank, is_struck, text_of
from valvesizer.vocabulary.cells import yes_or_no
from valvesizer.vocabulary.matching import Words

_NOT_NEEDED = Words("cell", "not_needed")
_DELETED = re.compile(
    r"(?i)(?:^|[(\[] ?|[-–,] |(?<=\d) )(?:(?:valve|tag|item|to be) )?"
    rf"{Words('cell', 'deleted', 'not_needed').pattern}"
    r"(?: ?[-–(,]? ?(?:in |at |per |as per )?rev\b.{0,12})?[.)\] ]*$"
)


def mark_deleted(table: ListTable) -> None:
    """Mark the records that are not to be sized."""
    for column in table.columns:
        marks = _marks_under(table, column)
        for record in table.records if marks else ():
            if cell_at(record.cells, column.index) in marks:
                record.deleted = "valve"
    for record in table.records:
        if Struck in map(type, record.cells):
            _mark_struck(record, table.columns)


def _marks_under(table: ListTable, column: Column) -> set[Cell]:
    """Find the cells of a column that delete their valve."""
    is_of_ticks = _DELETED.match(column.header[:60].rstrip("?")) and not column.is_stated
    # In any other column, as "Handwheel", such a word is about that thing alone.
    is_status = "remark" in column.label.keys or column.path in ("tag", "service")
    is_open = column.label.weak or not column.label.keys or "rev" in column.header.lower()
    is_ignored = column.is_stated and column.label.is_harmless
    if is_ignored or not (is_of_ticks or is_status or is_open or column.path == "flow"):
        return set()
    cells = {cell_at(record.cells, column.index) for record in table.records}
    find = _DELETED.search if column.path == "tag" else _DELETED.match
    texts = (cell for cell in cells if isinstance(cell, str) and find(cell[:60].strip()))
    marks: set[Cell] = {text for text in texts if is_status or not _NOT_NEEDED.is_in(text)}
    if is_of_ticks:
        column.label = Label(is_harmless=True)
        marks |= {cell for cell in cells if yes_or_no(text_of(cell))}
    return marks


def _mark_struck(record: Record, columns: list[Column]) -> None:
    tags = [cell_at(record.cells, each.index) for each in columns if each.path == "tag"]
    duty = (cell_at(record.cells, each.index) for each in columns if each.label.holds_numbers)
    numbers = [cell for cell in duty if not is_blank(cell)]
    if any(map(is_struck, tags[:1])):
        record.deleted = "valve"
    elif numbers and all(map(is_struck, numbers)):
        record.deleted = record.deleted or "case"
