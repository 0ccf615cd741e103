"""The valve model against the single solves, and its own rules, on seeded random states."""

from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import valvesizer
from valvesizer import RefusalError, ValveModel

LIQUID = {"phase": "liquid", "density": "950 kg/m3", "vapor_pressure": "0.8 bara"}
GAS = {"phase": "gas", "molar_mass": 18, "specific_heat_ratio": 1.3, "compressibility": 0.9}
STATED = {
    "liquid": (LIQUID | {"critical_pressure": "42 bara"}, "m3/h"),
    "gas": (GAS, "Nm3/h"),
    "two phases": (LIQUID | {"vapor_fraction": 0.05, "gas": {"molar_mass": 28}}, "kg/h"),
    "oil": (LIQUID | {"viscosity": "60 cSt"}, "gpm"),
    "viscous gas": (GAS | {"viscosity": "15 cSt"}, "kg/h"),
}
FLUIDS = STATED | {
    "gas by volume": (GAS, "acfm"),
    "water": ({"name": "water"}, "m3/h"),
    "saturated steam": ({"name": "steam"}, "kg/h"),
    "either phase": ({"name": "propane"}, "kg/h"),
}
TABLE = [
    {"travel": 10, "kv": 2, "fl": 0.95, "xt": 0.8},
    {"travel": 50, "kv": 18, "fl": 0.85, "xt": 0.6},
    {"travel": 60, "kv": 18, "fl": 0.85, "xt": 0.6},
    {"travel": 100, "kv": 70, "fl": 0.6, "xt": 0.3},
]
BODY = {"size": "DN50", "rated_kv": 60}
VALVES = {
    "bare": ({"rated_kv": 60, "characteristic": "linear"}, None),
    "reducers": (BODY | {"characteristic": "equal_percentage"}, {"inlet_diameter": "DN100"}),
    "expander": (
        BODY | {"characteristic": "quick_opening", "style": "butterfly"},
        {"inlet_diameter": "DN50", "outlet_diameter": "DN80"},
    ),
    "reducer": (
        BODY | {"characteristic": "linear", "xt": 0.9},
        {"inlet_diameter": "DN150", "outlet_diameter": "DN50"},
    ),
    "table": ({"size": "DN50", "table": TABLE}, {"inlet_diameter": "DN80"}),
}


def cases(fluids, valves=VALVES):
    return pytest.mark.parametrize(("fluid", "valve"), [(a, b) for a in fluids for b in valves])


@cache
def made(fluid, valve):
    (stated, unit), (body, piping) = FLUIDS[fluid], VALVES[valve]
    fields = {"fluid": stated, "valve": body, "piping": piping, "flow_unit": unit}
    fields["temperature"] = None if fluid == "saturated steam" else "25 degC"
    return ValveModel(**fields), fields


def duties(count):
    draw = np.random.default_rng(1).uniform
    inlet = 10 ** draw(5.1, 6.7, count)
    return inlet, inlet * (1 - draw(0.02, 0.995, count) ** 2), draw(10, 100, count)


def any_states(count):
    """Reversed, equal, nearly equal and negative pressures, and travels past both ends."""
    random = np.random.default_rng(2)
    inlet = 10 ** random.uniform(-1, 8, count) * random.choice([1, 1, 1, 1, 1, 0, -1], count)
    drop = 10 ** random.uniform(-3, 7, count) * random.choice([1, 1, 1, -1, -1, 0], count)
    travel = random.uniform(-10, 120, count) * random.choice([1, 1, 1, 0.01], count)
    return inlet, inlet - drop, travel


def one_by_one(method, *columns, **keywords):
    rows = zip(*(each.tolist() for each in (*columns, *keywords.values())), strict=True)
    count = len(columns)
    return [method(*row[:count], **dict(zip(keywords, row[count:], strict=True))) for row in rows]


