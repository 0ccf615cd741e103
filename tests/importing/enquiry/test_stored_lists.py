"""Lists that release 1.1 misread, over HTTP. Each Kv was calculated apart from the service."""

import json
from collections import defaultdict

import pytest
from pytest import approx

from tests.support.server import ROOT

FOLDERS = [ROOT / "tests/data/lists/faults"]
EXPECTED = {
    folder / name: expected
    for folder in FOLDERS
    for name, expected in json.loads((folder / "expected.json").read_bytes()).items()
}


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.name)
def test_each_tag_has_its_kv_and_no_other(client, path):
    expected = EXPECTED[path]
    reply = client.post("/v1/valve-list", params=expected.get("query"), content=path.read_bytes())
    found = defaultdict(list)
    for row in reply.json()["rows"]:
        if "result" in row:
            found[row.get("tag", "")].append(row["result"]["kv"])
    assert {tag: sorted(kvs) for tag, kvs in found.items()} == {
        tag: approx(kvs, rel=0.015) for tag, kvs in expected["kv"].items()
    }


@pytest.mark.parametrize("name", ["formula-without-value.xlsx", "steam-gravity.csv"])
def test_the_faulty_row_fails_and_is_not_dropped(client, name):
    answer = client.post("/v1/valve-list", content=(FOLDERS[0] / name).read_bytes()).json()
    assert (answer["succeeded"], answer["failed"]) == (1, 1)
