"""Every unit and its spellings, as pint definitions. Building the table takes pint's only calls."""

from collections.abc import Iterator
from functools import cache
from math import sqrt

import pint

from valvesizer.sizing.constants import AREA_PER_KV, ATMOSPHERE
from valvesizer.units.unit import REFERENCE_TEMPERATURES, Kind, Unit, moles_per_volume

Spelled = tuple[Unit, list[str]]

# Each row is the printed name, pint's definition, and other spellings.
_PRESSURES = [
    ("Pa", "Pa", "pascal N/m2"),
    ("daPa", "daPa", ""),
    ("hPa", "hPa", ""),
    ("kPa", "kPa", "kilopascal kN/m2"),
    ("MPa", "MPa", "megapascal N/mm2"),
    ("bar", "bar", "bars"),
    ("mbar", "mbar", "millibar"),
    ("atm", "atm", ""),
    ("psi", "psi", "lbf/in2 lb/in2"),
    ("psf", "lbf/ft**2", "lbf/ft2"),
    ("osi", "ozf/inch**2", "oz/in2"),
    ("kgf/cm2", "kgf/cm**2", "kg/cm2 kp/cm2 ksc"),
    ("torr", "torr", ""),
    ("mmHg", "mmHg", ""),
    ("cmHg", "cmHg", ""),
    ("inHg", "inHg", '"Hg'),
    ("mmH2O", "mm*g_0*kg/liter", "mmWC mmWS mmAq"),
    ("cmH2O", "cm*g_0*kg/liter", "cmWC"),
    ("mH2O", "m*g_0*kg/liter", "mWC mWS mCE"),
    ("inH2O", "inch*g_0*kg/liter", 'inWC "WC "H2O iwc'),
    ("ftH2O", "ft*g_0*kg/liter", "ftWC"),
]
# A column at a stated temperature has the liquid's real density, in kg/m3. Those at 4 °C and 60 °F
# give the factors of NIST SP 811, B.8. Conventional mercury is that at 0 °C.
_COLUMN_DENSITIES = {
    "H2O": {"4C": 999.972, "60F": 999.001, "20C": 998.207},
    "Hg": {"60F": 13556.8, "20C": 13545.85},
}
_PRESSURES += [
    (f"{name}({at})", f"{name.removesuffix(liquid)}*g_0*{density}*kg/m**3", "")
    for liquid, densities in _COLUMN_DENSITIES.items()
    for name, _, _ in _PRESSURES
    if name.endswith(liquid)
    for at, density in densities.items()
]
_US_PRESSURES = {"psi", "psf", "osi", "inHg", "inH2O", "ftH2O"}
_BASIS_SUFFIXES = {
    "absolute": ("a", "abs", "absolute"),
    "gauge": ("g", "ga", "gauge", "gage", "rel", "ü"),
    "differential": ("d", "diff"),
}

_TIMES = {"s": "s", "min": "minute", "h": "hour", "d": "day"}
_GAS_VOLUMES = {"m3": "m**3", "L": "liter", "ft3": "ft**3"}
_LIQUID_VOLUMES = {
    "gal": "gallon",
    "igal": "imperial_gallon",
    "bbl": "oil_barrel",
    "kL": "kL",
    "hL": "hL",
}
_MASSES = {
    "kg": "kg",
    "g": "gram",
    "t": "tonne",
    "lb": "lb",
    "klb": "kilopound",
    "ton(US)": "short_ton",
    "ton(UK)": "long_ton",
}
# References that a standard fixes, in K and Pa: ISO 8778 and GOST 2939.
_FIXED_REFERENCES = {"ANR": (293.15, 100e3), "GOST": (293.15, ATMOSPHERE)}
_AMOUNTS = {"mol": "mol", "kmol": "kmol", "lbmol": "mol*lb/gram"}
_OTHER_NUMERATORS = {
    "m3": "cbm cu.m",
    "L": "dm3 litre liter litres liters lt ltr",
    "ft3": "cf cuft",
    "gal": "USgal gallon gallons",
    "igal": "UKgal impgal",
    "bbl": "barrel barrels bbls",
    "t": "tonne tonnes te mt",
    "lb": "lbs lbm #",
    "kg": "kgs",
    "kmol": "kgmol kgmole",
    "lbmol": "lbmole",
    "Nm3": "m3N",
    "Sm3": "scm stdm3",
    "Am3": "m3act actm3",
    "Aft3": "acf",
    "scf": "Sft3",
}
# Where a rate has a name of its own, that is printed. The rest are other spellings.
_RATE_NAMES = {
    "m3/h": "m3/h m3h cmh",
    "L/s": "L/s lps",
    "L/min": "L/min lpm",
    "L/h": "L/h lph",
    "ft3/s": "cfs",
    "ft3/min": "cfm",
    "ft3/h": "cfh",
    "gal/min": "gpm USGPM gpm(US)",
    "gal/h": "gph USGPH",
    "gal/d": "gpd",
    "igal/min": "igpm UKGPM impgpm gpm(UK)",
    "bbl/d": "bbl/d BPD BOPD BWPD b/d",
    "bbl/h": "bbl/h BPH",
    "Aft3/min": "acfm",
    "Aft3/h": "acfh",
    "Am3/h": "Am3/h m3/h(act) m3/h(actual)",
    "Nm3/h": "Nm3/h NCMH Nm3h m3/h(N)",
    "NL/min": "NL/min NLPM",
    "Sm3/h": "Sm3/h SCMH Sm3h m3/h(std)",
    "Sm3/d": "Sm3/d SCMD",
    "scf/min": "scfm",
    "scf/h": "scfh",
    "scf/d": "scfd",
    "Mscf/h": "MSCFH kscfh",
    "Mscf/d": "MSCFD MCFD mcf/d",
    "MMSm3/d": "MMSm3/d MMSCMD",
    "MMscf/h": "MMSCFH",
    "MMscf/d": "MMSCFD MMCFD MMcf/d",
    "NmL/min": "NmL/min Nccm",
    "t/h": "t/h TPH",
    "t/d": "t/d TPD",
    "lb/h": "lb/h pph",
    "klb/h": "klb/h kpph",
}

