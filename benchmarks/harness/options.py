"""How the command line narrows a suite."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Case = TypeVar("Case")
US = "mprp-gis"


@dataclass(frozen=True)
class Options:
    """The defaults run a suite in full, as the manual reports it."""

    only: Sequence[str] = ()
    first: int | None = None
    seconds: float | None = None
    seed: int = 1
    peers: bool = True
    jobs: int | None = None
    keep: Path | None = None
    record: bool = False

    def chosen(self, cases: Iterable[Case], name: Callable[[Case], str] = str) -> list[Case]:
        """Return the first cases whose names hold one of the words asked for."""
        words = self.only or [""]
        named = [case for case in cases if any(word in name(case) for word in words)]
        if not named:
            raise SystemExit(f"No case of this suite has {' or '.join(words)} in its name.")
        return named[: self.first]

    def limit(self, usual: float) -> float:
        """Return the seconds that a search gets."""
        return usual if self.seconds is None else self.seconds

    def runs(self, solver: str) -> bool:
        """Return whether a solver takes part."""
        return self.peers or solver == US
