"""The paths in plan.json, which must find their files after a move, and on another machine.

`settings` names each file from the plan's folder, which serves when the two travel together.
`files` says where each one was, which serves when the folder moves alone. Neither spells out the
user's home folder.
"""

import logging
import os
from collections.abc import Callable, Mapping
from pathlib import Path

from mprp_gis.scenario import values
from mprp_gis.scenario.scenario import Setting, Settings
from mprp_gis.support.files import is_file, is_folder

logger = logging.getLogger(__name__)

TAKE_FILES = ("sites", "depot", "fleet", "tip", "roads", "start_from")


def stored(settings: Settings, folder: Path) -> dict[str, Settings]:
    """Return plan.json's `settings` and `files`, given settings whose paths are absolute."""
    folder, home = folder.resolve(), values.path("~").resolve()
    files: Settings = {}

    def store(name: str) -> str:
        path = Path(name)
        if not path.is_absolute():
            return name
        at_home = path.is_relative_to(home)
        place = (Path("~", path.relative_to(home)) if at_home else path).as_posix()
        # From outside the home folder, the way to a file in it would pass through its name.
        if path.anchor != folder.anchor or (at_home and not folder.is_relative_to(home)):
            return place
        way = Path(os.path.relpath(path, folder)).as_posix()
        way = way if way.startswith(".") else f"./{way}"  # A bare name might read as "osm".
        files[way] = place
        return way

    return {"settings": _renamed(settings, store), "files": files}


def found(settings: Settings, files: Mapping[str, str], folder: Path) -> Settings:
    """Return stored settings. A file that did not move with the folder is taken from its place."""

    def find(name: str) -> str:
        if name not in files or _exists(folder / name) or not _exists(values.path(files[name])):
            return name
        logger.info("%s did not move with the plan, and is read where it was.", files[name])
        return files[name]

    return _renamed(settings, find)


def _exists(path: Path) -> bool:
    return is_file(path) or is_folder(path)


def _renamed(settings: Settings, rename: Callable[[str], str]) -> Settings:
    def renamed(value: Setting) -> Setting:
        if isinstance(value, list):
            return [renamed(item) for item in value]
        return rename(value) if isinstance(value, str) else value

    return {key: renamed(value) if key in TAKE_FILES else value for key, value in settings.items()}
