"""Many requests in one. No item, however malformed, spoils another."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Annotated, Any, TypeVar

from msgspec import MsgspecError, Raw, json

from valvesizer import clock
from valvesizer.errors import RefusalError
from valvesizer.inputs.decoding import decode, decode_large
from valvesizer.operations.limits import check_count, check_deadline
from valvesizer.operations.problems import internal_error, problem_of
from valvesizer.schemas.common import Problem, Request, doc
from valvesizer.text_encoding import decode_text

GivenT = TypeVar("GivenT")
AnswerT = TypeVar("AnswerT")

Steps = tuple[Callable[[Any], Any], ...]

_RUN = 64
_LONGEST_STEP = 0.1  # s: what is begun is finished, so a run of slow items must be short
_ENVELOPE = re.compile(r'\s*\{\s*"items"\s*:\s*\[')
_TOKENS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[{]+|[\]}]+|,', re.DOTALL)


class _Batch(Request, kw_only=True):
    items: Annotated[list[Raw], doc("The requests.", [{"flow": "200 gpm"}])]


def attempt(
    work: Callable[[GivenT], AnswerT], given: GivenT, deadline: float | None
) -> AnswerT | Problem:
    """The answer, or else the problem: even a fault of our own stays with its item."""
    outcome: AnswerT | Problem = _attempt_each(work, [given], deadline)[0]
    return outcome


def _attempt_each(work: Callable[[Any], Any], run: list[Any], deadline: float | None) -> list[Any]:
    """What is already a Problem stays one. Under a deadline it may stop after the first few."""
    outcomes: list[Any] = []
    pause = None if deadline is None else min(deadline, clock.now() + _LONGEST_STEP)
    for given in run:
        if type(given) is Problem:
            outcomes.append(given)
            continue
        try:
            if pause is not None and clock.now() > pause:
                if outcomes:
                    break
                check_deadline(deadline)
            outcomes.append(work(given))
        except RefusalError as error:
            outcomes.append(problem_of(error))
        except Exception:
            logging.getLogger("valvesizer").exception("An item of a bulk request failed")
            outcomes.append(problem_of(internal_error()))
    return outcomes


def run_batch(
    items: list[Raw], request_type: type[Any], steps: Steps, deadline: float | None
) -> Iterator[list[Any]]:
    """Each item's answer or Problem, in order, a run of items at a time.

    Each step is taken for the whole run before the next. Its code then stays in the processor's
    caches, which saves a quarter of the time.
    """
    for start in range(0, len(items), _RUN):
        texts = items[start : start + _RUN]
        waiting = _attempt_each(lambda item: decode(item, request_type), texts, None)
        while waiting:
            run = _attempt_each(steps[0], waiting, deadline)
            del waiting[: len(run)]
            for step in steps[1:]:
                run = _attempt_each(step, run, None)
            yield run


def echoed(item: Raw, types: dict[str, Any]) -> dict[str, Any]:
    """Read those of these fields that can be read, from an item that failed as a whole."""
    found = {}
    with suppress(MsgspecError, UnicodeError, RecursionError):
        fields = json.decode(item, type=dict[str, Raw])
        for name in types.keys() & fields.keys():
            with suppress(MsgspecError, UnicodeError):
                found[name] = json.decode(fields[name], type=types[name])
    return found


def read_items(body: bytes, max_items: int, max_bytes: int) -> list[Raw]:
    """Each item's own bytes."""
    try:
        items = decode_large(body, _Batch, max_bytes).items
    except RefusalError as error:
        split = _split(decode_text(body), max_items) if error.code == "malformed_json" else None
        if split is None:
            raise
        items = split
    check_count(len(items), max_items, "items")
    return items


def _split(text: str, max_items: int) -> list[Raw] | None:
    """By brackets alone, for a body in which some item is not JSON, as with a NaN in it.

    None where it is not certain where each item ends.
    """
    opening = _ENVELOPE.match(text)
    if opening is None:
        return None
    items, start, depth, closed = [], opening.end(), 0, False
    for token in _TOKENS.finditer(text, start):
        mark = token[0][0]
        if mark in "]}":
            depth, closed = depth - len(token[0]), True
        elif mark != "," and depth == 0 and closed:  # a comma is missing between two items
            return None
        elif mark in "[{":
            depth += len(token[0])
        if depth < 0 or (depth == 0 and mark == ","):
            end = token.end() + depth if depth < 0 else token.start()
            if not text[start:end].strip():
                return None
            items.append(Raw(text[start:end].encode()))
            start, closed = end + 1, False
            if depth < 0 or len(items) > max_items:
                return items if depth == 0 or re.fullmatch(r"\]\s*\}\s*", text[end:]) else None
    return None
