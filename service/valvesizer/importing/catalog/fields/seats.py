"""The cells that leakage and thrust need. Each is also an attribute, so none is ever a fault."""

import re
from typing import Any

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.fields.header_units import SEAT_DIMENSIONS, unit_in
from valvesizer.importing.catalog.layouts.cells import number_in
from valvesizer.vocabulary.valves import plain

SEAT_FIELDS = ("leakage_class", "packing", *SEAT_DIMENSIONS)

_STANDARDS = re.compile(r"\b(?:ansi|fci|iec|en|class|cl|klasse|70 2|60534 4)\b")
# A leakage of 5 % or of 5 mL/min is not class V.
_RATE = re.compile(r"(?i)[%‰<≤]|per ?cent|\b(?:lpm|gpm|scf[hm]|bubbles)\b|/ ?(?:h|min|s)\b")
_ROMAN = {"2": "II", "3": "III", "4": "IV", "5": "V", "6": "VI"}


def read_seat(field: str, unit: str, text: str, mark: str | None) -> dict[str, Any]:
    """Nothing, where the cell does not give one value."""
    words = " ".join(re.findall(r"[a-z0-9]+", plain(text)))
    if field == "leakage_class":
        bare = _STANDARDS.sub("", words).strip().upper()
        is_rate = bool(_RATE.search(f"{text} {unit}"))
        value = bare if bare in _ROMAN.values() else None if is_rate else _ROMAN.get(bare)
    elif field == "packing":
        value = _packing(words)
    else:
        value = _dimension(field, unit, text, mark)
    return {} if value is None else {field: value}


def _packing(words: str) -> str | None:
    is_ptfe, is_graphite = re.search("ptfe|teflon", words), re.search("graphit|grafoil", words)
    if bool(is_ptfe) == bool(is_graphite) or re.search("live|spring|enviro", words):
        return None  # a live-loaded packing has a friction of its own
    return "graphite" if is_graphite else "double_ptfe" if "double" in words else "ptfe"


def _dimension(field: str, unit: str, text: str, mark: str | None) -> str | None:
    try:
        value, rest = number_in(text, mark, fractions=True)
    except RefusalError:
        return None
    found = unit_in(rest or unit, SEAT_DIMENSIONS[field])
    return f"{value:.12g} {found.name}" if found and value > 0 else None
