"""The wait for the compiler: the user is told of it, and no time limit counts it."""

import logging
import time
from collections.abc import Callable
from typing import Any, cast

import numba
from numba.core import event

logger = logging.getLogger(__name__)

_compiling = event.TimingListener()
event.register("numba:compiler_lock", _compiling)


def clock() -> float:
    """Return seconds on a clock that leaves out the compiling and loading of kernels."""
    return time.perf_counter() - (float(_compiling.duration) if _compiling.done else 0.0)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Log a message when the compiler first starts, which a warm cache never makes it do."""

    def __init__(self, what: str) -> None:
        self.what = what
        self.said = False

    def on_start(self, _: object) -> None:
        if not self.said:
            logger.info("Compiling %s. This happens once, and takes up to a minute.", self.what)
        self.said = True

    def on_end(self, _: object) -> None:
        pass


def load(what: str, function: Callable[..., object], *arguments: object) -> None:
    """Make an entry point ready for such arguments, and tell the user if that means a wait."""
    if not numba.config.DISABLE_JIT:
        with event.install_listener("numba:compile", _Announcer(what)):
            cast(Any, function).compile(tuple(numba.typeof(value) for value in arguments))
