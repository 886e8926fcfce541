"""Open a plan's GeoPackage in the project, in the styles that it carries."""

from __future__ import annotations

from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QObject, pyqtSignal

PACKAGE = "plan.gpkg"


def layers_in(folder: Path) -> dict[str, core.QgsVectorLayer]:
    """Return the layers by name, from the bottom of the map to its top."""
    path = str(folder / PACKAGE)
    names = [part.name() for part in core.QgsProviderRegistry.instance().querySublayers(path)]
    layers = {name: core.QgsVectorLayer(f"{path}|layername={name}", name) for name in names}
    drawn = sorted(name for name, layer in layers.items() if layer.isSpatial())
    points = core.QgsWkbTypes.GeometryType.PointGeometry
    drawn.sort(key=lambda name: layers[name].geometryType() == points)
    return {name: layers[name] for name in drawn}


def load_on_completion(folder: Path, context: core.QgsProcessingContext) -> dict[str, str]:
    """Leave the layers for Processing to load, and return their ids by the names of outputs."""
    ids = {}
    for rank, (name, layer) in enumerate(layers_in(folder).items()):
        details = core.QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
        details.forceName = True
        details.layerSortKey = rank  # Releases that do not know it go by the names.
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
