"""A catalogue entry, tried in every case and judged. Nothing here is yet an answer."""

from collections.abc import Container
from functools import cached_property, partial
from math import inf

from msgspec.json import encode

from valvesizer.errors import RefusalError
from valvesizer.inputs.catalog import NO_LIMITS, read_entry
from valvesizer.inputs.installation import Installation
from valvesizer.inputs.reader import as_text
from valvesizer.results.checks import assess, body_findings, velocity_limit
from valvesizer.results.findings import Assessment, Finding, Trims
from valvesizer.results.outlet import outlet_findings
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Quantity
from valvesizer.schemas.selection import Reason
from valvesizer.selection import installed, ranking, rejections
from valvesizer.selection.cases import ReadCase
from valvesizer.selection.criteria import Needs
from valvesizer.selection.ranking import Plainness, Rank, Score
from valvesizer.selection.rejections import OF_CAPACITY, reason
from valvesizer.selection.requirements import Offered
from valvesizer.sizing.drop import solve_drop
from valvesizer.sizing.model import FlowExceedsCapacityError, PipingFactorUndefinedError

_MIN_AUTHORITY = 0.25
_FAST_BODY_NOISE = 3.0  # dB: so that a fast body does not pass a slower one by a hair
_USUAL_MARGIN = 1.8  # the rating over the largest coefficient, in a trim of just the right size


