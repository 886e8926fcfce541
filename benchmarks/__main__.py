"""Run mprp-gis and its peers side by side, and print the tables of docs/benchmarks.md."""

import argparse

from benchmarks import quality, scale
from benchmarks.runs import load_solver

PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (
        quality.prize_collecting,
        quality.time_windows,
        quality.second_thread,
        quality.split,
        quality.medium,
        quality.waste,
        scale.amsterdam,
        scale.whole_city,
        scale.threads,
        scale.growth,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"all by default, or some of {', '.join(PARTS)}")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}; choose from {', '.join(PARTS)}")
    load_solver()
    for name in names:
        PARTS[name]()
