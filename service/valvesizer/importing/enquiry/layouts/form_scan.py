"""A datasheet's cells into labels, each with the units and the values to its right."""

import re
from collections import defaultdict
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.importing.enquiry.cases.pairs import paired_labels
from valvesizer.importing.enquiry.fields import BY_CASE, BY_PATH, SOLVED_FROM
from valvesizer.importing.enquiry.headers import (
    fits,
    is_process_unit,
    multiplied,
    read_label,
    weight_named_by,
)
from valvesizer.importing.enquiry.labels import Label, case_name
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    Struck,
    column_letter,
    is_blank,
    is_struck,
    starts_with_number,
    text_of,
)
from valvesizer.importing.tables.headers import unit_text
from valvesizer.vocabulary.cells import DITTOS, is_left_open
from valvesizer.vocabulary.matching import Words

_NUMBERED = re.compile(r"\d{1,3}[.)]?\s+(?=[^\W\d]{2}|\*)")
_BASIS = re.compile(r"(?i)\(?(?:a|g|ü|abs\.?|absolute|gauge|gage)\)?")
_VALUE = Words("column", "value")
_PUNCTUATION = (":", "：", "=", ":-", "|", "->", "→")
_SECTION_MARK = re.compile(r"([A-Z])\1?[.)]?|[IVX]{2,4}[.)]")
UNITS, SHUTOFF = "<units>", "<shut-off>"
SIDES = ("<inlet>", "<outlet>")
SEARCHED_ROWS = 150
_SEARCHED_CELLS = 30
_SECTION_WORDS = {"other", "design", "shutoff", "coil", "valve", "filler", "line", "pipe"}


Cells = list[tuple[int, Cell]]  # each with its column


class Item(Struct, gc=False):
    """A label, and by column what follows it."""

    row: int
    column: int
    text: str
    stated: Label | None
    values: dict[int, Cell]
    units: dict[int, str]
    heads: dict[int, str]
    section: str = ""
    written: str = ""

    @property
    def label(self) -> Label:
        return self.stated or read_label(self.text)


def form_score(sheet: Sheet, overrides: Overrides) -> int:
    """How many fields have a number to their right, or 0 if nothing could be solved from them."""
    paths = set()
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        cells = _filled(row)
        for position, (column, cell) in enumerate(cells[:_SEARCHED_CELLS]):
            following = cells[position + 1 : position + 5]
            if _is_text(cell) and any(starts_with_number(each) for _, each in following):
                text = _label_text(cell)
                stated = overrides.find(sheet.name, places_of(index, column), text, text_of(cell))
                label = stated or read_label(text)
                paths |= {field.path for field in label.fields if label.is_sure}
                paths |= {"inlet_pressure"} if label.keys == {"pressure"} else set()
    return len(paths) if len(paths) > 1 and paths & SOLVED_FROM else 0


def places_of(row: int, column: int) -> tuple[str, ...]:
    return (f"{column_letter(column)}{row + 1}", str(row + 1))


def _is_text(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, Struck)
    return not starts_with_number(cell) or (
        bool(_NUMBERED.match(cell)) and read_label(_label_text(cell)).is_sure and not _is_unit(cell)
    )


def _is_unit(cell: Cell) -> bool:
    return is_process_unit(_NUMBERED.sub("", text_of(cell), count=1))


def _label_text(cell: Cell) -> str:
    text = text_of(cell)
    numbered = _NUMBERED.match(text)
    return text[numbered.end() if numbered else 0 :].rstrip(":=： ")


def _filled(row: list[Cell]) -> Cells:
    """Return a row's cells with their columns. One such as "Flow: 12 m3/h" counts as two."""
    cells: Cells = []
    for column, cell in enumerate(row):
        if is_blank(cell) or (isinstance(cell, str) and cell.strip() in _PUNCTUATION):
            continue
        name, _, value = cell.replace("：", ":").partition(":") if isinstance(cell, str) else "   "
        label = read_label(_label_text(name)) if value.strip() else None
        is_name = label is not None and label.is_sure and not label.weak
        if is_name and not _only_qualifies(value.strip()) and not is_process_unit(value):
            cells += [(column, name), (column, value.strip())]
        else:
            cells.append((column, cell))
    return cells


