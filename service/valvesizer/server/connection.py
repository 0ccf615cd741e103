"""uvicorn's HTTP/1.1 connection, with the guards that it lacks."""

import asyncio
from http import HTTPStatus
from typing import ClassVar

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from valvesizer import clock
from valvesizer.errors import RefusalError
from valvesizer.web.calls import refusal

MAX_HEADER_BYTES = 64 * 1024

_SLOWEST_RATE = 16_384  # bytes a second that a request must average, once its first wait is over
_LAST_CHANCE = 1.0  # seconds that a connection with no request yet is given, at shutdown
_MALFORMED = (
    "The request is not well-formed HTTP/1.1. In an address, percent-encode spaces and signs such "
    "as ° and ³, as Excel's ENCODEURL does."
)


class Connection(HttpToolsProtocol):
    """Drops a client that stalls, bounds the headers, and ignores an offer to upgrade."""

    stall_seconds: ClassVar[float] = 10.0

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._heard = clock.now()
        self._began: float | None = self._heard  # None between requests
        self._received = self._unsent = 0
        self._in_headers = True
        self._sending_since = self._heard
        self._period = min(self.stall_seconds / 4, self.timeout_keep_alive)
        self._watchdog = self.loop.call_later(self._period, self._watch)

    def connection_lost(self, exc: Exception | None) -> None:
        self._watchdog.cancel()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        self._heard = clock.now()
        if self._began is None:
            self._began = self._heard
        self._received += len(data)
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as upgrade:
            self._without_upgrade(data[upgrade.args[0] :])
        except httptools.HttpParserError:
            self._refuse("invalid_request", _MALFORMED)
        if self._in_headers and self._received > MAX_HEADER_BYTES:
            self._refuse_headers()

    def on_message_begin(self) -> None:
        self._began = self._heard  # it may begin in the same piece in which the last one ended
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._in_headers = False
        if self._received > MAX_HEADER_BYTES and (
            len(self.url) + sum(len(name) + len(value) for name, value in self.headers)
            > MAX_HEADER_BYTES
        ):
            self._refuse_headers()
            raise httptools.HttpParserError
        if not self.parser.should_upgrade():
            super().on_headers_complete()

    def on_message_complete(self) -> None:
        self._began, self._received, self._in_headers = None, 0, True
        if not self.parser.should_upgrade():
            super().on_message_complete()

    def on_response_complete(self) -> None:
        """As uvicorn's, less a timer for each request: the watchdog closes an idle connection."""
        self._heard = clock.now()
        if not self.transport.is_closing():
            self.flow.resume_reading()
            if self.pipeline:
                self._start_asgi_task(*self.pipeline.pop())

    def _without_upgrade(self, rest: bytes) -> None:
        """Java's HttpClient offers h2c on every request, and the parser then skips the body."""
        method = self.parser.get_method()
        if method == b"CONNECT":
            self._refuse("invalid_request", "This is not a proxy.")
            return
        lines = [b"%b %b HTTP/1.1" % (method, self.url)]
        lines += [b"%b: %b" % each for each in self.headers if each[0] != b"upgrade"]
        self.parser = httptools.HttpRequestParser(self)
        self._received, self._in_headers = 0, True
        self.data_received(b"\r\n".join([*lines, b"", rest]))

    def shutdown(self) -> None:
        if self._began is not None and self._in_headers:  # its request is on the way
            self.loop.call_later(_LAST_CHANCE, super().shutdown)
        else:
            super().shutdown()

    def _watch(self) -> None:
        now, limit, unsent = clock.now(), self.stall_seconds, self.transport.get_write_buffer_size()
        if unsent != self._unsent or not unsent:
            self._unsent, self._sending_since = unsent, now
        elif now - self._sending_since > limit:  # the client has stopped reading its answer
            self.transport.abort()
            return
        wait = self._period
        is_answering = self._in_headers and self.cycle and not self.cycle.response_complete
        if self.flow.read_paused or is_answering:  # the wait is ours, not the client's
            self._heard = now
        elif self._began is not None:
            # The rest of a refused body is taken in for a while, so that the refusal is seen.
            refused = not self._in_headers and self.cycle.response_complete
            allowed = limit if refused else limit + self._received / _SLOWEST_RATE
            if now - self._heard > limit or now - self._began > allowed:
                self._refuse(
                    "request_timeout", f"The request stalled for {limit:g} s. Send it again."
                )
        elif (left := self._heard + self.timeout_keep_alive - now) > 0:
            wait = min(wait, left)
        else:
            self.transport.close()
        self._watchdog = self.loop.call_later(wait, self._watch)

    def _refuse_headers(self) -> None:
        self._refuse("payload_too_large", f"The headers are over {MAX_HEADER_BYTES} bytes.")

    def _refuse(self, code: str, detail: str) -> None:
        """Says why, unless no request has begun or another answer has, and closes."""
        cycle = self.cycle
        is_free = cycle is None or (
            cycle.response_complete if self._in_headers else not cycle.response_started
        )
        if is_free and self._received and not self.transport.is_closing():
            reply = refusal(RefusalError(code, detail))
            self.transport.write(
                f"HTTP/1.1 {reply.status} {HTTPStatus(reply.status).phrase}\r\n"
                f"content-type: {reply.media_type}\r\ncontent-length: {len(reply.body)}\r\n"
                "connection: close\r\n\r\n".encode()
                + reply.body
            )
        self.transport.close()
