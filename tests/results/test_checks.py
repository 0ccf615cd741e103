"""Cavitation, velocity, noise, oversizing and the handbook shortcuts."""

from math import pi, sqrt

import pytest
from fluids.control_valve import control_valve_noise_l_2015
from pytest import approx

from tests.support.direct import ask, codes, without
from tests.support.duties import AIR, HOT_WATER, NATURAL_GAS, STEAM, WATER

EXAMPLES_CONSTANTS = {"acoustic_efficiency": -3.8, "strouhal": 0.2}


@pytest.mark.parametrize(
    ("outlet", "state"), [(650, "none"), (220, "incipient"), (150, "choked"), (70.1, "flashing")]
)
def test_cavitation_state_and_sigma(outlet, state):
    answer = ask("cv", HOT_WATER | {"outlet_pressure": f"{outlet} kPa(a)"})
    assert without(answer["cavitation"], "stages") == {
        "state": state,
        "sigma": approx((680 - 70.1) / (680 - outlet)),
    }


@pytest.mark.parametrize(("share", "state"), [(0.999, "none"), (1.001, "incipient")])
def test_cavitation_begins_at_the_makers_xfz(share, state):
    drop = share * 0.4 * (600 / 680) ** 0.125 * (680 - 70.1)
    request = HOT_WATER | {"outlet_pressure": f"{680 - drop} kPa(a)", "valve": {"xfz": 0.4}}
    assert ask("cv", request)["cavitation"]["state"] == state


@pytest.mark.parametrize(("limit", "warned"), [(1.3, False), (1.35, True)])
def test_the_makers_sigma_limit(limit, warned):
    answer = ask("cv", HOT_WATER | {"valve": {"sigma_limit": limit}})
    assert ("sigma_below_limit" in codes(answer["warnings"])) == warned


def test_a_check_without_its_inputs_is_left_out():
    assert not {"cavitation", "velocity", "noise", "travel", "utilization"} & set(ask("cv", WATER))


def test_liquid_velocities():
    piping = {"inlet_diameter": "200 mm", "outlet_diameter": "250 mm"}
    answer = ask("cv", HOT_WATER | {"piping": piping})
    speeds = {name: each["value"] for name, each in answer["velocity"].items()}
    bores = {"inlet_pipe": 0.2, "valve_outlet": 0.15, "outlet_pipe": 0.25}
    assert speeds == approx({name: 0.1 / (pi / 4 * bore**2) for name, bore in bores.items()})
    assert "high_velocity" in codes(answer["warnings"])


@pytest.mark.parametrize(
    ("flow", "outlet", "level"), [("2.22 kg/s", 720, 92), ("2.59 kg/s", 480, 98)]
)
def test_gas_noise_as_in_iec_60534_8_3_annex_a(flow, outlet, level):
    fluid = {"phase": "gas", "density": "5.3 kg/m3", "molar_mass": "19.8 kg/kmol"}
    request = {
        "fluid": fluid | {"specific_heat_ratio": 1.22},
        "temperature": "450 K",
        "flow": flow,
        "inlet_pressure": "1000 kPa(a)",
        "outlet_pressure": f"{outlet} kPa(a)",
        "valve": {"size": "100 mm", "fd": 0.296, "fl": 0.8, "xt": 0.72} | EXAMPLES_CONSTANTS,
        "piping": {"inlet_diameter": "203.1 mm", "wall_thickness": "8 mm"},
    }
    answer = ask("cv", request)
    assert answer["noise"]["level"] == approx(level, abs=1)
    assert "high_noise" in codes(answer["warnings"])
    speed = float(flow.split()[0]) / (5.3 * outlet / 1000) / (pi / 4 * 0.1**2)
    mach = speed / sqrt(1.22 * 8314.46 * 450 / 19.8)
    assert answer["velocity"]["mach"] == approx(mach, rel=0.002)


