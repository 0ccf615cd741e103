"""Mixtures, gas or liquid. Their phase follows the rules for a pure fluid."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import exp, log
from typing import NoReturn

from CoolProp.CoolProp import DmolarT_INPUTS, iphase_gas

from valvesizer.properties.equilibrium import Split, bubble_pressure, equilibrium
from valvesizer.properties.mixture_model import MixtureModel, Phase, mixture_model
from valvesizer.properties.model import Mixture, Properties, StateError
from valvesizer.properties.pure import NEAR_CRITICAL
from valvesizer.properties.state import gas_properties, kept_state, liquid_properties, viscosity_of
from valvesizer.sizing.constants import ATMOSPHERE

# Dry air as CoolProp's own model of it has it (Lemmon et al., 2000).
AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}

# The extended range of GERG-2008 is 60 to 700 K and 70 MPa; flue gas is hotter and nearly ideal.
_T_MIN, _T_MAX, _P_MAX = 60.0, 1500.0, 70e6

# A stream from a separator lies on its phase line, and no two models agree where that is.
_TRACE = 1e-4  # of the mass, in a second phase that is passed over
_DISSOLVED_TRACE = 2e-3  # by mole, as air in water
_IN_FREE_WATER = 0.05  # by mole: what the equation may wrongly dissolve in a wet gas's water
_WET_MARGIN = 0.01  # of the mass, as liquid in what is stated to be a gas
_BOILING_MARGIN = 1.03  # bubble pressure over pressure, in what is stated to be a liquid
# A simple mixing rule puts the vapour pressure of ammonia in water sixteen times too high, and the
# equation dissolves far too little methane or hydrogen in water.
_POLAR = frozenset(
    (
        *("Water", "HeavyWater", "Ammonia", "Methanol", "Ethanol", "Acetone", "PropyleneGlycol"),
        *("HydrogenChloride", "SulfurDioxide", "EthyleneOxide"),
    )
)
_KNOWN_IN_WATER = ("Water", "Methanol", "Ethanol", "Nitrogen", "Oxygen", "Argon", "CarbonDioxide")
# Outside water, even helium's Henry constant is near 1e9 Pa. Where the equation has not been fitted
# to a solubility it gives up to 1e25, and a part per million of gas then makes the liquid flash.
_LARGEST_HENRY_CONSTANT = 5e9
_SURELY_LIQUID = 10e6  # a pressure at which to find that constant
_WITHOUT_VISCOSITY = 0.02  # the mole fraction that may lack a viscosity
_DENSEST_COMPONENT = 3.0  # a reduced density, past which a viscosity correlation runs wild


@lru_cache(maxsize=256)
def mixture_properties(
    mixture: Mixture, pressure: float | None, temperature: float, liquid: bool | None
) -> Properties:
    """`liquid` is the caller's phase. With no pressure, the mixture is at its bubble point."""
    sources, shares = zip(*mixture, strict=True)
    with _in_range(pressure, temperature):
        model = mixture_model(sources)
        if pressure is None:
            found = _at_bubble_point(model, shares, temperature, liquid)
        else:
            found = _at_state(model, shares, pressure, temperature, liquid)
    found.estimated_mixing = bool(model.estimated_pairs)
    return found


def flashed_mixture(
    mixture: Mixture, pressure: float, temperature: float
) -> tuple[Properties, Properties, float] | None:
    """The liquid, the gas and the gas's share of the mass. None for one phase, or two liquids."""
    sources, shares = zip(*mixture, strict=True)
    with _in_range(pressure, temperature):
        model = mixture_model(sources)
        split = equilibrium(model, shares, pressure, temperature)[1]
        if split is None or split.light.reduced_density > 1.5:
            return None
        heavy = _as_liquid(model, tuple(split.heavy.shares), trace=_IN_FREE_WATER)
        boiling = _degassed_bubble_pressure(model, heavy, pressure, temperature)
        liquid = _liquid(
            model, model.phase(heavy, pressure, temperature, dense=True), temperature, boiling
        )
        return liquid, _gas(model, split.light, pressure, temperature), _light_mass(model, split)


