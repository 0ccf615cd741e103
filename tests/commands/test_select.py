"""`valvesizer select`, and the quotation that it writes."""

import csv
import io
import json
import zipfile
from datetime import datetime

import openpyxl
import pytest

from tests.reports.test_datasheet_pdf import pages_of
from tests.support.direct import ask
from tests.support.lists import as_csv, as_xlsx
from valvesizer import __version__
from valvesizer.cli import main

HEADER = ["Tag", "Case", "Fluid", "Flow [m3/h]", "P1 [barg]", "P2 [barg]", "Temperature [degC]"]
CASES = [["FV-1", "min", "water", 15, 5, 3.5, 30], ["", "max", "", 45, 4.6, 3.6, ""]]
CATALOG = (
    "Model,Part "
    "number,Style,DN,Kvs,Class,Price\nG50,P-50,globe,50,40,300,900\nG80,P-80,globe,80,100,300,1500.5\n"
)
HOSTILE = [
    "=1+1",
    "+cmd|' /C calc'!A0",
    "@SUM(1)",
    "<r><t>x</t></r>",
    "http://example.org",
    "{=A1}",
]


@pytest.fixture
def select(tmp_path):
    """The exit status and the output, for a table or a file's bytes."""

    def run(table, *more, form="xlsx", catalog=CATALOG):
        source, target = tmp_path / "enquiry", tmp_path / f"quote.{form}"
        source.write_bytes(table if isinstance(table, bytes) else as_csv(table))
        (tmp_path / "maker.csv").write_text(catalog or "")
        options = ["--catalog", str(tmp_path / "maker.csv")] if catalog else []
        return main(
            ["select", str(source), "-o", str(target), *options, *more]
        ), target.read_bytes()

    return run


def lines_of(data, sheet=0):
    header, *rows = openpyxl.load_workbook(io.BytesIO(data)).worksheets[sheet].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_tag_gets_the_valve_that_its_cases_would_get_as_json(select):
    status, data = select([HEADER, *CASES])
    request = {
        "fluid": {"name": "water"},
        "temperature": "30 degC",
        "cases": [
            {
                "flow": f"{flow} m3/h",
                "inlet_pressure": f"{high} barg",
                "outlet_pressure": f"{low} barg",
            }
            for _, _, _, flow, high, low, _ in CASES
        ],
        "catalog": ask("catalog-file", CATALOG.encode())["catalog"],
    }
    pick, (line,) = ask("select", request)["selected"], lines_of(data)
    assert (status, pick["model"]) == (0, "G80")
    shown = [
        line[name] for name in ("Tag", "Model", "Part number", "Rated Kv", "Valve class", "Price")
    ]
    assert shown == ["FV-1", "G80", "P-80", 100, 300, 1500.5]
    assert [line[f"Travel, {name} [%]"] for name in ("min", "max")] == [
        case["travel"] for case in pick["cases"]
    ]
    assert [case["Temperature"] for case in lines_of(data, 1)] == [30, 30]
    assert f"valvesizer {__version__}" in lines_of(data, 2)[0].values()


def test_each_sheet_is_laid_out_to_be_read(select):
    for sheet in openpyxl.load_workbook(io.BytesIO(select([HEADER, *CASES])[1])):
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)


def test_no_valve_is_chosen_on_only_some_of_its_cases(select):
    other = ["FV-2", "max", "water", 45, 4.6, 3.6, 30]
    status, data = select([HEADER, CASES[0], ["", "max", "", "4x5", 4.6, 3.6, ""], other])
    broken, whole = lines_of(data)
    assert (status, broken["Status"], broken["Model"], whole["Model"]) == (
        1,
        "Not read",
        None,
        "G80",
    )
    assert broken["Worst warning"].startswith('Row 3, "max": Column "Flow [m3/h]"')


def test_a_valve_that_the_list_names_is_checked_and_not_replaced(select):
    rows = [
        [tag, "max", "water", 45, 4.6, 3.6, 30, model]
        for tag, model in (("A", "G50"), ("B", "P-80"), ("C", "Z9"))
    ]
    small, right, unknown = lines_of(select([[*HEADER, "Model"], *rows])[1])
    assert (small["Status"], small["Model"], right["Model"]) == ("No valve", None, "G80")
    assert (unknown["Status"], unknown["Model"]) == ("Review", "G80")
    assert "Z9" in unknown["Worst warning"]


def test_a_severe_duty_cannot_be_missed(select):
    """The outlet is so near boiling that six stages are too few."""
    data = select([HEADER, ["FV-9", "max", "water", 30, 120, 2.7, 140]], catalog=None)[1]
    status = openpyxl.load_workbook(io.BytesIO(data)).worksheets[0]["B2"]
    assert (status.value, status.fill.fgColor.rgb) == ("Do not buy", "FFF8D0D0")
    assert "stages" in lines_of(data)[0]["Worst warning"]


def test_the_customers_class_is_honoured_and_one_too_low_is_queried(select):
    asked = [("A", 5, "600#"), ("B", 60, "ANSI 150 RF"), ("C", 5, "150")]
    rows = [[tag, "max", "water", 45, inlet, inlet - 1, 30, rating] for tag, inlet, rating in asked]
    catalog = "Model,DN,Kvs,Class\nL,80,100,150\nH,80,100,600\n"
    lines = lines_of(select([[*HEADER, "Rating"], *rows], catalog=catalog)[1])
    shown = [(line["Status"], line["Model"], line["Class needed"]) for line in lines]
    assert shown == [("OK", "H", 600), ("Review", "H", 600), ("OK", "L", 150)]


