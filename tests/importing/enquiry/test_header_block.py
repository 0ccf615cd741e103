"""Headers on several rows, and the words around them."""

import pytest

from tests.support.direct import ask, codes, post, reply_to
from tests.support.lists import (
    as_csv,
    as_xlsx,
    first,
)

STEAM_ROW = ["TV-1", "HP Steam", 10_000, 40, 30, 450]


def merged(rows, *ranges):
    return as_xlsx(rows, change=lambda book: [book.active.merge_cells(each) for each in ranges])


STACKED = {
    "groups": as_csv(
        [
            ["Tag", "Fluid", "Flow [kg/h]", "Pressure [barg]", "", "Temperature [C]", ""],
            ["", "", "", "Inlet", "Outlet", "Operating", "Design"],
            [*STEAM_ROW, 500],
        ]
    ),
    "group over symbols": as_csv(
        [
            ["", "", "Flow", "Pressure [barg]", "", "Inlet", "Design"],
            ["Tag", "Fluid", "Q [kg/h]", "P1", "P2", "T [C]", "Temperature [C]"],
            [*STEAM_ROW, 500],
        ]
    ),
    "wrapped over rows": as_csv(
        [
            ["Tag", "Fluid", "Flow", "Inlet", "Outlet", "Inlet"],
            ["", "", "rate", "pressure", "pressure", "temp."],
            ["", "", "kg/h", "barg", "barg", "C"],
            STEAM_ROW,
        ]
    ),
    "symbols beneath": as_csv(
        [
            ["Tag", "Service fluid", "Flow", "U/S Pressure", "D/S Pressure", "Inlet T"],
            ["", "", "Q", "P1", "P2", "T1"],
            ["", "", "kg/h", "barg", "barg", "C"],
            STEAM_ROW,
        ]
    ),
    "a lone group": as_csv(
        [
            ["", "", "", "", "", "", "Shut-off", ""],
            ["Tag", "Fluid", "Q [kg/h]", "P1 [barg]", "P2 [barg]", "T [C]", "Class", "dP [bar]"],
            [*STEAM_ROW, "IV", 45],
        ]
    ),
    "a bare group and units": as_csv(
        [
            ["Tag", "Fluid", "Flow", "Pressure", "", "Temp"],
            ["", "", "", "Inlet", "Outlet", ""],
            ["", "", "kg/h", "barg", "barg", "C"],
            ["", "", "HP STEAM SYSTEM"],
            STEAM_ROW,
        ]
    ),
    "names among the units": as_csv(
        [
            ["Tag", "Fluid", "Flow", "Pressure [barg]", "", "Temp"],
            ["", "", "[kg/h]", "Inlet", "Outlet", "[degC]"],
            STEAM_ROW,
        ]
    ),
    "inlet and outlet groups": as_csv(
        [
            ["", "", "", "Inlet", "", "Outlet", ""],
            ["Tag", "Fluid", "Q [kg/h]", "Pressure", "Temp", "Pressure", "Temp"],
            ["", "", "", "barg", "C", "barg", "C"],
            ["TV-1", "steam", 10_000, 40, 450, 30, 440],
        ]
    ),
    "groups in the main row": as_csv(
        [
            ["Tag", "Fluid", "Q [kg/h]", "Inlet", "", "Outlet", "", "Design"],
            ["", "", "", "Pressure [barg]", "Temp [C]", "Pressure [barg]", "Temp [C]", "Temp [C]"],
            ["TV-1", "steam", 10_000, 40, 450, 30, 440, 500],
        ]
    ),
    "a title block": as_csv(
        [
            ["ACME", "Detailed Design - Control Valve List", "", "", "", "Design: A"],
            ["Tag", "Fluid", "Q [kg/h]", "P1 [barg]", "P2 [barg]", "T [C]"],
            STEAM_ROW,
        ]
    ),
    "merged down and across": merged(
        [
            ["Tag", "Fluid", "Flow", "P1", "P2", "Temp (°C)", "xT"],
            ["", "", "kg/h", "barg"],
            [*STEAM_ROW, 0.72],
        ],
        *("A1:A2", "B1:B2", "D2:E2", "F1:F2", "G1:G2"),
    ),
}


@pytest.mark.parametrize("form", STACKED)
def test_a_header_on_several_rows(form):
    pressures = {"inlet_pressure": "40 barg", "outlet_pressure": "30 barg", "temperature": "450 C"}
    alone = ask("cv", {"fluid": {"name": "steam"}, "flow": "10 t/h"} | pressures)
    again = (reply_to("valve-list", STACKED[form], f"output={o}").body for o in ("csv", "xlsx"))
    for data in (STACKED[form], *again):
        (row,) = ask("valve-list", data)["rows"]
        assert (row["result"]["kv"], row["result"]["warnings"]) == (alone["kv"], [])


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        (
            ["Fluid,Q [gpm],dP [psi]", "water,1,2", "Fluid,Q [gpm],dP [psi],T [C]", "water,1,2,3"],
            "Row 3",
        ),
        (["Fluid,Flow [kg/h],dP [psi]", ",x1000,", "water,1,2"], "x1000"),
        (["Fluid,Flow,dP", ",kg/h,psi", ",x 1000,", "water,1,2"], "x 1000"),
        (["Fluid,Flow,dP,T", ",kg/h,psi,Design", "water,1,2,3 C"], "Design"),
        ([",x 1000,", "Fluid,Flow [kg/h],dP [psi]", "water,1,2"], "x 1000"),
        (["Fluid,Flow,dP,T", ",kg/h,psi,C", ",,,(design)", "water,1,2,3"], "design"),
    ],
)
def test_headers_that_would_drop_a_row_or_a_case_are_refused(lines, named):
    assert named in post("valve-list", "\n".join(lines).encode())["detail"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Tmax [C]", 90),
        ("°C", 90),
        ("Zähigkeit [mPas]", 9),
        ("Summer [m3/h]", 50),
        ("Valve type", "Gate"),
    ],
)
def test_a_column_whose_unit_or_name_suggests_a_field_is_warned(header, cell):
    answer = first(f"Fluid,Q [m3/h],dP [bar],{header}", f"water,20,4,{cell}")
    assert "column_ignored" in codes(answer["warnings"])


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ([",,,Design", "Fluid,Q [t/h],dP [bar],Temp [C]"], "column_ignored"),
        ([",,,Summer", "Fluid,Q [t/h],dP [bar],Temp [C]"], "header_not_understood"),
        (["Fluid,Q,dP,Temp", "Czynnik,Przepływ,Spadek,", ",t/h,bar,C"], "header_not_understood"),
    ],
)
def test_words_around_a_header_are_never_passed_over_in_silence(lines, warning):
    assert warning in codes(first(*lines, "water,2,1,90")["warnings"])


def test_a_group_can_say_gauge():
    lines = [",,Gauge pressures,", "Fluid,Q [t/h],P1 [bar],P2 [bar]", "water,2,6,4"]
    assert first(*lines, query="pressure_basis=absolute")["inlet_pressure"]["unit"] == "barg"
