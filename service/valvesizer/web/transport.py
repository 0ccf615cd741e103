"""Bodies in and replies out, in ASGI terms."""

import asyncio
from collections.abc import Sequence

from litestar.types import Receive, Scope, Send

from valvesizer.errors import RefusalError, ValvesizerError, listed
from valvesizer.web.calls import Headers, Reply, refusal
from valvesizer.web.compression import (
    LEAST_COMPRESSED,
    compressing,
    is_worth_compressing,
    takes_gzip,
    unpacked,
)

PROBLEM_CODE = "problem_code"  # the key in the scope's state that the log reads

_PIECE = 256 * 1024
_HEADERS: dict[str, Headers] = {
    "overloaded": ((b"retry-after", b"2"),),
    "unauthorized": ((b"www-authenticate", b'Bearer realm="valvesizer"'),),
}


class ClientGoneError(ValvesizerError):
    """The client left before its body had arrived."""


def header(scope: Scope, name: bytes) -> bytes:
    for key, value in scope["headers"]:
        if key == name:
            return value
    return b""


async def read_body(scope: Scope, receive: Receive, limit: int) -> bytes:
    """Stops at the limit as the body streams in, and before it if the length is declared."""
    declared = coding = b""
    for name, value in scope["headers"]:
        if name == b"content-length":
            declared = value
        elif name == b"content-encoding":
            coding = value
    if declared.isdigit() and int(declared) > limit:
        raise too_large(limit)
    chunks, size = [], 0
    while True:
        message = await receive()
        if message["type"] != "http.request":
            raise ClientGoneError
        chunks.append(message.get("body", b""))
        size += len(chunks[-1])
        if size > limit:
            raise too_large(limit)
        if not message.get("more_body"):
            break
    body = unpacked(b"".join(chunks), coding, limit) if coding else b"".join(chunks)
    if len(body) > limit:
        raise too_large(limit)
    return body


def too_large(limit: int) -> RefusalError:
    return RefusalError(
        "payload_too_large", f"The body is over {limit} bytes.", cure="Send it in smaller parts."
    )


def refuse(error: RefusalError) -> Reply:
    """The problem, with the header that HTTP asks for beside its status."""
    return refusal(error, _HEADERS.get(error.code, ()))


def other_method(scope: Scope, methods: Sequence[str]) -> Reply:
    allow = ((b"allow", ", ".join([*methods, "OPTIONS"]).encode()),)
    if scope.get("method") == "OPTIONS":
        return Reply(b"", 204, headers=allow)
    return refusal(RefusalError("method_not_allowed", f"Use {listed(methods)} here."), allow)


async def send_reply(scope: Scope, send: Send, reply: Reply) -> None:
    if reply.code is not None:
        scope["state"][PROBLEM_CODE] = reply.code
    headers = [*reply.headers]
    if len(reply.body) >= LEAST_COMPRESSED and is_worth_compressing(reply.media_type):
        if takes_gzip(header(scope, b"accept-encoding")):
            send = compressing(scope, send)
        else:
            headers.append((b"vary", b"Accept-Encoding"))
    if reply.status not in (204, 304):
        headers.append((b"content-type", reply.media_type.encode()))
        headers.append((b"content-length", b"%d" % len(reply.body)))
    await send({"type": "http.response.start", "status": reply.status, "headers": headers})
    # In pieces, so that a slow reader holds up this task and not a second copy of the body.
    body, start = reply.body, 0
    while len(body) - start > _PIECE:
        piece, start = bytes(memoryview(body)[start : start + _PIECE]), start + _PIECE
        await send({"type": "http.response.body", "body": piece, "more_body": True})
        await asyncio.sleep(0)  # others get their turn while this is compressed
    await send({"type": "http.response.body", "body": bytes(body[start:]), "more_body": False})
