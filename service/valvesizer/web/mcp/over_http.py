"""One request of Streamable HTTP through the library, which is an ASGI application."""

import asyncio
from typing import Any

from mcp.server.streamable_http_manager import StreamableHTTPSessionManager

from valvesizer.web.calls import JSON, Call, Reply
from valvesizer.web.mcp.server import make_server
from valvesizer.web.v1.handlers import Context


def exchange(call: Call, context: Context) -> Reply:
    return asyncio.run(_exchange(call, context))


async def _exchange(call: Call, context: Context) -> Reply:
    reply, body = Reply(b""), bytearray()

    def see(tool: str, answered: Reply) -> None:
        reply.code = answered.code

    incoming: asyncio.Queue[dict[str, Any]] = asyncio.Queue()
    incoming.put_nowait({"type": "http.request", "body": call.body})

    async def send(message: Any) -> None:
        body.extend(message.get("body", b""))
        if message["type"] == "http.response.start":
            reply.status = message["status"]
            reply.media_type = dict(message["headers"]).get(b"content-type", JSON.encode()).decode()

    manager = StreamableHTTPSessionManager(
        make_server(context, lambda: call.deadline, see),
        json_response=True,
        stateless=True,
        max_request_body_size=context.settings.max_bulk_body_bytes,
    )
    scope = {"type": "http", "method": "POST", "path": "/mcp", "query_string": call.query}
    async with manager.run():
        await manager.handle_request(scope | {"headers": call.headers}, incoming.get, send)
    reply.body = body
    return reply
