"""The model over columns of a request."""

import numpy as np
from msgspec import structs

from valvesizer.errors import RefusalError
from valvesizer.inputs.decoding import RequestT, decode
from valvesizer.inputs.reader import TEMPERATURE, Reader
from valvesizer.operations.limits import check_count
from valvesizer.operations.model import columns
from valvesizer.operations.model.arrays import ARRAYS, Array
from valvesizer.operations.model.columns import Results
from valvesizer.operations.model.reading import (
    State,
    missing_temperature,
    not_one_opening,
    read_model,
    read_pressure_unit,
    read_unit,
    to_pascals,
)
from valvesizer.schemas.series import (
    Column,
    CvSeries,
    CvSeriesRequest,
    FlowSeries,
    FlowSeriesRequest,
    ModelRequest,
    PressureDropSeries,
    PressureDropSeriesRequest,
    ResultColumn,
    RowProblem,
)
from valvesizer.units import lookup
from valvesizer.units.lookup import CV_PER_KV, KV_PER_CV

_Request = CvSeriesRequest | FlowSeriesRequest | PressureDropSeriesRequest

_OPENINGS = ("travel", "cv", "kv")
_COLUMNS = ("inlet_pressure", "outlet_pressure", "flow", "temperature", *_OPENINGS)
_MAX_COLUMNS, _OTHER_VALUES = 4, 100_000
_TRIED_STATES = 5


def read_series(body: bytes, request_type: type[RequestT], max_rows: int) -> RequestT:
    """Decode a request, unless it plainly has too many rows: those could fill the memory."""
    if body.count(b",") > _MAX_COLUMNS * max_rows + _OTHER_VALUES:
        fact = f"The body has more values than the limit of {max_rows} rows allows."
        raise RefusalError("invalid_request", fact, cure="Send them in smaller parts.")
    request = decode(body, request_type)
    for name, values in _lists_of(request).items():
        check_count(len(values), max_rows, name if name in _OPENINGS else f"{name}/values")
    return request


def _lists_of(request: object) -> dict[str, list[float | None]]:
    given = {name: getattr(request, name, None) for name in _COLUMNS}
    lists = {
        name: each.values if isinstance(each, Column) else each for name, each in given.items()
    }
    return {name: values for name, values in lists.items() if isinstance(values, list)}


