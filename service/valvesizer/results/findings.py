"""What the checks find at an operating point, as numbers. `wording` turns them into sentences."""

from msgspec import Struct

from valvesizer.codes import Severity
from valvesizer.inputs.duty import Duty
from valvesizer.inputs.installation import Installation
from valvesizer.sizing.checks import QUIET_MACH, CavitationState, Velocities
from valvesizer.sizing.model import Outlet, Solution


class Finding(Struct, frozen=True, gc=False):
    """A value past its limit, both in SI."""

    code: str
    severity: Severity
    value: float = 1.0
    limit: float = 1.0
    place: str = ""

    @property
    def excess(self) -> float:
        """How many times past the limit, whether that is a most or a least."""
        low, high = (
            (self.value, self.limit) if self.value < self.limit else (self.limit, self.value)
        )
        return high / low if low > 0 else float("inf")


class StatedLimits(Struct, frozen=True, gc=False):
    """A caller's own limits, each of which replaces the usual one."""

    velocity: float | None = None
    mach: float | None = None
    noise: float | None = None
    travel: float | None = None
    is_on_off: bool = False
    assumes_pipe: bool = False  # for the noise, where the pipe or its wall is not given


class Trims(Struct, frozen=True, gc=False):
    """The special bodies and trims that are at hand, so that no advice names them as a cure."""

    has_angle: bool = False
    has_drilled: bool = False
    stages: int = 1

    @classmethod
    def of(cls, own: Installation) -> "Trims":
        return cls(own.is_angle, own.is_drilled, own.stages)

    def with_those_of(self, other: "Trims") -> "Trims":
        return Trims(
            self.has_angle or other.has_angle,
            self.has_drilled or other.has_drilled,
            max(self.stages, other.stages),
        )


class Assessment(Struct, gc=False):
    """An operating point, and what the checks made of it. One that could not run leaves None."""

    duty: Duty
    installation: Installation
    solution: Solution
    outlet: Outlet | None
    safety_factor: float | None
    limits: StatedLimits
    findings: list[Finding]
    cavitation: CavitationState | None = None
    sigma: float | None = None
    stages: int | None = None
    stage_sigma: float | None = None
    xfz: float | None = None
    velocities: Velocities | None = None
    noise: float | None = None
    flashes: bool = False  # a liquid does, or one that makes most of two phases
    outlet_is_unknown: bool = False  # it then leaves faster, and only a look-up tells how fast
    others: Trims = Trims()  # of the valves that fit, and that a selection found no better

    @property
    def trims(self) -> Trims:
        """The valve's own, with the others'."""
        return Trims.of(self.installation).with_those_of(self.others)

    @property
    def mach(self) -> float | None:
        return None if self.velocities is None else self.velocities.mach

    @property
    def noise_is_lower_bound(self) -> bool:
        """The method leaves out the noise that a fast outlet makes."""
        return (self.mach or 0.0) > QUIET_MACH
