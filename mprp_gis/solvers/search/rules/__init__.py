"""The rules of the road, and the questions that moves put to them.

A rule is a module. It fills in its fields (`prepare`), says whether a problem has it (`is_used`),
and defines those of the hooks below that concern it. Moves call the hooks, and know no rule.
"""

from mprp_gis.solvers.search.rules import (
    access,
    amounts,
    balance,
    breaks,
    capacity,
    changes,
    compactness,
    days,
    duration,
    growth,
    limits,
    measures,
    sharing,
    territories,
    tips,
    windows,
)
from mprp_gis.solvers.search.rules.hooks import Hooks, name_of
from mprp_gis.solvers.search.state import records
from mprp_gis.solvers.search.state.search import Search

# A rule comes after those that it builds on.
RULES = (
    limits,
    capacity,
    measures,
    tips,
    access,
    days,
    windows,
    breaks,
    duration,
    growth,
    sharing,
    amounts,
    balance,
    compactness,
    territories,
    changes,
)


class Visit(
    records.BasicVisit,
    windows.PerVisit,
    breaks.PerVisit,
    growth.PerVisit,
    amounts.PerVisit,
    changes.PerVisit,
    days.PerVisit,
):
    """All that is kept per stop."""


class Route(
    records.BasicRoute,
    limits.PerRoute,
    windows.PerRoute,
    breaks.PerRoute,
    access.PerRoute,
    duration.PerRoute,
    balance.PerRoute,
    compactness.PerRoute,
    territories.PerRoute,
    changes.PerRoute,
):
    """All that is kept per vehicle."""


class Place(
    records.BasicPlace,
    tips.PerPlace,
    growth.PerPlace,
    access.PerPlace,
    days.PerPlace,
    compactness.PerPlace,
    territories.PerPlace,
):
    """All that is known of a place."""


class Facts(
    records.BasicFacts,
    windows.PerProblem,
    days.PerProblem,
    balance.PerProblem,
    compactness.PerProblem,
    territories.PerProblem,
    changes.PerProblem,
):
    """All that holds for the whole problem."""


class Thread(records.BasicThread, windows.PerThread, amounts.PerThread, duration.PerThread):
    """All that is kept per thread."""


_hooks = Hooks(RULES)

# The site on offer
vary_estimates = _hooks.each("vary_estimates")  # (): before a recreate
supply_left = _hooks.chained("supply_left", float)  # (place, time, its quantity)
is_done = _hooks.all_of("is_done")  # (site): a served one needs no further visit

# Is an insertion allowed? The first two sift many legs, and should not branch.
has_room = _hooks.all_of("has_room")  # (route, trip)
may_fit = _hooks.all_of("may_fit")  # (left, right): before any travel is looked up
is_in_time = _hooks.all_of("is_in_time")  # (detour): a quick test, which may err on the side of yes
latest_start = _hooks.chained("latest_start", float)  # (detour, infinity): at its first place
keeps_times = _hooks.all_of("keeps_times")  # (detour): the strict one

# What does it bring, and cost?
largest_rebate = _hooks.sum_of("largest_rebate")  # (detour): how far below 0 the next can be
insertion_cost = _hooks.sum_of("insertion_cost")  # (detour): beyond the driving; infinite forbids
room = _hooks.chained("room", float)  # (detour, on board, infinity): the most that its trip takes
pickup = _hooks.chained("pickup", float)  # (detour, room, amount); below 0 forbids
insertion_score = _hooks.chained("insertion_score", float)  # (route, amount, cost, score)

# Exchanges of long stretches. These only spare futile tries: the outcome is checked in full.
joining_cost = _hooks.sum_of("joining_cost")  # (left, right, drive): for another route's tail
tails_fit = _hooks.all_of("tails_fit")  # (a, b): two trips can end as the other does
may_reverse = _hooks.all_of("may_reverse")  # (a, b): the stretch from behind a up to b

# Bringing a route up to date
reset = _hooks.each("reset")  # (route): before all its visits are counted again
count = _hooks.each("count")  # (route, visit, 1 as it comes or -1 as it goes)
first_fault = _hooks.chained("first_fault", int)  # (route, NONE): after a recount
update = _hooks.each("update")  # (route, before, behind, how many visits now lie between)
finish = _hooks.each("finish")  # (): once all moves of an iteration are made

# Judging it
is_kept = _hooks.all_of("is_kept")  # (route)
penalty = _hooks.sum_of("penalty")  # (route): what steers the search, beyond its cost


def ask(s: Search, name: str) -> list[float]:
    """Call a Python function of the rules in use that have it.

    `calibrate` sets a rule's terms from the first plan, and `adapt` between batches. `cost_of_plan`
    is the sum of its `penalty`, and `shortfall` how far a plan is from an aim that precedes profit.
    """
    asked = (rule for rule in RULES if name in vars(rule) and s.uses[name_of(rule)])
    return [getattr(rule, name)(s) for rule in asked]
