"""Typical factors of valve styles (IEC 60534-2-1:2011, Table D.2)."""

from typing import NamedTuple


class Style(NamedTuple):
    description: str
    fl: float
    xt: float
    fd: float


class NoiseConstants(NamedTuple):
    """Aη for a gas and for a liquid, and Stp. `trim` is the row that they come from."""

    trim: str
    gas_efficiency: float
    strouhal: float
    liquid_efficiency: float


DEFAULT_STYLE = "globe"
DRILLED_CAGE = "globe_drilled_cage"

STYLES = {
    "globe": Style("Globe, contoured plug, flow to open", 0.90, 0.72, 0.46),
    "globe_flow_to_close": Style("Globe, contoured plug, flow to close", 0.80, 0.55, 1.00),
    "globe_v_port": Style("Globe, plug with 3 V-ports", 0.90, 0.70, 0.48),
    "globe_cage": Style("Globe, cage with 4 ports, outward flow", 0.90, 0.75, 0.41),
    "globe_drilled_cage": Style("Globe, cage with 60 holes", 0.90, 0.68, 0.13),
    "globe_double_port": Style("Globe, double port, contoured plug", 0.85, 0.70, 0.32),
    "angle": Style("Angle, contoured plug, flow to open", 0.90, 0.72, 0.46),
    "angle_flow_to_close": Style("Angle, contoured plug, flow to close", 0.80, 0.65, 1.00),
    "angle_venturi": Style("Angle, venturi", 0.50, 0.20, 1.00),
    "small_flow_v_notch": Style("Small flow trim, V-notch", 0.98, 0.84, 0.70),
    "eccentric_plug": Style("Eccentric spherical plug, flow to open", 0.85, 0.60, 0.42),
    "butterfly": Style("Butterfly, swing-through, at 70°", 0.62, 0.35, 0.57),
    "butterfly_offset": Style("Butterfly, offset seat, at 70°", 0.67, 0.35, 0.57),
    "ball": Style("Ball, full bore, at 70°", 0.74, 0.42, 0.99),
    "segmented_ball": Style("Segmented ball", 0.60, 0.30, 0.98),
}

FAMILIES = {
    **{style: style.partition("_")[0] for style in STYLES},
    **{"small_flow_v_notch": "globe", "eccentric_plug": "rotary_plug", "segmented_ball": "ball"},
}
ROTARY = tuple(style for style, family in FAMILIES.items() if family not in ("globe", "angle"))

# Multistage, multipath trims of two to five stages. Fd is the 120-hole cage's, by our choice.
MULTIPATH = tuple(
    Style("Multistage, multipath trim", fl, xt, 0.09)
    for fl, xt in ((0.97, 0.812), (0.99, 0.888), (0.99, 0.925), (0.99, 0.95))
)


def is_multipath(style: str | None, stages: int) -> bool:
    """Say whether a valve takes those factors. A rotary one recovers more, and keeps its own."""
    return stages > 1 and style not in ROTARY


def typical_factors(style: str | None, stages: int) -> Style:
    if is_multipath(style, stages):
        return MULTIPATH[min(stages - 2, len(MULTIPATH) - 1)]
    return STYLES[style or DEFAULT_STYLE]


# IEC 60534-8-3:2010, Table 4, and for liquids IEC 60534-8-4 as `fluids` documents it.
_PLUG = NoiseConstants("a contoured or V-port plug", -4.2, 0.19, -4.6)
_BUTTERFLY = NoiseConstants("a butterfly valve", -4.2, 0.3, -4.3)
_ROTARY = NoiseConstants("an eccentric plug or a segmented ball", -3.6, 0.3, -4.3)
NOISE_CONSTANTS = dict.fromkeys(STYLES, _PLUG) | {
    "globe_cage": NoiseConstants("a ported cage", -3.8, 0.2, -4.6),
    "globe_drilled_cage": NoiseConstants("a drilled cage", -4.8, 0.2, -4.6),
    **dict.fromkeys(("butterfly", "butterfly_offset"), _BUTTERFLY),
    **dict.fromkeys(("eccentric_plug", "ball", "segmented_ball"), _ROTARY),
}
