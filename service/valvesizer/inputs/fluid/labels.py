"""When a fluid's name is only a label, and its stated properties stand alone."""

import re

from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.notes import assumption, warning
from valvesizer.inputs.reader import Reader
from valvesizer.properties.names.listed import known_fluid, unknown_fluid
from valvesizer.properties.names.written import WrittenName
from valvesizer.properties.pure import range_of
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.constants import AIR_MOLAR_MASS
from valvesizer.units import lookup

_ONLY_A_LIQUID = 500.0  # kg/m3: a gas as dense as this has a name that we know
_THICKER_THAN_GAS = 2e-4  # Pa s: a hot flue gas has a quarter of it
_STATE_PROPERTIES = (
    "For another fluid, state phase and density or specific_gravity; also vapor_pressure and "
    "viscosity for a liquid, or molar_mass and specific_heat_ratio for a gas."
)
_STATE_PHASE = "To size it from the stated properties, state phase too: liquid or gas."
# The name must end in it: "crude overhead" and "diesel exhaust" are gases.
_LIQUID_WORDS = re.compile(
    r"(?i)\b(oil|gasoil|diesel|kerosene|gasoline|petrol|naphtha|crude|jet|caustic|brine|solution"
    r"|liquid|liquor|hydroxide|hypochlorite)\b(\W|\d|fuel|soda|a-?1)*$"
)
_GAS_WORDS = re.compile(r"(?i)\b(\w*gas(?!\W*oil)|vapou?rs?|air|mist|fumes?|steam)\b")
_ACIDS = ("hcl", "hf")
_STATED_ONLY = warning(
    "fluid_not_looked_up",
    "The fluid could not be looked up at this state, so only the stated properties are used.",
)
_TAKEN_AS_LIQUID = assumption(
    "phase", "The fluid is taken as a liquid, from what is stated of it.", cure="Set fluid.phase."
)


def is_stated_liquid(fluid: Fluid) -> bool:
    return fluid.phase == "liquid" and bool(fluid.density or fluid.specific_gravity)


def unknown_as_label(reader: Reader, fluid: Fluid, name: str) -> Fluid:
    """The fluid with its phase, for a name that is not known. Refuses where too little is."""
    if fluid.phase is None and _looks_liquid(reader, fluid, name):
        reader.notes.assumptions.append(_TAKEN_AS_LIQUID)
        fluid = replace(fluid, phase="liquid")
    if not _has_mass(fluid):
        raise unknown_fluid(name, "/fluid/name", _STATE_PROPERTIES)
    if fluid.phase is None:
        raise unknown_fluid(name, "/fluid/name", _STATE_PHASE)
    message = f"{quoted(name)} is not a listed fluid, so only the stated properties are used."
    reader.notes.warnings.append(warning("fluid_not_looked_up", message))
    return fluid


def other_meaning_is_meant(reader: Reader, fluid: Fluid, name: str, written: WrittenName) -> bool:
    """For HCl or CO, which are gases here and more often an acid or an oil. Asks where it must."""
    if is_stated_liquid(fluid):
        message = f"{quoted(name)} is taken as a label, so only the stated properties are used."
        reader.notes.warnings.append(warning("fluid_not_looked_up", message))
        return True
    if fluid.phase in ("gas", "steam"):
        return False
    if fluid.phase is None and (fluid.specific_gravity or fluid.density):
        own = range_of(written.fluid.source).molar_mass / AIR_MOLAR_MASS
        fits_gas = abs((fluid.specific_gravity or own) / own - 1) < 0.01
        if fits_gas and _density(reader, fluid) < _ONLY_A_LIQUID and not _is_acid(name):
            return False
        raise RefusalError(
            "missing_input",
            f"{quoted(name)} could be {written.fluid.name}, a gas, or a liquid that goes by the "
            "same name.",
            "/fluid/phase",
            cure="Set fluid.phase to liquid or gas.",
        )
    reader.notes.warnings.append(warning("phase_in_doubt", written.doubt or ""))
    return False


def stands_without_look_up(reader: Reader, fluid: Fluid, refusal: RefusalError) -> bool:
    """Stated properties override a look-up, so with enough of them it cannot refuse either."""
    # A name that is only read by rule is no surer than an unknown one.
    is_label = fluid.composition is None and known_fluid(fluid.name or "steam") is None
    is_stated = is_stated_liquid(fluid) or (is_label and fluid.phase == "gas" and _has_mass(fluid))
    if refusal.code == "phase_mismatch" and is_stated:
        fact = f"It is sized as the {fluid.phase} that is stated. {refusal.fact}"
        reader.notes.warnings.append(warning("phase_in_doubt", fact, cure="Check the phase."))
    elif refusal.code not in ("out_of_range", "missing_input") or not (
        is_stated or _is_stated_gas(fluid)
    ):
        return False
    reader.notes.warnings.append(_STATED_ONLY)
    return True


def _has_mass(fluid: Fluid) -> bool:
    return bool(fluid.density or fluid.specific_gravity or fluid.molar_mass)


def _is_stated_gas(fluid: Fluid) -> bool:
    mass = (fluid.molar_mass or fluid.specific_gravity) and fluid.compressibility
    return bool(fluid.phase == "gas" and fluid.specific_heat_ratio and (mass or fluid.density))


def _looks_liquid(reader: Reader, fluid: Fluid, name: str) -> bool:
    """A gravity alone does not tell: 0.85 is diesel against water, and a rich gas against air."""
    if fluid.specific_heat_ratio or fluid.compressibility or _is_acid(name):
        return False
    if _GAS_WORDS.search(name):
        return False
    if fluid.density is not None:
        return _density(reader, fluid) >= _ONLY_A_LIQUID
    return bool(
        fluid.specific_gravity
        and (fluid.vapor_pressure or _LIQUID_WORDS.search(name) or is_thick(reader, fluid))
    )


def is_thick(reader: Reader, fluid: Fluid, least: float = _THICKER_THAN_GAS) -> bool:
    """Only a dynamic viscosity tells: air's kinematic one is that of a light oil."""
    if fluid.viscosity is None:
        return False
    value, unit = reader.parse(fluid.viscosity, lookup.VISCOSITY, "/fluid/viscosity")
    return unit.kind == "dynamic_viscosity" and unit.to_si(value) >= least


def _is_acid(name: str) -> bool:
    return name.strip().lower() in _ACIDS


def _density(reader: Reader, fluid: Fluid) -> float:
    """The stated one, or 0."""
    if fluid.density is None:
        return 0.0
    value, unit = reader.parse(fluid.density, lookup.DENSITY, "/fluid/density")
    return unit.to_si(value) if unit.kind == "density" else 0.0
