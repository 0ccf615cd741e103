"""The file's decimal mark, from its figures and from how they rise."""

import re
from collections.abc import Iterator
from itertools import pairwise

from valvesizer.importing.catalog.fields.headers import COEFFICIENTS, QUANTITIES
from valvesizer.importing.catalog.layouts.cells import Stored, at, decimal_mark
from valvesizer.importing.catalog.layouts.columns import ATTRIBUTE, Column
from valvesizer.importing.catalog.layouts.sheet_layout import Line

_SMALL = ("fl", "xt", "fd", "km", "c1", "xfz", "sigma_limit", "travel")
_COUNTED = (*QUANTITIES, *_SMALL, "angle", "rangeability", "acoustic_efficiency", "strouhal")
_MAX_STEP_OF_RATINGS = 4


def mark_of(tables: list[tuple[list[Column], list[Line]]], separator: str | None) -> str | None:
    figures = [each for table in tables for each in _figures(*table)]
    figures += [each for table in tables for each in _along_curves(*table)]
    if mark := decimal_mark(figures, separator):
        return mark
    # Ratings need not rise, so they speak last.
    rising = [each for table in tables for each in _down_ratings(*table)]
    return decimal_mark(figures + rising, separator) if rising else None


def _figures(columns: list[Column], lines: list[Line]) -> Iterator[tuple[str, bool]]:
    """Each with whether its column has only small ones."""
    for column in columns:
        if column.field in _COUNTED or (column.opening is not None and column.field != ATTRIBUTE):
            texts = filter(None, (at(line.cells, column.index) for line in lines))
            yield from ((text, column.field in _SMALL) for text in texts)


def _along_curves(columns: list[Column], lines: list[Line]) -> Iterator[tuple[str, bool]]:
    for name in {each.field for each in columns if each.opening}:
        curve = sorted((c.opening, c.index) for c in columns if c.opening and c.field == name)
        for line in lines:
            yield from _proofs([at(line.cells, index) for _, index in curve], 100)


def _down_ratings(columns: list[Column], lines: list[Line]) -> Iterator[tuple[str, bool]]:
    for column in columns:
        if column.field in COEFFICIENTS and column.opening is None:
            for run in _runs_of_rising_size(columns, lines):
                texts = [at(line.cells, column.index) for line in run]
                yield from _proofs(texts, _MAX_STEP_OF_RATINGS)


def _runs_of_rising_size(columns: list[Column], lines: list[Line]) -> list[list[Line]]:
    """Where the sizes begin again, so do the ratings."""
    index = next((each.index for each in columns if each.field == "size"), None)
    runs, last = [list[Line]()], 0
    for line in lines:
        size = None if index is None else re.search(r"\d{1,5}", at(line.cells, index))
        if size and int(size[0]) < last:
            runs.append([])
        last = int(size[0]) if size else last
        runs[-1].append(line)
    return runs


def _proofs(texts: list[str], max_step: float) -> Iterator[tuple[str, bool]]:
    """After 850, 1,200 can only be grouped, which proves the other mark."""
    for before, text in pairwise(filter(None, texts)):
        if isinstance(text, Stored) or not re.fullmatch(r"\d{3} \d[.,]\d{3}", f"{before} {text}"):
            continue
        if int(before) <= int(text[0] + text[2:]) <= max_step * int(before):
            yield "0.5" if "," in text else "0,5", False
