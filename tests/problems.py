"""Seeded random problems, and small ones whose answers can be worked out on paper."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from mprp_gis.model.paths import Links, Paths, Ways
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Break, Vehicle

CASES = Path(__file__).parent / "cases"
FEATURES = (
    "split", "growing", "windows", "prices", "service", "costs", "initial", "required", "tips",
    "breaks", "unlike", "limits", "matrices",
)  # fmt: skip
RULES = (
    "alternatives", "pay_waiting", "max_duration", "loads", "served_by", "balance", "compact",
    "days", "per_day", "on_days",
)  # fmt: skip


def on_a_line(positions, *, vehicles=1, capacity=100, truck=None, **arguments):
    """A problem whose places lie along the x axis, the depot first."""
    if isinstance(vehicles, int):
        vehicles = [Vehicle(capacity=capacity, **(truck or {}))] * vehicles
    return Problem(coordinates=[(x, 0) for x in positions], vehicles=vehicles, **arguments)


def on_streets(seed, *, sites=12, vehicles=2, **arguments):
    """Draw a problem on a grid of unlike streets, where each site may be served in two directions.

    Some sites are whole streets, with a length and a time of their own.
    """
    rng = np.random.default_rng(seed)
    grid = np.arange(16).reshape(4, 4)
    ends = np.vstack([np.c_[g[:, :-1].ravel(), g[:, 1:].ravel()] for g in (grid, grid.T)])
    streets, ends = len(ends), np.vstack([ends, ends[:, ::-1]])
    turns = np.argwhere((ends[:, 1, None] == ends[:, 0]) & (ends[:, 0, None] != ends[:, 1]))
    km = np.tile(rng.uniform(2, 12, streets), 2)
    links = Links(km * rng.uniform(0.3, 3, len(km)), km, turns, rng.uniform(0, 2, len(turns)))
    street, share = rng.integers(streets, size=sites + 1), rng.random(sites + 1)
    link, share = np.append(street, street + streets), np.append(share, 1 - share)
    is_street = np.tile(np.append(False, rng.random(sites) < 0.3), 2)
    place = np.r_[: sites + 1, 0, sites + 1 : 2 * sites + 1]  # The depot has both directions.
    lengths = np.delete(km[link] * is_street, sites + 1)
    ways_in, ways_out = (Ways(place, link, np.where(is_street, end, share)) for end in (0.0, 1.0))
    truck = Vehicle(capacity=200, shift=(0, 300), cost_per_time=rng.choice([0, 0.5]))
    return Problem(
        distances=Paths(links, ways_in, ways_out, lengths),
        vehicles=[truck] * vehicles,
        alternatives=[[site, site + sites] for site in range(1, sites + 1)],
        quantity=np.append(0, np.tile(rng.integers(20, 120, sites), 2)),
        service=lengths,
        **{"required": seed % 2} | arguments,
    )


def with_short_cuts(seed, *, sites, shift_end, quantities, **arguments):
    """Return matrices in which the way through a site often beats the direct leg."""
    rng = np.random.default_rng(seed)
    distances, durations = rng.choice([1.0, 3, 60], (2, sites + 1, sites + 1))
    return Problem(
        distances=distances,
        durations=durations,
        vehicles=[Vehicle(capacity=50, shift=(0, shift_end), cost_per_time=0.5)] * 2,
        quantity=rng.choice(quantities, sites + 1),
        **arguments,
    )


def random_problem(seed, *, sites=12, vehicles=3, **chosen):
    """Draw a problem. Each of FEATURES is on or off as chosen, and else as the seed has it."""
    assert set(chosen) <= set(FEATURES)
    return Problem(**_drawn(seed, sites, vehicles, chosen)[0])


def ruled_problem(seed, *, sites=12, vehicles=3, **chosen):
    """Draw a problem in which each of RULES too is on or off as chosen, or as the seed has it.

    Days exclude `split` and `growing`. `per_day` and `on_days` take effect only with days.
    """
    assert set(chosen) <= {*FEATURES, *RULES}
    rng = np.random.default_rng([seed, 1])
    rules = dict(zip(RULES, rng.random(len(RULES)) < 0.4, strict=True))
    if chosen.get("split") or chosen.get("growing"):
        rules["days"] = False
    rules |= chosen
    if rules["days"]:
        chosen = chosen | {"split": False, "growing": False}
    arguments, has = _drawn(seed, sites, vehicles, chosen)
    arguments |= {"pay_waiting": rules["pay_waiting"], "compact": rules["compact"]}
    arguments["balance"] = rng.uniform(10, 100) if rules["balance"] else None
    for rule, add in _ADDITIONS.items():
        if rules[rule]:
            add(arguments, rng, has | rules, sites)
    return Problem(**arguments)


def _change_fleet(arguments, **draws):
    """Draw new fields for each kind of vehicle, so that equal vehicles stay equal."""
    kinds = dict.fromkeys(arguments["vehicles"])
    changed = {v: replace(v, **{name: draw() for name, draw in draws.items()}) for v in kinds}
    arguments["vehicles"] = [changed[v] for v in arguments["vehicles"]]


def _subsets(rng, count, size, share):
    return [
        np.flatnonzero(rng.random(count) < 0.6).tolist() if rng.random() < share else None
        for _ in range(size)
    ]


def _add_max_duration(arguments, rng, has, sites):
    _change_fleet(arguments, max_duration=lambda: rng.uniform(120, 350))


def _add_loads(arguments, rng, has, sites):
    measures = rng.integers(1, 3)
    arguments["loads"] = rng.integers(0, 10, (len(arguments["quantity"]), measures))
    arguments["quantity"][rng.random(len(arguments["quantity"])) < 0.1] = 0
    arguments["initial"] = np.minimum(arguments["initial"], arguments["quantity"])
    _change_fleet(arguments, capacities=lambda: rng.integers(5, 25, measures).tolist())


def _add_served_by(arguments, rng, has, sites):
    size = len(arguments["quantity"])
    arguments["served_by"] = _subsets(rng, len(arguments["vehicles"]), size, 0.5)


def _add_days(arguments, rng, has, sites):
    days, quantity = int(rng.integers(2, 6)), arguments["quantity"]
    arguments |= {"days": days, "initial": None}
    if not has["per_day"]:
        arguments["visits"] = rng.integers(0, days + 1, len(quantity))
    else:
        arguments["per_day"] = quantity * rng.choice([0, 0.1, 0.25, 0.4, 0.5, 1.2], len(quantity))
        arguments["initial"] = quantity * rng.random(len(quantity)) if has["initial"] else None
    if has["on_days"]:
        arguments["on_days"] = _subsets(rng, days, len(quantity), 0.3)
        _change_fleet(arguments, on_days=lambda: _subsets(rng, days, 1, 0.5)[0])


def _add_alternatives(arguments, rng, has, sites):
    """Give some sites more places, each with a position, window, service and days of its own."""
    size = len(arguments["quantity"])
    firsts = np.repeat(np.arange(1, sites + 1), rng.choice([0, 1, 1, 2], sites))
    added, source = np.arange(size, size + len(firsts)), np.append(np.arange(size), firsts)
    arguments["alternatives"] = [[s, *added[firsts == s]] for s in np.unique(firsts)]
    for name, values in arguments.items():
        if name in ("served_by", "on_days"):
            arguments[name] = [values[place] for place in source]
        elif isinstance(values, np.ndarray) and name not in ("distances", "durations"):
            arguments[name] = values[source].astype(float)
    if has["matrices"]:
        arguments |= _travel(rng, len(source), matrices=True)
    else:
        arguments["coordinates"][added] += rng.uniform(-20, 20, (len(added), 2))
    arguments["service"][added] *= rng.uniform(0.5, 1.5, len(added))
    if "on_days" in arguments:
        arguments["on_days"][size:] = _subsets(rng, arguments["days"], len(added), 0.3)
    opens, closes = arguments["opens"], arguments["closes"]
    if has["growing"]:
        # A part of the first place's window, and of its curve.
        shares = np.sort(rng.random((2, len(added))), axis=0)
        shares[:, opens[added] == closes[added]] = 1
        for low, high in (opens, closes), (arguments["initial"], arguments["quantity"]):
            low[added], high[added] = low[added] + shares * (high[added] - low[added])
    elif has["windows"]:
        opens[added] = rng.uniform(0, 300, len(added))
        closes[added] = opens[added] + rng.choice([30, 100], len(added))


_ADDITIONS = {
    "max_duration": _add_max_duration,
    "loads": _add_loads,
    "served_by": _add_served_by,
    "days": _add_days,
    "alternatives": _add_alternatives,
}


def _drawn(seed, sites, vehicles, chosen):
    """Return the arguments of a problem with FEATURES only, and which of those it has."""
    rng = np.random.default_rng(seed)
    has = dict(zip(FEATURES, rng.random(len(FEATURES)) < 0.5, strict=True)) | chosen
    size = sites + 1 + has["unlike"] + 2 * has["tips"]
    opens = rng.uniform(0, 250, size) * has["windows"]
    closes = opens + rng.choice([0, 60, 150, 400], size, p=[0.05, 0.3, 0.35, 0.3])
    closes = closes if has["windows"] else np.full(size, 500.0)
    tips = [size - 2, size - 1] if has["tips"] else []
    opens[tips], closes[tips] = 0, rng.uniform(300, 600, len(tips))
    quantity = rng.integers(0, 160, size)
    return {
        **_travel(rng, size, has["matrices"]),
        "vehicles": _fleet(rng, vehicles, has, second_depot=sites + 1),
        "tips": tips,
        "quantity": quantity,
        "price": rng.choice([-0.2, 0.5, 1, 1, 2, 3], size) if has["prices"] else 1.5,
        "opens": opens,
        "closes": closes,
        "service": rng.uniform(0, 12, size) * has["service"],
        "initial": quantity * rng.random(size) * (has["initial"] and has["growing"]),
        "required": (rng.random(size) < 0.4) & has["required"],
        "split": has["split"],
        "growing": has["growing"],
    }, has


def _travel(rng, size, matrices):
    points = rng.uniform(0, 100, (size, 2))
    if not matrices:
        return {"coordinates": points}
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    distances = straight * rng.uniform(1, 1.6, straight.shape)
    return {"distances": distances, "durations": distances * rng.uniform(0.6, 1.2, straight.shape)}


def _fleet(rng, count, has, second_depot):
    def draw(start=0, end=0):
        options = {"capacity": float(rng.integers(100, 400)), "shift": (0.0, 500.0)}
        if has["unlike"]:
            options["shift"] = (rng.uniform(0, 100), rng.uniform(350, 500))
        if has["costs"]:
            options["cost_per_distance"] = rng.uniform(0, 1.2)
            options["cost_per_time"] = rng.uniform(0, 0.4)
            options["fixed_cost"] = rng.uniform(0, 80)
        if has["breaks"]:
            earliest = rng.uniform(50, 250)
            options["rest"] = Break(duration=30, earliest=earliest, latest=earliest + 60)
        if has["limits"]:
            options["max_distance"] = rng.uniform(150, 400)
            options["max_stops"] = int(rng.integers(2, 9))
            options["max_load"] = rng.uniform(150, 700)
        return Vehicle(start=start, end=end, **options)

    if not has["unlike"]:
        return [draw()] * count
    ends = [(0, second_depot), (0, 0), (second_depot, second_depot)]
    return [draw(*ends[i % 3]) for i in range(count)]
