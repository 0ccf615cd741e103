"""The three solves: their requests, and the answer that they share."""

from typing import Annotated, Literal

from msgspec import Meta

from valvesizer.schemas.common import (
    Answer,
    Assumptions,
    Measure,
    Phase,
    Quantity,
    Tag,
    UnitOptions,
    Warnings,
    doc,
)
from valvesizer.schemas.equipment import Coefficient, Component, Fluid, Percent, Piping, Valve

SafetyFactor = Annotated[float, Meta(ge=1, le=10)]

Flow = Annotated[Measure, doc("Volume, mass, standard volume or molar flow.", "200 gpm")]
Temperature = Annotated[
    Measure | None, doc("At the inlet. Steam without one is dry and saturated.", "20 degC")
]
InletPressure = Annotated[Measure | None, doc("Upstream; gauge or absolute.", "6.8 barg")]
OutletPressure = Annotated[Measure | None, doc("Downstream; gauge or absolute.", "4.5 barg")]
PressureDrop = Annotated[
    Measure | None,
    doc("Any two of the three pressures will do. A liquid needs only this, or a head.", "2.5 psi"),
]
GivenCv = Annotated[Coefficient | None, doc("The valve's Cv at its present opening.", 120)]
GivenKv = Annotated[Coefficient | None, doc("Its Kv, in place of `cv`.", 104)]
GivenTravel = Annotated[
    Percent | None, doc("Percent open, for a valve with a characteristic or a table.", 65)
]
GivenFluid = Annotated[Fluid, doc("What flows.", {"name": "water"})]
GivenValve = Annotated[Valve | None, doc("What is known of the valve.", {"style": "globe"})]
GivenPiping = Annotated[
    Piping | None, doc("The pipe on each side of the valve.", {"inlet_diameter": "DN150"})
]


class DutyRequest(UnitOptions, kw_only=True):
    """What every request about one valve at one duty has."""

    tag: Tag = None
    fluid: GivenFluid
    temperature: Temperature = None
    inlet_pressure: InletPressure = None
    outlet_pressure: OutletPressure = None
    valve: GivenValve = None
    piping: GivenPiping = None


class SolveRequest(DutyRequest, kw_only=True):
    """What the three solves share."""

    explain: Annotated[bool | None, doc("Adds `steps` and `cross_checks`.", True)] = None


class CvRequest(SolveRequest, kw_only=True):
    """A duty, for the flow coefficient that it needs."""

    flow: Flow
    pressure_drop: PressureDrop = None
    safety_factor: Annotated[
        SafetyFactor | None, doc("Adds `cv_with_margin` and `kv_with_margin`.", 1.3)
    ] = None


class FlowRequest(SolveRequest, kw_only=True):
    """A valve under pressure, for the flow that it passes."""

    pressure_drop: PressureDrop = None
    cv: GivenCv = None
    kv: GivenKv = None
    travel: GivenTravel = None


class PressureDropRequest(SolveRequest, kw_only=True):
    """A flow through a valve, with the pressure on one side (optional for a liquid)."""

    flow: Flow
    cv: GivenCv = None
    kv: GivenKv = None
    travel: GivenTravel = None


class PhaseProperties(Answer, kw_only=True):
    """One of two phases, at the inlet."""

    name: Annotated[str | None, doc("The fluid that was looked up.")] = None
    composition: Annotated[list[Component] | None, doc("The mole fractions in it.")] = None
    density: Annotated[Quantity, doc("Its own density.")]
    molar_mass: Annotated[Quantity | None, doc("The molar mass.")] = None
    viscosity: Annotated[Quantity | None, doc("Only the liquid's is used.")] = None
    vapor_pressure: Annotated[Quantity | None, doc("Of the liquid.")] = None
    critical_pressure: Annotated[Quantity | None, doc("Of the liquid.")] = None
    specific_heat_ratio: Annotated[float | None, doc("γ of the gas, as an ideal gas.")] = None
    compressibility: Annotated[float | None, doc("Z of the gas.")] = None


