"""Figures that several valves share, trims side by side, and scaled figures. All are invented."""

import pytest

from tests.importing.catalog.files import entries, faults, remarks, workbook
from tests.importing.catalog.test_makers import assert_holds

TWO = 'Butterfly Cv\nSize,30°,90°\n4",70,600\n6",160,1500\n'
NAMED = 'Butterfly\nSize,,30°,90°\n4",Cv,70,600\n6",Cv,160,1500\n'
BOTH = [{"cv_at": [70, 600], "fl_at": [0.8, 0.5]}, {"cv_at": [160, 1500], "fl_at": [0.8, 0.5]}]
LINEAR, EQUAL = {"characteristic": "linear"}, {"characteristic": "equal_percentage"}

TABLES = {
    "factors at the foot": (TWO + "FL,0.8,0.5\n", BOTH),
    "factors for all sizes": (NAMED + "All sizes,FL,0.8,0.5\n", BOTH),
    "factors in a table of their own": (TWO + "\nAngle,30°,90°\nFL,0.8,0.5\n", BOTH),
    "factors by size, under a title of their own": (
        TWO + '\nFL values\nSize,30°,90°\n4",0.8,0.5\n6",0.8,0.5\n',
        BOTH,
    ),
    "factors beside the sizes": (
        'Butterfly Cv\nAngle,4",6",FL\n30°,70,160,0.8\n90°,600,1500,0.5\n',
        BOTH,
    ),
    "factors over the subheadings": (
        'Cv\nSize,30°,90°\nFL,0.8,0.5\nWafer\n4",70,600\nLugged body\n6",160,1500\n',
        BOTH,
    ),
    "factors under each valve": (
        'Cv\nSize,50%,100%\n2",20,46\nFL,0.9,0.85\n3",50,110\nFL,0.8,0.75\n',
        [{"fl_at": [0.9, 0.85]}, {"fl_at": [0.8, 0.75]}],
    ),
    "factors over each valve": (
        'Cv\nSize,50%,100%\nFL,0.9,0.85\n2",20,46\nFL,0.8,0.75\n3",50,110\n',
        [{"fl_at": [0.9, 0.85]}, {"fl_at": [0.8, 0.75]}],
    ),
    "factors between the openings and the header": (
        {
            "S": "Percent of travel|||10|50|100\nFL|||0.93|0.92|0.9\n"
            "Valve size||Orifice dia. (in)|Rated Cv\ninches|mm\n"
            "1|25|0.375|0.4|2|3.8\n||0.812|1.2|6|12\n2|50|1.625|4.6|23|46"
        },
        [
            {"size": "1 in", "travel_at": [10, 50, 100], "cv_at": [0.4, 2, 3.8]},
            {"size": "1 in", "cv_at": [1.2, 6, 12], "fl_at": [0.93, 0.92, 0.9]},
            {"size": "2 in", "cv_at": [4.6, 23, 46], "seat_diameter": "1.625 in"},
        ],
    ),
    "factors in a note": (
        'DN,Kvs\n50,43\n"FL = 0.68, xT = 0.40 for all sizes"\n',
        [{"fl": 0.68, "xt": 0.4}],
    ),
    "a factor in a title": ("Globe valve (FL = 0.68)\nDN,Kvs\n50,40\n", [{"fl": 0.68}]),
    "a factor with a condition": ("DN,Kvs\n50,40\n\nWith a cage FL = 0.68\n", [{"fl": None}]),
    "a rating for each characteristic": (
        "DN,Kvs linear,Kvs equal percentage\n25,12,10\n",
        [LINEAR | {"rated_kv": 12}, EQUAL | {"rated_kv": 10}],
    ),
    "a subheading hard under the header": (
        "Kvs,DN\nLinear\n12,25\nEqual percentage\n10,25\n",
        [LINEAR | {"rated_kv": 12}, EQUAL | {"rated_kv": 10}],
    ),
    "a curve for each characteristic": (
        'Cv\nSize,Linear,,Equal percentage,\n,50%,100%,50%,100%\n2",24,48,7,40\n',
        [LINEAR | {"cv_at": [24, 48]}, EQUAL | {"cv_at": [7, 40]}],
    ),
    "reduced ports under a merged header": (
        workbook(
            {"S": "DN|Kvs|||Price\n|Full port|Reduced 1|Reduced 2\n25|10|6.3|4|90\n50|40|25|-|99"},
            ["A1:A2", "B1:D1"],
        ),
        [
            {"size": f"{dn} DN", "rated_kv": kvs, "price": None}
            for dn, kvs in ((25, 10), (50, 40), (25, 6.3), (50, 25), (25, 4))
        ],
    ),
    "a body whose first row lacks the trim": (
        "DN,PN,Kvs linear,Kvs equal %\n25,40,12,10\n50,16,48,\n,,,25\n",
        [{}, {}, {}, EQUAL | {"size": "50 DN", "max_pressure": "16 barg", "rated_kv": 25}],
    ),
    "an FL for each direction": (
        "NPS,Style,Rated Cv,FL flow to open,FL flow to close\n2,globe,46,0.9,0.8\n",
        [{"rated_cv": 46, "fl": 0.9}, {"style": "globe_flow_to_close", "fl": 0.8}],
    ),
    "reduced ports under a row of ratings": (
        "DN,25,50\nKvs,10,40\n,6.3,25\n",
        [{"rated_kv": 10}, {"rated_kv": 40}, {"size": "25 DN", "rated_kv": 6.3}, {"rated_kv": 25}],
    ),
    "a size in two rows": (
        "Nominal size,DN,15,25,50\n,NPS,½,1,2\nKvs,,4,10,40\n",
        [{"size": f"{dn} DN", "rated_kv": kvs} for dn, kvs in ((15, 4), (25, 10), (50, 40))],
    ),
    "a three-way valve": ("DN,Kvs A-AB,Kvs B-AB\n25,10,6.3\n", [{"rated_kv": 10}]),
    "Cv and Kv in one cell": ("NPS,Cv (Kv)\n2,46 (40)\n", [{"rated_cv": 46}]),
    "percent of the rating": (
        "GV globe, flow in % of Kvs\nDN,Kvs,10%,50%,100%\n50,40,3,14,100\n",
        [{"model": "GV globe", "kv_at": [1.2, 5.6, 40]}],
    ),
    "shares of the rating": (
        "DN,Kvs,Kv/Kvs,,\n,,10%,50%,100%\n50,40,0.03,0.14,1\n",
        [{"kv_at": [1.2, 5.6, 40]}],
    ),
    "a leakage that scales nothing": (
        "Leakage under Kvs x 10-4\nDN,Kvs,50%,100%\n80,100,14,100\n",
        [{"kv_at": [14, 100]}],
    ),
    "thousands as the angle falls": (
        'Cv\nNPS,90°,70°,50°\n8,"3,316","1,842",697\n',
        [{"cv_at": [3316, 1842, 697]}],
    ),
    "thousands down the ratings": ('NPS,Cv\n4,841\n6,"1,850"\n', [{}, {"rated_cv": 1850}]),
    "a small trim after a large one": (
        "model,rated_cv\nA,841\nB,1.850\n",
        [{}, {"rated_cv": 1.85}],
    ),
    "a stored number among decimal commas": (
        {"S": "DN|Kvs|Seat diameter [in]\n25|6,3|1.125"},
        [{"rated_kv": 6.3, "seat_diameter": "1.125 in"}],
    ),
    "French limits": (
        "Robinet à tournant sphérique\nDN;Kvs;Pression maxi (bar)\n50;140;16\n",
        [{"style": "ball", "max_pressure": "16 bar"}],
    ),
    "German limits": (
        "DN;Kvs;max. Betriebsdruck [bar];zul. Differenzdruck [bar];Betriebstemperatur [°C]\n"
        "50;40;16;10;-10...120\n",
        [{"max_pressure": "16 bar", "max_pressure_drop": "10 bar", "max_temperature": "120 degC"}],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_makers_table(name):
    content, expected = TABLES[name]
    assert_holds(entries(content), expected)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (NAMED + ",FL,0.8,0.5\n", "Write its size, or All"),
        ("Angle,30°,90°\nFL,0.8,0.5\n\n" + TWO, "belong to no valve"),
        ("Cv (x 1000)\nNPS,30°,90°\n24,3.2,30\n", "scaled"),
        ("Cv/d²\nNPS,30°,90°\n4,4,37\n", "scaled"),
        ("DN,Kvs\n600,30\n\nAll values in thousands\n", "scaled"),
        ("Percent of rated Cv\nNPS,50%,100%\n2,14,100\n", "need a column Kvs or Rated Cv"),
        ("Cv\nNPS,Rated Cv,50%,100%\n2,46,14,100\n", "not its rating"),
        ("Valve size,Line size,Cv\n2,2,210\n2,3,150\n", "include reducers"),
        ("NPS,Rated Cv,,\n2,4.6,23,46\n", "Column C has figures and no header"),
        ("NPS,Cv (Kv)\n2,40 (46)\n", "not a Cv and its Kv"),
        ("DN;Kvs\n400;12.500\n", "without a thousands mark.\n"),
    ],
)
def test_a_doubt_is_a_fault_with_its_cure(content, said):
    assert said in "\n".join(faults(content)) + "\n"


def test_format_1_opens_with_a_remark():
    assert "scaled" in remarks("Cv x 1000\nmodel,rated_cv\nA,30\n")
