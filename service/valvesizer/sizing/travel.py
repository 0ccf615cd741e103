"""How the coefficient and the factors follow the opening, a fraction of full travel."""

from bisect import bisect_right
from math import log

from msgspec import Struct

from valvesizer.sizing.arithmetic import FLOATS, Arithmetic

DEFAULT_RANGEABILITY = 50.0

# Answers are rounded to 12 digits, and a value sent back must still count as the same.
ROUNDING = 1e-9


class Trim(Struct, frozen=True, gc=False):
    """A valve at one opening."""

    kv: float
    fl: float
    xt: float
    fd: float

    def with_kv(self, kv: float) -> "Trim":
        return Trim(kv, self.fl, self.xt, self.fd)


class Characteristic(Struct, frozen=True, gc=False):
    """An ideal inherent characteristic. The factors stay those of `rated`."""

    name: str
    rated: Trim
    rangeability: float = DEFAULT_RANGEABILITY

    @property
    def openings(self) -> tuple[float, ...]:
        return (0.0, 1.0)

    def trim_at(self, opening: float, xp: Arithmetic = FLOATS) -> Trim:
        if self.name == "equal_percentage":
            fraction = self.rangeability ** (opening - 1)
        else:
            fraction = opening if self.name == "linear" else xp.sqrt(opening)
        return self.rated.with_kv(self.rated.kv * fraction)

    def opening_for(self, kv: float, xp: Arithmetic = FLOATS) -> float:
        """The opening with this coefficient, on the curve carried past its ends."""
        fraction = kv / self.rated.kv
        if self.name == "equal_percentage":
            return 1 + xp.log(fraction) / log(self.rangeability)
        return fraction if self.name == "linear" else fraction * fraction

    def locate(self, kv: float) -> tuple[Trim, float | None]:
        """The trim with this coefficient, and its opening if the curve reaches it."""
        opening = self.opening_for(kv)
        reached = -ROUNDING <= opening <= 1 + ROUNDING
        return self.rated.with_kv(kv), min(max(opening, 0.0), 1.0) if reached else None


class MakerTable(Struct, frozen=True, gc=False):
    """A maker's table, in rising order of opening. Its coefficient may stand still or dip."""

    openings: tuple[float, ...]
    trims: tuple[Trim, ...]
    angles: tuple[float, ...] | None = None

    @property
    def top(self) -> Trim:
        """The most open point among those with the largest coefficient."""
        return max(reversed(self.trims), key=lambda trim: trim.kv)

    @property
    def dead_band(self) -> float:
        """The opening up to which it passes nothing."""
        first = next(index for index, trim in enumerate(self.trims) if trim.kv > 0)
        return self.openings[first - 1] if first else 0.0

    def trim_at(self, opening: float) -> Trim:
        index, share = self._segment(opening)
        low, high = self.trims[index - 1], self.trims[index]
        return Trim(
            low.kv + share * (high.kv - low.kv),
            low.fl + share * (high.fl - low.fl),
            low.xt + share * (high.xt - low.xt),
            low.fd + share * (high.fd - low.fd),
        )

    def angle_at(self, opening: float) -> float | None:
        if self.angles is None:
            return None
        if opening == 0 < self.openings[0]:
            return 0.0
        index, share = self._segment(opening)
        return self.angles[index - 1] + share * (self.angles[index] - self.angles[index - 1])

    def locate(self, kv: float) -> tuple[Trim, float | None]:
        """The trim at the first opening with this coefficient, or else at the nearest end."""
        trims, openings = self.trims, self.openings
        if kv <= trims[0].kv:
            return trims[0].with_kv(kv), openings[0] if kv >= trims[0].kv * (1 - ROUNDING) else None
        for index in range(1, len(trims)):
            low, high = trims[index - 1].kv, trims[index].kv
            if low < high and kv <= high * (1 + ROUNDING):
                share = min((kv - low) / (high - low), 1.0)
                opening = openings[index - 1] + share * (openings[index] - openings[index - 1])
                return self.trim_at(opening).with_kv(kv), opening
        return self.top.with_kv(kv), None

    def _segment(self, opening: float) -> tuple[int, float]:
        openings = self.openings
        index = bisect_right(openings, opening, 1, len(openings) - 1)
        start = openings[index - 1]
        return index, (opening - start) / (openings[index] - start)
