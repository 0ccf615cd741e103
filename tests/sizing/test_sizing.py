"""The equations' corners. Expected values are worked here from the formulas, or are published."""

from math import log, log10, sqrt

import pytest
from pytest import approx

from tests.support.direct import ask, codes, refused, without
from tests.support.duties import AIR, HOT_WATER, WATER

CV_PER_KV = 1.1560992283536564
METRIC_WATER = WATER | {"flow": "50 m3/h", "pressure_drop": "1 bar"}


def test_reducers_match_the_closed_form():
    loss = 1.5 * (1 - (50 / 100) ** 2) ** 2
    expected = 50 / sqrt(1 - loss / 0.0016 * (50 / 50**2) ** 2)
    fitted = {"valve": {"size": "50 mm"}, "piping": {"inlet_diameter": "100 mm"}}
    assert ask("cv", METRIC_WATER | fitted)["kv"] == approx(expected, rel=1e-11)


@pytest.mark.parametrize("pipe", ["DN100", "NPS 4", "dn 100", {"value": 4, "unit": "NPS"}])
@pytest.mark.parametrize(
    "size", ["DN100", "NPS 4", "100 mm", "4 in", '4"', "4-inch", '4" NB', "100 NB"]
)
def test_a_nominal_pipe_that_matches_the_valve_has_no_fitting(size, pipe):
    fitted = {"valve": {"size": size}, "piping": {"inlet_diameter": pipe, "schedule": "160"}}
    answer = ask("cv", METRIC_WATER | fitted)
    assert answer["kv"] == 50
    assert "pipe_smaller_than_valve" not in codes(answer["warnings"])


@pytest.mark.parametrize(
    ("number", "dn"), [(14, 350), (15, 15), (16, 400), (24, 600), (25, 25), (36, 900), (50, 50)]
)
def test_a_nominal_bore_is_in_inches_where_iso_6708_has_no_such_dn(number, dn):
    answer = ask("cv", METRIC_WATER | {"valve": {"size": f"{number} NB"}})
    assert answer == ask("cv", METRIC_WATER | {"valve": {"size": f"DN{dn}"}})


@pytest.mark.parametrize(
    ("schedule", "bore"), [(None, 6.065), (40, 6.065), ("Sch. 80", 5.761), ("xxs", 4.897)]
)
def test_a_nominal_pipe_has_the_bore_of_asme_b36_10(schedule, bore):
    answer = ask("cv", WATER | {"piping": {"inlet_diameter": "NPS 6", "schedule": schedule}})
    assert answer["velocity"]["inlet_pipe"]["value"] == approx(0.4085 * 200 / bore**2, rel=1e-3)
    assert ("pipe_schedule" in codes(answer["assumptions"])) == (schedule is None)


def test_a_pipe_with_no_schedule_40_is_standard_weight():
    answer = ask("cv", WATER | {"piping": {"inlet_diameter": "NPS 30"}})
    assert any("schedule STD" in note["message"] for note in answer["assumptions"])


@pytest.mark.parametrize(("bore", "warned"), [("96 mm", False), ("94 mm", True)])
def test_a_smaller_pipe_gets_no_correction(bore, warned):
    fitted = {"valve": {"size": "100 mm"}, "piping": {"inlet_diameter": bore}}
    answer = ask("cv", METRIC_WATER | fitted)
    assert answer["kv"] == 50
    assert ("pipe_smaller_than_valve" in codes(answer["warnings"])) == warned


def test_a_line_size_valve_past_the_bracket_is_warned_not_refused():
    answer = ask("cv", METRIC_WATER | {"valve": {"size": "DN15"}})
    assert answer["kv"] == 50
    assert "coefficient_outside_scope" in codes(answer["warnings"])


def test_a_rating_extends_the_bracket():
    duty = METRIC_WATER | {"flow": "44 m3/h", "piping": {"inlet_diameter": "27 mm"}}
    refused("cv", duty | {"valve": {"size": "25 mm"}}, "valve_too_small", "/valve/size")
    answer = ask("cv", duty | {"valve": {"size": "25 mm", "rated_kv": 70}})
    loss = 1.5 * (1 - (25 / 27) ** 2) ** 2
    assert answer["kv"] == approx(44 / sqrt(1 - loss / 0.0016 * (44 / 625) ** 2))


def test_a_coefficient_with_no_piping_factor_is_refused():
    piping = {"inlet_diameter": "50 mm", "outlet_diameter": "71 mm"}
    request = without(METRIC_WATER, "flow") | {"valve": {"size": "50 mm"}, "piping": piping}
    assert ask("flow", request | {"kv": 141})["factors"]["fp"] > 10
    refused("flow", request | {"kv": 142}, "inconsistent_input", "/kv")


