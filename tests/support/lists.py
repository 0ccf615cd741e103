"""One valve list, and the ways to save it. Its Kv were calculated apart from the service."""

import csv
import io
import zipfile

import openpyxl
from pytest import approx

from tests.support.direct import ask

HEADERS = [
    *("Tag", "Service", "Phase", "Flow", "Flow unit", "Inlet pressure [barg]"),
    *("Outlet pressure [barg]", "Temperature [degC]", "Specific gravity", "Molar mass [kg/kmol]"),
    *("Specific heat ratio", "Vapor pressure [bara]", "FL", "xT"),
]
SHORT_HEADERS = ("TAG NO.|Description|State|Q|UoM|P1|P2|T1|SG|MW|Cp/Cv|Pv|Fl|Xt").split("|")  # noqa: SIM905
UNIT_ROW = ["", "", "", "", "", "bar(g)", "bar(g)", "°C", "-", "kg/kmol", "-", "bar(a)", "", ""]
ROWS = [
    ["FV-101", "Cooling water", "liquid", 120, "m³/h", 6.5, 4.2, 30, 0.996, "", "", 0.042, 0.9, ""],
    ["FV-102", "Diesel, day", "liquid", 42.5, "m3/h", 8, 6.25, 40, 0.84, "", "", 0.01, 0.85, ""],
    ["LV-103", "Condensate", "liquid", 18, "m3/h", 9, 0.5, 140, 0.927, "", "", 3.615, 0.9, ""],
    ["PV-201", "Fuel gas", "gas", 12500, "Nm3/h", 24, 18, 20, "", 17.4, 1.3, "", "", 0.7],
    ["PV-202", "Nitrogen", "gas", 85.5, "Nm3/h", 6, 0.05, 15, "", 28.01, 1.4, "", "", 0.72],
    ["TV-301", "Reboiler steam", "steam", 2400, "kg/h", 10, 7.5, "", "", "", "", "", "", 0.72],
    ["FV-401", "Pressures swapped", "liquid", 10, "m3/h", 3, 5, 20, 1, "", "", "", 0.9, ""],
]
EXPECTED = {
    "FV-101": (78.97, False),
    "FV-102": (29.44, False),
    "LV-103": (7.528, True),
    "PV-201": (33.82, False),
    "PV-202": (0.788, True),
    "TV-301": (22.77, False),
    "FV-401": "inconsistent_input",
}
PLAIN = [HEADERS, *ROWS]
TITLED = [["Control valve list, unit 100"], [], SHORT_HEADERS, UNIT_ROW, *ROWS[:3], [], *ROWS[3:]]


def as_text(rows, marks=".", blank=""):
    """`marks` is the decimal mark, and then the thousands mark if there is one."""
    table = str.maketrans({".": marks[0], ",": marks[1:]})

    def text(cell):
        return (cell or blank) if isinstance(cell, str) else f"{cell:,}".translate(table)

    return [[text(cell) for cell in row] for row in rows]


def as_csv(rows, separator=",", marks=".", encoding="utf-8", end="\n", start="", blank=""):
    stream = io.StringIO(newline="")
    csv.writer(stream, delimiter=separator, lineterminator=end).writerows(
        as_text(rows, marks, blank)
    )
    return (start + stream.getvalue()).encode(encoding)


def as_xlsx(*sheets, change=lambda workbook: None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for rows in sheets:
        sheet = workbook.create_sheet()
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    change(workbook)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def outcomes(answer):
    return {
        row["tag"]: row["problem"]["code"]
        if "problem" in row
        else (approx(row["result"]["kv"], rel=0.005), row["result"]["choked"])
        for row in answer["rows"]
    }


def sized(*lines, query=""):
    return ask("valve-list", "\n".join(lines).encode(), query=query)


def first(*lines, query=""):
    row = sized(*lines, query=query)["rows"][0]
    return row.get("result") or row["problem"]


def repacked(name, change):
    source, stream = zipfile.ZipFile(io.BytesIO(WORKBOOK)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for each in {*source.namelist(), name}:
            content = source.read(each) if each in source.namelist() else b""
            target.writestr(each, change(content) if each == name else content)
    return stream.getvalue()


WORKBOOK = as_xlsx(PLAIN)
SHEET = "xl/worksheets/sheet1.xml"

_OF_THE_READING = ("column_ignored", "header_not_understood", "reading_in_doubt")


def cautions(row):
    """What a sized row's cautions say about how it was read."""
    notes = row["result"]["warnings"]
    return [n["message"] for n in notes if n["code"] in _OF_THE_READING and n["severity"] != "info"]


def verdicts(answer):
    """What sizing an output again must keep, wherever the rows then stand."""
    return [
        (
            row.get("tag"),
            row.get("case"),
            row["problem"]["code"] if "problem" in row else f"{row['result']['kv']:.8g}",
            "result" in row and bool(cautions(row)),
        )
        for row in answer["rows"]
    ]
