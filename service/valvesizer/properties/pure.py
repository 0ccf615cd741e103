"""Pure fluids, and blends such as air that CoolProp treats as pure."""

from functools import cache
from typing import NamedTuple

from CoolProp.CoolProp import PQ_INPUTS, PT_INPUTS, QT_INPUTS, AbstractState

from valvesizer.properties.model import Properties, StateError
from valvesizer.properties.names.listed import KnownFluid
from valvesizer.properties.state import gas_properties, kept_state, liquid_properties, viscosity_of
from valvesizer.sizing.constants import ATMOSPHERE

WET_MARGIN = 3.0  # K that a vapour may be typed under saturation, and count as saturated
BOILING_MARGIN = 0.5  # K that a liquid may be typed over it: a temperature rounded to a degree
NEAR_CRITICAL = 0.9  # of the critical temperature: above it, a compressed liquid counts as dense
# Past the end of its fit a fluid is a hot gas, and nearly ideal, so its equation still holds.
_EXTENSION, _HOTTEST_EXTENDED = 1.5, 1000.0  # times the fit's end, and K
_ON_THE_LINE = 1e-5  # a pressure-temperature look-up this close to saturation may flip or raise


class Range(NamedTuple):
    source: str
    t_min: float
    t_max: float
    p_max: float
    t_critical: float
    p_critical: float
    p_triple: float
    critical_density: float
    acentric_factor: float
    molar_mass: float


@cache
def range_of(source: str) -> Range:
    state = AbstractState("HEOS", source)
    return Range(
        source,
        state.Tmin(),
        max(state.Tmax(), min(_EXTENSION * state.Tmax(), _HOTTEST_EXTENDED)),
        state.pmax(),
        state.T_critical(),
        state.p_critical(),
        state.p_triple(),
        state.rhomass_critical(),
        state.acentric_factor(),
        state.molar_mass(),
    )


def vapor_pressure(source: str, temperature: float) -> float:
    """At the nearest temperature where the fluid has one."""
    state, limits = kept_state("HEOS", source), range_of(source)
    state.update(QT_INPUTS, 0.0, min(max(temperature, limits.t_min), limits.t_critical - 1e-3))
    return state.p()


@cache
def densest_liquid(source: str) -> float:
    """The density of the saturated liquid at its coldest."""
    state = AbstractState("HEOS", source)
    state.update(QT_INPUTS, 0.0, range_of(source).t_min)
    return state.rhomass()


def boiling_point(source: str, pressure: float) -> float | None:
    """The dew point of a blend. None where the fluid has none."""
    state, limits = kept_state("HEOS", source), range_of(source)
    if not limits.p_triple <= pressure < limits.p_critical:
        return None
    try:
        state.update(PQ_INPUTS, pressure, 1.0)
    except ValueError:
        return None
    return state.T()


def pure_properties(
    fluid: KnownFluid, pressure: float | None, temperature: float | None, liquid: bool | None
) -> Properties:
    """`liquid` is the caller's phase, which decides on the saturation line.

    With no temperature the fluid is saturated, as a vapour unless `liquid`; with no pressure, it
    is a saturated liquid.
    """
    state, limits = kept_state("HEOS", fluid.source), range_of(fluid.source)
    try:
        if temperature is None:
            return _saturated(fluid, state, limits, pressure or ATMOSPHERE, bool(liquid))
        if limits.t_min - 0.02 <= temperature < limits.t_min:  # 0 °C is under water's triple point
            temperature = limits.t_min
        if not limits.t_min <= temperature <= limits.t_max:
            raise _out_of_range(fluid, limits, "/temperature")
        if pressure is None:
            return _saturated_liquid(fluid, state, limits, temperature, liquid)
        if pressure > limits.p_max:
            raise _out_of_range(fluid, limits, "/inlet_pressure")
        if temperature >= limits.t_critical:
            state.update(PT_INPUTS, pressure, temperature)
            if not liquid:
                return _gas(state, limits, pressure, temperature)
            if state.rhomass() <= limits.critical_density:
                raise _never_liquid(fluid, limits)
            # Neither equation is always safe for a dense fluid, so the caller may choose.
            return _liquid(state, limits, temperature, limits.p_critical, dense=True)
        return _subcritical(fluid, state, limits, pressure, temperature, liquid)
    except (ValueError, RuntimeError):  # CoolProp's own text means nothing to a caller
        raise _out_of_range(fluid, limits, "/temperature") from None


