"""Request counts in memory that the workers share, and that outlives each of them.

prometheus_client shares counts through files, which vanish when the temporary folder is cleaned.

Each worker writes only to its own table, so none needs a lock, and a worker's replacement goes on
in the same table. A row holds one set of labels, the total of its seconds, and its buckets.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import Any

from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.utils import floatToGoString

from valvesizer.web.metrics import BUCKETS, DURATION, REQUESTS, Labels

_LABEL_BYTES = 144
_ROW_BYTES = _LABEL_BYTES + 8 * (len(BUCKETS) + 2)
_OVERFLOW = b"other other 0 other"  # the last row's labels, should a table ever fill


class SharedCounts:
    def __init__(self, tables: Sequence[Any], own: int) -> None:
        self._tables = [memoryview(table).cast("B") for table in tables]
        self._own = self._tables[own]
        self._rows = dict(_rows_of(self._own))

    def counter_for(self, labels: Labels) -> Callable[[float], None]:
        text = " ".join(map(str, labels)).encode()[: _LABEL_BYTES - 1]
        start = len(self._rows) * _ROW_BYTES
        if text not in self._rows and start + 2 * _ROW_BYTES > len(self._own):
            text = _OVERFLOW
        if text not in self._rows:
            row = self._own[start : start + _ROW_BYTES]
            row[1:_LABEL_BYTES] = text.ljust(_LABEL_BYTES - 1, b"\0")
            row[0] = len(text)  # last, so that no reader sees half of the labels
            self._rows[text] = row[_LABEL_BYTES:].cast("d")
        return partial(_count, self._rows[text])

    def collect(self) -> Iterator[Metric]:
        counts: defaultdict[bytes, float] = defaultdict(float)
        routes: dict[str, list[float]] = {}
        for table in self._tables:
            for text, row in _rows_of(table):
                cells, route = list(row), text.decode().partition(" ")[0]
                counts[text] += sum(cells[:-1])
                before = routes.get(route, [0.0] * len(cells))
                routes[route] = [a + b for a, b in zip(before, cells, strict=True)]
        requests = CounterMetricFamily(REQUESTS.name, REQUESTS.help, labels=REQUESTS.labels)
        for text, count in counts.items():
            requests.add_metric(text.decode().split(" "), count)
        yield requests
        duration = HistogramMetricFamily(DURATION.name, DURATION.help, labels=DURATION.labels)
        bounds = [*map(floatToGoString, BUCKETS), "+Inf"]
        for route, (*buckets, seconds) in routes.items():
            duration.add_metric([route], [*zip(bounds, accumulate(buckets), strict=True)], seconds)
        yield duration


def _count(cells: "memoryview[float]", seconds: float) -> None:
    cells[bisect_left(BUCKETS, seconds)] += 1
    cells[-1] += seconds


def _rows_of(table: memoryview) -> Iterator[tuple[bytes, "memoryview[float]"]]:
    for start in range(0, len(table) - _ROW_BYTES + 1, _ROW_BYTES):
        row = table[start : start + _ROW_BYTES]
        if not row[0]:
            return
        yield bytes(row[1 : 1 + row[0]]), row[_LABEL_BYTES:].cast("d")
