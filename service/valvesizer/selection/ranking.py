"""The order of candidates. It depends on the valves alone, never on the catalogue's order."""

from math import inf
from typing import NamedTuple


class Rank(NamedTuple):
    """Sorts best first. `identity` settles a tie between valves that are otherwise alike."""

    rejected: bool
    fast_or_oversized: bool
    size: float
    rated_kv: float
    identity: tuple[str, bytes]


def rank(
    accepted: bool,
    fast_or_oversized: bool,
    size: float | None,
    rated_kv: float | None,
    identity: tuple[str, bytes],
) -> Rank:
    """The smallest body, then the smallest rating. What is unknown goes last."""
    return Rank(
        not accepted,
        accepted and fast_or_oversized,
        round(size or inf, 9),
        round(rated_kv or inf, 9),
        identity,
    )
