"""A solution back on the ground: tables with names, clock times and positions."""

from mprp_gis.rounds.rounds import Rounds

__all__ = ["Rounds"]
