"""The order of candidates. It depends on the valves alone, never on the catalogue's order."""

from collections.abc import Iterable
from math import inf, log
from typing import NamedTuple

from valvesizer.results.findings import Finding, Trims
from valvesizer.sizing.stages import STAGE_SIGMA

# The cautions that another valve could cure. The rest go with the duty.
CURABLE = frozenset(
    (
        "butterfly_choked",
        "cavitation_incipient",
        "high_velocity",
        "high_mach",
        "high_noise",
        "low_authority",
        "oversized",
        "small_for_line",
    )
)
# The warnings that a drilled cage or more stages could cure.
OF_THE_TRIM = frozenset(
    ("cavitation_incipient", "cavitation_choked", "sigma_below_limit", "high_noise")
)
_EXCESS_STEP = log(1.02)  # a smaller difference must not outweigh all that follows


class Score(NamedTuple):
    """How well a valve does the job. Less is better."""

    rejected: bool
    faults: int  # kinds of critical finding; or, if it is rejected, of reason
    excess: float
    misfit: int  # how far it is from what was asked for
    erodes: bool  # the liquid flashes, and the body is no angle
    cautions: int  # or, if it is rejected, by how many percent it is past the criteria
    wear: int = 0  # how far the worst stage of a multistage trim is under the usual σ


class Plainness(NamedTuple):
    """Among valves that are judged alike. Less is better, and what is unknown goes last."""

    price: float = inf
    loudness: int = 0
    specialness: int = 0
    is_fast: bool = False
    size: float = inf
    rated_kv: float = inf
    pressure_class: float = inf
    cost: float = inf  # the price, where the request does not rank by it
    is_alloy: bool = True  # not known to be carbon steel


class Rank(NamedTuple):
    """Sorts best first. `identity` settles a tie between valves that are otherwise alike."""

    score: Score
    plainness: Plainness
    identity: tuple[str, bytes]


FLAWLESS = Score(False, 0, 0, 0, False, 0)
LEAST_REJECTED = Score(True, 0, 0, 0, False, 0)
UNUSABLE = Score(True, 1000, 0, 0, False, 0)


def counts_as(finding: Finding) -> str:
    """Return a finding's kind. A σ that is too low for a drilled trim to be sure is cavitation."""
    is_doubted = finding.code == "cavitation_unchecked" and finding.excess > 1
    return "cavitation_incipient" if is_doubted else finding.code


def score_of(
    findings: Iterable[Finding], misfit: int = 0, *, erodes: bool = False, stage_sigma: float = inf
) -> Score:
    """Score an accepted valve, from the findings of all its cases and its worst stage's σ."""
    critical: dict[str, float] = {}
    cautions = set()
    for finding in findings:
        if finding.severity == "critical":
            critical[finding.code] = max(finding.excess, critical.get(finding.code, 1.0))
        elif finding.severity == "caution" and (kind := counts_as(finding)) in CURABLE:
            cautions.add(kind)
    if "high_mach" in cautions or "high_mach" in critical:
        cautions.add("high_noise")  # a level that is only a lower bound cannot count as quiet
    excess = sum(int(log(min(each, 1e9)) / _EXCESS_STEP) for each in critical.values())
    is_worn = "cavitation_incipient" in cautions and 0 < stage_sigma < STAGE_SIGMA
    wear = int(log(STAGE_SIGMA / stage_sigma) / _EXCESS_STEP) if is_worn else 0
    kinds = len(cautions - critical.keys())
    return Score(False, len(critical), excess, misfit, erodes, kinds, wear)


def specialness(trims: Trims) -> int:
    """Order a maker's valves: plain, angle, drilled cage, and then by stages."""
    return 4 * (trims.stages - 1) + 2 * trims.has_drilled + trims.has_angle


def loudness(level: float) -> int:
    """Insulation takes off some 10 dB. Past that it needs a quieter trim, even if none cures it."""
    return (level > 95) + (level > 105)


def rejected(kinds: int, miss: float, overshoot: float) -> Score:
    """The nearest to fitting first. `miss` is how many times too large or too small the trim is."""
    return Score(True, kinds, round(abs(log(miss)), 6), 0, False, round(100 * log(overshoot)))
