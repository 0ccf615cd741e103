"""The stated properties that liquids and gases have in common."""

from valvesizer.contract.common import Note
from valvesizer.contract.equipment import Fluid
from valvesizer.operations import reader as bounds
from valvesizer.operations.fluid.inlet import (
    LookedUp,
)
from valvesizer.operations.reader import Reader
from valvesizer.units import lookup

AGREEMENT = 0.02  # between two statements of one property: a gravity often has only two digits
_NEAR_THE_LOOK_UP = 0.1
_TURBULENT = Note("viscosity", "No viscosity is known, so the flow is taken as turbulent.")


def read_molar_mass(reader: Reader, fluid: Fluid) -> float | None:
    if fluid.molar_mass is None:
        return None
    value, unit = reader.parse(fluid.molar_mass, lookup.MOLAR_MASS, "/fluid/molar_mass")
    unit = reader.used["molar_mass"] = reader.bind(unit)
    return reader.to_si(value, unit, bounds.MOLAR_MASS, "/fluid/molar_mass")


def read_viscosity(
    reader: Reader, fluid: Fluid, found: LookedUp | None, density: float
) -> float | None:
    if fluid.viscosity is None:
        viscosity = None if found is None else found.properties.viscosity
        if viscosity is None:
            reader.assumptions.append(_TURBULENT)
        return viscosity
    value, unit = reader.parse(fluid.viscosity, lookup.VISCOSITY, "/fluid/viscosity")
    reader.used["viscosity"] = unit
    viscosity = reader.to_si(value, unit, bounds.VISCOSITY, "/fluid/viscosity")
    return viscosity * density if unit.kind == "kinematic_viscosity" else viscosity


def compare_with_look_up(
    reader: Reader, role: str, stated: float | None, known: float | None, phase: str
) -> None:
    """A datasheet lists a gravity for the liquid and one for the gas, and they get swapped."""
    if stated and known and abs(stated / known - 1) > _NEAR_THE_LOOK_UP:
        text = reader.display.text
        reader.warnings.append(
            Note(
                "differs_from_lookup",
                f"The stated properties give a {role.replace('_', ' ')} of {text(role, stated)}, "
                f"which is used, but this fluid is a {phase} of {text(role, known)} here. "
                "Check them, and which phase they are for.",
            )
        )
