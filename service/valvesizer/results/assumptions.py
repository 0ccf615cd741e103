"""The defaults that only show once a valve is sized, since only then is it known which count."""

from functools import cache

from valvesizer.errors import listed
from valvesizer.inputs.notes import assumption, warning
from valvesizer.results.findings import Assessment
from valvesizer.schemas.common import Note
from valvesizer.schemas.solves import Factors
from valvesizer.sizing.checks import NOISE_FLOOR
from valvesizer.sizing.stages import GROWTH
from valvesizer.sizing.styles import DEFAULT_STYLE, DRILLED_CAGE, is_multipath, typical_factors

_SYMBOLS = {"fl": "FL", "xt": "xT", "fd": "Fd"}

_TYPICAL_XFZ = assumption(
    "xfz",
    "The onset of cavitation is estimated from FL and Fd.",
    cure="State valve.xfz from the maker.",
)
_DRILLED_XFZ = assumption(
    "xfz",
    "The onset of cavitation is estimated from FL and Fd, by a rule that does not cover drilled "
    "trims, so it and the noise are only a guess.",
    cure="State valve.xfz from the maker.",
)
_IMPLIED_STYLE = warning(
    "style_assumed",
    "The valve is rotary and names no style, so it takes a butterfly's factors.",
    cure="Set valve.style, or state the maker's factors.",
)
_STAGE_SPLIT = Note(
    "stage_split",
    "Where the maker's figures do not say otherwise, the drop is split as in a generic trim, "
    f"whose every stage has {GROWTH} times the coefficient of the one before.",
)
_ASSUMED_WALL = assumption(
    "noise_pipe",
    "The noise takes the schedule 40 wall of the nearest pipe size.",
    cure="State piping.wall_thickness, or a nominal size.",
)
_ASSUMED_PIPE = assumption(
    "noise_pipe",
    "The noise takes an outlet pipe of the valve's size, in schedule 40.",
    cure="State the piping.",
)
_NOISE_FLOOR = Note(
    "noise_floor", f"The noise is under {NOISE_FLOOR:g} dB(A), and is shown as that."
)
_UNKNOWN_TRIM = Note(
    "trim_type",
    "Without both a size and a rating, the viscous correction takes the trim as wide open. "
    "A larger trim, partly open, may need more.",
)


def add_assumptions(notes: list[Note], point: Assessment, factors: Factors) -> None:
    installation, valve = point.installation, point.solution.valve
    stated = installation.stated
    if stated.xfz is None and point.cavitation in ("none", "incipient"):
        is_drilled = stated.style == DRILLED_CAGE or installation.stages > 1
        notes.append(_DRILLED_XFZ if is_drilled else _TYPICAL_XFZ)
    if installation.stages > 1 and (point.stage_sigma or point.noise):
        notes.append(_STAGE_SPLIT)
    if point.noise is not None:
        notes += _of_noise(point, point.noise)
    if point.solution.capacity.viscous is not None and None in (valve.size, valve.rated_kv):
        notes.append(_UNKNOWN_TRIM)
    used = (factors.fl is not None, factors.xt is not None, factors.fd is not None)
    if note := _typical_factors(
        stated.style, installation.stages, installation.is_style_implied, installation.typical, used
    ):
        notes.append(note)


def implied_style_warnings(point: Assessment, factors: Factors) -> list[Note]:
    """A caution where the factor that sizes this fluid comes from a style that was only implied."""
    used = "fl" if factors.xt is None else "xt"
    return [_IMPLIED_STYLE] if used in point.installation.typical else []


def _of_noise(point: Assessment, level: float) -> list[Note]:
    stated, constants = point.installation.stated, point.installation.noise_constants
    is_liquid, assumed = point.duty.fluid.phase == "liquid", []
    if stated.acoustic_efficiency is None:
        assumed.append(
            f"Aη {constants.liquid_efficiency if is_liquid else constants.gas_efficiency}"
        )
    if stated.strouhal is None and not is_liquid:
        assumed.append(f"Stp {constants.strouhal}")
    fact = f"The noise takes {' and '.join(assumed)}, as for {constants.trim}."
    notes = (
        [assumption("noise_constants", fact, cure="State the maker's own if known.")]
        if assumed
        else []
    )
    line = point.installation.line
    if line is None or line.wall is None:
        notes.append(_ASSUMED_WALL if line else _ASSUMED_PIPE)
    return [*notes, _NOISE_FLOOR] if level < NOISE_FLOOR else notes


@cache
def _typical_factors(
    style: str | None,
    stages: int,
    is_implied: bool,
    unstated: tuple[str, ...],
    used: tuple[bool, ...],
) -> Note | None:
    names = [
        name for name, is_used in zip(_SYMBOLS, used, strict=True) if is_used and name in unstated
    ]
    if not names:
        return None
    typical = typical_factors(style, stages)
    values = listed((f"{_SYMBOLS[name]} {getattr(typical, name):g}" for name in names), "and")
    is_staged = is_multipath(style, stages)
    if (style is None or is_implied) and not is_staged:
        return assumption(
            "valve_style",
            f"The valve is taken as a {style or DEFAULT_STYLE} valve, with {values}.",
            cure="Set valve.style, or state the maker's factors.",
        )
    kind = f"a multipath trim of {stages} stages" if is_staged else f"the style {style}"
    return assumption(
        "typical_factors",
        f"Typical of {kind.replace('_', ' ')}: {values}.",
        cure="State the maker's own if known.",
    )
