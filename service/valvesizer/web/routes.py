"""The /v1 routes, as Litestar ASGI handlers.

An HTTP handler would add nothing but time: decoding is strict and our own, and so is the spec.
"""

from litestar import asgi
from litestar.handlers import ASGIRouteHandler
from litestar.types import Receive, Scope, Send

from valvesizer.errors import RefusalError
from valvesizer.web.endpoints import Endpoint
from valvesizer.web.messages import Call, Reply
from valvesizer.web.service import Service
from valvesizer.web.transport import (
    ClientGoneError,
    header,
    other_method,
    read_body,
    refuse,
    send_reply,
)


def route_for(endpoint: Endpoint, service: Service) -> ASGIRouteHandler:
    methods = ("POST",) if endpoint.method == "POST" else ("GET", "HEAD")
    settings = service.settings
    limit = settings.max_bulk_body_bytes if endpoint.takes_large_body else settings.max_body_bytes

    async def handle(scope: Scope, receive: Receive, send: Send) -> None:
        reply: Reply
        try:
            if scope.get("method") in methods:
                if endpoint.is_heavy:
                    service.heavy.check_room()  # before a large body is taken in
                call = Call(await read_body(scope, receive, limit))
                if endpoint.query is not None:
                    call.query, call.accept = scope["query_string"], header(scope, b"accept")
                    call.content_type = header(scope, b"content-type")
                reply = await service.answer(endpoint, call)
            else:
                reply = other_method(scope, methods)
        except RefusalError as error:
            reply = refuse(error)
        except ClientGoneError:
            return
        await send_reply(scope, send, reply)

    return asgi(endpoint.path, name=endpoint.id, copy_scope=False)(handle)
