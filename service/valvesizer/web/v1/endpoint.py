"""What is known of one route."""

from typing import Any, Literal

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.settings import Settings
from valvesizer.web.calls import Call, Reply, refusal
from valvesizer.web.v1.examples import Examples
from valvesizer.web.v1.handlers import Context, Handler
from valvesizer.web.v1.unknown_parameters import unknown_parameters, with_warnings


class Endpoint(Struct, frozen=True, kw_only=True):
    """`answer` is the JSON one, and `documents` the other media types that it can answer in."""

    id: str
    path: str
    group: str
    summary: str
    description: str
    handler: Handler
    method: str = "POST"
    request: type[Any] | None = None
    query: type[Any] | None = None
    answer: type[Any] | None = None
    documents: tuple[str, ...] = ()
    examples: Examples = {}
    file_example: str | None = None  # as CSV, of a route that takes a file
    lane: Literal["heavy", "mcp"] | None = None  # of helpers; with none, the event loop answers
    takes_large_body: bool = False
    is_bulk: bool = False  # answers 207 when a part fails
    takes_catalog_file: bool = False
    headers: tuple[str, ...] = ()  # of its answer, beside those that every answer has
    is_strict: bool = False  # refuses an unknown query parameter, which routes of 1.1 cannot

    def body_limit(self, settings: Settings) -> int:
        return settings.max_bulk_body_bytes if self.takes_large_body else settings.max_body_bytes

    def answer_call(self, call: Call, context: Context) -> Reply | None:
        warnings = []
        if call.query and self.method == "POST":
            warnings = unknown_parameters(call.query, self.query, self.request)
        try:
            if warnings and self.is_strict:
                raise RefusalError("invalid_request", warnings[0].fact, cure=warnings[0].cure or "")
            reply = self.handler(call, context)
        except RefusalError as error:
            reply = refusal(error)
        return with_warnings(reply, warnings, self.answer) if warnings and reply else reply
