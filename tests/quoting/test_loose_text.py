"""Whatever a list asks outside its fields keeps a line from OK, and clerical text does not."""

import pytest

from tests.support.direct import ask
from tests.support.lists import as_xlsx

HEADER, DUTY = "Tag,Fluid,Flow [m3/h],P1 [barg],P2 [barg]", "water,20,6,5"
FORM = "Tag,FV-1\nFluid,water\n,Units,Min,Max\nFlow,m3/h,10,20\nP1,barg,6.5,6\nP2,barg,5,5\n"


def verdicts(data):
    answer = ask(
        "valve-list", data if isinstance(data, bytes) else data.encode(), query="select=true"
    )
    return [valve["verdict"] for valve in answer["valves"]]


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        *[("Status", text, "review") for text in ("By others", "On hold", "Option")],
        *[("Status", text, "ok") for text in ("New", "Revised", "B")],
        ("Spare qty", "2", "review"),
        *[("Rating", "300# RTJ", "review"), ("Rating", "300# RF", "ok")],
        ("Description", "3-way stainless steel control valve", "review"),
        *[("Service", "bellows seal required", "review"), ("Service", "Water to ball mill", "ok")],
        *[(name, "X1", "ok") for name in ("Material No.", "Requested by", "Kostenstelle")],
    ],
)
def test_a_cell(header, cell, verdict):
    assert verdicts(f"{HEADER},{header}\nFV-1,{DUTY},{cell}") == [verdict]


@pytest.mark.parametrize(
    "footer", ["Total,,,,,5", "Seite 1 von 1", "Best regards", "Printed 2026-11-12"]
)
def test_a_clerical_footer(footer):
    assert verdicts(f"{HEADER},Qty\nFV-1,{DUTY},5\n{footer}") == ["ok"]


@pytest.mark.parametrize(
    ("tag", "verdict"),
    [
        *[(tag, "review") for tag in ("FV-1, FV-2", "FV-4A/B", "FV-5 to FV-8", "FV-9 (2 off)")],
        *[(tag, "ok") for tag in ("10/FV/101", "10-FV-101A", "10 - FV - 101")],
    ],
)
def test_a_tag_that_stands_for_several_valves(tag, verdict):
    assert verdicts(f'{HEADER}\n"{tag}",{DUTY}') == [verdict]


def test_two_items_under_one_tag_are_not_merged_without_a_word():
    assert verdicts(f"{HEADER},Qty\nSpare,{DUTY},2\nSpare,{DUTY},2") == ["review"]
    assert verdicts(f"{HEADER},Case,Qty\nV1,{DUTY},norm,2\nV1,{DUTY},max,2") == ["ok"]


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([["Tag", "Body", "Qty"], ["FV-1", "CF8M", 4]], ["review", "ok"]),
        ([["Tag", "FV-2"], ["Ends", "Butt weld"]], ["ok", "review"]),
        ([["All valves shall be stainless steel."]], ["review", "review"]),
        ([["Enquiry 4711"], ["Prepared by", "AB"]], ["ok", "ok"]),
    ],
)
def test_another_sheet(other, expected):
    rows = [HEADER.split(","), *([tag, "water", 20, 6, 5] for tag in ("FV-1", "FV-2"))]
    assert verdicts(as_xlsx(rows, other)) == expected


def test_a_forms_value_in_its_column_of_units():
    (line,) = ask("enquiry", f"{FORM}End connection,Butt weld".encode())["lines"]
    assert line["remarks"] == ["End connection: Butt weld"]
