"""Totals, pairs in a cell, blocks of rows and local wording, as enquiries have them."""

import pytest

from tests.support.direct import ask, reply_to
from tests.support.lists import cautions, sized, verdicts

HEADER = "Item;Tag;Fluid;Flow m3/h;P1 barg;P2 barg;T °C"
TWO = (HEADER, "1;FV-1;water;40;6;4;30", "2;FV-2;water;60;6;4;30")
REST = "P1 barg;P2 barg;T °C"


def duties(*lines):
    """Each row's tag, case, flow and inlet pressure, and whether it has a caution."""
    answer, data = sized(*lines), "\n".join(lines).encode()
    again = ask("valve-list", reply_to("valve-list", data, "output=csv").body)
    assert verdicts(again) == verdicts(answer)
    return [
        (
            *(row.get("tag"), row.get("case")),
            *(row["result"][name]["value"] for name in ("flow", "inlet_pressure")),
            bool(cautions(row)),
        )
        if "result" in row
        else (row.get("tag"), row["problem"]["code"])
        for row in answer["rows"]
    ]


@pytest.mark.parametrize(
    "row", ["Total;;;100", "Summe;;;99", ";Итого:;;100", ";合计;;100", "Total flow, area 1;;;100"]
)
def test_a_total_is_no_case_of_the_last_valve(row):
    answer = sized(*TWO, row)
    assert [each["tag"] for each in answer["rows"]] == ["FV-1", "FV-2"]
    assert [each["row"] for each in answer["ignored_rows"]] == [4]


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        ([";;;100"], ("FV-2", None, 100, 6, True)),
        ([";;;90"], ("FV-2", None, 90, 6, False)),
        ([";;;15", "Total;;;75"], ("FV-2", None, 75, 6, True)),
        (["Total with recycle;;;70"], ("FV-2", None, 70, 6, True)),
        (["3;SUM-1;water;100;6;4;30"], ("SUM-1", None, 100, 6, False)),
        (["3;Bypass;water;TBA;TBA"], ("Bypass", "invalid_quantity")),
    ],
)
def test_a_row_that_may_be_a_duty_is_kept(rows, last):
    assert duties(*TWO, *rows)[-1] == last


def test_the_numbers_of_the_columns_are_no_valve():
    assert duties(HEADER, "1;2;3;4;5;6;7", TWO[1]) == [("FV-1", None, 40, 6, False)]


@pytest.mark.parametrize(
    ("header", "cell", "names", "is_doubtful"),
    [
        ("Flow m3/h", "40/90", ("case 1", "case 2"), True),
        ("Flow m3/h", '"Min: 40\nMax: 90"', ("min", "max"), False),
        ("Flow", "40 m3/h (min) / 90 m3/h (max)", ("min", "max"), False),
        ("Flow min-max m3/h", "40 - 90", ("min", "max"), False),
        ("Nominal flow m3/h;Max flow m3/h", "40;90", ("norm", "max"), False),
    ],
)
def test_two_flows(header, cell, names, is_doubtful):
    assert duties(f"Tag;Fluid;{header};{REST}", f"FV-1;water;{cell};6;4;30") == [
        ("FV-1", name, flow, 6, is_doubtful) for name, flow in zip(names, (40, 90), strict=True)
    ]


@pytest.mark.parametrize("cell", ["1/2", "1 1/2"])
def test_a_fraction_is_not_two_cases(cell):
    assert duties(HEADER, f"1;FV-1;water;{cell};6;4;30") == [("FV-1", "invalid_quantity")]


@pytest.mark.parametrize(
    ("header", "cell", "is_doubtful"),
    [("P1 min/max", "6/9", True), ("P1 norm/max", "9/6", True), ("P1", "9/6", False)],
)
def test_cases_paired_by_their_order(header, cell, is_doubtful):
    lines = (f"Fluid;Flow min/max m3/h;{header} barg;P2 barg;T °C", f"water;10/40;{cell};4;30")
    assert [row[-1] for row in duties(*lines)] == [is_doubtful] * 2


def test_a_tag_on_each_line_of_a_cell():
    assert duties(HEADER, '1;"FV-1\nFV-2";water;"40\n60";6;4;30') == duties(*TWO)