def _degassed_bubble_pressure(
    model: MixtureModel, shares: tuple[float, ...], pressure: float, temperature: float
) -> float:
    """A liquid boils at the pressure of its flash, unless all that leaves it is a trace of gas."""
    is_gas = [each.t_critical < temperature for each in model.ranges]
    dissolved = sum(share for share, gas in zip(shares, is_gas, strict=True) if gas)
    if not any(is_gas) or dissolved > _DISSOLVED_TRACE:
        return pressure
    kept = [1e-30 if gas else x / (1 - dissolved) for x, gas in zip(shares, is_gas, strict=True)]
    return bubble_pressure(model, kept, temperature, pressure) or pressure


@contextmanager
def _in_range(pressure: float | None, temperature: float) -> Iterator[None]:
    if not _T_MIN <= temperature <= _T_MAX or (pressure or 0.0) > _P_MAX:
        raise _out_of_range(pressure)
    try:
        yield
    except (ValueError, RuntimeError, ArithmeticError):  # CoolProp's text means nothing to a caller
        raise _out_of_range(pressure) from None


def one_phase_gas(mixture: Mixture, pressure: float, temperature: float) -> Properties:
    """For a composition that only stands in for a gas, and so cannot tell that it condenses."""
    sources, shares = zip(*mixture, strict=True)
    model = mixture_model(sources)
    with _in_range(pressure, temperature):
        feed = model.phase(shares, pressure, temperature, dense=False)
        found = _gas(model, feed, pressure, temperature)
    if feed.reduced_density > 1.3:
        raise StateError(
            "phase_mismatch",
            "At {p_inlet} and {t_inlet}, a natural gas as heavy as this would be mostly liquid.",
            "/fluid/specific_gravity",
            cure="Give fluid.composition, or leave out the name and state compressibility.",
            p_inlet=pressure,
            t_inlet=temperature,
        )
    return found


def _at_state(
    model: MixtureModel,
    shares: tuple[float, ...],
    pressure: float,
    temperature: float,
    liquid: bool | None,
) -> Properties:
    feed, split = equilibrium(model, shares, pressure, temperature)
    if feed.reduced_density > 1.5:
        is_one_phase = split is None or _light_mass(model, split) <= _TRACE
        insoluble = _wrongly_insoluble(model, shares, temperature) if is_one_phase else []
        if (modelled := _as_liquid(model, shares, insoluble)) is not shares:
            shares = modelled
            feed, split = equilibrium(model, shares, pressure, temperature)
    state = {"p_inlet": pressure, "t_inlet": temperature}
    if split is not None and _TRACE < (light := _light_mass(model, split)) < 1 - _TRACE:
        found = None
        if liquid is False and light > 1 - _WET_MARGIN and split.light.reduced_density < 1.5:
            found = _gas(model, split.light, pressure, temperature)
        elif liquid:
            found = _just_boiling(model, shares, pressure, temperature)
        if found is None:
            raise _two_phase(split, state)
        found.saturated = True
        return found
    if feed.reduced_density <= 1:
        if liquid:
            return _just_boiling(model, shares, pressure, temperature) or _refuse_as("gas", state)
        return _gas(model, feed, pressure, temperature)

    t_critical, p_critical = _pseudo_critical(model, feed)
    near_critical = temperature > NEAR_CRITICAL * t_critical and pressure >= p_critical
    is_cold = temperature < t_critical
    if liquid is False:
        if is_cold and not near_critical:
            _refuse_as("liquid", state)
        return _gas(model, feed, pressure, temperature)
    # With heavy ends, the true critical point lies far above the mole-weighted one.
    may_boil = is_cold or temperature < model.set(feed, temperature).T_reducing()
    bubble = bubble_pressure(model, shares, temperature, pressure) if may_boil or liquid else None
    if not (liquid or is_cold or bubble):
        return _gas(model, feed, pressure, temperature)
    found = _liquid(model, feed, temperature, bubble or min(p_critical, pressure))
    found.dense = near_critical or not is_cold
    return found


