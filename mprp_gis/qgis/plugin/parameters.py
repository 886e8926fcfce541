"""Make QGIS's parameter for an input. None has a default: what is left empty is not passed on."""

from __future__ import annotations

from collections.abc import Mapping

from qgis import core

from .inputs import LAYER_KINDS, Input

_SHAPES = core.QgsProcessing.SourceType
_NUMBERS = core.QgsProcessingParameterNumber.Type


def parameter_of(entry: Input) -> core.QgsProcessingParameterDefinition:
    """Return the parameter, with its help and in its part of the form."""
    parameter = _plain_parameter(entry)
    parameter.setHelp(entry.help)
    if entry.advanced:
        advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
        parameter.setFlags(parameter.flags() | advanced)
    return parameter


def _plain_parameter(entry: Input) -> core.QgsProcessingParameterDefinition:
    if entry.kind == "folder":
        return core.QgsProcessingParameterFolderDestination(entry.name, "Folder for the result")
    if entry.kind == "switch":
        return core.QgsProcessingParameterBoolean(entry.name, entry.label, defaultValue=False)
    of_parent = {"parentLayerParameterName": entry.parent}
    shape = _SHAPES.TypeVectorLine if entry.kind == "streets" else _SHAPES.TypeVector
    listed = {"options": entry.choices, "allowMultiple": entry.many, "usesStaticStrings": True}
    makers: dict[str, tuple[type, Mapping[str, object]]] = {
        **dict.fromkeys(
            LAYER_KINDS, (core.QgsProcessingParameterFeatureSource, {"types": [shape]})
        ),
        "place": (core.QgsProcessingParameterPoint, {}),
        "field": (core.QgsProcessingParameterField, of_parent),
        # Of QGIS's widgets, only this one lists the fields and lets the user type a value too.
        "field or value": (core.QgsProcessingParameterExpression, of_parent),
        "number": (core.QgsProcessingParameterNumber, {"type": _NUMBERS.Double, "minValue": 0}),
        "integer": (core.QgsProcessingParameterNumber, {"type": _NUMBERS.Integer, "minValue": 0}),
        "choice": (core.QgsProcessingParameterEnum, listed),
        "text": (core.QgsProcessingParameterString, {"multiLine": entry.many}),
        "file": (core.QgsProcessingParameterFile, {}),
    }
    make, settings = makers[entry.kind]
    return make(entry.name, entry.label, optional=entry.optional, **settings)