_PLAIN: dict[Kind, tuple[str, list[tuple[str, str, str]]]] = {
    "volume_flow": (
        "m**3/s",
        [
            ("MGD", "1e6*gallon/day", ""),
            ("kbpd", "1000*oil_barrel/day", "kbbl/d kb/d"),
            ("mL/s", "mL/s", "cm3/s cc/s"),
            ("mL/min", "mL/minute", "cm3/min cc/min"),
            ("mL/h", "mL/hour", "cm3/h"),
            ("ML/d", "1000*m**3/day", "MLD"),
        ],
    ),
    "density": (
        "kg/m**3",
        [
            ("kg/m3", "kg/m**3", "g/L"),
            ("g/cm3", "g/cm**3", "g/cc g/mL"),
            ("kg/dm3", "kg/dm**3", "t/m3"),
            ("kg/L", "kg/liter", ""),
            ("lb/ft3", "lb/ft**3", "lbm/ft3 lbs/ft3 lb/cuft lb/cf pcf"),
            ("lb/in3", "lb/inch**3", ""),
            ("lb/gal", "lb/gallon", "lb/USgal ppg"),
            ("lb/igal", "lb/imperial_gallon", ""),
        ],
    ),
    "dynamic_viscosity": (
        "Pa*s",
        [
            ("Pa.s", "Pa*s", "N.s/m2 kg/m/s kg/(m.s)"),
            ("mPa.s", "mPa*s", ""),
            ("uPa.s", "uPa*s", "µPa.s"),
            ("cP", "centipoise", "centipoise cPs"),
            ("P", "poise", "poise"),
            ("micropoise", "micropoise", "µP"),
            ("kg/(m.h)", "kg/m/hour", ""),
            ("lb/(ft.s)", "lb/ft/s", ""),
            ("lb/(ft.h)", "lb/ft/hour", ""),
            ("lbf.s/ft2", "lbf*s/ft**2", ""),
        ],
    ),
    "kinematic_viscosity": (
        "m**2/s",
        [
            ("m2/s", "m**2/s", ""),
            ("mm2/s", "mm**2/s", ""),
            ("ft2/s", "ft**2/s", ""),
            ("cSt", "centistokes", "centistokes centistoke"),
            ("St", "stokes", "stokes"),
        ],
    ),
    "molar_mass": (
        "kg/mol",
        [
            ("kg/kmol", "kg/kmol", "kg/kgmol"),
            ("g/mol", "g/mol", ""),
            ("kg/mol", "kg/mol", ""),
            ("lb/lbmol", "g/mol", "lbm/lbmol"),
        ],
    ),
    "length": (
        "m",
        [
            ("mm", "mm", "millimetre millimeter"),
            ("cm", "cm", ""),
            ("m", "m", "metre meter"),
            ("in", "inch", 'inch inches "'),
            ("ft", "ft", "foot feet"),
        ],
    ),
    "force": (
        "N",
        [
            ("N", "N", "newton newtons"),
            ("daN", "daN", ""),
            ("kN", "kN", "kilonewton"),
            ("kgf", "kgf", ""),
            ("lbf", "lbf", ""),
        ],
    ),
    "area": (
        "m**2",
        [
            ("mm2", "mm**2", "sq.mm"),
            ("cm2", "cm**2", "sq.cm"),
            ("m2", "m**2", "sq.m"),
            ("in2", "inch**2", "sq.in"),
        ],
    ),
    "line_load": (
        "N/m",
        [
            ("N/mm", "N/mm", "kN/m"),
            ("N/cm", "N/cm", ""),
            ("N/m", "N/m", ""),
            ("lbf/in", "lbf/inch", "lb/in"),
        ],
    ),
    "velocity": (
        "m/s",
        [
            ("m/s", "m/s", ""),
            ("ft/s", "ft/s", "fps"),
            ("m/min", "m/minute", ""),
            ("ft/min", "ft/minute", "fpm"),
        ],
    ),
}

