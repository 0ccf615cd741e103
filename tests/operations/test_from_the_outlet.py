"""The pressure-drop solve from the outlet side undoes the solve for the coefficient."""

import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, codes, post, refused

FLUIDS = ("CO2", "Ethane", "Propane", "R134a", "R410A", "Ammonia", "Nitrogen", "Methane", "Air")
REDUCERS = {
    "valve": {"size": "DN80"},
    "piping": {"inlet_diameter": "DN100", "outlet_diameter": "DN150"},
}
# Temperatures and pressures, as shares of the critical ones.
REGIONS = {
    "liquid": ((0.72, 0.88), (0.5, 3.0)),
    "gas": ((0.85, 1.4), (0.05, 0.25)),
    "cold and dense": ((0.9, 0.995), (1.05, 3.0)),
    "supercritical": ((1.005, 1.4), (1.05, 3.0)),
}


def duty(fluid, temperature, outlet, flow="20 t/h"):
    fluid = {"name": fluid} if isinstance(fluid, str) else fluid
    request = {"fluid": fluid, "flow": flow, "outlet_pressure": f"{outlet} bara"}
    return request | ({"temperature": temperature} if temperature else {})


def mixture(**shares):
    return {"composition": [{"name": name, "mole_fraction": x} for name, x in shares.items()]}


def there_and_back(request, inlet):
    there = ask("cv", request | {"inlet_pressure": f"{inlet} bara"})
    return there, ask("pressure-drop", request | {"kv": there["kv"]})


@pytest.mark.parametrize("region", REGIONS)
@settings(max_examples=60)
@given(st.data(), st.sampled_from(FLUIDS), st.floats(0.03, 0.99), st.sampled_from([{}, REDUCERS]))
def test_the_inlet_pressure_comes_back(region, data, name, ratio, installation):
    temperatures, pressures = REGIONS[region]
    kelvin = data.draw(st.floats(*temperatures)) * PropsSI("Tcrit", name)
    inlet = data.draw(st.floats(*pressures)) * PropsSI("pcrit", name) / 1e5
    request = duty(name, f"{kelvin:.4f} K", round(ratio * inlet, 6), "5 t/h") | installation
    there = post("cv", request | {"inlet_pressure": f"{inlet} bara"})
    assume(there.get("code") not in ("valve_too_small", "out_of_range"))  # as frozen CO2 is
    back = ask("pressure-drop", request | {"kv": there["kv"]})
    assert back["inlet_pressure"]["value"] == approx(inlet, rel=1e-6)
    assert back["fluid"]["phase"] == there["fluid"]["phase"]


@pytest.mark.parametrize(
    ("request_", "inlet"),
    [
        (duty("CO2", "15 C", 50.87), 90),  # the outlet is at the boiling point
        (duty("propane", "20 C", 8.36), 15),
        (duty("CO2", "15 C", 30, "9000 Nm3/h"), 150),
        (duty({"name": "ammonia", "phase": "gas"}, "393.59 K", 13.3), 168),
        (duty({"name": "propane", "specific_gravity": 0.5}, "20 C", 2), 15),
        (duty("water", "180 C", 4), 10),  # it boils at 10.03 bara
        (
            duty(
                {"phase": "liquid", "density": "500 kg/m3", "vapor_pressure": "10.03 bar"}, None, 4
            ),
            10,
        ),
        (duty(mixture(CO2=96, N2=4), "10 C", 30), 150),
        (duty(mixture(propane=60, butane=40), "20 C", 4), 15),  # two phases at the outlet
    ],
)
def test_it_comes_back_across_a_change_of_phase(request_, inlet):
    there, back = there_and_back(request_, inlet)
    assert back["inlet_pressure"]["value"] == approx(inlet, rel=1e-6)
    assert back["fluid"]["phase"] == there["fluid"]["phase"]
    assert "inlet_in_doubt" not in codes(back["warnings"])


@pytest.mark.parametrize(
    ("request_", "inlet"),
    [
        (duty("propane", "20 C", 3, "60 Am3/h"), 20),
        (duty("methane", "20 C", 5, "60 Am3/h"), 60),
        (
            duty({"name": "CO2", "vapor_fraction": 0.1}, None, 34.4) | {"valve": {"style": "ball"}},
            73,
        ),
    ],
)
def test_a_second_inlet_pressure_is_named(request_, inlet):
    there, back = there_and_back(request_, inlet)
    (note,) = (each for each in back["warnings"] if each["code"] == "inlet_in_doubt")
    assert f"of {inlet} bara" in note["message"]
    assert back["inlet_pressure"]["value"] < 0.99 * inlet
    again = ask("cv", request_ | {"inlet_pressure": back["inlet_pressure"]})
    assert again["kv"] == approx(there["kv"], rel=1e-6)


def test_a_flow_between_the_gas_and_the_liquid_is_refused():
    request = duty("propane", "20 C", 2)
    as_gas, as_liquid = (
        ask("cv", request | {"inlet_pressure": f"{inlet} bara"})["kv"] for inlet in (8.2, 8.5)
    )
    refused("pressure-drop", request | {"kv": (as_gas + as_liquid) / 2}, "phase_mismatch", "/flow")
