"""The few operations that differ between floats and arrays, so that one equation serves both."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

from msgspec import Struct

Numbers: TypeAlias = Any  # a float, or a NumPy array with a value for each row


class Arithmetic(Struct, frozen=True):
    """Functions with NumPy's meanings. An equation takes them as `xp`."""

    sqrt: Callable[[float], float]
    log: Callable[[float], float]
    sin: Callable[[float], float]
    asin: Callable[[float], float]
    minimum: Callable[[float, float], float]
    maximum: Callable[[float, float], float]
    where: Callable[[bool, float, float], float]
    any: Callable[[bool], Any]


# The built-in min and max take twice as long as these.
def _minimum(first: float, second: float) -> float:
    return second if second < first else first


def _maximum(first: float, second: float) -> float:
    return second if second > first else first


def _where(condition: bool, chosen: float, other: float) -> float:
    return chosen if condition else other


FLOATS = Arithmetic(math.sqrt, math.log, math.sin, math.asin, _minimum, _maximum, _where, bool)
