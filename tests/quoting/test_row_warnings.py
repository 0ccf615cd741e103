"""What a list says of a valve, and what its reading doubts, both reach the quotation."""

import csv
import io

import pytest

from tests.support.server import ROOT

CATALOG = (ROOT / "tests/data/catalogs/makers/catalog-with-costs.csv").read_bytes()
HEADER, WATER = "Tag,Fluid,Temp [C],Flow [m3/h],P1 [barg],dP [bar]", "FV-1,water,30,45,6,1.6"


def quoted(client, listed):
    files = {"file": listed, "catalog": CATALOG}
    reply = client.post("/v1/valve-list?select=true&output=csv", files=files)
    (line,) = csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig")))
    return line


@pytest.mark.parametrize(
    "listed",
    [
        (ROOT / "tests/data/lists/faults/required-cv-differs.csv").read_bytes(),
        b"Tag,Fluid,Temp [C],Mass flow [kg/h],Actual flow [m3/h],P1 [barg],dP [bar]\n"
        b"PV-1,air,30,3000,50,6,1.6",
    ],
)
def test_a_caution_on_the_reading_is_one_on_the_quotation(client, listed):
    (row,) = client.post("/v1/valve-list", content=listed).json()["rows"]
    codes = ("reading_in_doubt", "column_ignored")
    (caution,) = (each for each in row["result"]["warnings"] if each["code"] in codes)
    (valve,) = client.post("/v1/valve-list?select=true", content=listed).json()["valves"]
    assert caution in valve["selection"]["warnings"]
    assert quoted(client, listed)["Status"] == "Review"


@pytest.mark.parametrize(
    ("headers", "cells", "status", "part"),
    [
        ("Kvs", "100", "OK", "M-80"),
        ("Rated Cv", "116", "OK", "M-80"),
        ("Kvs", "75", "Review", "M-65"),
        ("Kvs", "40", "Review", "M-65"),
        ("Kvs,Valve size", "25,DN40", "Review", "M-65"),
        ("Model", "ZZ-9", "Review", "M-65"),
        ("Model,Kvs", "ZZ-9,100", "Review", "M-80"),
        ("Model,Kvs", "GX-65,100", "Review", "M-80"),
    ],
)
def test_a_listed_valve_is_quoted_from_the_catalogue(client, headers, cells, status, part):
    line = quoted(client, f"{HEADER},{headers}\n{WATER},{cells}".encode())
    assert (line["Status"], line["Part number"]) == (status, part)
    assert line["Price"]
