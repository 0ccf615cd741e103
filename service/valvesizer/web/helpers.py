"""Helper processes for slow work.

Threads would not do: CoolProp and the workbook libraries hold the interpreter lock, and a thread
cannot be stopped at its deadline. Helpers start on first use, by fork where that is safe, so they
cost no import time and share the worker's memory.
"""

import asyncio
import gc
import multiprocessing
import os
import pickle
import signal
import socket
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress

from valvesizer.errors import RefusalError, ValvesizerError
from valvesizer.web.messages import Call, Reply

Work = Callable[[str, Call], Reply | None]

_GRACE_SECONDS = 15.0  # after the deadline, to write out what was done; then the helper is killed
_LENGTH_BYTES = 8
_FORKS = sys.platform == "linux"


class HelperError(ValvesizerError):
    """A helper failed in a way that is not the caller's fault."""


class _Helper:
    def __init__(self, work: Work) -> None:
        self.socket, theirs = socket.socketpair()
        context = (
            multiprocessing.get_context("fork") if _FORKS else multiprocessing.get_context("spawn")
        )
        self.process = context.Process(target=_serve, args=(theirs, work), daemon=True)
        self.process.start()
        theirs.close()
        self.socket.setblocking(False)

    async def ask(self, endpoint_id: str, call: Call) -> Reply | str:
        loop = asyncio.get_running_loop()
        message = pickle.dumps((endpoint_id, call))
        await loop.sock_sendall(self.socket, len(message).to_bytes(_LENGTH_BYTES))
        await loop.sock_sendall(self.socket, message)
        del message
        length = int.from_bytes(await self._receive(_LENGTH_BYTES))
        answer: Reply | str = pickle.loads(await self._receive(length))
        return answer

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


class Lane:
    """A few helpers, and a bounded queue in front of them."""

    def __init__(self, work: Work, processes: int, most_in_flight: int, seconds: float) -> None:
        self._work = work
        self._most_in_flight = most_in_flight
        self._seconds = seconds
        self._turns = asyncio.Semaphore(processes)
        self._idle: list[_Helper] = []
        self.in_flight = 0

    def check_room(self) -> None:
        if self.in_flight >= self._most_in_flight:
            raise _overloaded("Too much heavy work is in flight")

    async def run(self, endpoint_id: str, call: Call) -> Reply:
        """The deadline counts from here, so it includes the wait for a helper."""
        self.check_room()
        call.deadline = time.monotonic() + self._seconds
        self.in_flight += 1
        try:
            async with asyncio.timeout(self._seconds + _GRACE_SECONDS), self._turns:
                return await self._ask(endpoint_id, call)
        except TimeoutError:
            raise RefusalError(
                "deadline_exceeded",
                f"The work took more than {self._seconds:g} s. Send it in smaller parts.",
            ) from None
        finally:
            self.in_flight -= 1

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
    return RefusalError("overloaded", f"{reason}. Send the request again after Retry-After.")


def _serve(channel: socket.socket, work: Work) -> None:
    """A helper's life. It ends when the worker closes the channel, or dies."""
    gc.freeze()  # inherited objects are never collected, so their pages stay shared
    signal.set_wakeup_fd(-1)
    for stop_signal in (signal.SIGINT, signal.SIGTERM):  # the worker decides when to stop
        signal.signal(stop_signal, signal.SIG_IGN)
    if _FORKS:
        # A client's connection would stay open for as long as a copy of it lived here.
        os.closerange(3, channel.fileno())
        os.closerange(channel.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
        os.nice(10)
    with suppress(ConnectionError), channel.makefile("rb") as incoming:
        while header := incoming.read(_LENGTH_BYTES):
            answer: Reply | str | None
            try:
                answer = work(*pickle.loads(incoming.read(int.from_bytes(header))))
            except Exception:
                answer = traceback.format_exc()
            message = pickle.dumps(answer)
            channel.sendall(len(message).to_bytes(_LENGTH_BYTES))
            channel.sendall(message)
            del answer, message
    os._exit(0)  # without the exit handlers that came with the fork
