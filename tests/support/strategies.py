"""Realistic requests. Random strings are almost never quantities, so a schema alone reaches few."""

import math

from hypothesis import strategies as st

from tests.support.series import series
from valvesizer.sizing.styles import STYLES

# Factors from the units' definitions, not from the service.
PSI = 0.45359237 * 9.80665 / 0.0254**2
GALLON = 231 * 0.0254**3
PRESSURE_UNITS = {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "psi": PSI, "kgf/cm2": 98066.5}
VOLUME_UNITS = {"m3/s": 1, "m3/h": 1 / 3600, "L/min": 1e-3 / 60, "gpm": GALLON / 60}
VOLUME_UNITS["bbl/d"] = 42 * GALLON / 86400
MASS_UNITS = {"kg/s": 1, "kg/h": 1 / 3600, "t/h": 1 / 3.6, "lb/h": 0.45359237 / 3600}
SIZES = [15, 25, 40, 50, 80, 100, 150, 200]


def between(low, high):
    return st.integers(0, 10_000).map(lambda step: low + (high - low) * step / 10_000)


def log_between(low, high):
    return between(math.log(low), math.log(high)).map(math.exp)


@st.composite
def written(draw, si, units, suffix="", offset=0.0):
    """An SI value as text or as an object, in one of the units."""
    unit = draw(st.sampled_from(sorted(units)))
    value = (si - offset) / units[unit]
    return draw(
        st.sampled_from([f"{value!r} {unit}{suffix}", {"value": value, "unit": unit + suffix}])
    )


def line_pressure(pascals):
    return written(pascals, PRESSURE_UNITS, "(a)") | written(pascals, PRESSURE_UNITS, "g", 101325)


def temperature(kelvin):
    return st.sampled_from(
        [f"{kelvin!r} K", f"{kelvin - 273.15!r} °C", f"{kelvin * 1.8 - 459.67!r} degF"]
    )


@st.composite
def tables(draw, rated):
    """A maker's table: it may start shut or at 10 %, have flat steps, and dip at the end."""
    steps = draw(st.lists(st.sampled_from([0, 1, 1, 2, 3, 5]), min_size=9, max_size=9))
    totals = [1 + sum(steps[:index]) + 3 * (index > 4) for index in range(10)]
    fall = draw(between(0, 0.3))
    points = [
        {
            "travel": 10 * (index + 1),
            "kv": rated * total / totals[-1],
            "fl": 0.95 - fall * index / 9,
            "xt": 0.75 - fall * index / 9,
        }
        for index, total in enumerate(totals)
    ]
    if draw(st.booleans()):
        points[-1]["kv"] = 0.97 * points[-2]["kv"]
    return [{"travel": 0, "kv": 0, "fl": 0}, *points] if draw(st.booleans()) else points


@st.composite
def stated_fluids(draw, inlet, viscous=True):
    """The fluid, its temperature, and roughly its density."""
    kelvin = draw(between(250, 600))
    if draw(st.booleans()):
        density = draw(between(500, 1400))
        fluid = {
            "phase": "liquid",
            "density": f"{density!r} kg/m3",
            "vapor_pressure": f"{inlet * draw(between(0, 0.9))!r} Pa",
            "critical_pressure": "221 bar",
        }
        viscosity = log_between(0.2, 1e5)
    else:
        molar_mass = draw(between(2, 100))
        density = inlet * molar_mass / 8314.5 / kelvin
        fluid = {
            "phase": "gas",
            "molar_mass": f"{molar_mass!r} kg/kmol",
            "specific_heat_ratio": draw(between(1.1, 1.66)),
            "compressibility": draw(between(0.8, 1.05)),
        }
        viscosity = log_between(0.008, 0.04)
    if viscous and draw(st.booleans()):
        fluid["viscosity"] = f"{draw(viscosity)!r} cP"
    return fluid, kelvin, density


def mixture(**shares):
    return {"composition": [{"name": name, "mole_fraction": x} for name, x in shares.items()]}


