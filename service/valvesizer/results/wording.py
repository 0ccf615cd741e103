"""A finding in words: what is wrong, and what to do about it."""

from collections.abc import Callable
from math import sqrt

from valvesizer.inputs.output_units import OutputUnits, rounded, short
from valvesizer.results.checks import smallest_outlet
from valvesizer.results.cross_checks import nozzle_kv
from valvesizer.results.findings import Assessment, Finding
from valvesizer.results.outlet import (
    FREEZING,
    LOW_TEMPERATURE_STEEL_LIMIT,
    NICKEL_STEEL_LIMIT,
    STEEL_LIMIT,
)
from valvesizer.schemas.common import Note
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import next_pipe

Said = str | tuple[str, str]  # a fact, or a fact and what to send
Wording = Callable[[Finding, Assessment, OutputUnits], Said]

DENSE_PHASE = (
    "The fluid is dense or supercritical, where the standard's equations are approximate. Add "
    "margin, and have the maker confirm the size."
)
_AIMED_UTILIZATION = 0.7
_STAINLESS = "Use austenitic stainless steel for the valve and the pipe"
_HARM_OF_COLD = {
    FREEZING: "so ice may form on the valve, and in it if the fluid is wet. Use an extended bonnet",
    STEEL_LIMIT: "the usual limit of carbon steel. Use low-temperature steel for the valve and "
    "the pipe",
    LOW_TEMPERATURE_STEEL_LIMIT: f"the usual limit of low-temperature carbon steel. {_STAINLESS}",
    NICKEL_STEEL_LIMIT: f"the usual limit of 3.5 % nickel steel. {_STAINLESS}",
}


# The role of the unit in which a check's figures are answered; or a fixed unit, with its scale.
_ROLES = {
    **dict.fromkeys(("cavitation_incipient", "cavitation_choked"), "pressure_drop"),
    **dict.fromkeys(("cold_outlet", "hydrate_risk", "dry_ice"), "temperature"),
    **{"small_pressure_drop": "pressure_drop", "high_velocity": "velocity"},
    "small_for_line": "length",
}
_FIXED_UNITS = {
    **dict.fromkeys(("oversized", "near_full_travel", "wet_outlet"), ("%", 100.0)),
    **dict.fromkeys(
        ("exceeds_rating", "margin_exceeds_rating", "below_controllable_range"), ("Cv", CV_PER_KV)
    ),
    **{"two_phase_uncertain": ("%", 100.0), "high_noise": ("dB(A)", 1.0)},
}


def word(finding: Finding, point: Assessment, output: OutputUnits) -> Note:
    """Turn a finding into a warning, with its figures in the caller's units."""
    wording = _WORDINGS[finding.code]
    said = wording(finding, point, output) if callable(wording) else wording
    message, cure = (said, None) if isinstance(said, str) else (" ".join(said), said[1])
    return Note(finding.code, message, finding.severity, cure, *_figures(finding, point, output))


def _figures(
    found: Finding, point: Assessment, output: OutputUnits
) -> tuple[float | None, float | None, str | None]:
    value, limit, role = found.value, found.limit, _ROLES.get(found.code)
    conditions = point.solution.conditions
    if found.code in ("choked_flow", "butterfly_choked"):
        value, limit = conditions.drop, point.solution.capacity.choked_drop or conditions.drop
        role = "pressure_drop"
    elif found.code in ("flashing", "style_unsuited"):
        value, limit = (conditions.inlet or 0.0) - conditions.drop, conditions.medium.vapor_pressure
        role = "vapor_pressure"
    elif role is None and value == limit == 1:
        return None, None, None
    if role is not None:
        shown = output.quantity(role, value)
        return shown.value, output.quantity(role, limit).value, shown.unit
    unit, scale = _FIXED_UNITS.get(found.code, ("1", 1.0))
    return rounded(value * scale), rounded(limit * scale), unit


def _cv(kv: float) -> str:
    return f"Cv {short(kv * CV_PER_KV)}"


def _sigma_below_limit(found: Finding, point: Assessment, output: OutputUnits) -> str:
    most = point.solution.conditions.drop * found.value / found.limit
    return (
        f"Sigma is {found.value:.3g}, under the maker's limit of {found.limit:g}. Keep the drop "
        f"under {output.text('pressure_drop', most)}, or choose a trim with a lower limit. "
        f"{_in_stages(point, '')}"
    ).rstrip()


def _high_velocity(found: Finding, point: Assessment, output: OutputUnits) -> str:
    speed, limit = output.text("velocity", found.value), output.text("velocity", found.limit)
    fact = f"The velocity in the {found.place} is {'at least ' * point.outlet_is_unknown}{speed}"
    if found.severity == "info":
        return (
            f"{fact}, above the {limit} that is usual in a gas line. The Mach number matters more."
        )
    if found.place == "inlet pipe":
        bore = point.installation.line.inlet_bore if point.installation.line else 0.0
        size = output.nominal(next_pipe(bore * sqrt(found.excess)))
        cure = f"Use an inlet pipe of {size} or more."
    else:
        cure = _larger_outlet(point, output)
    return f"{fact}, above the limit of {limit}. {cure}"


