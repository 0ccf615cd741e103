"""What only a selection uses, and the harmless cells that go along to the quotation."""

import re
from datetime import date
from typing import Any

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.cases.cells import CellReader
from valvesizer.importing.enquiry.cases.values import in_si
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.layouts.table import Column, Shown, is_struck, shown_text
from valvesizer.importing.enquiry.words.cell_words import is_left_open, is_on_off
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.units.lookup import PRESSURE, Dimension, with_basis
from valvesizer.units.quantities import parse_head, parse_quantity

# Stricter than a catalogue's, since a list may say "Steel with 316 trim".
_MATERIALS = {
    "WCB": re.compile(
        r"(?i)(?:astm )?(?:a ?216\W*(?:gr\.? ?)?)?wcb|(?:cast )?carbon steel|c\.?s\.?"
        r"|1\.0619|gp ?240 ?gh|stahlguss"
    ),
    "CF8M": re.compile(
        r"(?i)(?:astm )?(?:a ?351\W*(?:gr\.? ?)?)?cf-?8m|316 ?ss?t?|sst? ?316|1\.4408"
    ),
}
_LEAKAGE = re.compile(r"(?i)(?:ansi|fci|70-2|[\s/,])*(?:class|cl\.?)?\s*(II|III|IV|V|VI|[2-6])")
_CLASS = re.compile(
    r"(?i)(?:ansi|asme|class|cl\.?|[\s#])*(\d{3,4})(?:lbs?|rf|ff|rtj|ansi|asme|[\s#,])*"
)
_PN = re.compile(r"(?i)(?:(?:pn|ру)\W?)?(?:\d{1,3} ?[/-] ?(?:pn ?)?)?(\d{1,3})(?: ?(?:rf|ff|bar))?")
_PN_SERIES = (6, 10, 16, 20, 25, 40, 50, 63, 64, 100, 160, 250, 320, 400)
_ROMAN = {"2": "II", "3": "III", "4": "IV", "5": "V", "6": "VI"}
_RANGE = re.compile(r"(?i)\s*(?:/(?=\s*(?:[-+\d]|f\.?v))|\bto\b|\.\.+|…|&)\s*")
_VACUUM = re.compile(r"(?i)f\.?v\.?|full vacuum")
# The worst of a tag's rows is the one to design for.
_LARGEST = ("design_pressure", "design_temperature", "shutoff_pressure_drop")
_BINDING = (*_LARGEST, "criteria.min_pressure_class", "pn")


def class_in(text: str) -> int | None:
    """As `300#`, `ANSI 600 RF` or `CL150`."""
    match = _CLASS.fullmatch(text[:40])
    return int(match[1]) if match and int(match[1]) in CLASSES else None


def pn_in(text: str) -> int | None:
    """As `PN40`, `PN 16 RF` or `25`. Of `PN16/40`, the higher."""
    match = _PN.fullmatch(text[:40])
    return int(match[1]) if match and int(match[1]) in _PN_SERIES else None


def parse_selection_fields(
    terms: dict[str, Any], cells: list[Cell], columns: list[Column], reader: CellReader
) -> list[Note]:
    """Adds this row's. A term that cannot be read is a warning."""
    notes = []
    for column in columns:
        cell, path = cell_at(cells, column.index), column.path
        if (path in ("service", "model") and path in terms) or is_blank(cell):
            continue
        text = shown_text(cell)
        if is_struck(cell) or (path != "service" and is_left_open(text)):
            continue
        if path == "criteria.min_pressure_class" and text[:2].upper() == "PN":
            path = "pn"  # a column of ratings may hold both kinds
        try:
            value = _term(cells, column, path, text, reader)
        except RefusalError:
            message = f"{quoted(text)} under {column.name} is not read, so no selection uses it."
            is_number = BY_PATH[path].is_numeric and re.search(r"\d", text)
            severity = "caution" if is_number and path in _BINDING else "info"
            notes.append(warning("reading_in_doubt", message, severity))  # type: ignore[arg-type]
            continue
        parent, _, name = path.rpartition(".")
        holder = terms.setdefault(parent, {}) if parent else terms
        if name not in holder or (
            path in _BINDING and _size(path, value) > _size(path, holder[name])
        ):
            holder[name] = value
    return notes


def _size(path: str, value: Any) -> float:
    return (in_si(path, value) or ("", 0.0))[1]


def _term(cells: list[Cell], column: Column, path: str, text: str, reader: CellReader) -> Any:
    field = BY_PATH[path]
    if path in ("service", "model"):
        return text[:200]
    found: str | int | None
    if path == "body_material":
        found = next((name for name, words in _MATERIALS.items() if words.fullmatch(text)), None)
    elif path == "leakage_class":
        match = _LEAKAGE.fullmatch(text[:40])
        found = _ROMAN.get(match[1], match[1].upper()) if match else None
    elif path == "criteria.min_pressure_class":
        found = class_in(text)
    elif path == "pn":
        found = pn_in(text)
    elif path == "duty":
        is_control = text.lower() in ("control", "modulating", "throttling")
        found = "on_off" if is_on_off(text) else "control" if is_control else None
    elif isinstance(field.kind, Dimension):
        return _quantity(cells, column, field.kind, text, reader)
    else:
        level = re.fullmatch(r"(?i)[<≤=\s]*(\d{2,3}(?:\.\d)?)\s*(?:db\s*\(?a?\)?)?", text)
        if level and float(level[1]) <= 200:
            return float(level[1])
        found = None
    if not found:
        raise RefusalError("invalid_quantity", "")
    return found


def _quantity(
    cells: list[Cell], column: Column, dimension: Dimension, text: str, reader: CellReader
) -> str:
    """Of a range, such as "-29/120" or "FV/16", the upper end."""
    cell = cell_at(cells, column.index)
    parts: list[Cell] = [cell]
    if isinstance(cell, str):
        parts = [part for part in _RANGE.split(text[:100]) if not _VACUUM.fullmatch(part)][-1:]
    own = [*cells[: column.index], *(parts or ["?"]), *cells[column.index + 1 :]]
    given = str(reader.read(own, column, BY_PATH[column.path]))
    if column.path == "circuit_pressure_drop" and (head := parse_head(given)):
        given = f"{head[0] * head[1].factor:.6g} mH2O"  # a coil carries water, or nearly so
    number, unit = parse_quantity(given, dimension)
    if dimension is PRESSURE and number <= 0:
        raise RefusalError("out_of_range", "")
    if column.path == "design_pressure" and unit.basis is None:
        unit = with_basis(unit, "gauge")  # as every pressure code has it
    return f"{number:.15g} {unit.name}"


def carried_value(cell: Cell, dates: dict[str, date]) -> str | float | date:
    if isinstance(cell, str):
        return dates.get(cell) or shown_text(cell)
    return shown_text(cell) if isinstance(cell, Shown) else cell