class _Series:
    """A request's model, and its columns as arrays: pressures in Pa, and temperatures in K."""

    def __init__(self, request: _Request) -> None:
        self.arrays = arrays = _arrays_of(request)
        fixed = {each.name: getattr(request, each.name) for each in structs.fields(ModelRequest)}
        flow: Column | None = getattr(request, "flow", None)
        if flow is not None:
            fixed["flow_unit"] = flow.unit
        if "temperature" in arrays:
            fixed["temperature"] = None
        options = ModelRequest(**fixed)
        self.reader = reader = Reader(options)
        for name in ("inlet_pressure", "outlet_pressure"):
            if name in arrays:
                unit = read_pressure_unit(reader, getattr(request, name).unit, f"/{name}/unit")
                arrays[name] = to_pascals(arrays[name], unit, ARRAYS)
        if isinstance(request.temperature, Column):
            text = request.temperature.unit
            unit = read_unit(reader, text, lookup.TEMPERATURE, "/temperature/unit")
            reader.output.seen["temperature"] = unit
            arrays["temperature"] = arrays["temperature"] * unit.factor + unit.offset
        self.temperature = arrays.get("temperature")
        pointer = "/flow_unit" if flow is None else "/flow"
        self.model = read_model(reader, options, pointer, self._some_states())
        if self.model.needs_temperature and self.temperature is None:
            raise missing_temperature()

    def _some_states(self) -> list[State]:
        inlet, kelvin = self.arrays["inlet_pressure"], self.temperature
        inlet = np.maximum(inlet, self.arrays.get("outlet_pressure", inlet))
        is_real = (inlet > 1) & (inlet < 1e9)
        if kelvin is not None:
            is_real &= (kelvin >= TEMPERATURE.low) & (kelvin <= TEMPERATURE.high)
        rows = np.flatnonzero(is_real)
        return [
            (float(inlet[row]), None if kelvin is None else float(kelvin[row]))
            for row in rows[:: rows.size // _TRIED_STATES + 1]
        ]

    def opening(self) -> tuple[Array, bool]:
        """The travels or the Kv, and whether they are travels."""
        given = [name for name in _OPENINGS if name in self.arrays]
        if len(given) != 1:
            raise not_one_opening(len(given))
        values = self.arrays[given[0]]
        return values * KV_PER_CV if given == ["cv"] else values, given == ["travel"]


def _arrays_of(request: _Request) -> dict[str, Array]:
    lists = _lists_of(request)
    count = max(map(len, lists.values()))
    for name, values in lists.items():
        if len(values) not in (1, count):
            raise RefusalError(
                "inconsistent_input",
                f"{name} has {len(values)} values, and another column has {count}.",
                f"/{name}",
                cure="Give each column a value for every row, or one for all.",
            )
    return {
        name: np.broadcast_to(np.array(values, dtype=float), count)
        for name, values in lists.items()
    }


def flow_series(request: FlowSeriesRequest, deadline: float | None) -> FlowSeries:
    """The flow of each row."""
    series = _Series(request)
    (opening, is_travel), arrays = series.opening(), series.arrays
    results = columns.flows(
        series.model,
        arrays["inlet_pressure"],
        arrays["outlet_pressure"],
        opening,
        series.temperature,
        is_travel=is_travel,
        deadline=deadline,
    )
    return FlowSeries(
        tag=request.tag,
        flow=ResultColumn(values=_rounded(results.values), unit=series.model.flow_unit),
        choked=_choked(results),
        problems=_problems(results),
        assumptions=series.reader.notes.assumptions,
    )


def pressure_drop_series(
    request: PressureDropSeriesRequest, deadline: float | None
) -> PressureDropSeries:
    """The drop of each row."""
    series = _Series(request)
    (opening, is_travel), arrays = series.opening(), series.arrays
    results = columns.drops(
        series.model,
        arrays["flow"],
        arrays["inlet_pressure"],
        opening,
        series.temperature,
        is_travel=is_travel,
        deadline=deadline,
    )
    unit = series.reader.output.unit("pressure_drop")
    return PressureDropSeries(
        tag=request.tag,
        pressure_drop=ResultColumn(values=_rounded(results.values / unit.factor), unit=unit.name),
        choked=_choked(results),
        problems=_problems(results),
        assumptions=series.reader.notes.assumptions,
    )


def cv_series(request: CvSeriesRequest, deadline: float | None) -> CvSeries:
    """The coefficient that each row needs, and the travel at which the valve has it."""
    series = _Series(request)
    model, arrays, travel = series.model, series.arrays, None
    results = columns.coefficients(
        model,
        arrays["flow"],
        arrays["inlet_pressure"],
        arrays["outlet_pressure"],
        series.temperature,
        deadline=deadline,
    )
    if model.stroke is not None:
        travel = results.travels(model)
        fact = "The coefficient is more than the valve has when wide open, so there is no travel."
        error = RefusalError(
            "valve_too_small", fact, "/valve", cure="Check the flow and the valve."
        )
        results.note(error, np.flatnonzero(np.isnan(travel) & ~np.isnan(results.values)).tolist())
    return CvSeries(
        tag=request.tag,
        cv=_rounded(results.values * CV_PER_KV),
        kv=_rounded(results.values),
        travel=None if travel is None else _rounded(travel),
        choked=_choked(results),
        problems=_problems(results),
        assumptions=series.reader.notes.assumptions,
    )


def _rounded(values: Array) -> list[float | None]:
    """To 12 significant digits, as a single answer is. The encoder writes NaN as null."""
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(values))), 0, 22)
        listed: list[float | None] = np.where(
            np.abs(values) < 1e-11, values, np.rint(values * scale) / scale
        ).tolist()
    return listed


def _choked(results: Results) -> list[bool | None]:
    choked: list[bool | None] = results.choked.tolist()
    for row in np.flatnonzero(np.isnan(results.values)).tolist():
        choked[row] = None
    return choked


def _problems(results: Results) -> list[RowProblem]:
    problems = [
        RowProblem(code=error.code, detail=error.detail, rows=sorted(rows))
        for error, rows in results.problems.values()
    ]
    return sorted(problems, key=lambda problem: problem.rows[0])
