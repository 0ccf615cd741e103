"""A list with no phase column, and a fluid that cannot be looked up."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.lists import first

HEADER = "Fluid;Flow;P1 bara;P2 bara;T °C;MW;SG"


@pytest.mark.parametrize(
    "name", ["Fuel gas", "HC gas", "HC vapour", "Fuel gas to flare", "Gaz de torche"]
)
def test_a_light_gas_is_known_by_its_name(name):
    answer = first(HEADER, f"{name};1000 kg/h;2;1.98;26.85;20")
    density = 2e5 * 0.020 / (8.3145 * 300)
    assert answer["kv"] == approx(1000 / sqrt(density * 999.1 * 0.02), rel=0.01)


@pytest.mark.parametrize(
    "row",
    [
        "Gas oil;100 Sm3/h;10;5;80;230",
        "Gas condensate;100 Sm3/h;10;5;30;110",
        "Liquefied petroleum gas;100 Sm3/h;15;12;30;50",
        "Liquefied natural gas;100 kg/h;10;5;-160;17",
        "Petroleum gas;100 kg/h;15;12;30;50",
        "Fuel gas + water;100 kg/h;10;5;30;20",
        "Fuel gas;100 m3/h;10;5;30;20",
        "Fuel gas;100 gpm;10;5;30;;0.7",
        "Slop;100 m3/h;10;5;30;;1.05",
        "Sour water;100 kg/h;10;5;200;;0.62",
        "Air with water;100 kg/h;10;5;30;;1",
        "Petroleum gas;100 Sm3/h;15;12;30;;0.56",
        "Acid gas;100 kg/h;150;120;30;;0.85",
        "Gas well brine;1000 Nm3/h;5;4;15;;1.05",
        "Gas cooler coolant;100 kg/h;5;4;15;18",
        "Lean amine to gas absorber;100 kg/h;5;4;15;24",
        "Chlorine to water;100 kg/h;5;4;20;;2.45",
        "CO2 from beer;100 kg/h;5;4;20;;1.52",
        "Ozone for pulp;100 kg/h;5;4;20;;1.66",
    ],
)
def test_what_could_be_either_phase_is_refused(row):
    assert first(HEADER, row)["code"] == "unknown_fluid"


@pytest.mark.parametrize("name", ["Produced water", "Slop", ""])
@pytest.mark.parametrize(
    ("flow", "m3_per_hour"), [("2400 BPD", 15.899), ("100 gpm", 22.712), ("600 GPH", 2.2712)]
)
def test_gallons_and_barrels_measure_a_liquid(name, flow, m3_per_hour):
    answer = first(HEADER, f"{name};{flow};10;9;30;;1.05")
    assert answer["kv"] == approx(m3_per_hour * sqrt(1.05), rel=0.001)


@pytest.mark.parametrize(
    "name", ["Produced water", "Milk", "Jugo de caña", "Lube oil VG 32", "Hydrochloric acid 10%"]
)
def test_a_liquid_is_known_by_its_name(name):
    answer = first(HEADER, f"{name};100 m3/h;10;9;30;;1.05")
    assert answer["kv"] == approx(100 * sqrt(1.05), rel=0.001)


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("SG", "1119.6 Nm3/h;0.691"),
        ("Gas SG", "1000 kg/h;0.691"),
        ("SG;Z", "1000 kg/h;0.691;1"),
        ("Density kg/m3", "1000 kg/h;1.604"),
    ],
)
@pytest.mark.parametrize("name", ["Associated gas", "Biogas"])
def test_a_named_gas_needs_no_molar_mass(name, columns, cells):
    answer = first(f"Fluid;P1 bara;P2 bara;T °C;Flow;{columns}", f"{name};2;1.98;26.85;{cells}")
    assert answer["kv"] == approx(1000 / sqrt(1.604 * 999.1 * 0.02), rel=0.01)
