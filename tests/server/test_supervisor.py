"""One server to a port, no need of temporary files, and a clean stop without POSIX signals."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.duties import WATER
from tests.support.processes import children, megabytes, tree
from tests.support.server import PATIENCE, environment, free_port, running, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]

CATALOG = "Model,Size,Rated Kv\nGX,DN50,25\n"

# Every Python process of the service runs this first.
LIKE_WINDOWS = """
import os, signal, sys
kill, parent = os.kill, os.getppid()
os.kill = lambda pid, number: kill(pid, signal.SIGKILL)
os.getppid = lambda: parent
sys.modules["uvloop"] = None
from valvesizer.web import processes
processes.FORKS = False
"""


@pytest.fixture
def like_windows(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(LIKE_WINDOWS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)


@contextmanager
def starting(port, **settings):
    with subprocess.Popen(
        [sys.executable, "-m", "valvesizer", "serve"],
        env=environment(port=port, drain_seconds=0, **settings),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.fixture
def held(tmp_path):
    """A server that has its port, and stays in its start-up until its catalogue is written."""
    port, catalog = free_port(), tmp_path / "catalog.csv"
    os.mkfifo(catalog)
    with starting(port, catalog=catalog) as process:
        wait_until(lambda: children(process.pid))
        yield process, port, catalog


def test_a_second_server_is_refused_while_the_first_is_still_starting(held):
    first, port, catalog = held
    with starting(port) as second:
        assert f"Cannot listen on 127.0.0.1:{port}" in second.stdout.readline()
        assert (second.wait(PATIENCE), second.stdout.read()) == (2, "")
    catalog.write_text(CATALOG)
    assert json.loads(first.stdout.readline())["event"] == "ready"
    assert httpx.get(
        f"http://127.0.0.1:{port}/healthz", timeout=PATIENCE, trust_env=False
    ).is_success


def test_a_port_that_is_taken_during_the_start_ends_it(tmp_path):
    catalog = tmp_path / "catalog.csv"
    os.mkfifo(catalog)
    with socket.socket() as rival:
        rival.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        rival.bind(("127.0.0.1", 0))
        # Only in the instant of its own bind could a rival get by. This holds that instant open.
        script = (
            "import sys; from valvesizer import cli; from valvesizer.server import port; "
            "allow = port._allow_reuse; port._allow_reuse = lambda on, _: allow(on, True); "
            "sys.exit(cli.main(['serve']))"
        )
        variables = environment(port=rival.getsockname()[1], catalog=catalog)
        command = [sys.executable, "-c", script]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        with subprocess.Popen(command, env=variables, **output) as process:
            try:
                wait_until(lambda: children(process.pid))
                rival.listen()
                catalog.write_text(CATALOG)
                assert "Cannot listen on" in process.stdout.readline()
                assert (process.wait(PATIENCE), process.stdout.read()) == (2, "")
            finally:
                process.terminate()


def test_a_server_that_is_still_starting_stops_at_once(held):
    process, _, _ = held
    process.terminate()
    assert (process.wait(PATIENCE), process.stdout.read()) == (0, "")


def samples(server, name, route="/v1/cv"):
    families = text_string_to_metric_families(server.client.get("/metrics").text)
    return [
        sample.value
        for family in families
        for sample in family.samples
        if sample.name == f"valvesizer_{name}" and sample.labels["route"] == route
    ]


def test_counts_go_on_when_the_temporary_folder_is_cleaned(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with running() as server:
        server.client.post("/v1/cv", json=WATER)
        for each in tmp_path.glob("valvesizer*"):
            shutil.rmtree(each)
        server.client.post("/v1/cv", json=WATER)
        assert samples(server, "requests_total") == [2]
        os.kill(children(server.process.pid)[0], signal.SIGKILL)
        wait_until(lambda: sum(line["event"] == "ready" for line in server.log()) == 2)
        wait_until(server.is_ready)
        server.client.post("/v1/cv", json=WATER)
        assert samples(server, "requests_total") == [3]
        assert samples(server, "request_duration_seconds_count") == [3]
        assert not list(tmp_path.glob("valvesizer*"))


def with_a_helper(server):
    """Every process of the service, once it has answered a batch."""
    assert server.client.post("/v1/cv/batch", json={"items": [WATER]}).json()["succeeded"] == 1
    return tree(server.process.pid)


def has_ended(pids):
    return not any(map(megabytes, pids))


def test_without_signals_a_stop_finishes_what_is_in_flight(like_windows):
    body = json.dumps({"items": [WATER]}).encode()
    with running() as server:
        pids = with_a_helper(server)
        assert samples(server, "requests_total", "/v1/cv/batch") == [1]
        with socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE) as connection:
            head = b"POST /v1/cv/batch HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d"
            connection.sendall(head % len(body) + b"\r\n\r\n")
            assert b" 100 " in connection.recv(99)
            server.process.terminate()
            wait_until(lambda: server.log()[-1]["event"] == "stopping" or has_ended(pids))
            connection.sendall(body)
            answer = b"".join(iter(lambda: connection.recv(1 << 16), b""))
        assert answer.endswith(b'"succeeded":1,"failed":0}')
        assert server.process.wait(PATIENCE) == 0
        wait_until(lambda: has_ended(pids))


def test_without_signals_nothing_outlives_a_killed_supervisor(like_windows):
    with running() as server:
        pids = with_a_helper(server)
        server.process.kill()
        try:
            wait_until(lambda: has_ended(pids))
        finally:
            for pid in filter(megabytes, pids):
                os.kill(pid, signal.SIGKILL)
        assert server.log()[-1]["event"] == "stopping"


def test_a_worker_sees_its_supervisor_die_while_a_younger_one_is_held_up():
    with running(workers=2) as server:
        wait_until(lambda: sum(line["event"] == "ready" for line in server.log()) == 2)
        older, younger = children(server.process.pid)
        os.kill(younger, signal.SIGSTOP)
        try:
            server.process.kill()
            wait_until(lambda: has_ended([older]))
        finally:
            os.kill(younger, signal.SIGCONT)
        wait_until(lambda: has_ended([younger]))


def test_an_idle_connection_is_closed_and_one_in_use_is_kept():
    with (
        running(keep_alive_seconds=1, stall_seconds=3600) as server,
        socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE) as used,
        socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE) as idle,
    ):
        used.sendall(b"POST /v1/cv HTTP/1.1\r\nContent-Length: 2\r\n\r\n{")
        idle.sendall(b"GET /healthz HTTP/1.1\r\n\r\n")
        assert b"".join(iter(lambda: idle.recv(1 << 16), b"")).endswith(b'"ok"}')
        used.sendall(b"}")
        assert used.recv(12) == b"HTTP/1.1 400"
