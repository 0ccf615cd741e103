"""A quoted line as the plain values that every table of a quotation shows."""

from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.quoting.lines import Quote
from valvesizer.quoting.quotation import tally_of
from valvesizer.reports.sizes import printed_size
from valvesizer.schemas.common import Note, Problem
from valvesizer.schemas.quotation import LineCase, LineVerdict
from valvesizer.schemas.selection import Candidate, Requirement

STATUSES = {"ok": "OK", "review": "Review", "do_not_buy": "Do not buy", "no_valve": "No valve"}
_NOT_REACHED = ("deadline_exceeded", "internal_error", "catalog_changed")


class LineSummary(Struct, kw_only=True, gc=False):
    """`pick` has no cases, so that a long quotation stays small. `travels` are by case."""

    tag: str
    service: str | None
    quantity: int
    attributes: dict[str, str]
    verdict: LineVerdict
    total: Decimal | None
    problem: Problem | None
    travels: dict[str, float | None]
    warnings: list[Note] = []
    requirements: list[Requirement] = []
    pick: Candidate | None = None
    size: str | None = None
    trim: str | None = None
    class_needed: int | None = None

    @property
    def status(self) -> str:
        if self.problem is None:
            return STATUSES[self.verdict]
        return "Failed" if self.problem.code in _NOT_REACHED else "Not read"

    @property
    def severity(self) -> str:
        return {"ok": "info", "review": "caution"}.get(self.verdict, "critical")

    @property
    def shortfalls(self) -> list[Requirement]:
        return [each for each in self.requirements if each.result != "met"]


def summary_of(quote: Quote) -> LineSummary:
    line = quote.line
    summary = LineSummary(
        tag=line.tag or (place_of(line.cases[0]) if line.cases else ""),
        service=line.service,
        quantity=quote.quantity,
        attributes=line.attributes or {},
        verdict=quote.verdict,
        total=tally_of(quote).total,
        problem=quote.problem,
        travels={name_of(case, index): None for index, case in enumerate(line.cases[:100])},
        requirements=[
            Requirement(name="remarks", asked=text, result="unchecked")
            for text in line.remarks or ()
        ],
    )
    if quote.choice is None:
        return summary
    selection, needs = quote.choice.selection, quote.choice.needs
    summary.warnings, summary.requirements = selection.warnings, selection.requirements or []
    summary.class_needed = selection.required_pressure_class
    if pick := selection.selected:
        summary.pick = replace(pick, cases=[], warnings=[], assumptions=None)
        summary.size = printed_size(pick.nominal_size, needs)
        summary.trim = (pick.characteristic or "").replace("_", " ") if needs.controls else "on-off"
        summary.travels |= {case.name: case.travel for case in pick.cases if needs.controls}
    return summary


def name_of(case: LineCase, index: int) -> str:
    return case.name or f"case {index + 1}"


def place_of(case: LineCase) -> str:
    """Name the place in a file that a case was read from, if it was."""
    if (source := case.source) is None:
        return ""
    place = f"column {source.column}" if source.column else f"row {source.row:.0f}"
    return f"{source.sheet}, {place}" if source.sheet else place
