"""The pressure-drop solve from the outlet side, where the properties follow the inlet pressure."""

from contextlib import suppress
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.inputs.duty import Duty, read_duty
from valvesizer.inputs.fluid.inlet import wrong_phase
from valvesizer.inputs.fluid.phases import in_phase
from valvesizer.inputs.fluid.reader import asks_for_two_phases, read_fluid, written_name
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import Reader
from valvesizer.results.failures import exceeds_capacity
from valvesizer.schemas.common import Phase
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.solves import PressureDropRequest
from valvesizer.sizing.capacity import capacity
from valvesizer.sizing.drop import solve_drops_from_outlet
from valvesizer.sizing.model import (
    FlowExceedsCapacityError,
    InletWouldBoilError,
    Medium,
    Solution,
    Valve,
)
from valvesizer.sizing.travel import Trim
from valvesizer.units import lookup

if TYPE_CHECKING:
    from valvesizer.properties.pure import Range

_ABOVE_ANY_ENVELOPE = 45e6  # Pa
_SOFT_LIQUID = 0.8  # vapour over critical pressure
_NEEDS_A_PHASE = ("missing_input", "phase_mismatch")
# What a higher or a lower inlet pressure may cure.
_OF_THE_PRESSURE = ("phase_mismatch", "wrong_dimension", "inconsistent_input")
_EITHER: tuple[Phase, Phase] = ("gas", "liquid")


class _Found(Struct, frozen=True, gc=False):
    """An inlet pressure that passes the flow, with the fluid in its phase there."""

    fluid: Fluid
    inlet: float
    drop: float


def find_inlet(
    reader: Reader,
    request: PressureDropRequest,
    outlet: float,
    valve: Valve,
    trim: Trim,
    opening: float | None,
) -> tuple[Duty, Solution]:
    """The lowest inlet pressure that passes the flow. A warning names any other."""
    fluid = _with_implied_phase(reader, request)
    is_open = _may_be_either(fluid)
    search = _Search(reader, request, outlet, valve, trim, is_open)
    first, *others = search.in_either_phase(fluid) if is_open else search.in_one_phase(fluid)
    if is_open and search.own_phase(first.inlet) is not None:
        first = replace(first, fluid=fluid)  # so that it gets the warnings that /v1/cv would give
    duty = read_duty(reader, first.fluid, request.temperature, first.inlet, request.flow)
    if others:
        _warn_of_another(reader, duty, others[0])
    conditions = duty.at(first.drop)
    result = capacity(conditions, valve, trim, duty.mass_flow)
    return duty, Solution(conditions, valve, trim, opening, duty.mass_flow, result)


def _warn_of_another(reader: Reader, duty: Duty, other: _Found) -> None:
    message = f"An inlet pressure of {reader.output.text('inlet_pressure', other.inlet)} passes "
    if other.fluid.phase == "liquid" != duty.fluid.phase:
        message += "this flow too, with the fluid as a liquid. Set fluid.phase to choose."
    else:
        message += "this flow too, and the answer is the lowest that does. Give inlet_pressure"
        message += " instead, or a mass flow." if duty.fluid.medium.compressible else " instead."
    reader.notes.warnings.append(warning("inlet_in_doubt", message))


