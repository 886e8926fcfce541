"""Find the installed mprp-gis, and run it as a process of its own."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis import core

SETTING = "MPRP_GIS_PROGRAM"
INTERRUPTED = 130

_MISSING = """\
The program mprp-gis was not found{where}. It is installed apart from QGIS, with Python 3.11 or \
later. In a terminal, in the folder of its source code, run:
    pipx install .
and restart QGIS. Or run "pip install ." in an environment of your own, and give the program's \
full path under Settings > Options > Processing > Providers > mprp-gis."""
# QGIS points these at its own Python, GDAL and PROJ, which would break those of the program.
_OF_QGIS = re.compile(r"PYTHON(HOME|PATH|STARTUP)|GDAL_(DATA|DRIVER_PATH)|PROJ_(LIB|DATA)")
_PROGRESS = re.compile(r"Searching: (\d+)%")
_SECONDS_BETWEEN_LOOKS = 0.1


def find() -> str:
    """Return the program that the setting names, or else the one on the PATH."""
    chosen = str(ProcessingConfig.getSetting(SETTING) or "").strip().strip('"')
    program = shutil.which(str(Path(chosen or "mprp-gis").expanduser()))
    if program is None:
        where = f" at {chosen}" if chosen else " on the PATH"
        raise core.QgsProcessingException(_MISSING.format(where=where))
    return program


def run(
    command: Sequence[str], scratch: Path, feedback: core.QgsProcessingFeedback
) -> tuple[int, str]:
    """Show what the program says while it runs. Return its exit status and its error, if any."""
    cancel_file = scratch / "cancel"
    error: list[str] = []
    with _start(command, cancel_file) as process:
        relay = threading.Thread(target=_relay, args=[process.stdout, feedback, error])
        relay.start()
        while relay.is_alive():
            if feedback.isCanceled():
                cancel_file.touch()
            relay.join(_SECONDS_BETWEEN_LOOKS)
    return process.returncode, "\n".join(error)


def _start(command: Sequence[str], cancel_file: Path) -> subprocess.Popen[str]:
    environment = {name: text for name, text in os.environ.items() if not _OF_QGIS.fullmatch(name)}
    environment.update(PYTHONIOENCODING="utf-8", MPRP_GIS_CANCEL_FILE=str(cancel_file))
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise core.QgsProcessingException(f"{command[0]} cannot be run: {error}") from None


def _relay(lines: Iterable[str], feedback: core.QgsProcessingFeedback, error: list[str]) -> None:
    for line in map(str.rstrip, lines):
        progress = _PROGRESS.match(line)
        if error or line.startswith(("Error: ", "Traceback ")):
            error.append(line)
        elif progress:
            feedback.setProgress(int(progress[1]))
            feedback.setProgressText(line)
        elif line.startswith("Warning: "):
            feedback.pushWarning(line)
        else:
            # The log is HTML, in which a table's runs of spaces would shrink to one.
            feedback.pushConsoleInfo(line.replace("  ", "\xa0\xa0"))
