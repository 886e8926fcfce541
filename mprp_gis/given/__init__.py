"""Rounds that were made before, matched to the trucks, sites and tips of today."""