@pytest.mark.parametrize("duty", [HOT_WATER, AIR])
def test_the_choked_flow_needs_the_choked_drop_and_more_is_refused(duty):
    valve = without(duty, "flow", "outlet_pressure") | {"cv": 50}
    most = ask("flow", valve | {"outlet_pressure": "0.1 bara"})
    answer = ask("pressure-drop", valve | {"flow": most["flow"]})
    assert answer["choked"]
    assert answer["pressure_drop"] == most["choked_pressure_drop"]
    more = {"value": most["flow"]["value"] * (1 + 1e-8), "unit": most["flow"]["unit"]}
    refused("pressure-drop", valve | {"flow": more}, "flow_exceeds_capacity", "/flow")


def test_the_refusal_carries_the_largest_flow(client):
    request = without(HOT_WATER, "outlet_pressure") | {"kv": 100}
    problem = client.post("/v1/pressure-drop", json=request).json()
    ff = 0.96 - 0.28 * sqrt(70.1 / 22120)
    expected = 0.1 * 100 * 0.9 * sqrt((680 - ff * 70.1) * 999.1 / 965.4)
    assert problem["max_flow"] == {"value": approx(expected), "unit": "m3/h"}


def reynolds_and_factor(flow, kv, viscosity, size, rated):
    loading = (kv / size**2) ** 2
    reynolds = 0.0707 * 0.46 * flow / (viscosity * sqrt(kv * 0.9))
    reynolds *= (0.81 * loading / 0.0016 + 1) ** 0.25
    at_rating = (max(rated or 0, kv) / size**2) ** 2
    n = max(1, min(0.0016 / at_rating, 1 + 140 * (kv / size**2) ** (2 / 3)))
    factor = min(1, 0.026 / 0.9 * sqrt(n * reynolds))
    if reynolds >= 10:
        factor = min(factor, 1 + 0.33 * sqrt(0.9) / n**0.25 * log10(reynolds / 1e4))
    return reynolds, factor


@pytest.mark.parametrize("rated", [None, 20, 40])
@pytest.mark.parametrize("centistokes", [12, 100, 1000, 5000, 30_000])
def test_viscous_liquid_gets_the_smallest_coefficient_that_a_plain_scan_finds(centistokes, rated):
    kv = 1.0
    while kv * reynolds_and_factor(2, kv, centistokes / 1e6, 50, rated)[1] * sqrt(999.1 / 900) < 2:
        kv *= 1.0002
    fluid = {"phase": "liquid", "density": "900 kg/m3", "viscosity": f"{centistokes} cSt"}
    valve = {"size": "50 mm", "rated_kv": rated}
    answer = ask("cv", METRIC_WATER | {"fluid": fluid, "flow": "2 m3/h", "valve": valve})
    assert answer["kv"] == approx(kv, rel=3e-4)
    assert answer["regime"] == ("laminar" if answer["factors"]["reynolds"] < 10 else "transitional")


def test_a_viscosity_counts_without_a_valve_size():
    fluid = {"phase": "liquid", "specific_gravity": 1, "viscosity": "100000 cSt"}
    # Laminar, n = 1: Q = Kv 0.026/FL sqrt(0.0707 Fd Q / (ν sqrt(Kv FL))) at 1 bar.
    expected = (1 / (0.026 / 0.9 * sqrt(0.0707 * 0.46 / (0.1 * sqrt(0.9))))) ** (4 / 3)
    assert ask("cv", METRIC_WATER | {"fluid": fluid, "flow": "1 m3/h"})["kv"] == approx(expected)


@pytest.mark.parametrize(("outlet", "x"), [(150, 0.25), (20, 2 / 3)])
def test_viscous_gas_follows_the_annex_and_is_held_at_its_maximum(outlet, x):
    request = {
        "fluid": {"phase": "gas", "molar_mass": "40 kg/kmol", "viscosity": "0.02 cP"},
        "temperature": "300 K",
        "inlet_pressure": "200 kPa(a)",
        "outlet_pressure": f"{outlet} kPa(a)",
        "kv": 1e-5,
        "flow_unit": "kg/h",
    }
    answer = ask("flow", request)
    flow = answer["flow"]["value"]
    reynolds, factor = reynolds_and_factor(flow, 1e-5, 2e-5, 1e4, None)
    assert 30 < reynolds < 1000
    expected = 0.775e-5 * factor * sqrt(1 - x / 2) * sqrt(200 * x * 200 * (2 - x) * 40 / 300)
    assert flow == approx(expected, rel=1e-6)


def test_a_held_gas_flow_gets_the_smallest_drop_even_when_rounded_up():
    fluid = {"phase": "gas", "molar_mass": "18 kg/kmol", "viscosity": "0.025 cP"}
    valve = {"fluid": fluid, "temperature": "700 K", "inlet_pressure": "7.4 bara", "kv": 0.004}
    held = ask("flow", valve | {"pressure_drop": "5.2 bar", "flow_unit": "kg/h"})["flow"]["value"]
    answer = ask("pressure-drop", valve | {"flow": f"{held * (1 + 1e-11)} kg/h"})
    assert answer["regime"] == "transitional"
    assert answer["pressure_drop"]["value"] < 5.2


