"""A list with a block of rows for each valve: `Tag | Fluid | Parameter | Unit | Min | Max`."""

import re

from msgspec.structs import replace

from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.layouts.form_scan import FormScanner, Item, places_of
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.importing.formats.sheet import Cell, Sheet, cell_at, is_blank, text_of
from valvesizer.vocabulary.cells import DITTOS
from valvesizer.vocabulary.matching import Words

_PARAMETER = Words("column", "parameter")


def scan_blocks(sheet: Sheet, overrides: Overrides) -> list[Item] | None:
    """As if each block were a datasheet. None if the sheet is not so."""
    header = _find_header(sheet.rows)
    if header is None:
        return None
    top, tag, width = header
    names = [text_of(cell) for cell in sheet.rows[top][:width]]
    labels = [name if read_label(name).field or i != tag else "Tag" for i, name in enumerate(names)]
    order = sorted(range(width), key=lambda column: column != tag)
    items = []
    rows, last, taken = sheet.rows[:top], dict[int, Cell](), set[tuple[int, Cell]]()
    for index, row in enumerate(sheet.rows[top:], top):
        is_header = [text_of(cell) for cell in row[:width]] == names
        is_in_block = not is_header and not all(map(is_blank, row[width:]))
        is_in_block = is_in_block or bool(re.fullmatch(r"\S*\d\S*", text_of(cell_at(row, tag))))
        start = width + 1 if is_header else width
        rows.append([*[""] * start, *row[start:]] if is_in_block or is_header else row)
        for column in order if is_in_block else ():
            cell = cell_at(row, column)
            cell = last.get(column, cell) if cell in DITTOS else cell
            if column == tag and not is_blank(cell) and cell != last.get(tag):
                taken.clear()
            if not is_blank(cell) and (column, cell) not in taken:
                last[column] = cell
                taken.add((column, cell))
                stated = overrides.find(sheet.name, places_of(index, column)[:1], names[column])
                items.append(Item(index, column, labels[column], stated, {column: cell}, {}, {}))
    items += FormScanner(replace(sheet, rows=rows), overrides).entries()
    return sorted(items, key=lambda item: item.row)


def _find_header(rows: list[list[Cell]]) -> tuple[int, int, int] | None:
    """Its row, the column of the tags, and that of the parameters."""
    for index, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        texts = [text_of(cell) for cell in row[:10]]
        width = next((i for i, text in enumerate(texts) if _PARAMETER.is_all(text)), 0)
        labels = [read_label(text) for text in texts[:width]]
        is_of_trim = texts[width:][:1] and texts[width].lower() == "characteristic"
        if is_of_trim and not any(text.lower().endswith("value") for text in texts[width:]):
            continue
        if all(label.keys and not label.unknown for label in labels):
            for column, label in enumerate(labels):
                is_object = width == 1 and texts[0].lower() == "equipment"  # as SAP has it
                if is_object or (label.field is BY_PATH["tag"] and not label.weak):
                    return index, column, width
    return None
