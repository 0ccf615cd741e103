"""Columns whose meaning shows only beside the others, or in their cells."""

import re
from collections import Counter

from msgspec.structs import replace

from valvesizer.importing.enquiry.fields import BY_CASE, BY_PATH, PRESSURES
from valvesizer.importing.enquiry.headers import is_unit_of, read_label
from valvesizer.importing.enquiry.labels import Label, case_name
from valvesizer.importing.enquiry.layouts.table import Column, ListTable
from valvesizer.importing.formats.sheet import cell_at, is_blank, shown_text
from valvesizer.properties.names.written import read_name
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.units.lookup import MOLAR_MASS
from valvesizer.vocabulary.cells import DITTOS
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.ratings import PN_SERIES, parse_rating

OPERATING = "operating"  # among the keys of a pressure that is only taken as the inlet's
MAY_BE_AT_ZERO = "normal"  # among the keys of a density whose "normal" may not name a case

_OCCASIONS = Words("column", "occasion")
_NO_CASE = re.compile(r"(?i)\b(rev|old|new|previous|orig\w*)\b|\d{3}")
_REVISED = re.compile(r"(?i)\b(rev|revised|revision|new|updated|corrected)\b")
_RATING = re.compile(rf"(?i)(?:(?:{Words('column', 'rating').pattern}\.?|&)[\s/]*){{1,4}}")
_PN = re.compile(
    rf"(?i)(?:{_RATING.pattern[4:]}\W*)?(?:{Words('rating', 'pn_header').pattern}\W*){{1,2}}"
    r"(?:rating|class|bar)?\W*"
)
_OPERATING = re.compile(r"(?i)\b(?:op(?:er(?:ating)?)?|working|line|process)\b\.?(?= ?press)")
_CODE = re.compile(r"[A-Z]*V[A-Z]*-?\d[\w-]*")
_VALVE_CODE = re.compile(r"(?:[A-Z]?\d+[- ]?)?(?!REV)[A-Z]{1,3}V[-/ ]?\d[\w/-]*")
_OF_AN_OBJECT = re.compile(
    r"(?i)(?:ref(?:erence)?|item|position|station|equipment|block|funct\w*\.? loc\w*)\.?(?: no\.?)?"
)
_KIND_OF_FLUID, _NOMINAL = Words("column", "kind_of_fluid"), Words("column", "nominal")
_PER_VALVE = re.compile(f"(?i){Words('column', 'per_valve').whole_words}")
_AND_DESIGN = re.compile(
    rf"(?i){Words('column', 'operating').whole_words}\.? ?/ ?"
    rf"{Words('column', 'design').whole_words}\.?"
)


def rename_columns(table: ListTable) -> None:
    _name_cases_by_their_words(table.columns)
    _name_revisions(table.columns)
    if table.shape == "rows":
        _name_by_content(table)
        _name_the_tags(table)
    _name_ratings(table)
    _name_the_fluid(table)
    _name_the_operating_pressure(table.columns)
    _name_the_normal_density(table.columns)
    _name_the_nominal_flow(table.columns)
    _name_the_flow_per_valve(table.columns)
    _name_the_product_temperature(table.columns)


def split_design_values(columns: list[Column]) -> list[Column]:
    """Makes a "Temperature oper./design" the operating one, and returns the design ones."""
    designs = []
    for column in columns:
        if column.is_stated or not _AND_DESIGN.search(column.header):
            continue
        name = _AND_DESIGN.sub(" ", column.header).replace("( )", "")
        label = read_label(name)
        is_bare = label.keys == {"pressure"} and not any(
            each.path == "inlet_pressure" for each in columns
        )
        label = read_label(f"inlet {name}") if is_bare else label
        path = label.field.path if label.field and label.is_sure and not label.choices else ""
        if path in ("temperature", "inlet_pressure") and not label.cases:
            column.label = replace(label, keys=label.keys | {OPERATING}) if is_bare else label
            column.unit, column.case = column.unit or label.unit, None
            design = BY_PATH[f"design_{path.removeprefix('inlet_')}"]
            designs.append(replace(column, label=Label(design)))
            column.first_of = "design"
    return designs


