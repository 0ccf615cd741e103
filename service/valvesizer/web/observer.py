"""The one middleware: each request's id, its line in the log, and its count."""

import re
from random import getrandbits
from time import perf_counter
from typing import Any

from litestar.types import ASGIApp, Message, Receive, Scope, Send

from valvesizer.version import __version__
from valvesizer.web.logs import Log
from valvesizer.web.metrics import Metrics
from valvesizer.web.transport import PROBLEM_CODE

TRACEBACK = "traceback"  # the key in the scope's state for a fault of our own

_REQUEST_ID = re.compile(rb"[A-Za-z0-9._:=+/@|{}-]{1,128}")
_TRACEPARENT = re.compile(
    rb"(?!ff)[0-9a-f]{2}-(?!0{32})[0-9a-f]{32}-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}"
)
_CLIENT_GONE = 499
_NO_SNIFF = (b"x-content-type-options", b"nosniff")
_VERSION = (b"x-valvesizer-version", __version__.encode())


def observed(app: ASGIApp, log: Log, metrics: Metrics) -> ASGIApp:
    async def observe(scope: Scope, receive: Receive, send: Send) -> None:
        started, status = perf_counter(), _CLIENT_GONE
        request_id = traceparent = None
        for name, value in scope["headers"]:
            if name == b"x-request-id" and _REQUEST_ID.fullmatch(value):
                request_id = value
            elif name == b"traceparent" and _TRACEPARENT.fullmatch(value):
                traceparent = value
        id_header = (b"x-request-id", request_id or b"%032x" % getrandbits(128))

        def send_with_id(message: Message) -> Any:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], id_header, _NO_SNIFF, _VERSION]
            return send(message)

        try:
            await app(scope, receive, send_with_id)
        finally:
            seconds, state = perf_counter() - started, scope["state"]
            method, code = str(scope.get("method")), state.get(PROBLEM_CODE, "")
            metrics.record(scope.get("path_template", "unmatched"), method, status, code, seconds)
            line = {
                "request_id": id_header[1].decode(),
                "method": method,
                "path": scope["path"][:200],
                "status": status,
                "duration_ms": int(seconds * 1e6) / 1e3,
            }
            if code:
                line["code"] = code
            if traceparent is not None:
                line["traceparent"] = traceparent.decode()
            if TRACEBACK in state:
                log.error("request", **line, exception=state[TRACEBACK])
            else:
                log.request(line)

    return observe
