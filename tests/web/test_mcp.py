"""MCP, through the official client, over HTTP and over standard input and output."""

import asyncio
import json
import subprocess
import sys

import httpx2
import pytest
from jsonschema import Draft7Validator, Draft202012Validator
from mcp import Client, StdioServerParameters
from mcp.client.streamable_http import streamable_http_client
from pytest import approx

from tests.support.duties import WATER
from tests.support.server import PATIENCE, environment
from valvesizer.settings import Settings
from valvesizer.web.mcp.tools import TOOLS
from valvesizer.web.spec.openapi import build_spec
from valvesizer.web.v1 import examples

COMMAND = [sys.executable, "-m", "valvesizer", "mcp"]
CALLS = {
    "find_cv": ("cv", WATER),
    "find_flow": ("flow", examples.FLOW["liquid"]),
    "find_pressure_drop": ("pressure-drop", examples.PRESSURE_DROP["liquid"]),
    "convert": ("convert", examples.CONVERT["coefficient"]),
    "find_properties": ("properties", examples.PROPERTIES["water"]),
    "select_valve": ("select", examples.SELECT["three_cases"]),
    "find_leakage": ("leakage", examples.LEAKAGE["class_iv"]),
    "find_thrust": ("thrust", examples.THRUST["unbalanced"]),
}


def duty(fluid, temperature, pipe, inlet, outlet, *flows):
    cases = [{"flow": flow, "inlet_pressure": inlet, "outlet_pressure": outlet} for flow in flows]
    piping = {"inlet_diameter": pipe}
    return {"fluid": fluid, "temperature": temperature, "piping": piping, "cases": cases}


GAS = {"methane": 86, "ethane": 6, "propane": 3, "butane": 1, "nitrogen": 2, "CO2": 2}
MIXTURE = {"composition": [{"name": name, "mole_fraction": each} for name, each in GAS.items()]}
TONNES = ("8 t/h", "20 t/h", "25 t/h")
# Its outlet is so near boiling that six stages are too few.
FEEDWATER = duty({"name": "water"}, "150 degC", "DN100", "125 barg", "3.85 barg", *TONNES)
DUTIES = {
    "cooling water": examples.SELECT["three_cases"],
    "steam let-down": duty({"name": "steam"}, "480 degC", "DN150", "100 barg", "3 barg", *TONNES),
    "feedwater": FEEDWATER,
    "flashing": duty({"name": "water"}, "180 degC", "DN50", "12 barg", "1 barg", *TONNES),
    "gas mixture": duty(MIXTURE, "50 degC", "DN150", "70 barg", "20 barg", *TONNES),
    "no fit": FEEDWATER | {"criteria": {"allow_cavitation": False}},
}
SELECTIONS = [("select_valve", each | {"max_candidates": 5}) for each in DUTIES.values()]


async def talk(transport, calls, **options):
    async with Client(transport, **options) as mcp:
        return await mcp.list_tools(), [await mcp.call_tool(*call) for call in calls]


def session(server, calls, headers=None, **options):
    async def over_http():
        async with httpx2.AsyncClient(headers=headers, timeout=PATIENCE, trust_env=False) as http:
            transport = streamable_http_client(f"{server.url}/mcp", http_client=http)
            return await talk(transport, calls, **options)

    return asyncio.run(over_http())


def stdio_session(calls, *arguments, **options):
    command = StdioServerParameters(
        command=COMMAND[0], args=[*COMMAND[1:], *arguments], env=environment()
    )
    return asyncio.run(talk(command, calls, **options))


def size_of(result):
    return len(result.model_dump_json(by_alias=True, exclude_none=True).encode())


@pytest.fixture(scope="module")
def tools(server):
    return {tool.name: tool for tool in session(server, [])[0].tools}


@pytest.fixture(scope="module")
def selections(server):
    return dict(zip(DUTIES, session(server, SELECTIONS)[1], strict=True))


