"""A gas mixture's composition into looked-up properties."""

from collections import defaultdict

from valvesizer.contract.common import Note
from valvesizer.contract.equipment import Component, Fluid
from valvesizer.errors import RefusalError
from valvesizer.operations.display import rounded
from valvesizer.operations.fluid.inlet import (
    LookedUp,
    missing_inlet_pressure,
    missing_temperature,
    wrong_phase,
)
from valvesizer.operations.reader import Reader
from valvesizer.properties.mixtures import AIR, mixture_properties
from valvesizer.properties.names import KnownFluid, known_fluid, unknown_fluid
from valvesizer.properties.pure import pure_properties

_NEARLY = 0.02  # how far from 1 or 100 the mole fractions may sum


def look_up_mixture(
    reader: Reader,
    fluid: Fluid,
    components: list[Component],
    pressure: float | None,
    temperature: float | None,
) -> LookedUp:
    if fluid.phase not in (None, "gas"):
        raise wrong_phase(
            "Only gas mixtures are looked up. Leave out the phase, or state the properties instead."
        )
    shares = _mole_fractions(reader, components)
    if pressure is None:
        raise missing_inlet_pressure()
    if temperature is None:
        raise missing_temperature("the mixture")
    if len(shares) == 1:
        properties = pure_properties(next(iter(shares)), pressure, temperature, False)
    else:
        sources: dict[str, float] = defaultdict(float)
        for known, share in shares.items():
            for source, part in (AIR if known.source == "Air" else {known.source: 1.0}).items():
                sources[source] += share * part
        properties = mixture_properties(tuple(sorted(sources.items())), pressure, temperature)
    used = [Component(name=each.name, mole_fraction=rounded(part)) for each, part in shares.items()]
    return LookedUp("gas", properties, None if fluid.composition else "natural gas", None, used)


def _mole_fractions(reader: Reader, components: list[Component]) -> dict[KnownFluid, float]:
    shares: dict[KnownFluid, float] = defaultdict(float)
    for index, component in enumerate(components):
        known, pointer = known_fluid(component.name), f"/fluid/composition/{index}/name"
        if known is None:
            raise unknown_fluid(component.name, pointer, "Use the nearest pure fluid in its place.")
        if known.kind != "pure" and known.source != "Air":
            raise RefusalError(
                "inconsistent_input",
                f"{known.name} is itself a mixture. List its pure components instead.",
                pointer,
            )
        if component.mole_fraction:
            shares[known_fluid(known.source) or known] += component.mole_fraction
    total = sum(shares.values())
    whole = 100 if total > 10 else 1
    if abs(total / whole - 1) > _NEARLY + 1e-12:
        raise RefusalError(
            "inconsistent_input",
            f"The mole fractions sum to {total:.6g}. Make them sum to 1, or to 100.",
            "/fluid/composition",
        )
    if abs(total - 1) > 1e-9:
        reader.assumptions.append(
            Note(
                "composition_normalized",
                f"The mole fractions sum to {total:.6g}, and are scaled to sum to 1.",
            )
        )
    return {known: share / total for known, share in shares.items()}
