"""A valve list, sized row by row."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Literal

from valvesizer.version import __version__
from valvesizer.contract.bulk import IgnoredRow, ListColumn, ListRow, ValveList, ValveListQuery
from valvesizer.contract.common import Problem
from valvesizer.errors import RefusalError
from valvesizer.operations.batches import attempt
from valvesizer.sheets.sheet import cell_at, column_letter, is_blank, text_of
from valvesizer.valve_list.layout import Layout
from valvesizer.valve_list.rows import RowSizer
from valvesizer.valve_list.valves import ListCase, ListValve

_MARK_NAMES: dict[str | None, Literal["point", "comma"]] = {".": "point", ",": "comma"}


def size_list(
    layout: Layout,
    options: ValveListQuery,
    deadline: float | None = None,
    watch: Callable[[list[int]], Iterable[int]] = iter,
) -> ValveList:
    """`watch` sees the rows go by, for a progress bar."""
    sizer, cells, tag = RowSizer(layout, options), layout.sheet.rows, layout.columns.read.get("tag")
    rows = []
    for index in watch(layout.valves):
        label = "" if tag is None else cell_at(cells[index], tag.index)
        row = ListRow(row=index + 1, tag=None if is_blank(label) else text_of(label)[:200])
        outcome = attempt(sizer.size, cells[index], deadline)
        if isinstance(outcome, Problem):
            row.problem = outcome
        else:
            row.result = outcome
        rows.append(row)

    failed = sum(row.problem is not None for row in rows)
    return ValveList(
        rows=rows,
        succeeded=len(rows) - failed,
        failed=failed,
        columns=_columns(layout),
        ignored_columns=[
            layout.header.names[index] or f"(column {column_letter(index)})"
            for index in layout.columns.ignored
        ],
        ignored_rows=[
            IgnoredRow(row=index + 1, text=" ".join(filter(None, map(text_of, cells[index])))[:80])
            for index in layout.notes
        ],
        sheet=layout.sheet.name or None,
        decimal_mark=_MARK_NAMES.get(layout.decimal_mark),
        version=__version__,
    )


def _columns(layout: Layout) -> list[ListColumn]:
    found, served = {}, defaultdict(list)
    for path, column in layout.columns.read.items():
        unit = " ".join(filter(None, (column.unit, column.basis))) or None
        letter = column_letter(column.index)
        found[column.index] = ListColumn(column=letter, header=column.header, field=path, unit=unit)
        if column.unit_index is not None:
            served[column.unit_index].append(path)
    for index, paths in served.items():
        letter, header = column_letter(index), layout.header.names[index]
        found[index] = ListColumn(column=letter, header=header, field="unit", unit_of=paths)
    return [found[index] for index in sorted(found)]


def valves_of(layout: Layout, options: ValveListQuery) -> list[ListValve]:
    """The list's tags, each with its cases."""
    sizer, tag = RowSizer(layout, options), layout.columns.read.get("tag")
    valves: dict[str | int, ListValve] = {}
    for index in layout.valves:
        cells = layout.sheet.rows[index]
        label = text_of("" if tag is None else cell_at(cells, tag.index))[:200] or None
        case = ListCase(name=None, sheet=None, row=index + 1, request={}, warnings=[])
        try:
            case.request = sizer._request(cells, was_ambiguous=False)[0]
        except RefusalError as error:
            case.fault = error
        valve = ListValve(tag=label, cases=[], terms={}, carried={})
        valves.setdefault(label or index, valve).cases.append(case)
    return list(valves.values())
