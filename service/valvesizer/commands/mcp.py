"""`valvesizer mcp`: the tools of /mcp for an assistant on the same machine, with no server."""

import asyncio
import logging
import signal
import sys

from valvesizer.quoting.catalogs import catalog_in_use
from valvesizer.settings import Settings
from valvesizer.web.mcp.over_stdio import serve
from valvesizer.web.v1.handlers import Context


def serve_stdio(settings: Settings) -> int:
    """Raises StartupError if the catalogue cannot be used."""
    catalog = catalog_in_use(settings)
    logging.basicConfig(stream=sys.stderr, format="%(asctime)s %(levelname)s %(message)s")
    log = logging.getLogger("valvesizer")
    log.setLevel(settings.log_level.upper())
    log.info("MCP on standard input and output. Catalogue: %s", settings.catalog or "built in")
    # Nothing needs saving, and the thread that waits for a line would hold up a gentler stop.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        asyncio.run(serve(Context(settings, catalog)))
    except* ConnectionError:
        log.info("The client has gone.")
    return 0
