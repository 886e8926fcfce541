"""Compile kernels with Numba, and keep the machine code between runs."""

from mprp_gis.support.compiling.kernels import entry_point, expanded, inlined, kernel
from mprp_gis.support.compiling.references import by_reference
from mprp_gis.support.compiling.waiting import clock, load

__all__ = ["by_reference", "clock", "entry_point", "expanded", "inlined", "kernel", "load"]
