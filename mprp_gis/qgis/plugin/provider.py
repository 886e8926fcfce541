"""What QGIS loads: the plugin, and its entry in the Processing toolbox."""

from __future__ import annotations

from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis import core
from qgis.PyQt.QtGui import QIcon

from . import program
from .algorithms import TITLES, Algorithm
from .results import Loader


class Provider(core.QgsProcessingProvider):
    """The two algorithms, and the setting that says where the program is."""

    def __init__(self) -> None:
        super().__init__()
        self._loader = Loader()

    def id(self) -> str:
        """Return what the algorithms' ids begin with."""
        return "mprp_gis"

    def name(self) -> str:
        """Return the name in the toolbox."""
        return "mprp-gis"

    def icon(self) -> QIcon:
        """Return the icon in the toolbox."""
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def load(self) -> bool:
        """Add the setting and the algorithms."""
        about = "The program mprp-gis, if it is not on the PATH"
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(self.name(), program.SETTING, about, "", Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        """Take the setting away."""
        ProcessingConfig.removeSetting(program.SETTING)

    def loadAlgorithms(self) -> None:
        """Add the algorithms."""
        for command in TITLES:
            self.addAlgorithm(Algorithm(command, self._loader))


class Plugin:
    """Adds the provider. QGIS calls `initGui`, and `qgis_process` calls `initProcessing`."""

    def __init__(self) -> None:
        self._provider: Provider | None = None

    def initProcessing(self) -> None:
        """Add the provider, once."""
        if self._provider is None:
            self._provider = Provider()
            core.QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        """Add the provider. The toolbox is all the interface that there is."""
        self.initProcessing()

    def unload(self) -> None:
        """Take the provider away."""
        if self._provider is not None:
            core.QgsApplication.processingRegistry().removeProvider(self._provider)
            self._provider = None
