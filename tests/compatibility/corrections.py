"""Where today's answer differs from that of release 1.0 on purpose, and why."""

from collections.abc import Callable
from typing import NamedTuple


class Correction(NamedTuple):
    """`applies` sees a recorded exchange, and `paths` matches the places that may differ in it."""

    reason: str
    applies: Callable[[dict], bool]
    paths: str


def named(*ids):
    return lambda exchange: exchange["id"] in ids


CORRECTIONS = []
