"""Groups of places that are one site."""

from collections.abc import Collection, Sequence
from itertools import permutations
from typing import TYPE_CHECKING

import numpy as np

from mprp_gis.model.arrays import BoolArray, IntArray
from mprp_gis.model.fields.numbers import is_index, refuse_places, sealed
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from mprp_gis.model.problem import Problem

Groups = tuple[tuple[int, ...], ...]

_SAME = 1e-6  # supplies that differ by less than this share lie on one curve


def groups_of(alternatives: Sequence[Sequence[int]], is_site: BoolArray) -> tuple[Groups, IntArray]:
    """Return the groups of two places or more, and the first place of each place's group."""
    listed = isinstance(alternatives, Collection)
    if not listed or not all(isinstance(group, Collection) for group in alternatives):
        raise InputError("`alternatives` must hold lists of places, such as [[1, 2], [3, 4]].")
    for place in (place for group in alternatives for place in group):
        if not is_index(place, len(is_site)) or not is_site[place]:
            raise InputError(f"`alternatives` has {place!r}. Give places of sites only.")
    groups = tuple(tuple(map(int, group)) for group in alternatives)
    members = np.array([place for group in groups for place in group], np.int64)
    refuse_places(np.bincount(members) > 1, "it is in `alternatives` twice. Keep one.")
    site_of = np.arange(len(is_site))
    site_of[members] = [group[0] for group in groups for _ in group]
    return tuple(group for group in groups if len(group) > 1), sealed(site_of)


def check_agreement(problem: "Problem") -> None:
    """Refuse places of one site that describe different stocks."""
    shared = {"price": problem.price, "served_by": problem.access}
    if not problem.growing:
        shared |= {"quantity": problem.quantity, "loads": problem.loads}
    if problem.visits is not None:
        shared |= {"visits": problem.visits}
    if problem.per_day is not None:
        shared |= {"per_day": problem.per_day, "initial": problem.initial}
    for name, values in shared.items():
        differs = (values != values[problem.site_of]).reshape(problem.size, -1)
        refuse_places(
            np.any(differs, 1),
            f"its `{name}` is not that of its alternatives, which are one site. State the same.",
        )
    if problem.split and problem.growing and problem.alternatives:
        _check_one_curve(problem)


def _check_one_curve(problem: "Problem") -> None:
    """Visits can share a growing stock only if a later one never finds that less has grown."""
    pairs = [pair for group in problem.alternatives for pair in permutations(group, 2)]
    place, other = np.array(pairs).T
    margin = _SAME * problem.quantity[place]
    wrong = np.zeros(problem.size, np.bool_)
    for moment in problem.opens[place], problem.closes[place]:
        more = problem.supply(place, moment) - problem.supply(other, moment)
        has_lost = (moment >= problem.opens[other]) & (more < -margin)
        is_ahead = (moment <= problem.closes[other]) & (more > margin)
        wrong[place[has_lost | is_ahead]] = True
    refuse_places(
        wrong,
        "its supply grows otherwise than that of its alternatives, and with `split` they share it. "
        "Give as `initial` and `quantity` what the site holds when each place opens and closes.",
    )
