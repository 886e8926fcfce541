"""Vidal's hybrid genetic search, on capacities and rounded straight lines alone."""

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order


def routes(problem: Problem, seconds: float, seed: int) -> list[Order]:
    """Run HGS-CVRP with its default settings, and the fleet that it chooses for itself."""
    import hygese

    x, y = (problem.coordinates - problem.coordinates.min(axis=0)).T
    data = {"x_coordinates": x, "y_coordinates": y, "demands": problem.quantity}
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=seconds, seed=seed), verbose=False)
    found = solver.solve_cvrp(data | {"vehicle_capacity": problem.vehicles[0].capacity})
    return [Order(*route) for route in enumerate(found.routes)]
