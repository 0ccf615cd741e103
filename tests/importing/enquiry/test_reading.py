"""Layouts, notes and cells beyond the plain list: each is read, or its row says why not."""

import json
from datetime import date
from urllib.parse import quote

import pytest
from openpyxl.styles import Font
from pytest import approx

from tests.support.direct import ask, codes, post, refused, reply_to
from tests.support.lists import PLAIN, TITLED, as_xlsx, cautions, sized, verdicts
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.schemas.bulk import ValveListQuery

HEAD = "Tag,Fluid,Flow [m3/h],P1 [barg],P2 [barg],Temp [C]"
ROW = "FV-1,water,120,6.5,4.2,30"
STEAM = "Tag,Case,Fluid,Flow [kg/h],P1 [barg],P2 [barg],T [C]"
# The Kv of the duties in tests/data/lists/as-sent.
LEAST, USUAL, MOST = 20.7626, 59.6672, 79.0004
STEAM_LEAST, STEAM_MOST = 11.0796, 45.741

READ = {
    "an operating pressure": (
        "Fluid,Flow [m3/u],Design Press barg,Oper Press barg,Temp [C],dP "
        "[bar]\nwater,120,16,6.5,30,2.3",
        [MOST],
    ),
    "a pipe with its schedule, or its line number": (
        f'{HEAD},Line size\n{ROW},"6"" Sch 40"\nB{ROW},DN150 XS\nC{ROW},"6""-CW-1001-A1A"',
        [MOST] * 3,
    ),
    "a design group beside cases": (
        "Tag,Fluid,Min,,Max,,Design,,Temp\n,,Flow,dP,Flow,dP,Pressure,Temp,\n"
        ",,m3/h,bar,m3/h,bar,barg,C,C\nFV-1,water,80,4,100,1,16,90,15",
        [40, 100],
    ),
    "a ditto under an inherited cell": (
        f"{STEAM}\nA,min,water,39827,7.5,3.8,30\n,max,,119480,6.5,4.2,\nB,max,-do-,119480,6.5,4.2,same",
        [LEAST, MOST, MOST],
    ),
    "a rating beside a design drop": (
        "Tag,Fluid,Flow [m3/h],Design dP [bar],Valve Kv\nV-2,water,100,4,63",
        [50],
    ),
    "units in a title": (
        f"All pressures in barg. Flows in m3/h\nTag,Fluid,Flow,P1,P2,Temp [C]\n{ROW}",
        [MOST],
    ),
    "a title with numbers": (f"Unit 12: 40 bar steam system\nDoc 7,Rev 2\n{HEAD}\n{ROW}", [MOST]),
    "three levels": (
        "Tag,Fluid,Flow,,Pressure,,,,Temp\n,,,,Inlet,,Outlet,,\n,,Min,Max,Min,Max,Min,Max,\n"
        ",,m3/h,,barg,,barg,,C\nFV-1,water,40,120,7.5,6.5,3.8,4.2,30",
        [LEAST, MOST],
    ),
    "cases of the list's own": (
        ",,Summer,,Winter,\nTag,Fluid,Flow [m3/h],dP [bar],Flow [m3/h],dP [bar]\n"
        "FV-1,water,40,1,100,4",
        [40, 50],
    ),
    "slashes": (
        "Fluid,Flow min/norm/max [m3/h],P1 [barg],P2 [barg],T [C]\n"
        "water,40/100/120,7.5/6.8/6.5,3.8/4/4.2,30",
        [LEAST, USUAL, MOST],
    ),
    "a head row, and a shut-off row": (
        f"{STEAM}\nPV-1,,steam,,,30,400\n,Min,,4000,42,,\n,Max,,15000,40,,\n,Shut-off,,,50,0,",
        [STEAM_LEAST, STEAM_MOST],
    ),
    "water and steam groups": (
        ",,WATER,,STEAM,,\nMARK,SERVES,GPM,MAX PD (PSI),LB/HR,INLET PSIG,OUTLET PSIG\n"
        "CV-1,AHU-1,85,5,,,\nCV-2,HX-1,,,5291,145.04,108.78",
        [32.88, 22.766],
    ),
    "a second table": (
        f"{HEAD}\n{ROW}\n\nSTEAM\nTag,Fluid,Q [kg/h],P1 [barg],P2 [barg]\nTV-1,steam,2400,10,7.5",
        [MOST, 22.766],
    ),
    "a case with no flow, to two decimals": (
        "Phase,SG,Q min [m3/h],Q max [m3/h],dP [bar]\nliquid,1,0.00,10.00,4",
        [5],
    ),
    "a shut-off row with no flow, in its unit": (
        "Tag,Case,Phase,SG,Flow,dP [bar]\nA,Max,liquid,1,10 m3/h,4\n,Shut-off,,,0 m3/h,16",
        [5],
    ),
    "one flow in two units": (f"{HEAD},Flow [gpm]\n{ROW},528", [MOST]),
    "by mass and by volume": (f"{HEAD},Mass flow [kg/h]\n{ROW},119510", [MOST]),
    "the list's own result": (f"{HEAD},Required Cv\n{ROW},91", [MOST]),
    "a column of ticks": (f"{HEAD},Deleted\nFV-2,water,1,6,4,30,Y\n{ROW},N", [MOST]),
    "cases across the columns": (
        "Tag,CV-1,,CV-2\nCase,Min,Max,Max\nFluid,water,,water\nFlow [m3/h],40,120,120\n"
        "P1 [barg],7.5,6.5,6.5\nP2 [barg],3.8,4.2,4.2\nT [C],30,,30",
        [LEAST, MOST, MOST],
    ),
    "a datasheet with its hardware": (
        "GENERAL,1,Tag No.,PV-1,,,,,,,\n,2,Service,Steam pressure control\nPROCESS,3,Fluid,Steam\n"
        ",4,,Case 1,Case 2,Units\n,5,Flow rate,4000,15000,kg/h\n"
        ",6,Inlet pressure,43.013,41.013,bar,(a)\n,7,Outlet pressure,30,,bar,(g)\n"
        ",8,Temperature,400,,°C\nBODY,9,Type,Globe,,,ACTUATOR,20,Type,Diaphragm\n"
        ",10,Size,By vendor,,,,21,Size,40\n,11,Material,WCB,,,,22,Supply pressure,4,barg",
        [STEAM_LEAST, STEAM_MOST],
    ),
    "a datasheet's shared rows": (
        "Tag,PV-1\nPhase,Gas\n,Units,Max Flow\nFlow Rate,Nm3/h,12500\nInlet Pressure,barg,24\n"
        "Outlet Pressure,barg,18\nInlet Temperature,°C,20\nSpec Wt/Spec Grav/Mol Wt,,17.4\n"
        "Viscosity/Spec Heats Ratio,,1.3",
        [33.6884],
    ),
    "design over operating conditions": (
        "Tag,PV-1\nFluid,steam\nDESIGN CONDITIONS\nPressure,50,barg\nTemperature,450,C\n"
        "OPERATING CONDITIONS\nFlow,15,t/h\nInlet / outlet pressure,40,30,barg\nTemperature,400,C",
        [STEAM_MOST],
    ),
    "inlet and outlet columns": (
        "Tag,PV-1\nFluid,steam\n,Unit,Inlet,Outlet\nFlow,t/h,15,15\nPressure,barg,40,30\n"
        "Temperature,C,400,393",
        [STEAM_MOST],
    ),
    "labels with colons": (
        "Fluid: water\nFlow: 120 m3/h\nP1: 6.5 barg\nP2: 4.2 barg\nTemperature: 30 C",
        [MOST],
    ),
}
SAID = {
    "Min dP": "Tag,Fluid,Max flow [m3/h],P1 [barg],Min dP [bar],Max dP [bar]\nFV-1,water,40,8,1,6",
    "all pressures are absolute": f"{HEAD}\n{ROW}\n\nNote: all pressures are absolute",
    "Drücke absolut": f"Alle Drücke absolut\n{HEAD}\n{ROW}",
    "20% margin": f"{HEAD}\n{ROW}\n\n1. Flows exclude a 20% margin",
    "0.85 bara": f"Atmospheric pressure: 0.85 bara\n{HEAD}\n{ROW}",
    "x 1000": f"{HEAD}\nFlows x 1000\n{ROW}",
    "Flows are in t/h": "Fluid,steam\nFlow,15,kg/h\nP1,40,barg\nP2,30,barg\n1. Flows are in t/h",
    "Flow in t/h": f"{HEAD},Remarks\n{ROW},Flow in t/h",
    "Margin": f"{HEAD},Margin\n{ROW},20%",
    "Pump data": ",,Pump data,\nTag,Fluid,Flow [m3/h],dP [bar]\nFV-1,water,120,6",
    "top of a range": "Fluid,Q min [gpm],Q max [gpm],dP min [psi],dP max [psi]\nwater,4,9,1,3",
    '"400" and "380"': f"{STEAM}\nA,Min,steam,1,42,30,400\n,Norm,,2,42,30,380\n,Max,,3,42,30,",
    "next valve": f"{STEAM}\n,Min,,1,42,30,\nA,Max,steam,2,42,30,400\n,Min,,1,42,30,",
    "Flow [gpm]": f"{HEAD},Flow [gpm]\nFV-2,water,120,6.5,4.2,30,\n{ROW},600",
    "Mass flow": f"{HEAD},Mass flow [kg/h]\n{ROW},60000",
    "own Cv": f"{HEAD},Required Cv\n{ROW},150",
    "power of ten": f"{HEAD}\nFV-1,water,10³,6.5,4.2,30",
    "ethylene or propylene": "Fluid,Glycol %,Flow (l/s),dP (kPa),T (C)\nWater,40,4,30,5",
    "SG @ 60F": "Phase,SG @ 60F,Flow [gpm],dP [psi],T [F]\nliquid,0.85,100,5,500",
    "Superheat": f"{STEAM},Superheat [K]\nA,,steam,900,10,5,250,20",
    "by mole": "Q [t/h],P1 [barg],dP [bar],Density [kg/m3],Molar vapour fraction\n3,9,2,650,0.2",
}


