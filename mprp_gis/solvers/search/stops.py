"""A plan as one flat table of stops, which is easy to cut and join, and the way back."""

import numpy as np

from mprp_gis.model.problem import IntArray
from mprp_gis.solvers.search import tasks
from mprp_gis.solvers.search.state.records import NONE, START
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import Record, Table, new_table


class FlatStop(Record):
    """A visit in use. Each route's stops lie side by side, in driving order."""

    route: int
    place: int
    amount: float
    time: float


def paths_of(s: Search) -> dict[int, list[int]]:
    """Return the visits of each route in use, without its start and end."""
    following, paths = s.visits["next"].tolist(), {}
    for r in np.flatnonzero(s.routes["stops"]).tolist():
        v, end = int(s.routes[r].start), int(s.routes[r].end)
        paths[r] = path = list[int]()
        while (v := following[v]) != end:
            path.append(v)
    return paths


def read_stops(s: Search) -> Table[FlatStop]:
    """Return the plan's stops."""
    visits = np.array([v for path in paths_of(s).values() for v in path], np.int64)
    stops = new_table(FlatStop, len(visits))
    for name in FlatStop.__annotations__:
        stops[name] = s.visits[name][visits]
    return stops


def write_stops(s: Search, stops: Table[FlatStop]) -> None:
    """Replace the plan by these stops, less those that break a rule."""
    stops, visits = _claim_visits(s, stops)
    route, table = stops["route"], s.visits
    table["route"][table["kind"] < START] = NONE
    for name in FlatStop.__annotations__:
        table[name][visits] = stops[name]
    table["is_due"] = table["route"] != NONE
    table["least"][visits], table["trip"][visits] = stops["amount"], NONE

    start, end = s.routes["start"], s.routes["end"]
    table["next"][start], table["prev"][end] = end, start
    before = np.where(np.diff(route, prepend=-1), start[route], np.roll(visits, 1))
    behind = np.where(np.diff(route, append=-1), end[route], np.roll(visits, -1))
    table["prev"][visits], table["next"][visits] = before, behind
    table["next"][before] = table["prev"][behind] = visits
    mend(s)


def mend(s: Search) -> None:
    """Work out all routes from their links, and remove the visits that break a rule."""
    s.visits["delay"] = s.idle[:] = 0
    tasks.run(s, tasks.ADOPT, 0, len(s.routes))
    stops = None
    while stops != (stops := s.routes["stops"].sum()):
        tasks.run(s, tasks.RELEASE_UNFINISHED, 0, len(s.sites))


def _claim_visits(s: Search, stops: Table[FlatStop]) -> tuple[Table[FlatStop], IntArray]:
    """Give each stop one of its site's visits, or of the tips'. Drop the stops that get none."""
    first = np.append(s.sites["first"], s.facts.first_tip_visit)
    limit = np.append(s.sites["limit"], len(s.visits))
    owner = s.places["site"][stops["place"]].astype(np.int64)
    counts = np.bincount(owner, minlength=len(first))
    by_owner = np.argsort(owner, kind="stable")
    visits = np.empty(len(stops), np.int64)
    visits[by_owner] = np.arange(len(stops)) + np.repeat(first - counts.cumsum() + counts, counts)
    is_site = owner < len(s.sites)
    if s.uses.days:
        visits[is_site] = (first[owner] + s.routes["day"][stops["route"]])[is_site]
    fits = visits < limit[owner]
    s.sites["end"] = s.sites["first"]
    np.maximum.at(s.sites["end"], owner[fits & is_site], visits[fits & is_site] + 1)
    return stops[fits], visits[fits]
