"""The checks on an operating point. Each runs when its inputs are there."""

from valvesizer.contract.common import Note
from valvesizer.contract.solves import Cavitation, Noise, Sizing, Velocity
from valvesizer.reading.display import rounded, short
from valvesizer.reading.duty import Duty
from valvesizer.reading.installation import Installation
from valvesizer.sizing import checks
from valvesizer.sizing.constants import N18
from valvesizer.sizing.flow import is_near_jump
from valvesizer.sizing.model import Solution
from valvesizer.sizing.styles import DEFAULT_STYLE, NOISE_CONSTANTS
from valvesizer.sizing.travel import ROUNDING
from valvesizer.units.lookup import CV_PER_KV, UNITS

_SCOPE_LOADING = (0.047 * N18) ** 2
_SMALL_DROP = 0.1 * UNITS["psi"].factor * (1 - ROUNDING)

_CAVITATION = {
    "incipient": Note(
        "cavitation_incipient",
        "Cavitation has begun. Ask the maker for the trim's limit; to avoid it, take less drop, "
        "raise the outlet pressure, or use an anti-cavitation trim.",
    ),
    "choked": Note(
        "cavitation_choked",
        "The liquid is choked by heavy cavitation, which damages trim and pipe. Use an "
        "anti-cavitation trim or a style with a higher FL, or take the drop in stages.",
    ),
    "flashing": Note(
        "flashing",
        "The outlet is at or under the vapour pressure, so the liquid flashes. Use an angle body "
        "with hardened trim, and a larger outlet pipe. Outlet velocity and noise are unknown.",
    ),
}
_TYPICAL_XFZ = Note(
    "xfz", "The onset of cavitation is estimated from FL and Fd. State valve.xfz from the maker."
)
_DRILLED_XFZ = Note(
    "xfz",
    "The onset of cavitation is estimated from FL and Fd, by a rule that does not cover drilled "
    "trims, so it and the noise are only a guess. State valve.xfz from the maker.",
)
_NOISE_FLOOR = Note(
    "noise_floor", f"The noise is under {checks.NOISE_FLOOR:g} dB(A), and is shown as that."
)
_GAS_CHOKED = Note(
    "choked_flow",
    "The flow is choked: a lower outlet pressure passes no more. Expect noise; a low-noise trim "
    "or a drop in stages helps.",
)
_NON_TURBULENT = Note(
    "non_turbulent",
    "The flow is not turbulent, where the method may be off by a third. Add margin, and have the "
    "maker confirm the size.",
)
_NON_TURBULENT_UNSIZED = Note(
    "non_turbulent",
    "The flow is not turbulent. With no size the correction is at its largest, and gives up to "
    "three times the coefficient that a sized valve needs. State valve.size and the rating.",
)
_NEAR_JUMP = Note(
    "near_regime_jump",
    "The standard's equations jump near this Reynolds number, so the flow and the coefficient "
    "may not give each other back. Add margin.",
)
_UNKNOWN_TRIM = Note(
    "trim_type",
    "Without both valve.size and a rating, the viscous correction takes the trim as wide open. "
    "A larger trim, partly open, may need more.",
)
_SMALL = Note(
    "small_pressure_drop",
    "The drop is under 0.1 psi (7 mbar), so a small error in either pressure changes the result "
    "a lot. Check the pressures and their units.",
)
_NOISE_UNAVAILABLE = Note(
    "noise_unavailable", "The noise method has no value at this operating point. Ask the maker."
)


