"""A drop as a height of the flowing liquid. It becomes a pressure only with the density."""

import re

from valvesizer.units.vocabulary import LENGTHS, compact

_HEAD = re.compile(
    r"(?P<length>.+?)(?:of|de|di)?(?:head|hd|tdh|lc|cl|fs|fls|стж|стжидк(?:ости)?|напора?|液柱|扬程"
    r"|(?:(?:head|column|col|columna|coluna|colonne|colonna)(?:of|de|di)?)?"
    r"(?:flowing)?(?:liq|liquid[eo]?|fluido?)(?:head|hd|column|col)?|flu?e?ssigkeitssaule)"
)


def head_length(spelling: str) -> str | None:
    """The name of the length that a head is measured in, or None for any other text."""
    text = compact(spelling)
    if LENGTHS.get(text) in ("m", "ft"):  # a bare mm or in is more likely to be of water
        return LENGTHS[text]
    match = _HEAD.fullmatch(text)
    return LENGTHS.get(match["length"]) if match else None
