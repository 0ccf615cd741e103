"""Nominal sizes, and the pipes behind them (ASME B36.10M and B36.19M, from `fluids`)."""

import re
from bisect import bisect_left
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from fluids.piping import schedule_lookup

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.units.numbers import narrow, split_number

_SMALL_DN = {
    0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1.0: 25,
    1.25: 32, 1.5: 40, 2.0: 50, 2.5: 65, 3.0: 80, 3.5: 90,
}  # fmt: skip
_SMALL_NPS = {dn: nps for nps, dn in _SMALL_DN.items()}
_USUAL_DN = (15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600)
_STANDARD_WALL = 0.00953  # m, from NPS 12 up
_LARGEST_DN = 10_000
_ONLY_NPS = (16, 18, 24, 30, 36, 42, 48)  # usual sizes in inches, and no DN of ISO 6708
_NOMINAL = re.compile(
    r"\s*(?:(DN|NPS)[\s-]*(\S.*?)|(\S.*?)\s*(DN|NPS|NB))\s*", re.IGNORECASE | re.DOTALL
)

_INCH_MARKS = ("", '"', "″", "”", "in", "inch")

SCHEDULES = (
    *("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160"),
    *("STD", "XS", "XXS", "5S", "10S", "40S", "80S"),
)


class Nominal(NamedTuple):
    dn: int

    @property
    def nps(self) -> float | None:
        return _SMALL_NPS.get(self.dn, self.dn / 25 if self.dn >= 100 else None)

    def matches(self, size: float) -> bool:
        """Whether a valve of this size, in m, has the same name: 100 mm or 4 in for DN100."""
        return any(abs(size * 1e3 - mm) < 1e-3 for mm in (self.dn, (self.nps or 0) * 25.4))


_USUAL = [Nominal(dn) for dn in _USUAL_DN]


class Pipe(NamedTuple):
    bore: float
    wall: float
    schedule: str


def is_larger(size: float, other: float) -> bool:
    """Whether, of two sizes in m, the first is larger by name: DN15 is no larger than 1/2 in."""
    return size > 1.08 * other and not Nominal(round(size * 1e3)).matches(other)


def next_nominal(size: float) -> Nominal:
    """The smallest usual size that is at least this, in m."""
    place = bisect_left(_USUAL_DN, size * 1e3 - 1e-6)
    return _USUAL[place] if place < len(_USUAL) else Nominal(100 * ceil(size * 10))


def next_pipe(bore: float) -> float:
    """The smallest usual size, in m, that has this bore in its usual schedule, and by name."""
    for nominal in _USUAL[bisect_left(_USUAL_DN, bore * 1e3 - 1e-6) :]:
        if find_pipe(nominal, None).bore >= bore:
            return nominal.dn / 1e3
    return bore + 2 * _STANDARD_WALL


@lru_cache(maxsize=512)
def nearest_pipe(bore: float) -> Pipe:
    """Find the usual pipe whose bore is nearest to this, in m. A larger one has standard wall."""
    pipes = [find_pipe(nominal, None) for nominal in _USUAL]
    if bore > 1.1 * pipes[-1].bore:
        return Pipe(bore, _STANDARD_WALL, "STD")
    return min(pipes, key=lambda pipe: abs(pipe.bore - bore))


def nominal_of_bore(bore: float) -> float:
    """The size that a pipe goes by. A light wall puts its bore up to a tenth over that."""
    return next_nominal(bore / 1.1).dn / 1e3 if bore > 0.012 else bore


@lru_cache(maxsize=512)
def parse_nominal(text: str) -> Nominal | None:
    """`DN100` or `NPS 4`; None for any other text, which may be a length."""
    match = _NOMINAL.fullmatch(narrow(text))
    if match is None:
        return None
    number, rest = split_number(match[2] or match[3], fractions=True)
    system = (match[1] or match[4]).upper()
    if system == "NB":  # nominal bore: 2" NB, or 50 NB
        is_dn = not rest and number >= 15 and number not in _ONLY_NPS
        system = "DN" if is_dn or rest.lower() == "mm" else "NPS"
        if not rest and number in (6, 8, 10, 20):
            raise RefusalError(
                "ambiguous_quantity",
                f"{quoted(text)} could be mm or inches.",
                cure=f'Write "DN{number:g}" or "NPS {number:g}".',
            )
    if rest.lower() not in (_INCH_MARKS if system == "NPS" else ("", "mm")):
        raise RefusalError(
            "invalid_quantity",
            f"{quoted(text)} is not a size.",
            cure='Write one like "DN100" or "NPS 4".',
        )
    return nominal_size(number, system)


def nominal_size(number: float, system: str) -> Nominal:
    dn = number if system == "DN" else _SMALL_DN.get(number, 25 * number if number >= 4 else 0)
    if not 1 <= dn <= _LARGEST_DN or dn != int(dn):
        raise RefusalError(
            "out_of_range",
            f"{system} {number:g} is not a nominal size.",
            cure='Write one like "DN100" or "NPS 1 1/2", or a length.',
        )
    return Nominal(int(dn))


def parse_schedule(text: str) -> str:
    """`Sch. 40` as `40`."""
    name = re.sub(r"^SCH(?:EDULE|ED)?|^S(?=[\s.\-]*\d)|[\s.\-]", "", text.strip().upper())
    name = {"STANDARD": "STD", "XH": "XS", "XXH": "XXS"}.get(name, name)
    if name not in SCHEDULES:
        raise RefusalError(
            "out_of_range",
            f"{quoted(text)} is not a pipe schedule.",
            cure=f"Use {listed(SCHEDULES)}.",
        )
    return name


@lru_cache(maxsize=512)
def find_pipe(nominal: Nominal, schedule: str | None) -> Pipe:
    """With no schedule: 40, or STD where there is no 40."""
    made_in = [name for name in SCHEDULES if nominal.nps in schedule_lookup[name][0]]
    chosen = schedule or ("40" if "40" in made_in else "STD")
    if chosen not in made_in:
        cure = f"Use schedule {listed(made_in)}, or give" if made_in else "Give"
        raise RefusalError(
            "out_of_range",
            f"No DN{nominal.dn} pipe is listed in schedule {chosen}. {cure} the bore as a length.",
        )
    sizes, bores, _, walls = schedule_lookup[chosen]
    index = sizes.index(nominal.nps)
    return Pipe(bores[index] / 1e3, walls[index] / 1e3, chosen)
