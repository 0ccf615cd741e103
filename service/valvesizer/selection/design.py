"""The pressure and the temperatures that a valve's body must stand, and the class for them."""

from collections.abc import Callable, Iterator

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.codes import Severity
from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.installation import checked_class
from valvesizer.inputs.notes import Notes, assumption, warning
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Criteria, SelectRequest
from valvesizer.selection.cases import ReadCase
from valvesizer.sizing import pressure_classes
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.units import lookup
from valvesizer.vocabulary.materials import material_group

_AMBIENT = 311.15  # K: up to 38 °C every class has its full rating
_COLDEST = pressure_classes.TEMPERATURE_RANGE[0]
# Our own screen: all of a cold rating up to 120 °C, 60 % at 300 °C, and never under half.
_FULL_RATING_UP_TO, _LOSS_PER_KELVIN, _MIN_SHARE = 393.15, 0.4 / 180, 0.5
_CONDITIONS = ("design_pressure", "design_temperature", "body_material")


class Design(Struct, frozen=True, gc=False):
    """In SI. What the request does not tell is None."""

    material: str
    pressure: float | None
    hottest: float | None
    coldest: float | None
    shutoff_drop: float | None
    largest_drop: float
    asked_class: int | None
    asked_pn: float | None

    @property
    def pressure_class(self) -> int | None:
        if self.pressure is None:
            return self.asked_class
        return self.needed_class and max(self.needed_class, self.asked_class or 0)

    @property
    def needed_class(self) -> int | None:
        if self.pressure is None:
            return None
        return pressure_classes.lowest_class(self.material, self.pressure, self.hottest or _AMBIENT)

    @property
    def is_too_cold_for_steel(self) -> bool:
        return (self.coldest or _AMBIENT) < _COLDEST - 1e-6

    @property
    def is_too_cold_for_material(self) -> bool:
        return self.material == "WCB" and self.is_too_cold_for_steel

    def may_exceed(self, cold_rating: float) -> bool:
        """Of a gauge pressure that a body holds when cold, as a PN is."""
        share = 1 - _LOSS_PER_KELVIN * max((self.hottest or _AMBIENT) - _FULL_RATING_UP_TO, 0.0)
        held = max(share, _MIN_SHARE) * cold_rating
        return (self.pressure or 0.0) - ATMOSPHERE > held * (1 + 1e-6)

    def held_by(self, material: str | None, pressure_class: int) -> float:
        """The most that a class holds. Past an end of the table it holds no more than there."""
        low, high = pressure_classes.TEMPERATURE_RANGE
        temperature = min(max(self.hottest or _AMBIENT, low), high)
        return (
            pressure_classes.rated_pressure(material or self.material, pressure_class, temperature)
            or 0.0
        )


def read_design(request: SelectRequest, cases: list[ReadCase], notes: Notes) -> Design:
    reader, text = cases[0].reader(request), cases[0].output.text
    shutoff = stated_pressure = stated_temperature = None
    if request.shutoff_pressure_drop is not None:
        shutoff = reader.drop(request.shutoff_pressure_drop, "/shutoff_pressure_drop")
    if request.design_pressure is not None:
        stated_pressure = reader.line_pressure(
            request.design_pressure, "design", "/design_pressure"
        )
    if request.design_temperature is not None:
        stated_temperature = reader.plain(
            request.design_temperature,
            lookup.TEMPERATURE,
            bounds.TEMPERATURE,
            "temperature",
            "/design_temperature",
        )

    inlets = [each for case in cases if (each := case.duty.inlet)]
    inlets += [stated_pressure] if stated_pressure else []
    inlets += [shutoff + ATMOSPHERE] if shutoff and inlets and not stated_pressure else []
    temperatures = [
        each for each in (stated_temperature, *(c.duty.fluid.temperature for c in cases)) if each
    ]
    outlets = [each for case in cases if case.outlet and (each := case.outlet.temperature)]
    criteria = request.criteria or Criteria()
    material = request.body_material or material_group(criteria.material or "")
    design = Design(
        material or pressure_classes.DEFAULT_MATERIAL,
        max(inlets, default=None),
        max(temperatures, default=None),
        min(temperatures + outlets, default=None),
        shutoff,
        max(shutoff or 0.0, *(case.drop for case in cases)),
        _asked_class(request),
        criteria.min_pn,
    )
    notes.warnings += reader.notes.warnings
    if under := " ".join(_under_the_duty(cases, stated_pressure, stated_temperature, shutoff)):
        cure = "Check them, and their units."
        notes.warnings.append(warning("design_below_duty", under, cure=cure))
    if design.pressure is None:
        return design

    notes.assumptions += _assumed(design, (stated_pressure, stated_temperature, material), text)
    notes.warnings += _class_warnings(design, min(temperatures, default=_AMBIENT), text)
    if doubts := " ".join(_contradictions(design, stated_temperature, text)):
        notes.warnings.append(
            warning("pressure_class_unknown", doubts, "caution", cure="Query it.")
        )
    return design


