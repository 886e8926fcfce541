"""The search's settings. Costs are in hops: the usual cost of driving between near sites."""

import math
from dataclasses import dataclass, replace

from mprp_gis.model.problem import Problem

_SITES_IN_A_BULKY_LOAD, _SITES_IN_A_SHORT_TRIP = 10, 25
_MANY_SITES = 100
_STOPS_A_HOP = 10


@dataclass
class Tuning:
    """The usual values. docs/benchmarks.md says how they were chosen."""

    # Cooling
    hot: float = 11.0
    cold: float = 0.06
    mild: float = 1.0  # for a plan whose courses are to stay
    cycle: float = 100.0  # iterations per squared stop, after which heating again does more good

    # Delays
    long_route: float = 20.0  # stops; shorter routes keep their windows throughout
    allowed_delay: float = 1.5  # how late an insertion may make a vehicle, in the times of one stop
    late_share: float = 0.4  # of the routes
    strict_below: float = 0.25  # the temperature at which delays end

    # Breeding
    breeding_effort: float = 1900.0  # iterations a stop, below which one cooling does better
    member_effort: float = 140.0  # iterations a stop, over the square of the population's size
    founding_share: float = 0.4  # of the budget
    settled: float = 0.2  # the temperature at which the founders stop, and the last cooling starts
    graft_share: float = 0.25  # of the routes at most, roughly
    seam_heat: float = 1.2
    seam_effort: float = 25.0  # iterations a site
    patch: float = 0.2  # the chance of a patch instead of a graft
    patch_heat: float = 4.0

    # The ruin
    served_seed: float = 0.9  # the chance that it is centred on a served site
    ruin_size: float = 7.0  # visits, on average
    longest_string: float = 9.0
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
    lowest_price: float = 0.5  # and at least, unless `fewest_hops_paid` is lower
    fewest_hops_paid: float = (
        0.7  # the hops that the usual site still pays for at the lowest factor
    )
    most_hops_paid: float = math.inf  # the most hops that it pays for at the highest
    displace: float = 0.07  # the chance that shared load is thought cheap to give up
    split_penalty: float = 3.0  # the most that is charged for leaving part of a required site

    # Unlike vehicles
    resize: float = 0.5  # the chance that routes may change their vehicles in a recreate
    absorb: float = 0.3  # the share of closings in which a larger vehicle takes over near routes

    # Districts
    compactness: float = 0.4  # the charge for a site at a district's rim, in the costs of a stop
    district_fee: float = 1.5  # for a route, in charges of that kind for each of its sites
    stray: float = 30.0  # in the same costs, for a site that is a radius outside a drawn district

    # Days
    same_days: float = 0.6  # the chance that a ruin keeps to one day, and its sites to their days

    # Other moves
    cross_tries: int = 4  # neighbours tried for a tail exchange or a reversal before each ruin
    large_moves: float = 2.5  # offers that moves of whole trips may spend for each iteration
    reassign: float = 0.7  # their share that changes vehicles, with tips or unlike vehicles
    open_trip: float = 0.8  # the share of the rest that opens a trip, and does not just close one
    replace_trip: float = 0.15  # the chance that it closes one as well
    close_stretch: float = 0.3  # the share of closings that remove only a stretch of a trip
    join_trip: float = 0.25  # the share of openings that force a site into any trip, new or not
    gamble: float = 0.15  # the share of openings at prices so high that a chain of villages joins
    wildest_price: float = 50.0  # the factor on prices then, at most
    spread: int = 6  # neighbours that each site of a new trip puts on offer


def has_site_windows(problem: Problem) -> bool:
    """Tell whether sites differ in when they can be served."""
    return any(len(set(times[problem.sites])) > 1 for times in (problem.opens, problem.closes))


def _is_large_and_plain(problem: Problem) -> bool:
    """Tell whether like vehicles take many sites whole, on straight lines."""
    is_special = problem.split or problem.growing or problem.kinds.any()
    is_straight = problem.paths is None and problem.distances is None
    return len(problem.sites) >= _MANY_SITES and is_straight and not is_special