def _subcritical(
    fluid: KnownFluid,
    state: AbstractState,
    limits: Range,
    pressure: float,
    temperature: float,
    liquid: bool | None,
) -> Properties:
    state.update(QT_INPUTS, 0.0, temperature)
    bubble = dew = state.p()
    if fluid.kind == "blend":
        state.update(QT_INPUTS, 1.0, temperature)
        dew = state.p()
    is_liquid, is_gas = pressure > bubble * (1 + _ON_THE_LINE), pressure < dew * (1 - _ON_THE_LINE)
    near_critical = (
        pressure >= limits.p_critical and temperature > NEAR_CRITICAL * limits.t_critical
    )

    if liquid is None:
        if not (is_liquid or is_gas) or _is_within(state, limits, pressure, temperature, is_liquid):
            raise StateError(
                "phase_mismatch" if dew < pressure < bubble else "missing_input",
                f"At {{p_inlet}} and {{t_inlet}}, {fluid.name} is at its boiling point: it could "
                "be liquid, vapour or two-phase.",
                "/fluid/phase",
                cure="Set fluid.phase to liquid or gas, or give fluid.vapor_fraction.",
                p_inlet=pressure,
                t_inlet=temperature,
            )
        liquid = is_liquid
    if liquid and is_liquid:
        state.update(PT_INPUTS, pressure, temperature)
        return _liquid(state, limits, temperature, bubble, dense=near_critical)
    if not liquid and (is_gas or (near_critical and fluid.source != "Water")):
        state.update(PT_INPUTS, pressure, temperature)
        return _gas(state, limits, pressure, temperature)

    margin = BOILING_MARGIN if liquid else WET_MARGIN
    if _is_within(state, limits, pressure, temperature, liquid, margin):
        return _saturated(fluid, state, limits, pressure, liquid)
    raise _wrong_phase(fluid, state, limits, pressure, temperature, liquid, (dew, bubble))


def _is_within(
    state: AbstractState,
    limits: Range,
    pressure: float,
    temperature: float,
    liquid: bool,
    margin: float = BOILING_MARGIN,
) -> bool:
    """Whether saturation at this pressure is within `margin`."""
    if not limits.p_triple <= pressure < limits.p_critical:
        return False
    state.update(PQ_INPUTS, pressure, 0.0 if liquid else 1.0)
    return abs(state.T() - temperature) <= margin


def _saturated(
    fluid: KnownFluid, state: AbstractState, limits: Range, pressure: float, liquid: bool
) -> Properties:
    if not limits.p_triple <= pressure < limits.p_critical:
        raise StateError(
            "out_of_range",
            f"Saturated {fluid.name} exists from {{p_low}} to {{p_high}}, not at {{p_inlet}}.",
            "/inlet_pressure",
            cure="Correct the pressure, or state the temperature.",
            p_low=limits.p_triple,
            p_high=limits.p_critical,
            p_inlet=pressure,
        )
    state.update(PQ_INPUTS, pressure, 0.0 if liquid else 1.0)
    if liquid:
        found = _liquid(state, limits, state.T(), pressure, dense=False)
    else:
        found = _gas(state, limits, pressure, state.T())
    found.saturated = True
    return found


