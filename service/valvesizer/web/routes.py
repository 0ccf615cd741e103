"""The routes of /v1 and /mcp, as Litestar ASGI handlers.

An HTTP handler would add nothing but time: decoding is strict and our own, and so is the spec.
"""

from litestar import asgi
from litestar.handlers import ASGIRouteHandler
from litestar.types import Receive, Scope, Send

from valvesizer.errors import RefusalError
from valvesizer.web.calls import Call
from valvesizer.web.dispatcher import Dispatcher
from valvesizer.web.transport import (
    ClientGoneError,
    other_method,
    read_body,
    refuse,
    send_reply,
)
from valvesizer.web.v1.endpoints import Endpoint


def route_for(endpoint: Endpoint, dispatcher: Dispatcher) -> ASGIRouteHandler:
    methods = ("POST",) if endpoint.method == "POST" else ("GET", "HEAD")
    limit, lane = endpoint.body_limit(dispatcher.settings), dispatcher.lane_of(endpoint)

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        call = Call(await read_body(scope, receive, limit))
        if lane is not None:
            call.query, call.headers = scope["query_string"], tuple(scope["headers"])
        await send_reply(scope, send, await dispatcher.answer(endpoint, call))

    async def handle(scope: Scope, receive: Receive, send: Send) -> None:
        try:
            if scope.get("method") not in methods:
                await send_reply(scope, send, other_method(scope, methods))
                return
            dispatcher.keys.check(scope)
            if lane is not None:
                with lane.place():  # from before its body is in until its answer is out
                    await answer(scope, receive, send)
            else:
                await answer(scope, receive, send)
        except RefusalError as error:
            await send_reply(scope, send, refuse(error))
        except ClientGoneError:
            pass

    return asgi(endpoint.path, name=endpoint.id, copy_scope=False)(handle)
