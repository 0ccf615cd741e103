"""Properties of a fluid, and the lists of what the service knows."""

from msgspec.structs import asdict

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import describe_fluid
from valvesizer.inputs.fluid.reader import read_fluid
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.inputs.reader import Reader
from valvesizer.results.wording import DENSE_PHASE
from valvesizer.schemas.common import UnitOptions
from valvesizer.schemas.lookups import (
    FluidEntry,
    FluidList,
    Properties,
    PropertiesRequest,
    StyleEntry,
    StyleList,
    UnitEntry,
    UnitList,
)
from valvesizer.sizing.styles import STYLES
from valvesizer.units.definitions import CEFACT_CODES
from valvesizer.units.lookup import SPELLED_UNITS

# These speak of a flow through a valve, and a look-up has none.
_SIZING_NOTES = (
    "inlet_pressure",
    "choking_unchecked",
    "cavitation_unchecked",
    "viscosity_unchecked",
)


def find_properties(request: PropertiesRequest) -> Properties:
    """The properties that a solve would use at this inlet state."""
    reader = Reader(
        UnitOptions(
            pressure_basis=request.pressure_basis,
            atmospheric_pressure=request.atmospheric_pressure,
            units=request.units,
        ),
        request,
    )
    pressure = None
    if request.pressure is not None:
        pressure = reader.line_pressure(request.pressure, "inlet_pressure", "/pressure")
    try:
        fluid = read_fluid(reader, request.fluid, pressure, reader.temperature(request.temperature))
    except RefusalError as error:
        if error.pointer != "/inlet_pressure":
            raise
        if error.code == "missing_input":
            error.cure = 'Add pressure, such as "6 barg".'
        raise error.at("/pressure") from None
    if fluid.is_dense:
        reader.notes.warnings.append(warning("dense_phase", DENSE_PHASE))
    return Properties(
        **asdict(describe_fluid(fluid, reader.output)),
        pressure=None if pressure is None else reader.output.quantity("inlet_pressure", pressure),
        assumptions=[note for note in reader.notes.assumptions if note.code not in _SIZING_NOTES],
        warnings=worst_first(n for n in reader.notes.warnings if n.code not in _SIZING_NOTES),
    )


def list_units() -> UnitList:
    codes = {name: code for code, name in CEFACT_CODES.items()}
    entries = [
        UnitEntry(
            name=unit.name,
            kind="standard_flow" if unit.kind == "molar_flow" and unit.basis else unit.kind,
            basis="standard" if unit.basis == "standard_us" else unit.basis,
            aliases=[text for text in dict.fromkeys(others) if text != unit.name],
            code=codes.get(unit.name),
        )
        for unit, others in SPELLED_UNITS
    ]
    return UnitList(units=sorted(entries, key=lambda entry: entry.kind))


def list_valve_styles() -> StyleList:
    return StyleList(
        styles=[StyleEntry(name=name, **style._asdict()) for name, style in STYLES.items()],
        source="IEC 60534-2-1:2011, Table D.2",
    )


def list_fluids() -> FluidList:
    from valvesizer.properties.names.listed import FLUIDS  # which loads CoolProp

    return FluidList(
        fluids=[
            FluidEntry(name=fluid.name, kind=fluid.kind, aliases=list(fluid.aliases))
            for fluid in FLUIDS
        ]
    )