class FluidProperties(Answer, kw_only=True):
    """The properties used, at the inlet."""

    name: Annotated[str | None, doc("The fluid that was looked up.")] = None
    phase: Annotated[Phase, doc("The phase that it was sized in.")]
    composition: Annotated[list[Component] | None, doc("The mole fractions used.")] = None
    concentration: Annotated[float | None, doc("Mass percent.")] = None
    temperature: Annotated[Quantity | None, doc("At the inlet.")] = None
    density: Annotated[Quantity, doc("At the inlet; of two phases, mixed.")]
    specific_gravity: Annotated[
        float | None, doc("Against water at 15 °C for a liquid, and against air for a gas.")
    ] = None
    molar_mass: Annotated[Quantity | None, doc("The molar mass.")] = None
    viscosity: Annotated[Quantity | None, doc("Dynamic, unless the request's was not.")] = None
    vapor_pressure: Annotated[Quantity | None, doc("Of a liquid.")] = None
    critical_pressure: Annotated[Quantity | None, doc("Of a liquid.")] = None
    speed_of_sound: Annotated[Quantity | None, doc("In a liquid.")] = None
    specific_heat_ratio: Annotated[float | None, doc("γ of a gas, as an ideal gas.")] = None
    compressibility: Annotated[float | None, doc("Z of a gas.")] = None
    vapor_fraction: Annotated[float | None, doc("Of two phases: the gas's share of the mass.")] = (
        None
    )
    liquid: Annotated[PhaseProperties | None, doc("Of two phases.")] = None
    gas: Annotated[PhaseProperties | None, doc("Of two phases.")] = None


class OutletState(Answer, kw_only=True):
    """The fluid after the valve, at the inlet's enthalpy."""

    temperature: Annotated[Quantity, doc("At the outlet.")]
    density: Annotated[Quantity, doc("Of two phases, mixed.")]
    vapor_fraction: Annotated[
        float | None, doc("The gas's share of the mass, unless the fluid stays in one phase.")
    ] = None
    superheat: Annotated[
        Quantity | None, doc("Of steam or a pure vapour: how far it is above saturation.")
    ] = None


class Factors(Answer, kw_only=True):
    """The standard's factors at the operating point."""

    fl: Annotated[float | None, doc("FL, liquid pressure recovery.")] = None
    xt: Annotated[float | None, doc("xT, the drop ratio at which air chokes.")] = None
    fd: Annotated[float | None, doc("Fd, the valve style modifier.")] = None
    fp: Annotated[float | None, doc("FP, piping geometry.")] = None
    flp: Annotated[float | None, doc("FLP: FL with the fittings.")] = None
    xtp: Annotated[float | None, doc("xTP: xT with the fittings.")] = None
    ff: Annotated[float | None, doc("FF, the liquid critical pressure ratio.")] = None
    fr: Annotated[float | None, doc("FR, the Reynolds number factor.")] = None
    reynolds: Annotated[float | None, doc("Rev, the valve Reynolds number.")] = None
    x: Annotated[float | None, doc("The drop over the absolute inlet pressure.")] = None
    f_gamma: Annotated[float | None, doc("Fγ = γ/1.4.")] = None
    y: Annotated[float | None, doc("Y, the expansion factor.")] = None


class Cavitation(Answer, kw_only=True):
    """For a liquid whose vapour pressure and inlet pressure are known."""

    state: Annotated[
        Literal["none", "incipient", "choked", "flashing"], doc("In rising order of severity.")
    ]
    sigma: Annotated[float, doc("σ = (P1 − Pv)/(P1 − P2).")]
    stages: Annotated[
        int | None, doc("How many stages of plain trim would take the drop, where one will not.")
    ] = None
    stage_sigma: Annotated[
        float | None, doc("The lowest σ of any stage of a multistage trim, unless it flashes.")
    ] = None


