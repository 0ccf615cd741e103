"""A valve as a function of numbers, for solvers, simulations and plant data."""

from collections.abc import Callable
from functools import partial
from math import isfinite, nan
from numbers import Real
from typing import Any, Unpack

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from valvesizer.api import request_of
from valvesizer.errors import RefusalError
from valvesizer.inputs.reader import Reader
from valvesizer.operations.model import columns, rows
from valvesizer.operations.model.arrays import ARRAYS, Array
from valvesizer.operations.model.reading import (
    missing_temperature,
    not_one_opening,
    read_model,
    read_pressure_unit,
    read_unit,
    to_pascals,
)
from valvesizer.schemas.common import Note
from valvesizer.schemas.keywords import ModelFields
from valvesizer.schemas.series import ValveModelRequest
from valvesizer.sizing.arithmetic import FLOATS, Numbers
from valvesizer.sizing.roots import SEARCH_ERRORS
from valvesizer.sizing.travel import Trim
from valvesizer.units import lookup
from valvesizer.units.from_pint import is_from_pint
from valvesizer.units.lookup import CV_PER_KV, KV_PER_CV

_PLAIN = frozenset((float, int, type(None)))
_NO_ANSWER: tuple[type[Exception], ...] = (RefusalError, *SEARCH_ERRORS)


