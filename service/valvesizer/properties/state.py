"""What a look-up gives, and how it refuses."""

import threading

from CoolProp.CoolProp import AbstractState
from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.sizing.factors import gas_density


class Properties(Struct, gc=False, kw_only=True):
    """A fluid at the inlet. A property that the source lacks is None."""

    liquid: bool
    temperature: float
    density: float
    viscosity: float | None = None
    molar_mass: float | None = None
    speed_of_sound: float | None = None
    vapor_pressure: float | None = None
    critical_pressure: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    isentropic_exponent: float | None = None
    saturated: bool = False
    dense: bool = False
    estimated_mixing: bool = False


class StateError(RefusalError):
    """A refusal whose `detail` is a template, so that the caller's units can be filled in.

    A value whose name begins with `t_` is a temperature; any other is an absolute pressure.
    """

    def __init__(self, code: str, template: str, pointer: str, **values: float) -> None:
        super().__init__(code, template, pointer)
        self.values = values


class _KeptStates(threading.local):
    """CoolProp's states are slow to make and mutable, so each thread keeps its own."""

    def __init__(self) -> None:
        self.states: dict[str, AbstractState] = {}


_kept = _KeptStates()


def kept_state(backend: str, fluid: str) -> AbstractState:
    state = _kept.states.get(fluid)
    if state is None:
        state = _kept.states[fluid] = AbstractState(backend, fluid)
    return state


def viscosity_of(state: AbstractState) -> float | None:
    try:
        viscosity = state.viscosity()
    except ValueError:
        return None
    return viscosity if 0 < viscosity < 1e6 else None


def gas_properties(state: AbstractState, pressure: float, temperature: float) -> Properties:
    """From a state that has been set. γ is the ideal gas's, as the standard's Fγ needs."""
    density, molar_mass, sound = state.rhomass(), state.molar_mass(), state.speed_sound()
    heat_capacity = state.cp0molar()
    if not (density > 0 and sound > 0 and heat_capacity > state.gas_constant()):
        raise ValueError("not a physical state")
    return Properties(
        liquid=False,
        temperature=temperature,
        density=density,
        viscosity=viscosity_of(state),
        molar_mass=molar_mass,
        specific_heat_ratio=heat_capacity / (heat_capacity - state.gas_constant()),
        compressibility=gas_density(pressure, temperature, molar_mass) / density,
        isentropic_exponent=density * sound * sound / pressure,
    )
