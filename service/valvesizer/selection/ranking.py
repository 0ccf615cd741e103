"""The order of candidates. It depends on the valves alone, never on the catalogue's order."""

from enum import IntEnum
from math import inf
from typing import NamedTuple


class Fit(IntEnum):
    GOOD = 0
    FAST_OR_OVERSIZED = 1
    NEAR_SONIC = 2


class Rank(NamedTuple):
    """Sorts best first. `identity` settles a tie between valves that are otherwise alike."""

    rejected: bool
    fit: Fit
    size: float
    rated_kv: float
    identity: tuple[str, bytes]


def rank(
    accepted: bool,
    fit: Fit,
    size: float | None,
    rated_kv: float | None,
    identity: tuple[str, bytes],
) -> Rank:
    """The smallest body, then the smallest rating. What is unknown goes last."""
    return Rank(
        not accepted,
        fit if accepted else Fit.GOOD,
        round(size or inf, 9),
        round(rated_kv or inf, 9),
        identity,
    )
