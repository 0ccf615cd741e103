"""Headers that change what a unit means: multipliers, API gravity and normal conditions."""

import json
from math import sqrt
from urllib.parse import quote

import pytest
from pytest import approx

from tests.support.direct import ask, post, reply_to
from tests.support.lists import cautions, first, sized, verdicts

POUND = 0.45359237
MOLAR_VOLUME = 22.41397  # m3/kmol of an ideal gas at 0 °C and 1 atm
GAS = "Flow [Nm3/h],P1 [bara],P2 [bara],T [C]"


def read(text, query=""):
    """The first row's result, which has no caution and survives being sized again."""
    answer = sized(text, query=query)
    row = answer["rows"][0]
    assert "result" in row, row
    assert not cautions(row)
    again = reply_to("valve-list", text.encode(), f"{query}&output=csv".lstrip("&")).body
    assert verdicts(ask("valve-list", again, query=query)) == verdicts(answer)
    return row["result"]


def said(text, query=""):
    """The file's refusal, the last row's, or else that row's cautions."""
    answer = post("valve-list", text.encode(), query=query)
    row = answer["rows"][-1] if "rows" in answer else {"problem": answer}
    return row["problem"]["detail"] if "problem" in row else " ".join(cautions(row))


def columns(**given):
    return f"columns={quote(json.dumps(given))}"


def kv_of(kg_per_hour):
    """At 1 bar, a liquid as dense as Kv's own water flows at Kv m3/h."""
    return approx(kg_per_hour / 999.1, rel=1e-4)


@pytest.mark.parametrize(
    ("header", "kg_per_hour"),
    [
        *((f"Flow {each}", 12_000) for each in ("[x1000 kg/h]", "kg/h x 1000", "(kg/h × 1,000)")),
        *((f"Flow {each}", 12_000) for each in ("[10^3 kg/h]", "10³ kg/h", "(x1000) [kg/h]")),
        *((f"Flow {each}", 12_000) for each in ("['000 kg/h]", "in 1000 kg/h", "[1E3 kg/h]")),
        ("Flow [kg/h] in thousands", 12_000),
        ("Расход, тыс. кг/ч", 12_000),
        ("Max (1000 lb/h)", 12_000 * POUND),
        ("Flow 1000 lb/h", 12_000 * POUND),
        ("Flow [10⁶ kg/d]", 500_000),
        ("Flow [10^-3 kg/s]", 43.2),
    ],
)
def test_a_multiplier_in_a_header(header, kg_per_hour):
    result = read(f'Phase,SG,"{header}",dP [bar]\nliquid,1,12,1')
    assert result["kv"] == kv_of(kg_per_hour)
    assert any("multiplied" in note["message"] for note in result["assumptions"])


@pytest.mark.parametrize(
    "text",
    [
        "Phase,SG,Flow,dP\n,,1000 kg/h,bar\nliquid,1,12,1",
        "Phase,SG,Flow,dP [bar]\n,,10³ kg/h,\nliquid,1,12,1",
        "Phase,SG,Flow x1000,dP\n,,kg/h,bar\nliquid,1,12,1",
        "Phase,SG,Flow (x1000),dP\n,,kg/h,bar\nliquid,1,12,1",
        "Phase,SG,Flow (1000 kg/h),,dP [bar]\n,,Min,Max,\nliquid,1,12,20,1",
        "Phase,SG,Flow,Unit,dP [bar]\nliquid,1,12,1000 kg/h,1",
        "Phase,SG,Flow [t/h],dP [x100 kPa]\nliquid,1,12,1",
        "Phase,,liquid\nSG,,1\nFlow,10^3 kg/h,12\ndP,bar,1",
        ",Units,Max\nPhase,,liquid\nSG,,1\nFlow,1000 kg/h,12\ndP,bar,1",
        "Tag,,FV-1,FV-2\nPhase,,liquid,liquid\nSG,,1,1\nFlow,1000 kg/h,12,13\ndP,bar,1,1",
    ],
)
def test_a_multiplier_wherever_a_unit_may_stand(text):
    assert read(text)["kv"] == kv_of(12_000)


@pytest.mark.parametrize(
    "text",
    [
        "Phase,SG,Flow,dP\nliquid,1,1000 kg/h,1 bar",
        "Phase,SG,Flow,dP [bar]\nliquid,1,1000 kg/h,1",
        "Phase,liquid\nSG,1\nFlow,1000 kg/h\ndP,1 bar",
        "Phase: liquid\nSG: 1\nFlow: 1000 kg/h\ndP: 1 bar",
    ],
)
def test_a_flow_of_a_thousand_is_no_multiplier(text):
    assert read(text)["kv"] == kv_of(1000)


def test_a_repeated_row_of_units_is_no_valve():
    head = "Phase,SG,Flow,dP\n,,1000 kg/h,bar"
    rows = sized(head, "liquid,1,12,1", head, "liquid,1,6,1")["rows"]
    assert [row["result"]["kv"] for row in rows] == [kv_of(12_000), kv_of(6000)]


def test_a_flow_that_is_found_comes_back_in_the_plain_unit():
    flow = read("Phase,SG,Flow [10^3 kg/h],dP [bar],Kv\nliquid,1,,1,10")["flow"]
    assert flow == {"value": approx(9991, rel=1e-4), "unit": "kg/h"}


