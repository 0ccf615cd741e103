"""What leaves the valve."""

from math import pi

import pytest
from CoolProp import CoolProp
from CoolProp.CoolProp import PropsSI
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, codes, post
from tests.support.duties import AIR, HOT_WATER
from tests.support.strategies import between, log_between, mixture
from valvesizer.properties.names.listed import FLUIDS


def let_down(fluid, celsius, inlet, outlet, **more):
    request = {"fluid": {"name": fluid} if isinstance(fluid, str) else fluid, "flow": "5000 kg/h"}
    request |= {"inlet_pressure": f"{inlet!r} bara", "outlet_pressure": f"{outlet!r} bara"}
    request |= {"units": "metric"} | more
    return request if celsius is None else request | {"temperature": f"{celsius!r} degC"}


def severities(answer):
    return {note["code"]: note["severity"] for note in answer["warnings"]}


@pytest.mark.parametrize(
    ("inlet", "outlet", "share"), [(7.908, 1.013, 0.133), (16.013, 3.013, 0.137)]
)
def test_flash_steam_as_in_the_published_tables(inlet, outlet, share):
    answer = ask("cv", let_down("steam condensate", None, inlet, outlet))
    assert answer["outlet"]["vapor_fraction"] == approx(share, abs=0.001)


@pytest.mark.parametrize(
    ("name", "celsius", "inlet", "outlet", "leaves"),
    [("methane", 15, 60, 20, -3.9), ("hydrogen", 20, 700, 30, 50.1)],
)
def test_a_gas_cools_or_warms(name, celsius, inlet, outlet, leaves):
    answer = ask("cv", let_down(name, celsius, inlet, outlet))
    assert answer["outlet"]["temperature"]["value"] == approx(leaves, abs=0.06)
    assert ("cold_outlet" in codes(answer["warnings"])) == (leaves < 0)


def test_superheat_is_a_difference():
    metric, us = (ask("cv", let_down("steam", None, 11, 4, units=u)) for u in ("metric", "us"))
    assert metric["outlet"]["superheat"] == {"value": approx(162.5 - 143.6, abs=0.1), "unit": "K"}
    assert us["outlet"]["superheat"] == {"value": approx(1.8 * 18.9, abs=0.2), "unit": "degR"}


@given(
    st.sampled_from(
        ["Water", "CO2", "Methane", "Ammonia", "R134a", "Nitrogen", "Hydrogen", "Decane"]
    ),
    between(0.6, 1.6),
    log_between(0.05, 3),
    log_between(0.02, 0.99),
)
def test_a_pure_fluid_leaves_as_coolprops_own_flash_has_it(name, reduced_t, reduced_p, ratio):
    kelvin, inlet = reduced_t * PropsSI("Tcrit", name), reduced_p * PropsSI("pcrit", name)
    assume(inlet * ratio > 1.01 * PropsSI("ptriple", name))
    answer = post(
        "cv", let_down(mixture(**{name: 1}), kelvin - 273.15, inlet / 1e5, inlet * ratio / 1e5)
    )
    assume("cv" in answer)
    enthalpy = PropsSI("H", "T", kelvin, "P", inlet, name)
    expected = [PropsSI(each, "H", enthalpy, "P", inlet * ratio, name) for each in "TD"]
    outlet = answer["outlet"]
    found = [outlet["temperature"]["value"] + 273.15, outlet["density"]["value"]]
    assert found == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("shares", "celsius", "inlet", "outlet", "wet"),
    [
        ({"Propane": 0.6, "Butane": 0.4}, 20, 12, 2, True),
        ({"Propane": 0.6, "Butane": 0.4}, 20, 12, 9, False),
        ({"Methane": 0.92, "Ethane": 0.08}, -155, 8, 1.1, True),
        ({"Methane": 0.8, "Ethane": 0.1, "Propane": 0.07, "Butane": 0.03}, 25, 120, 40, True),
        ({"Methane": 0.8, "Hydrogen": 0.2}, 10, 70, 5, False),
        ({"CO2": 0.96, "Nitrogen": 0.04}, 15, 120, 30, True),
    ],
)
def test_a_mixture_keeps_its_enthalpy(shares, celsius, inlet, outlet, wet):
    found = ask("cv", let_down(mixture(**shares), celsius, inlet, outlet))["outlet"]

    def flashed(bara, degrees):
        state = CoolProp.AbstractState("HEOS", "&".join(shares))
        state.set_mole_fractions(list(shares.values()))
        state.update(CoolProp.PT_INPUTS, bara * 1e5, degrees + 273.15)
        return state

    after = flashed(outlet, found["temperature"]["value"])
    assert after.hmass() == approx(flashed(inlet, celsius).hmass(), abs=200)
    assert found["density"]["value"] == approx(after.rhomass(), rel=0.005)
    assert ("vapor_fraction" in found) == wet


