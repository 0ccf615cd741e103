"""One phase of a mixture, from CoolProp's equation of state.

CoolProp is only ever given a density and a temperature. That needs no search on its side, so a
kept state cannot start from its last answer, or settle on one of the equation's false roots.
"""

import threading
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from math import log

from CoolProp.CoolProp import (
    AbstractState,
    DmolarT_INPUTS,
    apply_simple_mixing_rule,
    get_fluid_param_string,
    iDmolar,
    iP,
    iphase_gas,
    iT,
)
from msgspec import Struct

from valvesizer.properties.model import Mixture
from valvesizer.properties.pure import range_of
from valvesizer.sizing.constants import GAS_CONSTANT

# In reduced densities. A longer step could cross the unstable stretch and land on a false root.
_DENSEST, _LONGEST_STEP, _SURELY_GAS = 3.6, 0.25, 0.2
_NO_LOOPS = 1.1  # the reduced temperature above which an isotherm only rises

_pairs_lock = threading.Lock()
_pair_is_estimated: dict[tuple[str, str], bool] = {}


class Phase(Struct, frozen=True, gc=False):
    """Mole fractions at a state. The density is molar, and the fugacities are ln φ."""

    shares: Sequence[float]
    density: float
    reduced_density: float
    fugacities: list[float]

    @property
    def gibbs(self) -> float:
        """Only for comparing two roots of one composition."""
        return sum(x * ln_phi for x, ln_phi in zip(self.shares, self.fugacities, strict=True))


class MixtureModel:
    """The components of a mixture. It is mutable, so each thread has its own."""

    def __init__(self, sources: tuple[str, ...]) -> None:
        self.sources = sources
        self.ranges = [range_of(source) for source in sources]
        self.estimated_pairs = _prepare_pairs(sources)
        self.state = AbstractState("HEOS", "&".join(sources))
        self.state.specify_phase(iphase_gas)  # any phase: it only turns CoolProp's own search off

    def mixture_of(self, phase: Phase) -> Mixture:
        return tuple(zip(self.sources, phase.shares, strict=True))

    def set(self, phase: Phase, temperature: float) -> AbstractState:
        self.state.set_mole_fractions(phase.shares)
        self.state.update(DmolarT_INPUTS, phase.density, temperature)
        return self.state

    def branch(
        self, shares: Sequence[float], pressure: float, temperature: float, *, dense: bool
    ) -> Phase | None:
        """The root that is met from the dense or the dilute side. The state is left there."""
        state = self.state
        state.set_mole_fractions(shares)
        reducing = state.rhomolar_reducing()
        density = pressure / (GAS_CONSTANT * temperature)
        longest = _LONGEST_STEP * reducing
        if temperature > _NO_LOOPS * state.T_reducing():
            density, longest = min(density, 2 * reducing), 2 * longest
        else:
            density = _DENSEST * reducing if dense else min(density, _SURELY_GAS * reducing)
        for _ in range(80):
            state.update(DmolarT_INPUTS, density, temperature)
            slope = state.first_partial_deriv(iP, iDmolar, iT)
            if not slope > 0:
                return None
            step = (pressure - state.p()) / slope
            if abs(step) < 1e-11 * density:
                return self.phase_now(shares, pressure)
            bend = state.second_partial_deriv(iP, iDmolar, iT, iDmolar, iT) / slope
            step /= min(max(1 + step * bend / 2, 0.5), 2.0)  # Halley's method
            density += min(max(step, -longest, -density / 2), longest)
        return None

    def phase(
        self, shares: Sequence[float], pressure: float, temperature: float, *, dense: bool
    ) -> Phase:
        """The root on that side, or else the only one. Raises ValueError where there is none."""
        found = self.branch(shares, pressure, temperature, dense=dense) or self.branch(
            shares, pressure, temperature, dense=not dense
        )
        if found is None:
            raise ValueError("no density")
        return found

    def phase_now(self, shares: Sequence[float], pressure: float) -> Phase:
        state = self.state
        fugacities = [
            log(f / (x * pressure)) for f, x in zip(state.fugacities(), shares, strict=True)
        ]
        return Phase(shares, state.rhomolar(), state.delta(), fugacities)


def mixture_model(sources: tuple[str, ...]) -> MixtureModel:
    return _model_of_thread(sources, threading.get_ident())


@lru_cache(maxsize=24)
def _model_of_thread(sources: tuple[str, ...], thread: int) -> MixtureModel:
    return MixtureModel(sources)


def _prepare_pairs(sources: tuple[str, ...]) -> list[tuple[str, str]]:
    """The pairs that CoolProp has no data for, each of which is given a simple rule."""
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
        return [pair for pair in pairs if _pair_is_estimated[pair]]
