"""The sized list, as a file."""

import csv
import io

import openpyxl
import pytest
from pytest import approx

from tests.support.direct import ask, reply_to
from tests.support.lists import (
    ROWS,
    SHORT_HEADERS,
    TITLED,
    as_csv,
    as_text,
)


def test_csv_goes_back_in_the_callers_separator_and_mark():
    output = reply_to("valve-list", as_csv(TITLED, ";", ",."), "output=csv").body.decode(
        "utf-8-sig"
    )
    rows = list(csv.reader(io.StringIO(output), delimiter=";"))
    assert rows[2][:16] == [*SHORT_HEADERS, "Result: Cv", "Result: Kv"]
    assert rows[8][:14] == as_text(ROWS, ",.")[3]
    assert rows[8][15].startswith("33,8")


def test_the_workbook_has_real_numbers_a_frozen_header_and_failed_rows_marked(client):
    response = client.post("/v1/valve-list?output=xlsx", content=as_csv(TITLED, ";", ",."))
    assert (response.status_code, response.headers["x-rows-failed"]) == (207, "1")
    sheet = openpyxl.load_workbook(io.BytesIO(response.content)).active
    assert (sheet["D9"].value, sheet["P9"].value) == (12500, approx(33.82, rel=0.001))
    assert sheet.freeze_panes == "A5"
    assert sheet["A12"].fill.fgColor.rgb != sheet["A11"].fill.fgColor.rgb


@pytest.mark.parametrize("tag", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "<r><f>1</f></r>"])
def test_a_cell_that_begins_like_a_formula_stays_text(tag):
    data = as_csv(
        [["Tag", "Fluid", "Q [m3/h]", "dP", "P2"], [tag, "water", 20, "4 bar", "-0.5 barg"]]
    )
    as_file = reply_to("valve-list", data, "output=csv").body
    assert list(csv.reader(io.StringIO(as_file.decode())))[1][0][0] in "'<"
    workbook = reply_to("valve-list", data, "output=xlsx").body
    cell = openpyxl.load_workbook(io.BytesIO(workbook)).active["A2"]
    assert (cell.data_type, cell.value.strip()) == ("s", tag.strip())
    assert ask("valve-list", as_file)["rows"] == ask("valve-list", data)["rows"]
