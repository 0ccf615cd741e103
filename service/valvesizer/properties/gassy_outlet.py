"""A liquid and another gas after the valve: they share their heat, and the liquid evaporates."""

from CoolProp.CoolProp import QT_INPUTS

from valvesizer.properties.model import Stream
from valvesizer.properties.pure import range_of
from valvesizer.properties.state import kept_state
from valvesizer.sizing.model import Outlet, homogeneous_density
from valvesizer.sizing.roots import root


def outlet_with_gas(
    liquid: Stream,
    wet: Outlet,
    gas: Stream,
    dry: Outlet,
    molar_mass: float,
    share: float,
    pressure: float,
) -> Outlet | None:
    """`wet` and `dry` are what each would be if it were let down alone."""
    assert wet.temperature is not None
    assert dry.temperature is not None
    of_liquid, of_gas = (1 - share) * liquid.heat_capacity, share * gas.heat_capacity
    heat = of_liquid + of_gas

    def mixed(of_the_liquid: float) -> float:
        return (of_liquid * of_the_liquid + of_gas * (dry.temperature or 0.0)) / heat

    if len(liquid.mixture) > 1:  # a mixture only boils off as it would alone
        temperature = mixed(wet.temperature)
        density = homogeneous_density(
            share, wet.density, dry.density * dry.temperature / temperature
        )
        return Outlet(
            density, share + (1 - share) * wet.vapor_fraction, dry.speed_of_sound, temperature
        )

    source = liquid.mixture[0][0] if liquid.mixture else "Water"
    state, limits = kept_state("HEOS", source), range_of(source)

    def saturation(temperature: float) -> tuple[float, float]:
        """The vapour pressure and the heat of evaporation."""
        held = min(max(temperature, limits.t_min), 0.999 * limits.t_critical)
        state.update(QT_INPUTS, 1.0, held)
        vapor = state.hmass()
        state.update(QT_INPUTS, 0.0, held)
        return state.p(), vapor - state.hmass()

    # The gas is saturated with the liquid's vapour on both sides, by Dalton's law.
    moles = share / molar_mass
    carried = moles * min(saturation(liquid.temperature)[0] / gas.pressure, 0.99)
    start = mixed(liquid.temperature if wet.vapor_fraction else wet.temperature)

    def evaporated(vapor_pressure: float) -> float:
        ratio = vapor_pressure / max(pressure - vapor_pressure, 1e-12 * pressure)
        return min(((moles - carried) * ratio - carried) * limits.molar_mass, 1 - share)

    def excess(temperature: float) -> float:
        vapor_pressure, latent = saturation(temperature)
        return temperature - start + evaporated(vapor_pressure) * latent / heat

    try:
        low, high = 0.3 * start, 1.3 * start
        temperature = root(excess, low, high, excess(low), excess(high))
        boiled = max((start - temperature) * heat / saturation(temperature)[1], 0.0)
    except (ValueError, RuntimeError, ArithmeticError):
        return None
    gas_volume = share / dry.density * temperature / dry.temperature
    volume = (
        gas_volume * (1 + boiled / limits.molar_mass / moles)
        + (1 - share - boiled) / liquid.density
    )
    freezes = source == "CarbonDioxide" and temperature < limits.t_min and share + boiled < 0.999
    return Outlet(
        1 / volume, min(share + boiled, 1.0), dry.speed_of_sound, temperature, dry_ice=freezes
    )
