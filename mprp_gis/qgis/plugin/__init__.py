"""The part that runs inside QGIS. It imports nothing of mprp-gis, and keeps to Python 3.8."""


def classFactory(iface: object) -> object:
    """Return the plugin. QGIS calls this by name."""
    from .provider import Plugin

    return Plugin()
