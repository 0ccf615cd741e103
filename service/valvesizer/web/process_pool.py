"""Helper processes for slow work.

Threads would not do: CoolProp and the workbook libraries hold the interpreter lock, and a thread
cannot be stopped at its deadline. Helpers start on first use. docs/operation.md says why this is
not a library's pool.
"""

import asyncio
import gc
import multiprocessing
import os
import pickle
import signal
import socket
import threading
import traceback
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from io import BufferedReader
from multiprocessing.connection import wait

from msgspec.structs import replace

from valvesizer import clock
from valvesizer.errors import RefusalError, ValvesizerError
from valvesizer.settings import MIB
from valvesizer.web.calls import Call, Reply
from valvesizer.web.processes import FORKS, STOP_SIGNALS, new_process, peak_memory, usable_cores

Work = Callable[[str, Call], Reply | None]

GRACE_SECONDS = 15.0  # after the deadline, to write out what was done; then the helper is killed
SHORT_JOB_SECONDS = 0.1
_LENGTH_BYTES = 8
_MAX_GROWTH = 200 * MIB  # libraries keep what they took, so a helper that grew more is ended


class HelperError(ValvesizerError):
    """A helper failed in a way that is not the caller's fault."""


class _Helper:
    def __init__(self, work: Work) -> None:
        # Hypercorn's workers are daemons, which may have no children. Ours end with their worker.
        multiprocessing.current_process().daemon = False
        self.socket, theirs = socket.socketpair()
        # A spawn blocks until its arguments are read, so there the work goes over the channel.
        self._unsent = [] if FORKS else [pickle.dumps(work)]
        self.process = new_process(_serve, theirs, work if FORKS else None, daemon=True)
        self.process.start()
        theirs.close()
        self.socket.setblocking(False)
        self.growth = 0  # of its peak memory, in bytes

    async def ask(self, endpoint_id: str, call: Call) -> Reply | str:
        """Bodies travel beside the pickles, so the worker never holds a large one twice."""
        first, self._unsent = self._unsent, []
        for part in (*first, pickle.dumps((endpoint_id, replace(call, body=b""))), call.body):
            await asyncio.get_running_loop().sock_sendall(self.socket, _length_of(part))
            await asyncio.get_running_loop().sock_sendall(self.socket, part)
        del part
        call.body = b""
        answer: Reply | str = pickle.loads(await self._receive_part())
        body = await self._receive_part()
        self.growth = int.from_bytes(await self._receive(_LENGTH_BYTES))
        return answer if isinstance(answer, str) else replace(answer, body=body)

    async def _receive_part(self) -> bytearray:
        return await self._receive(int.from_bytes(await self._receive(_LENGTH_BYTES)))

    async def _receive(self, length: int) -> bytearray:
        data, filled = bytearray(length), 0
        while filled < length:
            count = await asyncio.get_running_loop().sock_recv_into(
                self.socket, memoryview(data)[filled:]
            )
            if not count:
                raise ConnectionResetError
            filled += count
        return data

    def stop(self) -> None:
        self.process.kill()
        self.socket.close()


