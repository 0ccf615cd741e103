"""Looked-up properties."""

import os
import random
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from tests.support.direct import ask, codes, post, refused, without
from tests.support.duties import AIR, STEAM, WATER
from tests.support.processes import children
from valvesizer.properties.mixtures import mixture_properties
from valvesizer.properties.names.listed import FLUIDS

PROPANE = {
    "fluid": {"name": "propane"},
    "temperature": "70 degF",
    "flow": "800 gpm",
    "inlet_pressure": "300 psig",
    "outlet_pressure": "275 psig",
}


def state(name, temperature, pressure=None, **stated):
    fluid = {"composition": mixture(name)} if isinstance(name, dict) else {"name": name}
    return {
        "fluid": fluid | stated,
        "temperature": temperature,
        "pressure": pressure,
        "units": "metric",
    }


def mixture(shares):
    return [{"name": name, "mole_fraction": share} for name, share in shares.items()]


def test_water_at_80_celsius_as_in_the_iapws_tables():
    water = ask("properties", state("water", "80 degC"))
    assert 0.972 <= water["specific_gravity"] <= 0.973
    assert water["vapor_pressure"]["value"] == approx(0.47414, rel=1e-4)
    assert water["viscosity"]["value"] == approx(0.354, rel=2e-3)


def test_propane_as_in_fisher_catalog_12_without_its_reducers():
    answer = ask("cv", PROPANE)
    assert answer["cv"] == approx(113.4, rel=0.005)
    assert answer["fluid"]["vapor_pressure"] == {"value": approx(124.3, rel=0.01), "unit": "psia"}


def test_gamma_is_the_ideal_gas_ratio():
    assert ask("properties", state("co2", "300 K", "60 bara"))["specific_heat_ratio"] == approx(
        1.29, abs=0.005
    )
    cp = 35.59  # J/(mol K): the JANAF tables' ideal-gas water, between 500 and 600 K
    steam = ask("properties", state("steam", "260 C", "35 bara"))
    assert steam["specific_heat_ratio"] == approx(cp / (cp - 8.3145), abs=0.001)
    assert "real_gas" in codes(ask("properties", state("propane", "360 K", "30 bara"))["warnings"])


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *[("N2", "nitrogen"), ("co2", "carbon dioxide"), ("r-134A", "R134a"), ("R717", "ammonia")],
        *[("Carbon_Dioxide", "carbon dioxide"), ("CO₂", "carbon dioxide"), (" AIR ", "air")],
        *[
            ("c6h6", "benzene"),
            ("Butane", "n-butane"),
            ("Sea water", "seawater"),
            ("co", "carbon monoxide"),
        ],
    ],
)
def test_names(typed, name):
    assert ask("properties", state(typed, "20 C", "1 bara"))["name"] == name


def test_an_unknown_fluid_gets_the_nearest_names_or_what_to_state():
    assert "nitrogen" in refused(
        "properties", state("nitrogne", "20 C"), "unknown_fluid", "/fluid/name"
    )
    assert "specific_gravity" in refused("properties", state("diesel", "20 C"), "unknown_fluid")
    assert "isobutane or n-butane" in refused("properties", state("C4H10", "20 C"), "unknown_fluid")


def test_once_its_properties_are_stated_an_unknown_name_is_a_label():
    answer = ask("cv", WATER | {"fluid": WATER["fluid"] | {"name": "diesel"}})
    assert answer["cv"] == approx(126.491)
    assert "fluid_not_looked_up" in codes(answer["warnings"])


def test_solutions_have_their_handbook_densities():
    glycol = ask("properties", state("ethylene glycol", "20 C", concentration=30))
    assert glycol["density"]["value"] == approx(1038, rel=0.005)
    assert "water_vapor_pressure" in codes(glycol["assumptions"])
    sea = ask("properties", state("seawater", "20 C"))
    assert sea["density"]["value"] == approx(1024.8, rel=0.001)
    assert "salinity" in codes(sea["assumptions"])
    refused(
        "properties", state("propylene glycol", "20 C"), "missing_input", "/fluid/concentration"
    )
    assert "60 %" in refused("properties", state("MEG", "20 C", concentration=80), "out_of_range")
    refused("properties", state("MEG", "-30 C", concentration=30), "out_of_range", "/temperature")


def test_stated_properties_override_and_are_shown():
    answer = ask("cv", PROPANE | {"fluid": {"name": "propane", "specific_gravity": 0.64}})
    assert (answer["cv"], answer["fluid"]["specific_gravity"]) == (approx(128), 0.64)
    gas = ask(
        "properties", state("N2", "300 K", "100 bara", compressibility=0.8, molar_mass="30 g/mol")
    )
    assert gas["density"]["value"] == approx(1e7 * 0.03 / (0.8 * 8.314462618 * 300))