def _larger_outlet(point: Assessment, output: OutputUnits) -> str:
    """Only what is too small is named."""
    needed, size, line = smallest_outlet(point), point.solution.valve.size, point.installation.line
    part = "a body"
    if line is not None and min(line.outlet_size, line.outlet_bore) < needed:
        is_body_small = size is not None and size < needed
        part = "a body and an outlet pipe" if is_body_small else "an outlet pipe"
        needed = max(next_pipe(needed), 1.01 * line.outlet_size)  # its wall may be a heavy one
    return f"Use {part} of {output.nominal(needed)} or more."


def _in_stages(point: Assessment, otherwise: str) -> str:
    trims = point.trims
    if point.stages is None:
        is_at_hand = otherwise and (trims.stages > 1 or point.others.has_drilled)
        return (
            "Take less drop, or share it with a valve or an orifice in series."
            if is_at_hand
            else otherwise
        )
    if point.stages <= trims.stages:
        return f"It takes {point.stages} stages: use valves or orifices in series."
    if trims.stages > 1:
        return (
            f"It takes {point.stages} stages: use a trim of as many, or valves or orifices in "
            "series."
        )
    return (
        f"It takes {point.stages} stages: use a multistage trim, or valves or orifices in series."
    )


def _cavitation_incipient(found: Finding, point: Assessment, output: OutputUnits) -> str:
    if found.severity == "info":
        return "Slight cavitation has begun. That is usual, and seldom does damage."
    cure = _in_stages(point, "Use hardened or anti-cavitation trim, or take less drop.")
    return f"Cavitation may damage the trim, so ask the maker for its limit. {cure}"


def _cavitation_choked(found: Finding, point: Assessment, output: OutputUnits) -> str:
    cure = _in_stages(point, "Use an anti-cavitation trim, or a style with a higher FL.")
    choked = "The liquid" if point.installation.stages == 1 else "A stage"
    return f"{choked} is choked by heavy cavitation, which damages trim and pipe. {cure}"


def _cavitation_unchecked(found: Finding, point: Assessment, output: OutputUnits) -> Said:
    if point.sigma is None and point.installation.stages > 1:
        return (
            "Whether these stages are enough depends on the vapour pressure, which is not known.",
            "State fluid.vapor_pressure, or name the fluid, to check it.",
        )
    if point.sigma is None:
        return (
            "Even with no vapour pressure, this drop is enough for cavitation that may damage the "
            "trim.",
            "State fluid.vapor_pressure, or name the fluid, to check it.",
        )
    is_at_hand = (point.stages or 1) <= point.trims.stages
    cure = "less drop" if is_at_hand else f"the drop in {point.stages} stages"
    return (
        f"Sigma is {point.sigma:.3g}, and whether a drilled trim cavitates there is not known. "
        f"Have the maker confirm its limit, or take {cure}."
    )


def _oversized(found: Finding, point: Assessment, output: OutputUnits) -> str:
    fact = f"The duty uses {100 * found.value:.3g} % of the rated coefficient."
    if found.severity == "info":
        return f"{fact} That does no harm in an on-off valve."
    rating = _cv(point.solution.trim.kv / _AIMED_UTILIZATION)
    return f"{fact} If it is the largest flow, choose a trim rated near {rating}."


def _flashing(found: Finding, point: Assessment, output: OutputUnits) -> str:
    is_angle = point.trims.has_angle
    cure = f"Use {'' if is_angle else 'an angle body with '}hardened trim, and a wide outlet pipe."
    if point.outlet is None:
        return (
            f"The outlet is at or under the vapour pressure, so the liquid flashes. {cure} Its "
            "outlet velocity is known only for a fluid that is looked up."
        )
    return (
        f"The liquid flashes, and leaves as {100 * point.outlet.vapor_fraction:.3g} % vapour by "
        f"mass. {cure}"
    )


def _two_phase_uncertain(found: Finding, point: Assessment, output: OutputUnits) -> str:
    margin = 50 if point.flashes and found.value <= 0.3 else 20
    return (
        f"The standard does not cover two phases, and other methods ask for more. "
        f"Consider a margin of {margin} %, and have the maker confirm the size. It holds only for "
        "well-mixed flow, not for slugs."
    )


def _cold_outlet(found: Finding, point: Assessment, output: OutputUnits) -> str:
    return (
        f"The fluid leaves at {output.degrees(found.value)}, under "
        f"{output.degrees(found.limit)}, {_HARM_OF_COLD[found.limit]}, or heat the inlet."
    )


def _hydrate_risk(found: Finding, point: Assessment, output: OutputUnits) -> str:
    return (
        f"The gas leaves at {output.degrees(found.value)}, and hydrates can form "
        f"under about {output.degrees(found.limit)}. That matters only if it is wet: "
        "then heat it, dry it, or dose methanol or glycol."
    )


