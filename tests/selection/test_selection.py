"""Choosing a valve, and how it behaves once installed."""

import re
from math import log, sqrt

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support import strategies as make
from tests.support.direct import ask, codes, post, refused, without

LIQUID = {"phase": "liquid", "specific_gravity": 1.0}
ONE_CASE = {
    "fluid": LIQUID,
    "cases": [{"name": "max", "flow": "20 m3/h", "pressure_drop": "4 bar"}],
}
HOT = {
    "fluid": {"name": "water"},
    "temperature": "90 degC",
    "piping": {"inlet_diameter": "DN80"},
    "cases": [{"flow": "30 m3/h", "inlet_pressure": "7 bara", "outlet_pressure": "3 bara"}],
}


def on_system(*flows):
    """ΔP = 4 − Q²/800 bar: the rest of the system has a Kv of sqrt(800)."""
    cases = [{"flow": f"{q} m3/h", "pressure_drop": f"{4 - q * q / 800} bar"} for q in flows]
    return {"fluid": LIQUID, "cases": cases}


def only(request, **entry):
    return ask("select", request | {"catalog": [{"model": "V"} | entry]})["candidates"][0]


def test_water_selects_kvs_16_in_the_first_body_that_is_not_too_fast():
    answer = ask("select", ONE_CASE)
    selected = answer["selected"]
    assert (selected["rated_kv"], selected["size"]) == (16, {"value": 40, "unit": "mm"})
    assert selected["cases"][0]["travel"] == approx(100 * (1 + log(10 / 16) / log(50)))
    assert selected == answer["candidates"][0]
    assert "indicative_catalog" in codes(answer["warnings"]) & codes(selected["warnings"])
    assert codes(answer["assumptions"]) == {"safety_factor", "travel_range"}


def test_on_off_selects_a_ball_valve_and_reports_its_full_open_drop():
    cases = [{"flow": "200 gpm", "pressure_drop": "2.5 psi"}]
    selected = ask("select", {"fluid": LIQUID, "cases": cases, "duty": "on_off"})["selected"]
    assert (selected["style"], selected["rated_cv"]) == ("ball", 250)
    assert selected["full_open_pressure_drop"] == {"value": approx(0.64), "unit": "psi"}


def test_the_order_is_body_then_rating_with_oversized_and_fast_behind():
    entries = [(80, 25), (50, 25), (50, 20), (25, 16), (40, 100), (15, 4)]
    catalog = [{"model": f"{dn}/{kvs}", "size": f"DN{dn}", "rated_kv": kvs} for dn, kvs in entries]
    answer = ask("select", ONE_CASE | {"catalog": catalog})
    order = ["50/20", "50/25", "80/25", "40/100", "25/16", "15/4"]  # the fifth is at 11 m/s
    assert [each["model"] for each in answer["candidates"]] == order
    assert [each["accepted"] for each in answer["candidates"]] == [True] * 5 + [False]
    assert answer["warnings"] == []


@pytest.mark.parametrize(
    ("request_", "entry", "code"),
    [
        (ONE_CASE | {"duty": "on_off"}, {"rated_kv": 12.9}, "rating_too_small"),
        (ONE_CASE, {"rated_kv": 14}, "travel_too_high"),
        (ONE_CASE, {"rated_kv": 101, "characteristic": "linear"}, "travel_too_low"),
        (ONE_CASE, {"rated_kv": 600}, "travel_too_low"),
        (
            ONE_CASE | {"criteria": {"max_velocity": "2 m/s"}},
            {"rated_kv": 25, "size": "DN50"},
            "high_velocity",
        ),
        (ONE_CASE | {"criteria": {"max_velocity": "2 m/s"}}, {"rated_kv": 25}, "missing_input"),
        (HOT | {"criteria": {"max_noise": 50}}, {"rated_kv": 40, "size": "DN50"}, "high_noise"),
        (
            HOT | {"criteria": {"allow_cavitation": False}},
            {"rated_kv": 40, "fl": 0.6},
            "cavitation",
        ),
        (
            HOT | {"criteria": {"allow_cavitation": False}},
            {"rated_kv": 40, "sigma_limit": 2},
            "cavitation",
        ),
        (HOT, {"rated_kv": 4, "size": "DN15"}, "valve_too_small"),
    ],
)
def test_a_rejected_valve_says_why_and_in_which_case(request_, entry, code):
    (reason,) = only(request_, **entry)["reasons"]
    assert reason["code"] == code
    assert reason["case"] == request_["cases"][0].get("name", "case 1")
    assert reason["case"] in reason["message"]


