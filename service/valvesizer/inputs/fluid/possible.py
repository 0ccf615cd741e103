"""Refuses a stated property that the named pure fluid cannot have.

The limits are wide, since a name is often a loose label: `water` for a brine, or `hydrogen` for a
recycle gas. Within them a stated property wins, and one that differs gets a caution.
"""

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import LookedUp
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.constants import AIR_MOLAR_MASS, ATMOSPHERE, WATER_DENSITY
from valvesizer.sizing.factors import gas_density

_LOOSE = 1.5  # times the fluid's own value, either way
_STRICT = 1.25
_RICH_IN_HYDROGEN = 0.012  # kg/mol: a little of anything else makes hydrogen much heavier
_NORMAL_TEMPERATURE = 273.15
_NEAR_NORMAL_DENSITY = 0.1  # takes in the densities at 15 and 20 °C


def check_molar_mass(reader: Reader, fluid: Fluid, found: LookedUp, stated: float | None) -> None:
    """`stated` may come from a gas's gravity or normal density."""
    own = found.properties.molar_mass
    if not (stated and own and _is_pure(found)):
        return
    slack = _STRICT if found.phase == "steam" else _LOOSE
    if own / slack <= stated <= max(own * slack, _RICH_IN_HYDROGEN):
        return
    if fluid.molar_mass is None and fluid.specific_gravity is not None:
        raise _impossible(
            found,
            "specific_gravity",
            f"a specific gravity of {fluid.specific_gravity:g}",
            f"as a gas it has {short(own / AIR_MOLAR_MASS)}, against air",
            " If that number is its density, send it as fluid.density, with its unit.",
        )
    text = reader.output.text
    raise _impossible(
        found,
        "density" if fluid.molar_mass is None else "molar_mass",
        f"a molar mass of {text('molar_mass', stated)}",
        f"it has {text('molar_mass', own)}",
    )


def check_gas_state(
    reader: Reader, fluid: Fluid, found: LookedUp, z: float | None, density: float | None
) -> None:
    """`z` is stated, or follows from the stated `density`. An ideal gas is always allowed."""
    known = found.properties
    own, molar_mass = known.compressibility, known.molar_mass
    if not (z and own and molar_mass and _is_pure(found)):
        return
    least, most = min(own, 1.0) / _LOOSE, max(own, 1.0) * _STRICT
    if density is None:
        if not least <= z <= most:
            stated = f"a compressibility of {z:g}"
            raise _impossible(found, "compressibility", stated, f"here it has {short(own)}")
        return
    if fluid.molar_mass is None and fluid.specific_gravity is None:
        least *= min(molar_mass / _RICH_IN_HYDROGEN, 1.0)
    normal = gas_density(ATMOSPHERE, _NORMAL_TEMPERATURE, molar_mass)
    if not least <= z <= most and abs(density / normal - 1) > _NEAR_NORMAL_DENSITY:
        raise _impossible_density(reader, found, density)


def check_liquid_density(
    reader: Reader, fluid: Fluid, found: LookedUp, stated: float | None
) -> None:
    """A datasheet often has a hot liquid's density when cold, so the coldest sets the limit."""
    if stated is None or not _is_pure(found):
        return
    from valvesizer.properties.pure import densest_liquid  # the look-up has loaded CoolProp

    known = found.properties
    if known.density / _LOOSE <= stated <= _LOOSE * densest_liquid(known.stream.mixture[0][0]):
        return
    if fluid.density is not None:
        raise _impossible_density(reader, found, stated)
    raise _impossible(
        found,
        "specific_gravity",
        f"a specific gravity of {fluid.specific_gravity:g}",
        f"here it is a liquid of {short(known.density / WATER_DENSITY)}, against water",
    )


def _is_pure(found: LookedUp) -> bool:
    return len(found.properties.stream.mixture) == 1


def _impossible_density(reader: Reader, found: LookedUp, stated: float) -> RefusalError:
    text, known = reader.output.text, found.properties
    own = f"here it is a {'liquid' if known.liquid else 'gas'} of {text('density', known.density)}"
    return _impossible(found, "density", f"a density of {text('density', stated)}", own)


def _impossible(found: LookedUp, field: str, stated: str, own: str, hint: str = "") -> RefusalError:
    return RefusalError(
        "inconsistent_input",
        f"The {found.name or 'fluid'} cannot have {stated}: {own}.",
        f"/fluid/{field}",
        cure=(
            f"Correct fluid.{field}, or leave it out.{hint} For another fluid, leave out the name "
            "and set phase to liquid or gas."
        ),
    )
