"""What must hold in viscous flow, for which there is no published example."""

from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, codes
from tests.support.strategies import SIZES, between, log_between


@st.composite
def oil_valves(draw):
    size = draw(st.sampled_from(SIZES))
    valve = {"size": f"{size} mm", "fl": draw(between(0.55, 0.98)), "fd": draw(between(0.1, 1))}
    valve |= {"rated_kv": size**2 * draw(log_between(0.001, 0.04)), "characteristic": "linear"}
    request = {"valve": valve, "pressure_drop": f"{draw(log_between(0.05, 20))} bar"}
    if draw(st.booleans()):
        request["piping"] = {"inlet_diameter": f"{1.5 * size} mm"}
    return request


def flow_of(request, centipoise, travel):
    fluid = {"phase": "liquid", "specific_gravity": 0.9, "viscosity": f"{centipoise} cP"}
    return ask("flow", request | {"fluid": fluid, "travel": travel})


def assert_never_falls(answers):
    for earlier, later in pairwise(answers):
        crosses = (earlier["regime"] == "laminar") != (later["regime"] == "laminar")
        if not crosses and "near_regime_jump" not in codes(earlier["warnings"] + later["warnings"]):
            assert later["flow"]["value"] >= 0.995 * earlier["flow"]["value"]


@given(oil_valves(), log_between(5, 1e5))
def test_the_flow_never_falls_as_the_valve_opens(request_, centipoise):
    assert_never_falls([flow_of(request_, centipoise, travel) for travel in range(2, 101, 2)])


@given(oil_valves(), between(2, 100))
def test_the_flow_never_falls_as_the_viscosity_drops(request_, travel):
    assert_never_falls([flow_of(request_, 1e5 / 1.3**step, travel) for step in range(45)])


def test_it_is_within_a_third_of_baumanns_example():
    """Control Valve Primer. It is not an example of the 2011 equations."""
    fluid = {"phase": "liquid", "specific_gravity": 0.97, "viscosity": "750 cSt"}
    request = {"fluid": fluid, "flow": "26 gpm", "pressure_drop": "25 psi"}
    sized = ask("cv", request | {"valve": {"size": "1.5 in", "rated_cv": 28}})
    assert sized["cv"] == approx(10.2, rel=1 / 3)
    assert "three times" in str(ask("cv", request)["warnings"])