@st.composite
def named_fluids(draw, inlet):
    return draw(
        st.sampled_from(
            [
                ({"name": "water"}, 300.0, 1000),
                ({"name": "MEG", "concentration": 40}, 265.0, 1060),
                ({"name": "N2"}, 300.0, inlet / 89e3),
                ({"name": "co2"}, 350.0, inlet / 66e3),
                ({"phase": "steam"}, None, inlet / 200e3),
                ({"phase": "steam"}, 700.0, inlet / 320e3),
                (mixture(CH4=90, N2=10), 300.0, inlet / 145e3),
                ({"name": "Plant air"}, 300.0, inlet / 86e3),
                ({"name": "25% MPG"}, 280.0, 1020),
                ({"name": "natural gas", "specific_gravity": 0.7}, 320.0, inlet / 120e3),
                ({"name": "steam", "vapor_fraction": 0.3}, None, inlet / 70e3),
                ({"name": "water", "vapor_fraction": 0}, None, 300),
                (
                    {"name": "water", "vapor_fraction": 0.1, "gas": {"name": "air"}},
                    300.0,
                    inlet / 9e3,
                ),
                (mixture(methane=50, decane=50) | {"phase": "two_phase"}, 350.0, inlet / 25e3),
                (mixture(butane=10, pentane=50, C6=40), 290.0, 630),
            ]
        )
    )


@st.composite
def equipment(draw, kv):
    """A valve and its piping, of a size that suits this coefficient."""
    valve = {"style": draw(st.sampled_from(sorted(STYLES)))}
    makers = [{"c1": 30}, {"km": 0.7}, {"acoustic_efficiency": -4.5, "strouhal": 0.25}]
    makers += [{"stages": 2}, {"stages": 5, "last_stage_ratio": 4}]
    valve |= draw(st.sampled_from([{}, {}, {}, *makers]))
    request = {"valve": valve}
    if draw(st.booleans()):
        fitting = [size for size in SIZES if kv < 0.02 * size**2] or SIZES[-1:]
        size = draw(st.sampled_from(fitting[:2]))
        valve["size"] = draw(st.sampled_from([f"DN{size}", f"{size} mm"]))
        pipes = st.sampled_from([f"DN{size}", f"{1.5 * size} mm", f"{2 * size} mm", "NPS 12"])
        if draw(st.booleans()):
            request["piping"] = {"inlet_diameter": draw(pipes), "outlet_diameter": draw(pipes)}
    rated, curve = kv * draw(between(0.9, 2.2)), draw(st.integers(0, 2))
    if curve == 1:
        names = ["linear", "equal_percentage", "quick_opening"]
        valve |= {"rated_kv": rated, "characteristic": draw(st.sampled_from(names))}
    elif curve == 2:
        valve["table"] = draw(tables(rated))
    return request


@st.composite
def duties(draw, named=True, viscous=True):
    """A /v1/cv request, and roughly the Kv that it needs."""
    inlet, kv = draw(log_between(1.2e5, 80e5)), draw(log_between(0.002, 600))
    drop = inlet * draw(log_between(0.005, 0.95))
    fluids = stated_fluids(inlet, viscous)
    fluid, kelvin, density = draw(fluids | named_fluids(inlet) if named else fluids)
    mass_flow = 2.2e-5 * kv * math.sqrt(min(drop, inlet / 4) * density)
    request = {
        "fluid": fluid,
        "flow": draw(written(mass_flow, MASS_UNITS)),
        "inlet_pressure": draw(line_pressure(inlet)),
        "outlet_pressure": draw(line_pressure(inlet - drop)),
    }
    if kelvin is not None:
        request["temperature"] = draw(temperature(kelvin))
    return request | draw(equipment(kv)), kv


_OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "tag": st.text(max_size=20),
        "units": st.sampled_from(["metric", "us", "si"]),
        "explain": st.booleans(),
        "flow_unit": st.sampled_from(["kg/h", "lb/h", "Am3/h"]),
    },
)


@st.composite
def solve_requests(draw, route):
    request, kv = draw(duties())
    if route == "flow":
        del request["flow"]
    elif route == "pressure-drop":
        del request[draw(st.sampled_from(["inlet_pressure", "outlet_pressure"]))]
    if (
        route != "pressure-drop"
        and request["fluid"].get("phase") == "liquid"
        and draw(st.booleans())
    ):
        del request["outlet_pressure"]
        request["pressure_drop"] = draw(st.sampled_from(["10 ft", "3 m head", "20 ft.w.c."]))
    return request | draw(_OPTIONS) | ({} if route == "cv" else {"kv": kv})


@st.composite
def conversions(draw):
    units = st.sampled_from(
        draw(
            st.sampled_from(
                [
                    [*PRESSURE_UNITS],
                    ["barg", "psia", "kPa(g)", "bar(e)", "inHg vac"],
                    [*VOLUME_UNITS, *MASS_UNITS, "Nm3/h", "MMSCFD", "m/s"],
                    ["Cv", "Kv", "Av", "Cv(UK)", "zeta", "Cg", "Cs"],
                    ["K", "CEL", "°F"],
                    ["cP", "cSt", "Pa.s", "SSU"],
                ]
            )
        )
    )
    joining = {"density": "900 kg/m3", "molar_mass": "28 g/mol", "diameter": "2 in", "c1": 33}
    request = {"value": draw(log_between(1e-3, 1e5)), "from_unit": draw(units)}
    return request | {"to_unit": draw(units)} | draw(st.sampled_from([{}, joining]))


