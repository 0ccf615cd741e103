"""Runs the service."""

import uvicorn

from valvesizer.settings import Settings
from valvesizer.web.app import create_app


def serve(settings: Settings) -> int:
    uvicorn.run(create_app(settings), host=settings.host, port=settings.port, access_log=False)
    return 0
