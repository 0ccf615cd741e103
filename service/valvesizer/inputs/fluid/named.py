"""A fluid's name into looked-up properties."""

import re

from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.fluid import labels
from valvesizer.inputs.fluid.composition import look_up_composition, look_up_natural_gas
from valvesizer.inputs.fluid.inlet import (
    LookedUp,
    default_temperature,
    missing_inlet_pressure,
    missing_temperature,
    missing_vapor_fraction,
    wrong_phase,
)
from valvesizer.inputs.fluid.solution import look_up_solution
from valvesizer.inputs.notes import assumption, warning
from valvesizer.inputs.reader import Reader
from valvesizer.properties.model import StateError
from valvesizer.properties.names.listed import KnownFluid, known_fluid
from valvesizer.properties.names.written import WrittenName, read_name
from valvesizer.properties.pure import boiling_point, pure_properties, range_of, vapor_pressure
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import Fluid

_REAL_SUPERHEAT = 5.0  # K
_NEAR_BOILING = 3.0  # K: pressures and temperatures are often rounded by as much
_THINNEST_LIQUID = 6e-5  # Pa s
_DRY_SATURATED = assumption(
    "saturated_steam",
    "The steam is taken as dry and saturated.",
    cure="State temperature if it is not.",
)
_SATURATED_WATER = assumption(
    "saturated_liquid",
    "The water is taken as saturated at the inlet pressure.",
    cure="State temperature if it is cooler.",
)
_NAMES_A_STATE = re.compile("hot|feed|chilled|superheat", re.IGNORECASE)
_ESTIMATED_MIXING = warning(
    "mixture_estimated",
    "There are no measured data for some pairs in this mixture, so a simple mixing rule stands "
    "in. At high pressure or near a change of phase, state the properties from a process model.",
)
_ON_ITS_PHASE_LINE = warning(
    "taken_as_saturated",
    "The mixture is just inside its two-phase region, so it is taken as saturated, in the stated "
    "phase.",
)


def look_up(
    reader: Reader, fluid: Fluid, pressure: float | None, temperature: float | None
) -> LookedUp | Fluid:
    """The look-up; or, where the name is only a label, the fluid to read as it is stated."""
    name = fluid.name or "steam"
    written = read_name(name)
    if fluid.composition is not None:
        listed = known_fluid(fluid.name or "")
        if listed is not None and listed.kind != "mixture":
            raise RefusalError(
                "inconsistent_input",
                f"Both the name {quoted(name)} and a composition are given.",
                "/fluid/composition",
                cure="Send only one.",
            )
    elif fluid.phase == "steam" and known_fluid(name) is None:
        written = _as_steam(reader, name, written)
    elif written is None:
        return labels.unknown_as_label(reader, fluid, name)
    elif written.usually_liquid and labels.other_meaning_is_meant(reader, fluid, name, written):
        return fluid

    try:
        if fluid.composition is not None:
            found = look_up_composition(reader, fluid, fluid.composition, pressure, temperature)
        else:
            assert written is not None
            found = _by_name(reader, fluid, written, pressure, temperature)
    except RefusalError as error:
        refusal = in_callers_units(reader, error) if isinstance(error, StateError) else error
        if labels.stands_without_look_up(reader, fluid, refusal):
            return fluid
        raise refusal from None
    _warn(reader, fluid, found, temperature)
    return found


def _as_steam(reader: Reader, name: str, written: WrittenName | None) -> WrittenName:
    """Where the phase is stated to be steam, a name that is not listed is steam's."""
    if written is not None and written.wet:
        reader.notes.warnings.append(
            warning(
                "phase_in_doubt",
                f"{quoted(name)} is sized as dry steam.",
                cure="Give fluid.vapor_fraction.",
            )
        )
    steam = read_name("saturated steam" if written and written.saturated else "steam")
    assert steam is not None
    return steam._replace(needs_temperature=bool(_NAMES_A_STATE.search(name)))


def in_callers_units(reader: Reader, error: StateError) -> RefusalError:
    values = {
        name: reader.output.text("temperature" if name[0] == "t" else "inlet_pressure", value)
        for name, value in error.values.items()
    }
    fact, cure = error.fact.format(**values), error.cure.format(**values)
    return RefusalError(error.code, fact, error.pointer, cure=cure)


