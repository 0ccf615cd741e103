"""Tables in the layouts that makers publish. The figures are invented."""

import pytest
from pytest import approx

from tests.importing.catalog.files import entries, workbook
from tests.support.server import ROOT

FOLDER = ROOT / "tests/data/catalogs/makers"
GX = {"model": "GX-2", "style": "globe", "size": "2 in"}

STORED = {
    "extra-columns.csv": [
        GX
        | {"rated_cv": 46, "characteristic": "equal_percentage"}
        | {"body_material": "WCB", "pressure_class": 300}
    ],
    "hvac-price-list.csv": [
        {"rated_kv": 1.6, "size": "15 DN", "max_pressure": "16 barg", "id": "100-001"},
        {"rated_kv": 10, "size": "25 DN", "max_pressure": "16 barg", "id": "100-002"},
    ],
    "kvs-in-l-per-min.csv": [{"rated_kv": 3.6}, {"rated_kv": 9.6}],
    "reduced-trims-below.csv": [GX | {"rated_cv": cv} for cv in (46, 26, 12)],
    "travel-in-mm.csv": [{"travel_at": [10, 25, 50, 75, 100], "kv_at": [1.6, 3, 7.5, 18, 40]}],
    "wide-cv-by-travel.csv": [
        GX | {"travel_at": [10, 20, 50, 80, 100], "cv_at": [1.6, 2.9, 10.6, 39, 56], "fl": 0.85}
    ],
}