@pytest.mark.parametrize("name", READ)
def test_what_has_one_meaning_is_read_without_a_caution_also_when_sized_again(name):
    text, expected = READ[name]
    answer = sized(text)
    assert [row["result"]["kv"] for row in answer["rows"]] == approx(expected, rel=0.001)
    assert not any(map(cautions, answer["rows"]))
    again = reply_to("valve-list", text.encode(), "output=csv").body
    assert verdicts(ask("valve-list", again)) == verdicts(answer)


@pytest.mark.parametrize("cause", SAID)
def test_what_may_change_the_numbers_is_named_on_the_row_also_when_sized_again(cause):
    again = reply_to("valve-list", SAID[cause].encode(), "output=xlsx").body
    for data in (SAID[cause].encode(), again):
        row = ask("valve-list", data)["rows"][-1]
        assert cause in (row["problem"]["detail"] if "problem" in row else " ".join(cautions(row)))


def test_a_liquid_flow_beside_a_gas_flow_is_two_phases():
    both, liquid = sized(
        "Liquid flow [kg/h],Gas flow [t/h],P1 [barg],P2 [barg],Liquid density,Gas density",
        *(f"25500,{gas},20,12,650 kg/m3,20 kg/m3" for gas in (4.5, 0)),
    )["rows"]
    assert both["result"]["fluid"]["vapor_fraction"] == approx(0.15)
    assert both["result"]["mass_flow"]["value"] == approx(30_000)
    assert liquid["result"]["fluid"]["phase"] == "liquid"


