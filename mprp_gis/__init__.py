"""Plan the most profitable pickup rounds from a GIS layer."""
