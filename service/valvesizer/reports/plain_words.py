"""An answer's words as they go into a document, whose reader has never seen the API."""

import re

from valvesizer.codes import WARNINGS
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Requirement

_UNITS = {"degC": "°C", "degF": "°F", "degR": "°R", "m3": "m³", "ft3": "ft³", "cm2": "cm²"}
_UNIT = re.compile(r'"[^"]*"|deg[CFR]\b|(?:m3|ft3|cm2)\b')
_REQUIREMENTS = {
    **{"min_pn": "Pressure rating", "min_pressure_class": "Pressure rating"},
    **{"material": "Body material", "style_family": "Style", "remarks": "Remark"},
    **{"max_noise": "Noise limit", "max_velocity": "Velocity limit", "max_mach": "Mach limit"},
    **{"min_travel": "Least travel", "max_travel": "Most travel", "preferred_size": "Size"},
    **{"min_size": "Least size", "max_size": "Largest size", "min_authority": "Least authority"},
    **{"rated_cv": "Rating", "rated_kv": "Rating", "allow_cavitation": "Cavitation allowed"},
    "shutoff_pressure_drop": "Shut-off drop",
}
_KEYWORDS = ("style", "style_family", "characteristic")  # whose values are ours, not the caller's


def printed_unit(text: str) -> str:
    """Set the units in a text as print has them. What is in quotation marks stays as it is."""
    return _UNIT.sub(lambda match: _UNITS.get(match[0], match[0]), text)


def title_of(note: Note) -> str:
    return WARNINGS[note.code].title if note.code in WARNINGS else "A note on the enquiry"


def printed_requirement(each: Requirement) -> tuple[str, str, str]:
    """Return a requirement's title, what was asked, and what is offered."""
    title = _REQUIREMENTS.get(each.name) or each.name.replace("_", " ").capitalize()
    asked, offered = each.asked, each.offered or ""
    if each.name in _KEYWORDS:
        return title, asked.replace("_", " "), offered.replace("_", " ")
    if each.name in ("remarks", "model", "material"):
        return title, asked, offered
    return title, printed_unit(asked), printed_unit(offered)


def shortfall(each: Requirement) -> str:
    """Word a requirement that is not met."""
    title, asked, offered = printed_requirement(each)
    if each.result == "deviates":
        return f"{title}: {asked} is asked for, and {offered} is offered."
    return (
        f"Not confirmed: {asked}"
        if each.name == "remarks"
        else f"{title}: {asked} is not confirmed."
    )
