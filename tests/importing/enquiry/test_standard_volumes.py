"""A hot liquid whose flow is a volume at 15 °C."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.lists import cautions, sized


def row(flow, weights, cells):
    return sized(f"Fluid;P1 bara;P2 bara;T °C;{flow};{weights}", cells)["rows"][0]


@pytest.mark.parametrize(
    ("flow", "amount"),
    [("Std flow m3/h", 100), ("Flow Sm3/d", 2400), ("Standard flow BPD", 15095.5)],
)
@pytest.mark.parametrize(
    ("weights", "cells"),
    [("Density kg/m3;Std density kg/m3", "699.37;899.19"), ("SG;SG @ 60F", "0.7;0.9")],
)
def test_both_densities_give_the_flow_at_the_inlet(flow, amount, weights, cells):
    found = row(flow, weights, f"Crude oil;9;8;300;{amount};{cells}")
    assert found["result"]["kv"] == approx(100 * 0.9 / 0.7 * sqrt(0.7), rel=0.001)
    assert not cautions(found)


@pytest.mark.parametrize(("celsius", "count"), [(150, 1), (20, 0)])
def test_without_the_standard_density_a_hot_liquid_gets_a_caution(celsius, count):
    assert len(cautions(row("Std flow m3/h", "SG", f"Water;9;8;{celsius};100;"))) == count


@pytest.mark.parametrize(("flow", "count"), [("Flow BPSD", 1), ("Actual flow BPD", 0)])
def test_barrels_may_be_standard_ones(flow, count):
    found = row(flow, "SG;API gravity", "Crude;9;8;250;2400;0.7;33")
    assert found["result"]["kv"] == approx(15.899 * sqrt(0.7), rel=0.001)
    assert len(cautions(found)) == count


@pytest.mark.parametrize(("column", "cell"), [("SG @ 15C", 0.65), ("Oil API", 35)])
def test_a_gas_keeps_its_standard_volume(column, cell):
    found = row("Flow Sm3/h", f"SG;{column}", f"Natural gas;9;8;60;1000;0.6;{cell}")
    assert found["result"]["mass_flow"]["value"] == approx(1000 * 0.6 * 1.225, rel=0.005)


def test_a_dense_gas_keeps_its_standard_volume():
    header = "Fluid;Flow;P1 bara;P2 bara;T °C;Density kg/m3;Density at 15 C [kg/m3]"
    answer = sized(header, "CO2;1000 Sm3/h;100;90;40;630;820")["rows"][0]["result"]
    assert answer["mass_flow"]["value"] == approx(1000 * 44.01 / 23.645, rel=0.001)
