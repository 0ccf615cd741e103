"""A helper that hangs, fails or dies costs only its own request."""

import asyncio
import os
import sys
import time

import pytest

from valvesizer.errors import RefusalError
from valvesizer.settings import Settings
from valvesizer.web import lanes
from valvesizer.web.calls import Call, Reply
from valvesizer.web.dispatcher import SERVED, Dispatcher

uvloop = pytest.importorskip("uvloop")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the work is passed by fork")


def work(name, call):
    if name == "hang":
        time.sleep(60)
    if name == "die":
        os._exit(1)
    return Reply(call.body * int(name))


@pytest.mark.parametrize(
    ("name", "fault", "words"),
    [
        ("hang", RefusalError, "took more than"),
        ("die", RefusalError, "died"),
        ("no number", lanes.HelperError, "ValueError"),
    ],
)
def test_the_next_request_is_answered(monkeypatch, name, fault, words):
    monkeypatch.setattr(lanes, "GRACE_SECONDS", 1)

    async def ask_twice():
        lane = lanes.Lane(work, 1, 1, 0.5)
        try:
            with pytest.raises(fault, match=words):
                await lane.run(name, Call(b""))
            return await lane.run("3", Call(b"ab"))
        finally:
            lane.close()

    assert uvloop.run(ask_twice()).body == b"ababab"


def test_mixtures_in_flight_just_under_and_just_over_their_bound():
    body = b'{"fluid": {"name": "natural gas"}, "pressure": "5 bara", "temperature": "20 C"}'

    async def ask_at_once(count):
        dispatcher = Dispatcher(Settings())
        try:
            calls = (dispatcher.answer(SERVED["findProperties"], Call(body)) for _ in range(count))
            return await asyncio.gather(*calls, return_exceptions=True)
        finally:
            dispatcher.close()

    *answered, last = uvloop.run(ask_at_once(257))
    assert [reply.status for reply in answered] == [200] * 256
    assert last.code == "overloaded"
