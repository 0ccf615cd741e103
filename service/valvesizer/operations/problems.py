"""Refusals as RFC 9457 problem documents."""

from valvesizer.codes import ERRORS
from valvesizer.errors import RefusalError
from valvesizer.results.failures import CapacityRefusalError
from valvesizer.schemas.common import FieldError, Problem


def internal_error() -> RefusalError:
    return RefusalError(
        "internal_error",
        "The service failed on this.",
        cure="Report it, with the X-Request-ID header.",
    )


def problem_of(error: RefusalError) -> Problem:
    status = ERRORS[error.code]
    faults = (error, *error.others) if status in (400, 409, 422) else ()
    return Problem(
        type=f"urn:valvesizer:problem:{error.code}",
        title=error.code.replace("_", " ").capitalize().replace("json", "JSON"),
        status=status,
        detail=error.detail,
        code=error.code,
        errors=[FieldError(pointer=each.pointer, detail=each.detail) for each in faults],
        cure=error.cure or None,
        max_flow=error.max_flow if isinstance(error, CapacityRefusalError) else None,
    )
