"""The cells that leakage and thrust need. Each is also an attribute, so none is ever a fault."""

import re
from typing import Any

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.fields.header_units import SEAT_DIMENSIONS, unit_in
from valvesizer.importing.catalog.layouts.cells import Notation, number_in
from valvesizer.vocabulary.ratings import parse_leakage_class
from valvesizer.vocabulary.text import plain

SEAT_FIELDS = ("leakage_class", "packing", *SEAT_DIMENSIONS)


def read_seat(field: str, unit: str, text: str, notation: Notation) -> dict[str, Any]:
    """Read a leakage class, a packing or a dimension. A cell that is not one gives nothing."""
    words = " ".join(re.findall(r"[a-z0-9]+", plain(text)))
    if field == "leakage_class":
        value = parse_leakage_class(text, unit)
    elif field == "packing":
        value = _packing(words)
    else:
        value = _dimension(field, unit, text, notation)
    return {} if value is None else {field: value}


def _packing(words: str) -> str | None:
    is_ptfe, is_graphite = re.search("ptfe|teflon", words), re.search("graphit|grafoil", words)
    if bool(is_ptfe) == bool(is_graphite) or re.search("live|spring|enviro", words):
        return None  # a live-loaded packing has a friction of its own
    return "graphite" if is_graphite else "double_ptfe" if "double" in words else "ptfe"


def _dimension(field: str, unit: str, text: str, notation: Notation) -> str | None:
    try:
        value, rest = number_in(text, notation, fractions=True)
    except RefusalError:
        return None
    found = unit_in(rest or unit, SEAT_DIMENSIONS[field])
    return f"{value:.12g} {found.name}" if found and value > 0 else None
