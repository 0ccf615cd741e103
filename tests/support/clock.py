"""A clock that stands still until a test moves it, shared with a service's forked processes.

Run as a script, this is the `valvesizer` command on the clock in the file that it is first given.
"""

import ctypes
import mmap
import os
import sys
import time
from pathlib import Path


class _State(ctypes.Structure):
    _fields_ = (
        ("seconds", ctypes.c_double),
        ("hold_at", ctypes.c_int64),
        ("readings", ctypes.c_int64),
    )


class SetClock:
    def __init__(self, path):
        if not path.exists():
            path.write_bytes(bytes(ctypes.sizeof(_State)))
        with path.open("r+b") as file:
            self._state = _State.from_buffer(mmap.mmap(file.fileno(), 0))
        self.path, self._supervisor = path, os.getpid()

    def advance(self, seconds):
        self._state.seconds += seconds

    def hold_helper(self, at_reading):
        """Stops a helper in the midst of its work, when it has read the clock so many times."""
        self._state.readings, self._state.hold_at = 0, at_reading

    def is_holding(self):
        return 0 < self._state.hold_at <= self._state.readings

    def release(self):
        self._state.hold_at = 0

    def now(self):
        if self._state.hold_at and self._supervisor not in (os.getpid(), os.getppid()):
            self._state.readings += 1
            while self.is_holding():
                time.sleep(0.01)
        return self._state.seconds


if __name__ == "__main__":
    from valvesizer import cli, clock

    clock.now = SetClock(Path(sys.argv[1])).now
    sys.exit(cli.main(sys.argv[2:]))
