"""A request and a reply as plain values, which can cross to a helper process."""

from msgspec import Struct
from msgspec.json import Encoder

from valvesizer.errors import RefusalError
from valvesizer.operations.problems import problem_of

JSON = "application/json"
HTML = "text/html"
SVG = "image/svg+xml"
CSV = "text/csv"
TEXT = "text/plain"
PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
PROBLEM_JSON = "application/problem+json"

WARNING_HEADER = "X-Valvesizer-Warning"

Headers = tuple[tuple[bytes, bytes], ...]

encode = Encoder().encode


class Call(Struct, gc=False):
    """`deadline` is by clock.now(), and is set only where slow work is allowed."""

    body: bytes
    query: bytes = b""
    headers: Headers = ()
    deadline: float | None = None

    def header(self, name: bytes) -> bytes:
        return dict(self.headers).get(name, b"")


class Reply(Struct, gc=False):
    """`code` is the problem's, for the log and the metrics."""

    body: bytes | bytearray
    status: int = 200
    media_type: str = JSON
    code: str | None = None
    headers: Headers = ()


def refusal(error: RefusalError, headers: Headers = ()) -> Reply:
    problem = problem_of(error)
    return Reply(encode(problem), problem.status, PROBLEM_JSON, problem.code, headers)
