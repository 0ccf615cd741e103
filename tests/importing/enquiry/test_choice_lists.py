"""The lists that feed a form's drop-down cells are not data."""

import pytest
from pytest import approx

from tests.support.direct import ask
from tests.support.lists import as_xlsx

FORM = [
    ["Tag", "", "FV-1"],
    ["Fluid", "", "Nitrogen"],
    ["", "Units", "Min", "Max"],
    ["Flow rate", "kg/h", 100, 400],
    ["Inlet pressure", "bar", 2, 2],
    ["Outlet pressure", "bar", 1.2, 1.2],
    ["Temperature", "degC", 20, 20],
]


def beside(block, query="pressure_basis=absolute"):
    block = [*block, *[[]] * (len(FORM) - len(block))]
    rows = [[*own, *[""] * (8 - len(own)), *more] for own, more in zip(FORM, block, strict=True)]
    return ask("valve-list", as_xlsx(rows), query=query)


@pytest.mark.parametrize(
    "block",
    [
        [["Abs/Gauge", "(g)", "(a)"]],
        [["Phase", "Liquid", "Gas", "Steam"], ["Valve type", "Butterfly", "Globe"]],
        [["Pressure"], ["barg"], ["bara"], ["psig"], ["kPag"], ["MPag"]],
        [["Fluid", "Pressure"], ["Water", "barg"], ["Steam", "psig"], ["Air", "kPag"]],
        [["Flow units", "kg/h", "lb/h", "Nm3/h"], [], [], ["Pressure units", "barg", "psig"]],
        [["Valve size", 25, 50, 80, 100]],
    ],
)
def test_choices_beside_a_form_change_nothing(block):
    answer = beside(block)
    # IEC 60534-2-1 by hand: Y = 1 - 0.4 / (3 x 0.72), and a density of 2.30 kg/m3.
    assert [row["result"]["kv"] for row in answer["rows"]] == approx([2.862, 11.45], rel=0.005)
    assert [row["result"]["warnings"] for row in answer["rows"]] == [
        row["result"]["warnings"] for row in beside([])["rows"]
    ]
    assert len(answer["ignored_rows"]) == sum(map(bool, block))


def test_a_second_block_of_the_form_is_read():
    answer = beside(
        [["Valve type", "Butterfly"], ["Leakage class", "IV"], ["Fail", "Open", "Shut"]]
    )
    assert answer["rows"][0]["result"]["factors"]["xt"] == 0.35


def test_a_note_beside_a_form_holds():
    answer = beside([["All pressures are in bar absolute"]], query="")
    assert answer["rows"][0]["result"]["kv"] == approx(2.862, rel=0.005)
