"""The valve model as solvers, simulations and data frames use it."""

import doctest
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from math import inf, isnan, nan, sqrt
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy.optimize import root

import valvesizer
from valvesizer import RefusalError, ValveModel, valve_model

WATER = {"phase": "liquid", "specific_gravity": 1}
UNITS = {"flow_unit": "m3/h", "pressure_unit": "bara"}


def linear(kv, fluid=WATER, **more):
    return ValveModel(
        fluid=fluid, valve={"rated_kv": kv, "characteristic": "linear"}, **UNITS | more
    )


@pytest.mark.parametrize("start", [0.0, 1.0, 6.0, 20.0])
@pytest.mark.parametrize(
    ("travels", "sinks"),
    [
        pytest.param((50, 50, 50), (4, 5, 6), id="ordinary"),
        pytest.param((0, 60, 0), (4, 5, 6), id="two shut"),
        pytest.param((0, 0, 0), (4, 5, 6), id="all shut"),
        pytest.param((80, 50, 30), (4, 5, 12), id="reversed"),
        pytest.param((20, 20, 20), (0.2, 1, 6), id="choked"),
        pytest.param((100, 100, 100), (2, 2, 2), id="wide open"),
    ],
)
def test_a_pump_feeds_three_valves(travels, sinks, start):
    valves = [linear(kv) for kv in (40, 25, 16)]

    def balance(unknowns):
        header, flow = unknowns
        passed = [
            v.flow(header, p, travel=z) for v, p, z in zip(valves, sinks, travels, strict=True)
        ]
        return [10 - 4e-4 * flow * abs(flow) - header, flow - sum(passed)]

    found = root(balance, [start, 50.0])
    assert np.abs(found.fun).max() < 1e-6
    header, flow = found.x
    # By the definition of Kv, with a globe's FL of 0.9 and no vapour pressure.
    by_hand = sum(
        kv * z / 100 * np.sign(header - p) * sqrt(min(abs(header - p), 0.81 * max(header, p)))
        for kv, p, z in zip((40, 25, 16), sinks, travels, strict=True)
    )
    assert flow == approx(by_hand, abs=1e-6)


def test_a_pi_loop_runs_until_two_tanks_are_level():
    valve = linear(60, flow_unit="m3/s", pressure_unit="mH2O(g)")
    first, second, integral, flows = 5.0, 1.0, 0.0, []
    for _ in range(2500):  # seconds, between tanks of 1 m²
        error = 0.004 - (flows[-1] if flows else 0.0)
        integral += 1000 * error
        flows.append(valve.flow(first, second, travel=2000 * error + integral))
        first, second = first - flows[-1], second + flows[-1]
    assert flows[150] == approx(0.004, rel=0.03)
    assert (first, second) == approx((3, 3), abs=1e-9)
    assert min(flows) > -1e-12


@pytest.mark.slow
def test_a_pickled_model_works_in_a_process_pool():
    valve = linear(40)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        flows = list(pool.map(partial(valve.flow, travel=50), [6, 9], [5, 5]))
    assert flows == approx([20, 40])


def test_threads_and_copies_give_the_same_answers():
    valve = linear(40, {"name": "water"}, temperature="60 degC")
    copy, inlets = pickle.loads(pickle.dumps(valve)), np.linspace(2, 30, 400).reshape(4, -1)
    alone = [copy.flow(each, 1.5, travel=50) for each in inlets]
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(lambda p: valve.flow(p, 1.5, travel=50), inlets)), alone)
    assert copy.assumptions == valve.assumptions


@pytest.mark.parametrize("dtype", ["float64", "Float64", "Int64", "object"])
def test_pandas_columns_go_in_as_they_are(dtype):
    frame = pd.DataFrame({"p1": [6, 9, None], "zt": [50, 25, 50]}, index=[7, 3, 5]).astype(dtype)
    assert_allclose(linear(40).flow(frame.p1, 5, travel=frame.zt), [20, 20, nan])


