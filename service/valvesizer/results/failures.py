"""The solvers' failures, in the caller's terms."""

from valvesizer.errors import RefusalError
from valvesizer.inputs.duty import Duty
from valvesizer.inputs.output_units import OutputUnits, short
from valvesizer.schemas.common import Quantity
from valvesizer.sizing.coefficient import solve_coefficient
from valvesizer.sizing.model import (
    FlowExceedsCapacityError,
    PipingFactorUndefinedError,
    Solution,
    Valve,
    ValveTooSmallError,
)
from valvesizer.units.lookup import CV_PER_KV


class CapacityRefusalError(RefusalError):
    """`flow_exceeds_capacity`, with the flow that would pass."""

    def __init__(self, detail: str, max_flow: Quantity) -> None:
        super().__init__("flow_exceeds_capacity", detail, "/flow")
        self.args = (detail, max_flow)  # so that it can be pickled
        self.max_flow = max_flow


def required_coefficient(duty: Duty, drop: float, valve: Valve, output: OutputUnits) -> Solution:
    try:
        return solve_coefficient(duty.at(drop), valve, duty.mass_flow)
    except ValveTooSmallError as error:
        raise valve_too_small(duty, drop, valve, error.limit, output) from None


def valve_too_small(
    duty: Duty, drop: float, valve: Valve, limit: float, output: OutputUnits
) -> RefusalError:
    body = "No valve" if valve.size is None else f"No valve of {output.text('length', valve.size)}"
    return RefusalError(
        "valve_too_small",
        f"{body} passes {output.flow.text(duty.mass_flow)} at a drop of "
        f"{output.text('pressure_drop', drop)} in this piping, even with Cv "
        f"{short(limit * CV_PER_KV)}.",
        "/valve/size",
        cure="Choose a larger size, or allow a larger drop.",
    )


def exceeds_capacity(
    duty: Duty, error: FlowExceedsCapacityError, output: OutputUnits, *, inlet_is_given: bool
) -> RefusalError:
    most, flow = error.most, output.flow
    cure = "a larger coefficient" + (" or a higher inlet pressure" if inlet_is_given else "")
    limit = ", choked" if most.choked else ""
    if most.conditions.inlet is None:
        limit = f", even at a drop of {output.text('pressure_drop', most.conditions.drop)}"
    return CapacityRefusalError(
        f"This valve passes at most {flow.text(most.mass_flow)}{limit}, not "
        f"{flow.text(duty.mass_flow)}. Ask for less, or give {cure}.",
        flow.quantity(most.mass_flow),
    )


def piping_factor_undefined(error: PipingFactorUndefinedError, pointer: str) -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        "With this size and outlet expander, the standard's piping factor has no value from Cv "
        f"{short(error.limit * CV_PER_KV)} (Kv {short(error.limit)}) on.",
        pointer,
        cure="Check the coefficient, the size and the pipes.",
    )
