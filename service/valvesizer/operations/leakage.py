"""The most that a valve's seat may leak in a shop test."""

from valvesizer.errors import RefusalError
from valvesizer.inputs.installation import read_diameter
from valvesizer.inputs.maker_table import one_coefficient
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import SYSTEMS, rounded
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Note, Quantity, UnitOptions
from valvesizer.schemas.shutoff import Leakage, LeakageRequest
from valvesizer.sizing import shutoff
from valvesizer.sizing.capacity import turbulent_capacity
from valvesizer.sizing.constants import AIR_MOLAR_MASS, ATMOSPHERE, WATER_DENSITY
from valvesizer.sizing.factors import gas_density
from valvesizer.sizing.model import Conditions, Medium, Valve
from valvesizer.sizing.styles import DEFAULT_STYLE, STYLES
from valvesizer.sizing.travel import Trim
from valvesizer.units import lookup
from valvesizer.units.unit import REFERENCE_TEMPERATURES

_TEST_TEMPERATURE = 293.15
_FREE_AIR = gas_density(ATMOSPHERE, REFERENCE_TEMPERATURES["standard"], AIR_MOLAR_MASS)
_FIXED_DROP = warning("input_ignored", "The stated drop is not used: this test is at 50 psi.")


def find_leakage(request: LeakageRequest, full_open: Trim | None = None) -> Leakage:
    """`full_open` has the valve's own factors, where they are known."""
    reader, tightness = Reader(UnitOptions(units=request.units), request), request.leakage_class
    medium = request.test_medium or ("air" if tightness == "VI" else "water")
    if tightness == "VI" and medium == "water":
        fact = "Class VI is tested with air."
        raise RefusalError(
            "inconsistent_input", fact, "/test_medium", cure="Leave out test_medium."
        )
    if request.test_medium is None and tightness != "VI":
        reader.notes.assumptions.append(Note("leakage_test", "The seat is tested with water."))

    is_air, drop = medium == "air", _test_drop(reader, request, medium == "air")
    if tightness in shutoff.SHARE_OF_CAPACITY:
        capacity = _test_capacity(reader, request, full_open, drop, is_air)
        volume = shutoff.SHARE_OF_CAPACITY[tightness] * capacity
    else:
        volume = _by_seat(reader, request, None if is_air else drop)
    return Leakage(
        tag=request.tag,
        leakage=_as_flow(reader, request, volume, is_air),
        leakage_class=tightness,
        test_medium=medium,
        test_pressure_drop=reader.output.quantity("pressure_drop", drop),
        assumptions=reader.notes.assumptions,
        warnings=reader.notes.warnings,
        method="ANSI/FCI 70-2",
    )


def _test_drop(reader: Reader, request: LeakageRequest, is_air: bool) -> float:
    given, is_by_seat = request.test_pressure_drop, request.leakage_class in ("V", "VI")
    if given is None:
        if is_by_seat and not is_air:
            raise RefusalError(
                "missing_input",
                "With water, class V is tested at the largest service drop.",
                "/test_pressure_drop",
                cure='Add test_pressure_drop, such as "40 bar", or set test_medium to air.',
            )
        if not is_by_seat:
            reader.notes.assumptions.append(Note("leakage_test", "The seat is tested at 50 psi."))
        return shutoff.TEST_DROP
    drop = reader.drop(given, "/test_pressure_drop")
    if not (is_by_seat and is_air):
        return drop
    if abs(drop / shutoff.TEST_DROP - 1) > 0.02:
        reader.notes.warnings.append(_FIXED_DROP)
    return shutoff.TEST_DROP


def _test_capacity(
    reader: Reader, request: LeakageRequest, trim: Trim | None, drop: float, is_air: bool
) -> float:
    """What the open valve passes to atmosphere, as a volume of water or of free air."""
    kv = one_coefficient(request.rated_cv, request.rated_kv, "/rated_kv")
    if kv is None:
        fact = f"Class {request.leakage_class} is a share of the rating."
        raise RefusalError("missing_input", fact, "/rated_cv", cure="Add rated_cv or rated_kv.")
    inlet, typical = ATMOSPHERE + drop, STYLES[DEFAULT_STYLE]
    medium = Medium(False, WATER_DENSITY)
    if is_air:
        medium = Medium(True, gas_density(inlet, _TEST_TEMPERATURE, AIR_MOLAR_MASS))
    used = trim.with_kv(kv) if trim else Trim(kv, typical.fl, typical.xt, typical.fd)
    passed = turbulent_capacity(Conditions(medium, inlet, drop), Valve(used), used)
    if trim is None and (is_air or drop > (passed.choked_drop or drop)):
        factor = f"xT {typical.xt:g}, in air at 20 °C" if is_air else f"FL {typical.fl:g}"
        reader.notes.assumptions.append(
            Note("valve_style", f"The valve is taken as a globe valve, with {factor}.")
        )
    return passed.mass_flow / (_FREE_AIR if is_air else WATER_DENSITY)


def _by_seat(reader: Reader, request: LeakageRequest, water_drop: float | None) -> float:
    if request.seat_diameter is None:
        fact = f"Class {request.leakage_class} goes by the seat."
        raise RefusalError(
            "missing_input", fact, "/seat_diameter", cure='Add seat_diameter, such as "4 in".'
        )
    seat = read_diameter(reader, request.seat_diameter, "/seat_diameter")
    if request.leakage_class == "V":
        return shutoff.class_v_leakage(seat, water_drop)
    volume = shutoff.class_vi_leakage(seat)
    if volume is None:
        detail = "Class VI is listed for seats up to 16 in (400 mm). Agree a limit with the maker."
        raise RefusalError("out_of_range", detail, "/seat_diameter")
    return volume


def _as_flow(reader: Reader, request: LeakageRequest, volume: float, is_air: bool) -> Quantity:
    usual = "mL/min"
    if request.leakage_class in shutoff.SHARE_OF_CAPACITY:
        usual = ("scfh" if is_air else "gpm") if reader.output.system is SYSTEMS["us"] else "L/min"
    try:
        unit = lookup.find_unit(
            request.flow_unit or ("m3/s" if request.units == "si" else usual), lookup.FLOW
        )
    except RefusalError as error:
        raise error.at("/flow_unit") from None
    if unit.kind == "molar_flow" and not is_air:
        detail = f"{unit.name} is for a gas. For water use a unit such as mL/min or gpm."
        raise RefusalError("wrong_dimension", detail, "/flow_unit")
    mass = volume * (_FREE_AIR if is_air else WATER_DENSITY)
    amount = {"volume_flow": volume, "mass_flow": mass}.get(unit.kind, mass / AIR_MOLAR_MASS)
    return Quantity(rounded(amount / unit.factor), unit.name)
