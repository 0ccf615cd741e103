"""A glycol, a brine or seawater into looked-up properties."""

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import LookedUp, default_temperature, wrong_phase
from valvesizer.inputs.notes import assumption, warning
from valvesizer.inputs.output_units import rounded
from valvesizer.inputs.reader import Reader
from valvesizer.properties.names.listed import known_fluid
from valvesizer.properties.names.written import WrittenName
from valvesizer.properties.pure import pure_properties
from valvesizer.properties.solutions import (
    SEAWATER_SALINITY,
    percent_by_mass,
    solution_properties,
)
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import Fluid

_WATER_VAPOR_PRESSURE = Note(
    "water_vapor_pressure",
    "The vapour and critical pressures are taken as water's, which is on the safe side.",
)
_SALINITY = assumption(
    "salinity", f"The salinity is taken as {SEAWATER_SALINITY} %.", cure="Set fluid.concentration."
)


def look_up_solution(
    reader: Reader,
    fluid: Fluid,
    written: WrittenName,
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    known = written.fluid
    if fluid.phase not in (None, "liquid"):
        raise wrong_phase(f"{known.name.capitalize()} is a liquid. Leave out the phase.")
    percent = _concentration(reader, fluid, written)
    temperature = temperature or default_temperature(reader, known.name)
    pure_glycol = known_fluid("1,2-propanediol") if known.source == "MPG" else None
    if percent == 100 and pure_glycol is not None:
        properties = pure_properties(pure_glycol, pressure, temperature, True)
    else:
        properties = solution_properties(known, percent, pressure, temperature)
        if fluid.vapor_pressure is None:
            reader.notes.assumptions.append(_WATER_VAPOR_PRESSURE)
    return LookedUp("liquid", properties, known.name, percent)


def _concentration(reader: Reader, fluid: Fluid, written: WrittenName) -> float:
    """In percent by mass, from the field or the name."""
    known, stated, named = written.fluid, fluid.concentration, written.concentration
    if named is not None:
        percent = rounded(percent_by_mass(known, named)) if written.by_volume else named
        if stated is None:
            basis = f"volume, which is {percent:.3g} % by mass" if written.by_volume else "mass"
            message = f"The name's {named:g} % is taken as by {basis}."
            reader.notes.assumptions.append(Note("fluid_name", message))
            return percent
        if abs(stated - percent) > 0.5:
            raise RefusalError(
                "inconsistent_input",
                f"The name says {percent:.3g} % by mass, but the concentration is {stated:g}.",
                "/fluid/concentration",
                cure="Send only the right one.",
            )
    if stated is None:
        if known.name != "seawater":
            raise RefusalError(
                "missing_input",
                f"Give the concentration of {known.name} in water, in percent by mass, such as 30.",
                "/fluid/concentration",
            )
        reader.notes.assumptions.append(_SALINITY)
        return SEAWATER_SALINITY
    if 0 < stated < 1:
        reader.notes.warnings.append(
            warning(
                "low_concentration",
                f"The concentration is read as {stated:g} %.",
                cure=f"For {100 * stated:g} %, send {100 * stated:g}.",
            )
        )
    return stated
