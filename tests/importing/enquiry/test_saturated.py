"""A temperature's cell that says "Sat."."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.direct import ask, reply_to
from tests.support.lists import first, sized, verdicts

HEADER = "Fluid;Phase;Flow kg/h;P1 bara;P2 bara;T °C;FL;Density kg/m3;Vapor pressure bara"


def flashing_kv(density, critical_pressure):
    """6,000 kg/h that is saturated at 10 bara and chokes, with an FL of 0.9."""
    drop = 0.9**2 * 10 * (1 - 0.96 + 0.28 * sqrt(10 / critical_pressure))
    return 6000 / sqrt(density * 999.1 * drop)


# Saturation tables at 10 bara: water 887.1 kg/m3; ammonia 603 as liquid and 7.79 as vapour.
WATER, AMMONIA = flashing_kv(887.1, 220.64), flashing_kv(603, 113.5)
VAPOUR = 6000 / (31.6 * 0.995 * sqrt(0.1 * 7.79))


@pytest.mark.parametrize(
    ("fluid", "outlet", "kv"),
    [
        ("Steam condensate;", 2, WATER),
        ("Water;", 2, WATER),
        ("Boiler feed water;", 2, WATER),
        ("H2O;liquid", 2, WATER),
        ("Ammonia;liquid", 2, AMMONIA),
        ("Liquid ammonia;", 2, AMMONIA),
        ("Ammonia vapour;", 9.9, VAPOUR),
        ("NH3;gas", 9.9, VAPOUR),
    ],
)
def test_the_name_or_the_phase_gives_the_side_of_saturation(fluid, outlet, kv):
    text = f"{HEADER}\n{fluid};6000;10;{outlet};Sat.;0.9"
    answer = sized(text)
    assert answer["rows"][0]["result"]["kv"] == approx(kv, rel=0.005)
    again = reply_to("valve-list", text.encode(), "output=csv").body
    assert verdicts(ask("valve-list", again)) == verdicts(answer)


def test_a_stated_liquid_needs_its_vapour_pressure_and_no_temperature():
    row = "Naphtha;liquid;6000;10;9.8;Sat.;0.9;600;"
    assert first(HEADER, row + "10")["kv"] == approx(6000 / sqrt(600 * 999.1 * 0.2), rel=0.001)
    assert first(HEADER, row)["code"] == "missing_input"


@pytest.mark.parametrize(
    ("fluid", "cure"),
    [
        ("Condensate;", '"steam condensate"'),
        ("H2O;", "liquid or vapour"),
        ("Ammonia;", "liquid or vapour"),
        ("Liquid ammonia;gas", "liquid or vapour"),
        ("Steam;liquid", "not a liquid"),
        ("Air;gas", "with water"),
        ("CO2 gas;", "with water"),
        ("Natural gas;", "Give the number"),
        ("Steam heated oil;liquid", "Give the number"),
    ],
)
def test_what_has_several_meanings_is_refused(fluid, cure):
    assert cure in first(HEADER, f"{fluid};6000;10;2;Sat.")["detail"]
