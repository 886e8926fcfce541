"""Rounds as files: GIS layers, the map, and sheets for drivers."""
