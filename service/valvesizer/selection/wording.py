"""A solve's notes in a selection, whose request has catalogue entries and no `valve`."""

import re
from functools import lru_cache

from msgspec.structs import replace

from valvesizer.schemas.common import Note

_ASKING = re.compile(r" (?:State|Set) valve\.(?:[^.]|\.\w)*\.$")
_IN_AN_ENTRY = {
    "State valve.xfz from the maker.": "Give the catalogue entry the maker's xfz.",
    "State valve.size and the rating.": "Give the entry a size.",
    "Set valve.style, or state the maker's factors.": "Give the entry a style, or its factors.",
}
_FIELD = re.compile(r"\bvalve\.(?=[a-z])")


def of_an_entry(notes: list[Note]) -> list[Note]:
    return [_reworded(note, is_entry=True) if "valve." in note.message else note for note in notes]


def of_no_entry(notes: list[Note]) -> list[Note]:
    """For a line-size valve that only shows the duty, of which nothing can be stated."""
    return [_reworded(note, is_entry=False) if "valve." in note.message else note for note in notes]


def _reworded(note: Note, *, is_entry: bool) -> Note:
    return replace(note, message=_message(note.message, is_entry))


@lru_cache(maxsize=256)
def _message(message: str, is_entry: bool) -> str:
    def asked(match: re.Match[str]) -> str:
        return f" {_IN_AN_ENTRY.get(match[0][1:], match[0][1:])}" if is_entry else ""

    return _FIELD.sub("", _ASKING.sub(asked, message).replace("both valve.", "both a "))