def _by_name(
    reader: Reader,
    fluid: Fluid,
    written: WrittenName,
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    if written.needs_temperature and temperature is None:
        raise missing_temperature(quoted(fluid.name or ""))
    if written.wet:
        raise missing_vapor_fraction()
    if written.phase is not None:
        if fluid.phase not in (None, written.phase):
            raise wrong_phase(
                f"{quoted(fluid.name or '')} is a {written.phase}. Leave out the phase, or name "
                f"{written.fluid.name}."
            )
        fluid = replace(fluid, phase=written.phase)
    if written.stands_for:
        reader.notes.assumptions.append(Note("fluid_name", written.stands_for))
    if written.doubt and not written.usually_liquid:
        reader.notes.warnings.append(warning("phase_in_doubt", written.doubt))
    if written.fluid.kind == "mixture":
        return look_up_natural_gas(reader, fluid, pressure, temperature)
    if written.fluid.kind == "solution":
        return look_up_solution(reader, fluid, written, pressure, temperature)
    return _pure(reader, fluid, written, pressure, temperature)


def _pure(
    reader: Reader,
    fluid: Fluid,
    written: WrittenName,
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    known, phase = written.fluid, fluid.phase
    is_water = known.source == "Water"
    if known.name == "steam" and phase == "liquid":
        raise wrong_phase("Steam is not a liquid. Name water, or leave out the phase.")
    if phase == "steam" and not is_water:
        raise wrong_phase(f"Only water can be steam. For {known.name}, use gas.")
    if is_water and (known.name == "steam" or phase in ("gas", "steam")):
        return _steam(reader, written, pressure, temperature)

    if phase == "gas" and pressure is None:
        raise missing_inlet_pressure()
    if temperature is None:
        if not written.saturated:
            temperature = default_temperature(reader, known.name)
        elif pressure is None:
            raise missing_temperature(quoted(fluid.name or ""))
        else:
            reader.notes.assumptions.append(_SATURATED_WATER)
    # "Water" means the liquid, so a state where it would be steam is refused, not sized as steam.
    says_liquid = is_water and (pressure is not None or written.saturated)
    liquid = True if says_liquid else phase and phase == "liquid"
    if phase == "liquid" and fluid.vapor_pressure is not None and pressure and temperature:
        # The stated vapour pressure decides whether it boils, so the look-up must not.
        pressure = max(pressure, vapor_pressure(known.source, temperature))
    properties = pure_properties(known, pressure, temperature, liquid)
    if phase is None and not is_water and pressure and temperature:
        _query_the_phase(reader, fluid, known, properties.liquid, pressure, temperature)
    return LookedUp("liquid" if properties.liquid else "gas", properties, known.name)


def _query_the_phase(
    reader: Reader,
    fluid: Fluid,
    known: KnownFluid,
    is_liquid: bool,
    pressure: float,
    temperature: float,
) -> None:
    """The state alone chose the phase, and the other one has several times the coefficient."""
    if temperature > range_of(known.source).t_critical:
        return
    boiling, reason = boiling_point(known.source, pressure), None
    if boiling is not None and abs(temperature - boiling) < _NEAR_BOILING:
        reason = f"it boils at {reader.output.text('temperature', boiling)} at this pressure"
    elif not is_liquid and labels.is_thick(reader, fluid, _THINNEST_LIQUID):
        reason = "the stated viscosity is a liquid's"
    if reason is not None:
        fact = f"The {known.name} is sized as a {('liquid' if is_liquid else 'gas')}, but {reason}."
        reader.notes.warnings.append(
            warning(
                "phase_in_doubt",
                fact,
                cure="Check the pressure and the temperature, and set fluid.phase.",
            )
        )


def _steam(
    reader: Reader, written: WrittenName, pressure: float | None, temperature: float | None
) -> LookedUp:
    if pressure is None:
        raise missing_inlet_pressure()
    if temperature is None:
        reader.notes.assumptions.append(_DRY_SATURATED)
    elif written.saturated:
        boiling, text = boiling_point("Water", pressure), reader.output.text
        if boiling is not None and temperature > boiling + _REAL_SUPERHEAT:
            reader.notes.warnings.append(
                warning(
                    "phase_in_doubt",
                    f"Steam at this pressure is saturated at {text('temperature', boiling)}, but "
                    f"it is sized as superheated to the stated {text('temperature', temperature)}. "
                    "If that is a design temperature, leave it out.",
                )
            )
    return LookedUp("steam", pure_properties(written.fluid, pressure, temperature, False), "steam")


def _warn(reader: Reader, fluid: Fluid, found: LookedUp, temperature: float | None) -> None:
    properties, text = found.properties, reader.output.text
    if properties.estimated_mixing:
        reader.notes.warnings.append(_ESTIMATED_MIXING)
    if properties.saturated and temperature and abs(temperature - properties.temperature) > 1e-3:
        reader.notes.warnings.append(
            warning(
                "taken_as_saturated",
                f"{text('temperature', temperature)} is just past saturation at this pressure, so "
                f"the fluid is taken as saturated {('liquid' if properties.liquid else 'vapour')} "
                f"at {text('temperature', properties.temperature)}.",
                cure="If it is partly the other phase, give fluid.vapor_fraction.",
            )
        )
    elif properties.saturated and len(found.composition or ()) > 1:
        reader.notes.warnings.append(_ON_ITS_PHASE_LINE)
    ideal, real = properties.specific_heat_ratio, properties.isentropic_exponent
    if ideal and real and fluid.specific_heat_ratio is None and abs(real / ideal - 1) > 0.1:
        reader.notes.warnings.append(
            warning(
                "real_gas",
                f"The real isentropic exponent here is {real:.3g}, against the ideal-gas ratio of "
                f"{ideal:.3g} that the standard uses, so the coefficient may be too "
                f"{'small' if real < ideal else 'large'}. Have the maker confirm the size.",
                "caution" if real < ideal else "info",
            )
        )
