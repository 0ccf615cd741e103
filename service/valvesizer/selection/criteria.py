"""What a selection asks of a valve, and the reasons for which one fails."""

from collections.abc import Iterator

from valvesizer.contract.common import Note
from valvesizer.contract.selection import CaseSizing, Criteria, Reason, SelectRequest
from valvesizer.errors import RefusalError, quoted
from valvesizer.reading.installation import Installation
from valvesizer.reading.reader import VELOCITY, Reader
from valvesizer.selection.cases import ReadCase, placed_in
from valvesizer.sizing.model import Solution
from valvesizer.units import lookup

_SAFETY_FACTOR = 1.3
_TRAVEL = (10.0, 90.0)


class Requirements:
    """The request's criteria, with their defaults. Refuses those that its cases cannot show."""

    def __init__(self, request: SelectRequest, cases: list[ReadCase]) -> None:
        stated = request.criteria or Criteria()
        self.controls = request.duty != "on_off"
        self.safety_factor = request.safety_factor or _SAFETY_FACTOR
        self.min_travel = _TRAVEL[0] if stated.min_travel is None else stated.min_travel
        self.max_travel = _TRAVEL[1] if stated.max_travel is None else stated.max_travel
        self.max_noise = stated.max_noise
        self.allow_cavitation = stated.allow_cavitation is not False
        self.max_velocity = None
        if self.controls and max(self.min_travel, 1) >= self.max_travel:
            raise RefusalError(
                "inconsistent_input",
                f"No valve controls from {self.min_travel:g} to {self.max_travel:g} % open. "
                "Give min_travel under max_travel, both in percent.",
                "/criteria/min_travel",
            )
        for index, case in enumerate(cases):
            if stated.max_velocity is not None:
                reader = Reader(request)
                reader.display = case.display  # so that velocities are answered in its unit
                self.max_velocity = reader.plain(
                    stated.max_velocity,
                    lookup.VELOCITY,
                    VELOCITY,
                    "velocity",
                    "/criteria/max_velocity",
                )
            with placed_in(request, request.cases[index], index):
                self._check_inputs(case)

        self.assumptions = []
        if request.safety_factor is None:
            message = f"The safety factor is taken as {_SAFETY_FACTOR}."
            self.assumptions.append(Note("safety_factor", message))
        if self.controls and None in (stated.min_travel, stated.max_travel):
            message = f"Travel must stay from {self.min_travel:g} to {self.max_travel:g} %."
            self.assumptions.append(Note("travel_range", message))

    def _check_inputs(self, case: ReadCase) -> None:
        fluid, inlet = case.duty.fluid, case.duty.inlet
        liquid, vapor = fluid.phase == "liquid", fluid.vapor_pressure
        cavitation = {"/inlet_pressure": inlet, "/fluid/vapor_pressure": vapor} if liquid else {}
        noise = {
            "/piping/outlet_diameter": case.pipes,
            "/piping/wall_thickness": case.pipes and case.pipes.line.wall,
            **(
                cavitation | {"/fluid/speed_of_sound": fluid.speed_of_sound}
                if liquid
                else {"/temperature": fluid.temperature, "/fluid/molar_mass": fluid.molar_mass}
            ),
        }
        flashing = inlet is not None and vapor is not None and inlet - case.drop <= vapor
        for criterion, is_stated, inputs in (
            ("allow_cavitation", not self.allow_cavitation, cavitation),
            ("max_noise", self.max_noise is not None, noise),
            ("max_velocity", self.max_velocity is not None, {}),
        ):
            unchecked = f"{criterion} cannot be checked in {quoted(case.name)}"
            for pointer, value in inputs.items() if is_stated else ():
                if value is None:
                    field = pointer[1:].replace("/", ".")
                    detail = f"{unchecked} without {field}. Add it, or leave out the criterion."
                    raise RefusalError("missing_input", detail, pointer)
            if is_stated and flashing and criterion != "allow_cavitation":
                detail = f"{unchecked}, where the liquid flashes. Leave out the criterion."
                raise RefusalError("missing_input", detail, f"/criteria/{criterion}")

    def failures(
        self, case: ReadCase, installation: Installation, solution: Solution, answer: CaseSizing
    ) -> Iterator[Reason]:
        """All but the rating, which is judged on the largest case."""
        if self.controls:
            yield from self._travel(case, solution, answer)
        if self.max_noise is not None:
            if answer.noise is None:
                lack = "the entry has no size" if solution.valve.size is None else "it has no value"
                yield reason("missing_input", case, f"the noise cannot be checked: {lack}.")
            elif answer.noise.level > self.max_noise:
                yield reason(
                    "high_noise",
                    case,
                    f"the noise is {answer.noise.level:.1f} dB(A), above {self.max_noise:g}.",
                )
        if self.max_velocity is not None:
            found, text = case.velocities(solution.valve.size, installation.line), case.display.text
            if found.valve_outlet is None:
                lack = "the velocity cannot be checked: the entry has no size."
                yield reason("missing_input", case, lack)
            elif found.fastest[0] > self.max_velocity:
                yield reason(
                    "high_velocity",
                    case,
                    f"the velocity in the {found.fastest[1]} is "
                    f"{text('velocity', found.fastest[0])}, above "
                    f"{text('velocity', self.max_velocity)}.",
                )
        if not self.allow_cavitation and answer.cavitation is not None:
            limit, sigma = installation.stated.sigma_limit, answer.cavitation.sigma
            if answer.cavitation.state == "choked":
                yield reason("cavitation", case, f"cavitation chokes it, at sigma {sigma:.3g}.")
            elif limit is not None and sigma < limit:
                fault = f"sigma is {sigma:.3g}, under the maker's limit of {limit:g}."
                yield reason("cavitation", case, fault)

    def _travel(self, case: ReadCase, solution: Solution, answer: CaseSizing) -> Iterator[Reason]:
        travel = answer.travel
        if travel is None and solution.is_below_curve:
            yield reason("travel_too_low", case, "the flow is under the start of its curve.")
        elif travel is None:
            yield reason("travel_too_high", case, "the flow is past the end of its curve.")
        elif travel < self.min_travel - 1e-9:
            fault = f"it is {travel:.1f} % open, under {self.min_travel:g} %."
            yield reason("travel_too_low", case, fault)
        elif travel > self.max_travel + 1e-9:
            fault = f"it is {travel:.1f} % open, above {self.max_travel:g} %."
            yield reason("travel_too_high", case, fault)


def reason(code: str, case: ReadCase, fault: str) -> Reason:
    return Reason(code=code, message=f"In {quoted(case.name)}, {fault}", case=case.name)
