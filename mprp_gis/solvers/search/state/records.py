"""The fields that every search has. Each rule adds its own, in `rules/__init__.py`.

A route is a doubly linked list of visits between its own start and end. A trip is the run of site
visits up to a tip or the end, and that closing visit carries the trip's totals.
"""

from typing import TYPE_CHECKING

from mprp_gis.solvers.search.state.typed import Byte, Count, Index, Record, Small

NONE = 0xFFFFFFFF
SITE, TIP, START, END = range(4)

if TYPE_CHECKING:
    from mprp_gis.solvers.search.rules import Facts as Facts
    from mprp_gis.solvers.search.rules import Place as Place
    from mprp_gis.solvers.search.rules import Route as Route
    from mprp_gis.solvers.search.rules import Thread as Thread
    from mprp_gis.solvers.search.rules import Visit as Visit
else:  # The whole records need the rules, which need this module. Kernels only annotate with them.
    Facts = Place = Route = Thread = Visit = Record


class BasicPlace(Record):
    """Never changed. First comes a place for each site, then their others, the depots and the tips.

    Sites are numbered along a curve, which keeps neighbours together in the cache.
    """

    x: float
    y: float
    opens: float
    closes: float
    service: float
    number: Index  # in the Problem
    site: Index  # its site's first place; for a depot or tip, the number of sites
    alternative: Index  # the site's next place, or NONE
    opposite: Index  # the place to use when a stretch is driven the other way round
    required: bool
    whole: bool  # one visit takes all that is there
    quantity: float
    need: float  # the least room that is of any use to a visit
    price: float
    value: float  # the most that its site can bring in
    round_trip: float  # the cost of fetching it alone


class Site(Record):
    """A site owns the visits from `first` to `limit`. Those in use all lie before `end`."""

    first: Count
    end: Count
    limit: Count
    district: Small
    on_offer: bool


class BasicVisit(Record):
    """A call at a place, and the leg to the next."""

    prev: Index
    next: Index
    route: Index  # NONE while not in use
    place: Index
    trip: Index  # the visit that closes its trip
    origin: Index  # of a closing visit: the start or tip that the trip leaves from
    stops: Count  # of a closing visit: the sites in the trip
    district: Small  # of a tip visit: the thread that may use it
    kind: Byte
    saved: bool
    tried: int  # the last insertion that has tried the leg behind it
    leg: float  # the distance to the next visit
    drive: float  # the time to it
    least: float  # what must be taken; on a closing visit this and `amount` are the trip's sums
    amount: float


class BasicRoute(Record):
    """A vehicle on one day, and its totals."""

    capacity: float
    cost_per_distance: float
    cost_per_time: float
    fixed_cost: float
    distance: float
    paid_time: float
    least: float
    load: float
    revenue: float
    stops: int
    shift_start: float
    shift_end: float
    start: Index
    end: Index
    fault: Index  # a visit at which a rule is broken, or NONE
    vehicle: Index  # in the Problem
    day: Count
    kind: Index  # vehicles of one kind are interchangeable
    family: Index  # those of one family differ only in capacity and costs
    district: Small
    saved: bool


class BasicFacts(Record):
    """What holds for the whole problem, and for all threads."""

    tabled: bool  # distances come from a matrix
    own_durations: bool
    on_paths: bool  # or from a network, through `Search.paths`
    optional: bool  # some sites are
    several_visits: bool  # a site may have
    insertions_may_save: bool  # an insertion can cost less than nothing
    turnable: bool  # some sites can be served in either direction
    resizable: bool  # vehicles differ, and a route has one load that decides which can drive it
    halt: bool  # set from outside to end a batch
    pace: float  # time per unit of distance
    grid: float  # distances are rounded to multiples of one over this; 0 for no rounding
    grid_step: float
    grid_offset: float
    far: float  # beyond this square of a straight line, a path is slow to look up
    tolerance: float  # a smaller amount is rounding error
    hop: float  # the usual cost of driving from a site to a near one
    one_hop_price: float  # the share of its price at which the usual site pays for one hop
    days: int
    kinds: int  # of vehicles; each is a kind of its own on each day
    tips: int  # the last places are the tips
    first_tip_visit: int  # the last visits are for tips


class Insertion(Record):
    """The site on offer, and the best way found so far to serve it."""

    number: int
    site: int
    day: int
    trying: int  # the place of the site that is being weighed, to which the next three belong
    need: float  # the least room that is of any use
    left: float  # the most that the site can give
    worth: float  # no way can score more
    claim: float  # the site's price; infinite if it is required
    cheapest: float  # the lowest cost of a way that was in time, whether or not it paid
    score: float
    place: int
    after: int
    vehicle: int  # a larger one that takes the route over, or NONE
    tip: int  # the place of a new tip visit beside it, or NONE
    tip_first: bool
    amount: float
    room: float  # the most that this way could take
    forgone: float  # what the way being weighed makes other visits give up


class Step(Record):
    """The best pattern of days so far that ends on some day with some number of visits."""

    score: float
    before: int  # the day of the visit before


class KnownPath(Record):
    """What a look-up in a network found. The search asks for the same ones again and again."""

    key: int
    distance: float
    time: float


class Offer(Record):
    """A site that this iteration will try to insert."""

    site: Index
    was_served: bool
    required: bool
    rank: float


class BasicThread(Record):
    """What one thread keeps for itself."""

    random: int
    district: int
    temperature: float
    profit: float
    missed: int
    record_profit: float  # a batch ends when the plan beats these two, so that it can be kept
    record_missed: int
    focus: int  # the site around which seeds are drawn, unless some are listed
    credit: float  # the offers that large moves may still spend
    tip_cursor: int
    reach: int  # how many far places to try for a site that has no near one
    price_scale: float
    noise: float  # from 0 to 1, drawn for each recreate, so that rules can vary their estimates
    may_resize: bool  # routes may change their vehicles in this recreate
    order: int
    only_day: int  # to which this iteration keeps, or NONE
    value_on_offer: float  # of the sites still to be offered
    seeds: int  # this and the next four count the entries in use of the table of that name
    offers: int
    anchors: int
    saved_visits: int
    saved_routes: int
    iterations: int
