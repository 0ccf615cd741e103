"""The search of a catalogue: which entries are sized, and the best of them so far."""

from bisect import insort
from collections.abc import Iterable

from valvesizer.operations.limits import check_deadline
from valvesizer.results.findings import Trims
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Candidate
from valvesizer.selection import advice
from valvesizer.selection.candidates import describe_candidate
from valvesizer.selection.criteria import Needs
from valvesizer.selection.generic import ONLY_ON_REQUEST, SPECIALNESS, STAGES
from valvesizer.selection.ranking import FLAWLESS, OF_THE_TRIM, Score
from valvesizer.selection.requirements import PN_ROUNDING, rating_in_bar, things_asked
from valvesizer.selection.trials import Trial
from valvesizer.units.lookup import KV_PER_CV

_WIDEST_MARGIN = 8.0  # a rating over the duty's largest coefficient, in the extended range


class Shortlist:
    """The best trials so far, best first."""

    def __init__(self, needs: Needs, is_generic: bool, deadline: float | None) -> None:
        self._needs, self._is_generic, self._deadline = needs, is_generic, deadline
        self._length = int(needs.request.max_candidates or 0)
        self._special: list[Trial] = []
        self.asked = things_asked(needs)
        self.trials: list[Trial] = []
        self.unusable: list[Trial] = []
        self.tried = 0

    @property
    def pick(self) -> Trial | None:
        return self.trials[0] if self.trials and not self.trials[0].reasons else None

    def search(self, entries: list[CatalogEntry], is_named: bool) -> None:
        """Try the entries. Of generic ones, a special kind is tried only where it may cure."""
        if is_named or not self._is_generic:
            self._try_all(entries)
            return
        self._try_all(each for each in entries if each.model not in SPECIALNESS)
        if self.trials and self.trials[0].score == FLAWLESS:
            return
        near, flashes = _near_the_duty(entries, self._needs)
        self._try_all(each for each in near if not each.stages)
        # Unless it is asked for, an angle body cures only flashing.
        has_angles = flashes or all(each.style == "angle" for each in near)
        staged = [each for each in near if each.stages and (has_angles or each.style != "angle")]
        for stages in STAGES:
            if self._wants_stages():
                self._try_all((each for each in staged if each.stages == stages), only_usable=True)

    def describe(self, of_catalog: list[Note]) -> list[Candidate]:
        if (pick := self.pick) and pick.has_warning({*OF_THE_TRIM, "flashing"}):
            others = self._trims_that_fit()
            for _, point in pick.points:
                point.others = others
        candidates: list[Candidate] = []
        for trial in self.trials:
            check_deadline(self._deadline)
            candidates.append(describe_candidate(trial, of_catalog, is_pick=trial is pick))
            if len(candidates) > 1:
                trial.points.clear()
        return candidates

    def _wants_stages(self) -> bool:
        if self.pick:
            return self.pick.has_warning(OF_THE_TRIM)
        return self._needs.limits.noise is not None or not self._needs.allow_cavitation

    def _trims_that_fit(self) -> Trims:
        """Find the special trims among the accepted valves, also those past the list's end."""
        found = Trims()
        for trial in self._special:
            if (more := found.with_those_of(trial.trims)) != found:
                check_deadline(self._deadline)
                trial.judge()
                found = found if trial.reasons else more
        return found

    def _try_all(self, entries: Iterable[CatalogEntry], *, only_usable: bool = False) -> None:
        """With `only_usable`, an entry whose body rules it out is not even listed."""
        waiting = []
        for entry in entries:
            check_deadline(self._deadline)
            specialness = SPECIALNESS.get(entry.model or "", 0) if self._is_generic else None
            trial = Trial(entry, self._needs, self.asked, specialness)
            if not (only_usable and trial.reasons):
                waiting.append(trial)
        self.tried += len(waiting)
        self.unusable += (trial for trial in waiting if trial.installation is None)
        self._special += (trial for trial in waiting if trial.trims != Trims())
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
            for dropped in self.trials[self._length :]:
                dropped.points.clear()
            del self.trials[self._length :]

    def _judge(self, trial: Trial) -> None:
        check_deadline(self._deadline)
        is_full = 0 < self._length <= len(self.trials)
        trial.judge(self.trials[-1].rank if is_full else None)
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


def _near_the_duty(entries: list[CatalogEntry], needs: Needs) -> tuple[list[CatalogEntry], bool]:
    """Find those of the extended range whose trim could be the right size, and if it flashes."""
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
    near = [each for kv, each in rated if least <= kv <= _WIDEST_MARGIN * largest]
    return near, any(point.flashes for point in points)
