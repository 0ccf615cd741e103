"""A helper that hangs, fails or dies costs only its own request."""

import asyncio
import multiprocessing
import os
import signal
import sys
from pathlib import Path

import pytest

from tests.support.processes import children, megabytes
from tests.support.server import PATIENCE, wait_until
from valvesizer.errors import RefusalError
from valvesizer.settings import MIB, Settings
from valvesizer.web import process_pool
from valvesizer.web.calls import Call, Reply
from valvesizer.web.dispatcher import SERVED, Dispatcher

uvloop = pytest.importorskip("uvloop")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the work is passed by fork")


def work(name, call):
    if name == "hang":
        signal.pause()
    if name == "priority":
        return Reply(b"%d" % os.nice(0))
    if name == "pid":
        return Reply(b"%d" % os.getpid())
    if name == "grow":
        return Reply(b"%d" % len(b"x" * int(call.body)))
    if name == "busy":
        Path(call.body.decode()).touch()
        signal.pause()
    if name == "die":
        os._exit(1)
    return Reply(call.body * int(name))


@pytest.mark.parametrize(
    ("name", "fault", "words"),
    [
        ("hang", RefusalError, "took more than"),
        ("die", RefusalError, "died"),
        ("no number", process_pool.HelperError, "ValueError"),
    ],
)
def test_the_next_request_is_answered(monkeypatch, name, fault, words):
    monkeypatch.setattr(process_pool, "GRACE_SECONDS", 0 if name == "hang" else PATIENCE)

    async def ask_twice():
        lane = process_pool.ProcessPool(work, 1, 1, 0.5)
        try:
            with pytest.raises(fault, match=words):
                await lane.run(name, Call(b""))
            monkeypatch.setattr(process_pool, "GRACE_SECONDS", PATIENCE)
            return await lane.run("3", Call(b"ab"))
        finally:
            lane.close()

    assert uvloop.run(ask_twice()).body == b"ababab"


def ask_once(name, body=b""):
    async def ask():
        lane = process_pool.ProcessPool(work, 1, 1, PATIENCE)
        try:
            return await lane.run(name, Call(body))
        finally:
            lane.close()

    return uvloop.run(ask())


def test_a_helper_has_its_workers_priority_so_other_programs_cannot_starve_it():
    assert int(ask_once("priority").body) == os.nice(0)


@pytest.mark.parametrize(("size", "is_kept"), [(150 * MIB, True), (250 * MIB, False)])
def test_a_helper_that_has_grown_large_is_renewed(size, is_kept):
    async def ask():
        lane = process_pool.ProcessPool(work, 1, 1, PATIENCE)
        try:
            return [await lane.run(name, Call(b"%d" % size)) for name in ("pid", "grow", "pid")]
        finally:
            lane.close()

    before, answer, after = uvloop.run(ask())
    assert (int(answer.body), before == after) == (size, is_kept)


@pytest.mark.parametrize("cores", [1, 2])
def test_short_jobs_use_no_more_helpers_than_there_are_cores(monkeypatch, cores):
    monkeypatch.setattr(process_pool, "usable_cores", lambda: cores)
    monkeypatch.setattr(process_pool, "SHORT_JOB_SECONDS", PATIENCE)

    async def ask():
        lane = process_pool.ProcessPool(work, 3, 8, PATIENCE)
        try:
            return await asyncio.gather(*(lane.run("pid", Call(b"")) for _ in range(8)))
        finally:
            lane.close()

    assert len({int(reply.body) for reply in uvloop.run(ask())}) == cores


def test_on_one_core_a_long_job_holds_up_no_other_and_gives_its_core_back_once(monkeypatch):
    monkeypatch.setattr(process_pool, "usable_cores", lambda: 1)

    async def ask():
        lane = process_pool.ProcessPool(work, 2, 8, PATIENCE)
        long = asyncio.create_task(lane.run("hang", Call(b"")))
        try:
            await asyncio.sleep(0)
            assert (await lane.run("3", Call(b"ab"))).body == b"ababab"
            assert not long.done()
            long.cancel()
            await asyncio.wait([long])
            monkeypatch.setattr(process_pool, "SHORT_JOB_SECONDS", PATIENCE)
            return await asyncio.gather(*(lane.run("pid", Call(b"")) for _ in range(4)))
        finally:
            lane.close()

    assert len({int(reply.body) for reply in uvloop.run(ask())}) == 1


def test_a_busy_helper_ends_with_its_worker(tmp_path):
    begun = tmp_path / "begun"
    worker = multiprocessing.get_context("fork").Process(
        None, ask_once, args=("busy", bytes(begun))
    )
    worker.start()
    try:
        wait_until(begun.exists)
        (helper,) = children(worker.pid)
    finally:
        worker.kill()
        worker.join()
    try:
        wait_until(lambda: not megabytes(helper))
    finally:
        if megabytes(helper):
            os.kill(helper, signal.SIGKILL)


def test_mixtures_in_flight_just_under_and_just_over_their_bound():
    body = b'{"fluid": {"name": "natural gas"}, "pressure": "5 bara", "temperature": "20 C"}'

    async def ask_at_once(count):
        dispatcher = Dispatcher(Settings(deadline_seconds=PATIENCE))
        try:
            calls = (dispatcher.answer(SERVED["findProperties"], Call(body)) for _ in range(count))
            return await asyncio.gather(*calls, return_exceptions=True)
        finally:
            dispatcher.close()

    *answered, last = uvloop.run(ask_at_once(257))
    assert [reply.status for reply in answered] == [200] * 256
    assert last.code == "overloaded"
