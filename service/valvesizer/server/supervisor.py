"""The supervisor: it owns the port, starts the workers, replaces dead ones and stops them all.

It imports nothing of the service, and so stays small.
"""

import multiprocessing
import os
import signal
import socket
import sys
import tempfile
import time
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from types import FrameType

from valvesizer.errors import StartupError
from valvesizer.settings import Settings
from valvesizer.web.logs import make_logger
from valvesizer.web.processes import new_process

STARTUP_FAILED = 3

_RESTART_PAUSE = 0.2
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)


def serve(settings: Settings) -> int:
    """Returns the exit status, once every worker has finished."""
    try:
        metrics = tempfile.TemporaryDirectory(prefix="valvesizer-")
    except OSError:
        raise StartupError("There is no writable temporary folder. Mount one at /tmp.") from None
    with metrics, _bind(settings) as listener:
        # prometheus_client reads this on import, and then shares its counts through files there.
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = metrics.name
        return _Supervisor(settings, listener).run()


def _bind(settings: Settings) -> socket.socket:
    """The first worker to be ready starts listening, so an open port means a working service."""
    listener = socket.socket(socket.AF_INET6 if ":" in settings.host else socket.AF_INET)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((settings.host, settings.port))
    except (OSError, TypeError) as error:
        listener.close()
        raise StartupError(
            f"Cannot listen on {settings.host}:{settings.port}: {error}. Set --host or --port."
        ) from None
    return listener


class _Supervisor:
    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._settings, self._listener = settings, listener
        self._log = make_logger(settings)
        self._workers: list[BaseProcess] = []
        self._stopping = False

    def run(self) -> int:
        for each in _STOP_SIGNALS:
            signal.signal(each, self._stop)
        status = 0
        while self._workers or not self._stopping:
            while len(self._workers) < self._settings.workers and not self._stopping:
                self._start_worker()
            wait([worker.sentinel for worker in self._workers], 1)
            for worker in [each for each in self._workers if not each.is_alive()]:
                self._workers.remove(worker)
                if worker.exitcode == STARTUP_FAILED:
                    status = 2
                    self._stop(signal.SIGTERM, None)
                elif not self._stopping:
                    self._log.warning("worker_died", pid=worker.pid, exit_code=worker.exitcode)
                    time.sleep(_RESTART_PAUSE)
        return status

    def _start_worker(self) -> None:
        worker = new_process(_work, self._settings, self._listener)
        worker.start()
        self._workers.append(worker)
        if self._stopping:
            worker.terminate()

    def _stop(self, number: int, frame: FrameType | None) -> None:
        if multiprocessing.parent_process() is not None:  # a worker that has only just forked
            sys.exit()
        self._stopping = True
        # Held open here, the port would take connections that no worker is left to answer.
        self._listener.close()
        for worker in self._workers:
            if worker.pid is not None and worker.is_alive():
                os.kill(worker.pid, number)


def _work(settings: Settings, listener: socket.socket) -> None:
    for each in _STOP_SIGNALS:
        signal.signal(each, signal.SIG_DFL)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy is only imported, never busy
    try:
        from valvesizer.server.worker import Worker

        worker = Worker(settings)
    except StartupError as error:
        print(f"valvesizer: {error}", file=sys.stderr)
        sys.exit(STARTUP_FAILED)
    except Exception:
        sys.excepthook(*sys.exc_info())
        sys.exit(STARTUP_FAILED)
    worker.serve_on(listener)
