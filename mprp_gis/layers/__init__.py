"""Users' files as clean sites, places, trucks, rounds and streets.

Everything is read along one path: `formats` turns a file into a `Layer`, `values` reads its cells,
`positions` puts its rows on the globe, and a module per kind of input makes a clean table of them.
"""

from mprp_gis.layers.fleet import FleetDefaults, read_fleet
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.places import Place, read_places
from mprp_gis.layers.rounds import read_rounds
from mprp_gis.layers.sites import Sites, open_sites, read_sites
from mprp_gis.layers.streets import read_lines
from mprp_gis.layers.trucks import Truck, trucks_allowed
from mprp_gis.layers.values.windows import Horizon, Window

__all__ = [
    "FleetDefaults",
    "Horizon",
    "Layer",
    "Place",
    "Sites",
    "Truck",
    "Window",
    "open_sites",
    "read_fleet",
    "read_lines",
    "read_places",
    "read_rounds",
    "read_sites",
    "trucks_allowed",
]
