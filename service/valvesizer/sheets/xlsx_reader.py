"""The visible sheets of a workbook."""

import io
from collections.abc import Callable
from datetime import date, time, timedelta
from math import isfinite
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from valvesizer.errors import RefusalError
from valvesizer.sheets.sheet import MOST_CELLS, Cell, Sheet, too_large, unreadable
from valvesizer.sheets.xlsx_scan import Faults, scan_workbook


def read_xlsx(data: bytes, most_rows: int, spreads: Callable[[Cell], bool]) -> list[Sheet]:
    """A cell that `spreads`, and is merged over two columns, holds for both."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            faults = scan_workbook(archive, most_rows)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _sheet(workbook.get_sheet_by_name(each.name), faults[each.name], spreads)
            for each in workbook.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        ]
    except (RefusalError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # each library has its own errors, and a Rust panic is no Exception
        raise unreadable(
            "The workbook is damaged. Open it in a spreadsheet, and save it as .xlsx or as CSV."
        ) from None


def _cell(value: int | float | str | bool | time | date | timedelta) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and isfinite(value):
        return float(value)
    return str(value)  # a date must never pass for a number


def _sheet(source: CalamineSheet, faults: Faults, spreads: Callable[[Cell], bool]) -> Sheet:
    rows = [[_cell(value) for value in row] for row in source.to_python(skip_empty_area=False)]
    for (row, column), fault in faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = fault
    for (top, first), (_, last) in source.merged_cell_ranges or ():
        cells = rows[top] if top < len(rows) else []
        if last == first + 1 < len(cells) and spreads(cells[first]):
            cells[last] = cells[first]
    # A cell merged down several rows holds for each of them.
    merged = [
        (top, min(bottom, len(rows) - 1), column)
        for (top, column), (bottom, _) in source.merged_cell_ranges or ()
        if top < len(rows) and column < len(rows[top])
    ]
    if sum(abs(bottom - top) for top, bottom, _ in merged) > MOST_CELLS:
        raise too_large(f"more than {MOST_CELLS} merged cells")
    for top, bottom, column in merged:
        for cells in rows[top + 1 : bottom + 1]:
            if column < len(cells) and any(cell != "" for cell in cells):
                cells[column] = rows[top][column]
    return Sheet(rows, source.name)
