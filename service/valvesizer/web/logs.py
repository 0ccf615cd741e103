"""structlog, set up for one fast line a request."""

import sys
import time
from typing import Any

import structlog
from msgspec.json import Encoder
from structlog.typing import EventDict, FilteringBoundLogger

from valvesizer.settings import Settings

_encode = Encoder(enc_hook=str).encode


class _Stamp:
    """Adds the level and the time, formatting the date only once a second."""

    def __init__(self) -> None:
        self._second, self._prefix = 0, ""

    def __call__(self, logger: Any, level: str, event: EventDict) -> EventDict:
        second, millisecond = divmod(time.time_ns() // 1_000_000, 1000)
        if second != self._second:
            self._second = second
            self._prefix = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))
        event["level"] = level
        event["timestamp"] = f"{self._prefix}.{millisecond:03}Z"
        return event


def make_logger(settings: Settings) -> FilteringBoundLogger:
    """JSON on standard output, or readable lines on a terminal."""
    log_format, terminal = settings.log_format, sys.stdout.isatty()
    output: Any
    renderer: Any
    if log_format == "console" or (log_format == "auto" and terminal):
        output = structlog.WriteLogger(sys.stdout)
        renderer = structlog.dev.ConsoleRenderer(colors=terminal, repr_native_str=True)
    else:
        output = structlog.BytesLogger(sys.stdout.buffer)
        renderer = _render_json
    logger: FilteringBoundLogger = structlog.wrap_logger(
        output, [_Stamp(), renderer], structlog.make_filtering_bound_logger(settings.log_level)
    ).bind()
    return logger


def _render_json(logger: Any, level: str, event: EventDict) -> bytes:
    return _encode(event)
