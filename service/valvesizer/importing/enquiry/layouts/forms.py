"""A datasheet, with its labels down the page, as a table of one record."""

import re

from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.pairs import paired_labels
from valvesizer.importing.enquiry.fields import BY_CASE, BY_PATH, SOLVED_FROM
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.layouts.blocks import scan_blocks
from valvesizer.importing.enquiry.layouts.choice_lists import offers_choices, without_choice_lists
from valvesizer.importing.enquiry.layouts.form_scan import (
    SEARCHED_ROWS,
    SHUTOFF,
    SIDES,
    UNITS,
    FormScanner,
    Item,
    is_pair_of_cells,
    places_of,
)
from valvesizer.importing.enquiry.layouts.table import Column, ListTable, Record, make_column
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    column_letter,
    is_struck,
    row_text,
    shown_text,
    starts_with_number,
    text_of,
    too_large,
)
from valvesizer.importing.tables.numbers import read_number

_MAX_CELLS = 200_000
_MAX_VALUES = 1000


def read_forms(sheet: Sheet, overrides: Overrides) -> list[ListTable]:
    """Make a table of each form on a sheet. There may be several, one under another."""
    if sum(cell != "" for row in sheet.rows for cell in row) > _MAX_CELLS:
        raise too_large(f"more than {_MAX_CELLS} filled cells on a datasheet")
    overrides.prefer_headers([text_of(cell) for row in sheet.rows[:SEARCHED_ROWS] for cell in row])
    sheet, choices = without_choice_lists(sheet)
    items = []
    for entry in scan_blocks(sheet, overrides) or FormScanner(sheet, overrides).entries():
        if offers_choices(entry):
            choices.append((entry.row + 1, row_text([entry.written, *entry.values.values()])))
        else:
            items.append(entry)
    forms = _split_at_tags(items)
    tables = [_table(sheet, entries, overrides) for entries in forms]
    if not any(table.records[0].row for table in tables):
        return []
    for table, entries in zip(tables, forms, strict=True):
        # Among filled forms, one with a tag and no duty is a valve that is told what it lacks.
        tags = (e for e in entries if e.label.field is BY_PATH["tag"] and not e.label.weak)
        tagged = (e for e in tags if any(re.search(r"\d", text_of(c)) for c in e.values.values()))
        table.records[0].row = table.records[0].row or next((e.row + 1 for e in tagged), 0)
    tables = [table for table in tables if table.records[0].row]
    tables[0].notes = choices
    return tables


def _split_at_tags(entries: list[Item]) -> list[list[Item]]:
    """Begin a new form at each other tag that comes after a duty."""
    forms: list[list[Item]] = [[]]
    has_tag = has_duty = False
    for entry in entries:
        label = entry.label
        path = label.field.path if label.field and label.is_sure else ""
        if path == "tag" and not label.weak:
            if has_tag and has_duty and entry.values != _tag_of(forms[-1]):
                # What stands in the tag's own row belongs to the new form.
                same_row = [each for each in forms[-1] if each.row == entry.row]
                del forms[-1][len(forms[-1]) - len(same_row) :]
                forms.append(same_row)
                has_duty = False
            has_tag = True
        has_duty = has_duty or path in SOLVED_FROM
        forms[-1].append(entry)
    return forms


def _tag_of(entries: list[Item]) -> dict[int, Cell]:
    return next((each.values for each in entries if each.label.field is BY_PATH["tag"]), {})


def _header_of(entry: Item) -> str:
    """The label, with its section's name where that makes it another thing."""
    section, label = read_label(entry.section), read_label(entry.text)
    path = label.field.path if label.field else ""
    is_process = path in BY_CASE and path != "travel" and not label.weak
    if entry.section.lower() == "trim" and path in ("valve.size", "valve.style", "body_material"):
        return f"Trim {entry.text}"
    if "other" in section.keys and not is_process and path != "tag":
        is_valves = label.keys & {"valve", "pipe", "line", "shutoff", "design"} or label.is_harmless
        is_shared = path in ("", "valve.size", "valve.style", "travel", "model", "inlet_pressure")
        return f"{entry.section}: {entry.text}" if is_shared and not is_valves else entry.text
    is_bare = path in ("temperature", "pressure_drop") or label.keys == {"pressure"}
    has_cases = any(column in entry.heads for column in entry.values)
    if section.keys & {"design", "shutoff", "coil"} and is_bare and not has_cases:
        is_named = label.keys & {"inlet", "valve"} or re.search(r"(?i)\bop", entry.text)
        if not is_named and not section.unknown:
            return f"{entry.section}: {entry.text}"
    if section.keys & {"line", "pipe"} and label.keys == {"valve.size"} and not section.unknown:
        return f"{entry.section}: {entry.text}"
    return entry.text


