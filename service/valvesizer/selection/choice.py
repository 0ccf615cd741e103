"""Selection: which entries are tried, and the answer with the best of them."""

from bisect import insort
from collections.abc import Iterable

from msgspec import Struct

from valvesizer.errors import RefusalError, listed, nearest, quoted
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
from valvesizer.selection.catalog import SPECIALNESS, respelt, revision_of, style_of
from valvesizer.selection.criteria import Requirements
from valvesizer.selection.ranking import FLAWLESS, Verdict
from valvesizer.selection.trials import Trial
from valvesizer.settings import Settings
from valvesizer.units.lookup import KV_PER_CV
from valvesizer.version import __version__

_WIDEST_MARGIN = 8.0  # a rating over the duty's largest coefficient, in the extended range
_NO_PRICES = warning("input_ignored", "rank_by is not used: no entry has a price.")
_EMPTY_CATALOG = warning(
    "input_ignored", "The request's catalog is empty, so the service's own catalogue is used."
)


class Choice(Struct, frozen=True, gc=False):
    """A selection, and what a datasheet shows of it.

    `valve` is the pick, or the one valve that was asked about. `points` and `cases` are that
    valve's, or a line-size valve's where it could not be sized.
    """

    selection: Selection
    needs: Requirements
    points: list[Assessment]
    cases: list[CaseSizing]
    valve: Candidate | None


def check_size(request: SelectRequest, settings: Settings) -> None:
    check_count(len(request.cases), settings.max_cases, "cases")
    check_count(len(request.catalog or ()), settings.max_catalog_entries, "catalog")


def select(request: SelectRequest, own: Catalog, deadline: float | None = None) -> Selection:
    """The valves that fit, best first. `own` serves if the request brings no catalogue."""
    return choose(request, own, deadline).selection


def choose(request: SelectRequest, own: Catalog, deadline: float | None) -> Choice:
    needs = Requirements(request, read_cases(request, request.cases, deadline))
    entries = _asked_for(request, [*map(respelt, request.catalog or ())] or own.catalog)
    is_generic = own.indicative and not request.catalog
    shortlist = _Shortlist(needs, is_generic, deadline)
    if is_generic and request.model is None:
        shortlist.try_all(each for each in entries if each.model not in SPECIALNESS)
        if not shortlist.trials or shortlist.trials[0].verdict != FLAWLESS:
            shortlist.try_all(_near_the_duty(entries, needs))
    else:
        shortlist.try_all(entries)

    trials, warnings = shortlist.trials, needs.notes.warnings
    pick = trials[0] if trials and not trials[0].reasons else None
    of_catalog = [] if request.catalog else own.warnings
    candidates = []
    for trial in trials:
        check_deadline(deadline)
        candidates.append(describe_candidate(trial, of_catalog, is_pick=trial is pick))
        if trial is not trials[0]:
            trial.points.clear()
    if pick is not None:
        points, cases = [point for _, point in pick.points], candidates[0].cases
        warnings = [
            *filter(None, [advice.severe_service(pick)]),
            *candidates[0].warnings,
            *warnings,
        ]
    else:
        points = advice.line_size_points(needs)
        cases = [describe_case(*pair) for pair in zip(needs.cases, points, strict=True)]
        verdict = advice.no_valve_fits(needs, points, trials[0] if trials else None)
        warnings = [verdict, *gathered(cases, points), *warnings, *of_catalog]
    if request.rank_by == "price" and all(entry.price is None for entry in entries):
        warnings.append(_NO_PRICES)
    if request.catalog == []:
        warnings.append(_EMPTY_CATALOG)
    if pick is not None and shortlist.unusable:
        warnings.append(_unusable(shortlist.unusable))
    selection = Selection(
        tag=request.tag,
        service=request.service,
        selected=candidates[0] if pick else None,
        required_pressure_class=needs.design.pressure_class,
        warnings=worst_first(warnings),
        assumptions=needs.notes.assumptions,
        candidates=candidates,
        candidates_tried=shortlist.tried,
        method=METHOD,
        version=__version__,
        catalog_revision=revision_of(request.catalog) if request.catalog else own.revision,
    )
    is_asked_about = bool(trials) and (request.model is not None or shortlist.tried == 1)
    if pick is None and is_asked_about and trials[0].is_sized:
        points, cases = [point for _, point in trials[0].points], candidates[0].cases
    valve = candidates[0] if pick or is_asked_about else None
    return Choice(selection, needs, points, cases, valve)


