"""The endpoints as MCP tools, with the spec's schemas and the same handlers."""

import asyncio
import re
from functools import cache
from typing import Any

import msgspec
from mcp import types
from mcp.server import Server
from mcp.server.streamable_http_manager import StreamableHTTPSessionManager

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.settings import Settings
from valvesizer.version import __version__
from valvesizer.web.calls import JSON, Call, Reply, encode, refusal
from valvesizer.web.spec.openapi import Json, build_spec
from valvesizer.web.transport import too_large
from valvesizer.web.v1.endpoints import ENDPOINTS
from valvesizer.web.v1.handlers import Context

_TOOLS = {
    re.sub("([A-Z])", r"_\1", endpoint.id).lower(): endpoint
    for endpoint in ENDPOINTS
    if endpoint.is_tool
}
_INSTRUCTIONS = (
    'Sizes control valves by IEC 60534-2-1. Write a quantity as text with its unit: "200 gpm". '
    'A line pressure must say gauge or absolute ("6 barg", "100 psia"), and a gas volume actual or '
    "standard; ask the user, and do not guess. Pass on each answer's warnings and assumptions."
)


@cache
def _tools(settings: Settings) -> list[types.Tool]:
    schemas = build_spec(settings)["components"]["schemas"]

    def inlined(node: Any) -> Any:  # many clients do not follow a $ref
        if isinstance(node, list):
            return [inlined(each) for each in node]
        if not isinstance(node, dict):
            return node
        target = schemas[node["$ref"].rpartition("/")[2]] if "$ref" in node else {}
        return {key: inlined(value) for key, value in (target | node).items() if key != "$ref"}

    return [
        types.Tool(
            name=name,
            title=endpoint.summary,
            description=f"{endpoint.summary}. {endpoint.description} Example: "
            + encode(next(iter(endpoint.examples.values()))).decode(),
            input_schema=inlined(schemas[endpoint.request.__name__]),
            output_schema=inlined(schemas[endpoint.answer.__name__]),
            annotations=types.ToolAnnotations(
                read_only_hint=True, idempotent_hint=True, open_world_hint=False
            ),
        )
        for name, endpoint in _TOOLS.items()
        if endpoint.request is not None and endpoint.answer is not None
    ]


def _call_tool(name: str, arguments: Json, deadline: float | None, context: Context) -> Reply:
    endpoint, body = _TOOLS.get(name), encode(arguments)
    if endpoint is None:
        return refusal(
            RefusalError("not_found", f"{quoted(name)} is no tool. Use {listed(_TOOLS)}.")
        )
    if len(body) > endpoint.body_limit(context.settings):
        return refusal(too_large(endpoint.body_limit(context.settings)))
    reply = endpoint.answer_call(Call(body, deadline=deadline), context)
    assert reply is not None  # it has a deadline
    return reply


def _result(reply: Reply) -> types.CallToolResult:
    answer = brief = msgspec.json.decode(reply.body)
    if "candidates" in answer:  # every case of every valve would flood a model's context
        outlines = [each | {"cases": [], "warnings": []} for each in answer["candidates"][:10]]
        brief = answer | {"candidates": outlines}
    failed = reply.code is not None
    return types.CallToolResult(
        content=[types.TextContent(type="text", text=encode(brief).decode())],
        structured_content=None if failed else answer,
        is_error=failed,
    )


def exchange(call: Call, context: Context) -> Reply:
    """One HTTP request through the library, which is an ASGI application."""
    return asyncio.run(_exchange(call, context))


async def _exchange(call: Call, context: Context) -> Reply:
    reply, body = Reply(b""), bytearray()

    async def list_tools(_: Any, params: Any) -> types.ListToolsResult:
        return types.ListToolsResult(tools=_tools(context.settings))

    async def call_tool(_: Any, params: types.CallToolRequestParams) -> types.CallToolResult:
        answered = _call_tool(params.name, params.arguments or {}, call.deadline, context)
        reply.code = answered.code
        return _result(answered)

    incoming: asyncio.Queue[Json] = asyncio.Queue()
    incoming.put_nowait({"type": "http.request", "body": call.body})

    async def send(message: Any) -> None:
        body.extend(message.get("body", b""))
        if message["type"] == "http.response.start":
            reply.status = message["status"]
            reply.media_type = dict(message["headers"]).get(b"content-type", JSON.encode()).decode()

    server: Server[Any] = Server(
        "valvesizer",
        version=__version__,
        instructions=_INSTRUCTIONS,
        on_list_tools=list_tools,
        on_call_tool=call_tool,
    )
    manager = StreamableHTTPSessionManager(
        server,
        json_response=True,
        stateless=True,
        max_request_body_size=context.settings.max_bulk_body_bytes,
    )
    scope = {"type": "http", "method": "POST", "path": "/mcp", "query_string": call.query}
    async with manager.run():
        await manager.handle_request(scope | {"headers": call.headers}, incoming.get, send)
    reply.body = body
    return reply