def _table(sheet: Sheet, entries: list[Item], overrides: Overrides) -> ListTable:
    """Make a form a table of one record, whose row is 0 if no duty is filled in."""
    if sum(len(entry.values) + 1 for entry in entries) > 2 * _MAX_VALUES:
        raise too_large(f"more than {_MAX_VALUES} values for one valve")
    record = Record(0, [])
    table = ListTable(sheet=sheet, shape="form", columns=[], records=[record], remarks=[], notes=[])
    has_flow = False
    for entry in entries:
        header, places = _header_of(entry), places_of(entry.row, entry.column)
        stated = overrides.take(sheet.name, places, entry.text, entry.written, header)
        if _is_a_note(entry, stated or read_label(header)):
            texts = (entry.written, *entry.units.values(), *map(text_of, entry.values.values()))
            table.remarks.append(" ".join(texts))
        for position, (column, cell) in enumerate(entry.values.items()):
            place = f"{column_letter(column)}{entry.row + 1}"
            own = overrides.take(sheet.name, (place,))
            made = _column(entry, position, header, place, own, stated)
            made.index = len(table.columns)
            table.columns.append(made)
            record.cells.append(cell)
            if made.label.is_sure and made.path in SOLVED_FROM and starts_with_number(cell):
                is_first_flow = made.path == "flow" and not has_flow
                record.row = entry.row + 1 if is_first_flow or not record.row else record.row
            has_flow = has_flow or made.path == "flow"
    _add_shutoff_drop(table, record)
    tags = [
        cell for each, cell in zip(table.columns, record.cells, strict=True) if each.path == "tag"
    ]
    if tags and all(map(is_struck, tags)):
        record.deleted = "valve"
    return table


def _is_a_note(entry: Item, label: Label) -> bool:
    if entry.values and "remark" not in label.keys and (label.keys or label.unit):
        return False
    is_sentence = "filler" in label.keys and bool(label.unit or label.basis)
    is_sentence = is_sentence or bool(HINT_OF_MULTIPLIER.search(label.unit or ""))
    has_number = any(map(starts_with_number, entry.values.values()))
    return (is_sentence or not label.is_sure) and not has_number


def _column(
    entry: Item, position: int, header: str, place: str, own: Label | None, stated: Label | None
) -> Column:
    """Make a column for one of a label's values. The caller's word on its `own` cell wins."""
    label, units = stated or read_label(header), list(entry.units.values())
    unit = units[position] if len(units) == len(entry.values) else " / ".join(dict.fromkeys(units))
    head, name = entry.heads.get(list(entry.values)[position]), header
    given = own or (None if head == SHUTOFF else stated)
    is_paired = len(entry.values) == 2 and not given and is_pair_of_cells(header)
    if is_paired and not any("/" in text_of(each) for each in entry.values.values()):
        name = (paired_labels(header) or (header, header))[position]
    elif head == SHUTOFF and label.field:
        name = f"{header} (shut-off)"
    elif head in SIDES and given is None and label.field is not BY_PATH["flow"]:
        name = f"{head.strip('<>')} {header}"
    made = make_column(0, place, name, unit, given)
    made.is_paired = is_paired
    if head is None and len(entry.values) == len(label.choices):  # as "P1 / P2 | 6 | 4"
        made.label = replace(label, field=label.choices[position], choices=())
    if head not in (None, UNITS, SHUTOFF, *SIDES) and made.case is None:
        made.case = head if made.path in BY_CASE or not made.path else None
    return made


def _add_shutoff_drop(table: ListTable, record: Record) -> None:
    """From the two line pressures that a datasheet gives under "Shut-off"."""
    sides = {
        side: (column, cell)
        for column, cell in zip(table.columns, record.cells, strict=True)
        for side in ("inlet", "outlet")
        if "shutoff" in column.label.keys and column.label.keys & {side, f"{side}_pressure"}
        if "pressure" in column.label.keys or f"{side}_pressure" in column.label.keys
    }
    if len(sides) == 2 and all(each.path != "shutoff_pressure_drop" for each in table.columns):
        (inlet, high), (outlet, low) = sides["inlet"], sides["outlet"]
        drop = _difference(high, low, table.sheet.separator)
        if drop is not None and inlet.unit and inlet.unit == outlet.unit:
            label = Label(BY_PATH["shutoff_pressure_drop"])
            table.columns.append(replace(inlet, index=len(table.columns), label=label))
            record.cells.append(drop)


def _difference(high: Cell, low: Cell, separator: str | None) -> Cell | None:
    """The file's decimal mark is not settled yet, so `1.600` is passed on only as it stands."""

    def read(cell: Cell) -> tuple[float, str]:
        text = shown_text(cell)
        has_point = not isinstance(cell, str) or (separator == "," and "," not in text)
        return read_number(text, "." if has_point else None)

    try:
        outlet, outlet_unit = read(low)
        if not outlet and not outlet_unit:
            return high
        inlet, inlet_unit = read(high)
    except RefusalError:
        return None
    return None if inlet_unit or outlet_unit else inlet - outlet
