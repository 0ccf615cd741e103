"""The requests' fields as keywords, for a type checker. A test holds them against the structs."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Protocol, Required, TypedDict

from valvesizer.schemas.common import FlowBasis, PressureBasis, Quantity, UnitSystem
from valvesizer.schemas.equipment import BodyMaterial, StyleName
from valvesizer.schemas.shutoff import LeakageClass


class PintQuantity(Protocol):
    """A quantity of any pint registry."""

    @property
    def magnitude(self) -> Any: ...

    @property
    def units(self) -> Any: ...


Object = Mapping[str, Any]
Measure = str | Quantity | Object | PintQuantity


class _Ambient(TypedDict, total=False):
    pressure_basis: PressureBasis | None
    atmospheric_pressure: Measure | None


class _Bases(_Ambient, total=False):
    flow_basis: FlowBasis | None
    standard_conditions: Object | None


class _Duty(_Bases, total=False):
    tag: str | None
    temperature: Measure | None
    piping: Object | None
    units: UnitSystem | None
    flow_unit: str | None


class _Solve(_Duty, total=False):
    fluid: Required[Object]
    inlet_pressure: Measure | None
    outlet_pressure: Measure | None
    valve: Object | None
    explain: bool | None


class _Opened(_Solve, total=False):
    cv: float | PintQuantity | None
    kv: float | PintQuantity | None
    travel: float | PintQuantity | None


class CvFields(_Solve, total=False):
    flow: Required[Measure]
    pressure_drop: Measure | None
    safety_factor: float | None


class FlowFields(_Opened, total=False):
    pressure_drop: Measure | None


class PressureDropFields(_Opened):
    flow: Measure


class ConvertFields(_Bases, total=False):
    value: Required[float | PintQuantity]
    from_unit: str
    to_unit: Required[str]
    density: Measure | None
    molar_mass: Measure | None
    diameter: Measure | None
    c1: float | None


class PropertiesFields(_Ambient, total=False):
    fluid: Required[Object]
    pressure: Measure | None
    temperature: Measure | None
    units: UnitSystem | None


class SelectFields(_Duty, total=False):
    cases: Required[Sequence[Object]]
    service: str | None
    fluid: Object | None
    catalog: Sequence[Object] | None
    style: StyleName | None
    duty: Literal["control", "on_off"] | None
    safety_factor: float | None
    criteria: Object | None
    max_candidates: int | None
    model: str | None
    rank_by: Literal["size", "price"] | None
    design_pressure: Measure | None
    design_temperature: Measure | None
    body_material: BodyMaterial | None
    shutoff_pressure_drop: Measure | None
    leakage_class: LeakageClass | None
    document: Object | None
    circuit_pressure_drop: Measure | None
    remarks: Sequence[str] | None
    accepted_warnings: Sequence[Object] | None
    catalog_revision: str | None


class QuoteFields(_Bases, total=False):
    lines: Required[Sequence[Object]]
    document: Object | None
    currency: str | None
    criteria: Object | None
    rank_by: Literal["size", "price"] | None
    safety_factor: float | None
    max_candidates: int | None
    catalog: Sequence[Object] | None
    catalog_revision: str | None
    warnings: Sequence[Object] | None
    units: UnitSystem | None
    flow_unit: str | None


class ModelFields(_Bases, total=False):
    fluid: Required[Object]
    temperature: Measure | None
    valve: Object | None
    piping: Object | None
    flow_unit: str | None
    pressure_unit: str | None
    temperature_unit: str | None
