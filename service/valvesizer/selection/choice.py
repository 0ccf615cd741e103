"""Selection: the entries are tried, and the best of them is answered with a verdict."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import EMPTY_CATALOG, catalog_for, check_revision, currencies_of
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.operations.limits import check_count
from valvesizer.results.answer import METHOD
from valvesizer.results.findings import Assessment
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Candidate, CaseSizing, Selection, SelectRequest
from valvesizer.selection import advice
from valvesizer.selection.candidates import describe_case, gathered
from valvesizer.selection.cases import read_cases
from valvesizer.selection.criteria import Needs
from valvesizer.selection.entries import entries_to_try
from valvesizer.selection.requirements import (
    requirement_warnings,
    requirements_of,
    verdict_of,
)
from valvesizer.selection.shortlist import Shortlist
from valvesizer.selection.trials import Trial
from valvesizer.settings import Settings
from valvesizer.version import __version__

_REJECTING = (  # the criteria that reject a valve for how it runs, or for its size
    *("min_travel", "max_travel", "max_noise", "max_velocity", "allow_cavitation", "max_mach"),
    *("min_authority", "min_size", "max_size", "min_pressure_class"),
)
_NO_PRICES = warning("input_ignored", "The valves are not ranked by price: no entry has one.")


class Choice(Struct, frozen=True, gc=False):
    """A selection, and what a datasheet shows of it.

    `valve` is the pick, or the one valve that was asked about. `points` and `cases` are that
    valve's, or a line-size valve's where it could not be sized.
    """

    selection: Selection
    needs: Needs
    points: list[Assessment]
    cases: list[CaseSizing]
    valve: Candidate | None


def check_size(request: SelectRequest, settings: Settings) -> None:
    check_count(len(request.cases), settings.max_cases, "cases")
    check_count(len(request.catalog or ()), settings.max_catalog_entries, "catalog")


def select(request: SelectRequest, own: Catalog, deadline: float | None = None) -> Selection:
    """Find the valves that fit, best first. `own` serves if the request brings no catalogue."""
    return choose(request, catalog_for(request.catalog, own), deadline).selection


def choose(
    request: SelectRequest,
    catalog: Catalog,
    deadline: float | None,
    *,
    is_lenient: bool = False,
    doubts: Sequence[Note] = (),
) -> Choice:
    """Choose from this catalogue. `doubts` are warnings from before, which count in the verdict.

    If `is_lenient`, a requirement that cannot be checked or found is no reason to refuse.
    """
    check_revision(request.catalog_revision, catalog)
    needs = Needs(request, read_cases(request, request.cases, deadline), is_lenient)
    entries, is_named = entries_to_try(needs, catalog.catalog, is_lenient)
    needs.notes.warnings += doubts
    shortlist = Shortlist(needs, catalog.indicative, deadline)
    shortlist.search(entries, is_named)

    of_entries = [note for note in catalog.warnings if note != EMPTY_CATALOG]
    trials, candidates = shortlist.trials, shortlist.describe(of_entries)
    best = trials[0] if trials else None
    pick = candidates[0] if best and not best.reasons else None
    requirements = requirements_of(needs, shortlist.asked, best.offered if best else None, pick)
    if best and pick:
        points, cases = [point for _, point in best.points], pick.cases
        warnings = [*filter(None, [advice.severe_service(best)]), *pick.warnings]
        warnings += (*needs.notes.warnings, *requirement_warnings(requirements))
        warnings += _unusable(shortlist.unusable)
    else:
        points = advice.line_size_points(needs)
        cases = [describe_case(*pair) for pair in zip(needs.cases, points, strict=True)]
        ruled_out = _but_for_the_criteria(needs, entries, catalog, is_named, deadline)
        warnings = [advice.no_valve_fits(needs, points, best, ruled_out), *gathered(cases, points)]
        warnings += (*needs.notes.warnings, *of_entries)
    warnings += _of_the_prices(entries) if request.rank_by == "price" else ()
    warnings += [EMPTY_CATALOG] * (EMPTY_CATALOG in catalog.warnings)
    warnings = _with_accepted(warnings, request)
    selection = Selection(
        tag=request.tag,
        service=request.service,
        verdict=verdict_of(pick is not None, warnings, requirements),
        requirements=requirements,
        selected=pick,
        required_pressure_class=needs.design.pressure_class,
        warnings=warnings,
        assumptions=needs.notes.assumptions,
        candidates=candidates,
        candidates_tried=shortlist.tried,
        method=METHOD,
        version=__version__,
        catalog_revision=catalog.revision,
    )
    if pick is not None and request.accepted_warnings:
        pick.warnings = _with_accepted(pick.warnings, request)
        for case in pick.cases:
            case.warnings = _with_accepted(case.warnings, request)
    if pick is not None or best is None or not (is_named or shortlist.tried == 1):
        return Choice(selection, needs, points, cases, pick)
    if best.is_sized:
        points, cases = [point for _, point in best.points], candidates[0].cases
    return Choice(selection, needs, points, cases, candidates[0])


def _with_accepted(warnings: list[Note], request: SelectRequest) -> list[Note]:
    """Sort the warnings, with each caution that the request accepts lowered to `info`."""
    reasons = {each.code: each.reason for each in request.accepted_warnings or ()}
    return worst_first(
        replace(
            note, severity="info", message=f"{note.fact} Accepted: {reasons[note.code]}", cure=None
        )
        if note.severity == "caution" and note.code in reasons
        else note
        for note in warnings
    )


def _of_the_prices(entries: list[CatalogEntry]) -> Iterator[Note]:
    if all(entry.price is None for entry in entries):
        yield _NO_PRICES
    elif len(currencies := currencies_of(entries)) > 1:
        named = listed(map(quoted, currencies[:5]), "and")
        fact = f"The prices are in {named}, and are ranked as if in one currency."
        yield warning("currencies_differ", fact, cure="Give them all in one.")


def _unusable(trials: list[Trial]) -> Iterator[Note]:
    if trials:
        first = min(trials, key=lambda trial: trial.rank)
        others, reason = f" So are {len(trials) - 1} more." * (len(trials) > 1), first.reasons[0]
        fact = (
            f"{quoted(first.model)} is left out, and may be a better valve.{others} {reason.fact}"
        )
        yield warning("entry_unusable", fact, cure=reason.cure or "")


def _but_for_the_criteria(
    needs: Needs,
    entries: list[CatalogEntry],
    catalog: Catalog,
    is_named: bool,
    deadline: float | None,
) -> Trial | None:
    """Find the valve that would be picked without the criteria, and judge it with them."""
    lenient = replace(needs.asked, **dict.fromkeys(_REJECTING))
    if lenient == needs.asked:
        return None
    request = replace(needs.request, criteria=lenient, max_candidates=1.0)
    shortlist = Shortlist(Needs(request, needs.cases, True), catalog.indicative, deadline)
    shortlist.search(entries, is_named)
    if shortlist.pick is None:
        return None
    trial = Trial(shortlist.pick.entry, needs, {}, None)
    trial.judge()
    return trial if trial.reasons else None
