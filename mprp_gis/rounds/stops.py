"""The table of stops: a point for each depot, site, tip and break of each round."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from numpy.typing import ArrayLike, NDArray

from mprp_gis.instance import Instance
from mprp_gis.layers import Window
from mprp_gis.model.solution import Route
from mprp_gis.rounds.calls import path_of
from mprp_gis.rounds.columns import DECIMALS, clock_times, measures_of, taken
from mprp_gis.rounds.rounds import Leg
from mprp_gis.support.clock import format_time
from mprp_gis.support.earth import WGS84

Columns = dict[str, ArrayLike]


def stops_of(visits: pd.DataFrame, legs: list[list[Leg]]) -> pd.DataFrame:
    """Return the first visit of each stop, with the amounts and the time of all of them."""
    stops, by_stop = visits.drop_duplicates("stop").reset_index(drop=True), visits.groupby("stop")
    summed = ["quantity", "part", "length_km", "minutes"]
    stops[summed] = by_stop[summed].sum().to_numpy()
    # Turning from one block of a line into the next may take time.
    later = visits["stop"].duplicated()
    stops["minutes"] += np.bincount(visits["stop"], visits["drive_minutes"] * later)
    if any(leg.collecting for its in legs for leg in its):
        _put_breaks_on_the_line(stops, legs)
    return stops


def _put_breaks_on_the_line(stops: pd.DataFrame, legs: list[list[Leg]]) -> None:
    """A break after a stretch is at its far end."""
    for stop in stops[stops["kind"] == "break"].itertuples():
        arrival = next(leg for leg in legs[stop.route] if leg.destination == stop.seq)
        stops.loc[stop.Index, ["lon", "lat"]] = arrival.line[-1]


def stops_table(instance: Instance, routes: Sequence[Route], stops: pd.DataFrame) -> GeoDataFrame:
    """Return our own columns of each stop."""
    sites, kind, place = instance.sites.table, stops["kind"], stops["place"].to_numpy()
    of_rows = taken(sites[["site_id", "label"]], stops["row"])
    trucks = np.array([instance.trucks[route.vehicle].name for route in routes], object)
    anchors = np.array([anchor.name for anchor in instance.anchors], object)
    is_anchor = kind.isin(["depot", "tip"]).to_numpy()
    columns: Columns = {
        "vehicle": trucks[stops["route"]],
        **({"day": stops["day"] + 1} if instance.scenario.days else {}),
        **{name: stops[name] for name in ("trip", "seq", "kind")},
        "site_id": of_rows["site_id"],
        **({"label": of_rows["label"]} if instance.scenario.label else {}),
        "place": _only(is_anchor, anchors[place * is_anchor]),
        "time": clock_times(stops["time"]),
        "quantity": stops["quantity"].round(DECIMALS),
        "load": _on_board(stops, stops["quantity"]),
        **_further_loads(instance, stops),
        **{name: stops[name].round(DECIMALS) for name in ("minutes", "km")},
        **_collecting(instance, stops),
        **_hours(instance, stops),
        **_on_the_street(instance, routes, stops),
    }
    points = shapely.points(stops[["lon", "lat"]].to_numpy(np.float64))
    return GeoDataFrame(pd.DataFrame(columns), geometry=points, crs=WGS84)


def _only(where: ArrayLike, values: ArrayLike) -> NDArray[np.object_]:
    return np.where(where, np.asarray(values, object), np.array(None))


def _on_board(stops: pd.DataFrame, amounts: pd.Series) -> pd.Series:
    """Return the load on leaving each stop."""
    empties = (stops["kind"] == "tip") | (stops["seq"] == 0)
    return amounts.groupby(empties.cumsum()).cumsum().round(DECIMALS)


def _further_loads(instance: Instance, stops: pd.DataFrame) -> Columns:
    columns: Columns = {}
    loads = instance.sites.loads.to_numpy(np.float64).T
    for measure, of_rows in zip(measures_of(instance), loads, strict=True):
        amounts = (stops["part"] * of_rows[stops["row"]]).where(stops["row"] >= 0, 0.0)
        columns |= {measure.taken: amounts.round(DECIMALS), measure.load: _on_board(stops, amounts)}
    return columns


def _collecting(instance: Instance, stops: pd.DataFrame) -> Columns:
    """Return the length that is served at each stop and where it begins, if any row is a line."""
    if not instance.is_line.any():
        return {}
    on_line = instance.is_line[stops["row"]] & (stops["row"] >= 0)
    return {
        "collect_km": (stops["length_km"] * on_line).round(DECIMALS),
        "stretch": stops["stretch"].where(on_line).astype("Int64"),
    }


def _hours(instance: Instance, stops: pd.DataFrame) -> Columns:
    """Return the window that each stop uses, and all of that day's where a site has several."""
    problem, layout, place = instance.problem, instance.layout, stops["place"].to_numpy()
    closes = problem.closes.copy()
    closes[layout.anchors :] = [window.closes for window in layout.windows]
    is_call = stops["kind"].isin(["site", "tip"])
    columns: Columns = {
        "opens": _only(is_call, clock_times(problem.opens[place])),
        "closes": _only(is_call, clock_times(closes[place])),
    }
    windows = instance.sites.table["windows"].to_numpy()
    if not instance.scenario.has_one_window and max(map(len, windows)) > 1:
        days = zip(stops["row"].tolist(), stops["day"].tolist(), strict=True)
        spans = [None if row < 0 else _spans(windows[row], day) for row, day in days]
        if any(";" in text for text in spans if text):
            columns["windows"] = np.array(spans, object)
    return columns


def _spans(windows: Sequence[Window], day: int) -> str:
    """Spell a day's windows. One that began the evening before is told from midnight."""
    its = sorted((max(w.opens, 0.0), w.closes) for w in windows if day in w.days)
    return ";".join(f"{format_time(opens)}-{format_time(closes)}" for opens, closes in its)


def _on_the_street(instance: Instance, routes: Sequence[Route], stops: pd.DataFrame) -> Columns:
    travel, place = instance.travel, stops["place"].to_numpy()
    if travel.snap_m is None or travel.street is None:
        return {}
    if instance.scenario.door_to_door:
        side, snap_m = stops["side"].to_numpy(), stops["snap_m"].astype(float).to_numpy()
        snap_m = np.where(stops["kind"] == "site", snap_m, travel.snap_m[place])
    else:
        paths = [path_of(instance.problem, route) for route in routes]
        sides = np.array([side for path in paths for side in ("", *travel.sides(path))], object)
        side, snap_m = sides[stops["call"]], travel.snap_m[place]
    street = travel.street[place]
    columns: Columns = {
        "street": _only(street != "", street),
        "side": _only((stops["kind"] == "site") & (side != ""), side),
    }
    if instance.scenario.rules == 1:  # Release 1 left these names to the user's own fields.
        theirs = {str(name).casefold() for name in instance.sites.fields}
        columns = {name: its for name, its in columns.items() if name not in theirs}
    return {"snap_m": snap_m.round(1), **columns}
