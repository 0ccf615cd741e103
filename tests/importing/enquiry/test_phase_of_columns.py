"""A property headed for one phase, in a row that does not state its own."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.lists import first

HEADER = "Fluid;Flow;P1 bara;P2 bara;T °C"


def doubts(answer):
    return [note["message"] for note in answer["warnings"] if note["code"] == "phase_in_doubt"]


@pytest.mark.parametrize(
    ("column", "cell"),
    [("Gas SG", 0.65), ("Vapour density kg/m3", 3), ("Vapour viscosity cP", 0.01)],
)
def test_water_does_not_take_a_gas_property(column, cell):
    answer = first(f"{HEADER};{column}", f"Water;10 m3/h;5;4;15;{cell}")
    assert answer["kv"] == approx(10, rel=0.001)
    assert column in doubts(answer)[0]


@pytest.mark.parametrize(("column", "cell"), [("Liquid SG", 0.75), ("Liquid viscosity cP", 50)])
def test_nitrogen_does_not_take_a_liquid_property(column, cell):
    answer = first(f"{HEADER};{column}", f"Nitrogen;1000 kg/h;2;1.98;26.85;{cell}")
    density = 2e5 * 0.028013 / (8.3145 * 300)
    assert answer["kv"] == approx(1000 / sqrt(density * 999.1 * 0.02), rel=0.01)
    assert column in doubts(answer)[0]


def test_a_property_of_its_own_phase_is_used():
    answer = first(f"{HEADER};Liquid SG", "Water;10 m3/h;5;4;15;1.02")
    assert answer["kv"] == approx(10 * sqrt(1.02), rel=0.001)
    assert not doubts(answer)


def test_an_oil_with_only_its_gas_gravity_is_refused():
    assert '"Gas SG"' in first(f"{HEADER};Gas SG", "Crude oil;10 t/h;5;4;15;0.65")["detail"]


@pytest.mark.parametrize(
    ("column", "cell", "gravity"), [("Liquid SG", 0.75, 0.75), ("Oil API", 35, 141.5 / 166.5)]
)
def test_barrels_choose_the_liquid_gravity(column, cell, gravity):
    answer = first(f"{HEADER};Gas SG;{column}", f"Condensate;2400 BPD;5;4;15;0.65;{cell}")
    assert answer["kv"] == approx(15.899 * sqrt(gravity), rel=0.001)


def test_both_gravities_ask_for_the_phase():
    problem = first(f"{HEADER};Gas SG;Liquid SG", "HC;10 t/h;5;4;15;0.65;0.75")
    assert "column Phase" in problem["detail"]