def check_cavitation(
    answer: Sizing, duty: Duty, installation: Installation, solution: Solution
) -> float | None:
    """Returns the xFz used, if the check could be made."""
    if duty.inlet is None or duty.fluid.vapor_pressure is None:
        if answer.choked:
            answer.warnings.append(_CAVITATION["choked"])
        return None
    stated, trim = installation.stated, solution.trim
    xfz = stated.xfz or checks.typical_xfz(trim.kv * CV_PER_KV, trim.fl, trim.fd)
    state, sigma = checks.cavitation(solution, duty.inlet, xfz)
    answer.cavitation = Cavitation(state=state, sigma=rounded(sigma))
    if state != "none":
        answer.warnings.append(_CAVITATION[state])
    if stated.xfz is None and state in ("none", "incipient"):
        is_drilled = stated.style == "globe_drilled_cage"
        answer.assumptions.append(_DRILLED_XFZ if is_drilled else _TYPICAL_XFZ)
    if stated.sigma_limit is not None and sigma < stated.sigma_limit:
        most = solution.conditions.drop * sigma / stated.sigma_limit
        answer.warnings.append(
            Note(
                "sigma_below_limit",
                f"Sigma is {sigma:.3g}, under the maker's limit of {stated.sigma_limit:g}. Keep "
                f"the drop under {duty.reader.display.text('pressure_drop', most)}, or choose a "
                "trim with a lower limit.",
            )
        )
    return xfz


def check_velocity(
    answer: Sizing, duty: Duty, installation: Installation, solution: Solution
) -> None:
    found = checks.velocities(solution, installation.line)
    if found is None:
        return
    display, block = duty.reader.display, Velocity()
    if found.inlet_pipe is not None:
        block.inlet_pipe = display.quantity("velocity", found.inlet_pipe)
    flashing = answer.cavitation is not None and answer.cavitation.state == "flashing"
    if found.valve_outlet is not None and not flashing:
        block.valve_outlet = display.quantity("velocity", found.valve_outlet)
    if found.outlet_pipe is not None and not flashing:
        block.outlet_pipe = display.quantity("velocity", found.outlet_pipe)
    if block.inlet_pipe or block.valve_outlet:
        answer.velocity = block

    limit = checks.velocity_limit(solution.conditions.medium)
    if found.fastest > limit:
        place = found.fastest_place
        answer.warnings.append(
            Note(
                "high_velocity",
                f"The velocity in the {place} is {'at least ' if flashing else ''}"
                f"{display.text('velocity', found.fastest)}, above the usual limit of "
                f"{display.text('velocity', limit)}. Use a larger {place}.",
            )
        )
    if found.mach is not None:
        block.mach = rounded(found.mach)
        if found.mach > checks.MACH_LIMIT:
            verdict = "cannot pass this flow" if found.mach >= 1 else "adds noise of its own"
            answer.warnings.append(
                Note(
                    "high_mach",
                    f"At Mach {short(found.mach)} the outlet {verdict}. Use a larger body and "
                    f"pipe, to stay under Mach {checks.MACH_LIMIT}.",
                )
            )


def check_noise(
    answer: Sizing, duty: Duty, installation: Installation, solution: Solution, xfz: float | None
) -> None:
    fluid, inlet, line, stated = duty.fluid, duty.inlet, installation.line, installation.stated
    if line is None or line.wall is None or inlet is None or solution.valve.size is None:
        return
    pipe, typical = (line.outlet_bore, line.wall), NOISE_CONSTANTS[stated.style or DEFAULT_STYLE]
    if fluid.phase != "liquid":
        if fluid.temperature is None or fluid.molar_mass is None:
            return
        method = "IEC 60534-8-3:2010"
        efficiency = stated.acoustic_efficiency or typical.gas_efficiency
        strouhal = stated.strouhal or typical.strouhal
        level = checks.gas_noise(
            solution, inlet, *pipe, fluid.temperature, fluid.molar_mass, efficiency, strouhal
        )
        assumed = [] if stated.strouhal else [f"Stp {strouhal:g}"]
    else:
        flashing = answer.cavitation is None or answer.cavitation.state == "flashing"
        if flashing or xfz is None or fluid.speed_of_sound is None:
            return
        method, assumed = "IEC 60534-8-4:2015", []
        efficiency = stated.acoustic_efficiency or typical.liquid_efficiency
        level = checks.liquid_noise(solution, inlet, *pipe, fluid.speed_of_sound, xfz, efficiency)
    if level is None:
        answer.warnings.append(_NOISE_UNAVAILABLE)
        return
    if stated.acoustic_efficiency is None:
        assumed.insert(0, f"Aη {efficiency:g}")
    if assumed:
        message = (
            f"The noise takes {' and '.join(assumed)}, as for {typical.trim}. State the maker's "
            "own if known."
        )
        answer.assumptions.append(Note("noise_constants", message))
    if level < checks.NOISE_FLOOR:
        level = checks.NOISE_FLOOR
        answer.assumptions.append(_NOISE_FLOOR)
    answer.noise = Noise(level=rounded(level), method=method)
    if answer.velocity is not None and (answer.velocity.mach or 0.0) > checks.MACH_LIMIT:
        answer.noise.lower_bound = True
    if level > checks.NOISE_LIMIT:
        answer.warnings.append(
            Note(
                "high_noise",
                f"The noise is {'at least' if answer.noise.lower_bound else 'about'} {level:.0f} "
                f"dB(A), above {checks.NOISE_LIMIT:g}. Use a low-noise trim, a heavier pipe wall "
                "or acoustic insulation, or take less drop.",
            )
        )


