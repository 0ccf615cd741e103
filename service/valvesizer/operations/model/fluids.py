"""A model's fluid at any inlet state. Every property comes from the solves' own reader."""

from collections.abc import Iterator
from math import inf, isclose, log

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.inputs.flows import flow_unit_for
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.fluid.reader import asks_for_two_phases, read_fluid, written_name
from valvesizer.inputs.output_units import FlowUnit
from valvesizer.inputs.reader import TEMPERATURE, Reader
from valvesizer.operations.limits import check_deadline
from valvesizer.operations.model.arrays import ARRAYS, Array, Rows
from valvesizer.operations.model.interpolation import values_at
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.arithmetic import FLOATS, Arithmetic, Numbers
from valvesizer.sizing.drop import HIGHEST_PRESSURE
from valvesizer.sizing.factors import critical_pressure_ratio
from valvesizer.sizing.model import Medium, two_phase_medium
from valvesizer.units.unit import Unit

# Some rows of one phase, their medium, and the kg/s in one of the flow unit.
Group = tuple[Rows | slice, Medium, Numbers]

_STAND_IN_TEMPERATURE = 293.15
_NO_VISCOSITY = 1e-30  # has a logarithm, and makes any flow turbulent
# Of each value of `_sample`. The last two only choose the rows for the viscous solver.
_TOLERANCES = np.array([2e-11] * 6 + [1e-4] * 2)


class ReadFluid:
    """A fluid that is read anew at each state. `pointer` is the field of the flow unit."""

    block = 65_536  # rows at a time: many, since each block fits its own series

    def __init__(
        self, reader: Reader, fluid: Fluid, temperature: float | None, unit: Unit, pointer: str
    ) -> None:
        self.temperature = temperature
        self._reader, self._fluid, self._unit, self._pointer = reader, fluid, unit, pointer

    def read(self, inlet: float, temperature: float | None) -> tuple[InletFluid, FlowUnit]:
        reader = self._reader.scratch()
        found = read_fluid(reader, self._fluid, inlet, temperature or self.temperature)
        return found, flow_unit_for(reader, self._unit, found, self._pointer)

    def at(self, inlet: float, temperature: float | None) -> tuple[Medium, float]:
        """The medium, and the kg/s in one of the flow unit. Raises RefusalError."""
        if temperature is not None:
            _check_temperature(temperature)
        found, flow_unit = self.read(inlet, temperature)
        return found.medium, flow_unit.kilograms

    def groups(
        self, inlet: Array, temperature: Array | None, deadline: float | None
    ) -> Iterator[Group]:
        """The rows of each single phase. Rows that are left out must be taken one by one."""
        if asks_for_two_phases(self._fluid):
            return

        def sample(pressure: float, kelvin: float) -> tuple[float, ...] | None:
            try:
                check_deadline(deadline)
                return _sample(*self.at(pressure, None if temperature is None else kelvin))
            except RefusalError:
                return None

        kelvins = np.ones(inlet.size) if temperature is None else temperature
        values = values_at(sample, inlet, kelvins, _TOLERANCES)
        for is_gas in (False, True):
            rows = np.flatnonzero(np.rint(values[0]) == is_gas)
            if rows.size:
                density, kilograms, vapor, ff, gamma, z, viscosity = np.exp(values[1:, rows])
                yield rows, Medium(is_gas, density, viscosity, vapor - 1, ff, gamma, z), kilograms


def _sample(medium: Medium, kilograms: float) -> tuple[float, ...] | None:
    if medium.phases is not None:
        return None
    values = (
        *(medium.density, kilograms, medium.vapor_pressure + 1, medium.ff),
        *(medium.specific_heat_ratio, medium.compressibility, medium.viscosity or _NO_VISCOSITY),
    )
    return (medium.compressible, *map(log, values))


def _check_temperature(kelvin: float) -> None:
    if not TEMPERATURE.low <= kelvin <= TEMPERATURE.high:
        raise RefusalError(
            "out_of_range",
            f"The temperature is not from {TEMPERATURE.low:g} to {TEMPERATURE.high:g} K.",
            "/temperature",
            cure="Check the number and its unit.",
        )


class _Liquid(Struct, frozen=True):
    """Stated properties. Under its vapour pressure the liquid counts as saturated."""

    medium: Medium
    critical_pressure: float

    def at(self, inlet: Numbers, temperature: Numbers, xp: Arithmetic) -> Medium:
        medium = self.medium
        if not xp.any(inlet < medium.vapor_pressure):
            return medium
        vapor = xp.minimum(inlet, medium.vapor_pressure)
        ff = critical_pressure_ratio(vapor, self.critical_pressure, xp)
        return replace(medium, vapor_pressure=vapor, ff=ff)


