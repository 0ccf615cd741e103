"""A model's fixed fields, read once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import nan

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs.flows import flow_unit_for, set_answer_flow_unit
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.fluid.reader import read_fluid
from valvesizer.inputs.installation import read_installation, read_pipes
from valvesizer.inputs.notes import assumption
from valvesizer.inputs.reader import Reader
from valvesizer.operations.model.fluids import ReadFluid, StatedFluid, as_stated
from valvesizer.operations.model.stroke import Stroke, fixed_factors, stroke_of
from valvesizer.schemas.common import Quantity
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.series import ModelRequest
from valvesizer.sizing.arithmetic import Arithmetic, Numbers
from valvesizer.sizing.coefficient import largest_kv, piping_factor_pole
from valvesizer.sizing.model import Valve
from valvesizer.sizing.travel import ROUNDING, MakerTable, Trim
from valvesizer.units import lookup
from valvesizer.units.lookup import with_basis
from valvesizer.units.unit import Unit

State = tuple[float, float | None]  # an inlet pressure and a temperature

# States at which to try a fluid, since its faults and assumptions show only in a reading.
_PRESSURES = (5e5, 1e5, 2e6, 1e7, 3e7, 1e4, 1e3, 1e9)
_TEMPERATURES = (293.15, 450.0, 800.0, 230.0, 100.0)
_ONE_DENSITY = assumption(
    "stated_density",
    "The gas's stated density is used at every pressure, though it can hold at only one.",
    cure="State molar_mass in its place.",
)
_NEVER_BOILS = assumption(
    "saturated_liquid",
    "Where the upstream pressure is under the vapour pressure, the liquid is taken as saturated.",
)


class Direction(Struct, frozen=True):
    """The valve as a flow from one side meets it. From the Kv `pole` on, FP is taken as 1."""

    valve: Valve
    pole: float
    past_pole: Valve
    largest_kv: float


class Model(Struct, frozen=True):
    """`directions` are forward and backward. `factors` is None where they follow the travel."""

    fluid: ReadFluid | StatedFluid
    directions: tuple[Direction, Direction]
    stroke: Stroke | None
    factors: Trim | None
    flow_unit: str
    needs_temperature: bool

    def require_stroke(self) -> Stroke:
        if self.stroke is None:
            raise RefusalError(
                "missing_input",
                "A travel needs the valve's curve.",
                "/valve/characteristic" if self.directions[0].valve.rated_kv else "/valve/rated_cv",
                cure="Give valve.table, or a rating with valve.characteristic; or use cv or kv.",
            )
        return self.stroke


def missing_temperature() -> RefusalError:
    fact = "This fluid's properties depend on its temperature."
    return RefusalError("missing_input", fact, "/temperature", cure="Give temperature.")


def not_one_opening(count: int) -> RefusalError:
    cure = "Give one of travel, cv and kv."
    if count:
        return RefusalError("inconsistent_input", "The opening is given twice.", "/cv", cure=cure)
    return RefusalError("missing_input", "Say how far the valve is open.", "/cv", cure=cure)


def read_unit(reader: Reader, text: str, dimension: lookup.Dimension, pointer: str) -> Unit:
    return reader.parse(Quantity(0.0, text), dimension, pointer)[1]


def read_pressure_unit(reader: Reader, text: str, pointer: str) -> Unit:
    """The unit of a line pressure, which must say gauge or absolute."""
    unit = read_unit(reader, text, lookup.PRESSURE, pointer)
    if unit.basis in (None, "differential"):
        basis = reader.options.pressure_basis
        if basis is None or unit.basis:
            gauge, absolute = (with_basis(unit, each).name for each in ("gauge", "absolute"))
            raise RefusalError(
                "pressure_basis_required",
                f"{quoted(text)} could be gauge or absolute.",
                pointer,
                cure=(
                    f"Write {gauge} or "
                    f"{absolute}{('' if unit.basis else ', or set pressure_basis')}."
                ),
            )
        unit = with_basis(unit, basis)
    unit = reader.bind(unit)
    if "inlet_pressure" not in reader.output.seen:
        reader.output.follow(unit)
        reader.output.seen["inlet_pressure"] = unit
    return unit


def to_pascals(value: Numbers, unit: Unit, xp: Arithmetic) -> Numbers:
    """An absolute pressure. A negative vacuum could lie on either side, so it becomes NaN."""
    pascals = value * unit.factor + unit.offset
    return pascals if unit.factor > 0 else xp.where(value < 0, nan, pascals)


def read_model(
    reader: Reader, request: ModelRequest, pointer: str = "/flow_unit", states: Sequence[State] = ()
) -> Model:
    """Read the fluid and the valve. `states` are some that the fluid is known to meet."""
    temperature = reader.temperature(request.temperature)
    tried = [(inlet, kelvin or temperature) for inlet, kelvin in states]
    has_temperatures, needs_temperature = any(kelvin for _, kelvin in states), False
    usual: list[list[State]] = [[(p, kelvin) for p in _PRESSURES] for kelvin in _TEMPERATURES]
    try:
        others = usual if has_temperatures else [[(inlet, temperature) for inlet in _PRESSURES]]
        unit = _try_fluid(reader, request.fluid, [tried, *others], pointer)
    except RefusalError as error:
        if (error.code, error.pointer) != ("missing_input", "/temperature"):
            raise
        unit, needs_temperature = _try_fluid(reader, request.fluid, usual, pointer), True
    source = ReadFluid(reader, request.fluid, temperature, unit, pointer)
    stated = as_stated(source, request.fluid)
    if stated is not None and request.fluid.vapor_pressure is not None:
        reader.notes.assumptions.append(_NEVER_BOILS)
    forward, backward = _read_valves(reader, request)
    return Model(
        stated or source,
        (_direction(forward), _direction(backward)),
        stroke_of(forward),
        fixed_factors(forward),
        reader.output.flow.unit.name,
        needs_temperature,
    )


def _try_fluid(reader: Reader, fluid: Fluid, sets: Iterable[list[State]], pointer: str) -> Unit:
    """Note the fluid's assumptions, and return the flow unit. Refuses what no state can cure.

    The first set of states in which the fluid can be read decides whether the unit suits it.
    """
    text = reader.options.flow_unit
    unit = None if text is None else read_unit(reader, text, lookup.FLOW, pointer)
    refusals: list[RefusalError] = []
    for states in sets:
        unsuited = None
        if unit is None and _changes_phase(reader, fluid, states):
            unit = reader.output.unit("mass_flow")
        for inlet, temperature in states:
            trial, found = reader.scratch(), None
            try:
                found = read_fluid(trial, fluid, inlet, temperature)
                return _adopt(reader, trial, fluid, found, unit, pointer)
            except RefusalError as error:
                refusals.append(error)
                unsuited = unsuited or (None if found is None else error)
        if unsuited is not None:
            raise unsuited
    if len({each.detail for each in refusals}) == 1:
        raise refusals[0]
    unit = unit or reader.output.unit("mass_flow")
    reader.output.flow = replace(reader.output.flow, unit=unit)
    return unit


def _changes_phase(reader: Reader, fluid: Fluid, states: list[State]) -> bool:
    phases = set()
    for inlet, temperature in states:
        with suppress(RefusalError):
            phases.add(read_fluid(reader.scratch(), fluid, inlet, temperature).phase)
    return len(phases) > 1


def _adopt(
    reader: Reader, trial: Reader, fluid: Fluid, found: InletFluid, unit: Unit | None, pointer: str
) -> Unit:
    """Take on a trial's flow unit and assumptions."""
    if unit is None:
        set_answer_flow_unit(trial, found)
        unit = lookup.UNITS[trial.output.flow.unit.name]
    reader.output.flow = flow_unit_for(trial, unit, found, pointer)
    if _has_one_density(trial, fluid, found):
        trial.notes.assumptions.append(_ONE_DENSITY)
    for note in trial.notes.assumptions:
        reader.notes.assume_once(note)
    return unit


