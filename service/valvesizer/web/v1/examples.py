"""The spec's examples. A test sends each one and expects a 200."""

from typing import Any

Examples = dict[str, dict[str, Any]]

_WATER = {"phase": "liquid", "specific_gravity": 1.0}

CV: Examples = {
    "liquid": {
        "fluid": _WATER,
        "flow": "200 gpm",
        "pressure_drop": "2.5 psi",
        "safety_factor": 1.3,
    },
    "named_liquid": {
        "tag": "FV-101",
        "fluid": {"name": "propane"},
        "temperature": "70 degF",
        "flow": "800 gpm",
        "inlet_pressure": "300 psig",
        "outlet_pressure": "275 psig",
        "valve": {"size": "NPS 4", "rated_cv": 200, "characteristic": "equal_percentage"},
        "piping": {"inlet_diameter": "NPS 8", "schedule": "40"},
        "explain": True,
    },
    "gas": {
        "fluid": {"phase": "gas", "molar_mass": "18 kg/kmol", "specific_heat_ratio": 1.31},
        "temperature": "80 degF",
        "flow": "5000 scfm",
        "inlet_pressure": "80 psig",
        "outlet_pressure": "60 psig",
        "valve": {"xt": 0.72},
    },
    "steam": {
        "fluid": {"phase": "steam"},
        "flow": {"value": 2400, "unit": "kg/h"},
        "inlet_pressure": {"value": 10, "unit": "barg"},
        "outlet_pressure": {"value": 7.5, "unit": "barg"},
    },
    "wet_steam": {
        "fluid": {"name": "steam", "vapor_fraction": 0.9},
        "flow": "10 t/h",
        "inlet_pressure": "10 bara",
        "outlet_pressure": "8 bara",
    },
}
FLOW: Examples = {
    "liquid": {"fluid": _WATER, "pressure_drop": "25 psi", "cv": 10},
    "gas_at_a_travel": {
        "fluid": {"name": "nitrogen"},
        "temperature": "20 degC",
        "inlet_pressure": "6 barg",
        "outlet_pressure": "4 barg",
        "valve": {"rated_kv": 25, "characteristic": "linear"},
        "travel": 60,
    },
}
PRESSURE_DROP: Examples = {
    "liquid": {"fluid": _WATER, "flow": "200 gpm", "cv": 180, "units": "us"},
    "steam_from_the_outlet": {
        "fluid": {"phase": "steam"},
        "flow": "2400 kg/h",
        "outlet_pressure": "7.5 barg",
        "kv": 25,
    },
}
CONVERT: Examples = {
    "coefficient": {"value": 100, "from_unit": "Kv", "to_unit": "Cv"},
    "across_kinds": {
        "value": 1000,
        "from_unit": "Nm3/h",
        "to_unit": "kg/h",
        "molar_mass": "28.01 kg/kmol",
    },
}
PROPERTIES: Examples = {
    "water": {"fluid": {"name": "water"}, "temperature": "80 degC", "pressure": "3 barg"},
    "glycol": {"fluid": {"name": "ethylene glycol", "concentration": 30}, "temperature": "-5 degC"},
}

_CASES = [
    {
        "name": "minimum",
        "flow": "15 m3/h",
        "inlet_pressure": "7.8 barg",
        "pressure_drop": "3.2 bar",
    },
    {"name": "normal", "flow": "35 m3/h", "inlet_pressure": "7.2 barg", "pressure_drop": "2.3 bar"},
    {
        "name": "maximum",
        "flow": "45 m3/h",
        "inlet_pressure": "6.7 barg",
        "pressure_drop": "1.6 bar",
    },
]
SELECT: Examples = {
    "three_cases": {
        "tag": "FV-101",
        "service": "Cooling water to E-101",
        "fluid": {"name": "water"},
        "temperature": "30 degC",
        "piping": {"inlet_diameter": "DN80"},
        "style": "globe",
        "cases": _CASES,
    },
    "own_catalog": {
        "fluid": _WATER,
        "cases": [{"flow": "200 gpm", "pressure_drop": "2.5 psi"}],
        "duty": "on_off",
        "catalog": [
            {"model": "B-2", "style": "ball", "size": "NPS 2", "rated_cv": 130},
            {"model": "B-3", "style": "ball", "size": "NPS 3", "rated_cv": 250},
        ],
    },
}
QUOTE: Examples = {
    "priced": {
        "document": {"customer": "Example Refining", "reference": "Q-2041"},
        "currency": "EUR",
        "rank_by": "price",
        "catalog": [
            {
                "id": "M-65",
                "model": "GX",
                "style": "globe",
                "size": "DN65",
                "rated_kv": 63,
                "price": 1243.1,
            }
        ],
        "lines": [
            {
                "tag": "FV-101",
                "quantity": 3,
                "attributes": {"item": "10"},
                "fluid": {"name": "water"},
                "cases": [_CASES[2]],
            }
        ],
    },
    "generic": {"lines": [SELECT["three_cases"] | {"remarks": ["Bellows seal"]}]},
}
CURVE: Examples = {
    "cv_against_drop": CV["steam"] | {"kind": "cv_vs_pressure_drop"},
    "choked_plateau": FLOW["gas_at_a_travel"] | {"kind": "flow_vs_pressure_drop"},
    "characteristic": {
        "kind": "characteristic",
        "fluid": {"name": "water"},
        "valve": {"size": "DN65", "rated_kv": 63, "characteristic": "equal_percentage"},
        "cases": _CASES,
    },
}
LEAKAGE: Examples = {
    "class_iv": {"leakage_class": "IV", "rated_cv": 160},
    "class_vi": {"leakage_class": "VI", "seat_diameter": "4 in"},
}
THRUST: Examples = {
    "unbalanced": {
        "shutoff_pressure_drop": "10 bar",
        "seat_diameter": "50 mm",
        "stem_diameter": "12.7 mm",
        "leakage_class": "IV",
        "packing": "ptfe",
    },
}
CATALOG_FILE = """\
Model,Style,Size,Kvs,Characteristic,Price
GX-40,globe,DN40,25,equal %,980
GX-50,globe,DN50,40,equal %,1150
"""
VALVE_LIST = """\
Tag,Fluid,Flow,P1 [barg],P2 [barg],Temperature [degC]
FV-101,water,120 m3/h,6.5,4.2,30
TV-301,steam,2400 kg/h,10,7.5,
"""
