"""Build a network from OpenStreetMap's nodes, ways and relations, in that order."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise, product

import numpy as np

from mprp_gis.travel.network import Access, Network, NetworkBuilder, Street
from mprp_gis.travel.projection import GEOD
from mprp_gis.travel.sources.osm.keys import is_read
from mprp_gis.travel.sources.osm.rules import Rules, is_ferry
from mprp_gis.travel.sources.osm.values import Tags

Position = tuple[float, float]
# A member of a relation: the first letter of its type, its id and its role.
Member = tuple[str, int, str]

# The degrees to the left of each kind of turn.
_ANGLES = {"straight_on": 0, "left_turn": 90, "u_turn": 180, "right_turn": -90}


class Elements:
    """Collects the elements of a file or a download."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._builder = NetworkBuilder()
        self._ways: dict[int, list[int]] = {}
        self._positions: dict[int, Position] = {}
        # Most ways of a town are tagged like many others.
        self._streets: dict[frozenset[tuple[str, str]], Street | None] = {}

    def add_node(self, number: int, tags: Tags) -> None:
        """Note a node if it stands in a truck's way."""
        if access := self._rules.passage(tags):
            self._builder.gates[number] = Access(access)

    def add_way(
        self, number: int, nodes: Sequence[tuple[int, Position | None]], tags: Tags
    ) -> None:
        """Add a way, but for the nodes that were clipped away, which have no position."""
        known = {node: at for node, at in nodes if at}
        self._ways[number] = [node for node, _ in groupby(node for node, _ in nodes)]
        self._positions |= known
        if street := self._street(tags, list(known.values())):
            for is_known, run in groupby(self._ways[number], known.__contains__):
                if is_known:
                    self._builder.add([(node, known[node]) for node in run], street)

    def add_relation(self, members: Iterable[Member], tags: Tags) -> None:
        """Add a turn restriction, if it binds the truck and its members hang together."""
        rule = self._rules.restriction(tags)
        if rule is None:
            return
        roles: dict[tuple[str, str], list[int]] = {}
        for kind, number, role in members:
            roles.setdefault((kind, role), []).append(number)
        froms, via_ways, tos = (
            [self._ways.get(way, []) for way in roles.get(("w", role), [])]
            for role in ("from", "via", "to")
        )
        for start, end in product(froms, tos):
            vias = _joined(via_ways) if via_ways else [roles.get(("n", "via"), [])]
            paths = [
                (before, *via, after)
                for via in filter(None, vias)
                for before, after in product(_beside(start, via[0]), _beside(end, via[-1]))
                if self._positions.keys() >= {before, *via, after}
            ]
            for path in self._meant(paths, rule):
                self._builder.restrict(path, only=rule.startswith("only_"))

    def network(self) -> Network:
        """Return all that was added."""
        return self._builder.build()

    def _street(self, tags: Tags, line: list[Position]) -> Street | None:
        if is_ferry(tags) and line:
            return self._rules.street(tags, km=GEOD.line_length(*np.transpose(line)) / 1000)
        read = frozenset(tag for tag in tags.items() if is_read(tag[0]))
        if read not in self._streets:
            self._streets[read] = self._rules.street(tags)
        return self._streets[read]

    def _meant(self, paths: list[tuple[int, ...]], rule: str) -> list[tuple[int, ...]]:
        """Of the turns between ways that were not split at the junction, keep the named kind."""
        angle = _ANGLES.get(rule.partition("_")[2])
        if len(paths) < 2 or angle is None:
            return paths
        off = [abs((self._angle(path) - angle + 180) % 360 - 180) for path in paths]
        return [path for path, by in zip(paths, off, strict=True) if by <= max(45, min(off))]

    def _angle(self, path: tuple[int, ...]) -> float:
        a, b, c, d = (self._positions[node] for node in (*path[:2], *path[-2:]))
        return float(GEOD.inv(*a, *b)[0] - GEOD.inv(*c, *d)[0])


def _beside(way: list[int], node: int) -> list[int]:
    """Return the nodes next to one on a way."""
    steps = [*pairwise(way), *pairwise(reversed(way))]
    return [other for this, other in steps if this == node]


def _joined(ways: list[list[int]]) -> list[list[int]]:
    """Return the nodes of ways that form a chain, listed in any order, from each of its ends."""
    if not all(ways):
        return []
    chain, *rest = ways
    while rest:
        for way, line in product(rest, (chain, chain[::-1])):
            if line[-1] in (way[0], way[-1]):
                chain = line + (way if way[0] == line[-1] else way[::-1])[1:]
                rest.remove(way)
                break
        else:
            return []
    return [chain, chain[::-1]]
