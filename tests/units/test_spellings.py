"""Units as datasheets spell them. Each size follows from the unit's definition."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support.direct import ask, refused
from tests.support.duties import AIR, HOT_WATER, WATER
from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.headers import read_heading
from valvesizer.units import lookup
from valvesizer.units.lookup import find_unit, head_unit, known_unit
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_head, parse_quantity


def convert(value, source, target, **more):
    return ask("convert", {"value": value, "from_unit": source, "to_unit": target} | more)["value"]


def refusal(text, dimension=lookup.ANY):
    with pytest.raises(RefusalError) as caught:
        parse_quantity(text, dimension)
    return caught.value


SPELLINGS = {
    "barg": "bar(e)|bar eff|bar eff.|barü|bar (Ü)|bar_g|bar Überdruck|bar relatif|bar(o)|бар изб."
    "|бар (и)|bar man.|bars gauge|gauge bar|bar, gauge|ｂａｒ（ｇ）|bar manométrico",
    "bara": "бар абс.|бар (а)|bar absolut|bars absolus|bar assoluti|abs. bar",
    "bar": "бар|бара|bares|daN/cm2",
    "MPa": "МПа|megapascals|兆帕|㎫|N mm-2",
    "MPa(g)": "МПа (изб.)|МПа изб|MPa(表压)|MPa（G）",
    "kPa(a)": "кПа абс|kilopascals absolute|kPa(绝压)",
    "kPa(g)": "kPa(e)|kPa eff|kN/sq.m g",
    "daPa": "daPa|даПа",
    "kgf/cm2": "кгс/см2|кг/см²|kg/sq.cm|kg per sq cm|kgs/cm2|kg cm-2|㎏/㎠|ат",
    "kgf/cm2(g)": "atg|atu|ати|kg/sq.cm g|kg/sq cm (g)|кгс/см2 изб.|kg/cm2 man|kgf·cm⁻² G",
    "kgf/cm2(a)": "ата|kg/sq.cm abs",
    "psi": "lb/sq in|lbs/sq.in.|pounds per square inch|lbf in-2|#/in2",
    "psig": "pounds per square inch gauge|lb/sq.in. g|psi guage",
    "psf": "lbs/ft2|lb/sq ft",
    "inH2O": 'inches of water|in. water column|inH20|inches w.c.|" H20|pulgadas de agua',
    "inH2O(g)": '"WG|inWG|in. w.g.|inches water gauge|iwg',
    "mmH2O": "mmH20|mmca|mm c.d.a.|mmCE|мм вод. ст.|kgf/m2|毫米水柱|mm of water",
    "mmH2O(g)": "mmWG|mmH20(g)",
    "mmH2O(a)": "mmWG abs",
    "mH2O": "mca|m.c.a.|m WC|metres of water|м вод.ст.|м.в.ст.|m head of water|mwk",
    "ftH2O": "ft.w.c.|ft of water head|feet of water|ft head of water|ft water",
    "ftH2O(g)": "ft WG|feet w.g.",
    "mmHg": "мм рт. ст.|mm of mercury",
    "inHg(a)": "inches of mercury absolute",
    "inHg(vac)": 'inHg vac|in. Hg vacuum|"Hg Vac|inHgV|inches of mercury vacuum',
    "mmHg(vac)": "mmHg vac|mmHg (g) vacuum",
    "mbar(vac)": "mbar vacuum|mbar Unterdruck",
    "m3/h": "m3 h-1|m³·h⁻¹|m3h-1|m^3 h^-1|м3/ч|м³/час|куб.м/ч|м3 в час|cum/hr|cu m/hr|mc/h|㎥/h"
    "|cubic metres per hour|metros cúbicos por hora|m3/hora|m3ph|立方米/小时|ｍ３／ｈ|m3/hs",
    "m3/d": "CMD|м3/сут|m3/día|m3/j|cum/day",
    "m3/min": "CMM|m3/mn|m3 min-1",
    "Nm3/h": "Ncum/hr|m³/h i.N.|m3 i.N./h|m3/h (NTP)|нм3/ч|н.м3/ч|м3/ч (н.у.)|Nm3 h-1|Nmc/h"
    "|m3(n)/hr|normal cubic metres per hour|m3/h (normal)|Norm-m3/h|Nm3/h (STP)|N.cu.m/hr|Nm3/hora",
    "Nm3/d": "NCMD",
    "kNm3/h": "тыс. нм3/ч",
    "NL/h": "NLPH|l/h i.N.",
    "Sm3/h": "std cum/hr|standard cubic meters per hour|Smc/h|m3/h (S)|m3(std)/h",
    "Am3/h": "Bm3/h|m3/h i.B.|actual m3/h|ACMH|m3/h (A)",
    "m3/h(GOST)": "ст.м3/ч",
    "L/min(ANR)": "L/min (ANR)|l/min ANR|dm3/min(ANR)|LPM (ANR)",
    "scfm": "std ft3/min|standard cubic feet per minute|std cu ft/min|cfm (std)|ft3/min std",
    "acfm": "actual cubic feet per minute|cfm actual",
    "cfm": "cu. ft. per minute|cft/min",
    "MSCFH": "MCFH|thousand scf/h",
    "MMSCFD": "million standard cubic feet per day",
    "L/h": "ltrs/hr|л/ч|litros/hora|lts/h|l h-1",
    "L/min": "л/мин|l/m|lit/min|L·min⁻¹",
    "L/s": "л/с|l/seg|l s-1",
    "L/d": "LPD",
    "kL/h": "KLPH|kilolitres per hour",
    "kL/d": "KLD|KLPD",
    "mL/s": "ml/s|cc/sec|мл/с",
    "ML/d": "megalitres per day|million litres per day",
    "gpm": "gal(US)/min|gal/min (US)|U.S. gallons per minute|gals/min|galones por minuto",
    "igpm": "gal(UK)/min|Imp. gallons per minute|gpm (imp)",
    "MGD": "million gallons per day",
    "bbl/d": "BPSD|bbl/sd|barriles por día",
    "bbl/min": "BPM",
    "kbpd": "KBD|thousand barrels per day",
    "kg/h": "KGH|kgph|кг/ч|kg·h⁻¹|kg h-1|kilograms per hour|kg/hora|千克/小时|kilos an hour",
    "kg/s": "кг/с|kg s-1",
    "t/h": "MTPH|т/ч|metric tons per hour|t h-1|toneladas/hora|吨/小时",
    "t/d": "MTPD|т/сут",
    "ton(US)/h": "short tons/hr|STPH",
    "lb/h": "pounds per hour|lb h-1|lbph",
    "kmol/h": "кмоль/ч|kg-moles/hr|kmol h-1",
    "degC": "centigrade|deg. centigrade|°С|град. С|Grad C|grados centígrados|摄氏度",
    "degF": "degrees Farenheit",
    "kg/m3": "kg/cum|кг/м3|kg m-3|kg·m⁻³|kilograms per cubic metre|gm/litre|kg/m3 (actual)",
    "g/cm3": "gm/cc|г/см3|gr/cm3|g cm-3|gms/ml",
    "lb/ft3": "lbs/cu.ft|pounds per cubic foot",
    "kg/Nm3": "kg/m3 i.N.|кг/нм3|kg/Ncum|kg/m3 (NTP)",
    "kg/kmol": "кг/кмоль|kg/kg-mole|kg kmol-1",
    "g/mol": "г/моль|gm/mole|g·mol⁻¹",
    "cP": "cPo|сП|сПз|centipoises|cPoise",
    "mPa.s": "мПа·с|mPa sec|millipascal seconds",
    "Pa.s": "Па·с|kg m-1 s-1|pascal-seconds|N sec/m2",
    "lb/(ft.s)": "lb/ft-s|lbm/ft-sec|lb/ft/s|lb/s-ft",
    "lb/(ft.h)": "lb/ft-hr|lb/hr-ft",
    "cSt": "сСт|cStk",
    "mm2/s": "мм2/с|mm2 s-1|sq mm/sec",
    "SSU": "SUS|ssu|Saybolt Universal seconds|seconds Saybolt Universal|SSU @ 100°F",
    "mm": "мм|millimetres",
    "in": "Zoll|pulgadas",
    "m/s": "м/с|m s-1|metres per second",
    "ft/s": "feet per second",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_spelling_is_read_by_its_words(name):
    for spelling in SPELLINGS[name].split("|"):
        assert find_unit(spelling, lookup.ANY).name == name, spelling
        assert parse_quantity(f"50 {spelling}", lookup.ANY) == (50, lookup.UNITS[name]), spelling


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("daPa", "Pa", 10),
        ("osi", "psi", 1 / 16),
        ("cmHg", "mmHg", 10),
        ("mL/s", "L/h", 3.6),
        ("ton(US)/h", "lb/h", 2000),
        ("ton(UK)/h", "lb/h", 2240),
        ("L/min (ANR)", "NL/min", 273.15 / 293.15 * 100 / 101.325),
        ("ст.м3/ч", "Nm3/h", 273.15 / 293.15),
        ("lb/igal", "kg/L", 0.45359237 / 4.54609),
        ("lb/ft-s", "Pa.s", 0.45359237 / 0.3048),
        ("lb/ft-h", "Pa.s", 0.45359237 / 0.3048 / 3600),
        ("kg/m.h", "Pa.s", 1 / 3600),
        ("lbf.s/ft2", "Pa.s", 0.45359237 * 9.80665 / 0.3048**2),
        ("µP", "cP", 1e-4),
        ("fpm", "m/min", 0.3048),
        ("23", "kg/m3", 1000),
        ("87", "lb/ft3", 1),
        ("B35", "kg/m3", 1000),
        ("F24", "A94", 1),
        ("MTS", "ft/s", 1 / 0.3048),
        ("80", "bara", 0.06894757293),
    ],
)
def test_the_size_of_a_unit(source, target, expected):
    assert convert(1, source, target) == approx(expected, rel=1e-9)


def test_standard_conditions_leave_a_fixed_reference_alone():
    duty = AIR | {"flow": "5000 L/min (ANR)"}
    conditions = {"standard_conditions": {"temperature": "0 C"}}
    assert ask("cv", duty | conditions)["cv"] == ask("cv", duty)["cv"]
    assert ask("cv", duty)["flow"] == {"value": 5000, "unit": "L/min(ANR)"}


@pytest.mark.parametrize(
    "spelling",
    [
        "tons per hour",
        "ton h-1",
        "KGPM",
        "ton/hora",
        "MSm3 d-1",
        "Mm3/d",
        "Mgal/d",
        "MBPSD",
        "m3/h (STP)",
        "cfm (NTP)",
        "cfm FAD",
        "Nl/min (ANR)",
        "SLPH",
        "ML/s",
        "мПа",
        "мПа изб",
        "torr vac",
        "std m3/h (NTP)",
    ],
)
def test_two_meanings_are_refused(spelling):
    assert refusal(f"5 {spelling}").code == "ambiguous_quantity"


@pytest.mark.parametrize(
    "spelling",
    [
        "mg/s",
        "mmol/s",
        "km3/h",
        "kg/mm3",
        "kg/cm",
        "GPa",
        "mTorr",
        "kg/month",
        "m3/m",
        "m3/yr",
        "BPCD",
        "STB/d",
        "barg abs",
        "gpm (NTP)",
        "at",
        "kg/h std",
        "g/mmol",
        "Engler",
        "SSF",
        "mg/L",
        "MMlb/h",
        "m3/h eff",
        "m3/h in",
        "MCM",
        "m3/sa",
        "OK",
        "BOD",
        "ksi",
        "mm oil",
        "тыс. м3/ч",
    ],
)
def test_a_look_alike_is_not_read_and_gets_no_hint(spelling):
    error = refusal(f"5 {spelling}")
    assert error.code == "unknown_unit"
    assert "Did you mean" not in error.detail


@pytest.mark.parametrize(("slip", "name"), [("gmp", "gpm"), ("kg/hh", "kg/h"), ("pisg", "psig")])
def test_a_slip_gets_a_hint(slip, name):
    assert f"Did you mean {name}?" in refusal(f"5 {slip}").detail


def test_a_vacuum_counts_down_from_the_atmosphere():
    assert convert(20, "inHg vac", "kPa(a)") == approx(101.325 - 20 * 3.386389, rel=1e-6)
    assert convert(200, "mbar vac", "bara", atmospheric_pressure="95 kPa") == approx(0.75)
    assert convert(-0.3, "barg", "mbar vac") == approx(300)
    pressures = {"inlet_pressure": "100 mbar vac", "outlet_pressure": "300 mbar vacuum"}
    answer = ask("cv", AIR | pressures | {"atmospheric_pressure": "1 bar"})
    assert answer["outlet_pressure"] == {"value": 300, "unit": "mbar(vac)"}
    absolute = {"inlet_pressure": "0.9 bara", "outlet_pressure": "0.7 bara"}
    assert answer["cv"] == approx(ask("cv", AIR | absolute)["cv"])
    drop = ask("cv", WATER | {"pressure_drop": "5 inHg vac"})["pressure_drop"]
    assert drop == {"value": 5, "unit": "inHg"}


def test_a_negative_vacuum_is_refused():
    duty = HOT_WATER | {"outlet_pressure": "-20 inHg vac"}
    refused("cv", duty, "ambiguous_quantity", "/outlet_pressure")
    refused(
        "convert", {"value": -2, "from_unit": "psi vac", "to_unit": "psia"}, "ambiguous_quantity"
    )


# ASTM D2161, Table 1, at 100 °F.
@pytest.mark.parametrize(
    ("centistokes", "seconds"), [(2, 32.6), (5, 42.4), (10, 58.8), (20, 97.8), (500, 2316)]
)
def test_saybolt_seconds(centistokes, seconds):
    assert convert(centistokes, "cSt", "SSU") == approx(seconds, rel=1.5e-3)
    assert convert(seconds, "SSU", "cSt") == approx(centistokes, rel=5e-3)


@pytest.mark.parametrize("seconds", [32, 150, 3000])
def test_saybolt_seconds_come_back_unchanged(seconds):
    fluid = {"phase": "liquid", "density": "900 kg/m3", "viscosity": f"{seconds} SSU"}
    answer = ask("cv", WATER | {"fluid": fluid, "valve": {"style": "globe", "size": "4 in"}})
    assert answer["fluid"]["viscosity"] == {"value": seconds, "unit": "SSU"}


def test_the_saybolt_scale_begins_at_32():
    assert "32 SSU" in refusal("31 SSU").detail
    refused("convert", {"value": 31, "from_unit": "SSU", "to_unit": "cSt"}, "out_of_range")
    refused("convert", {"value": 1, "from_unit": "cSt", "to_unit": "SSU"}, "out_of_range")


def test_cs_is_centistokes_only_as_a_viscosity():
    assert find_unit("cs", lookup.VISCOSITY).name == "cSt"
    assert find_unit("Cs", lookup.ANY).factor == approx(20 * find_unit("Cg", lookup.ANY).factor)


@pytest.mark.parametrize("text", ["5 80", "1 23", "5 87", "5  80", "5 (80)"])
def test_a_code_of_digits_is_not_read_in_a_text(text):
    assert refusal(text).code in ("invalid_quantity", "unknown_unit")


def test_full_width_numbers():
    assert parse_quantity("１２．５　ｋｇ／ｈ", lookup.FLOW)[0] == 12.5
    assert parse_quantity("－５℃", lookup.TEMPERATURE)[0] == -5
    assert refusal("１，５００ kg/h").code == "ambiguous_quantity"
    assert parse_nominal("ＤＮ１００").dn == 100


@pytest.mark.parametrize(
    ("name", "metres", "spellings"),
    [
        ("ft head", 0.3048, "ft|feet|ft hd|ft. head|feet of head|ft of liquid|FOT"),
        ("m head", 1, "m|m head|mlc|m.l.c.|m liquid column|metres of fluid|mcl|м ст. ж."),
        ("mm head", 1e-3, "mmLC"),
    ],
)
def test_a_head_of_the_flowing_liquid(name, metres, spellings):
    for spelling in (name, *spellings.split("|")):
        value, unit = parse_head(f"2,5 {spelling}")
        assert (value, unit.name, unit.us) == (2.5, name, name == "ft head")
        assert unit.factor == approx(metres)
        assert head_unit(spelling) is unit


@pytest.mark.parametrize("text", ["2 psi", "2 ft WG", "2 mca", "2 ft of water head", "2 mm", "ft"])
def test_other_text_is_no_head(text):
    assert parse_head(text) is None


def test_a_head_is_refused_where_no_liquid_gives_it_weight():
    duty = HOT_WATER | {"inlet_pressure": "50 ft head"}
    assert "ftH2O" in refused("cv", duty, "wrong_dimension", "/inlet_pressure")
    request = {"value": 1, "from_unit": "mlc", "to_unit": "bar"}
    assert "mH2O" in refused("convert", request, "wrong_dimension", "/from_unit")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Flow in m3/h", "m3/h"),
        ("Flow in cum/hr", "m3/h"),
        ("Flow L/min std", "L/min"),
        ("Flow (actual) Nm3/h", "Nm3/h"),
        ("P1 [kg/sq.cm g]", "kgf/cm2(g)"),
        ("P1 at inlet (bar)", "bar"),
    ],
)
def test_a_header_keeps_its_own_words(header, unit):
    assert known_unit(read_heading(header).unit).name == unit


def test_the_normal_case_in_a_header_is_not_a_normal_volume():
    assert known_unit("(m3/h) normal") is None


@pytest.mark.parametrize("piece", ["n", "na", "m", "g", "abs", "a/", " ", "h-1", "(", "e", "ü"])
def test_the_longest_junk_is_refused(piece):
    """A pattern that backtracks without end would never let this finish."""
    for length in (59, 100):
        refusal(f"5 x{piece * 100}"[:length] + "x")
        refusal(f"5 {piece * 100}"[:length] + "x/y")


_WORDS = [
    "m3",
    "cu",
    "ft",
    "kg",
    "ton",
    "gal",
    "/",
    "h",
    "-1",
    "per",
    "N",
    "std",
    "(ANR)",
    "k",
    "M",
    "bar",
    "vac",
    "g",
    "WG",
    "of",
    "ч",
    "SSU",
    "p",
]


@given(st.lists(st.sampled_from(_WORDS), max_size=7).map(" ".join))
def test_any_words_are_read_or_refused(spelling):
    with suppress(RefusalError):
        assert find_unit(spelling, lookup.ANY).name in lookup.UNITS
