"""Arc routing: streets to be served in either direction, by trucks that may turn anywhere."""

import math
import re
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from mprp_gis.model.paths import Links, Paths, Ways
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle

_STREET = re.compile(r"\(\s*(\d+),\s*(\d+)\)\s*coste\s+(\d+)(?:\s+demanda\s+(\d+))?")
_SETTINGS = ("CAPACIDAD", "DEPOSITO")
# The planner's own limit for matrices, so that the search is measured as a user would meet it.
_MOST_PLACES_IN_A_MATRIX = 2_500


def read_streets(path: Path) -> Problem:
    """Read a file in the Valencia format. A street to serve is a place for each direction."""
    text = path.read_text()
    capacity, depot = (int(re.search(rf"{key}\s*:\s*(\d+)", text)[1]) for key in _SETTINGS)
    streets = np.array([[int(n or 0) for n in found] for found in _STREET.findall(text)])
    # Link 2k drives street k as the file lists it, and link 2k + 1 drives it back.
    tail, head = streets[:, :2].ravel(), streets[:, 1::-1].ravel()
    length, demand = np.repeat(streets[:, 2:], 2, axis=0).astype(float).T
    tasks = np.flatnonzero(demand)
    places = 1 + np.arange(len(tasks))

    links = Links(length, length, _turns(tail, head), 0.0)
    lengths = np.append(0, length[tasks])
    paths = Paths(links, _ways(head, depot, tasks, 0), _ways(tail, depot, tasks, 1), lengths)
    small = len(paths) <= _MOST_PLACES_IN_A_MATRIX
    # The fleet is unlimited: these are more than a good plan needs.
    trucks = math.ceil(1.2 * demand.sum() / 2 / capacity) + 2
    return Problem(
        distances=paths.matrices()[0] if small else paths,
        vehicles=[Vehicle(capacity=capacity)] * trucks,
        quantity=np.append(0, demand[tasks]),
        price=0,
        required=True,
        alternatives=places.reshape(-1, 2).tolist(),
    )


def _ways(end: np.ndarray, depot: int, tasks: np.ndarray, share: float) -> Ways:
    """Return ways at a share of each task's link, and the depot's where links `end` there."""
    at_depot = np.flatnonzero(end == depot)
    place = np.append(np.zeros_like(at_depot), 1 + np.arange(len(tasks)))
    return Ways(place, np.append(at_depot, tasks), np.where(place == 0, 1 - share, share))


def _turns(tail: np.ndarray, head: np.ndarray) -> np.ndarray:
    links, shape = np.arange(len(tail)), (len(tail), tail.max() + 1)
    arriving, leaving = (csr_array((links + 1, (links, end)), shape) for end in (head, tail))
    return np.column_stack((arriving @ leaving.T).nonzero())
