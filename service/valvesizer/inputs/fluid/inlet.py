"""The fluid at the inlet, its block in an answer, and the refusals that its readers share."""

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.inputs.notes import assumption
from valvesizer.inputs.output_units import OutputUnits, rounded
from valvesizer.inputs.reader import Reader
from valvesizer.properties.model import Properties, Stream
from valvesizer.schemas.common import Phase, Quantity
from valvesizer.schemas.equipment import Component
from valvesizer.schemas.solves import FluidProperties, PhaseProperties
from valvesizer.sizing.constants import AIR_MOLAR_MASS, WATER_DENSITY
from valvesizer.sizing.model import Medium
from valvesizer.units.unit import Unit

_WATER_TEMPERATURE = 288.15


class LookedUp(Struct, gc=False):
    phase: Phase
    properties: Properties
    name: str | None = None
    concentration: float | None = None
    composition: list[Component] | None = None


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
    phases: "tuple[InletFluid, InletFluid] | None" = None  # the liquid and the gas
    stream: Stream | None = None  # of a fluid that was looked up as a whole
    shown: tuple[dict[str, Unit], dict[str, Unit], FluidProperties] | None = None  # last, and how
    is_dense: bool = False

    def __post_init__(self) -> None:
        self.is_dense = self.looked_up is not None and self.looked_up.properties.dense


def describe_fluid(fluid: InletFluid, output: OutputUnits) -> FluidProperties:
    """The `fluid` block of an answer. Candidates, curves and batches show one fluid many times."""
    shown = fluid.shown
    if shown is None or shown[0] is not output.system or shown[1] != output.used:
        shown = fluid.shown = (output.system, output.used.copy(), _block(fluid, output))
    return replace(shown[2])


def _block(fluid: InletFluid, output: OutputUnits) -> FluidProperties:
    medium, quantity = fluid.medium, output.quantity
    block = FluidProperties(phase=fluid.phase, density=quantity("density", medium.density))
    if fluid.looked_up is not None:
        block.name = fluid.looked_up.name
        block.composition = fluid.looked_up.composition
        block.concentration = fluid.looked_up.concentration
    if fluid.temperature is not None:
        block.temperature = quantity("temperature", fluid.temperature)
    if fluid.molar_mass is not None:
        block.molar_mass = quantity("molar_mass", fluid.molar_mass)
    if fluid.phases is not None and medium.phases is not None:
        block.vapor_fraction = rounded(medium.phases.vapor_fraction)
        block.liquid, block.gas = (_phase_block(each, output) for each in fluid.phases)
        block.name = block.liquid.name if fluid.stream else None
        return block
    if medium.viscosity is not None:
        block.viscosity = _shown_viscosity(medium.viscosity, medium.density, output)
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


def _phase_block(fluid: InletFluid, output: OutputUnits) -> PhaseProperties:
    whole = _block(fluid, output)
    return PhaseProperties(
        **{name: getattr(whole, name) for name in PhaseProperties.__struct_fields__}
    )


def _shown_viscosity(viscosity: float, density: float, output: OutputUnits) -> Quantity:
    if output.unit("viscosity").kind != "kinematic_viscosity":
        return output.quantity("viscosity", viscosity)
    try:
        return output.quantity("viscosity", viscosity / density)
    except RefusalError:  # a gas, beside a liquid in SSU, may be off that scale
        return Quantity(rounded(1e6 * viscosity / density), "cSt")


def missing_inlet_pressure() -> RefusalError:
    return RefusalError(
        "missing_input",
        "A gas or steam needs a line pressure.",
        "/inlet_pressure",
        cure='Add inlet_pressure, such as "6 barg".',
    )


def missing_temperature(name: str) -> RefusalError:
    return RefusalError(
        "missing_input",
        f"The properties of {name} depend on its temperature.",
        "/temperature",
        cure='Add it, such as "20 degC".',
    )


def default_temperature(reader: Reader, name: str) -> float:
    if name not in ("water", "seawater"):
        raise missing_temperature(name)
    taken = reader.output.text("temperature", _WATER_TEMPERATURE)
    reader.notes.assumptions.append(
        assumption(
            "temperature",
            f"The water is taken to be at {taken}.",
            cure="State temperature if it is not.",
        )
    )
    return _WATER_TEMPERATURE


def wrong_phase(detail: str) -> RefusalError:
    return RefusalError("phase_mismatch", detail, "/fluid/phase")


def missing_vapor_fraction() -> RefusalError:
    return RefusalError(
        "missing_input",
        "Two phases need fluid.vapor_fraction: the gas's share of the mass, such as 0.05.",
        "/fluid/vapor_fraction",
    )