@pytest.mark.parametrize("options", [{}, {"mode": "legacy"}])
def test_each_tool_answers_as_its_route_does(server, options):
    _, results = session(server, [(name, body) for name, (_, body) in CALLS.items()], **options)
    assert json.loads(results[0].content[0].text)["cv"] == approx(126.49, abs=0.005)
    for result, (path, body) in zip(results, CALLS.values(), strict=True):
        assert result.structured_content == server.client.post(f"/v1/{path}", json=body).json()


@pytest.mark.parametrize("options", [{}, {"mode": "legacy"}])
@pytest.mark.slow
def test_both_transports_select_alike_and_within_the_sizes(server, options):
    listing, results = session(server, SELECTIONS, **options)
    assert stdio_session(SELECTIONS, **options) == (listing, results)
    assert results[0].structured_content["selected"]["model"] == "Globe DN65 Kvs 63"
    assert size_of(listing) < 40_000
    for result in results:
        assert len(result.structured_content["candidates"]) == 5
        assert size_of(result) < 60_000
        assert len(result.content[0].text) < 12_000


def test_each_schema_is_valid_and_its_example_is_answered(server, tools):
    calls = [
        (name, json.loads(tool.description.partition(" Example: ")[2]))
        for name, tool in tools.items()
    ]
    for (name, example), result in zip(calls, session(server, calls)[1], strict=True):
        schema = tools[name].input_schema
        for validator in (Draft7Validator, Draft202012Validator):
            validator.check_schema(schema)
            validator(schema).validate(example)
        assert not result.is_error, name
        assert "$ref" not in json.dumps(schema)
        assert "/v1/" not in json.dumps(schema)
    assert tools["select_valve"].input_schema["required"] == ["cases", "max_candidates"]


@pytest.mark.parametrize("name", CALLS)
def test_each_field_of_a_route_is_in_its_tool(tools, name):
    schemas = build_spec(Settings())["components"]["schemas"]

    def paths(node):
        target = node.get("$ref", "").rpartition("/")[2]
        node = schemas[target] if target not in ("", "Quantity") else node
        for each in [*node.get("anyOf", ()), *filter(None, [node.get("items")])]:
            yield from paths(each)
        for field, each in node.get("properties", {}).items():
            yield field
            yield from (f"{field}/{path}" for path in paths(each))

    request = schemas[TOOLS[name].endpoint.request.__name__]
    assert set(paths(tools[name].input_schema)) == set(paths(request))


def test_a_quantity_may_still_be_an_object_and_a_field_null(server):
    _, (result,) = session(server, [("find_cv", examples.CV["steam"] | {"valve": None})])
    assert result.structured_content["flow"] == {"value": 2400, "unit": "kg/h"}


@pytest.mark.parametrize("name", DUTIES)
def test_no_valve_is_named_without_its_warnings(selections, name):
    answer, text = selections[name].structured_content, selections[name].content[0].text
    head, *others = text.split("\n\n")
    assert all(note["message"] in head for note in answer["warnings"])
    parts = [head, *others] if "selected" in answer else others
    for valve, part in zip(answer["candidates"], parts[:5], strict=True):
        assert valve["model"] in part
        serious = [note for note in valve["warnings"] if note["severity"] != "info"]
        assert all(note["message"] in part for note in serious)
        assert all(reason["code"] in part for reason in valve["reasons"])
        if any(note["severity"] == "critical" for note in serious):
            assert ("DO NOT BUY" if valve["accepted"] else "REJECTED") in part.splitlines()[0]


def test_the_text_lists_the_defaults_also_where_no_valve_fits(selections):
    result = selections["no fit"]
    assumed = result.structured_content["candidates"][0]["cases"][0]["assumptions"]
    assert assumed
    assert all(note["message"] in result.content[0].text for note in assumed)


