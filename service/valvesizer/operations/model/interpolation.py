"""Many values of a slow, smooth function of two variables, from a few.

A Chebyshev series is fitted over the box that the rows span, and is used only if its last terms
show that it has converged. Otherwise the box is halved, until the rows are so few that each is
worked out by itself. Nothing is kept from one call to the next.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from valvesizer.operations.model.arrays import Array, Rows

Function = Callable[[float, float], Sequence[float] | None]

_NODES = np.cos(np.linspace(0.0, np.pi, 15))  # with both ends, where a phase would change first
_ONE_NODE = np.zeros(1)
_MIN_ROWS_PER_NODE = 2
_BLOCK = 1024  # rows whose terms fit the processor's cache


def values_at(function: Function, x: Array, y: Array, tolerances: Array) -> Array:
    """A row of the result for each of the function's values; NaN where it gives None.

    `x` must be positive, since the series is in its logarithm. `tolerances` are absolute.
    """
    found = np.full((tolerances.size, x.size), np.nan)
    boxes = [np.arange(x.size)]
    while boxes:
        rows = boxes.pop()
        axes = (_Axis(np.log(x[rows])), _Axis(y[rows]))
        count = axes[0].nodes.size * axes[1].nodes.size
        if count == 1 or rows.size < _MIN_ROWS_PER_NODE * count:
            _one_by_one(function, x, y, rows, found)
            continue
        terms = _fit(function, *axes)
        if terms is None:  # the box holds states that have no values
            errors = [axes[0].half, 10 * axes[1].half / axes[1].middle]
        else:
            errors = [_error(terms, tolerances), _error(terms.swapaxes(1, 2), tolerances)]
            if max(errors) <= 1:
                found[:, rows] = _evaluated(terms, *axes)
                continue
        is_low = axes[int(errors[1] > errors[0])].scaled < 0
        if is_low.all() or not is_low.any():  # they differ only in their last digit
            _one_by_one(function, x, y, rows, found)
        else:
            boxes += [rows[is_low], rows[~is_low]]
    return found


class _Axis:
    """One variable of some rows, scaled to run from −1 to 1."""

    def __init__(self, values: Array) -> None:
        low, high = float(values.min()), float(values.max())
        self.middle, self.half = (low + high) / 2, (high - low) / 2
        self.scaled = (values - self.middle) / (self.half or 1.0)
        self.nodes = _NODES if self.half else _ONE_NODE

    @property
    def points(self) -> Array:
        return self.middle + self.half * self.nodes

    def polynomials(self, at: Array) -> Array:
        return np.asarray(chebvander(at, self.nodes.size - 1), dtype=float)


def _one_by_one(function: Function, x: Array, y: Array, rows: Rows, found: Array) -> None:
    known: dict[tuple[float, float], Sequence[float] | None] = {}
    for row, *point in zip(rows.tolist(), x[rows].tolist(), y[rows].tolist(), strict=True):
        key = point[0], point[1]
        if key not in known:
            known[key] = function(*key)
        if (values := known[key]) is not None:
            found[:, row] = values


def _fit(function: Function, first: _Axis, second: _Axis) -> Array | None:
    """The series' terms, by value and by degree in each variable."""
    samples = []
    for x in np.exp(first.points).tolist():
        for y in second.points.tolist():
            if (values := function(x, y)) is None:
                return None
            samples.append(values)
    grid = np.array(samples).T.reshape(-1, first.nodes.size, second.nodes.size)
    left, right = (np.linalg.inv(axis.polynomials(axis.nodes)) for axis in (first, second))
    return np.asarray(left @ grid @ right.T, dtype=float)


def _error(terms: Array, tolerances: Array) -> float:
    """The size of the first variable's last two degrees, as a multiple of what is allowed."""
    if terms.shape[1] == 1:
        return 0.0
    return float((np.abs(terms[:, -2:]).max(axis=(1, 2)) / tolerances).max())


def _evaluated(terms: Array, first: _Axis, second: _Axis) -> Array:
    blocks = []
    for start in range(0, first.scaled.size, _BLOCK):
        x, y = (axis.polynomials(axis.scaled[start : start + _BLOCK]).T for axis in (first, second))
        # A matrix product would start threads, which cost more than they save here.
        blocks.append(np.einsum("vin,in->vn", np.einsum("vij,jn->vin", terms, y), x))
    return np.concatenate(blocks, axis=1)
