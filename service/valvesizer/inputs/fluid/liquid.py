"""A liquid's properties."""

from valvesizer.errors import RefusalError
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.fluid.inlet import (
    InletFluid,
    LookedUp,
)
from valvesizer.inputs.fluid.possible import check_liquid_density, check_molar_mass
from valvesizer.inputs.fluid.stated import (
    AGREEMENT,
    compare_vapor_pressure,
    compare_with_look_up,
    read_molar_mass,
    read_viscosity,
)
from valvesizer.inputs.fluid.unstated import doubt_of_vapor_pressure, doubt_of_viscosity
from valvesizer.inputs.notes import assumption, warning
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.constants import WATER_DENSITY
from valvesizer.sizing.factors import critical_pressure_ratio
from valvesizer.sizing.model import Medium
from valvesizer.sizing.travel import ROUNDING
from valvesizer.units import lookup

_LIGHTEST_LIQUID = 20.0  # kg/m3; hydrogen has 31 at its critical point
_NEARLY_SATURATED = 1.005  # vapour over inlet pressure: a datasheet rounds each by itself
_NO_VAPOR_PRESSURE = Note("vapor_pressure", "The vapour pressure is taken as 0.")
_CAVITATION_UNCHECKED = warning(
    "cavitation_unchecked",
    "Cavitation and flashing are unchecked, and the liquid may choke sooner than shown.",
    cure="State fluid.vapor_pressure, or name the fluid.",
)
_NO_CRITICAL_PRESSURE = Note(
    "critical_pressure", "No critical pressure is known, so FF is taken as 0.96."
)
_NO_INLET = Note("inlet_pressure", "With no line pressure, the flow is taken as not choked.")
_CHOKING_UNCHECKED = warning(
    "choking_unchecked",
    "Choking and cavitation are unchecked.",
    cure="Add inlet_pressure to check them.",
)


def read_liquid(
    reader: Reader,
    fluid: Fluid,
    found: LookedUp | None,
    inlet: float | None,
    temperature: float | None,
) -> InletFluid:
    density, molar_mass = _liquid_density(reader, fluid), read_molar_mass(reader, fluid)
    vapor = critical = sound = None
    if found is not None:
        known = found.properties
        check_liquid_density(reader, fluid, found, density)
        check_molar_mass(reader, fluid, found, molar_mass)
        compare_with_look_up(reader, "density", density, known.density, "liquid")
        density, molar_mass = density or known.density, molar_mass or known.molar_mass
        vapor, critical, sound = known.vapor_pressure, known.critical_pressure, known.speed_of_sound
    if density is None:
        raise RefusalError(
            "missing_input",
            "A liquid needs its density or specific_gravity.",
            "/fluid/density",
            cure="State one, or name the fluid.",
        )
    if fluid.vapor_pressure is not None:
        vapor = reader.absolute_pressure(
            fluid.vapor_pressure, bounds.VAPOR_PRESSURE, "vapor_pressure", "/fluid/vapor_pressure"
        )
        if found is not None and found.properties.vapor_pressure and inlet is not None:
            compare_vapor_pressure(reader, vapor, found.properties.vapor_pressure, inlet)
    if fluid.critical_pressure is not None:
        pointer = "/fluid/critical_pressure"
        critical = reader.absolute_pressure(
            fluid.critical_pressure, bounds.LINE_PRESSURE, "critical_pressure", pointer
        )
    if fluid.speed_of_sound is not None:
        pointer = "/fluid/speed_of_sound"
        sound = reader.plain(
            fluid.speed_of_sound, lookup.VELOCITY, bounds.VELOCITY, "velocity", pointer
        )
    if vapor is not None:
        vapor = _checked_vapor_pressure(reader, vapor, critical, inlet)

    if inlet is None:
        reader.notes.assumptions.append(_NO_INLET)
        reader.notes.warnings.append(_CHOKING_UNCHECKED)
    if vapor is None:
        reader.notes.assumptions.append(_NO_VAPOR_PRESSURE)
        doubt = doubt_of_vapor_pressure(fluid.name, density, temperature)
        reader.notes.warnings.append(doubt or _CAVITATION_UNCHECKED)
    elif critical is None and vapor and inlet is not None:
        reader.notes.assumptions.append(_NO_CRITICAL_PRESSURE)
    ff = critical_pressure_ratio(vapor or 0.0, critical or float("inf"))
    medium = Medium(False, density, read_viscosity(reader, fluid, found, density), vapor or 0.0, ff)
    if medium.viscosity is None and fluid.name and (doubt := doubt_of_viscosity(fluid.name)):
        reader.notes.warnings.append(doubt)
    return InletFluid(
        "liquid",
        medium,
        temperature,
        molar_mass,
        found,
        vapor,
        critical,
        sound,
        stream=found.properties.stream if found else None,
    )


def _checked_vapor_pressure(
    reader: Reader, vapor: float, critical: float | None, inlet: float | None
) -> float:
    text = reader.output.text
    if critical is not None and vapor > critical:
        raise RefusalError(
            "inconsistent_input",
            f"The vapour pressure, {text('vapor_pressure', vapor)}, is above the critical "
            f"pressure, {text('critical_pressure', critical)}.",
            "/fluid/critical_pressure",
            cure="Check both, and their units.",
        )
    if inlet is not None and vapor > inlet:
        if vapor > inlet * _NEARLY_SATURATED * (1 + ROUNDING):
            raise RefusalError(
                "phase_mismatch",
                f"The vapour pressure, {text('vapor_pressure', vapor)}, is above the inlet "
                f"pressure, {text('inlet_pressure', inlet)}, so the liquid boils before the valve.",
                "/fluid/vapor_pressure",
                cure=(
                    "Check both pressures; or, for two phases, give fluid.vapor_fraction and "
                    "fluid.gas."
                ),
            )
        if vapor > inlet * (1 + ROUNDING):
            message = (
                f"The vapour pressure, {text('vapor_pressure', vapor)}, is just above the inlet "
                "pressure, so the liquid is taken as saturated."
            )
            cure = "If it holds vapour, give fluid.vapor_fraction."
            reader.notes.assumptions.append(assumption("saturated_liquid", message, cure=cure))
        return inlet
    return vapor


def _liquid_density(reader: Reader, fluid: Fluid) -> float | None:
    gravity, pointer = fluid.specific_gravity, "/fluid/specific_gravity"
    density = None if gravity is None else gravity * WATER_DENSITY
    if fluid.density is not None:
        value, unit = reader.parse(fluid.density, lookup.DENSITY, "/fluid/density")
        if unit.kind != "density":
            raise RefusalError(
                "wrong_dimension",
                f"{unit.name} is the normal density of a gas. For a liquid use kg/m3 or lb/ft3.",
                "/fluid/density",
            )
        reader.output.seen["density"] = unit
        density = reader.to_si(value, unit, bounds.DENSITY, "/fluid/density")
        if gravity is not None and abs(gravity * WATER_DENSITY / density - 1) > AGREEMENT:
            raise RefusalError(
                "inconsistent_input",
                f"The density gives a specific gravity of {short(density / WATER_DENSITY)}, not "
                f"{gravity:g}.",
                pointer,
                cure="Send only the one that holds at the inlet temperature.",
            )
        pointer = "/fluid/density"
    if density is not None and not _LIGHTEST_LIQUID <= density <= bounds.DENSITY.high:
        raise RefusalError(
            "out_of_range",
            f"No liquid has a density of {reader.output.text('density', density)}.",
            pointer,
            cure="Check the number and its unit, or set phase to gas.",
        )
    return density
