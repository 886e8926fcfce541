"""Run suites, and print the tables of the manual. The exit status is 1 if a target is missed."""

import argparse
import sys
from pathlib import Path

from benchmarks.harness.options import Options
from benchmarks.harness.runs import load_solver
from benchmarks.suites import (
    awkward,
    bound,
    depot,
    door_to_door,
    map_size,
    paper,
    pipeline,
    quality,
    reading,
    scale,
    streets,
)

SUITES = {
    suite.__name__.replace("_", "-"): suite
    for suite in (
        quality.prize_collecting,
        quality.time_windows,
        quality.second_thread,
        quality.routing,
        quality.belgian,
        quality.split,
        quality.large_demands,
        quality.medium,
        quality.waste,
        quality.mixed_fleet,
        quality.arcs,
        quality.periodic,
        awkward.awkward,
        scale.amsterdam,
        scale.whole_city,
        scale.threads,
        scale.growth,
        streets.cambridge,
        streets.manhattan,
        streets.grid,
        depot.depot_day,
        depot.day_after,
        depot.week,
        door_to_door.kerbs,
        door_to_door.districts,
        door_to_door.addresses,
        paper.optima,
        bound.bound,
        bound.quick_bound,
        reading.reading,
        pipeline.pipeline,
        map_size.map_size,
    )
}


def _parser() -> argparse.ArgumentParser:
    listed = (f"  {name:<18}{suite.__doc__.splitlines()[0]}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog="\n".join(["suites:", *listed]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="*", help="all by default")
    add(
        "--only",
        type=lambda text: text.split(","),
        default=(),
        metavar="A,B",
        help="parts of names",
    )
    add("--first", type=int, metavar="N", help="no more than the first N cases")
    add("--seconds", type=float, help="another time limit for every search")
    add("--seed", type=int, default=Options.seed, help="the searches' seed")
    add("--no-peers", dest="peers", action="store_false", help="our search alone")
    add("--jobs", type=int, metavar="N", help="runs side by side, or a plan's threads")
    add("--keep", type=Path, metavar="FOLDER", help="where to leave the cities' plans")
    add("--record", action="store_true", help="keep new best values of large-demands")
    return parser


def main() -> int:
    """Run the suites that the command line names."""
    parser = _parser()
    arguments = vars(parser.parse_args())
    names = arguments.pop("suites") or list(SUITES)
    if unknown := set(names) - set(SUITES):
        parser.error(f"there is no suite {unknown.pop()}; choose from {', '.join(SUITES)}")
    load_solver()
    verdicts = [SUITES[name](Options(**arguments)) for name in names]
    return int(False in verdicts)


if __name__ == "__main__":
    sys.exit(main())
