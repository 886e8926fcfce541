"""All that the map's page shows, packed small. page/plan.js unpacks it."""

from collections import defaultdict
from functools import cache
from itertools import groupby

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.exports.colours import PALETTE
from mprp_gis.exports.districts import districts
from mprp_gis.exports.itinerary import (
    Itinerary,
    is_door_to_door,
    itineraries,
    keeps_left,
    our_texts,
)
from mprp_gis.exports.map import packing
from mprp_gis.exports.tiles import TileSource
from mprp_gis.exports.titles import place_title, site_labels, vehicle_title
from mprp_gis.exports.values import plain, positions, texts
from mprp_gis.rounds import Rounds
from mprp_gis.rounds.figures import clock
from mprp_gis.support.clock import DAY
from mprp_gis.support.earth import beside

# The page may be mailed, so the settings, which hold the paths of the user's files, stay out.
_TOTALS = ("profit", "revenue", "cost", "gap", "notes", "distance_km", "quantity")


def page_content(rounds: Rounds, tiles: TileSource | None) -> dict[str, object]:
    """Return the plan as the page needs it, ready for JSON."""
    tours, places, meridian = itineraries(rounds), rounds.places, _meridian(rounds)
    return {
        "totals": plain({key: value for key, value in rounds.summary.items() if key in _TOTALS}),
        "remarks": plain(rounds.remarks),
        "costFirst": rounds.cost_first,
        "currency": plain(rounds.currency),
        "unit": plain(rounds.unit),
        "measures": plain([measure._asdict() for measure in rounds.measures]),
        "doorToDoor": is_door_to_door(rounds),
        "keepsLeft": keeps_left(rounds),
        "compact": bool(rounds.summary["settings"].get("compact")),
        "hasStart": "was" in rounds.stops and "was" not in rounds.fields,
        "faults": _faults(rounds),
        "view": first_view(rounds),
        "tiles": tiles and tiles._asdict(),
        "unitsPerDegree": packing.UNITS_PER_DEGREE,
        "week": _week(rounds),
        "trucks": _trucks(tours, meridian),
        "places": {
            **_points(places, meridian),
            "kind": texts(places["kind"]),
            "title": list(map(place_title, places["kind"], texts(places["name"]))),
        },
        "stops": _stops(rounds, tours, meridian),
        "skipped": _skipped(rounds, meridian),
        # Pairs, because JavaScript would reorder the keys of an object, and has some of its own.
        "fields": [
            (plain(name), packing.words(texts(rounds.stops[name]) + texts(rounds.skipped[name])))
            for name in rounds.fields
        ],
        "streets": _streets(rounds, meridian),
    }


def first_view(rounds: Rounds) -> list[list[float]]:
    """Return the south-west and north-east corners of the first view, which no stray site moves."""
    shown = [positions(rounds.places), shapely.get_coordinates(rounds.routes.geometry.to_numpy())]
    shown.append(positions(rounds.stops))
    if rounds.routes.empty:
        shown.append(positions(rounds.skipped[~rounds.skipped["certain"].astype(bool)]))
    lonlat = beside(np.vstack(shown), _meridian(rounds))
    return [np.nanmin(lonlat, axis=0)[::-1].tolist(), np.nanmax(lonlat, axis=0)[::-1].tolist()]


def _meridian(rounds: Rounds) -> float:
    return float(positions(rounds.places)[0, 0])


def _faults(rounds: Rounds) -> list[list[str]]:
    """Return the rules that checked rounds break, each with the truck that breaks it."""
    faults = rounds.summary.get("violations", [])
    return [[vehicle_title(f["vehicle"]), f["message"]] for f in faults if f["vehicle"] is not None]


def _week(rounds: Rounds) -> dict[str, object] | None:
    if rounds.week is None:
        return None
    site_ids, levels, holds = rounds.week.site_ids, rounds.week.levels, rounds.week.holds
    week: dict[str, object] = {"names": rounds.week.names, "colours": PALETTE[:7]}
    if levels is not None and holds is not None:
        week["fills"] = [
            (plain(site), *packing.numbers([full, *daily], digits=5))
            for site, full, daily in zip(site_ids, holds.tolist(), levels.tolist(), strict=True)
        ]
    return week


