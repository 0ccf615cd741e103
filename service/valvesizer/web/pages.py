"""The calculator, the API docs and the specs. Nothing in them is loaded from another host."""

from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from litestar import Response, route
from litestar.exceptions import NotFoundException
from litestar.handlers import HTTPRouteHandler
from litestar.params import FromPath

from valvesizer.settings import Settings
from valvesizer.web.calls import CSV, HTML, JSON
from valvesizer.web.spec.openapi import build_spec, spec_text
from valvesizer.web.spec.openapi_3_0 import for_importers

_MEDIA_TYPES = {"html": HTML, "js": "text/javascript", "css": "text/css", "csv": CSV}
_SWAGGER_UI = ("swagger-ui-bundle.js", "swagger-ui.css")
_HEADERS = {
    "cache-control": "no-cache",
    "content-security-policy": "default-src 'self'; img-src 'self' data: blob:; "
    "style-src 'self' 'unsafe-inline'; base-uri 'none'",
}


@cache
def _asset(name: str) -> bytes:
    if (
        name in _SWAGGER_UI
    ):  # found without importing the package, which would load its own web code
        package = find_spec("swagger_ui")
        if package is not None and package.origin is not None:
            return (Path(package.origin).parent / "static" / name).read_bytes()
    for each in files("valvesizer.web").joinpath("static").iterdir():
        if each.name == name and each.is_file():
            return each.read_bytes()
    raise NotFoundException


def _file(name: str) -> Response[bytes]:
    return Response(
        _asset(name), media_type=_MEDIA_TYPES[name.rpartition(".")[2]], headers=_HEADERS
    )


def page_routes(settings: Settings) -> list[HTTPRouteHandler]:
    current = cache(lambda: spec_text(build_spec(settings)))
    older = cache(lambda: spec_text(for_importers(build_spec(settings))))

    @route("/", http_method=["GET", "HEAD"], sync_to_thread=False)
    def calculator() -> Response[bytes]:
        return _file("calculator.html")

    @route("/docs", http_method=["GET", "HEAD"], sync_to_thread=False)
    def docs() -> Response[bytes]:
        return _file("docs.html")

    @route("/static/{name:str}", http_method=["GET", "HEAD"], sync_to_thread=False)
    def asset(name: FromPath[str]) -> Response[bytes]:
        return _file(name)

    @route("/openapi.json", http_method=["GET", "HEAD"], media_type=JSON, sync_to_thread=False)
    def openapi() -> bytes:
        return current()

    @route("/openapi-3.0.json", http_method=["GET", "HEAD"], media_type=JSON, sync_to_thread=False)
    def openapi_3_0() -> bytes:
        return older()

    return [calculator, docs, asset, openapi, openapi_3_0]