def _numbering_columns(rows: list[list[Cell]]) -> set[int]:
    """Those that count the labels beside them."""
    counts: dict[int, list[int]] = defaultdict(list)
    for row in rows:
        for (column, cell), (_, following) in pairwise(_filled(row)):
            if re.fullmatch(r"\d{1,3}\.?", text_of(cell)) and _is_text(following):
                counts[column] += [] if _is_unit(following) else [int(text_of(cell).rstrip("."))]
    return {
        column
        for column, numbers in counts.items()
        if len(numbers) > 2
        and 3 * sum(b == a + 1 for a, b in pairwise(numbers)) > 2 * len(numbers) - 2
    }


def _is_title(cell: Cell) -> bool:
    text = text_of(cell)
    return (
        len(text) > 4 and text[0].isupper() and not is_process_unit(text) and not _is_a_case(text)
    )


class FormScanner:
    """Walks a form's rows, and keeps the case heads and sections that hold for those below."""

    def __init__(self, sheet: Sheet, overrides: Overrides) -> None:
        self._sheet, self._overrides = sheet, overrides
        self._numbering = _numbering_columns(sheet.rows)
        self._heads: dict[int, str] = {}
        self._sections: dict[int, str] = {}
        self._parent: Item | None = None
        self._spans = {start: end[1] for start, end in sheet.merged}

    def entries(self) -> list[Item]:
        entries: list[Item] = []
        for index, row in enumerate(self._sheet.rows):
            cells, starts = self._without_numbering(_filled(row))
            entries += self._entries_of(index, self._without_heads(cells), starts)
        return entries

    def _without_numbering(self, cells: Cells) -> tuple[Cells, set[int]]:
        """Drop the line numbers and section marks, and find the labels after them."""
        kept, starts = cells[:], set()
        for position, ((column, cell), (next_column, after)) in enumerate(pairwise(cells)):
            is_number = column in self._numbering and not _is_text(cell)
            is_mark = position != 1 and _SECTION_MARK.fullmatch(text_of(cell)) and _is_title(after)
            if _is_text(after) and (is_number or is_mark):
                kept.remove((column, cell))
                starts |= set() if _is_unit(after) or len(text_of(after)) < 3 else {next_column}
        return kept, starts

    def _without_heads(self, cells: Cells) -> Cells:
        """Take in the heads of a row such as `Units | Max Flow | Shut-off`, and return the rest."""
        heads, is_listing = _heads_in(cells)
        cases = [name for name in heads.values() if name not in (UNITS, SHUTOFF)]
        if len(heads) < 2 or not cases:
            if not (is_listing and cases) and list(heads.values()) != [UNITS]:
                return cells
            if len(cells) == 2 and cells[0][0] in heads:  # "Unit | 100" names the plant
                return cells
        self._heads = heads
        return [(column, cell) for column, cell in cells if column not in heads]

    def _entries_of(self, row: int, cells: Cells, starts: set[int]) -> list[Item]:
        entries: list[Item] = []
        for position, (column, cell) in enumerate(cells):
            entry = entries[-1] if entries else None
            more = any(not _is_text(each) for _, each in cells[position + 1 : position + 4])
            if (
                entry is not None
                and (entry.text or entry.values)
                and column not in starts
                and self._belongs(entry, column, cell, has_more=more)
            ):
                continue
            if _is_text(cell):
                entries.append(self._begin(row, column, cell))
            elif text_of(cell).count(" ") > 2:  # a numbered note
                entries.append(Item(row, column, "", None, {}, {}, {}, written=text_of(cell)))
            elif column in self._heads or _is_unit(cell):  # a value with no label
                entries.append(Item(row, column, "", None, {column: cell}, {}, self._heads))
        for entry in entries:
            _take_words_under_units(entry)
            self._place_in_section(entry)
        return entries

    def _begin(self, row: int, column: int, cell: Cell) -> Item:
        text = _label_text(cell)
        stated = self._overrides.find(self._sheet.name, places_of(row, column), text, text_of(cell))
        entry = Item(row, column, text, stated, {}, {}, self._heads, written=text_of(cell))
        parent = self._parent
        if parent and parent.column < column and row - parent.row < 6 and _only_qualifies(text):
            if read_label(f"{parent.text} {text}").is_sure:
                entry.text = f"{parent.text} {text}"
        elif parent is None or column <= parent.column or parent.row == row:
            self._parent = replace(entry)
        return entry

    def _belongs(self, entry: Item, column: int, cell: Cell, *, has_more: bool) -> bool:
        """Give a label the cell, if it is its unit, its value or more of its name."""
        text, label = text_of(cell), entry.label
        if not _is_text(cell):
            found = multiplied(text, label.field) if label.field else None
            if found and (self._heads.get(column) == UNITS or not found.may_be_a_value):
                entry.units[column] = text
            else:
                self._add(entry, column, cell)
            return True
        is_stated = self._overrides.find(self._sheet.name, places_of(entry.row, column)[:1], text)
        if (
            not is_stated
            and not _holds_words(label)
            and self._qualifies(entry, column, cell, has_more)
        ):
            return True
        is_word = text in DITTOS or is_left_open(text) or is_struck(cell)
        if is_word or (not is_stated and self._is_value(entry, column, cell, has_more)):
            self._add(entry, column, cell)
            return True
        return False

    def _qualifies(self, entry: Item, column: int, cell: Cell, has_more: bool) -> bool:
        """Give a label a text that is its basis, more of its name, or its unit."""
        text, is_first = text_of(cell), not entry.values and not entry.units
        if entry.units and _BASIS.fullmatch(text):
            entry.units[max(entry.units)] += f" {text}"
        elif is_first and _only_qualifies(text) and read_label(f"{entry.text} {text}").is_sure:
            entry.text += f" {text}"
        elif self._heads.get(column) == UNITS or self._is_its_unit(entry, column, cell, has_more):
            entry.units[column] = unit_text(cell)
        else:
            return False
        return True

    def _is_its_unit(self, entry: Item, column: int, cell: Cell, has_more: bool) -> bool:
        text, label, own = text_of(cell), entry.label, read_label(_label_text(cell))
        is_first = not entry.values and not entry.units
        if (
            text == "%"
            or own.field in label.choices
            or any(fits(unit_text(cell), f) for f in label.fields)
        ):
            return True
        if (
            is_first
            and has_more
            and label.field is BY_PATH["fluid.density"]
            and weight_named_by(text)
        ):
            return True
        # Left alone, the "bar g" of an air supply would pass for a note on all pressures.
        has_numbers = has_more or any(map(starts_with_number, entry.values.values()))
        if len(text) > 1 and (has_numbers or not label.is_harmless) and _is_unit(cell):
            return True
        is_likely = is_first and has_more and len(text) < 16 and label.is_sure and not own.is_sure
        return is_likely and column not in self._heads

    def _is_value(self, entry: Item, column: int, cell: Cell, has_more: bool) -> bool:
        """Say whether a text is a label's value, and not the next label."""
        label, own = entry.label, read_label(_label_text(cell))
        if own.is_sure and not (own.weak and _holds_words(label) and not label.weak):
            return False
        if own.is_harmless and not own.unknown and not entry.values and has_more:
            return False
        if not entry.values and (column - entry.column < 8 or not has_more):
            return True
        if list(entry.values) == [column - 1] and is_pair_of_cells(entry.text):
            return True
        is_by_case = label.field is not None and label.field.path in BY_CASE
        return is_by_case and self._heads.get(column) not in (None, UNITS) and not own.is_harmless

    def _add(self, entry: Item, column: int, cell: Cell) -> None:
        if cell in DITTOS and entry.values:
            cell = entry.values[max(entry.values)]
        entry.values[column] = cell
        for under in range(column + 1, self._spans.get((entry.row, column), column) + 1):
            if under in self._heads and self._heads[under] != UNITS:
                entry.values[under] = cell

    def _place_in_section(self, entry: Item) -> None:
        """A heading such as "Actuator" holds for the labels beside and under it."""
        label = entry.label
        is_heading = not entry.values and not entry.units and not label.unit
        is_named = not label.is_sure or label.weak or label.keys <= {"service", "fluid.name"}
        if (
            is_heading
            and is_named
            and (
                label.keys & _SECTION_WORDS or entry.text.isupper() or entry.text.lower() == "trim"
            )
        ):
            self._sections = {c: t for c, t in self._sections.items() if abs(c - entry.column) > 2}
            self._sections[entry.column] = entry.text
            return
        near = [column for column in self._sections if 0 <= entry.column - column <= 2]
        entry.section = self._sections[max(near)] if near else ""


