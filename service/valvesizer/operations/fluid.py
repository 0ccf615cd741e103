"""The fluid at the inlet: looked-up properties, overridden by stated ones, then the defaults."""

from msgspec import Struct

from valvesizer.contract.common import Note, Phase, Quantity
from valvesizer.contract.equipment import Fluid
from valvesizer.contract.solves import FluidProperties
from valvesizer.errors import RefusalError
from valvesizer.operations import reader as bounds
from valvesizer.operations.display import Display, rounded, short
from valvesizer.operations.named_fluid import LookedUp, look_up, missing_inlet_pressure
from valvesizer.operations.reader import Reader
from valvesizer.sizing.constants import AIR_MOLAR_MASS, ATMOSPHERE, WATER_DENSITY
from valvesizer.sizing.factors import critical_pressure_ratio, gas_density
from valvesizer.sizing.model import Medium
from valvesizer.sizing.travel import ROUNDING
from valvesizer.units import lookup

_AGREEMENT = 0.02  # between two statements of one property: a gravity often has only two digits
_LIGHTEST_LIQUID = 20.0  # kg/m3; hydrogen has 31 at its critical point
_LIGHTEST_GAS, _LIGHT_GAS = 0.0015, 0.015  # kg/mol: under compressed hydrogen's, and methane's
_HEAVIEST_GAS_GRAVITY = 15.0
_NEAR_THE_LOOK_UP = 0.1
_ROOM_TEMPERATURE = 293.15
_OTHER_PHASE = {
    True: ("specific_heat_ratio", "compressibility"),
    False: ("vapor_pressure", "critical_pressure", "speed_of_sound"),
}

_TURBULENT = Note("viscosity", "No viscosity is known, so the flow is taken as turbulent.")
_NO_VAPOR_PRESSURE = Note("vapor_pressure", "The vapour pressure is taken as 0.")
_CAVITATION_UNCHECKED = Note(
    "cavitation_unchecked",
    "Cavitation and flashing are unchecked, and the liquid may choke sooner than shown. "
    "State fluid.vapor_pressure, or name the fluid.",
)
_NO_CRITICAL_PRESSURE = Note(
    "critical_pressure", "No critical pressure is known, so FF is taken as 0.96."
)
_NO_INLET = Note("inlet_pressure", "With no line pressure, the flow is taken as not choked.")
_CHOKING_UNCHECKED = Note(
    "choking_unchecked", "Choking and cavitation are unchecked. Add inlet_pressure to check them."
)
_NO_HEAT_RATIO = Note("specific_heat_ratio", "The specific heat ratio is taken as 1.4, as of air.")
_NO_COMPRESSIBILITY = Note("compressibility", "The compressibility is taken as 1: an ideal gas.")


class InletFluid(Struct, gc=False):
    """The medium that the equations need, and the rest that is known of it."""

    phase: Phase
    medium: Medium
    temperature: float | None
    molar_mass: float | None
    looked_up: LookedUp | None
    vapor_pressure: float | None = None
    critical_pressure: float | None = None
    speed_of_sound: float | None = None
    compressibility: float | None = None


def read_fluid(
    reader: Reader,
    fluid: Fluid,
    inlet: float | None,
    temperature: float | None,
    *,
    trial: bool = False,
) -> InletFluid:
    """A `trial` pressure is a solver's guess, so a stated density is not held against it."""
    found, phase = None, fluid.phase
    if fluid.name or fluid.composition or phase == "steam":
        found = look_up(reader, fluid, inlet, temperature)
    if found is not None:
        phase, temperature = found.phase, found.properties.temperature
    elif phase is None:
        raise RefusalError(
            "missing_input",
            "Name the fluid, or set phase to liquid, gas or steam and state its properties.",
            "/fluid/phase",
        )
    if fluid.concentration is not None and (found is None or found.concentration is None):
        if found is not None and 0 < fluid.concentration < 100:
            raise RefusalError(
                "inconsistent_input",
                f"At {fluid.concentration:g} % this is a solution, and only glycols, brines and "
                "seawater are looked up by concentration. Leave out the name, and state phase, "
                "density, vapor_pressure and viscosity.",
                "/fluid/concentration",
            )
        _ignore(reader, "concentration", "only a named glycol, brine or seawater has one")
    for field in _OTHER_PHASE[phase == "liquid"]:
        if getattr(fluid, field) is not None:
            _ignore(reader, field, f"it does not apply to the {phase} phase")
    if phase == "liquid":
        return _liquid(reader, fluid, found, inlet, temperature)
    if inlet is None:
        raise missing_inlet_pressure()
    return _gas(reader, fluid, phase, found, inlet, temperature, trial)


