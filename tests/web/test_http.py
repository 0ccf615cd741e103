"""Bodies, problems and the log, against the running service."""

import json

import pytest
from pytest import approx

from tests.support.duties import WATER
from tests.support.server import wait_until


def assert_problem(response, status, code):
    assert (response.status_code, response.headers["content-type"]) == (
        status,
        "application/problem+json",
    )
    problem = response.json()
    assert (problem["status"], problem["code"]) == (status, code)
    assert {"type", "title", "detail", "errors"} <= set(problem)
    assert response.headers["x-request-id"]
    return problem


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_a_body_is_json_in_any_usual_encoding_and_under_any_type(client, encoding):
    body = json.dumps(WATER | {"tag": "Süd–1", "temperature": "20 °C"}, ensure_ascii=False)
    headers = {"content-type": "application/x-www-form-urlencoded"}
    answer = client.post("/v1/cv", content=body.encode(encoding), headers=headers).json()
    assert (answer["tag"], answer["cv"]) == ("Süd–1", approx(126.491))


def test_null_means_absent(client):
    nulls = dict.fromkeys(["tag", "valve", "units", "explain", "temperature", "safety_factor"])
    assert (
        client.post("/v1/cv", json=WATER | nulls).json() == client.post("/v1/cv", json=WATER).json()
    )


def test_an_optional_list_that_is_empty_is_absent(client):
    def answer(path, body):
        response = client.post(path, json=body)
        assert response.status_code == 200, response.text
        return response.json()

    padded = WATER | {"fluid": WATER["fluid"] | {"composition": []}, "valve": {"table": []}}
    assert answer("/v1/cv", padded) == answer("/v1/cv", WATER | {"valve": {}})
    assert answer("/v1/cv/batch", {"items": [padded]})["succeeded"] == 1
    assert answer("/v1/curve", WATER | {"cases": []}) == answer("/v1/curve", WATER)
    select, entry = {"cases": [WATER], "max_candidates": 1}, {"model": "A", "rated_cv": 250}
    empty = answer("/v1/select", select | {"catalog": []})
    assert empty["warnings"].pop()["code"] == "input_ignored"
    assert empty == answer("/v1/select", select)
    full, lean = (
        select | {"catalog": [entry | more]} for more in ({"table": [], "phases": []}, {})
    )
    assert answer("/v1/select", full) == answer("/v1/select", lean)
    assert client.post("/v1/select", json={"cases": []}).status_code == 400


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[" * 100_000,
        b'{"tag": ' + b"[" * 100_000,
        b'{"flow": NaN}',
        b"\xff\xfe\x00",
        b"{'a': 1}",
        b"{} x",
    ],
    ids=range(8),
)
def test_malformed_json(client, body):
    assert_problem(client.post("/v1/cv", content=body), 400, "malformed_json")


@pytest.mark.parametrize(
    ("body", "pointer", "cure"),
    [
        ([], "", "object"),
        (WATER | {"flow": 200}, "/flow", '"200 gpm"'),
        (WATER | {"flow": {"value": "nan", "unit": "gpm"}}, "/flow/value", "number"),
        (WATER | {"flow": {"value": 1}}, "/flow/unit", '"gpm"'),
        ({"fluid": {}}, "/flow", '"200 gpm"'),
        (WATER | {"temprature": "1 K"}, "/temprature", "Did you mean temperature?"),
        (WATER | {"P1": "1 barg"}, "/P1", "Did you mean inlet_pressure?"),
        (WATER | {"density": "1 kg/L"}, "/density", "inside fluid"),
        (WATER | {"a/b~` - at `$.x": 1}, "/a~1b~0` - at `$.x", "Leave it out"),
        (WATER | {"valve": {"style": "glob"}}, "/valve/style", "globe_cage"),
        (WATER | {"valve": {"fl": 90}}, "/valve/fl", "as in 0.9"),
        (WATER | {"valve": {"table": [{}, {"cw": 1}]}}, "/valve/table/1/cw", "travel"),
        (WATER | {"tag": "x" * 201}, "/tag", "200"),
    ],
)
def test_a_broken_schema_gets_the_pointer_and_the_cure(client, body, pointer, cure):
    problem = assert_problem(client.post("/v1/cv", json=body), 400, "invalid_request")
    assert problem["errors"] == [{"pointer": pointer, "detail": problem["detail"]}]
    assert cure in problem["detail"]


def test_routing_faults_are_problems_too(client):
    assert_problem(client.get("/v1/nothing"), 404, "not_found")
    for response in (client.put("/v1/cv"), client.post("/v1/units"), client.delete("/healthz")):
        assert_problem(response, 405, "method_not_allowed")
        assert response.request.method not in response.headers["allow"]


def test_probes(client):
    assert client.get("/healthz").json() == {"status": "ok"}
    assert client.head("/readyz").status_code == 200


def test_styles_are_listed_with_their_factors(client):
    styles = {each["name"]: each for each in client.get("/v1/valve-styles").json()["styles"]}
    assert [styles["segmented_ball"][name] for name in ("fl", "xt", "fd")] == [0.6, 0.3, 0.98]
    for name, style in styles.items():
        answer = client.post("/v1/cv", json=WATER | {"valve": {"style": name}}).json()
        assert answer["factors"]["fl"] == style["fl"]


def lines_for(server, response):
    wanted = response.headers["x-request-id"]
    return wait_until(lambda: [line for line in server.log() if line.get("request_id") == wanted])


def test_a_request_is_one_line_in_the_log_without_its_body(server):
    response = server.client.post("/v1/cv", json=WATER | {"tag": "private", "flow": "private"})
    (line,) = lines_for(server, response)
    assert (line["path"], line["status"], line["code"]) == ("/v1/cv", 422, "invalid_quantity")
    assert "private" not in json.dumps(line)


@pytest.mark.parametrize("well_formed", [True, False])
def test_the_callers_ids_are_kept_only_when_well_formed(server, well_formed):
    trace = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01"
    headers = {"x-request-id": "erp-42", "traceparent": trace}
    if not well_formed:
        headers = {name: f'{value}" <b>' for name, value in headers.items()}
    (line,) = lines_for(server, server.client.get("/v1/units", headers=headers))
    assert (line["request_id"] == "erp-42") == well_formed
    assert line.get("traceparent") == (trace if well_formed else None)
