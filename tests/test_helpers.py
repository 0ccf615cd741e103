"""A helper that hangs, fails or dies costs only its own request."""

import os
import sys
import time

import pytest

from valvesizer.errors import RefusalError
from valvesizer.web import helpers
from valvesizer.web.messages import Call, Reply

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
        ("no number", helpers.HelperError, "ValueError"),
    ],
)
def test_the_next_request_is_answered(monkeypatch, name, fault, words):
    monkeypatch.setattr(helpers, "GRACE_SECONDS", 1)

    async def ask_twice():
        lane = helpers.Lane(work, 1, 1, 0.5)
        try:
            with pytest.raises(fault, match=words):
                await lane.run(name, Call(b""))
            return await lane.run("3", Call(b"ab"))
        finally:
            lane.close()

    assert uvloop.run(ask_twice()).body == b"ababab"
