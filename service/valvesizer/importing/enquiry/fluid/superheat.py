"""A temperature that is given as saturation, or as a superheat."""

import re
from functools import lru_cache

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.values import CHOOSE, Values, in_si, split_quantity, written
from valvesizer.inputs.fluid.reader import read_fluid
from valvesizer.inputs.reader import Reader
from valvesizer.properties.names.advice import advice_on
from valvesizer.properties.names.written import read_name
from valvesizer.schemas.common import Note, Quantity, UnitOptions
from valvesizer.schemas.equipment import Fluid
from valvesizer.units.lookup import TEMPERATURE, known_unit

_SAME_TEMPERATURE = 3.0  # K
_OFTEN_MOIST = {"air", "nitrogen", "oxygen", "hydrogen", "methane", "carbon dioxide", "chlorine"}


def is_steam(values: Values) -> bool:
    name = str(values.by_path.get("fluid.name", ""))
    known = read_name(name) if name else None
    is_named = known is not None and known.fluid.name == "steam"
    return is_named or "steam" in f"{name} {values.by_path.get('fluid.phase')}".lower()


def take_saturation(values: Values) -> None:
    """The temperature's cell says "Sat.", so the phase must say which side of saturation."""
    by_path, column = values.by_path, values.columns["temperature"]
    del by_path["temperature"]
    name, phase = str(by_path.get("fluid.name", "")), by_path.get("fluid.phase")
    if (is_steam(values) and phase != "liquid") or "fluid.vapor_fraction" in by_path:
        return
    known = read_name(name) if name else None
    if known is not None and known.fluid.name == "steam":
        return  # beside the phase liquid, which is then refused
    if known is None or known.fluid.kind not in ("pure", "blend"):
        if known is None and phase == "liquid" and "fluid.vapor_pressure" in by_path:
            return  # a stated liquid is sized without its temperature
        cure = (known is None and advice_on(name)) or "Give the number."
        fact = "Saturation is known only for a pure fluid that can be looked up."
        raise RefusalError("missing_input", fact, "/temperature", cure=cure)
    is_water = known.fluid.name == "water" and not re.search(r"(?i)h[2₂]o", name)
    phase = phase or known.phase or ("liquid" if is_water else None)
    if phase not in ("liquid", "gas") or known.phase not in (None, phase):
        detail = "A saturated fluid may be liquid or vapour."
        raise RefusalError(
            "missing_input",
            detail,
            "/temperature",
            cure="Say which in its name or under Phase, or give a Mass vapour fraction.",
        )
    if phase == "gas" and known.fluid.name in _OFTEN_MOIST:
        detail = "For this gas, saturated could mean with water."
        raise RefusalError("missing_input", detail, "/temperature", cure="Give the number.")
    by_path["fluid.vapor_fraction"] = 0.0 if phase == "liquid" else 1.0
    values.columns = values.columns | {"fluid.vapor_fraction": column}
    side = "liquid" if phase == "liquid" else "vapour"
    message = f"The fluid is taken as saturated {side} at the inlet, from {column.name}."
    values.notes.append(Note("list_reading", message))


def add_superheat(values: Values, options: dict[str, Value]) -> None:
    """Set the temperature to that of saturation at the inlet, and the superheat more."""
    by_path, column = values.by_path, values.columns["superheat"]
    try:
        number, unit = split_quantity(by_path.pop("superheat"), TEMPERATURE)
        if not number and "temperature" not in by_path and is_steam(values):
            return
        name = "steam" if is_steam(values) else by_path.get("fluid.name")
        if name is None or "inlet_pressure" not in by_path or number < 0:
            detail = "a superheat is 0 or more, and needs a fluid's name and the inlet pressure."
            raise RefusalError("missing_input", detail)
        basis, ambient = (
            (options | by_path).get("pressure_basis"),
            by_path.get("atmospheric_pressure"),
        )
        inlet = written(by_path["inlet_pressure"])
        boiling = _saturation(str(name), inlet, basis, written(ambient) if ambient else None)
    except RefusalError as error:
        raise error.about(f"Column {column.name}").at("/temperature") from None
    kelvin = boiling + number * unit.factor
    shown = known_unit("degF" if unit.us else "degC") or unit
    found = f"{shown.from_si(kelvin):.6g} {shown.name}"
    given = in_si("temperature", by_path.get("temperature", ""))
    if "temperature" not in by_path:
        by_path["temperature"] = Quantity(float(f"{shown.from_si(kelvin):.6g}"), shown.name)
        message = f"The temperature is {found}: saturation at the inlet, and {column.name} more."
        values.notes.append(Note("list_reading", message))
    elif given is not None and abs(given[1] - kelvin) > _SAME_TEMPERATURE:
        raise RefusalError(
            "inconsistent_input",
            f"The column {column.name} makes the temperature {found}, but "
            f"{values.columns['temperature'].name} has {written(by_path['temperature'])}.",
            "/temperature",
            cure=CHOOSE,
        )


@lru_cache(maxsize=256)
def _saturation(name: str, pressure: str, basis: Value | None, ambient: str | None) -> float:
    bases = UnitOptions(
        pressure_basis="gauge" if basis == "gauge" else "absolute" if basis == "absolute" else None,
        atmospheric_pressure=ambient,
    )
    reader, fluid = (
        Reader(bases),
        Fluid(name=re.sub(r"(?i)superheated", "", name)[:100], vapor_fraction=1.0),
    )
    inlet = reader.line_pressure(pressure, "inlet_pressure", "/inlet_pressure")
    temperature = read_fluid(reader, fluid, inlet, None).temperature
    if temperature is None:
        raise RefusalError(
            "missing_input", "the fluid has no boiling point.", cure="Give its temperature."
        )
    return temperature
