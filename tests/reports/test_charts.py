"""Curves, their SVG, and the datasheet."""

import re
from xml.etree import ElementTree

import pytest
from pytest import approx

from tests.support.direct import ask, codes, refused, reply_to, without
from tests.support.duties import AIR, HOT_WATER, WATER
from valvesizer.web.v1.examples import CURVE, SELECT

MARKUP = "<script>alert(1)</script>&\"'\x01"
COOLING = SELECT["three_cases"]


def points(curve, index=0):
    return [(point["x"], point["y"]) for point in curve["series"][index]["points"]]


def test_required_cv_follows_the_definition():
    by_drop, by_flow = ask("curve", WATER), ask("curve", WATER | {"kind": "cv_vs_flow"})
    assert (by_drop["x_axis"]["unit"], by_flow["x_axis"]["unit"]) == ("psi", "gpm")
    assert all(cv == approx(200 / drop**0.5) for drop, cv in points(by_drop))
    assert all(cv == approx(flow / 2.5**0.5) for flow, cv in points(by_flow))
    (operating,) = by_drop["operating_points"]
    assert (operating["x"], operating["y"]) in points(by_drop)


@pytest.mark.parametrize("duty", [HOT_WATER, AIR])
def test_flow_against_drop_shows_the_choked_plateau(duty):
    request = without(duty, "flow") | {"cv": 100}
    series = ask("curve", request)["series"][0]["points"]
    plateau = [point for point in series if point["choked"]]
    assert plateau[0]["x"] == ask("flow", request)["choked_pressure_drop"]["value"]
    assert len(plateau) > 5
    assert {point["y"] for point in plateau} == {max(point["y"] for point in series)}


def test_the_installed_characteristic_is_that_of_two_resistances_in_series():
    cases = [{"flow": f"{q} m3/h", "pressure_drop": f"{4 - q * q / 800} bar"} for q in (10, 40)]
    valve = {"rated_kv": 50, "characteristic": "linear"}
    request = {"kind": "characteristic", "fluid": WATER["fluid"], "valve": valve}
    curve = ask("curve", request | {"cases": cases})
    assert all(share == approx(travel) for travel, share in points(curve, 0))
    for travel, share in points(curve, 1)[1:]:
        assert share == approx(100 * ((50**-2 + 1 / 800) / ((travel / 2) ** -2 + 1 / 800)) ** 0.5)
    assert "installed_unknown" in codes(ask("curve", request | {"cases": cases[:1]})["warnings"])


def test_points_that_the_size_cannot_reach_are_left_out_with_a_warning():
    fitted = {"valve": {"size": "DN65"}, "piping": {"inlet_diameter": "DN150"}}
    assert "curve_cut_short" in codes(ask("curve", WATER | fitted)["warnings"])


def test_curve_refusals():
    refused("curve", without(WATER, "flow"), "missing_input", "/flow")
    refused("curve", WATER | {"cv": 5}, "inconsistent_input")
    refused("curve", WATER | {"kind": "characteristic"}, "missing_input", "/valve/rated_cv")
    refused("curve", WATER, "invalid_request", query="output=png")


@pytest.mark.parametrize(
    "asked", [{"params": {"output": "svg"}}, {"headers": {"accept": "image/svg+xml"}}]
)
def test_the_svg_has_its_labels_and_keeps_markup_as_text(client, asked):
    response = client.post("/v1/curve", json=CURVE["characteristic"] | {"tag": "<b>&\x01"}, **asked)
    assert response.headers["content-type"] == "image/svg+xml"
    svg = ElementTree.fromstring(response.text)
    texts = [each.text for each in svg.iterfind("{*}text")]
    assert {"Travel (%)", "<b>& : Characteristic against travel"} <= set(texts)
    assert len(svg.findall("{*}circle")) == 3


def test_the_datasheet_keeps_the_order_of_the_form(client):
    response = client.post("/v1/datasheet", json=COOLING)
    assert response.headers["content-type"] == "text/html; charset=utf-8"
    body = response.text.partition("<body>")[2]
    parts = ["FV-101", "Cooling water", "Service conditions", "Results", ">Line<", ">Valve<"]
    parts += ["<svg", "Warnings", "indicative", "Assumptions", "IEC 60534-2-1", "valvesizer 1."]
    assert sorted(parts, key=body.index) == parts
    assert not re.search(r"\b(src|href)=|url\(|<script", response.text)


def gas_cases(count):
    return [
        {
            "name": f"{index} {'summer, two trains running ' * 3}",
            "flow": f"{4000 + 300 * index} Nm3/h",
            "inlet_pressure": f"{40 - index} barg",
            "outlet_pressure": "1 barg",
        }
        for index in range(count)
    ]


GAS = without(COOLING, "style") | {"fluid": {"name": "methane"}}
STEAM = {"flow": "2400 kg/h", "inlet_pressure": "10 barg", "outlet_pressure": "7.5 barg"}
SHEETS = {
    "liquid": COOLING,
    "steam": {"fluid": {"phase": "steam"}, "cases": [STEAM]},
    "nothing fits": COOLING | {"criteria": {"max_noise": 10}},
    "five cases": GAS | {"cases": gas_cases(5)},
    "at the limits": GAS | {"tag": "W" * 200, "service": "W" * 200, "cases": gas_cases(20)},
    "mixed": COOLING | {"cases": [*COOLING["cases"], STEAM | {"fluid": {"name": "N2"}}]},
    "long model": COOLING | {"catalog": [{"model": "W" * 200, "rated_kv": 63}]},
}


@pytest.mark.parametrize("name", SHEETS)
def test_the_datasheet_prints_on_one_sheet(browser, name):
    with browser.new_page() as page:
        page.set_content(reply_to("datasheet", SHEETS[name]).body.decode())
        assert page.locator("svg polyline").count()
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1


def test_markup_shows_as_text_on_the_datasheet(browser):
    cases = [COOLING["cases"][2] | {"name": MARKUP}]
    catalog = [{"model": MARKUP, "rated_kv": 63}]
    request = COOLING | {"tag": MARKUP, "service": MARKUP, "cases": cases, "catalog": catalog}
    with browser.new_page() as page:
        page.set_content(reply_to("datasheet", request).body.decode())
        assert page.locator("script").count() == 0
        # The tag, the service, the model, and the case's name over each of two tables.
        assert page.inner_text("main").count("<script>alert(1)</script>") == 5