class ValveModel:
    """A fluid and a valve that are read once, and then take numbers and give numbers.

    Flows are in `flow_unit`, line pressures in `pressure_unit` and a row's temperature in
    `temperature_unit`: kg/s, Pa(a) and K unless stated. Arguments are floats or arrays, which
    broadcast. A row that has no answer gives NaN. A fault in the fixed fields raises RefusalError.

    >>> water = {"phase": "liquid", "specific_gravity": 1}
    >>> valve = ValveModel(fluid=water, flow_unit="m3/h", pressure_unit="barg")
    >>> valve.flow(6, [2, 6, 7], kv=10).round(6).tolist()
    [20.0, 0.0, -10.0]
    """

    def __init__(self, **fields: Unpack[ModelFields]) -> None:
        request = request_of(fields, ValveModelRequest)
        self._fields: dict[str, Any] = msgspec.to_builtins(request)
        if request.units is not None:
            fact, cure = "A model has no units field.", "Give flow_unit and pressure_unit."
            raise RefusalError("invalid_request", fact, "/units", cure=cure)
        if request.flow_unit is None:
            request.flow_unit = "kg/s"
        pressure = "Pa(a)" if request.pressure_unit is None else request.pressure_unit
        degrees = "K" if request.temperature_unit is None else request.temperature_unit
        reader = Reader(request)
        self._pressure = read_pressure_unit(reader, pressure, "/pressure_unit")
        self._degrees = read_unit(reader, degrees, lookup.TEMPERATURE, "/temperature_unit")
        self._model = read_model(reader, request)
        self.assumptions: list[Note] = list(reader.notes.assumptions)

    def __reduce__(self) -> tuple[Callable[[], "ValveModel"], tuple[()]]:
        return partial(type(self), **self._fields), ()

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._fields.items())
        return f"ValveModel({fields})"

    def flow(
        self,
        inlet_pressure: ArrayLike,
        outlet_pressure: ArrayLike,
        *,
        travel: ArrayLike | None = None,
        cv: ArrayLike | None = None,
        kv: ArrayLike | None = None,
        temperature: ArrayLike | None = None,
    ) -> Numbers:
        """The flow, which is negative when the outlet's pressure is the higher."""
        opening, per_kv = self._opening(travel, cv, kv, temperature)
        inlet: Numbers = inlet_pressure
        outlet: Numbers = outlet_pressure
        unit, model = self._pressure, self._model
        if not {type(inlet), type(outlet), type(opening), type(temperature)} <= _PLAIN:
            shape, (inlet, outlet, opening, kelvin) = _broadcast(
                inlet, outlet, opening, temperature
            )
            if not shape:
                return self._one_flow(inlet, outlet, opening, per_kv, kelvin)
            results = columns.flows(
                model,
                to_pascals(inlet, unit, ARRAYS),
                to_pascals(outlet, unit, ARRAYS),
                opening * per_kv if per_kv else opening,
                self._kelvin(kelvin),
                is_travel=not per_kv,
            )
            return results.values.reshape(shape)
        return self._one_flow(inlet, outlet, opening, per_kv, temperature)

    def pressure_drop(
        self,
        flow: ArrayLike,
        inlet_pressure: ArrayLike,
        *,
        travel: ArrayLike | None = None,
        cv: ArrayLike | None = None,
        kv: ArrayLike | None = None,
        temperature: ArrayLike | None = None,
    ) -> Numbers:
        """The smallest drop that passes the flow, in the pressure unit's own scale."""
        opening, per_kv = self._opening(travel, cv, kv, temperature)
        given: Numbers = (flow, inlet_pressure, opening, temperature)
        shape: tuple[int, ...] = ()
        unit, model = self._pressure, self._model
        if not {type(flow), type(inlet_pressure), type(opening), type(temperature)} <= _PLAIN:
            shape, given = _broadcast(*given)
        rate, inlet, opening, degrees = given
        if shape:
            results = columns.drops(
                model,
                rate,
                to_pascals(inlet, unit, ARRAYS),
                opening * per_kv if per_kv else opening,
                self._kelvin(degrees),
                is_travel=not per_kv,
            )
            return results.values.reshape(shape) / abs(unit.factor)
        try:
            inlet, kelvin = to_pascals(inlet, unit, FLOATS), self._kelvin(degrees)
            if not isfinite(rate + inlet + opening + (kelvin or 0.0)):
                return nan
        except (TypeError, OverflowError):  # None, or an int past any float
            return nan
        try:
            drop = rows.drop_at(model, rate, inlet, self._trim(opening, per_kv), kelvin)[0]
        except _NO_ANSWER:
            return nan
        return drop / abs(unit.factor)

    def kv(
        self,
        flow: ArrayLike,
        inlet_pressure: ArrayLike,
        outlet_pressure: ArrayLike,
        *,
        temperature: ArrayLike | None = None,
    ) -> Numbers:
        """The Kv that passes the flow between these pressures."""
        return self._needed(flow, inlet_pressure, outlet_pressure, temperature, False)

    def cv(
        self,
        flow: ArrayLike,
        inlet_pressure: ArrayLike,
        outlet_pressure: ArrayLike,
        *,
        temperature: ArrayLike | None = None,
    ) -> Numbers:
        """The Cv that passes the flow between these pressures."""
        return self._needed(flow, inlet_pressure, outlet_pressure, temperature, False) * CV_PER_KV

    def travel(
        self,
        flow: ArrayLike,
        inlet_pressure: ArrayLike,
        outlet_pressure: ArrayLike,
        *,
        temperature: ArrayLike | None = None,
    ) -> Numbers:
        """The percent open that passes the flow, or NaN where even 100 is too little."""
        self._model.require_stroke()
        return self._needed(flow, inlet_pressure, outlet_pressure, temperature, True)

    def _opening(
        self, travel: Numbers, cv: Numbers, kv: Numbers, temperature: Numbers
    ) -> tuple[Numbers, float]:
        """The one that is given, and the Kv in one of it: 0 for a travel."""
        if temperature is None and self._model.needs_temperature:
            raise missing_temperature()
        count = (travel is not None) + (cv is not None) + (kv is not None)
        if count != 1:
            raise not_one_opening(count)
        if travel is None:
            return (kv, 1.0) if cv is None else (cv, KV_PER_CV)
        self._model.require_stroke()
        return travel, 0.0

    def _trim(self, opening: float, per_kv: float) -> Trim:
        if not per_kv:
            return self._model.require_stroke().trim_at(opening)
        factors, kv = self._model.factors, opening * per_kv
        return factors.with_kv(kv) if factors else self._model.directions[0].valve.locate(kv)[0]

    def _kelvin(self, degrees: Numbers) -> Numbers:
        return None if degrees is None else degrees * self._degrees.factor + self._degrees.offset

    def _one_flow(
        self, inlet: float, outlet: float, opening: float, per_kv: float, degrees: Numbers
    ) -> float:
        unit = self._pressure
        try:
            inlet, outlet = to_pascals(inlet, unit, FLOATS), to_pascals(outlet, unit, FLOATS)
            kelvin = None if degrees is None else self._kelvin(degrees)
            if not isfinite(inlet + outlet + opening + (kelvin or 0.0)):
                return nan
        except (TypeError, OverflowError):  # None, or an int past any float
            return nan
        try:
            flow = rows.flow_at(self._model, inlet, outlet, self._trim(opening, per_kv), kelvin)[0]
        except _NO_ANSWER:
            return nan
        return flow if isfinite(flow) else nan

    def _needed(
        self, flow: Numbers, inlet: Numbers, outlet: Numbers, degrees: Numbers, as_travel: bool
    ) -> Numbers:
        unit, model = self._pressure, self._model
        if degrees is None and model.needs_temperature:
            raise missing_temperature()
        if not {type(flow), type(inlet), type(outlet), type(degrees)} <= _PLAIN:
            shape, (flow, inlet, outlet, degrees) = _broadcast(flow, inlet, outlet, degrees)
            if shape:
                inlet, outlet = (to_pascals(each, unit, ARRAYS) for each in (inlet, outlet))
                results = columns.coefficients(model, flow, inlet, outlet, self._kelvin(degrees))
                return (results.travels(model) if as_travel else results.values).reshape(shape)
        try:
            inlet, outlet = to_pascals(inlet, unit, FLOATS), to_pascals(outlet, unit, FLOATS)
            kelvin = None if degrees is None else self._kelvin(degrees)
            if not isfinite(flow + inlet + outlet + (kelvin or 0.0)):
                return nan
        except (TypeError, OverflowError):  # None, or an int past any float
            return nan
        try:
            kv, _, opening = rows.coefficient_at(model, flow, inlet, outlet, kelvin)
        except _NO_ANSWER:
            return nan
        if not as_travel:
            return kv if isfinite(kv) else nan
        return model.require_stroke().travel_for(kv, FLOATS) if opening is None else 100 * opening


