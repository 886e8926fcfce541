"""Turn a filled form into the words of a command line."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis import core

from . import layers
from .inputs import LAYER_KINDS, Input

_TWO_NUMBERS = re.compile(r"\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*(\[.*\])?\s*", re.DOTALL)
_QUOTED = re.compile(r""""((?:[^"]|"")*)"|'([^']*)'""")


def is_empty(value: object) -> bool:
    """Say whether an input was left as it was."""
    return value is None or value is False or value in ("", [], core.NULL)


def sorted_out(form: Sequence[Input], values: Mapping[str, object]) -> dict[str, object]:
    """Move to an option's second input what a script gave to the first, such as ROADS="osm"."""
    moved = {name: _spelt(value) for name, value in values.items()}
    kinds = {entry.name: entry.kind for entry in form}
    for entry in form:
        value = values.get(entry.stands_for)
        if not is_empty(value) and not _suits(kinds[entry.stands_for], value):
            moved[entry.name], moved[entry.stands_for] = value, None
    return moved


def _spelt(value: object) -> object:
    """QGIS 3.22 may refuse a point that has no CRS, but takes its text."""
    if isinstance(value, core.QgsPointXY) and not isinstance(value, core.QgsReferencedPointXY):
        return f"{value.x():.7f},{value.y():.7f}"
    return value


def is_path(value: object) -> bool:
    """Say whether a value names a file or folder. The program reads more kinds than QGIS does."""
    try:
        return isinstance(value, str) and bool(value) and Path(value).exists()
    except OSError:  # The source of a layer in a database may be too long for a name.
        return False


def _suits(kind: str, value: object) -> bool:
    if kind != "place":
        return value != "osm"
    if isinstance(value, str):
        return bool(_TWO_NUMBERS.fullmatch(value))
    return not isinstance(value, (core.QgsMapLayer, core.QgsProcessingFeatureSourceDefinition))


@dataclass(frozen=True)
class Arguments:
    """Reads a form. Layers are copied to the folder `copies`, and rounds to check to `scratch`."""

    algorithm: core.QgsProcessingAlgorithm
    values: Mapping[str, object]
    context: core.QgsProcessingContext
    copies: Path
    scratch: Path

    def of(self, form: Sequence[Input]) -> list[str]:
        """Return the flags, and then the sites or the scenario."""
        given = [e for e in form if e.kind != "folder" and not is_empty(self.values.get(e.name))]
        words = [(entry.flag, word) for entry in given for word in self._words(entry)]
        self._refuse_doubles(given)
        sites = [word for flag, word in words if not flag] or [self._scenario_of_rounds(given)]
        flags = [f"{flag}={word}" if word else flag for flag, word in words if flag]
        return [*flags, "--", *sites]

    def _refuse_doubles(self, given: Sequence[Input]) -> None:
        firsts = {entry.name: entry for entry in given if not entry.many}
        for entry in given:
            if entry.stands_for in firsts:
                both = f'"{firsts[entry.stands_for].label}" or "{entry.label}"'
                raise core.QgsProcessingException(f"Fill in {both}, and not both.")

    def _scenario_of_rounds(self, given: Sequence[Input]) -> str:
        rounds = (self.values[entry.name] for entry in given if entry.kind == "rounds")
        folder = layers.plan_folder_of(next(rounds, None), self.context)
        if folder is None:
            raise core.QgsProcessingException(
                "Choose the sites. Only rounds that lie in their plan's folder bring their own."
            )
        return str(folder / "plan.json")

    def _words(self, entry: Input) -> list[str]:
        value = self.values[entry.name]
        asked = (self.values, entry.name, self.context)
        if entry.kind in LAYER_KINDS:
            return [str(value) if is_path(value) else str(self._copy(entry))]
        if entry.kind == "place":
            return [self._lonlat(entry)]
        if entry.kind == "switch":
            return [""] if self.algorithm.parameterAsBoolean(*asked) else []
        if isinstance(value, list):
            return [str(item) for item in value]
        text: str = self.algorithm.parameterAsString(*asked)
        if entry.kind == "field or value":
            text = _QUOTED.sub(lambda match: (match[1] or match[2] or "").replace('""', '"'), text)
        return [line for line in (text.splitlines() if entry.many else [text]) if line.strip()]

    def _copy(self, entry: Input) -> Path:
        source = self.algorithm.parameterAsSource(self.values, entry.name, self.context)
        if source is None:
            message = self.algorithm.invalidSourceError(self.values, entry.name)
            raise core.QgsProcessingException(message)
        if getattr(self.values[entry.name], "selectedFeaturesOnly", False) and not len(source):
            raise core.QgsProcessingException(
                f'Nothing is selected in "{source.sourceName()}". Select some features, or untick '
                '"Selected features only".'
            )
        folder = (self.scratch if entry.name == "PLAN" else self.copies) / entry.name.lower()
        path = layers.write(source, folder, self.context)
        plan = layers.plan_folder_of(self.values[entry.name], self.context)
        if entry.kind == "rounds" and plan:
            layers.copy_plan(plan, folder)
        return path

    def _lonlat(self, entry: Input) -> str:
        """A click on the map comes with its CRS. Bare degrees are LON,LAT in any project."""
        typed = _TWO_NUMBERS.fullmatch(str(self.values[entry.name]))
        if typed and not typed[3] and abs(float(typed[1])) <= 180 and abs(float(typed[2])) <= 90:
            return f"{typed[1]},{typed[2]}"
        wgs84 = core.QgsCoordinateReferenceSystem("EPSG:4326")
        point = self.algorithm.parameterAsPoint(self.values, entry.name, self.context, wgs84)
        return f"{point.x():.7f},{point.y():.7f}"
