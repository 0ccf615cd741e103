"""The model for arrays. Turbulent rows of one phase are worked at once, and the rest one by one.

Pressures are in Pa, and flows in the model's flow unit. Every array has the same one dimension.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from msgspec.structs import astuple

from valvesizer.errors import RefusalError
from valvesizer.inputs.reader import TEMPERATURE
from valvesizer.operations.limits import check_deadline
from valvesizer.operations.model import rows as single
from valvesizer.operations.model.arrays import ARRAYS, Array, Mask, Rows, take
from valvesizer.operations.model.reading import Direction, Model
from valvesizer.operations.model.rows import MIN_FLOW, MIN_INLET, MIN_KV, SMOOTH_DROP
from valvesizer.operations.model.stroke import trims_with
from valvesizer.sizing.arithmetic import Numbers
from valvesizer.sizing.capacity import turbulent_capacity
from valvesizer.sizing.closed_forms import coefficient_for, drop_for
from valvesizer.sizing.model import Conditions, Medium, Valve
from valvesizer.sizing.roots import SEARCH_ERRORS
from valvesizer.sizing.travel import ROUNDING, Trim


class Results:
    """A value for each row, or NaN. `problems` holds each kind's first refusal, and its rows."""

    def __init__(self, count: int) -> None:
        self.values = np.zeros(count)
        self.choked = np.zeros(count, dtype=bool)
        self.openings: dict[int, float] = {}
        self.problems: dict[tuple[str, str], tuple[RefusalError, list[int]]] = {}

    def note(self, error: RefusalError, rows: list[int]) -> None:
        if rows:
            self.problems.setdefault((error.code, error.pointer), (error, []))[1].extend(rows)

    def travels(self, model: Model) -> Array:
        """The travel for each of the values, which are Kv."""
        with np.errstate(all="ignore"):
            travel: Array = model.require_stroke().travel_for(self.values, ARRAYS)
        travel[list(self.openings)] = [100 * each for each in self.openings.values()]
        return travel


class _Block:
    """Some rows in work. `pending` marks those with neither an answer nor a problem yet."""

    def __init__(
        self,
        model: Model,
        results: Results,
        span: slice,
        temperature: Array | None,
        deadline: float | None,
    ) -> None:
        self.model, self.results, self.start, self.deadline = model, results, span.start, deadline
        self.values, self.choked = results.values[span], results.choked[span]
        self.temperature = None if temperature is None else temperature[span]
        self.pending: Mask = np.ones(self.values.size, dtype=bool)

    def refuse(self, rows: Rows, error: RefusalError) -> None:
        self.values[rows], self.pending[rows] = np.nan, False
        self.results.note(error, (rows + self.start).tolist())

    def answer(self, rows: Rows, is_done: Numbers, values: Array, choked: Mask) -> None:
        """Rows that are not done get their values later."""
        self.values[rows], self.choked[rows] = values, choked
        self.pending[rows] = ~(is_done & np.isfinite(values))

    def groups(self, chosen: Mask, inlet: Array) -> Iterator[tuple[Rows, Numbers, Medium, Numbers]]:
        """Pending rows of one phase, with their inlet pressure, medium and kg/s in a flow unit."""
        chosen, kelvin = chosen & self.pending, self.temperature
        if kelvin is not None:
            chosen &= (kelvin >= TEMPERATURE.low) & (kelvin <= TEMPERATURE.high)
        rows = np.flatnonzero(chosen)
        if rows.size:
            pressure = np.maximum(inlet[rows], MIN_INLET)
            for part, medium, kilograms in self.model.fluid.groups(
                pressure, None if kelvin is None else kelvin[rows], self.deadline
            ):
                yield rows[part], pressure[part], medium, kilograms

    def finish(self, solve: Callable[..., tuple[Any, ...]], *columns: Array | Trim) -> None:
        """Take the pending rows one by one."""
        rows = np.flatnonzero(self.pending)
        if not rows.size:
            return
        arguments = [_listed(each, rows) for each in (*columns, self.temperature)]
        for index, (row, *given) in enumerate(zip(rows.tolist(), *arguments, strict=True)):
            try:
                check_deadline(self.deadline)
                self.values[row], self.choked[row], *opening = solve(self.model, *given)
                if not np.isfinite(self.values[row]):
                    raise OverflowError
            except RefusalError as error:
                if error.code == "deadline_exceeded":
                    self.refuse(rows[index:], error)
                    return
                self.refuse(rows[index : index + 1], error)
            except SEARCH_ERRORS:
                self.refuse(rows[index : index + 1], _beyond_reach())
            else:
                if opening and opening[0] is not None:
                    self.results.openings[self.start + row] = opening[0]