def check_rating(answer: Sizing, solution: Solution, rated: float, *, largest: bool) -> None:
    """Only the `largest` case of a valve can show that it is oversized."""
    kv, curve = solution.trim.kv, solution.valve.curve
    answer.utilization = rounded(100 * kv / rated)

    def warn(code: str, message: str) -> None:
        answer.warnings.append(Note(code, message))

    if solution.is_below_curve:
        warn(
            "below_controllable_range",
            f"Cv {short(answer.cv)} is under the start of the valve's curve, so the travel is "
            "unknown and it may not control. Choose a smaller trim.",
        )
    elif (curve is not None and solution.opening is None) or kv > rated * (1 + ROUNDING):
        warn(
            "exceeds_rating",
            f"Cv {short(answer.cv)} is more than the valve's rating or the end of its table "
            f"allows (rated Cv {short(rated * CV_PER_KV)}). Choose a larger trim.",
        )
    elif answer.kv_with_margin and answer.kv_with_margin > rated * (1 + ROUNDING):
        warn(
            "margin_exceeds_rating",
            f"The rated Cv of {short(rated * CV_PER_KV)} covers the duty, but not with the safety "
            "factor. Choose a larger trim.",
        )
    if largest and kv < checks.OVERSIZED_UTILIZATION * rated * (1 - ROUNDING):
        warn(
            "oversized",
            f"The duty uses {answer.utilization:.3g} % of the rated coefficient. If it is the "
            f"largest flow, choose a trim rated near Cv {short(answer.cv / 0.7)}.",
        )


def check_scope(answer: Sizing, solution: Solution) -> None:
    """Where the standard stops vouching for its equations."""
    result, medium, warnings = solution.capacity, solution.conditions.medium, answer.warnings
    if result.loading >= _SCOPE_LOADING:
        warnings.append(
            Note(
                "coefficient_outside_scope",
                f"The coefficient is large for this size: Kv/(0.865 d²) is "
                f"{result.loading**0.5 / N18:.3g}, and the standard holds under 0.047. "
                "Check the size, or choose a larger body.",
            )
        )
    if medium.compressible:
        if answer.choked:
            warnings.append(_GAS_CHOKED)
        if not 1.08 <= medium.specific_heat_ratio <= 1.65:
            warnings.append(
                Note(
                    "specific_heat_ratio_outside_scope",
                    f"The specific heat ratio is {medium.specific_heat_ratio:.3g}, and the "
                    "standard holds from 1.08 to 1.65. Add margin.",
                )
            )
        if solution.trim.xt > 0.84:
            warnings.append(
                Note(
                    "xt_outside_scope",
                    f"xT is {solution.trim.xt:.3g}, and the standard holds up to 0.84. "
                    "Have the maker confirm the size.",
                )
            )
    if solution.conditions.drop < _SMALL_DROP:
        warnings.append(_SMALL)
    if result.viscous is not None:
        warnings.append(_NON_TURBULENT if solution.valve.size else _NON_TURBULENT_UNSIZED)
        if solution.valve.size is None or solution.valve.rated_kv is None:
            answer.assumptions.append(_UNKNOWN_TRIM)
    if is_near_jump(solution):
        warnings.append(_NEAR_JUMP)
