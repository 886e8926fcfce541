"""Follow a plan's drawn lines over the raw streets. Nothing here comes from the package."""

import json
from collections import defaultdict
from itertools import groupby, pairwise

import networkx as nx
import numpy as np
import osmium
import shapely
from pyproj import Proj

NEAR_M = 0.6
MAIN = ("motorway", "trunk", "primary", "secondary", "tertiary")
ROADS = {*MAIN, *(f"{name}_link" for name in MAIN), "unclassified", "residential", "service"}
ROADS |= {"living_street", "road"}
LIMITS = ("access", "vehicle", "motor_vehicle", "motorcar", "hgv", "barrier", "locked")


def features(path):
    return json.loads(path.read_text(encoding="utf-8"))["features"]


def is_plain(tags):
    """Say whether tags leave no doubt that any truck may pass."""
    return all(tags.get(key, "yes") in ("yes", "designated") for key in LIMITS) and not (
        "area" in tags or tags.get("service") == "emergency_access"
    )


class Streets:
    """Arcs between vertices, each of some way, and the runs of arcs that are banned."""

    def __init__(self):
        self.at, self.way, self.plain, self.tunnels = {}, {}, set(), set()
        self.obstacles, self.banned, self.commanded = set(), set(), defaultdict(set)

    def add(self, way, vertices, direction, plain=True):
        for a, b in pairwise(vertex for vertex, _ in groupby(vertices)):
            if a in self.at and b in self.at:
                for arc in {1: [(a, b)], -1: [(b, a)], 0: [(a, b), (b, a)]}[direction]:
                    self.way[arc] = way
                    self.plain |= {arc} if plain else set()

    @classmethod
    def of_centrelines(cls, path, field):
        streets = cls()
        for row, feature in enumerate(features(path)):
            for part in shapely.get_parts(shapely.geometry.shape(feature["geometry"])):
                # To the centimetre, since some lines miss each other by less.
                vertices = [tuple(at) for at in shapely.get_coordinates(part).round(7).tolist()]
                streets.at |= {vertex: vertex for vertex in vertices}
                streets.add(row, vertices, int(feature["properties"].get(field) or 0))
        return streets.indexed()

    @classmethod
    def of_osm(cls, path):
        streets, ways, rules = cls(), {}, []
        for item in osmium.FileProcessor(path, osmium.osm.WAY).with_filter(
            osmium.filter.KeyFilter("highway")
        ):
            ways[item.id] = [node.ref for node in item.nodes], dict(item.tags)
        used = {node for nodes, _ in ways.values() for node in nodes}
        for item in osmium.FileProcessor(path, osmium.osm.NODE).with_filter(
            osmium.filter.IdFilter(used)
        ):
            streets.at[item.id] = item.lon, item.lat
            streets.obstacles |= set() if is_plain(item.tags) else {item.id}
        for item in osmium.FileProcessor(path, osmium.osm.RELATION):
            kind = item.tags.get("restriction:hgv") or item.tags.get("restriction")
            if kind and "hgv" not in item.tags.get("except", ""):
                rules.append((kind, [(one.role, one.type, one.ref) for one in item.members]))
        for way, (nodes, tags) in ways.items():
            if tags["highway"] in {*ROADS, "pedestrian", "track"}:
                implied = tags.get("junction") == "roundabout" or tags["highway"] == "motorway"
                direction = {"yes": 1, "-1": -1, "no": 0}.get(tags.get("oneway"), int(implied))
                direction = 1 if tags.get("motor_vehicle:backward") == "no" else direction
                streets.add(way, nodes, direction, tags["highway"] in ROADS and is_plain(tags))
                streets.tunnels |= {way} if tags.get("tunnel", "no") != "no" else set()
        for kind, members in rules:
            streets.restrict(
                kind,
                members,
                {way: ways[way][0] for role, of, way in members if of == "w" and way in ways},
            )
        return streets.indexed()

    def restrict(self, kind, members, nodes):
        """Walk from the end of the `from` way, over the via ways, into the `to` way."""
        start, vias, end = (
            [nodes.get(ref) if of == "w" else [ref] for role, of, ref in members if role == name]
            for name in ("from", "via", "to")
        )
        if len(start) != 1 or len(end) != 1 or None in (*start, *vias, *end):
            return
        for line in (start[0], start[0][::-1]):
            path = line[-2:]
            for number, part in enumerate((*vias, *end)):
                onward = [way for way in (part, part[::-1]) if way[0] == path[-1]]
                if not onward:
                    break
                path = path + onward[0][1 : 2 if number == len(vias) else None]
            else:
                if kind.startswith("no_"):
                    self.banned.add(tuple(path))
                else:
                    for length in range(2, len(path)):
                        self.commanded[tuple(path[:length])].add(path[length])

    def indexed(self):
        lon, lat = np.median(list(self.at.values()), axis=0)
        plane = Proj(proj="aeqd", lon_0=lon, lat_0=lat, datum="WGS84")
        self.metres = lambda lonlat: np.column_stack(plane(*np.transpose(lonlat)))
        self.xy = dict(zip(self.at, self.metres(list(self.at.values())), strict=True))
        self.arcs = list(self.way)
        self.ends = np.array([(self.xy[a], self.xy[b]) for a, b in self.arcs])
        self.tree = shapely.STRtree(shapely.linestrings(self.ends))
        self.longest_rule = max(map(len, [*self.banned, *self.commanded]), default=2) + 1
        self.onward = defaultdict(list)
        for a, b in self.plain:
            self.onward[a].append(b)
        turns = nx.DiGraph(((a, b), (b, c)) for a, b in self.plain for c in self.ways_on([a, b]))
        parts = sorted(nx.strongly_connected_components(turns), key=len)
        self.part = {arc: number for number, arcs in enumerate(parts) for arc in arcs}
        self.live = parts[-1]
        return self

    def is_banned(self, path):
        """Say whether the last step of a path breaks a restriction."""
        tails = [
            tuple(path[-length:]) for length in range(3, min(len(path), self.longest_rule) + 1)
        ]
        return any(
            tail in self.banned or tail[-1] not in self.commanded.get(tail[:-1], tail)
            for tail in tails
        )

    def ways_on(self, path):
        return [
            vertex
            for vertex in self.onward[path[-1]]
            if not self.is_banned([*path, vertex])
            and (path[-1] not in self.obstacles or vertex == path[-2])
        ]

    def has_way_on(self, path):
        """Say whether a truck can go on by plain streets, and still get back."""
        a, b = path[-2:]
        return any(
            c != a and self.part.get((b, c), -1) == self.part.get((b, a))
            for c in self.ways_on(path)
        )

    def follow(self, xy):
        """Return the arc under each step of a line, which must have one that goes its way."""
        arcs = []
        for start, end in pairwise(xy):
            near = self.tree.query(shapely.Point((start + end) / 2), "dwithin", NEAR_M)
            near = near[np.diff(self.ends[near], axis=1)[:, 0] @ (end - start) > 0]
            off = sum(
                shapely.distance(self.tree.geometries[near], shapely.Point(at))
                for at in (start, end)
            )
            assert len(near), f"a step at {start} is off the streets, or against one"
            arcs.append(self.arcs[near[off.argmin()]])
        return arcs


