"""What becomes of each column: it is read, it is harmless, or it is named on its rows."""

import re

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.importing.enquiry.cases.choices import read_choice
from valvesizer.importing.enquiry.cases.column_names import (
    cells_of,
    rename_columns,
    split_design_values,
)
from valvesizer.importing.enquiry.cases.pairs import split_pairs
from valvesizer.importing.enquiry.fields import BY_PATH, WEIGHTS, Field
from valvesizer.importing.enquiry.headers import (
    API_UNIT,
    fits,
    is_process_unit,
    read_label,
    resembles,
    told_by_unit,
    weight_named_by,
)
from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.layouts.table import Column, ListTable
from valvesizer.importing.formats.sheet import starts_with_number
from valvesizer.importing.tables.headers import unit_text
from valvesizer.units.lookup import Dimension
from valvesizer.vocabulary.cells import yes_or_no
from valvesizer.vocabulary.matching import Words

_SYSTEMS = {"metric", "us", "si"}
_SAMPLE = 200
_HARDWARE_UNIT = re.compile(
    r"(?i)[\[(](?:kg|lbs?|mm|k?w|v|ma|s|sec|k?n|nm|weeks|[$€£]|eur|usd)[\])]"
)
_PARALLEL, _QUANTITY = Words("column", "parallel"), Words("column", "quantity")
_FLOW_OR_QUANTITY, _PIECES = Words("column", "flow_or_quantity"), Words("column", "pieces")
_API_GRAVITY = re.compile(r"\d{1,2}(?:[.,]\d+)? ?[°º]?(?: ?API)?")
_NUMBER = re.compile(r"[-+~<>]?\s*\d[\d.,]*\s*(.*)", re.DOTALL)


class Columns(Struct, gc=False):
    """A table's columns, by what becomes of them.

    `doubtful` are unread ones that may bear on the numbers, each with the field that it looks
    like. `unknown` ones show no sign of that. `units` serve the columns that they are listed with.
    """

    read: list[Column]
    units: dict[int, list[Column]]
    terms: list[Column]
    harmless: list[Column]
    doubtful: list[tuple[Column, Field | None]]
    unknown: list[Column]


def sort_columns(table: ListTable) -> Columns:
    """Decide for each column whether it is read, serves a selection, or is set aside."""
    designs = split_design_values(table.columns)
    split_pairs(table)
    rename_columns(table)
    found = Columns([], {}, designs, [], [], [])
    others: list[Column] = []
    for column in table.columns:
        label = column.label
        is_read = label.is_sure and label.unit_of is None
        if is_read and label.field and label.field.is_term:
            found.terms.append(column)
        elif is_read and not _is_something_else(table, column):
            found.read.append(column)
        else:
            others.append(column)
    others += _give_way(found.read)

    for column in sorted(others, key=lambda each: each.index):
        cells = cells_of(table, column)
        if not _use_as_units(found, column, cells) and (column.header or cells):
            _set_aside(found, table, column, cells)
    return found


def is_quantity(column: Column) -> bool:
    """Say whether a column that is not read tells how many valves are wanted."""
    if column.is_stated:
        return "quantity" in column.label.keys
    return _QUANTITY.is_all(column.header) or _QUANTITY.is_all(_PIECES.removed_from(column.header))


def _is_something_else(table: ListTable, column: Column) -> bool:
    """A loose name, such as "Type" or "Mode", is judged by what stands under it."""
    if not column.label.weak or column.is_stated:
        return False
    if column.path == "valve.style" and column.label.keys == {"valve.style"}:
        cells = cells_of(table, column)
        is_named = len(column.header) > len("type")
        return not is_named and not any(read_choice(column.path, cell)[1] for cell in cells)
    if column.path == "fluid.phase" and column.header.lower() not in ("fluid type", "liq/gas"):
        cells = cells_of(table, column)
        return bool(cells) and not any(read_choice(column.path, cell)[1] for cell in cells)
    if column.unit == API_UNIT:  # under "API", 598 and 6D are standards
        numbers = list(filter(starts_with_number, cells_of(table, column)))
        return not numbers or not all(map(_API_GRAVITY.fullmatch, numbers))
    if _FLOW_OR_QUANTITY.is_all(column.header) and not column.unit:
        others = (each for each in table.columns if each is not column and each.label.is_sure)
        are_counts = all(
            re.fullmatch(r"\d{1,2} *", _PIECES.removed_from(cell))
            for cell in cells_of(table, column)
        )
        return are_counts and any(each.path == "flow" and not each.label.weak for each in others)
    if "refrigerant" in column.header.lower():  # a chiller's, beside its water valve
        labels = (each.label for each in table.columns if each is not column)
        return any(e.phase or e.keys & {"fluid.name", "service", "system"} for e in labels)
    if column.path == "case":
        return not any(read_label(cell).cases for cell in cells_of(table, column))
    return False


def _give_way(read: list[Column]) -> list[Column]:
    """Take out the columns of words that another column says more surely, and return them."""
    beaten = []
    for path in {
        each.path for each in read if each.label.field and not each.label.field.is_numeric
    }:
        rivals = [each for each in read if each.path == path]
        ranks = [(not each.is_stated, each.label.weak) for each in rivals]
        best = [each for each, rank in zip(rivals, ranks, strict=True) if rank == min(ranks)]
        kept = {each.index for each in (best[:1] if path in ("tag", "case") else best)}
        beaten += [each for each in rivals if each.index not in kept]
    lost = {each.index for each in beaten}
    read[:] = [each for each in read if each.index not in lost]
    return [replace(each, label=Label(is_harmless=True, keys=each.label.keys)) for each in beaten]


