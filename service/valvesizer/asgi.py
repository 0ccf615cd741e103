"""The service for any ASGI server, set up from the environment: `uvicorn valvesizer.asgi:app`."""

import os
import sys

from valvesizer.settings import doubts_about, load_settings
from valvesizer.web.app import create_app

__all__ = ["app"]

for _line in doubts_about(os.environ):
    print(f"valvesizer: {_line}", file=sys.stderr)

app = create_app(load_settings(os.environ, {}))
