"""The map: `content` decides what is on it, page/ draws it, and `document` joins them in folium."""

from mprp_gis.exports.map.document import build_map

__all__ = ["build_map"]
