"""What a column can hold: the flat fields of a request, and the few that only a list has."""

from typing import Literal, NamedTuple

from valvesizer.units import lookup
from valvesizer.units.lookup import Dimension

Kind = Dimension | Literal["number", "percent", "text", "choice"]


class Field(NamedTuple):
    """What a column holds. A term is used only by a selection, so it never fails a sizing."""

    path: str
    kind: Kind
    is_term: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.kind not in ("text", "choice")


def _fields(kind: Kind, paths: str, is_term: bool = False) -> list[Field]:
    return [Field(path, kind, is_term) for path in paths.split()]


FIELDS = [
    *_fields("text", "tag case fluid.name piping.schedule flow_unit"),
    *_fields("choice", "fluid.phase valve.style valve.characteristic"),
    *_fields("choice", "pressure_basis flow_basis units explain"),
    *_fields("percent", "fluid.concentration travel"),
    *_fields("number", "fluid.specific_gravity fluid.specific_heat_ratio fluid.compressibility"),
    *_fields("number", "fluid.vapor_fraction cv kv safety_factor valve.rated_cv valve.rated_kv"),
    *_fields("number", "valve.fl valve.xt valve.fd valve.xfz valve.c1 valve.km valve.strouhal"),
    *_fields("number", "valve.rangeability valve.sigma_limit valve.acoustic_efficiency"),
    *_fields("number", "valve.stages valve.last_stage_ratio"),
    *_fields(lookup.FLOW, "flow"),
    *_fields(lookup.PRESSURE, "inlet_pressure outlet_pressure pressure_drop atmospheric_pressure"),
    *_fields(lookup.PRESSURE, "fluid.vapor_pressure fluid.critical_pressure"),
    *_fields(lookup.TEMPERATURE, "temperature superheat"),
    *_fields(lookup.DENSITY, "fluid.density"),
    *_fields(lookup.MOLAR_MASS, "fluid.molar_mass"),
    *_fields(lookup.VISCOSITY, "fluid.viscosity"),
    *_fields(lookup.VELOCITY, "fluid.speed_of_sound"),
    *_fields(lookup.LENGTH, "valve.size piping.inlet_diameter piping.outlet_diameter"),
    *_fields(lookup.LENGTH, "piping.wall_thickness"),
    *_fields(lookup.TEMPERATURE, "standard_conditions.temperature"),
    *_fields(lookup.PRESSURE, "standard_conditions.pressure"),
    # The gas beside a liquid.
    *_fields("text", "fluid.gas.name"),
    *_fields(lookup.DENSITY, "fluid.gas.density"),
    *_fields(lookup.MOLAR_MASS, "fluid.gas.molar_mass"),
    *_fields("number", "fluid.gas.specific_gravity fluid.gas.specific_heat_ratio"),
    *_fields("number", "fluid.gas.compressibility"),
    *_fields("text", "glycol_type"),
    # What an output with a row a case keeps of the first reading.
    *_fields("text", "reading_problem reading_warnings"),
    *_fields("text", "service model body_material leakage_class duty", is_term=True),
    *_fields(lookup.PRESSURE, "design_pressure shutoff_pressure_drop", is_term=True),
    *_fields(lookup.PRESSURE, "circuit_pressure_drop", is_term=True),
    *_fields(lookup.TEMPERATURE, "design_temperature", is_term=True),
    *_fields("number", "criteria.max_noise criteria.min_pressure_class pn", is_term=True),
    *_fields(lookup.VELOCITY, "criteria.max_velocity", is_term=True),
]
BY_PATH = {field.path: field for field in FIELDS}

LINE_PRESSURES = ("inlet_pressure", "outlet_pressure")
PRESSURES = (*LINE_PRESSURES, "pressure_drop")
DENSITIES = ("fluid.density", "fluid.specific_gravity")
WEIGHTS = (*DENSITIES, "fluid.molar_mass")
OPENINGS = ("cv", "kv", "travel")
SOLVED_FROM = frozenset(("flow", "cv", "kv", *PRESSURES))
# Those that may differ from one case of a valve to the next.
BY_CASE = frozenset(
    (
        *("flow", "temperature", "superheat", *PRESSURES, *OPENINGS),
        *(path for path in BY_PATH if path.startswith("fluid.")),
    )
)


def pointer_to(path: str) -> str:
    return "/" + path.replace(".", "/")


def noun_of(path: str) -> str:
    """Name a field in plain words: `fluid.vapor_pressure` is "vapor pressure"."""
    return path.removeprefix("fluid.").removeprefix("criteria.").replace(".", " ").replace("_", " ")
