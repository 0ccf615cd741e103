"""A valve's coefficient at any travel, from its seat to wide open, and the reverse."""

from math import nan

import numpy as np
from msgspec.structs import astuple

from valvesizer.operations.model.arrays import ARRAYS, Array
from valvesizer.sizing.arithmetic import FLOATS, Arithmetic, Numbers
from valvesizer.sizing.model import Valve
from valvesizer.sizing.travel import ROUNDING, Characteristic, MakerTable, Trim

_RAMP = 0.01  # the opening under which a curve that misses the seat falls straight to it


class IdealStroke:
    """An ideal characteristic, brought down to the seat."""

    def __init__(self, curve: Characteristic) -> None:
        self._curve = curve
        self._ramp_kv = curve.trim_at(_RAMP).kv

    def trim_at(self, travel: float) -> Trim:
        opening = travel / 100
        if opening < _RAMP:
            return self._curve.rated.with_kv(self._ramp_kv * max(opening, 0.0) / _RAMP)
        return self._curve.trim_at(opening if opening < 1 else 1.0)

    def trims_at(self, travel: Array) -> Trim:
        opening: Numbers = np.clip(travel / 100, 0.0, 1.0)
        trim = self._curve.trim_at(np.maximum(opening, _RAMP), ARRAYS)
        return trim.with_kv(trim.kv * np.minimum(opening / _RAMP, 1.0))

    def travel_for(self, kv: Numbers, xp: Arithmetic) -> Numbers:
        """NaN past the rating."""
        opening = self._curve.opening_for(xp.maximum(kv, self._ramp_kv), xp)
        opening = opening * xp.minimum(kv / self._ramp_kv, 1.0)
        return xp.where(opening <= 1 + ROUNDING, 100 * xp.minimum(opening, 1.0), nan)


class TableStroke:
    """A maker's table, brought down to the seat and carried on to full travel."""

    def __init__(self, valve: Valve, table: MakerTable) -> None:
        points = list(zip(table.openings, table.trims, strict=True))
        if table.openings[0] == 0 and table.trims[0].kv:
            points = [(_RAMP, table.trim_at(_RAMP)), *(each for each in points if each[0] > _RAMP)]
        if points[0][0] > 0:
            points.insert(0, (0.0, points[0][1].with_kv(0.0)))
        if points[-1][0] < 1:
            points.append((1.0, valve.full_open))
        self._table = MakerTable(*zip(*points, strict=True))

    def trim_at(self, travel: float) -> Trim:
        return self._table.trim_at(min(max(travel / 100, 0.0), 1.0))

    def trims_at(self, travel: Array) -> Trim:
        return _interpolated(self._table, travel / 100)

    def travel_for(self, kv: Numbers, xp: Arithmetic) -> Numbers:
        """The first travel with this coefficient, or NaN where there is none."""
        if xp is not FLOATS:
            return 100 * _first_openings(self._table, kv)
        opening = self._table.locate(kv)[1]
        return nan if opening is None else 100 * opening


Stroke = IdealStroke | TableStroke


def stroke_of(valve: Valve) -> Stroke | None:
    if isinstance(valve.curve, MakerTable):
        return TableStroke(valve, valve.curve)
    return None if valve.curve is None else IdealStroke(valve.curve)


def fixed_factors(valve: Valve) -> Trim | None:
    """The valve's factors, if they are the same at every opening."""
    if not isinstance(valve.curve, MakerTable):
        return valve.factors
    trims = {trim.with_kv(1.0) for trim in valve.curve.trims}
    return trims.pop() if len(trims) == 1 else None


def trims_with(valve: Valve, kv: Numbers) -> Trim:
    """The trims with an array of coefficients, as `Valve.locate` finds one."""
    table = valve.curve
    if not isinstance(table, MakerTable):
        return valve.factors.with_kv(kv)
    top = max(at for at, trim in zip(table.openings, table.trims, strict=True) if trim == table.top)
    return _interpolated(table, np.nan_to_num(_first_openings(table, kv), nan=top)).with_kv(kv)


def _interpolated(table: MakerTable, openings: Array) -> Trim:
    kv, *factors = zip(*map(astuple, table.trims), strict=True)
    columns: list[Numbers] = [
        each[0] if len(set(each)) == 1 else np.interp(openings, table.openings, each)
        for each in factors
    ]
    coefficients: Numbers = np.interp(openings, table.openings, kv)
    return Trim(coefficients, *columns)


def _first_openings(table: MakerTable, kv: Array) -> Array:
    points, openings = np.array([trim.kv for trim in table.trims]), np.array(table.openings)
    reached = np.maximum.accumulate(points) * (1 + ROUNDING)
    end = np.clip(np.searchsorted(reached, kv), 1, points.size - 1)
    low = points[end - 1]
    share = np.where(kv <= reached[0], 0.0, np.minimum((kv - low) / (points[end] - low), 1.0))
    found = openings[end - 1] + share * (openings[end] - openings[end - 1])
    return np.where(kv <= reached[-1], found, nan)
