"""The caller's sheet with the results beside it, or else a row a case, as CSV or XLSX."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any

import xlsxwriter
from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.table_reader import TableReader
from valvesizer.importing.enquiry.headers import RESULT_PREFIX
from valvesizer.importing.enquiry.layouts.records import ERROR_CODE_HEADER
from valvesizer.importing.enquiry.parsed_list import ParsedList
from valvesizer.importing.formats.sheet import (
    FORMULA_STARTS,
    Cell,
    Struck,
    WithUnit,
    cell_at,
    text_of,
)
from valvesizer.importing.tables.numbers import read_number
from valvesizer.reports.flat_list import flat_table
from valvesizer.schemas.bulk import ListRow, ValveList
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.solves import Sizing
from valvesizer.units.numbers import could_be_grouped

Plain = str | float  # a cell with its formatting spelt out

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
_CASE_HEADERS = [RESULT_PREFIX + name for name in ("tag", "case")]
_HARMLESS = re.compile(r"[-+]?[\d.,]*(?:[eE][-+]?\d+)?")
_ASCII = str.maketrans({"°": "deg", "²": "2"})


class _Page(Struct, gc=False):
    """`lines` are each row's own cells, and the case whose results go beside them."""

    name: str
    lines: Iterator[tuple[list[Cell], ListRow | None]]
    width: int
    header_rows: range
    numeric: set[int]
    has_cases: bool = False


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


def _pages(parsed: ParsedList, sized: ValveList, *, may_be_several: bool) -> list[_Page]:
    """The caller's own sheets, where each is one list and the output can hold them all."""
    readers = parsed.readers
    is_kept = all(reader.table.shape == "rows" for reader in readers)
    is_kept = is_kept and len({id(reader.table.sheet) for reader in readers}) == len(readers)
    if not is_kept or parsed.has_outside_notes or (len(readers) > 1 and not may_be_several):
        header, rows = flat_table(parsed)
        lines = zip([header, *rows], [None, *sized.rows], strict=True)
        return [_Page("Valve list", lines, len(header), range(1), set())]
    by_row: dict[int, dict[int, list[ListRow]]] = defaultdict(lambda: defaultdict(list))
    for entry, row in zip(parsed.entries, sized.rows, strict=True):
        by_row[id(entry.source)][row.row - 1].append(row)
    return [_own_page(reader, by_row[id(reader)], is_alone=len(readers) == 1) for reader in readers]


def _own_page(reader: TableReader, by_row: dict[int, list[ListRow]], *, is_alone: bool) -> _Page:
    """Results from an earlier run are replaced. A row's later cases get lines of their own."""
    table = reader.table
    kept = [column.index for column in table.columns if not column.is_added]

    def lines() -> Iterator[tuple[list[Cell], ListRow | None]]:
        for index, cells in enumerate(table.sheet.rows):
            own = [cell_at(cells, place) for place in kept]
            first, *later = by_row.get(index) or (None,)
            if table.result_columns and not any(own) and first is None and any(cells):
                continue
            yield own, first
            for row in later:
                yield ["" for _ in kept], row

    numeric = {
        kept.index(column.index)
        for column in reader.columns.read
        if column.index in kept
        and (field := column.label.field)
        and field.is_numeric
        and field.kind != "percent"
    }
    name = "Valve list" if is_alone else table.sheet.name
    has_cases = any(len(rows) > 1 for rows in by_row.values())
    return _Page(name, lines(), len(kept), table.header_rows, numeric, has_cases)


def _table(page: _Page, mark: str) -> Iterator[tuple[list[Plain], list[Plain], ListRow | None]]:
    """Each line's own cells and result cells."""
    headers: list[Cell] = [*_HEADERS, *(_CASE_HEADERS if page.has_cases else ())]
    for index, (own, row) in enumerate(page.lines):
        if row is not None:
            results = _result_cells(row)
            results += (row.tag or "", row.case or "") if page.has_cases else ()
        else:
            results = headers if index == page.header_rows.start else [""] * len(headers)
        yield [_plain(cell, mark) for cell in own], [_plain(cell, mark) for cell in results], row


