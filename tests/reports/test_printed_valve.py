"""How the quotation and the datasheet name a valve."""

import csv
import io

import pytest

from tests.support.direct import reply_to

CASE = {"flow": "2 m3/h", "inlet_pressure": "6 barg", "outlet_pressure": "5 barg"}


def sheet(**request):
    request = {"fluid": {"name": "water"}, "cases": [CASE]} | request
    return bytes(reply_to("datasheet", request).body).decode()


@pytest.mark.parametrize(
    ("size", "pipe", "printed"),
    [  # the pairs of ASME B36.10M
        ("NPS 3/4", "DN40", "NPS 3/4 (DN20)"),
        ("NPS 1 1/4", None, "NPS 1 1/4 (DN32)"),
        ("DN40", "NPS 2", "DN40 (NPS 1 1/2)"),
        ("NPS 1 1/2", "NPS 2", "NPS 1 1/2"),
        ("DN25", "DN40", "DN25"),
        ("25 mm", "NPS 2", "25 mm"),
    ],
)
def test_a_size_is_also_given_in_the_system_of_the_line(size, pipe, printed):
    catalog = [{"model": "A", "size": size, "rated_kv": 4}]
    assert f">{printed}<" in sheet(catalog=catalog, piping=pipe and {"inlet_diameter": pipe})


def test_carbon_steel_is_not_printed_for_a_cryogenic_body():
    design = {"design_pressure": "16 barg", "design_temperature": "65 degC"}
    cold = sheet(fluid={"name": "nitrogen"}, temperature="-190 degC", **design)
    assert ">150, in a low-temperature steel<" in cold
    assert ">150 in WCB<" in sheet(**design)


def test_an_on_off_valve_is_quoted_with_no_travel(client):
    listed = (
        "Tag,Fluid,Flow,Inlet pressure,Outlet pressure,Duty\n"
        "XV-1,water,70 m3/h,4 barg,3.8 barg,on-off\n"
    )
    reply = client.post("/v1/valve-list?select=true&output=csv", content=listed)
    (line,) = csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig")))
    assert (line["Characteristic"], line["Travel [%]"]) == ("on-off", "")


def test_a_rejected_valve_has_its_own_sheet_with_the_reasons():
    catalog = [
        {"model": name, "size": "DN25", "rated_kv": kv} for name, kv in (("A", 4), ("B", 2.2))
    ]
    page = sheet(catalog=catalog, model="B")
    assert "<b>Rejected.</b>" in page
    assert "is rated at Cv 2.543 (Kv 2.2)" in page
    assert "<td>B</td>" in page
    # 100 (1 + ln(2 / 2.2) / ln 50) = 97.6 % of an equal-percentage trim
    assert ">97.6<" in page
    assert "line-size valve" not in page


def test_a_valve_too_small_to_size_says_whose_figures_are_shown():
    catalog = [{"model": "A", "size": "3 mm", "rated_kv": 0.1}]
    page = sheet(catalog=catalog, piping={"inlet_diameter": "DN50"})
    assert "<b>Rejected.</b>" in page
    assert "<td>A</td>" in page
    assert "The results are for a line-size valve" in page