def test_only_the_largest_case_can_be_oversized():
    rows = sized(
        "Tag,Case,Fluid,Flow [m3/h],dP [bar],Kvs",
        *("A,Min,water,3,1,100", ",Max,,70,1,", "B,Min,water,3,1,100", ",Max,,5,1,"),
    )["rows"]
    assert ["oversized" in codes(row["result"]["warnings"]) for row in rows] == [0, 0, 0, 1]


def test_a_struck_cell_is_not_used_and_is_named():
    rows = [HEAD.split(","), ["PV-1", "steam", "15 t/h", 40, 30, 400]]
    data = as_xlsx(rows, change=lambda book: setattr(book.active["F2"], "font", Font(strike=True)))
    for each in (data, reply_to("valve-list", data, "output=csv").body):
        assert "struck out" in cautions(ask("valve-list", each)["rows"][0])[0]


def test_every_sheet_is_read_or_listed():
    blank = [["Tag"], ["", "Units", "Max Flow"], ["Flow rate", "m3/h"], ["Inlet pressure", "barg"]]
    sheets = (PLAIN[:2], blank, [*TITLED[:4], TITLED[5]], PLAIN)
    data = as_xlsx(*sheets, change=lambda book: setattr(book["Sheet3"], "sheet_state", "hidden"))
    answer = ask("valve-list", data)
    assert [row["sheet"] for row in answer["rows"]] == ["Sheet", "Sheet2"]
    assert [each["sheet"] for each in answer["ignored_sheets"]] == ["Sheet1", "Sheet3"]