@st.composite
def property_requests(draw):
    pressure = draw(log_between(1e4, 2e7))
    fluid, kelvin, _ = draw(named_fluids(pressure))
    request = {"fluid": fluid, "pressure": draw(line_pressure(pressure))}
    return request | ({"temperature": draw(temperature(kelvin))} if kelvin else {})


@st.composite
def systems(draw):
    """The fluid and two or three cases on a falling system curve, and roughly the largest Kv."""
    request, kv = draw(duties())
    largest = {key: request.pop(key) for key in ("flow", "inlet_pressure", "outlet_pressure")}
    flow = largest["flow"]
    value, unit = flow.split() if isinstance(flow, str) else flow.values()
    cases = [largest | {"name": "maximum"}]
    for share in draw(st.lists(st.sampled_from([0.3, 0.5, 0.7]), max_size=2, unique=True)):
        cases.append(largest | {"flow": f"{float(value) * share!r} {unit}"})
    return {key: value for key, value in request.items() if key != "valve"} | {"cases": cases}, kv


_CLASSES = st.sampled_from(["II", "III", "IV", "V", "VI"])
_SEATS = st.sampled_from(["DN25", "50 mm", "4.375 in", "12 in"])
_TERMS = st.fixed_dictionaries(
    {},
    optional={
        "id": st.text(max_size=8),
        "price": st.sampled_from([900, 1200.5]),
        "attributes": st.dictionaries(st.text(max_size=8), st.text(max_size=8), max_size=2),
        "pressure_class": st.sampled_from([150, 600, 1500]),
        "max_pressure": st.sampled_from(["40 barg", "1500 psi"]),
        "max_temperature": st.just("350 degC"),
        "seat_diameter": _SEATS,
        "stem_diameter": st.just("1/2 in"),
        "packing": st.just("PTFE"),
        "phases": st.sampled_from([["liquid"], ["liquid", "gas", "steam"]]),
    },
)
TERMS = (
    "model",
    "id",
    "price",
    "attributes",
    "pressure_class",
    "max_pressure",
    "max_temperature",
    "phases",
    "seat_diameter",
    "stem_diameter",
    "packing",
)
SELECTION_OPTIONS = {
    "tag": st.text(max_size=20),
    "duty": st.sampled_from(["control", "on_off"]),
    "criteria": st.sampled_from(
        [
            *({"max_travel": 95}, {"max_velocity": "60 m/s"}, {"allow_cavitation": False}),
            *({"max_mach": 0.4}, {"min_authority": 0.2}, {"min_size": "DN25", "max_size": "6 in"}),
        ]
    ),
    "leakage_class": _CLASSES,
    "document": st.fixed_dictionaries({"project": st.text(max_size=20), "notes": st.text()}),
    "max_candidates": st.integers(1, 3),
    "rank_by": st.sampled_from(["size", "price"]),
    "design_pressure": st.just("100 barg"),
    "body_material": st.sampled_from(["WCB", "CF8M"]),
    "shutoff_pressure_drop": st.just("10 bar"),
    "circuit_pressure_drop": st.just("50 kPa"),
}


@st.composite
def selections(draw):
    request, kv = draw(systems())
    catalog = []
    for index in range(draw(st.integers(1, 5))):
        valve = draw(equipment(kv * draw(st.sampled_from([0.5, 1.5, 2, 4]))))["valve"]
        rating = {} if "table" in valve or "rated_kv" in valve else {"rated_kv": 3 * kv}
        catalog.append({"model": f"V{index % 3}"} | valve | rating | draw(_TERMS))
    return (
        request | {"catalog": catalog} | draw(st.fixed_dictionaries({}, optional=SELECTION_OPTIONS))
    )


@st.composite
def curves(draw):
    kinds = ["cv_vs_pressure_drop", "cv_vs_flow", "flow_vs_pressure_drop", "characteristic"]
    if draw(st.booleans()):
        request = draw(duties())[0]
    else:
        request, kv = draw(systems())
        request["valve"] = {"rated_kv": 2 * kv}
    return request | {"kind": draw(st.sampled_from(kinds)), "points": draw(st.integers(2, 30))}


