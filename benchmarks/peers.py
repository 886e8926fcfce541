"""PyVRP and OR-Tools on our Problems: one kind of vehicle at place 0, fixed supply, no sharing.

Each peer gets its whole time limit after its model is built, and returns routes only. Our own
audit scores them.
"""

import ctypes
import math
from typing import Any

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.geometry import along_curve

Routes = list[list[int]]
_NEVER = 10**12
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h


def _scale(problem: Problem) -> int:
    """Both peers count in integers: tenths are exact for DIMACS rounding, and else metres."""
    return 10 if problem.rounding == "dimacs" else 1000


def _integers(problem: Problem, values: object) -> np.ndarray:
    return np.rint(np.minimum(np.multiply(values, _scale(problem)), _NEVER)).astype(np.int64)


def _matrix(problem: Problem) -> np.ndarray:
    places = np.arange(problem.size)
    matrix = np.empty((problem.size, problem.size), np.int64)
    for place in places:
        matrix[place] = _integers(problem, problem.distance(place, places))
    return matrix


def _has_windows(problem: Problem) -> bool:
    return bool(np.isfinite(problem.closes).any())


def _filled_along_curve(problem: Problem) -> Routes:
    routes, load = [], math.inf
    for site in problem.sites[along_curve(problem.coordinates[problem.sites])].tolist():
        if load + problem.quantity[site] > problem.vehicles[0].capacity:
            routes, load = [*routes, []], 0.0
        routes[-1].append(site)
        load += problem.quantity[site]
    return routes


def pyvrp_routes(problem: Problem, seconds: float, seed: int) -> Routes:
    """Run PyVRP from the start that suits the problem.

    Its own random start wastes a short run on optional sites, and on a whole city. There it gets
    the empty plan, and trucks filled along a space-filling curve.
    """
    import pyvrp
    from pyvrp.stop import MaxRuntime

    truck, matrix = problem.vehicles[0], _matrix(problem)
    opens, closes, service, prizes = (
        _integers(problem, values).tolist()
        for values in (
            problem.opens,
            problem.closes,
            problem.service,
            problem.price * problem.quantity,
        )
    )
    timed = _has_windows(problem)
    clients = [
        pyvrp.Client(
            site,
            delivery=[round(problem.quantity[site] * _scale(problem))],
            service_duration=service[site],
            prize=0 if problem.required[site] else prizes[site],
            required=bool(problem.required[site]),
            **({"tw_early": opens[site], "tw_late": closes[site]} if timed else {}),
        )
        for site in problem.sites.tolist()
    ]
    shift = {"tw_early": opens[0], "tw_late": closes[0]} if timed else {}
    fleet = pyvrp.VehicleType(
        len(problem.vehicles), [round(truck.capacity * _scale(problem))], **shift
    )
    locations = [pyvrp.Location(x, y) for x, y in problem.coordinates]
    durations = matrix if timed else np.zeros(matrix.shape, np.int64)
    data = pyvrp.ProblemData(
        locations, clients, [pyvrp.Depot(0, **shift)], [fleet], [matrix], [durations]
    )
    del matrix, durations
    start = None
    if not problem.required.any():
        start = pyvrp.Solution(data, [])
    elif not timed:
        start = pyvrp.Solution(data, [[s - 1 for s in r] for r in _filled_along_curve(problem)])
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, False, initial_solution=start).best
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


def ortools_routes(problem: Problem, seconds: float, seed: int) -> Routes:
    """Run OR-Tools' guided local search, on matrices so that it never calls back into Python."""
    from ortools.constraint_solver import pywrapcp

    _keep_freed_memory()
    manager = pywrapcp.RoutingIndexManager(problem.size, len(problem.vehicles), 0)
    model, matrix = pywrapcp.RoutingModel(manager), _matrix(problem)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    loads = model.RegisterUnaryTransitVector(problem.quantity.astype(int).tolist())
    model.AddDimension(loads, 0, int(problem.vehicles[0].capacity), True, "load")
    if _has_windows(problem):
        opens, closes = (_integers(problem, t).tolist() for t in (problem.opens, problem.closes))
        times = matrix + _integers(problem, problem.service)[:, None]
        model.AddDimension(
            model.RegisterTransitMatrix(times.tolist()), closes[0], closes[0], False, "time"
        )
        for site in problem.sites.tolist():
            clock = model.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(site))
            clock.SetRange(opens[site], closes[site])
    prizes = _integers(problem, problem.price * problem.quantity).tolist()
    for site in problem.sites[~problem.required[problem.sites]].tolist():
        model.AddDisjunction([manager.NodeToIndex(site)], prizes[site])
    model.solver().ReSeed(seed)
    found = model.SolveWithParameters(_ortools_settings(problem, seconds))
    routes = []
    for vehicle in range(len(problem.vehicles) if found else 0):
        routes.append([])
        index = model.Start(vehicle)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            routes[-1].append(manager.IndexToNode(index))
    return routes


def _ortools_settings(problem: Problem, seconds: float) -> Any:
    """Choose the construction that did best on each kind of problem. In seconds, it decides."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    settings = pywrapcp.DefaultRoutingSearchParameters()
    first = routing_enums_pb2.FirstSolutionStrategy
    if not problem.required.any():
        settings.first_solution_strategy = first.PARALLEL_CHEAPEST_INSERTION
        insertion = settings.global_cheapest_insertion_first_solution_parameters
        insertion.neighbors_ratio, insertion.use_neighbors_ratio_for_initialization = 0.05, True
    elif _has_windows(problem):
        settings.first_solution_strategy = first.SAVINGS
        settings.savings_parameters.neighbors_ratio = 0.1
    else:
        settings.first_solution_strategy = first.LOCAL_CHEAPEST_INSERTION
    # Time has no cost here, so there is no schedule to optimise.
    settings.disable_scheduling_beware_this_may_degrade_performance = True
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(int(1000 * seconds))
    return settings


def _keep_freed_memory() -> None:
    """Stop glibc from handing each large block back to the kernel as soon as it is freed.

    OR-Tools frees and asks again so often that a fresh process spends most of its time on page
    faults, and is out of time before it has a plan.
    """
    libc = ctypes.CDLL(None)
    libc.mallopt(_M_TRIM_THRESHOLD, 2**30)
    libc.mallopt(_M_MMAP_THRESHOLD, 2**25)


PEERS = {"PyVRP": pyvrp_routes, "OR-Tools": ortools_routes}