def _under_the_duty(
    cases: list[ReadCase], pressure: float | None, temperature: float | None, shutoff: float | None
) -> Iterator[str]:
    """Word each stated design condition that a case exceeds."""
    if temperature and temperature <= _COLDEST:  # the line's least temperature, and not its most
        temperature = None
    for noun, role, stated, running in (
        ("design pressure", "inlet_pressure", pressure, [c.duty.inlet for c in cases]),
        (
            "design temperature",
            "temperature",
            temperature,
            [c.duty.fluid.temperature for c in cases],
        ),
        ("shut-off drop", "pressure_drop", shutoff, [c.drop for c in cases]),
    ):
        most, name = max((each or 0.0, c.name) for each, c in zip(running, cases, strict=True))
        if stated and most > stated * (1 + 1e-9):
            text = cases[0].output.text
            yield (
                f"The {noun}, {text(role, stated)}, is under the {text(role, most)} of "
                f"{quoted(name)}, so the valve is chosen for that."
            )


def _assumed(
    design: Design,
    stated: tuple[float | None, float | None, str | None],
    text: Callable[[str, float], str],
) -> Iterator[Note]:
    """Name the design conditions that the class is for, where the request does not state them."""
    pressure, temperature, material = stated
    hottest = design.hottest or _AMBIENT
    taken = [f"a design pressure of {text('inlet_pressure', design.pressure or 0.0)}"] * (
        pressure is None
    )
    taken += [f"a design temperature of {text('temperature', hottest)}"] * (hottest != temperature)
    taken += [f"a body of {design.material}"] * (material is None)
    if taken:
        unstated = [name for name, each in zip(_CONDITIONS, stated, strict=True) if each is None]
        fact = f"The pressure class is for {listed(taken, 'and')}."
        if pressure is None or temperature is None:
            fact += " The line's design conditions are usually higher than its cases'."
        fact += " A case is that hot." * (not unstated)
        cure = f"State {listed(unstated, 'and')}." if unstated else ""
        yield assumption("design_conditions", fact, cure=cure)


def _class_warnings(
    design: Design, coldest: float, text: Callable[[str, float], str]
) -> Iterator[Note]:
    pressure, hottest = text("inlet_pressure", design.pressure or 0.0), design.hottest or _AMBIENT
    if design.asked_pn and design.may_exceed(design.asked_pn * 1e5):
        heat = f" and {text('temperature', hottest)}" if design.hottest else ""
        fact = f"PN{design.asked_pn:g} is asked for, and may not hold {pressure}{heat}."
        yield warning("pressure_class_raised", fact, cure="Query it.")
    if design.asked_class and design.asked_class < (design.needed_class or 0):
        message = (
            f"Class {design.asked_class} is asked for, but {design.material} at {pressure} and "
            f"{text('temperature', hottest)} needs class {design.needed_class}."
        )
        yield warning("pressure_class_raised", message, cure="Query it.")
    if design.pressure_class is None:
        low, high = (text("temperature", each) for each in pressure_classes.TEMPERATURE_RANGE)
        message = (
            f"No pressure class is known for {design.material} at {pressure} and "
            f"{text('temperature', hottest)}: the table runs from {low} to {high}, and up to class "
            "2500. Have the maker choose the body's material and class."
        )
        # Stainless steel is the usual choice for the cold, so there is nothing to mend.
        is_usual = design.material == "CF8M" and hottest < _COLDEST
        severity: Severity = "info" if is_usual else "caution"
        yield warning("pressure_class_unknown", message, severity)
    elif design.material == "WCB" and coldest < _COLDEST - 1e-6:
        # The class goes by the hottest temperature, and says nothing of a brittle body.
        message = (
            f"WCB is rated down to {text('temperature', _COLDEST)}, and this body must stand "
            f"{text('temperature', coldest)}. Have the maker choose its material."
        )
        yield warning("pressure_class_unknown", message, "caution")


def _contradictions(
    design: Design, stated_temperature: float | None, text: Callable[[str, float], str]
) -> Iterator[str]:
    """Design conditions that the duty itself exceeds, where the class depends on which is right."""
    pressure, hottest, given = design.pressure, design.hottest or _AMBIENT, design.pressure_class
    if pressure is None or given is None:
        return
    # Even against a full vacuum, the inlet of a shut valve is at the drop across it.
    shut = design.shutoff_drop or 0.0
    if shut > pressure and shut > design.held_by(None, given):
        yield (
            f"The shut-off drop, {text('pressure_drop', shut)}, is over the design pressure, "
            f"{text('inlet_pressure', pressure)}, and more than class {given} holds."
        )
    # One under the table is the line's least temperature, and says nothing of its most.
    if stated_temperature is not None and _COLDEST < stated_temperature < hottest:
        lower = replace(design, hottest=stated_temperature).pressure_class
        if lower != given:
            yield (
                f"The design temperature, {text('temperature', stated_temperature)}, is under a "
                f"case's {text('temperature', hottest)}, which takes class {given} and not "
                f"{lower}."
            )


def _asked_class(request: SelectRequest) -> int | None:
    asked = request.criteria.min_pressure_class if request.criteria else None
    try:
        return None if asked is None else checked_class(asked)
    except RefusalError as error:
        raise error.at("/criteria/min_pressure_class") from None