class Drawn:
    """One route's line, as steps over the streets."""

    def __init__(self, streets, lonlat):
        xy = streets.metres(lonlat)
        self.streets = streets
        self.xy = xy[np.append(True, np.hypot(*np.diff(xy, axis=0).T) > 0.04)]
        self.along = np.append(0, np.cumsum(np.hypot(*np.diff(self.xy, axis=0).T)))
        self.arcs = streets.follow(self.xy)

    def faults(self):
        """Yield each banned turn, and each U-turn where there was another way on."""
        streets, path = self.streets, list(self.arcs[0])
        for at, (arc, after) in zip(self.xy[1:], pairwise(self.arcs), strict=False):
            if after == arc:
                continue
            if after == arc[::-1]:
                if np.hypot(*(at - streets.xy[arc[1]])) > NEAR_M:
                    yield "U-turn in mid-block", streets.at[arc[1]]
                    path = list(after)
                    continue
                if streets.has_way_on(path):
                    yield "U-turn with another way on", streets.at[arc[1]]
            path = [*path[-streets.longest_rule :], after[1]] if after[0] == arc[1] else list(after)
            if streets.is_banned(path):
                yield "banned turn", streets.at[arc[1]]

    def arrival(self, stop):
        """Return the arc by which the truck comes to a stop, and the side that it is on."""
        site = self.streets.metres([stop["geometry"]["coordinates"]])[0]
        here = np.flatnonzero(np.abs(self.along - 1000 * stop["properties"]["km"]) < 1.5)
        vertex = max(here[np.hypot(*(self.xy[here] - site).T).argmin()], 1)
        (dx, dy), (x, y) = self.xy[vertex] - self.xy[vertex - 1], site - self.xy[vertex]
        leftwards = (dx * y - dy * x) / np.hypot(dx, dy)
        return self.arcs[
            vertex - 1
        ], "left" if leftwards > 0.5 else "right" if leftwards < -0.5 else None


def drawn_routes(folder, streets):
    return {
        route["properties"]["vehicle"]: Drawn(
            streets, shapely.get_coordinates(shapely.geometry.shape(route["geometry"]))
        )
        for route in features(folder / "routes.geojson")
    }


def faults(folder, streets, side):
    """Return all that a driver could not do of a plan without tips."""
    routes = drawn_routes(folder, streets)
    found = [fault for route in routes.values() for fault in route.faults()]
    for stop in features(folder / "stops.geojson"):
        fields, at = stop["properties"], stop["geometry"]["coordinates"]
        if fields["kind"] == "site":
            arc, seen = routes[fields["vehicle"]].arrival(stop)
            if seen and seen != fields["side"]:
                found.append(("side misreported", at))
            if seen and side not in ("any", seen) and arc[::-1] in streets.way:
                found.append(("wrong side", at))
            if streets.way[arc] in streets.tunnels:
                found.append(("stop in a tunnel", at))
    return found
