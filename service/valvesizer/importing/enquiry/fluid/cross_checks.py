"""What a row gives that only the fluid's properties can settle: heads, phases and second flows."""

from contextlib import suppress
from math import isclose

import msgspec

from valvesizer.errors import RefusalError, listed
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.list_case import nested
from valvesizer.importing.enquiry.cases.values import CHOOSE, SIDES, Values, in_si, kind_of, written
from valvesizer.importing.enquiry.fields import LINE_PRESSURES, WEIGHTS, pointer_to
from valvesizer.inputs.duty import Duty, read_duty
from valvesizer.inputs.notes import warning
from valvesizer.inputs.pressures import head_in, read_line_pressures, read_pressures
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.solves import FlowRequest
from valvesizer.sizing.constants import GRAVITY
from valvesizer.units.lookup import UNITS

_BY_PHASE = (*WEIGHTS, "fluid.viscosity")
_OTHER_SIDE = {"liquid": "gas", "gas": "liquid", "steam": "liquid"}
_OF_THE_INLET = ("fluid.", "standard_", "atmospheric_", "pressure_", "flow_basis", "temperature")
_SAME_FLOW = 0.03
_STANDARD_KELVIN = 288.15
_NEAR = 25.0  # K, within which a liquid's volume changes by under 3 %


def check_against_fluid(values: Values, options: dict[str, Value]) -> None:
    """Settle what depends on the fluid. Most rows have nothing, and look nothing up here."""
    by_path = values.by_path
    _convert_heads(values, options)
    labels = ((path, values.columns[path].label) for path in _BY_PHASE if path in by_path)
    sides = {path: SIDES[each.phase] for path, each in labels if each.phase and not each.choices}
    is_standard = "flow" in by_path and values.columns["flow"].basis in ("standard", "normal")
    is_standard = is_standard and kind_of("flow", by_path["flow"]) == "volume_flow"
    if not (sides or is_standard or values.other_flows):
        return
    duty = _in_its_phase(values, options, sides)
    if duty is None:
        return  # the solve refuses it, and says why
    if is_standard:
        _check_standard_volume(values, duty)
    for column, flow in values.other_flows:
        _check_flow(values, duty, column, flow)


def _duty_of(fields: dict[str, Value]) -> Duty:
    """Read the fluid at the inlet; or at the outlet, where the inlet pressure is to be found."""
    kept = {p: v for p, v in fields.items() if p.startswith(_OF_THE_INLET) or p in LINE_PRESSURES}
    try:
        request = msgspec.convert(nested(kept), FlowRequest)
    except msgspec.ValidationError as error:
        raise RefusalError("invalid_request", str(error)) from None
    reader, flow = Reader(request), fields.get("flow")
    if request.pressure_drop is None:
        inlet, outlet = read_line_pressures(reader, request.inlet_pressure, request.outlet_pressure)
        inlet = inlet or outlet
    else:
        inlet = read_pressures(reader, request, request.fluid, request.temperature)[0]
    measured = flow if isinstance(flow, str | Quantity) else None
    return read_duty(reader, request.fluid, request.temperature, inlet, measured)


def _convert_heads(values: Values, options: dict[str, Value]) -> None:
    """Turn a line pressure that is given as a head of the liquid into a gauge pressure."""
    by_path = values.by_path
    heads = {}
    for path in LINE_PRESSURES:
        if isinstance(given := by_path.get(path), (str, Quantity)) and (head := head_in(given)):
            heads[path] = head
    if not heads:
        return
    fields = {p: v for p, v in (options | by_path).items() if p not in (*heads, "pressure_drop")}
    fluid = _duty_of({"fluid.phase": "liquid"} | fields).fluid
    if fluid.phase != "liquid":
        fact = f"Only a liquid's pressure can be a head, and this fluid is {fluid.phase}."
        cure = "Give it in a unit such as barg."
        raise RefusalError("wrong_dimension", fact, pointer_to(min(heads)), cure=cure)
    for path, (height, length) in heads.items():
        unit, column = UNITS["psi" if length.us else "bar"], values.columns[path]
        basis = "a" if column.basis == "absolute" else "g"
        pressure = unit.from_si(height * length.factor * fluid.medium.density * GRAVITY)
        by_path[path] = Quantity(float(f"{pressure:.12g}"), unit.name + basis)
        fact = (
            f"The head under {column.name} is taken as of the liquid, at the valve: "
            f"{pressure:.4g} {unit.name}{basis}."
        )
        values.notes.append(Note("liquid_head", fact))


