"""A fluid's name into looked-up properties."""

import re

from valvesizer.contract.common import Note
from valvesizer.contract.equipment import Component, Fluid
from valvesizer.errors import RefusalError, quoted
from valvesizer.operations.fluid.composition import look_up_mixture
from valvesizer.operations.fluid.inlet import (
    LookedUp,
    missing_inlet_pressure,
    missing_temperature,
    wrong_phase,
)
from valvesizer.operations.reader import Reader
from valvesizer.properties.names import NATURAL_GAS, KnownFluid, known_fluid, unknown_fluid
from valvesizer.properties.pure import pure_properties, vapor_pressure
from valvesizer.properties.solutions import SEAWATER_SALINITY, solution_properties
from valvesizer.properties.state import StateError

_WATER_TEMPERATURE = 288.15
_STATE_PROPERTIES = (
    "For another fluid, state phase and density or specific_gravity; also vapor_pressure and "
    "viscosity for a liquid, or molar_mass and specific_heat_ratio for a gas."
)
_DRY_SATURATED = Note(
    "saturated_steam", "The steam is taken as dry and saturated. State temperature if it is not."
)
_WATER_VAPOR_PRESSURE = Note(
    "water_vapor_pressure",
    "The vapour and critical pressures are taken as water's, which is on the safe side.",
)
_STATE_FAULTS = ("out_of_range", "missing_input")
_STATED_ONLY = Note(
    "fluid_not_looked_up",
    "The fluid could not be looked up at this state, so only the stated properties are used.",
)
_NAMES_A_STATE = re.compile("hot|feed|chilled|superheat", re.IGNORECASE)
_DENSE = Note(
    "dense_phase",
    "The fluid is dense or supercritical, where the standard's equations are approximate. "
    "Add margin, and have the maker confirm the size.",
)
_ESTIMATED_MIXING = Note(
    "mixture_estimated",
    "There are no measured data for some pairs in this mixture, so a simple mixing rule stands "
    "in. At high pressure or near the dew point, state compressibility from a process model.",
)
_TYPICAL_NATURAL_GAS = Note(
    "natural_gas_composition",
    "Natural gas is taken as "
    + ", ".join(f"{100 * share:g} % {name}" for name, share in NATURAL_GAS.items())
    + " by mole. Give fluid.composition or molar_mass for your own gas.",
)


def is_mixture(fluid: Fluid | None) -> bool:
    """Whether the look-up is a slow one."""
    if fluid is None or fluid.name is None:
        return fluid is not None and fluid.composition is not None
    known = known_fluid(fluid.name)
    return fluid.composition is not None or (known is not None and known.kind == "mixture")


def look_up(
    reader: Reader, fluid: Fluid, pressure: float | None, temperature: float | None
) -> LookedUp | None:
    """None for a name that is only the label of a fluid whose properties are stated."""
    try:
        found = _look_up(reader, fluid, pressure, temperature)
    except RefusalError as error:
        if error.code in _STATE_FAULTS and _needs_no_look_up(fluid):
            reader.warnings.append(_STATED_ONLY)
            return None
        if not isinstance(error, StateError):
            raise
        values = {
            name: reader.display.text("temperature" if name[0] == "t" else "inlet_pressure", value)
            for name, value in error.values.items()
        }
        raise RefusalError(error.code, error.detail.format(**values), error.pointer) from None
    if found is not None:
        _warn(reader, fluid, found, temperature)
    return found


def _needs_no_look_up(fluid: Fluid) -> bool:
    """Stated properties override a look-up, so with enough of them it cannot refuse either."""
    if fluid.phase == "liquid":
        return bool((fluid.density or fluid.specific_gravity) and fluid.vapor_pressure)
    mass = (fluid.molar_mass or fluid.specific_gravity) and fluid.compressibility
    return bool(fluid.phase == "gas" and fluid.specific_heat_ratio and (mass or fluid.density))


def _look_up(
    reader: Reader, fluid: Fluid, pressure: float | None, temperature: float | None
) -> LookedUp | None:
    known = known_fluid(fluid.name or "steam")
    if fluid.composition is not None:
        if fluid.name and known is not None and known.kind != "mixture":
            raise RefusalError(
                "inconsistent_input",
                f"Both the name {quoted(fluid.name)} and a composition are given. Send only one.",
                "/fluid/composition",
            )
        return look_up_mixture(reader, fluid, fluid.composition, pressure, temperature)
    if (
        temperature is None
        and fluid.name
        and _NAMES_A_STATE.search(fluid.name)
        and (known or fluid.phase == "steam")
    ):
        raise missing_temperature(quoted(fluid.name))
    if known is None:
        stated = fluid.density or fluid.specific_gravity or fluid.molar_mass
        if fluid.phase is None or not (stated or fluid.phase == "steam"):
            raise unknown_fluid(fluid.name or "", "/fluid/name", _STATE_PROPERTIES)
        if fluid.phase == "steam":
            return _look_up(reader, Fluid(phase="steam"), pressure, temperature)
        reader.warnings.append(
            Note(
                "fluid_not_looked_up",
                f"{quoted(fluid.name or '')} is not in /v1/fluids, so only the stated properties "
                "are used.",
            )
        )
        return None
    if known.kind == "mixture":
        reader.assumptions.append(_TYPICAL_NATURAL_GAS)
        typical = [Component(name=name, mole_fraction=share) for name, share in NATURAL_GAS.items()]
        return look_up_mixture(reader, fluid, typical, pressure, temperature)
    if known.kind == "solution":
        return _solution(reader, fluid, known, pressure, temperature)
    return _pure(reader, fluid, known, pressure, temperature)


