"""Compression both ways, ETags, and Accept."""

import gzip
import json
import zlib

import pytest

from tests.support.duties import WATER
from tests.web.test_http import assert_problem
from valvesizer.web.v1.examples import CURVE, SELECT, VALVE_LIST

BODY = json.dumps(WATER).encode()


@pytest.mark.parametrize("items", [20, 2000])
@pytest.mark.parametrize(
    ("accepted", "coding"),
    [("gzip", "gzip"), ("br, GZIP;q=0.5", "gzip"), ("gzip;q=0", None), ("identity", None)],
)
def test_a_large_answer_is_compressed_where_that_is_accepted(client, items, accepted, coding):
    headers = {"accept-encoding": accepted}
    response = client.post("/v1/cv/batch", json={"items": [WATER] * items}, headers=headers)
    assert response.headers.get("content-encoding") == coding
    assert response.headers["vary"] == "Accept-Encoding"
    assert response.json()["succeeded"] == items
    assert (response.num_bytes_downloaded < len(response.content) / 5) == bool(coding)


def test_a_small_answer_and_a_pdf_are_left_alone(client):
    for path, body in (("/v1/cv", WATER), ("/v1/datasheet?output=pdf", SELECT["three_cases"])):
        response = client.post(path, json=body, headers={"accept-encoding": "gzip"})
        assert (response.status_code, response.headers.get("content-encoding")) == (200, None)


@pytest.mark.parametrize(
    ("coding", "body"),
    [
        ("gzip", gzip.compress(BODY)),
        ("GZIP", gzip.compress(BODY[:9]) + gzip.compress(BODY[9:])),
        ("deflate", zlib.compress(BODY)),
        ("deflate", zlib.compress(BODY, wbits=-15)),
        ("gzip", BODY),
        ("UTF-8", BODY),
    ],
    ids=range(6),
)
def test_a_compressed_request_is_read(client, coding, body):
    response = client.post("/v1/cv", content=body, headers={"content-encoding": coding})
    assert response.json() == client.post("/v1/cv", json=WATER).json()


@pytest.mark.parametrize(
    ("coding", "body", "status", "code", "said"),
    [
        (
            "gzip",
            gzip.compress(BODY + b" " * (2**20 + 1 - len(BODY))),
            413,
            "payload_too_large",
            "1048576",
        ),
        ("gzip", gzip.compress(BODY)[:-12], 400, "invalid_request", "cut short"),
        ("gzip", gzip.compress(b"") * 5000, 400, "invalid_request", "unpacked"),
        ("deflate", b"\xff\xff", 400, "invalid_request", "unpacked"),
        ("br", b"\x1b\x00", 415, "unsupported_encoding", "gzip"),
        ("identity", gzip.compress(BODY), 400, "malformed_json", "Content-Encoding"),
    ],
    ids=range(6),
)
def test_one_that_cannot_be_is_told_why(client, coding, body, status, code, said):
    response = client.post("/v1/cv", content=body, headers={"content-encoding": coding})
    assert said in assert_problem(response, status, code)["detail"]


def test_the_limit_itself_is_allowed_when_unpacked(client):
    body = gzip.compress(BODY + b" " * (2**20 - len(BODY)))
    assert client.post("/v1/cv", content=body, headers={"content-encoding": "gzip"}).is_success


@pytest.mark.parametrize("path", ["/", "/static/swagger-ui-bundle.js", "/openapi.json"])
def test_what_a_browser_has_is_not_sent_again(client, path):
    first = client.get(path)
    again = client.get(path, headers={"if-none-match": f'"other", {first.headers["etag"]}'})
    assert (again.status_code, again.content, again.headers["etag"]) == (
        304,
        b"",
        first.headers["etag"],
    )
    assert client.get(path, headers={"if-none-match": '"other"'}).content == first.content
    assert client.get(path, headers={"if-none-match": "*"}).status_code == 304
    assert client.head(path).status_code == 200


@pytest.mark.parametrize(
    ("path", "accept", "media_type"),
    [
        ("curve", "image/svg+xml", "image/svg+xml"),
        ("curve", "image/svg+xml;q=0.1, application/json", "application/json"),
        ("curve", "application/json;q=0.5, image/*", "image/svg+xml"),
        ("curve", "image/svg+xml;q=0", "application/json"),
        ("curve", "*/*", "application/json"),
        ("curve", "nonsense;q=x", "application/json"),
        ("valve-list", "text/csv", "text/csv"),
        ("valve-list", "application/json, text/plain, */*", "application/json"),
        ("valve-list", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "application/json"),
        ("valve-list", "application/pdf, */*;q=0.1", "application/json"),
        ("curve?output=SVG", "*/*", "image/svg+xml"),
        ("valve-list?output=json", "text/csv", "application/json"),
    ],
)
def test_accept_chooses_among_the_forms(client, path, accept, media_type):
    body = json.dumps(next(iter(CURVE.values()))) if "curve" in path else VALVE_LIST
    response = client.post(f"/v1/{path}", content=body, headers={"accept": accept})
    assert response.headers["content-type"].partition(";")[0] == media_type


@pytest.mark.parametrize(("past", "status"), [(0, 422), (1, 400)])
@pytest.mark.parametrize("is_of_reading", [True, False])
def test_the_longest_options_of_either_kind_fit_in_the_headers(client, past, status, is_of_reading):
    of_reading = ("sheet", "columns", "encoding", "fluid", "attributes")
    operation = client.get("/openapi.json").json()["paths"]["/v1/valve-list"]["post"]
    texts = {each["name"]: each["schema"]["anyOf"][0] for each in operation["parameters"]}
    query = {
        name: "\U00020000" * (text["maxLength"] + past)
        for name, text in texts.items()
        if "maxLength" in text and (name in of_reading) == is_of_reading
    } | {"select": "true"}
    assert client.post("/v1/valve-list", params=query, content=VALVE_LIST).status_code == status
