"""A Python caller's pint quantities."""

import numpy
import pint
import pytest
from pytest import approx

import valvesizer

units = pint.UnitRegistry()
units.define("psig = psi; offset: 14")
units.define("Nm3 = meter**3")
Q = units.Quantity
WATER = {"fluid": {"name": "water"}, "pressure_basis": "gauge"}


def refusal(function, **fields):
    with pytest.raises(valvesizer.RefusalError) as caught:
        function(**fields)
    return caught.value.code, caught.value.pointer


def test_each_function_answers_as_it_does_to_text():
    def answers(flow, inlet, drop, temperature, travel, size):
        duty = WATER | {"temperature": temperature}
        valve = {"rated_kv": 100, "characteristic": "linear", "size": size}
        opened = duty | {"inlet_pressure": inlet, "valve": valve, "travel": travel}
        case = {"flow": flow, "inlet_pressure": inlet, "pressure_drop": drop}
        return [
            valvesizer.find_cv(**duty, **case),
            valvesizer.find_flow(**opened, pressure_drop=drop),
            valvesizer.find_pressure_drop(**opened, flow=flow),
            valvesizer.find_properties(**duty, pressure=inlet),
            valvesizer.select_valve(**duty, cases=[case]),
        ]

    quantities = Q(200, "gal/min"), Q(90, "psi"), Q(1, "bar"), Q(86, "degF"), Q(60, "%"), Q(4, "in")
    assert answers(*quantities) == answers("200 gpm", "90 psig", "1 bar", "86 degF", 60, "4 in")


@pytest.mark.parametrize(
    ("value", "target", "expected"),
    [
        (Q(100, "degC"), "degF", 212),
        (Q(80, "degRe"), "degC", 100),
        (Q(1, "barrel/min"), "gpm", 31.5),
        (Q(1, "oil_barrel/day"), "bbl/d", 1),
        (Q(1, "ton/hour"), "lb/h", 2000),
        (Q(1, "mPa"), "Pa", 1e-3),
        (Q(3, "N") / Q(2, "cm**2"), "kPa", 15),
        (Q(1, "g/(cm*s)"), "cP", 100),
        (Q(1, "mmol/s"), "mol/h", 3.6),
        (Q(1, "m**3/h"), units.liter / units.hour, 1000),
        (Q(6, "psig"), "psia", 20),
        (Q(60, "Nm3/h"), "NL/min", 1000),
        (pint.Quantity(numpy.float32(2), "bar"), "kPa", 200),
    ],
)
def test_the_callers_registry_sets_the_size(value, target, expected):
    assert valvesizer.convert(value=value, to_unit=target).value == approx(expected)


def test_from_unit_may_only_add_a_basis():
    six = {"value": Q(6, "bar"), "to_unit": "bara"}
    assert valvesizer.convert(**six, from_unit="barg").value == approx(7.01325)
    assert refusal(valvesizer.convert, **six, from_unit="psig") == (
        "inconsistent_input",
        "/from_unit",
    )


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("inlet_pressure", Q(6, "bar"), "pressure_basis_required"),
        ("temperature", Q(20, "delta_degC"), "invalid_quantity"),
        ("flow", Q(1, "bar"), "wrong_dimension"),
        ("flow", Q(1, "volt"), "invalid_quantity"),
        ("flow", Q(numpy.array([1.0, 2.0]), "kg/s"), "invalid_quantity"),
        ("flow", Q(1j, "kg/s"), "invalid_quantity"),
        ("flow", Q(float("nan"), "kg/s"), "invalid_request"),
    ],
)
def test_a_refusal_names_the_field(field, value, code):
    duty = {"fluid": {"name": "water"}, "flow": "1 kg/s", "pressure_drop": "1 bar", field: value}
    found, pointer = refusal(valvesizer.find_cv, **duty)
    assert (found, pointer.split("/")[1]) == (code, field)