def _at_bubble_point(
    model: MixtureModel, shares: tuple[float, ...], temperature: float, liquid: bool | None
) -> Properties:
    shares = _as_liquid(model, shares, _wrongly_insoluble(model, shares, temperature))
    bubble = bubble_pressure(model, shares, temperature, _P_MAX)
    if bubble is None or not (liquid or bubble <= ATMOSPHERE):
        cure = "" if bubble is None else " or set fluid.phase to liquid"
        raise StateError(
            "missing_input",
            "At {t_inlet} and atmospheric pressure, the mixture is not a liquid.",
            "/inlet_pressure",
            cure=f"Give the inlet pressure{cure}.",
            t_inlet=temperature,
        )
    return _liquid(model, model.phase(shares, bubble, temperature, dense=True), temperature, bubble)


def _wrongly_insoluble(
    model: MixtureModel, shares: tuple[float, ...], temperature: float
) -> list[str]:
    """The components that the equation dissolves less than any real liquid but water would."""
    if dict(zip(model.sources, shares, strict=True)).get("Water", 0.0) > 0.5:
        return []
    liquid = model.branch(shares, _SURELY_LIQUID, temperature, dense=True)
    if liquid is None:
        return []
    most = log(_LARGEST_HENRY_CONSTANT / _SURELY_LIQUID)
    pairs = zip(model.sources, liquid.fugacities, strict=True)
    return [source for source, ln_phi in pairs if ln_phi > most]


def _as_liquid(
    model: MixtureModel,
    shares: tuple[float, ...],
    insoluble: Iterable[str] = (),
    trace: float = _TRACE,
) -> tuple[float, ...]:
    """Refuses a liquid that the equation is known to get wrong, unless the cause is a trace."""
    share_of = dict(zip(model.sources, shares, strict=True))
    pairs = [pair for pair in model.estimated_pairs if not _POLAR.isdisjoint(pair)]
    if share_of.get("Water", 0.0) > 0.5:
        pairs += [("Water", other) for other in model.sources if other not in _KNOWN_IN_WATER]
    doubtful = {min(pair, key=share_of.__getitem__) for pair in pairs}.union(insoluble)
    if not doubtful:
        return shares
    if any(share_of[source] > 1.001 * trace for source in doubtful):
        raise StateError(
            "out_of_range",
            "As a liquid, this mixture cannot be looked up reliably.",
            "/fluid/composition",
            cure="Set phase to liquid, and state its density, vapor_pressure and viscosity.",
        )
    kept = [1e-30 if source in doubtful else share for source, share in share_of.items()]
    return tuple(share / sum(kept) for share in kept)


def _just_boiling(
    model: MixtureModel, shares: tuple[float, ...], pressure: float, temperature: float
) -> Properties | None:
    highest = _BOILING_MARGIN * pressure
    bubble = bubble_pressure(model, shares, temperature, highest)
    if bubble is None or not 0.999 * pressure < bubble < highest * (1 - 1e-6):
        return None
    feed = model.phase(shares, bubble, temperature, dense=True)
    found = _liquid(model, feed, temperature, pressure)
    found.saturated = True
    return found


def _pseudo_critical(model: MixtureModel, phase: Phase) -> tuple[float, float]:
    """The mole-weighted critical temperature and pressure."""
    pairs = list(zip(phase.shares, model.ranges, strict=True))
    return sum(x * each.t_critical for x, each in pairs), sum(
        x * each.p_critical for x, each in pairs
    )


def _light_mass(model: MixtureModel, split: Split) -> float:
    """The light phase's share of the mass."""
    light, heavy = (
        sum(x * each.molar_mass for x, each in zip(phase.shares, model.ranges, strict=True))
        for phase in (split.light, split.heavy)
    )
    light *= split.light_share
    return light / (light + (1 - split.light_share) * heavy)


