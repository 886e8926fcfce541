"""Divide one plan among threads, so that they can improve it at once without meeting."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.model.sharing import sharing_groups
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search


def divide(s: Search, count: int, rng: np.random.Generator) -> None:
    """Give every route, site and tip visit to one of `count` districts, along new borders."""
    of_sites = s.visits[: s.sites["limit"][-1]]
    in_use = of_sites["route"] != NONE
    route, site = (
        of_sites["route"][in_use].astype(np.int64),
        s.places["site"][of_sites["place"][in_use]].astype(np.int64),
    )
    # Routes that share a site must stay together. Each site left unserved is a piece of its own.
    piece = np.arange(len(s.sites)) + len(s.routes)
    piece[site] = sharing_groups(len(s.routes), route, site)[route] if s.uses.sharing else route
    pieces, piece, sizes = np.unique(piece, return_inverse=True, return_counts=True)
    sites = s.places[: len(s.sites)]
    centres = np.column_stack([np.bincount(piece, sites[axis]) / sizes for axis in "xy"])
    work = np.where(pieces < len(s.routes), sizes, 0.3)
    district = np.empty(len(pieces), np.int64)
    _cut(centres, work, np.arange(len(pieces)), range(count), district, rng)

    s.sites["district"] = district[piece]
    s.routes["district"] = (np.arange(len(s.routes)) + rng.integers(count)) % count
    s.routes["district"][route] = s.sites["district"][site]
    tips = s.visits[s.facts.first_tip_visit :]
    in_use = tips["route"] != NONE
    tips["district"] = np.arange(len(tips)) % count
    tips["district"][in_use] = s.routes["district"][tips["route"][in_use]]


def unite(s: Search) -> None:
    """Give the whole plan to the first thread."""
    s.sites["district"] = s.routes["district"] = s.visits["district"] = 0


def _cut(
    centres: FloatArray,
    work: FloatArray,
    pieces: IntArray,
    districts: range,
    result: IntArray,
    rng: np.random.Generator,
) -> None:
    """Cut pieces along a line of random direction, again and again, into even shares of work."""
    if len(districts) == 1 or not len(pieces):
        result[pieces] = districts[0]
        return
    pieces = pieces[np.argsort(centres[pieces] @ rng.normal(size=2), kind="stable")]
    half = len(districts) // 2
    middles = np.cumsum(work[pieces]) - work[pieces] / 2
    border = np.searchsorted(middles, work[pieces].sum() * half / len(districts))
    _cut(centres, work, pieces[:border], districts[:half], result, rng)
    _cut(centres, work, pieces[border:], districts[half:], result, rng)
