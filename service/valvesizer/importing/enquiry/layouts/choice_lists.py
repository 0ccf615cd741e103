"""The lists that feed a sheet's drop-down cells. They are not data."""

import re

from msgspec.structs import replace

from valvesizer.importing.enquiry.fields import SOLVED_FROM
from valvesizer.importing.enquiry.headers import is_process_unit, read_label
from valvesizer.importing.enquiry.layouts.form_scan import Item
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    is_blank,
    starts_with_number,
    text_of,
)

_GUTTER = 2  # empty columns, between a form and what stands beside it
_MAX_CHOICES = 60
_ONE_CHOICE = ("pressure_basis", "flow_basis", "units", "flow_unit")
_SENTENCE = 4  # words


def clear_marked_choices(sheet: Sheet) -> None:
    """Empty the ranges that the workbook itself names as choices, unless they hold data too."""
    for (top, first), (bottom, last) in dict.fromkeys(sheet.choices):
        rows = range(top, min(bottom + 1, len(sheet.rows), top + _MAX_CHOICES))
        places = [(r, c) for r in rows for c in range(first, min(last + 1, len(sheet.rows[r])))]
        cells = [cell for r, c in places if not is_blank(cell := sheet.rows[r][c])]
        words = [
            c
            for c in cells
            if isinstance(c, str) and (is_process_unit(c) or not re.search(r"\d", c))
        ]
        if len(set(words)) == len(cells) < _MAX_CHOICES:
            for row, column in places:
                sheet.rows[row][column] = ""


def offers_choices(item: Item) -> bool:
    """Say whether a form's label is followed by several bases, of which it can have only one."""
    field, values = item.label.field, {text_of(cell).lower() for cell in item.values.values()}
    return field is not None and field.path in _ONE_CHOICE and len(values) > 1 and not item.stated


def without_choice_lists(sheet: Sheet) -> tuple[Sheet, list[tuple[int, str]]]:
    """Remove the choices to the right of a form, and return the row and text of each.

    A second block of the form has one value for each label. A row of choices has several, and
    columns of choices have no labels at their left.
    """
    start = _side_start(sheet)
    if start is None:
        return sheet, []
    beside = {
        index: cells
        for index, row in enumerate(sheet.rows)
        if (cells := [cell for cell in row[start:] if not is_blank(cell)])
    }
    labelled = sum(map(_is_one_value, beside.values()))
    is_block = 2 * labelled >= sum(not _is_sentence(cells) for cells in beside.values())
    rows, removed = list(sheet.rows), []
    for index, cells in beside.items():
        if not _is_sentence(cells) and (not is_block or _lists_choices(cells)):
            rows[index] = rows[index][:start]
            removed.append((index + 1, " ".join(map(text_of, cells))))
    return replace(sheet, rows=rows), removed


def _side_start(sheet: Sheet) -> int | None:
    """The first filled column after a gutter to the right of the duty's numbers."""
    filled = {index for row in sheet.rows for index, cell in enumerate(row) if cell != ""}
    covered = filled | {
        index
        for (_, first), (_, last) in sheet.merged
        for index in range(first, min(last, 256) + 1)
    }
    end = max(map(_duty_end, sheet.rows), default=0)
    return next(
        (
            index
            for index in sorted(filled)
            if 0 < end < index and covered.isdisjoint(range(index - _GUTTER, index))
        ),
        None,
    )


def _duty_end(row: list[Cell]) -> int:
    """The column of the last number after a label of the duty, or 0."""
    end, is_duty = 0, False
    for index, cell in enumerate(row):
        if starts_with_number(cell) and is_duty:
            end = index
        elif isinstance(cell, str) and cell and not is_process_unit(cell):
            label = read_label(text_of(cell))
            if label.field or label.is_harmless:
                is_duty = any(field.path in SOLVED_FROM for field in label.fields)
    return end


def _is_sentence(cells: list[Cell]) -> bool:
    return len(cells) == 1 and len(text_of(cells[0]).split()) >= _SENTENCE


def _is_label(cell: Cell) -> bool:
    label = read_label(text_of(cell))
    return not starts_with_number(cell) and (label.is_sure or label.is_harmless)


def _values(cells: list[Cell]) -> list[Cell]:
    """What follows the row's label, less its unit. A line number may stand before the label."""
    cells = cells[1:] if len(cells) > 2 and starts_with_number(cells[0]) else cells
    return cells[1:]


def _is_one_value(cells: list[Cell]) -> bool:
    values = _values(cells)
    is_labelled = _is_label(cells[-len(values) - 1])
    return is_labelled and not _lists_choices(cells) and not all(map(_is_label, values or [0.0]))


def _lists_choices(cells: list[Cell]) -> bool:
    """Whether a label is followed by several words, or several units, and by no other label."""
    values = _values(cells)
    if len(set(values)) < 2 or any(
        _is_label(cell) and read_label(text_of(cell)).is_sure for cell in values[1:-1]
    ):
        return False
    numbers = list(filter(starts_with_number, values))
    return not numbers or (len(numbers) == len(values) > 2 and _is_label(cells[0]))
