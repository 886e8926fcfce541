"""Tables and verdicts, as the manual shows them."""

import math
from collections.abc import Iterable, Sequence


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table under a heading."""
    print(f"\n### {title}\n")
    for line in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, line))} |", flush=True)


def verdict(targets: dict[str, bool]) -> bool:
    """Print whether each target is met, and return whether all are."""
    print()
    for target, met in targets.items():
        print(f"- {'Met' if met else 'MISSED'}: {target}.", flush=True)
    return all(targets.values())


def per_cent(gap: float) -> str:
    """Format a gap that is in per cent already."""
    return f"{round(gap, 2) + 0.0:.2f}" if math.isfinite(gap) else "no plan"
