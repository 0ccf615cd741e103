"""The supervisor: it owns the port, starts the workers, replaces dead ones and stops them all.

It imports nothing of the service, and so stays small. docs/operation.md says why it is not
uvicorn's.
"""

import multiprocessing
import os
import signal
import socket
import sys
import tempfile
import time
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from types import FrameType
from typing import Any, NamedTuple

from valvesizer.errors import StartupError
from valvesizer.server import port
from valvesizer.server.control_pipe import ControlPipe, Order
from valvesizer.settings import MIB, Settings
from valvesizer.web.logs import Log
from valvesizer.web.processes import FORKS, STOP_SIGNALS, new_process, shared_memory

STARTUP_FAILED = 3

_RESTART_PAUSE = 0.2
_TABLE_BYTES = MIB  # for one worker's metrics: 4,096 sets of labels


def serve(settings: Settings) -> int:
    """Returns the exit status, once every worker has finished."""
    try:
        tempfile.TemporaryFile().close()  # workbooks are written through it
    except OSError:
        raise StartupError("There is no writable temporary folder. Mount one at /tmp.") from None
    with port.reserve(settings) as listener:
        return _Supervisor(settings, listener).run()


class _Child(NamedTuple):
    process: BaseProcess
    orders: ControlPipe

    def stop(self, order: Order) -> None:
        if not self.orders.give(order):  # still starting, so it has no request to finish
            self.process.kill()


class _Supervisor:
    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._settings, self._listener = settings, listener
        self._log = Log(settings)
        self._tables = [shared_memory(_TABLE_BYTES) for _ in range(settings.workers)]
        self._workers: dict[int, _Child] = {}  # by the index of its table
        self._order: Order | None = None

    def run(self) -> int:
        for each in STOP_SIGNALS:
            signal.signal(each, self._on_signal)
        status, given = 0, None
        while self._workers or self._order is None:
            for index in range(self._settings.workers):
                if index not in self._workers and self._order is None:
                    self._start_worker(index)
            if self._order is not None and self._order != given:
                given = self._order
                self._stop_workers(given)
            with suppress(InterruptedError):  # how Ctrl-C ends the wait on Windows
                wait([worker.process.sentinel for worker in self._workers.values()], 0.05)
            for index, (process, orders) in list(self._workers.items()):
                if process.is_alive():
                    continue
                del self._workers[index]
                orders.supervisors_end.close()
                if process.exitcode == STARTUP_FAILED:
                    status, self._order = 2, self._order or "drain"
                elif self._order is None:
                    self._log.warning("worker_died", pid=process.pid, exit_code=process.exitcode)
                    time.sleep(_RESTART_PAUSE)
        return status

    def _start_worker(self, index: int) -> None:
        orders = ControlPipe()
        inherited = [orders, *(each.orders for each in self._workers.values())] if FORKS else []
        process = new_process(
            _work, self._settings, self._listener, self._tables, index, orders, inherited
        )
        process.start()
        orders.workers_end.close()
        self._workers[index] = _Child(process, orders)

    def _stop_workers(self, order: Order) -> None:
        # Held open here, the port would take connections that no worker is left to answer.
        self._listener.close()
        for worker in self._workers.values():
            worker.stop(order)

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if multiprocessing.parent_process() is not None:  # a worker that has only just forked
            sys.exit()
        self._order = "stop" if number == signal.SIGINT else self._order or "drain"


def _work(
    settings: Settings,
    listener: socket.socket,
    tables: list[Any],
    index: int,
    orders: ControlPipe,
    inherited: list[ControlPipe],
) -> None:
    for each in STOP_SIGNALS:
        signal.signal(each, signal.SIG_DFL)
    for pipe in inherited:  # a copy that stayed open here would hide the supervisor's death
        pipe.supervisors_end.close()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy is only imported, never busy
    try:
        from valvesizer.server.counts import SharedCounts
        from valvesizer.server.worker import Worker

        worker = Worker(settings, listener, orders, SharedCounts(tables, index))
        if not orders.may_serve():
            return
        port.listen(listener, settings, worker.config.backlog)
    except StartupError as error:
        print(f"valvesizer: {error}", file=sys.stderr)
        sys.exit(STARTUP_FAILED)
    except Exception:
        sys.excepthook(*sys.exc_info())
        sys.exit(STARTUP_FAILED)
    worker.serve_until_stopped()
