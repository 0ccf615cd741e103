"""A request's fluid: looked-up properties, overridden by stated ones, and then the defaults.

Whatever needs CoolProp is imported on first use: it takes over a second, and a fluid whose
properties are stated has no use for it.
"""

from typing import TYPE_CHECKING

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.gas import read_gas
from valvesizer.inputs.fluid.inlet import (
    InletFluid,
    missing_inlet_pressure,
)
from valvesizer.inputs.fluid.liquid import read_liquid
from valvesizer.inputs.fluid.stated import ignore, pass_over_concentration
from valvesizer.inputs.fluid.two_phase import read_two_phase
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.equipment import Fluid

if TYPE_CHECKING:
    from valvesizer.properties.names.written import WrittenName

_OTHER_PHASE = {
    True: ("specific_heat_ratio", "compressibility"),
    False: ("vapor_pressure", "critical_pressure", "speed_of_sound"),
}


def written_name(fluid: Fluid) -> "WrittenName | None":
    if not fluid.name:
        return None
    from valvesizer.properties.names.written import read_name

    return read_name(fluid.name)


def is_mixture(fluid: Fluid) -> bool:
    """Whether the look-up may be a slow one."""
    if fluid.gas is not None and is_mixture(
        Fluid(name=fluid.gas.name, composition=fluid.gas.composition)
    ):
        return True
    written = None if fluid.composition else written_name(fluid)
    return fluid.composition is not None or bool(written and written.fluid.kind == "mixture")


def asks_for_two_phases(fluid: Fluid) -> bool:
    return fluid.vapor_fraction is not None or fluid.gas is not None or fluid.phase == "two_phase"


def read_fluid(
    reader: Reader,
    fluid: Fluid,
    inlet: float | None,
    temperature: float | None,
    *,
    trial: bool = False,
) -> InletFluid:
    """A `trial` pressure is a solver's guess, so a stated density is not held against it."""
    if asks_for_two_phases(fluid):

        def read_one(part: Fluid, kelvin: float | None) -> InletFluid:
            return read_fluid(reader, part, inlet, kelvin, trial=trial)

        return read_two_phase(reader, fluid, inlet, temperature, read_one, trial=trial)
    found, phase = None, fluid.phase
    if fluid.name or fluid.composition or phase == "steam":
        from valvesizer.inputs.fluid.named import look_up

        outcome = look_up(reader, fluid, inlet, temperature)
        if isinstance(outcome, Fluid):
            phase = outcome.phase
        else:
            found = outcome
    if found is not None:
        phase, temperature = found.phase, found.properties.temperature
    elif phase is None:
        raise RefusalError(
            "missing_input",
            "Name the fluid, or set phase to liquid, gas or steam and state its properties.",
            "/fluid/phase",
        )
    if fluid.concentration is not None and (found is None or found.concentration is None):
        pass_over_concentration(reader, fluid.concentration, is_looked_up=found is not None)
    for field in _OTHER_PHASE[phase == "liquid"]:
        if getattr(fluid, field) is not None:
            ignore(reader, field, f"it does not apply to the {phase} phase")
    if phase == "liquid":
        return read_liquid(reader, fluid, found, inlet, temperature)
    if inlet is None:
        raise missing_inlet_pressure()
    return read_gas(reader, fluid, phase, found, inlet, temperature, trial)