@cases(FLUIDS)
def test_it_equals_the_single_solves(fluid, valve):
    model, fields = made(fluid, valve)
    compared = 0
    for inlet, outlet, travel in np.column_stack(duties(12)).tolist():
        high, low = {"inlet_pressure": f"{inlet} Pa(a)"}, {"outlet_pressure": f"{outlet} Pa(a)"}
        with suppress(RefusalError):
            passed = valvesizer.find_flow(**fields, **high, **low, travel=travel)
            assert model.flow(inlet, outlet, travel=travel) == approx(passed.flow.value, rel=1e-9)
            by_cv = valvesizer.find_flow(**fields, **high, **low, cv=travel).flow.value
            assert model.flow(inlet, outlet, cv=travel) == approx(by_cv, rel=1e-9)
            flow = 0.97 * passed.flow.value
            given = fields | high | {"flow": f"{flow} {fields['flow_unit']}"}
            needed = valvesizer.find_cv(**given, **low)
            assert model.cv(flow, inlet, outlet) == approx(needed.cv, rel=1e-9)
            if needed.travel is not None and needed.travel >= 1:
                assert model.travel(flow, inlet, outlet) == approx(needed.travel, rel=1e-9)
            drop = valvesizer.find_pressure_drop(**given, travel=travel).pressure_drop.value
            assert model.pressure_drop(flow, inlet, travel=travel) == approx(drop, rel=1e-9)
            compared += 1
    assert compared >= 10


@cases(FLUIDS)
def test_floats_and_arrays_agree(fluid, valve):
    model, _ = made(fluid, valve)
    count = 40 if fluid in ("liquid", "gas") else 8
    inlet, outlet, travel = np.hstack([any_states(count), duties(count)])
    flow = model.flow(inlet, outlet, travel=travel)
    asked = flow * np.resize([0.9, 0.9, 1.4, 0.9, -0.5], flow.size)
    for method, columns, keywords in (
        (model.flow, (inlet, outlet), {"travel": travel}),
        (model.flow, (inlet, outlet), {"kv": travel}),
        (model.pressure_drop, (asked, inlet), {"travel": travel}),
        (model.kv, (asked, inlet, outlet), {}),
        (model.travel, (asked, inlet, outlet), {}),
    ):
        floats = one_by_one(method, *columns, **keywords)
        assert {type(each) for each in floats} == {float}
        assert_allclose(method(*columns, **keywords), floats, rtol=1e-9)


@cases(("liquid", "gas by volume", "oil"), ("bare", "reducer"))
def test_absurd_sizes_give_a_number_or_nan(fluid, valve):
    sizes = [0, 1e-300, 1e-29, 1e-11, 5, -5, 3e5, 1e30, 1e100, -1e100, 1e308]
    model, (a, b, c) = made(fluid, valve)[0], np.random.default_rng(4).choice(sizes, (3, 60))
    found = [model.flow(a, b, kv=c), model.pressure_drop(a, b, kv=c), model.kv(a, b, c)]
    assert not np.isinf([*found, one_by_one(model.kv, a, b, c)]).any()


@cases(STATED)
def test_the_flow_is_finite_and_has_the_sign_of_the_drop(fluid, valve):
    inlet, outlet, travel = any_states(200)
    flow = made(fluid, valve)[0].flow(inlet, outlet, travel=travel)
    drop = np.maximum(inlet, 0) - np.maximum(outlet, 0)
    assert np.isfinite(flow).all()
    assert (np.sign(flow) == np.sign(drop) * (travel > 0)).all()


@cases(STATED, ("bare", "reducers", "table"))
def test_the_flow_is_odd_between_equal_pipes(fluid, valve):
    model, (inlet, outlet, travel) = made(fluid, valve)[0], any_states(50)
    there, back = model.flow(inlet, outlet, travel=travel), model.flow(outlet, inlet, travel=travel)
    assert (there == -back).all()


