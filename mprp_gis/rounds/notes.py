"""What a plan's reader must be told beside its figures. A note claims no more than is known."""

import logging
from collections.abc import Iterator

from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.solution import Solution
from mprp_gis.model.steering import imbalance, spread_of_days
from mprp_gis.rounds import reasons
from mprp_gis.rounds.figures import money
from mprp_gis.rounds.summary import Summary
from mprp_gis.rounds.wording import has_default_price

logger = logging.getLogger(__name__)

_ADVICE = (
    "Check that --price is the money for one unit of --quantity, or give --required all to serve "
    "every site whatever it pays."
)


def notes_on(instance: Instance, solution: Solution, summary: Summary, *, given: bool) -> list[str]:
    """Return the notes of a plan, and warn of the wishes that it could not meet."""
    problem = instance.problem
    notes = [] if solution.routes or given else [_why_empty(instance, solution)]
    if problem.loads.size and (problem.split or problem.growing or problem.per_day is not None):
        notes.append("A part of a site carries its share of each --load, in proportion.")
    amount_is_chosen = solution.routes and (problem.growing or not problem.repeats)
    if instance.cost_first and amount_is_chosen and has_default_price(summary) and not given:
        notes.append(
            "A later visit finds more, and each unit earns the default --price of 1. "
            "For the least cost, give --price 0."
        )
    if summary["settings"].get("rules") == 1:
        notes.append("Roads and hours are read as in release 1. --rules 2 has today's rules.")
    if partly := summary.get("partly_served"):
        names = listed([line["site_id"] for line in partly], most=5, quote="")
        notes.append(f"Streets served only in part ({len(partly):,}): {names}. plan.json says why.")
    shortfalls = [] if given else list(_shortfalls(instance, solution, summary))
    for shortfall in shortfalls:
        logger.warning("%s", shortfall)
    return notes + shortfalls


def _shortfalls(instance: Instance, solution: Solution, summary: Summary) -> Iterator[str]:
    if imbalance(instance.problem, solution):
        yield (
            f"--balance {instance.problem.balance:g} is not met: the most even plan found has days "
            f"that differ by {spread_of_days(solution):,.1f} minutes."
        )
    missed = set(summary["required_missed"])
    spilling = [site for site in summary.get("required_overflowing", []) if site not in missed]
    if spilling:
        yield (
            f"Required sites that overflow ({len(spilling):,}): {listed(spilling, quote='')}. "
            "They fill up between two days on which they can be served."
        )


def _why_empty(instance: Instance, solution: Solution) -> str:
    problem, currency = instance.problem, instance.scenario.currency
    sites = problem.distinct_sites
    sites = sites[reasons.certain_reasons(problem, sites) == ""]
    best = reasons.best_single_trip(problem, sites)
    if not len(sites):
        return "No truck goes out, because none of the sites can be served."
    if instance.requires_all and not problem.required[sites].any():
        return "No truck goes out, because no site needs a visit in these days."
    if best is None or solution.interrupted or best.earned > best.cost or solution.missed:
        return "No truck goes out: the search ended without a round that keeps every rule and pays."
    # Sites that do not pay alone may pay together, so only a proof says that nothing does.
    is_proven = solution.optimal or (solution.bound is not None and solution.bound <= 1e-9)
    verdict = (
        "No truck goes out, because nothing pays."
        if is_proven
        else "No truck goes out: the search found no round that pays, though there may be one."
    )
    worth = float(reasons.worth(problem, sites).clip(0).sum())
    return (
        f"{verdict} The best single trip, to {instance.label(best.place)}, earns "
        f"{money(best.earned, currency)} and costs {money(best.cost, currency)}; the sites that "
        f"can be served are worth {money(worth, currency)} in all. {_ADVICE}"
    )
