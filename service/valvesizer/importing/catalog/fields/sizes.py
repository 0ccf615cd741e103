"""A valve's size, as makers write it."""

import re

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.layouts.cells import Notation, number_in
from valvesizer.importing.catalog.report import refusal
from valvesizer.importing.tables.sizes import parse_designation, size_in
from valvesizer.units.lookup import LENGTH
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_quantity

_SMALL_DN = (6, 8, 10, 15, 20, 25, 32, 40, 50, 65, 80, 100, 125)
DN_STEPS = frozenset((*_SMALL_DN, *range(150, 1000, 50), *range(1000, 4001, 100)))
NPS_STEPS = frozenset(
    (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2.5, 3, 3.5, 5, *range(2, 49, 2))
)

_BARE = re.compile(r"[\d.,/ ½¼¾⅛⅜-]+(?:[eE]\+?\d+)?")


def is_standard(number: float) -> bool:
    return number in DN_STEPS or number in NPS_STEPS


def read_size(text: str, unit: str, notation: Notation) -> str | float:
    """As an entry has it, or a bare number that the whole file must settle."""
    text = text if len(text) < 100 else text[:100]
    if _BARE.fullmatch(text):
        number, rest = number_in(text, notation, fractions=True)
        if rest:
            raise refusal(
                f"{quoted(text)} is not one size.", cure="Give each size a row of its own."
            )
        if unit.upper() == "DN" and number < 3:
            raise refusal(f"DN{number:g} is not a size. For inches, head the column NPS.")
        if unit.upper() == "NPS":
            return f"NPS {number:.12g}"
        return f"{number:.12g} {unit}" if unit and unit.lower() != "nominal" else number
    try:
        if parse_nominal(text) or parse_quantity(text, LENGTH):
            return text
    except RefusalError:
        pass
    if size := parse_designation(text):
        return size
    if unit and (pair := re.fullmatch(r"([\d./ -]+?)\s*[\[(][^\])]*[\])]", text)):
        return read_size(pair[1], unit, notation)
    if size := size_in(text):
        return size
    raise refusal(f"{quoted(text)} is not one size.", cure='Write one like DN50, NPS 2 or 2".')


def system_of(numbers: set[float]) -> str | None:
    """`DN` or `NPS`, where a file's bare sizes are all standard in one and not in the other."""
    is_dn, is_nps = numbers <= DN_STEPS, numbers <= NPS_STEPS
    return None if is_dn == is_nps else "DN" if is_dn else "NPS"