def _gas(model: MixtureModel, phase: Phase, pressure: float, temperature: float) -> Properties:
    states = [(phase.density, temperature)] * len(phase.shares)
    viscosity = _mixed_viscosity(model, phase, states)
    found = gas_properties(
        model.set(phase, temperature), model.mixture_of(phase), pressure, temperature, viscosity
    )
    found.dense = phase.reduced_density > 0.5
    return found


def _liquid(model: MixtureModel, phase: Phase, temperature: float, bubble: float) -> Properties:
    most, main = max(zip(phase.shares, model.ranges, strict=True))
    if most > 0.9 and temperature < main.t_min:
        raise ValueError("frozen")
    # At the mixture's own density a heavy component would be a solid, so each is taken at the
    # corresponding state.
    state = model.set(phase, temperature)
    reduced = temperature / state.T_reducing()
    states = [
        (phase.reduced_density * pure.rhomolar_reducing(), reduced * pure.T_reducing())
        for pure in (kept_state("HEOS", source) for source in model.sources)
    ]
    # With a dissolved gas, the bubble pressure can pass the mole-weighted critical pressure.
    critical = max(_pseudo_critical(model, phase)[1], bubble)
    viscosity = _mixed_viscosity(model, phase, states)
    return liquid_properties(
        state, model.mixture_of(phase), temperature, viscosity, bubble, critical
    )


def _mixed_viscosity(
    model: MixtureModel, phase: Phase, states: list[tuple[float, float]]
) -> float | None:
    """The log mean over the components, each at its molar density and temperature in `states`."""
    total = known = 0.0
    for source, share, fluid, (density, temperature) in zip(
        model.sources, phase.shares, model.ranges, states, strict=True
    ):
        state = kept_state("HEOS", source, iphase_gas)
        densest = max(_DENSEST_COMPONENT, phase.reduced_density) * fluid.critical_density
        state.update(DmolarT_INPUTS, min(density, densest / fluid.molar_mass), temperature)
        if (viscosity := viscosity_of(state)) is not None:
            total, known = total + share * log(viscosity), known + share
    return exp(total / known) if known >= 1 - _WITHOUT_VISCOSITY else None


def _out_of_range(pressure: float | None) -> StateError:
    return StateError(
        "out_of_range",
        "The mixture's properties could not be found at this state. They are known from {t_min} "
        "to {t_max} and up to {p_max}, where it is not solid.",
        "/inlet_pressure" if (pressure or 0.0) > _P_MAX else "/temperature",
        cure="Correct the state, or state the properties instead.",
        t_min=_T_MIN,
        t_max=_T_MAX,
        p_max=_P_MAX,
    )


def _two_phase(split: Split, state: dict[str, float]) -> StateError:
    heavy = f"{100 * (1 - split.light_share):.3g} mol %"
    detail = f"the mixture is two-phase, with {heavy} as liquid."
    cure = (
        "To size it so, set fluid.phase to two_phase. Otherwise correct the state, or give the "
        "composition of one phase alone."
    )
    if split.light.reduced_density > 1.5:
        detail = "the model of this mixture parts into two liquids, so it cannot be looked up."
        cure = "Set phase to liquid, and state its density, vapor_pressure and viscosity."
    return StateError(
        "phase_mismatch",
        f"At {{p_inlet}} and {{t_inlet}} {detail}",
        "/fluid/composition",
        cure=cure,
        **state,
    )


def _refuse_as(phase: str, state: dict[str, float]) -> NoReturn:
    raise StateError(
        "phase_mismatch",
        f"At {{p_inlet}} and {{t_inlet}} the mixture is a {phase}.",
        "/fluid/composition",
        cure=f"Correct the state, or set fluid.phase to {phase}.",
        **state,
    )
