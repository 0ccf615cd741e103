"""A drop as a height of the flowing liquid. It becomes a pressure only with the density."""

import re

from valvesizer.units.words import LENGTHS, compact, grammar

_OF, _COLUMN = grammar("of"), grammar("column")
_HEAD = re.compile(
    rf"(?P<length>.+?){_OF}?(?:{grammar('head')}"
    rf"|(?:{_COLUMN}{_OF}?)?(?:flowing)?{grammar('liquid')}{_COLUMN}?)"
)


def head_length(spelling: str) -> str | None:
    """Return the name of the length that a head is measured in, or None for any other text."""
    text = compact(spelling)
    if LENGTHS.get(text) in ("m", "ft"):  # a bare mm or in is more likely to be of water
        return LENGTHS[text]
    match = _HEAD.fullmatch(text)
    return LENGTHS.get(match["length"]) if match else None
