"""Unit conversion, within a kind and across kinds."""

from math import isclose, pi, sqrt

from valvesizer.errors import RefusalError
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.flows import flow_basis_required
from valvesizer.inputs.fluid.stated import molar_mass_with_unit
from valvesizer.inputs.installation import read_size
from valvesizer.inputs.output_units import rounded
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import UnitOptions
from valvesizer.schemas.lookups import Conversion, ConvertRequest
from valvesizer.sizing.constants import AREA_PER_KV
from valvesizer.units import lookup
from valvesizer.units.lookup import find_unit, with_basis
from valvesizer.units.unit import Unit

# Kinds that can be crossed, in order. Between two neighbours stands the property that joins them,
# and whether it multiplies (1) or divides (-1) on the way to the right.
_CHAINS: list[tuple[list[str], list[tuple[str, int]]]] = [
    (
        ["velocity", "volume_flow", "mass_flow", "molar_flow"],
        [("diameter", 1), ("density", 1), ("molar_mass", -1)],
    ),
    (["kinematic_viscosity", "dynamic_viscosity"], [("density", 1)]),
]
_EXAMPLES = {"diameter": "50 mm", "density": "998 kg/m3", "molar_mass": "18 kg/kmol"}
_ANY_STANDARD = lookup.AT_STATED_CONDITIONS[lookup.ANY]
_FISHERS = ("Cg", "Cs")
_NEVER_NEGATIVE = ("temperature", "density", "molar_mass", "coefficient")


def convert(request: ConvertRequest) -> Conversion:
    reader = Reader(
        UnitOptions(
            atmospheric_pressure=request.atmospheric_pressure,
            standard_conditions=request.standard_conditions,
        )
    )
    any_unit = reader.readable(lookup.ANY)
    source = _unit(request.from_unit, any_unit, "/from_unit")
    target = _unit(request.to_unit, any_unit, "/to_unit")
    asked = target
    if source.kind == target.kind == "pressure":
        source, target = _pressure_bases(request, source, target)
    elif {source.kind, target.kind} == {"volume_flow", "molar_flow"} or "actual" in (
        source.basis,
        target.basis,
    ):
        source = _gas_basis(request, source, target, "/from_unit")
        target = _gas_basis(request, target, source, "/to_unit")

    try:
        si = reader.bind(source).to_si(request.value)
    except RefusalError as error:
        raise error.at("/value") from None
    if si < 0 and (source.kind in _NEVER_NEGATIVE or source.basis in ("gauge", "absolute")):
        raise _impossible(request, "it lies under the absolute zero of its kind")
    try:
        si /= _c1_of(request, source, target)
        if source.kind != target.kind:
            si *= _crossing(reader, request, source, target)
        elif (source.name == "zeta") != (target.name == "zeta"):
            # ΔP = ζ ρ v²/2 through the bore's area, so Kv sqrt(ζ) is a constant.
            constant = _joining(reader, request, "diameter") * sqrt(2) / AREA_PER_KV
            si = constant / sqrt(si) if source.name == "zeta" else (constant / si) ** 2
        value = reader.bind(target).from_si(si * _c1_of(request, target, source))
    except ArithmeticError:
        value = float("inf")
    except RefusalError as error:
        raise error.at(error.pointer or "/value") from None
    if not abs(value) <= 1e100:
        raise _impossible(request, f"it has no finite value in {target.name}")
    unit = request.to_unit.strip() if target is asked else target.name
    return Conversion(value=rounded(value) + 0.0, unit=unit)


def unit_of_quantity(own: str, stated: object) -> str:
    """The `from_unit` of a value that has its `own` unit. A stated one may only add a basis."""
    if not isinstance(stated, str):
        return own
    first, second = (_unit(each, _ANY_STANDARD, "/from_unit") for each in (own, stated))
    bare = with_basis(second, None) if second.stem else second
    is_same = bare.kind == first.kind and bare.offset == first.offset
    if second is not first and not (is_same and isclose(bare.factor, first.factor)):
        raise RefusalError(
            "inconsistent_input",
            f"The value is in {first.name}, but from_unit is {second.name}.",
            "/from_unit",
            cure="Leave out from_unit.",
        )
    return stated


def _unit(spelling: str, dimension: lookup.Dimension, pointer: str) -> Unit:
    try:
        return find_unit(spelling, dimension)
    except RefusalError as error:
        raise error.at(pointer) from None


