"""The records that the kernels work on.

A route is a doubly linked list of visits between its own start and end. A trip is the run of site
visits up to a tip or the end, and that closing visit carries the trip's totals.
"""

from typing import Any, NamedTuple

import numpy as np

# Numba lets kernels read a record's fields as attributes; no type checker can follow that.
Record = Any
Table = Any

NONE = 0xFFFFFFFF
SITE, TIP, START, END = range(4)

# Unsigned indices spare every look-up the test for a negative one.
_INDEX, _COUNT, _REAL, _FLAG = np.uint32, np.int64, np.float64, np.bool_


def _record(**fields: type) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


# Never changed. Sites come first, numbered along a curve so that neighbours share the cache.
PLACE = _record(
    x=_REAL,
    y=_REAL,
    opens=_REAL,
    closes=_REAL,
    service=_REAL,
    number=_INDEX,  # in the Problem
    required=_FLAG,
    whole=_FLAG,  # one visit takes all that is there
    quantity=_REAL,
    initial=_REAL,
    growth=_REAL,
    price=_REAL,
    round_trip=_REAL,  # the cost of fetching it alone
    to_tip=_REAL,  # the cost of driving to the nearest tip
)

# A site owns the visits from `first` to `limit`. Those in use all lie before `end`.
CALLS = _record(first=np.int32, end=np.int32, limit=np.int32, district=np.int16, queued=_FLAG)

VISIT = _record(
    prev=_INDEX,
    next=_INDEX,
    route=_INDEX,  # NONE while not in use
    place=_INDEX,
    trip=_INDEX,  # the visit that closes its trip
    origin=_INDEX,  # of a closing visit: the start or tip that the trip leaves from
    stops=np.int32,  # of a closing visit: the sites in the trip
    district=np.int16,  # of a tip visit: the worker that may use it
    kind=np.uint8,
    saved=_FLAG,
    tried=_COUNT,  # the last choice that has tried the leg behind it
    leg=_REAL,  # the distance to the next visit
    drive=_REAL,  # the time to it
    ready=_REAL,  # the earliest departure, if the break is left out
    latest=_REAL,  # the latest start, if the break is left out
    delay=_REAL,  # by how much it misses its window, while that is allowed
    rested=_REAL,  # the earliest departure with the break behind
    latest_unrested=_REAL,  # the latest start with the break ahead
    least=_REAL,  # what must be taken; on a closing visit this and `amount` are the trip's sums
    amount=_REAL,
    most=_REAL,  # of a closing visit: what the trip could take if it had the room
    low_price=_REAL,  # of a closing visit: the price of what the trip would give up first
    early=_REAL,  # with growing supply: the earliest start, given where the break is
    hastened=_REAL,  # with growing supply: a start on trial, between that and the chosen one
    time=_REAL,  # with growing supply: the chosen start
)

ROUTE = _record(
    capacity=_REAL,
    cost_per_distance=_REAL,
    cost_per_time=_REAL,
    distance=_REAL,
    paid_time=_REAL,
    shift_length=_REAL,
    max_distance=_REAL,
    max_stops=_REAL,
    max_load=_REAL,
    fixed_cost=_REAL,
    shift_start=_REAL,
    shift_end=_REAL,
    rest_length=_REAL,
    rest_earliest=_REAL,  # infinite without a break: the vehicle is always home in time
    rest_latest=_REAL,
    delay=_REAL,
    least=_REAL,
    load=_REAL,
    revenue=_REAL,
    stops=_COUNT,
    start=_INDEX,
    end=_INDEX,
    fault=_INDEX,  # a visit at which a rule is broken, or NONE
    rest_after=_INDEX,  # with growing supply: a visit; `end` if home in time, NONE if leaving late
    vehicle=_INDEX,  # in the Problem
    kind=_INDEX,  # equal vehicles are of one kind
    district=np.int16,
    saved=_FLAG,
)

# What this problem needs, so that it pays for no other feature.
RULES = _record(
    tabled=_FLAG,  # distances come from a matrix
    own_durations=_FLAG,
    timed=_FLAG,  # more than the length of the shift limits the times
    breaks=_FLAG,
    split=_FLAG,
    growing=_FLAG,
    flexible=_FLAG,  # amounts depend on the routes
    optional=_FLAG,  # some sites are
    halt=_FLAG,  # set from outside to end a batch
    pace=_REAL,  # time per unit of distance
    grid=_REAL,  # distances are rounded to multiples of one over this; 0 for no rounding
    grid_step=_REAL,
    grid_offset=_REAL,
    dust=_REAL,  # a smaller amount is rounding error
    hop=_REAL,  # the usual cost of driving from a site to a near one
    stop_time=_REAL,  # the usual time for that drive and for the service
    grace=_REAL,  # how late an insertion may make a vehicle; 0 while the windows hold strictly
    delay_fine=_REAL,  # what a unit of delay costs
    thrifty_scale=_REAL,  # the share of its price at which the usual site pays for one hop
    tips=_COUNT,  # the last places are the tips
    first_tip_visit=_COUNT,  # the last visits are for tips
)

# The best way found so far to serve the site on offer.
CHOICE = _record(
    number=_COUNT,
    site=_COUNT,
    need=_REAL,  # the least room that is of any use
    left=_REAL,  # the most that the site can give
    claim=_REAL,  # its price; infinite if it is required
    worth=_REAL,  # no place can score more
    cheapest=_REAL,  # the lowest cost of a place that was in time, whether or not it paid
    score=_REAL,
    after=_COUNT,
    tip=_COUNT,  # the place of a new tip visit beside it, or NONE
    tip_first=_FLAG,
    amount=_REAL,
)

OFFER = _record(site=_INDEX, was_served=_FLAG, rank=_REAL)

WORKER = _record(
    dice=_COUNT,
    district=_COUNT,
    temperature=_REAL,
    profit=_REAL,
    missed=_COUNT,
    record_profit=_REAL,  # a batch ends when the plan beats these two, so that it can be kept
    record_missed=_COUNT,
    focus=_COUNT,  # the site around which seeds are drawn, unless some are listed
    credit=_REAL,  # the offers that large moves may still spend
    tip_cursor=_COUNT,
    reach=_COUNT,  # how many far places to try for a site that has no near one
    price_scale=_REAL,
    displaced_share=_REAL,  # what a full trip is thought to lose of a load that it gives up
    split_penalty=_REAL,
    order=_COUNT,
    hope=_REAL,  # the value of the sites still to be offered
    seeds=_COUNT,  # this and the next four count the entries in use of the table of that name
    offers=_COUNT,
    anchors=_COUNT,
    saved_visits=_COUNT,
    saved_routes=_COUNT,
    iterations=_COUNT,
)


class Search(NamedTuple):
    """All that one thread needs. Threads that work on districts of one plan share its tables."""

    # The problem
    rules: Record
    tuning: Record
    places: Table
    neighbours: Table
    distances: Table
    durations: Table
    # The plan
    calls: Table
    visits: Table
    routes: Table
    # The thread's own
    worker: Record
    choice: Record
    seeds: Table  # the only sites to centre ruins on
    offers: Table
    anchors: Table  # visits beside which any site on offer is tried
    legs: Table  # the visits behind which the site on offer may fit
    idle: Table  # per kind of vehicle, where to look for an idle one; NONE if there is none
    saved_visits: Table
    saved_indices: Table
    saved_routes: Table
