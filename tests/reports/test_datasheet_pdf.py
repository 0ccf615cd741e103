"""The datasheet as a PDF, read back by another library."""

import html
import io
import re
import unicodedata

import pypdf
import pytest

from tests.support.direct import ask, reply_to
from valvesizer.reports.datasheet_pdf import SHOWN
from valvesizer.web.v1.examples import SELECT

COOLING = SELECT["three_cases"]
MARKUP = '#panic("x") *b* $y$ <b>&amp; @r `c` // ] \\'
DOCUMENT = ("project", "customer", "reference", "revision", "date", "prepared_by", "notes")
VENT = {
    "fluid": {"name": "steam"},
    "piping": {"inlet_diameter": "NPS 3"},
    "cases": [
        {
            "name": "max",
            "flow": "60 t/h",
            "inlet_pressure": "90 barg",
            "outlet_pressure": "1 barg",
            "temperature": "400 degC",
        }
    ],
}


def pdf_of(request):
    reply = reply_to("datasheet", request, "output=pdf")
    assert reply.media_type == "application/pdf", reply.body
    return bytes(reply.body)


def pages_of(data):
    return [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(data)).pages
    ]


def test_the_same_request_gives_the_same_bytes(client):
    assert client.post("/v1/datasheet?output=pdf", json=COOLING).content == pdf_of(COOLING)


def test_it_shows_the_selection_on_one_page():
    entry = {"model": "GX", "id": "GX-080", "rated_cv": 150, "size": "NPS 3", "pressure_class": 300}
    entry |= {"seat_diameter": "3 in", "stem_diameter": "0.5 in", "packing": "ptfe"}
    request = {
        "tag": "FV-1",
        "fluid": {"name": "water"},
        "cases": [
            VENT["cases"][0]
            | {"flow": "60 m3/h", "inlet_pressure": "2 barg", "temperature": "20 degC"}
        ],
        "design_pressure": "16 barg",
        "shutoff_pressure_drop": "10 bar",
        "leakage_class": "IV",
        "catalog": [entry],
    }
    answer, (page,) = ask("select", request), pages_of(pdf_of(request))
    thrust = answer["selected"]["thrust"]["value"]
    for said in (
        "FV-1",
        "GX-080",
        "16 barg",
        "Class needed 150",
        "Leakage class IV",
        "Outlet temperature",
    ):
        assert said in page
    assert f"Thrust needed {thrust:.0f} N" in page
    assert answer["catalog_revision"] in page


def test_both_forms_say_the_same():
    page = "".join("".join(pages_of(pdf_of(COOLING))).split())
    body = reply_to("datasheet", COOLING).body.decode().partition("<body")[2]
    cells = re.findall(r"<t[dh][^>]*>([^<]+)</t[dh]>", body)
    assert len(cells) > 60
    assert [cell for cell in cells if "".join(html.unescape(cell).split()) not in page] == []


def test_no_fit_is_said_at_the_top():
    (page,) = pages_of(pdf_of(VENT))
    assert page.index("No valve fits") < page.index("Service conditions")
    severities = re.findall(r"\b(Critical|Caution|Note) [A-Z]", page.partition("Warnings")[2])
    assert severities == sorted(severities, key=("Critical", "Caution", "Note").index)
    assert severities[0] == "Critical"


def test_markup_shows_as_text():
    request = COOLING | {
        "tag": MARKUP,
        "service": MARKUP,
        "document": dict.fromkeys(DOCUMENT, MARKUP),
    }
    request["cases"] = [COOLING["cases"][0] | {"name": MARKUP}, *COOLING["cases"][1:]]
    text = "".join("".join(pages_of(pdf_of(request))).split())
    assert text.count("".join(MARKUP.split())) >= len(DOCUMENT) + 3
    page = reply_to("datasheet", request).body.decode()
    assert "<b>&" not in page
    assert html.unescape(page).count(MARKUP) >= len(DOCUMENT) + 3


def test_text_that_the_fonts_lack_is_reported():
    (page,) = pages_of(pdf_of(COOLING | {"service": "水 Вода Νερό"}))
    assert "[U+6C34] Вода Νερό" in page
    assert "fonts lack 1 of the characters" in page


def test_the_fonts_have_every_character_that_is_taken_as_shown():
    shown = [c for c in map(chr, range(0x21, 0x2800)) if re.fullmatch(f"[{SHOWN}]", c)]
    for start in range(0, len(shown), 450):
        part = unicodedata.normalize("NFC", " ".join(shown[start : start + 450]))
        reader = pypdf.PdfReader(io.BytesIO(pdf_of(COOLING | {"document": {"notes": part}})))
        drawn = "".join(page.extract_text() for page in reader.pages)
        assert [hex(ord(c)) for c in part if c not in drawn] == []
        for page in reader.pages:  # glyph 0 is the empty box
            for operands, operator in page.get_contents().operations:
                strings = operands[0] if operator == b"TJ" else operands * (operator == b"Tj")
                for each in (s.original_bytes for s in strings if hasattr(s, "original_bytes")):
                    assert b"\0\0" not in [each[i : i + 2] for i in range(0, len(each), 2)]


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [("application/pdf", "application/pdf"), ("application/pdf;q=0.2, text/html", "text/html")],
)
def test_accept_chooses_the_form(client, accept, media_type):
    response = client.post("/v1/datasheet", json=COOLING, headers={"accept": accept})
    assert response.headers["content-type"].startswith(media_type)
