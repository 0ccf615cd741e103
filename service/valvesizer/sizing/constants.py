"""Reference values, and the standard's constants for Kv with diameters in mm."""

WATER_DENSITY = 999.1  # kg/m3 at 15 °C: the reference for Kv and for a liquid's gravity
AIR_MOLAR_MASS = 0.0289647  # kg/mol: the reference for a gas's gravity
GAS_CONSTANT = 8.314462618  # J/(mol K)
ATMOSPHERE = 101_325.0  # Pa
GRAVITY = 9.80665  # m/s2

# Kv is the flow of water in m3/h at a drop of 1 bar, which makes it an area: W = Av sqrt(ΔP ρ).
AREA_PER_KV: float = (WATER_DENSITY / 1e5) ** 0.5 / 3600

N2 = 0.0016
N4 = 0.0707
N5 = 0.0018
N18 = 0.865
N27 = 0.775

LAMINAR_REYNOLDS = 10.0
TURBULENT_REYNOLDS = 10_000.0
