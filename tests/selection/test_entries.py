"""How the entries of a request's catalogue are read."""

import pytest
from pytest import approx

from tests.support.direct import ask, codes
from tests.support.server import ROOT

CASE = {"flow": "45 m3/h", "inlet_pressure": "6 barg", "pressure_drop": "1.6 bar"}
BEST = {"model": "Best", "size": "DN65", "rated_kv": 63}
OTHER = {"model": "Other", "size": "DN80", "rated_kv": 100, "price": 900}
DEGREES = [{"angle": angle, "cv": cv} for angle, cv in ((10, 10), (50, 150), (90, 390))]


def select(catalog, **more):
    return ask("select", {"fluid": {"name": "water"}, "cases": [CASE], "catalog": catalog} | more)


@pytest.mark.parametrize(
    ("field", "written", "meant"),
    [
        ("characteristic", "EQP", "equal_percentage"),
        ("characteristic", "=%", "equal_percentage"),
        ("characteristic", "lin.", "linear"),
        ("style", "Globe valve", "globe"),
        ("style", "V-ball", "segmented_ball"),
        ("body_material", "A216 WCB", "A216 WCB"),
    ],
)
def test_a_choice_may_be_spelt_as_in_a_file(field, written, meant):
    assert select([BEST | {field: written}])["selected"][field] == meant


def test_a_price_of_0_is_no_price():
    answer = select([BEST | {"price": 0}, OTHER], rank_by="price")
    assert [(each["model"], each.get("price")) for each in answer["candidates"]] == [
        ("Other", 900),
        ("Best", None),
    ]


@pytest.mark.parametrize("count", [None, 1])
def test_an_entry_that_is_left_out_is_named(count):
    answer = select([BEST | {"characteristic": "parabolic"}, OTHER], max_candidates=count)
    (note,) = (each for each in answer["warnings"] if each["code"] == "entry_unusable")
    assert answer["selected"]["model"] == "Other"
    assert '"Best"' in note["message"]
    assert "characteristic" in note["message"]


def test_an_empty_catalogue_is_warned_of():
    assert "input_ignored" in codes(select([])["warnings"])
    assert "input_ignored" not in codes(select(None)["warnings"])


def test_a_table_in_degrees_takes_a_butterflys_factors(client):
    files = {
        "file": (ROOT / "tests/data/lists/faults/rotary-duty.csv").read_bytes(),
        "catalog": (ROOT / "tests/data/catalogs/makers/rotary-cv.csv").read_bytes(),
    }
    files["catalog"] = ("rotary-cv.csv", files["catalog"])
    valves = client.post("/v1/valve-list?select=true", files=files).json()["valves"]
    # Air at 5 bara and 20 °C chokes at xT = 0.35: Kv = 16000 / (3.16 (2/3) sqrt(0.35 500 5.95)).
    assert valves[1]["selection"]["candidates"][0]["cases"][0]["cv"] == approx(272, rel=0.005)
    for valve in valves:
        for candidate in valve["selection"]["candidates"]:
            assert "style_assumed" in codes(candidate["warnings"])


@pytest.mark.parametrize(
    ("stated", "fl", "is_warned"),
    [({}, 0.62, True), ({"fl": 0.7}, 0.7, False), ({"style": "ball"}, 0.74, False)],
)
def test_so_does_a_single_solve(stated, fl, is_warned):
    answer = ask("cv", CASE | {"fluid": {"name": "water"}, "valve": {"table": DEGREES} | stated})
    assert answer["factors"]["fl"] == fl
    assert ("style_assumed" in codes(answer["warnings"])) == is_warned