def test_the_option_columns_keeps_a_multiplier_or_gives_one():
    text = "Phase,SG,{},dP [bar]\nliquid,1,12,1"
    assert read(text.format("Flow x1000 [kg/h]"), columns(C="flow"))["kv"] == kv_of(12_000)
    assert read(text.format("Virtaus"), columns(C="flow [1000 kg/h]"))["kv"] == kv_of(12_000)
    assert "x1000" in said(text.format("x1000 virtaus [kg/h]"), columns(C="flow"))
    assert "x1000" in said(",,x1000\n" + text.format("Flow [kg/h]"), columns(C="flow"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Fluid,Flow [kg/h x 10^-3],dP [bar]\nwater,12,1", "or that they have been"),
        ("Fluid,Flow [x1000 klb/h],dP [bar]\nwater,12,1", "or that they have been"),
        ("Fluid,Flow [t/h],dP [bar x 100]\nwater,12,1", "or that they have been"),
        ("Fluid,Q [t/h],dP [bar],Viscosity x10³ [Pa.s]\nwater,12,1,1", "or that they have been"),
        ("Fluid,Flow [x1000 kg/h],dP [bar]\nwater,12 kg/h,1", "not multiplied"),
        ("Fluid,Flow,dP [bar]\nwater,2 x 1000 kg/h,1", "x 1000"),
        (",10³,\nFluid,Flow [kg/h],dP [bar]\nwater,12,1", "10³"),
        ("Fluid,Flow [kg/h],dP [bar]\n,10³,\nwater,12,1", "10³"),
        ("Fluid,Flow [kg/h],dP\n,1000 kg/h,bar\nwater,12,1", "beneath it"),
        ("Fluid,water\nFlow,12,kg/h\ndP,1,bar\nFlow in 1000 kg/h", "1000 kg/h"),
    ],
)
def test_a_multiplier_with_two_readings_is_never_guessed(text, cause):
    assert cause in said(text)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((each, "35") for each in ("API", "°API", "Gravity (deg API)", "Oil API gravity @ 60F")),
        ("Densidad API", "35"),
        ("API gravity", "35°"),
        ("Gravity\n,,,°API", "35"),
        ("API gravity\n,,,deg", "35"),
    ],
)
def test_api_gravity(header, cell):
    result = read(f"Fluid,Flow [gpm],dP [psi],{header}\nExport blend,100,1,{cell}")
    assert result["cv"] == approx(100 * sqrt(141.5 / (131.5 + 35)), rel=2e-4)


def test_api_gravity_gives_way_to_a_gravity_at_the_inlet_and_to_a_gas():
    head = "Phase,Flow [t/h],P1 [bara],P2 [bara],T [C],SG"
    for row in ("liquid,10,5,4,150,0.75", "gas,10,5,4,20,0.75"):
        assert read(f"{head},API\n{row},35")["kv"] == first(head, row)["kv"]


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("API gravity", "35,150", "used as if at the inlet"),
        ("Density [API]", "35,150", "used as if at the inlet"),
        ("API gravity", "0.85,20", "specific gravity"),
        ("API", "598,20", '"API" (D) is not read'),
        ("SG/API", "35,20", '"SG/API" (D) is not read'),
    ],
)
def test_an_api_gravity_in_doubt(header, cells, cause):
    fluid = "water" if "not read" in cause else "Export blend"
    assert cause in said(f"Fluid,Flow [gpm],dP [psi],{header},T [C]\n{fluid},100,1,{cells}")


@pytest.mark.parametrize(
    "header",
    [
        *("Normdichte [kg/Nm3]", "Normdichte [kg/m3]", "Dichte i.N. [kg/m³]", "Normdichte [g/L]"),
        *("Dichte im Normzustand [kg/m3]", "Normal density [kg/Nm3]", "Standard density [kg/Nm3]"),
    ],
)
def test_a_normal_density_gives_the_molar_mass(header):
    fluid = read(f"Fluid,{GAS},{header}\nKlärgas,1000,5,4,20,1.2")["fluid"]
    assert (fluid["phase"], fluid["molar_mass"]["value"]) == ("gas", approx(1.2 * MOLAR_VOLUME))


@pytest.mark.parametrize("header", ["Normdichte [kg/m3]", "Normal density [kg/Nm3]"])
def test_a_normal_density_beside_the_one_at_the_inlet(header):
    result = read(f"Phase,Max {GAS},{header},Density [kg/m3]\ngas,1000,50,40,20,0.8,41")
    assert result["mass_flow"]["value"] == approx(800)
    assert result["fluid"]["density"]["value"] == approx(41)


def test_a_liquids_normdichte_is_its_density_at_15_degrees():
    text = "Phase,Flow [m3/h],dP [bar],Normdichte [kg/m3],T [C]\nliquid,10,1,850,"
    assert read(f"{text}20")["kv"] == approx(10 * sqrt(850 / 999.1), rel=1e-4)
    assert "reference temperature" in said(f"{text}150")


@pytest.mark.parametrize("header", ["Normal density [kg/m3]", "Standard density [kg/m3]"])
def test_a_gas_density_whose_conditions_are_open(header):
    assert "kg/Nm3" in said(f"Phase,{GAS},{header}\ngas,1000,2,1.5,20,1.2")


def test_a_standard_density_gives_way_to_a_molar_mass():
    result = read(f"Phase,{GAS},Standard density [kg/m3],MW\ngas,1000,5,4,20,1.18,28")
    assert result["mass_flow"]["value"] == approx(1000 * 28 / MOLAR_VOLUME)


def test_a_normal_density_that_can_only_be_a_case():
    assert read(f"Phase,{GAS},Normal density [kg/m3],MW\ngas,1000,5,4,20,3.7,18")


@pytest.mark.parametrize("name", ["Durchfluss im Normzustand", "Normvolumenstrom", "Q i.N."])
def test_a_flow_at_normal_conditions_is_at_zero_degrees(name):
    text = f"Phase,,gas\nMW,,28\n{name},m3/h,1000\nP1,bara,5\nP2,bara,4\nT,C,20"
    assert read(text)["mass_flow"]["value"] == approx(1000 * 28 / MOLAR_VOLUME)
