"""Conversion, properties, and the lists of what the service knows."""

from typing import Annotated

from valvesizer.schemas.common import (
    Answer,
    Assumptions,
    Bases,
    Measure,
    Number,
    PressureBasis,
    Quantity,
    Request,
    Text,
    UnitSystem,
    Warnings,
    doc,
)
from valvesizer.schemas.equipment import C1
from valvesizer.schemas.solves import FluidProperties, GivenFluid, Temperature


class ConvertRequest(Bases, kw_only=True):
    """A value to convert. Crossing from one kind to another takes the property that joins them."""

    value: Annotated[Number, doc("The number to convert.", 100)]
    from_unit: Annotated[Text, doc("Its unit.", "Kv")]
    to_unit: Annotated[Text, doc("The unit wanted.", "Cv")]
    density: Annotated[
        Measure | None, doc("Joins volume and mass, and the two viscosities.", "998 kg/m3")
    ] = None
    molar_mass: Annotated[
        Measure | Number | None, doc("Joins mass and standard volume or moles.", "18 kg/kmol")
    ] = None
    diameter: Annotated[
        Measure | None, doc("Joins `zeta` and a coefficient, and velocity and flow.", "50 mm")
    ] = None
    c1: Annotated[C1 | None, doc("Fisher's C1: joins Cg and Cs to Cv and Kv.", 34)] = None


class Conversion(Answer, kw_only=True):
    """The converted value. It can be sent as a quantity in any request."""

    value: Annotated[float, doc("The number.")]
    unit: Annotated[str, doc("`to_unit`, with its basis added where it took one.")]


class PropertiesRequest(Request, kw_only=True):
    """A fluid at a state."""

    fluid: GivenFluid
    pressure: Annotated[
        Measure | None, doc("Gauge or absolute. Without it, a liquid is saturated.", "5 bara")
    ] = None
    temperature: Temperature = None
    pressure_basis: Annotated[
        PressureBasis | None, doc("For a pressure whose unit does not say.", "gauge")
    ] = None
    atmospheric_pressure: Annotated[
        Measure | None, doc("The zero of gauge pressures, in place of 101.325 kPa.", "95 kPa")
    ] = None
    units: Annotated[
        UnitSystem | None, doc("The answer's units. Without it, it follows the request.", "si")
    ] = None


class Properties(FluidProperties, kw_only=True):
    """The properties that a solve would use at this state."""

    pressure: Annotated[Quantity | None, doc("The pressure of the state.")] = None
    assumptions: Assumptions
    warnings: Warnings


class UnitEntry(Answer, kw_only=True):
    """One unit. Case, spacing, `³`, `^3`, `°` and `deg` make no difference."""

    name: Annotated[str, doc("As answers print it.")]
    kind: Annotated[str, doc("What it measures, such as `pressure` or `standard_flow`.")]
    basis: Annotated[
        str | None,
        doc(
            "`absolute`, `gauge`, `differential`, `actual`, `normal`, `standard`, `ANR` or `GOST`."
        ),
    ] = None
    aliases: Annotated[list[str], doc("Other spellings.")]
    code: Annotated[str | None, doc("Its UN/CEFACT Recommendation 20 code.")] = None


class UnitList(Answer, kw_only=True):
    """Every unit that a request may use."""

    units: Annotated[list[UnitEntry], doc("The units, by kind.")]


class StyleEntry(Answer, kw_only=True):
    """A valve style with its typical factors."""

    name: Annotated[str, doc("The value for `valve.style`.")]
    description: Annotated[str, doc("The construction meant.")]
    fl: Annotated[float, doc("Typical FL.")]
    xt: Annotated[float, doc("Typical xT.")]
    fd: Annotated[float, doc("Typical Fd.")]


class StyleList(Answer, kw_only=True):
    """Every valve style."""

    styles: Annotated[list[StyleEntry], doc("The styles.")]
    source: Annotated[str, doc("Where the factors come from.")]


class FluidEntry(Answer, kw_only=True):
    """A fluid that can be looked up."""

    name: Annotated[str, doc("The value for `fluid.name`.")]
    kind: Annotated[str, doc("`pure`, `blend`, `mixture`, or `solution` with a concentration.")]
    aliases: Annotated[list[str], doc("Other names, formulas and refrigerant numbers.")]


class FluidList(Answer, kw_only=True):
    """Every fluid that can be looked up."""

    fluids: Annotated[list[FluidEntry], doc("The fluids, by name.")]
