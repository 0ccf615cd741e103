"""A POST names each query parameter that it does not use."""

import pytest

from tests.support.direct import ask
from tests.support.duties import WATER
from valvesizer.web.v1.endpoints import ENDPOINTS

POSTS = {each.path.removeprefix("/v1/"): each for each in ENDPOINTS if each.method == "POST"}
HEADER = "x-valvesizer-warning"


def body_of(path):
    example = next(iter(POSTS[path].examples.values()), None)
    return example or POSTS[path].file_example.encode()


def send(client, path, query):
    body = body_of(path)
    content = {"content" if isinstance(body, bytes) else "json": body}
    return client.post(f"/v1/{path}?{query}", **content)


@pytest.mark.parametrize(
    "path",
    [
        path
        for path, each in POSTS.items()
        if each.answer and path != "convert" and not each.is_strict
    ],
)
def test_every_answer_gains_the_warning_and_nothing_else(client, path):
    plain, answer = send(client, path, "").json(), send(client, path, "colour=s3cret").json()
    *own, note = answer.pop("warnings")
    assert (note["code"], note["severity"]) == ("input_ignored", "info")
    assert '"colour"' in note["message"]
    assert "s3cret" not in note["message"]
    assert (own, answer) == (plain.pop("warnings", []), plain)


@pytest.mark.parametrize(
    ("path", "query"),
    [
        *[("datasheet", ""), ("datasheet", "output=pdf"), ("curve", "output=svg")],
        *[("valve-list", "output=csv"), ("valve-list", "output=xlsx")],
        *[("valve-list", "output=nonsense"), ("convert", "")],
    ],
)
def test_a_file_a_problem_or_a_quantity_has_it_in_a_header(client, path, query):
    plain = send(client, path, query)
    warned = send(client, path, f"{query}&colour=s3cret&%0D%0Ax%00%E6%B5%81=1")
    assert HEADER not in plain.headers
    assert warned.status_code == plain.status_code
    assert '"colour"' in warned.headers[HEADER]
    assert "s3cret" not in warned.headers[HEADER]


@pytest.mark.parametrize(
    ("path", "query", "cure"),
    [
        ("cv", "units=us", "Put units in the body."),
        ("cv", "fluid.name=air", "Put fluid in the body."),
        ("cv", "field=cv", "Only a GET"),
        ("cv", "api_key=s3cret", "X-API-Key"),
        ("cv", "api_key%3Ds3cret", "takes none"),
        ("cv/batch", "units=us", "Put units in each item"),
        ("curve", "ouput=svg", "Did you mean output?"),
        ("curve", "zzz", "takes output and chart_size"),
        ("valve-list", "Pressure-Basis=gauge", "Did you mean pressure_basis?"),
    ],
)
def test_the_warning_says_the_cure(path, query, cure):
    message = ask(path, body_of(path), query=query)["warnings"][-1]["message"]
    assert cure in message
    assert "s3cret" not in message


def test_a_mixture_is_warned_once_though_it_goes_to_a_helper(client):
    gas = {"fluid": {"name": "natural gas"}, "pressure": "5 bara", "temperature": "20 C"}
    warnings = client.post("/v1/properties?x=1&x=2", json=gas).json()["warnings"]
    assert sum('"x"' in note["message"] for note in warnings) == 1


def test_only_the_first_ten_are_named():
    warnings = ask("cv", WATER, query="&".join(f"p{at}=1" for at in range(500)))["warnings"]
    messages = [note["message"] for note in warnings if "query" in note["message"]]
    assert len(messages) == 11
    assert "490 more" in messages[-1]


@pytest.mark.parametrize("path", [path for path, each in POSTS.items() if each.is_strict])
def test_a_route_that_is_new_since_1_1_refuses_it(client, path):
    response = send(client, path, "colour=s3cret")
    assert (response.status_code, response.json()["code"]) == (400, "invalid_request")
    assert '"colour"' in response.json()["detail"]
    assert "s3cret" not in response.text