def test_natural_gas_is_a_listed_assumption_and_a_gas_when_dense():
    gas = ask("properties", state("Natural Gas", "15 C", "200 bara"))
    assert (gas["phase"], gas["molar_mass"]["value"]) == ("gas", approx(17.39, abs=0.01))
    assert "natural_gas_composition" in codes(gas["assumptions"])
    assert "dense_phase" in codes(gas["warnings"])


@pytest.mark.parametrize(
    ("scale", "noted"), [(1, False), (0.995, True), (100, True), (100.4, True)]
)
def test_mole_fractions_are_normalised(scale, noted):
    gas = ask("properties", state({"N2": 0.75 * scale, "O2": 0.25 * scale}, "300 K", "1 bara"))
    assert gas["molar_mass"]["value"] == approx(0.75 * 28.0134 + 0.25 * 31.9988, rel=1e-5)
    assert ("composition_normalized" in codes(gas["assumptions"])) == noted


def test_mixtures_with_air_or_without_pair_data_are_sized():
    gas = ask("properties", state({"air": 0.9, "NH3": 0.1}, "300 K", "2 bara"))
    assert gas["density"]["value"] == approx(2e5 * 0.027772 / 8.3145 / 300, rel=0.005)
    assert "mixture_estimated" in codes(gas["warnings"])


def test_mixture_refusals():
    lpg = {"propane": 0.5, "butane": 0.5}
    assert "two-phase" in refused("properties", state(lpg, "20 C", "4 bara"), "phase_mismatch")
    liquid = state(lpg, "20 C", "20 bara", phase="gas")
    assert "is a liquid" in refused("properties", liquid, "phase_mismatch")
    refused("properties", state({"N2": 0.5, "O2": 0.3}, "20 C", "1 bara"), "inconsistent_input")
    pointer = "/fluid/composition/1/name"
    refused(
        "properties", state({"N2": 0.5, "tar": 0.5}, "20 C", "1 bara"), "unknown_fluid", pointer
    )


def test_steam_as_in_the_iapws_tables():
    saturated = ask("properties", state("steam", None, "10 bara"))
    assert saturated["temperature"]["value"] == approx(179.88, abs=0.01)
    assert 1 / saturated["density"]["value"] == approx(0.19436, rel=1e-4)
    superheated = ask("properties", state("steam", "300 C", "10 bara"))
    assert 1 / superheated["density"]["value"] == approx(0.25799, rel=1e-4)


def test_on_the_saturation_line_the_callers_phase_decides():
    steam = STEAM | {"inlet_pressure": "10 bara", "outlet_pressure": "8 bara"}
    typed = ask("cv", steam | {"temperature": "177 C"})
    assert typed["cv"] == ask("cv", steam)["cv"]
    assert "taken_as_saturated" in codes(typed["warnings"])
    assert "179.9 degC" in refused("cv", steam | {"temperature": "176.5 C"}, "phase_mismatch")
    assert ask("properties", state("water", "180 C", "10 bara"))["phase"] == "liquid"
    refused("properties", state("water", "200 C", "10 bara"), "phase_mismatch")

    on_line = f"{PropsSI('P', 'T', 300, 'Q', 0, 'Propane')!r} Pa(a)"
    assert (
        ask("properties", state("propane", "300 K", on_line, phase="liquid"))["density"]["value"]
        > 480
    )
    assert (
        ask("properties", state("propane", "300 K", on_line, phase="gas"))["density"]["value"] < 25
    )
    refused("properties", state("propane", "300 K", on_line), "missing_input", "/fluid/phase")


def test_a_liquid_with_no_line_pressure_is_saturated_and_may_need_its_phase():
    duty = without(PROPANE, "inlet_pressure", "outlet_pressure") | {"pressure_drop": "25 psi"}
    refused("cv", duty, "missing_input", "/fluid/phase")
    liquid = {"fluid": {"name": "propane", "phase": "liquid"}}
    assert ask("cv", duty | liquid)["cv"] == approx(113.1, rel=0.002)
    assert "temperature" in codes(ask("cv", WATER | {"fluid": {"name": "water"}})["assumptions"])


def test_a_fluid_with_no_viscosity_is_sized_as_turbulent():
    answer = ask("cv", WATER | {"fluid": {"name": "acetone"}, "temperature": "20 C"})
    assert "viscosity" in codes(answer["assumptions"])


def test_the_range_is_given_in_the_callers_units():
    assert "32.02 degF" in refused(
        "cv", WATER | {"fluid": {"name": "water"}, "temperature": "0 F"}, "out_of_range"
    )
    assert ask("properties", state("water", "0 C", "1 bara"))["density"]["value"] == approx(
        999.84, abs=0.01
    )


