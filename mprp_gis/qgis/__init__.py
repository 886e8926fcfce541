"""The QGIS plugin. `plugin/` runs in QGIS's own Python, and the rest is our side of it."""
