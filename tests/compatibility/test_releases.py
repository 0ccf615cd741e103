"""A program written against release 1.0 (commit b78f1bf) or 1.1 (2cda73c) still works.

The data is each release's own specs, answers and settings. It is recorded once, and never changes.
"""

import json
import re
from copy import deepcopy

import pytest

import valvesizer
from tests.compatibility import differences
from tests.compatibility.corrections import CORRECTIONS
from tests.compatibility.exchanges import DATA, answer_of, mcp_tools, send
from tests.compatibility.record import flags_of, keywords_of
from tests.support.server import ROOT
from valvesizer.settings import Settings, load_settings

RELEASES = sorted(each.name.removeprefix("release-") for each in DATA.glob("release-*"))
FUNCTIONS = {
    "/v1/cv": "find_cv",
    "/v1/flow": "find_flow",
    "/v1/pressure-drop": "find_pressure_drop",
    "/v1/convert": "convert",
    "/v1/properties": "find_properties",
    "/v1/select": "select_valve",
}


def recorded(release, name):
    return json.loads((DATA / f"release-{release}" / name).read_bytes())


def exchanges_of(release):
    lines = (DATA / f"release-{release}/exchanges.jsonl").read_bytes().splitlines()
    return [json.loads(line) for line in lines]


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def surface(release):
    return recorded(release, "surface.json")


@pytest.fixture(scope="module")
def changes(client, release):
    """Each exchange, with the places where its answer differs today."""
    found = []
    for exchange in exchanges_of(release):
        response = send(client, exchange)
        moved = [("status", f"{exchange['status']} became {response.status_code}")]
        if response.status_code == exchange["status"]:
            moved = [
                *differences.in_answer(exchange.get("headers", {}), response.headers, "headers"),
                *differences.in_answer(exchange["answer"], answer_of(response)),
            ]
        found.append((exchange, moved))
    return found


def explains(correction, exchange, path):
    return re.search(correction.paths, path) and correction.applies(exchange)


def test_every_answer_stands_but_for_the_listed_corrections(release, changes):
    unexplained = [
        f"{exchange['id']}: {path}: {what}"
        for exchange, moved in changes
        for path, what in moved
        if not any(explains(each, exchange, path) for each in CORRECTIONS[release])
    ]
    assert len(changes) > 300
    assert not unexplained, "\n".join(unexplained)


def test_no_correction_is_listed_without_need(release, changes):
    for each in CORRECTIONS[release]:
        assert any(explains(each, e, path) for e, moved in changes for path, _ in moved), each


@pytest.mark.parametrize("name", ["openapi.json", "openapi-3.0.json"])
def test_the_spec_has_only_grown(client, release, name):
    assert list(differences.in_spec(recorded(release, name), client.get(f"/{name}").json())) == []


def test_every_code_is_still_documented(surface):
    """The manual's own test holds that page against the source."""
    manual = (ROOT / "docs/codes.md").read_text(encoding="utf-8")
    assert [code for code in surface["codes"] if f"`{code}`" not in manual] == []


def test_every_flag_is_still_there(surface):
    for command, flags in surface["flags"].items():
        assert set(flags) <= set(flags_of(command)), command


def test_every_setting_keeps_its_variable_and_its_default(surface):
    others = {"log_format": "json", "log_level": "error", "cors_origins": "*"}
    for name, default in surface["settings"].items():
        assert json.loads(json.dumps(getattr(Settings(), name))) == default
        changed = load_settings({f"VALVESIZER_{name.upper()}": others.get(name, "7")}, {})
        assert getattr(changed, name) != getattr(Settings(), name)


def test_pages_headers_metrics_and_tools_are_still_there(client, surface):
    assert [page for page in surface["pages"] if client.get(page).status_code != 200] == []
    for path, names in surface.get("response_headers", {}).items():
        assert set(names) <= set(client.get(path).headers), path
    assert set(surface["metrics"]) <= set(client.get("/metrics").text.split())
    tools = mcp_tools(client)
    for name, arguments in surface["mcp_tools"].items():
        assert set(arguments) <= set(tools[name]), name


@pytest.mark.parametrize("since", RELEASES[1:])  # 1.0 had no public Python names
def test_every_python_name_keeps_its_keywords(since):
    for name, keywords in recorded(since, "surface.json")["python"].items():
        assert name in valvesizer.__all__
        assert set(keywords) <= set(keywords_of(name)), name


@pytest.mark.parametrize("path", FUNCTIONS)
def test_a_python_function_answers_and_refuses_as_its_route_did(path):
    function = getattr(valvesizer, FUNCTIONS[path])
    exchanges = [each for each in exchanges_of("1.1") if each["path"] == path]
    answered, refused = (next(e for e in exchanges if e["status"] == s) for s in (200, 422))
    answer = function(**answered["request"])
    moved = (path for path, _ in differences.in_answer(answered["answer"], answer.to_dict()))
    assert [p for p in moved if not any(explains(c, answered, p) for c in CORRECTIONS["1.1"])] == []
    assert [name for name in answered["answer"] if not hasattr(answer, name)] == []
    with pytest.raises(valvesizer.RefusalError) as raised:
        function(**refused["request"])
    error, problem = raised.value, refused["answer"]
    assert (error.code, error.pointer) == (problem["code"], problem["errors"][0]["pointer"])
    assert error.detail


def test_a_sized_list_keeps_its_title_row(client):
    listed = (ROOT / "tests/data/lists/format-1.csv").read_bytes()
    sized = client.post("/v1/valve-list?output=csv", content=listed).content.decode("utf-8-sig")
    assert sized.startswith(recorded("1.0", "surface.json")["sized_list_header"])


def test_the_comparison_of_answers_sees_a_loss():
    old = {"cv": 2.0, "warnings": ["flashing"], "noise": {"level": 80.0}, "choked": True}
    new = {"cv": 2.0001, "warnings": [{"code": "other"}], "choked": True, "added": 1}
    paths = [path for path, _ in differences.in_answer(old, new)]
    assert paths == ["cv", "warnings.flashing", "noise"]


def test_the_comparison_of_answers_sees_a_severity_a_header_and_a_variant():
    first, second = {"model": "A", "price": 1}, {"model": "A", "price": 2}
    old = {"warnings": {"x": "caution"}, "header_row": ["Tag", "Kv"], "catalog": [first, second]}
    new = {
        "warnings": [{"code": "x", "severity": "info"}],
        "header_row": ["Tag", "Added"],
        "catalog": [second, second],
    }
    paths = [path for path, _ in differences.in_answer(old, new)]
    assert paths == ["warnings.x.severity", "header_row.Kv", "catalog.A.price"]


def test_the_comparison_of_specs_sees_a_loss():
    old = recorded("1.0", "openapi.json")
    new = deepcopy(old)
    schemas = new["components"]["schemas"]
    del new["paths"]["/v1/flow"], schemas["Sizing"]["properties"]["kv"]
    schemas["CvRequest"]["required"].append("tag")
    schemas["Valve"]["properties"]["style"]["anyOf"][0]["enum"].remove("ball")
    schemas["Valve"]["properties"]["fl"]["anyOf"][0]["minimum"] = 0.3
    assert set(differences.in_spec(old, new)) == {
        *("post /v1/flow", "Sizing.kv", "CvRequest.tag (required)", "Valve.style", "Valve.fl")
    }
