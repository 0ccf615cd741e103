"""What may go wrong at an operating point: cavitation, velocity and noise."""

from math import isfinite, pi, sqrt
from typing import Literal

from fluids.control_valve import control_valve_noise_g_2011, control_valve_noise_l_2015
from msgspec import Struct

from valvesizer.sizing.model import Solution
from valvesizer.sizing.travel import ROUNDING

NOISE_FLOOR = 30.0  # dB(A): a lower figure means nothing in a plant

CavitationState = Literal["none", "incipient", "choked", "flashing"]


class Line(Struct, frozen=True, gc=False):
    """The bores on each side of the valve, and the wall downstream."""

    inlet_bore: float
    outlet_bore: float
    wall: float | None


class Velocities(Struct, frozen=True, gc=False):
    inlet_pipe: float | None
    valve_outlet: float | None
    outlet_pipe: float | None
    mach: float | None
    fastest: float

    @property
    def fastest_place(self) -> str:
        return "valve" if self.fastest == self.valve_outlet else "pipe"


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


def velocities(solution: Solution, line: Line | None) -> Velocities | None:
    """Mean velocities. A gas leaves at its inlet temperature, as in IEC 60534-8-3."""
    size, conditions = solution.valve.size, solution.conditions
    medium, inlet = conditions.medium, conditions.inlet
    entering = leaving = solution.mass_flow / medium.density / (pi / 4)
    sound = None
    if medium.compressible and inlet is not None:
        leaving = entering * inlet / (inlet - conditions.drop)
        sound = sqrt(medium.specific_heat_ratio * inlet / medium.density)
    body = None if size is None else leaving / (size * size)
    if line is None:
        if body is None:
            return None
        return Velocities(None, body, None, sound and body / sound, body)
    upstream, downstream = entering / line.inlet_bore**2, leaving / line.outlet_bore**2
    mach = sound and (body or downstream) / sound
    return Velocities(upstream, body, downstream, mach, max(upstream, downstream, body or 0.0))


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
