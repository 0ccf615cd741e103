"""A fluid's liquid and gas, apart and together."""

from msgspec.structs import replace

from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.properties.model import Stream
from valvesizer.schemas.common import Phase
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.model import two_phase_medium


def in_phase(fluid: Fluid, phase: Phase | None) -> Fluid:
    return replace(fluid, phase=phase, vapor_fraction=None, gas=None)


def combined(
    liquid: InletFluid, gas: InletFluid, share: float, stream: Stream | None
) -> InletFluid:
    """With a `stream` the two are one substance, and so have a molar mass between them."""
    molar_mass = None
    if stream is not None and liquid.molar_mass and gas.molar_mass:
        molar_mass = 1 / ((1 - share) / liquid.molar_mass + share / gas.molar_mass)
    return InletFluid(
        "two_phase",
        two_phase_medium(share, liquid.medium, gas.medium),
        liquid.temperature or gas.temperature,
        molar_mass,
        None,
        liquid.vapor_pressure,
        liquid.critical_pressure,
        phases=(liquid, gas),
        stream=stream,
    )
