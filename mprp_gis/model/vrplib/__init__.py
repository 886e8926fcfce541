"""Planar instances in VRPLIB format, with PyVRP's additions, and their solutions as JSON."""

from mprp_gis.model.vrplib.instances import read_instance
from mprp_gis.model.vrplib.solutions import read_orders, solution_document

__all__ = ["read_instance", "read_orders", "solution_document"]
