"""Turn a street network into the links and turns that a truck may drive."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.paths import Links
from mprp_gis.support.errors import InputError
from mprp_gis.travel.base import DEFAULT_MAX_SNAP_M, Driving
from mprp_gis.travel.graph import u_turns
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.graph.cutting import cut_near
from mprp_gis.travel.graph.driving_side import drives_on_left
from mprp_gis.travel.graph.restrictions import obeying
from mprp_gis.travel.graph.turns import Turns
from mprp_gis.travel.graph.zones import TOLLS, Zones, passage_of
from mprp_gis.travel.network import Access, Network, Trait
from mprp_gis.travel.projection import Plane

_ACROSS_TRAFFIC_DEGREES = 45
# A rule of U-turns that leaves less of the streets than this has split a ring into its directions.
_MOST_OF_THE_STREETS = 0.6


@dataclass(frozen=True, eq=False)
class StreetGraph:
    """The streets that trucks can reach from the depot and return from.

    `street` gives the directed street of each of the `links`. A stop lies on one of the first
    `len(inward)`, and can also be reached by that link's `inward` copy (see `zones`).
    """

    blocks: Blocks
    links: Links
    street: IntArray
    inward: IntArray
    zones: Zones

    @property
    def stopping_streets(self) -> IntArray:
        """The directed street of each link on which a stop may lie."""
        return self.street[: len(self.inward)]

    @cached_property
    def depth(self) -> FloatArray:
        """The least toll of a drive to each directed street and back; infinite if there is none."""
        depth = np.full(2 * len(self.blocks), np.inf)
        np.minimum.at(depth, self.stopping_streets, self.zones.depth_in + self.zones.depth_out)
        return depth

    @property
    def drivable(self) -> BoolArray:
        """Mark the directed streets that trucks can reach and leave."""
        return np.isfinite(self.depth)

    @property
    def private(self) -> BoolArray:
        """Mark the drivable directed streets that are private, or lie behind something private."""
        return np.asarray(self.drivable & (self.depth >= TOLLS[Access.PRIVATE]))


def street_graph(
    network: Network, plane: Plane, depot: FloatArray, driving: Driving, turning_places: IntArray
) -> StreetGraph:
    """Return the graph around a depot. Trucks may also turn round at `turning_places`."""
    blocks = Blocks(network, plane, turning_places)
    yard = plane.metres(depot[None])
    reach = max(driving.max_snap_m, DEFAULT_MAX_SNAP_M)
    near = np.asarray(shapely.dwithin(blocks.lines, shapely.points(yard), reach))
    legal = obeying(network.restrictions, Turns.at_every_junction(blocks), blocks)
    reachable = _around_depot(legal, blocks, near)
    limited = u_turns.limited(reachable, blocks, network.gates, driving.u_turns, turning_places)
    turns = _around_depot(limited, blocks, near)
    kept, possible = (blocks.metres[part.street // 2].sum() for part in (turns, reachable))
    if kept < _MOST_OF_THE_STREETS * possible and not len(turning_places):
        # A truck may leave its depot either way, so there the directions of a ring do meet.
        live = blocks.vertices_of(reachable.street // 2)
        network, at_depot = cut_near(network, plane, yard, live)
        return street_graph(network, plane, depot, driving, at_depot)
    passage = passage_of(turns, blocks, network.gates)
    if driving.u_turns == "dead-ends" and not len(turning_places):
        # Such a dead end is for the trucks that have stops there, and no place to come and turn.
        passage[u_turns.in_traffic(turns, blocks)] = Access.AVOIDED
    zones = Zones.of(turns, blocks, passage)
    minutes = _turn_minutes(turns, blocks, depot, driving.turn_seconds)
    final, inward, source = zones.without_through_traffic(turns)
    km = blocks.metres[final.street // 2] / 1000
    links = Links(
        minutes=60 * km / blocks.streets.speeds.ravel()[final.street],
        km=km,
        turns=np.column_stack([final.before, final.after]),
        turn_minutes=minutes[source],
    )
    return StreetGraph(blocks, links, final.street, inward, zones)


def _around_depot(turns: Turns, blocks: Blocks, near: BoolArray) -> Turns:
    """Return the longest strong component near the depot.

    The very nearest street will not do: it is often a scrap, such as a yard behind a bollard.
    """
    block = turns.street // 2
    links = turns.longest_component(blocks.metres[block], preferred=near[block])
    if not links.any():
        raise InputError(
            "No street of --roads can be driven and returned from. Check the one-way directions."
        )
    return turns.among(links)


def _turn_minutes(turns: Turns, blocks: Blocks, depot: FloatArray, seconds: float) -> FloatArray:
    """Charge U-turns, and turns at junctions to the side of oncoming traffic."""
    if not seconds:
        return np.zeros(len(turns.before))
    before, after = turns.streets
    outwards = blocks.turn_angle(before, after) * (-1 if drives_on_left(*depot.tolist()) else 1)
    circling = blocks.streets.have(Trait.ROUNDABOUT)
    across = (outwards > _ACROSS_TRAFFIC_DEGREES) & u_turns.at_junction(turns, blocks)
    across &= ~circling[before // 2] & ~circling[after // 2]
    return np.where(across | u_turns.turns_round(turns, blocks), seconds / 60, 0)
