"""A liquid that is not looked up, and whose name or state shows that a default will not do."""

import re

from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note

_LONGEST_NAME = 120
_LIGHT = 650.0  # kg/m3: a hydrocarbon this light is near its boiling point, or under pressure
_HOT = 373.15  # K
_WHERE_IT_GOES = re.compile(r"(?i)\s(?:to|from|for|ex)\s")
_VOLATILE = re.compile(
    r"(?i)\b(?:lpg|lng|ngl|glp|gpl|liquefied|refrigerant|unstabili[sz]ed|(?:live|wild) \w+"
    r"|(?:hc|hydrocarbon|gas) condensate)\b"
)
_WATERY = re.compile(
    r"(?i)\b(?:\w*water|\w*wasser|eau|[aá]gua|[ck]ondens\w+|bfw|blowdown|drains?|brine|milk|juice|wort"
    r"|liquor|amine|solution)\b"
)
THICK_LIQUIDS = (
    r"molasses|melasse|melaza|melaço|syrup|sirup|sirop|jarabe|xarope|honey|glucose|massecuite"
    r"|chocolate|paste|glycer(?:ine?|ol)|bitumen?|asphalt|tar|pitch|resin|(?:vacuum )?residue"
    r"|hfo|bunker(?: c| oil| fuel)?|mazut|мазут|schweröl|fioul lourd"
    r"|(?:heavy(?: fuel)?|furnace|lube|lubricating|gear|hydraulic) oil|heavy crude(?: oil)?"
    r"|fuel oil (?:no\.? ?|#)[56]|(?:no\.? ?)?[56] (?:fuel )?oil|vg ?\d{2,4}|\d{3,6} ?c(?:st|p)"
)
# The noun ends the name: "Bitumen tank wash water" is thin.
_THICK = re.compile(rf"(?i)\b(?:{THICK_LIQUIDS})\b(?:\W|\d|iso|vg|sae|cst|brix|bx)*$")

_MAY_FLASH = warning(
    "cavitation_unchecked",
    "A liquid so light, volatile or hot may well flash or cavitate, and then needs a larger valve "
    "than shown. State fluid.vapor_pressure to check it.",
    "caution",
)
_MAY_BE_VISCOUS = warning(
    "viscosity_unchecked",
    "By its name this liquid is viscous, but it is sized as if thin, and may need a valve several "
    "times as large. State fluid.viscosity at the inlet temperature.",
)


def subject_of(name: str | None) -> str:
    """What flows: the water of "Water to acid cooler"."""
    return _WHERE_IT_GOES.split((name or "")[:_LONGEST_NAME], maxsplit=1)[0]


def doubt_of_vapor_pressure(name: str | None, density: float, kelvin: float | None) -> Note | None:
    if density < _LIGHT:
        return _MAY_FLASH
    subject = name and subject_of(name)
    if subject and (
        _VOLATILE.search(subject) or ((kelvin or 0) > _HOT and _WATERY.search(subject))
    ):
        return _MAY_FLASH
    return None


def doubt_of_viscosity(name: str) -> Note | None:
    return _MAY_BE_VISCOUS if _THICK.search(subject_of(name)) else None
