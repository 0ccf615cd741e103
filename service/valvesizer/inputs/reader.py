"""A request's quantities into SI."""

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.decimal_marks import refuse_dots_beside
from valvesizer.inputs.notes import Notes, assumption, warning
from valvesizer.inputs.output_units import OutputUnits, short
from valvesizer.schemas.common import Measure, StandardConditions, UnitOptions
from valvesizer.sizing.constants import GRAVITY
from valvesizer.sizing.drop import HIGHEST_PRESSURE
from valvesizer.units import lookup
from valvesizer.units.lookup import ON_BASIS, Dimension, find_unit, with_basis
from valvesizer.units.numbers import decimal_mark_shown
from valvesizer.units.quantities import parse_quantity
from valvesizer.units.unit import Ambient, Unit


class Bounds(Struct, frozen=True, gc=False):
    """What is physically possible, in SI. Inside these, no equation overflows."""

    low: float
    high: float


LINE_PRESSURE = Bounds(1e-3, HIGHEST_PRESSURE)
VAPOR_PRESSURE = Bounds(0.0, HIGHEST_PRESSURE)
AMBIENT_PRESSURE = Bounds(1e4, 1e6)
DROP = Bounds(1e-6, HIGHEST_PRESSURE)
TEMPERATURE = Bounds(1.0, 5000.0)
FLOW = Bounds(1e-15, 1e9)
DENSITY = Bounds(1e-9, 25_000.0)
MOLAR_MASS = Bounds(1e-3, 2.0)
VISCOSITY = Bounds(1e-10, 1e6)
LENGTH = Bounds(1e-4, 20.0)
VELOCITY = Bounds(1e-3, 1e4)
AREA = Bounds(0.0, 400.0)
FORCE = Bounds(0.0, 1e9)

USUALLY_ABSOLUTE = ("atm", "torr")

_ATMOSPHERE = assumption(
    "atmospheric_pressure",
    "Gauge pressures are taken against 101.325 kPa.",
    cure="Set atmospheric_pressure for another.",
)
_REFERENCES = {
    basis: assumption(
        "standard_conditions",
        f"Standard volumes are taken at {temperature} and 101.325 kPa.",
        cure="Set standard_conditions for others.",
    )
    for basis, temperature in (("standard", "15 °C"), ("standard_us", "60 °F"))
}
_USUAL = Ambient()


def as_text(given: Measure) -> str:
    """A quantity as the caller wrote it."""
    if isinstance(given, str):
        return given.strip()
    number = f"{given.value:.12g}"
    return {"DN": f"DN{number}", "NPS": f"NPS {number}"}.get(given.unit, f"{number} {given.unit}")


