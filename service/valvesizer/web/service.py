"""One worker's way of answering a call: on the event loop if it is quick, else in a helper."""

from functools import partial

from valvesizer.settings import Settings
from valvesizer.web.endpoints import BY_ID, Endpoint
from valvesizer.web.helpers import Lane
from valvesizer.web.messages import Call, Reply

_MIXTURE_HELPERS = 2
_MIXTURES_IN_FLIGHT = 256


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        work = partial(_work, settings)
        self.mixtures = Lane(work, _MIXTURE_HELPERS, _MIXTURES_IN_FLIGHT, settings.deadline_seconds)

    async def answer(self, endpoint: Endpoint, call: Call) -> Reply:
        """Raises RefusalError for `overloaded` and `deadline_exceeded`."""
        reply = endpoint.answer_call(call, self.settings)
        return reply or await self.mixtures.run(endpoint.id, call)

    def close(self) -> None:
        self.mixtures.close()


def _work(settings: Settings, endpoint_id: str, call: Call) -> Reply | None:
    return BY_ID[endpoint_id].answer_call(call, settings)
