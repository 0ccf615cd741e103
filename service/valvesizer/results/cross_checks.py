"""Other methods, for comparison. They never size anything."""

from math import sqrt

from valvesizer.inputs.duty import Duty
from valvesizer.inputs.output_units import rounded
from valvesizer.schemas.solves import CrossCheck
from valvesizer.sizing.constants import AIR_MOLAR_MASS, AREA_PER_KV
from valvesizer.sizing.model import Solution
from valvesizer.units.lookup import CV_PER_KV, UNITS

_SUBCRITICAL = 0.53  # P2/P1 above which the mean-pressure forms hold


def nozzle_kv(duty: Duty, solution: Solution) -> float | None:
    """What an isentropic nozzle with the valve's FL needs, for a pure fluid near two phases."""
    fluid, stream, fl = duty.fluid, duty.fluid.stream, solution.trim.fl
    if stream is None or len(stream.mixture) != 1 or duty.inlet is None:
        return None
    if not (fluid.is_dense or fluid.phases or fluid.vapor_pressure == duty.inlet):
        return None
    from valvesizer.properties.nozzle import largest_mass_flux

    flux = largest_mass_flux(stream, stream.pressure - solution.conditions.drop / fl**2)
    return flux and solution.mass_flow * sqrt(2) / (flux * fl) / AREA_PER_KV


def cross_checks(duty: Duty, solution: Solution) -> list[CrossCheck]:
    """The handbook shortcuts are in their own US units and ranges."""
    fluid = duty.fluid
    if duty.inlet is None or solution.is_shut or solution.regime != "turbulent":
        return []
    inlet, drop = (UNITS["psi"].from_si(each) for each in (duty.inlet, solution.conditions.drop))
    outlet, found = inlet - drop, {}
    subcritical = outlet > _SUBCRITICAL * inlet
    mean_term = sqrt(drop * (inlet + outlet))  # = sqrt(P1² - P2²)

    if fluid.phase == "steam":
        if subcritical and fluid.looked_up is not None and fluid.looked_up.properties.saturated:
            found["steam_saturated"] = UNITS["lb/h"].from_si(solution.mass_flow) / (
                1.83 * mean_term
            )
    elif fluid.phase == "gas" and fluid.molar_mass and fluid.temperature:
        scfh = UNITS["scfh"].from_si(solution.mass_flow / fluid.molar_mass)
        rankine = UNITS["degR"].from_si(fluid.temperature)
        load = scfh * sqrt(fluid.molar_mass / AIR_MOLAR_MASS * rankine)
        if subcritical:
            found["gas_mean_pressure"] = load / (963 * mean_term)
        x = min(drop / inlet, 0.5)
        y = 1 - x / 3 if x < 0.5 else 0.667
        found["gas_simplified"] = load / (1360 * inlet * y * sqrt(x))

    if kv := nozzle_kv(duty, solution):
        found["isentropic_nozzle"] = kv * CV_PER_KV

    cv = solution.trim.kv * CV_PER_KV
    return [
        CrossCheck(name=name, cv=rounded(value), deviation_percent=rounded(100 * (value / cv - 1)))
        for name, value in found.items()
    ]
