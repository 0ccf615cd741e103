"""A mixture's composition into looked-up properties."""

from collections import defaultdict
from functools import lru_cache

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import (
    LookedUp,
    missing_inlet_pressure,
    missing_temperature,
    wrong_phase,
)
from valvesizer.inputs.fluid.stated import gas_density_and_molar_mass
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import rounded
from valvesizer.inputs.reader import Reader
from valvesizer.properties.mixtures import AIR, mixture_properties, one_phase_gas
from valvesizer.properties.model import Mixture, StateError
from valvesizer.properties.names.listed import KnownFluid, known_fluid, unknown_fluid
from valvesizer.properties.names.written import read_name
from valvesizer.properties.natural_gas import natural_gas
from valvesizer.properties.pure import pure_properties
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import Component, Fluid

_NEARLY = 0.02  # how far from 1 or 100 the mole fractions may sum
_SMALLEST_SHARE = 1e-15
_MAY_CONDENSE = warning(
    "phase_in_doubt",
    "A natural gas as heavy as this would usually be partly liquid at the inlet. It is sized as a "
    "gas.",
    cure="Give fluid.composition to be sure.",
)


def look_up_composition(
    reader: Reader,
    fluid: Fluid,
    components: list[Component],
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    liquid = _is_liquid(fluid)
    shares = _mole_fractions(reader, components)
    if pressure is None and (liquid is False or (liquid is None and temperature is None)):
        raise missing_inlet_pressure()
    if temperature is None:
        raise missing_temperature("the mixture")
    if len(shares) == 1:
        properties = pure_properties(next(iter(shares)), pressure, temperature, liquid)
    else:
        mixture = _by_source(shares)
        if liquid and fluid.vapor_pressure is not None and pressure is not None:
            # The stated vapour pressure decides whether it boils, so the look-up must not.
            boiling = mixture_properties(mixture, None, temperature, True).vapor_pressure
            pressure = max(pressure, boiling or 0.0)
        properties = mixture_properties(mixture, pressure, temperature, liquid)
    used = [Component(name=each.name, mole_fraction=rounded(part)) for each, part in shares.items()]
    return LookedUp("liquid" if properties.liquid else "gas", properties, None, None, used)


def mixture_of(reader: Reader, fluid: Fluid) -> Mixture:
    """Of a fluid that has a composition, or else is natural gas."""
    if fluid.composition is not None:
        return _by_source(_mole_fractions(reader, fluid.composition))
    reader.notes.assumptions.append(_taken_as(natural_gas(None), False))
    return natural_gas(None)


def as_components(mixture: Mixture) -> list[Component]:
    return [
        Component(name=known.name, mole_fraction=rounded(share))
        for source, share in mixture
        if (known := known_fluid(source))
    ]


def _by_source(shares: dict[KnownFluid, float]) -> Mixture:
    sources: dict[str, float] = defaultdict(float)
    for known, share in shares.items():
        for source, part in (AIR if known.source == "Air" else {known.source: 1.0}).items():
            sources[source] += share * part
    return tuple(sorted(sources.items()))


def look_up_natural_gas(
    reader: Reader, fluid: Fluid, pressure: float | None, temperature: float | None
) -> LookedUp:
    """A stated gravity or molar mass makes the typical gas richer or leaner, so that Z follows."""
    liquid = bool(_is_liquid(fluid))
    molar_mass = None if liquid else gas_density_and_molar_mass(reader.scratch(), fluid)[1]
    mixture = natural_gas(molar_mass)
    if pressure is None and not liquid:
        raise missing_inlet_pressure()
    if temperature is None:
        raise missing_temperature("the mixture")
    reader.notes.assumptions.append(_taken_as(mixture, molar_mass is not None))
    try:
        properties = mixture_properties(mixture, pressure, temperature, liquid or None)
    except StateError as error:
        if error.code != "phase_mismatch" or molar_mass is None or pressure is None:
            raise
        # What the typical gas cannot be, no heavier one can; short of that, the caller knows best.
        mixture_properties(natural_gas(None), pressure, temperature, False)
        properties = one_phase_gas(mixture, pressure, temperature)
        reader.notes.warnings.append(_MAY_CONDENSE)
    if properties.liquid and not liquid:
        properties = mixture_properties(mixture, pressure, temperature, False)
    used = as_components(mixture)  # anew for each answer, which its caller may change
    return LookedUp("liquid" if liquid else "gas", properties, "natural gas", None, used)


@lru_cache(maxsize=64)
def _taken_as(mixture: Mixture, is_fitted: bool) -> Note:
    used = as_components(mixture)
    listing = ", ".join(f"{100 * each.mole_fraction:.3g} % {each.name}" for each in used)
    message = f"Natural gas is taken as {listing} by mole"
    if is_fitted:
        message += (
            ": a typical gas, made richer or leaner to have the stated gravity. Much nitrogen or "
            "carbon dioxide would change Z. Give fluid.composition for your own gas."
        )
    else:
        message += ". Give fluid.composition or molar_mass for your own gas."
    return Note("natural_gas_composition", message)


def _is_liquid(fluid: Fluid) -> bool | None:
    if fluid.phase == "steam":
        raise wrong_phase("Only water can be steam. For a mixture, use gas or leave out the phase.")
    return None if fluid.phase is None else fluid.phase == "liquid"


def _mole_fractions(reader: Reader, components: list[Component]) -> dict[KnownFluid, float]:
    shares: dict[KnownFluid, float] = defaultdict(float)
    for index, component in enumerate(components):
        written, pointer = read_name(component.name), f"/fluid/composition/{index}/name"
        if written is None:
            raise unknown_fluid(component.name, pointer, "Use the nearest pure fluid in its place.")
        known = written.fluid
        if known.kind != "pure" and known.source != "Air":
            raise RefusalError(
                "inconsistent_input",
                f"{known.name} is itself a mixture. List its pure components instead.",
                pointer,
            )
        if component.mole_fraction > _SMALLEST_SHARE:
            shares[known_fluid(known.source) or known] += component.mole_fraction
            if written.stands_for:
                reader.notes.assume_once(Note("fluid_name", written.stands_for))
            if written.doubt and not written.usually_liquid:
                reader.notes.warnings.append(warning("phase_in_doubt", written.doubt))
    total = sum(shares.values())
    whole = 100 if total > 10 else 1
    if abs(total / whole - 1) > _NEARLY + 1e-12:
        raise RefusalError(
            "inconsistent_input",
            f"The mole fractions sum to {total:.6g}.",
            "/fluid/composition",
            cure="Make them sum to 1, or to 100.",
        )
    if abs(total - 1) > 1e-9:
        reader.notes.assumptions.append(
            Note(
                "composition_normalized",
                f"The mole fractions sum to {total:.6g}, and are scaled to sum to 1.",
            )
        )
    return {known: share / total for known, share in shares.items()}
