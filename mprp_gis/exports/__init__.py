"""Rounds as files: GIS layers, the map, and sheets for drivers.

Nothing is imported here, so that the command line can read `formats` without waiting for pandas.
"""
