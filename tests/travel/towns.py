"""Tiny street networks, drawn in metres east and north of a spot on the equator."""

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


def drive(roads, *points, anchors=1, speed_kmh=None, **options):
    return connect(degrees(points), anchors=anchors, speed_kmh=speed_kmh, roads=roads, **options)


def table(travel):
    """Return the distances in whole metres."""
    return np.round(travel.problem_arguments()["distances"] * 1000).tolist()


def way(*points, highway="residential", **tags):
    return points, {"highway": highway, **tags}


def elements(*ways, node_tags=None, sign=1):
    """Return ways and their nodes as an Overpass server lists them."""
    points = dict.fromkeys(point for line, _ in ways for point in line)
    ids = {point: sign * number for number, point in enumerate(points, 1)}
    nodes = [
        {"type": "node", "id": ids[point], "lon": lon, "lat": lat}
        | {"tags": (node_tags or {}).get(point, {})}
        for point, (lon, lat) in zip(ids, degrees(list(ids)).round(7).tolist(), strict=True)
    ]
    return nodes + [
        {"type": "way", "id": sign * number, "nodes": [ids[point] for point in line], "tags": tags}
        for number, (line, tags) in enumerate(ways, 1)
    ]


def write_osm(path, items):
    lines = []
    for item in items:
        place = f' lon="{item["lon"]:.7f}" lat="{item["lat"]:.7f}"' if "lon" in item else ""
        lines.append(f'<{item["type"]} id="{item["id"]}"{place}>')
        lines += [f'<nd ref="{node}"/>' for node in item.get("nodes", [])]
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
