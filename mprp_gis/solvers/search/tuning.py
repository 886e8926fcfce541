"""The search's settings. Costs are in hops: the usual cost of driving between near sites."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """One set of values serves every problem; the benchmarks say how they were chosen."""

    hot: float = 10.0
    cold: float = 0.1
    neighbours: int = 100
    cycle: float = 100.0

    ruin_size: float = 8.0
    longest_string: float = 10.0
    spare_middle: float = 0.3
    spare_more: float = 0.7
    served_seed: float = 0.7
    merge_trips: float = 0.3
    unshare: float = 0.8

    effort: int = 50
    leg_effort: int = 3
    random_trips: int = 1
    reach: int = 60
    near_offers: int = 8
    offer_chance: float = 0.6
    blink: float = 0.01
    misjudge: float = 0.7
    lowest_price: float = 0.5
    highest_price: float = 2.5
    displace: float = 0.1
    split_penalty: float = 2.0

    cross_gaps: float = 0.1
    cross_budget: float = 3.0
    cross_legs: float = 0.5
    cross_tries: int = 4
    large_moves: float = 0.5
    reassign: float = 0.7
    open_trip: float = 0.7
    replace_trip: float = 0.3
    spread: int = 8