def _take_words_under_units(entry: Item) -> None:
    """Take "Butt weld" as a label's value, though it stands in the column of units."""
    texts = entry.units.values()
    is_unit = any(len(text) < 3 or is_process_unit(text) or _is_any_unit(text) for text in texts)
    if texts and not (is_unit or entry.values or entry.label.is_sure):
        entry.values, entry.units = dict(entry.units), {}


def _is_any_unit(text: str) -> bool:
    return read_label(text).keys == {"decibel"} or bool(re.fullmatch(r"[a-z]{1,3}|\w+/\w+", text))


def is_pair_of_cells(label: str) -> bool:
    """Say whether a label names two fields that are the same in every case, as "Size / Rating"."""
    halves = paired_labels(label) if "/" in label else None
    fields = [read_label(half).field for half in halves or ()]
    return bool(fields) and not any(field and field.path in BY_CASE for field in fields)


def _holds_words(label: Label) -> bool:
    return label.is_sure and label.field is not None and not label.field.is_numeric


def _heads_in(cells: Cells) -> tuple[dict[int, str], bool]:
    """Find what may head a column, and whether the row ends in a listing of cases."""
    heads: dict[int, str] = {}
    # In "Flow | Min | 40 | Max | 120" the cases are labels, each with its value.
    after = next(
        (after for (_, cell), (_, after) in pairwise(cells) if _is_a_case(text_of(cell))), ""
    )
    is_inline = starts_with_number(after) or is_process_unit(text_of(after))
    has_values = any(starts_with_number(cell) for _, cell in cells)
    is_listing = False  # after "Case" or "Units", any name is a case's
    for position, (column, cell) in enumerate(cells):
        text, label = text_of(cell), read_label(text_of(cell))
        is_valued = position + 1 < len(cells) and starts_with_number(cells[position + 1][1])
        if label.unit_of == () and (not is_valued or is_listing):
            heads[column], is_listing = UNITS, True
        elif label.field is BY_PATH["case"] and label.is_sure and not heads:
            is_listing = True
        elif head := _head_of(text, bool(position), has_values, is_inline):
            heads[column] = head
        elif is_listing and (label.is_harmless or label.is_sure):
            is_listing = False
        elif is_listing and re.fullmatch(r"\d|\D.*", text) and not _is_value_head(cell):
            heads[column] = case_name(text)
    return heads, is_listing


def _head_of(text: str, is_inner: bool, has_values: bool, is_inline: bool) -> str | None:
    label = read_label(text)
    if label.field is BY_PATH["shutoff_pressure_drop"] and label.weak and is_inner:
        return SHUTOFF
    if label.keys in ({"inlet"}, {"outlet"}) and not label.unknown and not has_values:
        return SIDES["outlet" in label.keys]
    if _is_a_case(text) and not is_inline:
        return label.cases[0] if "case" in label.cases[0] else case_name(text)
    return None


def _is_value_head(cell: Cell) -> bool:
    return _VALUE.is_all(text_of(cell)) or text_of(cell).lower() == "data" or _is_unit(cell)


def _is_a_case(text: str) -> bool:
    label = read_label(text)
    is_case = label.is_bare or (label.field is BY_PATH["flow"] and not label.unit)
    return is_case and len(label.cases) == 1 and not label.unknown


def _only_qualifies(text: str) -> bool:
    label = read_label(text)
    qualifiers = {"inlet", "outlet", "design", "shutoff", *label.cases}
    is_plain = text.lower().rstrip(".") in ("in", "operating")
    return is_plain or (bool(label.keys) and label.keys <= qualifiers and not label.unknown)
