"""The rows that head a list: names on up to several rows, and then perhaps the units."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from msgspec import Struct

from valvesizer.importing.enquiry.fields import BY_CASE, SOLVED_FROM
from valvesizer.importing.enquiry.headers import (
    RESULT_PREFIX,
    fits,
    is_process_unit,
    multiplied,
    read_label,
)
from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER, is_only_multiplier
from valvesizer.importing.formats.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank, starts_with_number, text_of
from valvesizer.importing.tables.headers import unit_text

# The label of a header, by its column and its text: the caller's word on it, or else our reading.
Labeller = Callable[[int, str], Label]

_MAX_ROWS_BENEATH = 4
_MAX_ROWS_ABOVE = 2
_PLAIN_GROUPS = {"filler", "valve", "fluid.name", "service", "line", "at", "harmless", "case"}
_DESIGN = re.compile(r"(?i)\bdesign\b(?! (case|point|flow|duty))")
_ELSEWHERE = re.compile(
    r"(?i)\b(shut.?off|close.?off|actuator|ambient|mechanical|body rating|test)\b"
)
_OPERATING = re.compile(r"(?i)(?:oper(?:ating)?|working)\b")
_EQUIPMENT = re.compile(r"(?i)pump|compressor|exchanger|chiller|boiler|bypass|orifice|meter|relief")
_EXISTING = re.compile(r"(?i)(?:existing|installed|old|current|present)(?: valves?)?(?: data)?")
_NEUTRAL = re.compile(
    r"(?i)process|operat|general|service|condition|data|fluid|propert|valve|line|pip|sizing|"
    r"flow|pressure|case|input|inlet|factor|duty"
)


class Header(Struct, gc=False):
    """`names` is each column's whole header, `top` its main row, and `end` the first row after.

    By column, `unread` are words by a header that were not understood, and `alarming` those that
    may change its numbers. `used` are the texts over the main row that became part of a name.
    """

    top: int
    end: int
    names: list[str]
    units: list[str]
    unread: dict[int, str]
    alarming: dict[int, str]
    used: set[str]


def header_score(row: list[Cell], labeller: Labeller) -> int:
    """How many fields a row names, or 0 if nothing could be solved from them."""
    labels = (
        labeller(place, text_of(cell))
        for place, cell in enumerate(row)
        if cell and not starts_with_number(cell)
    )
    paths = {each.field.path for each in labels if each.field and _is_for_sizing(each)}
    return len(paths) if len(paths) > 1 and paths & SOLVED_FROM else 0


def _is_for_sizing(label: Label) -> bool:
    return label.field is not None and not label.unknown and not label.field.is_term


def numeric_places(names: list[str], labeller: Labeller) -> list[int]:
    labels = (labeller(place, name) for place, name in enumerate(names))
    return [
        place for place, label in enumerate(labels) if _is_for_sizing(label) and label.holds_numbers
    ]


def has_number(row: list[Cell], places: list[int]) -> bool:
    return any(starts_with_number(cell_at(row, place)) for place in places)


def find_top(rows: list[list[Cell]], labeller: Labeller) -> int | None:
    """The row that names most fields, before the first row of numbers under any such row."""
    best, best_score, numeric = None, 0, []
    for index, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        score = header_score(row, labeller)
        if score > best_score:
            best, best_score, numeric = index, score, numeric_places(texts_of(row), labeller)
        elif has_number(row, numeric):
            break
    return best


def is_unit_row(names: list[str], row: list[Cell]) -> bool:
    units, numbers = 0.0, 0
    for name, cell in zip(names, row, strict=False):
        label = read_label(name)
        if starts_with_number(cell):
            field = label.field if label.is_sure else None
            if field and (found := multiplied(text_of(cell), field)):
                units += not found.may_be_a_value  # "1000 kg/h" needs other units beside it
                continue
            if field and label.is_measured:
                return False
            numbers += 1
        elif label.is_sure and any(fits(unit_text(cell), field) for field in label.fields):
            units += 1
        elif not label.is_sure and label.unit_of is None and len(unit_text(cell)) > 1:
            units += 0.5 * is_process_unit(text_of(cell))
    return units >= 1 and numbers + sum(map(starts_with_number, row[len(names) :])) < units + 1


def read_header(rows: list[list[Cell]], top: int, labeller: Labeller) -> Header:
    width = max(map(len, rows))
    header = Header(top, top + 1, texts_of(rows[top], width), [], {}, {}, set())
    filled = (i for i in range(top + 1, len(rows)) if not all(map(is_blank, rows[i])))
    beneath = list(islice(filled, _MAX_ROWS_BENEATH))
    numeric = numeric_places(header.names, labeller)
    lines: list[tuple[int, list[str]]] = []
    for position, index in enumerate(beneath):
        row = _new_words(rows, index, (max(top - 1, 0), top, *beneath[:position]), width)
        are_factors = all(map(is_only_multiplier, filter(None, texts_of(rows[index]))))
        is_valve = has_number(rows[index], numeric) and not are_factors
        if is_valve and not is_unit_row(header.names, list(row)):
            break
        lines.append((index, row))

    # A name spans the blank cells to its right that have more of the header under them.
    under = [any(row[place] for _, row in lines) for place in range(width)]
    has_name = [bool(name) or below for name, below in zip(header.names, under, strict=True)]
    for index in range(top - 1, max(top - _MAX_ROWS_ABOVE, 0) - 1, -1):
        if not _take_groups(header, texts_of(rows[index], width), has_name, top - index):
            break

    for position, (index, row) in enumerate(lines):
        spread = _spread(header.names, under)
        is_units = is_unit_row(spread, list(row))
        units_follow = any(is_unit_row(spread, list(later)) for _, later in lines[position + 1 :])
        if is_units and not header.units:
            _take_units(header, spread, row)
        elif _continues_header(spread, row) or (units_follow and not header.units):
            _take_line(header, spread, row)
        else:
            break
        header.end = index + 1
    return header


def texts_of(row: list[Cell], width: int = 0) -> list[str]:
    return [text_of(cell) for cell in row] + [""] * (width - len(row))


def _new_words(rows: list[list[Cell]], index: int, above: tuple[int, ...], width: int) -> list[str]:
    """A row's texts, less those that repeat a header which is merged downwards."""
    columns = zip(*(texts_of(rows[each], width) for each in (index, *above)), strict=True)
    return ["" if text in earlier else text for text, *earlier in columns]


