"""The application."""

from litestar import Litestar

from valvesizer.settings import Settings
from valvesizer.web.endpoints import ENDPOINTS
from valvesizer.web.faults import problem_response
from valvesizer.web.logs import make_logger
from valvesizer.web.observer import observed
from valvesizer.web.pages import page_routes
from valvesizer.web.probes import health, readiness
from valvesizer.web.routes import route_for
from valvesizer.web.service import Service


def create_app(settings: Settings) -> Litestar:
    service = Service(settings)
    api = [route_for(endpoint, service) for endpoint in ENDPOINTS]
    app = Litestar(
        [*api, health, readiness, *page_routes(settings)],
        exception_handlers={Exception: problem_response},
        on_shutdown=[service.close],
        openapi_config=None,
        logging_config=None,
    )
    # Around the router, not inside it as Litestar's middleware is, so that a 404 is logged too.
    app.asgi_handler = observed(app.asgi_handler, make_logger(settings.log_format))
    return app
