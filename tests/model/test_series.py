"""The three series routes."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from pytest import approx

from tests.support.direct import ask, codes, post, refused, reply_to, without
from tests.support.processes import megabytes, tree
from tests.support.series import series
from tests.support.server import running


def column(unit, *values):
    return {"values": list(values), "unit": unit}


FIXED = {
    "fluid": {"phase": "liquid", "specific_gravity": 1},
    "valve": {"rated_kv": 40, "characteristic": "linear"},
}
FLOW = FIXED | {
    "inlet_pressure": column("barg", 6, 6, 3, None),
    "outlet_pressure": column("barg", 5),
    "travel": [50, 0, 50, 50],
}


def problems(answer):
    return [(each["code"], each["rows"]) for each in answer["problems"]]


def test_each_row_gets_its_flow_or_a_problem():
    answer = ask("flow/series", FLOW | {"tag": "FV-1"})
    assert answer["flow"] == column("m3/h", 20, 0, -28.2842712475, None)
    assert answer["choked"] == [False, False, False, None]
    assert (answer["tag"], problems(answer)) == ("FV-1", [("missing_input", [3])])
    assert {"atmospheric_pressure", "viscosity"} <= codes(answer["assumptions"])
    assert reply_to("flow/series", FLOW).status == 207
    assert reply_to("flow/series", FLOW | {"inlet_pressure": column("bara", 9)}).status == 200


def test_each_row_gets_its_coefficient_and_travel():
    body = FIXED | {"flow": column("L/s", 5, 20, 5, 5), "inlet_pressure": column("bara", 4)}
    answer = ask("cv/series", body | {"outlet_pressure": column("kPa(a)", 300, 300, 500, 0)})
    assert answer["kv"] == [18, 72, None, 10]  # the last is choked at 0.9² of 4 bar
    assert answer["cv"][0] == approx(18 * 1.156, rel=1e-4)
    assert answer["travel"] == [45, None, None, 25]
    assert answer["choked"] == [False, False, None, True]
    assert problems(answer) == [("valve_too_small", [1]), ("inconsistent_input", [2])]


def test_each_row_gets_its_drop():
    body = FIXED | {"flow": column("m3/h", 20, -40, 900), "inlet_pressure": column("kPag", 600)}
    answer = ask("pressure-drop/series", body | {"kv": [20]})
    assert answer["pressure_drop"] == column("kPa", 100, -400, None)
    assert problems(answer) == [("flow_exceeds_capacity", [2])]
    in_si = ask("pressure-drop/series", body | {"kv": [20], "units": "si"})
    assert in_si["pressure_drop"] == column("Pa", 1e5, -4e5, None)


@pytest.mark.parametrize("name", ["steam", "nitrogen", "water"])
def test_a_row_equals_the_single_route_in_its_default_unit(name):
    degrees = 80 if name == "water" else 500
    fixed = {"fluid": {"name": name}, "atmospheric_pressure": "13 psia"}
    state = {"inlet_pressure": "150 psig", "outlet_pressure": "20 psig", "cv": 30}
    single = ask("flow", fixed | state | {"temperature": f"{degrees} degF"})
    rows = {"inlet_pressure": column("psig", 150), "outlet_pressure": column("psig", 20)}
    rows |= {"cv": [30], "temperature": column("degF", degrees, -500)}
    answer = ask("flow/series", fixed | rows)
    assert answer["flow"] == column(
        single["flow"]["unit"], approx(single["flow"]["value"], rel=1e-9), None
    )
    assert answer["choked"] == [single["choked"], None]
    assert problems(answer) == [("out_of_range", [1])]
    assert "temperature" not in codes(answer["assumptions"])


@pytest.mark.parametrize(
    ("body", "code", "pointer"),
    [
        (FLOW | {"travel": [1, 2]}, "inconsistent_input", "/travel"),
        (FLOW | {"kv": [1]}, "inconsistent_input", "/cv"),
        (without(FLOW, "travel"), "missing_input", "/cv"),
        (without(FLOW, "valve"), "missing_input", "/valve/rated_cv"),
        (
            FLOW | {"outlet_pressure": column("bar", 5)},
            "pressure_basis_required",
            "/outlet_pressure/unit",
        ),
        (FLOW | {"outlet_pressure": column("barg")}, "invalid_request", "/outlet_pressure/values"),
        (FLOW | {"fluid": {"name": "air"}}, "missing_input", "/temperature"),
    ],
)
def test_a_fault_of_the_whole_is_refused(body, code, pointer):
    refused("flow/series", body, code, pointer)


def test_an_unknown_query_parameter_is_refused():
    refused("flow/series", FLOW, "invalid_request", query="units=us")


def test_one_row_too_many_is_refused():
    assert "flow" in post("flow/series", FLOW, max_series_rows=4)
    refused("flow/series", FLOW, "invalid_request", "/inlet_pressure/values", max_series_rows=3)
    huge = FLOW | {"travel": [0] * 200_000}
    refused("flow/series", huge, "invalid_request", "", max_series_rows=3)


def test_slow_rows_stop_at_the_deadline():
    oil = FLOW | {"fluid": FIXED["fluid"] | {"viscosity": "900 cP"}}
    answer = ask("flow/series", oil, seconds=-1)
    assert problems(answer) == [("deadline_exceeded", [0, 2]), ("missing_input", [3])]


@pytest.mark.parametrize(
    ("name", "field"), [("flow", "flow"), ("cv", "kv"), ("pressure-drop", "pressure_drop")]
)
def test_every_null_has_a_problem(name, field):
    @settings(max_examples=settings().max_examples // 6)
    @given(series(name))
    def check(body):
        answer = ask(f"{name}/series", body)
        values = answer.get("travel") or answer[field]["values"]
        nulls = [row for row, value in enumerate(values) if value is None]
        assert nulls == sorted(row for _, rows in problems(answer) for row in rows)

    check()


@pytest.mark.slow
def test_the_longest_series_fits_its_memory_and_leaves_the_probes_alone():
    def body(count):
        inlet = column("barg", *(6 + row % 9973 / 1000 for row in range(count)))
        outlet = column("barg", *(row % 7919 / 1000 for row in range(count)))
        rows = {"inlet_pressure": inlet, "outlet_pressure": outlet}
        return json.dumps(FIXED | rows | {"travel": [row % 997 / 10 for row in range(count)]})

    with running() as server, ThreadPoolExecutor(1) as pool:
        sent = pool.submit(server.client.post, "/v1/flow/series", content=body(500_000))
        while not sent.done():
            assert server.client.get("/healthz").status_code == 200
        assert len(sent.result().json()["flow"]["values"]) == 500_000
        assert max(megabytes(pid, "VmHWM") for pid in tree(server.process.pid)) < 400
        assert server.client.post("/v1/flow/series", content=body(500_001)).status_code == 400


def test_rows_of_two_phases_are_answered_by_mass():
    body = FLOW | {"fluid": {"name": "propane"}, "inlet_pressure": column("barg", 6)}
    body["travel"] = [50]
    for temperatures, unit in (((-20, 50), "kg/h"), ((50, -20), "kg/h"), ((-20, -10), "m3/h")):
        answer = ask("flow/series", body | {"temperature": column("degC", *temperatures)})
        assert answer["flow"]["unit"] == unit
        assert None not in answer["flow"]["values"]
