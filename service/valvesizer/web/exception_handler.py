"""Litestar's own failures, and ours, as problem documents."""

import traceback
from typing import Any

from litestar import Request, Response
from litestar.exceptions import HTTPException

from valvesizer.errors import RefusalError
from valvesizer.operations.problems import internal_error
from valvesizer.web.calls import Reply, refusal
from valvesizer.web.observer import TRACEBACK
from valvesizer.web.transport import PROBLEM_CODE, other_method


def problem_response(request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    reply = _reply(request, error)
    request.scope["state"][PROBLEM_CODE] = reply.code
    headers = {name.decode(): value.decode() for name, value in reply.headers}
    return Response(
        bytes(reply.body), status_code=reply.status, media_type=reply.media_type, headers=headers
    )


def _reply(request: Request[Any, Any, Any], error: Exception) -> Reply:
    if isinstance(error, RefusalError):
        return refusal(error)
    status = error.status_code if isinstance(error, HTTPException) else 500
    if status == 404:
        return refusal(RefusalError("not_found", "No such route. /openapi.json lists them all."))
    if status == 405:  # /v1 answers for itself, and all the rest is read-only
        return other_method(request.scope, ("GET", "HEAD"))
    if status == 400:
        fact = "The request is not well-formed HTTP."
        return refusal(
            RefusalError("invalid_request", fact, cure="Check its Host header and its path.")
        )
    request.scope["state"][TRACEBACK] = "".join(traceback.format_exception(error))
    return refusal(internal_error())
