"""How a file was read: its columns, and the rows and sheets that were passed over."""

from typing import Literal

from valvesizer.importing.enquiry.cases.table_reader import TableReader
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.enquiry.parsed_list import ParsedList
from valvesizer.importing.formats.sheet import row_text
from valvesizer.schemas.bulk import IgnoredRow, ListColumn, ListRow, UnreadColumn, ValveList
from valvesizer.version import __version__

_MARK_NAMES: dict[str | None, Literal["point", "comma"]] = {".": "point", ",": "comma"}


def read_summary(parsed: ParsedList, rows: list[ListRow]) -> ValveList:
    """Describe the reading, around the rows that were sized."""
    failed = sum(row.problem is not None for row in rows)
    unread = [each for reader in parsed.readers for each in _unread_columns(reader)]
    first = parsed.readers[0].table.sheet
    is_one_sheet = all(reader.table.sheet is first for reader in parsed.readers)
    headers = [each.header or f"(column {each.column})" for each in unread]
    is_one_list = len(parsed.readers) == 1 and parsed.readers[0].table.shape != "form"
    return ValveList(
        rows=rows,
        succeeded=len(rows) - failed,
        failed=failed,
        columns=[each for reader in parsed.readers for each in _columns(reader)],
        ignored_columns=headers if is_one_list else list(dict.fromkeys(headers)),
        unread_columns=unread or None,
        ignored_rows=[each for reader in parsed.readers for each in _ignored_rows(reader)],
        ignored_sheets=parsed.ignored_sheets or None,
        sheet=(first.name or None) if is_one_sheet else None,
        decimal_mark=_MARK_NAMES.get(parsed.decimal_mark),
        encoding=first.encoding if first.encoding_is_guessed else None,
        version=__version__,
    )


def _place(column: Column) -> str:
    return column.place.removeprefix("row ")


def _columns(reader: TableReader) -> list[ListColumn]:
    found, by_index = {}, {column.index: column for column in reader.table.columns}
    for column in reader.columns.read:
        found[column.index] = ListColumn(
            column=_place(column),
            sheet=reader.sheet,
            header=column.header,
            field=" or ".join(field.path for field in column.label.fields),
            unit=" ".join(filter(None, (column.unit, column.basis))) or None,
            case=column.case,
        )
    for index, served in reader.columns.units.items():
        paths = [each.path for each in served if each.unit_index == index]
        if paths:
            found[index] = ListColumn(
                column=_place(by_index[index]),
                sheet=reader.sheet,
                header=by_index[index].header,
                field="unit",
                unit_of=list(dict.fromkeys(paths)),
            )
    return [found[index] for index in sorted(found)]


def _unread_columns(reader: TableReader) -> list[UnreadColumn]:
    columns = reader.columns
    kinds: list[tuple[Column, Literal["harmless", "selection", "unknown", "doubtful"], str]] = []
    kinds += [(column, "harmless", "") for column in columns.harmless]
    kinds += [(column, "selection", column.path) for column in columns.terms]
    kinds += [(column, "unknown", "") for column in columns.unknown]
    kinds += [(each, "doubtful", field.path if field else "") for each, field in columns.doubtful]
    return [
        UnreadColumn(
            column=_place(each),
            sheet=reader.sheet,
            header=each.header,
            kind=kind,
            field=path or None,
        )
        for each, kind, path in sorted(kinds, key=lambda item: item[0].index)
    ]


def _ignored_rows(reader: TableReader) -> list[IgnoredRow]:
    rows = [
        IgnoredRow(row=row, sheet=reader.sheet, text=text[:80]) for row, text in reader.table.notes
    ]
    passed = {member.source.row: member for member in reader.passed_over}
    for row, member in passed.items():
        reason = "It is deleted or struck out."
        if member.source.deleted is None:
            reason = "It has no flow of its own, or is a case of a deleted valve."
        text = row_text(member.source.cells)[:80]
        rows.append(IgnoredRow(row=row, sheet=reader.sheet, text=text, reason=reason))
    return sorted(rows, key=lambda each: each.row)
