"""Which of a file's sheets hold valves, and in which layout."""

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.headers import is_unit_of, read_heading, unit_text
from valvesizer.importing.enquiry.layouts.form_scan import form_score
from valvesizer.importing.enquiry.layouts.forms import read_forms
from valvesizer.importing.enquiry.layouts.header_rows import (
    find_top,
    has_number,
    header_score,
    numeric_places,
    texts_of,
)
from valvesizer.importing.enquiry.layouts.rows import labeller_of, read_columns, read_rows
from valvesizer.importing.enquiry.layouts.table import ListTable, with_formatting_as_text
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.importing.formats.opening import read_sheets
from valvesizer.importing.formats.sheet import Cell, Sheet, starts_with_number, text_of, unreadable
from valvesizer.schemas.bulk import IgnoredSheet
from valvesizer.units.lookup import PRESSURE

NO_HEADER = "It has no header, and no labels with a flow or a pressure beside them."


def open_sheets(
    data: bytes, max_rows: int, encoding: str | None, overrides: Overrides
) -> list[Sheet]:
    labeller = labeller_of(Sheet([]), overrides)

    def score(row: list[Cell]) -> int:
        """A datasheet has no header, so its labels must tell the separator and the encoding."""
        labels = (labeller(i, text_of(cell)) for i, cell in enumerate(row[:12]) if cell)
        is_split = len(row) > 1 and not any(mark in str(c) for c in row[:3] for mark in "\t;")
        count = sum(label.is_sure for label in labels) if is_split else 0
        return 20 * header_score(row, labeller) + count

    def spreads(cell: Cell) -> bool:
        return is_unit_of(unit_text(cell), PRESSURE)

    return read_sheets(data, max_rows, encoding=encoding, score=score, spreads=spreads)


def find_tables(
    sheets: list[Sheet], wanted: str | None, overrides: Overrides
) -> tuple[list[ListTable], list[IgnoredSheet]]:
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    named = [s for s in visible if not s.name or not wanted or s.name.lower() == wanted.lower()]
    if wanted and visible and not named:
        names = listed(quoted(sheet.name) for sheet in visible[:20])
        raise unreadable(f"There is no visible sheet {quoted(wanted)}. Choose {names}.")
    chosen = set(map(id, named))
    tables: list[ListTable] = []
    ignored, empty = [], []
    for sheet in sheets:
        reason = "It is hidden." if sheet.is_hidden else "The option sheet names another."
        if id(sheet) in chosen:
            with_formatting_as_text(sheet)
            try:
                found, top = _tables_of(sheet, overrides)
            except RefusalError as error:
                where = f"Sheet {quoted(sheet.name)}: " if len(named) > 1 else ""
                raise RefusalError(error.code, where + error.detail, error.pointer) from None
            if found:
                tables += found
                continue
            empty += [] if top is None else [(sheet, top)]
            reason = NO_HEADER if top is None else "It has names of fields, but no numbers."
        ignored.append(IgnoredSheet(sheet=sheet.name, reason=reason))
    if tables:
        return tables, ignored
    if not empty:
        raise unreadable(
            f"No header was found in the first {HEADER_SEARCH_ROWS} rows, and no filled-in "
            'datasheet. Give the list names such as "Tag", "Flow [m3/h]", "P1 [barg]" and '
            '"P2 [barg]", or say what its columns hold with the option columns.'
        )
    sheet, top = empty[0]  # its rows can at least be told what they lack
    tables = [table for table in read_rows(sheet, top, overrides) if table.records]
    if not tables:
        raise unreadable(f"There is a header in row {top + 1}, but no valve under it. Add a row.")
    return tables, [each for each in ignored if each.sheet != sheet.name]


def _tables_of(sheet: Sheet, overrides: Overrides) -> tuple[list[ListTable], int | None]:
    """The tables with numbers, and the header's row if there is one."""
    rows, labeller = sheet.rows, labeller_of(sheet, overrides)
    top, across = find_top(rows, labeller), 0
    if top is not None:
        numeric = numeric_places(texts_of(rows[top]), labeller)
        if any(has_number(row, numeric) for row in rows[top + 1 :]):
            across = header_score(rows[top], labeller)
    may_be_a_form = top is None or _may_be_a_form(rows, top)
    if (may_be_a_form or not across) and form_score(sheet, overrides) >= (across or 1):
        turned = read_columns(sheet, overrides)
        return [turned] if turned else read_forms(sheet, overrides), None
    if top is None or not across:
        return [], None if may_be_a_form else top
    return [table for table in read_rows(sheet, top, overrides) if table.records], top


def _may_be_a_form(rows: list[list[Cell]], top: int) -> bool:
    """Two blocks of labels side by side can look like a header."""
    texts = (text_of(cell) for row in rows[top + 1 : top + 4] for cell in row[:30])
    return any(map(starts_with_number, rows[top])) or any(map(read_heading, texts))
