"""Child processes: by fork where that is safe, since it is instant and shares memory."""

import multiprocessing
import sys
from collections.abc import Callable
from multiprocessing.process import BaseProcess

FORKS = sys.platform == "linux"


def new_process(
    target: Callable[..., None], *arguments: object, daemon: bool = False
) -> BaseProcess:
    if FORKS:
        return multiprocessing.get_context("fork").Process(
            None, target, args=arguments, daemon=daemon
        )
    return multiprocessing.get_context("spawn").Process(None, target, args=arguments, daemon=daemon)
