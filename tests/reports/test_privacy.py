"""What the seller knows of a valve does not reach the customer's document unless it is named."""

import io

import pytest
from pypdf import PdfReader

from tests.support.server import ROOT
from valvesizer.cli import main

CATALOG = ROOT / "tests/data/catalogs/makers/catalog-with-costs.csv"
LIST = b"Tag,Fluid,Temp [C],Flow [m3/h],P1 [barg],dP [bar]\nFV-1,water,30,45,6,1.6\n"
CASE = {"flow": "45 m3/h", "inlet_pressure": "6 barg", "pressure_drop": "1.6 bar"}
PRIVATE = ("Cost", "700 EUR", "discount", "41 %")


def text_of(pdf):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split()
    )


def shown(text):
    assert "GX-65" in text
    return [each for each in PRIVATE if each in text]


@pytest.mark.parametrize("output", ["html", "pdf"])
@pytest.mark.parametrize(("names", "printed"), [(None, []), (["cost"], ["Cost", "700 EUR"])])
def test_a_datasheet_prints_only_the_attributes_named(client, output, names, printed):
    catalog = client.post("/v1/catalog-file", content=CATALOG.read_bytes()).json()["catalog"]
    request = {"fluid": {"name": "water"}, "cases": [CASE], "catalog": catalog}
    request["document"] = {"attributes": names}
    reply = client.post("/v1/datasheet", params={"output": output}, json=request)
    assert shown(text_of(reply.content) if output == "pdf" else reply.text) == printed


@pytest.mark.parametrize(("names", "printed"), [({}, []), ({"attributes": "Cost"}, PRIVATE[:2])])
def test_so_does_a_lists_pdf(client, names, printed):
    files = {"file": LIST, "catalog": CATALOG.read_bytes()}
    reply = client.post(
        "/v1/valve-list", params={"select": 1, "output": "pdf"} | names, files=files
    )
    assert shown(text_of(reply.content)) == list(printed)


def test_the_command_takes_the_names_as_a_flag(tmp_path):
    (listed := tmp_path / "list.csv").write_bytes(LIST)
    arguments = ["select", str(listed), "--catalog", str(CATALOG), "-o", str(tmp_path / "q.pdf")]
    assert main([*arguments, "--attributes", "Ends, Supplier discount"]) == 0
    assert shown(text_of((tmp_path / "q.pdf").read_bytes())) == ["discount", "41 %"]


def test_no_warning_quotes_a_private_attribute(client):
    listed = LIST.replace(b"\n", b",Body material\n", 1).replace(b"1.6\n", b"1.6,Duplex\n")
    catalog = CATALOG.read_bytes().replace(b"Cost", b"Material Cost")
    files = {"file": listed, "catalog": catalog}
    reply = client.post("/v1/valve-list?select=true&output=pdf", files=files)
    assert shown(text_of(reply.content)) == []
