"""Enquiries as plants send them, and what a pick must be for an engineer to sign it."""

import json

import pytest
from pytest import approx

from tests.support.direct import ask, codes
from tests.support.server import ROOT


def enquiries(name):
    return json.loads((ROOT / "tests/data/enquiries" / name).read_text(encoding="utf-8"))


PLANT = {each["id"]: each["request"] for each in enquiries("plant.json")}
INDUSTRIES = enquiries("industries.json")


@pytest.fixture
def answer(client, request):
    """Of the enquiry that the test is named after."""
    name = getattr(request, "param", None) or request.node.name.removeprefix("test_")
    return client.post("/v1/select", json=PLANT[name.replace("_", "-")]).json()


def most(candidate, field):
    values = [case["velocity"][field] for case in candidate["cases"]]
    return max(value["value"] if isinstance(value, dict) else value for value in values)


def is_globe_or_angle(candidate):
    return candidate["style"].startswith(("globe", "angle"))


def message(answer, code):
    return next(note["message"] for note in answer["warnings"] if note["code"] == code)


def test_steam_let_down(answer):
    assert is_globe_or_angle(answer["selected"])
    assert most(answer["selected"], "mach") < 0.5
    assert all(most(each, "mach") < 1 for each in answer["candidates"] if each["accepted"])
    assert answer["selected"]["stages"] > 1  # a plain plug makes 109 dB(A)


def test_feedwater_recirculation(answer):
    assert is_globe_or_angle(answer["selected"])
    assert most(answer["selected"], "valve_outlet") < 10
    assert all(note["severity"] != "critical" for note in answer["warnings"])
    assert answer["selected"]["stages"] == 5  # ln(176.3/2.25) / ln(1.7/0.7) = 4.9


def test_gas_let_down(answer):
    assert {"cold_outlet", "hydrate_risk"} <= codes(answer["warnings"])
    assert answer["selected"]["cases"][0]["outlet"]["temperature"]["value"] == approx(-28, abs=0.5)
    assert most(answer["selected"], "mach") < 0.3


@pytest.mark.parametrize(
    ("answer", "limit"), [("gas-let-down-noise-limit", 100), ("air-vent", 85)], indirect=["answer"]
)
def test_a_noise_limit_is_met_under_mach_0_3(answer, limit):
    assert most(answer["selected"], "mach") < 0.3
    assert all(case["noise"]["level"] <= limit for case in answer["selected"]["cases"])


def test_flashing_drain(answer):
    assert is_globe_or_angle(answer["selected"])
    assert 50 < most(answer["selected"], "valve_outlet") < 300


def test_large_cooling_water(answer):
    assert most(answer["selected"], "valve_outlet") < 5


def test_small_for_the_line(answer):
    assert answer["selected"]["size"]["value"] >= 100


def test_coil_authority(answer):
    selected = answer["selected"]
    assert (selected["rated_kv"], selected["authority"]) == (25, approx(0.51, abs=0.005))
    assert selected["full_open_pressure_drop"] == {"value": approx(31.4, abs=0.05), "unit": "kPa"}


def test_larger_than_the_pipe(answer):
    assert [(each["model"], codes(each["reasons"])) for each in answer["candidates"]] == [
        ("Four", set()),
        ("Sixteen", {"larger_than_pipe"}),
    ]


def test_line_too_small(answer):
    assert answer["selected"]["size"]["value"] <= 100
    assert "an outlet pipe of DN125" in message(answer, "high_mach")


def test_dead_band(answer):
    assert codes(answer["candidates"][0]["reasons"]) == {"travel_too_low"}


def test_pressure_class(answer):
    selected = answer["selected"]
    assert answer["required_pressure_class"] == 600
    assert (selected["model"], selected["id"], selected["price"]) == ("Class 600", "P-600", 2100)


def test_dosing(answer):
    assert answer["selected"]["model"] == "Globe DN15 Kvs 0.1"


def best(enquiry):
    return ask("select", enquiry["request"] | {"max_candidates": 1})


def test_nine_in_ten_mild_duties_are_quiet():
    mild = [best(each) for each in INDUSTRIES if each["mild"]]
    assert all("selected" in each for each in mild)
    quiet = [each for each in mild if each["warnings"][0]["severity"] == "info"]
    assert len(quiet) >= 0.9 * len(mild) >= 18


def test_a_severe_duty_gets_a_sound_body_or_says_what_it_takes():
    for enquiry in (each for each in INDUSTRIES if not each["mild"]):
        answer = best(enquiry)
        if answer["warnings"][0]["severity"] == "critical":
            assert {"severe_service", "no_valve_fits"} & codes(answer["warnings"])
        if "selected" in answer:
            assert not {"high_mach", "style_unsuited"} & codes(answer["warnings"]), enquiry["id"]
