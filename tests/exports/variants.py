"""The sample rounds as other kinds of plan: on streets, door to door, and for a week."""

import datetime
from dataclasses import replace

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.rounds.rounds import Measure, Week
from mprp_gis.travel.base import Manoeuvre
from tests.exports.samples import sample_rounds


def on_streets(names=("Elm Street", "Oak Road")):
    """One truck: two stops in one street, a turn into a lane, a turn, and two in another."""
    rounds, (first, second) = sample_rounds(["1"], fields={}), names
    stops = rounds.stops.assign(
        street=[None, first, first, second, second, None],
        side=[None, "right", "left", "right", "right", None],
        label=[None, "Bakery", "School", "Library", None, None],
    )
    turns = {
        0: [("depart", "Yard Lane", 0), ("left", first, 200)],
        2: [("u-turn", first, 50), ("sharp right", "", 120), ("roundabout", second, 400)],
    }
    legs = [
        leg._replace(
            manoeuvres=tuple(Manoeuvre(*t, *leg.line[0], exit=2) for t in turns.get(at, []))
        )
        for at, leg in enumerate(rounds.legs[0])
    ]
    lines = [shapely.LineString(legs[at].line) for at in (1, 3)]
    streets = gpd.GeoDataFrame({"major": [True, False], "name": names}, geometry=lines, crs=4326)
    return replace(
        rounds,
        stops=stops,
        skipped=rounds.skipped.assign(label="Far"),
        legs=[legs],
        streets=streets,
    )


def door_to_door():
    """Addresses 1 to 3 are one stretch of Elm Street, and stop 4 is a line along Oak Road."""
    rounds = on_streets()
    out, one, two, across, home = rounds.legs[0]
    middle = home.line.mean(axis=0)
    elm = one._replace(
        destination=3, line=np.vstack([one.line, two.line]), km=1.0, arrives=two.arrives
    )
    oak = home._replace(destination=4, line=np.array([home.line[0], middle]), km=0.25)
    legs = [
        out,
        elm._replace(collecting=True),
        across._replace(manoeuvres=(Manoeuvre("right", "Oak Road", 500, *across.line[1]),)),
        oak._replace(collecting=True),
        home._replace(line=np.array([middle, home.line[1]]), km=0.25),
    ]
    stops = rounds.stops.copy()
    stops.loc[1:3, ["street", "side"]] = "Elm Street", "right"
    stops.loc[1:3, "label"] = ["2 Elm Street", "4 Elm Street", "6 Elm Street"]
    lines = {"00-3": oak.line, "far": [(24.945, 60.165), (24.955, 60.165)]}
    return replace(
        rounds,
        stops=stops,
        routes=rounds.routes.assign(collect_km=1.25),
        legs=[legs],
        site_lines={site: shapely.LineString(line) for site, line in lines.items()},
    )


def week():
    """Truck 1 goes out on Monday and Wednesday, truck 2 on Monday, and none on Tuesday."""
    monday, wednesday = sample_rounds(), sample_rounds(["1"], 1, start=23 * 60 + 55)
    routes, stops = (
        pd.concat(
            [getattr(monday, name).assign(day=1), getattr(wednesday, name).assign(day=3)],
            ignore_index=True,
        )
        for name in ("routes", "stops")
    )
    sites = [*stops["site_id"].dropna().unique(), "far"]
    levels = np.tile([10.0, 5.0, 10.0], (len(sites), 1))
    return replace(
        monday,
        routes=routes,
        stops=stops,
        legs=monday.legs + wednesday.legs,
        date=datetime.date(2024, 6, 3),
        week=Week(
            ["Mon 3 Jun", "Tue 4 Jun", "Wed 5 Jun"], sites, levels, np.full(len(sites), 20.0)
        ),
    )


def for_a_depot():
    """Cost first, in named units, with a second measure, two windows, and changes."""
    rounds = sample_rounds()
    stops, is_site = rounds.stops, rounds.stops["kind"] == "site"
    stops = stops.assign(
        qty_2=stops["quantity"] / 10,
        load_2=stops["load"] / 10,
        windows=np.where(stops["site_id"] == "00-0", "06:00-06:15;25:00-26:30", None),
        was=stops["vehicle"]
        .where(is_site & (stops["site_id"] != "00-1"))
        .mask(stops["site_id"] == "00-0", "2"),
    )
    return replace(
        rounds,
        stops=stops,
        routes=rounds.routes.assign(qty_2=10.0, cap_2=12.0),
        skipped=rounds.skipped.assign(was=["2", None]),
        measures=[Measure("volume", "qty_2", "load_2", "cap_2")],
        cost_first=True,
        currency="EUR",
        unit="kg",
        summary=rounds.summary | {"settings": {"compact": True}},
    )


VARIANTS = {kind.__name__: kind for kind in (on_streets, door_to_door, week, for_a_depot)}