def _trucks(tours: list[Itinerary], meridian: float) -> list[dict[str, object]]:
    days = [list(of_day) for _, of_day in groupby(tours, lambda tour: tour.day)]
    areas = [area for day in days for area in (districts(day) if len(day) > 1 else [None])]
    return [
        {
            **tour.row,
            "title": tour.truck,
            "colour": tour.colour,
            "day": tour.day and tour.day - 1,
            "calls": len(tour.calls),
            "district": packing.outlines(area, meridian) if area else [],
            "middle": _middle(area) if area else None,
            "legs": [
                (
                    *(leg.origin, leg.destination, round(60 * leg.leaves), round(60 * leg.arrives)),
                    *(int(leg.collecting), packing.line(leg.line, meridian)),
                )
                for leg in tour.legs
            ],
        }
        for tour, area in zip(tours, areas, strict=True)
    ]


def _middle(area: shapely.Geometry) -> list[float]:
    """Return the spot that lies deepest inside a district, for its name."""
    return list(
        shapely.get_coordinates(shapely.maximum_inscribed_circle(area))[0].round(6).tolist()
    )


def _stops(rounds: Rounds, tours: list[Itinerary], meridian: float) -> dict[str, object]:
    stops, calls = rounds.stops, [call for tour in tours for call in tour.calls]
    columns = {
        **{name: texts(stops[name]) for name in ("kind", "site_id")},
        **{name: our_texts(rounds, stops, name) for name in ("street", "side", "was", "was_day")},
        "label": [call.label if call.kind == "site" else call.title for call in calls],
        "hours": [_hours(tuple(call.windows)) for call in calls],
        "isLine": ["yes" if call.site_id in rounds.site_lines else "" for call in calls],
    }
    further = [name for measure in rounds.measures for name in (measure.taken, measure.load)]
    return {
        **_points(stops, meridian),
        **{name: packing.words(column) for name, column in columns.items()},
        **{name: _numbers(stops[name]) for name in ("quantity", "load", "minutes", *further)},
        "time": [round(60 * call.time) for call in calls],
    }


@cache
def _hours(windows: tuple[tuple[float, float], ...]) -> str:
    if windows == ((0, DAY),):
        return "all day"
    return ", ".join(f"{clock(opens)}–{clock(closes)}" for opens, closes in windows)


def _skipped(rounds: Rounds, meridian: float) -> dict[str, object]:
    skipped = rounds.skipped
    shapes = [rounds.site_lines.get(site) for site in texts(skipped["site_id"])]
    return {
        **_points(skipped, meridian),
        **{name: packing.words(texts(skipped[name])) for name in ("site_id", "reason")},
        **{name: _numbers(skipped[name]) for name in ("quantity", "required")},
        "was": packing.words(our_texts(rounds, skipped, "was")),
        "label": packing.words(site_labels(skipped, rounds.fields)),
        "lines": [packing.outlines(shape, meridian) if shape else 0 for shape in shapes],
    }


def _numbers(column: pd.Series) -> list[float | None]:
    return packing.numbers(column.astype(float).tolist())


def _points(table: gpd.GeoDataFrame, meridian: float) -> dict[str, object]:
    lon, lat = beside(positions(table), meridian).round(6).T
    return {"lon": plain(lon), "lat": plain(lat)}


def _streets(rounds: Rounds, meridian: float) -> dict[str, object] | None:
    if rounds.streets is None:
        return None
    streets = rounds.streets
    names = texts(streets["name"]) if "name" in streets else [""] * len(streets)
    shapes = defaultdict(list)
    for name, major, shape in zip(names, streets["major"].tolist(), streets.geometry, strict=True):
        shapes[name, bool(major)].extend(shapely.get_parts(shape))
    named = [
        (name, int(major), packing.outlines(shapely.multilinestrings(lines), meridian))
        for (name, major), lines in shapes.items()
    ]
    return {"named": named, "credit": rounds.streets_credit}
