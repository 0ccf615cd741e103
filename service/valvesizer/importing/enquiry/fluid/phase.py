"""The phase of a fluid that cannot be looked up, where the row leaves only one."""

import re
from functools import lru_cache

from valvesizer.importing.enquiry.cases.values import Values, in_si, kind_of, number_in
from valvesizer.importing.enquiry.fields import DENSITIES, WEIGHTS
from valvesizer.importing.enquiry.fluid.densities import api_gravity
from valvesizer.importing.enquiry.header_words import meanings_of
from valvesizer.properties.names.written import read_name
from valvesizer.schemas.common import Note
from valvesizer.vocabulary.fluids import (
    carries_solids,
    is_always_liquid,
    is_named_as_gas,
    may_be_airborne,
)

_NAME, _PHASE, _FRACTION = "fluid.name", "fluid.phase", "fluid.vapor_fraction"
_GRAVITY = "fluid.specific_gravity"
_LIGHTEST_LIQUID = 500.0  # kg/m3; a gas is seldom denser
_LIGHTER_THAN_ANY_LIQUID = 60.0  # kg/m3; liquid hydrogen has 71
_HEAVIER_THAN_STEAM = 0.8  # as a gravity; steam's is 0.62 against air
_OF_A_GAS = ("fluid.specific_heat_ratio", "fluid.compressibility")
_LIGHTER_THAN_LPG = 0.04  # kg/mol
_OF_A_LIQUID = (*DENSITIES, "fluid.vapor_pressure")
_GAS_MEASURE = re.compile(r"(?i:scf)|Nm3")


def imply_phase(values: Values) -> None:
    by_path = values.by_path
    density = in_si("fluid.density", by_path.get("fluid.density", ""))
    if density and density[0] == "density" and density[1] >= _LIGHTEST_LIQUID:
        phase, cause = "liquid", "its density"
    elif _GRAVITY in by_path and values.is_measured_as_liquid():
        phase, cause = "liquid", "the unit of its flow"
    else:
        return
    if _FRACTION not in by_path and "flow" not in values.gas:
        _take(values, phase, cause)


def imply_liquid(values: Values) -> None:
    """A name that cannot be looked up, such as "Produced water", with a gravity."""
    by_path = values.by_path
    name = str(by_path[_NAME])[:100]
    if _FRACTION in by_path or "flow" in values.gas or not _may_name_a_liquid(name):
        return
    column = values.columns[_GRAVITY]
    if values.is_measured_as_liquid():
        imply_phase(values)
    elif may_be_airborne(name):
        return
    elif column.label.phase == "liquid":
        _take(values, "liquid", f"the column {column.name}")
    elif (
        number_in(by_path[_GRAVITY]) >= _HEAVIER_THAN_STEAM
        and by_path.keys().isdisjoint(_OF_A_GAS)
        and (is_always_liquid(name) or carries_solids(name))
    ):
        _take(values, "liquid", "its name")


@lru_cache(maxsize=1024)
def _may_name_a_liquid(name: str) -> bool:
    return not read_name(name) and "gas" not in meanings_of(name)[0]


def imply_gas(values: Values) -> None:
    """A name that cannot be looked up, such as "Fuel gas", with what rules out its liquid."""
    name = str(values.by_path[_NAME])[:100]
    if _FRACTION in values.by_path or "flow" in values.gas or not _names_a_gas(name):
        return
    if _has_molar_mass_of_gas(values) or _has_density_of_gas(values):
        _take(values, "gas", "its name")


@lru_cache(maxsize=1024)
def _names_a_gas(name: str) -> bool:
    is_named = not read_name(name) and is_named_as_gas(name)
    return is_named and {"liquid", "water"}.isdisjoint(meanings_of(name)[0])


def _has_molar_mass_of_gas(values: Values) -> bool:
    by_path = values.by_path
    molar_mass = in_si("fluid.molar_mass", by_path.get("fluid.molar_mass", ""))
    kind = kind_of("flow", by_path.get("flow", ""))
    if molar_mass is None or kind != "mass_flow":
        return "fluid.molar_mass" in by_path and kind == "molar_flow"
    return molar_mass[1] < _LIGHTER_THAN_LPG and by_path.keys().isdisjoint(_OF_A_LIQUID)


def _has_density_of_gas(values: Values) -> bool:
    """A gravity alone does not tell, nor one beside Sm3: both are used for liquefied gas too."""
    by_path = values.by_path
    if "fluid.vapor_pressure" in by_path or values.is_measured_as_liquid():
        return False
    if density := in_si("fluid.density", by_path.get("fluid.density", "")):
        return density[0] == "density" and density[1] < _LIGHTER_THAN_ANY_LIQUID
    return _GRAVITY in by_path and (
        values.columns[_GRAVITY].label.phase == "gas"
        or not by_path.keys().isdisjoint(_OF_A_GAS)
        or bool(_GAS_MEASURE.search(values.flow_unit()))
    )


def _take(values: Values, phase: str, cause: str) -> None:
    values.by_path[_PHASE] = phase
    values.notes.append(Note("phase", f"The fluid is taken as a {phase}, from {cause}."))


def imply_phase_from_unit(values: Values) -> None:
    """Only a liquid has an API gravity, and only a gas a density in kg/Nm3."""
    by_path, name = values.by_path, values.by_path.get(_NAME)
    if _FRACTION in by_path or "flow" in values.gas or (name and read_name(str(name))):
        return
    heading = values.columns["flow"].label.phase if "flow" in by_path else None
    if api_gravity(values) is not None and by_path.keys().isdisjoint(WEIGHTS[1:]):
        phase, cause = "liquid", "its API gravity"
    elif heading not in ("liquid", "water") and any(
        kind_of(path, by_path.get(path, "")) == "molar_mass"
        and values.columns[path].path == "fluid.density"
        for path in ("fluid.density", "fluid.molar_mass")
    ):
        phase, cause = "gas", "its normal density"
    else:
        return
    _take(values, phase, cause)
