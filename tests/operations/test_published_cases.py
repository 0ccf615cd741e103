"""Requests with their right answers, over HTTP. Each case in the file names its source."""

import json
from functools import reduce

import pytest

from tests.support.server import ROOT

FILES = ("cases.json", "corrected-cases.json", "multistage-cases.json")
CASES = [case for name in FILES for case in json.loads((ROOT / "tests/data" / name).read_bytes())]


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_case_holds(client, case):
    response = client.post(case["path"], json=case["request"])
    assert response.status_code == case["expect"].get("status", 200)
    for path, expected in case["expect"].items():
        if path == "status":
            continue
        found = reduce(dict.__getitem__, path.split("."), response.json())
        if isinstance(expected, bool | str):
            assert found == expected
        else:
            assert found == pytest.approx(expected, rel=case["tolerance"]), case["source"]
    warned = {note["code"] for note in response.json().get("warnings", ())}
    assert set(case.get("warns", ())) <= warned
