"""CoolProp's states: keeping them, and reading properties off them."""

import threading

from CoolProp.CoolProp import AbstractState, phases

from valvesizer.properties.model import Mixture, Properties, Stream
from valvesizer.sizing.factors import gas_density

# Beyond these lie only the false roots of an equation of state. Xenon reaches 4,000 kg/m3.
_DENSEST, _FASTEST = 4500.0, 10_000.0
_MIN_Z, _MAX_Z = 0.1, 100.0


class _KeptStates(threading.local):
    """CoolProp's states are slow to make and mutable, so each thread keeps its own."""

    def __init__(self) -> None:
        self.states: dict[tuple[str, phases | None], AbstractState] = {}


_kept = _KeptStates()


def kept_state(backend: str, fluid: str, imposed_phase: phases | None = None) -> AbstractState:
    state = _kept.states.get((fluid, imposed_phase))
    if state is None:
        state = _kept.states[fluid, imposed_phase] = AbstractState(backend, fluid)
        if imposed_phase is not None:
            state.specify_phase(imposed_phase)
    return state


def viscosity_of(state: AbstractState) -> float | None:
    try:
        viscosity = state.viscosity()
    except ValueError:
        return None
    return viscosity if 1e-7 < viscosity < 1e4 else None


def gas_properties(
    state: AbstractState,
    mixture: Mixture,
    pressure: float,
    temperature: float,
    viscosity: float | None,
) -> Properties:
    """From a state that has been set. γ is the ideal gas's, as the standard's Fγ needs."""
    density, molar_mass, sound = _possible(state)
    heat_capacity, z = state.cp0molar(), gas_density(pressure, temperature, molar_mass) / density
    if not (heat_capacity > state.gas_constant() and _MIN_Z < z < _MAX_Z):
        raise ValueError("not a physical state")
    return Properties(
        liquid=False,
        temperature=temperature,
        density=density,
        stream=_stream(state, mixture, 1.0),
        viscosity=viscosity,
        molar_mass=molar_mass,
        specific_heat_ratio=heat_capacity / (heat_capacity - state.gas_constant()),
        compressibility=z,
        isentropic_exponent=density * sound * sound / pressure,
    )


def liquid_properties(
    state: AbstractState,
    mixture: Mixture,
    temperature: float,
    viscosity: float | None,
    vapor_pressure: float,
    critical_pressure: float,
) -> Properties:
    density, molar_mass, sound = _possible(state)
    return Properties(
        liquid=True,
        temperature=temperature,
        density=density,
        stream=_stream(state, mixture, 0.0),
        viscosity=viscosity,
        molar_mass=molar_mass,
        speed_of_sound=sound,
        vapor_pressure=min(max(vapor_pressure, 0.0), critical_pressure),
        critical_pressure=critical_pressure,
    )


def _stream(state: AbstractState, mixture: Mixture, vapor_fraction: float) -> Stream:
    at = (state.p(), state.T(), state.rhomass())
    return Stream(mixture, *at, vapor_fraction, state.hmass(), state.smass(), state.cpmass())


def _possible(state: AbstractState) -> tuple[float, float, float]:
    """The density, molar mass and speed of sound. Raises ValueError if no fluid has them."""
    density, sound = state.rhomass(), state.speed_sound()
    if not (0 < density < _DENSEST and 0 < sound < _FASTEST):
        raise ValueError("not a physical state")
    return density, state.molar_mass(), sound
