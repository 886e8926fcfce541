"""A scenario with its files read: sites, trucks, tips and travel, and the Problem of them."""

from mprp_gis.instance.instance import Instance

__all__ = ["Instance"]
