"""Requests as people write them: names, heads, Fisher's coefficients and decimal marks."""

import pytest
from pytest import approx

from tests.support.direct import ask, codes, refused, without
from tests.support.duties import AIR, HOT_WATER, WATER
from tests.support.strategies import mixture

LINE = {"flow": "5000 kg/h", "inlet_pressure": "7 barg", "outlet_pressure": "6 barg"}
COLD = LINE | {"temperature": "25 degC"}


@pytest.mark.parametrize(
    ("written", "plain", "temperature"),
    [
        ("BFW", {"name": "water"}, "120 degC"),
        ("CHW", {"name": "water"}, None),
        ("Kühlwasser", {"name": "water"}, "25 degC"),
        ("plant air", {"name": "air"}, "25 degC"),
        ("LOX", {"name": "oxygen", "phase": "liquid"}, "-180 degC"),
        ("30% MEG", {"name": "MEG", "concentration": 30}, "5 degC"),
        ("C6+", {"name": "n-hexane"}, "25 degC"),
        ("sat. steam", {"name": "steam"}, None),
        ("sales gas", {"name": "natural gas"}, "25 degC"),
    ],
)
def test_a_usual_name_is_sized_as_its_fluid(written, plain, temperature):
    one, other = (
        ask("cv", LINE | {"fluid": fluid, "temperature": temperature})
        for fluid in ({"name": written}, plain)
    )
    assert (one["cv"], one["fluid"]) == (other["cv"], other["fluid"])


def test_what_a_name_says_is_held_against_the_rest():
    refused("cv", COLD | {"fluid": {"name": "LOX"}}, "phase_mismatch")
    refused("cv", COLD | {"fluid": {"name": "LIN", "phase": "gas"}}, "phase_mismatch")
    refused("cv", COLD | {"fluid": {"name": "30% MEG", "concentration": 40}}, "inconsistent_input")
    refused("cv", LINE | {"fluid": {"name": "BFW"}}, "missing_input", "/temperature")
    hot = ask("cv", LINE | {"fluid": {"name": "saturated steam"}, "temperature": "250 degC"})
    assert "phase_in_doubt" in codes(hot["warnings"])


def test_a_share_by_volume_is_turned_into_one_by_mass():
    glycol = ask("cv", COLD | {"fluid": {"name": "50 vol% MEG"}})["fluid"]
    assert glycol["concentration"] == approx(52.7, abs=0.3)  # makers' tables


def test_a_plus_fraction_in_a_composition_is_an_assumption():
    answer = ask("cv", COLD | {"fluid": mixture(C1=97, CO=2.95, **{"C6+": 0.05})})
    assert "fluid_name" in codes(answer["assumptions"])
    assert "phase_in_doubt" not in codes(answer["warnings"])


def test_steam_condensate_is_saturated_and_the_cure_for_boiling_water():
    answer = ask("cv", LINE | {"fluid": {"name": "steam condensate"}})
    assert answer["fluid"]["temperature"]["value"] == approx(170.5, abs=0.1)
    assert answer["cavitation"]["state"] == "flashing"
    back = without(LINE, "inlet_pressure") | {"fluid": {"name": "saturated water"}}
    assert ask("pressure-drop", back | {"kv": answer["kv"]})["inlet_pressure"]["value"] == approx(7)
    boiling = LINE | {"fluid": {"name": "water"}, "temperature": "173 degC"}
    assert '"saturated water"' in refused("cv", boiling, "phase_mismatch")
    refused("cv", COLD | {"fluid": {"name": "condensate"}}, "unknown_fluid")


@pytest.mark.parametrize(
    "fluid",
    [
        {"name": "HCl", "density": "1160 kg/m3"},
        {"name": "HCl", "specific_gravity": 1.26},
        {"name": "CO", "specific_gravity": 0.87},
        {"name": "D2", "density": "840 kg/m3"},
    ],
)
def test_a_gas_that_shares_its_name_with_a_liquid_is_asked_its_phase(fluid):
    refused("cv", COLD | {"fluid": fluid}, "missing_input", "/fluid/phase")


def test_the_gas_is_sized_where_nothing_speaks_for_the_liquid():
    for name in ("HCl", "CO", "C3H6O"):
        assert "phase_in_doubt" in codes(ask("cv", COLD | {"fluid": {"name": name}})["warnings"])
    for fluid in ({"name": "HCl", "phase": "gas"}, {"name": "CO", "specific_gravity": 0.967}):
        assert "phase_in_doubt" not in codes(ask("cv", COLD | {"fluid": fluid})["warnings"])


@pytest.mark.parametrize(
    "fluid",
    [
        {"name": "ammonia", "phase": "liquid", "specific_gravity": 0.9},
        {"name": "AR", "phase": "liquid", "specific_gravity": 0.9},
        {"name": "diesel", "density": "899.19 kg/m3"},
        {"name": "fuel oil", "specific_gravity": 0.9},
        {"name": "ammonium hydroxide", "specific_gravity": 0.9},
        {"name": "product B", "specific_gravity": 0.9, "viscosity": "0.5 cP"},
    ],
)
def test_a_stated_liquid_is_a_liquid_whatever_its_name(fluid):
    answer = ask("cv", COLD | {"fluid": fluid, "flow": "10 m3/h"})
    assert answer["kv"] == approx(10 * 0.9**0.5)
    assert "fluid_not_looked_up" in codes(answer["warnings"])


@pytest.mark.parametrize("viscosity", ["0.018 cP", "15 cSt"])  # both are air's
def test_a_viscosity_that_a_gas_could_have_does_not_settle_the_phase(viscosity):
    fluid = {"name": "product B", "specific_gravity": 0.9, "viscosity": viscosity}
    refused("cv", COLD | {"fluid": fluid, "flow": "10 t/h"}, "unknown_fluid")


