"""What is never accepted, the ranking, and what a quoting system gives and gets."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, codes, refused
from tests.support.strategies import SIZES, between, log_between
from valvesizer import __version__

WATER = {
    "fluid": {"name": "water"},
    "temperature": "80 degC",
    "cases": [{"flow": "20 m3/h", "inlet_pressure": "14 barg", "outlet_pressure": "13 barg"}],
}
VALVE = {"size": "DN50", "rated_kv": 40}
STEAM = {
    "fluid": {"name": "steam"},
    "cases": [{"flow": "2 t/h", "inlet_pressure": "10 barg", "outlet_pressure": "1 barg"}],
}
# Fluid, temperature, highest inlet pressure, and roughly W / (Kv P1) when choked.
SEVERE = [
    ({"name": "steam"}, "400 degC", 80, 10),
    ({"name": "natural gas"}, "15 degC", 90, 13),
    ({"name": "water"}, "30 degC", 200, 100),
    ({"name": "saturated water"}, None, 40, 70),
]


@st.composite
def severe_selections(draw):
    fluid, temperature, highest, per_kv = draw(st.sampled_from(SEVERE))
    inlet, kv = draw(between(10, highest)), draw(log_between(1, 100))
    state = {"inlet_pressure": f"{inlet} bara"}
    state["outlet_pressure"] = f"{max(inlet * draw(log_between(0.02, 0.5)), 1.1)} bara"
    shares = draw(st.sampled_from([[1], [0.4, 1]]))
    pipes = sorted(draw(st.lists(st.sampled_from([*SIZES[1:], 300, 500]), min_size=2, max_size=2)))
    request = {"fluid": fluid, "temperature": temperature, "units": "metric"}
    request["cases"] = [state | {"flow": f"{share * per_kv * kv * inlet} kg/h"} for share in shares]
    request["piping"] = {"inlet_diameter": f"DN{pipes[0]}", "outlet_diameter": f"DN{pipes[1]}"}
    entry = st.fixed_dictionaries(
        {
            "style": st.sampled_from(["globe", "angle", "ball", "butterfly", "globe_drilled_cage"]),
            "size": st.sampled_from([f"DN{size}" for size in (*SIZES, 300)]),
            "rated_kv": st.sampled_from([kv * each for each in (1, 2, 3, 5, 9)]),
        },
        optional={"price": st.sampled_from([1, 2, 3]), "sigma_limit": st.just(1.5)},
    )
    entries = draw(st.lists(entry, min_size=4, max_size=12))
    request["catalog"] = [each | {"model": str(index)} for index, each in enumerate(entries)]
    return request | {"rank_by": draw(st.sampled_from(["size", "price"]))}, pipes[1]


def critical(part):
    return {note["code"] for note in part["warnings"] if note["severity"] == "critical"}


def assert_is_sound(answer, largest_pipe):
    for each in (each for each in answer["candidates"] if each["accepted"]):
        assert each["size"]["value"] <= largest_pipe
        assert all(case["velocity"].get("mach", 0) < 1 for case in each["cases"])
        assert critical(each) == set().union(*map(critical, each["cases"]))
        assert len(critical(each)) >= len(critical(answer["selected"]))
    if "selected" in answer:
        assert critical(answer["selected"]) == critical(answer)
        assert bool(critical(answer)) == ("severe_service" in codes(answer["warnings"]))


@settings(max_examples=settings().max_examples // 2)
@given(severe_selections(), st.randoms(), st.integers(1, 4))
def test_a_severe_pick_is_the_soundest_in_any_order_and_any_shortlist(drawn, random, count):
    request, largest_pipe = drawn
    answer = ask("select", request)
    assert_is_sound(answer, largest_pipe)
    shuffled = request | {"catalog": random.sample(request["catalog"], len(request["catalog"]))}
    assert ask("select", shuffled) == answer
    short = ask("select", shuffled | {"max_candidates": count})
    assert short == answer | {"candidates": answer["candidates"][:count]}


@settings(max_examples=settings().max_examples // 15)
@given(severe_selections())
def test_the_same_holds_in_the_built_in_catalogue(drawn):
    request = drawn[0] | {"catalog": None, "rank_by": None}
    answer = ask("select", request)
    assert_is_sound(answer, drawn[1])
    assert ask("select", request | {"max_candidates": 5})["candidates"] == answer["candidates"][:5]


def only(request, **entry):
    return ask("select", request | {"catalog": [VALVE | entry]})["candidates"][0]


@pytest.mark.parametrize(
    ("more", "passes", "fails", "code"),
    [
        ({}, {"max_pressure": "14 barg"}, {"max_pressure": "13.9 bar"}, "outside_maker_limits"),
        ({}, {"max_temperature": "80 C"}, {"max_temperature": "79 C"}, "outside_maker_limits"),
        ({}, {"min_temperature": "80 C"}, {"min_temperature": "81 C"}, "outside_maker_limits"),
        ({}, {"phases": ["Liquid"]}, {"phases": ["gas", "steam"]}, "outside_maker_limits"),
        (
            {"shutoff_pressure_drop": "5 bar"},
            *({"max_pressure_drop": "5 bar"}, {"max_pressure_drop": "4 bar"}),
            "outside_maker_limits",
        ),
        (  # class 150 at 80 °C: 18.3 barg in WCB, and 17.08 in CF8M
            {"design_pressure": "18 barg"},
            *({"pressure_class": 150}, {"pressure_class": 150, "body_material": "CF8M"}),
            "pressure_class_too_low",
        ),
        (
            {"piping": {"inlet_diameter": "NPS 2"}},
            {"size": "2 in"},
            {"size": "DN65"},
            "larger_than_pipe",
        ),
        ({"piping": {"inlet_diameter": "49 mm"}}, {}, {"size": "DN65"}, "larger_than_pipe"),
        ({"criteria": {"min_size": "2 in"}}, {}, {"size": "DN40"}, "size_outside_range"),
        (
            {"criteria": {"max_size": "DN50"}},
            {"size": "2 in"},
            {"size": "DN65"},
            "size_outside_range",
        ),
        (
            {"criteria": {"min_authority": 0.3}, "circuit_pressure_drop": "50 kPa"},
            *({}, {"rated_kv": 63}),
            "low_authority",
        ),
        (STEAM | {"temperature": None}, {"size": "DN40"}, {"size": "DN32"}, "outlet_choked"),
        (
            STEAM | {"temperature": None, "criteria": {"max_mach": 0.6}},
            {},
            {"size": "DN40"},
            "high_mach",
        ),
    ],
)
def test_each_limit_from_both_sides(more, passes, fails, code):
    assert only(WATER | more, **passes)["reasons"] == []
    assert codes(only(WATER | more, **fails)["reasons"]) == {code}


@pytest.mark.parametrize(
    ("material", "celsius", "barg", "expected"),
    [
        ("WCB", 20, 19.6, 150),
        ("WCB", 20, 19.7, 300),
        ("WCB", 225, 42.85, 300),
        ("WCB", 225, 42.9, 600),
        ("CF8M", 425, 242.9, 2500),
        ("CF8M", 425, 243, None),
        ("WCB", 430, 15, None),
    ],
)
def test_the_pressure_class_is_interpolated_in_temperature_only(material, celsius, barg, expected):
    request = WATER | {"temperature": "20 C", "catalog": [VALVE], "body_material": material}
    design = {"design_pressure": f"{barg} barg", "design_temperature": f"{celsius} degC"}
    answer = ask("select", request | design)
    assert answer.get("required_pressure_class") == expected
    assert ("pressure_class_unknown" in codes(answer["warnings"])) == (expected is None)
    assert "design_conditions" not in codes(answer["assumptions"])


@pytest.mark.parametrize(("barg", "order"), [(30, [300, 600, 150]), (140, [600, 300, 150])])
def test_of_classes_that_are_too_low_the_highest_comes_nearest(barg, order):
    catalog = [VALVE | {"pressure_class": each} for each in (150, 300, 600)]
    answer = ask("select", WATER | {"catalog": catalog, "design_pressure": f"{barg} barg"})
    assert [each["pressure_class"] for each in answer["candidates"]] == order


def test_design_conditions_default_to_the_cases():
    answer = ask("select", WATER | {"catalog": [VALVE]})
    assert answer["required_pressure_class"] == 150
    assert "design_conditions" in codes(answer["assumptions"])


def test_a_limit_that_the_duty_cannot_show_is_said_and_rejects_nothing():
    request = WATER | {"cases": [{"flow": "20 m3/h", "pressure_drop": "1 bar"}]}
    candidate = only(request, max_pressure="16 barg")
    assert (candidate["accepted"], codes(candidate["warnings"])) == (True, {"limits_unchecked"})


def test_price_ranks_only_among_valves_that_are_judged_alike():
    catalog = [
        VALVE | {"model": "small", "price": 900},
        VALVE
        | {
            "model": "cheap",
            "id": "P-2",
            "size": "DN65",
            "price": 700,
            "attributes": {"ends": "RF"},
        },
        VALVE | {"model": "cheapest, but fast", "size": "DN32", "price": 100},
        VALVE | {"model": "unpriced", "size": "DN40"},
    ]
    answer = ask("select", WATER | {"catalog": catalog, "rank_by": "price"})
    order = ["cheap", "small", "unpriced", "cheapest, but fast"]
    assert [each["model"] for each in answer["candidates"]] == order
    assert (answer["selected"]["id"], answer["selected"]["attributes"]) == ("P-2", {"ends": "RF"})
    for name in ("P-2", "CHEAP"):
        one = ask("select", WATER | {"catalog": catalog, "model": name})
        assert [each["model"] for each in one["candidates"]] == ["cheap"]
    assert "small" in refused(
        "select", WATER | {"catalog": catalog, "model": "smal"}, "inconsistent_input"
    )


def test_a_valve_of_the_material_asked_for_comes_first():
    catalog = [VALVE | {"body_material": "WCB"}, VALVE | {"body_material": "CF8M", "size": "DN65"}]
    first, second = ask("select", WATER | {"catalog": catalog, "body_material": "CF8M"})[
        "candidates"
    ]
    assert (first["body_material"], "other_material" in codes(second["warnings"])) == ("CF8M", True)


def test_among_valves_that_share_a_critical_warning_the_least_past_it_wins():
    case = {"flow": "20 m3/h", "inlet_pressure": "30 barg", "outlet_pressure": "1 barg"}
    catalog = [
        {"model": f"{fl}", "fl": fl, "size": size, "rated_kv": 10}
        for fl, size in ((0.7, "DN40"), (0.9, "DN50"))
    ]
    assert (
        ask("select", WATER | {"cases": [case], "catalog": catalog})["selected"]["model"] == "0.9"
    )


def test_a_stated_criterion_replaces_the_usual_limit():
    assert "high_velocity" in codes(only(WATER, size="DN32")["warnings"])
    allowed = WATER | {"criteria": {"max_velocity": "8 m/s"}}
    assert "high_velocity" not in codes(only(allowed, size="DN32")["warnings"])


def test_another_characteristic_is_named_only_if_it_would_do_better():
    def advice(smallest):
        cases = [WATER["cases"][0] | {"flow": f"{flow} m3/h"} for flow in (smallest, 20)]
        (note,) = only(WATER | {"cases": cases})["warnings"]
        return note["message"]

    assert f"A linear trim of this rating would give {40 / 20 / 0.972**0.5:.2f}" in advice(10)
    assert "linear" not in advice(2)  # it would be 5 % open


def test_an_answer_tells_its_version_and_its_catalogue(client):
    response = client.post("/v1/select", json=WATER | {"max_candidates": 1})
    answer = response.json()
    assert response.headers["x-valvesizer-version"] == answer["version"] == __version__
    assert answer["catalog_revision"] == client.get("/v1/catalog").json()["revision"]
    assert (len(answer["candidates"]), answer["candidates_tried"]) == (1, 77)
    revisions = {
        ask("select", WATER | {"catalog": [VALVE | {"price": price}]})["catalog_revision"]
        for price in (1, 1, 2)
    }
    assert len(revisions) == 2


@pytest.mark.parametrize(
    ("valve", "more", "code", "severity"),
    [
        ({"size": "DN50"}, {"piping": {"inlet_diameter": "DN150"}}, "small_for_line", "caution"),
        ({"size": "DN32"}, {"piping": {"inlet_diameter": "DN65"}}, "small_for_line", None),
        ({"rated_kv": 21, "characteristic": "linear"}, {}, "near_full_travel", "caution"),
        ({"style": "ball"}, {"outlet_pressure": "0.3 bara"}, "style_unsuited", "critical"),
        ({"style": "angle"}, {"outlet_pressure": "0.3 bara"}, "style_unsuited", None),
        ({}, {"outlet_pressure": "8 bara"}, "cavitation_incipient", "info"),
        ({}, {"outlet_pressure": "7.5 bara"}, "cavitation_incipient", "caution"),
    ],
)
def test_a_solve_has_the_same_severities(valve, more, code, severity):
    request = {"fluid": WATER["fluid"], "temperature": "80 degC", "valve": valve} | WATER["cases"][
        0
    ]
    warnings = ask("cv", request | more)["warnings"]
    assert {note["code"]: note["severity"] for note in warnings}.get(code) == severity


def test_authority_from_the_circuit_in_feet_of_head():
    case = {"flow": "20 m3/h", "pressure_drop": "10 m"}
    candidate = only(WATER | {"cases": [case], "circuit_pressure_drop": "10 m"})
    open_head = 0.25e5 / 999.1 / 9.80665
    assert candidate["authority"] == approx(open_head / (open_head + 10))
    assert "low_authority" in codes(candidate["warnings"])


def test_no_fit_says_why_an_entry_could_not_be_sized():
    case = {"fluid": {"name": "water"}, "flow": "60 m3/h", "pressure_drop": "2 bar"}
    entry = {"model": "GX", "rated_cv": 135, "style": "glob"}
    verdict = ask("select", {"cases": [case], "catalog": [entry]})["warnings"][0]["message"]
    assert '"GX" was not sized' in verdict
    assert "glob" in verdict


def said(part, code):
    return " ".join(note["message"] for note in part["warnings"] if note["code"] == code)


def test_a_style_is_asked_for_however_the_entry_spells_it():
    request = WATER | {"style": "globe_cage", "catalog": [VALVE | {"style": "Globe cage"}]}
    assert ask("select", request)["selected"]["rated_kv"] == 40


def test_the_material_asked_for_goes_before_one_that_is_not_known():
    catalog = [VALVE | {"model": "bronze"}, VALVE | {"body_material": "CF8M", "size": "DN65"}]
    answer = ask("select", WATER | {"catalog": catalog, "body_material": "CF8M"})
    assert answer["selected"]["body_material"] == "CF8M"


@pytest.mark.parametrize(
    ("material", "celsius", "is_brittle"),
    [("WCB", -29, False), ("WCB", -30, True), ("CF8M", -100, False)],
)
def test_a_warm_design_temperature_does_not_hide_a_cold_case(material, celsius, is_brittle):
    request = WATER | {"fluid": {"phase": "liquid", "specific_gravity": 1}, "catalog": [VALVE]}
    request |= {"temperature": f"{celsius} degC", "design_temperature": "65 degC"}
    answer = ask("select", request | {"body_material": material})
    assert ("-29" in said(answer, "pressure_class_unknown")) == is_brittle


def test_a_viscous_duty_is_not_told_to_state_a_valve():
    request = WATER | {"fluid": {"phase": "liquid", "specific_gravity": 1, "viscosity": "5000 cP"}}
    unfit = said(ask("select", request | {"catalog": [VALVE]}), "non_turbulent")
    assert unfit.endswith("that a sized valve needs.")
    unsized = said(only(request, size=None, rated_kv=1000), "non_turbulent")
    assert unsized.endswith("Give the entry a size.")


SEAT = {"seat_diameter": "2 in", "stem_diameter": "0.5 in", "packing": "ptfe"}
SHUT = {"shutoff_pressure_drop": "10 bar", "leakage_class": "IV"}


@pytest.mark.parametrize(
    ("more", "entry", "why"),
    [
        (SHUT, {}, "the entry's seat_diameter, stem_diameter and packing."),
        (SHUT, SEAT | {"packing": None}, "It needs the entry's packing."),
        (SHUT | {"leakage_class": None}, SEAT, "It needs a leakage_class."),
        (SHUT, SEAT | {"style": "ball"}, "torque"),
        ({"leakage_class": "VI"}, {}, "Class VI needs the entry's seat_diameter."),
        (SHUT, SEAT, None),
        ({}, {"leakage_class": "VI"}, None),
    ],
)
def test_a_thrust_or_a_leakage_that_is_asked_for_and_missing_says_why(more, entry, why):
    message = said(only(WATER | more, **entry), "shutoff_unknown")
    assert why in message if why else not message
