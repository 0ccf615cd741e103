"""The MCP server that both transports run."""

from collections.abc import Callable
from typing import Any

from mcp import types
from mcp.server import Server

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.version import __version__
from valvesizer.web.calls import Call, Reply, encode, refusal
from valvesizer.web.mcp.results import failure
from valvesizer.web.mcp.schemas import Json
from valvesizer.web.mcp.tools import TOOLS, listed_tools
from valvesizer.web.transport import too_large
from valvesizer.web.v1.handlers import Context

_INSTRUCTIONS = (
    'Sizes control valves by IEC 60534-2-1. Write a quantity as text with its unit: "200 gpm". '
    'A line pressure must say gauge or absolute ("6 barg", "100 psia"), and a gas volume actual or '
    "standard; ask the user, and do not guess. Pass on each answer's warnings and assumptions."
)


def make_server(
    context: Context, deadline: Callable[[], float | None], see: Callable[[str, Reply], None]
) -> Server[Any]:
    """`deadline` is asked before each call of a tool, and `see` is told its name and its reply."""

    async def list_tools(_: Any, params: Any) -> types.ListToolsResult:
        return types.ListToolsResult(tools=listed_tools(context.settings))

    async def call_tool(_: Any, params: types.CallToolRequestParams) -> types.CallToolResult:
        arguments = params.arguments or {}
        reply = _answer(params.name, arguments, deadline(), context)
        see(params.name, reply)
        return failure(reply) if reply.code else TOOLS[params.name].result(reply, arguments)

    return Server(
        "valvesizer",
        version=__version__,
        instructions=_INSTRUCTIONS,
        on_list_tools=list_tools,
        on_call_tool=call_tool,
    )


def _answer(name: str, arguments: Json, deadline: float | None, context: Context) -> Reply:
    if name not in TOOLS:
        return refusal(
            RefusalError("not_found", f"{quoted(name)} is no tool.", cure=f"Use {listed(TOOLS)}.")
        )
    endpoint, body = TOOLS[name].endpoint, encode(arguments)
    if len(body) > endpoint.body_limit(context.settings):
        return refusal(too_large(endpoint.body_limit(context.settings)))
    reply = endpoint.answer_call(Call(body, deadline=deadline), context)
    assert reply is not None  # it has a deadline
    return reply