class Reader:
    """Parses one request. It tells `output` the units that it meets, and `notes` what it assumes.

    Only those two go on to the answer.
    """

    __slots__ = ("ambient", "notes", "options", "output", "request")

    def __init__(self, options: UnitOptions, request: Struct | None = None) -> None:
        self.options, self.request = options, request or options
        self.notes, self.output = Notes(), OutputUnits(options.units)
        self.ambient = _USUAL
        if options.atmospheric_pressure is not None or options.standard_conditions is not None:
            self.ambient = self._read_ambient()

    def scratch(self) -> "Reader":
        """A reader for a trial, with notes of its own. It leaves the answer's units alone."""
        trial = object.__new__(Reader)
        trial.options, trial.request, trial.ambient = self.options, self.request, self.ambient
        trial.notes, trial.output = Notes(), self.output.for_trial()
        return trial

    def readable(self, dimension: Dimension) -> Dimension:
        """With `slpm` and its like, once the request has stated their temperature."""
        if self.ambient.standard_temperature is None:
            return dimension
        return lookup.AT_STATED_CONDITIONS.get(dimension, dimension)

    def parse(self, given: Measure, dimension: Dimension, pointer: str) -> tuple[float, Unit]:
        if dimension is lookup.FLOW:
            dimension = self.readable(dimension)
        if isinstance(given, str):
            if "," in given:
                self.check_marks(given)
            try:
                return parse_quantity(given, dimension)
            except RefusalError as error:
                raise error.at(pointer) from None
        try:
            unit = find_unit(given.unit, dimension)
            unit.check(given.value)
            return given.value, unit
        except RefusalError as error:
            raise error.at(pointer) from None

    def check_marks(self, text: str) -> None:
        if decimal_mark_shown(text) == ",":
            refuse_dots_beside(text, self.request)

    def bind(self, unit: Unit) -> Unit:
        """The unit under this request's references. A usual one is listed as an assumption."""
        basis, ambient = unit.basis, self.ambient
        if basis == "gauge" and ambient.atmospheric_pressure is None:
            self.notes.assume_once(_ATMOSPHERE)
        elif basis in _REFERENCES and not (
            ambient.standard_temperature or ambient.standard_pressure
        ):
            self.notes.assume_once(_REFERENCES[basis])
        return unit if ambient is _USUAL else unit.under(ambient)

    def to_si(self, value: float, unit: Unit, bounds: Bounds, pointer: str) -> float:
        si = unit.to_si(value)
        if not bounds.low <= si <= bounds.high:
            raise _out_of_range(value, unit, bounds, pointer)
        return si

    def plain(
        self, given: Measure, dimension: Dimension, bounds: Bounds, role: str, pointer: str
    ) -> float:
        """A quantity whose unit says everything."""
        value, unit = self.parse(given, dimension, pointer)
        self.output.seen.setdefault(role, unit)
        return self.to_si(value, unit, bounds, pointer)

    def temperature(self, given: Measure | None) -> float | None:
        if given is None:
            return None
        return self.plain(given, lookup.TEMPERATURE, TEMPERATURE, "temperature", "/temperature")

    def line_pressure(self, given: Measure, role: str, pointer: str) -> float:
        value, unit = self.parse(given, lookup.PRESSURE, pointer)
        if unit.basis is None or unit.basis == "differential":
            basis = self.options.pressure_basis
            if basis is None or unit.basis:
                gauge, absolute = (with_basis(unit, each).name for each in ("gauge", "absolute"))
                raise RefusalError(
                    "pressure_basis_required",
                    f'{quoted(as_text(given))} could be gauge or absolute. Write "{value:.12g} '
                    f'{gauge}" or "{value:.12g} {absolute}"'
                    + ("." if unit.basis else ", or set pressure_basis."),
                    pointer,
                )
            if basis == "gauge" and unit.name in USUALLY_ABSOLUTE:
                fact = (
                    f"{quoted(as_text(given))} is read as gauge, as the request says, though "
                    f"{unit.name} is usually absolute."
                )
                self.notes.warnings.append(
                    warning(
                        "basis_in_doubt",
                        fact,
                        cure=f"If it is, write {with_basis(unit, 'absolute').name}.",
                    )
                )
            unit = with_basis(unit, basis)
        if unit.basis == "gauge":
            unit = self.bind(unit)
        used = self.output.seen
        if "inlet_pressure" not in used:
            self.output.follow(unit)
            # The other pressure may lie above the atmosphere, which a vacuum cannot show.
            other = self.bind(with_basis(unit, "gauge")) if unit.factor < 0.0 else unit
            used["inlet_pressure"] = used["outlet_pressure"] = other
        used[role] = unit
        return self.to_si(value, unit, LINE_PRESSURE, pointer)

    def drop(self, given: Measure, pointer: str = "/pressure_drop") -> float:
        """Read it after the line pressures. It never takes an offset, even typed as psig."""
        value, unit = self.parse(given, lookup.PRESSURE, pointer)
        unit = with_basis(unit, None)
        if "inlet_pressure" not in self.output.seen:
            self.output.follow(unit)
        self.output.seen["pressure_drop"] = unit
        return self.to_si(value, unit, DROP, pointer)

    def head(
        self, value: float, length: Unit, density: float, pointer: str = "/pressure_drop"
    ) -> float:
        """A drop given as a head of the flowing liquid. The answer's drops are heads too."""
        unit = Unit(length.name, "pressure", length.factor * density * GRAVITY)
        plain = lookup.UNITS["psi" if length.us else "bar"]
        if "inlet_pressure" not in self.output.seen:
            self.output.follow(plain)
        self.output.seen["pressure_drop"] = unit
        drop = self.to_si(value, unit, DROP, pointer)
        fact = (
            "The drop is taken as a head of the flowing liquid, which makes it "
            f"{short(plain.from_si(drop))} {plain.name}."
        )
        self.notes.assumptions.append(
            assumption("liquid_head", fact, cure="For a head of water, write ftH2O or mH2O.")
        )
        return drop

    def absolute_pressure(
        self, given: Measure, bounds: Bounds, role: str | None, pointer: str
    ) -> float:
        """A pressure that is absolute unless its unit says otherwise."""
        value, unit = self.parse(given, lookup.PRESSURE, pointer)
        unit = self.bind(unit) if unit.basis == "gauge" else ON_BASIS[unit.stem]["absolute"]
        if role is not None:
            self.output.seen[role] = unit
        return self.to_si(value, unit, bounds, pointer)

    def _read_ambient(self) -> Ambient:
        def pressure(given: Measure | None, pointer: str) -> float | None:
            if given is None:
                return None
            return self.absolute_pressure(given, AMBIENT_PRESSURE, None, pointer)

        atmospheric = pressure(self.options.atmospheric_pressure, "/atmospheric_pressure")
        self.ambient = Ambient(atmospheric)
        standard = self.options.standard_conditions or StandardConditions()
        temperature = None
        if standard.temperature is not None:
            pointer = "/standard_conditions/temperature"
            value, unit = self.parse(standard.temperature, lookup.TEMPERATURE, pointer)
            temperature = self.to_si(value, unit, Bounds(200.0, 400.0), pointer)
        reference = pressure(standard.pressure, "/standard_conditions/pressure")
        return Ambient(atmospheric, temperature, reference)


def _out_of_range(value: float, unit: Unit, bounds: Bounds, pointer: str) -> RefusalError:
    si, typed = unit.to_si(value), f"{value:.12g} {unit.name}"
    if si > 0 or not unit.factor:
        low, high = sorted((unit.from_si(bounds.low), unit.from_si(bounds.high)))
        detail = f"{typed} is out of range. Give from {short(low)} to {short(high)} {unit.name}."
    elif unit.kind == "temperature":
        detail = f"{typed} is not above absolute zero. Check the number and its unit."
    elif unit.basis in ("gauge", "absolute"):
        detail = (
            f"{typed} is not above a perfect vacuum, {short(unit.from_si(0.0))} {unit.name}. "
            "Check the number, and whether it is gauge or absolute."
        )
    else:
        detail = f"{typed} is not above zero. Give a positive value."
    return RefusalError("out_of_range", detail, pointer)