def test_in_a_pipe_that_is_itself_too_fast_the_line_size_valve_ranks_first():
    cases = [{"flow": "5000 kg/h", "inlet_pressure": "10 barg", "outlet_pressure": "3 barg"}]
    request = {"fluid": {"phase": "steam"}, "cases": cases, "piping": {"inlet_diameter": "DN100"}}
    catalog = [{"size": f"DN{dn}", "rated_kv": 63} for dn in (65, 80, 100)]
    candidates = ask("select", request | {"catalog": catalog})["candidates"]
    assert [each["size"]["value"] for each in candidates] == [100, 80, 65]


def test_the_full_open_drop_is_at_the_rating_where_the_table_stops_short():
    table = [{"travel": 10, "kv": 2}, {"travel": 80, "kv": 24}]
    assert only(ONE_CASE, rated_kv=40, table=table)["full_open_pressure_drop"]["value"] == 0.25


def test_a_rating_that_just_covers_the_margin_and_incipient_cavitation_pass():
    assert only(ONE_CASE | {"duty": "on_off"}, rated_kv=13)["accepted"]
    assert only(HOT | {"criteria": {"allow_cavitation": False}}, rated_kv=40)["accepted"]


def test_an_on_off_valve_must_pass_the_flow_with_its_full_open_factors():
    table = [{"travel": 50, "kv": 20, "fl": 0.9}, {"travel": 100, "kv": 25, "fl": 0.3}]
    assert codes(only(HOT | {"duty": "on_off"}, table=table)["reasons"]) == {"rating_too_small"}


@pytest.mark.parametrize(
    ("criteria", "pointer"),
    [
        ({"max_noise": 85}, "/cases/0/inlet_pressure"),
        ({"allow_cavitation": False}, "/cases/0/inlet_pressure"),
    ],
)
def test_a_criterion_that_cannot_be_checked_is_never_a_pass(criteria, pointer):
    refused("select", ONE_CASE | {"criteria": criteria}, "missing_input", pointer)


@pytest.mark.parametrize(
    "entry",
    [
        {},
        {"rated_cv": 0},
        {"rated_cv": 20, "fl": 90},
        {"rated_cv": 20, "style": "gate"},
        {"rated_cv": 20, "size": "big"},
        {"rated_cv": 20, "size": 2},
        {"table": []},
        {"table": [{"travel": 10, "cv": 9}, {"travel": 100, "cv": -1}]},
    ],
)
def test_an_unusable_entry_spoils_only_itself(entry):
    catalog = [{"model": "bad"} | entry, {"model": "good", "rated_kv": 25}]
    good, bad = ask("select", ONE_CASE | {"catalog": catalog})["candidates"]
    assert (good["accepted"], bad["accepted"]) == (True, False)
    assert "unusable" in bad["reasons"][0]["message"]


def test_when_nothing_fits_it_says_what_would():
    answer = ask("select", ONE_CASE | {"catalog": [{"model": "small", "rated_kv": 4}]})
    assert "selected" not in answer
    assert f"(Kv {10 * 50**0.1:.4g})" in answer["warnings"][0]["message"]
    assert "split range" in ask("select", on_system(0.2, 40))["warnings"][0]["message"]
    assert ask("select", ONE_CASE | {"style": "eccentric_plug"})["candidates"] == []


def test_a_fault_points_into_its_case():
    cases = [*ONE_CASE["cases"], {"flow": "1 bar", "pressure_drop": "1 bar"}]
    refused("select", ONE_CASE | {"cases": cases}, "wrong_dimension", "/cases/1/flow")
    refused("select", ONE_CASE | {"fluid": {"name": "tar"}}, "unknown_fluid", "/fluid/name")
    cases = [ONE_CASE["cases"][0] | {"fluid": {"name": "tar"}}]
    refused("select", ONE_CASE | {"cases": cases}, "unknown_fluid", "/cases/0/fluid/name")


