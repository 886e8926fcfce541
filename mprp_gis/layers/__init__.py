"""Users' files as clean sites, places, trucks, rounds and streets.

Everything is read along one path: `formats` turns a file into a `Layer`, `values` reads its cells,
`positions` puts its rows on the globe, and a module per kind of input makes a clean table of them.
"""

from mprp_gis.layers.fleet import Truck, read_fleet
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.places import Place, read_places
from mprp_gis.layers.rounds import read_rounds
from mprp_gis.layers.sites import Sites, open_sites, read_sites
from mprp_gis.layers.streets import read_lines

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
