"""Download the sites' area from an Overpass server, and keep it for next time."""

import hashlib
import json
import logging
import math
import os
from importlib.metadata import version
from pathlib import Path
from tempfile import NamedTemporaryFile

import osmnx
import platformdirs
import requests

from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_file
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network
from mprp_gis.travel.sources.osm.elements import Elements
from mprp_gis.travel.sources.osm.rules import CLASS_KMH, FERRIES, Rules

logger = logging.getLogger(__name__)

SERVER_VARIABLE = "MPRP_GIS_OVERPASS_URL"
_MARGIN_KM = 2.5
_MAX_KM2 = 2_500
_CONNECT_S = 4
_QUERY_S = 120
_BUSY = (429, 503, 504)
_ALTERNATIVES = (
    "Give --roads a file (an .osm.pbf extract, GraphML or a centreline layer), "
    "or leave it out for straight lines."
)


class _UselessReplyError(Exception):
    """The server did not answer with the streets."""


def download(area: Area, rules: Rules) -> Network:
    """Return the streets in and around an area."""
    server = os.environ.get(SERVER_VARIABLE) or osmnx.settings.overpass_url
    query = _query(area.widened(_MARGIN_KM))
    folder = platformdirs.user_cache_path("mprp-gis") / "overpass"
    saved = folder / f"{hashlib.sha256(f'{server} {query}'.encode()).hexdigest()[:32]}.json"
    logger.info("Getting the streets from %s, unless %s has them.", server, folder)
    if is_file(saved):
        try:
            return _network(saved.read_bytes(), rules)
        except (_UselessReplyError, OSError):
            raise InputError(
                f"A saved download is damaged. Delete {folder} and try again."
            ) from None
    try:
        reply = _ask(server, query)
        network = _network(reply, rules)
    except _UselessReplyError as error:
        raise InputError(
            f"--roads osm: {server} {error}. Try again later, or name another Overpass server in "
            f"{SERVER_VARIABLE}. {_ALTERNATIVES}"
        ) from None
    _save(reply, saved)
    return network


def _query(area: Area) -> str:
    """Ask for the streets and ferries of an area, with their nodes and turn restrictions."""
    km2 = math.prod(area.sides_km)
    if km2 > _MAX_KM2:
        raise InputError(
            f"The sites, depots and tips span {km2:,.0f} km², and --roads osm downloads "
            f"{_MAX_KM2:,} at most. {_ALTERNATIVES}"
        )
    if area.west < -180 or area.east > 180:
        raise InputError(f"--roads osm cannot download across the antimeridian. {_ALTERNATIVES}")
    west, south, east, north = area.west, area.south, area.east, area.north
    inside = f"(poly:'{south} {west} {south} {east} {north} {east} {north} {west}')"
    return (
        f"[out:json][timeout:{_QUERY_S}];"
        f'(way["highway"~"^({"|".join(CLASS_KMH)})$"]{inside};'
        f'way["route"~"^({"|".join(FERRIES)})$"]{inside};)->.streets;'
        '(.streets;node(w.streets);rel(bw.streets)["type"~"^restriction"];);out;'
    )


def _ask(server: str, query: str) -> bytes:
    """Make one request, which fails at once. Public servers ask that it name its program."""
    options = {
        **osmnx.settings.requests_kwargs,
        "data": {"data": query},
        "headers": {"User-Agent": f"mprp-gis/{version('mprp-gis')}"},
        "timeout": (_CONNECT_S, _QUERY_S + _CONNECT_S),
    }
    try:
        response = requests.post(f"{server.rstrip('/')}/interpreter", **options)
    except requests.ReadTimeout:
        raise _UselessReplyError("took too long to answer") from None
    except requests.RequestException:
        raise _UselessReplyError("cannot be reached") from None
    if not response.ok:
        state = "is busy" if response.status_code in _BUSY else "refused the request"
        raise _UselessReplyError(f"{state} (HTTP {response.status_code})")
    return bytes(response.content)


def _network(reply: bytes, rules: Rules) -> Network:
    elements = Elements(rules)
    try:
        answer = json.loads(reply)
        if remark := answer.get("remark"):
            raise _UselessReplyError(f"gave up part of the way ({remark})")
        if not answer["elements"]:
            raise _UselessReplyError("knows no streets where the sites are")
        nodes, ways, relations = (
            [item for item in answer["elements"] if item["type"] == kind]
            for kind in ("node", "way", "relation")
        )
        positions = {node["id"]: (float(node["lon"]), float(node["lat"])) for node in nodes}
        for node in nodes:
            if node.get("tags"):
                elements.add_node(node["id"], node["tags"])
        for way in ways:
            line = [(node, positions.get(node)) for node in way["nodes"]]
            elements.add_way(way["id"], line, way.get("tags", {}))
        for relation in relations:
            members = [(item["type"][0], item["ref"], item["role"]) for item in relation["members"]]
            elements.add_relation(members, relation.get("tags", {}))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise _UselessReplyError("did not answer as an Overpass server does") from None
    return elements.network()


def _save(reply: bytes, path: Path) -> None:
    """Keep a reply, whole or not at all."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with NamedTemporaryFile(dir=path.parent, delete=False) as draft:
            draft.write(reply)
        Path(draft.name).replace(path)
    except OSError:
        logger.warning("%s cannot be written to, so the streets will not be kept.", path.parent)