_TEMPERATURES = [
    ("K", "kelvin", "kelvin"),
    ("degC", "degC", "C celsius oC"),
    ("degF", "degF", "F fahrenheit oF"),
    ("degR", "degR", "R rankine"),
]

# UN/CEFACT Recommendation 20, read in capitals only.
CEFACT_CODES = {
    "PAL": "Pa", "A97": "hPa", "KPA": "kPa", "MPA": "MPa", "BAR": "bar", "MBR": "mbar",
    "ATM": "atm", "PS": "psi", "E42": "kgf/cm2", "F78": "inH2O",
    "MQH": "m3/h", "MQS": "m3/s", "G53": "m3/min", "G52": "m3/d", "G51": "L/s", "L2": "L/min",
    "E32": "L/h", "G2": "gpm", "G3": "igpm", "2K": "cfh", "2L": "cfm", "B1": "bbl/d",
    "Q40": "Nm3/h", "Q39": "Nm3/d", "Q38": "Sm3/h", "Q37": "Sm3/d",
    "KGS": "kg/s", "F31": "kg/min", "E93": "kg/h", "E18": "t/h", "4U": "lb/h",
    "CEL": "degC", "FAH": "degF", "KEL": "K", "KMQ": "kg/m3", "B34": "kg/dm3",
    "C65": "Pa.s", "C24": "mPa.s", "C7": "cP", "4C": "cSt", "C17": "mm2/s",
    "MMT": "mm", "MTR": "m", "INH": "in", "FOT": "ft",
    "23": "g/cm3", "87": "lb/ft3", "B35": "kg/L", "F24": "kg/kmol", "A94": "g/mol", "MTS": "m/s",
    "80": "psia",
}  # fmt: skip


@cache
def _registry() -> pint.UnitRegistry[float]:
    return pint.UnitRegistry()


@cache
def _factor(definition: str, si: str) -> float:
    return float(_registry().Quantity(definition).m_as(si))


def _pressures() -> Iterator[Spelled]:
    for name, definition, others in _PRESSURES:
        factor, us = _factor(definition, "Pa"), name.partition("(")[0] in _US_PRESSURES
        yield Unit(name, "pressure", factor, stem=name, us=us), others.split()
        for basis, suffixes in _BASIS_SUFFIXES.items():
            marked = f"{name}{basis[0]}" if name in ("bar", "psi") else f"{name}({basis[0]})"
            offset = ATMOSPHERE if basis == "gauge" else 0.0
            spellings = [stem + suffix for stem in (name, *others.split()) for suffix in suffixes]
            if basis == "gauge" and name.endswith("H2O"):
                spellings.append(name.replace("H2O", "WG"))
            if name == "kgf/cm2" and basis != "differential":
                spellings.append("ata" if basis == "absolute" else "atü")
            yield Unit(marked, "pressure", factor, offset, basis, name, us), spellings
        if name not in ("atm", "torr"):  # those count up from a perfect vacuum
            vacuum = Unit(f"{name}(vac)", "pressure", -factor, ATMOSPHERE, "gauge", name, us)
            yield vacuum, [f"{name} vac", f"{name} vacuum"]


def _rates(
    numerator: str,
    amount: float,
    kind: Kind,
    basis: str | None = None,
    stem: str = "",
    mark: str = "",
) -> Iterator[Spelled]:
    for time, definition in _TIMES.items():
        rate = f"{numerator}/{time}{mark}"
        name, *names = _RATE_NAMES.get(rate, rate).split()
        others = [f"{other}/{time}{mark}" for other in _OTHER_NUMERATORS.get(numerator, "").split()]
        factor = amount / _factor(definition, "s")
        unit = Unit(name, kind, factor, basis=basis, stem=f"{stem}/{time}" if stem else "")
        yield unit, [rate, *names, *others]