class Trial:
    """Making one only reads the entry. `judge` does the sizing."""

    def __init__(
        self, entry: CatalogEntry, needs: Needs, asked: dict[str, str], specialness: int | None
    ) -> None:
        """Only an entry of the generic catalogue has a `specialness`."""
        self.is_generic = specialness is not None
        self.offered: Offered | None = None
        self._misfit, self._is_judged, self.trims = 0, False, Trims()
        self.entry, self.needs = entry, needs
        self.model = entry.model or entry.id or _label(entry)
        self.points: list[tuple[ReadCase, Assessment]] = []
        self.installation: Installation | None = None
        self.limits, self.score, self._plainness = NO_LIMITS, ranking.UNUSABLE, Plainness()
        self._identity = (self.model, encode(entry, order="deterministic"))
        reader = needs.cases[0].reader(needs.request)
        self.notes = reader.notes
        try:
            self.installation, self.limits = read_entry(
                reader, entry, needs.cases[0].pipes, controls=needs.controls
            )
        except RefusalError as error:
            field = error.pointer.removeprefix("/valve").strip("/").replace("/", ".")
            error.fact = f"The entry is unusable{f' ({field})' if field else ''}. {error.fact}"
            self.reasons = [Reason(code=error.code, message=error.detail, cure=error.cure or None)]
            return
        self.reasons = list(rejections.of_the_body(self.installation, needs))
        if self.limits is not NO_LIMITS:
            self.reasons += rejections.of_the_makers_limits(self.limits, needs)
        self.trims = Trims.of(self.installation)
        self._plainness = self._weigh(self.installation, specialness or 0)
        if asked:
            valve = self.installation.valve
            self.offered = Offered(entry, valve, self.limits, needs, self.is_generic)
            self._misfit = self.offered.misfit(asked)

    def reject(self, code: str, fault: str) -> None:
        self.reasons.append(reason(code, None, fault))

    @property
    def rank(self) -> Rank:
        return Rank(self.score, self._plainness, self._identity)

    def best_possible_rank(self, by_size: dict[float | None, Score]) -> Rank:
        """From the body and the rating alone. Sizing can only make it worse."""
        if self.installation is None:
            return self.rank
        size = self.installation.valve.size
        if size not in by_size:
            by_size[size] = ranking.score_of(self._body_findings(self.installation))
        valve = self.installation.valve
        # Only an expander can make a valve pass more than its coefficient says.
        is_too_small = valve.total_loss >= 0 and (valve.rated_kv or 0.0) < self.needs.least_rating
        score = ranking.LEAST_REJECTED if self.reasons or is_too_small else by_size[size]
        if self._misfit and not score.rejected:
            score = score._replace(misfit=self._misfit)
        return Rank(score, self._plainness, self._identity)

    def judge(self, to_beat: Rank | None = None) -> None:
        """Size and score it. Its rank may be left too good, if that is still behind `to_beat`."""
        installation = self.installation
        if installation is None or self._is_judged:
            return
        self._is_judged = True
        of_the_entry, self.reasons = self.reasons, []
        self._size_cases(installation)
        if self.is_sized:
            self._judge_full_opening()
        self.reasons += of_the_entry
        if not self.reasons:
            self._score_accepted(to_beat)
            return
        kinds = {"capacity" if each.code in OF_CAPACITY else each.code for each in self.reasons}
        miss, rated = 1.0, installation.valve.rated_kv or 1.0
        if not self.is_sized:  # after all that are, and the largest first
            miss = 1e9 * max(self.needs.least_rating / rated, 1.0)
        elif "capacity" in kinds:
            largest = max(point.solution.trim.kv for _, point in self.points)
            miss = rated / (_USUAL_MARGIN * largest)
        overshoot = max(
            (rejections.overshoot(code, point) for code in kinds for _, point in self.points),
            default=1.0,
        )
        self.score = ranking.rejected(len(kinds) + (miss > 3 or miss < 1 / 3), miss, overshoot)

    @property
    def findings(self) -> list[Finding]:
        """Those of all the cases, and of the body's material."""
        found = [each for _, point in self.points for each in point.findings]
        if self.is_too_cold:
            found.append(Finding("material_too_cold", "critical"))
        return found

    def has_warning(self, kinds: Container[str]) -> bool:
        """Say whether it has a caution or a critical warning of one of these kinds."""
        return any(ranking.counts_as(f) in kinds for f in self.findings if f.severity != "info")

    @property
    def is_too_cold(self) -> bool:
        """Whether the entry is of carbon steel, in a duty at which that is brittle."""
        return self.limits.body_material == "WCB" and self.needs.design.is_too_cold_for_steel

    @property
    def is_sized(self) -> bool:
        return len(self.points) == len(self.needs.cases)

    @cached_property
    def largest_flow(self) -> tuple[ReadCase, Assessment]:
        def flow(pair: tuple[ReadCase, Assessment]) -> tuple[float, float]:
            solution = pair[1].solution
            return installed.flow_of(solution.conditions, solution.mass_flow), solution.trim.kv

        return max(self.points, key=flow)

    @cached_property
    def full_open_drop(self) -> float | PipingFactorUndefinedError | None:
        """At the largest flow. None where it does not pass."""
        try:
            return _drop_wide_open(*self.largest_flow)
        except PipingFactorUndefinedError as error:
            return error.with_traceback(None)

    @cached_property
    def authority(self) -> float | None:
        drop, needs, valve = self.full_open_drop, self.needs, self.largest_flow[1].solution.valve
        if needs.circuit_drop is not None:
            return drop / (drop + needs.circuit_drop) if isinstance(drop, float) else None
        if needs.system is None or isinstance(drop, PipingFactorUndefinedError):
            return None
        return installed.authority(needs.system, valve, valve.full_open)

    @cached_property
    def gains(self) -> tuple[float, float] | None:
        """The least and the most installed gain."""
        system, solutions = self.needs.system, [point.solution for _, point in self.points]
        return installed.installed_gain(system, solutions) if system else None

    @cached_property
    def low_authority(self) -> Finding | None:
        needs = self.needs
        least = _MIN_AUTHORITY if needs.min_authority is None else needs.min_authority
        if not needs.controls or self.authority is None or self.authority >= least - 1e-9:
            return None
        # Authority is a rule of thumb for the gain, so a gain known to hold up overrules it.
        is_asked = needs.circuit_drop or needs.min_authority
        if not is_asked and self.gains and round(self.gains[0], 4) >= installed.GAIN_RANGE[0]:
            return None
        return Finding("low_authority", "caution", self.authority, least)

    def _score_accepted(self, to_beat: Rank | None) -> None:
        erodes = not self.trims.has_angle and any(point.flashes for _, point in self.points)
        worst = min(point.stage_sigma or inf for _, point in self.points)
        score = partial(ranking.score_of, misfit=self._misfit, erodes=erodes, stage_sigma=worst)
        self.score = score(self.findings)
        loudest = max(point.noise or 0.0 for _, point in self.points)
        if self._plainness.is_fast and not self.is_generic:
            loudest += _FAST_BODY_NOISE
        self._plainness = self._plainness._replace(loudness=ranking.loudness(loudest))
        # The authority may need the installed gain, which takes longer than all the rest.
        if (to_beat is None or self.rank < to_beat) and self.low_authority:
            self.score = score([*self.findings, self.low_authority])

    def _weigh(self, installation: Installation, specialness: int) -> Plainness:
        valve, needs, price = installation.valve, self.needs, self.entry.price
        # A line-size valve is as slow as its pipe allows, and a larger one is no cure.
        is_fast = (
            not specialness
            and (valve.has_fittings or not installation.line)
            and any(
                case.velocities(valve.size).fastest[0]
                > (needs.limits.velocity or velocity_limit(case.duty.fluid.medium, case.outlet))
                for case in needs.cases
            )
        )
        return Plainness(
            price=price if price is not None and needs.request.rank_by == "price" else inf,
            specialness=specialness if self.is_generic else ranking.specialness(self.trims),
            is_fast=is_fast,
            size=round(valve.size or inf, 9),
            rated_kv=round(valve.rated_kv or inf, 9),
            pressure_class=self._class_rank(),
            cost=inf if price is None else price,
            is_alloy=self.limits.body_material != "WCB",
        )

    def _class_rank(self) -> float:
        """The lowest that holds is the plainest. Of those that do not, the highest is nearest."""
        own = self.limits.pressure_class or inf
        return -own if any(e.code == "pressure_class_too_low" for e in self.reasons) else own

    def _body_findings(self, installation: Installation) -> list[Finding]:
        found = []
        for case in self.needs.cases:
            limits = self.needs.limits
            found += body_findings(
                case.conditions, case.duty.mass_flow, case.outlet, installation, limits
            )[1]
            found += outlet_findings(case.duty, case.drop, case.outlet) if case.outlet else []
        return found

    def _size_cases(self, installation: Installation) -> None:
        needs, solved = self.needs, []
        for case in needs.cases:
            try:
                solved.append((case, case.solve(installation.valve)))
            except RefusalError as error:
                self.reasons.append(
                    reason(error.code, case, rejections.too_small(case, installation))
                )
        if not solved:
            return
        largest_case, largest = max(solved, key=lambda pair: pair[1].trim.kv)
        self.reasons += rejections.of_the_rating(largest_case, largest, needs)
        for case, solution in solved:
            point = assess(
                case.duty,
                installation,
                solution,
                case.outlet,
                needs.safety_factor,
                needs.limits,
                largest=solution is largest and len(solved) == len(needs.cases),
            )
            if needs.controls and _is_choked_butterfly(point):
                point.findings.append(Finding("butterfly_choked", "caution"))
            self.points.append((case, point))
            self.reasons += rejections.of_a_case(case, point, needs)

    def _judge_full_opening(self) -> None:
        needs = self.needs
        # An on-off valve works wide open, where its factors may be worse than at any other opening.
        if not needs.controls and not isinstance(self.full_open_drop, PipingFactorUndefinedError):
            for case, point in self.points:
                drop = _drop_wide_open(case, point)
                if not self.reasons and (drop is None or drop > case.drop * (1 + 1e-6)):
                    fault = "it does not pass the flow wide open, with the factors of that opening."
                    self.reasons.append(reason("rating_too_small", case, fault))
        if needs.min_authority is None:
            return
        if self.authority is None:
            if not self.reasons:
                self.reject(
                    "missing_input", "The authority needs the drop in the rest of the circuit."
                )
        elif self.authority < needs.min_authority - 1e-9:
            fault = f"Its authority is {self.authority:.2f}, under {needs.min_authority:g}."
            self.reasons.append(reason("low_authority", None, fault))


def _is_choked_butterfly(point: Assessment) -> bool:
    """It can be the quietest on paper, in a let-down that no one would give to a disc."""
    is_choked_gas = point.solution.choked and point.solution.conditions.medium.compressible
    return is_choked_gas and (point.installation.stated.style or "").startswith("butterfly")


def _drop_wide_open(case: ReadCase, point: Assessment) -> float | None:
    duty, valve = case.duty, point.solution.valve
    try:
        opened = solve_drop(
            duty.fluid.medium, duty.inlet, valve, valve.full_open, 1, duty.mass_flow
        )
    except FlowExceedsCapacityError:
        return None
    return opened.conditions.drop


def _label(entry: CatalogEntry) -> str:
    size = as_text(entry.size) if isinstance(entry.size, str | Quantity) else None
    rating = (
        f"Cv {entry.rated_cv:g}" if entry.rated_cv else entry.rated_kv and f"Kvs {entry.rated_kv:g}"
    )
    return " ".join(str(part) for part in (entry.style, size, rating) if part) or "unnamed"
