"""What an analyst does in QGIS, run by QGIS's own Python: `analyst.py PLUGIN.zip DATA FOLDER`.

It leaves what it saw in FOLDER/seen.json, and a picture of the edited plan in FOLDER/qgis.png.
"""

import gzip
import json
import os
import sys
import zipfile
from pathlib import Path

from qgis import core, gui, utils
from qgis.PyQt.QtCore import QDateTime, QEventLoop, QSize
from qgis.PyQt.QtGui import QColor

PLUGIN, DATA, FOLDER = map(Path, sys.argv[1:])
application = core.QgsApplication([], True, str(FOLDER / "profile"))
application.initQgis()
sys.path.append(str(Path(core.QgsApplication.pkgDataPath(), "python", "plugins")))

import processing  # noqa: E402
from processing.core.Processing import Processing  # noqa: E402
from processing.core.ProcessingConfig import ProcessingConfig  # noqa: E402

project = core.QgsProject.instance()


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushConsoleInfo(self, line):  # noqa: N802
        self.lines.append(line)

    pushWarning = pushConsoleInfo  # noqa: N815


def install():
    with zipfile.ZipFile(PLUGIN) as archive:
        archive.extractall(FOLDER / "plugins")
    sys.path.append(str(FOLDER / "plugins"))
    utils.plugin_paths.append(str(FOLDER / "plugins"))
    utils.updateAvailablePlugins()
    Processing.initialize()
    assert utils.loadPlugin("mprp_gis_plugin")
    assert utils.startProcessingPlugin("mprp_gis_plugin")


def form_for_the_south():
    """Select the kitchens of the south, in a project on Finland's own grid."""
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:3067"))
    sites = core.QgsVectorLayer(str(DATA / "helsinki-kitchens.geojson"), "Keittiöt")
    project.addMapLayer(sites)
    sites.selectByExpression("$y < 60.1685")
    form = {
        "SITES": core.QgsProcessingFeatureSourceDefinition(sites.id(), True),
        "ID": "osm_id",
        "QUANTITY": '"litres"',
        "DEPOT": "386340,6671900 [EPSG:3067]",
        "VEHICLES": 3,
        "CAPACITY": 1600,
        "SERVICE_MINUTES": 5,
        "COMPACT": True,
        "REQUIRED": "all",
        "PRICE": 0,
        "ROADS": str(DATA / "helsinki-streets.osm.gz"),
        "FORMAT": ["csv"],
        "ITERATIONS": 3000,
        "THREADS": 1,
    }
    return form, sorted(str(site["osm_id"]) for site in sites.selectedFeatures())


def trucks_of(stops):
    sites = stops.getFeatures("kind = 'site'")
    return {str(stop["site_id"]): stop["vehicle"] for stop in sites}


def move_a_stop(stops):
    """Give a stop of the fullest truck to the emptiest, and leave the edit unsaved."""
    trucks = list(trucks_of(stops).values())
    emptiest, *_, fullest = sorted(set(trucks), key=trucks.count)
    stop = min(
        stops.getFeatures(f"kind = 'site' and vehicle = '{fullest}'"), key=lambda s: s["litres"]
    )
    stops.startEditing()
    stop["vehicle"] = emptiest
    stops.updateFeature(stop)
    return str(stop["site_id"]), emptiest


def streets():
    """The analyst's own base map."""
    with gzip.open(DATA / "helsinki-streets.osm.gz") as packed:
        (FOLDER / "streets.osm").write_bytes(packed.read())
    layer = core.QgsVectorLayer(f"{FOLDER / 'streets.osm'}|layername=lines")
    layer.renderer().symbol().setColor(QColor("#e2e5e9"))
    layer.renderer().symbol().setWidth(1.4)
    return layer


def draw(path):
    settings = core.QgsMapSettings()
    layers = project.layerTreeRoot().layerOrder()
    background = streets()
    settings.setLayers([*layers, background])
    settings.setDestinationCrs(project.crs())
    settings.setBackgroundColor(QColor("white"))
    settings.setOutputSize(QSize(1200, 680))
    settings.setExtent(
        settings.layerExtentToOutputExtent(layers[1], layers[1].extent()).scaled(1.2)
    )
    context = core.QgsExpressionContext()
    context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    image.save(str(path))
    return sorted({image.pixelColor(x, y).name() for x in range(0, 1200, 2) for y in range(680)})


