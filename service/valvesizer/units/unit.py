"""A unit, resolved once to a factor and an offset."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.sizing.constants import ATMOSPHERE, GAS_CONSTANT
from valvesizer.units.saybolt import check_seconds, from_saybolt, to_saybolt

Kind = Literal[
    "pressure",
    "volume_flow",
    "molar_flow",
    "mass_flow",
    "temperature",
    "density",
    "dynamic_viscosity",
    "kinematic_viscosity",
    "molar_mass",
    "length",
    "velocity",
    "force",
    "area",
    "line_load",
    "coefficient",
]

# Kelvin, by a unit's basis. A standard volume is an amount of ideal gas, so it is a molar flow.
REFERENCE_TEMPERATURES = {"normal": 273.15, "standard": 288.15, "standard_us": 519.67 / 1.8}


def moles_per_volume(temperature: float, pressure: float = ATMOSPHERE) -> float:
    return pressure / (GAS_CONSTANT * temperature)


class Ambient(Struct, frozen=True, gc=False):
    """A caller's own references for gauge pressures and standard volumes."""

    atmospheric_pressure: float | None = None
    standard_temperature: float | None = None
    standard_pressure: float | None = None


class Unit(Struct, frozen=True, gc=False):
    """SI value = value * factor + offset. Coefficients are in Kv, and pressures absolute.

    `basis` is absolute, gauge or differential for a pressure; actual, ANR, GOST or a key of
    REFERENCE_TEMPERATURES for a gas volume. `stem` names the same unit without its basis.
    A vacuum is a gauge pressure with a negative factor. A scale that is not linear has factor 0.
    """

    name: str
    kind: Kind
    factor: float
    offset: float = 0.0
    basis: str | None = None
    stem: str = ""
    us: bool = False

    @property
    def form(self) -> str | None:
        """The basis, with a vacuum told from other gauge pressures."""
        return "vacuum" if self.factor < 0 else self.basis

    def check(self, value: float) -> None:
        """Refuses a number that has no single meaning in this unit."""
        if self.name == "SSU":
            check_seconds(value)
        elif self.factor < 0 and value < 0:
            raise RefusalError(
                "ambiguous_quantity",
                f"{value:.12g} {self.name} could be below or above the atmosphere.",
                cure=f'Write "{-value:.12g} {self.name}" for a vacuum, or use a gauge unit.',
            )

    def under(self, ambient: Ambient) -> "Unit":
        """This unit with the caller's references in place of the usual ones."""
        if self.basis == "gauge" and ambient.atmospheric_pressure is not None:
            return replace(self, offset=ambient.atmospheric_pressure)
        if self.basis in ("standard", "standard_us"):
            usual = REFERENCE_TEMPERATURES[self.basis]
            scale = moles_per_volume(
                ambient.standard_temperature or usual, ambient.standard_pressure or ATMOSPHERE
            ) / moles_per_volume(usual)
            per_volume = self.kind == "molar_mass"
            return replace(self, factor=self.factor / scale if per_volume else self.factor * scale)
        return self

    def to_si(self, value: float) -> float:
        if self.factor > 0.0:
            return value * self.factor + self.offset
        self.check(value)
        if self.factor:
            return value * self.factor + self.offset
        if self.name == "SSU":
            return from_saybolt(value)
        # The API scale's gravity is against water at 60 °F.
        return _API_DENSITY / (value + 131.5) if value > -131.5 else -1.0

    def from_si(self, value: float) -> float:
        if not self.factor:
            return to_saybolt(value) if self.name == "SSU" else _API_DENSITY / value - 131.5
        if not self.offset:
            return value / self.factor
        shifted = value - self.offset
        # 32 °F is 0 °C, not the 6e-14 that the subtraction leaves.
        return 0.0 if abs(shifted) < 1e-13 * self.offset else shifted / self.factor


_API_DENSITY = 141.5 * 999.016
