"""Lists that release 1.1 quoted wrongly, and what the workbook and the PDF say."""

import io
import re

import openpyxl
import pytest

from tests.quoting.test_quote import CASE, LINE, VALVE
from tests.reports.test_datasheet_pdf import pages_of
from tests.support.direct import ask, reply_to
from tests.support.server import ROOT

FOLDER = ROOT / "tests/data/lists/ordinary"
HOSTILE = "=1+1 #set page(fill: red) <b>&P"
OIL = {
    "name": "Seal oil X",
    "phase": "liquid",
    "specific_gravity": 0.9,
    "viscosity": "2 cP",
    "vapor_pressure": "1 kPa",
    "speed_of_sound": "1300 m/s",
}
ENQUIRY = {
    "document": {"customer": "Example Refining", "reference": "Q-2041", "date": "2027-01-15"},
    "currency": "EUR",
    "catalog": [
        VALVE
        | {
            "id": "GX-065-PN40-WCB-EQ-0001",
            "pn": 40,
            "price": 1243.1,
            "attributes": {"Cost": "612"},
        }
    ],
    "lines": [
        LINE
        | {"quantity": 3, "attributes": {"Price": "target", "Area": "North"}, "fluid": OIL}
        | {
            "piping": {"inlet_diameter": {"value": 100, "unit": "DN"}},
            "criteria": {"max_noise": 85},
        },
        LINE | {"tag": HOSTILE, "remarks": [HOSTILE], "criteria": {"min_pressure_class": 150}},
        LINE | {"tag": "FV-3", "fluid": {"name": "unobtainium"}},
        LINE | {"tag": "FV-4", "cases": [CASE | {"flow": "900 m3/h"}]},
        LINE | {"tag": "FV-5", "cases": [CASE | {"flow": "60 m3/h", "pressure_drop": "6.6 bar"}]},
    ],
}


def quoted_list(client, name, output="json"):
    files = {"file": (FOLDER / name).read_bytes()}
    files["catalog"] = (FOLDER / "two-materials-catalog.csv").read_bytes()
    return client.post(f"/v1/valve-list?select=true&output={output}", files=files)


def open_requirements(valve):
    found = valve["selection"]["requirements"]
    return [(each["asked"], each["result"]) for each in found if each["result"] != "met"]


@pytest.mark.parametrize(
    ("name", "place", "expected"),
    [
        ("titanium.csv", 0, ("Body / Lining: Titanium", "unchecked")),
        ("three-way-remark.csv", 0, ("Dreiwegeventil, Mischbetrieb", "unchecked")),
        ("leakage-class.csv", 0, ("VI", "unchecked")),
        ("two-materials-duty.csv", 2, ("PN40", "deviates")),
    ],
)
def test_what_was_not_checked_is_not_ok(client, name, place, expected):
    if name == "titanium.csv":  # too large a flow for that catalogue
        answer = ask("valve-list", (FOLDER / name).read_bytes(), query="select=true")
    else:
        answer = quoted_list(client, name).json()
    valve = answer["valves"][place]
    assert (valve["verdict"], open_requirements(valve)) == ("review", [expected])


def test_a_datasheet_prints_no_leakage_class_that_the_entry_does_not_claim(client):
    _, sheet = pages_of(quoted_list(client, "leakage-class.csv", "pdf").content)
    assert re.findall(r"Leakage class VI.{16}", sheet) == ["Leakage class VI (not confirmed)"]


def test_harmless_cells_raise_nothing():
    header = "Tag,Fluid,Flow [m3/h],P1 [barg],P2 [barg],Project,Line no.,Rev,Fail position,Actuator"
    text = (
        f"Control valve list\n{header}\nV1,water,20,6,5,Revamp,4-CW-101,B,FC,Pneumatic\nPage 1 of 1"
    )
    (line,) = ask("quote", ask("enquiry", text.encode()))["lines"]
    assert (line["verdict"], len(line["attributes"])) == ("ok", 5)


def test_a_style_that_the_catalogue_lacks_is_no_valve_and_a_late_tag_has_failed():
    data = b"Tag,Fluid,Flow [m3/h],dP [bar],Valve type\nV1,water,20,1,Segmented ball"
    lacking = reply_to("valve-list", data, "select=true&output=csv")
    assert b"V1,No valve" in lacking.body
    assert (dict(lacking.headers)[b"x-lines-failed"], lacking.status) == (b"1", 200)
    late = reply_to("valve-list", data, "select=true&output=csv", seconds=-1)
    assert re.search(rb"V1,Failed,.*time for this request ran out", late.body)
    headers = dict(late.headers)
    assert [
        headers[b"x-" + name] for name in (b"lines-failed", b"rows-failed", b"rows-succeeded")
    ] == [b"1", b"1", b"0"]


def test_the_workbook_is_a_working_copy():
    book = openpyxl.load_workbook(io.BytesIO(reply_to("quote.xlsx", ENQUIRY).body))
    assert book.sheetnames[:3] == ["Quotation", "Cases", "How it was read"]
    sheet = book["Quotation"]
    titles, *rows = sheet.iter_rows(values_only=True)
    first, second, *_ = lines = [dict(zip(titles, row, strict=True)) for row in rows]
    assert [line["Status"] for line in lines] == [
        "OK",
        "Review",
        "Not read",
        "No valve",
        "Do not buy",
    ]
    assert len(set(titles)) == len(titles)
    assert (first["Price"], first["Total price"], first["Currency"]) == (1243.1, 3729.3, "EUR")
    assert first["Price (customer's)"] == "target"
    assert sheet["E2"].alignment.wrap_text
    assert (sheet["A3"].value, sheet["A3"].data_type) == (HOSTILE, "s")
    assert HOSTILE in second["Open requirements"]
    assert sheet.page_setup.scale * sheet["A2"].font.sz / 100 > 7
    assert dict(book["Totals"].iter_rows(values_only=True))["Total price"] == 6215.5


def test_the_pdf_is_for_the_customer():
    offer, first, *others = pages = pages_of(reply_to("quote.pdf", ENQUIRY).body)
    for said in (
        *("Example Refining", "Q-2041", "2027-01-15", "Area: North", "3 1,243.10 3,729.30"),
        *("Total, EUR 6,215.50", "FV-3 Not offered", "FV-4 Not offered", "Heavy cavitation"),
        "class 150 is asked for, and PN40 is offered",
        f"Not confirmed: {HOSTILE}",
    ):
        assert said in offer
    for said in ("Seal oil X", "DN100, bore", "PN40", "85 dB(A) (met"):
        assert said in first
    assert len(others) == 2
    assert not re.search(r"/v1|612|unobtainium|\b[a-z]+_[a-z]+\b|fluid\.[a-z]", " ".join(pages))


def test_an_enquiry_too_long_for_a_pdf_is_refused():
    reply = reply_to("quote.pdf", ENQUIRY | {"lines": ENQUIRY["lines"][:1] * 151})
    assert reply.status == 422
    assert b"a PDF holds 150" in reply.body
