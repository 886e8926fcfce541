"""Tiny street networks, drawn in metres east and north of a spot on the equator."""

from itertools import product
from xml.sax.saxutils import quoteattr

import geopandas as gpd
import numpy as np
import shapely

from mprp_gis.travel import connect

METRES_PER_DEGREE = np.array([111_319.49, 110_574.28])
ORIGIN = np.array([10.0, 0.0])
SQUARE = [(0, 0), (1000, 0), (1000, 1000), (0, 1000), (0, 0)]


def degrees(points):
    return ORIGIN + np.array(points, float) / METRES_PER_DEGREE


def metres(lonlat):
    return np.round((lonlat - ORIGIN) * METRES_PER_DEGREE).tolist()


def layer(*lines, **fields):
    geometry = [shapely.LineString(degrees(line)) for line in lines]
    return gpd.GeoDataFrame(fields, geometry=geometry, crs=4326)


def steer(roads, *points, anchors=1, speed_kmh=None, **options):
    return connect(degrees(points), anchors=anchors, speed_kmh=speed_kmh, roads=roads, **options)


def drive(roads, *points, **options):
    """Connect points for a truck that turns anywhere, so that each point is one place."""
    return steer(roads, *points, u_turns="anywhere", **options)


def km(travel):
    return travel.problem_arguments()["distances"]


def minutes(travel):
    return travel.problem_arguments()["durations"]


def round_trip(travel, *points):
    """Return the metres of the shortest drive from the depot past some points, and its places."""
    choices = [np.flatnonzero(travel.kept == point).tolist() for point in points]
    tours = [[0, *places, 0] for places in product(*choices)]
    return min((round(1000 * km(travel)[tour[:-1], tour[1:]].sum()), tour) for tour in tours)


def table(travel):
    """Return the distances in whole metres."""
    return np.round(km(travel) * 1000).tolist()


def way(*points, highway="residential", **tags):
    return points, {"highway": highway, **tags}


def restriction(kind, start, via, end, **tags):
    """Describe a relation by the numbers of its ways from 1, and a via point or list of ways."""
    return start, via, end, {"type": "restriction", "restriction": kind, **tags}


def _relation(number, ids, start, via, end, tags):
    vias = [("way", way) for way in via] if isinstance(via, list) else [("node", ids[via])]
    members = [("way", start, "from"), *((*one, "via") for one in vias), ("way", end, "to")]
    members = [dict(zip(("type", "ref", "role"), one, strict=True)) for one in members]
    tags = {key: value for key, value in tags.items() if value}
    return {"type": "relation", "id": number, "members": members, "tags": tags}


def elements(*ways, node_tags=None, restrictions=(), sign=1):
    """Return ways and their nodes as an Overpass server lists them."""
    points = dict.fromkeys(point for line, _ in ways for point in line)
    ids = {point: sign * number for number, point in enumerate(points, 1)}
    nodes = [
        {"type": "node", "id": ids[point], "lon": lon, "lat": lat}
        | {"tags": (node_tags or {}).get(point, {})}
        for point, (lon, lat) in zip(ids, degrees(list(ids)).round(7).tolist(), strict=True)
    ]
    lines = [
        {"type": "way", "id": sign * number, "nodes": [ids[point] for point in line], "tags": tags}
        for number, (line, tags) in enumerate(ways, 1)
    ]
    return nodes + lines + [_relation(n, ids, *rule) for n, rule in enumerate(restrictions, 1)]


def write_osm(path, items):
    lines = []
    for item in items:
        place = f' lon="{item["lon"]:.7f}" lat="{item["lat"]:.7f}"' if "lon" in item else ""
        lines.append(f'<{item["type"]} id="{item["id"]}"{place}>')
        lines += [f'<nd ref="{node}"/>' for node in item.get("nodes", [])]
        member = '<member type="{type}" ref="{ref}" role="{role}"/>'
        lines += [member.format(**one) for one in item.get("members", [])]
        lines += [f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in item["tags"].items()]
        lines.append(f"</{item['type']}>")
    path.write_text('<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>")
    return path


# A one-way ring, tagged in three ways, with two short cuts that trucks cannot take.
RING = elements(
    way((0, 0), (1000, 0), oneway="yes", maxspeed="60"),
    way((1000, 1000), (1000, 0), oneway="-1"),
    way((1000, 1000), (0, 1000), (0, 0), junction="circular"),
    way((0, 0), (400, 600), (1000, 1000), highway="footway"),
    way((1000, 0), (500, 400), (0, 0), highway="service"),
    node_tags={(500, 400): {"barrier": "bollard"}},
)
RING_POINTS = [(0, 0), (1000, 0), (1000, 1000)]
RING_TABLE = [[0, 1000, 2000], [3000, 0, 1000], [2000, 3000, 0]]
