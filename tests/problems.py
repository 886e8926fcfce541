"""Seeded random problems, and small ones whose answers can be worked out on paper."""

from pathlib import Path

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Break, Vehicle

CASES = Path(__file__).parent / "cases"
FEATURES = (
    "split", "growing", "windows", "prices", "service", "costs", "initial", "required", "tips",
    "breaks", "unlike", "limits", "matrices",
)  # fmt: skip


def on_a_line(positions, *, vehicles=1, capacity=100, truck=None, **arguments):
    """A problem whose places lie along the x axis, the depot first."""
    if isinstance(vehicles, int):
        vehicles = [Vehicle(capacity=capacity, **(truck or {}))] * vehicles
    return Problem(coordinates=[(x, 0) for x in positions], vehicles=vehicles, **arguments)


def random_problem(seed, *, sites=12, vehicles=3, **chosen):
    """Draw a problem. Each of FEATURES is on or off as chosen, and else as the seed has it."""
    assert set(chosen) <= set(FEATURES)
    rng = np.random.default_rng(seed)
    has = dict(zip(FEATURES, rng.random(len(FEATURES)) < 0.5, strict=True)) | chosen
    size = sites + 1 + has["unlike"] + 2 * has["tips"]
    opens = rng.uniform(0, 250, size) * has["windows"]
    closes = opens + rng.choice([0, 60, 150, 400], size, p=[0.05, 0.3, 0.35, 0.3])
    closes = closes if has["windows"] else np.full(size, 500.0)
    tips = [size - 2, size - 1] if has["tips"] else []
    opens[tips], closes[tips] = 0, rng.uniform(300, 600, len(tips))
    quantity = rng.integers(0, 160, size)
    return Problem(
        **_travel(rng, size, has["matrices"]),
        vehicles=_fleet(rng, vehicles, has, second_depot=sites + 1),
        tips=tips,
        quantity=quantity,
        price=rng.choice([-0.2, 0.5, 1, 1, 2, 3], size) if has["prices"] else 1.5,
        opens=opens,
        closes=closes,
        service=rng.uniform(0, 12, size) * has["service"],
        initial=quantity * rng.random(size) * (has["initial"] and has["growing"]),
        required=(rng.random(size) < 0.4) & has["required"],
        split=has["split"],
        growing=has["growing"],
    )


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
