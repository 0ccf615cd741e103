"""Multistage trims in the solves. The published figures are in data/multistage-cases.json."""

from itertools import pairwise
from math import sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import valvesizer
from tests.support import strategies as make
from tests.support.direct import ask, codes, post, refused

GRADES = {"info": 0, "caution": 1, "critical": 2}
PIPE = {"inlet_diameter": "100 mm", "wall_thickness": "6 mm"}
GAS = {
    "fluid": {"phase": "gas", "molar_mass": 28, "specific_heat_ratio": 1.4, "compressibility": 1},
    **{"temperature": "300 K", "flow": "2 kg/s"},
    **{"inlet_pressure": "50 bara", "outlet_pressure": "8 bara"},
}


def liquid(inlet, outlet, vapor, **valve):
    fluid = {"phase": "liquid", "specific_gravity": 1, "speed_of_sound": "1480 m/s"}
    if vapor is not None:
        fluid |= {"vapor_pressure": f"{vapor} bar", "critical_pressure": "221 bar"}
    pressures = {"inlet_pressure": f"{inlet} bara", "outlet_pressure": f"{outlet} bara"}
    return {"fluid": fluid, "flow": "30 m3/h", "valve": valve, **pressures}


def harm(answer):
    found = (n for n in answer["warnings"] if n["code"].startswith(("cavitation", "sigma")))
    return max((GRADES[note["severity"]] for note in found), default=0)


@pytest.mark.parametrize(
    ("duty", "sigmas", "harms"),
    [
        ((100, 5, 0.0234), (1.178, 1.481, 1.749, 1.780), [2, 1, 0, 0]),
        ((195, 9, 6.18), (1.052, 1.139, 1.349, 1.717), [2, 2, 1, 0]),
    ],
)
def test_the_worst_stage_is_judged(duty, sigmas, harms):
    answers = [ask("cv", liquid(*duty, stages=stages)) for stages in (2, 3, 4, 5)]
    assert [each["cavitation"]["stage_sigma"] for each in answers] == approx(sigmas, abs=1e-3)
    assert [harm(each) for each in answers] == harms
    assert answers[0]["cavitation"]["stages"] == 2 + harms.index(0)


@settings(max_examples=settings().max_examples // 2)
@given(
    make.between(5, 200),
    make.log_between(0.001, 0.95),
    make.log_between(0.002, 0.9),
    st.sampled_from(["globe", "angle", "globe_drilled_cage"]),
)
def test_more_stages_never_make_cavitation_worse(inlet, boiling, left, style):
    vapor = boiling * inlet
    duty = (inlet, vapor + left * (inlet - vapor), vapor)
    answers = [ask("cv", liquid(*duty, style=style, stages=stages)) for stages in range(1, 9)]
    sigmas = [
        each["cavitation"].get("stage_sigma", each["cavitation"]["sigma"]) for each in answers
    ]
    assert sigmas == sorted(sigmas)
    assert all(harm(more) <= harm(fewer) for fewer, more in pairwise(answers))


@settings(max_examples=settings().max_examples // 4)
@given(st.sampled_from(["cv", "flow", "pressure-drop"]), st.data())
def test_one_stage_is_the_plain_valve(route, data):
    request = data.draw(make.solve_requests(route))
    valve = {k: v for k, v in (request.get("valve") or {}).items() if "stage" not in k}
    one = post(route, request | {"valve": valve | {"stages": 1}})
    assert one == post(route, request | {"valve": valve})


def test_a_makers_limit_replaces_the_rule_of_the_stages():
    assert harm(ask("cv", liquid(100, 5, 0.0234, stages=2, sigma_limit=1.03))) == 0
    answer = ask("cv", liquid(100, 5, 0.0234, stages=6, sigma_limit=1.1))
    assert "sigma_below_limit" in codes(answer["warnings"])


@pytest.mark.parametrize("valve", [{"style": "ball"}, {"fl": 0.74}])
def test_stages_do_not_overrule_a_low_recovery_factor(valve):
    answer = ask("cv", liquid(100, 5, 0.0234, stages=5, **valve))
    assert (answer["factors"]["fl"], answer["cavitation"]["state"]) == (0.74, "choked")


def test_stages_cure_neither_flashing_nor_an_unknown_vapour_pressure():
    assert "flashing" in codes(ask("cv", liquid(100, 5, 6, stages=6))["warnings"])
    assert harm(ask("cv", liquid(100, 5, None, stages=6))) == GRADES["caution"]


def test_a_liquid_is_as_loud_as_its_last_stage_alone():
    ratio, size = sqrt(1 + 1.55**2 + 1.55**4), {"size": "100 mm"}
    whole = ask("cv", liquid(60, 12, 0.03, stages=3, **size) | {"piping": PIPE})
    last = liquid(
        12 + 48 / ratio**2, 12, 0.03, style="globe_drilled_cage", fl=0.99, fd=0.09, **size
    )
    alone = ask("cv", last | {"piping": PIPE})
    assert alone["kv"] == approx(whole["kv"] * ratio)
    assert whole["noise"]["level"] == approx(alone["noise"]["level"])


def test_the_working_has_the_pressure_after_each_stage():
    def pressures(request):
        steps = ask("cv", request | {"explain": True})["steps"]
        return [each["value"] for each in steps if each["name"].startswith("Pressure after")]

    first = 9500 / (1 + 1.55**-2)
    assert pressures(liquid(100, 5, 0.0234, stages=2)) == approx([10000 - first, 500])
    assert pressures(GAS | {"valve": {"stages": 2}}) == approx([5000 / sqrt(1 + 1.55**2), 800])
    falling = pressures(GAS | {"valve": {"stages": 5}})
    assert (len(falling), falling) == (5, sorted(set(falling), reverse=True))


def test_stages_are_a_whole_number_up_to_eight():
    for stages in (0, 2.5, 9):
        refused("cv", GAS | {"valve": {"stages": stages}}, "invalid_request", "/valve/stages")
    assert "input_ignored" in codes(ask("cv", GAS | {"valve": {"last_stage_ratio": 3}})["warnings"])


def test_the_valve_model_takes_the_stages():
    """Choked, with γ = 1.4: W = 3.16 Kv (2/3) sqrt(xT P1 ρ1), in kg/h and kPa."""
    model = valvesizer.ValveModel(
        fluid=GAS["fluid"],
        temperature="300 K",
        valve={"rated_kv": 10, "characteristic": "linear", "stages": 3},
        flow_unit="kg/h",
        pressure_unit="bara",
    )
    expected = 3.16 * 10 * 2 / 3 * sqrt(0.888 * 5000 * (5000 * 28 / 8.314 / 300))
    assert model.flow(50, 2, travel=100) == approx(expected, rel=1e-3)
