"""The inlet pressure and the drop, from whichever of the three were given."""

from msgspec.structs import replace

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.reader import read_fluid
from valvesizer.inputs.reader import DROP, Reader
from valvesizer.schemas.common import Measure
from valvesizer.schemas.curves import CurveRequest
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.selection import Case
from valvesizer.schemas.solves import CvRequest, FlowRequest
from valvesizer.units.lookup import PRESSURE, head_unit
from valvesizer.units.quantities import parse_head
from valvesizer.units.unit import Unit

_AGREEMENT = 0.005


def read_line_pressures(
    reader: Reader, inlet: Measure | None, outlet: Measure | None
) -> tuple[float | None, float | None]:
    return (
        None if inlet is None else reader.line_pressure(inlet, "inlet_pressure", "/inlet_pressure"),
        None
        if outlet is None
        else reader.line_pressure(outlet, "outlet_pressure", "/outlet_pressure"),
    )


def read_pressures(
    reader: Reader,
    given: CvRequest | FlowRequest | CurveRequest | Case,
    fluid: Fluid,
    temperature: Measure | None,
) -> tuple[float | None, float]:
    """The absolute inlet pressure, if it can be known, and the drop."""
    inlet, outlet = read_line_pressures(reader, given.inlet_pressure, given.outlet_pressure)
    drop, given_drop = None, given.pressure_drop
    if given_drop is not None:
        head = head_in(given_drop)
        if head is None:
            drop = reader.drop(given_drop)
        else:
            if isinstance(given_drop, str):
                reader.check_marks(given_drop)
            drop = reader.head(*head, _liquid_density(reader, fluid, temperature, inlet, outlet))
    text = reader.output.text

    if inlet is not None and outlet is not None:
        difference = inlet - outlet
        if difference < DROP.low or difference < 1e-12 * inlet:
            raise RefusalError(
                "inconsistent_input",
                f"The outlet pressure, {text('outlet_pressure', outlet)}, is not below the inlet "
                f"pressure, {text('inlet_pressure', inlet)}.",
                "/outlet_pressure",
                cure="Check whether they are swapped.",
            )
        if drop is not None and abs(difference - drop) > _AGREEMENT * drop * (1 + 1e-9):
            raise RefusalError(
                "inconsistent_input",
                f"The inlet and outlet pressures are {text('pressure_drop', difference)} apart, "
                f"but the drop is given as {text('pressure_drop', drop)}.",
                "/pressure_drop",
                cure="Send only two of them.",
            )
        return inlet, difference

    if drop is None:
        missing = "outlet" if inlet is not None else "inlet" if outlet is not None else None
        raise RefusalError(
            "missing_input",
            "The drop across the valve is missing.",
            f"/{missing}_pressure" if missing else "/pressure_drop",
            cure=(
                "Give two of inlet_pressure, outlet_pressure and pressure_drop; a liquid needs "
                "only pressure_drop."
            ),
        )
    if inlet is not None and drop >= inlet * (1 - 1e-12):
        raise RefusalError(
            "inconsistent_input",
            f"A drop of {text('pressure_drop', drop)} from {text('inlet_pressure', inlet)} would "
            "pass a perfect vacuum.",
            "/pressure_drop",
            cure=(
                f"Give a drop under {text('pressure_drop', inlet)}, or check whether the inlet "
                "pressure is gauge or absolute."
            ),
        )
    return (inlet if outlet is None else outlet + drop), drop


def head_in(given: Measure) -> tuple[float, Unit] | None:
    if isinstance(given, str):
        return parse_head(given)
    unit = None if given.unit in PRESSURE.exact else head_unit(given.unit)
    return None if unit is None else (given.value, unit)


def _liquid_density(
    reader: Reader,
    fluid: Fluid,
    temperature: Measure | None,
    inlet: float | None,
    outlet: float | None,
) -> float:
    """Before the drop is known, the outlet's pressure serves: a liquid's density hardly minds."""
    trial = reader.scratch()
    kelvin = trial.temperature(temperature)
    try:
        found = read_fluid(trial, fluid, inlet or outlet, kelvin, trial=True)
    except RefusalError as error:
        if inlet is not None or error.code != "phase_mismatch":
            raise
        found = read_fluid(trial, replace(fluid, phase="liquid"), None, kelvin)
    if found.phase != "liquid":
        raise RefusalError(
            "wrong_dimension",
            f"Only a liquid's drop can be a head, and this fluid is {found.phase}. For a column "
            "of water write inH2O or mmH2O, or use a unit such as bar or psi.",
            "/pressure_drop",
        )
    return found.medium.density
