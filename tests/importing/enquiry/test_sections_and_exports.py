"""Sections in other units, margins, and the names that other programs export."""

import pytest

from tests.support.direct import ask, reply_to
from tests.support.lists import cautions, first, sized, verdicts

HEADER = "Tag;Service;Fluid;Flow kg/h;P1 barg;P2 barg;T °C"
FIRST, SECOND = "FV-1;Feed;water;400;6;4;30", "FV-2;Wash;water;60;6;4;30"


def last(*lines):
    """The last row's flow and inlet pressure, or its problem's code."""
    answer = sized(*lines)
    again = ask("valve-list", reply_to("valve-list", "\n".join(lines).encode(), "output=csv").body)
    assert verdicts(again) == verdicts(answer)
    row = answer["rows"][-1]
    if "problem" in row:
        return row["problem"]["code"]
    stated = (row["result"][name] for name in ("flow", "inlet_pressure"))
    return ", ".join(f"{each['value']:g} {each['unit']}" for each in stated)


@pytest.mark.parametrize(
    ("between", "read"),
    [
        (["Boiler house (flows in t/h)"], "60 t/h, 6 barg"),
        (["Vacuum unit - all pressures in bara"], "60 kg/h, 6 bara"),
        (["Vacuum unit, pressures are absolute"], "60 kg/h, 6 bara"),
        (["Package, pressures in psi"], "60 kg/h, 6 psig"),
        (["Note: flows in t/h"], "inconsistent_input"),
        (["All flows in t/h"], "inconsistent_input"),
        (["Boiler house;;;t/h;bara;bara;°C"], "60 t/h, 6 bara"),
        ([";;;t/h"], "60 t/h, 6 barg"),
        ([";;;t/h;bara"], "inconsistent_input"),
        ([";;;t/h", "FV-3;;water;1;6;4;30", HEADER], "60 kg/h, 6 barg"),
    ],
)
def test_a_section_may_change_the_units(between, read):
    assert last(HEADER, FIRST, *between, SECOND) == read


def test_a_heading_that_may_not_mean_every_column_or_row_fails():
    assert last(HEADER, "Boiler house (flows in t/h)", FIRST) == "inconsistent_input"
    header = HEADER.replace("P2 barg", "dP bar")
    assert last(header, FIRST, "Package, pressures in psig", SECOND) == "inconsistent_input"


def test_units_under_the_last_valve_are_refused():
    reply = reply_to("valve-list", "\n".join((HEADER, FIRST, ";;;t/h")).encode(), "")
    assert b"under the last valve" in reply.body


@pytest.mark.parametrize(
    "row",
    [
        *("Design margin;;;10%", ";Safety factor;;1.2", "Sicherheitszuschlag:;;;10 %"),
        *("Design margin 15 %", "Note: add 20% to all values"),
    ],
)
def test_a_margin_is_no_valve_and_is_quoted_on_every_row(row):
    answer = sized(HEADER, FIRST, SECOND, row)
    assert [(each["tag"], len(cautions(each))) for each in answer["rows"]] == [
        ("FV-1", 1),
        ("FV-2", 1),
    ]
    assert last(HEADER, FIRST, SECOND, row) == "60 kg/h, 6 barg"


def test_a_case_named_for_a_margin_is_sized():
    lines = (HEADER.replace("Service", "Case"), FIRST, ";Design margin;;440")
    assert last(*lines) == "440 kg/h, 6 barg"


def test_the_unit_of_an_air_supply_is_not_that_of_the_line():
    form = ["Tag;PV-1", "Fluid;air", "Flow;500;kg/h", "Temperature;20;°C", "Pressure drop;1;bar"]
    for air in ("Air supply;4;bar g", "Air supply;bar g;4"):
        assert "gauge or absolute" in first(*form, "Inlet pressure;3;bar", air)["detail"]
        assert last(*form, "Inlet pressure;3;bar abs", air) == "500 kg/h, 3 bara"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "cmpnt_name;pd_fluid_name;pd_flow_nor;pd_flow_uid;pd_press_nor;pd_press_uid;"
            "pd_press_uflg;pd_press_drp_nor;pd_press_drp_uid",
            "FV-1;water;40;m3/h;6;bar;G;2;bar",
        ),
        (
            "TagNo;FluidName;FlowRate;FlowUnits;InletPressure;OutletPressure;PressureUnits;"
            "OperatingTemp;TempUnits",
            "FV-1;water;40;m3/h;6;4;barg;30;degC",
        ),
        ("Ref;Fluid;Flow;Pressure in/out", "FV-1;water;max. 40 m3/h;6 / 4 barg"),
        (
            "Name;Fluid;Flow m3/h;P1 barg;P2 barg;Feed Temperature [C];Product Temperature [C]",
            "FV-1;water;40;6;4;30;31",
        ),
        (
            "Equipment;Characteristic;Value;Unit",
            "FV-1;Medium;water;\nFV-1;Flow;40;m3/h\nFV-1;P1;6;barg\nFV-1;P2;4;barg",
        ),
    ],
)
def test_exported_names(header, row):
    (read,) = sized(header, row)["rows"]
    assert (read["tag"], read["result"]["pressure_drop"]["value"]) == ("FV-1", 2)
    assert not cautions(read)
    assert last(header, row) == "40 m3/h, 6 barg"


def test_a_vessel_is_no_tag():
    assert "tag" not in sized("Equipment;Fluid;Q m3/h;dP bar", "V-101;water;40;2")["rows"][0]


def test_two_flows():
    rest, cells = "Fluid;P1 barg;P2 barg", "water;6;4"
    assert (
        last(f"{rest};Total flow m3/h;Flow per valve m3/h", f"{cells};80;40") == "40 m3/h, 6 barg"
    )
    header = f"{rest};Oil rate m3/h;Water rate m3/h"
    assert last(header, f"{cells};80;40") == "inconsistent_input"


def test_a_stream_table_has_each_flow_twice():
    lines = ("Name;;Inlet;Outlet", "Fluid;;nitrogen", "Temperature;C;40;38", "Pressure;bara;9;5")
    flows = ("Molar Flow;kgmole/h;100;100", "Mass Flow;kg/h;2801;2801")
    assert last(*lines, *flows) == "2801 kg/h, 9 bara"
