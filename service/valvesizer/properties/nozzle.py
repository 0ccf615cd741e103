"""A pure fluid through an ideal nozzle, with its phases in equilibrium."""

from functools import lru_cache
from math import sqrt

from CoolProp.CoolProp import PSmass_INPUTS

from valvesizer.properties.model import Stream
from valvesizer.properties.state import kept_state
from valvesizer.sizing.roots import peak


@lru_cache(maxsize=64)
def largest_mass_flux(stream: Stream, lowest: float) -> float | None:
    """The largest ρ sqrt(2 (h1 − h)) along the isentrope, down to the pressure `lowest`."""
    state = kept_state("HEOS", stream.mixture[0][0])

    def flux(pressure: float) -> float:
        try:
            state.update(PSmass_INPUTS, pressure, stream.entropy)
            return state.rhomass() * sqrt(2 * (stream.enthalpy - state.hmass()))
        except (ValueError, RuntimeError):  # solid, or too near the critical point
            return 0.0

    lowest = max(lowest, 0.05 * stream.pressure)
    at_end = flux(lowest)
    if at_end > flux(lowest + 0.01 * (stream.pressure - lowest)):
        return at_end
    return max(at_end, peak(flux, lowest, stream.pressure, steps=14)[1]) or None