@pytest.mark.parametrize(
    "lines",
    [
        ("Tag;Fluid;Flow m3/h;Inlet Pr. barg;Outlet Pr. barg;Opr. Temp. °C", "A;water;40;6;4;(+)9"),
        ("Tag;Fluid;Flow m3/h;Pressure in/out (barg);Tª (ºC)", "A;water;40;6/4;30"),
        (f"Tag;Fluid;Flow m3/h;{REST};Viscosidad @ P,T", ";;;;;;cP", "A;water;40;6;4;30;1"),
        ("Tag;Fluid;Menge;Durchfluss m3/h;p1 barg;p2 barg;Т, °С", "A;water;2;40;6;4;30"),
        (f"Tag;Fluid;Flow;;{REST}", ";;Value;Units;;;", "A;water;40;m3/h;6;4;30"),
        ("Tag;Fluid;Flow, m3/h (gpm);P1, barg (psig);dP bar;T °C", "A;water;40 (176);6 (87);2;30"),
        (
            "Tag;Fluid;Flow m3/h;P1 oper./design barg;dP bar;Temp oper./design °C",
            "A;water;40;6 / 16;2;30/90",
        ),
        (
            "Tag;Fluid;Operating;;;;Design;",
            ";;Flow m3/h;Pressure barg;dP bar;Temperature °C;Pressure barg;Temperature °C",
            "A;water;40;6;2;30;16;90",
        ),
        (
            "Tag;Fluid;Flow;Inlet;;;Outlet;;",
            ";;m3/h;Press. barg;Temp. °C;Density kg/m3;Press. barg;Temp. °C;Density kg/m3",
            "A;water;40;6;30;996;4;29;990",
        ),
        ("注：表中压力均为表压", "Tag;Fluid;Flow m3/h;P1 bar;P2 bar;T °C", "A;water;40;6;4;30"),
    ],
)
def test_ordinary_headers(lines):
    assert duties(*lines) == [("A", None, 40, 6, False)]


def test_one_value_under_a_header_of_two():
    units = ("Tag;Fluid;Flow, m3/h (gpm);" + REST, "A;water;40;6;4;30")
    design = ("Tag;Fluid;Flow m3/h;P1 oper./design barg;dP bar;T °C", "A;water;40;6;2;30")
    assert duties(*units) == [("A", "ambiguous_quantity")]
    assert duties(*design) == [("A", None, 40, 6, True)]


@pytest.mark.parametrize(
    ("title", "header", "cell", "row"),
    [
        ("Flows in 1000 kg/h", "Flow", "45", ("A", None, 45_000, 6, False)),
        ("Расход в тыс. кг/ч", "Flow", "45", ("A", None, 45_000, 6, False)),
        ("Flows in 1000 kg/h", "Flow kg/h", "45", ("A", "inconsistent_input")),
        ("Flow 1000 kg/h", "Flow", "45", ("A", "invalid_quantity")),
        ("Enquiry", "Flow kg/h", "1,20,000", ("A", None, 120_000, 6, False)),
    ],
)
def test_thousands(title, header, cell, row):
    assert duties(title, f"Tag;Fluid;{header};{REST}", f"A;water;{cell};6;4;30") == [row]


@pytest.mark.parametrize("header", ["Flow m3/h;No. of valves in parallel", "Total flow m3/h;Qty"])
def test_a_flow_that_several_valves_may_share(header):
    assert duties(f"Tag;Fluid;{header};{REST}", "A;water;40;2;6;4;30") == [("A", None, 40, 6, True)]


def test_a_block_of_rows_for_each_valve():
    def block(tag, fluid, flows):
        return (f"{tag};{fluid};Flow;m3/h;{flows}", ";;P1;barg;6;6", ";;P2;barg;4;4", ";;T;°C;9;9")

    header = "Tag;Fluid;Parameter;Unit;@ Min. Flow;@ Max. Flow"
    assert duties(header, *block("V-1", "water", "1;2"), *block("V-2", "ditto", "3;4")) == [
        (f"V-{(flow + 1) // 2}", name, flow, 6, False)
        for flow, name in enumerate(("min", "max") * 2, 1)
    ]


def test_a_form_with_no_duty_lends_its_tag_to_no_other():
    def form(tag, *values):
        labels = ("Fluid", "Flow [m3/h]", "P1 [barg]", "P2 [barg]", "Temperature [°C]")
        return (f"Tag;{tag}", *map(";".join, zip(labels, values, strict=True)))

    rows = duties(*form("FV-1", *[""] * 5), *form("FV-2", "water", "40", "6", "4", "30"))
    assert rows == [("FV-1", "missing_input"), ("FV-2", None, 40, 6, False)]


def test_valves_across_the_columns_with_a_row_of_flow_units():
    lines = ("Tag;FV-1;FV-2;FV-3", "Fluid;water;nitrogen;water", "Flow unit;m3/h;Nm3/h;t/h")
    lines += ("Flow;1;2;3", "P1 barg;6;6;6", "P2 barg;4;4;4", "T °C;20;20;20")
    assert duties(*lines) == [(f"FV-{n}", None, n, 6, False) for n in (1, 2, 3)]
