"""What may go wrong at an operating point: cavitation, hydrates, velocity and noise."""

from math import ceil, isfinite, log, pi, sqrt
from typing import Literal

from fluids.control_valve import control_valve_noise_g_2011, control_valve_noise_l_2015
from msgspec import Struct

from valvesizer.sizing.model import Medium, Outlet, Solution, homogeneous_density
from valvesizer.sizing.stages import STAGE_SIGMA
from valvesizer.sizing.travel import ROUNDING

_LOG_STAGE_RATIO = log(STAGE_SIGMA / (STAGE_SIGMA - 1))
QUIET_MACH = 0.3  # above it an outlet makes noise of its own
NOISE_FLOOR = 30.0  # dB(A): a lower figure means nothing in a plant

CavitationState = Literal["none", "incipient", "choked", "flashing"]


class Line(Struct, frozen=True, gc=False):
    """The bores on each side of the valve, the wall downstream, and each side's nominal size."""

    inlet_bore: float
    outlet_bore: float
    wall: float | None
    inlet_size: float
    outlet_size: float


class Velocities(Struct, frozen=True, gc=False):
    """`valve_inlet` is the body's, before anything has boiled or expanded."""

    inlet_pipe: float | None
    valve_inlet: float | None
    valve_outlet: float | None
    outlet_pipe: float | None
    mach: float | None

    @property
    def fastest(self) -> tuple[float, str]:
        """With its place."""
        speed, place = self.valve_outlet or 0.0, "valve"
        if self.outlet_pipe and self.outlet_pipe > speed:
            speed, place = self.outlet_pipe, "outlet pipe"
        if self.inlet_pipe and self.inlet_pipe > speed:
            speed, place = self.inlet_pipe, "inlet pipe"
        return speed, place


def typical_xfz(cv: float, fl: float, fd: float) -> float:
    """The pressure ratio of incipient cavitation at 600 kPa (IEC 60534-8-4)."""
    return 0.9 / sqrt(1 + 3 * fd * sqrt(cv / (1.17 * fl)))


def incipient_ratio(xfz: float, inlet: float) -> float:
    """xFz at the real inlet pressure."""
    return xfz * float((600e3 / inlet) ** 0.125)


def cavitation(solution: Solution, inlet: float, xfz: float) -> tuple[CavitationState, float]:
    """The state of a liquid, and σ = (P1 - Pv)/(P1 - P2)."""
    conditions = solution.conditions
    sigma = (inlet - conditions.medium.vapor_pressure) / conditions.drop
    if sigma <= 1 + ROUNDING:
        return "flashing", sigma
    if solution.choked:
        return "choked", sigma
    return "incipient" if 1 / sigma > incipient_ratio(xfz, inlet) else "none", sigma


def stages(inlet: float, outlet: float, vapor_pressure: float) -> int:
    """How many equal ratios of P − Pv keep each stage at the usual σ. Our own derivation."""
    ratio = (inlet - vapor_pressure) / (outlet - vapor_pressure)
    return ceil(log(ratio) / _LOG_STAGE_RATIO - ROUNDING)


def hydrate_temperature(pressure: float, gravity: float) -> float:
    """Under it a wet natural gas may form hydrates (Towler and Mokhatab, in °F and psia)."""
    p, g = log(pressure / 6894.757), log(gravity)
    return (13.47 * p + 34.27 * g - 1.675 * p * g - 20.35 + 459.67) / 1.8


def isothermal_outlet(medium: Medium, inlet: float | None, drop: float) -> Outlet:
    """Where no more is known: a gas leaves at its inlet temperature and Z, and nothing boils."""
    if not medium.compressible or inlet is None:
        return Outlet(medium.density, 0.0)
    gas = medium.phases.gas if medium.phases else medium
    density = gas.density * (inlet - drop) / inlet
    sound = sqrt(gas.specific_heat_ratio * inlet / gas.density)
    if medium.phases is None:
        return Outlet(density, 1.0, sound)
    share = medium.phases.vapor_fraction
    return Outlet(homogeneous_density(share, medium.phases.liquid.density, density), share, sound)


def velocities(
    mass_flow: float, density: float, outlet: Outlet, size: float | None, line: Line | None
) -> Velocities:
    """Mean velocities, from the density at the inlet and the state at the outlet."""
    entering, leaving = mass_flow / density / (pi / 4), mass_flow / outlet.density / (pi / 4)
    body = size and leaving / (size * size)
    upstream = entering / line.inlet_bore**2 if line else None
    downstream = leaving / line.outlet_bore**2 if line else None
    mach = outlet.speed_of_sound and (body or downstream or 0.0) / outlet.speed_of_sound
    return Velocities(upstream, size and entering / (size * size), body, downstream, mach)


def bore_for(mass_flow: float, density: float, velocity: float) -> float:
    return sqrt(mass_flow / density / (pi / 4) / velocity)


def gas_noise(
    solution: Solution,
    inlet: float,
    bore: float,
    wall: float,
    temperature: float,
    molar_mass: float,
    efficiency: float,
    strouhal: float,
) -> float | None:
    """dB(A) at 1 m from the pipe, by IEC 60534-8-3. None where its equations have no value."""
    medium, trim = solution.conditions.medium, solution.trim
    try:
        level = control_valve_noise_g_2011(
            m=solution.mass_flow,
            P1=inlet,
            P2=inlet - solution.conditions.drop,
            T1=temperature,
            rho=medium.density,
            gamma=medium.specific_heat_ratio,
            MW=molar_mass * 1e3,
            Kv=trim.kv,
            d=solution.valve.size,
            Di=bore,
            t_pipe=wall,
            Fd=trim.fd,
            FL=trim.fl,
            FLP=solution.capacity.flp,
            FP=solution.capacity.fp,
            An=efficiency,
            Stp=strouhal,
        )
    except (ArithmeticError, ValueError, TypeError):  # TypeError: a complex number on the way
        return None
    return level if isfinite(level) else None


def liquid_noise(
    solution: Solution,
    inlet: float,
    bore: float,
    wall: float,
    speed_of_sound: float,
    xfz: float,
    efficiency: float,
) -> float | None:
    """dB(A) at 1 m from the pipe, by IEC 60534-8-4. None where its equations have no value."""
    medium, trim = solution.conditions.medium, solution.trim
    try:
        level = control_valve_noise_l_2015(
            m=solution.mass_flow,
            P1=inlet,
            P2=inlet - solution.conditions.drop,
            Psat=medium.vapor_pressure,
            rho=medium.density,
            c=speed_of_sound,
            Kv=trim.kv,
            d=solution.valve.size,
            Di=bore,
            FL=trim.fl,
            Fd=trim.fd,
            t_pipe=wall,
            xFz=xfz,
            An=efficiency,
        )
    except (ArithmeticError, ValueError):
        return None
    return level if isfinite(level) else None
