"""`valvesizer select` and `enquiry`: a list or an enquiry, to a file or the terminal."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import cast

import msgspec
from msgspec.structs import asdict, replace

from valvesizer.commands.files import form_of, read_input, write_whole
from valvesizer.commands.lists import in_flags, not_read, report, shown
from valvesizer.commands.terminal import say, table, with_progress
from valvesizer.errors import ValvesizerError, listed
from valvesizer.importing.catalog.loading import load_catalog
from valvesizer.importing.enquiry.lines import enquiry_of, heading_of
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.inputs.catalog import INDICATIVE
from valvesizer.inputs.output_units import short
from valvesizer.quoting.catalogs import catalog_in_use
from valvesizer.quoting.enquiries import read_enquiry
from valvesizer.quoting.lines import Quote
from valvesizer.quoting.quotation import quote_lines
from valvesizer.reports.line_summary import summary_of
from valvesizer.reports.plain_words import printed_unit, shortfall, title_of
from valvesizer.reports.quotation_forms import Form, join_parts, part_of
from valvesizer.reports.quotation_job import Job, job_of_enquiry, job_of_list
from valvesizer.schemas.bulk import ValveListQuery
from valvesizer.settings import Settings
from valvesizer.text_encoding import decode_text

_FORMS = ("xlsx", "csv", "json", "pdf")
_OF_A_LIST = ("sheet", "decimal_mark", "encoding", "fluid", "columns")
_MANY_TAGS = 20


def select_file(
    source: Path, target: Path | None, options: ValveListQuery, settings: Settings
) -> int:
    """Write the quotation, and return the exit status: 1 if a line is left without a valve."""
    catalog_path = Path(settings.catalog) if settings.catalog else None
    form = cast("Form", form_of(target, _FORMS, source, catalog_path) if target else "csv")
    job = _job(read_input(source, settings.max_bulk_body_bytes), options, form, settings)
    parts, lines, rows = [], list[str](), list[list[str]]()
    for quote in quote_lines(with_progress(job.lines, "Selecting", _MANY_TAGS), job.terms, None):
        parts.append(part_of(quote, job.form, job.terms))
        lines += _to_look_at(quote)
        rows += () if target else _cells(quote)
    data, totals = join_parts(parts, job.form, job.terms, job.sized)
    if target is None:
        titles = [
            "Tag",
            "Valve",
            "Case",
            "Phase",
            "Flow",
            "Cv",
            "Travel",
            "Status",
            "Worst warning",
        ]
        say([*table([titles, *rows], "<<<<>>>"), ""])
    else:
        write_whole(target, data)
    if job.sized is not None:
        unread = [each.header for each in job.sized.unread_columns or () if each.kind == "doubtful"]
        unread += (name for line in job.lines for name in line.attributes or ())
        lines += not_read(job.sized, list(dict.fromkeys(unread)))
    lines += [INDICATIVE.message] * job.terms.catalog.indicative
    if totals.unpriced < len(parts):
        total = " ".join(filter(None, (f"{totals.price:,.2f}", job.terms.currency)))
        lines.append(
            f"Total: {total}." + f" Lines not in it: {totals.unpriced}." * bool(totals.unpriced)
        )
    counts = totals.counts
    chosen = len(parts) - counts.failed - counts.no_valve
    report(
        lines,
        f"{chosen} selected, {counts.no_valve} with no valve that fits, {counts.failed} failed.",
        target,
    )
    return 0 if chosen == len(parts) else 1


def _job(data: bytes, options: ValveListQuery, form: Form, settings: Settings) -> Job:
    """Read a list, or an enquiry in JSON. The flags override an enquiry's own heading."""
    catalog = catalog_in_use(settings)
    if not re.match(r'\s*\{\s*["}]', decode_text(data[:200]) if b"{" in data[:200] else ""):
        return job_of_list(data, options, form, catalog, settings, None)
    if flags := [f"--{name.replace('_', '-')}" for name in _OF_A_LIST if getattr(options, name)]:
        raise ValvesizerError(f"An enquiry in JSON has no use for {listed(flags)}. Leave it out.")
    enquiry, given = read_enquiry(data, settings), heading_of(options)
    given |= {n: v for n in ("pressure_basis", "flow_basis", "units") if (v := getattr(options, n))}
    for name in ("document", "criteria"):
        if name in given and (own := getattr(enquiry, name)):
            given[name] = replace(
                own, **{k: v for k, v in asdict(given[name]).items() if v is not None}
            )
    if enquiry.catalog and settings.catalog:
        say(["The enquiry has its own catalogue, so the catalogue file is not used."], sys.stderr)
    return job_of_enquiry(replace(enquiry, **given), form, catalog, settings)


def enquiry_file(
    source: Path,
    target: Path | None,
    options: ValveListQuery,
    catalog: str | None,
    settings: Settings,
) -> int:
    """Write the enquiry, and return the exit status: 1 if a line has a problem."""
    if target is not None:
        form_of(target, ["json"], source, Path(catalog) if catalog else None)
    own = load_catalog(catalog, settings.max_catalog_entries) if catalog else None
    data = read_input(source, settings.max_bulk_body_bytes)
    enquiry = enquiry_of(parse_list(data, options, settings.max_rows), options, own)
    text = msgspec.json.format(msgspec.json.encode(enquiry)) + b"\n"
    if target is None:
        sys.stdout.buffer.write(text)
    else:
        write_whole(target, text)
    faults = [
        f"{line.tag or 'No tag'}: {problem.detail}"
        for line in enquiry.lines
        for problem in (line.problem, *(case.problem for case in line.cases))
        if problem
    ]
    say([*faults, *(each.message for each in enquiry.warnings or ())], sys.stderr)
    return 1 if faults else 0


def _cells(quote: Quote) -> Iterator[list[str]]:
    line = summary_of(quote)
    if quote.choice is None:
        yield [line.tag[:30], "FAILED", *[""] * 7]
        return
    serious = [f"{title_of(n)} ({n.severity})" for n in line.warnings if n.severity != "info"]
    worst = next(iter([*serious, *map(shortfall, line.shortfalls)]), "")[:80]
    start = [line.tag[:30], line.pick.model[:40] if line.pick else "none"]
    end = [line.status, worst]
    for case in quote.choice.cases:
        travel = line.travels.get(case.name)
        numbers = [shown(case.flow), short(case.cv), "" if travel is None else f"{travel:.0f} %"]
        yield [*start, case.name[:20], case.fluid.phase.replace("_", "-"), *numbers, *end]
        start, end = ["", ""], ["", ""]


def _to_look_at(quote: Quote) -> Iterator[str]:
    tag = quote.line.tag or "No tag"
    if quote.problem is not None:
        yield f"{tag}: {in_flags(quote.problem)}"
    for note in quote.choice.selection.warnings if quote.choice else ():
        if note.severity == "critical":
            yield f"{tag}: {printed_unit(note.fact)}"
