"""Spellings with two meanings."""

import re

from valvesizer.errors import ValvesizerError


class Doubt(ValvesizerError):
    """What a spelling could mean, and what to write instead."""

    def __init__(self, readings: str, cure: str) -> None:
        super().__init__(readings, cure)
        self.readings = readings
        self.cure = cure


# Each maker of flow meters has its own standard state, so these have no usual one. They are folded.
NEED_CONDITIONS = {
    "slpm": "SL/min", "slm": "SL/min", "slph": "SL/h", "slps": "SL/s",
    "sccm": "SmL/min", "scc/min": "SmL/min", "sccs": "SmL/s", "scc/s": "SmL/s",
    "scch": "SmL/h", "scc/h": "SmL/h",
}  # fmt: skip

# Matched against the folded spelling, or where the case matters against the typed one.
_SPELLINGS = [
    (r"tons?/\w+", False, "metric, short or long tons", "t/h for tonnes, or lb/h"),
    (r"m[sn]m3/\w+|mscm[dh]", False, "thousands or millions", "Sm3/d, Nm3/d or kSm3/d"),
    (r"mbpd|mbbl/\w+|mb/d", False, "thousands or millions of barrels", "kbpd or bbl/d"),
    (
        "|".join(NEED_CONDITIONS),
        False,
        "a volume at 0, 20 or 25 °C",
        "NL/min or NmL/min for 0 °C, or set standard_conditions.temperature",
    ),
    (r"kgp[md]", False, "kilograms or thousands of gallons", "kg/min, kg/d, gpm or gpd"),
    (r"mlbs?/\w+", False, "thousands or millions of pounds", "klb/h or lb/h"),
    (r"mPa(?!\W*[sS]).*", True, "millipascals or megapascals", "MPa or Pa"),
    (r"m[lL]\s*/\s*d.*|M[lL]\s*/\s*[hms].*", True, "millilitres or megalitres", "L/h or m3/d"),
]
_AMBIGUOUS = [(re.compile(text), case, means, cure) for text, case, means, cure in _SPELLINGS]


def check_one_meaning(typed: str, folded: str) -> None:
    for pattern, as_typed, readings, cure in _AMBIGUOUS:
        if pattern.fullmatch(typed if as_typed else folded):
            raise Doubt(readings, cure)