def test_a_placeholder_is_no_tag_and_a_repeated_tag_is_queried(select):
    tags = [
        ("FV-1", ""),
        ("TBA", ""),
        ("TBA", ""),
        ("FV-1", ""),
        *(("TBD", c) for c in ("min", "max") * 2),
    ]
    rows = [[tag, case, "water", 45, 4.6, 3.6, 30] for tag, case in tags]
    shown = [(line["Tag"], line["Status"]) for line in lines_of(select([HEADER, *rows])[1])]
    assert shown == [("FV-1", "Review"), *[("TBA", "OK")] * 2, *[("TBD", "OK")] * 2]


def test_a_quantity_stands_beside_the_price(select):
    table = [[*HEADER, "Qty"], [*CASES[0], 4], [*CASES[1], ""]]
    assert lines_of(select(table)[1])[0]["Quantity"] == 4
    assert "4 1,500.50 6,002.00" in pages_of(select(table, form="pdf")[1])[0]


def test_a_quantity_of_none_is_queried(select):
    counts = (0, "0 pcs", 10, "")
    rows = [[f"FV-{i}", "max", "water", 45, 4.6, 3.6, 30, n] for i, n in enumerate(counts)]
    lines = lines_of(select([[*HEADER, "Qty"], *rows])[1])
    assert [line["Status"] for line in lines] == ["Review", "Review", "OK", "OK"]
    assert "quantity is 0" in lines[0]["Worst warning"]


def test_the_terminal_names_its_own_flag_and_counts_the_quantity_as_read(tmp_path, capsys):
    source = tmp_path / "list.csv"
    source.write_text("Tag,Fluid,Flow [m3/h],P1 [bar],P2 [bar],Qty,Line\nA,water,20,6,5,2,L1\n")
    assert main(["select", str(source)]) == 1
    shown = capsys.readouterr().out
    assert "or set --pressure-basis." in shown
    assert "Columns not read: Line\n" in shown


def test_a_date_stays_a_date(select):
    table = [[*HEADER, "Revision date"], [*CASES[0], datetime(2026, 3, 4)]]
    assert lines_of(select(as_xlsx(table))[1])[0]["Revision date"] == datetime(2026, 3, 4)


@pytest.mark.parametrize("text", HOSTILE)
def test_a_callers_text_stays_text_in_every_sheet(select, text):
    table = [
        [*HEADER, "Service", "Remarks", text],
        [text, text, *CASES[1][2:3], *CASES[1][3:], text, text, text],
    ]
    table[1][2], table[1][6] = "water", 30
    catalog = as_csv([["Model", "Part number", "DN", "Kvs"], [text, text, 80, 100]]).decode()
    data = select(table, catalog=catalog)[1]
    line = lines_of(data)[0]
    assert {line[name].strip() for name in ("Tag", "Service", "Model", "Part number")} == {text}
    with zipfile.ZipFile(io.BytesIO(data)) as parts:
        sheets = b"".join(parts.read(name) for name in parts.namelist() if "worksheets" in name)
    assert (b"<f" not in sheets, b"<hyperlink" not in sheets) == (True, True)
    cells = csv.reader(
        io.StringIO(select(table, form="csv", catalog=catalog)[1].decode("utf-8-sig"))
    )
    assert [cell for row in cells for cell in row if cell.startswith(("=", "+", "@"))] == []


def test_the_pdf_has_a_summary_and_a_sheet_a_tag(select):
    table = [
        HEADER,
        *CASES,
        ["FV-2", "max", "water", 900, 4.6, 3.6, 30],
        ["FV-3", "max", "what", 9, 4, 3, 30],
    ]
    offer, sheet = pages_of(select(table, form="pdf")[1])
    for said in ("FV-1", "G80", "P-80", "1,500.50", "FV-2 Not offered", "FV-3 Not offered"):
        assert said in offer
    assert "FV-1" in sheet


def test_http_gives_what_the_command_does(select, client):
    files = {"file": as_csv([HEADER, *CASES]), "catalog": ("maker.csv", CATALOG)}
    for form in ("xlsx", "pdf", "json"):
        response = client.post(f"/v1/valve-list?select=true&output={form}", files=files)
        assert (response.status_code, response.content) == (
            200,
            select(files["file"], form=form)[1],
        )
    (valve,) = json.loads(response.content)["valves"]
    assert (valve["tag"], valve["selection"]["selected"]["id"]) == ("FV-1", "P-80")
    assert client.post("/v1/valve-list", files=files).status_code == 422
    faulty = client.post("/v1/valve-list?select=true", files=files | {"catalog": "Model,DN\nA,50"})
    assert faulty.json()["errors"][0]["pointer"] == "/catalog"


def test_the_example_enquiry_on_the_terminal(tmp_path, capsysbinary):
    main(["template", "--enquiry"])
    (tmp_path / "enquiry.csv").write_bytes(capsysbinary.readouterr().out)
    assert main(["select", str(tmp_path / "enquiry.csv")]) == 0
    shown = capsysbinary.readouterr().out.decode()
    assert shown.split()[:4] == ["Tag", "Valve", "Case", "Phase"]
    assert "5 selected" in shown
