"""The fluid, the valve and the piping, as a caller describes them."""

from typing import Annotated, Literal

from msgspec import Meta

from valvesizer.schemas.common import Measure, Number, Phase, Request, Text, doc

Coefficient = Annotated[float, Meta(ge=1e-9, le=1e9)]
Percent = Annotated[float, Meta(ge=0, le=100)]
C1 = Annotated[float, Meta(ge=2, le=48)]
_Factor = Annotated[float, Meta(ge=0.001, le=1)]
_DropRatio = Annotated[float, Meta(ge=0.001, le=1.5)]
_TableCoefficient = Annotated[float, Meta(ge=0, le=1e9)]
_TableFactor = Annotated[float, Meta(ge=0, le=1)]

MAX_TABLE_POINTS = 101
MAX_STAGES = 8

StyleName = Literal[
    "globe",
    "globe_flow_to_close",
    "globe_v_port",
    "globe_cage",
    "globe_drilled_cage",
    "globe_double_port",
    "angle",
    "angle_flow_to_close",
    "angle_venturi",
    "small_flow_v_notch",
    "eccentric_plug",
    "butterfly",
    "butterfly_offset",
    "ball",
    "segmented_ball",
]
CharacteristicName = Literal["linear", "equal_percentage", "quick_opening"]
BodyMaterial = Literal["WCB", "CF8M"]


class Component(Request, kw_only=True):
    """One fluid of a mixture."""

    name: Annotated[Text, doc("A pure fluid from `/v1/fluids`, or air.", "methane")]
    mole_fraction: Annotated[Percent, doc("Together they make 1, or 100.", 0.9)]


Composition = Annotated[list[Component], Meta(min_length=1, max_length=24)]
_Gravity = Annotated[float, Meta(ge=0.01, le=50)]
_HeatRatio = Annotated[float, Meta(ge=1, le=5)]
_Compressibility = Annotated[float, Meta(ge=0.01, le=10)]


class Gas(Request, kw_only=True):
    """The gas that flows beside a liquid, by name, by composition or by its properties."""

    name: Annotated[Text | None, doc("As a fluid's.", "air")] = None
    composition: Annotated[
        Composition | None, doc("A gas mixture.", [{"name": "methane", "mole_fraction": 1}])
    ] = None
    density: Annotated[Measure | None, doc("At the inlet, or as kg/Nm3.", "12 kg/m3")] = None
    molar_mass: Annotated[
        Measure | Number | None, doc("A bare number is in kg/kmol.", "29 kg/kmol")
    ] = None
    specific_gravity: Annotated[_Gravity | None, doc("Against air.", 0.6)] = None
    specific_heat_ratio: Annotated[_HeatRatio | None, doc("γ, as an ideal gas.", 1.4)] = None
    compressibility: Annotated[_Compressibility | None, doc("Z at the inlet.", 0.98)] = None


class Fluid(Request, kw_only=True):
    """A fluid by name, by composition or by its properties. Stated ones override looked-up ones."""

    phase: Annotated[
        Phase | None,
        doc(
            "Needed unless `name` or `composition` is given. `two_phase` flashes a composition.",
            "liquid",
        ),
    ] = None
    name: Annotated[
        Text | None,
        doc("A fluid from `/v1/fluids`, or a usual name for one: BFW, 30% MEG.", "propane"),
    ] = None
    composition: Annotated[
        Composition | None,
        doc(
            "A mixture, gas or liquid.",
            [{"name": "methane", "mole_fraction": 0.9}, {"name": "ethane", "mole_fraction": 0.1}],
        ),
    ] = None
    concentration: Annotated[Percent | None, doc("Mass percent, for a glycol or brine.", 30)] = None
    density: Annotated[
        Measure | None,
        doc("At the inlet. A gas may give its normal density, as kg/Nm3.", "998 kg/m3"),
    ] = None
    specific_gravity: Annotated[
        _Gravity | None,
        doc("Against water at 15 °C for a liquid, and against air for a gas.", 0.85),
    ] = None
    molar_mass: Annotated[
        Measure | Number | None, doc("A bare number is in kg/kmol.", "18 kg/kmol")
    ] = None
    viscosity: Annotated[
        Measure | None, doc("Dynamic or kinematic, told apart by the unit.", "1 cP")
    ] = None
    vapor_pressure: Annotated[
        Measure | None, doc("Of a liquid at the inlet temperature; absolute.", "2.3 kPa")
    ] = None
    critical_pressure: Annotated[Measure | None, doc("Of a liquid; absolute.", "221 bar")] = None
    speed_of_sound: Annotated[Measure | None, doc("In a liquid, for noise.", "1480 m/s")] = None
    specific_heat_ratio: Annotated[_HeatRatio | None, doc("γ of a gas, as an ideal gas.", 1.3)] = (
        None
    )
    compressibility: Annotated[_Compressibility | None, doc("Z of a gas at the inlet.", 0.98)] = (
        None
    )
    vapor_fraction: Annotated[
        Annotated[float, Meta(ge=0, le=1)] | None,
        doc("The gas's share of the mass at the inlet. A pure fluid is then saturated.", 0.05),
    ] = None
    gas: Annotated[
        Gas | None,
        doc(
            "With `vapor_fraction`: another gas. The rest then describes the liquid.",
            {"name": "air"},
        ),
    ] = None


