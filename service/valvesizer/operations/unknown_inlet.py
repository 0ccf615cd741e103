"""The pressure-drop solve from the outlet side, where the properties follow the inlet pressure."""

from msgspec.structs import replace

from valvesizer.contract.equipment import Fluid
from valvesizer.contract.solves import PressureDropRequest
from valvesizer.errors import RefusalError
from valvesizer.operations.duty import Duty, exceeds_capacity, read_duty
from valvesizer.operations.fluid import read_fluid
from valvesizer.operations.reader import Reader
from valvesizer.properties.names import known_fluid
from valvesizer.sizing.capacity import capacity
from valvesizer.sizing.drop import solve_drop_from_outlet
from valvesizer.sizing.model import (
    FlowExceedsCapacityError,
    InletWouldBoilError,
    Medium,
    Solution,
    Valve,
)
from valvesizer.sizing.travel import Trim
from valvesizer.units import lookup


def find_inlet(
    reader: Reader,
    request: PressureDropRequest,
    outlet: float,
    valve: Valve,
    trim: Trim,
    opening: float | None,
) -> tuple[Duty, Solution]:
    temperature = reader.temperature(request.temperature)
    fluid = _with_phase(reader, request, outlet, temperature)
    lowest = outlet
    if fluid.phase == "liquid":
        lowest = max(
            outlet, read_fluid(reader.scratch(), fluid, None, temperature).medium.vapor_pressure
        )

    def trial(inlet: float) -> Duty:
        scratch = reader.scratch()
        return read_duty(scratch, fluid, request.temperature, inlet, request.flow, trial=True)

    def duty_at(inlet: float) -> tuple[Medium, float]:
        duty = trial(inlet)
        return duty.fluid.medium, duty.mass_flow

    try:
        drop = solve_drop_from_outlet(duty_at, outlet, lowest, valve, trim)
    except InletWouldBoilError:
        raise RefusalError(
            "phase_mismatch",
            "So small a flow would leave the inlet under the vapour pressure, "
            f"{reader.display.text('vapor_pressure', lowest)}, and a two-phase inlet is outside "
            "the standard. Give a smaller coefficient or a larger flow.",
            "/flow",
        ) from None
    except FlowExceedsCapacityError as error:
        duty = trial(error.most.conditions.inlet or outlet)
        duty.inlet = None  # no inlet pressure would help
        raise exceeds_capacity(duty, error) from None

    duty = read_duty(reader, fluid, request.temperature, max(outlet + drop, lowest), request.flow)
    conditions = duty.at(drop)
    result = capacity(conditions, valve, trim, duty.mass_flow)
    return duty, Solution(conditions, valve, trim, opening, duty.mass_flow, result)


def _with_phase(
    reader: Reader, request: PressureDropRequest, outlet: float, temperature: float | None
) -> Fluid:
    """The phase is fixed before the search, or the search could cross the saturation line."""
    fluid = request.fluid
    if fluid.phase is not None:
        return fluid
    known = known_fluid(fluid.name or "")
    if known is not None and (known.name == "water" or known.kind == "solution"):
        return replace(fluid, phase="liquid")
    # Gallons and barrels tell of a liquid, even where it flashes on the way to the outlet.
    unit = reader.parse(request.flow, lookup.FLOW, "/flow")[1]
    if known is not None and known.kind == "pure" and unit.kind == "volume_flow" and not unit.stem:
        return replace(fluid, phase="liquid")
    at_outlet = read_fluid(reader.scratch(), fluid, outlet, temperature, trial=True)
    return replace(fluid, phase=at_outlet.phase)
