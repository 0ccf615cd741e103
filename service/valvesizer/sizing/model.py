"""What the equations take and give. Pressures are absolute."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import ValvesizerError
from valvesizer.sizing.constants import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from valvesizer.sizing.travel import ROUNDING, Characteristic, MakerTable, Trim


class Medium(Struct, frozen=True, gc=False):
    """The fluid at the inlet. With no viscosity (dynamic) the flow counts as turbulent."""

    compressible: bool
    density: float
    viscosity: float | None = None
    vapor_pressure: float = 0.0
    ff: float = 0.96
    specific_heat_ratio: float = 1.4
    compressibility: float = 1.0
    phases: "TwoPhases | None" = None


class TwoPhases(Struct, frozen=True, gc=False):
    """A liquid and a gas, well mixed. `vapor_fraction` is the gas's share of the mass."""

    vapor_fraction: float
    liquid: Medium
    gas: Medium


def homogeneous_density(vapor_fraction: float, liquid: float, gas: float) -> float:
    return 1 / ((1 - vapor_fraction) / liquid + vapor_fraction / gas)


def two_phase_medium(vapor_fraction: float, liquid: Medium, gas: Medium) -> Medium:
    """As a whole it expands as its gas does, and is as viscous as its liquid."""
    return replace(
        liquid,
        compressible=True,
        density=homogeneous_density(vapor_fraction, liquid.density, gas.density),
        specific_heat_ratio=gas.specific_heat_ratio,
        phases=TwoPhases(vapor_fraction, liquid, gas),
    )


class Outlet(Struct, gc=False):
    """The fluid after the valve. The speed of sound is its gas's, and `superheat` is in K."""

    density: float
    vapor_fraction: float
    speed_of_sound: float | None = None
    temperature: float | None = None
    superheat: float | None = None
    dry_ice: bool = False


class Conditions(Struct, frozen=True, gc=False):
    """A medium under its pressures. Only a liquid can do without `inlet`; it then never chokes."""

    medium: Medium
    inlet: float | None
    drop: float


class Valve(Struct, frozen=True, gc=False):
    """A valve between its fittings. `factors` hold where there is no table, with the rated Kv."""

    factors: Trim
    size: float | None = None
    rated_kv: float | None = None
    curve: Characteristic | MakerTable | None = None
    inlet_loss: float = 0.0
    total_loss: float = 0.0

    @property
    def has_fittings(self) -> bool:
        return bool(self.inlet_loss or self.total_loss)

    @property
    def full_open(self) -> Trim:
        """Where a table stops short of the rating, its last factors hold on."""
        if not isinstance(self.curve, MakerTable):
            return self.factors
        last, rated = self.curve.trims[-1], self.rated_kv or 0.0
        return last.with_kv(rated) if rated > self.curve.top.kv else last

    def locate(self, kv: float) -> tuple[Trim, float | None]:
        """The trim with this coefficient, and its opening where that is known."""
        return self.curve.locate(kv) if self.curve else (self.factors.with_kv(kv), None)


class Capacity(Struct, gc=False):
    """The mass flow that a valve passes, with every value met on the way."""

    mass_flow: float
    choked_drop: float | None
    loading: float
    fp: float
    flp: float
    xtp: float
    y: float
    reynolds: float | None = None
    viscous: "ViscousCapacity | None" = None
    phases: "tuple[Capacity, Capacity] | None" = None  # the liquid's and the gas's own


class ViscousCapacity(Struct, frozen=True, gc=False):
    """The non-turbulent equation's side. `drop` is less than the real one where a gas is held."""

    mass_flow: float
    n: float
    fr: float
    y: float
    drop: float


class Solution(Struct, frozen=True, gc=False):
    """An operating point."""

    conditions: Conditions
    valve: Valve
    trim: Trim
    opening: float | None
    mass_flow: float
    capacity: Capacity

    @property
    def is_shut(self) -> bool:
        return not self.trim.kv

    @property
    def choked(self) -> bool:
        choked_drop = self.capacity.choked_drop if self.trim.kv else None
        return choked_drop is not None and self.conditions.drop >= choked_drop * (1 - ROUNDING)

    @property
    def is_below_curve(self) -> bool:
        """Whether the opening is unknown because the valve's curve starts at a larger Kv."""
        curve = self.valve.curve
        if curve is None or self.opening is not None:
            return False
        return self.trim.kv < curve.trim_at(curve.openings[0]).kv

    @property
    def regime(self) -> Literal["turbulent", "transitional", "laminar"]:
        reynolds = self.capacity.reynolds
        if reynolds is None or reynolds >= TURBULENT_REYNOLDS:
            return "turbulent"
        return "laminar" if reynolds < LAMINAR_REYNOLDS else "transitional"


class ValveTooSmallError(ValvesizerError):
    """No coefficient up to `limit`, the most that this body can have, passes the flow."""

    def __init__(self, limit: float) -> None:
        self.limit = limit


class FlowExceedsCapacityError(ValvesizerError):
    """No drop passes the flow. `most` is the operating point with the largest one."""

    def __init__(self, most: Solution) -> None:
        self.most = most


class PipingFactorUndefinedError(ValvesizerError):
    """Behind this expander the standard's FP has no value from the coefficient `limit` on."""

    def __init__(self, limit: float) -> None:
        self.limit = limit


class InletWouldBoilError(ValvesizerError):
    """The flow is so small that the inlet pressure would lie under the vapour pressure."""