TABLES = {
    "a row for each coefficient, under a header of two rows": (
        "Design QT globe valve\nEqual Percentage - Flow Up\n"
        '"Valve Size, NPS",Port Diameter,,Maximum Travel,,Flow Coefficient,'
        "Valve Opening—Percent of Total Travel,,,FL(1)\n"
        ",mm,Inches,mm,Inches,,10,50,100,\n"
        "1,25.4,1,19,0.75,Cv,0.79,3.2,13.2,0.96\n,,,,,Kv,0.683,2.77,11.4,---\n"
        ",,,,,XT,0.64,0.6,0.88,---\n,,,,,Fd,0.09,0.2,0.5,---\n"
        "1-1/2,38.1,1.5,19,0.75,Cv,0.8,5.5,28,0.97\n,,,,,XT,0.72,0.68,0.84,---\n"
        "1. At 100% travel.\n",
        [
            {"size": "1 NPS", "style": "globe", "cv_at": [0.79, 3.2, 13.2], "fl": 0.96}
            | {"xt_at": [0.64, 0.6, 0.88], "fd_at": [0.09, 0.2, 0.5]},
            {"size": "1.5 NPS", "travel_at": [10, 50, 100], "model": "Design QT globe valve"},
        ],
    ),
    "one FL row for every size": (
        "Series 77 single seat, Cv against travel\nPercent of travel,,10,50,100\n"
        "FL,,0.94,0.92,0.9\n"
        '1",,1,5,12\n2",,4,20,46\n',
        [{"size": "1 in", "fl_at": [0.94, 0.92, 0.9]}, {"size": "2 in", "cv_at": [4, 20, 46]}],
    ),
    "butterflies with bare angles": (
        "Butterfly valve BV9 - Kv values\nDN,10,20,30,40,50,60,70,80,90\n"
        "50,1,4,9,17,28,45,70,95,110\n100,10,20,30,40,50,60,70,80,90\n",
        [{"style": "butterfly", "angle_at": list(range(10, 91, 10))}, {"size": "100 DN"}],
    ),
    "angles downward, and thousands": (
        "High-performance butterfly valves (Cv)\nSize,90°,60°,30°\n"
        '6","1,350",600,150\n8","2,800","1,200",310.5\n',
        [{"style": "butterfly_offset", "cv_at": [1350, 600, 150]}, {"cv_at": [2800, 1200, 310.5]}],
    ),
    "thousands that only their neighbours settle": (
        'Cv,30°,60°,90°\n6",150,600,"1,350"\n',
        [{"size": "6 in", "cv_at": [150, 600, 1350]}],
    ),
    "a valve in each column": (
        "Type 99 globe valve\nDN;15;20;25\nKvs;4;6,3;10\nCv;5;7,5;12\nTravel [mm];15;15;15\n",
        [{"size": "15 DN", "rated_kv": 4}, {"rated_kv": 6.3}, {"size": "25 DN", "rated_kv": 10}],
    ),
    "sizes across and angles down": (
        "Kv of V-ball valves\nAngle,DN50,DN80\n30,12,30\n60,50,120\n90,130,330\n",
        [{"style": "segmented_ball", "kv_at": [12, 50, 130]}, {"angle_at": [30, 60, 90]}],
    ),
    "an HVAC range with a row of units": (
        "Type;Stock no.;DN;kvs;Sv;Δps;Δpmax;Medium temperature;List price\n"
        ";;;[m³/h];;[kPa];[kPa];[°C];EUR\n"
        "VV.15-4;S55-100;15;4;>50;1600;400;-10...150;1.250,00\n",
        [
            {"id": "S55-100", "rated_kv": 4, "rangeability": 50, "max_pressure_drop": "400 kPa"}
            | {"min_temperature": "-10 degC", "max_temperature": "150 degC", "price": 1250}
        ],
    ),
    "an American HVAC list": (
        "Model #,Cv,Size [in],Valve type,Body rating [psi],Close-off [psi],List Price\n"
        'B9,0.8,½,Ball,600,200,"$1,204.00"\nB10,1.2,3/4,Ball,600,200,call\n',
        [
            {"model": "B9", "rated_cv": 0.8, "size": "0.5 in", "style": "ball", "price": 1204}
            | {"max_pressure": "600 psi", "max_pressure_drop": "200 psi"},
            {"size": "0.75 in", "price": None, "attributes": {"List Price": "call"}},
        ],
    ),
    "dittos": (
        "Model\tStyle\tSize\tCv\tChar.\nA1\tGlobe, single seat\tDN50\t46\t=%\n"
        "〃\t〃\tdo.\t26\tEQP\n",
        [{"model": "A1", "style": "globe", "size": "50 DN", "characteristic": "equal_percentage"}]
        * 2,
    ),
    "a body's own row": (
        "Model,Style,Size,Class,Kvs,Part number\nA1,cage,DN80,300#,,\n,,,,100,P1\n,,,,63,P2\n"
        ",,DN100,,160,\nB1,,DN25,,10,\n",
        [
            {"model": "A1", "style": "globe_cage", "pressure_class": 300, "id": "P1"},
            {"size": "80 DN", "rated_kv": 63, "id": "P2"},
            {"model": "A1", "size": "100 DN", "pressure_class": 300, "id": None},
            {"model": "B1", "style": None, "pressure_class": None},
        ],
    ),
    "subheadings": (
        "Model,DN,Kvs\nLinear\nA1,25,10\nEqual percentage\nA2,25,10\n\nNote: all figures ±10 %.\n",
        [{"characteristic": "linear"}, {"characteristic": "equal_percentage"}],
    ),
    "tables one under another, and dimensions": (
        "Globe valves GV\nDN,Kvs\n25,10\n\nButterfly valves BV\nDN,Kvs\n100,600\n\n"
        "Dimensions\nDN,L,H\n25,160,200\n",
        [{"model": "Globe valves GV", "style": "globe"}, {"style": "butterfly", "rated_kv": 600}],
    ),
    "a table of torques, and one of FL": (
        "Cv\nDN,30°,60°,90°\n100,80,300,600\n\nFL\nDN,30°,60°,90°\n100,0.8,0.7,0.55\n\n"
        "Torque [Nm]\nDN,30°,60°,90°\n100,10,30,50\n",
        [{"cv_at": [80, 300, 600], "fl_at": [0.8, 0.7, 0.55]}],
    ),
    "a sheet for each valve": (
        {
            "Read me": "Figures of 2031",
            "One": 'Model:|GX-2\nSize:|2"\nStyle:|Globe\nClass:|ANSI 600\n\n'
            "Travel %|10|50|100\nCv|2|11|56\nFL|0.9|0.88|0.85",
            "RB 80 ball DN80": "Angle|Kv|xT\n30|20|0.6\n60|110|0.4\n90|300|0.2",
        },
        [
            GX | {"pressure_class": 600, "cv_at": [2, 11, 56], "fl_at": [0.9, 0.88, 0.85]},
            {
                "model": "RB 80 ball DN80",
                "style": "ball",
                "size": "80 DN",
                "angle_at": [30, 60, 90],
            },
        ],
    ),
    "labelled cells in one row, hard on the header": (
        {"A": "Model|GX-2|Size|DN50|Stroke|40|mm\nTravel [mm]|Kv\n10|4\n20|12\n30|25"},
        [{"model": "GX-2", "size": "50 DN", "travel_at": [25, 50, 75]}],
    ),
    "labelled cells in one column, hard on the header": (
        {"A": "Model|GX-2\nSize|DN50\nRated Cv|56\nTravel|Cv\n10|4\n100|56"},
        [{"model": "GX-2", "size": "50 DN", "rated_cv": 56, "travel_at": [10, 100]}],
    ),
    "labelled cells alone": (
        {"A": "Model|GX-2\nValve type|Eccentric plug\nDN|50\nKvs|40\nFL|0.85"},
        [{"model": "GX-2", "style": "eccentric_plug", "size": "50 DN", "rated_kv": 40, "fl": 0.85}],
    ),
    "percentages as a workbook keeps them": (
        {"Kv": "Model|DN|0.1|0.5|1\nA1|25|0.4|2|10"},
        [{"travel_at": [10, 50, 100], "kv_at": [0.4, 2, 10]}],
    ),
    "merged cells": (
        workbook(
            {"S": "Model|Size|Cv|||FL\n||10|50|100|\nA1|DN50|2|11|56|0.9\n||1|5|26|0.92"},
            ["A1:A2", "B1:B2", "C1:E1", "F1:F2", "A3:A4", "B3:B4"],
        ),
        [{"cv_at": [2, 11, 56], "fl": 0.9}, {"model": "A1", "cv_at": [1, 5, 26], "fl": 0.92}],
    ),
    "a group over the whole header": (
        ",,Kv [l/min] at % of travel,,\nModel,DN,10,50,100\nA1,15,5,20,50\n",
        [{"travel_at": [10, 50, 100], "kv_at": [0.3, 1.2, 3]}],
    ),
    "groups side by side": (
        "Model,DN,Cv,,,FL,,\n,,10,50,100,10,50,100\nA1,50,2,11,56,0.95,0.9,0.85\n",
        [{"cv_at": [2, 11, 56], "fl_at": [0.95, 0.9, 0.85]}],
    ),
    "Cv and Kv under each angle": (
        "Size,,30°,,90°,\nDN,NPS,Cv,Kv,Cv,Kv\n100,4,100,86.5,600,519\n",
        [{"size": "100 DN", "cv_at": [100, 600], "kv_at": [86.5, 519], "angle_at": [30, 90]}],
    ),
    "the quantity in each header": (
        "Model,Size,Cv @ 10%,Cv 50% open,Cv (100%),xT at 100%\nA1,DN50,2,11,56,0.7\n",
        [{"cv_at": [2, 11, 56], "xt": 0.7}],
    ),
    "millimetres across": (
        "Model,DN,Stroke [mm],Kv 5 mm,Kv 10 mm,Kv 20 mm\nA1,25,20,1,3,10\n",
        [{"travel_at": [25, 50, 100], "kv_at": [1, 3, 10]}],
    ),
    "older factors": (
        "Size,Coefficient,10%,100%,Km\nNPS 2,Cv,2,50,0.81\n,Cg,64,1800,\n,Cs,3.2,90,\n",
        [{"xt_at": [(32 / 40) ** 2, (36 / 40) ** 2], "km": 0.81}],
    ),
    "Cg beside a rating": ("Model,NPS,Cv,Cg\nA1,2,50,1700\n", [{"rated_cv": 50, "c1": 34}]),
    "two trims down the rows": (
        "Model,DN,Characteristic,Travel [%],Kvs\nA1,25,linear,50,5\n,,,100,10\n"
        ",,equal %,50,1.4\n,,,100,10\n",
        [{"kv_at": [5, 10]}, {"model": "A1", "size": "25 DN", "kv_at": [1.4, 10]}],
    ),
    "a stroke beside Kv": (
        "Model,DN,Travel [mm],Kv\nA1,25,15,10\n,,15,6.3\nA2,80,30,100\n",
        [{"rated_kv": 10}, {"rated_kv": 6.3, "size": "25 DN"}, {"rated_kv": 100}],
    ),
    "rows that look like headers": (
        "Model,Size,Trim,Rated Cv\nSV,DN50,Full,46\n,,40%,12\nCL,DN80,,100\nTotal,,,158\n",
        [{"model": "SV"}, {"model": "SV", "rated_cv": 12}, {"model": "CL"}],
    ),
    "units in the cells": (
        "Model,DN,Travel,Cv\nA1,50,5 mm,3\n,,10 mm,10\n,,20 mm,50\n",
        [{"travel_at": [25, 50, 100]}],
    ),
    "a style in the description": (
        "Part no.,Description,DN,Opening,Kv\nP1,Wafer butterfly valve,100,30,80\n,,,90,600\n",
        [{"style": "butterfly", "angle_at": [30, 90]}],
    ),
    "German": (
        "Typ;Nennweite;Nenndruck;Kvs-Wert;Hub [mm];Kennlinie;Werkstoff;Bestell-Nr.\n"
        "RV 2;DN 25;PN 40;6,3;20;gleichprozentig;1.4408;007\n",
        [
            {"max_pressure": "40 barg", "rated_kv": 6.3, "body_material": "CF8M", "id": "007"}
            | {"characteristic": "equal_percentage"}
        ],
    ),
    "a choice of classes": (
        'Model,Size,Rated Cv,ANSI Class,Body material\nA1,DN50 (2"),46,150-600,A216 WCB\n',
        [{"pressure_class": each, "size": "50 DN"} for each in (150, 300, 600)],
    ),
    "limits under a group": (
        "Model,Size,Flow coefficient,,Temperature [°F],\n,mm,Cv,Kv,min,max\nA1,50,46,40,-20,450\n",
        [
            {"size": "50 mm", "rated_cv": 46, "rated_kv": 40}
            | {"min_temperature": "-20 degF", "max_temperature": "450 degF"}
        ],
    ),
    "a rating that tells the figures": (
        "Model,DN,Kvs,10%,50%,100%\nA1,25,10,0.3,1.4,10\n",
        [{"kv_at": [0.3, 1.4, 10]}],
    ),
    "a note that tells them, and one that converts": (
        "DN,30°,60°,90°\n100,80,300,600\n\nFigures are Cv. For Kv, multiply by 0.865.\n",
        [{"cv_at": [80, 300, 600]}],
    ),
    "a unit in a note": (
        "Model,DN,Kvs\nA1,15,60\n\nAll Kvs values in l/min\n",
        [{"rated_kv": 3.6}],
    ),
    "imperial gallons": (
        "Model,NPS,Cv [UK gpm]\nA1,2,100\n",
        [{"rated_cv": approx(100 * 4.54609 / 3.785411784)}],
    ),
    "an angle valve among the rows": (
        "Model,Style,Size,,10%,50%,100%\nA1,Globe,DN25,Cv,1,5,10\n\nA2,Angle,DN80,Cv,10,50,100\n",
        [{"style": "globe"}, {"style": "angle", "cv_at": [10, 50, 100]}],
    ),
    "the direction of flow": (
        "Series,Style,Size,Flow direction,Max Cv\nA1,globe,2,Flow to close,46\n,,3,FTO,110\n",
        [{"style": "globe_flow_to_close", "size": "2 NPS"}, {"style": "globe", "model": "A1"}],
    ),
}


