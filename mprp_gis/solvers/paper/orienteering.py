"""Time-window orienteering: one vehicle picks the sites that pay, by greedy insertion."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.solvers.paper.tours import Tour, Visit, detours

SHORTLIST = 24


class Stock(NamedTuple):
    """What each copy would give, and the room that it needs. If `divisible`, a part will do."""

    gives: FloatArray
    needs: FloatArray
    divisible: bool = False


class Extension(NamedTuple):
    """A longer tour, with what it has gained: required sites, and then profit."""

    gain: tuple[int, float]
    tour: Tour


def extend(start: Extension, sites: IntArray, stock: Stock, load_weight: float) -> Extension | None:
    """Insert sites until none fits, and return the best tour on the way; None if none ever fits.

    It goes on through losses, since some clusters pay only as a whole. Next comes the copy with
    the most gain / amount ** load_weight: 1 spares the vehicle's room, and 0 its time.
    """
    (served, profit), tour = start
    problem, copies = tour.problem, tour.copies
    sites = np.setdiff1d(sites, tour.places_served)
    price, required = problem.price[sites, None], problem.required[sites, None]
    gives, needs = stock.gives[sites], stock.needs[sites]
    wanted = required | (price * gives > 0)
    # Never above the true detour. Only a shortlist is brought up to date, which saves a factor n.
    costs = detours(problem, copies, tour.gaps, sites).min(axis=0)
    best = None
    while True:
        loads = needs.clip(max=max(tour.room, 0.0)) if stock.divisible else needs
        values = price * np.minimum(gives, loads)
        usable = wanted & (loads <= tour.room) & ((loads > 0) | required)
        weights = np.where(required | ~usable, 1.0, loads) ** load_weight
        choice = _choose(tour, sites, costs, np.where(usable, values * ~required, -np.inf), weights)
        if choice is None:
            return best
        row, copy, position = choice
        tour = tour.inserted(position, Visit(int(sites[row]), copy, loads[row, copy]))
        served += int(required[row, 0])
        profit += values[row, copy] - costs[row, copy]
        if best is None or (served, profit) > best.gain:
            best = Extension((served, profit), tour)
        wanted[problem.site_of[sites] == problem.site_of[sites[row]]] = False
        new_gaps = tour.gaps[position : position + 2]
        fresh = detours(problem, copies, new_gaps, sites).min(axis=0)
        costs = np.minimum(costs, fresh) if len(tour.visits) > 1 else fresh


def _choose(
    tour: Tour, sites: IntArray, costs: FloatArray, values: FloatArray, weights: FloatArray
) -> tuple[int, int, int] | None:
    """Return the row, copy and position of the best insertion, correcting `costs` as need be."""
    scores = ((values - costs) / weights).max(axis=1)
    while len(rows := np.flatnonzero(scores > -np.inf)):
        rows = rows[np.argsort(-scores[rows], kind="stable")[:SHORTLIST]]
        exact = detours(tour.problem, tour.copies, tour.gaps, sites[rows])
        costs[rows] = exact.min(axis=0)
        by_copy = (values[rows] - costs[rows]) / weights[rows]
        scores[rows] = by_copy.max(axis=1)
        i, copy = divmod(int(by_copy.argmax()), by_copy.shape[1])
        if by_copy[i, copy] == scores.max() > -np.inf:
            return int(rows[i]), copy, int(exact[:, i, copy].argmin())
    return None
