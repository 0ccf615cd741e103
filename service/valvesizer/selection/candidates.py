"""One catalogue entry, tried in every case."""

from functools import partial

from msgspec import Struct
from msgspec.json import encode

from valvesizer.answering.answer import describe
from valvesizer.answering.checks import assess, velocity_limit
from valvesizer.answering.failures import piping_factor_undefined
from valvesizer.answering.findings import Assessment
from valvesizer.answering.wording import word
from valvesizer.contract.catalog import CatalogEntry
from valvesizer.contract.common import Quantity
from valvesizer.contract.selection import Candidate, CaseSizing, Gain, Reason, SelectRequest
from valvesizer.errors import RefusalError
from valvesizer.reading.display import rounded, short
from valvesizer.reading.installation import Installation
from valvesizer.reading.notes import warning, worst_first
from valvesizer.reading.reader import Reader, as_text
from valvesizer.selection import installed
from valvesizer.selection.cases import ReadCase
from valvesizer.selection.catalog import read_entry
from valvesizer.selection.criteria import Requirements, reason
from valvesizer.selection.installed import System
from valvesizer.selection.ranking import Fit, Rank, rank
from valvesizer.sizing.drop import solve_drop
from valvesizer.sizing.model import FlowExceedsCapacityError, PipingFactorUndefinedError, Solution
from valvesizer.sizing.travel import ROUNDING, Characteristic
from valvesizer.units.lookup import CV_PER_KV

_RANKED_BY = ("oversized", "high_velocity", "high_mach")


class Trial(Struct, frozen=True, gc=False):
    rank: Rank
    candidate: Candidate
    installation: Installation | None


def try_entry(
    request: SelectRequest,
    entry: CatalogEntry,
    cases: list[ReadCase],
    needs: Requirements,
    system: System | None,
) -> Trial:
    candidate = Candidate(
        model=entry.model or _label(entry),
        style=entry.style,
        accepted=False,
        reasons=[],
        warnings=[],
        cases=[],
    )
    identity = (candidate.model, encode(entry))
    reader = cases[0].reader(request)
    try:
        installation, _ = read_entry(reader, entry, cases[0].pipes, controls=needs.controls)
    except RefusalError as error:
        field = error.pointer.removeprefix("/valve").strip("/").replace("/", ".")
        message = f"The entry is unusable{f' ({field})' if field else ''}. {error.detail}"
        candidate.reasons.append(Reason(code=error.code, message=message))
        return Trial(rank(False, Fit.GOOD, None, None, identity), candidate, None)

    _describe_valve(candidate, installation, reader)
    points: list[Assessment] = []
    solved = _size_cases(candidate, installation, reader, cases, needs, points)
    if len(solved) == len(cases):
        _open_fully(candidate, solved, needs, system)
        if system is not None and needs.controls:
            _judge_gain(candidate, system, [solution for _, solution in solved])
    candidate.accepted = not candidate.reasons

    found = {
        finding.code: word(finding, point, case.display)
        for (case, _), point in zip(solved, points, strict=True)
        for finding in point.findings
        if finding.code in _RANKED_BY
    }
    candidate.warnings += found.values()
    valve, fit = installation.valve, Fit.GOOD
    if "oversized" in found or any(_is_too_fast(*pair, installation, needs) for pair in solved):
        fit = Fit.FAST_OR_OVERSIZED
    if "high_mach" in found:
        fit = Fit.NEAR_SONIC
    order = rank(candidate.accepted, fit, valve.size, valve.rated_kv, identity)
    return Trial(order, candidate, installation)


def _is_too_fast(
    case: ReadCase, solution: Solution, installation: Installation, needs: Requirements
) -> bool:
    """A line-size valve is as slow as its pipe allows, and a larger one is no cure."""
    found, is_reduced = case.velocities(solution.valve.size), solution.valve.has_fittings
    limit = needs.max_velocity or velocity_limit(solution)
    return found.fastest[0] > limit and (is_reduced or not installation.line)


def _label(entry: CatalogEntry) -> str:
    size = as_text(entry.size) if isinstance(entry.size, str | Quantity) else None
    rating = (
        f"Cv {entry.rated_cv:g}" if entry.rated_cv else entry.rated_kv and f"Kvs {entry.rated_kv:g}"
    )
    return " ".join(str(part) for part in (entry.style, size, rating) if part) or "unnamed"


