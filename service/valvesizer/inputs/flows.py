"""Between a flow in the caller's terms and the mass flow that the equations use."""

import re

from valvesizer.errors import RefusalError
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.notes import assumption, warning
from valvesizer.inputs.output_units import FlowUnit
from valvesizer.inputs.reader import FLOW, Reader, as_text
from valvesizer.schemas.common import Measure, Note
from valvesizer.units import lookup
from valvesizer.units.lookup import find_unit, with_basis
from valvesizer.units.unit import Unit

_LIQUID_VOLUME = Note(
    "liquid_volume", "A liquid's volume is taken at the inlet, since only a gas has a flow basis."
)
_TONS = re.compile(r"\dtp[hd]$")
_METRIC_TONS = assumption(
    "metric_tons",
    "The tons are taken as metric.",
    cure="For short tons, write ton(US)/h or ton(US)/d.",
)
_NORMAL_IS_FIXED = warning(
    "input_ignored",
    "The standard conditions are not used for the flow: a normal volume is at 0 °C and 101.325 "
    "kPa.",
    cure="Write Sm3 for a volume at your own conditions.",
)


def read_flow(reader: Reader, given: Measure, fluid: InletFluid) -> float:
    """The mass flow."""
    value, unit = reader.parse(given, lookup.FLOW, "/flow")
    reader.to_si(value, unit, FLOW, "/flow")
    reader.output.given_flow = flow_unit = flow_unit_for(reader, unit, fluid, "/flow")
    if unit.kind == "mass_flow":
        reader.output.seen["mass_flow"] = unit
        if unit.name in ("t/h", "t/d") and _TONS.search(lookup.fold(as_text(given))):
            reader.notes.assumptions.append(_METRIC_TONS)
    return value * flow_unit.kilograms


def set_answer_flow_unit(reader: Reader, fluid: InletFluid) -> None:
    """`flow_unit`, or else the request's own, or else the system's for the phase."""
    options, output = reader.options, reader.output
    if options.flow_unit is not None:
        try:
            unit = find_unit(options.flow_unit, reader.readable(lookup.FLOW))
        except RefusalError as error:
            raise error.at("/flow_unit") from None
    elif output.given_flow is not None and options.units is None:
        output.flow = output.given_flow
        return
    else:
        unit = output.unit(fluid.phase)
        if unit.kind == "molar_flow" and fluid.molar_mass is None:
            unit = output.unit("mass_flow")
    output.flow = flow_unit_for(reader, unit, fluid, "/flow_unit")


def flow_unit_for(reader: Reader, unit: Unit, fluid: InletFluid, pointer: str) -> FlowUnit:
    if unit.kind == "mass_flow":
        return FlowUnit(unit, unit.factor)
    if fluid.phase == "two_phase":
        is_whole = unit.kind == "molar_flow" and fluid.molar_mass is not None
        if not (is_whole or (unit.basis or reader.options.flow_basis) == "actual"):
            raise RefusalError(
                "ambiguous_quantity",
                f"With two phases, {unit.name} could be of the liquid, of the gas or of both.",
                pointer,
                cure="Give the whole mass flow, such as in kg/h.",
            )
    elif fluid.phase == "liquid":
        is_dense = fluid.is_dense
        if unit.kind == "molar_flow" and unit.basis is not None and not is_dense:
            raise RefusalError(
                "wrong_dimension",
                f"{unit.name} is a standard volume of gas, and this fluid is a liquid.",
                pointer,
                cure="Use a unit such as m3/h, gpm or kg/h.",
            )
        basis = reader.options.flow_basis
        if basis in ("normal", "standard") and unit.kind == "volume_flow":
            if is_dense and unit.stem and unit.basis is None and _is_mixture(fluid):
                unit = with_basis(unit, basis)
            else:
                reader.notes.assume_once(_LIQUID_VOLUME)
    elif unit.kind == "volume_flow" and unit.basis is None:
        if not unit.stem and fluid.looked_up is not None and pointer == "/flow":
            raise RefusalError(
                "phase_mismatch",
                f"{unit.name} is a liquid's unit, but at this pressure and temperature the fluid "
                "is a gas.",
                pointer,
                cure="Check both, or use a unit such as Nm3/h, scfm or kg/h.",
            )
        if reader.options.flow_basis is None:
            raise flow_basis_required(unit, pointer)
        unit = with_basis(unit, reader.options.flow_basis)
    if unit.kind == "volume_flow":
        return FlowUnit(unit, unit.factor * fluid.medium.density)
    if fluid.molar_mass is None:
        raise RefusalError(
            "missing_input",
            f"A flow in {unit.name} needs the molar mass.",
            "/fluid/molar_mass",
            cure="State fluid.molar_mass, or use a mass flow such as kg/h.",
        )
    if unit.basis == "normal" and reader.options.standard_conditions and pointer == "/flow":
        reader.notes.warnings.append(_NORMAL_IS_FIXED)
    unit = reader.bind(unit)
    return FlowUnit(unit, unit.factor * fluid.molar_mass)


def _is_mixture(fluid: InletFluid) -> bool:
    return fluid.looked_up is not None and fluid.looked_up.composition is not None


def flow_basis_required(unit: Unit, pointer: str) -> RefusalError:
    model = unit if unit.stem else lookup.UNITS["m3/h"]
    actual, normal, standard = (
        with_basis(model, basis).name for basis in ("actual", "normal", "standard")
    )
    return RefusalError(
        "flow_basis_required",
        f"For a gas, {unit.name} could be an actual or a standard volume.",
        pointer,
        cure=f"Write {actual} (at the inlet), {normal} (at 0 °C) or {standard}, or set flow_basis.",
    )
