"""Run `mprp-gis plan` as a user would, and read what it wrote."""

import json
import resource
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness.options import Options
from benchmarks.harness.processes import in_fresh_process


@dataclass(frozen=True)
class Planned:
    """A plan's folder, and what the whole command took."""

    folder: Path
    seconds: float
    cpu_seconds: float
    peak_gb: float

    @cached_property
    def summary(self) -> dict[str, float]:
        """The figures of plan.json."""
        return json.loads((self.folder / "plan.json").read_text(encoding="utf-8"))

    @property
    def effort(self) -> list[str]:
        """The cells under `EFFORT`."""
        return [f"{self.seconds:.1f}", f"{self.cpu_seconds:.1f}", f"{self.peak_gb:.2f}"]


EFFORT = ["seconds in all", "CPU s", "GB"]


@contextmanager
def workspace(options: Options) -> Iterator[Path]:
    """Yield a folder for inputs and plans, which lasts only if the options name one."""
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        yield options.keep
    else:
        with TemporaryDirectory() as folder:
            yield Path(folder)


def plan(out: Path, options: Options, seconds: float, *arguments: str | Path) -> Planned:
    """Plan into a folder. Strings are split into words, and paths are not."""
    words = [word for a in arguments for word in (a.split() if isinstance(a, str) else [str(a)])]
    words += ["--time-limit", str(options.limit(seconds)), "--seed", str(options.seed)]
    if options.jobs and "--threads" not in words:
        words += ["--threads", str(options.jobs)]
    started = time.time()
    planned = Planned(out, *in_fresh_process(_run, [*words, "--quiet", "--out", str(out)]))
    # The exit status will not do: it is 1 also for a plan with required sites that are cut off.
    if not any(path.stat().st_mtime >= started for path in out.glob("plan.json")):
        raise SystemExit(f"There is no plan from: mprp-gis plan {shlex.join(words)}")
    return planned


def _run(words: list[str]) -> tuple[float, float, float]:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "mprp_gis", "plan", *words], stdout=subprocess.DEVNULL)
    seconds, usage = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e9