def assert_holds(found, expected):
    assert len(found) == len(expected), found
    for entry, fields in zip(found, expected, strict=True):
        wanted = {name: approx(v) if isinstance(v, list) else v for name, v in fields.items()}
        assert {name: entry.get(name) for name in fields} == wanted, entry


@pytest.mark.parametrize("name", STORED)
def test_a_stored_file(name):
    assert_holds(entries((FOLDER / name).read_bytes(), name), STORED[name])


@pytest.mark.parametrize("name", TABLES)
def test_a_makers_table(name):
    content, expected = TABLES[name]
    assert_holds(entries(content), expected)


@pytest.mark.parametrize(
    ("written", "style"),
    [
        ("Globe, double seat", "globe_double_port"),
        ("Cage-guided globe", "globe_cage"),
        ("Angle, venturi", "angle_venturi"),
        ("Globe (angle)", "angle"),
        ("Vee-Ball", "segmented_ball"),
        ("Full bore ball", "ball"),
        ("Triple eccentric butterfly", "butterfly_offset"),
        ("Rotary globe", "eccentric_plug"),
        ("Globe-flow to close", "globe_flow_to_close"),
    ],
)
def test_a_style_as_written(written, style):
    assert entries(f"Model;Style;Kvs\nA1;{written};10\n")[0]["style"] == style


