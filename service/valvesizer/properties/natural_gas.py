"""What `natural gas` stands for."""

from itertools import pairwise

from valvesizer.properties.mixtures import Mixture
from valvesizer.properties.pure import range_of

# Pipeline gas of our own choosing, by mole fraction. Answers that use it list it.
_HEAVIER = {"Ethane": 0.035, "n-Propane": 0.01, "n-Butane": 0.005}
_INERT = {"Nitrogen": 0.012, "CarbonDioxide": 0.008}
TYPICAL = {"Methane": 0.93, **_HEAVIER, **_INERT}

# The ends between which a stated gravity is found. Inerts grow more slowly than heavy ends do.
_LEANEST = {"Methane": 0.1, "Hydrogen": 0.9}
_RICHEST = {
    "Methane": 0.08,
    **{source: 16 * share for source, share in _HEAVIER.items()},
    **{source: 6 * share for source, share in _INERT.items()},
}


def natural_gas(molar_mass: float | None) -> Mixture:
    """The typical gas, made richer or leaner to have this molar mass, as far as it can be."""
    if molar_mass is None:
        return tuple(TYPICAL.items())
    steps = list(pairwise((_LEANEST, {"Methane": 1.0}, TYPICAL, _RICHEST)))
    light, heavy = next((pair for pair in steps if molar_mass <= _molar_mass(pair[1])), steps[-1])
    part = (molar_mass - _molar_mass(light)) / (_molar_mass(heavy) - _molar_mass(light))
    part = min(max(part, 0.0), 1.0)
    shares = {
        source: (1 - part) * light.get(source, 0.0) + part * heavy.get(source, 0.0)
        for source in heavy | light
    }
    return tuple((source, share) for source, share in shares.items() if share > 1e-9)


def _molar_mass(shares: dict[str, float]) -> float:
    return sum(share * range_of(source).molar_mass for source, share in shares.items())
