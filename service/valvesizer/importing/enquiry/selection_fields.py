"""The columns that only a selection uses, such as the design pressure and the body's material."""

import re

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.cases.cells import CellReader, Value
from valvesizer.importing.enquiry.cases.column_names import class_in, pn_in
from valvesizer.importing.enquiry.cases.values import in_si, split_quantity, written
from valvesizer.importing.enquiry.fields import BY_PATH, noun_of
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank, is_struck, shown_text
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note, Quantity
from valvesizer.units.lookup import PRESSURE, Dimension, with_basis
from valvesizer.units.quantities import parse_head
from valvesizer.vocabulary.cells import is_left_open
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.materials import is_same_material
from valvesizer.vocabulary.ratings import parse_leakage_class, parse_rating

_RANGE = re.compile(r"(?i)\s*(?:/(?=\s*(?:[-+\d]|f\.?v))|\bto\b|\.\.+|…|&)\s*")
_VACUUM = re.compile(r"(?i)f\.?v\.?|full vacuum")
_NOISE = re.compile(r"(?i)[<≤=\s]*(1?\d{2}(?:\.\d)?|200)\s*(?:db\s*\(?a?\)?)?")
_DUTIES = {duty: Words("cell", duty) for duty in ("on_off", "control")}
_USUAL = Words("cell", "usual")
# The worst of a tag's rows is the one to design for.
_BINDING = (
    *("design_pressure", "design_temperature", "shutoff_pressure_drop"),
    *("criteria.min_pressure_class", "pn"),
)


def parse_selection_fields(
    terms: dict[str, Value], cells: list[Cell], columns: list[Column], reader: CellReader
) -> list[Note]:
    """Add a row's terms to its tag's, and warn of any that cannot be read or that disagree."""
    notes = []
    for column in filter(lambda each: asks_something(cells, each), columns):
        text = shown_text(cell_at(cells, column.index))
        path, value = parse_term(cells, column, reader)
        if value is None:
            fact = f"{quoted(text)} under {column.name} is not read, so no selection uses it."
            is_grave = path in _BINDING and re.search(r"\d", text)
            notes.append(warning("reading_in_doubt", fact, "caution" if is_grave else "info"))
        elif path in _BINDING:
            terms[path] = max(terms.get(path, value), value, key=lambda each: _size(path, each))
        elif not _agree(path, terms.setdefault(path, value), value):
            fact = (
                f"The tag's rows differ in their {noun_of(path)}. {quoted(written(terms[path]))} "
                f"is used, and not {quoted(text)}."
            )
            notes.append(warning("reading_in_doubt", fact, "caution", cure="Make them agree."))
    return notes


def asks_something(cells: list[Cell], column: Column) -> bool:
    cell = cell_at(cells, column.index)
    if is_blank(cell) or is_struck(cell):
        return False
    text = shown_text(cell)
    return column.path == "service" or not (is_left_open(text) or _USUAL.is_all(text))


def parse_term(cells: list[Cell], column: Column, reader: CellReader) -> tuple[str, Value | None]:
    """Read a cell, and return its field with its value, or with None if it is not understood."""
    path, text = column.path, shown_text(cell_at(cells, column.index))
    if path in ("criteria.min_pressure_class", "pn"):  # a column of ratings may hold both kinds
        rating = parse_rating(text)
        is_pn = path == "pn" if rating is None or rating.is_pn is None else rating.is_pn
        number = pn_in(text) if is_pn else class_in(text)
        return "pn" if is_pn else "criteria.min_pressure_class", number and float(number)
    if isinstance(kind := BY_PATH[path].kind, Dimension):
        try:
            return path, _quantity(cells, column, kind, reader)
        except RefusalError:
            return path, None
    return path, _words(path, text)


def _words(path: str, text: str) -> Value | None:
    if path == "leakage_class":
        return parse_leakage_class(text)
    if path == "duty":
        return next((duty for duty, words in _DUTIES.items() if words.is_all(text)), None)
    if path == "criteria.max_noise":
        return float(level[1]) if (level := _NOISE.fullmatch(text)) else None
    return text[:200]


def _agree(path: str, one: Value, other: Value) -> bool:
    if path == "body_material":
        return is_same_material(str(one), str(other))
    return path == "service" or written(one).casefold() == written(other).casefold()


def _size(path: str, value: Value) -> float:
    return (in_si(path, value) or ("", 0.0))[1]


def _quantity(
    cells: list[Cell], column: Column, dimension: Dimension, reader: CellReader
) -> Value | None:
    """Read a quantity. Of a range, such as "-29/120" or "FV/16", it is the upper end."""
    cell = cell_at(cells, column.index)
    parts: list[Cell] = [cell]
    if isinstance(cell, str):
        parts = [
            part for part in _RANGE.split(shown_text(cell)[:100]) if not _VACUUM.fullmatch(part)
        ][-1:]
    own = [*cells[: column.index], *(parts or ["?"]), *cells[column.index + 1 :]]
    given = reader.read(own, column, BY_PATH[column.path]) or ""
    if column.path == "circuit_pressure_drop" and (head := parse_head(written(given))):
        given = f"{head[0] * head[1].factor:.6g} mH2O"  # a coil carries water, or nearly so
    number, unit = split_quantity(given, dimension)
    if column.path == "design_pressure" and unit.basis is None:
        unit = with_basis(unit, "gauge")  # as every pressure code has it
    return None if dimension is PRESSURE and number <= 0 else Quantity(number, unit.name)
