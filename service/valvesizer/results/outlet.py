"""What leaves the valve, and what to warn of there. It depends on the duty alone."""

from valvesizer.codes import Severity
from valvesizer.inputs.duty import Duty
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.fluid.stated import is_same_gas
from valvesizer.properties.model import Stream
from valvesizer.results.findings import Finding
from valvesizer.sizing.checks import hydrate_temperature
from valvesizer.sizing.constants import AIR_MOLAR_MASS
from valvesizer.sizing.model import Outlet

_SAME_FLUID = 0.1  # how far a stated density may lie from the looked-up one
STEEL_LIMIT, FREEZING = 244.15, 273.15  # K; the first is the usual end of carbon steel's rating
LOW_TEMPERATURE_STEEL_LIMIT, NICKEL_STEEL_LIMIT = 227.15, 172.15  # K: −46 and −101 °C
_COLD = (NICKEL_STEEL_LIMIT, LOW_TEMPERATURE_STEEL_LIMIT, STEEL_LIMIT, FREEZING)
_BONE_DRY = 200.0  # K: a gas that enters colder, as boil-off does, holds a few ppm of water at most
_SLIGHTLY_WET = 0.98
_HYDROCARBONS = frozenset(
    ("Methane", "Ethane", "Ethylene", "n-Propane", "Propylene", "n-Butane", "IsoButane")
)


def find_outlet(duty: Duty, drop: float) -> Outlet | None:
    """For a fluid that was looked up, and has line pressures."""
    fluid, inlet = duty.fluid, duty.inlet
    if inlet is None:
        return None
    if fluid.stream is not None:
        return _looked_up(fluid, fluid.stream, inlet - drop)
    if fluid.phases is not None and fluid.medium.phases is not None:
        return _side_by_side(*fluid.phases, fluid.medium.phases.vapor_fraction, inlet, drop)
    return None


def outlet_findings(duty: Duty, drop: float, outlet: Outlet) -> list[Finding]:
    fluid, found = duty.fluid, []
    entering, leaving = fluid.temperature or 0.0, outlet.temperature or 0.0
    # Rounding alone must not take water at 0 °C over the edge.
    crossed = [limit for limit in _COLD if leaving + 0.05 < limit <= entering + 1e-9]
    if crossed:
        found.append(Finding("cold_outlet", "caution", leaving, crossed[0]))
    if outlet.dry_ice:
        found.append(Finding("dry_ice", "critical", leaving, leaving))
    elif outlet.vapor_fraction < 1 and fluid.phase in ("gas", "steam"):
        severity: Severity = "info" if outlet.vapor_fraction > _SLIGHTLY_WET else "caution"
        found.append(Finding("wet_outlet", severity, outlet.vapor_fraction))
    gas = fluid.phases[1] if fluid.phases else fluid
    if gas.phase == "gas" and gas.stream is not None and gas.molar_mass and duty.inlet:
        gravity = gas.molar_mass / AIR_MOLAR_MASS
        formers = sum(share for source, share in gas.stream.mixture if source in _HYDROCARBONS)
        if formers >= 0.5 and 0.55 <= gravity <= 1 and entering > _BONE_DRY:
            limit = hydrate_temperature(duty.inlet - drop, gravity)
            if leaving < limit:
                found.append(Finding("hydrate_risk", "caution", leaving, limit))
    return found


def _looked_up(fluid: InletFluid, stream: Stream, pressure: float) -> Outlet | None:
    """None where what is stated contradicts the look-up, since what is stated wins."""
    from valvesizer.properties.outlet import outlet_of  # with CoolProp, which a stream has loaded

    scale = fluid.medium.density / stream.density
    # A gas cools as it does whatever Z is stated for it, and Z = 1 is a usual default.
    is_gas = fluid.phase in ("gas", "steam")
    is_same = is_gas and fluid.looked_up and is_same_gas(fluid.molar_mass, fluid.looked_up)
    if abs(scale - 1) > _SAME_FLUID and not is_same:
        return None
    outlet = outlet_of(stream, pressure)
    if outlet is None or fluid.phase != "liquid" or fluid.looked_up is None:
        return outlet
    stated, known = fluid.vapor_pressure or 0.0, fluid.looked_up.properties.vapor_pressure or 0.0
    if (pressure <= stated) != (pressure <= known):
        return None
    if outlet.vapor_fraction == 0:
        outlet.density *= scale
    return outlet


def _side_by_side(
    liquid: InletFluid, gas: InletFluid, share: float, inlet: float, drop: float
) -> Outlet | None:
    """Only where both are looked up: how a stated gas cools is not known."""
    if liquid.stream is None or gas.stream is None or gas.molar_mass is None:
        return None
    from valvesizer.properties.gassy_outlet import outlet_with_gas

    wet = _looked_up(liquid, liquid.stream, inlet - drop)
    dry = _looked_up(gas, gas.stream, inlet - drop)
    if wet is None or dry is None:
        return None
    return outlet_with_gas(liquid.stream, wet, gas.stream, dry, gas.molar_mass, share, inlet - drop)