def test_a_trickle_through_a_table_that_starts_shut():
    table = [{"travel": 0, "kv": 0}, {"travel": 50, "kv": 0}, {"travel": 100, "kv": 1e9}]
    answer = ask("cv", METRIC_WATER | {"flow": "1e-8 m3/h", "valve": {"table": table}})
    assert (answer["kv"], answer["travel"]) == (1e-8, 50)


def test_the_jump_at_reynolds_10_is_warned():
    fluid = {"phase": "liquid", "specific_gravity": 1, "viscosity": "850 cSt"}
    answer = ask("flow", without(METRIC_WATER, "flow") | {"fluid": fluid, "kv": 10})
    assert answer["factors"]["reynolds"] == approx(10)
    assert "near_regime_jump" in codes(answer["warnings"])


@pytest.mark.parametrize(
    ("valve", "travel"),
    [
        ({"characteristic": "linear"}, 50),
        ({"characteristic": "quick_opening"}, 25),
        ({"characteristic": "equal_percentage"}, 100 * (1 - log(2) / log(50))),
        ({"characteristic": "equal_percentage", "rangeability": 16}, 75),
    ],
)
def test_travel_follows_the_characteristic_both_ways(valve, travel):
    request = METRIC_WATER | {"valve": valve | {"rated_kv": 100}}
    answer = ask("cv", request)
    assert (answer["travel"], answer["utilization"]) == (approx(travel), 50)
    assert ask("flow", without(request, "flow") | {"travel": travel})["flow"]["value"] == approx(50)


@pytest.mark.parametrize(
    ("rated", "warning"), [(40, "exceeds_rating"), (4000, "below_controllable_range")]
)
def test_off_the_curve_there_is_a_warning_and_no_travel(rated, warning):
    valve = {"rated_kv": rated, "characteristic": "equal_percentage"}
    answer = ask("cv", METRIC_WATER | {"valve": valve})
    assert "travel" not in answer
    assert warning in codes(answer["warnings"])


UNTIDY = [
    {"angle": 0, "kv": 0, "fl": 0},
    {"angle": 30, "kv": 20, "fl": 0.9},
    {"angle": 45, "kv": 20},
    {"angle": 60, "kv": 80, "fl": 0.7},
    {"angle": 90, "kv": 76, "fl": 0.5},
]


@pytest.mark.parametrize(
    ("flow", "angle", "fl"), [(10, 15, 0.9), (50, 52.5, 0.75), (78, 59.5, 0.7 + 0.1 / 30)]
)
def test_an_untidy_table_is_interpolated(flow, angle, fl):
    answer = ask("cv", METRIC_WATER | {"flow": f"{flow} m3/h", "valve": {"table": UNTIDY[::-1]}})
    assert (answer["angle"], answer["travel"]) == approx((angle, angle / 0.9))
    assert answer["factors"]["fl"] == approx(fl)
    assert {"table_dip", "table_gap"} <= codes(answer["warnings"])


@pytest.mark.parametrize(
    ("opening", "top", "is_queried"),
    [("travel", 100, True), ("travel", 46, False), ("angle", 100, False)],
)
def test_a_table_far_past_its_rating_may_hold_percentages(opening, top, is_queried):
    table = [{opening: 10, "kv": 3}, {opening: 90, "kv": top}]
    valve = {"rated_kv": 40, "table": table}
    answer = ask("cv", METRIC_WATER | {"flow": "20 m3/h", "valve": valve})
    assert ("table_past_rating" in codes(answer["warnings"])) == is_queried


@pytest.mark.parametrize(
    "table",
    [
        [{"travel": 0.1, "cv": 5}, {"travel": 1, "cv": 50}],
        [{"travel": 10, "cv": 50}, {"travel": 100, "cv": 5}],
        [{"travel": 50, "cv": 5}, {"travel": 50, "cv": 9}],
        [{"travel": 10, "cv": 5}, {"travel": 50, "cv": 90}, {"travel": 100, "cv": 12}],
    ],
)
def test_a_table_that_cannot_be_right_is_refused(table):
    refused("cv", WATER | {"valve": {"table": table}}, "inconsistent_input", "/valve/table")


def test_the_margin_is_beside_the_coefficient_not_in_it():
    answer = ask("cv", METRIC_WATER | {"safety_factor": 1.3, "valve": {"rated_kv": 60}})
    assert (answer["kv"], answer["kv_with_margin"]) == (50, 65)
    assert answer["cv"] == approx(50 * CV_PER_KV, rel=1e-11)
    assert "margin_exceeds_rating" in codes(answer["warnings"])


