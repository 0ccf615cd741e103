"""The pipe on which the supervisor stops a worker.

A signal would not do: on Windows it is a hard kill, and nothing tells a child that its parent died.
"""

import multiprocessing
from contextlib import suppress
from typing import Literal

Order = Literal["drain", "stop"]


class ControlPipe:
    """Made by the supervisor. Each side closes the other's end, and so sees the other die."""

    def __init__(self) -> None:
        self.supervisors_end, self.workers_end = multiprocessing.Pipe()

    def __getstate__(self) -> dict[str, object]:
        """A spawned worker is given only its own end."""
        return {"workers_end": self.workers_end}

    def give(self, order: Order) -> bool:
        """For the supervisor. False if the worker serves nobody, and after this never will."""
        with suppress(OSError):
            self.supervisors_end.send(order)
            return self.supervisors_end.poll()
        return False

    def may_serve(self) -> bool:
        """For the worker. Like `give` it writes before it reads, so one of them sees the other."""
        with suppress(OSError):
            self.workers_end.send("serving")
            return not self.workers_end.poll()
        return False

    def take(self) -> Order | None:
        """For the worker. A dead supervisor means "stop": an orphan must not keep the port."""
        try:
            order: Order | None = self.workers_end.recv() if self.workers_end.poll() else None
        except (EOFError, OSError):
            return "stop"
        return order