def _impossible(request: ConvertRequest, reason: str) -> RefusalError:
    return RefusalError(
        "out_of_range",
        f"{request.value:g} cannot be converted: {reason}.",
        "/value",
        cure="Check it.",
    )


def _c1_of(request: ConvertRequest, unit: Unit, other: Unit) -> float:
    """Cg/Cv, where `unit` is one of Fisher's and `other` is another coefficient. Else 1."""
    if unit.name not in _FISHERS or other.name in _FISHERS or other.kind != "coefficient":
        return 1.0
    if request.c1 is None:
        detail = f"{unit.name} crosses to {other.name} only with the valve's c1, such as 34."
        raise RefusalError("missing_input", detail, "/c1")
    return request.c1


def _pressure_bases(request: ConvertRequest, source: Unit, target: Unit) -> tuple[Unit, Unit]:
    """A pressure with no basis is a plain amount, unless the other side has one."""
    if "differential" in (source.basis, target.basis):
        source, plain = with_basis(source, None), with_basis(target, None)
        return source, target if target.basis != "gauge" else plain
    if (source.basis is None) == (target.basis is None):
        return source, target
    bare, pointer = (source, "/from_unit") if source.basis is None else (target, "/to_unit")
    basis = request.pressure_basis
    if basis is None and (source.basis == "absolute" or bare.name in bounds.USUALLY_ABSOLUTE):
        basis = "absolute"
    if basis is None:
        gauge, absolute = (with_basis(bare, each).name for each in ("gauge", "absolute"))
        raise RefusalError(
            "pressure_basis_required",
            f"{bare.name} could be gauge or absolute.",
            pointer,
            cure=(
                f"Write {gauge} or {absolute}, or set pressure_basis. To convert a drop, leave the "
                "basis off both units."
            ),
        )
    marked = with_basis(bare, basis)
    return (marked, target) if bare is source else (source, marked)


def _gas_basis(request: ConvertRequest, unit: Unit, other: Unit, pointer: str) -> Unit:
    if unit.kind != "volume_flow" or unit.basis is not None:
        return unit
    if request.flow_basis is not None:
        return with_basis(unit, request.flow_basis)
    if request.density is None and other.kind == "molar_flow" and other.basis is not None:
        raise flow_basis_required(unit, pointer)
    return unit


def _crossing(reader: Reader, request: ConvertRequest, source: Unit, target: Unit) -> float:
    for kinds, links in _CHAINS:
        if source.kind in kinds and target.kind in kinds:
            start, end = kinds.index(source.kind), kinds.index(target.kind)
            factor = 1.0
            for name, power in links[min(start, end) : max(start, end)]:
                factor *= _joining(reader, request, name) ** power
            return factor if start < end else 1 / factor
    first, second = (unit.kind.replace("_", " ") for unit in (source, target))
    raise RefusalError(
        "wrong_dimension",
        f"{source.name} is a unit of {first}, and {target.name} of {second}.",
        "/to_unit",
        cure=f"Choose a unit of {first} from /v1/units.",
    )


def _joining(reader: Reader, request: ConvertRequest, name: str) -> float:
    """The density, the molar mass, or the area of the diameter."""
    given, pointer = getattr(request, name), f"/{name}"
    if name == "molar_mass" and given is None and request.density is not None:
        is_normal = reader.parse(request.density, lookup.DENSITY, "/density")[1].kind == name
        if is_normal:
            given, pointer = request.density, "/density"
    if given is None:
        raise RefusalError(
            "missing_input", f'This conversion needs {name}, such as "{_EXAMPLES[name]}".', pointer
        )
    if name == "diameter":
        size = read_size(reader, given, pointer)
        return pi / 4 * (size if isinstance(size, float) else size.dn / 1e3) ** 2
    if pointer == "/molar_mass":
        given = molar_mass_with_unit(given)
    dimension, limits = (
        (lookup.DENSITY, bounds.DENSITY)
        if name == "density"
        else (lookup.MOLAR_MASS, bounds.MOLAR_MASS)
    )
    value, unit = reader.parse(given, dimension, pointer)
    if unit.kind != name:
        raise RefusalError(
            "wrong_dimension",
            f"{unit.name} is a normal density, and this conversion needs the actual one, such as "
            '"7.2 kg/m3".',
            pointer,
        )
    return reader.to_si(value, reader.bind(unit), limits, pointer)