@pytest.mark.parametrize("characteristic", ["linear", "equal_percentage", "table"])
def test_authority_and_gain_match_two_resistances_in_series(characteristic):
    def gain(flow):
        kv = flow / sqrt(4 - flow * flow / 800)
        slope = kv * log(50) if characteristic == "equal_percentage" else 50
        return 2 * (1 + kv * kv / 800) ** -1.5 * slope / 40

    entry = {"rated_kv": 50, "characteristic": characteristic}
    if characteristic == "table":
        entry = {"table": [{"travel": step, "kv": step / 2} for step in range(0, 101, 10)]}
    candidate = only(on_system(40, 10, 25), **entry)
    gains = [gain(flow / 10) for flow in range(100, 401)]
    assert candidate["installed_gain"] == approx({"min": min(gains), "max": max(gains)}, rel=0.005)
    assert candidate["authority"] == approx(800 / (800 + 50**2))
    assert candidate["full_open_pressure_drop"]["value"] == approx(0.64)
    assert ("poor_installed_gain" in codes(candidate["warnings"])) == (max(gains) > 2 * min(gains))


def test_a_flat_step_has_no_gain():
    kvs = [0, 10, 10, 30, 50]
    table = [{"travel": 25 * index, "kv": kv} for index, kv in enumerate(kvs)]
    assert only(on_system(10, 40), table=table)["installed_gain"]["min"] == 0


def test_cases_that_define_no_system_leave_authority_and_gain_out():
    same_flow = ONE_CASE | {
        "cases": [*ONE_CASE["cases"], {"flow": "20 m3/h", "pressure_drop": "2 bar"}]
    }
    for request in (ONE_CASE, same_flow):
        assert not {"authority", "installed_gain"} & set(only(request, rated_kv=25))


@settings(max_examples=settings().max_examples // 2)
@given(make.selections(), st.randoms())
def test_the_travel_gives_back_the_flow_and_the_order_does_not_matter(request, random):
    request["catalog"] = [e | {"model": f"{i}"} for i, e in enumerate(request["catalog"])]
    answer = post("select", request)
    assume(answer.get("code") != "missing_input")  # a criterion that flashing hides
    shuffled = random.sample(request["catalog"], len(request["catalog"]))
    assert ask("select", request | {"catalog": shuffled}) == answer

    shared = without(request, "cases", "catalog", *make.SELECTION_OPTIONS)
    cases = {case.get("name", f"case {i + 1}"): case for i, case in enumerate(request["cases"])}
    for candidate in answer["candidates"]:
        valve = without(request["catalog"][int(candidate["model"])], *make.TERMS)
        valve.setdefault("characteristic", "equal_percentage")
        for sized in candidate["cases"]:
            if "travel" in sized and "near_regime_jump" not in codes(sized["warnings"]):
                duty = without(cases[sized["name"]], "name", "flow") | shared | {"valve": valve}
                given_back = {"travel": sized["travel"], "flow_unit": sized["flow"]["unit"]}
                flow = ask("flow", duty | given_back)["flow"]
                assert flow["value"] == approx(sized["flow"]["value"], rel=1e-8)


def test_the_built_in_catalogue(client):
    answer = client.get("/v1/catalog").json()
    assert (answer["indicative"], codes(answer["warnings"])) == (True, {"indicative_catalog"})

    def steps(label, dn):
        pattern = f"{label} DN{dn} Kvs [0-9.]+"
        return [e["rated_kv"] for e in answer["catalog"] if re.fullmatch(pattern, e["model"])]

    assert steps("Globe", 15) == [0.1, 0.16, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4]
    assert steps("Globe", 150) == [160, 250, 400]
    assert steps("Globe", 400) == [1000, 1600, 2500]
    assert steps("Reduced-trim globe", 150) == [25, 40, 63, 100]
    assert (
        steps("Angle", 150)
        == steps("Drilled-cage globe", 150)
        == [6.3, 10, 16, 25, 40, 63, 100, 160, 250, 400]
    )
    assert len({entry["model"] for entry in answer["catalog"]}) == len(answer["catalog"])
