import pytest

from mprp_gis.sweeps.ranking import rank
from mprp_gis.sweeps.trials import Trial


def trials(profits, *, bound=None, objective="profit", missed=None):
    """A trial for each seed of each combination, with a revenue of 1,000."""
    return [
        Trial(
            options={},
            labels={"fleet": name, "seed": str(seed)},
            summary={
                "profit": profit,
                "revenue": 1000,
                "cost": 1000 - profit,
                "bound": bound,
                "objective": objective,
                "vehicles_used": 2,
                "cost_bound": bound and 1000 - bound,
                "settings": {"currency": "EUR"},
                "required_missed": ["x"] * (missed or {}).get(name, 0),
            },
        )
        for name, its in profits.items()
        for seed, profit in enumerate(its)
    ]


@pytest.mark.parametrize(
    ("profits", "others", "verdicts"),
    [
        ({"a": [100, 101, 102], "b": [110, 111, 112]}, {}, {"b": "best"}),
        # The best single plan is b's, by luck.
        ({"a": [100, 101, 102], "b": [90, 95, 112]}, {}, {"a": "level", "b": "level"}),
        ({"a": [100, 102], "b": [103, 105], "c": [50, 51]}, {}, {"a": "level", "b": "level"}),
        ({"a": [100, 100], "b": [100.5, 100.5]}, {}, {"b": "best"}),
        ({"a": [100, 100], "b": [100, 100]}, {}, {"a": "level", "b": "level"}),
        ({"a": [100], "b": [110]}, {}, {"b": "ahead"}),
        ({"a": [100], "b": [110]}, {"bound": 120}, {"b": "ahead"}),
        ({"a": [100], "b": [110]}, {"bound": 105}, {"b": "best"}),
        ({"a": [100], "b": [110]}, {"bound": 105, "objective": "cost"}, {"b": "best"}),
        ({"a": [100], "b": [110]}, {"bound": 120, "objective": "cost"}, {"b": "ahead"}),
        ({"a": [100, 101], "b": [900, 901]}, {"missed": {"b": 1}}, {"a": "best"}),
    ],
)
def test_a_combination_is_best_only_beyond_the_noise(profits, others, verdicts):
    ranking = rank(trials(profits, **others))
    assert {t.labels["fleet"]: its for t, its in ranking.verdicts.items() if its} == verdicts
    assert ("The best is" in ranking.conclusion) == ("best" in verdicts.values())


def test_cost_leads_where_every_plan_leads_with_it():
    ranking = rank(trials({"a": [100, 101], "b": [300, 301]}, objective="cost"))
    assert ranking.conclusion == "The best is fleet=b, with a cost of 699.00 EUR from 2 trucks."
