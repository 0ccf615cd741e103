"""What a list says of a valve outside its fields: a quantity, attributes and remarks.

Text that is not understood becomes a remark, which a selection leaves unchecked. Only what is known
to ask nothing of the valve is a mere attribute.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct

from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.columns import is_quantity
from valvesizer.importing.enquiry.cases.remarks import read_remark
from valvesizer.importing.enquiry.cases.row_warnings import marks_in
from valvesizer.importing.enquiry.cases.table_reader import TableReader
from valvesizer.importing.enquiry.cases.tags import CaseRow
from valvesizer.importing.enquiry.headers import read_label
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.enquiry.selection_fields import asks_something, parse_term
from valvesizer.importing.formats.sheet import (
    STRUCK_MARK,
    Cell,
    cell_at,
    is_blank,
    is_struck,
    shown_text,
)
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.schemas.quotation import MAX_QUANTITY
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.vocabulary.cells import is_left_open, yes_or_no
from valvesizer.vocabulary.footnotes import leading_mark
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.ratings import ratings_in, without_ratings
from valvesizer.vocabulary.valves import is_only_a_style, parse_characteristic, ports_in, styles_in

_CONSTRUCTION, _OTHER_EQUIPMENT = (
    Words("column", "construction"),
    Words("column", "other_equipment"),
)
_STATUS, _PIECES, _WAYS = (
    Words("column", "status"),
    Words("column", "pieces"),
    Words("style", "ways"),
)
_NOTE, _DEMAND = Words("note", "note"), Words("note", "demand")
_SOUR, _DENIAL, _USUAL = Words("note", "sour"), Words("note", "denial"), Words("cell", "usual")
_CLERICAL = Words("note", "clerical")
_MATERIAL = Words("material", "WCB", "CF8M", "carbon_steel", "stainless", "special")
_CURRENT, _TOTAL = Words("cell", "current"), Words("cell", "total")
_FACING = re.compile(r"(?i)\b(?:rtj|ff)\b")  # other than the usual raised face
_COUNT = re.compile(r"\s*(\d{1,7})(?:[.,]0{1,2})?[\s.x×]*")


class LooseText(Struct, gc=False):
    """What one tag's rows say. `criteria` are by their paths, and `remarks` in the file's order."""

    quantities: list[int] = []
    attributes: dict[str, str] = {}
    remarks: dict[str, None] = {}
    criteria: dict[str, Value] = {}
    warnings: list[Note] = []


class LooseTextReader:
    """Reads the loose text of a table's rows."""

    def __init__(self, reader: TableReader) -> None:
        self._reader, columns, table = reader, reader.columns, reader.table
        self._counts = [
            c for c in (*columns.harmless, *(c for c, _ in columns.doubtful)) if is_quantity(c)
        ][:1]
        unsure = [column for column, field in columns.doubtful if field is None]
        self._unread = sorted(
            (c for c in (*columns.harmless, *columns.unknown, *unsure) if c not in self._counts),
            key=lambda column: column.index,
        )
        self._asking = {c.index for c in (*columns.unknown, *unsure)}
        self._asking |= {c.index for c in columns.harmless if _may_ask(c)}
        self._kinds = [c for c in columns.read if c.path in ("valve.style", "valve.characteristic")]
        self._titles = [text for text in reader.doubts.general if not text.startswith(STRUCK_MARK)]
        closing = set(table.closing_notes)
        self._notes = [text for text in self._titles if _is_a_remark(text, text in closing)]

    def read(self, row: CaseRow, found: LooseText) -> None:
        """Add what a row says to what its tag's other rows have said."""
        cells = row.cells
        for column, text in _filled(cells, self._counts):
            self._read_quantity(column, text, found)
        for column, text in _filled(cells, self._unread):
            found.attributes.setdefault(_name(column), text)
            if _is_a_status(column) and not (_CURRENT.is_all(text) or len(text) < 3):
                found.remarks[f"{_name(column)}: {text}"] = None
            elif column.index in self._asking:
                _read_demand(column, text, found)
        for column, text in _filled(cells, self._kinds):
            _read_kind(column, text, found)
        for column, text in _filled(cells, self._reader.columns.terms):
            self._read_term(cells, column, text, found)
        footnotes = self._reader.doubts.footnotes
        cited = (footnotes.get(mark) for mark in sorted(marks_in(cells))) if footnotes else ()
        notes = [text for text in cited if text and _is_a_remark(text, True)]
        notes += [text for text in row.source.section if _is_a_remark(text, False)]
        found.remarks |= dict.fromkeys(notes)

    def read_notes(self, row: CaseRow, found: LooseText, terms: dict[str, Value]) -> None:
        """Add the notes that hold for the whole table, and the ratings that any text mentions."""
        own = tuple(found.remarks)  # a datasheet's remark is also among its notes, with its label
        found.remarks |= dict.fromkeys(text for text in self._notes if not text.endswith(own))
        cells = (text for name, text in found.attributes.items() if not _NOTE.is_in(name))
        prose = (*found.remarks, *row.source.section, *self._titles[:30])
        if "pn" not in terms and "criteria.min_pressure_class" not in terms:
            _read_ratings(list(cells), prose, found)
        said = (*found.remarks, str(terms.get("service", "")))
        if any(_SOUR.is_in(text) and not _DENIAL.is_in(text) for text in said):
            found.criteria["criteria.sour_service"] = True

    def _read_term(self, cells: list[Cell], column: Column, text: str, found: LooseText) -> None:
        """Keep what a selection's own column says beyond the value of its field."""
        is_asked = asks_something(cells, column)
        path, value = parse_term(cells, column, self._reader.cells) if is_asked else ("", None)
        if value is None or path == "pn":
            found.attributes.setdefault(_name(column), text)
        says_more = _FACING.search(text) and path in ("pn", "criteria.min_pressure_class")
        if path == "service":
            says_more = is_a_demand(text) or ports_in(text) == 3 or any(ratings_in(text)[:2])
        if says_more or (value is None and is_asked):
            _read_demand(column, text, found)

    def _read_quantity(self, column: Column, text: str, found: LooseText) -> None:
        count = _COUNT.fullmatch(
            _PIECES.removed_from(re.sub(r"(?<=\d)(?=[^\W\d])", " ", text[:40]))
        )
        if count and int(count[1]) <= MAX_QUANTITY:
            found.quantities.append(int(count[1]))
        else:
            found.attributes.setdefault(_name(column), text)
            found.remarks[f"{_name(column)}: {text}"] = None


