"""Prometheus metrics. Under `valvesizer serve` they are summed over the workers, dead ones too."""

import os
from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple, Protocol

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

MEDIA_TYPE = "text/plain; version=0.0.4"
BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1.0, 2.5, 10.0, 30.0)

Labels = tuple[str, str, int, str]

_METHODS = ("GET", "HEAD", "POST", "OPTIONS")


class _Family(NamedTuple):
    name: str
    help: str
    labels: tuple[str, ...]


REQUESTS = _Family(
    "valvesizer_requests",
    "Requests, by route template, status and problem code.",
    ("route", "method", "status", "code"),
)
DURATION = _Family(
    "valvesizer_request_duration_seconds",
    "Time from a request's headers to the end of its answer.",
    ("route",),
)


class Counts(Protocol):
    """Where the counts are kept."""

    def counter_for(self, labels: Labels) -> Callable[[float], None]:
        """A function that counts one request, given its seconds."""

    def collect(self) -> Iterable[Metric]: ...


class _LibraryCounts:
    """For other ASGI servers: one process's counts, or all of those in PROMETHEUS_MULTIPROC_DIR."""

    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        is_shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
        own = None if is_shared else self._registry
        if is_shared:
            MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]
        self._requests = Counter(*REQUESTS, registry=own)
        self._seconds = Histogram(*DURATION, buckets=BUCKETS, registry=own)

    def counter_for(self, labels: Labels) -> Callable[[float], None]:
        requests, histogram = self._requests.labels(*labels), self._seconds.labels(labels[0])

        def count(seconds: float) -> None:
            requests.inc()
            histogram.observe(seconds)

        return count

    def collect(self) -> Iterable[Metric]:
        return self._registry.collect()


class Metrics:
    """Every label has a bounded set of values, whatever a caller sends."""

    shared: ClassVar[Counts | None] = None  # a worker of `valvesizer serve` sets this

    def __init__(self) -> None:
        self._counts = self.shared or _LibraryCounts()
        self._counters: dict[Labels, Callable[[float], None]] = {}

    def record(self, route: str, method: str, status: int, code: str, seconds: float) -> None:
        labels = (route, method if method in _METHODS else "other", status, code)
        count = self._counters.get(labels)
        if count is None:  # finding it costs more than the counting
            count = self._counters[labels] = self._counts.counter_for(labels)
        count(seconds)

    def exposition(self) -> bytes:
        return generate_latest(self._counts)
