"""The properties of a gas or steam, held against each other."""

from valvesizer.errors import RefusalError
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.fluid.inlet import (
    InletFluid,
    LookedUp,
)
from valvesizer.inputs.fluid.possible import check_gas_state, check_molar_mass
from valvesizer.inputs.fluid.stated import (
    compare_with_look_up,
    gas_density_and_molar_mass,
    is_same_gas,
    read_viscosity,
)
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Note, Phase
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.sizing.factors import gas_density
from valvesizer.sizing.model import Medium

_LIGHTEST_GAS, _LIGHT_GAS = 0.0015, 0.015  # kg/mol: under compressed hydrogen's, and methane's
_ROOM_TEMPERATURE = 293.15
_NO_HEAT_RATIO = Note("specific_heat_ratio", "The specific heat ratio is taken as 1.4, as of air.")
_NO_COMPRESSIBILITY = Note("compressibility", "The compressibility is taken as 1: an ideal gas.")


def read_gas(
    reader: Reader,
    fluid: Fluid,
    phase: Phase,
    found: LookedUp | None,
    inlet: float,
    temperature: float | None,
    trial: bool,
) -> InletFluid:
    density, molar_mass = gas_density_and_molar_mass(reader, fluid)
    gamma, z, stated_density = fluid.specific_heat_ratio, fluid.compressibility, density
    if found is not None:
        check_molar_mass(reader, fluid, found, molar_mass)
        compare_with_look_up(reader, "molar_mass", molar_mass, found.properties.molar_mass, "gas")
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
            reader.notes.assumptions.append(_NO_COMPRESSIBILITY)
        if temperature is None or not (density or molar_mass):
            raise _missing_gas_property(molar_mass)
        density_per_molar_mass = gas_density(inlet, temperature, 1.0, z)
        if density is None:
            density = density_per_molar_mass * (molar_mass or 0.0)
        else:
            molar_mass = density / density_per_molar_mass
            taken = reader.output.text("molar_mass", molar_mass)
            message = f"The molar mass is taken as {taken}, from the density."
            reader.notes.assumptions.append(Note("molar_mass", message))
    if found is not None and not trial:
        check_gas_state(reader, fluid, found, z, stated_density)
        if is_same_gas(molar_mass, found):
            compare_with_look_up(reader, "density", density, found.properties.density, "gas")
    if gamma is None:
        gamma = 1.4
        reader.notes.assumptions.append(_NO_HEAT_RATIO)
    viscosity = read_viscosity(reader, fluid, found, density)
    medium = Medium(True, density, viscosity, specific_heat_ratio=gamma, compressibility=z or 1.0)
    return InletFluid(
        phase,
        medium,
        temperature,
        molar_mass,
        found,
        compressibility=z,
        stream=found.properties.stream if found else None,
    )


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
        reader.notes.warnings.append(
            warning(
                "density_basis",
                f"At the inlet pressure, only a gas rich in hydrogen or helium is as light as "
                f"{reader.output.text('density', density)}. If that is the normal density, write "
                f'"{short(density)} kg/Nm3".',
            )
        )


def _not_the_inlet_density(reader: Reader, density: float, reason: str) -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        f"{reader.output.text('density', density)} cannot be the density at the inlet pressure "
        f"and temperature: {reason}.",
        "/fluid/density",
        cure=(
            f'If it is the normal density, write "{short(density)} kg/Nm3". Otherwise correct it '
            "or leave it out."
        ),
    )


def _missing_gas_property(molar_mass: float | None) -> RefusalError:
    if molar_mass is None:
        return RefusalError(
            "missing_input",
            "A gas needs its molar_mass, specific_gravity or density.",
            "/fluid/molar_mass",
            cure="State one, or name the gas.",
        )
    return RefusalError(
        "missing_input",
        "The density of a gas depends on its temperature.",
        "/temperature",
        cure='Add it, such as "20 degC".',
    )
