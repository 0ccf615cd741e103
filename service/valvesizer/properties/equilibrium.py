"""Whether a mixture is one phase or two: Michelsen's tangent plane, and successive substitution."""

from collections.abc import Callable, Iterator, Sequence
from math import exp, log, sqrt

from msgspec import Struct

from valvesizer.properties.mixture_model import MixtureModel, Phase
from valvesizer.properties.pure import Range
from valvesizer.sizing.roots import root

# GERG-2008's components. None attracts another much, so an ideal liquid is on the safe side.
_PLAIN = frozenset(
    (
        *("Methane", "Ethane", "n-Propane", "n-Butane", "IsoButane", "n-Pentane", "Isopentane"),
        *("n-Hexane", "n-Heptane", "n-Octane", "n-Nonane", "n-Decane", "Nitrogen", "Oxygen"),
        *("CarbonDioxide", "CarbonMonoxide", "Hydrogen", "HydrogenSulfide", "Helium", "Argon"),
        "Water",
    )
)
_FAR_FROM_DEW = 0.55  # in sweeps of thirteen mixtures, no state under 0.76 was two-phase
_LIQUID_LIKE = 1.8  # a reduced density
_SMALLEST_SHARE = 1e-200
_MAX_STEPS = 200


class Split(Struct, frozen=True, gc=False):
    """Two phases in equilibrium. `light_share` is by mole."""

    light: Phase
    heavy: Phase
    light_share: float


def equilibrium(
    model: MixtureModel, shares: Sequence[float], pressure: float, temperature: float
) -> tuple[Phase, Split | None]:
    """The mixture as one phase, and the two that it parts into, if it does."""
    feed = model.phase(shares, pressure, temperature, dense=False)
    if is_surely_gas(model, feed, pressure, temperature):
        return feed, None
    other = model.branch(shares, pressure, temperature, dense=True)
    if other is not None and other.gibbs < feed.gibbs - 1e-12:
        feed = other
    for start, dense in _trials(model, feed, pressure, temperature):
        trial, excess = _stationary(model, feed, start, pressure, temperature, dense=dense)
        if trial is not None and excess > 1e-9:
            return feed, _split(model, feed, trial, excess, pressure, temperature)
    return feed, None


def is_surely_gas(model: MixtureModel, feed: Phase, pressure: float, temperature: float) -> bool:
    """A quick test that spares most gases the search: an ideal liquid would be far from forming."""
    if all(temperature > 1.1 * each.t_critical for each in model.ranges):
        return True
    if feed.reduced_density > 0.9 or not _PLAIN.issuperset(model.sources):
        return False
    saturation = sum(
        share * exp(ln_phi - _log_volatility(each, pressure, temperature))
        for share, ln_phi, each in zip(feed.shares, feed.fugacities, model.ranges, strict=True)
    )
    return saturation < _FAR_FROM_DEW


def bubble_pressure(
    model: MixtureModel, shares: Sequence[float], temperature: float, highest: float
) -> float | None:
    """Where the liquid first boils on the way down from `highest`. None where it never does."""
    volatilities = [_log_volatility(each, 1.0, temperature) for each in model.ranges]
    guess = sum(x * exp(v) for x, v in zip(shares, volatilities, strict=True))
    start = [log(x) + v - log(guess) for x, v in zip(shares, volatilities, strict=True)]
    low, high = log(min(guess, highest)) - 12, log(highest)
    point, last, has_boiled = min(log(guess), high), None, False
    while high - low > 1e-9:
        pressure, step = exp(point), None
        liquid = model.branch(shares, pressure, temperature, dense=True)
        if liquid is None or liquid.reduced_density < 1:
            low = point
        else:
            vapor, excess = _stationary(model, liquid, start, pressure, temperature, dense=False)
            if vapor is None or vapor.reduced_density > liquid.reduced_density:
                high = point
            elif abs(excess) < 1e-10:
                return pressure
            else:
                low, high = (point, high) if excess > 0 else (low, point)
                slope = (excess - last[1]) / (point - last[0]) if last else -1.0
                step = -excess / slope if slope < 0 else None
                last, has_boiled = (point, excess), has_boiled or excess > 0
                start = [log(y) for y in vapor.shares]
        point = point + step if step and low < point + step < high else (low + high) / 2
    return exp(high) if has_boiled else None


def _log_volatility(fluid: Range, pressure: float, temperature: float) -> float:
    """ln(Psat/P), by Lee and Kesler; above the critical point, by Wilson's extension of it."""
    reduced = temperature / fluid.t_critical
    if reduced >= 1:
        reduced_log = 5.373 * (1 + fluid.acentric_factor) * (1 - 1 / reduced)
    else:
        ln, sixth = log(reduced), reduced**6
        reduced_log = 5.92714 - 6.09648 / reduced - 1.28862 * ln + 0.169347 * sixth
        reduced_log += fluid.acentric_factor * (
            15.2518 - 15.6875 / reduced - 13.4721 * ln + 0.43577 * sixth
        )
    return reduced_log + log(fluid.p_critical / pressure)