def test_a_nearly_pure_liquid_flashes_as_the_pure_one_does():
    pure, mixed = (
        ask("cv", let_down(fluid, 10, 100, 30))["outlet"]
        for fluid in ("CO2", mixture(CO2=1 - 1e-9, N2=1e-9))
    )
    assert mixed["vapor_fraction"] == approx(pure["vapor_fraction"], rel=1e-3)
    assert mixed["density"]["value"] == approx(pure["density"]["value"], rel=1e-3)


def test_velocity_and_mach_number_are_the_outlets_own():
    answer = ask("cv", let_down("methane", 15, 60, 20, valve={"size": "50 mm"}))
    density, sound = (PropsSI(each, "T", 269.25, "P", 20e5, "methane") for each in "DA")
    speed = 5000 / 3600 / density / (pi / 4 * 0.05**2)
    assert answer["velocity"]["valve_outlet"]["value"] == approx(speed, rel=1e-3)
    assert answer["velocity"]["mach"] == approx(speed / sound, rel=1e-3)


@pytest.mark.parametrize(("size", "severity"), [(80, None), (50, "caution"), (32, "critical")])
def test_a_flashing_outlet_has_limits_of_its_own(size, severity):
    answer = ask(
        "cv", let_down("saturated water", None, 8.013, 1.013, valve={"size": f"{size} mm"})
    )
    assert severities(answer).get("high_velocity") == severity


def test_a_liquid_that_barely_flashes_keeps_a_liquids_limit():
    answer = ask("cv", let_down("water", 100.2, 30, 1.013, valve={"size": "10 mm"}, flow="4 t/h"))
    assert severities(answer)["high_velocity"] == "critical"


@pytest.mark.parametrize(
    ("bara", "gravity", "fahrenheit"), [(34.47, 0.6, 51.17), (34.47, 0.8, 58.04)]
)
def test_hydrates_as_towler_and_mokhatab_have_them(bara, gravity, fahrenheit):
    gas, limit = {"name": "natural gas", "specific_gravity": gravity}, (fahrenheit - 32) / 1.8
    for offset in (-0.1, 0.1):
        answer = ask("cv", let_down(gas, limit + offset, bara + 0.01, bara))
        assert ("hydrate_risk" in codes(answer["warnings"])) == (offset < 0)
    assert "hydrate_risk" not in codes(ask("cv", let_down("nitrogen", 5, 60, 35))["warnings"])


def test_boil_off_gas_is_too_cold_to_be_wet():
    assert "hydrate_risk" not in codes(ask("cv", let_down("methane", -140, 1.2, 1.1))["warnings"])
    assert "hydrate_risk" in codes(ask("cv", let_down("methane", -40, 40, 20))["warnings"])


def test_only_the_valves_own_cooling_is_warned():
    assert "cold_outlet" not in codes(ask("cv", let_down("LIN", -190, 6, 5))["warnings"])
    assert "cold_outlet" not in codes(ask("cv", let_down("water", 0, 6, 5))["warnings"])
    assert "steel" in str(ask("cv", let_down("methane", -10, 100, 5))["warnings"])


