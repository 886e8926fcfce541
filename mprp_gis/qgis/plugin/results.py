"""Open a plan's GeoPackage in the project, in the styles that it carries."""

from __future__ import annotations

from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QObject, pyqtSignal

_PACKAGE = "plan.gpkg"
_BOTTOM_UP = ("routes", "legs", "stretches", "skipped", "stops", "places")


def layers_in(folder: Path) -> dict[str, core.QgsVectorLayer]:
    """Return the layers by name, from the bottom of the map to its top."""
    path = str(folder / _PACKAGE)
    names = [part.name() for part in core.QgsProviderRegistry.instance().querySublayers(path)]
    names.sort(key=lambda name: _BOTTOM_UP.index(name) if name in _BOTTOM_UP else -1)
    layers = {}
    for rank, name in enumerate(name for name in names if name != "layer_styles"):
        # QGIS 3.22 loads results in the order of their ids, which begin with their first names.
        layer = layers[name] = core.QgsVectorLayer(f"{path}|layername={name}", f"{rank}{name}")
        layer.setName(name)
        layer.loadDefaultStyle()  # The constructor switches the style's temporal settings off.
    return layers


def load_on_completion(folder: Path, context: core.QgsProcessingContext) -> dict[str, str]:
    """Leave the layers for Processing to load, and return their ids by the names of outputs."""
    ids = {}
    for rank, (name, layer) in enumerate(layers_in(folder).items()):
        details = core.QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
        details.forceName = True
        details.layerSortKey = rank
        context.temporaryLayerStore().addMapLayer(layer)
        context.addLayerToLoadOnCompletion(layer.id(), details)
        ids[name.upper()] = layer.id()
    return ids


class Loader(QObject):
    """Loads the plan of a cancelled run, which Processing would not.

    It is made in the main thread, the only one that may change the project, and the signal crosses
    over from the algorithm's.
    """

    wanted = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.wanted.connect(self._load)

    def _load(self, folder: str) -> None:
        for layer in layers_in(Path(folder)).values():
            core.QgsProject.instance().addMapLayer(layer)
