"""Requests that many tests start from."""

WATER = {
    "fluid": {"phase": "liquid", "specific_gravity": 1.0},
    "flow": "200 gpm",
    "pressure_drop": "2.5 psi",
}
# ISA-75.01.01-2012, Annex E example 1.
HOT_WATER = {
    "fluid": {
        "phase": "liquid",
        "density": "965.4 kg/m3",
        "vapor_pressure": "70.1 kPa",
        "critical_pressure": "22120 kPa",
        "viscosity": "0.326 cSt",
    },
    "flow": "360 m3/h",
    "inlet_pressure": "680 kPa(a)",
    "outlet_pressure": "220 kPa(a)",
    "valve": {"size": "150 mm", "fl": 0.9, "fd": 0.46},
}
AIR = {
    "fluid": {"phase": "gas", "specific_gravity": 1.0, "specific_heat_ratio": 1.4},
    "flow": "500 scfm",
    "inlet_pressure": "100 psig",
    "outlet_pressure": "90 psig",
    "temperature": "80 degF",
    "valve": {"xt": 0.72},
}
NATURAL_GAS = AIR | {
    "fluid": {"phase": "gas", "molar_mass": "18 kg/kmol", "specific_heat_ratio": 1.31},
    "flow": "5000 scfm",
    "inlet_pressure": "80 psig",
    "outlet_pressure": "60 psig",
}
STEAM = {
    "fluid": {"phase": "steam"},
    "flow": "5000 lb/h",
    "inlet_pressure": "150 psig",
    "outlet_pressure": "100 psig",
    "valve": {"xt": 0.72},
}
