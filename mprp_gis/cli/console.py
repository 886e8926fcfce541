"""The terminal: results on standard output; remarks, warnings and progress on standard error."""

import logging
import re
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

NEEDS_ATTENTION = 1
UNUSABLE = 2
INTERRUPTED = 130

Progress = Callable[[float, float], None]
Figure = Callable[[float], str]

_log = logging.getLogger("mprp_gis")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_SECONDS_BETWEEN_LINES = 5


def say(text: str, *, err: bool = False) -> None:
    """Print text as it is, but for what would steer the terminal or what it cannot show."""
    stream = sys.stderr if err else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    shown = _CONTROLS.sub(" ", text).encode(encoding, "backslashreplace").decode(encoding)
    print(shown, file=stream, flush=True)


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Align cells in columns: the first to the left, and the others to the right."""
    from rich.cells import cell_len

    rows = [[" ".join(cell.splitlines()) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        others = [gap + cell for gap, cell in zip(gaps[1:], row[1:], strict=True)]
        lines.append("  ".join([row[0] + gaps[0], *others]).rstrip())
    return lines


class _Reporter(logging.Handler):
    """Prints each message once: a sweep meets the same doubts in every scenario."""

    def __init__(self) -> None:
        super().__init__()
        self.said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        text = ("Warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()
        if text not in self.said:
            self.said.add(text)
            say(text, err=True)


@contextmanager
def reporting() -> Iterator[None]:
    """Print what the package logs."""
    reporter, level = _Reporter(), _log.level
    _log.addHandler(reporter)
    _log.setLevel(logging.INFO)
    try:
        yield
    finally:
        _log.removeHandler(reporter)
        _log.setLevel(level)


def hush(quiet: bool) -> None:
    """Leave out remarks and progress if asked to. Warnings and results stay."""
    if quiet:
        _log.setLevel(logging.WARNING)


def best_profit(profit: float) -> str:
    """Word the search's best profit so far."""
    return f", best profit {profit:,.2f}"


@contextmanager
def progress(figure: Figure = best_profit) -> Iterator[Progress | None]:
    """Show how the search goes: as a bar on a terminal, and otherwise as a line now and then."""
    if not _log.isEnabledFor(logging.INFO):
        yield None
    elif sys.stderr.isatty():
        with _bar(figure) as update:
            yield update
    else:
        yield _lines(figure)


@contextmanager
def _bar(figure: Figure) -> Iterator[Progress]:
    from rich import progress as bars
    from rich.console import Console

    columns = ("Searching", bars.BarColumn(), bars.TimeElapsedColumn(), "{task.description}")
    with bars.Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=4
    ) as bar:
        task = bar.add_task("", total=1)

        def update(fraction: float, profit: float) -> None:
            text = f"Ctrl-C keeps the plan{figure(profit)}"
            bar.update(task, completed=fraction, description=text)

        yield update


def _lines(figure: Figure) -> Progress:
    due = 0.0

    def update(fraction: float, profit: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_LINES
            say(f"Searching: {fraction:.0%}{figure(profit)}", err=True)

    return update


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Keep Ctrl-C from throwing away a plan that only remains to be written."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, lambda *_: _log.warning("The plan is being written."))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def finish(*, interrupted: bool = False, faulty: bool) -> None:
    """End a command whose results are written, with the status that they call for."""
    sys.exit(INTERRUPTED if interrupted else NEEDS_ATTENTION if faulty else 0)
