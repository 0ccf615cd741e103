"""The file's decimal mark, from its figures and from how they rise."""

import re
from collections.abc import Iterator
from itertools import pairwise

from valvesizer.importing.catalog.fields.headers import COEFFICIENTS, QUANTITIES
from valvesizer.importing.catalog.layouts.cells import Grid, Notation, at
from valvesizer.importing.catalog.layouts.column import ATTRIBUTE, Column
from valvesizer.importing.catalog.layouts.sheet_layout import Line
from valvesizer.importing.tables.numbers import resolve_decimal_mark

_SMALL = ("fl", "xt", "fd", "km", "c1", "xfz", "sigma_limit", "travel")
_COUNTED = (
    *QUANTITIES,
    *_SMALL,
    "angle",
    "rangeability",
    "acoustic_efficiency",
    "strouhal",
    "last_stage_ratio",
)
_MAX_STEP_OF_RATINGS = 4


def find_notation(tables: list[tuple[list[Column], list[Line]]], grids: list[Grid]) -> Notation:
    """Find the decimal mark. Ratings are the weakest evidence, so they are tried last."""
    stored, separator = (
        frozenset(text for grid in grids for text in grid.stored),
        grids[0].separator,
    )
    figures = [each for table in tables for each in _figures(*table) if each[0] not in stored]
    figures += [each for table in tables for each in _along_curves(*table, stored)]
    mark = resolve_decimal_mark(figures, separator)
    if mark is None and (rising := [e for table in tables for e in _down_ratings(*table, stored)]):
        mark = resolve_decimal_mark(figures + rising, separator)
    return Notation(mark, stored)


def _figures(columns: list[Column], lines: list[Line]) -> Iterator[tuple[str, bool]]:
    """Yield each figure's text, and whether its column has only small ones."""
    for column in columns:
        if column.field in _COUNTED or (column.opening is not None and column.field != ATTRIBUTE):
            texts = filter(None, (at(line.cells, column.index) for line in lines))
            yield from ((text, column.field in _SMALL) for text in texts)


def _along_curves(
    columns: list[Column], lines: list[Line], stored: frozenset[str]
) -> Iterator[tuple[str, bool]]:
    for name in {each.field for each in columns if each.opening}:
        curve = sorted((c.opening, c.index) for c in columns if c.opening and c.field == name)
        for line in lines:
            yield from _proofs([at(line.cells, index) for _, index in curve], 100, stored)


def _down_ratings(
    columns: list[Column], lines: list[Line], stored: frozenset[str]
) -> Iterator[tuple[str, bool]]:
    for column in columns:
        if column.field in COEFFICIENTS and column.opening is None:
            for run in _runs_of_rising_size(columns, lines):
                texts = [at(line.cells, column.index) for line in run]
                yield from _proofs(texts, _MAX_STEP_OF_RATINGS, stored)


def _runs_of_rising_size(columns: list[Column], lines: list[Line]) -> list[list[Line]]:
    """Split the lines where the sizes begin again, since the ratings then do too."""
    index = next((each.index for each in columns if each.field == "size"), None)
    runs, last = [list[Line]()], 0
    for line in lines:
        size = None if index is None else re.search(r"\d{1,5}", at(line.cells, index))
        if size and int(size[0]) < last:
            runs.append([])
        last = int(size[0]) if size else last
        runs[-1].append(line)
    return runs


def _proofs(
    texts: list[str], max_step: float, stored: frozenset[str]
) -> Iterator[tuple[str, bool]]:
    """Yield a figure for each proof of a mark: after 850, 1,200 can only be grouped."""
    for before, text in pairwise(filter(None, texts)):
        if text in stored or not re.fullmatch(r"\d{3} \d[.,]\d{3}", f"{before} {text}"):
            continue
        if int(before) <= int(text[0] + text[2:]) <= max_step * int(before):
            yield "0.5" if "," in text else "0,5", False
