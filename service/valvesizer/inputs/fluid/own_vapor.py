"""A looked-up liquid with its own vapour: a saturated pure fluid, or a mixture that is flashed."""

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.composition import as_components, mixture_of
from valvesizer.inputs.fluid.gas import read_gas
from valvesizer.inputs.fluid.inlet import (
    InletFluid,
    LookedUp,
    missing_inlet_pressure,
    missing_temperature,
    missing_vapor_fraction,
)
from valvesizer.inputs.fluid.liquid import read_liquid
from valvesizer.inputs.fluid.named import in_callers_units
from valvesizer.inputs.fluid.phases import combined
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import Reader
from valvesizer.properties.mixtures import flashed_mixture
from valvesizer.properties.model import Mixture, StateError, Stream
from valvesizer.properties.names.written import WrittenName, read_name
from valvesizer.properties.pure import BOILING_MARGIN, WET_MARGIN, boiling_point, pure_properties
from valvesizer.schemas.common import Note, Phase
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.model import homogeneous_density

_PHASES: tuple[Phase, Phase] = ("liquid", "gas")
_ONE_PHASE = warning(
    "input_ignored", "Two phases are not used: at the inlet this mixture is one phase."
)


def read_with_own_vapor(
    reader: Reader, fluid: Fluid, inlet: float | None, temperature: float | None, *, trial: bool
) -> InletFluid | None:
    """None where the fluid is one phase away from saturation, or has no vapour to look up."""
    parts = fluid.composition or ()
    name = parts[0].name if len(parts) == 1 else None if parts else fluid.name or "steam"
    written = read_name(name) if name else None
    try:
        if written is not None and written.fluid.kind in ("pure", "blend"):
            if written.usually_liquid and (fluid.density or fluid.specific_gravity):
                return None
            return _saturated(reader, fluid, written, inlet, temperature, trial)
        if parts or (written is not None and written.fluid.kind == "mixture"):
            return _flashed(reader, fluid, inlet, temperature)
    except StateError as error:
        raise in_callers_units(reader, error) from None
    if fluid.vapor_fraction is None:
        raise missing_vapor_fraction()
    return None


def _saturated(
    reader: Reader,
    fluid: Fluid,
    written: WrittenName,
    inlet: float | None,
    temperature: float | None,
    trial: bool,
) -> InletFluid | None:
    known, share = written.fluid, fluid.vapor_fraction
    if share is None:
        raise missing_vapor_fraction()
    # A simulator gives 0 for any liquid and 1 for any gas, so there a temperature decides.
    if share in (0, 1) and temperature is not None:
        boiling = inlet and boiling_point(known.source, inlet)
        past = boiling and (temperature - boiling) * (1 - 2 * share)
        if not past or not -BOILING_MARGIN <= past <= WET_MARGIN:
            return None
    elif share == 1 and written.needs_temperature:  # as "superheated steam" does
        return None
    if inlet is None:
        raise missing_inlet_pressure()
    liquid, vapor = (pure_properties(known, inlet, None, side) for side in (True, False))
    if temperature is not None and not trial:
        _check_temperature(reader, temperature, liquid.temperature, vapor.temperature)
    if written.stands_for:
        reader.notes.assumptions.append(Note("fluid_name", written.stands_for))
    if written.doubt:
        reader.notes.warnings.append(warning("phase_in_doubt", written.doubt))

    is_water = known.source == "Water"
    of_liquid = LookedUp("liquid", liquid, "water" if is_water else known.name)
    of_vapor = LookedUp("steam" if is_water else "gas", vapor, "steam" if is_water else known.name)
    if share == 0:
        return read_liquid(reader, fluid, of_liquid, inlet, liquid.temperature)
    if share == 1:
        return read_gas(reader, fluid, of_vapor.phase, of_vapor, inlet, vapor.temperature, trial)
    return _together(reader, fluid, of_liquid, of_vapor, share, inlet, ((known.source, 1.0),))


def _check_temperature(reader: Reader, stated: float, bubble: float, dew: float) -> None:
    text = reader.output.text
    if not bubble - WET_MARGIN <= stated <= dew + WET_MARGIN:
        raise RefusalError(
            "inconsistent_input",
            "With its own vapour at this pressure, the fluid is at "
            f"{text('temperature', bubble)}, not {text('temperature', stated)}.",
            "/temperature",
            cure="Leave out the temperature; or, if the gas is another fluid, add fluid.gas.",
        )
    if not bubble - BOILING_MARGIN <= stated <= dew + BOILING_MARGIN:
        message = f"The fluid is taken as saturated, at {text('temperature', bubble)}."
        reader.notes.warnings.append(warning("taken_as_saturated", message))


def _flashed(
    reader: Reader, fluid: Fluid, inlet: float | None, temperature: float | None
) -> InletFluid | None:
    stated = fluid.vapor_fraction
    if stated in (0, 1):
        return None
    if inlet is None:
        raise missing_inlet_pressure()
    if temperature is None:
        raise missing_temperature("the mixture")
    mixture = mixture_of(reader.scratch(), fluid)
    phases = flashed_mixture(mixture, inlet, temperature)
    if phases is None:
        if stated is not None:
            raise RefusalError(
                "phase_mismatch",
                "At this pressure and temperature the mixture is one phase.",
                "/fluid/vapor_fraction",
                cure=(
                    "Leave out vapor_fraction; or give the liquid's composition, and the gas's in "
                    "fluid.gas."
                ),
            )
        reader.notes.warnings.append(_ONE_PHASE)
        return None
    mixture_of(reader, fluid)  # for its notes, which a mixture in one phase gets elsewhere
    liquid, vapor, share = phases
    if stated is not None and abs(stated / share - 1) > 0.1:
        fact = (
            f"The stated vapour fraction of {stated:g} is used, but this mixture has {share:.3g} "
            "here."
        )
        reader.notes.warnings.append(
            warning("differs_from_lookup", fact, cure="Check that it is by mass, and not by mole.")
        )
    of_liquid, of_vapor = (
        LookedUp(phase, each, composition=as_components(each.stream.mixture))
        for phase, each in zip(_PHASES, (liquid, vapor), strict=True)
    )
    return _together(reader, fluid, of_liquid, of_vapor, stated or share, inlet, mixture)


def _together(
    reader: Reader,
    fluid: Fluid,
    liquid: LookedUp,
    vapor: LookedUp,
    share: float,
    inlet: float,
    mixture: Mixture,
) -> InletFluid:
    """What is stated describes the liquid, but for the two properties that only a gas has."""
    of_gas = Fluid(
        specific_heat_ratio=fluid.specific_heat_ratio, compressibility=fluid.compressibility
    )
    wet, dry = liquid.properties.stream, vapor.properties.stream
    stream = Stream(
        mixture,
        inlet,
        wet.temperature,
        homogeneous_density(share, wet.density, dry.density),
        share,
        wet.enthalpy + share * (dry.enthalpy - wet.enthalpy),
        wet.entropy + share * (dry.entropy - wet.entropy),
    )
    return combined(
        read_liquid(reader, fluid, liquid, inlet, wet.temperature),
        read_gas(reader, of_gas, vapor.phase, vapor, inlet, dry.temperature, False),
        share,
        stream,
    )
