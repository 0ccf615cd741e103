"""The cases of a selection or a curve, each read once."""

from collections.abc import Iterator
from contextlib import contextmanager

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.inputs.duty import Duty, read_duty
from valvesizer.inputs.installation import Pipes, read_pipes
from valvesizer.inputs.notes import Notes
from valvesizer.inputs.output_units import OutputUnits
from valvesizer.inputs.pressures import read_pressures
from valvesizer.inputs.reader import Reader
from valvesizer.operations.limits import check_deadline
from valvesizer.results.failures import required_coefficient
from valvesizer.results.outlet import find_outlet
from valvesizer.schemas.common import UnitOptions
from valvesizer.schemas.curves import CurveRequest
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.selection import Case, SelectRequest
from valvesizer.selection.installed import System
from valvesizer.sizing.checks import Velocities, isothermal_outlet, velocities
from valvesizer.sizing.model import Conditions, Outlet, Solution, Valve


class ReadCase(Struct, frozen=True, gc=False):
    name: str
    duty: Duty
    drop: float
    outlet: Outlet | None
    pipes: Pipes | None
    notes: Notes
    output: OutputUnits

    @property
    def conditions(self) -> Conditions:
        return self.duty.at(self.drop)

    def solve(self, valve: Valve) -> Solution:
        """Raises RefusalError where the valve is too small."""
        return required_coefficient(self.duty, self.drop, valve, self.output)

    def velocities(self, size: float | None) -> Velocities:
        medium = self.duty.fluid.medium
        outlet = self.outlet or isothermal_outlet(medium, self.duty.inlet, self.drop)
        return velocities(self.duty.mass_flow, medium.density, outlet, size, None)

    def reader(self, request: UnitOptions) -> Reader:
        """For a valve or a criterion, whose notes are worded in this case's units."""
        reader = Reader(request)
        reader.output = self.output.for_trial()
        return reader


def read_cases(
    request: SelectRequest | CurveRequest, cases: list[Case], deadline: float | None
) -> list[ReadCase]:
    found = []
    for index, case in enumerate(cases):
        check_deadline(deadline)
        name, fluid = case.name or f"case {index + 1}", case.fluid or request.fluid
        if fluid is None:
            raise RefusalError(
                "missing_input", "Give a fluid, for the request or for each case.", "/fluid"
            )
        with placed_in(request, case, index):
            found.append(read_case(request, case, name, fluid))
    return found


def read_case(
    request: SelectRequest | CurveRequest, case: Case | CurveRequest, name: str, fluid: Fluid
) -> ReadCase:
    """A curve's request with no `cases` is its own case."""
    reader = Reader(request)
    temperature = request.temperature if case.temperature is None else case.temperature
    inlet, drop = read_pressures(reader, case, fluid, temperature)
    duty = read_duty(reader, fluid, temperature, inlet, case.flow)
    pipes = read_pipes(reader, request.piping)
    return ReadCase(name, duty, drop, find_outlet(duty, drop), pipes, reader.notes, reader.output)


@contextmanager
def placed_in(request: SelectRequest | CurveRequest, case: Case, index: int) -> Iterator[None]:
    """Moves a refusal's pointer into the case, unless the field at fault is the request's."""
    try:
        yield
    except RefusalError as error:
        error.case = index
        field = error.pointer.partition("/")[2].partition("/")[0]
        shared = field in ("fluid", "temperature") and getattr(request, field) is not None
        if field in case.__struct_fields__ and not (shared and getattr(case, field) is None):
            error.pointer = f"/cases/{index}{error.pointer}"
        raise


def system_of(cases: list[ReadCase]) -> System | None:
    return System.through([(case.conditions, case.duty.mass_flow) for case in cases])