def _use_as_units(found: Columns, column: Column, cells: set[str]) -> bool:
    paths, index = column.label.unit_of, column.index
    if column.is_stated and paths is None:
        return False
    cells = {unit_text(cell) for cell in cells}
    own = None
    if paths == () and cells and {cell.lower() for cell in cells} <= _SYSTEMS:
        own = "units"
    elif paths == ("flow",) and all(each.path != "flow" for each in found.read):
        own = "flow_unit"
    if own is not None:
        found.read.append(replace(column, label=Label(BY_PATH[own])))
        return True

    open_to = [each for each in found.read if not (each.is_stated and each.label.unit)]
    served = [each for each in open_to if each.path in (paths or ())]
    served = served if paths else _neighbours_served(open_to, column, cells)
    _give_units(served, column, cells)
    if served:
        found.units[index] = served
    elif paths == () and any(each.is_stated and each.index == index - 1 for each in found.read):
        column.label = Label(is_harmless=True)
    return bool(served)


def _give_units(served: list[Column], column: Column, cells: set[str]) -> None:
    """Point each column to this column of units, unless it has a nearer one."""
    paths, index = column.label.unit_of, column.index
    for each in served:
        is_nearer = each.unit_index is None or (len(paths or ()) == 1 and each.index < index)
        was_named = each.unit_index is not None and each.index == each.unit_index - 1
        if is_nearer and not (was_named and len(served) > 1):  # "P1 unit" before "Pressure unit"
            each.unit_index = index
            if each.label.fields == (BY_PATH["fluid.density"],) and any(
                map(weight_named_by, cells)
            ):
                each.label = replace(each.label, choices=tuple(BY_PATH[path] for path in WEIGHTS))


def _neighbours_served(read: list[Column], column: Column, cells: set[str]) -> list[Column]:
    """Find the neighbour whose units a column holds, where its header names no field."""
    for side in (-1, 1):
        near = next((each for each in read if each.index == column.index + side), None)
        if near is None or not any(isinstance(f.kind, Dimension) for f in near.label.fields):
            continue
        fitting = [cell for cell in cells if _is_unit_for(cell, near)]
        is_named = column.label.unit_of == () and bool(fitting or (not cells and side < 0))
        is_plain = side < 0 and len(fitting) == len(cells)
        is_plain = is_plain and any(len(cell) > 1 or not column.header for cell in cells)
        if is_named or (is_plain and not any(map(starts_with_number, cells))):  # "1000 kg/h"
            return _with_its_cases(read, near, side)
    return []


def _is_unit_for(text: str, column: Column) -> bool:
    label = column.label
    names_a_choice = bool(label.choices) and read_label(text).field in label.choices
    names_a_choice |= column.path == "fluid.density" and weight_named_by(text) is not None
    return names_a_choice or any(fits(text, field) for field in label.fields)


def _with_its_cases(read: list[Column], near: Column, step: int) -> list[Column]:
    by_index, served = {each.index: each for each in read}, [near]
    while (other := by_index.get(served[-1].index + step)) and other.path == near.path:
        if not other.case or other.unit or other.unit_index is not None:
            break
        served.append(other)
    return served


def _set_aside(found: Columns, table: ListTable, column: Column, cells: set[str]) -> None:
    label, read = column.label, {each.path for each in found.read}
    is_other_temperature = {"temperature", "outlet"} <= label.keys and "temperature" not in read
    if not column.is_stated and _may_share_the_flow(found, column, cells):
        found.doubtful.append((column, None))
        return
    if (label.is_harmless and not is_other_temperature) or is_quantity(column):
        found.harmless.append(column)
        return
    sample = sorted(cells)[:_SAMPLE]
    meant = label.field or told_by_unit(column.unit or "") or resembles(column.header)
    if is_other_temperature:
        meant = BY_PATH["temperature"]
    has_numbers = any(map(starts_with_number, sample))
    if column.unit == API_UNIT and label.is_sure:
        found.doubtful.append((column, meant))
    elif (label.is_sure and label.unit_of is None) or (meant is not None and meant.path == "tag"):
        found.harmless.append(column)  # a loose name, over something else
    elif label.unit_of is not None and not any(told_by_unit(cell) for cell in sample):
        found.harmless.append(column)  # the plant's unit
    elif meant is not None and not meant.is_term and (has_numbers or meant.path not in read):
        found.doubtful.append((column, meant))
    elif any(_may_bear(cell, table, column) for cell in sample):
        found.doubtful.append((column, None))
    else:
        found.unknown.append(column)


def _may_share_the_flow(found: Columns, column: Column, cells: set[str]) -> bool:
    """Say whether a column counts valves in parallel, or a quantity beside a total flow."""
    if _PARALLEL.is_in(column.header):
        return any(cell != "1" and yes_or_no(cell) is not False for cell in cells)
    return bool(is_quantity(column) and cells - {"1"}) and any(
        each.path == "flow" and "total" in each.header.lower() for each in found.read
    )


def _may_bear(text: str, table: ListTable, column: Column) -> bool:
    """Whether a cell under an unknown header could be a condition, a unit or a phase."""
    if number := _NUMBER.fullmatch(text):
        if _HARDWARE_UNIT.search(f"{column.header[:200]} [{column.unit}]"):
            return False
        if number[1] and number[1] != "%":
            return told_by_unit(number[1]) is not None
        # A datasheet is full of numbers about the hardware; its conditions stand under cases.
        return table.shape != "form" or column.case is not None
    if len(text) > 1 and is_process_unit(text):
        return True
    words = read_label(text)
    says = words.keys & {"gauge", "absolute", "liquid", "gas", "steam", "glycol"}
    return (bool(says) and not words.unknown) or "phase" in text.lower()