def _spread(upper: list[str], has_lower: list[bool]) -> list[str]:
    spread: list[str] = []
    for text, lower in zip(upper, has_lower, strict=True):
        spread.append(text or (spread[-1] if spread and lower else ""))
    return spread


def _joined(upper: str, lower: str) -> str | None:
    """The two as one name, if that is of a field that holds numbers."""
    if not upper or not lower or starts_with_number(upper):
        return None
    orders = [f"{upper} {lower}", f"{lower} {upper}"]
    is_aside = not read_label(lower).keys or _DESIGN.fullmatch(lower)
    if (read_label(upper).unit and not is_aside) or lower.lower() == "in":  # the unit goes last
        orders.reverse()
    own_unit = read_label(lower).unit or read_label(upper).unit
    for text in orders:
        label = read_label(text)
        # Unknown words in brackets would pass for the unit.
        has_unit = label.unit in (None, own_unit) or any(fits(label.unit, f) for f in label.fields)
        if _numeric_path(text) and has_unit:
            return text
    return None


def _numeric_path(name: str) -> str | None:
    label = read_label(name)
    return label.field.path if label.field and label.holds_numbers else None


def _take_groups(header: Header, above: list[str], has_name: list[bool], height: int) -> bool:
    """The row over the names may group them, as `Pressure` over `P1` and `P2`; or be a title."""
    marked = ["-" if text and _is_title(place, text) else text for place, text in enumerate(above)]
    paths = Counter(read_label(name).field for name in header.names)
    has_cases = any(field and field.path == "flow" and count > 1 for field, count in paths.items())
    before = list(header.names)
    for place, group in enumerate(_spread(marked, has_name)):
        name, label = header.names[place], read_label(header.names[place])
        if not name and above[place] and read_label(above[place]).keys and height == 1:
            header.names[place] = above[place]  # a name with nothing under it
        elif is_blank(group) or not name or group in name or name.startswith(RESULT_PREFIX):
            continue
        elif has_cases and not above[place] and label.field and paths[label.field] == 1:
            # The last case's heading may only seem to reach the columns that all cases share.
            left = read_label(header.names[place - 1]).field
            is_design = left is not None and left.path == "design_pressure"
            if is_design or (not read_label(group).cases and read_label(group).keys):
                _name_in_group(header, place, group, name, height)
        else:
            _name_in_group(header, place, group, name, height)
        if header.names[place] != name:
            header.used.add(group if name else above[place])
    return header.names != before or sum(not is_blank(text) for text in marked) > 1


def _is_title(place: int, text: str) -> bool:
    if place and is_only_multiplier(text):
        return False
    label = read_label(text)
    is_group = label.is_bare and not label.unknown and bool(label.cases)
    is_wordy = len(text.split()) > 4 and bool(label.unknown)
    return (not place and not is_group) or ":" in text or is_wordy or starts_with_number(text)