def _liquid(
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
        _compare(reader, "density", density, known.density, "liquid")
        density, molar_mass = density or known.density, molar_mass or known.molar_mass
        vapor, critical, sound = known.vapor_pressure, known.critical_pressure, known.speed_of_sound
    if density is None:
        raise RefusalError(
            "missing_input",
            "A liquid needs its density or specific_gravity. State one, or name the fluid.",
            "/fluid/density",
        )
    if fluid.vapor_pressure is not None:
        vapor = reader.absolute_pressure(
            fluid.vapor_pressure, bounds.VAPOR_PRESSURE, "vapor_pressure", "/fluid/vapor_pressure"
        )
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
        reader.assumptions.append(_NO_INLET)
        reader.warnings.append(_CHOKING_UNCHECKED)
    if vapor is None:
        reader.assumptions.append(_NO_VAPOR_PRESSURE)
        reader.warnings.append(_CAVITATION_UNCHECKED)
    elif critical is None and vapor and inlet is not None:
        reader.assumptions.append(_NO_CRITICAL_PRESSURE)
    ff = critical_pressure_ratio(vapor or 0.0, critical or float("inf"))
    medium = Medium(False, density, _viscosity(reader, fluid, found, density), vapor or 0.0, ff)
    return InletFluid("liquid", medium, temperature, molar_mass, found, vapor, critical, sound)


def _checked_vapor_pressure(
    reader: Reader, vapor: float, critical: float | None, inlet: float | None
) -> float:
    text = reader.display.text
    if critical is not None and vapor > critical:
        raise RefusalError(
            "inconsistent_input",
            f"The vapour pressure, {text('vapor_pressure', vapor)}, is above the critical "
            f"pressure, {text('critical_pressure', critical)}. Check both, and their units.",
            "/fluid/critical_pressure",
        )
    if inlet is not None and vapor > inlet:
        if vapor > inlet * (1 + ROUNDING):
            raise RefusalError(
                "phase_mismatch",
                f"The vapour pressure, {text('vapor_pressure', vapor)}, is above the inlet "
                f"pressure, {text('inlet_pressure', inlet)}, so the liquid boils before the valve. "
                "A two-phase inlet is outside the standard. Check both pressures.",
                "/fluid/vapor_pressure",
            )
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
        reader.used["density"] = unit
        density = reader.to_si(value, unit, bounds.DENSITY, "/fluid/density")
        if gravity is not None and abs(gravity * WATER_DENSITY / density - 1) > _AGREEMENT:
            raise RefusalError(
                "inconsistent_input",
                f"The density gives a specific gravity of {short(density / WATER_DENSITY)}, not "
                f"{gravity:g}. Send only the one that holds at the inlet temperature.",
                pointer,
            )
        pointer = "/fluid/density"
    if density is not None and not _LIGHTEST_LIQUID <= density <= bounds.DENSITY.high:
        raise RefusalError(
            "out_of_range",
            f"No liquid has a density of {reader.display.text('density', density)}. "
            "Check the number and its unit, or set phase to gas.",
            pointer,
        )
    return density


def _gas(
    reader: Reader,
    fluid: Fluid,
    phase: Phase,
    found: LookedUp | None,
    inlet: float,
    temperature: float | None,
    trial: bool,
) -> InletFluid:
    density, molar_mass = _gas_density_and_molar_mass(reader, fluid)
    gamma, z = fluid.specific_heat_ratio, fluid.compressibility
    if found is not None:
        _compare(reader, "molar_mass", molar_mass, found.properties.molar_mass, "gas")
        molar_mass = molar_mass or found.properties.molar_mass
        gamma = gamma or found.properties.specific_heat_ratio
        if density is None:
            z = z or found.properties.compressibility

    if density is not None and molar_mass is None and not trial:
        _check_lone_density(reader, density, inlet, temperature, z)
    if density is not None and molar_mass is not None and temperature is not None:
        implied = gas_density(inlet, temperature, molar_mass) / density
        if not trial:
            _check_stated_density(reader, density, implied, z, inlet)
        z = implied
    elif density is None or temperature is not None:
        if z is None:
            z = 1.0
            reader.assumptions.append(_NO_COMPRESSIBILITY)
        if temperature is None or not (density or molar_mass):
            raise _missing_gas_property(molar_mass)
        density_per_molar_mass = gas_density(inlet, temperature, 1.0, z)
        if density is None:
            density = density_per_molar_mass * (molar_mass or 0.0)
        else:
            molar_mass = density / density_per_molar_mass
            taken = reader.display.text("molar_mass", molar_mass)
            message = f"The molar mass is taken as {taken}, from the density."
            reader.assumptions.append(Note("molar_mass", message))
    if gamma is None:
        gamma = 1.4
        reader.assumptions.append(_NO_HEAT_RATIO)
    viscosity = _viscosity(reader, fluid, found, density)
    medium = Medium(True, density, viscosity, specific_heat_ratio=gamma, compressibility=z or 1.0)
    return InletFluid(phase, medium, temperature, molar_mass, found, compressibility=z)


def _gas_density_and_molar_mass(reader: Reader, fluid: Fluid) -> tuple[float | None, float | None]:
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
            reader.used["density"] = unit
            density = reader.to_si(value, unit, bounds.DENSITY, pointer)
    for other, field in others:
        molar_mass = molar_mass or other
        if abs(other / molar_mass - 1) > _AGREEMENT:
            text = reader.display.text
            raise RefusalError(
                "inconsistent_input",
                f"The {field} gives a molar mass of {text('molar_mass', other)}, but the other "
                f"properties give {text('molar_mass', molar_mass)}. Send only the right one.",
                f"/fluid/{field}",
            )
    return density, molar_mass


def read_molar_mass(reader: Reader, fluid: Fluid) -> float | None:
    if fluid.molar_mass is None:
        return None
    value, unit = reader.parse(fluid.molar_mass, lookup.MOLAR_MASS, "/fluid/molar_mass")
    unit = reader.used["molar_mass"] = reader.bind(unit)
    return reader.to_si(value, unit, bounds.MOLAR_MASS, "/fluid/molar_mass")


def _check_stated_density(
    reader: Reader, density: float, implied: float, stated: float | None, inlet: float
) -> None:
    """A normal density taken for the inlet's makes Kv 2.5 times too large at 7 bara."""
    if stated is None:
        agrees = 0.2 <= implied <= 1.1 + inlet / 100e6
    else:
        agrees = abs(implied / stated - 1) <= 0.05
    if not agrees:
        against = "" if stated is None else f", not {stated:g}"
        reason = f"with the molar mass it gives a compressibility of {short(implied)}{against}"
        raise _not_the_inlet_density(reader, density, reason)


def _check_lone_density(
    reader: Reader, density: float, inlet: float, temperature: float | None, z: float | None
) -> None:
    """With no molar mass to hold it against, a normal density shows as a very light gas."""
    molar_mass = density / gas_density(inlet, temperature or _ROOM_TEMPERATURE, 1.0, z or 1.0)
    if temperature and not _LIGHTEST_GAS <= molar_mass <= bounds.MOLAR_MASS.high:
        raise _not_the_inlet_density(reader, density, "no gas has it")
    if molar_mass < _LIGHT_GAS and inlet > 1.5 * ATMOSPHERE:
        reader.warnings.append(
            Note(
                "density_basis",
                f"At the inlet pressure, only a gas rich in hydrogen or helium is as light as "
                f"{reader.display.text('density', density)}. If that is the normal density, write "
                f'"{short(density)} kg/Nm3".',
            )
        )


def _compare(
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


def _not_the_inlet_density(reader: Reader, density: float, reason: str) -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        f"{reader.display.text('density', density)} cannot be the density at the inlet pressure "
        f'and temperature: {reason}. If it is the normal density, write "{short(density)} kg/Nm3". '
        "Otherwise correct it or leave it out.",
        "/fluid/density",
    )


def _missing_gas_property(molar_mass: float | None) -> RefusalError:
    if molar_mass is None:
        return RefusalError(
            "missing_input",
            "A gas needs its molar_mass, specific_gravity or density. State one, or name the gas.",
            "/fluid/molar_mass",
        )
    return RefusalError(
        "missing_input",
        'The density of a gas depends on its temperature. Add it, such as "20 degC".',
        "/temperature",
    )


def _viscosity(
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


def _ignore(reader: Reader, field: str, reason: str) -> None:
    reader.warnings.append(Note("input_ignored", f"fluid.{field} is not used: {reason}."))


def describe_fluid(fluid: InletFluid, display: Display) -> FluidProperties:
    """The `fluid` block of an answer."""
    medium, quantity = fluid.medium, display.quantity
    block = FluidProperties(phase=fluid.phase, density=quantity("density", medium.density))
    if fluid.looked_up is not None:
        block.name = fluid.looked_up.name
        block.composition = fluid.looked_up.composition
        block.concentration = fluid.looked_up.concentration
    if fluid.temperature is not None:
        block.temperature = quantity("temperature", fluid.temperature)
    if fluid.molar_mass is not None:
        block.molar_mass = quantity("molar_mass", fluid.molar_mass)
    if medium.viscosity is not None:
        block.viscosity = _shown_viscosity(medium.viscosity, medium.density, display)
    if medium.compressible:
        block.specific_gravity = fluid.molar_mass and rounded(fluid.molar_mass / AIR_MOLAR_MASS)
        block.specific_heat_ratio = rounded(medium.specific_heat_ratio)
        block.compressibility = fluid.compressibility and rounded(fluid.compressibility)
        return block
    block.specific_gravity = rounded(medium.density / WATER_DENSITY)
    if fluid.vapor_pressure is not None:
        block.vapor_pressure = quantity("vapor_pressure", fluid.vapor_pressure)
    if fluid.critical_pressure is not None:
        block.critical_pressure = quantity("critical_pressure", fluid.critical_pressure)
    if fluid.speed_of_sound is not None:
        block.speed_of_sound = quantity("velocity", fluid.speed_of_sound)
    return block


def _shown_viscosity(viscosity: float, density: float, display: Display) -> Quantity:
    kinematic = display.unit("viscosity").kind == "kinematic_viscosity"
    return display.quantity("viscosity", viscosity / density if kinematic else viscosity)