def _plain(cell: Cell, mark: str) -> Plain:
    if isinstance(cell, WithUnit):
        return f"{_written(cell.value, mark)} {cell.unit}"
    return text_of(cell) if isinstance(cell, Struck) else cell


def _written(value: float, mark: str) -> str:
    """With a fourth decimal where three could be taken for thousands."""
    text = f"{value:.15g}".replace(".", mark)
    return text + "0" if could_be_grouped(text) else text


def write_csv(parsed: ParsedList, sized: ValveList) -> bytes:
    """In the caller's separator and decimal mark."""
    sheet = parsed.readers[0].table.sheet
    mark = parsed.decimal_mark or ("," if sheet.separator == ";" else ".")
    separator = sheet.separator or (";" if mark == "," else ",")

    def inert(cell: Plain) -> str:
        if not isinstance(cell, str):
            return _written(cell, mark)
        is_formula = cell.startswith(FORMULA_STARTS) or cell.lstrip().startswith(FORMULA_STARTS)
        return "'" + cell.lstrip(" ") if is_formula and not _HARMLESS.fullmatch(cell) else cell

    stream = io.StringIO(newline="")
    if sheet.declares_separator:
        stream.write(f"sep={separator}\r\n")
    (page,) = _pages(parsed, sized, may_be_several=False)
    writer = csv.writer(stream, delimiter=separator)
    writer.writerows(map(inert, own + results) for own, results, _ in _table(page, mark))
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _as_number(cell: Plain, mark: str | None) -> Plain:
    """Numeric text as a real number. With a unit after it, as text that has one reading."""
    if isinstance(cell, str) and cell:
        with suppress(RefusalError):
            value, rest = read_number(text_of(cell), mark)
            if not rest:
                return value
            if could_be_grouped(text_of(cell)):
                return f"{_written(value, mark or '.')} {rest}"
    return cell


def write_xlsx(parsed: ParsedList, sized: ValveList) -> bytes:
    stream = io.BytesIO()
    workbook = xlsxwriter.Workbook(stream, {"constant_memory": True})
    workbook.set_properties({"created": datetime(2000, 1, 1)})  # the same list gives the same bytes
    heading = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}
    styles = {
        "own header": workbook.add_format(heading | {"bg_color": "#E7E9EC"}),
        "result header": workbook.add_format(heading | {"bg_color": "#D6E4F5"}),
        "failed": workbook.add_format({"bg_color": "#FBDCDC", "font_color": "#8A1414"}),
        "decimals": workbook.add_format({"num_format": "[>=100]0.0;[>=1]0.000;General"}),
    }
    names: set[str] = set()
    for page in _pages(parsed, sized, may_be_several=True):
        name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", page.name)[:31].strip("' ")
        while not name or name.lower() in names:  # other formats allow more than .xlsx does
            name = f"{len(names) + 1} {name}"[:31].strip("' ")
        names.add(name.lower())
        _write_page(workbook.add_worksheet(name), page, styles, parsed.decimal_mark)
    workbook.close()
    return stream.getvalue()


def _write_page(sheet: Any, page: _Page, styles: dict[str, Any], mark: str | None) -> None:
    width, numeric, decimals = page.width, page.numeric, styles["decimals"]
    sheet.set_column(0, width + len(_HEADERS) - _TEXT_COLUMNS - 1, 15)
    sheet.set_column(width + len(_HEADERS) - _TEXT_COLUMNS, width + len(_HEADERS) - 1, 60)
    sheet.freeze_panes(page.header_rows.stop, 0)
    for index, (own, found, row) in enumerate(_table(page, mark or ".")):
        style = styles["failed"] if row is not None and row.problem is not None else None
        is_header = index == page.header_rows.start
        for place, cell in enumerate(own + found):
            if row is not None and place in numeric:
                cell = _as_number(cell, mark)
            if is_header:
                style = styles["own header" if place < width else "result header"]
            if not isinstance(cell, str):
                sheet.write_number(index, place, cell, decimals if place >= width else style)
            elif cell.startswith("<r>") and cell.endswith("</r>"):  # XlsxWriter takes this for XML
                sheet.write_string(index, place, cell + " ", style)
            elif cell:
                sheet.write_string(index, place, cell, style)
            elif style is not None:
                sheet.write_blank(index, place, None, style)
