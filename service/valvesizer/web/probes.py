"""Liveness and readiness."""

from litestar import route


@route("/healthz", http_method=["GET", "HEAD"], sync_to_thread=False)
def health() -> dict[str, str]:
    return {"status": "ok"}


@route("/readyz", http_method=["GET", "HEAD"], sync_to_thread=False)
def readiness() -> dict[str, str]:
    return {"status": "ready"}