def _describe_valve(candidate: Candidate, installation: Installation, reader: Reader) -> None:
    valve, size = installation.valve, installation.stated.size
    if valve.size is not None and size is not None:
        candidate.size = reader.display.quantity("length", valve.size)
        candidate.nominal_size = as_text(size)
    if valve.rated_kv is not None:
        candidate.rated_cv = rounded(valve.rated_kv * CV_PER_KV)
        candidate.rated_kv = rounded(valve.rated_kv)
    if valve.curve is not None:
        named = isinstance(valve.curve, Characteristic)
        candidate.characteristic = installation.stated.characteristic if named else "table"
    candidate.warnings += reader.notes.warnings


def _size_cases(
    candidate: Candidate,
    installation: Installation,
    reader: Reader,
    cases: list[ReadCase],
    needs: Requirements,
    points: list[Assessment],
) -> list[tuple[ReadCase, Solution]]:
    solved = []
    for case in cases:
        try:
            solved.append((case, case.solve(installation.valve)))
        except RefusalError as error:
            candidate.reasons.append(reason(error.code, case, "n" + error.detail[1:]))
    if not solved:
        return solved

    largest_case, largest = max(solved, key=lambda pair: pair[1].trim.kv)
    needed, rated = largest.trim.kv * needs.safety_factor, installation.valve.rated_kv or 0.0
    if needed > rated * (1 + ROUNDING):
        fault = (
            f"it needs Cv {short(needed * CV_PER_KV)} (Kv {short(needed)}) with the safety factor, "
            f"and is rated at Cv {short(rated * CV_PER_KV)} (Kv {short(rated)})."
        )
        candidate.reasons.append(reason("rating_too_small", largest_case, fault))
    for case, solution in solved:
        is_largest = solution is largest and len(solved) == len(cases)
        point = assess(
            case.duty, installation, solution, case.outlet, needs.safety_factor, largest=is_largest
        )
        points.append(point)
        answer = describe(partial(CaseSizing, name=case.name), point, case.notes, case.display)
        answer.assumptions += reader.notes.assumptions
        answer.warnings = worst_first(answer.warnings + reader.notes.warnings)
        candidate.cases.append(answer)
        candidate.reasons += needs.failures(case, installation, solution, answer)
    return solved


def _open_fully(
    candidate: Candidate,
    solved: list[tuple[ReadCase, Solution]],
    needs: Requirements,
    system: System | None,
) -> None:
    def flow(pair: tuple[ReadCase, Solution]) -> tuple[float, float]:
        return installed.flow_of(pair[1].conditions, pair[1].mass_flow), pair[1].trim.kv

    largest = max(solved, key=flow)
    valve = largest[1].valve
    # An on-off valve works wide open, where its factors may be worse than at any partial opening.
    for case, _ in [largest] if needs.controls else solved:
        duty, drop = case.duty, None
        try:
            opened = solve_drop(
                duty.fluid.medium, duty.inlet, valve, valve.full_open, 1, duty.mass_flow
            )
            drop = opened.conditions.drop
        except FlowExceedsCapacityError:
            pass
        except PipingFactorUndefinedError as error:
            detail = piping_factor_undefined(error, "").detail
            candidate.warnings.append(warning("full_opening_unknown", detail))
            return
        if drop is not None and case is largest[0]:
            candidate.full_open_pressure_drop = case.display.quantity("pressure_drop", drop)
        passes = drop is not None and drop <= case.drop * (1 + 1e-6)
        if not (passes or needs.controls or candidate.reasons):
            fault = "it does not pass the flow wide open, with the factors of that opening."
            candidate.reasons.append(reason("rating_too_small", case, fault))
    if system is not None:
        share = installed.authority(system, valve, valve.full_open)
        candidate.authority = share and rounded(share)


def _judge_gain(candidate: Candidate, system: System, solutions: list[Solution]) -> None:
    gains = installed.installed_gain(system, solutions)
    if gains is None:
        return
    least, most = (round(gain, 4) + 0.0 for gain in gains)  # they come from finite differences
    candidate.installed_gain = Gain(min=least, max=most)
    low, high = installed.GAIN_RANGE
    if least < low or most > high or most > installed.GAIN_SPREAD * least:
        candidate.warnings.append(
            warning(
                "poor_installed_gain",
                f"The installed gain runs from {least:.2f} to {most:.2f}, so one tuning may not "
                f"suit the whole range. It should stay from {low:g} to {high:g}, and within a "
                f"factor of {installed.GAIN_SPREAD:g}. Try another characteristic or trim size.",
            )
        )
