"""The caller's sheet with the results beside it, as CSV or XLSX."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime

import xlsxwriter

from valvesizer.contract.bulk import ListRow, ValveList
from valvesizer.contract.common import Note, Quantity
from valvesizer.contract.solves import Sizing
from valvesizer.errors import RefusalError
from valvesizer.sheets.decimals import read_number
from valvesizer.sheets.sheet import FORMULA_STARTS, Cell, cell_at, text_of
from valvesizer.units.numbers import could_be_grouped
from valvesizer.valve_list.heading import RESULT_PREFIX
from valvesizer.valve_list.layout import Layout
from valvesizer.valve_list.rows import ERROR_CODE_HEADER

_NUMBERS: dict[str, Callable[[Sizing], Cell | None]] = {
    "Cv": lambda each: each.cv,
    "Kv": lambda each: each.kv,
    "Cv with margin": lambda each: each.cv_with_margin,
    "Kv with margin": lambda each: each.kv_with_margin,
    "choked": lambda each: "yes" if each.choked else "no" if each.inlet_pressure else "unchecked",
    "cavitation": lambda each: each.cavitation.state if each.cavitation else None,
    "travel [%]": lambda each: each.travel,
    "noise [dB(A)]": lambda each: round(each.noise.level, 1) if each.noise else None,
}
_QUANTITIES: dict[str, Callable[[Sizing], Quantity | None]] = {
    "flow": lambda each: each.flow,
    "inlet pressure": lambda each: each.inlet_pressure,
    "outlet pressure": lambda each: each.outlet_pressure,
    "pressure drop": lambda each: each.pressure_drop,
}
_HEADERS = [
    *(RESULT_PREFIX + name for name in _NUMBERS),
    *(RESULT_PREFIX + name + suffix for name in _QUANTITIES for suffix in ("", " unit")),
    ERROR_CODE_HEADER,
    *(RESULT_PREFIX + name for name in ("error", "warnings", "assumptions")),
]
_TEXT_COLUMNS = 3
_HARMLESS = re.compile(r"[-+]?[\d.,]*(?:[eE][-+]?\d+)?")
_ASCII = str.maketrans({"°": "deg", "²": "2"})


def _result_cells(row: ListRow) -> list[Cell]:
    if row.result is None:
        fault = [row.problem.code, row.problem.detail] if row.problem else []
        return [*[""] * _HEADERS.index(ERROR_CODE_HEADER), *fault, "", ""]
    cells = [get(row.result) for get in _NUMBERS.values()]
    for get in _QUANTITIES.values():
        quantity = get(row.result)
        cells += (quantity.value, quantity.unit) if quantity else (None, None)
    cells += ("", "", _joined(row.result.warnings), _joined(row.result.assumptions))
    return ["" if cell is None else cell for cell in cells]


def _joined(notes: list[Note]) -> str:
    return " ".join(f"[{note.code}] {note.message}" for note in notes).translate(_ASCII)


def _table(
    layout: Layout, sized: ValveList
) -> Iterator[tuple[list[Cell], list[Cell], ListRow | None]]:
    """Each row's own cells and result cells. Results from an earlier run are replaced."""
    kept = [
        index for index in range(len(layout.header.names)) if index not in layout.columns.results
    ]
    by_index = {row.row - 1: row for row in sized.rows}
    for index, cells in enumerate(layout.sheet.rows):
        row = by_index.get(index)
        results: list[Cell] = [""] * len(_HEADERS)
        if row is not None or index == layout.header.top:
            results = list(_HEADERS) if row is None else _result_cells(row)
        yield [cell_at(cells, place) for place in kept], results, row


def _written(value: float, mark: str) -> str:
    """With a fourth decimal where three could be taken for thousands."""
    text = f"{value:.15g}".replace(".", mark)
    return text + "0" if could_be_grouped(text) else text


def write_csv(layout: Layout, sized: ValveList) -> bytes:
    """In the caller's separator and decimal mark."""
    sheet = layout.sheet
    mark = layout.decimal_mark or ("," if sheet.separator == ";" else ".")
    separator = sheet.separator or (";" if mark == "," else ",")

    def inert(cell: Cell) -> str:
        if not isinstance(cell, str):
            return _written(cell, mark)
        is_formula = cell.startswith(FORMULA_STARTS) or cell.lstrip().startswith(FORMULA_STARTS)
        return "'" + cell.lstrip(" ") if is_formula and not _HARMLESS.fullmatch(cell) else cell

    stream = io.StringIO(newline="")
    if sheet.declares_separator:
        stream.write(f"sep={separator}\r\n")
    writer = csv.writer(stream, delimiter=separator)
    writer.writerows(map(inert, own + results) for own, results, _ in _table(layout, sized))
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _as_number(cell: Cell, mark: str | None) -> Cell:
    """Numeric text as a real number. With a unit after it, as text that has one reading."""
    if isinstance(cell, str) and cell:
        with suppress(RefusalError):
            value, rest = read_number(text_of(cell), mark)
            if not rest:
                return value
            if could_be_grouped(text_of(cell)):
                return f"{_written(value, mark or '.')} {rest}"
    return cell


def write_xlsx(layout: Layout, sized: ValveList) -> bytes:
    stream = io.BytesIO()
    workbook = xlsxwriter.Workbook(stream, {"constant_memory": True})
    workbook.set_properties({"created": datetime(2000, 1, 1)})  # the same list gives the same bytes
    sheet = workbook.add_worksheet("Valve list")
    heading = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}
    own_header = workbook.add_format(heading | {"bg_color": "#E7E9EC"})
    result_header = workbook.add_format(heading | {"bg_color": "#D6E4F5"})
    failed = workbook.add_format({"bg_color": "#FBDCDC", "font_color": "#8A1414"})
    decimals = workbook.add_format({"num_format": "[>=100]0.0;[>=1]0.000;General"})

    results = layout.columns.results
    width = len(layout.header.names) - len(results)
    numeric = {
        column.index - sum(index < column.index for index in results)
        for column in layout.columns.read.values()
        if column.field.is_numeric and column.field.kind != "percent"
    }
    sheet.set_column(0, width + len(_HEADERS) - _TEXT_COLUMNS - 1, 15)
    sheet.set_column(width + len(_HEADERS) - _TEXT_COLUMNS, width + len(_HEADERS) - 1, 60)
    sheet.freeze_panes(layout.header.end, 0)

    for index, (own, found, row) in enumerate(_table(layout, sized)):
        has_failed = row is not None and row.problem is not None
        for place, cell in enumerate(own + found):
            if row is not None and place in numeric:
                cell = _as_number(cell, layout.decimal_mark)
            style = failed if has_failed else None
            if index == layout.header.top:
                style = own_header if place < width else result_header
            if not isinstance(cell, str):
                sheet.write_number(index, place, cell, decimals if place >= width else style)
            elif cell.startswith("<r>") and cell.endswith("</r>"):  # XlsxWriter takes this for XML
                sheet.write_string(index, place, cell + " ", style)
            elif cell:
                sheet.write_string(index, place, cell, style)
            elif style is not None:
                sheet.write_blank(index, place, None, style)
    workbook.close()
    return stream.getvalue()