def _name_in_group(header: Header, place: int, group: str, name: str, height: int = 1) -> None:
    path, words, label = _numeric_path(name), read_label(group), read_label(name)
    is_plain = not (words.unknown or words.unit or words.cases) and words.keys <= _PLAIN_GROUPS
    adds_nothing = is_plain or (words.is_harmless and words.keys <= {"harmless", "number"})
    if path is not None and HINT_OF_MULTIPLIER.search(group):
        header.alarming[place] = group
    elif (path is not None and _is_another_quantity(group, path)) or (
        path is not None
        and path.startswith("fluid.")
        and words.keys == {"outlet"}
        and not words.unknown
    ):
        header.names[place] = f"{group}: {name}"
    elif path == "travel" and _EXISTING.fullmatch(group):
        header.names[place] = f"{group} {name}"
    elif _is_of_existing_valve(group, name):
        header.names[place] = f"Valve {name}" if label.keys in ({"cv"}, {"kv"}) else name
        header.unread[place] = group
    elif label.keys == {"pressure"} and is_plain and _OPERATING.match(group):
        header.names[place] = f"Operating {name}"
    elif not adds_nothing and (joined := _joined(group, name)):
        header.names[place] = joined
    else:
        header.names[place] = name
        if path is None and _is_renamed_by(group, name):
            header.names[place] = f"{group} {name}"
        is_read = adds_nothing or (height > 1 and words.unknown)
        if path is not None and not is_read and _may_change(group, path):
            header.unread[place] = group


def _is_renamed_by(group: str, name: str) -> bool:
    """Say whether a group makes a name another thing, as "Actuator" does "Type"."""
    label, both = read_label(name), read_label(f"{group} {name}")
    is_elsewhere = both.is_harmless and "other" in read_label(group).keys and label.weak
    return is_elsewhere or (both.is_sure and both.field is not label.field)


def _may_change(group: str, path: str) -> bool:
    """Say whether a group's words may change the meaning of a field under them."""
    words = read_label(group)
    is_other = words.keys & {"standard", "outlet", "coil", "other"}
    changes = words.cases or is_other or _EQUIPMENT.search(group)
    return bool(changes and path in BY_CASE) or not _NEUTRAL.search(group)


def _is_of_existing_valve(group: str, name: str) -> bool:
    """Its size and rating may be the ones to check, or the ones to get away from."""
    field = read_label(name).field
    is_hardware = field is not None and field.path.startswith(("valve.", "cv", "kv"))
    return is_hardware and bool(_EXISTING.fullmatch(group))


def _is_another_quantity(words: str, path: str) -> bool:
    """Whether these words make the column something other than the condition to size for."""
    if path == "temperature" and re.search(r"(?i)\b(outlet|downstream)\b", words):
        return True
    is_design = path in ("temperature", "pressure_drop") and _DESIGN.search(words)
    return bool(is_design or _ELSEWHERE.search(words))


def _continues_header(names: list[str], row: list[str]) -> bool:
    """A section title, or a valve that has no numbers yet, does not."""
    filled = [(name, text) for name, text in zip(names, row, strict=True) if not is_blank(text)]
    if len(filled) == 1 and read_label(filled[0][1]).keys <= {"steam", "water", "gas", "liquid"}:
        filled = [pair for pair in filled if read_label(pair[1]).unknown]
    return any(
        _joined(name, text)
        or _is_of_existing_valve(name, text)
        or (len(text) < 20 and _changes_meaning(name, text))
        for name, text in filled
    )


def _changes_meaning(name: str, words: str) -> bool:
    path = _numeric_path(name)
    return path is not None and bool(
        HINT_OF_MULTIPLIER.search(words) or _is_another_quantity(words, path)
    )


def _take_units(header: Header, spread: list[str], row: list[str]) -> None:
    """The row of units may also finish a name, as `Inlet` under `Pressure [barg]`."""
    lines = []
    for own, name, text in zip(header.names, spread, row, strict=True):
        is_unit = any(fits(unit_text(text), field) for field in read_label(name).fields)
        words = read_label(text)
        adds_words = not _numeric_path(own) or bool(words.cases or words.keys & {"outlet", "inlet"})
        is_a_name = read_label(name).weak and bool(words.is_sure or "pressure" in words.keys)
        is_line = not is_unit and (
            _changes_meaning(own, text) or is_a_name or (adds_words and _joined(name, text))
        )
        lines.append(text if is_line and unit_text(text) and not is_process_unit(text) else "")
    _take_line(header, spread, lines)
    header.units = ["" if line else unit_text(text) for line, text in zip(lines, row, strict=True)]


def _take_line(header: Header, spread: list[str], row: list[str]) -> None:
    owns = list(header.names)
    for place, (own, name, line) in enumerate(zip(owns, spread, row, strict=True)):
        if is_blank(line):
            continue
        spans = place + 1 < len(row) and not owns[place + 1] and not is_blank(row[place + 1])
        if _changes_meaning(own, line) and (not spans or HINT_OF_MULTIPLIER.search(line)):
            header.alarming[place] = line
        elif not _numeric_path(name) and _changes_meaning(line, name):
            _name_in_group(header, place, name, line)
        elif joined := _joined(name, line):
            header.names[place] = joined
        elif _numeric_path(name) and _changes_meaning(name, line):
            header.names[place] = f"{name} {line}"
        elif _numeric_path(own) or (_numeric_path(name) and not read_label(line).is_sure):
            header.names[place] = name
            header.unread[place] = line
        elif read_label(line).is_sure and not read_label(own).is_sure:
            _name_in_group(header, place, name, line)
        elif not read_label(own).is_sure:
            header.names[place] = f"{name} {line}".strip()
