"""What a selection tells its reader to do is possible, and would help."""

import re
from math import sqrt

import pytest
from pytest import approx

from tests.support.direct import ask

LIQUID = {"phase": "liquid", "specific_gravity": 1.0, "vapor_pressure": "0.03 bara"}
SYRUP = LIQUID | {"specific_gravity": 1.35, "viscosity": "2000 cP"}


def duty(*flows, fluid=LIQUID, pipe="DN80", drop="1 bar", **more):
    cases = [
        {"flow": f"{flow} m3/h", "inlet_pressure": "8 barg", "pressure_drop": drop}
        for flow in flows
    ]
    piping = pipe and {"inlet_diameter": pipe}
    return {"fluid": fluid, "piping": piping, "cases": cases, "max_candidates": 1} | more


def said(answer, code):
    return " ".join(note["message"] for note in answer["warnings"] if note["code"] == code)


@pytest.mark.parametrize(
    "request_",
    [
        duty(20),
        duty(2, fluid=SYRUP, catalog=[{"rated_kv": 40}]),
        duty(8, fluid=SYRUP, catalog=[{"rated_kv": 1}]),
        duty(20, catalog=[{"rated_kv": 40, "size": "DN50", "style": "globe_drilled_cage"}]),
    ],
)
def test_no_note_names_a_field_that_only_a_solve_has(request_):
    answer = ask("select", request_)
    assert "xfz" in str(answer)
    assert not re.findall(r"valve\.[a-z]+", str(answer))


def test_only_the_design_conditions_that_are_lacking_are_asked_for():
    answer = ask("select", duty(20, design_pressure="16 barg", design_temperature="60 degC"))
    assert answer["assumptions"][-1]["message"].endswith(" State body_material.")


def test_a_smaller_linear_trim_is_named_where_the_same_rating_would_be_nearly_shut():
    # At 1 bar, Kv is the flow. In Kvs 25 a linear trim is 8 % open; 1.3 × 11 rounds up to Kv 15.
    request = duty(2, 11, pipe=None, catalog=[{"size": "DN40", "rated_kv": 25}])
    assert f"(Kv 15) would give {15 / 11:.2f} to {15 / 11:.2f}" in said(
        ask("select", request), "poor_installed_gain"
    )
    trim = {"size": "DN40", "rated_kv": 15, "characteristic": "linear"}
    assert ask("select", request | {"catalog": [trim]})["selected"]["warnings"] == []


def test_past_the_whole_range_the_largest_valve_comes_nearest():
    answer = ask("select", duty(14000, pipe="DN1200", drop="0.5 bar"))
    assert '"Butterfly NPS 24 Cv 18000 at 70°" comes nearest' in said(answer, "no_valve_fits")


def test_the_valve_least_past_a_criterion_comes_nearest_with_its_worst_case():
    catalog = [{"model": f"DN{dn}", "size": f"DN{dn}", "rated_kv": 40} for dn in (40, 50, 65)]
    request = duty(18, 20, pipe=None, catalog=catalog, criteria={"max_velocity": "1 m/s"})
    verdict = said(ask("select", request), "no_valve_fits")
    speed = re.search(
        r'"DN65" comes nearest, but in "case 2", the velocity .*? is ([\d.]+)', verdict
    )
    assert float(speed[1]) == approx(20 / 3600 / (0.785398 * 0.065**2), rel=1e-3)


def test_a_viscous_duty_is_offered_the_full_size_trims_of_the_extended_range():
    request = duty(8, fluid=SYRUP, drop="2 bar", style="angle")
    pick = ask("select", request)["selected"]
    smallest = ask("select", request | {"model": "Angle DN40 Kvs 25"})["selected"]
    assert pick["model"] == smallest["model"]
    assert 8 * sqrt(1.35 / 2) < pick["cases"][0]["kv"] < 25 / 1.3


def test_a_viscous_duty_is_not_told_that_it_needs_the_most_that_any_body_would():
    answer = ask("select", duty(8, fluid=SYRUP, drop="2 bar", catalog=[{"rated_kv": 1}]))
    assert "a full-size trim may need far less" in said(answer, "no_valve_fits")


@pytest.mark.parametrize(
    ("stated", "pressure_class", "is_queried"),
    [  # WCB class 150 holds 19.2 barg at 50 °C, 15.8 at 150 °C and 13.8 at 200 °C
        ({"shutoff_pressure_drop": "40 bar"}, 150, True),
        ({"shutoff_pressure_drop": "18 bar"}, 150, False),
        ({"temperature": "200 degC"}, 300, True),
        ({"temperature": "150 degC"}, 150, False),
    ],
)
def test_design_conditions_that_the_duty_exceeds_are_queried_where_the_class_depends_on_it(
    stated, pressure_class, is_queried
):
    design = {"design_pressure": "15 barg", "design_temperature": "50 degC"}
    answer = ask("select", duty(20, **design, **stated))
    assert answer["required_pressure_class"] == pressure_class
    assert ("Query" in said(answer, "pressure_class_unknown")) == is_queried
