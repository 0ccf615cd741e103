"""A fluid with a vapour fraction, or one that is to be flashed. Two phases are never guessed."""

from collections.abc import Callable

from msgspec.structs import asdict

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import (
    InletFluid,
    missing_inlet_pressure,
    missing_vapor_fraction,
    wrong_phase,
)
from valvesizer.inputs.fluid.phases import combined, in_phase
from valvesizer.inputs.fluid.stated import pass_over_concentration
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.equipment import Fluid, Gas

ReadOnePhase = Callable[[Fluid, float | None], InletFluid]


def read_two_phase(
    reader: Reader,
    fluid: Fluid,
    inlet: float | None,
    temperature: float | None,
    read_one: ReadOnePhase,
    *,
    trial: bool,
) -> InletFluid:
    """`read_one` reads a fluid of one phase, at a temperature."""
    share = fluid.vapor_fraction
    _check_phase(fluid, share)
    if share is None and (fluid.gas is not None or not (fluid.composition or fluid.name)):
        raise missing_vapor_fraction()
    if fluid.gas is None and (fluid.name or fluid.composition or fluid.phase == "steam"):
        from valvesizer.inputs.fluid.own_vapor import read_with_own_vapor

        found = read_with_own_vapor(reader, fluid, inlet, temperature, trial=trial)
        if found is not None:
            if fluid.concentration is not None:
                pass_over_concentration(reader, fluid.concentration, is_looked_up=True)
            return found

    if share is None:
        return read_one(in_phase(fluid, None), temperature)
    if share == 0:
        return read_one(in_phase(fluid, "liquid"), temperature)
    if fluid.gas is None:
        if share == 1:
            return read_one(
                in_phase(fluid, "steam" if fluid.phase == "steam" else "gas"), temperature
            )
        raise RefusalError(
            "missing_input",
            "With a vapour fraction, the gas must be known too.",
            "/fluid/gas",
            cure=(
                "Add fluid.gas, with a name, a molar mass or a density; or name a pure fluid, "
                "which is then taken as saturated."
            ),
        )
    if inlet is None:
        raise missing_inlet_pressure()
    if share == 1:
        return _read_gas(fluid.gas, temperature, read_one)
    liquid = read_one(in_phase(fluid, "liquid"), temperature)
    return combined(liquid, _read_gas(fluid.gas, liquid.temperature, read_one), share, None)


def _check_phase(fluid: Fluid, share: float | None) -> None:
    """Beside a gas, `liquid` describes the rest of the fluid; and steam may be wet."""
    if share is None or fluid.phase in (None, "two_phase"):
        return
    if fluid.phase == "liquid":
        agrees = share == 0 or fluid.gas is not None
    else:
        agrees = fluid.gas is None and (share == 1 or (fluid.phase == "steam" and share > 0))
    if not agrees:
        raise wrong_phase(
            f"A vapour fraction of {share:g} does not go with the phase {fluid.phase}. Set the "
            "phase to two_phase, or leave out one of them."
        )


def _read_gas(gas: Gas, temperature: float | None, read_one: ReadOnePhase) -> InletFluid:
    try:
        return read_one(Fluid(phase="gas", **asdict(gas)), temperature)
    except RefusalError as error:
        pointer = error.pointer.replace("/fluid/phase", "/fluid").replace("/fluid", "/fluid/gas")
        raise error.about("For the gas").at(pointer) from None