def test_the_text_opens_with_the_verdict(selections):
    lines = {name: result.content[0].text.splitlines() for name, result in selections.items()}
    assert lines["cooling water"][1] == "SELECTED: Globe DN65 Kvs 63"
    assert lines["feedwater"][0].startswith("DO NOT BUY AS IT STANDS.")
    assert lines["feedwater"][1].startswith("- CRITICAL cavitation_choked")
    assert lines["no fit"][0].startswith("NO VALVE FITS.")
    assert lines["no fit"][1].startswith("- CRITICAL no_valve_fits")


@pytest.mark.parametrize("name", ["gas mixture", "no fit"])
def test_abridging_keeps_each_warning_and_the_best_valve_whole(client, selections, name):
    whole = client.post("/v1/select", json=DUTIES[name] | {"max_candidates": 5}).json()
    answer = selections[name].structured_content
    assert "main figures" in answer["abridged"]
    assert answer.get("selected", answer["candidates"][0]) == whole["candidates"][0]
    assert answer["warnings"] == whole["warnings"]
    for valve, unabridged in zip(answer["candidates"], whole["candidates"], strict=True):
        assert valve | {"cases": []} == unabridged | {"cases": []}
        for case, full in zip(valve["cases"], unabridged["cases"], strict=True):
            assert "cv" in case
            assert case.items() <= full.items()


def test_without_max_candidates_the_text_is_json_with_each_valves_worst_warnings(server):
    _, (result,) = session(server, [("select_valve", FEEDWATER)])
    whole, brief = result.structured_content, json.loads(result.content[0].text)
    assert brief["selected"] == whole["selected"]
    assert len(brief["candidates"]) == 10 < len(whole["candidates"])
    for outline, valve in zip(brief["candidates"], whole["candidates"], strict=False):
        assert outline["warnings"][0] == valve["warnings"][0]
    assert len(result.content[0].text) < 40_000


def test_what_was_not_checked_is_not_shown_as_passed(server):
    glycol = {"fluid": {"name": "30% MEG"}, "temperature": "-5 degC", "max_candidates": 2}
    case = {"flow": "250 m3/h", "pressure_drop": "40 kPa"}
    _, (result,) = session(server, [("select_valve", glycol | {"cases": [case]})])
    pick, runner_up, *_ = result.content[0].text.split("\n\n")
    assert "concentration 30 %" in pick
    assert "choked not checked" in pick
    assert "noise not predicted" in pick
    assert "choking not checked" in runner_up


def test_a_solves_text_opens_with_its_worst_warning(server):
    request = {key: FEEDWATER[key] for key in ("fluid", "temperature")} | FEEDWATER["cases"][0]
    _, (result,) = session(server, [("find_cv", request)])
    assert result.content[0].text.startswith('{"warnings":[{"code":"cavitation_choked"')
    assert json.loads(result.content[0].text) == result.structured_content


@pytest.mark.parametrize(
    ("tool", "query", "read_as", "match", "words"),
    [
        ("search_fluids", "30% MEG", "ethylene glycol", "ethylene glycol", '"30% MEG"'),
        ("search_fluids", "glycol", None, "propylene glycol", "concentration"),
        ("search_fluids", "HCl", "hydrogen chloride", "hydrogen chloride", "hydrochloric acid"),
        ("search_fluids", "C4H10", None, "isobutane", "Name one"),
        ("search_fluids", "diesel", None, None, "density"),
        ("search_fluids", "e", None, "neon", "not the name"),
        ("search_units", "m3/hr", "m3/h", "Nm3/h", "flow_basis"),
        ("search_units", "bar", "bar", "barg", "gauge or absolute"),
        ("search_units", "mass flow", None, "kg/h", "share its words"),
        ("search_units", "ton/h", None, None, "could mean"),
        ("search_units", "furlong", None, None, "search for a kind"),
    ],
)
def test_a_search(server, tool, query, read_as, match, words):
    _, (result,) = session(server, [(tool, {"query": query})])
    found = result.structured_content
    read = found.get("read_as")
    assert (read["name"] if isinstance(read, dict) else read) == read_as
    names = [each["name"] for each in found["matches"]]
    assert match in names if match else names == []
    assert words in found["note"]
    assert size_of(result) < 5000