def _listed(column: Array | Trim | None, rows: Rows) -> list[Any]:
    if column is None:
        return [None] * rows.size
    if not isinstance(column, Trim):
        return list(column[rows].tolist())
    fields = (np.broadcast_to(each, rows.shape).tolist() for each in astuple(take(column, rows)))
    return list(map(Trim, *fields))


def _beyond_reach() -> RefusalError:
    fact = "A value is too large or too small to calculate with."
    return RefusalError("out_of_range", fact, cure="Check the numbers and their units.")


def _missing() -> RefusalError:
    fact = "A value is missing, is not a finite number, or is a negative vacuum."
    return RefusalError("missing_input", fact, cure="Fill it in, or leave out the row.")


def _run(
    work: Callable[..., None],
    model: Model,
    columns: tuple[Array, ...],
    temperature: Array | None,
    deadline: float | None,
    *options: bool,
) -> Results:
    count, step = columns[0].size, model.fluid.block
    results = Results(count)
    with np.errstate(all="ignore"):  # a row with no answer is NaN, which is no fault
        for start in range(0, count, step):
            span = slice(start, start + step)
            block = _Block(model, results, span, temperature, deadline)
            parts = [each[span] for each in columns]
            for each in parts if block.temperature is None else (*parts, block.temperature):
                block.pending &= np.isfinite(each)
            block.refuse(np.flatnonzero(~block.pending), _missing())
            work(block, *parts, *options)
    return results


def _trims(model: Model, opening: Array, is_travel: bool) -> Trim:
    if is_travel:
        return model.require_stroke().trims_at(opening)
    return trims_with(model.directions[0].valve, opening)


def _valves(direction: Direction, chosen: Mask, kv: Numbers) -> Iterator[tuple[Valve, Mask]]:
    if direction.pole == np.inf:
        yield direction.valve, chosen
    else:
        yield direction.valve, chosen & (kv < direction.pole)
        yield direction.past_pole, chosen & (kv >= direction.pole)


def flows(
    model: Model,
    inlet: Array,
    outlet: Array,
    opening: Array,
    temperature: Array | None,
    *,
    is_travel: bool,
    deadline: float | None = None,
) -> Results:
    """The signed flows. `opening` is a travel in percent, or else a Kv."""
    return _run(_flows, model, (inlet, outlet, opening), temperature, deadline, is_travel)


def _flows(block: _Block, inlet: Array, outlet: Array, opening: Array, is_travel: bool) -> None:
    trims = _trims(block.model, opening, is_travel)
    upstream, is_back = np.maximum(inlet, outlet), outlet > inlet
    drops = upstream - np.maximum(np.minimum(inlet, outlet), 0.0)
    block.pending &= (drops > 0) & (trims.kv >= MIN_KV)
    for direction, chosen, sign in zip(
        block.model.directions, (~is_back, is_back), (1.0, -1.0), strict=True
    ):
        for valve, members in _valves(direction, chosen, trims.kv):
            for rows, pressure, medium, kilograms in block.groups(members, upstream):
                drop, trim = drops[rows], take(trims, rows)
                edge = np.maximum(drop, np.minimum(pressure, SMOOTH_DROP))
                result = turbulent_capacity(Conditions(medium, pressure, edge), valve, trim, ARRAYS)
                flow, is_done = result.mass_flow * (sign / kilograms), True
                if drop.min() < SMOOTH_DROP:
                    flow *= single.smoothed(drop / edge, single.turbulent_exponent(result))
                if medium.viscosity is not None:
                    least = single.least_viscous_flow(medium, result, ARRAYS)
                    is_done = single.is_turbulent(least, medium, trim, result, ARRAYS)
                block.answer(rows, is_done, flow, single.is_choked(result, drop))
    block.finish(single.flow_at, inlet, outlet, trims)


