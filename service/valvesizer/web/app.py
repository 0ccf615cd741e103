"""The application."""

from litestar import Litestar
from litestar.config.cors import CORSConfig

from valvesizer.settings import Settings
from valvesizer.web.calls import WARNING_HEADER
from valvesizer.web.dispatcher import SERVED, Dispatcher
from valvesizer.web.exception_handler import problem_response
from valvesizer.web.logs import Log
from valvesizer.web.metrics import Metrics
from valvesizer.web.observer import observed
from valvesizer.web.pages import page_routes
from valvesizer.web.probes import probe_routes
from valvesizer.web.routes import route_for

_EXPOSED = [
    "X-Request-ID",
    "X-Valvesizer-Version",
    WARNING_HEADER,
    "Retry-After",
    "Content-Disposition",
    "X-Rows-Succeeded",
    "X-Rows-Failed",
    "X-Lines-Failed",
]


def create_app(settings: Settings) -> Litestar:
    dispatcher, metrics = Dispatcher(settings), Metrics()
    paths = dict.fromkeys(endpoint.path for endpoint in SERVED.values())
    api = [route_for([e for e in SERVED.values() if e.path == path], dispatcher) for path in paths]
    cors = CORSConfig(list(settings.cors_origins), ["GET", "POST"], expose_headers=_EXPOSED)
    app = Litestar(
        [*api, *probe_routes(metrics), *page_routes(settings)],
        cors_config=cors if settings.cors_origins else None,
        exception_handlers={Exception: problem_response},
        on_shutdown=[dispatcher.close],
        openapi_config=None,
        logging_config=None,
    )
    # Around the router, not inside it as Litestar's middleware is, so that a 404 is seen too.
    app.asgi_handler = observed(app.asgi_handler, Log(settings), metrics)
    return app
