"""Spellings, numbers and conversion. Each factor follows from its unit's definition."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, codes, refused, without
from tests.support.duties import AIR, HOT_WATER, WATER
from valvesizer.errors import RefusalError
from valvesizer.inputs.output_units import rounded
from valvesizer.units import lookup
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.numbers import split_number
from valvesizer.units.quantities import parse_quantity


def convert(value, source, target, **more):
    return ask("convert", {"value": value, "from_unit": source, "to_unit": target} | more)["value"]


SCF = 0.028316846592 * 273.15 / (519.67 / 1.8)  # in Nm3
FACTORS = {
    "Pa": {
        1: "PAL|N/m²", 100: "hPa|mbar|MBR|A97", 1e3: "KPA|k Pa", 1e6: "MPa|mpa|MPA|N/mm2",
        1e5: "bar|BAR|Bar", 101325: "atm|ATM", 6894.757: "psi|PS|lbf/in^2", 133.3224: "torr|mmHg",
        98066.5: "kgf/cm2|kg/cm²|E42", 3386.389: "inHg|in Hg", 9.80665: "mmH2O|mm H₂O|mmWC",
        9806.65: "mH2O", 249.0889: 'inH2O|inWC|in. w.c.|F78|"WC', 2989.067: "ftH2O",
    },
    "bara": {
        1: "bar(a)|bar abs|bar abs.|bar-a", 0.01: "kPaa|kPa abs.",
        2.01325: "barg|bar (g)|bar-g|bar gauge", 1.993915: "kg/cm2g",
    },
    "m3/h": {
        1: "m³/h|m^3/hr|M3/H|m3 / hour|MQH|Am3/h", 3600: "m3/s|MQS", 60: "m3/min|G53",
        1 / 24: "m3/d|m3/day|G52", 3.6: "L/s|l/sec|G51", 0.06: "L/min|lpm|L2", 1e-3: "L/h|E32",
        0.2271247: "gpm|USGPM|US gpm|gal/min|G2", 0.003785412: "gph", 0.2727654: "igpm|G3",
        157.7255: "MGD", 1.699011: "cfm|2L|ft³/min|acfm", 0.02831685: "cfh|2K|acfh",
        101.9406: "cfs", 0.006624471: "bbl/d|bbl/day|BPD|B1", 6.624471: "kbpd",
    },
    "Nm3/h": {
        1: "Nm³/h|NM3/HR|Q40", 60: "Nm3/min", 0.06: "NL/min", 1 / 24: "Q39",
        273.15 / 288.15: "Sm3/h|Q38", 273.15 / 288.15 / 24: "Sm3/d|Q37", 60 * SCF: "scfm",
        SCF: "scfh|scf/hr", SCF / 0.024: "MSCFD", SCF / 24e-6: "MMSCFD|MMSCF/D|mmscfd",
        22.41397: "kmol/h", 80.69029: "mol/s", 10.16681: "lbmol/h",
    },
    "kg/h": {
        3600: "kg/s|KGS", 60: "kg/min|F31", 1: "E93|kg/hr", 3.6: "g/s", 1000: "t/h|T/h|E18",
        1000 / 24: "t/d", 1632.933: "lb/s", 27.21554: "lb/min", 0.4535924: "lb/h|pph|lbs/hr|4U",
        453.5924: "klb/h",
    },
    "K": {
        274.15: "degC|C|Deg C|°C|ºC|℃|CEL", 255.9278: "degF|F|°F|FAH", 1 / 1.8: "degR|°R",
        1: "KEL",
    },
    "kg/m3": {
        1000: "g/cm3|kg/dm³|kg/L|B34", 16.01846: "lb/ft3", 119.8264: "lb/gal", 1: "KMQ",
        1066.874: "degAPI|°API",
    },
    "Pa.s": {1e-3: "mPa.s|mPa·s|mPas|cP|C24|C7", 0.1: "P", 1: "C65|Pa s"},
    "m2/s": {1e-6: "mm2/s|cSt|4C|C17", 1e-4: "St"},
    "kg/kmol": {1: "g/mol|lb/lbmol", 22.41397: "kg/Nm3", 23.64483: "kg/Sm3", 379.4841: "lb/scf"},
    "mm": {1: "MMT", 10: "cm", 1000: "m|MTR", 25.4: 'in|"|”|INH', 304.8: "ft|FOT"},
    "m/s": {0.3048: "ft/s"},
    "Cv": {1.156099: "Kv|kvs", 1.20095: "Cv(UK)", 41638.3: "Av"},
}  # fmt: skip


@pytest.mark.parametrize("target", FACTORS)
def test_one_of_each_spelling(target):
    for factor, spellings in FACTORS[target].items():
        for spelling in spellings.split("|"):
            assert convert(1, spelling, target) == approx(factor, rel=2e-6), spelling


@pytest.mark.parametrize(
    ("value", "source", "target", "more", "expected"),
    [
        (0, "barg", "bara", {}, 1.01325),
        (0, "bara", "barg", {}, -1.01325),
        (75, "psia", "psig", {}, 60.304),
        (1, "MMSCFD", "Nm3/h", {}, 1116.3),
        (1, "L/min", "bbl/d", {}, 9.0573),
        (1, "atm", "psia", {}, 14.696),
        (2, "bar", "bara", {"pressure_basis": "gauge"}, 3.01325),
        (0, "barg", "kPa(a)", {"atmospheric_pressure": "95 kPa"}, 95),
        (1, "Sm3/h", "Nm3/h", {"standard_conditions": {"temperature": "20 C"}}, 273.15 / 293.15),
        (1, "m3/h", "Sm3/h", {"flow_basis": "normal"}, 288.15 / 273.15),
        (2, "m3/h", "kg/h", {"density": "900 kg/m3"}, 1800),
        (22.414, "Nm3/h", "kg/h", {"molar_mass": "28 g/mol"}, 28),
        (2, "Nm3/h", "kg/h", {"density": "1.25 kg/Nm3"}, 2.5),
        (22.414, "Nm3/h", "Am3/h", {"molar_mass": "28 g/mol", "density": "7 kg/m3"}, 4),
        (90, "cP", "cSt", {"density": "0.9 kg/L"}, 100),
        (1, "m/s", "m3/s", {"diameter": "2 m"}, math.pi),
        (
            4,
            "zeta",
            "Kv",
            {"diameter": "DN50"},
            math.pi * 0.025**2 * 3600 * (2e5 / 999.1 / 4) ** 0.5,
        ),
        (100.01, "Kv", "zeta", {"diameter": "50 mm"}, 1),
    ],
)
def test_conversion(value, source, target, more, expected):
    assert convert(value, source, target, **more) == approx(expected, rel=5e-5)


@given(st.floats(allow_nan=False, allow_infinity=False) | st.floats(1e-11, 1e12))
def test_rounding_leaves_twelve_digits_and_moves_at_most_half_of_the_last(value):
    found = rounded(value)
    assert found == float(f"{found:.12g}")
    assert abs(found - value) <= 0.5001e-11 * abs(value) + 5e-324


def test_conversions_are_exact_to_twelve_digits():
    assert convert(100, "Kv", "Cv") == 115.609922835
    assert convert(32, "degF", "degC") == 0
    assert convert(-40, "degC", "degF") == -40


@pytest.mark.parametrize(
    ("value", "source", "target", "code", "pointer"),
    [
        (1, "m3/h", "kg/h", "missing_input", "/density"),
        (1, "kg/h", "scfm", "missing_input", "/molar_mass"),
        (1, "Kv", "zeta", "missing_input", "/diameter"),
        (1, "m3/h", "scfm", "flow_basis_required", "/from_unit"),
        (1, "psig", "bar", "pressure_basis_required", "/to_unit"),
        (1, "bar", "kg/h", "wrong_dimension", "/to_unit"),
        (1, "bar", "pal", "unknown_unit", "/to_unit"),
        (-1, "K", "degC", "out_of_range", "/value"),
        (-2, "barg", "bara", "out_of_range", "/value"),
        (0, "kg/m3", "degAPI", "out_of_range", "/value"),
    ],
)
def test_conversion_refusal(value, source, target, code, pointer):
    refused("convert", {"value": value, "from_unit": source, "to_unit": target}, code, pointer)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5 in", 1.5), ("0,125 in", 0.125), ("1,500.25 in", 1500.25), ("1.500,25 in", 1500.25),
        ("1 500 in", 1500), ("1\u202f500,250 in", 1500.25), ("1,500,000 in", 1.5e6),
        ("1.500.000 in", 1.5e6), ("1'500 in", 1500), ("6e6 in", 6e6), ("1.500 in", 1.5),
        ("1234,567 in", 1234.567), ("1 1/2 in", 1.5), ('1-1/2"', 1.5), ('1½"', 1.5),
        ("3/4in", 0.75),
        (" .5  in ", 0.5), ("5. in", 5), ("−5 in", -5), ("+5\u00a0in", 5), ("100 2K", 100),
        ("5 E42", 5), ("1 500 4U", 1500),
    ],
)  # fmt: skip
def test_number_with_one_reading(text, value):
    is_code = text[-2:] in ("2K", "42", "4U")
    assert parse_quantity(text, lookup.ANY if is_code else lookup.LENGTH)[0] == value


@pytest.mark.parametrize(
    ("flow", "code"),
    [
        *((text, "ambiguous_quantity") for text in ("1,500 gpm", "5 ton/h", "5 Msm3/d", "5 ML/h")),
        *((f"{text} gpm", "invalid_quantity") for text in ("9**9**9", "nan", "inf", "1e999", "")),
        *(
            (f"{text} gpm", "invalid_quantity")
            for text in ("10-20", "1.2.3", "1,50,0", "80/100", "1/2", "1/0", "1 50")
        ),
        ("200", "invalid_quantity"),
        ("200 gmp", "unknown_unit"),
        ("200 bar", "wrong_dimension"),
    ],
)
def test_unreadable_quantity(flow, code):
    refused("cv", WATER | {"flow": flow}, code, "/flow")


def test_an_error_gives_the_cure():
    assert refused("cv", AIR | {"inlet_pressure": "6.8 bar"}, "pressure_basis_required") == (
        '"6.8 bar" could be gauge or absolute. Write "6.8 barg" or "6.8 bara", '
        "or set pressure_basis."
    )
    assert "Nm3/h" in refused("cv", AIR | {"flow": "5 m3/h"}, "flow_basis_required", "/flow")
    assert "kg/h" in refused("cv", AIR | {"flow": "5 kg/hh"}, "unknown_unit")
    assert "MPa" in refused("cv", WATER | {"pressure_drop": "1 mPa"}, "ambiguous_quantity")


def test_the_unit_wins_over_the_basis_and_a_drop_takes_no_offset():
    pressures = {"inlet_pressure": "10 bar", "outlet_pressure": "6.01325 bara"}
    answer = ask("cv", HOT_WATER | pressures | {"pressure_basis": "gauge"})
    assert answer["pressure_drop"] == {"value": 5, "unit": "bar"}
    assert answer["inlet_pressure"] == {"value": 10, "unit": "barg"}
    assert ask("cv", WATER | {"pressure_drop": "2.5 psig"})["cv"] == approx(126.491106)


@pytest.mark.parametrize(
    ("flow", "basis", "same"),
    [
        ("500 cfm", "standard", "500 scfm"),
        ("9 m3/h", "normal", "9 Nm3/h"),
        ("9 cfm", "actual", "9 acfm"),
    ],
)
def test_the_flow_basis_stands_in_for_the_unit(flow, basis, same):
    assert ask("cv", AIR | {"flow": flow, "flow_basis": basis}) == ask("cv", AIR | {"flow": same})


def test_standard_conditions_move_scf_but_not_nm3():
    conditions = {"standard_conditions": {"pressure": "202.65 kPa"}}
    answer = ask("cv", AIR | conditions)
    assert answer["cv"] == approx(2 * 15.73, rel=1e-3)
    assert "standard_conditions" not in codes(answer["assumptions"])
    normal = AIR | {"flow": "800 Nm3/h"}
    assert ask("cv", normal | conditions)["cv"] == ask("cv", normal)["cv"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "scfm lb/h psig psi degF lb/ft3"),
        ({"flow_unit": "t/d"}, "t/d lb/h psig psi degF lb/ft3"),
        ({"units": "metric"}, "Nm3/h kg/h bara bar degC kg/m3"),
        ({"units": "us"}, "scfh lb/h psia psi degF lb/ft3"),
        ({"units": "si"}, "kg/s kg/s Pa(a) Pa K kg/m3"),
    ],
)
def test_the_answer_is_in_the_callers_units(options, expected):
    answer = ask("cv", AIR | options)
    fields = answer | answer["fluid"]
    names = ["flow", "mass_flow", "inlet_pressure", "pressure_drop", "temperature", "density"]
    assert [fields[name]["unit"] for name in names] == expected.split()


def test_what_went_in_comes_back_unchanged():
    assert ask("cv", WATER)["flow"] == {"value": 200, "unit": "gpm"}
    assert ask("flow", without(WATER, "flow") | {"cv": 10})["flow"]["unit"] == "gpm"


def test_every_listed_spelling_is_accepted_and_means_its_unit(client):
    for entry in client.get("/v1/units").json()["units"]:
        for spelling in filter(None, [entry["name"], entry.get("code"), *entry["aliases"]]):
            assert lookup.find_unit(spelling, lookup.ANY).name == entry["name"]
            if not spelling.isdigit():  # "50 80" is not a quantity
                assert parse_quantity(f"50  {spelling} ", lookup.ANY)[1].name == entry["name"]


_PIECES = st.sampled_from(
    [
        *"0123456789.,'/-+eE ½²⁄−\u00a0()\"°\n٣",
        "000",
        "bar",
        "DN",
        "NPS",
        "m3/h",
        "1e308",
        "nan",
        "g",
    ]
)


@settings(max_examples=settings().max_examples * 20)
@given(st.text(max_size=100) | st.lists(_PIECES, max_size=14).map("".join))
def test_the_parser_raises_only_its_own_errors(text):
    details = []
    for parse in (
        lambda: parse_quantity(text, lookup.ANY)[0],
        lambda: parse_quantity(text, lookup.LENGTH)[0],
        lambda: split_number(text, ",")[0],
        lambda: (parse_nominal(text) or [1])[0],
    ):
        try:
            assert math.isfinite(parse())
        except RefusalError as error:
            details.append(error.detail)
    assert all(re.fullmatch(r"[^\n]+\.", detail) for detail in details)


@given(st.floats(0, 1e12), st.integers(0, 6), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_formatted_number_is_read_right_or_refused_as_ambiguous(value, digits, marks):
    text = f"{value:,.{digits}f}".translate(str.maketrans(",.", marks))
    assert split_number(text, marks[1])[0] == float(f"{value:.{digits}f}")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        with pytest.raises(RefusalError, match="could be"):
            split_number(text)
    elif not re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        assert split_number(text)[0] == float(f"{value:.{digits}f}")
