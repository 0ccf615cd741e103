"""Inputs that give a plausible number, and that an engineer would query."""

from math import pi

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from tests.support.direct import ask, codes, refused, reply_to

WATER = {"name": "water"}


def case(flow, inlet, outlet, **more):
    return {"flow": flow, "inlet_pressure": inlet, "outlet_pressure": outlet, **more}


def cautions(answer):
    return {note["code"] for note in answer["warnings"] if note["severity"] != "info"}


# At 10 barg ammonia boils at 28.1 °C.
@pytest.mark.parametrize(
    ("stated", "celsius", "is_queried"),
    [
        ({}, 30, True),
        ({}, 26, True),
        ({}, 20, False),
        ({}, 40, False),
        ({"phase": "gas"}, 30, False),
        ({"viscosity": "0.13 cP"}, 40, True),
        ({"viscosity": "0.011 cP"}, 40, False),
    ],
)
def test_a_phase_that_only_just_follows_from_the_state(stated, celsius, is_queried):
    duty = case("2 t/h", "10 barg", "9.9 barg", temperature=f"{celsius} degC")
    answer = ask("cv", duty | {"fluid": {"name": "ammonia"} | stated})
    assert ("phase_in_doubt" in cautions(answer)) == is_queried


@pytest.mark.parametrize(("hot", "is_queried"), [(40, True), (15, False)])
def test_one_fluid_in_two_phases_across_its_cases(hot, is_queried):
    cases = [case("5 t/h", "9 barg", "8 barg", temperature=f"{t} degC") for t in (10, hot)]
    answer = ask("select", {"fluid": {"name": "propane"}, "cases": cases, "max_candidates": 1})
    assert ("phase_in_doubt" in cautions(answer)) == is_queried


@pytest.mark.parametrize(("z", "is_queried"), [(0.6, False), (0.7, True), (1, True)])
def test_a_stated_compressibility_hides_no_dry_ice(z, is_queried):
    duty = case("2000 kg/h", "48 barg", "0.5 barg", temperature="15 degC")
    answer = ask("cv", duty | {"fluid": {"name": "CO2", "compressibility": z}})
    assert "dry_ice" in cautions(answer)
    assert (abs(PropsSI("Z", "P", 49.013e5, "T", 288.15, "CO2") / z - 1) > 0.1) == is_queried
    assert ("differs_from_lookup" in cautions(answer)) == is_queried


# Water's vapour pressure is 4.76 bara at 150 °C, and 0.023 at 20 °C.
@pytest.mark.parametrize(
    ("celsius", "stated", "is_queried"),
    [
        (150, "0.023 bar", True),
        (150, "4.76 kPa", True),
        (150, "5 bar", False),
        (20, "0.1 bar", False),
    ],
)
def test_a_vapour_pressure_of_another_temperature(celsius, stated, is_queried):
    duty = case("50 m3/h", "6 barg", "3 barg", temperature=f"{celsius} degC")
    answer = ask("cv", duty | {"fluid": WATER | {"vapor_pressure": stated}})
    assert ("differs_from_lookup" in cautions(answer)) == is_queried


@pytest.mark.parametrize(
    ("celsius", "drop", "severity"), [(20, 60, "caution"), (150, 2, "caution"), (90, 2, "info")]
)
def test_a_severe_liquid_with_no_line_pressure(celsius, drop, severity):
    duty = {"flow": "20 t/h", "pressure_drop": f"{drop} bar", "temperature": f"{celsius} degC"}
    notes = ask("cv", duty | {"fluid": WATER | {"phase": "liquid"}})["warnings"]
    assert [n["severity"] for n in notes if n["code"] == "choking_unchecked"] == [severity]


def test_a_flashing_refrigerant_gets_a_body_in_which_it_does_not_choke():
    duty = {"fluid": {"name": "R134a"}, "temperature": "35 degC", "max_candidates": 1}
    pick = ask("select", duty | {"cases": [case("8 t/h", "10 bara", "2 bara")]})["selected"]
    enthalpy = PropsSI("H", "P", 10e5, "T", 308.15, "R134a")
    density, entropy = (PropsSI(name, "P", 2e5, "H", enthalpy, "R134a") for name in "DS")
    sound = (100 / (PropsSI("D", "P", 2e5 + 100, "S", entropy, "R134a") - density)) ** 0.5
    assert 8000 / 3600 / density / (pi / 4 * (pick["size"]["value"] / 1e3) ** 2) < 0.8 * sound


@pytest.mark.parametrize(("stated", "is_queried"), [({}, True), ({"sigma_limit": 1.2}, False)])
def test_a_guess_does_not_clear_a_drilled_cage_of_cavitation(stated, is_queried):
    valve = {"style": "globe_drilled_cage"} | stated
    answer = ask("cv", case("1 m3/h", "10 barg", "2 barg", fluid=WATER, valve=valve))
    assert answer["cavitation"]["stages"] == 2  # sigma is 11 / 8, under 1.7
    assert cautions(answer) == ({"cavitation_unchecked"} if is_queried else set())


