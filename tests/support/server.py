"""The real service in a process of its own, on loopback."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

from tests.support.clock import SetClock

ROOT = Path(__file__).parents[2]
PATIENCE = 600  # seconds: it only ends a test that would hang, and no test may wait it out


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=PATIENCE):
    """The condition's first true value. A refused connection counts as not yet."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        try:
            if found := condition():
                return found
        except httpx.TransportError:
            pass
        time.sleep(0.05)
    raise TimeoutError(f"not within {seconds} s")


def environment(**settings):
    """A test's service has no time limit that a slow machine could reach. A benchmark's has."""
    if "PYTEST_CURRENT_TEST" in os.environ:
        settings = {"deadline_seconds": 3600, "stall_seconds": 3600} | settings
    inherited = {key: value for key, value in os.environ.items() if "VALVESIZER" not in key}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of many starts compiles it all again
    return inherited | {f"VALVESIZER_{key.upper()}": str(value) for key, value in settings.items()}


@dataclass
class Server:
    process: subprocess.Popen
    port: int
    log_path: Path
    client: httpx.Client
    clock: SetClock | None

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def log(self):
        lines = self.log_path.read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if line.startswith("{")]

    def is_ready(self):
        assert self.process.poll() is None, self.log_path.read_text()
        return self.client.get("/readyz").status_code == 200


@contextmanager
def running(port=None, prefix=(), set_clock=False, **settings):
    """With `set_clock`, the service's time passes only by `server.clock.advance`."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as folder:
        log_path = Path(folder, "log")
        clock = SetClock(Path(folder, "clock")) if set_clock else None
        program = (
            ["-P", ROOT / "tests/support/clock.py", clock.path] if clock else ["-m", "valvesizer"]
        )
        # A leap of the clock would close a connection that was kept, perhaps as it is used again.
        limits = httpx.Limits(max_keepalive_connections=0 if clock else 20)
        with (
            log_path.open("wb") as log,
            httpx.Client(
                base_url=f"http://127.0.0.1:{port}",
                timeout=PATIENCE,
                limits=limits,
                trust_env=False,
            ) as client,
        ):
            process = subprocess.Popen(
                [*prefix, sys.executable, *program, "serve", "--port", str(port)],
                env=environment(**{"drain_seconds": 0} | settings),
                stdout=log,
                stderr=subprocess.STDOUT,
            )
            try:
                server = Server(process, port, log_path, client, clock)
                wait_until(server.is_ready)
                yield server
            finally:
                process.terminate()
                process.wait(PATIENCE)
