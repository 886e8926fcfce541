"""Hear Ctrl-C without letting it land in the middle of a plan."""

import signal
import threading
from typing import Self


class Interruption:
    """Within this context the first Ctrl-C only sets `heard`; a second one interrupts as usual."""

    def __init__(self) -> None:
        self.heard = False
        # Only the main thread gets signals, and a program's own handler is not ours to replace.
        on_main_thread = threading.current_thread() is threading.main_thread()
        self._listens = (
            on_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def __enter__(self) -> Self:
        if self._listens:
            signal.signal(signal.SIGINT, self._hear)
        return self

    def __exit__(self, *_: object) -> None:
        if self._listens:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _hear(self, *_: object) -> None:
        if self.heard:
            raise KeyboardInterrupt
        self.heard = True
