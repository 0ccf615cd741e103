"""What `natural gas` stands for."""

from itertools import pairwise

from valvesizer.properties.model import Mixture
from valvesizer.properties.pure import range_of

# Pipeline gas of our own choosing, by mole fraction. Answers that use it list it.
TYPICAL = {
    "Methane": 0.93,
    "Ethane": 0.035,
    "n-Propane": 0.01,
    "n-Butane": 0.005,
    "Nitrogen": 0.012,
    "CarbonDioxide": 0.008,
}

# The gases between which a stated gravity is found. The heaviest are so partly by their inerts.
_STEPS = (
    {"Methane": 0.1, "Hydrogen": 0.9},
    {"Methane": 1.0},
    TYPICAL,
    dict(zip(TYPICAL, (0.74, 0.125, 0.06, 0.03, 0.025, 0.02), strict=True)),
    dict(zip(TYPICAL, (0.24, 0.17, 0.17, 0.14, 0.14, 0.14), strict=True)),
)


def natural_gas(molar_mass: float | None) -> Mixture:
    """The typical gas, made richer or leaner to have this molar mass, as far as it can be."""
    if molar_mass is None:
        return tuple(TYPICAL.items())
    steps = list(pairwise(_STEPS))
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