def _wet_outlet(found: Finding, point: Assessment, output: OutputUnits) -> str:
    return (
        f"{100 * (1 - found.value):.2g} % of the mass condenses in the valve. Drain the outlet "
        "pipe, and use hardened trim against droplets, or heat the inlet."
    )


def _dense_phase(found: Finding, point: Assessment, output: OutputUnits) -> str:
    kv, nozzle = point.solution.trim.kv, nozzle_kv(point.duty, point.solution)
    if nozzle is None:
        return DENSE_PHASE
    return (
        f"{DENSE_PHASE} As a check, an isentropic nozzle needs {_cv(nozzle)} (Kv {short(nozzle)}), "
        f"which is {abs(100 * (nozzle / kv - 1)):.0f} % {'more' if nozzle > kv else 'less'}."
    )


def _high_mach(found: Finding, point: Assessment, output: OutputUnits) -> str:
    verdict = "cannot pass this flow" if found.value >= 1 else "adds noise of its own"
    return (
        f"At Mach {found.value:.2f}, above {found.limit:g}, the outlet {verdict}. "
        f"{_larger_outlet(point, output)}"
    )


def _high_noise(found: Finding, point: Assessment, output: OutputUnits) -> str:
    trims, is_liquid = point.trims, point.duty.fluid.phase == "liquid"
    trim = "an anti-cavitation trim" if is_liquid else "a low-noise trim"
    if trims.stages > 1:
        trim = "an orifice downstream" if is_liquid else "a diffuser or silencer downstream"
    elif trims.has_drilled:
        trim = "a multistage trim" if is_liquid else "a multistage trim, a diffuser"
    harm = " That can crack the pipe." if found.severity == "critical" else ""
    in_stages = "valves in series" if trims.stages > 1 else "a drop in stages"
    path = in_stages if harm else "a heavier pipe wall or acoustic insulation"
    return (
        f"The noise is {'at least' if point.noise_is_lower_bound else 'about'} {found.value:.0f} "
        f"dB(A), above {found.limit:g}.{harm} Use {trim}, or {path}."
    )


def _non_turbulent(found: Finding, point: Assessment, output: OutputUnits) -> Said:
    if found.severity == "info":
        return f"The flow is not turbulent, and is corrected by FR = {found.value:.2f}."
    if point.solution.valve.size is None:
        return (
            "The flow is not turbulent. With no size the correction is at its largest, and gives "
            "up to three times the coefficient that a sized valve needs.",
            "State valve.size and the rating.",
        )
    return (
        "The flow is not turbulent, where the method may be off by a third. Add margin, and have "
        "the maker confirm the size."
    )


_WORDINGS: dict[str, Said | Wording] = {
    "cavitation_incipient": _cavitation_incipient,
    "cavitation_choked": _cavitation_choked,
    "cavitation_unchecked": _cavitation_unchecked,
    "flashing": _flashing,
    "style_unsuited": "Flashing soon erodes the disc, ball and seat of a rotary valve, and the "
    "pipe behind it. Use an angle or globe body with hardened trim.",
    "butterfly_choked": "The flow chokes at the disc, which may then vibrate and wear its shaft. "
    "Use a globe valve, or have the maker confirm this drop.",
    "small_for_line": lambda found, _, output: (
        "The body is under half the size of the line, whose loads may strain it. Use a body of "
        f"{output.nominal(0.96 * found.limit)} or more with a reduced trim, or support the pipe."
    ),
    "near_full_travel": lambda found, *_: (
        f"The valve is {100 * found.value:.0f} % open, which leaves little to control with. If it "
        "is to throttle here, choose a larger trim."
    ),
    "two_phase_uncertain": _two_phase_uncertain,
    "cold_outlet": _cold_outlet,
    "hydrate_risk": _hydrate_risk,
    "wet_outlet": _wet_outlet,
    "dry_ice": lambda found, _, output: (
        f"At the outlet's {output.degrees(found.value)}, carbon dioxide freezes to dry ice, which "
        "may block the valve and the pipe. Heat the inlet, or take less drop."
    ),
    "dense_phase": _dense_phase,
    "sigma_below_limit": _sigma_below_limit,
    "choked_flow": "The flow is choked: a lower outlet pressure passes no more. That is usual in a "
    "let-down.",
    "choking_unchecked": (
        "With this drop or vapour pressure the liquid may well cavitate or flash, "
        "and then needs a larger valve or a special trim.",
        "Add inlet_pressure to check that.",
    ),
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
    "oversized": _oversized,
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
    "small_pressure_drop": (
        "The drop is under 0.1 psi (7 mbar), so a small error in either "
        "pressure changes the result a lot.",
        "Check the pressures and their units.",
    ),
    "non_turbulent": _non_turbulent,
    "near_regime_jump": "The standard's equations jump near this Reynolds number, so the flow and "
    "the coefficient may not give each other back. Add margin.",
}
