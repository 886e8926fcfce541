"""Hand a layer to the program as QGIS shows it: with its selection, filter, joins and edits."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis import core

# What the program needs of a plan, to tell what an edited copy of its stops has changed.
_OF_THE_PLAN = ("plan.json", "stops.geojson")


def layer_of(value: object, context: core.QgsProcessingContext) -> core.QgsMapLayer | None:
    """Return the layer that a parameter's value is, or names among those that are open."""
    if isinstance(value, core.QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    if isinstance(value, str):
        return core.QgsProcessingUtils.mapLayerFromString(value, context, False)
    return value if isinstance(value, core.QgsMapLayer) else None


def plan_folder_of(value: object, context: core.QgsProcessingContext) -> Path | None:
    """Return the folder of the plan that some rounds belong to, if they are ours."""
    layer = layer_of(value, context)
    source = value if layer is None else layer.source()
    if not isinstance(source, str) or not source:
        return None
    registry = core.QgsProviderRegistry.instance()
    provider = "ogr" if layer is None else layer.providerType()
    path = Path(registry.decodeUri(provider, source).get("path") or source).absolute()
    folders = [path, path.parent, *([path.parents[1]] if path.parent.name == "shp" else [])]
    return next((folder for folder in folders if (folder / "plan.json").is_file()), None)


def copy_plan(folder: Path, destination: Path) -> None:
    """Put a plan as it was written beside a copy of its edited stops."""
    for name in _OF_THE_PLAN:
        if (folder / name).is_file():
            shutil.copyfile(folder / name, destination / name)


def write(
    source: core.QgsProcessingFeatureSource, folder: Path, context: core.QgsProcessingContext
) -> Path:
    """Write features as a GeoPackage that is named after their layer, and return its path."""
    folder.mkdir(parents=True, exist_ok=True)
    name = "".join(char if char.isalnum() else "-" for char in source.sourceName()[:60])
    path = folder / f"{name.strip('-') or 'layer'}.gpkg"
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.fileEncoding = "GPKG", "features", "UTF-8"
    # The layer may have its own `fid`, which a pasted feature repeats.
    options.layerOptions = ["FID=qgis_row", "GEOMETRY_NAME=qgis_shape", "SPATIAL_INDEX=NO"]
    shape = core.QgsWkbTypes.linearType(source.wkbType())
    writer = core.QgsVectorFileWriter.create(
        str(path), source.fields(), shape, source.sourceCrs(), context.transformContext(), options
    )
    unchecked = core.QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    features = source.getFeatures(core.QgsFeatureRequest(), unchecked)
    # A selection comes in any order, and features that are not saved yet count down from -1.
    ordered = sorted(features, key=lambda feature: (feature.id() < 0, abs(feature.id())))
    if writer.errorMessage() or not writer.addFeatures(ordered):
        cause = writer.errorMessage() or writer.lastError()
        raise core.QgsProcessingException(f"{source.sourceName()} cannot be copied: {cause}")
    return path