@st.composite
def valve_lists(draw):
    """CSV text, with the units in the cells."""

    def text(quantity):
        return quantity if isinstance(quantity, str) else "{value!r} {unit}".format(**quantity)

    lines = ["Tag,Fluid,Flow,P1,P2,T1"]
    for index in range(draw(st.integers(1, 4))):
        inlet = draw(log_between(2e5, 5e6))
        cells = [
            f"FV-{index}",
            draw(st.sampled_from(["water", "N2", "air", "co2"])),
            draw(written(draw(log_between(0.01, 50)), MASS_UNITS)),
            draw(line_pressure(inlet)),
            draw(line_pressure(inlet * draw(between(0.1, 0.99)))),
            draw(temperature(draw(between(295, 380)))),
        ]
        lines.append(",".join(map(text, cells)))
    return "\n".join(lines)


_ASKED = {
    "quantity": st.integers(0, 500),
    "remarks": st.lists(st.sampled_from(["Bellows seal", "Nur Titan", " "]), max_size=2),
    "leakage_class": _CLASSES,
    "attributes": st.just({"item": "10"}),
    "criteria": st.fixed_dictionaries(
        {},
        optional={
            "min_pn": st.sampled_from([16, 40, 160]),
            "ports": st.sampled_from([2, 3]),
            "material": st.sampled_from(["WCB", "stainless", "titanium"]),
            "style_family": st.sampled_from(["globe", "ball"]),
            "characteristic": st.sampled_from(["linear", "equal_percentage"]),
            "sour_service": st.booleans(),
            "max_noise": st.just(85),
        },
    ),
}
_OFFERED = {
    "price": st.integers(1, 10**8).map(lambda cents: cents / 100),
    "pn": st.sampled_from([40, 160]),
    "ports": st.sampled_from([2, 3]),
    "body_material": st.sampled_from(["1.0619", "316", "Titanium"]),
    "leakage_class": _CLASSES,
}


@st.composite
def enquiries(draw):
    lines, catalog = [], []
    for index in range(draw(st.integers(1, 3))):
        request, kv = draw(systems())
        lines.append(request | draw(st.fixed_dictionaries({}, optional=_ASKED)))
        for factor in (1.6, 2.5):
            entry = {"model": f"V{index}", "style": "globe", "rated_kv": factor * kv}
            catalog.append(entry | draw(st.fixed_dictionaries({}, optional=_OFFERED)))
    return {"lines": lines} | ({"catalog": catalog} if draw(st.integers(0, 3)) else {})


_SELECTIONS = selections() | systems().map(lambda system: system[0] | {"max_candidates": 3})
REALISTIC = {
    "/v1/valve-list": valve_lists(),
    "/v1/select": _SELECTIONS,
    "/v1/enquiry": valve_lists(),
    **{f"/v1/quote{form}": enquiries() for form in ("", ".xlsx", ".csv", ".pdf")},
    "/v1/datasheet": _SELECTIONS,
    "/v1/curve": curves(),
    "/v1/catalog-file": st.sampled_from([1.6, 25, 400]).map("Model,DN,Kvs\nA,50,{}".format),
    "/v1/leakage": st.fixed_dictionaries(
        {"leakage_class": _CLASSES, "rated_cv": log_between(0.01, 5000), "seat_diameter": _SEATS},
        optional={
            "test_medium": st.sampled_from(["water", "air"]),
            "test_pressure_drop": written(3.5e5, PRESSURE_UNITS),
            "flow_unit": st.sampled_from(["L/h", "kg/h", "scfh"]),
        },
    ),
    "/v1/thrust": st.fixed_dictionaries(
        {
            "shutoff_pressure_drop": log_between(1e4, 3e7).map("{} Pa".format),
            "seat_diameter": _SEATS,
            "stem_diameter": st.sampled_from(["3/8 in", "12 mm", "1 in"]),
            "leakage_class": _CLASSES,
            "packing": st.sampled_from(["ptfe", "double_ptfe", "graphite"]),
            "pressure_class": st.sampled_from([150, 600, 2500]),
        },
        optional={
            "flow_direction": st.sampled_from(["up", "down"]),
            "unbalance_area": st.sampled_from(["0.2 in2", "150 mm²"]),
            "outlet_pressure": line_pressure(4e5),
        },
    ),
    "/v1/cv": solve_requests("cv"),
    "/v1/flow": solve_requests("flow"),
    "/v1/pressure-drop": solve_requests("pressure-drop"),
    "/v1/convert": conversions(),
    "/v1/properties": property_requests(),
}
REALISTIC |= {f"/v1/{name}/series": series(name) for name in ("cv", "flow", "pressure-drop")}
REALISTIC |= {
    f"{path}/batch": st.fixed_dictionaries(
        {"items": st.lists(REALISTIC[path], min_size=1, max_size=2)}
    )
    for path in ("/v1/cv", "/v1/flow", "/v1/pressure-drop", "/v1/convert")
}
