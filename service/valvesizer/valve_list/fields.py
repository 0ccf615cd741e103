"""The flat fields of a request, and the names that they go by in a valve list."""

import re
import unicodedata
from typing import Literal, NamedTuple

from valvesizer.units import lookup
from valvesizer.units.lookup import Dimension


class Field(NamedTuple):
    """`names` are separated by commas. One with a `?` gives way to a column with a surer name."""

    path: str
    kind: Dimension | Literal["number", "percent", "text", "choice"]
    names: str = ""

    @property
    def is_numeric(self) -> bool:
        return self.kind not in ("text", "choice")


_PIPE = "pipe size, piping size, pipe diameter, pipe, line size, line diameter, pipe id, pipe bore"
FIELDS = [
    Field(
        "tag",
        "text",
        "tag no, tag number, tag name, tag id, valve tag, valve no, item tag, ?id, ?valve",
    ),
    Field("fluid.phase", "choice", "state, fluid state, fluid phase, inlet phase, ?fluid type"),
    Field(
        "fluid.name",
        "text",
        "fluid, service fluid, medium, process fluid, flowing medium, ?name, ?product",
    ),
    Field("fluid.concentration", "percent", "conc, salinity, glycol concentration"),
    Field("fluid.density", lookup.DENSITY, "rho, rho1, inlet density, liquid density, gas density"),
    Field(
        "fluid.specific_gravity",
        "number",
        "sg, sp gr, spec gravity, spec grav, relative density, gf, gg, liquid sg, gas sg, ?gravity",
    ),
    Field(
        "fluid.molar_mass",
        lookup.MOLAR_MASS,
        "mw, molecular weight, molecular mass, mol weight, mol wt, molar weight, ?m",
    ),
    Field(
        "fluid.viscosity",
        lookup.VISCOSITY,
        "visc, dynamic viscosity, kinematic viscosity, inlet viscosity, liquid viscosity, mu, nu, "
        "eta, dyn viscosity, kin viscosity",
    ),
    Field(
        "fluid.vapor_pressure",
        lookup.PRESSURE,
        "pv, tvp, vapor p, pvap, psat, vp, saturation pressure, inlet vapor pressure",
    ),
    Field("fluid.critical_pressure", lookup.PRESSURE, "pc, pcrit"),
    Field("fluid.speed_of_sound", lookup.VELOCITY, "sound speed, sonic velocity"),
    Field(
        "fluid.specific_heat_ratio",
        "number",
        "cp cv, gamma, kappa, ratio of specific heats, specific heats ratio, "
        "heat capacity ratio, isentropic exponent, ?k",
    ),
    Field("fluid.vapor_fraction", "number"),
    Field("fluid.compressibility", "number", "z, z1, z factor, compressibility factor"),
    Field(
        "temperature",
        lookup.TEMPERATURE,
        "t1, tin, inlet t, t inlet, "
        " inlet temperature, temperature inlet, fluid temperature, "
        "process temperature, flowing temperature, ?t",
    ),
    Field(
        "flow",
        lookup.FLOW,
        "q, flow rate, mass flow, mass flow rate, volume flow, volume flow rate, "
        "volumetric flow, volumetric flow rate, liquid flow, gas flow, steam flow, ?w, "
        "?capacity",
    ),
    Field(
        "inlet_pressure",
        lookup.PRESSURE,
        "p1, pin, p inlet, pressure inlet, inlet p, pressure in, ?inlet",
    ),
    Field(
        "outlet_pressure",
        lookup.PRESSURE,
        "p2, pout, p outlet, pressure outlet, outlet p, pressure out, ?outlet",
    ),
    Field(
        "pressure_drop",
        lookup.PRESSURE,
        "dp, sizing dp, allowable dp, allowable pressure drop, "
        "delta p, differential pressure, pressure difference, pressure differential, "
        "pressure loss, drop, valve dp",
    ),
    Field("cv", "number", "required cv, cv required, calculated cv, cv calculated"),
    Field("kv", "number", "required kv, kv required, calculated kv, kv calculated"),
    Field("travel", "percent", "opening, valve opening, valve travel, open, percent open"),
    Field("valve.style", "choice", "body style, ?valve type, ?body type"),
    Field(
        "valve.fl",
        "number",
        "pressure recovery factor, liquid pressure recovery factor, recovery factor",
    ),
    Field("valve.xt", "number", "pressure drop ratio factor, pressure differential ratio factor"),
    Field("valve.fd", "number", "style modifier, valve style modifier"),
    Field(
        "valve.size",
        lookup.LENGTH,
        "body size, nominal size, valve diameter, valve dn, valve nps, ?dn, ?nps",
    ),
    Field("valve.rated_cv", "number", "cv rated, cvs, cv100, selected cv, cv selected"),
    Field("valve.rated_kv", "number", "kv rated, kvs, kv100, selected kv, kv selected"),
    Field("valve.characteristic", "choice", "flow characteristic, trim characteristic, char"),
    Field("valve.rangeability", "number"),
    Field("valve.xfz", "number"),
    Field("valve.sigma_limit", "number"),
    Field("valve.c1", "number"),
    Field("valve.km", "number"),
    Field("valve.acoustic_efficiency", "number"),
    Field("valve.strouhal", "number"),
    Field(
        "piping.inlet_diameter",
        lookup.LENGTH,
        "d1, pipe inlet, ?line dn, ?pipe dn, "
        + ", ".join(f"inlet {name}, ?{name}" for name in _PIPE.split(", ")),
    ),
    Field(
        "piping.outlet_diameter",
        lookup.LENGTH,
        "d2, pipe outlet, " + ", ".join(f"outlet {name}" for name in _PIPE.split(", ")),
    ),
    Field("piping.schedule", "text", "sch, sched, pipe schedule, line schedule, pipe sch"),
    Field("piping.wall_thickness", lookup.LENGTH, "wall, pipe wall, pipe wall thickness"),
    Field("safety_factor", "number", "sizing factor, ?sf"),
    Field("pressure_basis", "choice"),
    Field("flow_basis", "choice"),
    Field("atmospheric_pressure", lookup.PRESSURE, "patm, ambient pressure, barometric pressure"),
    Field(
        "standard_conditions.temperature",
        lookup.TEMPERATURE,
        "standard temperature, reference temperature, base temperature",
    ),
    Field(
        "standard_conditions.pressure",
        lookup.PRESSURE,
        "standard pressure, reference pressure, base pressure",
    ),
    Field("units", "choice", "unit system, output units"),
    Field("flow_unit", "text"),
    Field("explain", "choice"),
]
BY_PATH = {field.path: field for field in FIELDS}

