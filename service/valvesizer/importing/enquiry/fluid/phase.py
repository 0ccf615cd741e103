"""The phase of a fluid that cannot be looked up, where the row leaves only one."""

import re
from functools import lru_cache

from valvesizer.importing.enquiry.cases.values import Values, in_si, kind_of
from valvesizer.importing.enquiry.fields import DENSITIES, WEIGHTS
from valvesizer.importing.enquiry.fluid.densities import api_gravity
from valvesizer.importing.enquiry.words.vocabulary import meanings_of
from valvesizer.inputs.fluid.unstated import THICK_LIQUIDS
from valvesizer.properties.names.written import read_name
from valvesizer.schemas.common import Note

_NAME, _PHASE, _FRACTION = "fluid.name", "fluid.phase", "fluid.vapor_fraction"
_GRAVITY = "fluid.specific_gravity"
_LIGHTEST_LIQUID = 500.0  # kg/m3; a gas is seldom denser
_LIGHTER_THAN_ANY_LIQUID = 60.0  # kg/m3; liquid hydrogen has 71
_HEAVIER_THAN_STEAM = 0.8  # as a gravity; steam's is 0.62 against air
_OF_A_GAS = ("fluid.specific_heat_ratio", "fluid.compressibility")
_LIGHTER_THAN_LPG = 0.04  # kg/mol
_OF_A_LIQUID = (*DENSITIES, "fluid.vapor_pressure")
_LIQUEFIED = re.compile(
    r"(?i)l[ií]qu|licu|flüssig|сжиж|液|[ck]ondens|конденс|öl\b|huile|\b(lpg|lng|ngl|py|av|mo)\b"
)
_GAS_MEASURE = re.compile(r"(?i:scf)|Nm3")
_AFTER_THE_FLUID = re.compile(r"(?i)\s(?:to|from|for|with|in|at|ex)\s|\s*[(,]")
_A_GAS = re.compile(
    r"(?i)\b(?:(?:bio|syn|off|ab|brenn|rauch)?gas(?:es)?|vapou?rs?|газ)$"
    r"|\bgas (?:mix|mixture|blend|stream|supply|lift)$|^(?:gaz|gás|gas d[ei]|gas combustible)\b"
)
# The noun ends an English name, and begins a Spanish or Portuguese one.
_ALWAYS_LIQUID = re.compile(
    r"(?i)\b(?:water|effluent|sewage|milk|cream|whey|juice|vinasse|wort|beer|wine"
    r"|(?:lean|rich) amine|oil,? (?:iso )?(?:vg|sae) ?\d+)$"
    rf"|\b(?:{THICK_LIQUIDS}|fioul(?: domestique)?|gazole|heizöl(?: el)?)[\d.%/\s]*$"
    r"|\b(?:sul(?:f|ph)uric|hydrochloric|muriatic|nitric|phosphoric|citric) acid[\d.%\s]*$"
    r"|^(?:agua|água|leche|leite|jugo|suco|caldo|jarabe|xarope|melaza|melaço|vinaza|vinhaça)\b"
)
_SLURRY = re.compile(
    r"(?i)\b(?:slurry|sludge|tailings|pulp|pulpa|polpa|relaves?|lodos?|paper stock|lime milk"
    r"|milk of lime|kalkmilch|lait de chaux|massecuite)\b"
)
_AIRBORNE = re.compile(r"(?i)gas\b|\b(?:air|aire|ar|steam|vapou?r|vent|fumes?|mist)\b|[+&/]")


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
    elif _AIRBORNE.search(name):
        return
    elif column.label.phase == "liquid":
        _take(values, "liquid", f"the column {column.name}")
    elif (
        float(by_path[_GRAVITY]) >= _HEAVIER_THAN_STEAM
        and by_path.keys().isdisjoint(_OF_A_GAS)
        and (_ALWAYS_LIQUID.search(_subject(name)) or carries_solids(name))
    ):
        _take(values, "liquid", "its name")


@lru_cache(maxsize=1024)
def _may_name_a_liquid(name: str) -> bool:
    return not read_name(name) and "gas" not in meanings_of(name)[0]


@lru_cache(maxsize=1024)
def carries_solids(name: str) -> bool:
    return bool(_SLURRY.search(_subject(name))) and not _AIRBORNE.search(name)


def imply_gas(values: Values) -> None:
    """A name that cannot be looked up, such as "Fuel gas", with what rules out its liquid."""
    name = str(values.by_path[_NAME])[:100]
    if _FRACTION in values.by_path or "flow" in values.gas or not _names_a_gas(name):
        return
    if _has_molar_mass_of_gas(values) or _has_density_of_gas(values):
        _take(values, "gas", "its name")


@lru_cache(maxsize=1024)
def _names_a_gas(name: str) -> bool:
    if read_name(name) or _LIQUEFIED.search(name):
        return False
    is_named = bool(_A_GAS.search(_subject(name)))
    return is_named and {"liquid", "water"}.isdisjoint(meanings_of(name)[0])


def _subject(name: str) -> str:
    """What flows: the chlorine of "Chlorine to water"."""
    return _AFTER_THE_FLUID.split(name, maxsplit=1)[0].strip()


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