def _pure(
    reader: Reader,
    fluid: Fluid,
    known: KnownFluid,
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    phase, is_water = fluid.phase, known.source == "Water"
    if known.name == "steam" and phase == "liquid":
        raise wrong_phase("Steam is not a liquid. Name water, or leave out the phase.")
    if phase == "steam" and not is_water:
        raise wrong_phase(f"Only water can be steam. For {known.name}, use gas.")
    if is_water and (known.name == "steam" or phase in ("gas", "steam")):
        if pressure is None:
            raise missing_inlet_pressure()
        if temperature is None:
            reader.assumptions.append(_DRY_SATURATED)
        return LookedUp("steam", pure_properties(known, pressure, temperature, False), "steam")

    if phase == "gas" and pressure is None:
        raise missing_inlet_pressure()
    if temperature is None:
        temperature = _default_temperature(reader, known)
    # "Water" means the liquid, so a state where it would be steam is refused, not sized as steam.
    liquid = True if is_water and pressure is not None else phase and phase == "liquid"
    if phase == "liquid" and fluid.vapor_pressure is not None and pressure is not None:
        # The stated vapour pressure decides whether it boils, so the look-up must not.
        pressure = max(pressure, vapor_pressure(known.source, temperature))
    properties = pure_properties(known, pressure, temperature, liquid)
    return LookedUp("liquid" if properties.liquid else "gas", properties, known.name)


def _solution(
    reader: Reader,
    fluid: Fluid,
    known: KnownFluid,
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    if fluid.phase not in (None, "liquid"):
        raise wrong_phase(f"{known.name.capitalize()} is a liquid. Leave out the phase.")
    percent = fluid.concentration
    if percent is None:
        if known.name != "seawater":
            raise RefusalError(
                "missing_input",
                f"Give the concentration of {known.name} in water, in percent by mass, such as 30.",
                "/fluid/concentration",
            )
        percent = SEAWATER_SALINITY
        reader.assumptions.append(
            Note("salinity", f"The salinity is taken as {percent} %. Set fluid.concentration.")
        )
    elif 0 < percent < 1:
        reader.warnings.append(
            Note(
                "low_concentration",
                f"The concentration is read as {percent:g} %. For {100 * percent:g} %, "
                f"send {100 * percent:g}.",
            )
        )
    pure_glycol = known_fluid("1,2-propanediol") if known.source == "MPG" else None
    if percent == 100 and pure_glycol is not None:
        properties = _pure(reader, fluid, pure_glycol, pressure, temperature).properties
    else:
        temperature = temperature or _default_temperature(reader, known)
        properties = solution_properties(known, percent, temperature)
        if fluid.vapor_pressure is None:
            reader.assumptions.append(_WATER_VAPOR_PRESSURE)
    return LookedUp("liquid", properties, known.name, percent)


def _warn(reader: Reader, fluid: Fluid, found: LookedUp, temperature: float | None) -> None:
    properties, text = found.properties, reader.display.text
    if properties.dense:
        reader.warnings.append(_DENSE)
    if properties.estimated_mixing:
        reader.warnings.append(_ESTIMATED_MIXING)
    if properties.saturated and temperature and abs(temperature - properties.temperature) > 1e-3:
        reader.warnings.append(
            Note(
                "taken_as_saturated",
                f"{text('temperature', temperature)} is just past saturation at this pressure, so "
                f"the fluid is taken as saturated {'liquid' if properties.liquid else 'vapour'} at "
                f"{text('temperature', properties.temperature)}. If it is partly the other phase, "
                "the standard does not apply.",
            )
        )
    ideal, real = properties.specific_heat_ratio, properties.isentropic_exponent
    if ideal and real and fluid.specific_heat_ratio is None and abs(real / ideal - 1) > 0.1:
        reader.warnings.append(
            Note(
                "real_gas",
                f"The real isentropic exponent here is {real:.3g}, against the ideal-gas ratio of "
                f"{ideal:.3g} that the standard uses, so the coefficient may be too "
                f"{'small' if real < ideal else 'large'}. Have the maker confirm the size.",
            )
        )


def _default_temperature(reader: Reader, known: KnownFluid) -> float:
    if known.name not in ("water", "seawater"):
        raise missing_temperature(known.name)
    taken = reader.display.text("temperature", _WATER_TEMPERATURE)
    reader.assumptions.append(
        Note("temperature", f"The water is taken to be at {taken}. State temperature if it is not.")
    )
    return _WATER_TEMPERATURE
