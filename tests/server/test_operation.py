"""Limits, keys, metrics and settings, against running services."""

import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.direct import ask, refused
from tests.support.duties import WATER
from tests.support.lists import HEADERS, ROWS, as_csv, as_xlsx
from tests.support.server import PATIENCE, running, wait_until
from valvesizer.cli import main
from valvesizer.errors import StartupError
from valvesizer.settings import MIB, doubts_about, load_settings

KEY = {"x-api-key": "s3cret-two"}
BODY = json.dumps(WATER).encode()
CASE = {"flow": "20 m3/h", "pressure_drop": "4 bar"}
SELECT = {"fluid": WATER["fluid"], "cases": [CASE], "catalog": [{"rated_kv": 25}]}


def connect(server, data=b""):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE)
    connection.sendall(data)
    return connection


def until_closed(connection):
    with connection:
        return b"".join(iter(lambda: connection.recv(1 << 16), b""))


def let_pass(server, seconds):
    """Moves the clock, once the server has read all that was sent to it."""
    for _ in range(2):  # by the first answer it has accepted, and by the second it has read
        assert server.client.get("/healthz").is_success
    server.clock.advance(seconds)


def head(path, length, *more):
    lines = [f"POST {path} HTTP/1.1", "Host: x", f"X-API-Key: {KEY['x-api-key']}", *more]
    return "\r\n".join([*lines, f"Content-Length: {length}", "", ""]).encode()


@pytest.mark.parametrize("streamed", [False, True])
@pytest.mark.parametrize(
    ("path", "body", "limit"),
    [("cv", WATER, MIB), ("cv/batch", {"items": []}, 16 * MIB), ("select", SELECT, 16 * MIB)],
)
def test_a_body_just_under_and_just_over_its_limit(client, path, body, limit, streamed):
    for size, status in ((limit, 200), (limit + 1, 413)):
        content = json.dumps(body).encode().ljust(size)
        response = client.post(f"/v1/{path}", content=iter([content]) if streamed else content)
        assert response.status_code == status


def test_a_body_is_refused_before_it_has_all_arrived(strict):
    chunked = head("/v1/cv", 0).replace(b"Content-Length: 0", b"Transfer-Encoding: chunked")
    for sent in (head("/v1/cv", 10**12), chunked + b"fffffff\r\n" + b" " * (MIB + 1)):
        connection = connect(strict, sent)
        assert connection.recv(12) == b"HTTP/1.1 413"
        let_pass(strict, 1.1)
        assert b"payload_too_large" in until_closed(connection)


@pytest.mark.parametrize(
    ("path", "base", "field", "entry", "limit"),
    [
        ("convert/batch", {}, "items", {"value": 1, "from_unit": "K", "to_unit": "C"}, 10_000),
        ("select", SELECT, "catalog", {"rated_kv": 25}, 2000),
        ("select", SELECT, "cases", CASE, 20),
        ("curve", {"fluid": WATER["fluid"]}, "cases", CASE, 20),
    ],
)
def test_a_count_just_under_and_just_over_its_limit(path, base, field, entry, limit):
    ask(path, base | {field: [entry] * limit})
    detail = refused(path, base | {field: [entry] * (limit + 1)}, "invalid_request", f"/{field}")
    assert str(limit) in detail


def test_rows_just_under_and_just_over_their_limit():
    rows = b"Flow,dP\n" + b"1,1\n" * 20_000
    assert len(ask("valve-list", rows)["rows"]) == 20_000
    refused("valve-list", rows + b"1,1", "payload_too_large")
    assert ask("valve-list", as_xlsx([HEADERS, *ROWS]), max_rows=7)["succeeded"] == 6
    refused("valve-list", as_xlsx([HEADERS, *ROWS]), "payload_too_large", max_rows=6)


def test_columns_and_cells_just_under_and_just_over_their_limits():
    assert ask("valve-list", as_csv([HEADERS + ["x"] * 242, ROWS[0]]))["succeeded"] == 1
    refused("valve-list", as_csv([HEADERS + ["x"] * 243, ROWS[0]]), "payload_too_large")
    cells = b"x" + b"," * 249 + b"\n"
    refused("valve-list", cells * 8000, "unreadable_file")  # read whole, and then has no header
    refused("valve-list", cells * 8000 + b"x", "payload_too_large")


