"""The rows that head a list: names on up to several rows, and then perhaps the units."""

import re
from itertools import islice

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.sheets.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.sheets.sheet import (
    Cell,
    cell_at,
    column_letter,
    is_blank,
    starts_with_number,
    text_of,
    unreadable,
)
from valvesizer.units.lookup import Dimension
from valvesizer.valve_list.heading import (
    RESULT_PREFIX,
    header_score,
    is_unit_of,
    read_heading,
    unit_text,
)

_MOST_ROWS_BENEATH = 4
_MULTIPLIER = re.compile(r"(?i)[x×*]\s*1[\d,.\s]*0|10\^|\b1[,. ]?000s?\b|'000|thousand|million")
_DESIGN = re.compile(r"(?i)\bdesign\b(?! (case|point|flow|duty))")
_ELSEWHERE = re.compile(
    r"(?i)\b(shut.?off|close.?off|actuator|ambient|mechanical|body rating|test)\b"
)
_NEUTRAL = re.compile(
    r"(?i)process|operat|general|service|condition|data|fluid|propert|valve|line|pip|sizing|"
    r"flow|pressure|case|input|inlet|factor|duty"
)


class Header(Struct, gc=False):
    """`names` is each column's whole header, `top` its main row, and `end` the first row after.

    `unread` are words over or under a column that is read, which were not understood.
    """

    top: int
    end: int
    names: list[str]
    units: list[Cell]
    unread: list[str]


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
    header = Header(top, top + 1, _texts(rows[top], width), [], [])
    if top:
        _take_groups(header, _texts(rows[top - 1], width))

    filled = (i for i in range(top + 1, len(rows)) if not all(map(is_blank, rows[i])))
    beneath = list(islice(filled, _MOST_ROWS_BENEATH))
    for position, index in enumerate(beneath):
        row = _new_words(rows, index, (max(top - 1, 0), top, *beneath[:position]), width)
        is_units = is_unit_row(header.names, list(row))
        units_follow = any(is_unit_row(header.names, rows[i]) for i in beneath[position + 1 :])
        if not is_units and numbered_rows(header.names, rows, range(index, index + 1)):
            break
        if is_units and not header.units:
            _take_units(header, row)
        elif _continues_header(header.names, row) or (units_follow and not header.units):
            _take_line(header, row)
        else:
            break
        header.end = index + 1
    return header


def _texts(row: list[Cell], width: int = 0) -> list[str]:
    return [text_of(cell) for cell in row] + [""] * (width - len(row))


def _new_words(rows: list[list[Cell]], index: int, above: tuple[int, ...], width: int) -> list[str]:
    """A row's texts, less those that repeat a header which is merged downwards."""
    columns = zip(*(_texts(rows[each], width) for each in (index, *above)), strict=True)
    return ["" if text in earlier else text for text, *earlier in columns]


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """A header spans the blank cells to its right that have something beneath them."""
    spread: list[str] = []
    for text, beneath in zip(upper, lower, strict=True):
        spread.append(text or (spread[-1] if spread and beneath else ""))
    return spread


def _joined(one: str, other: str) -> str | None:
    """The order of the two in which they name a field that holds numbers."""
    for text in (f"{one} {other}", f"{other} {one}"):
        if one and other and _numeric_path(text):
            return text
    return None


def _numeric_path(name: str) -> str | None:
    heading = read_heading(name)
    return heading.field.path if heading and heading.field.is_numeric else None


def _take_groups(header: Header, above: list[str]) -> None:
    """The row over the names may group them, as `Pressure` over `P1` and `P2`; or be a title."""
    is_title = [
        not place or ":" in text or len(text.split()) > 4 for place, text in enumerate(above)
    ]
    marked = ["-" if text and title else text for text, title in zip(above, is_title, strict=True)]
    for place, group in enumerate(_spread(marked, header.names)):
        name = header.names[place]
        if not is_blank(group) and name and group != name and not name.startswith(RESULT_PREFIX):
            _name_in_group(header, place, group, name)


def _name_in_group(header: Header, place: int, group: str, name: str) -> None:
    path = _numeric_path(name)
    header.names[place] = _joined(group, name) or name
    if path is None or header.names[place] != name:
        return
    if _MULTIPLIER.search(group):
        raise _not_understood(group, name, place)
    if _is_another_quantity(group, path):
        header.names[place] = f"{group}: {name}"
    elif group and not _NEUTRAL.search(group):
        header.unread.append(group)


def _is_another_quantity(words: str, path: str) -> bool:
    """Whether these words make the column something other than the condition to size for."""
    if path == "temperature" and re.search(r"(?i)\b(outlet|downstream)\b", words):
        return True
    is_design = path in ("temperature", "pressure_drop") and _DESIGN.search(words)
    return bool(is_design or _ELSEWHERE.search(words))


def _continues_header(names: list[str], row: list[str]) -> bool:
    """A section title, or a valve that has no numbers yet, does not."""
    return any(
        _joined(name, text) or (len(text) < 20 and _changes_meaning(name, text))
        for name, text in zip(_spread(names, row), row, strict=True)
        if not is_blank(text)
    )


def _changes_meaning(name: str, words: str) -> bool:
    path = _numeric_path(name)
    return path is not None and bool(_MULTIPLIER.search(words) or _is_another_quantity(words, path))


def _take_units(header: Header, row: list[str]) -> None:
    """The row of units may also finish a name, as `Inlet` under `Pressure [barg]`."""
    lines = [
        text
        if _changes_meaning(own, text) or (not _numeric_path(own) and _joined(name, text))
        else ""
        for own, name, text in zip(header.names, _spread(header.names, row), row, strict=True)
    ]
    _take_line(header, lines)
    header.units = ["" if line else text for line, text in zip(lines, row, strict=True)]


def _take_line(header: Header, row: list[str]) -> None:
    for place, (name, line) in enumerate(zip(_spread(header.names, row), row, strict=True)):
        own = header.names[place]
        if is_blank(line):
            continue
        if joined := _joined(name, line):
            header.names[place] = joined
        elif _changes_meaning(own, line):
            raise _not_understood(line, name, place)
        elif _numeric_path(own):
            header.unread.append(line)
        elif read_heading(line) and not read_heading(own):
            _name_in_group(header, place, name, line)
        elif not read_heading(own):
            header.names[place] = f"{name} {line}".strip()


def _not_understood(words: str, name: str, column: int) -> RefusalError:
    return unreadable(
        f"The column {quoted(name)} ({column_letter(column)}) has {quoted(words)} by its header, "
        "which may change what the numbers mean. Remove it, or give the column one header with "
        "its unit."
    )