class _Gas(Struct, frozen=True):
    """Stated properties, with which the density follows P/T from where `medium` was read."""

    medium: Medium
    temperature_per_pressure: float
    is_kinematic: bool

    def at(self, inlet: Numbers, temperature: Numbers, xp: Arithmetic) -> Medium:
        medium, scale = self.medium, self.temperature_per_pressure * inlet / temperature
        if self.is_kinematic:
            medium = replace(medium, viscosity=scale * medium.viscosity)
        return replace(medium, density=scale * medium.density)


class _Mixed(Struct, frozen=True):
    vapor_fraction: float
    liquid: "_Phases"
    gas: "_Phases"

    def at(self, inlet: Numbers, temperature: Numbers, xp: Arithmetic) -> Medium:
        liquid, gas = (each.at(inlet, temperature, xp) for each in (self.liquid, self.gas))
        return two_phase_medium(self.vapor_fraction, liquid, gas)


_Phases = _Liquid | _Gas | _Mixed


class StatedFluid:
    """A fluid that is read once. `by_temperature` serves where one of its liquid's values moves."""

    block = 16_384  # rows at a time: few, so that they stay in the processor's cache

    def __init__(
        self, phases: _Phases, flow_unit: FlowUnit, kelvin: float, by_temperature: ReadFluid | None
    ) -> None:
        self._phases, self._temperature, self._by_temperature = phases, kelvin, by_temperature
        self._is_volume = flow_unit.unit.kind == "volume_flow"
        self._factor = flow_unit.unit.factor if self._is_volume else flow_unit.kilograms

    def at(self, inlet: float, temperature: float | None) -> tuple[Medium, float]:
        if temperature is None:
            temperature = self._temperature
        elif self._by_temperature is not None:
            return self._by_temperature.at(inlet, temperature)
        else:
            _check_temperature(temperature)
        medium = self._phases.at(inlet, temperature, FLOATS)
        return medium, self._factor * medium.density if self._is_volume else self._factor

    def groups(
        self, inlet: Array, temperature: Array | None, deadline: float | None
    ) -> Iterator[Group]:
        if temperature is not None and self._by_temperature is not None:
            yield from self._by_temperature.groups(inlet, temperature, deadline)
        elif not isinstance(self._phases, _Mixed):
            kelvin = self._temperature if temperature is None else temperature
            medium = self._phases.at(inlet, kelvin, ARRAYS)
            yield slice(None), medium, self._factor * (medium.density if self._is_volume else 1)


def as_stated(source: ReadFluid, fluid: Fluid) -> StatedFluid | None:
    """The fluid read once, if two readings show that it follows the simple laws."""
    parts = [fluid] + (
        [Fluid(name=fluid.gas.name, composition=fluid.gas.composition)] if fluid.gas else []
    )
    if any(each.composition or each.phase == "steam" or written_name(each) for each in parts):
        return None
    kelvin = source.temperature or _STAND_IN_TEMPERATURE
    try:
        found, flow_unit = source.read(HIGHEST_PRESSURE, kelvin)
        phases = _phases_of(found, source.read(HIGHEST_PRESSURE / 2, kelvin)[0], kelvin)
        warmer = source.read(HIGHEST_PRESSURE, kelvin + 1)[0]
    except RefusalError:
        return None
    if phases is None:
        return None
    cold, warm = (each.phases[0] if each.phases else each for each in (found, warmer))
    is_steady = cold.medium.compressible or cold.medium == warm.medium
    if not is_steady and source.temperature is None:
        return None
    return StatedFluid(phases, flow_unit, kelvin, None if is_steady else source)


def _phases_of(found: InletFluid, at_half: InletFluid, kelvin: float) -> _Phases | None:
    medium, other = found.medium, at_half.medium
    if found.phases and at_half.phases and medium.phases:
        pairs = zip(found.phases, at_half.phases, strict=True)
        liquid, gas = (_phases_of(*pair, kelvin) for pair in pairs)
        return _Mixed(medium.phases.vapor_fraction, liquid, gas) if liquid and gas else None
    if not medium.compressible:
        return _Liquid(medium, found.critical_pressure or inf) if medium == other else None
    if not isclose(medium.density, 2 * other.density):
        return None
    return _Gas(medium, kelvin / HIGHEST_PRESSURE, medium.viscosity != other.viscosity)
