"""`valvesizer size` and `select`: a valve list from a file, to a file or to the terminal."""

import re
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from msgspec.json import encode

from valvesizer.commands.files import form_of, read_input, write_whole
from valvesizer.commands.terminal import say, table, with_progress
from valvesizer.importing.catalog.loading import catalog_in_use
from valvesizer.importing.enquiry.parsed_list import ParsedList, parse_list
from valvesizer.importing.enquiry.quoting import Quote, case_name
from valvesizer.importing.enquiry.read_summary import size_list, valves_of
from valvesizer.inputs.output_units import short
from valvesizer.reports.plain_words import plain_message, title_of
from valvesizer.reports.quotation import QUANTITY_HEADER
from valvesizer.reports.quoted_list import write_quoted_list
from valvesizer.reports.sized_list import write_csv, write_xlsx
from valvesizer.schemas.bulk import ListRow, ValveList, ValveListQuery
from valvesizer.schemas.common import Quantity
from valvesizer.schemas.solves import Sizing
from valvesizer.selection.catalog import INDICATIVE
from valvesizer.settings import Settings

_FORMS = ("xlsx", "csv", "json")
_FLAGS = {name: f"--{name.replace('_', '-')}" for name in ("pressure_basis", "flow_basis")}
_OPTION = re.compile(r'"[^"]*"|\w+_basis')  # what is in quotation marks is the caller's own
_LONG_LIST, _MANY_TAGS = 200, 20


def size_file(
    source: Path, target: Path | None, options: ValveListQuery, settings: Settings
) -> int:
    """The exit status: 1 if a row failed. Raises ValvesizerError where no row could be sized."""
    form = target and form_of(target, _FORMS, source)
    parsed, sized = _sized(source, options, settings)
    if target is None:
        titles = ["Row", "Tag", "Case", "Cv", "Kv", "Flow", "Drop", "Phase", "Choked", "Warnings"]
        say([*table([titles, *map(_sized_cells, sized.rows)], "><<>>>>"), ""])
    else:
        write = {"xlsx": write_xlsx, "csv": write_csv}.get(str(form))
        write_whole(target, write(parsed, sized) if write else encode(sized))
    faults = (f"{_place(row)}: {row.problem.detail}" for row in sized.rows if row.problem)
    counts = f"{sized.succeeded} sized, {sized.failed} failed."
    _report([*faults, *_not_read(sized)], counts, target)
    return 1 if sized.failed else 0


def select_file(
    source: Path, target: Path | None, options: ValveListQuery, settings: Settings
) -> int:
    """The exit status: 1 if a tag is left without a valve."""
    catalog_path = Path(settings.catalog) if settings.catalog else None
    form = form_of(target, (*_FORMS, "pdf"), source, catalog_path) if target else "csv"
    catalog = catalog_in_use(settings)
    parsed, sized = _sized(source, options, settings)
    valves = valves_of(parsed)
    lines: list[str] = []
    shown: list[list[str]] = []

    def see(quote: Quote) -> None:
        lines.extend(_to_look_at(quote))
        if target is None:
            shown.extend(_quoted_cells(quote))

    progress = partial(with_progress, doing="Selecting", least=_MANY_TAGS)
    quoted = write_quoted_list(
        form,
        valves,
        sized,
        catalog,
        settings,
        attributes=options.attributes,
        progress=progress,
        see=see,
    )
    if target is None:
        titles = ["Tag", "Valve", "Case", "Phase", "Flow", "Cv", "Travel", "Worst warning"]
        say([*table([titles, *shown], "<<<<>>>"), ""])
    else:
        write_whole(target, quoted.data)
    chosen = len(valves) - quoted.failed - quoted.unfit
    counts = f"{chosen} selected, {quoted.unfit} with no valve that fits, {quoted.failed} failed."
    _report(
        [*lines, *_not_read(sized, selecting=True), *[INDICATIVE.message] * catalog.indicative],
        counts,
        target,
    )
    return 0 if chosen == len(valves) else 1


def _sized(
    source: Path, options: ValveListQuery, settings: Settings
) -> tuple[ParsedList, ValveList]:
    parsed = parse_list(
        read_input(source, settings.max_bulk_body_bytes), options, settings.max_rows
    )
    progress = partial(with_progress, doing="Sizing", least=_LONG_LIST)
    return parsed, size_list(parsed, progress=progress)


def _report(lines: list[str], counts: str, target: Path | None) -> None:
    where = f"Wrote {target}." if target else "Add -o FILE for warnings and assumptions in full."
    lines = [_OPTION.sub(lambda match: _FLAGS.get(match[0], match[0]), line) for line in lines]
    say([*lines, f"{counts} {where}"], sys.stderr if target else sys.stdout)


def _place(row: ListRow) -> str:
    return ", ".join(filter(None, (f"Row {row.row}", row.tag, row.case)))


def _not_read(sized: ValveList, *, selecting: bool = False) -> Iterator[str]:
    used = {each.header for each in sized.unread_columns or () if each.kind == "selection"}
    used |= set(filter(QUANTITY_HEADER.fullmatch, sized.ignored_columns))
    if columns := [each for each in sized.ignored_columns if not (selecting and each in used)]:
        yield f"Columns not read: {', '.join(columns)}"
    if sized.ignored_rows:
        yield f"Rows not sized: {', '.join(str(each.row) for each in sized.ignored_rows)}"
    for each in sized.ignored_sheets or ():
        yield f"Sheet not read: {each.sheet}. {each.reason}"


def _shown(quantity: Quantity) -> str:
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
        _shown(result.flow),
        _shown(result.pressure_drop),
    ]
    return [*start, *numbers, _phase(result), choked, ", ".join(n.code for n in result.warnings)]


def _quoted_cells(quote: Quote) -> Iterator[list[str]]:
    tag = (quote.valve.tag or f"Row {quote.rows[0].row}")[:30]
    if quote.choice is None:
        yield [tag, "FAILED", *[""] * 6]
        return
    selection = quote.choice.selection
    serious = [note for note in selection.warnings if note.severity != "info"]
    worst = f"{title_of(serious[0])} ({serious[0].severity})" if serious else ""
    start = [tag, selection.selected.model[:40] if selection.selected else "none"]
    for index, case in enumerate(quote.choice.cases):
        has_travel = case.travel is not None and quote.choice.needs.controls
        travel = f"{case.travel:.0f} %" if has_travel else ""
        numbers = [_phase(case), _shown(case.flow), short(case.cv), travel]
        yield [*start, case_name(quote.valve, index)[:20], *numbers, worst]
        start, worst = ["", ""], ""


def _to_look_at(quote: Quote) -> Iterator[str]:
    tag = quote.valve.tag or "No tag"
    if quote.problem is not None:
        yield f"{tag}: {quote.problem.detail}"
    for note in quote.choice.selection.warnings if quote.choice else ():
        if note.severity == "critical":
            yield f"{tag}: {plain_message(note.message)}"
