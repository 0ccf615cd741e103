"""Seawater, brines and glycols in water."""

from CoolProp.CoolProp import PT_INPUTS, ifraction_max, iT_freeze

from valvesizer.errors import RefusalError
from valvesizer.properties.model import Properties, StateError, Stream
from valvesizer.properties.names.listed import KnownFluid
from valvesizer.properties.pure import range_of, vapor_pressure
from valvesizer.properties.state import kept_state, viscosity_of

SEAWATER_SALINITY = 3.5  # mass percent

_ANY_PRESSURE = 2e6  # the fits ignore the pressure, but refuse one under saturation
_GLYCOL_GRAVITIES = {"MEG": 1.115, "MPG": 1.038}  # of the pure glycol, 20 °C against 20 °C


def percent_by_mass(fluid: KnownFluid, by_volume: float) -> float:
    """From the volumes before mixing."""
    if fluid.source not in _GLYCOL_GRAVITIES:
        raise RefusalError(
            "inconsistent_input",
            "A salt has no share by volume.",
            "/fluid/name",
            cure=f"Give the percent by mass of {fluid.name}.",
        )
    glycol = by_volume * _GLYCOL_GRAVITIES[fluid.source]
    return 100 * glycol / (glycol + 100 - by_volume)


def solution_properties(
    fluid: KnownFluid, percent: float, pressure: float | None, temperature: float
) -> Properties:
    """The vapour and critical pressures are water's: the solute only lowers the first."""
    state = kept_state("INCOMP", fluid.source)
    most = 100 * state.keyed_output(ifraction_max)
    if percent > most + 1e-9:
        raise RefusalError(
            "out_of_range",
            f"The properties of {fluid.name} are known from 0 to {most:g} % by mass.",
            "/fluid/concentration",
            cure="Correct the concentration, or leave out fluid.name and state the properties.",
        )
    state.set_mass_fractions([min(percent, most) / 100])
    lowest, highest = max(state.Tmin(), state.keyed_output(iT_freeze)), state.Tmax()
    if not lowest - 1e-9 <= temperature <= highest + 1e-9:
        raise StateError(
            "out_of_range",
            f"The properties of {percent:g} % {fluid.name} are known from {{t_min}} to {{t_max}}.",
            "/temperature",
            cure="Correct the temperature, or leave out fluid.name and state the properties.",
            t_min=lowest,
            t_max=highest,
        )
    state.update(PT_INPUTS, _ANY_PRESSURE, min(max(temperature, lowest), highest))
    return Properties(
        liquid=True,
        temperature=temperature,
        density=state.rhomass(),
        stream=Stream(
            (), pressure or 0.0, temperature, state.rhomass(), 0.0, heat_capacity=state.cpmass()
        ),
        viscosity=viscosity_of(state),
        vapor_pressure=vapor_pressure("Water", temperature),
        critical_pressure=range_of("Water").p_critical,
    )
