"""MCP over standard input and output.

The library's transport keeps stray output off the wire. But it passes over a line that is not JSON
in silence, and the end of the input cancels the requests that it has read. A relay mends both.
"""

import asyncio
import json
import logging
from typing import Any

from anyio import create_memory_object_stream
from mcp import types
from mcp.server.stdio import stdio_server
from mcp.shared.message import SessionMessage
from pydantic import ValidationError

from valvesizer import clock
from valvesizer.errors import quoted
from valvesizer.web.calls import Reply
from valvesizer.web.mcp.server import make_server
from valvesizer.web.v1.handlers import Context

_log = logging.getLogger("valvesizer")


async def serve(context: Context) -> None:
    """Answers the requests in their order, until the input ends."""
    server = make_server(context, lambda: clock.now() + context.settings.deadline_seconds, _see)
    to_server, requests = create_memory_object_stream[SessionMessage | Exception]()
    answers, from_server = create_memory_object_stream[SessionMessage]()
    answered = asyncio.Event()

    async def relay_requests(incoming: Any, outgoing: Any) -> None:
        async with incoming, to_server:
            async for item in incoming:
                if isinstance(item, SessionMessage):
                    answered.clear()
                    await to_server.send(item)
                    if isinstance(item.message, types.JSONRPCRequest):
                        await answered.wait()
                elif error := _unanswered(item):
                    reply = types.JSONRPCError(jsonrpc="2.0", id=None, error=error)
                    await outgoing.send(SessionMessage(reply))

    async def relay_answers(outgoing: Any) -> None:
        async with outgoing, from_server:
            async for item in from_server:
                await outgoing.send(item)
                if isinstance(item.message, types.JSONRPCResponse | types.JSONRPCError):
                    answered.set()

    async with stdio_server() as (incoming, outgoing), asyncio.TaskGroup() as tasks:
        tasks.create_task(relay_requests(incoming, outgoing))
        tasks.create_task(relay_answers(outgoing))
        await server.run(requests, answers, server.create_initialization_options())


def _see(tool: str, reply: Reply) -> None:
    _log.info("%s: %s", quoted(tool), reply.code or "answered")


def _unanswered(fault: Exception) -> types.ErrorData | None:
    """The error for a bad line, unless it is blank or the library has sent one."""
    if not isinstance(fault, ValidationError):
        return None
    first = fault.errors()[0]
    if first["type"] == "model_type" and len(first["loc"]) == 1:
        return types.ErrorData(code=types.INVALID_REQUEST, message="Send one JSON object a line.")
    if first["type"] == "json_invalid" and first["input"].strip():
        try:
            json.loads(first["input"])
        except json.JSONDecodeError:
            return types.ErrorData(code=types.PARSE_ERROR, message="Parse error")
        except (ValueError, RecursionError):
            pass
    return None