def _broadcast(*given: Numbers) -> tuple[tuple[int, ...], list[Numbers]]:
    """The shape, and each argument flattened to it: a float if the shape is empty.

    The last argument is the temperature, and stays None if it is.
    """
    absent = [None] * (given[-1] is None)
    arrays = [_as_array(each) for each in given[: len(given) - len(absent)]]
    try:
        shape = np.broadcast_shapes(*(each.shape for each in arrays))
    except ValueError:
        fact = f"The shapes {', '.join(str(each.shape) for each in arrays)} do not broadcast."
        cure = "Give each argument a value for every row, or one for all."
        raise RefusalError("inconsistent_input", fact, cure=cure) from None
    flat = [np.broadcast_to(each, shape).reshape(-1) if shape else float(each) for each in arrays]
    return shape, [*flat, *absent]


def _as_array(given: Numbers) -> Array:
    # NumPy would drop a unit, a mask or an imaginary part, and read a date as a number.
    kind = getattr(getattr(given, "dtype", None), "kind", "f")
    if not is_from_pint(given) and kind not in "cmM":
        try:
            if isinstance(given, np.ma.MaskedArray):
                given = np.where(given.mask, nan, given.data)
            return np.asarray(given, dtype=float)
        except (TypeError, ValueError, OverflowError):
            if (cells := _with_gaps(given)) is not None:
                return cells
    raise RefusalError(
        "invalid_request",
        f"A model takes plain numbers, and this {type(given).__name__} is or holds something else.",
        cure="Give floats or arrays of them, in the units that the model was made with.",
    )


def _with_gaps(given: Numbers) -> Array | None:
    """Read a column of numbers in which text, or the NA of pandas, marks a missing value."""
    if getattr(given, "dtype", None) != np.dtype(object):
        return None
    cells = np.asarray(given, dtype=object)
    found = [each if isinstance(each, Real) else _gap(each) for each in cells.flat]
    if None in found or not any(isinstance(each, Real) for each in cells.flat):
        return None
    return np.array(found, dtype=float).reshape(cells.shape)


def _gap(cell: object) -> float | None:
    is_gap = cell is None or isinstance(cell, str) or type(cell).__name__ == "NAType"
    return nan if is_gap else None
