"""The pressure-drop solve from the outlet side, where the properties follow the inlet pressure."""

from contextlib import suppress

from msgspec.structs import replace

from valvesizer.answering.failures import exceeds_capacity
from valvesizer.contract.common import Phase
from valvesizer.contract.equipment import Fluid
from valvesizer.contract.solves import PressureDropRequest
from valvesizer.errors import RefusalError
from valvesizer.reading.duty import Duty, read_duty
from valvesizer.reading.fluid.reading import (
    asks_for_two_phases,
    is_mixture,
    read_fluid,
    written_name,
)
from valvesizer.reading.fluid.two_phase import in_phase
from valvesizer.reading.reader import Reader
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

_ABOVE_ANY_ENVELOPE = 45e6  # Pa


def find_inlet(
    reader: Reader,
    request: PressureDropRequest,
    outlet: float,
    valve: Valve,
    trim: Trim,
    opening: float | None,
) -> tuple[Duty, Solution]:
    fluid, temperature = request.fluid, reader.temperature(request.temperature)
    try:
        fluid = _with_phase(reader, request, outlet, temperature)
        return _search(reader, request, fluid, outlet, valve, trim, opening)
    except RefusalError as error:
        if error.code == "phase_mismatch" and is_mixture(fluid):
            above = _above_two_phases(reader, request.fluid, outlet, temperature)
            if above is None:
                raise
            return _search(reader, request, above[0], outlet, valve, trim, opening, above[1])
        written = written_name(fluid)
        is_known = fluid.composition is not None or bool(written and written.phase is None)
        may_flash = request.fluid.phase is None and fluid.phase == "gas" and is_known
        if may_flash and error.code == "flow_basis_required":
            error.detail += " If it is a liquid at the inlet, set fluid.phase to liquid."
        if not may_flash or error.code != "phase_mismatch":
            raise
        # As a gas it would condense before the flow is reached, so it is a liquid that flashes.
        try:
            liquid = replace(fluid, phase="liquid")
            return _search(reader, request, liquid, outlet, valve, trim, opening)
        except RefusalError:
            raise RefusalError(
                "phase_mismatch",
                "As a gas, the fluid would condense before the inlet pressure is high enough for "
                "this flow. Give a larger coefficient, a higher temperature or a smaller flow.",
                "/flow",
            ) from None


def _above_two_phases(
    reader: Reader, fluid: Fluid, outlet: float, temperature: float | None
) -> tuple[Fluid, float] | None:
    """A mixture in the phase that it has at high pressure, and the lowest pressure of that."""

    def phase_at(pressure: float) -> Phase | None:
        try:
            return read_fluid(reader.scratch(), fluid, pressure, temperature, trial=True).phase
        except RefusalError:
            return None

    high = _ABOVE_ANY_ENVELOPE
    phase = phase_at(high)
    while phase is not None and high > outlet and phase_at(low := max(0.8 * high, outlet)) == phase:
        high = low
    if phase is None or high <= outlet:
        return None
    while high > 1.002 * low:
        middle = (low + high) / 2
        low, high = (low, middle) if phase_at(middle) == phase else (middle, high)
    return replace(fluid, phase=phase), high


def _search(
    reader: Reader,
    request: PressureDropRequest,
    fluid: Fluid,
    outlet: float,
    valve: Valve,
    trim: Trim,
    opening: float | None,
    floor: float | None = None,
) -> tuple[Duty, Solution]:
    temperature, lowest = reader.temperature(request.temperature), floor or outlet
    has_own_temperature = fluid.vapor_fraction == 0 and temperature is not None
    if (fluid.phase == "liquid" or fluid.gas is not None or has_own_temperature) and floor is None:
        with suppress(RefusalError):  # a dense fluid, or one whose temperature follows its pressure
            saturated = read_fluid(reader.scratch(), in_phase(fluid, "liquid"), None, temperature)
            lowest = max(outlet, saturated.medium.vapor_pressure)

    elif fluid.vapor_fraction is not None and fluid.gas is None:
        lowest = max(lowest, _triple_pressure(fluid))

    def trial(scratch: Reader, inlet: float) -> Duty:
        return read_duty(scratch, fluid, request.temperature, inlet, request.flow, trial=True)

    def duty_at(inlet: float) -> tuple[Medium, float]:
        duty = trial(reader.scratch(), inlet)
        return duty.fluid.medium, duty.mass_flow

    try:
        drop = solve_drop_from_outlet(duty_at, outlet, lowest, valve, trim)
    except InletWouldBoilError:
        raise RefusalError(
            "phase_mismatch",
            "So small a flow would leave the inlet under its bubble or dew point, "
            f"{reader.display.text('vapor_pressure', lowest)}, and so in two "
            "phases. Give a smaller coefficient or a larger flow.",
            "/flow",
        ) from None
    except FlowExceedsCapacityError as error:
        scratch = reader.scratch()
        duty = trial(scratch, error.most.conditions.inlet or outlet)
        raise exceeds_capacity(duty, error, scratch.display, inlet_is_given=False) from None

    duty = read_duty(reader, fluid, request.temperature, max(outlet + drop, lowest), request.flow)
    conditions = duty.at(drop)
    result = capacity(conditions, valve, trim, duty.mass_flow)
    return duty, Solution(conditions, valve, trim, opening, duty.mass_flow, result)


def _triple_pressure(fluid: Fluid) -> float:
    """Under it a pure fluid is never saturated."""
    written = written_name(fluid)
    if written is None or written.fluid.kind != "pure":
        return 0.0
    from valvesizer.properties.pure import range_of

    return 1.001 * range_of(written.fluid.source).p_triple


def _with_phase(
    reader: Reader, request: PressureDropRequest, outlet: float, temperature: float | None
) -> Fluid:
    """The phase is fixed before the search, or the search could cross the saturation line."""
    fluid = request.fluid
    if fluid.phase is not None or asks_for_two_phases(fluid):
        return fluid
    written = written_name(fluid)
    if written is not None and (written.usually_liquid or written.phase is not None):
        return fluid if written.phase is None else replace(fluid, phase=written.phase)
    if written is not None and (written.fluid.name == "water" or written.fluid.kind == "solution"):
        return replace(fluid, phase="liquid")
    # Gallons and barrels tell of a liquid, even where it flashes on the way to the outlet.
    unit = reader.parse(request.flow, lookup.FLOW, "/flow")[1]
    may_boil = fluid.composition is not None or bool(written and written.fluid.kind == "pure")
    if may_boil and unit.kind == "volume_flow" and not unit.stem:
        return replace(fluid, phase="liquid")
    at_outlet = read_fluid(reader.scratch(), fluid, outlet, temperature, trial=True)
    return fluid if at_outlet.looked_up is None else replace(fluid, phase=at_outlet.phase)
