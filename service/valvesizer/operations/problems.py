"""Refusals as RFC 9457 problem documents."""

from valvesizer.contract.common import FieldError, Problem
from valvesizer.errors import RefusalError
from valvesizer.reading.duty import CapacityRefusalError

# Every other code is a 422: the request conforms, but cannot be calculated.
_STATUS = {
    "malformed_json": 400,
    "invalid_request": 400,
    "unauthorized": 401,
    "forbidden": 403,
    "not_found": 404,
    "method_not_allowed": 405,
    "request_timeout": 408,
    "payload_too_large": 413,
    "internal_error": 500,
    "overloaded": 503,
    "shutting_down": 503,
}


def internal_error() -> RefusalError:
    return RefusalError(
        "internal_error", "The service failed on this. Report it, with the X-Request-ID header."
    )


def problem_of(error: RefusalError) -> Problem:
    status = _STATUS.get(error.code, 422)
    in_request = status in (400, 422)
    return Problem(
        type=f"urn:valvesizer:problem:{error.code}",
        title=error.code.replace("_", " ").capitalize().replace("json", "JSON"),
        status=status,
        detail=error.detail,
        code=error.code,
        errors=[FieldError(pointer=error.pointer, detail=error.detail)] if in_request else [],
        max_flow=error.max_flow if isinstance(error, CapacityRefusalError) else None,
    )