def test_each_default_is_listed():
    liquid = ask("cv", WATER)
    assert codes(liquid["assumptions"]) == {
        "valve_style",
        "viscosity",
        "vapor_pressure",
        "inlet_pressure",
    }
    assert codes(liquid["warnings"]) == {"choking_unchecked", "cavitation_unchecked"}
    gas = ask("cv", without(AIR, "valve") | {"fluid": {"phase": "gas", "specific_gravity": 1}})
    assert codes(gas["assumptions"]) == {
        *("valve_style", "viscosity", "specific_heat_ratio", "compressibility"),
        *("atmospheric_pressure", "standard_conditions"),
    }


@pytest.mark.parametrize(
    ("request_", "warning"),
    [
        (WATER | {"pressure_drop": "0.09 psi"}, "small_pressure_drop"),
        (AIR | {"valve": {"xt": 0.9}}, "xt_outside_scope"),
        (
            AIR | {"fluid": AIR["fluid"] | {"specific_heat_ratio": 1.05}},
            "specific_heat_ratio_outside_scope",
        ),
        (AIR | {"fluid": AIR["fluid"] | {"vapor_pressure": "1 bar"}}, "input_ignored"),
        (AIR | {"outlet_pressure": "0 psig"}, "choked_flow"),
    ],
)
def test_warning(request_, warning):
    assert warning in codes(ask("cv", request_)["warnings"])


def with_fluid(request, **properties):
    return request | {"fluid": request["fluid"] | properties}


@pytest.mark.parametrize(
    ("request_", "code", "pointer"),
    [
        (HOT_WATER | {"outlet_pressure": "680 kPa(a)"}, "inconsistent_input", "/outlet_pressure"),
        (HOT_WATER | {"pressure_drop": "463 kPa"}, "inconsistent_input", "/pressure_drop"),
        (WATER | {"inlet_pressure": "2 psia"}, "inconsistent_input", "/pressure_drop"),
        (WATER | {"pressure_drop": "0 bar"}, "out_of_range", "/pressure_drop"),
        (WATER | {"flow": "-5 gpm"}, "out_of_range", "/flow"),
        (WATER | {"flow": "5 Nm3/h"}, "wrong_dimension", "/flow"),
        (without(WATER, "pressure_drop"), "missing_input", "/pressure_drop"),
        (WATER | {"fluid": {}}, "missing_input", "/fluid/phase"),
        (WATER | {"fluid": {"phase": "liquid"}}, "missing_input", "/fluid/density"),
        (
            WATER | {"fluid": {"phase": "liquid", "density": "0.85 kg/m3"}},
            "out_of_range",
            "/fluid/density",
        ),
        (with_fluid(WATER, density="800 kg/m3"), "inconsistent_input", "/fluid/specific_gravity"),
        (
            with_fluid(HOT_WATER, vapor_pressure="690 kPa"),
            "phase_mismatch",
            "/fluid/vapor_pressure",
        ),
        (
            with_fluid(HOT_WATER, critical_pressure="22 kPa"),
            "inconsistent_input",
            "/fluid/critical_pressure",
        ),
        (with_fluid(AIR, molar_mass="18 g/mol"), "inconsistent_input", "/fluid/specific_gravity"),
        (
            with_fluid(AIR, density="9.2 kg/m3", compressibility=0.9),
            "inconsistent_input",
            "/fluid/density",
        ),
        (without(AIR, "temperature"), "missing_input", "/temperature"),
        (AIR | {"temperature": "-300 degC"}, "out_of_range", "/temperature"),
        (AIR | {"outlet_pressure": "-1.1 barg"}, "out_of_range", "/outlet_pressure"),
        (WATER | {"fluid": AIR["fluid"]}, "missing_input", "/inlet_pressure"),
        (WATER | {"piping": {"inlet_diameter": "DN77"}}, "out_of_range", "/piping/inlet_diameter"),
    ],
)
def test_refusal(request_, code, pointer):
    refused("cv", request_, code, pointer)


def test_three_pressures_that_agree_and_a_saturated_liquid_are_fine():
    assert ask("cv", HOT_WATER | {"pressure_drop": "462 kPa"})["kv"] == approx(165, abs=0.5)
    assert ask("cv", with_fluid(HOT_WATER, vapor_pressure="6.8 bar"))["cavitation"]["sigma"] == 0


def test_a_normal_density_is_not_taken_for_the_inlet_density():
    detail = refused("cv", with_fluid(AIR, density="1.293 kg/m3"), "inconsistent_input")
    assert "1.293 kg/Nm3" in detail
    normal = AIR | {"fluid": {"phase": "gas", "density": "1.2923 kg/Nm3"}}
    assert ask("cv", normal)["cv"] == approx(15.73, rel=1e-3)
