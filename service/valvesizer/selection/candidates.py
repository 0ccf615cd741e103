"""A judged trial into a candidate of the answer."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil, floor, log10

from msgspec.structs import replace

from valvesizer.codes import WORST_FIRST
from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import NO_LIMITS, UNRATED_CLASS
from valvesizer.inputs.installation import Installation
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.inputs.output_units import rounded, short
from valvesizer.inputs.reader import as_text
from valvesizer.results.answer import describe
from valvesizer.results.failures import piping_factor_undefined
from valvesizer.results.findings import Assessment
from valvesizer.results.outlet import STEEL_LIMIT
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Candidate, CaseSizing, Gain
from valvesizer.selection import installed
from valvesizer.selection.cases import ReadCase
from valvesizer.selection.criteria import Needs
from valvesizer.selection.installed import System
from valvesizer.selection.seat import describe_seat
from valvesizer.selection.trials import Trial
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.sizing.model import PipingFactorUndefinedError, Solution
from valvesizer.sizing.travel import DEFAULT_RANGEABILITY, Characteristic
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.vocabulary.materials import is_same_material

_ENTRY_CURES = {
    "xfz": "Give the catalogue entry the maker's xfz.",
    "non_turbulent": "Give the entry a size.",
    **dict.fromkeys(("valve_style", "style_assumed"), "Give the entry a style, or its factors."),
}
_ALSO_AS_INFO = ("high_velocity", "oversized")  # callers look for these on a candidate
_ERODING_DROP = 50e5  # Pa: our own screen, where a jet of water reaches 100 m/s


def describe_candidate(trial: Trial, of_catalog: list[Note], *, is_pick: bool) -> Candidate:
    entry = trial.entry
    candidate = Candidate(
        model=trial.model,
        id=entry.id,
        price=entry.price,
        currency=entry.currency,
        attributes=entry.attributes or None,
        style=entry.style,
        accepted=not trial.reasons,
        reasons=trial.reasons,
        warnings=[],
        cases=[describe_case(case, point) for case, point in trial.points],
    )
    warnings = [*gathered(candidate.cases, [point for _, point in trial.points])]
    if trial.installation is not None:
        _describe_valve(candidate, trial, trial.installation)
        assumed, doubted = trial.notes.assumptions, trial.notes.warnings
        warnings += [*doubted, *_of_the_limits(trial)]
        warnings += describe_seat(candidate, trial, trial.installation.valve)
        for answer in candidate.cases:
            answer.assumptions += assumed
            if doubted:
                answer.warnings = worst_first(answer.warnings + doubted)
        if trial.is_sized:
            warnings += (*_describe_installed(candidate, trial, is_pick), *_of_one_stage(trial))
    candidate.warnings = worst_first(warnings + of_catalog)
    return candidate


def describe_case(case: ReadCase, point: Assessment) -> CaseSizing:
    answer = describe(partial(CaseSizing, name=case.name), point, case.notes, case.output)
    is_entry = point.solution.valve.rated_kv is not None
    answer.warnings = [_in_a_selection(note, is_entry) for note in answer.warnings]
    answer.assumptions = [_in_a_selection(note, is_entry) for note in answer.assumptions]
    return answer


def _in_a_selection(note: Note, is_entry: bool) -> Note:
    """Word a cure for a request that has catalogue entries, and no `valve`."""
    if note.cure is None or note.code not in _ENTRY_CURES:
        return note
    cure = _ENTRY_CURES[note.code] if is_entry else None
    return replace(note, message=f"{note.fact} {cure}" if cure else note.fact, cure=cure)


def gathered(answers: Sequence[CaseSizing], points: Sequence[Assessment]) -> Iterator[Note]:
    """Each kind of caution or critical warning once: its worst case's words, and all its cases."""
    kinds: dict[str, list[tuple[int, float, str, Note]]] = {}
    for answer, point in zip(answers, points, strict=True):
        for note in answer.warnings:
            if note.severity != "info" or note.code in _ALSO_AS_INFO:
                excess = max((f.excess for f in point.findings if f.code == note.code), default=1)
                kinds.setdefault(note.code, []).append(
                    (WORST_FIRST[note.severity], -excess, answer.name, note)
                )
    for found in kinds.values():
        _, _, name, note = min(found, key=lambda each: each[:2])
        names = list(dict.fromkeys(each[2] for each in found))
        where = listed(map(quoted, names), "and")
        if any(each[3].message != note.message for each in found):
            where += f", worst in {quoted(name)}"
        cases = tuple(dict.fromkeys([name, *names]))
        yield replace(note, message=f"In {where}: {note.message}", cases=cases)


