"""Choose among the plans that earn the most as a person would."""

from collections.abc import Callable

from mprp_gis.model.linear import Sum, total
from mprp_gis.model.solution import Solution
from mprp_gis.solvers.exact.highs import Highs, largest

_SAME = 1e-9  # as a share of the most that one variable counts for


def break_ties(highs: Highs, best: Solution, deadline: float) -> Solution:
    """Return a plan as good as the best with the fewest vehicles, then time, then distance."""
    model = highs.model
    wishes: list[tuple[Sum, Callable[[Solution], float]]] = [
        (model.profit, lambda plan: plan.profit),
        (total((-1, model.routes)), lambda plan: -len(plan.routes)),
        (total((-1, model.duration)), lambda plan: -sum(r.duration for r in plan.routes)),
        (total((-1, model.distance)), lambda plan: -plan.distance),
    ]
    for count, (gains, value) in enumerate(wishes):
        if count and best.routes:
            found, _ = highs.maximise(gains, best, deadline)
            is_as_good = len(found.missed) <= len(best.missed) and all(
                its(found) >= its(best) - _SAME * largest(sum_) for sum_, its in wishes[:count]
            )
            if is_as_good and value(found) > value(best) + _SAME * largest(gains):
                best = found
        unit = largest(gains)
        model.program.constrain(total((1 / unit, gains)), low=value(best) / unit - _SAME)
    return best