def _has_one_density(reader: Reader, fluid: Fluid, found: InletFluid) -> bool:
    stated = fluid.gas or (fluid if found.medium.compressible and not found.phases else None)
    if stated is None or stated.density is None:
        return False
    return reader.parse(stated.density, lookup.DENSITY, "")[1].kind == "density"


def _read_valves(reader: Reader, request: ModelRequest) -> tuple[Valve, Valve]:
    piping = request.piping
    forward = backward = read_installation(reader, request.valve, read_pipes(reader, piping)).valve
    if piping is not None:
        trial = reader.scratch()
        exchanged = replace(
            piping, inlet_diameter=piping.outlet_diameter, outlet_diameter=piping.inlet_diameter
        )
        backward = read_installation(trial, request.valve, read_pipes(trial, exchanged)).valve
    if isinstance(forward.curve, MakerTable) and (last := forward.curve.openings[-1]) < 1:
        is_rising = forward.full_open != forward.curve.trims[-1]
        fact = f"The table ends at {100 * last:.3g} %. From there on, the coefficient " + (
            "rises in a straight line to the rating." if is_rising else "stays at its last value."
        )
        cure = "Complete the table, if the valve opens further."
        reader.notes.assumptions.append(assumption("table_extended", fact, cure=cure))
    return forward, backward


def _direction(valve: Valve) -> Direction:
    pole = piping_factor_pole(valve) * (1 - ROUNDING)
    # Without fittings the size sets no limit, as in a single solve.
    largest = largest_kv(valve if valve.has_fittings else replace(valve, size=None))
    return Direction(valve, pole, replace(valve, total_loss=0.0), largest)
