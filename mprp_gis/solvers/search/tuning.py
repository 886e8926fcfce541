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
    near_offers: int = 8  # unserved sites near the ruin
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
    cross_legs: float = 0.3  # the chance of trying a tail exchange or a reversal alone
    cross_tries: int = 4
    large_moves: float = 4.0  # offers that moves of whole trips may spend for each iteration
    reassign: float = 0.7  # their share that changes vehicles, with tips or unlike vehicles
    open_trip: float = 0.8  # the share of the rest that opens a trip, and does not just close one
    replace_trip: float = 0.2  # the chance that it closes one as well
    spread: int = 6  # neighbours that each site of a new trip puts on offer


def tuning_for(problem: Problem) -> Tuning:
    """Return the settings for a kind of problem.

    Where optional amounts are flexible, vehicles are full and each offer costs more, so smaller
    iterations do better.
    """
    if (problem.split or problem.growing) and not problem.required[problem.sites].all():
        return Tuning(
            ruin_size=5.5,
            anywhere=0.04,
            removed_anywhere=0.1,
            near_visits=12,
            near_legs=8,
            large_moves=2.0,
        )
    return Tuning()
