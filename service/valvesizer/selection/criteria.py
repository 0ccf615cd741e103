"""What a selection asks of a valve, with its defaults."""

from collections.abc import Iterator
from math import sqrt

from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.installation import read_size
from valvesizer.inputs.maker_table import one_coefficient
from valvesizer.inputs.notes import Notes, low_travel, warning
from valvesizer.inputs.pressures import head_in
from valvesizer.inputs.reader import VELOCITY, Reader
from valvesizer.results.findings import StatedLimits
from valvesizer.results.noise import has_gas_noise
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
_SUBJECTS = {
    "allow_cavitation": "Cavitation",
    "max_noise": "The noise",
    "max_velocity": "The velocity",
}


class Needs:
    """The request's cases and criteria, in SI.

    A criterion that the cases cannot show is refused. If `is_lenient`, it is left `unchecked`: a
    list often has a noise limit for every tag, and not what it takes to check one.
    """

    def __init__(self, request: SelectRequest, cases: list[ReadCase], is_lenient: bool) -> None:
        reader = cases[0].reader(request)
        self.request, self.cases, self.notes = request, cases, Notes()
        self.asked = request.criteria or Criteria()
        self.unchecked: set[str] = set()
        self.system = system_of(cases)
        for criterion, error in self._uncheckable():
            if not is_lenient:
                raise error
            self._leave_unchecked(criterion, error)
        stated = replace(self.asked, **dict.fromkeys(self.unchecked))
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
        self.preferred_size = _size(reader, stated.preferred_size, "/criteria/preferred_size")
        self.rated_kv = one_coefficient(stated.rated_cv, stated.rated_kv, "/criteria/rated_kv")
        velocity = stated.max_velocity and self._velocity(stated.max_velocity)
        # The travel has criteria of its own here, so it is never also warned of.
        self.limits = StatedLimits(
            velocity or None,
            stated.max_mach,
            stated.max_noise,
            1.0,
            is_on_off=not self.controls,
            assumes_pipe=True,
        )
        self.circuit_drop = None
        if request.circuit_pressure_drop is not None:
            self.circuit_drop = self._circuit_drop(reader, request.circuit_pressure_drop)

        self._check_together()
        if request.safety_factor is None:
            message = f"The safety factor is taken as {_SAFETY_FACTOR}."
            self.notes.assumptions.append(Note("safety_factor", message))
        if self.controls and None in (stated.min_travel, stated.max_travel):
            message = f"Travel must stay from {self.min_travel:g} to {self.max_travel:g} %."
            self.notes.assumptions.append(Note("travel_range", message))
        self._warn_of_likely_mistakes()
        self.design = read_design(request, cases, self.notes)
        self.notes.warnings += material_warnings(request, cases)

    def _warn_of_likely_mistakes(self) -> None:
        if self.controls and 0 < self.min_travel < 1:
            self.notes.warnings.append(low_travel("The least travel", self.min_travel))
        shared = self.request.fluid
        if shared is None or shared.phase is not None:
            return
        named = {
            case.duty.fluid.phase: quoted(case.name)
            for case, given in zip(self.cases, self.request.cases, strict=True)
            if given.fluid is None and not case.duty.fluid.is_dense
        }
        if {"liquid", "gas"} <= named.keys():
            fact = (
                f"The fluid is sized as a liquid in {named['liquid']}, but as a gas in "
                f"{named['gas']}."
            )
            self.notes.warnings.append(
                warning("phase_in_doubt", fact, cure="Check their pressures and temperatures.")
            )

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
                f"No valve controls from {self.min_travel:g} to {self.max_travel:g} % open.",
                "/criteria/min_travel",
                cure="Give min_travel under max_travel, both in percent.",
            )
        if self.min_size and self.max_size and is_larger(self.min_size, self.max_size):
            fact = "min_size is larger than max_size."
            raise RefusalError(
                "inconsistent_input",
                fact,
                "/criteria/min_size",
                cure="Check whether they are swapped.",
            )

    def _uncheckable(self) -> Iterator[tuple[str, RefusalError]]:
        """Yield each criterion that cannot be checked, with the refusal that says why."""
        asked, request = self.asked, self.request
        has_circuit = request.circuit_pressure_drop is not None or self.system is not None
        if asked.min_authority is not None and not has_circuit:
            fact = "The authority cannot be checked without the rest of the circuit."
            cure = (
                "Add circuit_pressure_drop, or give two cases at different flows, or leave out "
                "min_authority."
            )
            error = RefusalError("missing_input", fact, "/circuit_pressure_drop", cure=cure)
            yield "min_authority", error
        stated = ["allow_cavitation"] * (asked.allow_cavitation is False)
        stated += [
            name for name in ("max_noise", "max_velocity") if getattr(asked, name) is not None
        ]
        for index, case in enumerate(self.cases):
            for criterion in stated:
                try:
                    with placed_in(request, request.cases[index], index):
                        _check_inputs(criterion, case)
                except RefusalError as error:
                    yield criterion, error

    def _leave_unchecked(self, criterion: str, error: RefusalError) -> None:
        if criterion not in self.unchecked:
            self.unchecked.add(criterion)
            fact = f"{error.fact} The valve is chosen without that limit."
            self.notes.warnings.append(
                warning("reading_in_doubt", fact, "caution", cure=error.cure)
            )


def _check_inputs(criterion: str, case: ReadCase) -> None:
    fluid, inlet = case.duty.fluid, case.duty.inlet
    is_liquid, vapor = fluid.phase == "liquid", fluid.vapor_pressure
    flashes = inlet is not None and vapor is not None and inlet - case.drop <= vapor
    inputs: dict[str, object] = {}
    if criterion != "max_velocity" and is_liquid:
        inputs |= {"inlet_pressure": inlet, "fluid.vapor_pressure": vapor}
    if criterion == "max_noise" and is_liquid:
        inputs["fluid.speed_of_sound"] = fluid.speed_of_sound
    elif criterion == "max_noise":
        gas = fluid.phases[1] if fluid.phases else fluid
        inputs |= {"temperature": fluid.temperature, "fluid.molar_mass": gas.molar_mass}
    unchecked = f"{_SUBJECTS[criterion]} cannot be checked in {quoted(case.name)}"
    for field in (field for field, value in inputs.items() if value is None):
        fact = f"{unchecked} without the {field.rpartition('.')[2].replace('_', ' ')}."
        cure = f"Add {field}, or leave out {criterion}."
        raise RefusalError("missing_input", fact, "/" + field.replace(".", "/"), cure=cure)
    is_hidden = {
        "max_noise": flashes if is_liquid else not has_gas_noise(fluid),
        "max_velocity": flashes and not case.outlet,
    }
    if is_hidden.get(criterion):
        fact, cure = f"{unchecked}, where two phases leave the valve.", f"Leave out {criterion}."
        raise RefusalError("missing_input", fact, f"/criteria/{criterion}", cure=cure)


def _size(reader: Reader, given: Measure | None, pointer: str) -> float | None:
    if given is None:
        return None
    size = read_size(reader, given, pointer)
    return size if isinstance(size, float) else size.dn / 1e3
