"""A process tree's memory, from Linux's /proc."""

from contextlib import suppress
from pathlib import Path


def children(pid):
    found = []
    with suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            found += map(int, (task / "children").read_text().split())
    return found


def tree(pid):
    return [pid, *(each for child in children(pid) for each in tree(child))]


def megabytes(pid, field="VmRSS"):
    """`VmRSS` now, `VmHWM` at its peak, or `Pss`, which counts a shared page once."""
    name = "smaps_rollup" if field == "Pss" else "status"
    with suppress(OSError):
        for line in Path(f"/proc/{pid}/{name}").read_text().splitlines():
            if line.startswith(field + ":"):
                return int(line.split()[1]) * 1024 / 1e6
    return 0.0
