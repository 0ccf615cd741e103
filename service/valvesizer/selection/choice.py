"""Selection: the entries are tried, and the best of them is answered with a verdict."""

from bisect import insort
from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import EMPTY_CATALOG, catalog_for, check_revision, currencies_of
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.operations.limits import check_count, check_deadline
from valvesizer.results.answer import METHOD
from valvesizer.results.findings import Assessment
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Candidate, CaseSizing, Selection, SelectRequest
from valvesizer.selection import advice
from valvesizer.selection.candidates import describe_candidate, describe_case, gathered
from valvesizer.selection.cases import read_cases
from valvesizer.selection.criteria import Needs
from valvesizer.selection.entries import entries_to_try
from valvesizer.selection.generic import ONLY_ON_REQUEST, SPECIALNESS
from valvesizer.selection.ranking import FLAWLESS, Score
from valvesizer.selection.requirements import (
    PN_ROUNDING,
    rating_in_bar,
    requirement_warnings,
    requirements_of,
    things_asked,
    verdict_of,
)
from valvesizer.selection.trials import Trial
from valvesizer.settings import Settings
from valvesizer.units.lookup import KV_PER_CV
from valvesizer.version import __version__

_WIDEST_MARGIN = 8.0  # a rating over the duty's largest coefficient, in the extended range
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
    shortlist = _Shortlist(needs, catalog.indicative, deadline)
    if catalog.indicative and not is_named:
        shortlist.try_all(each for each in entries if each.model not in SPECIALNESS)
        if not shortlist.trials or shortlist.trials[0].score != FLAWLESS:
            shortlist.try_all(_near_the_duty(entries, needs))
    else:
        shortlist.try_all(entries)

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
        warnings = [advice.no_valve_fits(needs, points, best), *gathered(cases, points)]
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


class _Shortlist:
    """The best trials so far, best first."""

    def __init__(self, needs: Needs, is_generic: bool, deadline: float | None) -> None:
        self._needs, self._is_generic, self._deadline = needs, is_generic, deadline
        self._length = int(needs.request.max_candidates or 0)
        self.asked = things_asked(needs)
        self.trials: list[Trial] = []
        self.unusable: list[Trial] = []
        self.tried = 0

    def try_all(self, entries: Iterable[CatalogEntry]) -> None:
        waiting = []
        for entry in entries:
            check_deadline(self._deadline)
            specialness = SPECIALNESS.get(entry.model or "", 0) if self._is_generic else None
            waiting.append(Trial(entry, self._needs, self.asked, specialness))
        self.tried += len(waiting)
        self.unusable += (trial for trial in waiting if trial.installation is None)
        if pn := self._needs.design.asked_pn:
            _reject_lower_ratings([each for each in waiting if each.installation], pn)
        if not self._length:
            for trial in waiting:
                self._judge(trial)
            return
        # Most hopeful last. Once the list is full of better ones, the rest need no sizing.
        by_size: dict[float | None, Score] = {}
        hopes = [(trial.best_possible_rank(by_size), trial) for trial in waiting]
        hopes.sort(key=lambda pair: pair[0], reverse=True)
        waiting.clear()
        while hopes and (len(self.trials) < self._length or hopes[-1][0] < self.trials[-1].rank):
            self._judge(hopes.pop()[1])
            del self.trials[self._length :]

    def describe(self, of_catalog: list[Note]) -> list[Candidate]:
        candidates: list[Candidate] = []
        for trial in self.trials:
            check_deadline(self._deadline)
            is_first = not candidates
            candidates.append(
                describe_candidate(trial, of_catalog, is_pick=is_first and not trial.reasons)
            )
            if not is_first:
                trial.points.clear()
        return candidates

    def _judge(self, trial: Trial) -> None:
        check_deadline(self._deadline)
        trial.judge()
        insort(self.trials, trial, key=lambda each: each.rank)


def _reject_lower_ratings(trials: list[Trial], pn: float) -> None:
    """Reject the entries that are rated under a PN. If that is all of them, the highest stay."""
    ratings = [rating_in_bar(trial.limits) for trial in trials]
    least = min(PN_ROUNDING * pn, max(ratings, default=0.0))
    for trial, rating in zip(trials, ratings, strict=True):
        if rating < least:
            trial.reject(
                "pressure_class_too_low", f"It is rated under the PN{pn:g} that is asked for."
            )


def _near_the_duty(entries: list[CatalogEntry], needs: Needs) -> list[CatalogEntry]:
    """Find those of the extended range whose trim could be the right size. Most of it cannot."""
    points = advice.line_size_points(needs)
    largest = max(point.solution.trim.kv for point in points)
    rated = [
        (each.rated_kv or (each.rated_cv or 0) * KV_PER_CV, each)
        for each in entries
        if each.model in SPECIALNESS and (needs.request.style or each.style not in ONLY_ON_REQUEST)
    ]
    least = needs.least_rating if advice.is_viscous(points) else 0.9 * largest
    # For a duty past the whole range, the largest valve is still the nearest.
    least = min(least, 0.9 * largest, max((kv for kv, _ in rated), default=0.0))
    return [each for kv, each in rated if least <= kv <= _WIDEST_MARGIN * largest]
