"""What the three series routes do, with their examples."""

from collections.abc import Callable
from typing import Any, NamedTuple

from valvesizer.operations.model import series as operations
from valvesizer.schemas import series
from valvesizer.web.calls import Call, Reply, encode
from valvesizer.web.v1.handlers import Context


class SeriesRoute(NamedTuple):
    """`single` is the id of the route that it extends."""

    single: str
    request: type[Any]
    answer: type[Any]
    work: Callable[[Any, float | None], Any]
    example: dict[str, Any]

    def handle(self, call: Call, context: Context) -> Reply:
        request = operations.read_series(call.body, self.request, context.settings.max_series_rows)
        answer = self.work(request, call.deadline)
        return Reply(encode(answer), 207 if answer.problems else 200)


_FIXED = {
    "fluid": {"phase": "liquid", "specific_gravity": 1},
    "valve": {"rated_kv": 40, "characteristic": "linear"},
    "inlet_pressure": {"values": [6, 6, 3], "unit": "barg"},
}
_OUTLET = {"outlet_pressure": {"values": [5], "unit": "barg"}}
_FLOW = {"flow": {"values": [20, 0, -28], "unit": "m3/h"}}
_TRAVEL = {"travel": [50, 0, 50]}

SERIES = (
    SeriesRoute(
        "findCv",
        series.CvSeriesRequest,
        series.CvSeries,
        operations.cv_series,
        _FIXED | _OUTLET | _FLOW,
    ),
    SeriesRoute(
        "findFlow",
        series.FlowSeriesRequest,
        series.FlowSeries,
        operations.flow_series,
        _FIXED | _OUTLET | _TRAVEL,
    ),
    SeriesRoute(
        "findPressureDrop",
        series.PressureDropSeriesRequest,
        series.PressureDropSeries,
        operations.pressure_drop_series,
        _FIXED | _FLOW | _TRAVEL,
    ),
)
