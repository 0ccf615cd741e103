"""What was assumed, and what was warned of, while a request was read."""

from collections.abc import Iterable

from msgspec import Struct

from valvesizer.codes import WARNINGS, WORST_FIRST, Severity
from valvesizer.schemas.common import Note


def warning(code: str, fact: str, severity: Severity | None = None, *, cure: str = "") -> Note:
    """Make a warning, with the code's usual severity unless one is given.

    The fact is about the valve or the duty, and suits any reader. The cure is for the caller.
    """
    message = f"{fact} {cure}" if cure else fact
    return Note(code, message, severity or WARNINGS[code].severities[0], cure or None)


def assumption(code: str, fact: str, *, cure: str = "") -> Note:
    return Note(code, f"{fact} {cure}" if cure else fact, None, cure or None)


def worst_first(warnings: Iterable[Note]) -> list[Note]:
    return sorted(warnings, key=_gravity)


def _gravity(note: Note) -> tuple[int, bool]:
    """An uneven gain is common and can be tuned out, so it must not head a caution on the size."""
    return WORST_FIRST[note.severity], note.code == "poor_installed_gain"


class Notes(Struct, gc=False):
    assumptions: list[Note] = []
    warnings: list[Note] = []

    def assume_once(self, note: Note) -> None:
        if note not in self.assumptions:
            self.assumptions.append(note)


def low_travel(subject: str, percent: float) -> Note:
    """A spreadsheet's 50 % is 0.5."""
    meant = f"{100 * percent:g}"
    return warning(
        "low_travel", f"{subject} is read as {percent:g} %.", cure=f"For {meant} %, send {meant}."
    )
