"""Hear the Cancel button of QGIS as Ctrl-C.

On Windows a program without a console can be sent no signal. So the plugin names a file in our
environment, and makes that file when the user cancels.
"""

import os
import signal
import threading
import time
from pathlib import Path

CANCEL_FILE = "MPRP_GIS_CANCEL_FILE"
_SECONDS_BETWEEN_LOOKS = 0.1


def listen_for_cancel() -> None:
    """Raise Ctrl-C's signal when the file appears, if one is named."""
    name = os.environ.get(CANCEL_FILE)
    if name:
        # A QGIS that was started in the background ignores the signal, and we inherit that.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=_watch, args=[Path(name)], daemon=True).start()


def _watch(file: Path) -> None:
    while not file.exists():
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    signal.raise_signal(signal.SIGINT)
