"""Gas mixtures. A flash takes up to a second and holds the interpreter lock throughout."""

import threading
from functools import lru_cache
from itertools import combinations

from CoolProp.CoolProp import (
    PT_INPUTS,
    AbstractState,
    apply_simple_mixing_rule,
    get_fluid_param_string,
    iphase_gas,
    iphase_liquid,
    iphase_twophase,
)

from valvesizer.properties.pure import NEAR_CRITICAL, range_of
from valvesizer.properties.state import Properties, StateError, gas_properties

Mixture = tuple[tuple[str, float], ...]  # CoolProp's names in order, with their mole fractions

# Dry air as CoolProp's own model of it has it (Lemmon et al., 2000).
AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}

# The extended range of GERG-2008 is 60 to 700 K and 70 MPa; flue gas is hotter and nearly ideal.
_T_MIN, _T_MAX, _P_MAX = 60.0, 1500.0, 70e6

_pairs_lock = threading.Lock()
_pair_is_estimated: dict[tuple[str, str], bool] = {}


def _prepare_pairs(sources: list[str]) -> bool:
    """Gives each pair that CoolProp has no data for a simple rule, and says if any needed it."""
    with _pairs_lock:
        pairs = list(combinations(sources, 2))
        for pair in pairs:
            if pair not in _pair_is_estimated:
                try:
                    AbstractState("HEOS", "&".join(pair))
                    _pair_is_estimated[pair] = False
                except ValueError:
                    first, second = (get_fluid_param_string(source, "CAS") for source in pair)
                    apply_simple_mixing_rule(first, second, "Lorentz-Berthelot")
                    _pair_is_estimated[pair] = True
        return any(_pair_is_estimated[pair] for pair in pairs)


@lru_cache(maxsize=256)
def mixture_properties(mixture: Mixture, pressure: float, temperature: float) -> Properties:
    """Refuses a mixture that is two-phase or liquid at this state."""
    inlet = {"p_inlet": pressure, "t_inlet": temperature}
    out_of_range = StateError(
        "out_of_range",
        "The mixture's properties could not be found at {p_inlet} and {t_inlet}. They are known "
        "for a gas from {t_min} to {t_max} and up to {p_max}. Correct the state, or state "
        "molar_mass, specific_heat_ratio and compressibility instead.",
        "/inlet_pressure" if pressure > _P_MAX else "/temperature",
        t_min=_T_MIN,
        t_max=_T_MAX,
        p_max=_P_MAX,
        **inlet,
    )
    if not _T_MIN <= temperature <= _T_MAX or pressure > _P_MAX:
        raise out_of_range

    sources = [source for source, _ in mixture]
    t_critical = sum(share * range_of(source).t_critical for source, share in mixture)
    p_critical = sum(share * range_of(source).p_critical for source, share in mixture)
    try:
        estimated = _prepare_pairs(sources)
        # A new state each time: a used one starts from its last answer.
        state = AbstractState("HEOS", "&".join(sources))
        state.set_mole_fractions([share for _, share in mixture])
        if temperature > 1.1 * max(range_of(source).t_critical for source in sources):
            state.specify_phase(iphase_gas)  # nothing can condense, so skip the slow search
        state.update(PT_INPUTS, pressure, temperature)
        if state.phase() == iphase_twophase:
            raise StateError(
                "phase_mismatch",
                "At {p_inlet} and {t_inlet} the mixture is two-phase, with "
                f"{100 * (1 - state.Q()):.3g} mol % as liquid. A two-phase inlet is outside the "
                "standard. Correct the state, or give the composition of the gas alone.",
                "/fluid/composition",
                **inlet,
            )
        reduced_density = state.rhomolar() / state.rhomolar_reducing()
        # CoolProp calls any dense gas a liquid; a real one is under its pseudo-critical point.
        near_critical = temperature > NEAR_CRITICAL * t_critical and pressure >= p_critical
        if state.phase() == iphase_liquid and temperature < t_critical and not near_critical:
            raise StateError(
                "phase_mismatch",
                "At {p_inlet} and {t_inlet} the mixture is a liquid, and only gas mixtures are "
                "looked up. State phase, density, vapor_pressure and critical_pressure instead.",
                "/fluid/composition",
                **inlet,
            )
        found = gas_properties(state, pressure, temperature)
    except (ValueError, RuntimeError):
        raise out_of_range from None
    found.dense = reduced_density > 0.5
    found.estimated_mixing = estimated
    return found
