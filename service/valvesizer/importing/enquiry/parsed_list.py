"""A file, read: its tables, and the cases of every tag in them."""

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.columns import Columns, sort_columns
from valvesizer.importing.enquiry.cases.remarks import Convention, read_remark
from valvesizer.importing.enquiry.cases.table_reader import Entry, TableReader
from valvesizer.importing.enquiry.cases.tags import CaseRow
from valvesizer.importing.enquiry.cases.values import TwinColumnsError
from valvesizer.importing.enquiry.layouts.sheets import find_tables, open_sheets
from valvesizer.importing.enquiry.layouts.table import ListTable
from valvesizer.importing.enquiry.overrides import Overrides
from valvesizer.importing.enquiry.selection_fields import parse_selection_fields
from valvesizer.importing.formats.csv_reader import HEADER_SEARCH_ROWS
from valvesizer.importing.formats.sheet import (
    Sheet,
    cell_at,
    row_text,
    text_of,
    too_large,
    unreadable,
)
from valvesizer.importing.tables.numbers import resolve_decimal_mark
from valvesizer.inputs.notes import warning
from valvesizer.schemas.bulk import IgnoredSheet, ValveListQuery
from valvesizer.schemas.common import Note
from valvesizer.units.lookup import LENGTH

_UNDER_1000 = ("gravity", "ratio", "compressibility", ".fl", ".xt", ".fd", "xfz", "factor")


class Tagged(Struct, gc=False):
    """A tag's cases, as indexes of the entries, and what only its selection uses."""

    tag: str | None
    places: list[int]
    terms: dict[str, Value]
    heads: list[tuple[CaseRow, TableReader]] = []  # rows that hold only what its cases share


class ParsedList(Struct, gc=False):
    """`entries` are in the file's order. With `has_outside_notes`, another sheet bears on them."""

    readers: list[TableReader]
    entries: list[Entry]
    tags: list[Tagged]
    ignored_sheets: list[IgnoredSheet]
    decimal_mark: str | None
    has_outside_notes: bool
    other_sheets: list[Sheet] = []  # visible, and with no duty on them


def parse_list(data: bytes, options: ValveListQuery, max_rows: int) -> ParsedList:
    """Read a file's cases. Raises RefusalError only for a fault of the file as a whole."""
    overrides = Overrides(options.columns)
    found = find_tables(open_sheets(data, max_rows, options, overrides), options.sheet, overrides)
    tables, ignored = found.tables, found.ignored
    overrides.check_all_met([column.header for table in tables for column in table.columns])
    if sum(len(table.records) for table in tables) > max_rows:
        raise too_large(f"more than {max_rows} rows")

    columns = [sort_columns(table) for table in tables]
    mark = {"point": ".", "comma": ",", None: None}[options.decimal_mark]
    mark = mark or _decimal_mark(tables, columns)
    conventions = _outside_conventions(found.covers[:10])
    names_sheets = len({id(table.sheet) for table in tables}) > 1 or tables[0].shape != "rows"
    parsed = ParsedList([], [], [], ignored, mark, bool(conventions))
    others = (*found.covers, *(sheet for sheet, _ in found.empty))
    parsed.other_sheets = [sheet for sheet in others if sheet is not tables[0].sheet]
    for table, sorted_columns in zip(tables, columns, strict=True):
        name = table.sheet.name if names_sheets else ""
        reader = TableReader(table, sorted_columns, options, mark, name or None, conventions)
        parsed.readers.append(reader)
        for entry in reader.entries():
            parsed.entries.append(entry)
            if len(parsed.entries) > max_rows:
                raise too_large(f"more than {max_rows} cases")
    _check_something_is_left(parsed.entries)
    _gather_tags(parsed)
    return parsed


def _decimal_mark(tables: list[ListTable], columns: list[Columns]) -> str | None:
    numbers = (
        (text_of(cell), field.path.endswith(_UNDER_1000) and not column.label.choices)
        for table, sorted_columns in zip(tables, columns, strict=True)
        for column in sorted_columns.read
        # A size is no evidence: 1.5" has its dot even where the decimal mark is a comma.
        if (field := column.label.field) and field.is_numeric and field.kind is not LENGTH
        for cell in {cell_at(record.cells, column.index) for record in table.records}
        if isinstance(cell, str)
    )
    return resolve_decimal_mark(numbers, tables[0].sheet.separator)