def drops(
    model: Model,
    flow: Array,
    inlet: Array,
    opening: Array,
    temperature: Array | None,
    *,
    is_travel: bool,
    deadline: float | None = None,
) -> Results:
    """The signed drops. `opening` is a travel in percent, or else a Kv."""
    return _run(_drops, model, (flow, inlet, opening), temperature, deadline, is_travel)


def _drops(block: _Block, flow: Array, inlet: Array, opening: Array, is_travel: bool) -> None:
    trims = _trims(block.model, opening, is_travel)
    block.pending &= np.abs(flow) >= MIN_FLOW
    block.refuse(np.flatnonzero(block.pending & (trims.kv < MIN_KV)), single.exceeds_capacity())
    for valve, members in _valves(block.model.directions[0], (flow > 0) & (inlet > 0), trims.kv):
        for rows, pressure, medium, kilograms in block.groups(members, inlet):
            mass_flow, trim = flow[rows] * kilograms, take(trims, rows)
            widest = pressure * (1 - ROUNDING)
            most = turbulent_capacity(Conditions(medium, pressure, widest), valve, trim, ARRAYS)
            drop = drop_for(mass_flow, most, widest, medium.compressible, ARRAYS)
            is_done = single.is_turbulent(mass_flow, medium, trim, most, ARRAYS)
            block.answer(rows, is_done & (drop >= SMOOTH_DROP), drop, single.is_choked(most, drop))
            is_past = mass_flow > most.mass_flow * (1 + ROUNDING)
            block.refuse(rows[is_past], single.exceeds_capacity())
    block.finish(single.drop_at, flow, inlet, trims)


def coefficients(
    model: Model,
    flow: Array,
    inlet: Array,
    outlet: Array,
    temperature: Array | None,
    *,
    deadline: float | None = None,
) -> Results:
    """The Kv that each row needs."""
    return _run(_coefficients, model, (flow, inlet, outlet), temperature, deadline)


def _coefficients(block: _Block, flow: Array, inlet: Array, outlet: Array) -> None:
    upstream, is_back, factors = np.maximum(inlet, outlet), outlet > inlet, block.model.factors
    drops = upstream - np.maximum(np.minimum(inlet, outlet), 0.0)
    size = np.abs(flow)
    block.pending &= size >= MIN_FLOW
    is_against = (drops <= 0) | (is_back != (flow < 0))
    block.refuse(np.flatnonzero(block.pending & is_against), single.against_the_drop())
    for direction, chosen in zip(block.model.directions, (~is_back, is_back), strict=True):
        if factors is None:
            break
        valve = direction.valve
        for rows, pressure, medium, kilograms in block.groups(
            chosen & (drops >= SMOOTH_DROP), upstream
        ):
            mass_flow = size[rows] * kilograms
            drop: Numbers = drops[rows]
            kv = coefficient_for(mass_flow, medium, pressure, drop, valve, factors, ARRAYS)
            trim = factors.with_kv(kv)
            result = turbulent_capacity(Conditions(medium, pressure, drop), valve, trim, ARRAYS)
            is_done = single.is_solved(mass_flow, medium, trim, result, direction, ARRAYS)
            block.answer(rows, is_done, kv, single.is_choked(result, drop))
    block.finish(single.coefficient_at, flow, inlet, outlet)