class TablePoint(Request, kw_only=True):
    """One row of a maker's table. A factor that is zero or absent follows its neighbours."""

    travel: Annotated[Percent | None, doc("Percent open.", 50)] = None
    angle: Annotated[
        Annotated[float, Meta(ge=0, le=360)] | None, doc("Degrees open, in place of `travel`.", 45)
    ] = None
    cv: Annotated[_TableCoefficient | None, doc("Cv at this opening.", 120)] = None
    kv: Annotated[_TableCoefficient | None, doc("Kv, in place of `cv`.", 104)] = None
    fl: Annotated[_TableFactor | None, doc("FL at this opening.", 0.85)] = None
    xt: Annotated[Annotated[float, Meta(ge=0, le=1.5)] | None, doc("xT at this opening.", 0.6)] = (
        None
    )
    fd: Annotated[_TableFactor | None, doc("Fd at this opening.", 0.42)] = None


class Valve(Request, kw_only=True):
    """What is known of the valve. All of it is optional."""

    style: Annotated[
        StyleName | None, doc("Supplies the factors that are not stated.", "globe")
    ] = None
    fl: Annotated[_Factor | None, doc("FL, the liquid pressure recovery factor.", 0.9)] = None
    xt: Annotated[_DropRatio | None, doc("xT, the drop ratio at which air chokes.", 0.72)] = None
    fd: Annotated[_Factor | None, doc("Fd, the valve style modifier.", 0.46)] = None
    c1: Annotated[C1 | None, doc("Fisher's C1 = Cg/Cv, in place of `xt`.", 34)] = None
    km: Annotated[_Factor | None, doc("Fisher's Km = FL², in place of `fl`.", 0.81)] = None
    size: Annotated[Measure | None, doc("A length, `DN100` or `NPS 4`.", "DN100")] = None
    rated_cv: Annotated[Coefficient | None, doc("Cv at full travel.", 185)] = None
    rated_kv: Annotated[Coefficient | None, doc("Kvs, in place of `rated_cv`.", 160)] = None
    characteristic: Annotated[
        CharacteristicName | None, doc("With a rating, it gives the travel.", "equal_percentage")
    ] = None
    rangeability: Annotated[
        Annotated[float, Meta(ge=2, le=10_000)] | None,
        doc("Of an equal-percentage characteristic; 50 unless stated.", 50),
    ] = None
    table: Annotated[
        Annotated[list[TablePoint], Meta(min_length=2, max_length=MAX_TABLE_POINTS)] | None,
        doc(
            "The maker's table, interpolated linearly. It overrides `characteristic`.",
            [{"travel": 10, "cv": 5}, {"travel": 100, "cv": 120}],
        ),
    ] = None
    stages: Annotated[
        Annotated[float, Meta(ge=1, le=MAX_STAGES, multiple_of=1)] | None,
        doc("Of the trim; 1 unless stated. From 2 on it is multistage.", 3),
    ] = None
    last_stage_ratio: Annotated[
        Annotated[float, Meta(ge=1, le=100)] | None,
        doc("The maker's Cn/C: the last stage's coefficient over the valve's, for noise.", 3),
    ] = None
    xfz: Annotated[
        _Factor | None, doc("The maker's xFz: ΔP/(P1 − Pv) where cavitation begins.", 0.3)
    ] = None
    sigma_limit: Annotated[
        Annotated[float, Meta(gt=0, le=1000)] | None,
        doc("The lowest σ = (P1 − Pv)/ΔP that the maker allows.", 1.7),
    ] = None
    acoustic_efficiency: Annotated[
        Annotated[float, Meta(ge=-9, le=-2)] | None,
        doc("The maker's Aη for noise, in place of the style's.", -4.2),
    ] = None
    strouhal: Annotated[
        Annotated[float, Meta(ge=0.01, le=2)] | None,
        doc("The maker's Stp for gas noise, in place of the style's.", 0.19),
    ] = None


class Piping(Request, kw_only=True):
    """The pipe on each side. One diameter given alone stands for both."""

    inlet_diameter: Annotated[
        Measure | None, doc("A length is the bore; `DN150` or `NPS 6` is looked up.", "DN150")
    ] = None
    outlet_diameter: Annotated[Measure | None, doc("As `inlet_diameter`.", "DN150")] = None
    schedule: Annotated[
        Text | Annotated[float, Meta(ge=0, le=1000)] | None,
        doc("Of a nominal pipe: 40, 80, STD, XS, 10S and so on.", "40"),
    ] = None
    wall_thickness: Annotated[
        Measure | None, doc("Downstream, for noise. A nominal pipe has its own.", "7.1 mm")
    ] = None
