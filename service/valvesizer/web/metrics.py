"""Prometheus metrics. Under `valvesizer serve` they are summed over the workers, dead ones too."""

import os

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

MEDIA_TYPE = "text/plain; version=0.0.4"

_METHODS = ("GET", "HEAD", "POST", "OPTIONS")
_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30)


class Metrics:
    """Every label has a bounded set of values, whatever a caller sends."""

    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        is_shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
        own = None if is_shared else self._registry
        if is_shared:
            MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]
        self._requests = Counter(
            "valvesizer_requests",
            "Requests, by route template, status and problem code.",
            ("route", "method", "status", "code"),
            registry=own,
        )
        self._seconds = Histogram(
            "valvesizer_request_duration_seconds",
            "Time from a request's headers to the end of its answer.",
            ("route",),
            buckets=_BUCKETS,
            registry=own,
        )
        self._children: dict[tuple[str, str, int, str], tuple[Counter, Histogram]] = {}

    def record(self, route: str, method: str, status: int, code: str, seconds: float) -> None:
        labels = (route, method if method in _METHODS else "other", status, code)
        children = self._children.get(labels)
        if children is None:  # labels() costs more than the counting
            children = (self._requests.labels(*labels), self._seconds.labels(route))
            self._children[labels] = children
        children[0].inc()
        children[1].observe(seconds)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)
