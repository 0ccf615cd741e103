"""One worker's way of answering a call: on the event loop if it is quick, else in a helper."""

from functools import partial

from valvesizer.operations.lookups import find_properties
from valvesizer.quoting.catalogs import catalog_in_use
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.lookups import PropertiesRequest
from valvesizer.settings import Settings
from valvesizer.web.calls import Call, Reply
from valvesizer.web.keys import Keys
from valvesizer.web.mcp.route import MCP
from valvesizer.web.process_pool import ProcessPool
from valvesizer.web.v1.endpoints import ENDPOINTS, Endpoint
from valvesizer.web.v1.handlers import Context

SERVED = {endpoint.id: endpoint for endpoint in (*ENDPOINTS, MCP)}

_MIXTURE_HELPERS = 2
_MIXTURES_IN_FLIGHT = 256


class Dispatcher:
    """Mixtures and MCP have lanes of their own, so a single calculation never waits for a batch."""

    def __init__(self, settings: Settings) -> None:
        # Loads CoolProp and the names before the first request, and for the helpers to share.
        find_properties(PropertiesRequest(fluid=Fluid(name="raw water")))
        self.keys = Keys(settings.api_keys)
        self.settings, self._context = settings, Context(settings, catalog_in_use(settings))
        work, seconds = partial(_work, self._context), settings.deadline_seconds
        self._lanes = {
            "heavy": ProcessPool(
                work, settings.heavy_processes, settings.max_heavy_requests, seconds
            ),
            "mcp": ProcessPool(
                work, settings.heavy_processes, settings.max_heavy_requests, seconds
            ),
            "mixtures": ProcessPool(work, _MIXTURE_HELPERS, _MIXTURES_IN_FLIGHT, seconds),
        }

    def lane_of(self, endpoint: Endpoint) -> ProcessPool | None:
        return None if endpoint.lane is None else self._lanes[endpoint.lane]

    async def answer(self, endpoint: Endpoint, call: Call) -> Reply:
        """A call that has a lane must hold a place in it. May raise RefusalError."""
        if endpoint.lane is not None:
            return await self._lanes[endpoint.lane].run(endpoint.id, call)
        reply = endpoint.answer_call(call, self._context)
        if reply is not None:
            return reply
        with self._lanes["mixtures"].place():
            return await self._lanes["mixtures"].run(endpoint.id, call)

    def close(self) -> None:
        for lane in self._lanes.values():
            lane.close()


def _work(context: Context, endpoint_id: str, call: Call) -> Reply | None:
    return SERVED[endpoint_id].answer_call(call, context)
