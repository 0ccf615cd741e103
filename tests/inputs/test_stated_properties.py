"""Stated properties, held against the named fluid and the inlet pressure."""

import pytest
from pytest import approx

from tests.support.direct import ask, codes, refused


def duty(name, celsius, inlet, **stated):
    return {
        "fluid": {"name": name, **stated},
        "temperature": f"{celsius} C",
        "flow": "2 t/h",
        "inlet_pressure": f"{inlet} bara",
        "pressure_drop": "0.1 bar",
    }


@pytest.mark.parametrize(
    ("name", "celsius", "inlet", "field", "value"),
    [
        ("steam", 300, 21, "specific_gravity", 8.4),  # its density
        ("HP steam", 300, 21, "specific_gravity", 1),
        ("steam", 300, 21, "molar_mass", 28.96),
        ("steam", 300, 21, "density", "21 kg/m3"),
        ("nitrogen", 20, 7, "density", "8.05 kg/Nm3"),  # at the inlet
        ("hydrogen", 20, 7, "specific_gravity", 0.7),
        ("propane", 21, 6, "specific_gravity", 0.51),  # the liquid's
        ("propane", 21, 11, "specific_gravity", 1.52),  # the gas's
        ("air", 20, 7, "compressibility", 1.4),  # its γ
        ("air", 20, 7, "compressibility", 0.3),
        ("water", 20, 7, "specific_gravity", 8.34),  # in lb/gal
        ("water", 20, 7, "density", "62.4 kg/m3"),  # in lb/ft3
        ("water", 20, 7, "molar_mass", 180),
    ],
)
def test_what_the_fluid_cannot_have_is_refused(name, celsius, inlet, field, value):
    request = duty(name, celsius, inlet, **{field: value})
    assert f"fluid.{field}" in refused("cv", request, "inconsistent_input", f"/fluid/{field}")


def test_it_is_refused_from_the_outlet_side_too():
    request = {"fluid": {"name": "nitrogen", "specific_gravity": 8}, "temperature": "20 C"}
    request |= {"flow": "2 t/h", "kv": 30, "outlet_pressure": "3 bara"}
    refused("pressure-drop", request, "inconsistent_input", "/fluid/specific_gravity")


@pytest.mark.parametrize(
    "request_",
    [
        duty("water", 20, 7, specific_gravity=1.25),  # a brine
        duty("water", 340, 180, specific_gravity=1),  # when cold
        duty("ammonia", 20, 12, specific_gravity=0.92),  # its solution
        duty("calcium chloride brine", 0, 7, concentration=20, specific_gravity=1.35),
        duty("HCl", 20, 7, phase="liquid", specific_gravity=1.16),
        duty("natural gas", 60, 7, specific_gravity=1),
        duty("methane", 20, 7, specific_gravity=0.7),
        duty("air", 20, 7, molar_mass=27.5),
        duty("hydrogen", 40, 60, molar_mass=7),  # a recycle gas
        duty("hydrogen", 40, 60, density="12 kg/m3"),
        duty("CO2", 40, 120, compressibility=1),
        duty("air", 300, 1.2, density="1.293 kg/m3"),  # its normal density
    ],
)
def test_a_loose_label_is_answered_with_what_is_stated(request_):
    used = ask("cv", request_)["fluid"]
    for field in ("specific_gravity", "compressibility", "molar_mass", "density"):
        if (stated := request_["fluid"].get(field)) is not None:
            found = used[field]["value"] if isinstance(used[field], dict) else used[field]
            assert found == approx(float(str(stated).split()[0]))


@pytest.mark.parametrize("name", [None, "propane"])
def test_a_vapor_pressure_just_above_the_inlet_is_saturated(name):
    def at(bar):
        stated = {"phase": "liquid", "specific_gravity": 0.5, "vapor_pressure": f"{bar} bara"}
        return duty(name, 27, 10, **stated)

    saturated = ask("cv", at(10))
    assert "saturated_liquid" not in codes(saturated["assumptions"])
    for bar in (10.001, 10.05):
        answer = ask("cv", at(bar))
        assert answer["kv"] == approx(saturated["kv"])
        assert answer["cavitation"]["state"] == "flashing"
        assert "saturated_liquid" in codes(answer["assumptions"])
    refused("cv", at(10.06), "phase_mismatch", "/fluid/vapor_pressure")
