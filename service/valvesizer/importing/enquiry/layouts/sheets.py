"""Which of a file's sheets hold valves, and in which layout."""

from collections.abc import Iterator

from msgspec import Struct

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.fields import OPENINGS
from valvesizer.importing.enquiry.headers import is_unit_of, read_heading, read_label
from valvesizer.importing.enquiry.layouts.choice_lists import clear_marked_choices
from valvesizer.importing.enquiry.layouts.form_scan import SEARCHED_ROWS, form_score
from valvesizer.importing.enquiry.layouts.forms import read_forms
from valvesizer.importing.enquiry.layouts.header_rows import (
    find_top,
    has_number,
    header_score,
    numeric_places,
    texts_of,
)
from valvesizer.importing.enquiry.layouts.rows import labeller_of, read_columns, read_rows
from valvesizer.importing.enquiry.layouts.table import ListTable
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.formats.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.importing.formats.opening import read_sheets
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    is_blank,
    starts_with_number,
    text_of,
    unreadable,
)
from valvesizer.importing.tables.headers import unit_text
from valvesizer.schemas.bulk import IgnoredSheet, ValveListQuery
from valvesizer.units.lookup import PRESSURE

_MAP_THEM = (
    'say what they hold with the option columns, as in {"C": "flow [m3/h]", "D": "dP [bar]"}.'
)


class Found(Struct, gc=False):
    """A file's tables. `covers` are the sheets with no header, whose notes may bear on them."""

    tables: list[ListTable] = []
    ignored: list[IgnoredSheet] = []
    covers: list[Sheet] = []
    empty: list[tuple[Sheet, int]] = []  # each with the row of its header
    refusals: list[RefusalError] = []


def open_sheets(
    data: bytes, max_rows: int, options: ValveListQuery, overrides: Overrides
) -> list[Sheet]:
    labeller = labeller_of(Sheet([]), overrides)

    def score(row: list[Cell]) -> int:
        """Rate a row. A datasheet has no header, so its labels must tell the separator."""
        labels = (labeller(i, text_of(cell)) for i, cell in enumerate(row[:12]) if cell)
        is_split = len(row) > 1 and not any(mark in str(c) for c in row[:3] for mark in "\t;")
        count = sum(label.is_sure for label in labels) if is_split else 0
        return 20 * header_score(row, labeller) + count

    def spreads(cell: Cell) -> bool:
        return is_unit_of(unit_text(cell), PRESSURE)

    return read_sheets(
        data,
        max_rows,
        encoding=options.encoding,
        score=score,
        spreads=spreads,
        wanted=options.sheet,
    )


def find_tables(sheets: list[Sheet], wanted: str | None, overrides: Overrides) -> Found:
    """Read the tables of every visible sheet, or of the one that is wanted."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    named = [s for s in visible if not s.name or not wanted or s.name.lower() == wanted.lower()]
    if wanted and visible and not named:
        names = listed(quoted(sheet.name) for sheet in visible[:20])
        raise unreadable(f"There is no visible sheet {quoted(wanted)}.", cure=f"Choose {names}.")
    found, chosen = Found(), set(map(id, named))
    for sheet in sheets:
        reason = "It is hidden." if sheet.is_hidden else "The option sheet names another."
        if id(sheet) in chosen:
            reason = _read_sheet(sheet, overrides, found, is_alone=len(sheets) == 1)
        if reason:
            found.ignored.append(IgnoredSheet(sheet=sheet.name, reason=reason))
    if found.tables:
        return found
    if found.refusals:
        raise found.refusals[0]
    if not found.empty:
        overrides.check_any_found([sheet.rows[:HEADER_SEARCH_ROWS] for sheet in sheets])
        raise _no_header(named)
    sheet, top = found.empty[0]  # its rows can at least be told what they lack
    found.tables = [table for table in read_rows(sheet, top, overrides) if table.records]
    if not found.tables:
        fact = f"There is a header in row {top + 1}, but no valve under it."
        raise unreadable(fact, cure="Add a row.")
    found.ignored = [each for each in found.ignored if each.sheet != sheet.name]
    return found


def _read_sheet(sheet: Sheet, overrides: Overrides, found: Found, *, is_alone: bool) -> str:
    """Add a sheet's tables, or return why it has none. One that names no flow spoils no other."""
    try:
        if sheet.refusal is not None:
            raise sheet.refusal
        clear_marked_choices(sheet)
        tables, top = _tables_of(sheet, overrides)
    except RefusalError as error:
        reason = f"It names no flow, and is not read. {error.fact}"
        found.refusals.append(error if is_alone else error.about(f"Sheet {quoted(sheet.name)}"))
        if overrides or not sheet.rows or _names_a_flow(sheet):
            raise
        return reason
    found.tables += tables
    if tables:
        return ""
    if top is not None:
        found.empty.append((sheet, top))
        return "It has names of fields, but no numbers."
    found.covers.append(sheet)
    return "It has no header, and no labels with a flow or a pressure beside them."


def _texts(sheet: Sheet) -> Iterator[str]:
    cells = (cell for row in sheet.rows[:SEARCHED_ROWS] for cell in row[:60])
    return (text_of(c) for c in cells if not is_blank(c) and not starts_with_number(c))


def _names_a_flow(sheet: Sheet) -> bool:
    fields = (field for text in set(_texts(sheet)) for field in read_label(text).fields)
    return any(field.path in ("flow", *OPENINGS[:2]) for field in fields)


def _no_header(sheets: list[Sheet]) -> RefusalError:
    """Say why no table was found: no flow, no numbers, or words that are not known."""
    rows = [(i, row) for s in sheets for i, row in enumerate(s.rows[:HEADER_SEARCH_ROWS], 1)]
    heads = [
        (i, [t for t in texts_of(row) if t])
        for i, row in rows
        if not has_number(row, [*range(len(row))])
    ]
    number, names = max(heads, key=lambda each: len(each[1]), default=(0, []))
    shown = ", ".join(map(quoted, names[:6])) + " and more" * (len(names) > 6)
    if len(names) < 3 or not any(has_number(row, [*range(len(row))]) for _, row in rows):
        return unreadable(
            f"No header was found in the first {HEADER_SEARCH_ROWS} rows, and no filled-in "
            "datasheet, so the file holds no valve to size.",
            cure='Head its columns as "Tag", "Flow [m3/h]", "P1 [barg]" and "P2 [barg]", or '
            + _MAP_THEM,
        )
    known = sum(bool(label.keys) and not label.unknown for label in map(read_label, names))
    lack = "has no column for a flow and its pressures"
    lack = lack if 2 * known >= len(names) else "is in words that are not known"
    return unreadable(
        f"No header can be sized from. Row {number} ({shown}) {lack}.",
        cure=f"If its columns do hold a duty, {_MAP_THEM}",
    )


def _tables_of(sheet: Sheet, overrides: Overrides) -> tuple[list[ListTable], int | None]:
    """Return the tables with numbers, and the header's row if there is one."""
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
    """Say whether a header may be two blocks of labels, side by side."""
    texts = (text_of(cell) for row in rows[top + 1 : top + 4] for cell in row[:30])
    names = list(filter(None, texts_of(rows[top])))
    are_labels = all(name.endswith((":", "：")) for name in names)
    return are_labels or any(map(starts_with_number, rows[top])) or any(map(read_heading, texts))
