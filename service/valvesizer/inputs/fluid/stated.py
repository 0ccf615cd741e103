"""The stated properties that liquids and gases have in common."""

from valvesizer.errors import RefusalError
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.fluid.inlet import (
    LookedUp,
)
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Measure, Note, Quantity
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.constants import AIR_MOLAR_MASS
from valvesizer.units import lookup

AGREEMENT = 0.02  # between two statements of one property: a gravity often has only two digits
_NEAR_THE_LOOK_UP = 0.1
_NEAR_VAPOR_PRESSURE, _SLIGHT = 0.25, 0.05
_HEAVIEST_GAS_GRAVITY = 15.0
_TURBULENT = Note("viscosity", "No viscosity is known, so the flow is taken as turbulent.")


def molar_mass_with_unit(given: Measure | float) -> Measure:
    """A bare number is the same in kg/kmol, g/mol and lb/lbmol."""
    if isinstance(given, float | int):
        return Quantity(given, "kg/kmol")
    if isinstance(given, str) and not given.strip("0123456789., "):
        return f"{given} kg/kmol"
    return given


def read_molar_mass(reader: Reader, fluid: Fluid) -> float | None:
    if fluid.molar_mass is None:
        return None
    given = molar_mass_with_unit(fluid.molar_mass)
    value, unit = reader.parse(given, lookup.MOLAR_MASS, "/fluid/molar_mass")
    unit = reader.output.seen["molar_mass"] = reader.bind(unit)
    return reader.to_si(value, unit, bounds.MOLAR_MASS, "/fluid/molar_mass")


def gas_density_and_molar_mass(reader: Reader, fluid: Fluid) -> tuple[float | None, float | None]:
    """Those that are stated. A gravity and a normal density are both molar masses."""
    density, molar_mass = None, read_molar_mass(reader, fluid)
    others = []
    if fluid.specific_gravity is not None:
        if fluid.specific_gravity > _HEAVIEST_GAS_GRAVITY:
            raise RefusalError(
                "out_of_range",
                f"No gas is {fluid.specific_gravity:g} times as heavy as air. If that is the "
                f'molar mass, send molar_mass as "{fluid.specific_gravity:g} kg/kmol".',
                "/fluid/specific_gravity",
            )
        others.append((fluid.specific_gravity * AIR_MOLAR_MASS, "specific_gravity"))
    if fluid.density is not None:
        pointer = "/fluid/density"
        value, unit = reader.parse(fluid.density, lookup.DENSITY, pointer)
        if unit.kind == "molar_mass":
            others.append(
                (reader.to_si(value, reader.bind(unit), bounds.MOLAR_MASS, pointer), "density")
            )
        elif unit.name == "degAPI":
            raise RefusalError(
                "wrong_dimension", "degAPI is for liquids. For a gas use kg/m3 or kg/Nm3.", pointer
            )
        else:
            reader.output.seen["density"] = unit
            density = reader.to_si(value, unit, bounds.DENSITY, pointer)
    for other, field in others:
        molar_mass = molar_mass or other
        if abs(other / molar_mass - 1) > AGREEMENT:
            text = reader.output.text
            raise RefusalError(
                "inconsistent_input",
                f"The {field} gives a molar mass of {text('molar_mass', other)}, but the other "
                f"properties give {text('molar_mass', molar_mass)}.",
                f"/fluid/{field}",
                cure="Send only the right one.",
            )
    return density, molar_mass


def read_viscosity(
    reader: Reader, fluid: Fluid, found: LookedUp | None, density: float
) -> float | None:
    if fluid.viscosity is None:
        viscosity = None if found is None else found.properties.viscosity
        if viscosity is None:
            reader.notes.assumptions.append(_TURBULENT)
        return viscosity
    value, unit = reader.parse(fluid.viscosity, lookup.VISCOSITY, "/fluid/viscosity")
    reader.output.seen["viscosity"] = unit
    viscosity = reader.to_si(value, unit, bounds.VISCOSITY, "/fluid/viscosity")
    return viscosity * density if unit.kind == "kinematic_viscosity" else viscosity


def compare_with_look_up(
    reader: Reader, role: str, stated: float | None, known: float | None, phase: str
) -> None:
    """A datasheet lists a gravity for the liquid and one for the gas, and they get swapped."""
    if stated and known and abs(stated / known - 1) > _NEAR_THE_LOOK_UP:
        text = reader.output.text
        reader.notes.warnings.append(
            warning(
                "differs_from_lookup",
                f"The stated properties give a {role.replace('_', ' ')} of {text(role, stated)}, "
                f"which is used, but this fluid is a {phase} of {text(role, known)} here.",
                cure="Check them, and which phase they are for.",
            )
        )


def compare_vapor_pressure(reader: Reader, stated: float, known: float, inlet: float) -> None:
    """One for another temperature hides flashing. Far under the inlet pressure, neither counts."""
    if abs(stated - known) > max(_NEAR_VAPOR_PRESSURE * max(stated, known), _SLIGHT * inlet):
        text = reader.output.text
        fact = (
            f"The stated vapour pressure, {text('vapor_pressure', stated)}, is used, but this "
            f"fluid's is {text('vapor_pressure', known)} here."
        )
        reader.notes.warnings.append(
            warning("differs_from_lookup", fact, cure="Check its temperature and its unit.")
        )


def is_same_gas(molar_mass: float | None, found: LookedUp) -> bool:
    known = found.properties.molar_mass
    return bool(molar_mass and known and abs(molar_mass / known - 1) <= _NEAR_THE_LOOK_UP)


def pass_over_concentration(reader: Reader, percent: float, *, is_looked_up: bool) -> None:
    """For a fluid that takes none. Ammonia at 25 % must not be sized as ammonia."""
    if is_looked_up and 0 < percent < 100:
        raise RefusalError(
            "inconsistent_input",
            f"At {percent:g} % this is a solution, and only glycols, brines and seawater are "
            "looked up by concentration.",
            "/fluid/concentration",
            cure="Leave out the name, and state phase, density, vapor_pressure and viscosity.",
        )
    ignore(reader, "concentration", "only a named glycol, brine or seawater has one")


def ignore(reader: Reader, field: str, reason: str) -> None:
    reader.notes.warnings.append(warning("input_ignored", f"fluid.{field} is not used: {reason}."))
