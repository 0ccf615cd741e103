"""An answer's words and numbers as they go into a document, whose reader has never seen the API."""

import re
from functools import lru_cache

from valvesizer.codes import WARNINGS
from valvesizer.schemas.common import Note

# A closing sentence that tells a program which field to send.
_FOR_CALLERS = re.compile(r"(?<=\.) (?:Set|State|Give|Add) (?!margin|it more)(?:[^.]|\.\w)*\.$")
_FIELD = re.compile(r'"[^"]*"|\b(?:fluid|valve|piping|criteria)\.[a-z_]+\b|\b[a-z]+(?:_[a-z]+)+\b')
_UNITS = {"degC": "°C", "degF": "°F", "degR": "°R", "m3": "m³", "ft3": "ft³", "cm2": "cm²"}
_UNIT = re.compile(r'"[^"]*"|deg[CFR]\b|(?:m3|ft3|cm2)\b')


def printed_unit(text: str) -> str:
    """Also in a sentence. What is in quotation marks is the caller's own, and stays."""
    return _UNIT.sub(lambda match: _UNITS.get(match[0], match[0]), text)


@lru_cache(maxsize=2048)
def plain_message(message: str) -> str:
    def in_words(match: re.Match[str]) -> str:
        if match[0].startswith('"'):
            return match[0]
        return match[0].replace("fluid.", "").replace(".", " ").replace("_", " ")

    text = _FOR_CALLERS.sub("", message).replace("in /v1/fluids", "a listed fluid")
    return printed_unit(_FIELD.sub(in_words, text))


def title_of(note: Note) -> str:
    return WARNINGS[note.code].title
