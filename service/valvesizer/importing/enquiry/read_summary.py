"""A valve list, sized case by case, with an account of how it was read."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import partial
from typing import Any, Literal

from valvesizer.importing.enquiry.cases.table_reader import Entry, TableReader
from valvesizer.importing.enquiry.layouts.table import Column, is_struck, row_text
from valvesizer.importing.enquiry.parsed_list import ParsedList
from valvesizer.importing.enquiry.selection_fields import carried_value
from valvesizer.importing.enquiry.valves import ListValve
from valvesizer.importing.enquiry.words.cell_words import THREE_WAY, is_left_open
from valvesizer.importing.formats.sheet import cell_at, is_blank, text_of
from valvesizer.operations.batches import attempt
from valvesizer.operations.solves import Solved
from valvesizer.operations.valve_lists import answer_case, solve_case
from valvesizer.schemas.bulk import (
    IgnoredRow,
    ListColumn,
    ListRow,
    UnreadColumn,
    ValveList,
)
from valvesizer.schemas.common import Problem
from valvesizer.schemas.solves import Sizing
from valvesizer.version import __version__

_MAX_NOTES = 30
_MARK_NAMES: dict[str | None, Literal["point", "comma"]] = {".": "point", ",": "comma"}


def size_list(
    parsed: ParsedList,
    deadline: float | None = None,
    progress: Callable[[list[Any]], Iterable[Any]] = iter,
) -> ValveList:
    """`progress` sees the tags go by."""
    rows = [
        ListRow(row=case.row, sheet=case.sheet, column=case.column, tag=tag, case=case.name)
        for case, tag in ((entry.case, entry.member.tag) for entry in parsed.entries)
    ]
    for tagged in progress(parsed.tags):
        entries = [parsed.entries[place] for place in tagged.places]
        for place, outcome in zip(tagged.places, _size_tag(entries, deadline), strict=True):
            if isinstance(outcome, Problem):
                rows[place].problem = outcome
            else:
                rows[place].result = outcome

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


def _size_tag(entries: list[Entry], deadline: float | None) -> Iterator[Sizing | Problem]:
    """Only the largest case can show that a valve is oversized, and only if all are known."""
    outcomes = [attempt(solve_case, entry, deadline) for entry in entries]
    solved = [each for each in outcomes if isinstance(each, Solved)]
    largest = max((each.solution.trim.kv for each in solved), default=0.0)
    for entry, each in zip(entries, outcomes, strict=True):
        if isinstance(each, Problem):
            yield each
        else:
            is_largest = each.solution.trim.kv == largest and len(solved) == len(entries)
            yield attempt(partial(answer_case, entry.case, largest=is_largest), each, None)


def valves_of(parsed: ParsedList) -> list[ListValve]:
    """The list's tags, each with its cases."""
    dates = {id(reader): _dates(reader) for reader in parsed.readers}
    valves = []
    for tagged in parsed.tags:
        entries = [parsed.entries[place] for place in tagged.places]
        carried: dict[str, str | float | date] = {}
        for entry in entries:
            columns = entry.source.columns
            for column in (*columns.harmless, *columns.unknown, *columns.terms):
                cell = cell_at(entry.member.cells, column.index)
                # The quotation has no column of its own for a PN.
                is_used = column.path != "pn" and column.path.rpartition(".")[2] in tagged.terms
                if not is_used and not is_blank(cell) and not is_struck(cell):
                    value = carried_value(cell, dates[id(entry.source)])
                    carried.setdefault(column.header or f"Column {column.place}", value)
        valve = ListValve(
            tag=tagged.tag,
            cases=[entry.case for entry in entries],
            terms=tagged.terms,
            carried=carried,
            is_three_way=_is_three_way(entries[0]),
            remarks=_remarks(entries),
            material=_material(entries),
        )
        valves.append(valve)
    return valves


def _texts(entry: Entry, columns: Iterable[Column]) -> Iterator[str]:
    cells = (cell_at(entry.member.cells, column.index) for column in columns)
    return (text_of(cell) for cell in cells if not is_blank(cell) and not is_struck(cell))


def _remarks(entries: list[Entry]) -> tuple[str, ...]:
    texts: list[str] = []
    for entry in entries:
        columns = entry.source.columns.harmless
        texts += _texts(entry, (each for each in columns if "remark" in each.label.keys))
    texts += (*entries[0].member.source.section, *entries[0].source.table.remarks[:_MAX_NOTES])
    return tuple(dict.fromkeys(text[:400] for text in texts if text and not is_struck(text)))


def _material(entries: list[Entry]) -> str | None:
    for entry in entries:
        columns = (each for each in entry.source.columns.terms if each.path == "body_material")
        for text in _texts(entry, columns):
            if not is_left_open(text):
                return text[:100]
    return None


def _is_three_way(entry: Entry) -> bool:
    columns = entry.source.columns
    styles = (each for each in columns.read if each.path == "valve.style")
    others = (each for each in columns.harmless if "remark" not in each.label.keys)
    cells = (cell_at(entry.member.cells, c.index) for c in (*styles, *others, *columns.unknown))
    return any(isinstance(c, str) and not is_struck(c) and THREE_WAY.search(c[:40]) for c in cells)


def _dates(reader: TableReader) -> dict[str, date]:
    """By the text that stands for each, since a record may be far from the sheet's own shape."""
    sheet = reader.table.sheet
    if reader.table.shape == "form" and len(sheet.dates) > 1000:
        return {}
    return {
        text_of(cell_at(sheet.rows[row], column)): value
        for (row, column), value in sheet.dates.items()
        if row < len(sheet.rows)
    }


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
