"""Roots and peaks of functions of one variable."""

from collections.abc import Callable, Iterable

from fluids.numerics import NotBoundedError, UnconvergedError, brenth

Function = Callable[[float], float]

# What a search raises at sizes that no real duty has.
SEARCH_ERRORS: tuple[type[Exception], ...] = (
    ArithmeticError,
    ValueError,
    NotBoundedError,
    UnconvergedError,
)

_GOLDEN = 0.3819660112501051
_PEAK_STEPS = 40  # narrows the interval to 4e-9 of its width, so a smooth peak's value is exact


def root(
    function: Function,
    low: float,
    high: float,
    at_low: float,
    at_high: float,
    precision: float = 1e-13,
) -> float:
    """Where `function` changes sign between two points at which its values are known."""
    found: float = brenth(
        function, low, high, xtol=1e-300, rtol=precision, maxiter=500, fa=at_low, fb=at_high
    )
    return found


def peak(
    function: Function, low: float, high: float, steps: int = _PEAK_STEPS
) -> tuple[float, float]:
    """The place and the value of the one maximum in an interval, by golden section."""
    best = low + _GOLDEN * (high - low)
    at_best = function(best)
    for _ in range(steps):
        far_end = high if high - best > best - low else low
        trial = best + _GOLDEN * (far_end - best)
        at_trial = function(trial)
        if at_trial > at_best:
            best, at_best, trial = trial, at_trial, best
        if trial > best:
            high = trial
        else:
            low = trial
    return best, at_best


def first_root(
    function: Function, start: float, at_start: float, grid: Iterable[float]
) -> float | None:
    """Where a function that is negative at `start` first reaches zero along a rising grid.

    A hump between grid points is searched too, so a narrow first root is not stepped over.
    """
    before, at_before = last, at_last = start, at_start
    for point in grid:
        value = function(point)
        if value >= 0:
            return root(function, last, point, at_last, value)
        if at_before <= at_last > value:
            top, at_top = peak(function, before, point)
            if at_top >= 0:
                return root(function, before, top, at_before, at_top)
        before, at_before, last, at_last = last, at_last, point, value
    return None
