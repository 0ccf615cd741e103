"""Densities that may not be the one at the inlet: at a reference temperature, or as degrees API."""

from math import isclose

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.cells import HEAVIEST_NORMAL_DENSITY
from valvesizer.importing.enquiry.cases.column_names import MAY_BE_AT_ZERO
from valvesizer.importing.enquiry.cases.values import Values, in_si, split_quantity
from valvesizer.importing.enquiry.fields import DENSITIES, WEIGHTS, pointer_to
from valvesizer.importing.enquiry.headers import API_REFERENCE, API_UNIT
from valvesizer.inputs.notes import warning
from valvesizer.properties.names.written import read_name
from valvesizer.units.lookup import DENSITY

_NEAR = 15.0  # K, within which a liquid's density changes by about 1 %
_AS_AT_THE_INLET = "but is used as if at the inlet."
_GIVE_IT = "Give the value at the inlet temperature."


def check_densities(values: Values) -> None:
    by_path = values.by_path
    for path in DENSITIES:
        if path in by_path and values.columns[path].label.has_reference:
            _check_reference(values, path)
    if "fluid.density" in by_path:
        _check_api_gravity(values)
        _check_normal_density(values)


def api_gravity(values: Values) -> float | None:
    try:
        number, unit = split_quantity(values.by_path["fluid.density"], DENSITY)
    except RefusalError:
        return None
    return number if unit.name == API_UNIT else None


def _check_reference(values: Values, path: str) -> None:
    """A density at 15 °C is not the one in a hot line."""
    by_path, column = values.by_path, values.columns[path]
    density = in_si(path, by_path[path])
    is_gas = by_path.get("fluid.phase") == "gas" or (
        density is not None and density[0] == "molar_mass"
    )
    if is_gas and (path == "fluid.specific_gravity" or not density or density[0] == "molar_mass"):
        return
    known = read_name(str(by_path.get("fluid.name", "")))
    if known is not None and known.fluid.name == "natural gas" and path != "fluid.density":
        return
    is_near = _is_near(values, column.label.reference or 0.0)
    is_light = (
        path == "fluid.density" and density is not None and density[1] < HEAVIEST_NORMAL_DENSITY
    )
    others = [
        each for each in (WEIGHTS if is_light else DENSITIES) if each in by_path and each != path
    ]
    message = f"The column {column.name} is at a reference temperature"
    if others or (known is not None and (is_light or not is_near)):
        values.at_reference = column, by_path.pop(path)
        values.on_reference = warning("input_ignored", f"{message}, and is not used.")
        values.notes.append(values.on_reference)
    elif is_light:
        fact = f"{message}."
        raise RefusalError(
            "inconsistent_input",
            fact,
            pointer_to(path),
            cure="For a gas, write its unit as kg/Nm3 or kg/Sm3, or give the molar mass.",
        )
    elif not is_near:
        values.doubt(f"{message}, {_AS_AT_THE_INLET}", cure=_GIVE_IT)


def _is_near(values: Values, celsius: float) -> bool:
    actual = in_si("temperature", values.by_path.get("temperature", ""))
    return actual is None or abs(actual[1] - 273.15 - celsius) <= _NEAR


def _check_api_gravity(values: Values) -> None:
    gravity, column = api_gravity(values), values.columns["fluid.density"]
    if gravity is None:
        return
    if 0 < gravity < 2:
        cure = 'If it is a specific gravity, head it "SG".'
        values.doubt(f"{gravity:g} under {column.name} is taken as degrees API.", cure=cure)
    if not column.label.has_reference and not _is_near(values, API_REFERENCE):
        values.doubt(
            f"The API gravity under {column.name} is at 60 °F, {_AS_AT_THE_INLET}", cure=_GIVE_IT
        )


def _check_normal_density(values: Values) -> None:
    by_path, column = values.by_path, values.columns["fluid.density"]
    if MAY_BE_AT_ZERO not in column.label.keys:
        return
    kind, density = in_si("fluid.density", by_path["fluid.density"]) or ("", 0.0)
    stated = in_si("fluid.molar_mass", by_path.get("fluid.molar_mass", ""))
    if_normal = in_si("fluid.density", f"{density} kg/Nm3")
    if stated and if_normal and not isclose(stated[1], if_normal[1], rel_tol=0.1):
        return  # it cannot be this gas's normal density
    if kind == "density" and density < HEAVIEST_NORMAL_DENSITY:
        values.doubt(
            f"{column.name} is taken as the density at the inlet, in the normal case. If it is at "
            "0 °C and 1 atm, write its unit as kg/Nm3.",
        )
