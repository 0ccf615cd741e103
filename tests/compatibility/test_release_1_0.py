"""A program written against release 1.0 (commit b78f1bf) still works.

The data is that release's own specs, answers and settings. It is recorded once, and never changes.
"""

import json
import re
import subprocess
import sys
from copy import deepcopy

import pytest

from tests.compatibility import differences
from tests.compatibility.corrections import CORRECTIONS
from tests.support.server import ROOT
from valvesizer.settings import Settings, load_settings

DATA = ROOT / "tests/data/release-1.0"


def recorded(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))


SURFACE = recorded("surface.json")
EXCHANGES = [json.loads(line) for line in (DATA / "exchanges.jsonl").read_bytes().splitlines()]


@pytest.fixture(scope="module")
def changes(client):
    """Each exchange, with the places where its answer differs today."""
    found = []
    for exchange in EXCHANGES:
        path, body = exchange["path"], exchange["request"]
        if body is None:
            response = client.get(path)
        else:
            response = client.post(path, content=body if type(body) is str else json.dumps(body))
        moved = [("status", f"{exchange['status']} became {response.status_code}")]
        if response.status_code == exchange["status"]:
            moved = list(differences.in_answer(exchange["answer"], response.json()))
        found.append((exchange, moved))
    return found


def explains(correction, exchange, path):
    return re.search(correction.paths, path) and correction.applies(exchange)


def test_every_answer_stands_but_for_the_listed_corrections(changes):
    unexplained = [
        f"{exchange['id']}: {path}: {what}"
        for exchange, moved in changes
        for path, what in moved
        if not any(explains(each, exchange, path) for each in CORRECTIONS)
    ]
    assert len(changes) > 300
    assert not unexplained, "\n".join(unexplained)


def test_no_correction_is_listed_without_need(changes):
    for each in CORRECTIONS:
        assert any(explains(each, e, path) for e, moved in changes for path, _ in moved), each


@pytest.mark.parametrize("name", ["openapi.json", "openapi-3.0.json"])
def test_the_spec_has_only_grown(client, name):
    assert list(differences.in_spec(recorded(name), client.get(f"/{name}").json())) == []


def test_every_code_is_still_documented():
    """The manual's own test holds that page against the source."""
    manual = (ROOT / "docs/codes.md").read_text(encoding="utf-8")
    assert [code for code in SURFACE["codes"] if f"`{code}`" not in manual] == []


@pytest.mark.parametrize("command", SURFACE["flags"])
def test_every_flag_is_still_there(command):
    arguments = [sys.executable, "-m", "valvesizer", *command.split(), "--help"]
    shown = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout
    assert set(SURFACE["flags"][command]) <= set(re.findall(r"--?[a-z][a-z-]*", shown))


def test_every_setting_keeps_its_variable_and_its_default():
    others = {"log_format": "json", "log_level": "error", "cors_origins": "*"}
    for name, default in SURFACE["settings"].items():
        assert json.loads(json.dumps(getattr(Settings(), name))) == default
        changed = load_settings({f"VALVESIZER_{name.upper()}": others.get(name, "7")}, {})
        assert getattr(changed, name) != getattr(Settings(), name)


def test_pages_metrics_and_tools_are_still_there(client):
    assert [page for page in SURFACE["pages"] if client.get(page).status_code != 200] == []
    assert set(SURFACE["metrics"]) <= set(client.get("/metrics").text.split())
    tools = client.post(
        "/mcp",
        json={"jsonrpc": "2.0", "id": 1, "method": "tools/list"},
        headers={"accept": "application/json, text/event-stream"},
    ).json()["result"]["tools"]
    fields = {tool["name"]: set(tool["inputSchema"]["properties"]) for tool in tools}
    assert all(set(old) <= fields[name] for name, old in SURFACE["mcp_tools"].items())


def test_a_sized_list_keeps_its_columns(client):
    listed = (ROOT / "tests/data/lists/format-1.csv").read_bytes()
    sized = client.post("/v1/valve-list?output=csv", content=listed).content.decode("utf-8-sig")
    assert sized.startswith(SURFACE["sized_list_header"])


def test_the_comparison_of_answers_sees_a_loss():
    old = {"cv": 2.0, "warnings": ["flashing"], "noise": {"level": 80.0}, "choked": True}
    new = {"cv": 2.0001, "warnings": [{"code": "other"}], "choked": True, "added": 1}
    paths = [path for path, _ in differences.in_answer(old, new)]
    assert paths == ["cv", "warnings.flashing", "noise"]


def test_the_comparison_of_specs_sees_a_loss():
    old = recorded("openapi.json")
    new = deepcopy(old)
    schemas = new["components"]["schemas"]
    del new["paths"]["/v1/flow"], schemas["Sizing"]["properties"]["kv"]
    schemas["CvRequest"]["required"].append("tag")
    schemas["Valve"]["properties"]["style"]["anyOf"][0]["enum"].remove("ball")
    schemas["Valve"]["properties"]["fl"]["anyOf"][0]["minimum"] = 0.3
    assert set(differences.in_spec(old, new)) == {
        *("post /v1/flow", "Sizing.kv", "CvRequest.tag (required)", "Valve.style", "Valve.fl")
    }
