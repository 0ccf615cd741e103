"""Saybolt Universal seconds, by the relation of ASTM D2161 for 100 °F."""

from valvesizer.errors import RefusalError

_SHORTEST = 32.0  # the scale begins here
_LONGEST = 1e12
_SECONDS_PER_CENTISTOKES = 4.6324


def _seconds(centistokes: float) -> float:
    cubic = 3930.2 + centistokes * (262.7 + centistokes * (23.97 + 1.646 * centistokes))
    return _SECONDS_PER_CENTISTOKES * centistokes + (1 + 0.03264 * centistokes) / (cubic * 1e-5)


def check_seconds(seconds: float) -> None:
    if not _SHORTEST <= seconds <= _LONGEST:
        raise RefusalError(
            "out_of_range",
            f"{seconds:.12g} SSU is off the Saybolt scale, which begins at 32 SSU (1.81 cSt).",
            cure="Check the number, or give the viscosity in cSt or cP.",
        )


def from_saybolt(seconds: float) -> float:
    """In m2/s."""
    check_seconds(seconds)
    low, high = 0.0, seconds / _SECONDS_PER_CENTISTOKES
    for _ in range(56):  # to the last bit, so that an answer repeats what was given
        middle = (low + high) / 2
        low, high = (middle, high) if _seconds(middle) < seconds else (low, middle)
    return high * 1e-6


def to_saybolt(kinematic_viscosity: float) -> float:
    seconds = _seconds(max(kinematic_viscosity * 1e6, 0.0))
    if seconds < _SHORTEST - 1e-9:
        raise RefusalError(
            "out_of_range",
            f"{kinematic_viscosity * 1000000.0:.4g} cSt is off the Saybolt scale, which begins at "
            "32 SSU (1.81 cSt).",
            cure="Use cSt or cP.",
        )
    return seconds