def class_in(text: str) -> int | None:
    """Read one ASME class, as `300#`, `ANSI 600 RF` or `CL150`."""
    rating = parse_rating(text)
    is_one = rating and not rating.is_pn and len(rating.numbers) == 1
    return int(rating.numbers[0]) if rating and is_one and rating.numbers[0] in CLASSES else None


def pn_in(text: str) -> int | None:
    """Read a PN, as `PN40`, `PN 16 RF` or `25`. Of `PN16/40`, the higher is asked for."""
    rating = parse_rating(text.lower().removesuffix("bar"))
    is_pn = rating and rating.is_pn is not False and {*rating.numbers} <= {*PN_SERIES}
    return int(max(rating.numbers)) if rating and is_pn else None


def cells_of(table: ListTable, column: Column) -> set[str]:
    cells = {cell_at(record.cells, column.index) for record in table.records}
    return {shown_text(cell) for cell in cells if cell not in DITTOS and not is_blank(cell)}


def _name_cases_by_their_words(columns: list[Column]) -> None:
    """Flows that differ only by unknown words, as "Summer" and "Winter", are cases."""

    def words(column: Column) -> str:
        return (column.words or column.label.unknown).lower()

    varying = [each for each in columns if each.path in BY_CASE and not each.label.choices]
    flows = [each for each in varying if each.path == "flow"]
    elsewhere = {words(each) for each in varying if each.path in PRESSURES}
    names = {
        words(each)
        for each in flows
        if words(each) and not each.case and not _NO_CASE.search(words(each))
        if words(each) in elsewhere or _OCCASIONS.is_all(words(each))
        if not each.label.keys & {"harmless", "remark", "number"}
    }
    if names and len(names | {each.case for each in flows if each.case}) > 1:
        for column in varying:
            if words(column) in names and not (column.words and column.label.unknown):
                column.case, column.words = case_name(column.words or column.label.unknown), ""
                column.label = replace(column.label, unknown="", keys=column.label.keys | {"case"})


def _name_by_content(table: ListTable) -> None:
    """A column of only Min, Norm and Max holds cases, and one of codes under "Name" holds tags."""
    paths = {each.path for each in table.columns if each.label.is_sure}
    for column in table.columns:
        is_name = column.header.lower() == "name" and "tag" not in paths
        is_open = not column.label.keys and "case" not in paths
        if column.is_stated or not (is_name or is_open) or not (cells := cells_of(table, column)):
            continue
        if is_name and all(_CODE.fullmatch(cell) and not read_name(cell) for cell in cells):
            column.label = Label(BY_PATH["tag"])
        elif is_open and all(case_name(cell) in ("min", "norm", "max") for cell in cells):
            column.label = Label(BY_PATH["case"])
            paths.add("case")


def _name_the_tags(table: ListTable) -> None:
    """With no other tags, "Ref" or "Item" holds them if each row has its own, such as CV-01.

    Beside a column of cases any names will do, if they come again for each case.
    """
    if any(each.path == "tag" and each.label.is_sure for each in table.columns):
        return
    case = next((c for c in table.columns if c.path == "case" and c.label.is_sure), None)
    for column in table.columns:
        if not column.is_stated and _OF_AN_OBJECT.fullmatch(column.header):
            cells = cells_of(table, column)
            are_codes = len(cells) == len(table.records) and all(map(_VALVE_CODE.fullmatch, cells))
            if are_codes or (case and _groups_cases(table, column, case)):
                column.label = Label(BY_PATH["tag"])
                return


def _groups_cases(table: ListTable, column: Column, case: Column) -> bool:
    """Whether a name holds for several rows, and never twice for one case."""
    name, seen = "", set()
    for record in table.records:
        cell = cell_at(record.cells, column.index)
        name = name if is_blank(cell) or cell in DITTOS else shown_text(cell)
        seen.add((name, cell_at(record.cells, case.index)))
    return len(seen) == len(table.records) > len(cells_of(table, column)) > 0