@pytest.mark.parametrize(
    ("fluid", "celsius", "inlet", "freezes"),
    [
        ("CO2", 10, 61, True),
        ("CO2", -15, 20, False),  # it leaves under the triple point, and above the frost point
        ("CO2", 20, 20, False),
        (mixture(CO2=97, N2=3), 10, 100, True),
    ],
)
def test_dry_ice(fluid, celsius, inlet, freezes):
    answer = ask("cv", let_down(fluid, celsius, inlet, 1.01325))
    assert ("dry_ice" in codes(answer["warnings"])) == freezes
    if freezes and fluid == "CO2":
        assert answer["outlet"]["temperature"]["value"] == approx(-78.5, abs=0.1)
        assert 0.6 < answer["outlet"]["vapor_fraction"] < 0.75  # about a third comes out as snow


def test_impure_carbon_dioxide_freezes_as_the_pure_fluid_does():
    pure, mixed = (
        ask("cv", let_down(fluid, 15, 60, 1.013))["outlet"]
        for fluid in ("CO2", mixture(CO2=99.9, N2=0.1))
    )
    assert mixed["density"]["value"] == approx(pure["density"]["value"], rel=0.01)


def test_a_liquid_evaporates_into_the_gas_beside_it():
    def leaves(liquid, gas, share, *state):
        fluid = {"name": liquid, "vapor_fraction": share, "gas": gas}
        return ask("cv", let_down(fluid, *state)).get("outlet", {}).get("temperature")

    nitrogen = {"name": "nitrogen"}
    # At 2 bara propane boils at -25.4 °C, and at its partial pressure it is colder.
    assert -32 < leaves("propane", nitrogen, 0.05, 20, 12, 2)["value"] < -26
    assert leaves("water", nitrogen, 0.3, 95, 6, 5.999)["value"] == approx(95, abs=0.01)
    assert 55 < leaves("water", nitrogen, 0.3, 95, 6, 1.1)["value"] < 75
    assert leaves("water", {"specific_gravity": 0.6}, 0.95, 10, 70, 10) is None


def test_a_hot_solution_flashes_as_water_does():
    sea, water = (ask("cv", let_down(name, 110, 5, 1))["outlet"] for name in ("seawater", "water"))
    assert sea["vapor_fraction"] == approx(water["vapor_fraction"], rel=0.06)


def test_an_outlet_that_cannot_be_found_is_left_out():
    answer = ask("cv", let_down("water", 20, 1, 0.001, valve={"size": "DN50"}))
    assert ("outlet" in answer, answer["cavitation"]["state"]) == (False, "flashing")


def test_stated_properties_have_no_outlet_and_overrule_a_look_up():
    assert not any("outlet" in ask("cv", request) for request in (AIR, HOT_WATER))
    lean = {"name": "propane", "phase": "liquid", "vapor_pressure": "3 bara"}
    assert "outlet" not in ask("cv", let_down(lean, 20, 12, 5))


@pytest.mark.parametrize(("outlet", "stages"), [(42, None), (41, 2), (17.1, 2), (16.9, 3)])
def test_each_stage_may_take_what_a_sigma_of_1_7_allows(outlet, stages):
    assert ask("cv", let_down("water", 20, 100, outlet))["cavitation"].get("stages") == stages


def test_every_fluid_let_down_to_atmosphere_is_answered_or_names_its_problem():
    answered = with_outlet = 0
    for fluid in FLUIDS:
        t_critical, p_critical = 400.0, 50e5
        if fluid.kind in ("pure", "blend"):
            t_critical, p_critical = (PropsSI(each, fluid.source) for each in ("Tcrit", "pcrit"))
        stated = {"name": fluid.name, "concentration": 10 if fluid.kind == "solution" else None}
        for t, p in ((0.75, 0.8), (0.9, 0.9), (0.98, 0.5), (1.2, 0.7), (0.98, 1.5), (1.03, 2)):
            request = let_down(stated, t * t_critical - 273.15, p * p_critical / 1e5, 1.01325)
            answer = post("cv", request | {"valve": {"size": "DN200"}, "explain": True})
            if "cv" not in answer:
                assert answer["code"] in ("out_of_range", "phase_mismatch", "missing_input"), answer
                continue
            answered += 1
            if outlet := answer.get("outlet"):
                with_outlet += 1
                assert 0 < outlet["density"]["value"] < 3000
                assert 0 <= outlet.get("vapor_fraction", 0) <= 1
    assert with_outlet > 0.95 * answered > 600