@pytest.mark.parametrize(
    ("columns", "none", "large", "small"),
    [("Kvs", "", "40", "25"), ("Kv at 50%,Kv at 100%", ",", "6,40", "4,25")],
)
def test_a_bodys_own_row_holds_for_its_trims_and_no_others(columns, none, large, small):
    rows = [
        f"Model,Style,DN,FL,Ends,Part number,{columns}",
        f"A,globe,50,0.7,flanged,P1,{none}\n,,,,,,{large}\n,,,,,,{small}",
        f"B,globe,,0.8,threaded,,{none}\n,,50,,,,{small}\n,,65,0.75,,,{large}",
        f"C,globe,50,,,,{large}",
    ]
    found = entries("\n".join(rows))
    assert [(each["model"], each.get("fl"), each.get("attributes")) for each in found] == [
        *[("A", 0.7, {"Ends": "flanged"})] * 2,
        ("B", 0.8, {"Ends": "threaded"}),
        ("B", 0.75, {"Ends": "threaded"}),
        ("C", None, None),
    ]
    assert "id" not in found[1]


@pytest.mark.parametrize(
    ("header", "cell", "tightness"),
    [
        ("Leakage class", "4", "IV"),
        ("Leakage class (IEC 60534-4)", "5", "V"),
        ("Leakage", "< 5 %", None),
        ("Leakage [% of Kvs]", "2", None),
        ("Leakage [ml/min]", "6", None),
    ],
)
def test_a_rate_of_leakage_is_no_class_and_a_trim_has_its_bodys(header, cell, tightness):
    found = entries(f"Model,DN,Kvs,{header}\nA,50,40,{cell}\n,,25,\n")
    assert [each.get("leakage_class") for each in found] == [tightness] * 2


def test_a_temperature_marked_min_is_the_lowest():
    (entry,) = entries("Model,DN,Kvs,Temperature [°C]\nA,50,40,min. -10\n")
    assert (entry["min_temperature"], entry.get("max_temperature")) == ("-10 degC", None)
