"""The search's settings. Costs are in hops: the usual cost of driving between near sites."""

from dataclasses import dataclass

from mprp_gis.model.problem import Problem


@dataclass(frozen=True)
class Tuning:
    """No value depends on a problem's size. docs/benchmarks.md says how they were chosen."""

    # Cooling
    hot: float = 11.0
    cold: float = 0.04
    cycle: float = 100.0  # iterations per squared stop, after which heating again does more good

    # Long routes
    long_route: float = 20.0  # stops
    grace: float = 1.5  # how late an insertion may make a vehicle, in the times of one stop
    late_share: float = 0.4  # of the routes
    strict_below: float = 0.25  # the temperature at which delays end
    member_effort: float = 120.0  # iterations a stop, over the square of the population's size
    founding_share: float = 0.4  # of the budget
    settled: float = 0.2  # the temperature at which the founders stop, and the last cooling starts
    graft_share: float = 0.2  # of the routes at most, roughly
    seam_heat: float = 1.5
    seam_effort: float = 20.0  # iterations a site
    patch: float = 0.3  # the chance of a patch instead of a graft
    patch_heat: float = 4.0

    # The ruin
    served_seed: float = 0.9  # the chance that it is centred on a served site
    ruin_size: float = 6.0  # visits, on average
    longest_string: float = 8.0
    spare_middle: float = 0.3  # the chance that a string's middle stays
    spare_more: float = 0.7  # the chance of each further visit in that middle
    merge_trips: float = 0.3  # the chance that two trips that fit together lose their tip
    unshare: float = 0.65  # the chance that a shared site loses its other visits too
    cross_gaps: float = 0.4  # the chance that two ruined trips exchange their tails
    cross_budget: float = 5.0  # the most that this may cost

    # What is offered, and where
    neighbours: int = 100  # listed for each site
    near_offers: int = 6  # unserved sites near the ruin
    offer_chance: float = 0.85  # of each of those
    anywhere: float = 0.1  # the chance that they are offered although the ruin freed no room
    removed_anywhere: float = 1.0  # the same for the optional sites that it removed
    near_visits: int = 18  # served neighbours to look at
    near_legs: int = 10  # legs beside them to weigh
    reach: int = 60  # far visits to try for a required site that fits nowhere near
    blink: float = 0.01  # the chance of passing over a place

    # How offers are misjudged
    misjudge: float = 0.8  # the chance of a factor on all prices
    highest_price: float = 2.2  # that factor at most
    lowest_price: float = 0.5  # and at least, unless `thrift` is lower
    thrift: float = 0.7  # the hops that the usual site still pays for at the lowest factor
    displace: float = 0.07  # the chance that shared load is thought cheap to give up
    split_penalty: float = 3.0  # the most that is charged for leaving part of a required site

    # Other moves
    cross_legs: float = 0.6  # the chance of trying a tail exchange or a reversal alone
    cross_tries: int = 4
    large_moves: float = 3.0  # offers that moves of whole trips may spend for each iteration
    reassign: float = 0.7  # their share that changes vehicles, with tips or unlike vehicles
    open_trip: float = 0.8  # the share of the rest that opens a trip, and does not just close one
    replace_trip: float = 0.2  # the chance that it closes one as well
    spread: int = 6  # neighbours that each site of a new trip puts on offer


# With sharing or growth, optional sites fill the vehicles and each offer costs more.
_FLEXIBLE_AMOUNTS = Tuning(
    hot=6.0,
    ruin_size=3.5,
    anywhere=0.15,
    removed_anywhere=0.2,
    near_offers=6,
    near_visits=12,
    near_legs=7,
    cross_legs=0.7,
    large_moves=5.0,
)
# Large required sites are a puzzle of loads: many small and varied tries solve it best.
_SHARED_LOADS = Tuning(
    hot=2.0,
    ruin_size=3.5,
    longest_string=2.5,
    near_visits=12,
    near_legs=5,
    blink=0.15,
    split_penalty=0.7,
    large_moves=0.5,
)
_FEW_SITES_A_LOAD = 10


def tuning_for(problem: Problem) -> Tuning:
    """Return the settings for a kind of problem."""
    sites = problem.sites
    if not problem.required[sites].all():
        return _FLEXIBLE_AMOUNTS if problem.split or problem.growing else Tuning()
    capacity = max(truck.capacity for truck in problem.vehicles)
    bulky = capacity < _FEW_SITES_A_LOAD * problem.quantity[sites].mean()
    return _SHARED_LOADS if problem.split and bulky else Tuning()
