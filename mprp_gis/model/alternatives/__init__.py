"""The best place of each site for a route whose order is fixed: a shortest path through them.

The cheapest path is found first. Only if that breaks a rule of time or distance, or has waiting
that counts, are paths compared by labels that carry those too.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mprp_gis.model.alternatives.labels import Label, Leg, Rules
from mprp_gis.model.problem import Problem
from mprp_gis.model.timing import Order

Choices = Sequence[Sequence[int]]
_Legs = dict[tuple[int, int], Leg]


def best_alternatives(
    problem: Problem,
    order: Order,
    stated: Sequence[float] | None = None,
    choices: Choices | None = None,
    *,
    slack: float = 0.0,
) -> Order:
    """Return the order through the places that break its rules least, and then cost least.

    `stated` has a time for each call, to be met within `slack`, or NaN. `choices` has the places
    that each call may be at: by default its site's, and a tip's own. Those closed on the order's
    day are left out. Ties go to the shorter day and then the shorter way, and else the order stays
    as it is. What a site yields plays no part, though growing supply may differ between places.
    """
    if choices is None:
        choices = [problem.places_of(place) for place in order.places]
    is_open = problem.on_days[:, order.day]
    choices = [[place for place in places if is_open[place]] or places for places in choices]
    if all(len(places) == 1 for places in choices):
        return order._replace(places=[places[0] for places in choices])
    rules = Rules(problem, order, [math.nan] * len(choices) if stated is None else stated, slack)
    legs = _legs(rules, choices)
    given = [p if p in its else its[0] for p, its in zip(order.places, choices, strict=True)]
    tried = [
        _best_label(rules, legs, [[place] for place in places])
        for places in (given, _cheapest(rules, legs, choices))
    ]
    if not rules.is_unhindered(tried[-1]):
        tried.append(_best_label(rules, legs, choices))
    return order._replace(places=min(tried, key=rules.rank).calls())


def _legs(rules: Rules, choices: Choices) -> _Legs:
    """Measure every leg between the places of two calls in a row."""
    problem, truck = rules.problem, rules.truck
    steps = pairwise([[truck.start], *choices, [truck.end]])
    pairs = [(a, b) for origins, destinations in steps for a in origins for b in destinations]
    origin, destination = np.array(pairs).T
    distance, time = problem.distance(origin, destination), problem.duration(origin, destination)
    cost = truck.cost_per_distance * distance + truck.cost_per_time * time
    cost[np.isinf(distance)] = np.inf
    return dict(zip(pairs, map(Leg, cost.tolist(), time.tolist(), distance.tolist()), strict=True))


def _cheapest(rules: Rules, legs: _Legs, choices: Choices) -> list[int]:
    """Return the places that cost least if time sets no limits."""
    best = {rules.truck.start: Leg(0.0, 0.0, 0.0)}
    came_from: list[dict[int, int]] = []
    for places in (*choices, [rules.truck.end]):
        ways = {
            place: min((best[a].then(legs[a, place]).then(rules.stay(place)), a) for a in best)
            for place in places
        }
        best = {place: total for place, (total, _) in ways.items()}
        came_from.append({place: origin for place, (_, origin) in ways.items()})
    path = [rules.truck.end]
    for origins in reversed(came_from[1:]):
        path.append(origins[path[-1]])
    return path[:0:-1]


def _best_label(rules: Rules, legs: _Legs, choices: Choices) -> Label:
    labels = rules.leaving()
    for call, places in enumerate(choices):
        arrivals = (
            [rules.calling(label, legs[label.place, place], place, call) for label in labels]
            for place in places
        )
        labels = [it for there in arrivals for it in rules.best_of(rules.resting(there, call + 1))]
    home = (rules.coming_home(label, legs[label.place, rules.truck.end]) for label in labels)
    return min(home, key=rules.rank)
