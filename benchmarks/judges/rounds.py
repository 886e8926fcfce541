"""Recount a plan on straight lines from its stops alone: days, cost, districts and loads."""

from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import Geod


class Terms(NamedTuple):
    """What the trucks of a plan cost, and how long they take."""

    cost_per_km: float
    cost_per_hour: float
    speed_kmh: float
    service_minutes: float
    tip_minutes: float

    @property
    def flags(self) -> str:
        """The terms on a command line."""
        return " ".join(f"--{k.replace('_', '-')} {v}" for k, v in self._asdict().items())


def read_stops(folder: Path) -> gpd.GeoDataFrame:
    """Return a plan's stops in the order driven, each with its `day`."""
    stops = gpd.read_file(folder / "stops.geojson")
    stops["day"] = stops.get("day", 1)
    return stops.sort_values(["day", "vehicle", "seq"], ignore_index=True)


def recount(stops: gpd.GeoDataFrame, terms: Terms) -> pd.DataFrame:
    """Return the km, minutes and cost of each truck's day, in which nobody waits."""
    rows = []
    for _, calls in stops.groupby(["day", "vehicle"]):
        km = Geod(ellps="WGS84").line_length(calls.geometry.x, calls.geometry.y) / 1000
        stays = calls["kind"].map({"site": terms.service_minutes, "tip": terms.tip_minutes})
        minutes = 60 * km / terms.speed_kmh + stays.sum()
        rows.append((km, minutes, terms.cost_per_km * km + terms.cost_per_hour * minutes / 60))
    return pd.DataFrame(rows, columns=["km", "minutes", "cost"])


def share_in_other_hulls(stops: gpd.GeoDataFrame) -> float:
    """Return the share of sites that lie inside the convex hull of another truck's sites."""
    sites = stops[stops["kind"] == "site"]
    xy, inside = sites.get_coordinates().to_numpy(), np.zeros(len(sites), bool)
    for truck in sites["vehicle"].unique():
        own = (sites["vehicle"] == truck).to_numpy()
        inside |= ~own & shapely.contains_xy(shapely.MultiPoint(xy[own]).convex_hull, xy)
    return inside.mean()


def share_moved(before: gpd.GeoDataFrame, after: gpd.GeoDataFrame) -> float:
    """Return the share of the sites in both plans that have another truck in the second."""
    old, new = (stops[stops["kind"] == "site"] for stops in (before, after))
    both = old.merge(new, on="site_id")
    return (both["vehicle_x"] != both["vehicle_y"]).mean()


def with_gathered(stops: gpd.GeoDataFrame, per_day: pd.Series, days: int) -> gpd.GeoDataFrame:
    """Return the stops of a repeating plan, with what each site has `gathered` since its last."""
    visits = stops[stops["kind"] == "site"]
    by_site = visits.groupby("site_id")["day"]
    last = by_site.shift().fillna(by_site.transform("max") - days)
    return stops.assign(gathered=(visits["day"] - last) * visits["site_id"].map(per_day))


def fullest_trip(stops: gpd.GeoDataFrame, amounts: pd.Series) -> float:
    """Return the most that is loaded between two calls at a tip or the depot."""
    return amounts.groupby(stops["kind"].isin(["tip", "depot"]).cumsum()).sum().max()
