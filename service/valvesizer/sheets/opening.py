"""Any file into its sheets. The bytes tell the format, since a name often lies."""

from collections.abc import Callable

from valvesizer.sheets.csv_reader import read_csv
from valvesizer.sheets.sheet import Cell, Sheet, unreadable
from valvesizer.sheets.xlsx_reader import read_xlsx


def read_sheets(
    data: bytes,
    most_rows: int,
    *,
    encoding: str | None,
    score: Callable[[list[Cell]], int],
    spreads: Callable[[Cell], bool],
) -> list[Sheet]:
    """Every worksheet, hidden ones too. Raises RefusalError, and nothing else."""
    if data.startswith(b"PK\x03\x04"):
        return read_xlsx(data, most_rows, spreads)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise unreadable(
            "The file is an old .xls workbook, or has a password. Save it as .xlsx without one."
        )
    return [read_csv(data, most_rows, score)]