def _unusable(trials: list[Trial]) -> Note:
    first = min(trials, key=lambda trial: trial.rank)
    others = f" So are {len(trials) - 1} more." if trials[1:] else ""
    return warning(
        "entry_unusable",
        f"{quoted(first.model)} is left out, and may be a better valve.{others} "
        f"{first.reasons[0].message}",
    )


class _Shortlist:
    """The best trials so far, best first."""

    def __init__(self, needs: Requirements, is_generic: bool, deadline: float | None) -> None:
        self._needs, self._is_generic, self._deadline = needs, is_generic, deadline
        self._length = int(needs.request.max_candidates or 0)
        self.trials: list[Trial] = []
        self.unusable: list[Trial] = []
        self.tried = 0

    def try_all(self, entries: Iterable[CatalogEntry]) -> None:
        waiting = []
        for entry in entries:
            check_deadline(self._deadline)
            specialness = SPECIALNESS.get(entry.model or "", 0) if self._is_generic else None
            waiting.append(Trial(entry, self._needs, specialness))
        self.tried += len(waiting)
        self.unusable += (trial for trial in waiting if trial.installation is None)
        if not self._length:
            for trial in waiting:
                self._judge(trial)
            return
        # Most hopeful last. Once the list is full of better ones, the rest need no sizing.
        by_size: dict[float | None, Verdict] = {}
        hopes = [(trial.best_possible_rank(by_size), trial) for trial in waiting]
        hopes.sort(key=lambda pair: pair[0], reverse=True)
        waiting.clear()
        while hopes and (len(self.trials) < self._length or hopes[-1][0] < self.trials[-1].rank):
            self._judge(hopes.pop()[1])
            del self.trials[self._length :]

    def _judge(self, trial: Trial) -> None:
        check_deadline(self._deadline)
        trial.judge()
        insort(self.trials, trial, key=lambda each: each.rank)


def _asked_for(request: SelectRequest, entries: list[CatalogEntry]) -> list[CatalogEntry]:
    if request.model is not None:
        entries = _named(request.model, entries)
    if request.style is not None:
        entries = [each for each in entries if style_of(each) == request.style]
    if request.model is not None and not entries:
        detail = f"{quoted(request.model)} is not of the style {request.style}. Send only one."
        raise RefusalError("inconsistent_input", detail, "/style")
    return entries


def entries_named(model: str, entries: list[CatalogEntry]) -> list[CatalogEntry]:
    """By model or id; failing that, whatever the case and the spacing."""

    def folded(text: str | None) -> str | None:
        return text and " ".join(text.casefold().split())

    return [each for each in entries if model in (each.model, each.id)] or [
        each for each in entries if folded(model) in (folded(each.model), folded(each.id))
    ]


def _named(model: str, entries: list[CatalogEntry]) -> list[CatalogEntry]:
    if found := entries_named(model, entries):
        return found
    labels = {text.casefold(): text for each in entries for text in (each.model, each.id) if text}
    close = nearest(model.casefold(), labels, cutoff=0.8)
    hint = (
        f"Did you mean {listed(map(quoted, close))}?" if close else "Leave it out to try them all."
    )
    detail = f"No entry has the model or id {quoted(model)}. {hint}"
    raise RefusalError("inconsistent_input", detail, "/model")


def _near_the_duty(entries: list[CatalogEntry], needs: Requirements) -> list[CatalogEntry]:
    """Those of the extended range whose trim could be the right size. Most of it cannot."""
    points = advice.line_size_points(needs)
    largest = max(point.solution.trim.kv for point in points)
    rated = [
        (each.rated_kv or (each.rated_cv or 0) * KV_PER_CV, each)
        for each in entries
        if each.model in SPECIALNESS
    ]
    least = needs.least_rating if advice.is_viscous(points) else 0.9 * largest
    # For a duty past the whole range, the largest valve is still the nearest.
    least = min(least, 0.9 * largest, max((kv for kv, _ in rated), default=0.0))
    return [each for kv, each in rated if least <= kv <= _WIDEST_MARGIN * largest]
