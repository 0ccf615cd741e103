"""What a selection asks of a valve, with its defaults."""

from math import sqrt

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.installation import read_size
from valvesizer.inputs.notes import Notes, low_travel, warning
from valvesizer.inputs.pressures import head_in
from valvesizer.inputs.reader import VELOCITY, Reader
from valvesizer.results.checks import has_gas_noise
from valvesizer.results.findings import StatedLimits
from valvesizer.schemas.common import Measure, Note
from valvesizer.schemas.selection import Criteria, SelectRequest
from valvesizer.selection.cases import ReadCase, placed_in, system_of
from valvesizer.selection.design import read_design
from valvesizer.selection.materials import material_warnings
from valvesizer.sizing.constants import AREA_PER_KV
from valvesizer.units import lookup
from valvesizer.units.nominal import is_larger

_SAFETY_FACTOR = 1.3
_TRAVEL = (10.0, 90.0)


class UncheckableError(RefusalError):
    """A criterion that the cases cannot show."""

    def __init__(self, criterion: str, reason: str, cure: str, pointer: str) -> None:
        super().__init__("missing_input", f"{reason}. {cure}", pointer)
        self.criterion, self.reason = criterion, reason


class Requirements:
    """The request's cases and criteria, in SI. Refuses a criterion that its cases cannot show."""

    def __init__(self, request: SelectRequest, cases: list[ReadCase]) -> None:
        stated, reader = request.criteria or Criteria(), cases[0].reader(request)
        self.request, self.cases, self.notes = request, cases, Notes()
        self.system = system_of(cases)
        self.controls = request.duty != "on_off"
        self.safety_factor = request.safety_factor or _SAFETY_FACTOR
        # No valve needs less than one in which nothing chokes, expands or is viscous.
        plainest = (
            case.duty.mass_flow / (AREA_PER_KV * sqrt(case.drop * case.duty.fluid.medium.density))
            for case in cases
        )
        self.least_rating = 0.999 * self.safety_factor * max(plainest)
        self.min_travel = _TRAVEL[0] if stated.min_travel is None else stated.min_travel
        self.max_travel = _TRAVEL[1] if stated.max_travel is None else stated.max_travel
        self.allow_cavitation = stated.allow_cavitation is not False
        self.min_authority = stated.min_authority
        self.min_size = _size(reader, stated.min_size, "/criteria/min_size")
        self.max_size = _size(reader, stated.max_size, "/criteria/max_size")
        velocity = stated.max_velocity and self._velocity(stated.max_velocity)
        # The travel has criteria of its own here, so it is never also warned of.
        self.limits = StatedLimits(
            velocity or None, stated.max_mach, stated.max_noise, 1.0, is_on_off=not self.controls
        )
        self.circuit_drop = None
        if request.circuit_pressure_drop is not None:
            self.circuit_drop = self._circuit_drop(reader, request.circuit_pressure_drop)

        self._check_together()
        for index, case in enumerate(cases):
            with placed_in(request, request.cases[index], index):
                self._check_inputs(case)
        if request.safety_factor is None:
            message = f"The safety factor is taken as {_SAFETY_FACTOR}."
            self.notes.assumptions.append(Note("safety_factor", message))
        if self.controls and None in (stated.min_travel, stated.max_travel):
            message = f"Travel must stay from {self.min_travel:g} to {self.max_travel:g} %."
            self.notes.assumptions.append(Note("travel_range", message))
        self._query_slips()
        self.design = read_design(request, cases, self.notes)
        self.notes.warnings += material_warnings(request, cases)

    def _query_slips(self) -> None:
        if self.controls and 0 < self.min_travel < 1:
            self.notes.warnings.append(low_travel("min_travel", self.min_travel))
        shared = self.request.fluid
        if shared is None or shared.phase is not None:
            return
        named = {
            case.duty.fluid.phase: quoted(case.name)
            for case, given in zip(self.cases, self.request.cases, strict=True)
            if given.fluid is None and not case.duty.fluid.is_dense
        }
        if {"liquid", "gas"} <= named.keys():
            message = (
                f"The fluid is sized as a liquid in {named['liquid']}, but as a gas in "
                f"{named['gas']}. Check their pressures and temperatures."
            )
            self.notes.warnings.append(warning("phase_in_doubt", message))

    def _velocity(self, given: Measure) -> float:
        reader = Reader(self.request)
        for case in self.cases:
            reader.output = case.output  # so that each case answers in this unit
            limit = reader.plain(
                given, lookup.VELOCITY, VELOCITY, "velocity", "/criteria/max_velocity"
            )
        return limit

    def _circuit_drop(self, reader: Reader, given: Measure) -> float:
        pointer, fluid = "/circuit_pressure_drop", self.cases[0].duty.fluid
        head = head_in(given) if fluid.phase == "liquid" else None
        if head is None:
            return reader.drop(given, pointer)
        return reader.head(*head, fluid.medium.density, pointer)

    def _check_together(self) -> None:
        if self.controls and max(self.min_travel, 1) >= self.max_travel:
            raise RefusalError(
                "inconsistent_input",
                f"No valve controls from {self.min_travel:g} to {self.max_travel:g} % open. "
                "Give min_travel under max_travel, both in percent.",
                "/criteria/min_travel",
            )
        if self.min_size and self.max_size and is_larger(self.min_size, self.max_size):
            detail = "min_size is larger than max_size. Check whether they are swapped."
            raise RefusalError("inconsistent_input", detail, "/criteria/min_size")
        if self.min_authority is not None and self.circuit_drop is None and self.system is None:
            raise RefusalError(
                "missing_input",
                "min_authority cannot be checked. Add circuit_pressure_drop, or give two cases at "
                "different flows, or leave out the criterion.",
                "/circuit_pressure_drop",
            )

    def _check_inputs(self, case: ReadCase) -> None:
        fluid, inlet = case.duty.fluid, case.duty.inlet
        liquid, vapor = fluid.phase == "liquid", fluid.vapor_pressure
        cavitation = {"/inlet_pressure": inlet, "/fluid/vapor_pressure": vapor} if liquid else {}
        gas = fluid.phases[1] if fluid.phases else fluid
        noise = {
            "/piping/outlet_diameter": case.pipes,
            "/piping/wall_thickness": case.pipes and case.pipes.line.wall,
            **(
                cavitation | {"/fluid/speed_of_sound": fluid.speed_of_sound}
                if liquid
                else {"/temperature": fluid.temperature, "/fluid/molar_mass": gas.molar_mass}
            ),
        }
        flashes = inlet is not None and vapor is not None and inlet - case.drop <= vapor
        is_mixed = flashes if liquid else not has_gas_noise(fluid)
        for criterion, is_stated, inputs, is_hidden in (
            ("allow_cavitation", not self.allow_cavitation, cavitation, False),
            ("max_noise", self.limits.noise is not None, noise, is_mixed),
            ("max_velocity", self.limits.velocity is not None, {}, flashes and not case.outlet),
        ):
            unchecked = f"{criterion} cannot be checked in {quoted(case.name)}"
            for pointer, value in inputs.items() if is_stated else ():
                if value is None:
                    field = pointer[1:].replace("/", ".")
                    cure = "Add it, or leave out the criterion."
                    raise UncheckableError(criterion, f"{unchecked} without {field}", cure, pointer)
            if is_stated and is_hidden:
                reason = f"{unchecked}, where two phases leave the valve"
                cure = "Leave out the criterion."
                raise UncheckableError(criterion, reason, cure, f"/criteria/{criterion}")


def _size(reader: Reader, given: Measure | None, pointer: str) -> float | None:
    if given is None:
        return None
    size = read_size(reader, given, pointer)
    return size if isinstance(size, float) else size.dn / 1e3
