"""What the service serves about itself."""

from functools import cache

from litestar import route
from litestar.handlers import HTTPRouteHandler

from valvesizer.settings import Settings
from valvesizer.web.messages import JSON
from valvesizer.web.openapi import build_spec, spec_text


def page_routes(settings: Settings) -> list[HTTPRouteHandler]:
    spec = cache(lambda: spec_text(build_spec(settings)))

    @route("/openapi.json", http_method=["GET", "HEAD"], media_type=JSON, sync_to_thread=False)
    def openapi() -> bytes:
        return spec()

    return [openapi]
