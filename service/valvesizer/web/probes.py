"""Liveness, readiness and metrics. They need no key."""

from litestar import route
from litestar.datastructures import State
from litestar.handlers import HTTPRouteHandler

from valvesizer.errors import RefusalError
from valvesizer.web.metrics import MEDIA_TYPE, Metrics


def probe_routes(metrics: Metrics) -> list[HTTPRouteHandler]:
    @route("/healthz", http_method=["GET", "HEAD"], sync_to_thread=False)
    def health() -> dict[str, str]:
        return {"status": "ok"}

    @route("/readyz", http_method=["GET", "HEAD"], sync_to_thread=False)
    def readiness(state: State) -> dict[str, str]:
        if state.get("is_draining"):
            raise RefusalError("shutting_down", "This replica is stopping.", cure="Ask another.")
        return {"status": "ready"}

    @route("/metrics", http_method=["GET", "HEAD"], media_type=MEDIA_TYPE, sync_to_thread=False)
    def exposition() -> bytes:
        return metrics.exposition()

    return [health, readiness, exposition]
