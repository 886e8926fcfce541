"""How even and how separate the rounds are."""

import numpy as np
import pandas as pd
import shapely

from mprp_gis.model.solution import Solution
from mprp_gis.rounds.summary import Evenness


def evenness_of(solution: Solution) -> Evenness | None:
    """Return the shortest and the longest round of any day, if there are several."""
    if len(solution.routes) < 2:
        return None
    minutes = [route.duration for route in solution.routes]
    return Evenness(
        shortest_hours=min(minutes) / 60,
        longest_hours=max(minutes) / 60,
        spread_minutes=max(minutes) - min(minutes),
    )


def overlap_of(stops: pd.DataFrame) -> float | None:
    """Return the share of stops inside the convex hull of another round's of the same day."""
    stops = stops[stops["row"] >= 0]
    if stops.groupby("day")["route"].nunique().max() < 2 or stops.empty:
        return None
    # Counted from the first stop, longitudes do not jump at the date line.
    east = (stops["lon"] - stops["lon"].iloc[0] + 180) % 360
    positions = np.column_stack([east, stops["lat"]])
    route, day = pd.factorize(stops["route"])[0], stops["day"].to_numpy()
    hulls = shapely.convex_hull(shapely.multipoints(positions, indices=route))
    day_of = day[np.unique(route, return_index=True)[1]]
    tree, inside = shapely.STRtree(shapely.points(positions)), np.zeros(len(stops), np.bool_)
    for number, hull in enumerate(hulls):
        held = tree.query(hull, "contains") if hull.area else []
        inside[held] |= (route[held] != number) & (day[held] == day_of[number])
    return float(inside.mean())
