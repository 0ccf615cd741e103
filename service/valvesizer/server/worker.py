"""One serving process, and how it stops without losing a request."""

import asyncio
import gc
import os
import signal
import socket
from contextlib import suppress
from types import FrameType

import uvicorn

from valvesizer import clock
from valvesizer.server.connection import Connection
from valvesizer.server.control_pipe import ControlPipe, Order
from valvesizer.settings import Settings
from valvesizer.version import __version__
from valvesizer.web.app import create_app
from valvesizer.web.logs import Log
from valvesizer.web.metrics import Counts, Metrics
from valvesizer.web.process_pool import GRACE_SECONDS


class Worker(uvicorn.Server):
    def __init__(
        self, settings: Settings, listener: socket.socket, orders: ControlPipe, counts: Counts
    ) -> None:
        self._settings, self._log = settings, Log(settings)
        self._listener, self._orders = listener, orders
        Metrics.shared = counts
        self._app = create_app(settings)
        self._drain_until = float("inf")
        Connection.stall_seconds = settings.stall_seconds
        config = uvicorn.Config(
            self._app,
            http=Connection,
            ws="none",
            lifespan="on",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            workers=settings.workers,
            timeout_keep_alive=settings.keep_alive_seconds,
            timeout_graceful_shutdown=int(
                settings.deadline_seconds + GRACE_SECONDS + settings.stall_seconds
            ),
        )
        super().__init__(config)

    def serve_until_stopped(self) -> None:
        gc.collect()
        gc.freeze()  # what was imported stays, so no collection need walk it again
        self.run([self._listener.dup()])

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        host, port = self._listener.getsockname()[:2]
        url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        self._log.info("ready", url=url, pid=os.getpid(), version=__version__)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """A terminal or a service manager may signal every process, not only the supervisor."""
        self._obey("stop" if sig == signal.SIGINT else "drain")

    def _obey(self, order: Order | None) -> None:
        """Readiness fails at once. Ctrl-C skips the wait, which is only for a load balancer."""
        if order is None:
            return
        wait = self._settings.drain_seconds if order == "drain" else 0
        self._drain_until = min(self._drain_until, clock.now() + wait)
        self._app.state.is_draining = self.should_exit = True

    async def on_tick(self, counter: int) -> bool:
        self._obey(self._orders.take())
        return await super().on_tick(counter)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._log.info("stopping", pid=os.getpid())
        # From here each answer closes its connection, so no client is left holding an idle one.
        self.server_state.lame_duck = True
        for connection in list(self.server_state.connections):
            connection.retire(within=0)
        while clock.now() < self._drain_until:
            await asyncio.sleep(0.05)
            self._obey(self._orders.take())
        for server in self.servers:
            server.close()
        await self._take_the_backlog()
        await super().shutdown(sockets)

    async def _take_the_backlog(self) -> None:
        """Closing the port resets the connections that wait in its queue, so those are served."""
        waiting = []
        self._listener.setblocking(False)
        with self._listener, suppress(OSError):
            while True:
                waiting.append(self._listener.accept()[0])
        for client in waiting:
            await asyncio.get_running_loop().connect_accepted_socket(
                lambda: Connection(self.config, self.server_state, self.lifespan.state), client
            )