@pytest.mark.parametrize(("outlet", "severity"), [(4, "caution"), (15, "info")])
def test_a_drop_that_cavitates_whatever_the_vapour_pressure(outlet, severity):
    oil = {"phase": "liquid", "specific_gravity": 0.75}
    notes = ask("cv", case("30 m3/h", "20 barg", f"{outlet} barg", fluid=oil))["warnings"]
    assert [(n["code"], n["severity"]) for n in notes] == [("cavitation_unchecked", severity)]


def test_a_trace_of_gas_does_not_cure_cavitation():
    fluid = WATER | {"vapor_fraction": 2e-5, "gas": {"name": "air"}}
    duty = {"fluid": fluid, "temperature": "20 degC", "max_candidates": 1}
    duty["cases"] = [case("30 t/h", "40 barg", "1 barg")]
    assert ask("select", duty)["selected"]["stages"] > 1
    duty["style"] = "globe_drilled_cage"
    assert {"cavitation_choked", "severe_service"} <= cautions(ask("select", duty))
    assert "selected" not in ask("select", duty | {"criteria": {"allow_cavitation": False}})


def test_the_advised_pipes_cure_the_velocity():
    """90 m3/h makes 5.2 m/s in the 77.9 mm of a DN80 pipe, though only 4.97 in 80 mm."""
    duty = {"fluid": WATER, "cases": [case("90 m3/h", "6 barg", "4 barg")], "max_candidates": 1}
    notes = ask("select", duty | {"piping": {"inlet_diameter": "DN50"}})["warnings"]
    (cure,) = (n["message"] for n in notes if n["code"] in ("severe_service", "no_valve_fits"))
    assert "outlet pipe of DN100 or more, with an inlet pipe of DN100 or more" in cure
    assert not cautions(ask("select", duty | {"piping": {"inlet_diameter": "DN100"}}))


def test_spare_capacity_does_an_on_off_valve_no_harm():
    duty = {"fluid": {"name": "air"}, "temperature": "20 degC", "duty": "on_off", "style": "ball"}
    assert not cautions(ask("select", duty | {"cases": [case("50 Nm3/h", "7 barg", "6.5 barg")]}))


def test_a_globe_is_not_the_cure_for_a_globe():
    duty = {"fluid": {"phase": "liquid", "specific_gravity": 1}}
    duty["catalog"] = [{"style": "globe", "size": "DN50", "rated_kv": 10}]
    answer = ask("select", duty | {"cases": [case("30 m3/h", "60 barg", "1 barg")]})
    (cure,) = (n["message"] for n in answer["warnings"] if n["code"] == "severe_service")
    assert "anti-cavitation trim" in cure


@pytest.mark.parametrize(("flows", "has_gain"), [((20, 20), False), ((8, 20, 20), True)])
def test_cases_that_differ_only_in_temperature_make_no_system_curve(flows, has_gain):
    cases = [case(f"{flow} t/h", "10 barg", "9 barg", temperature="20 degC") for flow in flows]
    cases[-1]["temperature"] = "80 degC"
    pick = ask("select", {"fluid": WATER, "cases": cases, "max_candidates": 1})["selected"]
    assert ("installed_gain" in pick) == has_gain
    if has_gain:  # ln 50, for an equal-percentage trim at a constant drop
        assert pick["installed_gain"]["max"] == approx(3.91, rel=0.04)


def test_a_travel_that_may_be_a_fraction_or_a_length():
    duty = {"flow": "30 m3/h", "pressure_drop": "1 bar"}
    table = [{"travel": 2, "kv": 2}, {"travel": 10, "kv": 15}, {"travel": 20, "kv": 60}]
    assert "low_travel" in cautions(ask("cv", duty | {"fluid": WATER, "valve": {"table": table}}))
    rated = {"table": table, "rated_kv": 400}
    assert "low_travel" not in codes(ask("cv", duty | {"fluid": WATER, "valve": rated})["warnings"])
    selecting = {"fluid": WATER, "cases": [duty], "criteria": {"min_travel": 0.1}}
    assert "low_travel" in cautions(ask("select", selecting | {"max_candidates": 1}))


def test_a_datasheet_shows_the_conditions_behind_its_units():
    duty = {"fluid": {"name": "air"}, "cases": [case("1000 Sm3/h", "0.5 barg", "0.2 barg")]}
    bases = {"atmospheric_pressure": "70 kPa", "standard_conditions": {"temperature": "25 degC"}}
    page = reply_to("datasheet", duty | bases | {"temperature": "20 degC"}).body.decode()
    assert "70 kPa" in page
    assert "25 °C" in page


@pytest.mark.parametrize("molar_mass", [29, "29"])
def test_a_conversion_takes_a_bare_molar_mass(molar_mass):
    request = {"value": 100, "from_unit": "Nm3/h", "to_unit": "kg/h", "molar_mass": molar_mass}
    assert ask("convert", request)["value"] == approx(100 * 29 / 22.414, rel=1e-4)


def test_a_field_is_not_sent_to_where_it_already_is():
    fluid = WATER | {"vapor_fraction": 0.1, "gas": {"name": "air", "phase": "gas"}}
    request = case("1 t/h", "5 barg", "4 barg", fluid=fluid)
    assert "eave it out" in refused("cv", request, "invalid_request", "/fluid/gas/phase")
