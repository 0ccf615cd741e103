"""One cell into the value of its field."""

import re

from valvesizer.errors import RefusalError, quoted
from valvesizer.sheets.decimals import read_number
from valvesizer.sheets.sheet import Cell, cell_at, text_of
from valvesizer.units.lookup import (
    LENGTH,
    MOLAR_MASS,
    ON_BASIS,
    PRESSURE,
    Dimension,
    known_unit,
    with_basis,
)
from valvesizer.valve_list.columns import Column, same_unit
from valvesizer.valve_list.fields import CHOICES
from valvesizer.valve_list.heading import unit_text

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "x", "1"), True),
    **dict.fromkeys(("false", "no", "n", "0"), False),
}


def read_cell(
    row: list[Cell], column: Column, mark: str | None, may_be_formatted: bool
) -> str | float | bool:
    """For a cell that is not blank. A number that `may_be_formatted` may show as a percentage."""
    cell, field = row[column.index], column.field
    text = text_of(cell)
    if field.kind == "text":
        return text
    if field.kind == "choice":
        choice = re.sub(r"[\W_]+", "_", text.lower()).strip("_").removesuffix("_valve") or text
        known = _TRUTHS if field.path == "explain" else CHOICES.get(field.path, {})
        return known.get(choice, choice)
    if text.startswith("#"):
        raise RefusalError(
            "invalid_quantity",
            f"The cell holds {quoted(text)}. Mend its formula, and save it from a spreadsheet.",
        )
    if field.kind is LENGTH and text[0].isalpha():
        return text

    fractions = field.kind is LENGTH
    value, rest = read_number(text, mark, fractions) if isinstance(cell, str) else (cell, "")
    if isinstance(field.kind, Dimension):
        return f"{value:.15g} {_unit(row, column, field.kind, rest, text)}"
    if rest and not (rest == "%" and field.kind == "percent"):
        raise RefusalError(
            "invalid_quantity", f"{quoted(text)} is not a plain number. Write the number alone."
        )
    if field.kind == "percent" and may_be_formatted and not rest and 0 < value <= 1:
        raise RefusalError(
            "ambiguous_quantity",
            f"The cell holds {value:g}, which a percent format shows as {100 * value:g} %. Write "
            f"{100 * value:g} with a plain format, or the text {value:g}%.",
        )
    return value


def unit_in_force(row: list[Cell], column: Column) -> str | None:
    """For a cell with no unit of its own."""
    beside = "" if column.unit_index is None else unit_text(cell_at(row, column.unit_index))
    if beside and column.unit and not same_unit(beside, column.unit):
        raise RefusalError(
            "inconsistent_input",
            f"The header says {quoted(column.unit)}, but this row's unit is {quoted(beside)}. "
            "Take the unit out of the header.",
            "/" + column.field.path.replace(".", "/"),
        )
    return beside or column.unit


def _unit(row: list[Cell], column: Column, dimension: Dimension, own: str, text: str) -> str:
    unit = own or unit_in_force(row, column)
    if not unit:
        if dimension is MOLAR_MASS:  # the same number in kg/kmol, g/mol and lb/lbmol
            return "kg/kmol"
        raise RefusalError(
            "invalid_quantity",
            f"{quoted(text)} has no unit. Put one, such as {dimension.examples}, in the header "
            "(in brackets), in a row beneath it, in a unit column or in the cell.",
        )
    found = known_unit(unit) if dimension is PRESSURE else None
    if found is None or found.kind != "pressure" or found.basis is not None:
        return unit
    # A cell that says "bar" under a header that says "barg" is gauge.
    above = known_unit(column.unit) if own and column.unit else None
    basis = column.basis or (above.form if above and above.kind == "pressure" else None)
    if basis not in ON_BASIS[found.stem]:  # there is no vacuum in torr
        return unit
    return with_basis(found, basis).name
