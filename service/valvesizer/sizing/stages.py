"""How a multistage trim splits its drop. The split is our own generic design, and no maker's."""

from functools import cache
from itertools import accumulate, count
from math import sqrt

from valvesizer.sizing.travel import ROUNDING

GROWTH = 1.55  # of the coefficient from stage to stage: the most that IEC 60534-2-1 allows
STAGE_SIGMA = 1.7  # a usual guide for plain globe trim
CHOKED_STAGE_SIGMA = 1.23  # 1/FL² of one drilled cage


@cache
def drop_shares(stages: int) -> tuple[tuple[float, float], ...]:
    """Return each stage's share of a liquid's drop, after the share that is taken before it."""
    weights = [GROWTH ** (-2 * index) for index in range(stages)]
    total = sum(weights)
    shares = [weight / total for weight in weights]
    return tuple(zip(accumulate(shares, initial=0.0), shares, strict=False))


def last_stage_ratio(stages: int) -> float:
    """Return Cn/C, the last stage's coefficient over the whole trim's."""
    return 1 / sqrt(drop_shares(stages)[-1][1])


def stage_sigma(sigma: float, stages: int) -> float:
    """Return the lowest σ of any stage, from the whole valve's."""
    return min((sigma - before) / share for before, share in drop_shares(stages))


def valve_sigma(of_a_stage: float, stages: int) -> float:
    """Return the whole valve's σ at which its worst stage has this one."""
    return max(of_a_stage * share + before for before, share in drop_shares(stages))


def fewest_stages(sigma: float) -> int:
    """Count the stages that keep each at the usual σ. The liquid must not flash."""
    return next(n for n in count(1) if stage_sigma(sigma, n) >= STAGE_SIGMA * (1 - ROUNDING))


def last_liquid_inlet(inlet: float, outlet: float, ratio: float) -> float:
    """Return a liquid's pressure before a last stage whose Cn/C is `ratio`."""
    return outlet + (inlet - outlet) / ratio**2


def last_gas_inlet(inlet: float, outlet: float, ratio: float) -> tuple[float, str]:
    """Return a gas's pressure before the last stage (IEC 60534-8-3, 6.3), and its equation."""
    if inlet < 2 * outlet:
        pressure = sqrt((inlet**2 - outlet**2) / ratio**2 + outlet**2)
        return pressure, "sqrt((P1^2 - P2^2) / rn^2 + P2^2)"
    pressure = sqrt((inlet / (1.155 * ratio)) ** 2 + outlet**2)
    if pressure < 2 * outlet:
        return pressure, "sqrt((P1 / (1.155 * rn))^2 + P2^2)"
    return inlet / ratio, "P1 / rn"
