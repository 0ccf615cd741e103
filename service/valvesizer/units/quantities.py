"""A number with its unit."""

import unicodedata
from functools import lru_cache

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.lookup import LENGTH, PRESSURE, Dimension, find_unit, head_unit, known_unit
from valvesizer.units.numbers import split_number
from valvesizer.units.unit import Unit

_UNIT_OPENERS = "°º˚℃℉\"″”“'′’([#"


def parse_quantity(text: str, dimension: Dimension) -> tuple[float, Unit]:
    """`"6.8 barg"` as 6.8 and its unit. Raises RefusalError and nothing else."""
    number, _, spelling = text.partition(" ")
    unit = dimension.exact.get(spelling)
    if unit and unit.factor and len(number) < 32 and number.replace(".", "", 1).isdecimal():
        return float(number), unit
    return _parse_freely(text, dimension)


@lru_cache(maxsize=1024)  # a batch or a list repeats most of its quantities
def _parse_freely(text: str, dimension: Dimension) -> tuple[float, Unit]:
    value, spelling = split_number(text, fractions=dimension is LENGTH)
    spelling = spelling.removeprefix("-") if spelling.lower().startswith("-in") else spelling
    if not spelling:
        raise RefusalError(
            "invalid_quantity",
            f"{quoted(text)} has no unit.",
            cure=f"Add one, such as {dimension.examples}.",
        )
    if not _opens_a_unit(spelling[0]) and not (
        spelling[0].isdigit() and known_unit(spelling)  # a code such as 2K
    ):
        raise RefusalError(
            "invalid_quantity",
            f"{quoted(text)} is not one number and a unit.",
            cure=f"Write a single number, then a unit such as {dimension.examples}.",
        )
    unit = find_unit(spelling, dimension)
    unit.check(value)
    return value, unit


def _opens_a_unit(char: str) -> bool:
    """㎥ and （ count as the m and the bracket that they stand for."""
    return char.isalpha() or any(
        form.isalpha() or form in _UNIT_OPENERS
        for form in (char, unicodedata.normalize("NFKC", char)[0])
    )


def parse_head(text: str) -> tuple[float, Unit] | None:
    """`"10 ft head"` as 10 and a length. None for any other text, which may be a pressure."""
    if text.partition(" ")[2] in PRESSURE.exact:
        return None
    try:
        value, spelling = split_number(text)
    except RefusalError:
        return None  # parse_quantity refuses it in the same words
    unit = head_unit(spelling)
    return None if unit is None else (value, unit)