def test_a_liquid_that_flashes_is_followed_back_to_its_inlet():
    duty = PROPANE | {"outlet_pressure": "20 psig"}
    request = without(duty, "inlet_pressure") | {"cv": ask("cv", duty)["cv"]}
    assert ask("pressure-drop", request)["inlet_pressure"]["value"] == approx(300)
    refused("pressure-drop", request | {"flow": "1 gpm"}, "phase_mismatch", "/flow")


@pytest.mark.parametrize(
    ("name", "temperature", "inlet", "outlet"),
    [("propane", "21 C", 12, 3), ("ammonia", "20 C", 12, 2), ("N2", "-190 C", 5, 1.2)],
)
def test_a_mass_flow_that_flashes_needs_no_phase_from_the_outlet_side(
    name, temperature, inlet, outlet
):
    duty = {"fluid": {"name": name}, "temperature": temperature, "flow": "1 t/h"}
    duty["outlet_pressure"] = f"{outlet} bara"
    kv = ask("cv", duty | {"inlet_pressure": f"{inlet} bara"})["kv"]
    assert ask("pressure-drop", duty | {"kv": kv})["inlet_pressure"]["value"] == approx(inlet)


@pytest.mark.parametrize(
    ("request_", "warning"),
    [
        (state("propane", "21 C", "10 barg", specific_gravity=0.58), "differs_from_lookup"),
        (state("propane", "21 C", "5 barg", specific_gravity=1.8), "differs_from_lookup"),
        (state({"CO2": 96, "N2": 4}, "20 C", "120 bara"), "dense_phase"),
        (state(None, "20 C", "7 bara", phase="gas", density="1.293 kg/m3"), "density_basis"),
        (
            state("MEG", "20 C", phase="liquid", density="1090 kg/m3", vapor_pressure="1 kPa"),
            "fluid_not_looked_up",
        ),
    ],
)
def test_doubtful_properties_are_used_with_a_warning(request_, warning):
    assert warning in codes(ask("properties", request_)["warnings"])


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (state("air", "20 C", "5 bara", specific_gravity=28.96), "out_of_range"),
        (state(None, "20 C", "30 bara", phase="gas", density="1.293 kg/m3"), "inconsistent_input"),
        (state("ammonia", "20 C", "3 bara", concentration=25), "inconsistent_input"),
        (state("superheated steam", None, "3 bara"), "missing_input"),
        (state("hot water", None, "3 bara"), "missing_input"),
    ],
)
def test_a_fluid_that_cannot_be_the_one_meant_is_refused(request_, code):
    refused("properties", request_, code)


def test_a_stated_vapour_pressure_decides_whether_a_named_liquid_boils():
    lpg = state("propane", "21 C", "8 bara", phase="liquid", vapor_pressure="7 bara")
    assert ask("properties", lpg)["vapor_pressure"]["value"] == 7


def test_gallons_of_a_fluid_that_turns_out_to_be_a_gas_are_refused():
    low = {"inlet_pressure": "100 psig", "outlet_pressure": "75 psig", "flow_basis": "standard"}
    refused("cv", PROPANE | low, "phase_mismatch", "/flow")


@pytest.mark.parametrize(
    ("name", "kelvin", "molar_mass", "heat_capacity"),
    [("methane", 700, 16.043, 57.794), ("ethylene", 600, 28.054, 70.663)],  # cp from NIST-JANAF
)
def test_a_hot_gas_past_the_end_of_its_fit_is_nearly_ideal(name, kelvin, molar_mass, heat_capacity):
    duty = {"fluid": {"name": name}, "temperature": f"{kelvin} K", "flow": "1 t/h"}
    duty |= {"inlet_pressure": "5 bara", "outlet_pressure": "3 bara"}
    answer = ask("cv", duty)
    ideal = 500 * molar_mass / (8.3145 * kelvin)
    assert answer["fluid"]["density"]["value"] == approx(ideal, rel=0.005)
    gamma = heat_capacity / (heat_capacity - 8.3145)
    assert answer["fluid"]["specific_heat_ratio"] == approx(gamma, rel=0.003)
    assert answer["outlet"]["temperature"]["value"] == approx(kelvin, abs=1)
    refused("cv", duty | {"temperature": "1001 K"}, "out_of_range", "/temperature")


