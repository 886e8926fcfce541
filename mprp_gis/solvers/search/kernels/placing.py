"""Weigh one way to serve the site on offer against the best so far."""

import math

from mprp_gis.solvers.search.kernels.dice import uniform
from mprp_gis.solvers.search.kernels.growth import load_forced, supply, supply_lost
from mprp_gis.solvers.search.kernels.links import calls_in_trip, cost_of, travel
from mprp_gis.solvers.search.kernels.loading import available
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, Record, Search
from mprp_gis.solvers.search.kernels.times import fine_for_delay, in_time, serve
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _extra_cost(route: Record, distance: float, time: float) -> float:
    """Return the cost of a detour; infinite if the vehicle's day has no place for it."""
    if route.paid_time + time > route.shift_length:
        return math.inf
    if route.distance + distance > route.max_distance or route.stops + 1 > route.max_stops:
        return math.inf
    if route.stops:
        return cost_of(route, distance, time)
    whole_day = cost_of(route, route.distance + distance, route.paid_time + time)
    return float(route.fixed_cost + whole_day)


@inlined
def _choose(s: Search, after: int, amount: float, value: float, cost: float) -> bool:
    """Make this the best way so far, if it is."""
    choice, place = s.choice, s.places[s.choice.site]
    score = s.worker.price_scale * value - cost
    if place.required and not place.whole and amount < choice.left - s.rules.dust:
        # What is left has to be fetched too: by another detour, and with room on another vehicle.
        share = (choice.left - amount) / s.routes[s.visits[after].route].capacity
        score = choice.worth - cost - s.worker.split_penalty - share * place.round_trip
    # Passing over a few good places at random lets the same ruin be mended in different ways.
    if score <= choice.score or (s.worker.temperature > 0 and uniform(s) < s.tuning.blink):
        return False
    choice.score, choice.after, choice.amount, choice.tip = score, after, amount, NONE
    return True


@kernel
def _weigh_amounts(s: Search, after: int, way_in: float, way_out: float, cost: float) -> None:
    """Estimate what a visit adds where amounts can change: its own, less what others then lose."""
    site, left = s.choice.site, s.visits[after]
    place, right, route = s.places[site], s.visits[left.next], s.routes[left.route]
    trip = s.visits[right.trip]
    least, most, forced, lost = s.choice.need, s.choice.left, 0.0, 0.0
    if s.rules.growing:
        early = max(place.opens, left.ready + way_in)
        late = min(place.closes, right.latest - way_out - place.service)
        least = supply(place, early) if place.whole else least
        most = available(s, site, late, NONE)
        forced = load_forced(s, left.next, early + place.service + way_out)
        lost = supply_lost(s, after, late - way_in)
    free = min(route.capacity - trip.least, route.max_load - route.least) - forced
    if least > min(free, most + s.rules.dust):
        return
    limit = min(route.capacity, route.max_load - route.load + trip.amount)
    kept = max(min(trip.amount, trip.most - lost), 0.0)
    low_price = trip.low_price * s.worker.displaced_share
    comes_first = place.required or place.price > low_price
    amount = min(most, free, max(least, limit - (0.0 if comes_first else kept)))
    given_up = trip.amount - min(kept, limit - amount)
    _choose(s, after, amount, place.price * amount - low_price * given_up, cost)


@inlined
def _weigh_fixed_amounts(s: Search, after: int, cost: float) -> None:
    """Weigh a visit that takes what fits, where no other visit's amount can change."""
    choice, left = s.choice, s.visits[after]
    route, trip = s.routes[left.route], s.visits[s.visits[left.next].trip]
    amount = min(choice.left, route.capacity - trip.least, route.max_load - route.load)
    if amount >= choice.need:
        _choose(s, after, amount, amount * s.places[choice.site].price, cost)


@inlined
def weigh(s: Search, after: int) -> None:
    """Try the site on offer right behind a visit, in a trip that has room for it."""
    site, left = s.choice.site, s.visits[after]
    place, right, route = s.places[site], s.visits[left.next], s.routes[left.route]
    leg_in, way_in = travel(s, left.place, site)
    leg_out, way_out = travel(s, site, right.place)
    if s.rules.breaks:
        ready, rested = serve(s, route, site, left.ready + way_in, left.rested + way_in)
        if not in_time(s, right, ready + way_out, rested + way_out):
            return
    time = way_in + place.service + way_out - left.drive
    cost = _extra_cost(route, leg_in + leg_out - left.leg, time)
    if cost == math.inf or (s.rules.tips and right.kind == END):
        return
    if not place.whole and calls_in_trip(s, site, right.trip):
        return
    if s.rules.grace:
        start_by = min(place.closes, right.latest - way_out - place.service)
        cost += fine_for_delay(s, left, max(left.ready + way_in, place.opens) - start_by)
    if s.rules.flexible:
        _weigh_amounts(s, after, way_in, way_out, cost)
    else:
        _weigh_fixed_amounts(s, after, cost)


@inlined
def least_up_to(s: Search, v: int) -> float:
    """Return what a trip must have on board when it leaves a visit."""
    load = 0.0
    while s.visits[v].kind == SITE:
        load += s.visits[v].least
        v = s.visits[v].prev
    return load


@inlined
def _detour_through(s: Search, after: int, first: int, second: int) -> tuple[float, float]:
    """Return the cost of calling at two places behind a visit, and the first one's latest start."""
    left = s.visits[after]
    right, route = s.visits[left.next], s.routes[left.route]
    leg_in, way_in = travel(s, left.place, first)
    leg_on, way_on = travel(s, first, second)
    leg_out, way_out = travel(s, second, right.place)
    one, two = s.places[first], s.places[second]
    if s.rules.timed:
        ready, rested = serve(s, route, first, left.ready + way_in, left.rested + way_in)
        ready, rested = serve(s, route, second, ready + way_on, rested + way_on)
        if not in_time(s, right, ready + way_out, rested + way_out):
            return math.inf, 0.0
    time = way_in + one.service + way_on + two.service + way_out - left.drive
    second_by = min(two.closes, right.latest - way_out - two.service)
    first_by = min(one.closes, second_by - way_on - one.service)
    return _extra_cost(route, leg_in + leg_on + leg_out - left.leg, time), first_by


@kernel
def weigh_with_tip(s: Search, after: int, tip_first: bool) -> None:
    """Try the site on offer behind a visit together with a tip, which starts one more trip."""
    choice, left = s.choice, s.visits[after]
    site, route, closing = choice.site, s.routes[left.route], s.visits[left.next].trip
    place = s.places[site]
    if left.kind != SITE and tip_first:
        return
    if left.kind == SITE and not place.whole and calls_in_trip(s, site, closing):
        return
    on_board = math.nan
    for tip in range(len(s.places) - s.rules.tips, len(s.places)):
        first, second = (tip, site) if tip_first else (site, tip)
        cost, start_by = _detour_through(s, after, first, second)
        choice.cheapest = min(choice.cheapest, cost)
        if cost == math.inf or choice.worth - cost <= choice.score:
            continue
        if math.isnan(on_board):
            on_board = least_up_to(s, after)
            on_board = s.visits[closing].least - on_board if tip_first else on_board
        free = min(route.capacity - on_board, route.max_load - route.least)
        most = available(s, site, max(start_by, place.opens), NONE)
        amount = min(free, most)
        if choice.need <= min(free, most + s.rules.dust) and _choose(
            s, after, amount, amount * place.price, cost
        ):
            choice.tip, choice.tip_first = tip, tip_first
