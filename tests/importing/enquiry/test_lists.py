"""Valve lists, as people save them."""

import itertools
from datetime import date

import pytest
from pytest import approx

from tests.support.direct import ask, codes, refused, reply_to
from tests.support.lists import (
    EXPECTED,
    HEADERS,
    PLAIN,
    ROWS,
    SHORT_HEADERS,
    TITLED,
    UNIT_ROW,
    WORKBOOK,
    as_csv,
    as_text,
    as_xlsx,
    first,
    outcomes,
    sized,
)
from tests.support.server import ROOT
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.importing.enquiry.headers import read_heading
from valvesizer.schemas import equipment, solves


@pytest.mark.parametrize("rows", [PLAIN, TITLED], ids=["plain", "titled"])
def test_every_encoding_separator_mark_and_line_end(rows):
    for encoding, separator, marks, end, declared in itertools.product(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"],
        ",;\t",
        [".", ",", ".,", ",.", ", ", ".'"],
        ["\n", "\r\n", "\r"],
        [False, True],
    ):
        data = as_csv(rows, separator, marks, encoding, end, f"sep={separator}{end}" * declared)
        assert outcomes(ask("valve-list", data)) == EXPECTED, data


NOTES = [[], ["Notes:"], ["1) Flows are maxima", "and so are", "pressures"], ["Rev. 3"]]
IN_CELLS = [
    [header.partition(" [")[0] for header in HEADERS if header != "Flow unit"],
    *(
        [*row[:3], f"{row[3]} {row[4]}"]
        + [
            f"{c} {u}" if c != "" and u not in "-" else c
            for c, u in zip(row[5:], UNIT_ROW[5:], strict=True)
        ]
        for row in ROWS
    ),
]
FORMS = {
    "workbook": WORKBOOK,
    "cover sheet": as_xlsx([["Project 7"], ["P1", "Inlet pressure"], ["Flow", "P2"]], TITLED),
    "numbers as text": as_xlsx(as_text(TITLED, ",.")),
    "offset": as_xlsx([["", "", *row] for row in TITLED]),
    "dashes": as_csv(TITLED, blank="-"),
    "n/a": as_csv(PLAIN, blank="N/A"),
    "notes": as_csv(PLAIN + NOTES),
    "notes in a workbook": as_xlsx(TITLED + NOTES),
    "reversed": as_csv([row[::-1] for row in PLAIN]),
    "unit before its value": as_csv([row[::-1] for row in TITLED]),
    "total": as_csv([*PLAIN, ["Total", "", "", 15176]]),
    "wrapped capitals": as_csv([[each.upper().replace(" ", "\n") for each in HEADERS], *ROWS]),
    "units in the cells": as_csv(IN_CELLS),
    "repeated header": as_csv([*TITLED[:7], SHORT_HEADERS, UNIT_ROW, ["Gas side"], *TITLED[7:]]),
    "trailing separator": as_csv([HEADERS, *([*row, ""] for row in ROWS)]),
    "formatted to the end": as_csv(PLAIN) + b",,,,\n" * 30_000,
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_and_sizing_their_output_again(form):
    answer = ask("valve-list", FORMS[form])
    assert outcomes(answer) == EXPECTED
    for output in ("csv", "xlsx"):
        once = reply_to("valve-list", FORMS[form], f"output={output}").body
        assert ask("valve-list", once)["rows"] == answer["rows"]
        assert reply_to("valve-list", once, f"output={output}").body == once


def test_the_answer_says_how_the_file_was_read(client):
    response = client.post("/v1/valve-list", files={"file": as_csv(TITLED + NOTES, ";", ",.")})
    answer = response.json()
    assert (response.status_code, answer["succeeded"], answer["failed"]) == (207, 6, 1)
    assert [row["row"] for row in answer["rows"]] == [5, 6, 7, 9, 10, 11, 12]
    assert [row["row"] for row in answer["ignored_rows"]] == [14, 15, 16]
    assert (answer["ignored_columns"], answer["decimal_mark"]) == (["Description"], "comma")
    assert answer["columns"][3:5] == [
        {"column": "E", "header": "UoM", "field": "unit", "unit_of": ["flow"]},
        {"column": "F", "header": "P1", "field": "inlet_pressure", "unit": "bar(g)"},
    ]


@pytest.mark.parametrize(
    ("header", "path", "unit"),
    [
        ("Upstream pressure (bar(g))", "inlet_pressure", "bar(g)"),
        ("P1, barg", "inlet_pressure", "barg"),
        ("P1 bar (g)", "inlet_pressure", "bar (g)"),
        ("Inlet Press. (P1) [psig]", "inlet_pressure", "psig"),
        ("outlet_pressure_barg", "outlet_pressure", "barg"),
        ("ΔP / kPa", "pressure_drop", "kPa"),
        ("dP in H2O", "pressure_drop", "in H2O"),
        ("dP in bar", "pressure_drop", "bar"),
        ("Max. flow rate\n[m³/h]", "flow", "m³/h"),
        ("Flow (max) m3/h", "flow", "m3/h"),
        ("flow_m3_h", "flow", "m3/h"),
        ("Operating Temp °C", "temperature", "°C"),
        ("Vapour press. [kPa abs]", "fluid.vapor_pressure", "kPa abs"),
        ("SG (water=1)", "fluid.specific_gravity", None),
        ("Kvs [m3/h]", "valve.rated_kv", None),
        ("Cv (rated)", "valve.rated_cv", None),
        ("Size (in)", "valve.size", "in"),
        ("Valve DN", "valve.size", "DN"),
        ("Travel %", "travel", None),
    ],
)
def test_header(header, path, unit):
    heading = read_heading(header)
    assert (heading.field.path, heading.unit) == (path, unit)


@pytest.mark.parametrize(
    "header",
    [
        *("Design pressure [barg]", "Design temperature [C]", "Max dP [bar]", "Shut-off dP [bar]"),
        *("Pressure in bar", "Flow direction", "Travel [mm]", "Cv (UK)", "Concentration [vol%]"),
        *("Viscosity @ 40 C [cSt]", "Density (15 C) [kg/m3]", "Safety factor [%]"),
    ],
)
def test_a_header_that_means_something_else_is_not_read(header):
    assert read_heading(header) is None


def test_every_flat_field_can_be_a_column():
    nested = {"fluid": equipment.Fluid, "valve": equipment.Valve, "piping": equipment.Piping}
    paths = {*solves.CvRequest.__struct_fields__, *solves.FlowRequest.__struct_fields__}
    paths |= {f"{name}.{field}" for name in nested for field in nested[name].__struct_fields__}
    paths -= {*nested, "standard_conditions", "fluid.composition", "fluid.gas", "valve.table"}
    for path in paths:
        assert read_heading(path).field is read_heading(path.split(".")[-1]).field is BY_PATH[path]


def test_a_row_is_solved_for_what_it_leaves_blank():
    rows = sized(
        "Phase,SG,Flow [gpm],dP [psi],Cv,Safety factor",
        *("liquid,1,80,16,,1.5", "liquid,1,,16,20,1.5", "liquid,1,80,,20,"),
        *("liquid,1,80,16,20,", "liquid,1,80,,,"),
    )["rows"]
    for row in rows[:3]:
        assert (row["result"]["cv"], row["result"]["flow"]) == (20, {"value": 80, "unit": "gpm"})
    assert rows[0]["result"]["cv_with_margin"] == 30
    assert "input_ignored" in codes(rows[1]["result"]["warnings"])
    assert rows[2]["result"]["pressure_drop"]["value"] == approx(1.103161)
    assert [row["problem"]["code"] for row in rows[3:]] == ["inconsistent_input", "missing_input"]


@pytest.mark.parametrize(
    ("lines", "code", "named"),
    [
        (["Fluid,Q,dP [bar]", "water,20,4"], "invalid_quantity", '"Q" (B)'),
        (["Fluid,Q [m3/h],P1 [bar],P2 [bar]", "water,20,6,2"], "pressure_basis_required", "P1"),
        (["Fluid,Q [m3/hh],dP [bar]", "water,20,4"], "unknown_unit", "m3/hh"),
        (["Fluid,Q [m3/h],Unit,dP [bar]", "water,20,gpm,4"], "inconsistent_input", "gpm"),
        (["Fluid,Q [m3/h],,dP [bar]", "water,20,gpm,4"], "inconsistent_input", "gpm"),
        (["Fluid;Q [kg/h];dP [bar]", "water;2.400;4"], "ambiguous_quantity", "2400"),
        (["Fluid,Q [kg/h],dP [bar]", 'water,"2,400",4'], "ambiguous_quantity", "2400"),
        (["Fluid;Q [kg/h];dP [bar];FL", "water;2.400;4,5;0.9"], "ambiguous_quantity", "2400"),
        (["Fluid,Q [m3/h],dP [bar]", "water,20,5,4"], "unreadable_file", "more cells"),
        (
            ["Fluid,Q [m3/h],dP [bar],FL", "water,20,5,1,", "water,2,4,"],
            "unreadable_file",
            "more cells",
        ),
        (["Fluid,Q [m3/h],dP [bar],FL", "water,20,4,90"], "invalid_request", '"FL" (D)'),
        (["Fluid,Q [m3/h],dP [bar],Pv [bar]", "water,20,4,#N/A"], "invalid_quantity", "#N/A"),
        (["Fluid,Q [m3/h],dP [bar]", "water,TBD,4"], "invalid_quantity", "TBD"),
        (["Fluid,Q [m3/h],dP [bar]", "water,80-100-120-140,4"], "invalid_quantity", "80-100"),
        (["Fluid;Q [kg/h];dP [bar];Size", "water;12.500;4;1.5 in"], "ambiguous_quantity", "12500"),
        (["Tag,Fluid,Q [m3/h],dP [bar]", "FV-1,,,", "FV-2,water,2,4"], "missing_input", "blank"),
    ],
)
def test_a_row_that_would_need_a_guess_names_the_cause_also_when_sized_again(lines, code, named):
    problem = first(*lines)
    assert (problem["code"], named in problem["detail"]) == (code, True)
    for output in ("csv", "xlsx"):
        again = reply_to("valve-list", "\n".join(lines).encode(), f"output={output}").body
        assert ask("valve-list", again)["rows"][0]["problem"]["code"] == code


def test_the_options_settle_what_the_file_does_not():
    lines = ["Fluid;Q [kg/h];P1 [bar];P2 [bar]", "water;2.400;6;2"]
    answer = first(*lines, query="decimal_mark=comma&pressure_basis=gauge&units=metric")
    assert (answer["mass_flow"]["value"], answer["inlet_pressure"]["value"]) == (2400, 7.01325)
    answer = first("Fluid,Q [m3/h],P1 (gauge) [bar],P2 [barg]", "water,20,6,2 bar")
    assert answer["pressure_drop"]["value"] == 4


def test_a_column_that_looks_like_a_field_but_is_not_read_is_warned_on_its_rows():
    answer = first("Phase,SG,Q [m3/h],dP [bar],Viscosity @ 40 C [cSt]", "liquid,1,20,4,900")
    assert "column_ignored" in codes(answer["warnings"])


@pytest.mark.parametrize(
    ("data", "code", "named"),
    [
        (b"Flow [gpm],Q [gpm],dP [psi]\n1,2,3", "inconsistent_input", '"Q [gpm]" (B)'),
        (b"Flow [gpm],dP [psi]\nm3/h,psi\n1,2", "inconsistent_input", "beneath"),
        (b"Flow [gpm],dP [psi]\n1,2\nFlow [m3/h],dP [bar]\n1,2", "unreadable_file", "Row 3"),
        (b"Flow,dP\ngpm,psi\n1,2\nm3/h,degC\n1,2", "unreadable_file", "Row 4"),
        (b'Flow [gpm],dP [psi]\n1,2\n"3,4\n5,6', "unreadable_file", "Row 3"),
        (b"Flow [gpm],dP [psi]\n", "unreadable_file", "no valve"),
        (b"", "unreadable_file", "No header"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "unreadable_file", ".xlsx"),
        (as_xlsx(PLAIN)[:900], "unreadable_file", "damaged"),
    ],
    ids=range(9),
)
def test_a_file_that_cannot_be_read_names_the_cause(data, code, named):
    assert named in refused("valve-list", data, code)


def test_words_in_cells():
    header = "Fluid,Q [t/h],P1 [barg],dP [bar],T [C],Valve type"
    assert first(header, "steam,2,9,1,Sat.,Butterfly valve")["factors"]["xt"] == 0.35
    assert first(header, "propane,2,9,1,sat,")["code"] == "missing_input"


def test_a_percentage_stored_as_a_fraction_stays_refused_in_the_output():
    data = as_xlsx([["Fluid", "Q [m3/h]", "dP [bar]", "Conc"], ["seawater", 20, 4, 0.035]])
    assert ask("valve-list", reply_to("valve-list", data, "output=csv").body)["failed"] == 1


def test_a_sheet_can_be_chosen():
    answer = ask("valve-list", as_xlsx(PLAIN[:2], TITLED), query="sheet=sheet1")
    assert (answer["sheet"], outcomes(answer)) == ("Sheet1", EXPECTED)


@pytest.mark.parametrize(
    ("header", "cell", "code"),
    [
        ("Viscosity [cP]", "#REF!", "invalid_quantity"),
        ("Viscosity [cP]", "=A1*2", "invalid_quantity"),
        ("Size [in]", date(2026, 1, 2), "invalid_quantity"),
        ("Concentration", 0.3, "ambiguous_quantity"),
    ],
)
def test_a_workbook_cell_that_is_not_what_it_shows_is_refused(header, cell, code):
    data = as_xlsx([["Fluid", "Q [m3/h]", "dP [bar]", header], ["seawater", 20, 4, cell]])
    assert ask("valve-list", data)["rows"][0]["problem"]["code"] == code


def test_a_merged_cell_holds_for_each_of_its_rows():
    rows = [["Fluid", "Q [m3/h]", "dP [bar]", "T [C]"], ["water", 20, 4, 90], ["water", 9, 4, ""]]
    data = as_xlsx(rows, change=lambda workbook: workbook.active.merge_cells("D2:D3"))
    assert ask("valve-list", data)["rows"][1]["result"]["fluid"]["temperature"]["value"] == 90


def test_rows_past_the_deadline_are_kept_with_their_problem():
    answer = ask("valve-list", as_csv(PLAIN), seconds=-1)
    assert outcomes(answer) == dict.fromkeys(EXPECTED, "deadline_exceeded")


def test_the_stored_lists_of_format_1_open():
    for path in sorted((ROOT / "tests/data/lists").glob("format-1*")):
        assert outcomes(ask("valve-list", path.read_bytes())) == EXPECTED
