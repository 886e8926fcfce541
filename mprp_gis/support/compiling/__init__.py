"""Compile kernels with Numba, and keep the machine code between runs."""

from mprp_gis.support.compiling.kernels import entry_point, expanded, inlined, kernel, load
from mprp_gis.support.compiling.references import by_reference

__all__ = ["by_reference", "entry_point", "expanded", "inlined", "kernel", "load"]
