"""A paired label over paired values, as `6" / 8"` under "Line size in/out"."""

import re
from functools import lru_cache

from valvesizer.importing.enquiry.cases.choices import read_choice
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.layouts.table import Column, ListTable, make_column
from valvesizer.importing.formats.sheet import Cell, cell_at, text_of
from valvesizer.importing.tables.headers import BRACKETED

_SPACED_SLASH = re.compile(r"\s+/\s*|\s*/\s+")
_FRACTION = re.compile(r"(?:\d+[- ])?(?:1/[248]|3/[48]|[57]/8)(?![\d.,/])")
_OF_THE_DESIGN = {"max", "design", "filler"}


@lru_cache(maxsize=4096)
def paired_labels(header: str) -> tuple[str, str] | None:
    """Split a label of two fields into a label for each, with the words that they share."""
    unit = " ".join(each[0] for each in BRACKETED.finditer(header[:160]))
    halves = [half.split() for half in BRACKETED.sub(" ", header[:160]).split("/")]
    whole = read_label(header)
    is_either = whole.choices and all(f.is_numeric for f in whole.choices)  # as "SG / MW"
    if len(halves) != 2 or not all(halves) or is_either or "/" in (whole.unit or ""):
        return None
    left, right = halves
    own = [read_label(" ".join(words)) for words in halves]
    if own[0].keys - _OF_THE_DESIGN == {"pressure"} and own[0].keys & {"max", "design"}:
        is_pair = own[1].keys - _OF_THE_DESIGN == {"temperature"}
        return ("Design pressure", "Design temperature") if is_pair and not unit else None
    if own[0].keys == {"valve.size"} and "piping.schedule" in own[1].keys:
        return " ".join(["Pipe", *left, *right[1:]]), f"Pipe {right[0]}"
    first, second = (
        _surest([*left, *right[1:]], left, unit),
        _surest([*left[:-1], *right], right, unit),
    )
    labels = read_label(first), read_label(second)
    is_sure = labels[0].is_sure and not (labels[0].weak and not labels[1].is_sure)
    return (first, second) if is_sure and labels[0].field is not labels[1].field else None


def split_pairs(table: ListTable) -> None:
    """Give the second value of each pair a column of its own, after the table's last."""
    for column in list(table.columns):
        is_open = "/" in column.header and not (column.is_stated or column.first_of)
        is_open = is_open and not (column.label.is_sure and "pipe bore" in column.label.keys)
        headers = paired_labels(column.header) if is_open else None
        pairs = [_pair(cell_at(each.cells, column.index)) for each in table.records if headers]
        if headers is None or not any(pairs):
            continue
        width = max(max(c.index + 1 for c in table.columns), *(len(r.cells) for r in table.records))
        first = _half(column, column.index, headers[0])
        for record, pair in zip(table.records, pairs, strict=True):
            record.cells = cells = [*record.cells, *[""] * (width + 1 - len(record.cells))]
            if pair is not None:
                cells[column.index], cells[width] = pair
            elif (
                first.path == "fluid.phase"
                and not read_choice(first.path, text_of(cells[first.index]))[1]
            ):
                cells[column.index], cells[width] = "", cells[column.index]
        second = _half(column, width, headers[1])
        second.is_added = True
        table.columns = [first if each is column else each for each in table.columns] + [second]


def _surest(shared: list[str], own: list[str], unit: str) -> str:
    texts = [" ".join(words) for words in ([*shared, unit], shared, [*own, unit], own)]
    return next((text.strip() for text in texts if read_label(text).is_sure), texts[-1])


def _half(column: Column, index: int, header: str) -> Column:
    half = make_column(index, column.place, header, "", None, column.words)
    half.case, half.is_paired = half.case or column.case, True
    half.unit = half.unit or (column.unit if half.label.is_measured else None)
    return half


def _pair(cell: Cell) -> list[str] | None:
    text = text_of(cell)[:200] if isinstance(cell, str) else ""
    parts = _SPACED_SLASH.split(text)
    if len(parts) == 1 and not _FRACTION.match(text):
        parts = text.split("/")
    return [part.strip() for part in parts] if len(parts) == 2 else None
