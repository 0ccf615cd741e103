"""What a look-up gives, and how it refuses. Importing this does not load CoolProp."""

from msgspec import Struct

from valvesizer.errors import RefusalError

Mixture = tuple[tuple[str, float], ...]  # CoolProp's names, with their mole fractions


class Stream(Struct, frozen=True, gc=False):
    """All that it takes to follow a fluid through the valve, by mass. A solution has no mixture."""

    mixture: Mixture
    pressure: float
    temperature: float
    density: float
    vapor_fraction: float
    enthalpy: float = 0.0
    entropy: float = 0.0
    heat_capacity: float = 0.0


class Properties(Struct, gc=False, kw_only=True):
    """A fluid at the inlet. A property that the source lacks is None."""

    liquid: bool
    temperature: float
    density: float
    stream: Stream
    viscosity: float | None = None
    molar_mass: float | None = None
    speed_of_sound: float | None = None
    vapor_pressure: float | None = None
    critical_pressure: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    isentropic_exponent: float | None = None
    saturated: bool = False
    dense: bool = False
    estimated_mixing: bool = False


class StateError(RefusalError):
    """A refusal whose `detail` is a template, so that the caller's units can be filled in.

    A value whose name begins with `t_` is a temperature; any other is an absolute pressure.
    """

    def __init__(
        self, code: str, template: str, pointer: str, *, cure: str = "", **values: float
    ) -> None:
        super().__init__(code, template, pointer, cure=cure)
        self.values = values
