"""Ordinary files that release 1.1 refused. Their Kv were calculated apart from the service."""

import json
from importlib.resources import files

import pytest
from openpyxl.worksheet.datavalidation import DataValidation
from pytest import approx

from tests.support.direct import ask, codes, post, refused
from tests.support.lists import as_xlsx
from tests.support.server import ROOT

FOLDER = ROOT / "tests/data/lists/ordinary"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
HEADER = ["Tag", "Fluid", "Flow [m3/h]", "P1 [barg]", "P2 [barg]", "Temperature [C]"]
ROW = ["FV-1", "water", 42, 6, 5, 20]


def kvs_by_tag(answer):
    found = {}
    for row in answer.get("rows", ()):
        found.setdefault(row.get("tag", ""), []).append(row.get("result", {}).get("kv", 0))
    return {tag: sorted(kvs) for tag, kvs in found.items()}


def line_of(text):
    (line,) = ask("enquiry", text.encode())["lines"]
    return line


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_gives_its_kvs(name):
    found = kvs_by_tag(post("valve-list", (FOLDER / name).read_bytes()))
    assert bool(found) == bool(EXPECTED[name])
    for tag, kvs in EXPECTED[name].items():
        assert found[tag] == approx(kvs, rel=0.005), tag


def test_a_form_of_two_blocks_is_quoted_with_its_design_conditions():
    data = (FOLDER / "isa-form-two-blocks.xlsx").read_bytes()
    enquiry = ask("enquiry", data)
    first = enquiry["lines"][0]
    assert first["design_pressure"] == {"value": 92, "unit": "psig"}
    assert first["design_temperature"] == {"value": 140, "unit": "degF"}
    assert first["remarks"] == ["SPEC: J-605"]
    assert ask("quote", enquiry)["counts"]["failed"] == 0


@pytest.mark.parametrize("state", ["hidden", "unasked"])
def test_a_long_sheet_that_is_not_read_counts_for_nothing(state):
    def hide(book):
        book.worksheets[1].sheet_state = "hidden" if state == "hidden" else "visible"

    data = as_xlsx([HEADER, ROW], [[number] for number in range(1200)], change=hide)
    answer = ask("valve-list", data, query="sheet=Sheet" * (state == "unasked"), max_rows=100)
    assert (answer["succeeded"], answer["ignored_sheets"][0]["sheet"]) == (1, "Sheet1")


def test_a_refusal_names_its_sheet():
    data = as_xlsx([["Cover"]], [HEADER, *[ROW] * 1200])
    assert '"Sheet1"' in refused("valve-list", data, "payload_too_large", max_rows=100)


def test_a_space_in_the_last_column_is_no_cell():
    data = as_xlsx([HEADER, ROW], change=lambda book: book.active.__setitem__("XFD1", " "))
    assert ask("valve-list", data)["succeeded"] == 1


def test_a_range_of_flows_is_a_minimum_and_a_maximum_with_a_caution():
    line = line_of("Tag,Fluid,Flow,dP [bar]\nV1,water,2-8 m3/h,1")
    assert [(c["name"], c["flow"]["value"]) for c in line["cases"]] == [("min", 2), ("max", 8)]
    assert line["warnings"][0]["severity"] == "caution"


def test_ambient_is_20_degrees_with_a_caution():
    (row,) = ask("valve-list", b"Fluid,Flow [m3/h],dP [bar],Temp [C]\nwater,5,1,Ambient")["rows"]
    assert row["result"]["fluid"]["temperature"]["value"] == approx(20)
    assert row["result"]["warnings"][0]["severity"] == "caution"


def test_a_compressibility_factor_in_short():
    line = line_of("Fluid,Flow [kg/h],P1 [barg],P2 [barg],T [C],Compr. Factor\nair,90,6,4,20,0.97")
    assert line["fluid"]["compressibility"] == 0.97


@pytest.mark.parametrize("header", ["Qty (pcs)", "No. of valves", "Menge", "数量"])
def test_a_quantity_by_any_name(header):
    line = line_of(f"Tag,Fluid,Flow [m3/h],dP [bar],{header}\nV1,water,5,1,3")
    assert (line["quantity"], "remarks" in line) == (3, False)


def test_each_rows_density_is_what_its_unit_says():
    text = (
        "Tag,Phase,Flow [kg/h],P1 [barg],P2 [barg],T [C],Density,Density unit\n"
        "A,liquid,900,6,4,20,0.8,SG\nB,gas,900,6,4,20,28,kg/kmol"
    )
    liquid, gas = (line["fluid"] for line in ask("enquiry", text.encode())["lines"])
    assert (liquid["specific_gravity"], gas["molar_mass"]["value"]) == (0.8, 28)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Tag,Service,Size,Rating,Make\nV1,Cooling,DN50,150,Acme\nV2,Steam,DN80,300,Acme", "flow"),
        ("Azonosító,Közeg,Térfogatáram,Nyomásesés\nV1,víz,12,1.5\nV2,víz,8,1", "not known"),
    ],
)
def test_a_list_that_cannot_be_sized_gets_one_message(text, cause):
    detail = refused("valve-list", text.encode(), "unreadable_file")
    assert cause in detail
    assert "option columns" in detail


def test_a_catalogue_in_long_format_gets_one_message():
    detail = refused("catalog-file", (FOLDER / "long-format.csv").read_bytes(), "unreadable_file")
    assert len(detail.splitlines()) == 2, detail


@pytest.mark.parametrize("name", ["valve-list-template.csv", "example-enquiry.csv"])
def test_the_templates_can_be_quoted(name):
    data = files("valvesizer.web").joinpath("static", name).read_bytes()
    counts = ask("valve-list", data, query="select=true")["counts"]
    assert (counts["failed"], counts["no_valve"]) == (0, 0)


@pytest.mark.parametrize("place", [("E", 3), ("H", 2), ("A", 12)])
def test_the_source_of_a_drop_down_is_not_data_wherever_it_stands(place):
    form = [["Tag", "PV-1"], ["Fluid", "water"], ["Flow", 42, "m3/h"]]
    form += [["Inlet pressure", 6, "bar"], ["Outlet pressure", 5, "bar"]]

    def add_choices(book):
        (column, row), sheet = place, book.active
        for offset, text in enumerate(("Pressure basis", "Gauge", "Absolute")):
            sheet[f"{column}{row + offset}"] = text
        rule = DataValidation("list", f"${column}${row + 1}:${column}${row + 2}")
        rule.add("B9")
        sheet.add_data_validation(rule)

    data = as_xlsx(form, change=add_choices)
    (row,) = ask("valve-list", data, query="pressure_basis=absolute")["rows"]
    assert row["result"]["inlet_pressure"] == {"value": 6, "unit": "bara"}
    assert "basis_in_doubt" not in codes(row["result"]["warnings"])
