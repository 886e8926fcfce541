"""Download the sites' area from an Overpass server through OSMnx, and keep it for next time."""

import json
import logging
import math
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import Any

import osmnx
import platformdirs
import requests
import shapely

from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network
from mprp_gis.travel.sources.graphs import positions_and_builder
from mprp_gis.travel.sources.tags import CLASS_KMH, NODE_TAGS, WAY_TAGS, Rules

logger = logging.getLogger(__name__)

SERVER_VARIABLE = "MPRP_GIS_OVERPASS_URL"
_MARGIN_KM = 2.0
_MAX_KM2 = 2_500
_CONNECT_S = 4
_QUERY_S = 120
_BUSY = (429, 503, 504)
_ALTERNATIVES = (
    "Give --roads a file (an .osm.pbf extract, GraphML or a centreline layer), "
    "or leave it out for straight lines."
)


class _UselessReplyError(Exception):
    """The server answered, but not with the streets."""


def download(area: Area, rules: Rules) -> Network:
    """Return the streets in and around an area."""
    graph = _fetch(_box(area.widened(_MARGIN_KM)))
    positions, builder = positions_and_builder(graph, rules)
    for tail, head, tags in graph.edges(data=True):
        if street := rules.street(tags):
            # OSMnx has turned such ways round, but left their tags as they were.
            nodes = (head, tail) if tags.get("oneway") in ("-1", "reverse") else (tail, head)
            builder.add([(node, positions[node]) for node in nodes], street)
    return builder.build()


def _box(area: Area) -> shapely.Polygon:
    km2 = math.prod(area.sides_km)
    if km2 > _MAX_KM2:
        raise InputError(
            f"The sites, depots and tips span {km2:,.0f} km², and --roads osm downloads "
            f"{_MAX_KM2:,} at most. {_ALTERNATIVES}"
        )
    if area.west < -180 or area.east > 180:
        raise InputError(f"--roads osm cannot download across the antimeridian. {_ALTERNATIVES}")
    return shapely.box(area.west, area.south, area.east, area.north)


def _fetch(box: shapely.Polygon) -> Any:
    server = os.environ.get(SERVER_VARIABLE) or osmnx.settings.overpass_url
    cache = _cache_settings()
    logger.info("Getting the streets from %s, unless %s has them.", server, cache["cache_folder"])
    try:
        with _settings(overpass_url=server, **cache, **_request_settings()):
            return osmnx.graph_from_polygon(
                box,
                custom_filter=f'["highway"~"^({"|".join(CLASS_KMH)})$"]',
                simplify=False,
                retain_all=True,
                truncate_by_edge=True,
            )
    except _UselessReplyError as error:
        cause = str(error)
    except requests.ReadTimeout:
        cause = "took too long to answer"
    except requests.RequestException:
        cause = "cannot be reached"
    except json.JSONDecodeError:
        raise InputError(
            f"A saved download is damaged. Delete {cache['cache_folder']} and try again."
        ) from None
    except (ValueError, KeyError, OSError) as error:
        cause = f"gave no usable streets ({error})"
    raise InputError(
        f"--roads osm: {server} {cause}. Try again later, or name another Overpass server in "
        f"{SERVER_VARIABLE}. {_ALTERNATIVES}"
    )


def _cache_settings() -> dict[str, Any]:
    folder = platformdirs.user_cache_path("mprp-gis") / "overpass"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError:
        logger.warning("%s cannot be written to, so the streets will not be kept.", folder)
        return {"cache_folder": folder, "use_cache": False}
    return {"cache_folder": folder, "use_cache": True}


def _request_settings() -> dict[str, Any]:
    """Ask for one request, to the one server, that fails at once. OSMnx would wait and retry."""
    hooks = {"response": _check_reply}
    return {
        "overpass_rate_limit": False,
        "doh_url_template": None,
        "max_query_area_size": math.inf,
        "overpass_settings": f"[out:json][timeout:{_QUERY_S}]",
        "requests_timeout": (_CONNECT_S, _QUERY_S + _CONNECT_S),
        "requests_kwargs": {**osmnx.settings.requests_kwargs, "hooks": hooks},
        "cache_only_mode": False,
        # One edge per stretch of way with its tags intact, so that files' rules apply here too.
        "all_oneway": True,
        "useful_tags_way": list(WAY_TAGS),
        "useful_tags_node": list(NODE_TAGS),
    }


def _check_reply(response: requests.Response, **_: object) -> None:
    """Stop a bad reply before OSMnx keeps it in the cache, or takes a part for the whole."""
    if response.is_redirect:
        return
    if not response.ok:
        state = "is busy" if response.status_code in _BUSY else "refused the request"
        raise _UselessReplyError(f"{state} (HTTP {response.status_code})")
    try:
        reply = response.json()
        elements, remark = reply["elements"], reply.get("remark")
    except (ValueError, KeyError, TypeError):
        raise _UselessReplyError("did not answer as an Overpass server does") from None
    if remark:
        raise _UselessReplyError(f"gave up part of the way ({remark})")
    if not elements:
        raise _UselessReplyError("knows no streets where the sites are")


@contextmanager
def _settings(**values: Any) -> Iterator[None]:
    """Change OSMnx's global settings, and leave the caller's session as it was."""
    before = {name: getattr(osmnx.settings, name) for name in values}
    # OSMnx also replaces the resolver, to pin the server's address.
    resolver = socket.getaddrinfo
    vars(osmnx.settings).update(values)
    try:
        yield
    finally:
        vars(osmnx.settings).update(before)
        socket.getaddrinfo = resolver