def _in_its_phase(values: Values, options: dict[str, Value], sides: dict[str, str]) -> Duty | None:
    """Read the duty, less any `Gas SG` of a liquid or `Liquid viscosity` of a gas."""
    try:
        duty = _duty_of(options | values.by_path)
    except RefusalError as error:
        # As where the liquid was given its vapour's density.
        if side := next(
            (s for path, s in sides.items() if pointer_to(path) == error.pointer), None
        ):
            with suppress(RefusalError):
                return _without_side(values, options, sides, side)
        return None
    other = _OTHER_SIDE.get(duty.fluid.phase)
    unfit = [path for path, side in sides.items() if side == other]
    # A molar mass sets no liquid's Cv, and a dense fluid goes by either name.
    if not unfit or duty.fluid.is_dense or (other == "gas" and unfit == ["fluid.molar_mass"]):
        return duty
    return _without_side(values, options, sides, other or "")


def _without_side(
    values: Values, options: dict[str, Value], sides: dict[str, str], side: str
) -> Duty:
    """Drop one phase's properties, if the row then proves to be of the other."""
    paths, own, duty = [path for path in sides if sides[path] == side], _OTHER_SIDE[side], None
    fact = (
        f"What stands under {listed([values.columns[p].name for p in paths], 'and')} is for a "
        f"{side}"
    )
    with suppress(RefusalError):
        duty = _duty_of({p: v for p, v in (options | values.by_path).items() if p not in paths})
    if duty is None or _OTHER_SIDE.get(duty.fluid.phase) != side:
        raise RefusalError(
            "inconsistent_input",
            f"{fact}, but this row is taken as a {own}.",
            pointer_to(paths[0]),
            cure=f"Give the {own}'s own properties, or say which flows in a column Phase.",
        )
    for path in paths:
        del values.by_path[path]
    fact = f"{fact}, and is not used: this row is a {own}."
    values.notes.append(warning("phase_in_doubt", fact, cure="Check the phase."))
    return duty


def _check_standard_volume(values: Values, duty: Duty) -> None:
    """Warn that a hot liquid takes up more room than it does at 15 °C."""
    kelvin = duty.fluid.temperature or _STANDARD_KELVIN
    if duty.fluid.phase == "liquid" and abs(kelvin - _STANDARD_KELVIN) > _NEAR:
        values.doubt(
            f"The flow under {values.columns['flow'].name} is a standard volume, but is used as "
            "if at the inlet.",
            cure="Give a mass flow, or both a Standard density and the density at the inlet.",
        )


def _check_flow(values: Values, duty: Duty, column: str, flow: Value) -> None:
    """Hold a flow by volume or mole against the mass flow beside it."""
    kind, amount = in_si("flow", flow) or ("", 0.0)
    fluid, is_molar = duty.fluid, kind == "molar_flow"
    mass = amount * ((fluid.molar_mass or 0.0) if is_molar else fluid.medium.density)
    if isclose(mass, duty.mass_flow, rel_tol=_SAME_FLOW):
        return
    both = f"The columns {values.columns['flow'].name} and {column}"
    if mass and (is_molar or fluid.phase == "liquid"):
        fact = (
            f"{both} give different flows, {written(values.by_path['flow'])} and {written(flow)}."
        )
        raise RefusalError("inconsistent_input", fact, "/flow", cure=CHOOSE)
    fact = f"{both} both hold a flow. The first is sized; check that the second is the same."
    values.notes.append(warning("column_ignored", fact))