def _flows() -> Iterator[Spelled]:
    moles = {basis: moles_per_volume(kelvin) for basis, kelvin in REFERENCE_TEMPERATURES.items()}
    for name, definition in _GAS_VOLUMES.items():
        volume = _factor(definition, "m**3")
        yield from _rates(name, volume, "volume_flow", None, name)
        yield from _rates(f"A{name}", volume, "volume_flow", "actual", name)
        yield from _rates(f"N{name}", volume * moles["normal"], "molar_flow", "normal", name)
        standard, basis = ("scf", "standard_us") if name == "ft3" else (f"S{name}", "standard")
        yield from _rates(standard, volume * moles[basis], "molar_flow", basis, name)
        for standard, state in _FIXED_REFERENCES.items():
            if name != "ft3":
                amount = volume * moles_per_volume(*state)
                yield from _rates(name, amount, "molar_flow", standard, mark=f"({standard})")
    scf = _factor("ft**3", "m**3") * moles["standard_us"]
    yield from _rates("Mscf", 1e3 * scf, "molar_flow", "standard_us")
    yield from _rates("MMscf", 1e6 * scf, "molar_flow", "standard_us")
    yield from _rates("NmL", 1e-6 * moles["normal"], "molar_flow", "normal")
    yield from _rates("SmL", 1e-6 * moles["standard"], "molar_flow", "standard")
    yield from _rates("kNm3", 1e3 * moles["normal"], "molar_flow", "normal")
    yield from _rates("kSm3", 1e3 * moles["standard"], "molar_flow", "standard")
    yield from _rates("MMSm3", 1e6 * moles["standard"], "molar_flow", "standard")
    for name, definition in _LIQUID_VOLUMES.items():
        yield from _rates(name, _factor(definition, "m**3"), "volume_flow")
    for name, definition in _MASSES.items():
        yield from _rates(name, _factor(definition, "kg"), "mass_flow")
    for name, definition in _AMOUNTS.items():
        yield from _rates(name, _factor(definition, "mol"), "molar_flow")
    # A gas's density at a reference state is its molar mass in other words.
    for name, definition, basis in (
        ("kg/Nm3", "kg/m**3", "normal"),
        ("kg/Sm3", "kg/m**3", "standard"),
        ("lb/scf", "lb/ft**3", "standard_us"),
    ):
        factor = _factor(definition, "kg/m**3") / moles[basis]
        yield Unit(name, "molar_mass", factor, basis=basis), []


def _coefficients() -> Iterator[Spelled]:
    def kv_per(gallon: str) -> float:
        return _factor(f"{gallon}/minute", "m**3/hour") / sqrt(_factor("psi", "bar"))

    yield Unit("Kv", "coefficient", 1.0), ["Kvs"]
    yield Unit("Cv", "coefficient", kv_per("gallon")), ["Cv(US)"]
    yield Unit("Cv(UK)", "coefficient", kv_per("imperial_gallon")), ["Cv(imp)"]
    # Fisher's gas and steam coefficients. convert() divides them by the valve's C1.
    yield Unit("Cg", "coefficient", kv_per("gallon")), []
    yield Unit("Cs", "coefficient", 20 * kv_per("gallon")), []
    yield Unit("Av", "coefficient", 1 / AREA_PER_KV), []
    yield Unit("zeta", "coefficient", 1.0), ["ζ"]  # convert() gives it its meaning, with a diameter


def define_units() -> list[Spelled]:
    """Every unit, with its other spellings."""
    units = [*_pressures(), *_flows(), *_coefficients()]
    for kind, (si, rows) in _PLAIN.items():
        for name, definition, others in rows:
            units.append((Unit(name, kind, _factor(definition, si)), others.split()))
    units.append((Unit("degAPI", "density", 0.0), ["API"]))
    units.append((Unit("SSU", "kinematic_viscosity", 0.0), ["SUS"]))
    for name, definition, others in _TEMPERATURES:
        zero = _registry().Quantity(0.0, definition)
        step = _registry().Quantity(1.0, definition) - zero
        unit = Unit(name, "temperature", float(step.m_as("K")), float(zero.m_as("K")))
        units.append((unit, others.split()))
    _registry.cache_clear()
    return units
