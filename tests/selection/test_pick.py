"""The plainest and cheapest valve that does the job wins, and it follows its own advice."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.importing.catalog.files import entries
from tests.support.direct import ask, codes, reply_to
from tests.support.server import ROOT
from tests.support.strategies import between, log_between
from valvesizer.selection.generic import BUILT_IN
from valvesizer.settings import Settings

VALVE = {"model": "plain", "style": "globe", "size": "DN50", "rated_kv": 40}


def duty(flow, inlet, outlet, fluid="water", celsius=30, pipe=None, **more):
    flows = flow if isinstance(flow, list) else [flow]
    pressures = {"inlet_pressure": f"{inlet} barg", "outlet_pressure": f"{outlet} barg"}
    request = {"fluid": {"name": fluid}, "temperature": f"{celsius} degC", "max_candidates": 1}
    request["cases"] = [pressures | {"flow": each} for each in flows]
    return request | ({"piping": {"inlet_diameter": pipe}} if pipe else {}) | more


def model(request):
    return ask("select", request)["selected"]["model"]


def note(answer, code):
    return next((each for each in answer["warnings"] if each["code"] == code), {})


def selections(client, listed, catalog=None):
    files = {"file": (ROOT / f"tests/data/lists/faults/{listed}.csv").read_bytes()}
    if catalog:
        files["catalog"] = (ROOT / f"tests/data/catalogs/makers/{catalog}.csv").read_bytes()
    answer = client.post("/v1/valve-list?select=true", files=files).json()
    return [valve["selection"] for valve in answer["valves"]]


MILD = duty("20 m3/h", 6, 5)


@pytest.mark.parametrize(
    "special", [{"style": "angle"}, {"style": "globe_drilled_cage"}, {"stages": 2}, {"fd": 0.09}]
)
def test_a_special_valve_must_cure_something(special):
    other = VALVE | {"model": "other", "rated_kv": 32} | special
    assert model(MILD | {"catalog": [VALVE, other]}) == "plain"


def test_water_at_a_small_drop_gets_no_low_noise_cage(client):
    (answer,) = selections(client, "special-trim-duty", "special-trim-catalog")
    assert (answer["selected"]["id"], answer["verdict"]) == ("P1", "ok")


def test_the_fewest_stages_that_cure_win_in_any_catalogue():
    """From 100 to 5 bara, three stages leave a σ of 1.48, and four one of 1.75."""
    request = duty("30 m3/h", 99, 4, celsius=20)
    catalog = [VALVE | {"model": str(n), "rated_kv": 6.3, "stages": n} for n in range(1, 9)]
    for more in ({}, {"catalog": catalog}):
        answer = ask("select", request | more)
        assert (answer["selected"]["stages"], answer["verdict"]) == (4, "ok")


def test_a_loud_let_down_gets_the_fewest_stages_that_quieten_it():
    request = duty("6000 Nm3/h", 25, 4, "air", pipe="DN100", criteria={"max_noise": 75})
    answer = ask("select", request | {"max_candidates": None})
    accepted = [each.get("stages", 1) for each in answer["candidates"] if each["accepted"]]
    assert answer["selected"]["stages"] == min(accepted) > 1


def test_the_cheaper_of_two_alike_wins_and_then_carbon_steel(client):
    water, *_ = selections(client, "two-materials-duty", "two-materials-catalog")
    assert water["selected"]["id"] == "G80-WCB"
    steels = [VALVE | {"model": name, "body_material": name} for name in ("CF8M", "WCB")]
    assert model(MILD | {"catalog": steels}) == "WCB"
    assert model(MILD | {"catalog": [steels[0] | {"price": 1}, steels[1] | {"price": 2}]}) == "CF8M"


def test_in_flashing_service_an_angle_body_wins():
    request = duty("20 t/h", 14, 5, celsius=180, pipe="DN100")
    assert ask("select", request)["selected"]["style"] == "angle"
    catalog = [VALVE | {"rated_kv": 25}, VALVE | {"model": "angle", "style": "angle"}]
    assert model(request | {"catalog": catalog}) == "angle"


def test_low_authority_counts_in_the_ranking(client):
    (answer,) = selections(client, "coil-valve")
    assert answer["selected"]["authority"] >= 0.25
    assert answer["verdict"] == "ok"


@pytest.mark.parametrize(("least", "severity"), [(5, "info"), (2, "caution")])
def test_a_gain_from_a_half_to_four_is_no_caution(least, severity):
    """At a constant drop the gain is ln 50 times the share of the largest flow."""
    answer = ask("select", duty([f"{least} m3/h", "20 m3/h"], 6, 5, catalog=[VALVE]))
    assert answer["selected"]["installed_gain"]["max"] == approx(3.912, abs=0.01)
    assert note(answer, "poor_installed_gain")["severity"] == severity


def test_a_line_size_in_inches_does_not_hide_the_noise(client):
    (answer,) = selections(client, "line-size-in-inches")
    assert answer["selected"]["cases"][0]["noise"]["level"] <= 85
    assert answer["selected"]["stages"] > 1


@pytest.mark.parametrize(("pipe", "bore"), [("8 in", "8 in"), (None, "200 mm")])
def test_the_noise_takes_a_schedule_40_wall(pipe, bore):
    valve = VALVE | {"size": "DN200", "rated_kv": 160}
    request = duty("27 t/h", 41, 20, "steam", 370, pipe, catalog=[valve])
    answer = ask("select", request)
    stated = request | {"piping": {"inlet_diameter": bore, "wall_thickness": "8.18 mm"}}
    (case,), (known,) = answer["selected"]["cases"], ask("select", stated)["selected"]["cases"]
    assert case["noise"]["level"] == approx(known["noise"]["level"])
    assert codes(case["assumptions"]) - codes(known["assumptions"]) == {"noise_pipe"}
    assert note(answer, "high_noise")


def test_carbon_steel_in_the_cold_is_critical_whatever_its_limits():
    steel = VALVE | {"body_material": "carbon steel", "min_temperature": "-200 degC"}
    request = duty("20 m3/h", 6, 5, "nitrogen", -190)
    answer = ask("select", request | {"catalog": [steel]})
    assert (answer["verdict"], answer["warnings"][0]["code"]) == ("do_not_buy", "material_too_cold")
    stainless = VALVE | {"model": "316", "body_material": "CF8M", "rated_kv": 100}
    assert model(request | {"catalog": [steel, stainless]}) == "316"


@pytest.mark.parametrize(("celsius", "inlet", "limit"), [(-35, 40, -46), (-35, 89, -101)])
def test_an_outlet_that_crosses_a_steels_limit_is_marked(celsius, inlet, limit):
    answer = ask("select", duty("500 kg/h", inlet, 9, "methane", celsius))
    assert note(answer, "cold_outlet")["limit"] == approx(limit)


@pytest.mark.parametrize(
    ("name", "under", "enough"),
    [
        ("design_pressure", "5 barg", "6 barg"),
        ("design_temperature", "25 degC", "30 degC"),
        ("shutoff_pressure_drop", "0.5 bar", "1 bar"),
    ],
)
def test_a_design_condition_under_the_duty_is_a_caution(name, under, enough):
    assert note(ask("select", MILD | {name: under}), "design_below_duty")["severity"] == "caution"
    assert not note(ask("select", MILD | {name: enough}), "design_below_duty")


def test_the_class_is_for_a_case_that_is_over_the_design_pressure():
    answer = ask("select", duty("20 m3/h", 30, 29, design_pressure="10 barg"))
    assert answer["required_pressure_class"] == 300


def test_when_nothing_fits_the_first_sentence_names_the_cause():
    request = duty("6000 Nm3/h", 25, 4, "air", pipe="DN100")
    said = note(ask("select", request | {"criteria": {"max_noise": 40}}), "no_valve_fits")
    first = said["message"].split(". ")[0]
    assert model(request) in first
    assert re.search(r"the noise is [\d.]+ dB\(A\), above 40$", first)


def test_a_catalogue_file_gives_the_stages():
    rows = [
        "Model,Style,DN,Kvs,Stages,Trim,Positioner",
        *("A,globe,50,10,3,,", "B,Globe 4-stage,50,10,,,", "C,angle,50,10,,2-stage cage,"),
        *("D,globe,50,10,1,,2-stage", "E,globe,50,10,20,,", "F,globe,50,10,many,,"),
    ]
    assert [each.get("stages") for each in entries("\n".join(rows))] == [3, 4, 2, None, 8, None]


def test_the_datasheet_shows_the_stages():
    sheet = reply_to("datasheet", duty("30 m3/h", 99, 4, celsius=20)).body.decode()
    assert all(each in sheet for each in ("Trim stages", "σ of the worst stage", "multistage"))


def test_the_built_in_catalogue_can_be_sent_in_a_request():
    assert len(BUILT_IN.catalog) <= Settings().max_catalog_entries


def is_drilled(valve):
    return valve["style"] == "globe_drilled_cage" or valve.get("stages", 1) > 1


ADVICE = {
    "an angle body": lambda valve: valve["style"] == "angle",
    "a low-noise trim": is_drilled,
    "anti-cavitation trim,": is_drilled,
    "a multistage": lambda valve: valve.get("stages", 1) > 1,
}
ENTRIES = st.fixed_dictionaries(
    {
        "style": st.sampled_from(["globe", "angle", "globe_drilled_cage"]),
        "size": st.sampled_from(["DN25", "DN50", "DN100"]),
        "rated_kv": st.sampled_from([10, 25, 63]),
        "stages": st.sampled_from([1, 1, 1, 2, 4]),
    }
)
# Fluid, °C, and roughly the kg/h for each bar at the inlet that take a Kv of 6.
LET_DOWNS = [("water", 30, 800), ("water", 170, 800), ("steam", 400, 60), ("nitrogen", 60, 90)]


@settings(max_examples=settings().max_examples // 2)
@given(
    st.sampled_from(LET_DOWNS),
    between(12, 100),
    log_between(0.02, 0.6),
    st.lists(ENTRIES, min_size=2, max_size=8),
)
def test_no_pick_is_told_to_use_what_an_accepted_valve_has(kind, inlet, ratio, valves):
    fluid, celsius, per_bar = kind
    request = duty(f"{per_bar * inlet} kg/h", inlet, inlet * ratio, fluid, celsius, "DN100")
    request["catalog"] = [each | {"model": str(index)} for index, each in enumerate(valves)]
    whole = ask("select", request | {"max_candidates": None})
    assert ask("select", request)["warnings"] == whole["warnings"]
    accepted = [each for each in whole["candidates"] if each["accepted"]]
    said = " ".join(each["message"] for each in whole["warnings"]) if accepted else ""
    for words, has_it in ADVICE.items():
        assert words not in said or not any(map(has_it, accepted)), said
    for count in re.findall(r"(\d+) stages(?:: use a |, or as many|\.)", said):
        assert all(each.get("stages", 1) < int(count) for each in accepted), said


def pipe_for(flow):
    """Return the smallest usual pipe in which this many m3/h stay under 3 m/s."""
    sizes = (25, 40, 50, 80, 100, 150, 200, 250, 300)
    return next(f"DN{dn}" for dn in sizes if flow / 3600 / (0.785 * (dn / 1e3) ** 2) < 3)


@pytest.mark.parametrize("count", [8, pytest.param(200, marks=pytest.mark.slow)])
def test_high_drop_water_gets_a_valve_that_can_be_bought(count):
    draw = random.Random(24).uniform
    for _ in range(count):
        flow, pressures = 10 ** draw(0, 2.6), (draw(40, 180), draw(3, 8))
        request = duty(f"{flow} m3/h", *pressures, celsius=draw(10, 130), pipe=pipe_for(flow))
        assert ask("select", request)["verdict"] in ("ok", "review"), request


@pytest.mark.parametrize("count", [20, pytest.param(200, marks=pytest.mark.slow)])
def test_nine_in_ten_ordinary_duties_are_ok(count):
    draw, verdicts = random.Random(24).uniform, []
    for _ in range(count):
        flow, inlet = 10 ** draw(0, 2.5), draw(3, 12)
        flows = [f"{share * flow} m3/h" for share in (draw(0.2, 0.5), 0.8, 1)]
        request = duty(flows, inlet, inlet * draw(0.65, 0.9), pipe=pipe_for(flow))
        verdicts.append(ask("select", request)["verdict"])
    assert verdicts.count("ok") >= 0.9 * count


def test_where_no_trim_cures_the_cavitation_the_most_stages_win():
    # 195 to 7 bara with a vapour pressure of 6.18: σ is 1.25 in five stages, and 1.59 in six.
    answer = ask("select", duty("60 m3/h", 194, 6, celsius=160, pipe="DN100"))
    assert answer["selected"]["model"].startswith("6-stage")
    assert answer["verdict"] == "review"


def test_a_very_large_liquid_drop_in_one_stage_is_for_review():
    request = duty("30 m3/h", 200, 120, pipe="DN80")
    answer = ask("select", request)
    assert answer["verdict"] == "review"
    assert "80 bar" in note(answer, "material_review")["message"]
    assert not note(ask("select", duty("30 m3/h", 200, 155, pipe="DN80")), "material_review")
    rated = VALVE | {"rated_kv": 6.3, "max_pressure_drop": "100 bar"}
    assert not note(ask("select", request | {"catalog": [rated]}), "material_review")
