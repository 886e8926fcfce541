"""Small scenarios with options drawn at random, written to files as a user would have them."""

from itertools import pairwise, product

import numpy as np
import pandas as pd

from tests import town

BLOCK_KM, JUNCTIONS = 0.4, 4
HOURS = [
    "24/7",
    "22:00-09:00,14:00-15:00",
    "08:00-09:00,13:00-15:00",
    "09:00-12:00",
    "Mo,We 08:00-16:00",
]
TRUCKS = ["van", "lorry", "spare"]


class Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def one(self, *choices):
        return choices[self.random.integers(len(choices))]

    def each(self, count, *choices):
        return [self.one(*choices) for _ in range(count)]

    def maybe(self, chance, **options):
        """All of the options or none. A list stands for one of its items."""
        if self.random.random() >= chance:
            return {}
        return {k: self.one(*v) if isinstance(v, list) else v for k, v in options.items()}


def scenario(seed, folder):
    """Return the file of sites, and the options."""
    dice = Dice(seed)
    streets = _streets(dice)
    options = _money(dice) | _travel(dice, streets, folder) | _trucks(dice, folder)
    method = dice.one(*["search"] * 6, "paper", "exact")
    # The other methods refuse most rules, and should be seen at work as well.
    rarely = 1 if method == "search" else 0.15
    options |= _supply(dice, rarely) | _rules(dice, rarely, folder)
    options |= {"method": method, "seed": seed, "date": "2026-05-11", **town.QUICK}
    options |= {"time_limit": 2} if method == "exact" else {}
    count = dice.one(1, 4, 9, 14) if method == "search" else dice.one(2, 4)
    as_lines = "door_to_door" in options and dice.one(True, False)
    sites = streets.sample(count, random_state=seed) if as_lines else _homes(dice, count)
    sites = sites.assign(**_fields(dice, count, options))
    return town.saved(sites, folder), town.options(**options)


def _streets(dice):
    """A grid with one-way streets, a dead end and a street that joins no other."""
    steps = np.arange(JUNCTIONS) * BLOCK_KM
    blocks = [[(a, at), (b, at)] for at, (a, b) in product(steps, pairwise(steps))]
    blocks += [[point[::-1] for point in block] for block in blocks]
    apart = [[(0, 0), (-0.3, 0)], [(3, 3), (3.2, 3)]]
    flow = [dice.one(0, 0, 0, 1, -1) if min(map(max, block)) else 0 for block in blocks]
    names = [f"Street {number // 3}" for number in range(len(blocks) + 2)]
    return town.lines(*blocks, *apart, flow=[*flow, 0, 0], name=names)


def _homes(dice, count):
    along = dice.random.uniform(0, BLOCK_KM * (JUNCTIONS - 1), count)
    across = BLOCK_KM * dice.random.integers(JUNCTIONS, size=count) + dice.each(count, -0.01, 0.01)
    spots = [dice.one(spot, spot[::-1]) for spot in zip(along, across, strict=True)]
    spots[0] = dice.one(spots[0], spots[0], spots[-1], (3.1, 3.01))
    return town.points(*spots, name=[""] * count)


def _fields(dice, count, options):
    trucks = TRUCKS if "fleet" in options else ["1", str(options["vehicles"])]
    kg = np.array(dice.each(count, 0, 10, 20, 20, 35, 60, 130))
    return {
        "name": [f"s{number}" for number in range(count)],
        "kg": kg,
        "now": kg * dice.each(count, 0, 0.3, 0.9),
        "daily": kg * dice.each(count, 0, 0.2, 0.4, 0.5, 1),
        "litres": dice.each(count, 0, 5, 30, 50),
        "eur": dice.each(count, -0.1, 0.01, 0.5, 2, 2),
        "must": dice.each(count, "yes", "no"),
        "hours": dice.each(count, *HOURS),
        "only": dice.each(count, "", "", *trucks, ";".join(trucks[:2])),
        "times": dice.each(count, 0, 1, 1, 2, 2),
        "on": dice.each(count, "", "", "1", "1;2", "Tu"),
    }


def _money(dice):
    return (
        dice.maybe(0.7, required=["all", "must"])
        | dice.maybe(0.7, price=[0, "eur", "eur"])
        | dice.maybe(0.5, cost_per_hour=[6, 60])
        | dice.maybe(0.3, cost_per_vehicle=10)
        | dice.maybe(0.15, cost_per_km=0)
        | dice.maybe(0.7, service_minutes=[2, 25])
    )


def _travel(dice, streets, folder):
    if dice.one(True, False, False):
        return {"speed_kmh": 10}
    streets.to_file(folder / "streets.geojson")
    return (
        {"roads": folder / "streets.geojson", "oneway": "flow", "speed_kmh": 10}
        | dice.maybe(0.6, side=["right", "left"])
        | dice.maybe(0.4, u_turns=["junctions", "anywhere"])
        | dice.maybe(0.3, turn_seconds=40)
        | dice.maybe(0.5, door_to_door=True, collect_kmh=[None, 3])
    )


def _trucks(dice, folder):
    if dice.one(True, True, False):
        return {"vehicles": dice.one(1, 2, 3), "capacity": dice.one(70, 200)}
    yard = "{},{}".format(*town.at(0, 0.3))
    columns = (
        {"name": TRUCKS, "capacity": dice.each(3, 50, 100, 200)}
        | dice.maybe(0.4, shift=("08:00-12:30", "", "10:00-16:00"))
        | dice.maybe(0.3, end=("", yard, ""))
        | dice.maybe(0.3, max_stops=(2, None, 5))
        | dice.maybe(0.3, max_km=(None, 4, 9))
        | dice.maybe(0.2, max_load=(None, 120, 60))
        | dice.maybe(0.3, on_days=("1", "", "Tu-Fr"))
    )
    pd.DataFrame(columns).to_csv(folder / "fleet.csv", index=False)
    return {"fleet": folder / "fleet.csv", "vehicles": None}


def _supply(dice, rarely):
    days = dice.maybe(0.4 * rarely, days=[2, 3, 5])
    if not days:
        return dice.maybe(0.3, split=True) | dice.maybe(0.3, growing=True, initial=[None, "now"])
    filling = {"per_day": "daily"}
    kind = dice.one({}, {"visits": "times"}, filling, filling | {"initial": "now"})
    return days | kind | dice.maybe(0.3, on_days="on") | dice.maybe(0.03, split=True)


def _rules(dice, rarely, folder):
    tips = town.points((0.3, 0), name=["yard"], opening_hours="08:00-10:00,12:00-16:00")
    tips.drop(columns="kg").to_file(folder / "tips.geojson")
    return (
        dice.maybe(0.4 * rarely, tip=[town.DEPOT, folder / "tips.geojson"], tip_minutes=10)
        | dice.maybe(0.3 * rarely, break_=["20@08:30-09:30", "30@11:00-12:00"])
        | dice.maybe(0.3 * rarely, balance=[5, 60])
        | dice.maybe(0.25 * rarely, compact=True)
        | dice.maybe(0.3, pay_waiting=True)
        | dice.maybe(0.25, max_hours=[1, 4])
        | dice.maybe(0.25, load="litres=60")
        | dice.maybe(0.4, opening_hours="hours")
        | dice.maybe(0.25, served_by="only")
    )
