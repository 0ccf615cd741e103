"""`valvesizer size`: a valve list from a file, to a file or to the terminal."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from msgspec.json import encode

from valvesizer.commands.files import form_of, read_input, write_whole
from valvesizer.commands.terminal import say, table, with_progress
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.inputs.output_units import short
from valvesizer.operations.valve_lists import size_list
from valvesizer.reports.sized_list import write_csv, write_xlsx
from valvesizer.schemas.bulk import ListRow, ValveList, ValveListQuery
from valvesizer.schemas.common import Problem, Quantity
from valvesizer.schemas.solves import Sizing
from valvesizer.settings import Settings

_FORMS = ("xlsx", "csv", "json")
_CURES = {
    "pressure_basis_required": "Write a unit such as barg or bara, or set --pressure-basis.",
    "flow_basis_required": "Write a unit such as Nm3/h or acfm, or set --flow-basis.",
}
_LONG_LIST = 200


def size_file(
    source: Path, target: Path | None, options: ValveListQuery, settings: Settings
) -> int:
    """The exit status: 1 if a row failed. Raises ValvesizerError where no row could be sized."""
    form = target and form_of(target, _FORMS, source)
    parsed = parse_list(
        read_input(source, settings.max_bulk_body_bytes), options, settings.max_rows
    )
    sized = size_list(parsed, progress=partial(with_progress, doing="Sizing", least=_LONG_LIST))
    if target is None:
        titles = ["Row", "Tag", "Case", "Cv", "Kv", "Flow", "Drop", "Phase", "Choked", "Warnings"]
        say([*table([titles, *map(_sized_cells, sized.rows)], "><<>>>>"), ""])
    else:
        write = {"xlsx": write_xlsx, "csv": write_csv}.get(str(form))
        write_whole(target, write(parsed, sized) if write else encode(sized))
    faults = (f"{_place(row)}: {in_flags(row.problem)}" for row in sized.rows if row.problem)
    counts = f"{sized.succeeded} sized, {sized.failed} failed."
    report([*faults, *not_read(sized, sized.ignored_columns)], counts, target)
    return 1 if sized.failed else 0


def in_flags(problem: Problem) -> str:
    """Word a problem for the command line, where an option is a flag."""
    cure = _CURES.get(problem.code)
    return f"{problem.fact} {cure}" if cure else problem.detail


def report(lines: list[str], counts: str, target: Path | None) -> None:
    where = f"Wrote {target}." if target else "Add -o FILE for warnings and assumptions in full."
    say([*lines, f"{counts} {where}"], sys.stderr if target else sys.stdout)


def _place(row: ListRow) -> str:
    return ", ".join(filter(None, (f"Row {row.row}", row.tag, row.case)))


def not_read(sized: ValveList, columns: list[str]) -> Iterator[str]:
    if columns:
        yield f"Columns not read: {', '.join(columns)}"
    if sized.ignored_rows:
        yield f"Rows not sized: {', '.join(str(each.row) for each in sized.ignored_rows)}"
    for each in sized.ignored_sheets or ():
        yield f"Sheet not read: {each.sheet}. {each.reason}"


def shown(quantity: Quantity) -> str:
    return f"{short(quantity.value)} {quantity.unit}"


def _phase(result: Sizing) -> str:
    return result.fluid.phase.replace("_", "-")


def _sized_cells(row: ListRow) -> list[str]:
    start, result = [str(row.row), (row.tag or "")[:30], (row.case or "")[:20]], row.result
    if result is None:
        return [*start, *[""] * 6, f"FAILED: {row.problem.code if row.problem else ''}"]
    choked = "yes" if result.choked else "no" if result.inlet_pressure else "?"
    numbers = [
        short(result.cv),
        short(result.kv),
        shown(result.flow),
        shown(result.pressure_drop),
    ]
    return [*start, *numbers, _phase(result), choked, ", ".join(n.code for n in result.warnings)]