def _for_full_trips(tuning: Tuning, problem: Problem, stops: float) -> Tuning:
    """Where no site may be dropped, ruins should free room in several trips, far apart in each."""
    wide = replace(tuning, ruin_size=10.0, spare_middle=0.5, spare_more=0.92, large_moves=0.4)
    if problem.periodic:
        # Choosing days afresh takes as long as all days' insertions together.
        return replace(wide, hot=8.0, cold=0.13, longest_string=5.0, same_days=0.85)
    if problem.tips:
        return tuning  # The moves of whole trips earn their time.
    if has_site_windows(problem):
        return replace(wide, cold=0.1, large_moves=0.8)
    # Long trips have courses to thaw, and so have districts. Heat is wasted on short ones.
    has_districts = problem.compact or problem.balance is not None
    hot = 6.0 if has_districts else min(max(stops / _STOPS_A_HOP, 2.3), 6.0)
    return replace(wide, hot=hot, cold=0.07, longest_string=8.0, blink=0.005)


def _for_short_trips(tuning: Tuning) -> Tuning:
    """Cooling gets short routes nearly right, so their grafts need only mild heat."""
    tuning = replace(tuning, founding_share=0.55, settled=0.07, seam_heat=0.7, patch_heat=2.0)
    return replace(tuning, graft_share=0.5, seam_effort=35.0)


def _for_flexible_amounts(tuning: Tuning) -> Tuning:
    """They fill the vehicles and make each offer dearer. Good shares are hard to find again."""
    tuning = replace(tuning, removed_anywhere=0.2, near_visits=12, near_legs=8)
    return replace(tuning, unshare=0.15, displace=0.04)


def _for_bulky_loads(tuning: Tuning, is_split: bool, is_optional: bool) -> Tuning:
    """Trips of a few stops have no course to thaw, and a small ruin already touches several."""
    tuning = replace(tuning, hot=5.0, cold=0.035, ruin_size=3.5)
    if not is_split:
        return tuning
    if is_optional:
        # Nearly every vehicle fills up, so what counts is where each of them goes.
        tuning = replace(tuning, hot=2.5, cold=0.05, large_moves=8.0, replace_trip=0.5)
        return replace(tuning, near_visits=9, near_legs=5)
    # A puzzle of loads, which many small and varied tries solve best, and many plans.
    tuning = replace(tuning, hot=1.2, cold=0.05, longest_string=2.5, near_visits=12, near_legs=5)
    tuning = replace(tuning, blink=0.15, split_penalty=0.7, large_moves=0.5)
    return replace(tuning, member_effort=60.0, founding_share=0.4, seam_heat=0.4, patch_heat=1.0)


def _sites_in_a_load(problem: Problem) -> float:
    """Return how many usual sites the largest vehicle holds."""
    capacity = max(min(truck.capacity, truck.max_load) for truck in problem.vehicles)
    usual = float(problem.quantity[problem.sites].mean())
    return capacity / usual if usual else math.inf


def tuning_for(problem: Problem) -> Tuning:
    """Return the settings for a kind of problem."""
    stops, is_optional = _sites_in_a_load(problem), not problem.required[problem.sites].all()
    # Where no site may be dropped, a seam is harder to mend. Where one may, the charges for
    # compactness must not cost many.
    tuning = Tuning(compactness=0.15) if is_optional else Tuning(breeding_effort=5000.0)
    if stops < _SITES_IN_A_SHORT_TRIP:
        tuning = _for_short_trips(tuning)
    if is_optional and (problem.split or problem.growing):
        tuning = _for_flexible_amounts(tuning)
    if stops < _SITES_IN_A_BULKY_LOAD and (is_optional or problem.split):
        tuning = _for_bulky_loads(tuning, problem.split, is_optional)
    if _is_large_and_plain(problem) and not is_optional:
        tuning = _for_full_trips(tuning, problem, stops)
    return tuning