def _saturated_liquid(
    fluid: KnownFluid, state: AbstractState, limits: Range, temperature: float, liquid: bool | None
) -> Properties:
    if temperature < limits.t_critical:
        state.update(QT_INPUTS, 0.0, temperature)
        if liquid or state.p() <= ATMOSPHERE:
            return _liquid(state, limits, temperature, state.p(), dense=False)
    elif liquid:
        raise _never_liquid(fluid, limits)
    cure = " or set fluid.phase to liquid" if temperature < limits.t_critical else ""
    raise StateError(
        "missing_input",
        f"At {{t_inlet}} and atmospheric pressure, {fluid.name} is not a liquid.",
        "/fluid/phase" if cure else "/inlet_pressure",
        cure=f"Give the inlet pressure{cure}.",
        t_inlet=temperature,
    )


def _liquid(
    state: AbstractState, limits: Range, temperature: float, bubble: float, *, dense: bool
) -> Properties:
    found = liquid_properties(
        state, ((limits.source, 1.0),), temperature, viscosity_of(state), bubble, limits.p_critical
    )
    found.dense = dense
    return found


def _gas(state: AbstractState, limits: Range, pressure: float, temperature: float) -> Properties:
    found = gas_properties(
        state, ((limits.source, 1.0),), pressure, temperature, viscosity_of(state)
    )
    # Far above its critical temperature, as air is, a gas past the critical pressure is still tame.
    found.dense = found.density > limits.critical_density / 2 or (
        pressure >= limits.p_critical and temperature < 2 * limits.t_critical
    )
    return found


def _out_of_range(fluid: KnownFluid, limits: Range, pointer: str) -> StateError:
    return StateError(
        "out_of_range",
        f"The properties of {fluid.name} are known from {{t_min}} to {{t_max}} and up to "
        "{p_max}, except where it is solid or at its critical point ({t_critical}, {p_critical}).",
        pointer,
        cure="Correct the state, or leave out fluid.name and state the properties.",
        **{name: value for name, value in limits._asdict().items() if name[1] == "_"},
    )


def _never_liquid(fluid: KnownFluid, limits: Range) -> StateError:
    phase = "steam" if fluid.source == "Water" else "gas"
    return StateError(
        "phase_mismatch",
        f"Above {{t_critical}}, its critical temperature, {fluid.name} is not a liquid, unless a "
        "high pressure makes it as dense as one.",
        "/temperature",
        cure=f"Set fluid.phase to {phase}, or correct the temperature.",
        t_critical=limits.t_critical,
    )


def _wrong_phase(
    fluid: KnownFluid,
    state: AbstractState,
    limits: Range,
    pressure: float,
    temperature: float,
    liquid: bool,
    two_phase: tuple[float, float],
) -> StateError:
    values = {"p_inlet": pressure, "t_inlet": temperature, "p_boiling": two_phase[liquid]}
    boiling = ""
    if limits.p_triple <= pressure < limits.p_critical:
        state.update(PQ_INPUTS, pressure, 0.0 if liquid else 1.0)
        values["t_boiling"] = state.T()
        boiling = ", and at that pressure at {t_boiling}"
    name, vapor = ("water", "steam") if fluid.source == "Water" else (fluid.name, "gas")
    if two_phase[0] < pressure < two_phase[1]:
        actual, cure = "two-phase", ", or give fluid.vapor_fraction"
    else:
        actual = vapor if liquid else "liquid"
        cure = f", or set fluid.phase to {actual}"
        if not liquid and vapor == "steam":
            cure = (
                ", or leave out the temperature for saturated steam, with fluid.vapor_fraction if "
                "it is wet"
            )
        elif vapor == "steam":  # sized as steam, hot condensate gets seven times its Cv
            cure = (
                '. For water at its boiling point, name "saturated water" or set '
                "fluid.vapor_fraction to 0, and leave out the temperature. Only if it really is "
                "steam, name steam"
            )
    return StateError(
        "phase_mismatch",
        f"At {{p_inlet}} and {{t_inlet}}, {name} is {actual}: at that temperature it boils at "
        f"{{p_boiling}}{boiling}.",
        "/temperature",
        cure=f"Correct the pressure or the temperature{cure}.",
        **values,
    )