def _trials(
    model: MixtureModel, feed: Phase, pressure: float, temperature: float
) -> Iterator[tuple[list[float], bool]]:
    """The log amounts of each phase that might form, and whether it is the dense one."""
    logs = [log(share) for share in feed.shares]
    volatilities = [_log_volatility(each, pressure, temperature) for each in model.ranges]
    if feed.reduced_density > 0.5:
        yield [x + v for x, v in zip(logs, volatilities, strict=True)], False
    # In a cold liquid, the equation parts off a liquid of what is really dissolved or frozen.
    if feed.reduced_density < _LIQUID_LIKE:
        yield [x - v for x, v in zip(logs, volatilities, strict=True)], True
    if "Water" in model.sources and feed.shares[model.sources.index("Water")] < 0.999:
        yield [0.0 if source == "Water" else -20.0 for source in model.sources], True


def _stationary(
    model: MixtureModel,
    feed: Phase,
    start: list[float],
    pressure: float,
    temperature: float,
    *,
    dense: bool,
) -> tuple[Phase | None, float]:
    """The nearest other phase, and ln ΣW, which is positive if it forms. None if there is none."""
    targets = [log(x) + ln_phi for x, ln_phi in zip(feed.shares, feed.fugacities, strict=True)]
    trial: Phase | None = None

    def improve(amounts: list[float]) -> list[float] | None:
        nonlocal trial
        try:
            trial = model.phase(_shares_of(amounts), pressure, temperature, dense=dense)
        except ValueError:  # far outside a component's range, as water is at 150 K
            trial = None
        if trial is None or _are_alike(trial, feed):
            trial = None
            return None
        return [target - ln_phi for target, ln_phi in zip(targets, trial.fugacities, strict=True)]

    amounts = _substitute(improve, start)
    largest = max(amounts)
    return trial, largest + log(sum(exp(amount - largest) for amount in amounts))


def _split(
    model: MixtureModel,
    feed: Phase,
    trial: Phase,
    excess: float,
    pressure: float,
    temperature: float,
) -> Split | None:
    sign = 1 if trial.reduced_density < feed.reduced_density else -1
    pairs = zip(trial.shares, feed.shares, strict=True)
    start = [sign * (log(w / z) + excess) for w, z in pairs]
    return split_from(model, feed.shares, start, pressure, temperature)


def split_from(
    model: MixtureModel,
    shares: Sequence[float],
    start: list[float],
    pressure: float,
    temperature: float,
) -> Split | None:
    """The flash, from a guess of each ln K. None if it ends in one phase."""
    found: Split | None = None

    def improve(log_ratios: list[float]) -> list[float] | None:
        nonlocal found
        ratios = [exp(min(max(each, -300.0), 300.0)) for each in log_ratios]
        share = _light_share(shares, ratios)
        liquid = [z / (1 - share + share * k) for z, k in zip(shares, ratios, strict=True)]
        vapor = [x * k for x, k in zip(liquid, ratios, strict=True)]
        heavy = model.phase(_normalized(liquid), pressure, temperature, dense=True)
        light = model.phase(_normalized(vapor), pressure, temperature, dense=False)
        found = Split(light, heavy, share) if 0 < share < 1 else None
        if _are_alike(light, heavy):
            found = None
            return None
        return [a - b for a, b in zip(heavy.fugacities, light.fugacities, strict=True)]

    _substitute(improve, start)
    return found


def _light_share(shares: Sequence[float], ratios: list[float]) -> float:
    """Rachford and Rice's balance, held from 0 to 1."""

    def balance(light: float) -> float:
        return sum(
            z * (k - 1) / (1 - light + light * k) for z, k in zip(shares, ratios, strict=True)
        )

    most = 1 - 1e-15
    at_none, at_all = balance(0.0), balance(most)
    if at_none <= 0 or at_all >= 0:
        return 0.0 if at_none <= 0 else 1.0
    return root(balance, 0.0, most, at_none, at_all)


def _substitute(
    improve: Callable[[list[float]], list[float] | None], values: list[float]
) -> list[float]:
    """To a fixed point, or until `improve` gives up. Near a critical point it leaps ahead."""
    last_length = 0.0
    for count in range(1, _MAX_STEPS):
        better = improve(values)
        if better is None:
            break
        steps = [new - old for new, old in zip(better, values, strict=True)]
        length, values = sqrt(sum(step * step for step in steps)), better
        if length < 1e-10:
            break
        if count % 4 == 0 and length < min(last_length, 0.1):
            leap = min(length / (last_length - length), 0.5 / length, 50.0)
            values = [value + leap * step for value, step in zip(values, steps, strict=True)]
        last_length = length
    return values


def _shares_of(log_amounts: list[float]) -> list[float]:
    largest = max(log_amounts)
    return _normalized([exp(amount - largest) for amount in log_amounts])


def _normalized(amounts: list[float]) -> list[float]:
    total = sum(amounts)
    return [max(amount / total, _SMALLEST_SHARE) for amount in amounts]


def _are_alike(one: Phase, other: Phase) -> bool:
    return abs(one.density / other.density - 1) < 0.01 and all(
        abs(a / b - 1) < 0.02 for a, b in zip(one.shares, other.shares, strict=True)
    )
