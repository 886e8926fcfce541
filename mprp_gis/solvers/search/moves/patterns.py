"""Choose the days of a site: price its best insertion on each, and take the best allowed pattern.

What a visit takes, and so where it fits, depends on its gap: the days since the visit before.
`Search.options` holds an insertion for each day and gap. Gap 0 stands for the first visit of a plan
that does not repeat. A pattern is then a longest path through the days.
"""

import math

from mprp_gis.solvers.search.moves.insertion import find_on_day, insert
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.random import below
from mprp_gis.solvers.search.state.records import NONE, Place
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _amount(site: Place, day: int, gap: int) -> float:
    if site.visits:
        return site.quantity
    return min(site.quantity, site.per_day * gap if gap else site.level + site.per_day * day)


@inlined
def _is_open(s: Search, site: Place, day: int) -> bool:
    return bool(site.service_days >> (day % s.facts.days) & 1)


@inlined
def _longest_gap(s: Search, site: Place, day: int) -> int:
    """Return the longest gap before a day. A site that fills may have to outlast closed days."""
    gap = 1
    while not site.visits and not _is_open(s, site, day + s.facts.days - gap):
        gap += 1
    return max(gap, site.longest_gap)


@kernel
def _price_day(s: Search, site: int, day: int, must_open: bool) -> None:
    """Find the best insertion for each gap. One that has room for a larger amount serves again."""
    place, best, options = s.places[site], s.insertion, s.options[day * (s.facts.days + 1) :]
    smallest, largest = math.inf, -math.inf  # the amounts for which `best` is the answer
    for gap in range(s.facts.days + 1):
        option, amount = options[gap], _amount(place, day, gap)
        option.score = -math.inf
        is_first = gap == 0 and not s.facts.repeats and day <= place.first_by
        if not (is_first or place.shortest_gap <= gap <= _longest_gap(s, place, day)):
            continue
        if not smallest <= amount <= largest:
            find_on_day(s, site, day, amount, must_open)
            smallest, largest = amount, math.inf if best.after == NONE else best.room
        if best.after != NONE:
            options[gap] = best
            option.amount = amount
            option.score += s.thread.price_scale * place.price * (amount - best.amount)


@inlined
def _score(s: Search, day: int, gap: int) -> float:
    return s.options[day * (s.facts.days + 1) + gap].score


@kernel
def _best_from(s: Search, site: Place, first: int) -> tuple[float, int]:
    """Return the score of the best pattern with this first day, and its days as bits."""
    days, counts = s.facts.days, max(site.visits, 1)
    for i in range(first * counts, days * counts):
        s.steps[i].score = 0.0 if i == first * counts else -math.inf
    best, last = -math.inf, first
    for day in range(first, days):
        for count in range(counts):
            step, fewer = s.steps[day * counts + count], count - (site.visits > 0)
            for before in range(first, day if fewer >= 0 else first):
                score = s.steps[before * counts + fewer].score + _score(s, day, day - before)
                if score > step.score:
                    step.score, step.before = score, before
        score = step.score + _score(s, first, first + days - day if s.facts.repeats else 0)
        if score > best and day >= site.last_from:
            best, last = score, day
    pattern, count = 1 << last, counts - 1
    while last != first:
        last, count = s.steps[last * counts + count].before, count - (site.visits > 0)
        pattern |= 1 << last
    return best, pattern


@inlined
def _gap_before(s: Search, pattern: int, day: int) -> int:
    for gap in range(1, s.facts.days + 1 if s.facts.repeats else day + 1):
        if pattern >> ((day - gap) % s.facts.days) & 1:
            return gap
    return 0


@kernel
def serve_on_best_days(s: Search, site: int, new_trip_on: int) -> None:
    """Serve a site by its best pattern, if it is required or pays.

    Unless `new_trip_on` is NONE, that day can only start a new trip, and is preferred to others.
    """
    place, days = s.places[site], s.facts.days
    for day in range(days):
        if _is_open(s, place, day):
            _price_day(s, site, day, day == new_trip_on)
        for gap in range(days + 1):
            option = s.options[day * (days + 1) + gap]
            option.score = option.score if _is_open(s, place, day) else -math.inf
            if day == new_trip_on and option.score > -math.inf:
                option.score = max(option.score, 0.0) + s.facts.hop
    best, pattern = -math.inf if place.required or new_trip_on != NONE else 0.0, 0
    # Ties, as between the days of an empty plan, would otherwise all go to the first.
    offset = below(s, days)
    for i in range(days):
        score, its_days = _best_from(s, place, (i + offset) % days)
        if score > best:
            best, pattern = score, its_days
    for day in range(days if pattern else 0):
        v, is_due = s.sites[site].first + day, bool(pattern >> day & 1)
        edit(s, v).is_due = is_due
        if is_due:
            insert(s, v, s.options[day * (days + 1) + _gap_before(s, pattern, day)])


@kernel
def serve_on_same_days(s: Search, site: int) -> None:
    """Put a site's ruined visits back into routes of their own days, as far as they fit."""
    for day in range(s.facts.days):
        v = s.sites[site].first + day
        if s.visits[v].is_due and s.visits[v].route == NONE:
            find_on_day(s, site, day, s.visits[v].amount, False)
            if s.insertion.after == NONE:
                return
            insert(s, v, s.insertion)
