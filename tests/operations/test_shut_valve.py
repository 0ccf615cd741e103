"""A shut valve passes nothing."""

import re
from typing import get_args

import pytest

from tests.support.direct import ask, codes, refused, reply_to
from valvesizer.schemas.curves import CurveKind

LINE = {"inlet_pressure": "10 bara", "outlet_pressure": "1.5 bara", "travel": 0}
PIPING = {"piping": {"inlet_diameter": "DN150", "outlet_diameter": "DN150"}}
DUTIES = [
    {"fluid": {"name": "water"}, "temperature": "150 C"},
    {"fluid": {"phase": "liquid", "specific_gravity": 0.9, "viscosity": "900 cP"}},
    {"fluid": {"name": "air"}, "temperature": "20 C"},
    {"fluid": {"name": "steam"}},
    {"fluid": {"name": "steam", "vapor_fraction": 0.9}},
    {"fluid": {"name": "water", "vapor_fraction": 0.02, "gas": {"name": "air"}}},
]
DEAD_BAND = {"table": [{"travel": 0, "kv": 0}, {"travel": 10, "kv": 0}, {"travel": 100, "kv": 90}]}
VALVES = [
    {"rated_kv": 100, "characteristic": "linear"},
    {"rated_kv": 100, "characteristic": "equal_percentage"},
    {"rated_kv": 100, "characteristic": "quick_opening"},
    {"table": [{"travel": 0, "kv": 2}, {"travel": 100, "kv": 90}]},
    {"table": [{"angle": 10, "kv": 2}, {"angle": 90, "kv": 90}]},
    DEAD_BAND,
    {"rated_kv": 100},
]


@pytest.mark.parametrize("valve", VALVES)
def test_the_flow_is_zero(valve):
    for duty in DUTIES:
        request = duty | LINE | PIPING | {"valve": valve | {"size": "DN100"}, "explain": True}
        answer = ask("flow", request)
        assert answer["flow"]["value"] == answer["mass_flow"]["value"] == 0
        assert answer["kv"] == answer["travel"] == answer.get("angle", 0) == 0
        assert answer["velocity"]["valve_outlet"]["value"] == 0
        assert [step["value"] for step in answer["steps"] if step["symbol"] == "W"] == [0]
        assert not answer["choked"]
        assert not {"noise", "cavitation", "outlet"} & answer.keys()
        assert codes(answer["warnings"]) <= {"cavitation_unchecked", "style_assumed"}
        assert "shut_valve" in codes(answer["assumptions"])


def test_a_dead_band_is_shut_and_the_first_opening_is_not():
    assert ask("flow", DUTIES[0] | LINE | {"valve": DEAD_BAND, "travel": 5})["flow"]["value"] == 0
    opened = ask("flow", DUTIES[0] | LINE | {"valve": VALVES[1], "travel": 1e-6})
    assert opened["kv"] == pytest.approx(100 / 50)


@pytest.mark.parametrize("valve", VALVES)
def test_no_drop_passes_a_flow(valve):
    request = DUTIES[0] | {"flow": "1 t/h", "travel": 0, "valve": valve}
    for side in ("inlet_pressure", "outlet_pressure"):
        assert "shut" in refused(
            "pressure-drop", request | {side: "9 bara"}, "out_of_range", "/travel"
        )


def test_a_coefficient_contradicts_it():
    refused(
        "flow", DUTIES[0] | LINE | {"valve": VALVES[1], "kv": 2}, "inconsistent_input", "/travel"
    )


@pytest.mark.parametrize("kind", get_args(CurveKind))
@pytest.mark.parametrize("valve", VALVES[1:5])
def test_its_curves_are_drawn(kind, valve):
    request = DUTIES[2] | LINE | {"valve": valve, "kind": kind}
    curve = ask("curve", request)
    assert [point["y"] for point in curve["operating_points"]] == [0]
    if kind != "characteristic":
        assert {point["y"] for point in curve["series"][0]["points"]} == {0}
    chart = reply_to("curve", request, "output=svg").body.decode()
    assert "<svg" in chart
    assert not re.search(r"\b(nan|inf)\b", chart)


def test_by_query_and_in_a_batch(client):
    query = {"fluid.name": "water", "pressure_drop": "2 bar", "travel": 0, "valve.rated_kv": 100}
    answer = client.get("/v1/flow", params=query | {"valve.characteristic": "linear"})
    assert answer.json()["flow"]["value"] == 0
    items = [duty | LINE | {"valve": VALVES[1]} for duty in DUTIES]
    results = client.post("/v1/flow/batch", json={"items": items}).json()["results"]
    assert [each["result"]["flow"]["value"] for each in results] == [0] * len(items)
