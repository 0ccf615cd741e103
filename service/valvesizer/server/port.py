"""The port: held from the first moment, and opened by the first worker that is ready."""

import socket
import sys

from valvesizer.errors import StartupError
from valvesizer.settings import Settings


def reserve(settings: Settings) -> socket.socket:
    """Binds without listening, so that an open port always means a working service."""
    listener = socket.socket(socket.AF_INET6 if ":" in settings.host else socket.AF_INET)
    if sys.platform == "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    try:
        _allow_reuse(listener, True)
        listener.bind((settings.host, settings.port))
        _allow_reuse(listener, False)
    except (OSError, TypeError) as error:
        listener.close()
        raise _cannot_listen(settings, error) from None
    return listener


def listen(listener: socket.socket, settings: Settings, backlog: int) -> None:
    """The event loop would do this too, but uvloop does not report a failure."""
    try:
        _allow_reuse(listener, True)
        listener.listen(backlog)
    except OSError as error:
        raise _cannot_listen(settings, error) from None


def _allow_reuse(listener: socket.socket, is_allowed: bool) -> None:
    """On to bind and to listen, or the last run's closed connections would block a restart.

    Off in between, or Linux would let a second server bind the port too. Windows needs neither.
    """
    if sys.platform != "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, is_allowed)


def _cannot_listen(settings: Settings, error: Exception) -> StartupError:
    return StartupError(
        f"Cannot listen on {settings.host}:{settings.port}: {error}. Set --host or --port."
    )