@cases(STATED)
@pytest.mark.parametrize("moved", ["outlet down", "inlet up", "outlet up"])
def test_the_flow_never_falls_and_never_jumps(fluid, valve, moved):
    model, count = made(fluid, valve)[0], 1000 if fluid in ("liquid", "gas") else 30
    up, down = {"outlet down": (0, 1), "inlet up": (1, 0), "outlet up": (0, -1)}[moved]
    for held, travel in ((2e6, 70), (3e4, 0.4), (4.0, 100)):
        drops = np.geomspace(1e-3, 3e7, count)
        for _ in range(1 if "viscosity" in FLUIDS[fluid][0] else 3):
            flow = np.abs(model.flow(held + up * drops, held - down * drops, travel=travel))
            growth = np.log(flow[1:] / flow[:-1])
            assert growth.min() >= -1e-9
            # A jump would keep its height as the steepest step is divided again and again.
            assert growth.max() < 20 * np.log(drops[1] / drops[0]) + 1e-6
            drops = np.geomspace(*drops[growth.argmax() :][:2], count)


@cases(("liquid", "gas"))
def test_the_flow_is_continuous_in_the_travel(fluid, valve):
    flow = made(fluid, valve)[0].flow(8e5, 6e5, travel=np.linspace(-1, 101, 100_001))
    assert np.abs(np.diff(flow)).max() < 2e-4 * flow.max()


@cases(STATED, ("reducers",))
def test_the_slope_is_finite_at_zero_and_has_no_corner_at_ten_pascals(fluid, valve):
    model = made(fluid, valve)[0]

    def slope(low, high):
        flows = model.flow(2e5, [2e5 - low, 2e5 - high], travel=60)
        return (flows[1] - flows[0]) / (high - low)

    assert slope(-1e-3, 0) == approx(slope(0, 1e-2), rel=1e-4)
    assert slope(9.999, 10) == approx(slope(10, 10.001), rel=1e-3)


@cases(("liquid", "gas", "two phases", "water"), ("reducers", "expander", "table"))
def test_the_inverses_give_the_flow_back_in_both_directions(fluid, valve):
    model, (high, low, travel) = made(fluid, valve)[0], duties(12)
    low[::3], travel[::4] = high[::3] - 4, 0.5
    for inlet, outlet in ((high, low), (low, high)):
        flow = model.flow(inlet, outlet, travel=travel)
        drop = model.pressure_drop(flow, inlet, travel=travel)
        assert np.isfinite(flow).all()
        assert_allclose(model.flow(inlet, inlet - drop, travel=travel), flow, rtol=1e-8)
        found = model.travel(flow, inlet, outlet)
        assert_allclose(model.flow(inlet, outlet, travel=found), flow, rtol=1e-8)


@pytest.mark.parametrize(
    ("name", "pressures", "temperatures"),
    [
        ("water", (2e5, 4e6), (280, 380)),
        ("steam", (2e5, 2e6), (470, 650)),  # a corner of it is wet
        ("steam", (2e4, 1.5e7), None),
        ("propane", (3e5, 2e6), (290, 290)),  # it condenses half way
        ("natural gas", (2e6, 7e6), (280, 320)),
    ],
)
def test_long_arrays_of_a_named_fluid_equal_floats(name, pressures, temperatures):
    draw = np.random.default_rng(3).uniform
    model, inlet = ValveModel(fluid={"name": name}), draw(*pressures, 1500)
    given = {"kv": draw(20, 200, 1500)}
    if temperatures:
        given["temperature"] = draw(*temperatures, 1500)
    outlet = inlet * draw(0.05, 0.9, 1500)
    some = {key: values[::15] for key, values in given.items()}
    floats = one_by_one(model.flow, inlet[::15], outlet[::15], **some)
    assert np.isfinite(floats).mean() > 0.9
    assert_allclose(model.flow(inlet, outlet, **given)[::15], floats, rtol=1e-9)
