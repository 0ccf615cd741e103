"""The factors of turbulent flow (IEC 60534-2-1), one function each.

`loading` is (Kv/d²)² with d in mm, the group through which a valve's size acts. With `xp` set for
arrays, any float may be an array.
"""

from valvesizer.sizing.arithmetic import FLOATS, Arithmetic
from valvesizer.sizing.constants import GAS_CONSTANT, N2, N5


def loading_of(kv: float, size: float) -> float:
    """L = (Kv/d²)², for a size in m."""
    ratio = kv / (size * size * 1e6)
    return ratio * ratio


def critical_pressure_ratio(
    vapor_pressure: float, critical_pressure: float, xp: Arithmetic = FLOATS
) -> float:
    """FF: the fraction of the vapour pressure at which a liquid chokes."""
    return 0.96 - 0.28 * xp.sqrt(vapor_pressure / critical_pressure)


def liquid_choked_drop(recovery: float, inlet: float, ff: float, vapor_pressure: float) -> float:
    """ΔPchoked, where `recovery` is FL, or FLP/FP with fittings."""
    return recovery * recovery * (inlet - ff * vapor_pressure)


def fitting_losses(inlet_ratio: float, outlet_ratio: float) -> tuple[float, float]:
    """ζin and Σζ of concentric fittings, from d/D on each side (1 where there is none)."""
    inlet_area, outlet_area = inlet_ratio**2, outlet_ratio**2
    inlet_loss = 0.5 * (1 - inlet_area) ** 2 + (1 - inlet_area**2)
    return inlet_loss, inlet_loss + (1 - outlet_area) ** 2 - (1 - outlet_area**2)


def piping_factor(total_loss: float, loading: float, xp: Arithmetic = FLOATS) -> float:
    """FP. It is above 1 behind a lone expander, and undefined from L = -N2/Σζ on."""
    return 1 / xp.sqrt(1 + total_loss * loading / N2)


def recovery_with_fittings(
    fl: float, inlet_loss: float, loading: float, xp: Arithmetic = FLOATS
) -> float:
    """FLP."""
    return fl / xp.sqrt(1 + fl * fl * inlet_loss * loading / N2)


def drop_ratio_with_fittings(xt: float, fp: float, inlet_loss: float, loading: float) -> float:
    """xTP."""
    return xt / (fp * fp) / (1 + xt * inlet_loss * loading / N5)


def heat_ratio_factor(specific_heat_ratio: float) -> float:
    """Fγ."""
    return specific_heat_ratio / 1.4


def expansion_factor(drop: float, choked_drop: float, xp: Arithmetic = FLOATS) -> float:
    """Y, which falls to 2/3 where the gas chokes."""
    return 1 - xp.minimum(drop, choked_drop) / (3 * choked_drop)


def drop_ratio_from_c1(c1: float) -> float:
    """xT, from Fisher's C1 = Cg/Cv (Catalog 12)."""
    return c1 * c1 / 1600


def gas_density(pressure: float, temperature: float, molar_mass: float, z: float = 1.0) -> float:
    """ρ = P M / (Z R T)."""
    return pressure * molar_mass / (z * GAS_CONSTANT * temperature)
