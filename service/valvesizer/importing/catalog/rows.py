"""A table's rows as fields and points, before they are joined into entries."""

import re
from dataclasses import dataclass, field

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.fields.header_units import kind_of, unit_in
from valvesizer.importing.catalog.fields.headers import (
    COEFFICIENTS,
    FACTORS,
    QUANTITIES,
    UNKNOWN,
    Header,
    header_of,
)
from valvesizer.importing.catalog.fields.values import (
    KEEP,
    REMARK,
    Fields,
    read_coefficient,
    read_plain,
    read_value,
)
from valvesizer.importing.catalog.layouts.cells import Notation, at, is_numeric
from valvesizer.importing.catalog.layouts.column import ROW_NAME, Column
from valvesizer.importing.catalog.layouts.sheet_layout import Line
from valvesizer.importing.catalog.report import Place, Report
from valvesizer.units import lookup
from valvesizer.vocabulary.cells import DITTOS
from valvesizer.vocabulary.matching import Words

_ALL = Words("cell", "all")
_MISSPELT = re.compile(r"(?i)f[l1i]\w|f1|x[t1]\w|fd\w|[ck]v\w|v[ck]")


@dataclass
class Row:
    """`series` has each quantity's figures by opening, where the openings run across."""

    place: Place
    fields: Fields = field(default_factory=dict)
    attributes: dict[str, str] = field(default_factory=dict)
    series: dict[str, dict[float, float]] = field(default_factory=dict)
    is_faulty: bool = False
    is_general: bool = False  # a factor's name, or "All", stands in place of a valve's

    def take(
        self, label: str, name: str, unit: str, text: str, notation: Notation, report: Report
    ) -> None:
        try:
            values = read_value(name, unit, text, notation)
        except RefusalError as error:
            report.fault(self.place, f"{quoted(label)}: {error.detail}")
            self.is_faulty = True
            values = {name: text} if name == "size" else {}
        if values.pop(KEEP, False):
            self.attributes.setdefault(label, text)
        if remark := values.pop(REMARK, ""):
            report.remark(self.place, remark)
        self.fields |= values


class RowReader:
    """`said` is the quantity of the figures whose own row and column name none."""

    def __init__(self, columns: list[Column], notation: Notation, report: Report) -> None:
        self.notation, self.report = notation, report
        self.openings = [each for each in columns if each.opening is not None]
        self.others = [each for each in columns if each.opening is None and each.field]
        self.width = len(columns)
        self.has_row_names = any(each.field == ROW_NAME for each in columns)
        self.said = UNKNOWN
        self._above: dict[int, str] = {}

    def read(self, line: Line, is_csv: bool) -> Row | None:
        row, cells = Row(line.place), line.cells
        if any(cells[self.width :]):
            if is_csv:
                detail = "There are more cells than headers. Quote any decimal comma."
                self.report.fault(line.place, detail)
                row.is_faulty = True
                return row
            self.report.remark(line.place, "The cells right of the last header are not read.")
        named, name_at = self._row_name(cells)
        if named is None:
            self._pass_over(line, cells[name_at])
            return None
        unit = next((at(cells, each.index) for each in self.others if each.field == "unit"), "")
        if not (unit_in(unit, lookup.FLOW) or header_of(unit).field in COEFFICIENTS):
            unit = ""
        self._read_fields(row, cells, named, name_at, unit)
        self._read_series(row, cells, named, unit)
        has_content = row.series or row.is_faulty or row.fields.keys() - {"price", "currency"}
        if not has_content:
            self.report.remark(line.place, "It has no valve's figures, and is passed over.")
        return row if has_content else None

    def _read_fields(
        self, row: Row, cells: list[str], named: Header, name_at: int, unit: str
    ) -> None:
        for column in self.others:
            text = at(cells, column.index)
            if text in DITTOS and column.index in self._above:
                text = self._above[column.index]
            if named.field in FACTORS and column.field in ("size", "model"):
                is_general = column.index == name_at or _ALL.is_all(text)
                row.is_general |= is_general
                text = "" if is_general else text
            if not text or column.index == name_at or column.field == ROW_NAME:
                continue
            self._above[column.index] = text
            if column.is_faulty:
                row.is_faulty = True
            else:
                name, own = self._meaning(column, unit)
                row.take(column.text, name, own, text, self.notation, self.report)

    def _meaning(self, column: Column, unit: str) -> tuple[str, str]:
        name, said = column.field, self.said
        if name not in COEFFICIENTS or column.unit or unit:
            return name, column.unit or (unit if name in COEFFICIENTS else "")
        if name == "coefficient" and said.field in COEFFICIENTS:
            return said.field, said.unit
        # A note on Cv may speak of m3/h for another reason.
        fits = kind_of(name) == said.field and ("gp" in said.unit.lower()) == (said.field == "cv")
        return name, said.unit if fits else ""

    def _row_name(self, cells: list[str]) -> tuple[Header | None, int]:
        """The quantity that a row of a table across names, and in which column. None if unknown."""
        if not self.openings:
            return UNKNOWN, -1
        filled = [each for each in self.others if at(cells, each.index)]
        for column in sorted(filled, key=lambda each: each.field != ROW_NAME):
            text = cells[column.index]
            header = UNKNOWN if is_numeric(text) else header_of(text)
            is_model = column.field == "model" and len(filled) > 1
            if header.field in QUANTITIES and not is_model:
                return header, column.index
            if column.field == ROW_NAME and any(at(cells, each.index) for each in self.openings):
                return None, column.index
        return UNKNOWN, -1

    def _pass_over(self, line: Line, name: str) -> None:
        if (
            _MISSPELT.fullmatch(name)
            or is_numeric(name)
            or re.search(r"(?i)\b(?:[ck]vs?|fl|xt|fd)\b", name)
        ):
            detail = "is not understood. Name the row Cv, Kv, FL, xT, Fd, Km, C1 or Cg."
            self.report.fault(line.place, f"{quoted(name)} {detail}")
        else:
            self.report.remark(line.place, f"The row {quoted(name)} is not used in sizing.")

    def _read_series(self, row: Row, cells: list[str], named: Header, row_unit: str) -> None:
        for column in self.openings:
            text = at(cells, column.index)
            if not text or column.opening is None:
                continue
            sources = [named, Header(column.field, column.unit), self.said]
            names = [each.field for each in sources if each.field not in ("", "coefficient")]
            name = kind_of(names[0]) if names else ""
            units = [each.unit for each in sources if kind_of(each.field) in (name, "")]
            try:
                if column.is_faulty:
                    row.is_faulty = True
                    continue
                if name in ("", "cv", "kv"):
                    unit = row_unit or next(filter(None, units), "")
                    name, value = read_coefficient(name, unit, text, self.notation)
                else:
                    value = read_plain(text, self.notation)
                row.series.setdefault(name or "coefficient", {})[column.opening] = value
            except RefusalError as error:
                is_unit = error.code == "unknown_unit"
                subject = "" if is_unit and text[-1].isdigit() else f"{quoted(column.text)}: "
                self.report.fault(row.place, subject + error.detail)
                row.is_faulty = True
