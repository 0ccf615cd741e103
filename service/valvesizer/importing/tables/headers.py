"""Taking one header apart: the runs of words that could be its unit, and the name that is left."""

import re
from collections.abc import Iterator

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.importing.formats.sheet import Cell, is_blank, text_of
from valvesizer.units.lookup import head_unit, known_unit
from valvesizer.vocabulary.text import UNSPACED

BRACKETED = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")

_TOKENS = re.compile(rf"{BRACKETED.pattern}|[^\s\[(,:]+")
_INSIDE_A_TOKEN = re.compile(rf"[_/]|(?<=[{UNSPACED}])(?=[!-~°℃])")
_FULL_WIDTH = str.maketrans("（）【】［］，：／", "()[][],:/")
_MAX_TOKENS, _MAX_UNIT_TOKENS = 20, 5


class Split(Struct, frozen=True, gc=False):
    """A header as what may be its unit, and the rest."""

    unit: str
    name: str
    is_bracketed: bool


def tidy_header(text: str) -> str:
    """Return a header on one line, with plain brackets and commas."""
    return " ".join(text.translate(_FULL_WIDTH).split())


def unit_text(cell: Cell) -> str:
    """Return a unit from a cell of its own, without the brackets that it may have there."""
    text = tidy_header(text_of(cell))
    match = BRACKETED.fullmatch(text)
    return "" if is_blank(cell) else (match[match.lastindex or 0] if match else text).strip()


def unit_splits(text: str, *, by_words: bool = True) -> Iterator[Split]:
    """Yield each way to take a unit out of a header, the longest first.

    Unless `by_words`, only a single word or bracket is tried.
    """
    for start, end in sorted(_places(text, by_words), key=lambda p: (p[0] - p[1], -p[0])):
        written, is_bracketed = text[start:end].rstrip("*"), text[start] in "[("
        if start and written.lower().startswith("in ") and not _is_in_inches(written):
            continue
        # In "Pressure in bar", the "in" is not the inlet.
        before = text[:start] if is_bracketed else re.sub(r"(?i)\bin[ _]$", "", text[:start])
        name = f"{before} {text[end:]}"
        if "_" in written and not is_bracketed:
            yield Split(re.sub(r"_(?:per_)?", "/", written), name, is_bracketed)
        yield Split(unit_text(written), name, is_bracketed)


def _places(text: str, by_words: bool) -> set[tuple[int, int]]:
    tokens = [match.span() for match in _TOKENS.finditer(text)][:_MAX_TOKENS]
    places = set()
    for first, (start, end) in enumerate(tokens):
        starts = [start]
        if by_words and text[start] not in "[(":
            starts += [start + m.end() for m in _INSIDE_A_TOKEN.finditer(text[start:end])][:4]
        for _, last in tokens[first : first + (_MAX_UNIT_TOKENS if by_words else 1)]:
            places |= {(each, last) for each in starts if each < last}
    return places


def _is_in_inches(text: str) -> bool:
    """Say whether a text such as "in H2O" is a unit, and not "in" and then a unit."""
    try:
        unit = known_unit(text)
    except RefusalError:
        return True
    return (unit is not None and unit.kind == "pressure") or head_unit(text) is not None