def test_liquid_noise_is_that_of_fluids_and_absent_when_flashing():
    request = HOT_WATER | {
        "fluid": HOT_WATER["fluid"] | {"speed_of_sound": "1550 m/s"},
        "piping": {"inlet_diameter": "150 mm", "wall_thickness": "7 mm"},
    }
    expected = control_valve_noise_l_2015(
        96.54, 680e3, 220e3, 70.1e3, 965.4, 1550, 165, 0.15, 0.15, 0.9, 0.46, 0.007
    )
    assert ask("cv", request)["noise"]["level"] == approx(expected, abs=0.01)
    flashing = ask("cv", request | {"outlet_pressure": "50 kPa(a)"})
    assert "noise" not in flashing
    assert set(flashing["velocity"]) == {"inlet_pipe"}


NOISY_AIR = {
    "fluid": {"name": "air"},
    "flow": "5000 kg/h",
    "inlet_pressure": "10 bara",
    "outlet_pressure": "6 bara",
    "temperature": "20 degC",
    "piping": {"inlet_diameter": "DN100"},
}


@pytest.mark.parametrize(("style", "level"), [("butterfly", 86.9), ("segmented_ball", 94.0)])
def test_each_style_has_its_own_noise_constants(style, level):
    """Calculated separately, with IEC 60534-8-3, Table 4."""
    answer = ask("cv", NOISY_AIR | {"valve": {"style": style, "size": "DN100"}})
    assert answer["noise"] == {"level": approx(level, abs=0.1), "method": "IEC 60534-8-3:2010"}
    assert "noise_constants" in codes(answer["assumptions"])


def test_a_tenth_of_the_acoustic_efficiency_is_ten_decibels():
    loud, quiet = (
        ask(
            "cv",
            NOISY_AIR | {"valve": {"size": "DN100", "strouhal": 0.2, "acoustic_efficiency": a}},
        )
        for a in (-4, -5)
    )
    assert loud["noise"]["level"] - quiet["noise"]["level"] == approx(10)
    assert "noise_constants" not in codes(loud["assumptions"])


def test_noise_is_a_lower_bound_past_mach_0_3_and_has_a_floor():
    fast = ask("cv", NOISY_AIR | {"valve": {"size": "DN40"}})
    assert (fast["velocity"]["mach"] > 0.3, fast["noise"]["lower_bound"]) == (True, True)
    whisper = {"flow": "5 kg/h", "outlet_pressure": "9.99 bara", "valve": {"size": "DN100"}}
    quiet = ask("cv", NOISY_AIR | whisper)
    assert (quiet["noise"]["level"], "noise_floor" in codes(quiet["assumptions"])) == (30, True)


def test_a_fast_gas_outlet_is_warned():
    answer = ask("cv", NATURAL_GAS | {"valve": {"size": "DN50"}})
    assert {"high_mach", "high_velocity"} <= codes(answer["warnings"])


@pytest.mark.parametrize(("rated", "warned"), [(630, False), (640, True)])
def test_under_a_fifth_of_the_rating_is_oversized(rated, warned):
    answer = ask("cv", WATER | {"valve": {"rated_cv": rated}})
    assert ("oversized" in codes(answer["warnings"])) == warned


def shortcuts(request):
    return {c["name"]: c["cv"] for c in ask("cv", request | {"explain": True})["cross_checks"]}


def test_the_shortcuts_give_the_handbook_values():
    assert shortcuts(AIR)["gas_mean_pressure"] == approx(15.5, abs=0.05)
    assert shortcuts(NATURAL_GAS)["gas_simplified"] == approx(99.9, abs=0.05)
    assert shortcuts(STEAM) == {"steam_saturated": approx(23.1, abs=0.05)}


def test_each_shortcut_keeps_to_its_range():
    assert set(shortcuts(AIR | {"outlet_pressure": "20 psig"})) == {"gas_simplified"}
    assert shortcuts(STEAM | {"outlet_pressure": "20 psig"}) == {}
    assert shortcuts(STEAM | {"temperature": "500 degF"}) == {}
    assert shortcuts(WATER) == {}


def test_the_working_is_absent_unless_asked_for():
    answer = ask("flow", without(AIR, "flow") | {"cv": 10})
    assert not {"steps", "cross_checks"} & set(answer)
