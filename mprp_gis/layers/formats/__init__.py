"""Bytes to a `Layer`: a module for each file format, listed in `registry`."""
