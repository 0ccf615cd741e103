"""Numbers in a query, which a spreadsheet writes with its own decimal mark."""

import re

from msgspec import inspect

from valvesizer.errors import RefusalError
from valvesizer.inputs.decimal_marks import LABELS, refuse_dot_beside
from valvesizer.units.numbers import could_be_grouped, decimal_mark_shown, split_number

_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_PERCENTAGES = ("/travel", "/fluid/concentration")
_SPACES = " \u00a0"


def with_decimal_comma(values: dict[str, str]) -> str | None:
    """A value which proves that the comma is the query's decimal mark."""
    numbers = (text for name, text in values.items() if name.rpartition(".")[2] not in LABELS)
    return next((each for each in numbers if "," in each and _is_decimal(each)), None)


def _is_decimal(text: str) -> bool:
    """In a bare number a comma is read as nothing else."""
    return bool(_NUMBER.fullmatch(text.strip(_SPACES))) or decimal_mark_shown(text) == ","


def number_of(text: str, field: inspect.FloatType, pointer: str, comma: str | None) -> float | None:
    """None where the text is no number. `1,025` has one meaning where 1025 is out of bounds."""
    bare = text.strip(_SPACES)
    if pointer in _PERCENTAGES:
        bare = bare.removesuffix("%").rstrip(_SPACES)
    if not _NUMBER.fullmatch(bare):
        return None
    number = float(bare.replace(",", "."))
    if abs(number) == float("inf"):
        return None
    if could_be_grouped(bare) and (field.le is None or 1000 * number <= field.le):
        if comma is not None:
            refuse_dot_beside(comma, bare, pointer)
        try:
            split_number(bare)
        except RefusalError as error:
            raise error.at(pointer) from None
    return number
