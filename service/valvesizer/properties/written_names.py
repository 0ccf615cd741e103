"""A fluid's name as people write it, into the fluid and what else the name says."""

from functools import lru_cache
from typing import Literal, NamedTuple

from valvesizer.properties.names import KnownFluid, known_fluid


class WrittenName(NamedTuple):
    fluid: KnownFluid
    phase: Literal["liquid", "gas"] | None = None  # where the name says so: LOX, nitrogen gas
    concentration: float | None = None  # percent
    by_volume: bool = False
    saturated: bool = False
    needs_temperature: bool = False  # far from ambient or saturation, so no default may serve
    wet: bool = False
    stands_for: str | None = None  # an assumption, where the name is only approximated
    doubt: str | None = None  # a warning, where the name has another usual meaning
    usually_liquid: bool = False  # that other meaning is a liquid


@lru_cache(maxsize=1024)
def read_name(text: str) -> WrittenName | None:
    """None for a name that is unknown, or that could be more than one fluid."""
    known = known_fluid(text)
    return WrittenName(known) if known else None
