"""Say which combination is best, where the plans tell it apart from chance."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, variance
from typing import Literal

from scipy.special import stdtrit

from mprp_gis.rounds.figures import money
from mprp_gis.rounds.summary import Summary
from mprp_gis.sweeps.trials import Trial

Verdict = Literal["best", "ahead", "level", ""]
Combination = list[Summary]

_CONFIDENCE = 0.95
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Ranking:
    """A sweep's plans by `measure`. `leader` is the best plan of the combination that does best.

    That combination is `best` if it beats every other, and else `level` with those that it does
    not beat. Where one seed leaves that open, it is only `ahead`.
    """

    measure: Literal["profit", "cost"]
    leader: Trial
    verdicts: dict[Trial, Verdict]

    def figure(self, trial: Trial) -> float:
        """Return a finished plan's profit or cost."""
        return trial.totals[self.measure]

    @property
    def conclusion(self) -> str:
        """What the sweep shows, in a sentence or two."""
        name, verdict = self.leader.combination, self.verdicts[self.leader]
        trucks = self.leader.totals["vehicles_used"]
        currency = str(self.leader.totals["settings"].get("currency", ""))
        figure = money(self.figure(self.leader), currency)
        result = f"a {self.measure} of {figure} from {trucks} truck{'s' * (trucks != 1)}"
        if verdict == "best":
            return f"The best is {name or self.leader}, with {result}."
        if verdict == "ahead":
            return (
                f"Ahead is {name}, with {result}. One seed cannot tell that from chance: "
                "add --vary seed=1,2,3."
            )
        level = {trial.combination for trial, its in self.verdicts.items() if its == "level"}
        return (
            f"None stands out: {len(level)} combinations differ by no more than the noise between "
            f"seeds. One of them is {name}, with {result}."
        )


def rank(trials: Sequence[Trial]) -> Ranking:
    """Rank trials, of which at least one is finished. Leaving fewer required sites comes first."""
    done = [trial for trial in trials if trial.summary]
    by_cost = all(trial.totals["objective"] == "cost" for trial in done)
    members: dict[str, list[Trial]] = defaultdict(list)
    for trial in done:
        members[trial.combination].append(trial)
    plans = {name: [trial.totals for trial in its] for name, its in members.items()}
    first = max(plans, key=lambda name: _merit(plans[name], by_cost))
    close = [name for name in plans if not _beats(plans[first], plans[name], by_cost)]
    leader = max(members[first], key=lambda trial: _merit([trial.totals], by_cost))
    tied = [name for name in close if _are_equal(plans[first], plans[name], by_cost)]
    verdicts: dict[Trial, Verdict] = dict.fromkeys(trials, "")
    if close == [first]:
        verdicts |= dict.fromkeys(members[first] if first else [leader], "best")
    elif len(plans[first]) == 1 and tied == [first]:
        verdicts[leader] = "ahead"
    else:
        level = close if len(plans[first]) > 1 else tied
        verdicts |= dict.fromkeys((trial for name in level for trial in members[name]), "level")
    return Ranking("cost" if by_cost else "profit", leader, verdicts)


def _scores(plans: Combination, by_cost: bool) -> tuple[list[float], list[float]]:
    """Return the plans' scores for required sites and for money. More is better in both."""
    served = [-float(len(plan["required_missed"])) for plan in plans]
    return served, [-plan["cost"] if by_cost else plan["profit"] for plan in plans]


def _merit(plans: Combination, by_cost: bool) -> tuple[float, ...]:
    return tuple(map(fmean, _scores(plans, by_cost)))


def _are_equal(one: Combination, other: Combination, by_cost: bool) -> bool:
    pairs = zip(_merit(one, by_cost), _merit(other, by_cost), strict=True)
    return all(math.isclose(*pair, rel_tol=_ROUNDING) for pair in pairs)


def _beats(one: Combination, other: Combination, by_cost: bool) -> bool:
    (served, earned), (its_served, its_earned) = _scores(one, by_cost), _scores(other, by_cost)
    seeded = len(one) > 1 and len(other) > 1
    if fmean(served) != fmean(its_served):
        return not seeded or _is_significant(served, its_served)
    if _are_equal(one, other, by_cost):
        return False
    return min(earned) > _ceiling(other, by_cost) or (
        seeded and _is_significant(earned, its_earned)
    )


def _ceiling(plans: Combination, by_cost: bool) -> float:
    """Return a score that no seed could exceed."""
    bounds = [plan["cost_bound"] if by_cost else plan["bound"] for plan in plans]
    return min((-b if by_cost else b for b in bounds if b is not None), default=math.inf)


def _is_significant(higher: Sequence[float], lower: Sequence[float]) -> bool:
    """Student's t-test. It is two-sided, because we chose the higher sample after seeing both."""
    freedom = len(higher) + len(lower) - 2
    pooled = sum(variance(sample) * (len(sample) - 1) for sample in (higher, lower)) / freedom
    error = math.sqrt(pooled * (1 / len(higher) + 1 / len(lower)))
    return fmean(higher) - fmean(lower) > float(stdtrit(freedom, (1 + _CONFIDENCE) / 2)) * error
