"""Put some routes of one plan in the place of the like routes of another."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray, IntArray
from mprp_gis.solvers.search.merit import Merit, merit_of
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import Table, joined
from mprp_gis.solvers.search.stops import FlatStop, read_stops, write_stops

_UNSERVED = -1
_SLACK = 2  # A graft may take this many routes more than wanted, for a shorter seam.
_NOISE = 0.3


class Member(NamedTuple):
    """A finished plan, with each site's route and next place. A shared site has one visit's."""

    merit: Merit
    stops: Table[FlatStop]
    route: IntArray
    onward: IntArray

    @classmethod
    def of(cls, s: Search) -> "Member":
        """Note the plan as it stands."""
        stops = read_stops(s)
        goes_on = np.diff(stops["route"], append=-1) == 0
        route, onward = np.full((2, len(s.sites) + 1), _UNSERVED)
        site = s.places["site"][stops["place"]]
        route[site] = stops["route"]
        onward[site] = np.where(goes_on, np.roll(stops["place"], -1), len(s.places))
        return cls(merit_of(s), stops, route[: len(s.sites)], onward[: len(s.sites)])

    def distance_to(self, other: "Member") -> int:
        """Count the sites from which two plans go different ways."""
        return int((self.onward != other.onward).sum())


def cross(s: Search, host: Member, donor: Member, rng: np.random.Generator) -> BoolArray:
    """Make a graft of the donor on the host the plan, and mark the sites along its seam."""
    differing = np.flatnonzero((host.onward != donor.onward) & (donor.route != _UNSERVED))
    if not len(differing):
        write_stops(s, host.stops)
        return np.zeros(len(s.sites), np.bool_)
    dropped, taken = _like_routes(s, host, donor, rng.choice(differing), rng)
    kept, graft = (
        host.stops[~dropped[host.stops["route"]]],
        donor.stops[taken[donor.stops["route"]]],
    )
    graft["route"] = _vehicles_for(s, taken, kept["route"])[graft["route"]]
    kept = kept[~np.isin(kept["route"], graft["route"])]

    kept_sites, graft_sites = (s.places["site"][part["place"]] for part in (kept, graft))
    twice = np.isin(np.arange(len(s.sites) + 1), np.intersect1d(kept_sites, graft_sites))
    twice[-1] = False
    if rng.random() < 0.5:
        kept = kept[~twice[kept_sites]]
    else:
        graft = graft[~twice[graft_sites]]
    write_stops(s, joined(kept, graft))
    lost = (host.route != _UNSERVED) & (s.sites["end"] == s.sites["first"])
    return np.asarray(twice[: len(s.sites)] | lost)


def _like_routes(
    s: Search, host: Member, donor: Member, site: int, rng: np.random.Generator
) -> tuple[BoolArray, BoolArray]:
    """Mark routes of each plan that serve about the same sites, starting with the donor's at one.

    The group grows by the route that it overlaps most, and stops where few sites are torn.
    """
    count = len(s.routes)
    in_both = (host.route != _UNSERVED) & (donor.route != _UNSERVED)
    pairs = np.array([host.route, donor.route + count])[:, in_both]
    sizes = np.bincount(pairs.ravel(), minlength=2 * count)
    weights = (1 + _NOISE * rng.random(2 * count)) / np.maximum(sizes, 1)
    wanted = int(2 * max(1.5, s.tuning.graft_share * np.count_nonzero(sizes) / 2) ** rng.random())
    group, route = np.zeros(2 * count, np.bool_), donor.route[site] + count
    best, fewest_torn = group, np.inf
    for size in range(1, wanted + _SLACK + 1):
        group[route] = True
        inside = group[pairs]
        torn = pairs[inside[::-1] & ~inside]
        if (size >= wanted or not len(torn)) and len(torn) < fewest_torn:
            best, fewest_torn = group.copy(), len(torn)
        if not len(torn):
            break
        route = (np.bincount(torn, minlength=2 * count) * weights).argmax()
    return best[:count], best[count:]


def _vehicles_for(s: Search, taken: BoolArray, kept_stops: IntArray) -> IntArray:
    """Give each route that is taken a vehicle of its kind: an idle one, or else the least busy."""
    busy, kind = np.bincount(kept_stops, minlength=len(s.routes)), s.routes["kind"]
    vehicles = np.empty(len(s.routes), np.int64)
    vehicles[np.lexsort((~taken, kind))] = np.lexsort((busy, kind))
    return vehicles