class Velocity(Answer, kw_only=True):
    """Mean velocities. Downstream of a flashing liquid, they are known only if it is looked up."""

    inlet_pipe: Annotated[Quantity | None, doc("In the upstream pipe.")] = None
    valve_outlet: Annotated[Quantity | None, doc("In the valve's outlet.")] = None
    outlet_pipe: Annotated[Quantity | None, doc("In the downstream pipe.")] = None
    mach: Annotated[
        float | None,
        doc("In the valve's outlet, or else the pipe. Two phases take their gas's speed of sound."),
    ] = None


class Noise(Answer, kw_only=True):
    """The predicted sound pressure level."""

    level: Annotated[float, doc("dB(A), 1 m from the downstream pipe. Never under 30.")]
    method: Annotated[str, doc("The standard followed.")]
    lower_bound: Annotated[
        bool | None, doc("True past Mach 0.3, where the outlet adds noise that is not counted.")
    ] = None


class Step(Answer, kw_only=True):
    """One equation of the working, in kPa absolute, kg/h, mm and Kv."""

    name: Annotated[str, doc("What it finds.")]
    symbol: Annotated[str, doc("The result's symbol, as later steps use it.")]
    equation: Annotated[str, doc("The right-hand side, in symbols.")]
    substitution: Annotated[str, doc("The same with its numbers, to redo on a calculator.")]
    value: Annotated[float, doc("The value that the solve used.")]
    unit: Annotated[str | None, doc("The unit of `value`.")] = None


class CrossCheck(Answer, kw_only=True):
    """Another method, for comparison only."""

    name: Annotated[
        str, doc("`gas_mean_pressure`, `gas_simplified`, `steam_saturated` or `isentropic_nozzle`.")
    ]
    cv: Annotated[float, doc("The Cv that it gives.")]
    deviation_percent: Annotated[float, doc("How far that is above `cv`.")]


class Sizing(Answer, kw_only=True):
    """The whole operating point."""

    tag: Tag = None
    cv: Annotated[float, doc("The flow coefficient in US gpm at 1 psi, without any margin.")]
    kv: Annotated[float, doc("The flow coefficient in m3/h at 1 bar, without any margin.")]
    cv_with_margin: Annotated[float | None, doc("`cv` times the safety factor.")] = None
    kv_with_margin: Annotated[float | None, doc("`kv` times the safety factor.")] = None
    flow: Annotated[Quantity, doc("The flow.")]
    mass_flow: Annotated[Quantity, doc("The same as a mass flow.")]
    inlet_pressure: Annotated[Quantity | None, doc("Upstream.")] = None
    outlet_pressure: Annotated[Quantity | None, doc("Downstream.")] = None
    pressure_drop: Annotated[Quantity, doc("Across the valve and its fittings.")]
    choked: Annotated[bool, doc("Whether the drop is at or past `choked_pressure_drop`.")]
    choked_pressure_drop: Annotated[
        Quantity | None, doc("Where the flow stops growing, with the fittings counted.")
    ] = None
    regime: Annotated[
        Literal["turbulent", "transitional", "laminar"], doc("By the valve Reynolds number.")
    ]
    travel: Annotated[float | None, doc("Percent open.")] = None
    angle: Annotated[float | None, doc("Degrees open.")] = None
    utilization: Annotated[float | None, doc("Percent of the rated coefficient.")] = None
    cavitation: Annotated[Cavitation | None, doc("The state of a liquid.")] = None
    outlet: Annotated[OutletState | None, doc("For a looked-up fluid with line pressures.")] = None
    velocity: Annotated[Velocity | None, doc("Where a size or a pipe is known.")] = None
    noise: Annotated[Noise | None, doc("Where the size, the pipe and its wall are known.")] = None
    factors: Annotated[Factors, doc("The factors used.")]
    fluid: Annotated[FluidProperties, doc("The properties used.")]
    assumptions: Assumptions
    warnings: Warnings
    method: Annotated[str, doc("The standard and its edition.")]
    steps: Annotated[list[Step] | None, doc("With `explain`: the working.")] = None
    cross_checks: Annotated[
        list[CrossCheck] | None, doc("With `explain`: the other methods that hold here.")
    ] = None
