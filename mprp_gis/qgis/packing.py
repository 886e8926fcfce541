"""Write the zip that QGIS installs."""

import json
import zipfile
from dataclasses import asdict
from importlib import metadata, resources
from pathlib import Path

from mprp_gis.qgis.forms import forms
from mprp_gis.qgis.plugin.inputs import FORMS_FILE
from mprp_gis.support import files
from mprp_gis.support.errors import InputError

# QGIS imports a plugin by its folder's name, and under conda it may see our own package too.
FOLDER = "mprp_gis_plugin"

_METADATA = """\
[general]
name=mprp-gis
version={Version}
description={Summary}
about=Adds Plan rounds and Check rounds to the Processing toolbox. They run the program mprp-gis.
author=The mprp-gis project
qgisMinimumVersion=3.22
qgisMaximumVersion=4.99
hasProcessingProvider=yes
category=Analysis
icon=icon.svg
"""


def write_plugin(path: Path) -> None:
    """Write the plugin, whole or not at all."""
    if path.suffix.lower() != ".zip":
        raise InputError(f"QGIS installs only a .zip. Give --out such as {FOLDER}.zip.")
    files.check_file(path)
    with (
        files.staged(path.parent) as stage,
        zipfile.ZipFile(stage / path.name, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name, text in sorted(_contents().items()):
            archive.writestr(f"{FOLDER}/{name}", text)


def _contents() -> dict[str, str]:
    sources = resources.files("mprp_gis.qgis.plugin").iterdir()
    described = {name: [asdict(entry) for entry in form] for name, form in forms().items()}
    return {
        **{file.name: file.read_text(encoding="utf-8") for file in sources if file.is_file()},
        "metadata.txt": _METADATA.format_map(metadata.metadata("mprp-gis")),
        FORMS_FILE: json.dumps(described, indent=2),
    }
