"""OR-Tools on a Problem with one kind of vehicle."""

import ctypes

from benchmarks.peers.integers import distance_matrix, has_windows, integers
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h


def routes(problem: Problem, seconds: float, seed: int) -> list[Order]:
    """Run OR-Tools' guided local search, on matrices so that it never calls back into Python."""
    from ortools.constraint_solver import pywrapcp

    _keep_freed_memory()
    manager = pywrapcp.RoutingIndexManager(problem.size, len(problem.vehicles), 0)
    model, matrix = pywrapcp.RoutingModel(manager), distance_matrix(problem)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    loads = model.RegisterUnaryTransitVector(problem.quantity.astype(int).tolist())
    model.AddDimension(loads, 0, int(problem.vehicles[0].capacity), True, "load")
    if has_windows(problem):
        opens, closes = (integers(problem, t).tolist() for t in (problem.opens, problem.closes))
        times = matrix + integers(problem, problem.service)[:, None]
        model.AddDimension(
            model.RegisterTransitMatrix(times.tolist()), closes[0], closes[0], False, "time"
        )
        for site in problem.sites.tolist():
            clock = model.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(site))
            clock.SetRange(opens[site], closes[site])
    prizes = integers(problem, problem.price * problem.quantity).tolist()
    for site in problem.sites[~problem.required[problem.sites]].tolist():
        model.AddDisjunction([manager.NodeToIndex(site)], prizes[site])
    model.solver().ReSeed(seed)
    found = model.SolveWithParameters(_settings(problem, seconds))
    calls = []
    for vehicle in range(len(problem.vehicles) if found else 0):
        calls.append([])
        index = model.Start(vehicle)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            calls[-1].append(manager.IndexToNode(index))
    return [Order(*route) for route in enumerate(calls)]


def _settings(problem: Problem, seconds: float) -> object:
    """Choose the construction that did best on each kind of problem. In seconds, it decides."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    settings = pywrapcp.DefaultRoutingSearchParameters()
    first = routing_enums_pb2.FirstSolutionStrategy
    if not problem.required.any():
        settings.first_solution_strategy = first.PARALLEL_CHEAPEST_INSERTION
        insertion = settings.global_cheapest_insertion_first_solution_parameters
        insertion.neighbors_ratio, insertion.use_neighbors_ratio_for_initialization = 0.05, True
    elif has_windows(problem):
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
