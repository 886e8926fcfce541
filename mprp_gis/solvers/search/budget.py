"""How long a search may take, and how far along it is."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from mprp_gis.support.compiling import clock

_BATCHES = 200
_LONGEST_BATCH_SECONDS = 0.25
_LONGEST_BATCH_ITERATIONS = 20_000
_TINY = 20
# The schedule, the audit and the bound come after the search, and belong within its limit.
_FINISH_SECONDS_A_SITE = 1.5e-4
_FINISH_SHARE = 0.1
_USUAL_ITERATIONS_A_SECOND = 100_000
_MOST_ITERATIONS_A_SECOND = 400_000


@dataclass
class Budget:
    """A limit on time, on each thread's iterations, or on both."""

    seconds: float = math.inf
    iterations: float = math.inf
    started: float = field(default_factory=clock)
    done: int = 0  # iterations on each thread; those of a batch that the clock ends are left out

    @classmethod
    def of(cls, sites: int, seconds: float | None, iterations: int | None) -> "Budget":
        """Take the limits given, or pick one that suits the size."""
        if seconds is not None or iterations is not None:
            finish = _FINISH_SECONDS_A_SITE * sites
            return cls(
                math.inf
                if seconds is None
                else max(seconds - finish, (1 - _FINISH_SHARE) * seconds),
                math.inf if iterations is None else iterations,
            )
        if sites <= _TINY:
            return cls(iterations=300 * sites**2)
        return cls(seconds=min(round(0.4 * sites**0.55), 300))

    @property
    def seconds_left(self) -> float:
        """The time until the limit; negative after it."""
        return self.seconds - (clock() - self.started)

    @property
    def expected_iterations(self) -> float:
        """About how many iterations each thread will make."""
        if self.iterations < math.inf:
            return min(self.iterations, self.seconds * _MOST_ITERATIONS_A_SECOND)
        return self.seconds * _USUAL_ITERATIONS_A_SECOND

    @property
    def spent(self) -> float:
        """The share that is used up."""
        if self.done >= self.iterations or self.seconds_left <= 0:
            return 1.0
        of_time = (clock() - self.started) / self.seconds
        if self.iterations == math.inf:
            return of_time
        # The clock has no say, and the run repeats exactly, unless time is about to run out.
        return max(self.done / self.iterations, 4 * of_time - 3)

    @contextmanager
    def part(self, share: float, enough: float) -> Iterator["Budget"]:
        """Lend a share of what is left, or just `enough` iterations if that should be less."""
        seconds = max(self.seconds_left, 0.0)
        part = Budget(share * seconds, share * (self.iterations - self.done))
        if part.iterations < math.inf or enough < part.expected_iterations / 2:
            part.iterations = math.ceil(min(part.iterations, enough))
        if self.iterations < math.inf:
            part.seconds = seconds  # The clock has no say until it is about to run out.
        yield part
        self.done += part.done

    def take_batch(self, wanted: int | None = None) -> tuple[int, float | None]:
        """Count the next batch as done. Return its iterations, and the seconds it may last."""
        left = self.seconds_left
        if wanted is None and self.iterations == math.inf:
            seconds = min(self.seconds / _BATCHES, _LONGEST_BATCH_SECONDS)
            return 2**62, min(max(seconds, 0.002), left)
        usual = wanted or max(self.iterations // _BATCHES, 20)
        size = int(min(usual, _LONGEST_BATCH_ITERATIONS, self.iterations - self.done))
        self.done += size
        return size, left if left < math.inf else None
