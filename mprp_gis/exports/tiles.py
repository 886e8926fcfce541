"""What `--tiles` means: a provider's name, a URL, or none."""

import difflib
import html
import re
from typing import NamedTuple

import xyzservices

from mprp_gis.support.errors import InputError

_EXAMPLE = "OpenTopoMap"
_USUAL_MAX_ZOOM = 19
# Leaflet fills these in, and fails on any other.
_PLACEHOLDERS = {"x", "y", "-y", "z", "s", "r"}
_ADDRESS = re.compile(r"(?i)https?://([^/]*@)?(?P<host>[\w.{}-]+)(:\d+)?/")


class TileSource(NamedTuple):
    """Where a background's tiles are, and whom they are owed to (`credit` is HTML)."""

    url: str
    credit: str
    max_zoom: int = _USUAL_MAX_ZOOM
    subdomains: str = "abc"
    tms: bool = False


def tile_source(spec: str | None) -> TileSource | None:
    """Look up the tiles that `spec` names, if any."""
    # No provider can be the default: OpenStreetMap's servers refuse a page that is opened from
    # disk, Esri's terms need an account, and CARTO's a licence.
    spec = str(spec or "none").strip()
    if spec.lower() == "none":
        return None
    return _from_url(spec) if "://" in spec else _from_name(spec)


def _from_url(url: str) -> TileSource:
    found = set(re.findall(r"\{([^}]*)\}", url))
    complete = {"x", "z"} <= found and found & {"y", "-y"}
    address = _ADDRESS.match(url)
    if not complete or found - _PLACEHOLDERS or not address:
        raise InputError(
            f'--tiles: "{url}" is not an address of tiles. Write it like '
            "https://example.org/{z}/{x}/{y}.png, with any key filled in."
        )
    for provider in xyzservices.providers.flatten().values():
        if not provider.requires_token() and _source(provider).url == url:
            return _source(provider)
    host = address["host"].lower().removeprefix("{s}.")
    return TileSource(url, f"Tiles: {html.escape(host)}")


def _from_name(name: str) -> TileSource:
    known = xyzservices.providers.flatten()
    try:
        is_osm = name.lower() in ("osm", "openstreetmap")
        provider = xyzservices.providers.query_name("OpenStreetMap.Mapnik" if is_osm else name)
    except ValueError:
        near = ", ".join(difflib.get_close_matches(name, known, cutoff=0.5) or [_EXAMPLE])
        raise InputError(
            f'--tiles: no provider is called "{name}". Give a name such as {near}, a URL, or none.'
        ) from None
    if provider.requires_token():
        raise InputError(
            f"--tiles: {provider.name} needs a key. Give the tiles' URL with your key in it."
        )
    return _source(provider)


def _source(provider: xyzservices.TileProvider) -> TileSource:
    return TileSource(
        url=provider.build_url(fill_subdomain=False),
        credit=provider.html_attribution,
        max_zoom=provider.get("max_zoom", _USUAL_MAX_ZOOM),
        subdomains="".join(provider.get("subdomains", "abc")),
        tms=bool(provider.get("tms")),
    )
