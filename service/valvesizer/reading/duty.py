"""One duty, read and ready to solve, and the solvers' failures in the caller's terms."""

from msgspec import Struct

from valvesizer.contract.common import Measure, Quantity
from valvesizer.contract.equipment import Fluid
from valvesizer.errors import RefusalError
from valvesizer.reading.display import short
from valvesizer.reading.flows import FlowUnit, answer_flow_unit, read_flow
from valvesizer.reading.fluid.inlet import InletFluid
from valvesizer.reading.fluid.reading import read_fluid
from valvesizer.reading.reader import Reader
from valvesizer.sizing.coefficient import solve_coefficient
from valvesizer.sizing.model import (
    Conditions,
    FlowExceedsCapacityError,
    PipingFactorUndefinedError,
    Solution,
    Valve,
    ValveTooSmallError,
)
from valvesizer.units.lookup import CV_PER_KV


class Duty(Struct, gc=False):
    """A fluid at its inlet state. `mass_flow` is 0 where the flow is the unknown."""

    reader: Reader
    fluid: InletFluid
    inlet: float | None
    mass_flow: float
    flow_unit: FlowUnit
    given_unit: FlowUnit | None

    def at(self, drop: float) -> Conditions:
        return Conditions(self.fluid.medium, self.inlet, drop)

    def flow_text(self, mass_flow: float) -> str:
        return f"{short(mass_flow / self.flow_unit.kilograms)} {self.flow_unit.unit.name}"


class CapacityRefusalError(RefusalError):
    """`flow_exceeds_capacity`, with the flow that would pass."""

    def __init__(self, detail: str, max_flow: Quantity) -> None:
        super().__init__("flow_exceeds_capacity", detail, "/flow")
        self.max_flow = max_flow


def read_duty(
    reader: Reader,
    stated: Fluid,
    temperature: Measure | None,
    inlet: float | None,
    flow: Measure | None,
    *,
    trial: bool = False,
) -> Duty:
    fluid = read_fluid(reader, stated, inlet, reader.temperature(temperature), trial=trial)
    mass_flow, given = (0.0, None) if flow is None else read_flow(reader, flow, fluid)
    return Duty(reader, fluid, inlet, mass_flow, answer_flow_unit(reader, fluid, given), given)


def required_coefficient(duty: Duty, drop: float, valve: Valve) -> Solution:
    try:
        return solve_coefficient(duty.at(drop), valve, duty.mass_flow)
    except ValveTooSmallError as error:
        text = duty.reader.display.text
        body = "No valve" if valve.size is None else f"No valve of {text('length', valve.size)}"
        raise RefusalError(
            "valve_too_small",
            f"{body} passes {duty.flow_text(duty.mass_flow)} at a drop of "
            f"{text('pressure_drop', drop)} in this piping, even with Cv "
            f"{short(error.limit * CV_PER_KV)}. Choose a larger size, or allow a larger drop.",
            "/valve/size",
        ) from None


def exceeds_capacity(duty: Duty, error: FlowExceedsCapacityError) -> RefusalError:
    most = error.most
    cure = "a larger coefficient" + (" or a higher inlet pressure" if duty.inlet else "")
    limit = ", choked" if most.choked else ""
    if most.conditions.inlet is None:
        limit = (
            f", even at a drop of {duty.reader.display.text('pressure_drop', most.conditions.drop)}"
        )
    return CapacityRefusalError(
        f"This valve passes at most {duty.flow_text(most.mass_flow)}"
        f"{limit}, not {duty.flow_text(duty.mass_flow)}. "
        f"Ask for less, or give {cure}.",
        duty.flow_unit.quantity(most.mass_flow),
    )


def piping_factor_undefined(error: PipingFactorUndefinedError, pointer: str) -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        f"With this size and outlet expander, the standard's piping factor has no value from Cv "
        f"{short(error.limit * CV_PER_KV)} (Kv {short(error.limit)}) on. Check the coefficient, "
        "valve.size and the pipes.",
        pointer,
    )
