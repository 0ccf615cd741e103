"""Each item gets what it would get alone."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import Raw

from tests.support.direct import post, refused
from tests.support.duties import WATER
from tests.support.strategies import REALISTIC
from valvesizer import clock
from valvesizer.operations import batches

GOOD = json.dumps(WATER).encode()


def alone(route, item):
    answer = post(route, item)
    return {"problem" if "status" in answer else "result": answer}


@pytest.mark.parametrize("route", ["cv", "flow", "pressure-drop", "convert"])
@settings(max_examples=settings().max_examples // 10)
@given(data=st.data())
def test_a_batch_is_its_items(route, data):
    items = data.draw(st.lists(REALISTIC[f"/v1/{route}"] | st.just({"x": 1}), max_size=5))
    assert post(f"{route}/batch", {"items": items})["results"] == [alone(route, i) for i in items]


@pytest.mark.parametrize(
    "item",
    [
        *(b"null", b"7", b'"]"', b"[]", b'{"flow": NaN}', b'{"tag": "\\ud800, ]"}', b"{'a': 1}"),
        *(b'{"safety_factor": 1e999}', b"[" * 100_000 + b"]" * 100_000, b'{"tag": "\xb0"}'),
    ],
    ids=range(10),
)
def test_no_item_spoils_another(client, item):
    response = client.post("/v1/cv/batch", content=b'{"items": [%b,%b,%b]}' % (GOOD, item, GOOD))
    assert response.status_code == 207
    results = [alone("cv", each) for each in (GOOD, item, GOOD)]
    assert response.json() == {"results": results, "succeeded": 2, "failed": 1}


@pytest.mark.parametrize("items", [b"%b %b" % (GOOD, GOOD), GOOD + b",", GOOD + b", {", b'"'])
def test_a_batch_whose_items_cannot_be_told_apart_is_refused_whole(items):
    refused("cv/batch", b'{"items": [%b]}' % items, "malformed_json")


def test_without_a_failure_the_status_is_200(client):
    assert client.post("/v1/cv/batch", json={"items": [WATER]}).status_code == 200
    assert client.post("/v1/cv/batch", json={"items": []}).json()["succeeded"] == 0


def test_items_past_the_deadline_carry_it():
    answer = post("cv/batch", {"items": [WATER] * 3}, seconds=-1)
    assert [each["problem"]["code"] for each in answer["results"]] == ["deadline_exceeded"] * 3


def test_slow_items_are_finished_one_by_one_so_that_few_are_begun_at_the_deadline(monkeypatch):
    steps_taken = []
    monkeypatch.setattr(clock, "now", lambda: len(steps_taken))

    def step(item):
        steps_taken.append(item)
        return item

    items = [Raw(b"%d" % index) for index in range(70)]
    outcomes = [each for run in batches.run_batch(items, int, (step,) * 3, 7) for each in run]
    assert steps_taken == [0, 0, 0, 1, 1, 1, 2, 2, 2]
    assert outcomes[:3] == [0, 1, 2]
    assert [each.code for each in outcomes[3:]] == ["deadline_exceeded"] * 67


def test_millions_of_tiny_items_are_refused_before_they_are_decoded():
    refused("cv/batch", b'{"items": [' + b"0," * 8_000_000 + b"0]}", "payload_too_large")


@pytest.mark.parametrize(("mark", "limit"), [(b",", (16 << 20) // 8), (b"{", (16 << 20) // 20)])
def test_values_just_under_and_just_over_their_limit(mark, limit):
    def with_marks(count):
        envelope = b'{"items": ["%b"]}'
        return envelope % (mark * (count - envelope.count(mark)))

    assert post("cv/batch", with_marks(limit))["failed"] == 1
    refused("cv/batch", with_marks(limit + 1), "payload_too_large")
