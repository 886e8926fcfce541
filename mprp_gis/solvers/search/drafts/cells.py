"""Anneal the cells of a power diagram until each holds one even, cheap day of work.

Each site belongs to the cell whose centre is nearest, by squared distance plus the cell's handicap.
Such cells are convex whatever the centres are, so no move can make two districts overlap.
"""

import math
from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.support.compiling import entry_point, inlined, kernel

# The columns of what sites add to their cell. Loads count in trucks; the last three are times.
COUNT, X, Y, SQUARE, LOAD, WORK, TO_TIP, FROM_DEPOT = range(8)
_HOT, _COLD = 0.1, 0.005  # in usual days
_UNEVEN, _TOO_LONG = 1.5, 5.0  # the fines for a unit of time outside the band, and the shift
_LEAP = 0.02  # the chance that a centre moves to any site


class Terms(NamedTuple):
    """How a day's length follows from its cell's sums, and what it may be."""

    pace: float  # the time that a day takes for each unit of its cell's radius
    unloading: float
    way_home: float  # from the tip; negative if there is none
    longest: float
    band: float
    usual_day: float
    radius: float


class Cells(NamedTuple):
    """The cells, and each site's cell and squared distance."""

    centres: FloatArray  # x, y and handicap
    sums: FloatArray
    cell: IntArray
    nearness: FloatArray


@inlined
def _day(terms: Terms, sums: FloatArray, c: int) -> float:
    """Estimate the length of a cell's day."""
    count, load = max(sums[c, COUNT], 1.0), sums[c, LOAD]
    variance = sums[c, SQUARE] / count - (sums[c, X] / count) ** 2 - (sums[c, Y] / count) ** 2
    day = sums[c, WORK] + terms.pace * math.sqrt(max(variance, 0.0)) + sums[c, FROM_DEPOT] / count
    if terms.way_home < 0:
        return float(day + sums[c, FROM_DEPOT] / count)
    trips, to_tip = math.ceil(load), sums[c, TO_TIP] / count
    return float(day + trips * (2 * to_tip + terms.unloading) - to_tip + terms.way_home)


@kernel
def _cost(terms: Terms, sums: FloatArray, days: FloatArray) -> float:
    """Return the time of all days, with fines for those that are uneven, too long or overloaded."""
    total = uneven = excess = 0.0
    for c in range(len(sums)):
        days[c] = _day(terms, sums, c)
        total += days[c]
    for c in range(len(sums)):
        uneven += max(abs(days[c] - total / len(sums)) - terms.band / 2, 0.0)
        excess += max(days[c] - terms.longest, 0.0)
        if terms.way_home < 0:
            excess += terms.usual_day * max(sums[c, LOAD] - 1, 0.0)
    return total + _UNEVEN * uneven + _TOO_LONG * excess


@inlined
def _nearness(sites: FloatArray, i: int, centres: FloatArray, c: int) -> float:
    east, north = sites[i, X] - centres[c, 0], sites[i, Y] - centres[c, 1]
    return float(east * east + north * north + centres[c, 2])


@kernel
def _redraw(sites: FloatArray, now: Cells, new: Cells, moved: int, changed: IntArray) -> int:
    """Work out the new cells after one centre has moved. List the sites concerned, and count."""
    count = 0
    for i in range(len(sites)):
        best, least = moved, _nearness(sites, i, new.centres, moved)
        if now.cell[i] == moved:
            for c in range(len(new.centres)):
                if _nearness(sites, i, new.centres, c) < least:
                    best, least = c, _nearness(sites, i, new.centres, c)
        elif least >= now.nearness[i]:
            continue
        new.cell[i], new.nearness[i], changed[count], count = best, least, i, count + 1
        for column in range(sites.shape[1] if best != now.cell[i] else 0):
            new.sums[now.cell[i], column] -= sites[i, column]
            new.sums[best, column] += sites[i, column]
    return count


@inlined
def _copy_cells(target: Cells, source: Cells) -> None:
    for c in range(len(source.sums)):
        for column in range(source.sums.shape[1]):
            target.sums[c, column] = source.sums[c, column]
        for column in range(source.centres.shape[1]):
            target.centres[c, column] = source.centres[c, column]


@inlined
def _nudge(sites: FloatArray, centres: FloatArray, c: int, radius: float) -> None:
    step = radius * 10 ** np.random.uniform(-1.7, 0.3)
    if np.random.random() < _LEAP:
        i = np.random.randint(len(sites))
        centres[c, 0], centres[c, 1], centres[c, 2] = sites[i, X], sites[i, Y], 0.0
    elif np.random.random() < 0.3:
        centres[c, 2] += 2 * radius * step * np.random.normal()
    else:
        centres[c, 0] += step * np.random.normal()
        centres[c, 1] += step * np.random.normal()


@entry_point
def anneal_cells(
    sites: FloatArray,
    terms: Terms,
    now: Cells,
    new: Cells,
    changed: IntArray,
    days: FloatArray,
    moves: int,
    seed: int,
) -> float:
    """Improve the cells `now`, with `new` and the next two as scratch, and return their cost."""
    np.random.seed(seed)
    cost = _cost(terms, now.sums, days)
    for move in range(moves):
        heat = terms.usual_day * _HOT * (_COLD / _HOT) ** (move / moves)
        moved = np.random.randint(len(now.centres))
        _copy_cells(new, now)
        _nudge(sites, new.centres, moved, terms.radius)
        count = _redraw(sites, now, new, moved, changed)
        new_cost = _cost(terms, new.sums, days)
        if new_cost < cost - heat * math.log(1 - np.random.random()):
            cost = new_cost
            _copy_cells(now, new)
            for k in range(count):
                i = changed[k]
                now.cell[i], now.nearness[i] = new.cell[i], new.nearness[i]
    return _cost(terms, now.sums, days)