class _Search(Struct, frozen=True, gc=False):
    """Where the phase `is_open`, a pressure counts only for the phase that the fluid has there."""

    reader: Reader
    request: PressureDropRequest
    outlet: float
    valve: Valve
    trim: Trim
    is_open: bool

    def in_either_phase(self, fluid: Fluid) -> list[_Found]:
        """Each phase has its own search, since the flow jumps at the saturation line."""
        gas, liquid = (replace(fluid, phase=phase) for phase in _EITHER)
        if self.own_phase(self.outlet) == "liquid":
            return self.in_one_phase(liquid)
        try:
            found = self.in_one_phase(gas)
        except RefusalError as error:
            return self._as_liquid_instead(liquid, error)
        with suppress(RefusalError):
            found += self._from(liquid, self._floor(liquid))
        return found

    def _as_liquid_instead(self, liquid: Fluid, as_gas: RefusalError) -> list[_Found]:
        if as_gas.code == "flow_basis_required":
            as_gas.cure += " If it is a liquid at the inlet, set fluid.phase to liquid."
            raise as_gas
        with suppress(RefusalError):
            return self.in_one_phase(liquid)
        if as_gas.code != "phase_mismatch":
            raise as_gas
        raise RefusalError(
            "phase_mismatch",
            "As a gas, the fluid would condense before the inlet pressure is high enough for this "
            "flow.",
            "/flow",
            cure="Give a larger coefficient, a higher temperature or a smaller flow.",
        )

    def in_one_phase(self, fluid: Fluid) -> list[_Found]:
        """The phase may also be found past a two-phase region, or a little under saturation."""
        floor = self._floor(fluid)
        try:
            return self._from(fluid, floor)
        except RefusalError as error:
            edge = self._edge(fluid) if error.code in _OF_THE_PRESSURE else None
            if edge is None or edge == floor:
                raise
        return self._from(fluid, edge)

    def own_phase(self, inlet: float) -> Phase | None:
        """None on or between the saturation lines, and where the fluid is refused."""
        scratch, request = self.reader.scratch(), self.request
        try:
            kelvin = scratch.temperature(request.temperature)
            return read_fluid(scratch, request.fluid, inlet, kelvin, trial=True).phase
        except RefusalError:
            return None

    def _trial(self, scratch: Reader, fluid: Fluid, inlet: float) -> Duty:
        request = self.request
        if self.is_open:
            try:
                kelvin = scratch.temperature(request.temperature)
                own = read_fluid(scratch, request.fluid, inlet, kelvin, trial=True).phase
            except RefusalError as error:
                if error.code not in _NEEDS_A_PHASE:
                    raise
            else:
                if own != fluid.phase:
                    raise wrong_phase(f"The fluid is a {own} at the inlet. Set fluid.phase.")
                fluid = request.fluid  # a mixture's look-up is kept, and so is not done twice
        return read_duty(scratch, fluid, request.temperature, inlet, request.flow, trial=True)

    def _floor(self, fluid: Fluid) -> float:
        """The lowest inlet pressure to try."""
        kelvin = self.reader.temperature(self.request.temperature)
        has_own_temperature = fluid.vapor_fraction == 0 and kelvin is not None
        if fluid.phase == "liquid" or fluid.gas is not None or has_own_temperature:
            with suppress(RefusalError):  # it is dense, or its temperature follows its pressure
                liquid = read_fluid(self.reader.scratch(), in_phase(fluid, "liquid"), None, kelvin)
                return max(self.outlet, liquid.medium.vapor_pressure)
        elif fluid.vapor_fraction is not None and (limits := _pure_range(fluid)):
            return max(self.outlet, 1.001 * limits.p_triple)  # under it, it is never saturated
        return self.outlet

    def _edge(self, fluid: Fluid) -> float | None:
        """The lowest pressure down to which the duty can be read, coming from a high one."""

        def is_read(inlet: float) -> bool:
            try:
                self._trial(self.reader.scratch(), fluid, inlet)
            except RefusalError:
                return False
            return True

        limits = _pure_range(fluid)
        if limits and fluid.phase == "gas":  # a cold dense fluid may be called one from there on
            critical = limits.p_critical
            return critical if critical > self.outlet and is_read(critical) else None
        high = min(_ABOVE_ANY_ENVELOPE, limits.p_max) if limits else _ABOVE_ANY_ENVELOPE
        if high <= self.outlet or not is_read(high):
            return None
        while is_read(low := max(0.8 * high, self.outlet)):
            if low == self.outlet:
                return low
            high = low
        while high > 1.0002 * low:
            middle = (low + high) / 2
            low, high = (low, middle) if is_read(middle) else (middle, high)
        return high

    def _from(self, fluid: Fluid, floor: float) -> list[_Found]:
        reader, outlet = self.reader, self.outlet

        def duty_at(inlet: float) -> tuple[Medium, float]:
            duty = self._trial(reader.scratch(), fluid, inlet)
            return duty.fluid.medium, duty.mass_flow

        may_fall = self._may_fall(fluid, floor)
        try:
            drops = solve_drops_from_outlet(duty_at, outlet, floor, self.valve, self.trim, may_fall)
        except InletWouldBoilError:
            raise RefusalError(
                "phase_mismatch",
                "So small a flow would leave the inlet under its bubble or dew point, "
                f"{reader.output.text('vapor_pressure', floor)}, and so in two phases.",
                "/flow",
                cure="Give a smaller coefficient or a larger flow.",
            ) from None
        except FlowExceedsCapacityError as error:
            scratch = reader.scratch()
            duty = self._trial(scratch, fluid, error.most.conditions.inlet or outlet)
            raise exceeds_capacity(duty, error, scratch.output, inlet_is_given=False) from None
        return [_Found(fluid, max(outlet + drop, floor), drop) for drop in drops]

    def _may_fall(self, fluid: Fluid, floor: float) -> bool:
        """Whether a higher inlet pressure may pass less.

        That is so for the volume of a fluid that it compresses, and for a boiling fluid near its
        critical point.
        """
        scratch = self.reader.scratch()
        found, given = self._trial(scratch, fluid, floor).fluid, scratch.output.given_flow
        if given is not None and given.unit.kind == "volume_flow":
            critical = found.critical_pressure or float("inf")
            if found.medium.compressible or found.medium.vapor_pressure > _SOFT_LIQUID * critical:
                return True
        is_boiling = found.stream is not None and found.vapor_pressure == floor
        return is_boiling and self.request.temperature is None


def _pure_range(fluid: Fluid) -> "Range | None":
    written = written_name(fluid)
    if written is None or written.fluid.kind not in ("pure", "blend"):
        return None
    from valvesizer.properties.pure import range_of

    return range_of(written.fluid.source)


def _may_be_either(fluid: Fluid) -> bool:
    """Whether only the inlet pressure can tell a liquid from a gas."""
    if fluid.phase is not None or asks_for_two_phases(fluid):
        return False
    written = written_name(fluid)
    if fluid.composition is not None or written is None:
        return fluid.composition is not None
    if written.usually_liquid and (fluid.density or fluid.specific_gravity):
        return False
    return written.fluid.kind in ("pure", "blend") and written.fluid.source != "Water"


def _with_implied_phase(reader: Reader, request: PressureDropRequest) -> Fluid:
    """With the phase that its name or the unit of its flow tells."""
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
    if _may_be_either(fluid) and unit.kind == "volume_flow" and not unit.stem:
        return replace(fluid, phase="liquid")
    return fluid
