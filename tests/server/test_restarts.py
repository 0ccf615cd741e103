"""Stopping, dying and restarting lose nothing."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import ExitStack, contextmanager

import httpx
import pytest

from tests.support.duties import WATER
from tests.support.processes import children
from tests.support.server import PATIENCE, ROOT, free_port, running, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]

NGINX = shutil.which("nginx", path=f"{os.environ.get('PATH')}:/usr/sbin")


def test_on_sigterm_readiness_fails_and_what_is_in_flight_is_finished():
    body = json.dumps({"items": [WATER] * 2000}).encode()
    with running(set_clock=True, drain_seconds=1.5) as server:
        connection = socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE)
        connection.sendall(b"POST /v1/cv/batch HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % len(body))
        server.process.terminate()
        wait_until(lambda: server.client.get("/readyz").status_code == 503)
        assert server.client.post("/v1/cv", json=WATER).status_code == 200

        def port_is_closed():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", server.port))

        assert not port_is_closed()
        server.clock.advance(1.6)
        wait_until(port_is_closed)
        with connection:
            connection.sendall(body)
            answer = b"".join(iter(lambda: connection.recv(1 << 16), b""))
        assert answer.endswith(b'"succeeded":2000,"failed":0}')
        assert server.process.wait(PATIENCE) == 0


def test_a_killed_helper_or_worker_is_replaced_and_the_answers_are_right():
    def cv():
        return server.client.post("/v1/cv/batch", json={"items": [WATER]}).json().get("results")

    with running() as server:
        expected = cv()
        assert expected[0]["result"]["cv"] == pytest.approx(200 / 2.5**0.5)
        (worker,) = children(server.process.pid)
        os.kill(children(worker)[0], signal.SIGKILL)
        assert wait_until(cv) == expected
        os.kill(worker, signal.SIGKILL)
        assert wait_until(cv) == expected
        assert [line["pid"] for line in server.log() if line["event"] == "worker_died"] == [worker]

        server.process.kill()  # an orphaned worker stops too, and frees the port
        wait_until(lambda: any(line["event"] == "stopping" for line in server.log()))


@contextmanager
def nginx(folder, replicas):
    port, site = free_port(), (ROOT / "deploy/nginx.conf").read_text()
    for old, new in zip((8001, 8002, 8080), (*replicas, port), strict=True):
        site = site.replace(f":{old}", f":{new}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; pid {folder}/pid; events {{}} http {{ access_log off; {paths}\n{site} }}"
    )
    command = [NGINX, "-e", folder / "error.log", "-c", folder / "nginx.conf"]
    with subprocess.Popen(command) as process:
        try:
            wait_until(lambda: httpx.get(f"http://127.0.0.1:{port}/healthz", trust_env=False))
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


@pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed")
def test_two_replicas_restarted_in_turn_behind_nginx_lose_no_request(tmp_path):
    outcomes, stop, ports = [], threading.Event(), [free_port(), free_port()]

    def keep_asking(url):
        end, gpm = time.monotonic() + PATIENCE, 0
        with httpx.Client(base_url=url, timeout=PATIENCE, trust_env=False) as client:
            while not stop.wait(0.004) and time.monotonic() < end:
                gpm += 1
                duty = WATER | {"flow": f"{gpm} gpm", "pressure_drop": "1 psi"}
                try:
                    response = client.post("/v1/cv", json=duty)
                    is_right = response.is_success and response.json()["cv"] == gpm
                    outcomes.append("right" if is_right else response.status_code)
                except httpx.TransportError as error:
                    outcomes.append(repr(error))

    with ExitStack() as stack:
        replicas = [stack.enter_context(running(port, drain_seconds=0.5)) for port in ports]
        url = stack.enter_context(nginx(tmp_path, ports))
        threads = [threading.Thread(target=keep_asking, args=[url]) for _ in range(4)]
        for thread in threads:
            thread.start()
        try:
            for replica in replicas:
                wait_until(lambda old=replica: len(old.log()) > 50)
                replica.process.terminate()
                assert replica.process.wait(PATIENCE) == 0
                fresh = stack.enter_context(running(replica.port))
                wait_until(lambda new=fresh: len(new.log()) > 50)
            wait_until(lambda: len(outcomes) > 200)
        finally:
            stop.set()
            for thread in threads:
                thread.join()
    assert Counter(outcomes) == {"right": len(outcomes)}
    assert len(outcomes) > 200


def test_ctrl_c_cuts_a_drain_short():
    with running(drain_seconds=3600) as server:
        server.process.terminate()
        wait_until(lambda: server.client.get("/readyz").status_code == 503)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