@pytest.mark.parametrize(("size", "status"), [(65_000, 200), (66_000, 413)])
def test_headers_just_under_and_just_over_their_limit(server, size, status):
    request = head("/v1/cv", len(BODY), "Connection: close", "X-Pad: " + "x" * size) + BODY
    with connect(server, request) as connection:
        assert connection.recv(12) == b"HTTP/1.1 %d" % status


def test_the_served_spec_states_the_operators_limits(strict):
    schemas = strict.client.get("/openapi.json").json()["components"]["schemas"]
    assert schemas["CvBatch"]["properties"]["items"]["maxItems"] == 9000


def test_heavy_work_just_under_and_just_over_its_bound(strict):
    def status():
        return strict.client.post("/v1/cv/batch", json={"items": []}, headers=KEY)

    with ExitStack() as stack:
        for expected in (200, 503):
            request = head("/v1/cv/batch", 99, "Expect: 100-continue")
            assert b"100" in stack.enter_context(connect(strict, request)).recv(99)
            response = status()
            assert response.status_code == expected
        assert (response.json()["code"], response.headers["retry-after"]) == ("overloaded", "2")
        assert strict.client.post("/v1/cv", json=WATER, headers=KEY).status_code == 200
    wait_until(lambda: status().status_code == 200)


def test_heavy_work_stops_at_its_deadline_and_lets_others_by(strict):
    batch = {"items": [WATER] * 500}
    strict.clock.hold_helper(at_reading=100)  # it reads the clock before each item
    with ThreadPoolExecutor(1) as pool:
        try:
            answer = pool.submit(strict.client.post, "/v1/cv/batch", json=batch, headers=KEY)
            wait_until(strict.clock.is_holding)
            assert strict.client.get("/healthz").is_success
            assert strict.client.post("/v1/cv", json=WATER, headers=KEY).is_success
            assert not answer.done()
            strict.clock.advance(3601)
        finally:
            strict.clock.release()
    results = answer.result().json()["results"]
    done = sum("result" in each for each in results)
    assert 0 < done < 100
    assert [each["problem"]["code"] for each in results[done:]] == ["deadline_exceeded"] * (
        500 - done
    )


@pytest.mark.parametrize("sent", [b"", b"POST /v1/cv HT", head("/v1/cv", 99) + b"{"])
def test_a_stalled_client_is_dropped(strict, sent):
    connection = connect(strict, sent)
    let_pass(strict, 1.1)
    answer = until_closed(connection)
    assert b'"request_timeout"' in answer if sent else answer == b""


def test_a_trickling_client_is_dropped_and_a_pausing_one_is_not(strict):
    with connect(strict, head("/v1/cv", len(BODY))) as connection:
        let_pass(strict, 0.9)
        time.sleep(0.3)  # so that the server's watch, four times a second, is due
        let_pass(strict, 0)
        connection.sendall(BODY)
        assert connection.recv(12) == b"HTTP/1.1 200"
    connection = connect(strict, head("/v1/cv", 99))
    for _ in range(3):  # no pause is a stall, but the whole is too slow
        connection.sendall(b" ")
        let_pass(strict, 0.4)
    assert b'"request_timeout"' in until_closed(connection)


def test_a_client_that_stops_reading_gives_up_its_place(strict):
    body = json.dumps({"items": [{"value": 1, "x": 1}] * 9000}).encode()
    with socket.socket() as connection:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.connect(("127.0.0.1", strict.port))
        connection.sendall((head("/v1/convert/batch", len(body)) + body) * 4)

        assert connection.recv(12) == b"HTTP/1.1 207"

        def is_dropped():
            strict.clock.advance(0.1)
            with suppress(ConnectionError):
                connection.send(b"\r\n")
                return False
            return True

        assert wait_until(is_dropped)


def test_a_large_request_may_begin_in_the_piece_that_ends_the_last(server):
    large = BODY.ljust(500_000)
    first, second = (
        head("/v1/cv", len(BODY)) + BODY,
        head("/v1/cv", len(large), "Connection: close"),
    )
    connection = connect(server, first + second)
    assert connection.recv(12) == b"HTTP/1.1 200"
    connection.sendall(large)
    assert until_closed(connection).count(b'"cv":126.49') == 2