def test_a_sheet_of_notes_bears_on_the_list():
    data = as_xlsx([["All pressures are absolute"]], PLAIN[:2])
    for each in (data, reply_to("valve-list", data, "output=xlsx").body):
        assert "are absolute" in ask("valve-list", each)["rows"][0]["problem"]["detail"]


def _with(columns):
    return f"fluid=water&columns={quote(json.dumps(columns))}"


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (
            "Nro,Virtaus,Paine,Vanha\nFV-1,120,2.3,9",
            {"A": "tag", "Virtaus": "flow [m3/h] @max", "C": "dP [bar]", "vanha": "ignore"},
        ),
        (
            "Tunnus,FV-1\nVirtaus,m3/h,120\nPaine,bar,2.3",
            {"Tunnus": "tag", "2": "flow @Maximum", "A3": "pressure_drop"},
        ),
        (
            "Tag,Flow max [kg/h],dP [bar],dP Rev B [bar]\n,x1000,,\nFV-1,120,9,2.3\n\nFlows in t/h",
            {"B": "flow [m3/h] @max", "dP Rev B [bar]": "pressure_drop"},
        ),
    ],
)
def test_the_option_columns_settles_the_reading(text, columns):
    (row,) = sized(text, query=_with(columns))["rows"]
    assert (row["tag"], row["case"], cautions(row)) == ("FV-1", "max", [])
    assert row["result"]["kv"] == approx(79.138, rel=0.001)


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ({"Flw": "flow"}, '"Flw" is no header'),
        ({"Z": "flow"}, '"Z" is no header'),
        ({"C": "flwo"}, "Did you mean flow"),
        ({"C": "flow [bar]"}, "not a unit of flow"),
        ({"A": "tag @max"}, "every case"),
        (["flow"], "JSON object"),
    ],
)
def test_a_fault_in_the_option_columns_is_named(columns, named):
    assert named in post("valve-list", f"{HEAD}\n{ROW}".encode(), query=_with(columns))["detail"]


def test_a_tag_has_its_terms_and_carries_its_harmless_cells():
    extra = {"Service": "Cooling", "Design pressure [bar]": "FV/16", "Design temp [C]": "-29/120"}
    extra |= {"Body material": "A216 WCB", "Leakage class": "Class IV", "Max noise [dBA]": 85}
    extra |= {"Shut-off dP [bar]": "high", "P&ID": "100-2", "Date": date(2026, 1, 2)}
    data = as_xlsx([[*HEAD.split(","), *extra], [*ROW.split(","), *extra.values()]])
    (line,) = ask("enquiry", data)["lines"]
    assert line["service"] == "Cooling"
    assert line["design_pressure"] == {"value": 16, "unit": "barg"}
    assert line["design_temperature"] == {"value": 120, "unit": "degC"}
    assert line["leakage_class"] == "IV"
    assert line["criteria"] == {"max_noise": 85, "material": "A216 WCB"}
    assert line["remarks"] == ["Shut-off dP [bar]: high"]
    assert line["attributes"]["P&ID"] == "100-2"
    assert line["attributes"]["Date"] == "2026-01-02"
    answer = ask("valve-list", data)
    assert "high" in answer["rows"][0]["result"]["warnings"][-1]["message"]
    assert answer["unread_columns"][-1] == {"column": "O", "header": "Date", "kind": "harmless"}


@pytest.mark.parametrize(
    ("inlet", "outlet", "drop"),
    [("1.600", "0", "1600 kPa"), ("1600,5", "100,5", "1500 kPa"), ("1.600", "100", None)],
)
def test_a_datasheets_shut_off_pressures_follow_its_decimal_mark(inlet, outlet, drop):
    text = (
        "Fluid;water\n;Units;Max;Shut-off\nFlow;m3/h;12,5\n"
        f"Inlet pressure;kPa;650;{inlet}\nOutlet pressure;kPa;420;{outlet}"
    )
    options = ValveListQuery()
    (tagged,) = parse_list(text.encode(), options, 10).tags
    assert str(tagged.terms.get("shutoff_pressure_drop")) == str(drop)


def test_cases_count_against_the_limit_on_rows():
    text = "Fluid,Q min [gpm],Q max [gpm],dP [psi]\n" + "water,1,2,3\n" * 3
    assert "5 cases" in refused("valve-list", text.encode(), "payload_too_large", max_rows=5)