def test_acid_under_pressure_is_not_taken_for_the_liquefied_gas():
    acid = {"name": "HCl", "phase": "liquid", "specific_gravity": 1.16}
    answer = ask("cv", COLD | {"fluid": acid, "inlet_pressure": "60 barg"})
    assert "vapor_pressure" not in answer["fluid"]


def test_a_gravity_alone_does_not_make_an_unknown_fluid_a_liquid():
    for name in (
        "fuel gas",
        "HF",
        "product A",
        "crude overhead",
        "diesel exhaust",
        "oil tank vent",
    ):
        refused("cv", COLD | {"fluid": {"name": name, "specific_gravity": 0.9}}, "unknown_fluid")


def test_a_label_with_stated_properties_needs_no_more_than_those():
    labelled = {"name": "plant air", "phase": "gas", "density": "9.4 kg/m3"}
    assert ask("cv", LINE | {"fluid": labelled})["fluid"]["density"]["value"] == 9.4
    assert ask("cv", LINE | {"fluid": {"name": "main steam", "phase": "steam"}})["cv"] > 0


def test_a_choice_may_have_capitals_and_a_molar_mass_no_unit():
    plain = AIR | {"fluid": {"phase": "gas", "molar_mass": "18 kg/kmol"}}
    for molar_mass in (18, "18", "18,0"):
        written = plain | {"fluid": {"phase": "Gas", "molar_mass": molar_mass}, "units": "US"}
        assert ask("cv", written)["cv"] == ask("cv", plain)["cv"]
    refused("cv", plain | {"fluid": {"phase": "Plasma"}}, "invalid_request", "/fluid/phase")


@pytest.mark.parametrize("drop", ["10 m", "10 mlc", "10 m head", {"value": 10, "unit": "m"}])
def test_a_head_is_of_the_flowing_liquid(drop):
    oil = {"fluid": {"phase": "liquid", "density": "800 kg/m3"}, "flow": "10 m3/h"}
    answer = ask("cv", oil | {"pressure_drop": drop})
    assert answer["kv"] == approx(10 * (800 / 999.1 / (800 * 9.80665 * 10 / 1e5)) ** 0.5)
    assert answer["pressure_drop"] == {"value": 10, "unit": "m head"}
    of_water = ask("cv", oil | {"pressure_drop": "10 m WC"})
    assert of_water["kv"] == approx(answer["kv"] * 0.8**0.5)


def test_a_head_joins_the_line_pressures_and_is_not_for_a_gas():
    duty = {"fluid": {"name": "propane"}, "temperature": "20 degC", "flow": "10 m3/h"}
    answer = ask("cv", duty | {"outlet_pressure": "10 bara", "pressure_drop": "100 m"})
    assert answer["inlet_pressure"]["value"] == approx(10 + 501 * 9.81 * 100 / 1e5, rel=1e-3)
    gas = without(AIR, "outlet_pressure") | {"pressure_drop": "10 ft"}
    refused("cv", gas, "wrong_dimension", "/pressure_drop")


def test_a_dot_before_three_digits_is_ambiguous_only_beside_a_decimal_comma():
    dotted = WATER | {"flow": "12.500 m3/h"}
    assert ask("cv", dotted | {"pressure_drop": "1.0 bar"})["kv"] == approx(12.5)
    refused("cv", dotted | {"pressure_drop": "0,8 bar"}, "ambiguous_quantity", "/flow")
    cases = [{"flow": "5 m3/h", "pressure_drop": "1,5 bar"}, without(dotted, "fluid")]
    request = {"fluid": WATER["fluid"], "cases": cases}
    refused("select", request, "ambiguous_quantity", "/cases/1/flow")
    assert ask("cv", WATER | {"tag": "1.200", "pressure_drop": "2,5 psi"})["cv"] == approx(126.491)


def test_atmospheres_under_a_gauge_basis_keep_their_reading_and_warn():
    request = WATER | {"inlet_pressure": "1 atm", "pressure_basis": "gauge", "units": "si"}
    answer = ask("cv", request)
    assert answer["inlet_pressure"]["value"] == 202_650
    assert "basis_in_doubt" in codes(answer["warnings"])


def test_a_vacuum_does_not_become_the_unit_of_a_pressure_above_the_atmosphere():
    answer = ask("cv", WATER | {"outlet_pressure": "10 inHg vac", "pressure_drop": "30 inHg"})
    assert answer["inlet_pressure"] == {"value": approx(20), "unit": "inHg(g)"}


def test_fishers_factors_stand_for_xt_and_fl():
    assert ask("cv", AIR | {"valve": {"c1": 32}})["factors"]["xt"] == approx(0.64)
    assert ask("cv", HOT_WATER | {"valve": {"km": 0.64}})["factors"]["fl"] == approx(0.8)
    refused("cv", AIR | {"valve": {"c1": 32, "xt": 0.4}}, "inconsistent_input", "/valve/c1")
    assert "unusual_factor" in codes(ask("cv", HOT_WATER | {"valve": {"fl": 0.2}})["warnings"])


@pytest.mark.parametrize(
    ("source", "target", "c1", "value"),
    [("Cv", "Cg", 30, 3000), ("Cs", "Cv", 40, 50), ("Cg", "Cs", None, 5), ("Cg", "Kv", 25, 3.46)],
)
def test_fishers_coefficients_convert(source, target, c1, value):
    request = {"value": 100, "from_unit": source, "to_unit": target}
    assert ask("convert", request | {"c1": c1})["value"] == approx(value, rel=1e-3)
    if c1:
        refused("convert", request, "missing_input", "/c1")
