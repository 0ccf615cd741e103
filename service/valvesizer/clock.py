"""The clock of every deadline, stall and drain.

Call it as `clock.now()`, so that a test can put a clock of its own in its place.
"""

import time
from collections.abc import Callable

now: Callable[[], float] = time.monotonic