def test_arguments_broadcast():
    valve = linear(40)
    assert_allclose(valve.flow([[6], [9]], 5, travel=[25, 50]), [[10, 20], [20, 40]])
    assert valve.flow([], [], travel=50).shape == (0,)
    assert type(valve.kv(np.float32(20), np.int64(6), 5)) is float
    assert_allclose(valve.flow(np.ma.array([6, 6], mask=[0, 1]), 5, kv=1), [1, nan])


@pytest.mark.parametrize("missing", [nan, inf, None])
def test_a_missing_value_spoils_only_its_row(missing):
    valve = linear(40)
    assert isnan(valve.flow(missing, 5, travel=0))
    assert isnan(valve.kv(0, 6, missing))
    assert isnan(valve.pressure_drop(missing, 6, kv=3))
    assert_allclose(valve.flow(6, 5, travel=[50, missing]), [20, nan])


def test_rows_with_no_answer_are_nan():
    valve = linear(40)
    assert_allclose(
        valve.pressure_drop([20, 500, 1, 0], 6, travel=[50, 50, 0, 0]), [1, nan, nan, 0]
    )
    assert_allclose(valve.kv([20, 20, -20, 0], 6, [5, 6, 5, 6]), [20, nan, nan, 0])
    assert_allclose(valve.travel([20, 41], 6, 5), [50, nan])
    water = linear(40, {"name": "water"}, temperature_unit="degC")
    boiling = water.flow(2, 1, travel=[50, 50, 0, 50], temperature=[20, 150, 150, -300])
    assert np.isnan(boiling).tolist() == [False, True, False, True]


def test_the_ends_of_a_curve_fall_straight_to_the_seat():
    def kv_at(travels, **valve):
        model = ValveModel(fluid=WATER, valve=valve, **UNITS)
        return model.flow(6, 5, travel=travels)

    start = 100 * 50**-0.99
    curve = {"rated_kv": 100, "characteristic": "equal_percentage"}
    assert_allclose(kv_at([-5, 0, 0.25, 1, 140], **curve), [0, 0, start / 4, start, 100])
    table = [{"travel": 20, "kv": 8}, {"travel": 80, "kv": 50}]
    assert_allclose(kv_at([5, 50, 90], table=table), [2, 29, 50])
    assert_allclose(kv_at([90], table=table, rated_kv=60), [55])
    assert_allclose(
        kv_at([0, 0.5], table=[{"travel": 0, "kv": 2}, {"travel": 100, "kv": 102}]), [0, 1.5]
    )
    notes = ValveModel(fluid=WATER, valve={"table": table}).assumptions
    assert "table_extended" in {note.code for note in notes}


def test_a_reversed_flow_meets_the_pipes_exchanged():
    fixed = {"fluid": WATER, "valve": {"size": "DN50"}, "flow_unit": "m3/h"}
    valve = ValveModel(piping={"inlet_diameter": "DN50", "outlet_diameter": "DN100"}, **fixed)
    exchanged = {"inlet_diameter": "DN100", "outlet_diameter": "DN50"}
    single = valvesizer.find_flow(
        piping=exchanged, inlet_pressure="6 bara", pressure_drop="1 bar", kv=40, **fixed
    )
    assert valve.flow(5e5, 6e5, kv=40) == approx(-single.flow.value, rel=1e-9)


def test_where_the_piping_factor_has_no_value_it_is_one():
    piping = {"inlet_diameter": "50 mm", "outlet_diameter": "70 mm"}
    valve = ValveModel(fluid=WATER, valve={"size": "50 mm"}, piping=piping, **UNITS)
    assert valve.flow(6, 5, kv=200) == approx(200)
    assert_allclose(valve.flow(6, [5, 2], kv=200), [200, 400])
    assert valve.pressure_drop(200, 6, kv=200) == approx(1)


def test_a_row_has_its_own_temperature():
    fixed = {"fluid": {"phase": "gas", "molar_mass": 28}, "flow_unit": "scfh"}
    valve = ValveModel(pressure_unit="psig", temperature_unit="degF", **fixed)
    single = valvesizer.find_flow(
        inlet_pressure="90 psig", outlet_pressure="60 psig", temperature="300 degF", cv=9, **fixed
    )
    flow = single.flow.value
    assert valve.flow(90, 60, cv=9, temperature=300) == approx(flow, rel=1e-9)
    assert_allclose(valve.pressure_drop(flow, 90, cv=9, temperature=[300]), [30], rtol=1e-9)
    with pytest.raises(RefusalError, match="temperature"):
        valve.flow(90, 60, cv=9)