def cancel(form):
    """Run as the dialog does, in a thread, and press Cancel once the search shows progress."""
    algorithm = application.processingRegistry().createAlgorithmById("mprp_gis:plan")
    context, log, loop = core.QgsProcessingContext(), Log(), QEventLoop()
    context.setProject(project)
    before = set(project.mapLayers())
    endless = {**form, "ITERATIONS": None, "TIME_LIMIT": 900, "OUT": str(FOLDER / "cancelled")}
    task = core.QgsProcessingAlgRunnerTask(algorithm, endless, context, log)
    log.setProgressText = lambda text: log.cancel()
    task.executed.connect(loop.quit)
    application.taskManager().addTask(task)
    loop.exec()
    return [layer.name() for key, layer in project.mapLayers().items() if key not in before]


def widgets(name):
    """Fill each widget of a form with nothing, and return the values that it then holds."""
    algorithm = application.processingRegistry().algorithmById(name)
    context, held = core.QgsProcessingContext(), {}
    for parameter in algorithm.parameterDefinitions():
        registry = gui.QgsGui.processingGuiRegistry()
        wrapper = registry.createParameterWidgetWrapper(parameter, gui.QgsProcessingGui.Standard)
        widget = wrapper.createWrappedWidget(context)
        held[parameter.name()] = wrapper.parameterValue()
        widget.deleteLater()
    return held


def refusal(form):
    try:
        processing.run("mprp_gis:plan", {**form, "OUT": str(FOLDER / "refused")})
    except core.QgsProcessingException as error:
        return str(error)
    return ""


def played(form):
    """Plan two days, and return the days of the stops that show at noon on the second."""
    week = {"DAYS": 2, "VISITS": 2, "DATE": "2027-01-04", "SHIFT": "06:00-16:00", "ROADS": None}
    stops = processing.run("mprp_gis:plan", {**form, **week, "OUT": str(FOLDER / "week")})["STOPS"]
    noon, context = QDateTime(2027, 1, 5, 12, 0), core.QgsVectorLayerTemporalContext()
    context.setLayer(stops)
    frame = core.QgsDateTimeRange(noon, noon.addSecs(600))
    shown = stops.getFeatures(stops.temporalProperties().createFilterString(context, frame))
    return sorted({stop["day"] for stop in shown})


def main():
    install()
    form, selected = form_for_the_south()
    seen = {"selected": selected}
    form = {**widgets("mprp_gis:plan"), **form}
    planned = processing.run("mprp_gis:plan", {**form, "OUT": str(FOLDER / "plan")})
    seen["planned"] = trucks_of(planned["STOPS"])
    seen["moved"] = move_a_stop(planned["STOPS"])

    log = Log()
    edited = {"PLAN": planned["STOPS"], "OUT": str(FOLDER / "checked")}
    seen["loaded on cancel"] = cancel(form)
    seen["bad field"] = refusal(
        {**form, "QUANTITY": "tonnes", "DEPOT": core.QgsPointXY(24.95, 60.17)}
    )
    seen["days at noon"] = played(form)
    project.mapLayersByName("Keittiöt")[0].removeSelection()
    seen["no selection"] = refusal(form)
    ProcessingConfig.setSettingValue("MPRP_GIS_PROGRAM", "")
    path, os.environ["PATH"] = os.environ["PATH"], ""
    seen["no program"] = refusal(form)
    os.environ["PATH"] = path

    project.removeAllMapLayers()
    checked = processing.runAndLoadResults("mprp_gis:check", edited, feedback=log)
    seen["log"], seen["broken rules"] = log.lines, checked["BROKEN_RULES"]
    seen["checked"] = trucks_of(project.mapLayersByName("stops")[0])
    loaded = project.layerTreeRoot().layerOrder()
    seen["loaded"] = {layer.name(): layer.renderer().type() for layer in loaded}
    seen["played"] = [layer.name() for layer in loaded if layer.temporalProperties().isActive()]
    seen["colours"] = draw(FOLDER / "qgis.png")
    (FOLDER / "seen.json").write_text(json.dumps(seen), encoding="utf-8")


main()
os._exit(0)  # PyQGIS may crash while Python takes its objects apart.
