"""What must hold for any duty."""

import math
import re
from itertools import pairwise

from fluids.control_valve import size_control_valve_g, size_control_valve_l
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests.support import strategies as make
from tests.support.direct import ask, codes, post, without


def sized(request):
    answer = post("cv", request)
    assume(answer.get("code") != "valve_too_small")
    assert "status" not in answer, answer
    return answer


def near_jump(*answers):
    return any("near_regime_jump" in codes(answer["warnings"]) for answer in answers)


@given(make.duties())
def test_cv_flow_and_drop_close_the_circle(duty):
    request = duty[0] | {"units": "si"}
    first = sized(request)
    # On a table's flat step the coefficient does not tell the opening, and the factors follow that.
    on_table = "table" in request["valve"] and "travel" in first
    opening = {"travel": first["travel"]} if on_table else {"cv": first["cv"]}
    assume(not near_jump(first))
    flow = ask("flow", without(request, "flow") | opening)
    assert flow["mass_flow"]["value"] == approx(first["mass_flow"]["value"], rel=1e-8)

    drop, inlet = first["pressure_drop"]["value"], first["inlet_pressure"]["value"]
    held_gas = first["regime"] != "turbulent" and "x" in first["factors"] and drop > 0.12 * inlet
    on_plateau = held_gas or drop > 0.98 * first["choked_pressure_drop"]["value"]
    back = without(request, "outlet_pressure") | opening | {"flow": flow["mass_flow"]}
    found = ask("pressure-drop", back)["pressure_drop"]["value"]
    if on_plateau:  # a smaller drop may pass the same flow
        assert found <= drop * (1 + 1e-8), (request, found, drop)
    else:
        assert found == approx(drop, rel=1e-8), request


@given(make.duties())
def test_the_inlet_pressure_is_found_from_the_outlet_side(duty):
    request = duty[0] | {"units": "si"}
    first = sized(request)
    assume(not near_jump(first))
    on_table = "table" in request["valve"] and "travel" in first
    opening = {"travel": first["travel"]} if on_table else {"kv": first["kv"]}
    found = ask("pressure-drop", without(request, "inlet_pressure") | opening)
    assert found["pressure_drop"]["value"] == approx(first["pressure_drop"]["value"], rel=1e-8), (
        request
    )
    assert found["fluid"]["density"]["value"] == approx(
        first["fluid"]["density"]["value"], rel=1e-8
    )


@given(make.duties(), st.data())
def test_other_units_give_the_same_cv(duty, data):
    first = sized(duty[0] | {"units": "si"})
    mass_flow, fluid = first["mass_flow"]["value"], first["fluid"]
    flows = make.written(mass_flow, make.MASS_UNITS)
    if fluid["phase"] == "liquid":
        flows |= make.written(mass_flow / fluid["density"]["value"], make.VOLUME_UNITS)
    elif "molar_mass" in fluid:
        per_kelvin = mass_flow / fluid["molar_mass"]["value"] * 8314.462618 / 101325
        cubic_foot = 0.3048**3 * 1.8 / 519.67
        standard = {
            "Nm3/h": 1 / 3600 / 273.15,
            "Sm3/d": 1 / 86400 / 288.15,
            "scfm": cubic_foot / 60,
        }
        flows |= make.written(per_kelvin, standard)
    other = without(duty[0], "outlet_pressure") | {
        "flow": data.draw(flows),
        "inlet_pressure": data.draw(make.line_pressure(first["inlet_pressure"]["value"])),
        "pressure_drop": data.draw(
            make.written(first["pressure_drop"]["value"], make.PRESSURE_UNITS)
        ),
    }
    if "temperature" in other:
        other["temperature"] = data.draw(make.temperature(fluid["temperature"]["value"]))
    assert ask("cv", other)["cv"] == approx(first["cv"], rel=1e-8)


@given(make.duties(named=False))
def test_flow_never_falls_as_the_drop_grows(duty):
    request = without(duty[0], "flow", "outlet_pressure") | {"kv": duty[1], "units": "si"}
    inlet = ask("flow", request | {"pressure_drop": "1 Pa"})["inlet_pressure"]["value"]
    drops = [inlet * (step / 25) ** 3 for step in range(1, 25)]
    answers = [ask("flow", request | {"pressure_drop": f"{drop} Pa"}) for drop in drops]
    flows = [answer["mass_flow"]["value"] for answer in answers]
    assert all(later >= earlier * (1 - 1e-11) for earlier, later in pairwise(flows))


@given(make.duties(named=False, viscous=False))
def test_line_size_turbulent_duties_agree_with_fluids(duty):
    request = without(duty[0], "piping") | {"valve": {"style": duty[0]["valve"]["style"]}}
    answer = ask("cv", request | {"units": "si"})
    fluid = {key: v["value"] if isinstance(v, dict) else v for key, v in answer["fluid"].items()}
    mass_flow = answer["mass_flow"]["value"]
    common = {"P1": answer["inlet_pressure"]["value"], "P2": answer["outlet_pressure"]["value"]}
    common |= {"mu": 1e-9, "allow_laminar": False}
    if fluid["phase"] == "liquid":
        expected = size_control_valve_l(
            rho=fluid["density"],
            Psat=fluid["vapor_pressure"],
            Pc=fluid["critical_pressure"],
            Q=mass_flow / fluid["density"],
            FL=answer["factors"]["fl"],
            **common,
        )
    else:
        expected = size_control_valve_g(
            T=fluid["temperature"],
            MW=fluid["molar_mass"],
            gamma=fluid["specific_heat_ratio"],
            Z=fluid["compressibility"],
            Q=mass_flow / fluid["molar_mass"] * 22.41397,
            xT=answer["factors"]["xt"],
            **common,
        )
    assert answer["kv"] == approx(expected, rel=0.004)


@given(st.sampled_from(["cv", "flow", "pressure-drop"]), st.data())
def test_each_step_of_the_working_can_be_redone_on_a_calculator(route, data):
    request = data.draw(make.solve_requests(route))
    answer = post(route, request | {"explain": True})
    assume("status" not in answer)
    assert without(answer, "steps", "cross_checks") == ask(route, request | {"explain": False})
    keys = {"sqrt": math.sqrt, "log10": math.log10, "ln": math.log, "min": min, "max": max}
    for step in answer["steps"]:
        assert set(re.findall(r"(?<![\d.])[^\W\d]\w*", step["substitution"])) <= set(keys), step
        redone = eval(step["substitution"].replace("^", "**"), {"__builtins__": {}}, keys)
        assert redone == approx(step["value"], rel=1e-4, abs=1e-6), step
    assert {step["symbol"]: step["value"] for step in answer["steps"]}["Cv"] == answer["cv"]


def test_the_inlet_of_a_boiling_liquid_is_found_where_it_just_chokes():
    duty = {"fluid": {"name": "water", "vapor_fraction": 0}, "flow": "0.3 kg/h", "units": "si"}
    duty["outlet_pressure"] = "107882.268844 Pa(a)"
    kv = ask("cv", duty | {"inlet_pressure": "120000 Pa(a)"})["kv"]
    found = ask("pressure-drop", duty | {"kv": kv})["pressure_drop"]["value"]
    assert found == approx(120000 - 107882.268844, rel=1e-8)
