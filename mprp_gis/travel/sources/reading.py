"""Read a street network from whatever the user brought. Each reader is imported when needed."""

import logging
from os import PathLike
from pathlib import Path

from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_file
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.sources import DOWNLOAD, format_of
from mprp_gis.travel.sources.osm.first_rules import FirstRules
from mprp_gis.travel.sources.osm.rules import Rules

logger = logging.getLogger(__name__)


def rules_for(road_rules: int | None) -> type[Rules]:
    """Return the rules of release 1, or else today's."""
    return FirstRules if road_rules == 1 else Rules


def read_network(
    roads: object, area: Area, plane: Plane, rules: Rules, oneway: str | None
) -> Network:
    """Return the streets of a source that the rules leave open."""
    if hasattr(roads, "geometry"):
        from mprp_gis.travel.sources.centrelines import read_centrelines

        network = read_centrelines(roads, plane, rules, oneway)
    else:
        if oneway is not None:
            logger.warning(
                "--oneway is ignored: OpenStreetMap's streets bring their own directions."
            )
        network = _read_openstreetmap(roads, area, rules)
    name = roads if isinstance(roads, str | PathLike) else "--roads"
    if not len(network.ends):
        raise InputError(
            f"{name} has no street that trucks may use near the sites. Check that it covers "
            "them, and that the truck's weight is in tonnes and its height and width in metres."
        )
    if rules.complete and not network.restrictions:
        logger.info("The streets hold no turn restrictions, so every turn counts as allowed.")
    return network


def _read_openstreetmap(roads: object, area: Area, rules: Rules) -> Network:
    if not isinstance(roads, str | PathLike):
        from mprp_gis.travel.sources.graphs import read_graph

        return read_graph(roads, rules)
    if roads == DOWNLOAD:
        from mprp_gis.travel.sources.osm.download import download

        return download(area, rules)
    path = Path(roads)
    if not is_file(path):
        raise InputError(f"{path} is not a file. Give --roads a street network's file, or osm.")
    if format_of(path).startswith("graphml"):
        from mprp_gis.travel.sources.graphs import read_graphml

        return read_graphml(path, rules)
    from mprp_gis.travel.sources.osm.extracts import read_extract

    return read_extract(path, format_of(path), area, rules)