def states_of(fluid):
    if fluid.kind in ("solution", "mixture"):
        return [(t, p) for t in (100, 260, 293, 360, 2000) for p in (1e3, 5e5, 2e7, 9e8)]
    t_min, t_max, t_crit, p_crit = (
        PropsSI(k, fluid.source) for k in ("Tmin", "Tmax", "Tcrit", "pcrit")
    )
    middle = (t_min + 2 * t_crit) / 3
    boiling = PropsSI("P", "T", middle, "Q", 0, fluid.source)
    states = [(middle, boiling * share) for share in (0.5, 0.999, 1, 1.001, 2)]
    states += [
        (t_crit * a, p_crit * b) for a in (0.999, 0.999999, 1, 1.001) for b in (0.999, 1, 1.01)
    ]
    return [
        *states,
        (t_min, 1e5),
        (t_min - 1, 1e5),
        (t_max + 1, 1e5),
        (1.499 * t_max, p_crit),
        (1.501 * t_max, 1e5),
        (t_crit * 1.2, p_crit * 3),
        (middle, 9e8),
    ]


def test_every_fluid_in_every_state_gets_finite_numbers_or_a_named_problem(client):
    assert [entry["name"] for entry in client.get("/v1/fluids").json()["fluids"]] == [
        f.name for f in FLUIDS
    ]
    for fluid in FLUIDS:
        phases, percent = set(), 10 if fluid.kind == "solution" else None
        for kelvin, pascals in states_of(fluid):
            for phase in (None, "liquid", "gas"):
                answer = post(
                    "cv",
                    {
                        "fluid": {"name": fluid.name, "phase": phase, "concentration": percent},
                        "temperature": f"{kelvin!r} K",
                        "inlet_pressure": f"{pascals!r} Pa(a)",
                        "pressure_drop": f"{pascals / 5!r} Pa",
                        "flow": "1 kg/s",
                        "valve": {"size": "DN200"},
                        "piping": {"inlet_diameter": "DN200"},
                    },
                )
                if "cv" in answer:
                    assert answer["cv"] > 0
                    phases.add(answer["fluid"]["phase"])
                else:
                    assert answer["code"] in (
                        "out_of_range",
                        "phase_mismatch",
                        "missing_input",
                        "valve_too_small",
                    )
                    assert not {"{", "["} & set(answer["detail"]), answer
        both = fluid.kind != "solution" and fluid.name != "steam"
        assert len(phases) == (2 if both else 1), fluid.name


def varied_requests():
    names = ["water", "N2", "propane", "co2", "R134a", "steam", "natural gas", "MEG", "air"]
    return [
        AIR
        | {
            "fluid": {"name": name, "concentration": 5 * step if name == "MEG" else None},
            "flow": "1 kg/s",
        }
        | {"temperature": f"{250 + 30 * step} K"}
        for name in names
        for step in range(10)
    ]


def test_many_threads_in_any_order_get_the_answers_of_one():
    requests = varied_requests()
    expected = [post("cv", request) for request in requests]
    order = random.Random(1).choices(range(len(requests)), k=600)
    mixture_properties.cache_clear()
    with ThreadPoolExecutor(16) as pool:
        answers = list(pool.map(lambda index: post("cv", requests[index]), order))
    assert answers == [expected[index] for index in order]


def test_many_clients_get_the_answers_of_one(client):
    requests = varied_requests()
    with ThreadPoolExecutor(16) as pool:
        answers = list(pool.map(lambda body: client.post("/v1/cv", json=body).json(), requests))
    assert answers == [post("cv", request) for request in requests]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_slow_flash_is_overtaken_by_later_requests(server):
    """The helpers are held still, so the flash is as slow as the test needs."""
    client, heavy = server.client, dict.fromkeys(["CH4", "C3H8", "hexane", "CO2", "H2O"], 0.2)
    flash = partial(client.post, "/v1/properties", json=state(heavy, "330 K", "61 bara"))
    flash()
    helpers = [each for worker in children(server.process.pid) for each in children(worker)]
    with ThreadPoolExecutor(1) as pool, ExitStack() as held:
        for each in helpers:
            os.kill(each, signal.SIGSTOP)
            held.callback(os.kill, each, signal.SIGCONT)
        slow = pool.submit(flash)
        assert all(client.post("/v1/cv", json=WATER).is_success for _ in range(20))
        assert not slow.done()
    assert slow.result().json()["code"] == "phase_mismatch"


def test_hot_helium_has_an_outlet_in_a_vacuum():
    """It is nearly ideal, so it keeps its temperature, and its density is P M / (R T)."""
    duty = {"fluid": {"name": "helium"}, "temperature": "500 K", "flow": "10 kg/h", "units": "si"}
    outlet = ask("cv", duty | {"inlet_pressure": "2 bara", "outlet_pressure": "0.02 bara"})[
        "outlet"
    ]
    assert outlet["temperature"]["value"] == approx(500, abs=0.2)
    assert outlet["density"]["value"] == approx(2000 * 4.0026e-3 / (8.31446 * 500), rel=1e-3)