def _filled(cells: list[Cell], columns: list[Column]) -> Iterator[tuple[Column, str]]:
    pairs = ((column, cell_at(cells, column.index)) for column in columns)
    return (
        (column, shown_text(cell))
        for column, cell in pairs
        if not (is_blank(cell) or is_struck(cell))
    )


def _name(column: Column) -> str:
    return column.header or f"Column {column.place}"


def is_a_demand(text: str) -> bool:
    return _DEMAND.is_in(text) or _MATERIAL.is_in(text)


def _is_a_status(column: Column) -> bool:
    return "remark" in column.label.keys and not column.is_stated and _STATUS.is_in(column.header)


def _is_for_remarks(column: Column) -> bool:
    return "remark" in column.label.keys and not _STATUS.is_in(column.header)


def _may_ask(column: Column) -> bool:
    """Say whether a column that bears on no sizing may still ask something of the valve."""
    if column.is_stated or _is_for_remarks(column):
        return _is_for_remarks(column)
    is_loose_name = column.path.startswith("valve.")  # as "Type" over a maker's number
    return is_loose_name or _is_of_the_valve(column.header)


def _is_of_the_valve(header: str) -> bool:
    return _CONSTRUCTION.is_in(header) and not _OTHER_EQUIPMENT.is_in(header)


def _read_demand(column: Column, text: str, found: LooseText) -> None:
    if _WAYS.is_all(column.header) and text in ("2", "3"):
        found.criteria["criteria.ports"] = float(text)
        return
    if (yes_or_no(text) is False and text != "0") or _USUAL.is_all(text) or is_left_open(text):
        return
    if _is_for_remarks(column):
        found.remarks[text] = None
        return
    if ports_in(text) == 3:
        found.criteria["criteria.ports"] = 3.0
    is_ports = ports_in(text) and is_only_a_style(text) and not styles_in(text)
    is_rating = not without_ratings(text).strip() and not ratings_in(text).pounds
    is_rating = is_rating and not _FACING.search(text)
    if not (is_ports or is_rating):
        found.remarks[f"{_name(column)}: {text}"] = None


def _read_kind(column: Column, text: str, found: LooseText) -> None:
    """Keep a style or a characteristic that says more than its field can hold."""
    if ports_in(text) == 3:
        found.criteria["criteria.ports"] = 3.0
    if column.path == "valve.style":
        is_understood = is_only_a_style(text) and len(styles_in(text)) < 2
    else:
        is_understood = parse_characteristic(text) is not None
    if not (is_understood or _USUAL.is_all(text) or is_left_open(text)):
        found.remarks[f"{_name(column)}: {text}"] = None


def _read_ratings(cells: Sequence[str], notes: Sequence[str], found: LooseText) -> None:
    """Take the highest PN, or else the highest class, that the cells or else the notes mention."""
    mentioned = [said for said in map(ratings_in, cells) if said.pn or said.classes]
    mentioned = mentioned or list(map(ratings_in, notes))
    classes = [each for said in mentioned for each in said.classes if each in CLASSES]
    if pn := max((each for said in mentioned for each in said.pn), default=0):
        found.criteria["pn"], named = float(pn), f"PN{pn}"
    elif classes:
        found.criteria["criteria.min_pressure_class"] = float(max(classes))
        named = f"class {max(classes)}"
    else:
        return
    fact = f"The list mentions {named}, so that is asked of the valve."
    found.warnings.append(warning("reading_in_doubt", fact, "info"))


@lru_cache(maxsize=4096)
def _is_a_remark(text: str, is_under_the_valves: bool) -> bool:
    """Say whether a title or a note may ask something. Under the valves, most do."""
    whole = read_label(text)
    is_a_label = whole.keys and not whole.unknown and not _MATERIAL.is_in(text)
    if text.startswith(STRUCK_MARK) or is_a_label or _CLERICAL.is_all(text):
        return False
    if read_remark(text).is_understood:
        return False
    if is_a_demand(text) or _NOTE.begins(text) or _SOUR.is_in(text):
        return True
    if styles_in(text) or ports_in(text) == 3:
        return True
    head = read_label(re.split(r"[:：]|\s(?=\d)", text, maxsplit=1)[0])
    if _TOTAL.is_all(text.rstrip("0123456789 .,")):
        return False
    is_clerical = head.is_harmless and not head.unknown and not _CONSTRUCTION.is_in(text)
    return (
        is_under_the_valves or bool(leading_mark(text) and text[:1] in "*(")
    ) and not is_clerical