def test_an_offer_to_upgrade_to_http_2_keeps_its_body(server):
    offer = ("Connection: Upgrade, HTTP2-Settings, close", "Upgrade: h2c", "HTTP2-Settings: AAEA")
    assert b'"cv":126.49' in until_closed(connect(server, head("/v1/cv", len(BODY), *offer) + BODY))


def test_what_is_not_http_gets_a_problem(server):
    assert b'"invalid_request"' in until_closed(connect(server, b"hello\r\n\r\n"))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 401),
        ({"x-api-key": ""}, 401),
        ({"x-api-key": "s3cret"}, 401),
        ({"authorization": "Basic s3cret-one"}, 401),
        (KEY, 200),
        ({"authorization": "bearer s3cret-one"}, 200),
    ],
)
def test_keys(strict, headers, status):
    for response in (
        strict.client.post("/v1/cv", json=WATER, headers=headers),
        strict.client.get(f"{strict.url}//v1/units/", headers=headers),
    ):
        assert response.status_code == status
        assert ("www-authenticate" in response.headers) == (status == 401)
    assert "s3cret" not in strict.log_path.read_text() + strict.client.get("/metrics").text


def test_cors_is_off_unless_origins_are_set(client, strict):
    def allowed(service, origin):
        asking = {
            "access-control-request-method": "POST",
            "access-control-request-headers": "x-api-key",
        }
        response = service.options("/v1/cv", headers=asking | {"origin": origin})
        return response.is_success and response.headers.get("access-control-allow-origin")

    assert allowed(strict.client, "https://erp.example") == "https://erp.example"
    assert not allowed(strict.client, "https://other.example")
    assert not allowed(client, "https://erp.example")


@pytest.mark.slow
def test_metrics_add_up_over_workers_by_route_and_code():
    with running(workers=2) as server:
        wait_until(lambda: sum(line["event"] == "ready" for line in server.log()) == 2)

        def send(index):  # each on a connection of its own, so both workers get some
            with httpx.Client(
                base_url=server.url, trust_env=False, verify=False, timeout=PATIENCE
            ) as client:
                client.post("/v1/cv", json=WATER | ({"flow": "1 x"} if index % 4 else {}))
                client.get(f"/nowhere/{index}")

        with ThreadPoolExecutor(8) as pool:
            list(pool.map(send, range(80)))
        wait_until(lambda: sum(line.get("status") == 404 for line in server.log()) == 80)
        families = text_string_to_metric_families(server.client.get("/metrics").text)
    counts = {
        (sample.labels["route"], sample.labels["code"]): sample.value
        for family in families
        for sample in family.samples
        if sample.name == "valvesizer_requests_total" and sample.labels["route"] != "/readyz"
    }
    assert counts == {
        ("/v1/cv", ""): 20,
        ("/v1/cv", "unknown_unit"): 60,
        ("unmatched", "not_found"): 80,
    }


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *[("PORT", "eighty"), ("WORKERS", "0"), ("DEADLINE_SECONDS", "nan"), ("LOG_FORMAT", "xml")],
        *[
            ("MAX_BODY_BYTES", "1MB"),
            ("CORS_ORIGINS", "erp.example"),
            ("API_KEYS", ","),
            ("API_KEYS", "s3cret key"),
        ],
    ],
)
def test_a_bad_setting_stops_the_start_and_is_named(monkeypatch, capsys, name, text):
    monkeypatch.setenv(f"VALVESIZER_{name}", text)
    assert main(["serve"]) == 2
    message = capsys.readouterr().err
    assert f"VALVESIZER_{name} cannot be" in message
    assert "s3cret" not in message


def test_a_flag_wins_and_kubernetes_own_variables_are_passed_over():
    environment = {"VALVESIZER_WORKERS": "2", "VALVESIZER_PORT": "tcp://10.0.0.1:80"}
    settings = load_settings(environment, {"workers": "3"})
    assert (settings.workers, settings.port) == (3, 8000)
    assert doubts_about({"VALVESIZER_SERVICE_HOST": "x"}) == []
    assert "VALVESIZER_WORKERS" in doubts_about({"VALVESIZER_WORKER": "2"})[0]
    with pytest.raises(StartupError, match="VALVESIZER_API_KEYS"):
        doubts_about({"VALVESIZER_API_KEY": "x"})


def test_a_port_in_use_is_named(server, capsys):
    assert main(["serve", "--port", str(server.port)]) == 2
    assert f":{server.port}" in capsys.readouterr().err
