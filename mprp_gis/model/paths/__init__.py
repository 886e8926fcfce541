"""Quickest paths between places on a graph of links and turns, without a matrix of all pairs."""

from mprp_gis.model.paths.graph import Links, Ways
from mprp_gis.model.paths.paths import Paths

__all__ = ["Links", "Paths", "Ways"]
