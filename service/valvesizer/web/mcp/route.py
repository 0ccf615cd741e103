"""/mcp. Each exchange runs whole in a helper, so a worker never loads the library."""

import re

from valvesizer.errors import RefusalError, quoted
from valvesizer.web.calls import Call, Reply
from valvesizer.web.v1.endpoints import Endpoint
from valvesizer.web.v1.handlers import Context

_LOCAL = re.compile(r"https?://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?")


def _handler(call: Call, context: Context) -> Reply:
    # The protocol asks for this check, against a web page that rebinds its name to this host.
    origin, allowed = call.header(b"origin").decode("latin-1"), context.settings.cors_origins
    if origin and not (origin in allowed or "*" in allowed or _LOCAL.fullmatch(origin)):
        fact = f"The origin {quoted(origin)} is not allowed."
        raise RefusalError("forbidden", fact, cure="Add it to VALVESIZER_CORS_ORIGINS.")

    from valvesizer.web.mcp.over_http import exchange

    return exchange(call, context)


MCP = Endpoint(
    id="mcp",
    path="/mcp",
    group="MCP",
    summary="Model Context Protocol",
    description="Stateless Streamable HTTP.",
    handler=_handler,
    lane="mcp",
    takes_large_body=True,
)
