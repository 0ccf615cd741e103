"""The one form of every layout: labelled columns, and records with a cell for each."""

import re
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import (
    API_UNIT,
    SECOND_UNIT,
    fits,
    multiplied,
    read_label,
    same_unit,
    says_nothing_new,
    weight_named_by,
)
from valvesizer.importing.enquiry.labels import AT_ZERO, Label, label_of
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.formats.sheet import Cell, Sheet
from valvesizer.vocabulary.matching import Words

_VALUE = Words("column", "value")


class Column(Struct, gc=False):
    """A column of a list, or one value of a datasheet. `place` is its letter, row or cell.

    `words` stand by the header and were not understood. `unit_index` is the column that holds
    each record's unit. A `conflict` is a note that gives the column another unit.
    With `first_of`, a cell's value is followed by the design value, or by itself in other units.
    """

    index: int
    place: str
    header: str
    label: Label
    unit: str | None = None
    basis: str | None = None
    case: str | None = None
    words: str = ""
    is_stated: bool = False
    unit_index: int | None = None
    conflict: str | None = None
    first_of: Literal["design", "units"] | None = None
    is_paired: bool = False  # one of two, as in "Size / Schedule", where inches are nominal
    is_added: bool = False  # the second of a pair, which the sheet has no column for

    @property
    def name(self) -> str:
        return f"{quoted(self.header)} ({self.place})" if self.header else self.place

    @property
    def path(self) -> str:
        return self.label.field.path if self.label.field else ""


class Record(Struct, gc=False):
    """`row` counts from 1. `section` is the heading over it, and `earlier` holds the error codes
    of an earlier run. One that is `deleted` may still lend its cells to the cases under it.
    """

    row: int
    cells: list[Cell]
    section: tuple[str, ...] = ()
    case: str | None = None
    earlier: tuple[str, ...] = ()
    deleted: Literal["valve", "case"] | None = None
    fault: RefusalError | None = None
    doubt: str | None = None


class ListTable(Struct, gc=False, kw_only=True):
    """`remarks` are the titles and footnotes. `notes` are the rows, from 1, that hold no valve."""

    sheet: Sheet
    shape: Literal["rows", "columns", "form"]
    columns: list[Column]
    records: list[Record]
    remarks: list[str]
    notes: list[tuple[int, str]]
    header_rows: range = range(0)
    result_columns: list[int] = []
    closing_notes: list[str] = []  # those of the remarks that stand under the last valve


def make_column(
    index: int, place: str, header: str, beneath: str, stated: Label | None, words: str = ""
) -> Column:
    """Read a column's header, with the unit `beneath` it. `stated` is the caller's word on it."""
    read = read_label(header)
    if stated is not None:
        unit = stated.unit or beneath or read.unit or _bracketed(header)
        if "%" in header + beneath:
            stated = replace(stated, keys=stated.keys | {"percent"})
        if stated.field is not None and stated.field is read.field:
            kept = read.keys & {"ethylene", "propylene", "glycol", "volume", AT_ZERO}
            stated = replace(stated, phase=stated.phase or read.phase, keys=stated.keys | kept)
        basis = stated.basis or (None if stated.unit else read.basis)
        case = stated.cases[0] if stated.cases else None
        unit = unit if stated.is_measured else None
        column = Column(index, place, header, stated, unit, basis, case, is_stated=True)
        factor = HINT_OF_MULTIPLIER.search(header)
        if factor and unit and not stated.unit and not HINT_OF_MULTIPLIER.search(unit):
            column.conflict = f"Its header has {quoted(factor[0])}, which may multiply the numbers."
        return column

    case = read.cases[0] if len(read.cases) == 1 else None
    column = Column(index, place, header, read, read.unit, read.basis, case, words)
    column.first_of = "units" if SECOND_UNIT in read.keys else None
    if beneath and not _VALUE.is_all(beneath):
        _apply_unit(column, beneath)
    return column


def _bracketed(header: str) -> str | None:
    match = re.search(r"\[([^\]]+)\]|\((.+)\)", header[:200])
    return (match[1] or match[2]).strip() if match else None


def _apply_unit(column: Column, unit: str) -> None:
    label, field = column.label, column.label.field
    if field is None:
        named = read_label(f"{column.header} [{unit}]")  # as "Steam" over "lb/h"
        column.label, column.unit = (named if named.is_sure else label), unit
    elif label.fields == (BY_PATH["fluid.density"],) and (weight := weight_named_by(unit)):
        column.label = replace(label, field=weight)
        column.unit = unit if fits(unit, weight) else None
    elif label.choices or label.is_measured:
        qualifier = label_of(f"P1 {unit if len(unit) > 1 else f'({unit})'}")
        if qualifier.basis and qualifier.is_sure:
            column.basis = qualifier.basis
            return
        if column.unit == API_UNIT and read_label(f"{column.header} {unit}").is_sure:
            return  # as "deg" or "@ 60F"
        if HINT_OF_MULTIPLIER.search(column.header):  # as "Flow x1000" over "kg/h"
            named = read_label(f"{column.header} [{unit}]")
            if named.is_sure and multiplied(named.unit or "", field):
                column.label, column.unit = named, named.unit
                return
        if column.unit and not same_unit(unit, column.unit) and label.is_sure and not field.is_term:
            raise RefusalError(
                "inconsistent_input",
                f"The column {column.name} has {quoted(column.unit)} in its header and "
                f"{quoted(unit)} beneath it.",
                cure="Remove one, or give the unit in the option columns.",
            )
        column.unit = unit
    elif field.is_numeric and not field.is_term:
        named = read_label(f"{column.header} [{unit}]")  # a travel in mm is another thing
        is_same = says_nothing_new(field, unit) and not named.is_sure
        column.label = label if is_same else named
        column.unit = column.label.unit  # as "Gravity" over "°API"
