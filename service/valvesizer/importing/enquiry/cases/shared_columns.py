"""A column for several fields, as "Density/SG/MW": the unit tells, or the phase and the size."""

import re

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.multi_value_cells import with_units
from valvesizer.importing.enquiry.fields import (
    LINE_PRESSURES,
    Field,
    pointer_to,
)
from valvesizer.importing.enquiry.headers import fits, read_label, weight_named_by
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.formats.sheet import Cell, cell_at, shown_text, starts_with_number
from valvesizer.importing.tables.headers import unit_text
from valvesizer.importing.tables.numbers import read_number

_NEED_A_UNIT = ("fluid.density", "fluid.viscosity")


def parts_of(
    cells: list[Cell], column: Column, mark: str | None, side: str | None
) -> list[tuple[Field, Cell, str | None]]:
    """Return each field in the cell, with its value and unit. `side` is the phase that flows."""
    choices, cell = column.label.choices, cell_at(cells, column.index)
    text = shown_text(cell)
    beside = "" if column.unit_index is None else unit_text(cell_at(cells, column.unit_index))
    unit = beside or column.unit or ""
    units = [unit, *re.split(r"\s+/\s+|,\s*|/-", unit)]

    def part(field: Field, value: Cell) -> tuple[Field, Cell, str | None]:
        return field, value, next((each for each in units if fits(each, field)), None)

    pieces = [each.strip() for each in re.split(r"/(?=\s*(?:[-–\d.,/]|$))", text)]
    if len(pieces) == len(choices):
        if not unit and all(field.path in LINE_PRESSURES for field in choices):
            pieces = with_units(pieces)
        return [part(field, piece) for field, piece in zip(choices, pieces, strict=True)]
    if not starts_with_number(cell):
        return [part(choices[0], cell)]
    try:
        number, rest = read_number(text, mark if isinstance(cell, str) else ".")
    except RefusalError:
        return [part(choices[0], cell)]
    named = _named_by(rest or unit, choices)
    possible = [f for f in named or choices if _could_be(f, number, side)]
    if len(named) == 1 and (rest or beside or possible):
        return [part(named[0], number if rest and not fits(rest, named[0]) else cell)]
    fitting = [field for field in choices if part(field, cell)[2] or field.path not in _NEED_A_UNIT]
    possible = [field for field in fitting if _could_be(field, number, side)]
    if len(possible) != 1:
        raise _undecided(column, text, possible or list(choices))
    return [part(possible[0], cell)]


def _undecided(column: Column, text: str, fields: list[Field]) -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        f"Column {column.name}: {quoted(text)} could be {listed(field.path for field in fields)}.",
        pointer_to(column.label.choices[0].path),
        cure="Give its unit, or its field in the option columns.",
    )


def _named_by(unit: str, choices: tuple[Field, ...]) -> list[Field]:
    """Find the fields that a unit, or a word such as SG, points to."""
    named = [field for field in choices if field is weight_named_by(unit)]
    return named or [f for f in choices if fits(unit, f) or read_label(unit).field is f]


def _could_be(field: Field, number: float, side: str | None) -> bool:
    if field.path == "fluid.specific_gravity":
        return number < (5 if side == "gas" else 3.5)
    if field.path == "fluid.molar_mass":
        return side != "liquid" and 2 <= number <= 250
    if field.path == "fluid.specific_heat_ratio":
        return side != "liquid" and 1 <= number <= 1.8
    if field.path == "fluid.viscosity":
        return side != "gas" or number < 1
    if field.path == "fluid.density":
        return side != "liquid" or number >= 3.5
    return True