# What a cell may say for each choice, beside the value itself.
CHOICES = {
    "fluid.phase": {
        **dict.fromkeys(("l", "liq"), "liquid"),
        **dict.fromkeys(("g", "v", "vapor", "vapour", "gaseous", "gas_vapor", "gas_vapour"), "gas"),
    },
    "valve.characteristic": {
        **dict.fromkeys(
            ("eq", "eqp", "equal", "equal_percent", "eq_percentage", "=%"), "equal_percentage"
        ),
        **{"lin": "linear", "qo": "quick_opening", "quick_open": "quick_opening"},
    },
    "pressure_basis": {"g": "gauge", "gage": "gauge", "a": "absolute", "abs": "absolute"},
    "flow_basis": {"std": "standard", "act": "actual"},
}

_GREEK = str.maketrans(
    {
        "δ": "d",
        "∆": "d",
        "γ": "gamma",
        "κ": "kappa",
        "ρ": "rho",
        "μ": "mu",
        "ν": "nu",
        "σ": "sigma",
        "η": "eta",
    }
)
_WORDS = {
    **dict.fromkeys(("press", "pres"), "pressure"),
    **dict.fromkeys(("vapour", "vap"), "vapor"),
    **dict.fromkeys(("req", "reqd"), "required"),
    **{"temp": "temperature", "crit": "critical", "diff": "differential", "calc": "calculated"},
    **{
        "upstream": "inlet",
        "downstream": "outlet",
        "dia": "diameter",
        "nr": "no",
        "sat": "saturation",
        "visc": "viscosity",
    },
    **dict.fromkeys(("operating", "oper", "op"), ""),
}
# Which case a column is for does not change how it is read. Two such columns are refused.
_CASES = ("min", "minimum", "norm", "normal", "nor", "max", "maximum")
_FLOW_CASES = (*_CASES, "design", "rated", "required", "peak", "fullload")


def fold_name(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().translate(_GREEK)
    words = re.findall(r"[^\W_]+", text.replace("u/s", "inlet").replace("d/s", "outlet"))
    return "".join(_WORDS.get(word, word) for word in words)


def _index() -> dict[str, tuple[Field, bool]]:
    index: dict[str, tuple[Field, bool]] = {}
    for field in FIELDS:
        own = [] if field.path.startswith("standard") else [field.path.rpartition(".")[2]]
        for name in (*filter(None, field.names.split(", ")), field.path, *own):
            index.setdefault(fold_name(name), (field, name.startswith("?")))
    for name, (field, weak) in list(index.items()):
        cases = {"flow": _FLOW_CASES, "inlet_pressure": _CASES, "outlet_pressure": _CASES}
        for case in cases.get(
            field.path, _CASES[2:5] if field.path in ("temperature", "pressure_drop") else ()
        ):
            for qualified in (case + name, name + case):
                index.setdefault(qualified, (field, weak))
    return index


NAMES = _index()
