"""A quotation in each of its forms. Each line is written by itself, and then all are joined."""

import re
from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Raw, Struct
from msgspec.json import encode
from msgspec.structs import replace

from valvesizer.quoting.lines import Quote, size_alone
from valvesizer.quoting.quotation import (
    Tally,
    Terms,
    Totals,
    quotation_of,
    quoted_line,
    tally_of,
    totals_of,
)
from valvesizer.reports.case_table import case_rows
from valvesizer.reports.datasheet_content import Content, content_of
from valvesizer.reports.line_summary import LineSummary, summary_of
from valvesizer.reports.quotation_pdf import quotation_pdf
from valvesizer.reports.quotation_workbook import quotation_csv, quotation_xlsx
from valvesizer.reports.workbook import Row
from valvesizer.schemas.bulk import ListSelection, ValveList
from valvesizer.schemas.common import Problem
from valvesizer.schemas.selection import Document
from valvesizer.schemas.solves import Sizing
from valvesizer.selection.datasheet import datasheet_of

Form = Literal["json", "list_json", "csv", "xlsx", "pdf"]

CANDIDATES_IN_A_LIST = 5


class Part(Struct, gc=False):
    """What one line adds to a form. It is far smaller than the line's trials."""

    tally: Tally
    encoded: bytes = b""
    summary: LineSummary | None = None
    cases: list[Row] = []
    datasheet: Content | None = None
    failed_cases: int = 0


def part_of(quote: Quote, form: Form, terms: Terms) -> Part:
    part, choice = Part(tally_of(quote)), quote.choice
    if form == "json":
        part.encoded = encode(quoted_line(quote))
        return part
    if form == "list_json":
        line = ListSelection(tag=quote.line.tag, verdict=quote.verdict, quantity=quote.quantity)
        line.selection = choice.selection if choice else None
        line.problem = quote.problem and _as_of_a_row(quote.problem)
        part.encoded = encode(line)
        return part
    part.summary, cases = summary_of(quote), _cases_of(quote)
    part.failed_cases = sum(isinstance(each, Problem) for each in cases)
    if form == "xlsx":
        part.cases = list(case_rows(quote, part.summary.tag, cases))
    elif form == "pdf" and choice and choice.selection.selected:
        document = replace(terms.heading.document or Document(), notes=None)
        part.datasheet = content_of(datasheet_of(choice, None), document)
    return part


def _as_of_a_row(problem: Problem) -> Problem:
    """Point into a row's request, as the answer to a list does, and not into a line."""
    errors = [
        replace(each, pointer=re.sub(r"^/cases/\d+", "", each.pointer)) for each in problem.errors
    ]
    return replace(problem, errors=errors)


def _cases_of(quote: Quote) -> Sequence[Sizing | Problem]:
    if quote.choice is not None:
        return quote.choice.cases
    if quote.problem is not None and quote.problem.code == "deadline_exceeded":
        return [quote.problem] * len(quote.line.cases)
    return [size_alone(quote.line, index) for index in range(len(quote.line.cases))]


def join_parts(
    parts: list[Part], form: Form, terms: Terms, sized: ValveList | None
) -> tuple[bytes, Totals]:
    """Write the whole. `sized` tells how the list was read, where the enquiry was a file."""
    totals = totals_of([part.tally for part in parts])
    encoded: list[Any] = [Raw(part.encoded) for part in parts]
    lines = [part.summary for part in parts if part.summary]
    if form == "xlsx":
        cases = (row for part in parts for row in part.cases)
        return quotation_xlsx(lines, cases, totals, terms, sized), totals
    if form == "pdf":
        sheets = [part.datasheet for part in parts if part.datasheet]
        return quotation_pdf(lines, sheets, totals, terms), totals
    if form == "csv":
        return quotation_csv(lines, terms.currency), totals
    if form == "list_json" and sized is not None:
        return encode(replace(sized, valves=encoded, counts=totals.counts)), totals
    return encode(quotation_of(encoded, totals, terms)), totals