def _describe_valve(candidate: Candidate, trial: Trial, installation: Installation) -> None:
    valve, size = installation.valve, installation.stated.size
    if installation.is_style_implied:
        candidate.style = installation.stated.style
    if valve.size is not None and size is not None:
        candidate.size = trial.needs.cases[0].output.quantity("length", valve.size)
        candidate.nominal_size = as_text(size)
    if valve.rated_kv is not None:
        candidate.rated_cv = rounded(valve.rated_kv * CV_PER_KV)
        candidate.rated_kv = rounded(valve.rated_kv)
    if valve.curve is not None:
        named = isinstance(valve.curve, Characteristic)
        candidate.characteristic = installation.stated.characteristic if named else "table"
    limits, needs = trial.limits, trial.needs
    candidate.pressure_class, candidate.pn = limits.pressure_class, limits.pn
    candidate.ports, candidate.body_material = limits.ports, trial.entry.body_material
    candidate.stages = installation.stages if installation.stated.stages else None
    if trial.is_generic:  # it is a specification to buy to
        design = needs.design
        asked_class = design.asked_class and (design.pressure_class or design.asked_class)
        candidate.pressure_class = limits.pressure_class or asked_class
        candidate.pn = limits.pn or design.asked_pn
        asked_material = needs.asked.material or needs.request.body_material
        candidate.body_material = candidate.body_material or asked_material


def _of_the_limits(trial: Trial) -> Iterator[Note]:
    limits, design, entry = trial.limits, trial.needs.design, trial.entry
    if limits is NO_LIMITS:
        return
    yield from _of_the_body(trial)
    is_unrated = entry.body_material or UNRATED_CLASS in (entry.attributes or ())
    if limits.pressure_class and not limits.body_material and is_unrated:
        fact = f"Its class is checked as for {design.material}, which its body is not."
        yield warning("pressure_class_unknown", fact, "caution", cure="Check the maker's rating.")
    if limits.max_pressure and not limits.pressure_class and not trial.reasons:
        yield from _of_a_cold_rating(limits.max_pressure, trial.needs)
    lacking = ["design_pressure"] * bool(
        design.pressure is None and (limits.pressure_class or limits.max_pressure)
    ) + ["design_temperature"] * bool(
        design.hottest is None and (limits.min_temperature or limits.max_temperature)
    )
    if lacking:
        message = "The maker's limits are not all checked."
        yield warning("limits_unchecked", message, cure=f"Add {listed(lacking, 'and')}.")


def _of_the_body(trial: Trial) -> Iterator[Note]:
    entry, design = trial.entry, trial.needs.design
    own, request = entry.body_material, trial.needs.request
    for asked in dict.fromkeys((request.body_material, trial.needs.asked.material)):
        if own and asked and not is_same_material(asked, own):
            yield warning(
                "other_material", f"Its body is {quoted(own)}, and {quoted(asked)} is asked for."
            )
    if trial.is_too_cold:
        cold = trial.needs.cases[0].output.degrees
        yield warning(
            "material_too_cold",
            f"Its body is carbon steel, which can be brittle under {cold(STEEL_LIMIT)}, and must "
            f"stand {cold(design.coldest or 0.0)}.",
        )
    found = (case.duty.fluid.looked_up for case in trial.needs.cases)
    is_asked = request.body_material or trial.needs.asked.material
    if (
        trial.limits.body_material == "WCB"
        and not is_asked
        and any(each and each.name == "seawater" for each in found)
    ):
        yield warning(
            "material_review", "Seawater soon corrodes a carbon steel body. Ask the maker."
        )


def _of_one_stage(trial: Trial) -> Iterator[Note]:
    """Warn of a liquid's jet that erodes a trim, whether or not it cavitates."""
    conditions = (point.solution.conditions for _, point in trial.points)
    drop = max((each.drop for each in conditions if not each.medium.compressible), default=0.0)
    if drop > _ERODING_DROP and trial.trims.stages == 1 and not trial.limits.max_pressure_drop:
        shown = trial.needs.cases[0].output.text("pressure_drop", drop)
        yield warning(
            "material_review",
            f"One stage takes a liquid drop of {shown}, which soon erodes an ordinary trim.",
            cure="Have the maker confirm the trim and its material for this drop.",
        )


def _of_a_cold_rating(most: float, needs: Needs) -> Iterator[Note]:
    design, text = needs.design, needs.cases[0].output.text
    rated = f"It is rated at {text('inlet_pressure', most)}"
    if design.hottest and design.may_exceed(most - ATMOSPHERE):
        yield warning(
            "rating_in_doubt",
            f"{rated}, but a body holds less at {text('temperature', design.hottest)}.",
            cure="Check the maker's table of pressure against temperature.",
        )
    if design.asked_class:
        yield warning(
            "rating_in_doubt",
            f"{rated}, with no ASME class, and class {design.asked_class} is asked for.",
            cure="Check its flanges and its rating.",
        )


