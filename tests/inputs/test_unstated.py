"""A default that the liquid's own name or state belies is a caution."""

import pytest

from tests.support.direct import ask, refused


def severities(name, gravity, celsius=30, **more):
    fluid = {"phase": "liquid", "name": name, "specific_gravity": gravity} | more
    duty = {"flow": "20 m3/h", "inlet_pressure": "15 barg", "pressure_drop": "1 bar"}
    answer = ask("cv", duty | {"fluid": fluid, "temperature": f"{celsius} degC"})
    return {note["code"]: note["severity"] for note in answer["warnings"]}


@pytest.mark.parametrize(
    ("name", "gravity", "celsius", "severity"),
    [
        (None, 0.52, 30, "caution"),
        ("Deethanizer bottoms", 0.44, 90, "caution"),
        ("NGL", 0.67, 30, "caution"),
        ("Unstabilised crude", 0.8, 40, "caution"),
        ("Condensate", 0.9, 168, "caution"),
        ("Black liquor", 1.4, 135, "caution"),
        ("Heater drains", 0.895, 172, "caution"),
        ("Black liquor", 1.4, 80, "info"),
        ("Thermal oil", 0.75, 250, "info"),
        ("Diesel to LPG plant", 0.84, 30, "info"),
        (None, 1.0, 30, "info"),
    ],
)
def test_a_liquid_that_may_boil(name, gravity, celsius, severity):
    assert severities(name, gravity, celsius)["cavitation_unchecked"] == severity
    stated = severities(name, gravity, celsius, vapor_pressure="1 bara")
    assert "cavitation_unchecked" not in stated


@pytest.mark.parametrize(
    "name",
    [
        "Molasses",
        "Heavy fuel oil",
        "HFO 380",
        "ISO VG 320",
        "Fuel oil No. 6",
        "Silicone oil 1000 cSt",
    ],
)
def test_a_thick_liquid(name):
    assert severities(name, 0.98)["viscosity_unchecked"] == "caution"
    assert "viscosity_unchecked" not in severities(name, 0.98, viscosity="30 cP")


@pytest.mark.parametrize("name", ["Diesel", "Bitumen tank washings", "Whey to syrup plant", None])
def test_a_thin_one(name):
    assert "viscosity_unchecked" not in severities(name, 0.98)


def test_only_the_phase_is_asked_for_where_only_that_is_lacking():
    duty = {"fluid": {"name": "Stream 12", "specific_gravity": 0.8}, "flow": "1 t/h"}
    detail = refused("cv", duty | {"pressure_drop": "1 bar"}, "unknown_fluid")
    assert "state phase" in detail
    assert "specific_gravity" not in detail