@pytest.mark.parametrize(
    "change", [{"inlet_pressure": "6.8 bar"}, {"flow": 200}, {"tag": "x" * (1 << 20)}], ids=range(3)
)
def test_an_error_is_the_same_problem_as_over_rest(server, change):
    _, (result,) = session(server, [("find_cv", WATER | change)])
    assert result.is_error
    problem = server.client.post("/v1/cv", json=WATER | change).json()
    assert json.loads(result.content[0].text) == problem


def test_an_error_that_names_a_route_names_its_tool(server):
    _, (result,) = session(server, [("find_cv", WATER | {"flow": "3 furlongs"})])
    assert "search_units" in result.content[1].text


def test_it_needs_the_same_key(strict):
    assert strict.client.post("/mcp", json={}).json()["code"] == "unauthorized"
    listing, _ = session(strict, [], {"authorization": "Bearer s3cret-one"})
    assert [tool.name for tool in listing.tools] == list(TOOLS)


def test_a_foreign_web_page_is_refused(client):
    response = client.post("/mcp", json={}, headers={"origin": "https://other.example"})
    assert (response.status_code, response.json()["code"]) == (403, "forbidden")
    assert client.get("/mcp").status_code == 405


@pytest.mark.slow
def test_the_command_takes_a_catalogue(tmp_path):
    (tmp_path / "maker.csv").write_text(examples.CATALOG_FILE)
    case = {"flow": "20 m3/h", "pressure_drop": "2 bar"}
    call = ("select_valve", {"fluid": {"name": "water"}, "temperature": "20 degC", "cases": [case]})
    _, (result,) = stdio_session([call], "--catalog", str(tmp_path / "maker.csv"))
    assert result.structured_content["selected"]["model"] == "GX-40"


def piped(lines, *arguments, **settings):
    return subprocess.run(
        [*COMMAND, *arguments],
        input=b"\r\n".join(lines),
        capture_output=True,
        env=environment(**settings) | {"PYTHONIOENCODING": "cp1252"},  # as a pipe on Windows
        timeout=PATIENCE,
    )


def request(number, method, **params):
    message = {"jsonrpc": "2.0", "id": number, "method": method, "params": params}
    return json.dumps(message, ensure_ascii=False).encode()


def test_the_command_answers_each_line_before_it_ends():
    client = {"name": "test", "version": "1"}
    run = piped(
        [
            b"{not json",
            request(
                1, "initialize", protocolVersion="2025-06-18", capabilities={}, clientInfo=client
            ),
            b'{"jsonrpc": "2.0", "method": "notifications/initialized"}',
            b"",
            b"\xff\xfe",
            b"[]",
            b'{"jsonrpc": "1.0", "id": 2, "method": "ping"}',
            request(3, "no/such"),
            request(4, "tools/call", name="select_valve", arguments=FEEDWATER),
            request(5, "tools/call", name="find_cv", arguments=WATER | {"tag": "Клапан"}),
        ],
        max_cases=2,
    )
    answers = [json.loads(line) for line in run.stdout.splitlines()]
    assert run.returncode == 0
    assert [(each["id"], each.get("error", {}).get("code")) for each in answers] == [
        (None, -32700),
        (1, None),
        (None, -32700),
        (None, -32600),
        (2, -32600),
        (3, -32601),
        (4, None),
        (5, None),
    ]
    assert "the limit is 2" in answers[-2]["result"]["content"][0]["text"]
    assert answers[-1]["result"]["structuredContent"]["tag"] == "Клапан"
    assert b'"find_cv": answered' in run.stderr


@pytest.mark.slow
def test_the_command_refuses_a_missing_catalogue(tmp_path):
    run = piped([], catalog=tmp_path / "absent.csv")
    assert (run.returncode, run.stdout) == (2, b"")
    assert b"absent.csv" in run.stderr
