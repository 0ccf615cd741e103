"""SI values back into the caller's units."""

from bisect import bisect

from msgspec import Struct

from valvesizer.schemas.common import Quantity
from valvesizer.units.lookup import ON_BASIS, UNITS
from valvesizer.units.nominal import next_nominal
from valvesizer.units.unit import Unit

# A role is a kind of quantity in an answer. Each row is its metric, US and SI unit.
_ROLES = {
    "liquid": ("m3/h", "gpm", "m3/s"),
    "gas": ("Nm3/h", "scfh", "kg/s"),
    "steam": ("kg/h", "lb/h", "kg/s"),
    "two_phase": ("kg/h", "lb/h", "kg/s"),
    "mass_flow": ("kg/h", "lb/h", "kg/s"),
    "inlet_pressure": ("bara", "psia", "Pa(a)"),
    "outlet_pressure": ("bara", "psia", "Pa(a)"),
    "vapor_pressure": ("bara", "psia", "Pa(a)"),
    "critical_pressure": ("bara", "psia", "Pa(a)"),
    "pressure_drop": ("bar", "psi", "Pa"),
    "temperature": ("degC", "degF", "K"),
    "density": ("kg/m3", "lb/ft3", "kg/m3"),
    "viscosity": ("cP", "cP", "Pa.s"),
    "molar_mass": ("kg/kmol", "lb/lbmol", "kg/kmol"),
    "velocity": ("m/s", "ft/s", "m/s"),
    "force": ("N", "lbf", "N"),
    "length": ("mm", "in", "m"),
}
SYSTEMS = {
    system: {role: UNITS[names[column]] for role, names in _ROLES.items()}
    for column, system in enumerate(("metric", "us", "si"))
}

_FOLLOWERS = {
    stem: {"pressure_drop": forms[None]}
    | dict.fromkeys(("vapor_pressure", "critical_pressure"), forms["absolute"])
    for stem, forms in ON_BASIS.items()
    if "absolute" in forms
}

_POWERS = [10.0**power for power in range(-10, 12)]
_SCALES = [0.0, *(10.0**power for power in range(21, 0, -1)), 0.0]  # none outside the powers
_NO_FRACTION = 2.0**52  # a float this large holds no fraction, so adding it rounds


def rounded(value: float) -> float:
    """To 12 significant digits, so that 200 gpm comes back as 200."""
    scale = _SCALES[bisect(_POWERS, value)]
    if scale:  # where the scale is exact, arithmetic takes half the time of text
        return (value * scale + _NO_FRACTION - _NO_FRACTION) / scale
    return float(f"{value:.12g}")


def short(value: float) -> str:
    """A number for a message: four significant digits, and no exponent where it can do without."""
    text = f"{value:.4g}"
    return f"{float(text):.0f}" if "e+0" in text else text


class FlowUnit(Struct, frozen=True, gc=False):
    """A flow unit for one fluid at one inlet state."""

    unit: Unit
    kilograms: float  # per second, in one of the unit

    def quantity(self, mass_flow: float) -> Quantity:
        return Quantity(rounded(mass_flow / self.kilograms), self.unit.name)

    def text(self, mass_flow: float) -> str:
        return f"{short(mass_flow / self.kilograms)} {self.unit.name}"


_MASS_FLOW = FlowUnit(UNITS["kg/h"], UNITS["kg/h"].factor)


class OutputUnits:
    """Each role's unit: the one that the request used for it, or else the system's.

    A reader puts each unit that it meets into `seen`. That is `used` itself, unless the request
    has fixed its answer's units.
    """

    __slots__ = ("flow", "given_flow", "seen", "system", "used")

    def __init__(self, units: str | None) -> None:
        self.system = SYSTEMS[units or "metric"]
        self.used: dict[str, Unit] = {}
        self.seen = {} if units else self.used
        self.flow = _MASS_FLOW
        self.given_flow: FlowUnit | None = None

    def for_trial(self) -> "OutputUnits":
        """It words as this one does, and what it sees changes nothing here."""
        trial = OutputUnits(None)
        trial.system, trial.used, trial.flow = self.system, self.used, self.flow
        return trial

    def follow(self, unit: Unit) -> None:
        """The request's first pressure sets the system, and the unit of the other pressures."""
        if unit.us and self.seen is self.used:
            self.system = SYSTEMS["us"]
        self.seen |= _FOLLOWERS[unit.stem]

    def unit(self, role: str) -> Unit:
        return self.used.get(role) or self.system[role]

    def quantity(self, role: str, value: float) -> Quantity:
        unit = self.used.get(role) or self.system[role]
        if unit.offset or not unit.factor:
            return Quantity(rounded(unit.from_si(value)), unit.name)
        return Quantity(rounded(value / unit.factor), unit.name)

    def degrees(self, kelvin: float) -> str:
        """For an estimate, which is good to no more than a degree."""
        unit = self.unit("temperature")
        return f"{round(unit.from_si(kelvin))} {unit.name}"

    def nominal(self, size: float) -> str:
        """The smallest usual size that is at least this."""
        nominal = next_nominal(size)
        return f"NPS {nominal.nps:g}" if self.system is SYSTEMS["us"] else f"DN{nominal.dn}"

    def text(self, role: str, value: float) -> str:
        unit = self.used.get(role) or self.system[role]
        return f"{short(unit.from_si(value))} {unit.name}"
