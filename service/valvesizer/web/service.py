"""One worker's way of answering a call: on the event loop if it is quick, else in a helper."""

from functools import partial

from valvesizer.operations.catalog import BUILT_IN
from valvesizer.settings import Settings
from valvesizer.valve_list.catalog_file import load_catalog
from valvesizer.web.endpoints import BY_ID, Endpoint
from valvesizer.web.handlers import Context
from valvesizer.web.helpers import Lane
from valvesizer.web.keys import Keys
from valvesizer.web.messages import Call, Reply

_MIXTURE_HELPERS = 2
_MIXTURES_IN_FLIGHT = 256


class Service:
    """Mixtures have a lane of their own, so a single calculation never waits behind a batch."""

    def __init__(self, settings: Settings) -> None:
        catalog = BUILT_IN
        if settings.catalog:
            catalog = load_catalog(settings.catalog, settings.max_catalog_entries)
        self.keys = Keys(settings.api_keys)
        self.settings, self._context = settings, Context(settings, catalog)
        work, seconds = partial(_work, self._context), settings.deadline_seconds
        self.heavy = Lane(work, settings.heavy_processes, settings.max_heavy_requests, seconds)
        self._mixtures = Lane(work, _MIXTURE_HELPERS, _MIXTURES_IN_FLIGHT, seconds)

    async def answer(self, endpoint: Endpoint, call: Call) -> Reply:
        """A heavy call must hold a place in the `heavy` lane. May raise RefusalError."""
        if endpoint.is_heavy:
            return await self.heavy.run(endpoint.id, call)
        reply = endpoint.answer_call(call, self._context)
        if reply is not None:
            return reply
        with self._mixtures.place():
            return await self._mixtures.run(endpoint.id, call)

    def close(self) -> None:
        self.heavy.close()
        self._mixtures.close()


def _work(context: Context, endpoint_id: str, call: Call) -> Reply | None:
    return BY_ID[endpoint_id].answer_call(call, context)
