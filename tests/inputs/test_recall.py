"""A liquid or a valve that was read before gives what a first reading would."""

import random
import sys

import pytest

import valvesizer
from tests.support.direct import ask, codes, post, refused
from valvesizer.inputs import recall

LIQUID = {"phase": "liquid", "specific_gravity": 0.9}
FLUIDS = [
    LIQUID,
    LIQUID | {"vapor_pressure": "4 bar", "viscosity": "300 cSt", "compressibility": 0.9},
    LIQUID | {"vapor_pressure": "0.5 barg"},
    {"phase": "liquid", "density": "56,2 lb/ft3", "speed_of_sound": "4000 ft/s"},
    {"phase": "liquid", "density": "1 kg/m3"},
]
VALVES = [
    None,
    {"size": "2 in", "fl": 0.25},
    {"size": "DN80", "rated_cv": 90, "characteristic": "equal_percentage"},
    {"size": "80 mm", "table": [{"travel": 10, "cv": 5}, {"travel": 100, "cv": 120, "fl": 0.8}]},
]
PIPES = [None, {"inlet_diameter": "DN100"}, {"inlet_diameter": "DN40"}, {"schedule": 40}]
PRESSURES = ["3 bara", "6.500 barg", "90 psig"]
OPTIONS = [{}, {"units": "us"}, {"atmospheric_pressure": "90 kPa"}, {"temperature": "70 degF"}]
DUTY = {"fluid": FLUIDS[1], "flow": "20 m3/h", "pressure_drop": "1 bar"}


@pytest.fixture(autouse=True)
def _forgetful():
    forget()


def forget():
    recall._met.clear()
    recall._known.clear()


def test_no_answer_depends_on_what_was_asked_before():
    pick = random.Random(1).choice
    duties = [
        DUTY
        | {"fluid": pick(FLUIDS), "valve": pick(VALVES), "piping": pick(PIPES)}
        | {"inlet_pressure": pick(PRESSURES)}
        | pick(OPTIONS)
        for _ in range(600)
    ]
    in_a_row = [post("cv", duty) for duty in duties]
    assert sum(known is not None for known in recall._known.values()) > 10
    for duty, answer in zip(duties, in_a_row, strict=True):
        forget()
        assert post("cv", duty) == answer, duty


def test_a_recalled_liquid_still_boils_at_a_lower_pressure():
    for _ in range(3):
        assert "input_ignored" in codes(ask("cv", DUTY | {"inlet_pressure": "9 bara"})["warnings"])
    refused("cv", DUTY | {"inlet_pressure": "3 bara"}, "phase_mismatch")


def test_a_program_that_changes_an_answer_changes_no_later_one():
    for _ in range(4):
        answer = valvesizer.find_cv(**DUTY, inlet_pressure="9 bara")
        assert answer.fluid.specific_gravity == 0.9
        assert answer.warnings
        answer.fluid.specific_gravity = 2
        answer.warnings.clear()


def test_a_program_that_changes_natural_gas_in_an_answer_changes_no_later_one():
    state = {"fluid": {"name": "natural gas"}, "pressure": "5 bara", "temperature": "15 degC"}
    composition = valvesizer.find_properties(**state).composition
    composition[0].mole_fraction += 0.5
    composition.pop()
    later = valvesizer.find_properties(**state).composition
    assert sum(each.mole_fraction for each in later) == pytest.approx(1)


@pytest.mark.parametrize("lines", range(1, 4))
def test_another_thread_may_empty_the_store_between_any_two_lines(lines):
    expected = ask("cv", DUTY)
    assert ask("cv", DUTY) == expected
    left = lines

    def interrupt(frame, event, _):
        nonlocal left
        left -= event == "line"
        if not left:
            forget()
        return interrupt if frame.f_code is recall.recall.__code__ else None

    before = sys.gettrace()
    sys.settrace(interrupt)
    try:
        assert ask("cv", DUTY) == expected
    finally:
        sys.settrace(before)


def test_what_is_kept_is_bounded():
    items = [DUTY | {"valve": {"rated_cv": 50 + index // 2}} for index in range(1200)]
    assert ask("cv/batch", {"items": items})["succeeded"] == 1200
    assert 0 < len(recall._known) <= len(recall._met) <= recall.MAX_PARTS