def test_a_gas_density_is_refused_where_a_solve_refuses_it():
    air = {"phase": "gas", "molar_mass": 29, "density": "8.3 kg/m3", "compressibility": 1}
    valve = ValveModel(fluid=air, temperature="20 degC", pressure_unit="bara")
    assert np.isnan(valve.flow([7, 20], 5, kv=10)).tolist() == [False, True]
    lone = ValveModel(fluid={"phase": "gas", "density": "8.3 kg/m3"})
    assert "stated_density" in {note.code for note in lone.assumptions}


@pytest.mark.parametrize(
    ("fields", "code", "pointer"),
    [
        ({"fluid": {"phase": "liquid"}}, "missing_input", "/fluid/density"),
        ({"fluid": {"name": "unobtainium"}}, "unknown_fluid", "/fluid/name"),
        ({"fluid": {"name": "air"}, "flow_unit": "m3/h"}, "flow_basis_required", "/flow_unit"),
        ({"fluid": {"name": "water"}, "temperature": "-50 degC"}, "out_of_range", "/temperature"),
        ({"pressure_unit": "bar"}, "pressure_basis_required", "/pressure_unit"),
        ({"flow_unit": "bar"}, "wrong_dimension", "/flow_unit"),
        ({"temperature_unit": "bar"}, "wrong_dimension", "/temperature_unit"),
        ({"inlet_pressure": "6 barg"}, "invalid_request", "/inlet_pressure"),
    ],
)
def test_the_constructor_refuses_as_a_solve_does(fields, code, pointer):
    with pytest.raises(RefusalError) as caught:
        ValveModel(**{"fluid": WATER} | fields)
    assert (caught.value.code, caught.value.pointer) == (code, pointer)


@pytest.mark.parametrize(
    ("inlet", "keywords", "code"),
    [
        (6, {}, "missing_input"),
        (6, {"travel": 50}, "missing_input"),
        (6, {"cv": 1, "kv": 1}, "inconsistent_input"),
        ([6, 7], {"kv": [1, 2, 3]}, "inconsistent_input"),
        ("6 barg", {"kv": 1}, "invalid_request"),
        (pint.Quantity(6, "bar"), {"kv": 1}, "invalid_request"),
    ],
)
def test_a_faulty_call_is_refused(inlet, keywords, code):
    with pytest.raises(RefusalError) as caught:
        ValveModel(fluid=WATER).flow(inlet, 5, **keywords)
    assert caught.value.code == code


def test_the_docstring_holds():
    assert doctest.testmod(valve_model) == (0, 3)


def test_a_quantity_converts_itself():
    answer = valvesizer.find_flow(
        fluid=WATER, inlet_pressure="6 barg", pressure_drop="1 bar", kv=36
    )
    assert (answer.flow.to("L/s").value, answer.flow.to("L/s").unit) == (10, "L/s")
    assert answer.pressure_drop.to("kPa").value == 100
    assert answer.inlet_pressure.to("bara").value == 7.01325
    assert answer.inlet_pressure.to("bara", atmospheric_pressure="95 kPa").value == 6.95
    for quantity, unit in ((answer.flow, "bar"), (answer.pressure_drop, "psig")):
        with pytest.raises(RefusalError):
            quantity.to(unit)


def test_a_gap_in_a_column_of_objects_spoils_only_its_row():
    valve = ValveModel(fluid=WATER, **UNITS)
    logged = pd.Series([6, pd.NA, "Bad Input", 9.0], dtype=object)
    assert_allclose(valve.flow(logged, 5, kv=10), [10, np.nan, np.nan, 20])
    with pytest.raises(RefusalError):
        valve.flow(pd.Series(["6 barg", "7 barg"], dtype=object), 5, kv=10)
