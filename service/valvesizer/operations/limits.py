"""Bounds on the size of a request and on the time spent on it."""

from valvesizer import clock
from valvesizer.errors import RefusalError


def check_count(count: int, limit: int, field: str) -> None:
    """These limits are settings, so they are not in the structs; the spec states them."""
    if count > limit:
        raise RefusalError(
            "invalid_request",
            f"{field} has {count} entries, and the limit is {limit}.",
            f"/{field}",
            cure="Send them in smaller parts.",
        )


def check_deadline(deadline: float | None) -> None:
    """`deadline` is by clock.now()."""
    if deadline is not None and clock.now() > deadline:
        raise RefusalError(
            "deadline_exceeded",
            "The time for this request ran out before this was reached.",
            cure="Send it in smaller parts.",
        )
