"""Units that say, or need, their reference: a temperature, a basis or a kind of ton."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from tests.support.direct import ask, codes, refused

AT_25 = {"standard_conditions": {"temperature": "25 C"}}
AIR = {"fluid": {"name": "air"}, "temperature": "20 C", "inlet_pressure": "3 bara"}
AIR |= {"outlet_pressure": "2 bara"}
WATER_AT_20 = PropsSI("D", "T", 293.15, "P", 101325, "Water") * 9.80665


def convert(source, target, **more):
    return ask("convert", {"value": 1, "from_unit": source, "to_unit": target, **more})["value"]


# NIST SP 811, B.8. It has none at 20 °C, where water is IAPWS-95's and mercury 13,546 kg/m3.
@pytest.mark.parametrize(
    ("spelling", "pascals"),
    [
        ("inH2O (60°F)", 248.84),
        ("in. w.c. @ 60 degF", 248.84),
        ("inches of water at 39.2 °F", 249.082),
        ("ftH2O (39.2 °F)", 2988.98),
        ("cmH2O (4 °C)", 98.0638),
        ("mmH2O@4C", 9.80638),
        ("mmH2O (20 °C)", WATER_AT_20 / 1000),
        ("inH2O (68°F)", WATER_AT_20 * 0.0254),
        ("inHg (32 °F)", 3386.38),
        ("inHg (60 °F)", 3376.85),
        ("cmHg (0 °C)", 1333.22),
        ("mmHg (20 °C)", 13.546 * 9.80665),
    ],
)
def test_a_column_at_a_temperature(spelling, pascals):
    assert convert(spelling, "Pa") == approx(pascals, rel=1.5e-5)
    assert convert(f"{spelling} abs", "Pa(a)") == approx(pascals, rel=1.5e-5)
    assert convert(f"{spelling} (g)", "Pa(a)") - 101325 == approx(pascals, rel=1.5e-5)


@pytest.mark.parametrize("spelling", ["inH2O (160°F)", "mmH2O (40 °C)", "bar (20 °C)", "Page"])
def test_a_look_alike_is_not_read(spelling):
    refused("convert", {"value": 1, "from_unit": spelling, "to_unit": "Pa"}, "unknown_unit")


@pytest.mark.parametrize(
    ("twice", "once"),
    [
        ("bara (abs)", "bara"),
        ("barg (g)", "barg"),
        ("psig gauge", "psig"),
        ("PSIA [abs.]", "psia"),
        ("kPa(g) (gauge)", "kPa(g)"),
        ("kg/cm2g (g)", "kg/cm2g"),
    ],
)
def test_a_basis_may_be_said_twice(twice, once):
    assert convert(twice, "Pa(a)") == convert(once, "Pa(a)")


@pytest.mark.parametrize("spelling", ["barg (abs)", "bara (g)", "psia gauge", "kPa(a) (g)"])
def test_two_bases_are_refused(spelling):
    request = AIR | {"flow": "1 t/h", "inlet_pressure": f"300 {spelling}"}
    assert "says both" in refused("cv", request, "unknown_unit", "/inlet_pressure")


@pytest.mark.parametrize(
    ("spelling", "litres"), [("slpm", 1), ("SLM", 1), ("SLPH", 1 / 60), ("sccm", 1e-3)]
)
def test_a_meters_standard_volume_needs_its_temperature(spelling, litres):
    normal = litres * 273.15 / 298.15
    assert convert(spelling, "NL/min", **AT_25) == approx(normal)
    assert convert("NL/min", spelling, **AT_25) == approx(1 / normal)
    request = AIR | {"flow": f"500 {spelling}"}
    answer = ask("cv", request | AT_25 | {"flow_unit": spelling})
    assert answer["kv"] == approx(ask("cv", AIR | {"flow": f"{500 * normal:.9f} NL/min"})["kv"])
    assert answer["flow"]["value"] == approx(500)
    for given in ({}, {"standard_conditions": {"pressure": "1 bar"}}):
        assert "standard_conditions" in refused(
            "cv", request | given, "ambiguous_quantity", "/flow"
        )


@pytest.mark.parametrize("spelling", ["NmL/min", "Nml/min", "Ncm3/min", "mln/min", "Nccm"])
def test_normal_millilitres(spelling):
    assert convert(spelling, "NL/min") == approx(1e-3)


def test_tons_an_hour_are_metric_and_the_answer_says_so():
    assert convert("TPH", "kg/h") == convert("tpd", "kg/d") == approx(1000)
    assert "metric_tons" in codes(ask("cv", AIR | {"flow": "2 TPH"})["assumptions"])
    assert "metric_tons" not in codes(ask("cv", AIR | {"flow": "2 MTPH"})["assumptions"])
