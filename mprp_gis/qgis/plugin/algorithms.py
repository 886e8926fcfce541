"""The algorithms `plan` and `check`. Each runs the command of its name."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from qgis import core

from . import layers, program, results
from .arguments import Arguments, is_path, sorted_out
from .copies import copies_in
from .inputs import LAYER_KINDS, form_of
from .parameters import parameter_of

TITLES = {"plan": "Plan rounds", "check": "Check rounds"}
_HELP = {
    "plan": "Plans the rounds for a layer of sites, or for its selection. Fill in the sites, "
    "Quantity, Depot, Vehicles and Capacity; all else has a default, which its tooltip gives.\n"
    "Cancel ends the search and keeps the best plan so far.\n"
    "To improve a plan that you have edited, give only its stops as Start from. Hold lists the "
    "trucks whose rounds must stay as they are.",
    "check": "Scores rounds, lists every rule that they break, and says what your edits cost.\n"
    "In a plan's stops you may change vehicle or day, clear seq or set it to a number such as "
    "7.5, delete a stop, or add one with its vehicle and site_id. Then give only that layer: the "
    "sites and options are those of its plan, unless you fill in others.",
}
_LAYERS = ("stops", "routes", "skipped")
_FIGURES = {"PROFIT": "Profit", "COST": "Cost", "DISTANCE_KM": "Distance in km"}


class Algorithm(core.QgsProcessingAlgorithm):
    """One command of mprp-gis, with a parameter for each of its options."""

    def __init__(self, command: str, loader: results.Loader) -> None:
        super().__init__()
        self._command, self._loader, self._form = command, loader, form_of(command)
        self._written: dict[str, object] = {}

    def createInstance(self) -> Algorithm:
        """Return a copy for one run."""
        return Algorithm(self._command, self._loader)

    def name(self) -> str:
        """Return the name that scripts use."""
        return self._command

    def displayName(self) -> str:
        """Return the name in the toolbox."""
        return TITLES[self._command]

    def shortHelpString(self) -> str:
        """Return the text beside the form."""
        return _HELP[self._command]

    def initAlgorithm(self, configuration: object = None) -> None:
        """Declare the parameters and the outputs."""
        for entry in self._form:
            self.addParameter(parameter_of(entry))
        for name in _LAYERS:
            self.addOutput(core.QgsProcessingOutputVectorLayer(name.upper(), name.capitalize()))
        for name, title in {**_FIGURES, "BROKEN_RULES": "Broken rules"}.items():
            self.addOutput(core.QgsProcessingOutputNumber(name, title))

    def checkParameterValues(
        self, parameters: Mapping[str, object], context: core.QgsProcessingContext
    ) -> tuple[bool, str]:
        """Check the form. A file that is named in place of a layer is the program's to judge."""
        values = sorted_out(self._form, parameters)
        for entry in self._form:
            value = values.get(entry.name)
            is_file = entry.kind in LAYER_KINDS and is_path(value)
            definition = self.parameterDefinition(entry.name)
            if not is_file and not definition.checkValueIsAcceptable(value, context):
                return False, f'"{entry.label}" ({entry.name}) has no usable value. {entry.help}'
        return True, ""

    def processAlgorithm(
        self,
        parameters: Mapping[str, object],
        context: core.QgsProcessingContext,
        feedback: core.QgsProcessingFeedback,
    ) -> dict[str, object]:
        """Run the program, and return its folder and totals."""
        executable, values = program.find(), sorted_out(self._form, parameters)
        out = self._folder(values, context, feedback)
        before = _stamp(out)
        with TemporaryDirectory() as scratch, copies_in(out) as copies:
            words = Arguments(self, values, context, copies, Path(scratch)).of(self._form)
            command = [executable, self._command, f"--out={out}", "--format=gpkg", *words]
            feedback.pushCommandInfo(" ".join(command))
            status, error = program.run(command, Path(scratch), feedback)
        if _stamp(out) == before:
            if status == program.INTERRUPTED:
                return {}
            raise core.QgsProcessingException(error or f"mprp-gis ended with status {status}.")
        if feedback.isCanceled() and context.project():
            self._loader.wanted.emit(str(out))
        self._written = {"OUT": str(out), **_totals(out, feedback)}
        return self._written

    def postProcessAlgorithm(
        self, context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback
    ) -> dict[str, object]:
        """Add the layers to the results. This runs in the main thread, where they must be made."""
        if not self._written or feedback.isCanceled():
            return self._written
        return {
            **self._written,
            **results.load_on_completion(Path(str(self._written["OUT"])), context),
        }

    def _folder(
        self,
        values: Mapping[str, object],
        context: core.QgsProcessingContext,
        feedback: core.QgsProcessingFeedback,
    ) -> Path:
        out = Path(self.parameterAsFileOutput(values, "OUT", context)).absolute()
        checked = layers.plan_folder_of(values.get("PLAN"), context)
        if checked and out.resolve() in (checked.resolve(), *checked.resolve().parents):
            out = Path(core.QgsProcessingUtils.generateTempFilename("checked"))
            feedback.pushWarning(f"A check never replaces the rounds that it checks. See {out}.")
        return out


def _stamp(out: Path) -> tuple[int, int] | None:
    """Return what tells a folder's plan from the one that takes its place."""
    try:
        status = (out / "plan.json").stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def _totals(out: Path, feedback: core.QgsProcessingFeedback) -> dict[str, object]:
    summary = json.loads((out / "plan.json").read_text(encoding="utf-8"))
    broken = len(summary.get("violations", summary["required_missed"]))
    if broken:
        feedback.pushWarning(f"The rounds break rules ({broken:,}). They are listed above.")
    return {**{name: summary[name.lower()] for name in _FIGURES}, "BROKEN_RULES": broken}
