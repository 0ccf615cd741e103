"""A finding in words: what is wrong, and what to do about it."""

from collections.abc import Callable

from valvesizer.answering.checks import MACH
from valvesizer.answering.findings import Assessment, Finding
from valvesizer.contract.common import Note
from valvesizer.reading.display import Display, short
from valvesizer.units.lookup import CV_PER_KV

Wording = Callable[[Finding, Assessment, Display], str]

_AIMED_UTILIZATION = 0.7


def word(finding: Finding, point: Assessment, display: Display) -> Note:
    wording = _WORDINGS[finding.code]
    message = wording if isinstance(wording, str) else wording(finding, point, display)
    return Note(finding.code, message, finding.severity)


def _cv(kv: float) -> str:
    return f"Cv {short(kv * CV_PER_KV)}"


def _sigma_below_limit(found: Finding, point: Assessment, display: Display) -> str:
    most = point.solution.conditions.drop * found.value / found.limit
    return (
        f"Sigma is {found.value:.3g}, under the maker's limit of {found.limit:g}. Keep the drop "
        f"under {display.text('pressure_drop', most)}, or choose a trim with a lower limit."
    )


def _high_velocity(found: Finding, point: Assessment, display: Display) -> str:
    place = point.velocities.fastest_place if point.velocities else "valve"
    return (
        f"The velocity in the {place} is {'at least ' if point.cavitation == 'flashing' else ''}"
        f"{display.text('velocity', found.value)}, above the limit of "
        f"{display.text('velocity', found.limit)}. Use a larger {place}."
    )


def _high_mach(found: Finding, point: Assessment, display: Display) -> str:
    verdict = "cannot pass this flow" if found.value >= 1 else "adds noise of its own"
    return (
        f"At Mach {short(found.value)} the outlet {verdict}. Use a larger body and pipe, to stay "
        f"under Mach {found.limit:g}."
    )


def _high_noise(found: Finding, point: Assessment, display: Display) -> str:
    about = "at least" if (point.mach or 0.0) > MACH[0] else "about"
    return (
        f"The noise is {about} {found.value:.0f} dB(A), above {found.limit:g}. Use a low-noise "
        "trim, a heavier pipe wall or acoustic insulation, or take less drop."
    )


def _non_turbulent(found: Finding, point: Assessment, display: Display) -> str:
    if found.severity == "info":
        return f"The flow is not quite turbulent, and is corrected by FR = {found.value:.2f}."
    if point.solution.valve.size is None:
        return (
            "The flow is not turbulent. With no size the correction is at its largest, and gives "
            "up to three times the coefficient that a sized valve needs. State valve.size and the "
            "rating."
        )
    return (
        "The flow is not turbulent, where the method may be off by a third. Add margin, and have "
        "the maker confirm the size."
    )


_WORDINGS: dict[str, str | Wording] = {
    "cavitation_incipient": "Cavitation has begun. Ask the maker for the trim's limit; to avoid "
    "it, take less drop, raise the outlet pressure, or use an anti-cavitation trim.",
    "cavitation_choked": "The liquid is choked by heavy cavitation, which damages trim and pipe. "
    "Use an anti-cavitation trim or a style with a higher FL, or take the drop in stages.",
    "flashing": "The outlet is at or under the vapour pressure, so the liquid flashes. Use an "
    "angle body with hardened trim, and a larger outlet pipe. Outlet velocity and noise are "
    "unknown.",
    "sigma_below_limit": _sigma_below_limit,
    "choked_flow": "The flow is choked: a lower outlet pressure passes no more. Expect noise; a "
    "low-noise trim or a drop in stages helps.",
    "high_velocity": _high_velocity,
    "high_mach": _high_mach,
    "high_noise": _high_noise,
    "noise_unavailable": "The noise method has no value at this operating point. Ask the maker.",
    "below_controllable_range": lambda found, *_: (
        f"{_cv(found.value)} is under the start of the valve's curve, so the travel is unknown "
        "and it may not control. Choose a smaller trim."
    ),
    "exceeds_rating": lambda found, *_: (
        f"{_cv(found.value)} is more than the valve's rating or the end of its table allows "
        f"(rated {_cv(found.limit)}). Choose a larger trim."
    ),
    "margin_exceeds_rating": lambda found, *_: (
        f"The rated {_cv(found.limit)} covers the duty, but not with the safety factor. Choose a "
        "larger trim."
    ),
    "oversized": lambda found, point, _: (
        f"The duty uses {100 * found.value:.3g} % of the rated coefficient. If it is the largest "
        f"flow, choose a trim rated near {_cv(point.solution.trim.kv / _AIMED_UTILIZATION)}."
    ),
    "coefficient_outside_scope": lambda found, *_: (
        f"The coefficient is large for this size: Kv/(0.865 d²) is {found.value:.3g}, and the "
        f"standard holds under {found.limit:g}. Check the size, or choose a larger body."
    ),
    "specific_heat_ratio_outside_scope": lambda found, *_: (
        f"The specific heat ratio is {found.value:.3g}, and the standard holds from 1.08 to 1.65. "
        "Add margin."
    ),
    "xt_outside_scope": lambda found, *_: (
        f"xT is {found.value:.3g}, and the standard holds up to {found.limit:g}. Have the maker "
        "confirm the size."
    ),
    "small_pressure_drop": "The drop is under 0.1 psi (7 mbar), so a small error in either "
    "pressure changes the result a lot. Check the pressures and their units.",
    "non_turbulent": _non_turbulent,
    "near_regime_jump": "The standard's equations jump near this Reynolds number, so the flow and "
    "the coefficient may not give each other back. Add margin.",
}
