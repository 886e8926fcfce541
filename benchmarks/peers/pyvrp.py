"""PyVRP on a Problem, with the start and the settings that suit it."""

import math
from typing import TYPE_CHECKING

import numpy as np

from benchmarks.peers.integers import distance_matrix, has_windows, integers
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order
from mprp_gis.model.vehicle import Vehicle

if TYPE_CHECKING:
    import pyvrp

Fleet = dict[Vehicle, list[int]]  # the vehicles of each kind
_WHOLE_CITY = 5_000


def routes(problem: Problem, seconds: float, seed: int) -> list[Order]:
    """Run PyVRP's iterated local search."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    fleet: Fleet = {}
    for number, truck in enumerate(problem.vehicles):
        fleet.setdefault(truck, []).append(number)
    data = _data(problem, fleet)
    settings = {"params": _settings(fleet), "initial_solution": _start(problem, data)}
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, False, **settings).best
    idle = list(fleet.values())
    return [
        Order(idle[route.vehicle_type()].pop(), [v.idx + 1 for v in route if v.is_client()])
        for route in best.routes()
    ]


def _data(problem: Problem, fleet: Fleet) -> "pyvrp.ProblemData":
    import pyvrp

    timed, matrix = has_windows(problem), distance_matrix(problem)
    columns = (problem.opens, problem.closes, problem.service, problem.quantity)
    opens, closes, service, loads = (integers(problem, values).tolist() for values in columns)
    prizes = integers(problem, problem.price * problem.quantity * ~problem.required).tolist()
    group_of = {site: i for i, group in enumerate(problem.alternatives) for site in group}

    def window(place: int) -> dict[str, int]:
        return {"tw_early": opens[place], "tw_late": closes[place]} if timed else {}

    clients = [
        pyvrp.Client(
            site,
            delivery=[loads[site]],
            service_duration=service[site],
            prize=prizes[site],
            required=bool(problem.required[site]) and site not in group_of,
            group=group_of.get(site),
            **window(site),
        )
        for site in problem.sites.tolist()
    ]
    groups = [
        pyvrp.ClientGroup([site - 1 for site in group], bool(problem.required[group[0]]))
        for group in problem.alternatives
    ]
    kinds = [
        pyvrp.VehicleType(
            len(numbers),
            [int(integers(problem, truck.capacity))],
            fixed_cost=int(integers(problem, truck.fixed_cost)),
            unit_distance_cost=round(truck.cost_per_distance),
            **window(0),
        )
        for truck, numbers in fleet.items()
    ]
    locations = [pyvrp.Location(x, y) for x, y in problem.coordinates]
    durations = matrix if timed else np.zeros(matrix.shape, np.int64)
    depots = [pyvrp.Depot(0, **window(0))]
    return pyvrp.ProblemData(locations, clients, depots, kinds, [matrix], [durations], groups)


def _settings(fleet: Fleet) -> "pyvrp.SolveParams":
    """Return the defaults, or for a mixed fleet the best of seven settings tried in short runs."""
    import pyvrp

    if len(fleet) == 1:
        return pyvrp.SolveParams()
    return pyvrp.SolveParams(
        ils=pyvrp.IteratedLocalSearchParams(history_length=50),
        penalty=pyvrp.PenaltyParams(solutions_between_updates=50),
    )


def _start(problem: Problem, data: "pyvrp.ProblemData") -> "pyvrp.Solution | None":
    """Replace the random start where it wastes a short run: on optional sites, and a whole city."""
    import pyvrp

    if not problem.required.any():
        return pyvrp.Solution(data, [])
    if len(problem.sites) < _WHOLE_CITY:
        return None
    trips, load = [], math.inf
    for site in problem.sites[_along_curve(problem.coordinates[problem.sites])].tolist():
        if load + problem.quantity[site] > problem.vehicles[0].capacity:
            trips, load = [*trips, []], 0.0
        trips[-1].append(site - 1)
        load += problem.quantity[site]
    return pyvrp.Solution(data, trips)


def _along_curve(points: np.ndarray) -> np.ndarray:
    """Return the order of points along Hilbert's curve."""
    from geopandas import GeoSeries

    corner, side = points.min(axis=0), np.ptp(points, axis=0).max()
    square = [*corner, *(corner + side)]
    return np.argsort(GeoSeries.from_xy(*points.T).hilbert_distance(square).to_numpy())