def _outside_conventions(covers: list[Sheet]) -> tuple[Convention, ...]:
    """Find what a cover sheet or a sheet of notes lays down, such as "Pressures are absolute"."""
    rows = (row for sheet in covers for row in sheet.rows[:HEADER_SEARCH_ROWS])
    # A row of a table is no sentence.
    texts = (row_text(row) for row in rows if sum(cell != "" for cell in row) < 3)
    stated = (
        each for text in texts if text.count(" ") > 1 for each in read_remark(text).conventions
    )
    return tuple(dict.fromkeys(stated))


def _check_something_is_left(entries: list[Entry]) -> None:
    if not entries:
        raise unreadable(
            "Every valve of the list is deleted or struck out.", cure="Add one that is not."
        )
    faults = [entry.case.fault for entry in entries]
    is_plain = all(entry.source.table.shape == "rows" for entry in entries)
    if faults[0] and is_plain and all(isinstance(fault, TwinColumnsError) for fault in faults):
        raise RefusalError(faults[0].code, faults[0].fact, cure=faults[0].cure)


def _gather_tags(parsed: ParsedList) -> None:
    by_tag: dict[str | int, Tagged] = {}
    member, notes = None, list[Note]()
    for place, entry in enumerate(parsed.entries):
        tag, source = entry.member.tag, entry.source
        key = entry.member.valve or tag or id(entry.member.source)
        if (tagged := by_tag.get(key)) is None:
            tagged = by_tag[key] = Tagged(tag, [], {})
        else:
            entry.case.warnings += _doubts_of_a_repeat(parsed, tagged, place)
        tagged.places.append(place)
        if source.columns.terms and entry.member is not member:
            member = entry.member
            notes = parse_selection_fields(
                tagged.terms, member.cells, source.columns.terms, source.cells
            )
        if source.columns.terms:
            entry.case.warnings += notes
        sheet = source.table.sheet
        if sheet.encoding_is_guessed and tag and not tag.isascii():
            message = f"The file is read as {sheet.encoding}. If the tag looks wrong, set encoding."
            entry.case.warnings.append(warning("reading_in_doubt", message, "info"))
    for source in parsed.readers:
        for head in source.passed_over:
            tagged = by_tag.get(head.valve or head.tag or "")
            if tagged is not None and head.source.deleted is None and head.case is None:
                tagged.heads.append((head, source))
                notes = parse_selection_fields(
                    tagged.terms, head.cells, source.columns.terms, source.cells
                )
                parsed.entries[tagged.places[0]].case.warnings += notes
    parsed.tags = list(by_tag.values())


def _doubts_of_a_repeat(parsed: ParsedList, tagged: Tagged, place: int) -> list[Note]:
    first, entry = parsed.entries[tagged.places[0]].case, parsed.entries[place]
    if first.sheet != entry.case.sheet:
        fact = (
            f"The tag is also on the sheet {quoted(first.sheet or '')}, and both are taken as its "
            "cases."
        )
        cure = "If one is out of date, choose the other with the option sheet."
    elif _may_be_another_valve(parsed.entries[tagged.places[-1]], entry, tagged, place):
        fact = f"The tag is also on row {first.row}, and both are taken as cases of one valve."
        cure = "If they are two valves, give each its own tag."
    else:
        return []
    return [warning("reading_in_doubt", fact, "caution", cure=cure)]


def _may_be_another_valve(last: Entry, entry: Entry, tagged: Tagged, place: int) -> bool:
    """Say whether a tag comes again with no new case: elsewhere, or for another service."""
    if entry.member is last.member or entry.member.case != last.member.case:
        return False

    def described(each: Entry) -> list[str]:
        columns = (*each.source.columns.read, *each.source.columns.terms)
        named = (column for column in columns if column.path in ("fluid.name", "service"))
        return [text_of(cell_at(each.member.cells, column.index)).lower() for column in named]

    pairs = zip(described(last), described(entry), strict=False)
    return tagged.places[-1] != place - 1 or any(a and b and a != b for a, b in pairs)
