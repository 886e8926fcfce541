"""Users' files as clean sites, places, trucks, rounds and streets.

Everything is read along one path: `sources` turns a file into a `Layer`, `positions` puts its rows
on the globe, and a module per kind of input picks out the fields that it needs.
"""

from mprp_gis.layers.fleet import Truck, read_fleet
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.places import Place, read_places
from mprp_gis.layers.positions import read_lines
from mprp_gis.layers.rounds import read_rounds
from mprp_gis.layers.sites import Sites, open_sites, read_sites

__all__ = [
    "Layer",
    "Place",
    "Sites",
    "Truck",
    "open_sites",
    "read_fleet",
    "read_lines",
    "read_places",
    "read_rounds",
    "read_sites",
]