def _describe_installed(candidate: Candidate, trial: Trial, is_pick: bool) -> Iterator[Note]:
    needs, drop = trial.needs, trial.full_open_drop
    if isinstance(drop, PipingFactorUndefinedError):
        error = piping_factor_undefined(drop, "")
        yield warning("full_opening_unknown", error.fact, cure=error.cure)
    elif drop is not None:
        output = trial.largest_flow[0].output
        candidate.full_open_pressure_drop = output.quantity("pressure_drop", drop)
    authority = trial.authority
    candidate.authority = authority and rounded(authority)
    if not needs.controls:
        return
    solutions = [point.solution for _, point in trial.points]
    if needs.system and (gains := trial.gains):
        least, most = (round(gain, 4) + 0.0 for gain in gains)  # they come from finite differences
        candidate.installed_gain = Gain(min=least, max=most)
        if installed.gain_fault(least, most) > (1, 1):
            better = candidate.accepted and _better_trim(needs, needs.system, solutions, gains)
            if is_pick and installed.gain_fault(least, most)[0] > 1:
                better = _smaller_linear_trim(needs, needs.system, solutions) or better
            yield _poor_gain(least, most, better or "")
    if low := trial.low_authority:
        authority, least = low.value, low.limit
        fact = (
            f"Wide open, the valve takes only {authority:.2f} of the circuit's drop, under "
            f"{least:g}, so the last of its travel does little. It needs more of the drop."
        )
        yield replace(
            warning("low_authority", fact), value=rounded(authority), limit=least, unit="1"
        )


def _poor_gain(least: float, most: float, advice: str) -> Note:
    low, high = installed.GAIN_RANGE[0], installed.TOLERABLE_GAIN
    runs = f"The installed gain runs from {least:.2f} to {most:.2f}"
    if low <= least and most <= high:
        note = warning("poor_installed_gain", f"{runs}, so tune the loop at its highest.{advice}")
        best = min(installed.GAIN_SPREAD * least, installed.GAIN_RANGE[1])
        return replace(note, value=most, limit=best, unit="1")
    note = warning(
        "poor_installed_gain",
        f"{runs}, outside {low:g} to {high:g}, so one tuning may not suit the whole range."
        + (advice or " A positioner with a custom curve, or gain scheduling, evens it out."),
        "caution",
    )
    value, limit = (least, low) if least < low else (most, high)
    return replace(note, value=value, limit=limit, unit="1")


def _better_trim(
    needs: Needs, system: System, solutions: list[Solution], gains: tuple[float, float]
) -> str:
    """Names another characteristic only if, with the same rating, it would fit and do better."""
    valve = solutions[0].valve
    own = valve.curve.name if isinstance(valve.curve, Characteristic) else None
    if own is None:  # a maker's table is what it is
        return ""
    name = "linear" if own == "equal_percentage" else "equal_percentage"
    found = _gain_with(name, valve.factors.kv, needs, system, solutions)
    if found is None or installed.gain_fault(*found) >= installed.gain_fault(*gains):
        return ""
    trim = "A linear" if name == "linear" else "An equal-percentage"
    return f" {trim} trim of this rating would give {found[0]:.2f} to {found[1]:.2f}."


def _smaller_linear_trim(needs: Needs, system: System, solutions: list[Solution]) -> str:
    """Where a linear trim of this rating would not bring the gain into range, and a smaller would.

    An equal-percentage trim is often rated at twice the duty or more, and a linear one need not be.
    """

    def cured(kv: float) -> tuple[float, float] | None:
        found = _gain_with("linear", kv, needs, system, solutions)
        return found if found and installed.gain_fault(*found)[0] == 1 else None

    valve = solutions[0].valve
    if not isinstance(valve.curve, Characteristic) or valve.curve.name != "equal_percentage":
        return ""
    least = max(s.trim.kv for s in solutions) * max(needs.safety_factor, 100 / needs.max_travel)
    if any(s.capacity.viscous for s in solutions):  # its coefficients hold for this rating alone
        return ""
    step = 10.0 ** (floor(log10(least)) - 1)
    kv = ceil(least / step) * step  # up, to two figures
    if kv >= valve.factors.kv or cured(valve.factors.kv) or not (found := cured(kv)):
        return ""
    return (
        f" A linear trim of Cv {short(kv * CV_PER_KV)} (Kv {short(kv)}) would give "
        f"{found[0]:.2f} to {found[1]:.2f}."
    )


def _gain_with(
    name: str, kv: float, needs: Needs, system: System, solutions: list[Solution]
) -> tuple[float, float] | None:
    """With another trim in the same body. None where its travel would not fit."""
    valve = solutions[0].valve
    rated = valve.factors.with_kv(kv)
    curve = Characteristic(name, rated, DEFAULT_RANGEABILITY)
    other = replace(valve, factors=rated, rated_kv=kv, curve=curve)
    moved = [replace(s, valve=other, opening=other.locate(s.trim.kv)[1]) for s in solutions]
    if not all(
        s.opening and needs.min_travel <= 100 * s.opening <= needs.max_travel for s in moved
    ):
        return None
    return installed.installed_gain(system, moved)
