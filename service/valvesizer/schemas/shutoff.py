"""Seat leakage and actuator thrust."""

from typing import Annotated, Literal

from msgspec import Meta

from valvesizer.schemas.common import (
    Answer,
    Assumptions,
    Measure,
    PressureBasis,
    Quantity,
    Request,
    Tag,
    Text,
    UnitSystem,
    Warnings,
    doc,
)
from valvesizer.schemas.equipment import Coefficient

LeakageClass = Literal["II", "III", "IV", "V", "VI"]
Packing = Literal["ptfe", "double_ptfe", "graphite"]

_Units = Annotated[
    UnitSystem | None, doc("The answer's units. Without it, it follows the request.", "metric")
]


class LeakageRequest(Request, kw_only=True):
    """A shop test by ANSI/FCI 70-2."""

    tag: Tag = None
    leakage_class: Annotated[LeakageClass, doc("The class to be met.", "IV")]
    test_medium: Annotated[
        Literal["water", "air"] | None, doc("Water unless stated; air for class VI.", "water")
    ] = None
    test_pressure_drop: Annotated[
        Measure | None,
        doc("50 psi unless stated. Class V with water needs the largest service drop.", "50 psi"),
    ] = None
    rated_cv: Annotated[Coefficient | None, doc("For classes II to IV.", 160)] = None
    rated_kv: Annotated[Coefficient | None, doc("In place of `rated_cv`.", 138)] = None
    seat_diameter: Annotated[Measure | None, doc("For classes V and VI.", "4 in")] = None
    units: _Units = None
    flow_unit: Annotated[Text | None, doc("The unit of `leakage`.", "mL/min")] = None


class Leakage(Answer, kw_only=True):
    """The most that the test may show. It is no prediction of service."""

    tag: Tag = None
    leakage: Annotated[Quantity, doc("A volume of air is at 15 °C and atmospheric pressure.")]
    leakage_class: Annotated[LeakageClass, doc("The request's.")]
    test_medium: Annotated[Literal["water", "air"], doc("What the test is made with.")]
    test_pressure_drop: Annotated[Quantity, doc("To atmosphere.")]
    assumptions: Assumptions
    warnings: Warnings
    method: Annotated[str, doc("The standard followed.")]


class ThrustRequest(Request, kw_only=True):
    """A shut globe valve."""

    tag: Tag = None
    shutoff_pressure_drop: Annotated[Measure, doc("Across the shut valve.", "100 psi")]
    seat_diameter: Annotated[Measure, doc("Of the port.", "4.375 in")]
    outlet_pressure: Annotated[Measure | None, doc("Atmospheric unless stated.", "0 psig")] = None
    stem_diameter: Annotated[Measure | None, doc("At the packing.", "0.5 in")] = None
    flow_direction: Annotated[
        Literal["up", "down"] | None, doc("`up`, from under the plug, unless stated.", "up")
    ] = None
    unbalance_area: Annotated[Measure | None, doc("Only for a balanced plug.", "0.49 in2")] = None
    leakage_class: Annotated[LeakageClass | None, doc("Gives the seat load.", "IV")] = None
    seat_load: Annotated[
        Measure | None, doc("The maker's, in place of the class's.", "50 lbf/in")
    ] = None
    packing: Annotated[Packing | None, doc("Gives the friction.", "ptfe")] = None
    pressure_class: Annotated[
        Annotated[float, Meta(ge=150, le=2500)] | None, doc("For graphite packing.", 300)
    ] = None
    packing_friction: Annotated[
        Measure | None, doc("The maker's, in place of the packing's.", "50 lbf")
    ] = None
    safety_factor: Annotated[
        Annotated[float, Meta(ge=1, le=10)] | None, doc("On `thrust`; 1 unless stated.", 1.25)
    ] = None
    pressure_basis: Annotated[
        PressureBasis | None, doc("For an outlet pressure whose unit does not say.", "gauge")
    ] = None
    units: _Units = None


class Thrust(Answer, kw_only=True):
    """What the actuator must give."""

    tag: Tag = None
    thrust: Annotated[Quantity, doc("To close or to open, whichever is more, with the margin.")]
    unbalance: Annotated[Quantity, doc("Negative where the pressure holds the plug shut.")]
    seating: Annotated[Quantity, doc("To press the plug into its seat.")]
    friction: Annotated[Quantity, doc("Of the packing.")]
    assumptions: Assumptions
    warnings: Warnings
    method: Annotated[str, doc("The source followed.")]
