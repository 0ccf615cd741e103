"""MCP, through the official client."""

import asyncio
import json

import httpx2
import pytest
from mcp import Client
from mcp.client.streamable_http import streamable_http_client
from pytest import approx

from tests.support.duties import WATER
from valvesizer.web.v1 import examples

CALLS = {
    "find_cv": ("cv", WATER),
    "find_flow": ("flow", examples.FLOW["liquid"]),
    "find_pressure_drop": ("pressure-drop", examples.PRESSURE_DROP["liquid"]),
    "convert": ("convert", examples.CONVERT["coefficient"]),
    "find_properties": ("properties", examples.PROPERTIES["water"]),
    "select_valve": ("select", examples.SELECT["three_cases"]),
}


def session(server, calls, headers=None, **options):
    async def talk():
        async with (
            httpx2.AsyncClient(headers=headers, timeout=60, trust_env=False) as http,
            Client(streamable_http_client(f"{server.url}/mcp", http_client=http), **options) as mcp,
        ):
            tools = (await mcp.list_tools()).tools
            return [tool.name for tool in tools], [await mcp.call_tool(*call) for call in calls]

    return asyncio.run(talk())


@pytest.mark.parametrize("options", [{}, {"mode": "legacy"}])
def test_each_tool_answers_as_its_route_does(server, options):
    names, results = session(server, [(name, body) for name, (_, body) in CALLS.items()], **options)
    assert names == list(CALLS)
    assert json.loads(results[0].content[0].text)["cv"] == approx(126.49, abs=0.005)
    for result, (path, body) in zip(results, CALLS.values(), strict=True):
        assert result.structured_content == server.client.post(f"/v1/{path}", json=body).json()


@pytest.mark.parametrize(
    "change", [{"inlet_pressure": "6.8 bar"}, {"flow": 200}, {"tag": "x" * (1 << 20)}], ids=range(3)
)
def test_an_error_is_the_same_problem_as_over_rest(server, change):
    _, (result,) = session(server, [("find_cv", WATER | change)])
    assert result.is_error
    problem = server.client.post("/v1/cv", json=WATER | change).json()
    assert json.loads(result.content[0].text) == problem


def test_it_needs_the_same_key(strict):
    assert strict.client.post("/mcp", json={}).json()["code"] == "unauthorized"
    assert session(strict, [], {"authorization": "Bearer s3cret-one"})[0] == list(CALLS)


def test_a_foreign_web_page_is_refused(client):
    response = client.post("/mcp", json={}, headers={"origin": "https://other.example"})
    assert (response.status_code, response.json()["code"]) == (403, "forbidden")
    assert client.get("/mcp").status_code == 405