class ProcessPool:
    """A few helpers, and a bounded queue in front of them."""

    def __init__(self, work: Work, processes: int, most_in_flight: int, seconds: float) -> None:
        self._work = work
        self._most_in_flight = most_in_flight
        self._seconds = seconds
        self._turns = asyncio.Semaphore(processes)
        self._cores = asyncio.Semaphore(usable_cores())
        self._idle: list[_Helper] = []
        self._in_flight = 0

    @contextmanager
    def place(self) -> Iterator[None]:
        """Raises `overloaded` where there is none."""
        if self._in_flight >= self._most_in_flight:
            raise _overloaded("Too much heavy work is in flight")
        self._in_flight += 1
        try:
            yield
        finally:
            self._in_flight -= 1

    async def run(self, endpoint_id: str, call: Call) -> Reply:
        """The deadline counts from here, so it includes the wait for a helper."""
        call.deadline = clock.now() + self._seconds
        try:
            async with asyncio.timeout(self._seconds + GRACE_SECONDS), self._turns, self._core():
                return await self._ask(endpoint_id, call)
        except TimeoutError:
            raise RefusalError(
                "deadline_exceeded",
                f"The work took more than {self._seconds:g} s.",
                cure="Send it in smaller parts.",
            ) from None

    @asynccontextmanager
    async def _core(self) -> AsyncIterator[None]:
        """Short jobs end sooner in turn than on a shared core. A long one must hold up no other."""
        await self._cores.acquire()
        loop = asyncio.get_running_loop()
        claim: asyncio.Future[None] = loop.create_future()
        claim.add_done_callback(lambda _: self._cores.release())
        lapse = loop.call_later(SHORT_JOB_SECONDS, claim.cancel)
        try:
            yield
        finally:
            lapse.cancel()
            claim.cancel()

    async def _ask(self, endpoint_id: str, call: Call) -> Reply:
        while self._idle and not self._idle[-1].process.is_alive():
            self._idle.pop().stop()
        helper = self._idle.pop() if self._idle else _Helper(self._work)
        try:
            answer = await helper.ask(endpoint_id, call)
        except BaseException as error:
            helper.stop()
            if isinstance(error, ConnectionError):
                raise _overloaded("The process that had this request died") from None
            raise
        if helper.growth > _MAX_GROWTH:
            helper.stop()
        else:
            self._idle.append(helper)
        if isinstance(answer, str):
            raise HelperError(answer)
        return answer

    def close(self) -> None:
        while self._idle:
            helper = self._idle.pop()
            helper.stop()
            helper.process.join()


def _overloaded(reason: str) -> RefusalError:
    return RefusalError(
        "overloaded", f"{reason}.", cure="Send the request again after Retry-After."
    )


def _serve(channel: socket.socket, work: Work | None) -> None:
    """A helper's life. It ends when the worker closes the channel, or dies.

    It keeps the worker's priority: at a lower one, other programs would starve it.
    """
    gc.freeze()  # inherited objects are never collected, so their pages stay shared
    signal.set_wakeup_fd(-1)
    for stop_signal in STOP_SIGNALS:  # the worker decides when to stop
        signal.signal(stop_signal, signal.SIG_IGN)
    worker = multiprocessing.parent_process()
    assert worker is not None
    if FORKS:
        # A client's connection would stay open for as long as a copy of it lived here.
        _close_all_but(channel.fileno(), worker.sentinel)
    threading.Thread(target=_end_with, args=[worker.sentinel], daemon=True).start()
    with suppress(ConnectionError, EOFError), channel.makefile("rb") as incoming:
        work = work or pickle.loads(_read_part(incoming))
        at_first = peak_memory()
        while True:
            endpoint_id, call = pickle.loads(_read_part(incoming))
            call.body = _read_part(incoming)
            for part in _parts_of_answer(work, endpoint_id, call):
                channel.sendall(_length_of(part))
                channel.sendall(part)
            del call, part
            channel.sendall((peak_memory() - at_first).to_bytes(_LENGTH_BYTES))
    os._exit(0)  # without the exit handlers that came with the fork


def _close_all_but(*kept: int) -> None:
    start = 3
    for descriptor in (*sorted(kept), os.sysconf("SC_OPEN_MAX")):
        os.closerange(start, descriptor)
        start = descriptor + 1


def _end_with(sentinel: int) -> None:
    """A busy helper does not read its channel, and only its worker would have killed it."""
    wait([sentinel])
    os._exit(0)


def _read_part(incoming: BufferedReader) -> bytes:
    length = incoming.read(_LENGTH_BYTES)
    if not length:
        raise EOFError
    return incoming.read(int.from_bytes(length))


def _parts_of_answer(work: Work, endpoint_id: str, call: Call) -> tuple[bytes, bytes | bytearray]:
    try:
        reply = work(endpoint_id, call)
        assert reply is not None  # only a call with no deadline is ever passed on
    except Exception:
        return pickle.dumps(traceback.format_exc()), b""
    return pickle.dumps(replace(reply, body=b"")), reply.body


def _length_of(part: bytes | bytearray) -> bytes:
    return len(part).to_bytes(_LENGTH_BYTES)