def _name_the_fluid(table: ListTable) -> None:
    """With no other names, "Gas" or "Liquid" holds them if a cell under it is a fluid's."""
    if any(each.path == "fluid.name" for each in table.columns):
        return
    for column in table.columns:
        is_open = not column.is_stated and _KIND_OF_FLUID.is_all(column.header)
        if is_open and any(len(cell) > 1 and read_name(cell) for cell in cells_of(table, column)):
            column.label = Label(BY_PATH["fluid.name"])
            return


def _name_the_flow_per_valve(columns: list[Column]) -> None:
    """It is the one to size for, so a total beside it gives way."""
    flows = [each for each in columns if each.path == "flow" and not each.is_stated]
    own = [each for each in flows if each.label.unknown and _PER_VALVE.search(each.header)]
    own = [each for each in own if read_label(_PER_VALVE.sub(" ", each.header)).is_sure]
    for column in own:
        column.label = replace(column.label, unknown="", weak=False)
    for column in flows if own else ():
        if column not in own and column.label.is_sure and column.case in {c.case for c in own}:
            column.label = replace(column.label, weak=True)


def _name_the_product_temperature(columns: list[Column]) -> None:
    """Beside a "Feed temperature" it is the outlet's. Alone, it is the fluid's."""
    heats = [each for each in columns if each.path == "temperature" and each.label.is_sure]
    if any(each.header.lower().startswith("feed") for each in heats):
        for column in heats:
            if column.header.lower().startswith("product") and not column.is_stated:
                column.label = Label(is_harmless=True)


def _name_ratings(table: ListTable) -> None:
    """A "Rating" or a "Class" may be of anything, so its cells must be pressure classes."""
    for column in table.columns:
        if column.is_stated or column.label.is_sure:
            continue
        is_rating, is_pn = _RATING.fullmatch(column.header), _PN.fullmatch(column.header)
        cells = cells_of(table, column) if is_rating or is_pn else set()
        if is_rating and any(map(class_in, cells)):
            column.label = Label(BY_PATH["criteria.min_pressure_class"])
        elif any(pn_in(cell) and (is_pn or cell[0].isalpha()) for cell in cells):
            column.label = Label(BY_PATH["pn"])


def _name_the_operating_pressure(columns: list[Column]) -> None:
    """It is the inlet's, where there is no other, and a drop or an outlet pressure beside it."""
    paths = {each.path for each in columns}
    if "inlet_pressure" in paths or paths.isdisjoint(PRESSURES):
        return
    for column in columns:
        if not column.label.field and not column.is_stated and _OPERATING.search(column.header):
            label = read_label(_OPERATING.sub("inlet", column.header, 1))
            if label.is_sure and label.field is BY_PATH["inlet_pressure"] and not label.weak:
                column.label = replace(label, keys=label.keys | {OPERATING})
                column.unit, column.basis = column.unit or label.unit, column.basis or label.basis
                column.case = column.case or next(iter(label.cases), None)


def _name_the_normal_density(columns: list[Column]) -> None:
    """With no "Max density" beside it, a "Normal density" may be the one at 0 °C and 1 atm."""
    densities = [each for each in columns if each.path == "fluid.density"]
    if {each.case for each in densities} - {None, "norm"}:
        return
    for column in densities:
        if column.label.cases == ("norm",) and not column.is_stated:
            column.label = replace(column.label, keys=column.label.keys | {MAY_BE_AT_ZERO})
            if is_unit_of(column.unit or "", MOLAR_MASS):  # kg/Nm3 holds for every case
                column.case = None


def _name_revisions(columns: list[Column]) -> None:
    """A "P2 Rev B" beside "P2" is the same field, so a row in which they differ fails."""
    counts = Counter(each.path for each in columns if each.path in BY_CASE)
    for column in columns:
        if counts[column.path] > 1 and column.label.unknown and _REVISED.search(column.header):
            column.label = replace(column.label, unknown="", keys=column.label.keys | {"harmless"})


def _name_the_nominal_flow(columns: list[Column]) -> None:
    """Beside a minimum or a maximum, it is the normal case."""
    flows = [each for each in columns if each.path == "flow"]
    cases = {each.case for each in flows}
    if "norm" not in cases and cases & {"min", "max"}:
        for column in flows:
            if column.case is None and not column.is_stated and _NOMINAL.is_in(column.header):
                column.case = "norm"
