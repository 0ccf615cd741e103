"""The rows that head a list: names on up to several rows, and then perhaps the units."""

import re

from msgspec import Struct

from valvesizer.errors import quoted
from valvesizer.units.lookup import Dimension
from valvesizer.valve_list.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.valve_list.headers import (
    RESULT_PREFIX,
    header_score,
    is_unit_of,
    read_heading,
    unit_text,
)
from valvesizer.valve_list.sheet import (
    Cell,
    cell_at,
    column_letter,
    is_blank,
    starts_with_number,
    text_of,
    unreadable,
)

_MOST_ROWS_BENEATH = 3


class Header(Struct, gc=False):
    """`names` is each column's whole header, `top` its main row, and `end` the first row after."""

    top: int
    end: int
    names: list[str]
    units: list[Cell]


def numbered_rows(names: list[str], rows: list[list[Cell]], indexes: range) -> set[int]:
    """Those with a number in a column that should hold one."""
    headings = enumerate(map(read_heading, names))
    numeric = [place for place, heading in headings if heading and heading.field.is_numeric]
    return {i for i in indexes if any(starts_with_number(cell_at(rows[i], n)) for n in numeric)}


def find_top(rows: list[list[Cell]]) -> int | None:
    """The row that names most fields, before the first row of numbers under any such row."""
    best, best_score = None, 0
    for index, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        score = header_score(row)
        if score > best_score:
            best, best_score = index, score
        elif best is not None and numbered_rows(_texts(rows[best]), rows, range(index, index + 1)):
            break
    return best


def is_unit_row(names: list[str], row: list[Cell]) -> bool:
    units = numbers = 0
    for name, cell in zip(names, row, strict=False):
        heading = read_heading(name)
        if heading is not None and isinstance(heading.field.kind, Dimension):
            if isinstance(cell, str) and is_unit_of(unit_text(cell), heading.field.kind):
                units += 1
            elif starts_with_number(cell):
                numbers += 1
    return units > 0 and numbers == 0


def read_header(rows: list[list[Cell]], top: int) -> Header:
    width = max(map(len, rows))
    header = Header(top, top + 1, _texts(rows[top], width), [])
    above = _texts(rows[top - 1], width) if top else []
    if sum(map(bool, above)) > 1:  # one cell alone is a title
        header.names = list(map(_under_group, _spread(above, header.names), header.names))

    filled = (i for i in range(top + 1, len(rows)) if not all(map(is_blank, rows[i])))
    for index, _ in zip(filled, range(_MOST_ROWS_BENEATH), strict=False):
        # A header that is merged downwards repeats itself here.
        own = (_texts(rows[each], width) for each in range(max(top - 1, 0), index))
        earlier = list(zip(*own, strict=True))
        row = [
            t if t not in seen else ""
            for t, seen in zip(_texts(rows[index], width), earlier, strict=True)
        ]
        if is_unit_row(header.names, list(row)):
            header.units, header.end = list(row), index + 1
            break
        if not _continues_header(header.names, row):
            break
        header.names = [
            _with_line(group, line, index, place, is_first=bool(name))
            for place, (group, name, line) in enumerate(
                zip(_spread(header.names, row), header.names, row, strict=True)
            )
        ]
        header.end = index + 1
    return header


def _texts(row: list[Cell], width: int = 0) -> list[str]:
    return [text_of(cell) for cell in row] + [""] * (width - len(row))


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """A header spans the blank cells to its right that have something beneath them."""
    spread: list[str] = []
    for text, beneath in zip(upper, lower, strict=True):
        spread.append(text or (spread[-1] if spread and beneath else ""))
    return spread


def _joined(one: str, other: str) -> str | None:
    """The order of the two in which they name a field."""
    orders = (f"{one} {other}", f"{other} {one}")
    return next((text for text in orders if read_heading(text)), None)


def _under_group(group: str, name: str) -> str:
    if not group or not name or group == name or name.startswith(RESULT_PREFIX):
        return name
    is_design = re.search(r"(?i)\b(design|shut.?off)\b", group)
    return _joined(group, name) or (f"{group} {name}" if is_design else name)


def _continues_header(names: list[str], row: list[str]) -> bool:
    """It has words, and no number, where the valves will have numbers. A section title does not."""
    numeric = [
        (place, text)
        for place, (name, text) in enumerate(zip(_spread(names, row), row, strict=True))
        if not is_blank(text) and (heading := read_heading(name)) and heading.field.is_numeric
    ]
    if not numeric or any(starts_with_number(text) for _, text in numeric):
        return False
    labels = (read_heading(name) for name, text in zip(names, row, strict=True) if text)
    if any(heading and not heading.field.is_numeric for heading in labels):  # a tag or a fluid
        return header_score(list(row)) > 0
    return [place for place, _ in numeric] != [0]


def _with_line(name: str, line: str, row: int, column: int, *, is_first: bool) -> str:
    if is_blank(line) or not name:
        return name if is_first else line
    heading, joined = read_heading(name), _joined(name, line)
    if joined is not None or (heading and not heading.field.is_numeric):
        return joined or name
    if heading is None or not is_first:
        return line if read_heading(line) else f"{name} {line}"
    raise unreadable(
        f"Row {row + 1} has {quoted(line)} under the header {quoted(name)} "
        f"({column_letter(column)}), and it may change what the numbers mean. Remove it, or give "
        "the column one header with its unit."
    )
