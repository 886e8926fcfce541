"""Make a scenario from a layer, a scenario file or an earlier plan, with options on top."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from mprp_gis.scenario import documents, paths, values
from mprp_gis.scenario.documents import Document
from mprp_gis.scenario.numbers import as_number
from mprp_gis.scenario.options import OPTIONS
from mprp_gis.scenario.scenario import Scenario, name_of, read_options
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_folder, read_record

FORMAT = 1

# A table under one of these keys is the option's value. Under any other, it is a mere heading.
_TAKE_TABLES = ("where", "load")


def load(source: object, options: Mapping[str, object]) -> Scenario:
    """Return the scenario that `source` holds or is the sites of. `options` override a file's."""
    try:
        sites = values.table(source)
    except InputError as error:
        raise InputError(f"The sites: {error}") from None
    if isinstance(sites, Path) and os.path.lexists(sites / "plan.json"):
        sites = sites / "plan.json"
    with _naming(sites):
        stated = _stated_in(sites) if isinstance(sites, Path) else None
    if stated is None:
        return Scenario(sites, read_options(options))
    # An empty value takes back what the file states. Elsewhere it is a slip, and is refused.
    blank = {name_of(key) for key, value in options.items() if _is_blank(value)} & {*stated}
    given = read_options({k: v for k, v in options.items() if name_of(k) not in blank})
    kept = {name: value for name, value in stated.items() if name not in {*blank, *given}}
    if (stated.get("rules"), given.get("rules"), kept.get("u_turns")) == (1, 2, "anywhere"):
        del kept["u_turns"]  # It came with the earlier rules, and goes with them.
    with _naming(sites):
        return _scenario_of(sites, kept, given)


def under_rules_of(scenario: Scenario, folder: Path) -> Scenario:
    """Give a scenario the rules of a plan of release 1, in so far as it does not state its own."""
    settings = read_record(folder / "plan.json").get("settings")
    made_with = _rules_made_with(settings) if isinstance(settings, dict) else {}
    if "rules" in scenario.given or not made_with:
        return scenario
    return scenario.changed({k: v for k, v in made_with.items() if k not in scenario.given})


@contextmanager
def _naming(file: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _is_blank(value: object) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return all(isinstance(item, str) and not item for item in items)


def _stated_in(path: Path) -> Document | None:
    """Return the options that a file states by their Python names, or None if it is a layer."""
    if path.name.lower().endswith((".toml", ".toml.txt")):  # Notepad adds the second ending.
        return _by_name(_in_toml(path))
    # GeoJSON is often named .json too. A plan tells itself apart by its name or its first key.
    if path.suffix.lower() == ".json" and os.path.lexists(path) and not is_folder(path):
        start = documents.start_of(path)
        is_plan = path.name == "plan.json" and '"type"' not in start
        if is_plan or start.startswith('{"format"'):
            return _by_name([*_in_plan(path).items()])
    return None


def _in_toml(path: Path) -> list[tuple[str, object]]:
    stated = []
    for key, value in _entries(documents.read_toml(path)):
        # `format` is the file's version or the exports to write. With `formats` a file has both.
        if key.lower() == "format" and as_number(value) is not None:
            _check_format(value)
        else:
            stated.append(("format" if key.lower() == "formats" else key, value))
    return stated


def _entries(table: Document) -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, dict) and key.lower() not in _TAKE_TABLES:
            yield from _entries(value)
        else:
            yield key, value


def _by_name(entries: list[tuple[str, object]]) -> Document:
    stated: Document = {}
    for key, value in entries:
        name = name_of(key, ["sites", *OPTIONS])
        if name in stated:
            raise InputError(f'"{key}" is given twice. Keep one.')
        stated[name] = value
    return stated


def _in_plan(path: Path) -> Document:
    document = documents.read_json(path)
    if "format" in document:
        _check_format(document["format"])
    settings, files = document.get("settings"), document.get("files", {})
    if "format" not in document or not isinstance(settings, dict) or not isinstance(files, dict):
        raise InputError("It holds no settings. Give a plan.json as it was written.")
    return _rules_made_with(settings) | paths.found(settings, files, path.parent)


def _rules_made_with(settings: Mapping[str, object]) -> Document:
    """Return the rules that a plan does not state because release 1, which made it, had no others.

    Later plans state `rules` wherever they bear on the result, so that the format need not change.
    """
    tips = settings.get("tip")
    has_tip_layer = isinstance(tips, list) and any(isinstance(tip, str) for tip in tips)
    if "rules" in settings or not (has_tip_layer or {"roads", "opening_hours"} & {*settings}):
        return {}
    return {"rules": 1, "u_turns": "anywhere"} if "roads" in settings else {"rules": 1}


def _check_format(version: object) -> None:
    number = as_number(version)
    if number is not None and number > FORMAT:
        raise InputError(
            f"It has format {version}, and this mprp-gis reads format {FORMAT}. Upgrade mprp-gis."
        )
    if number != FORMAT:
        raise InputError(f"There is no format {version}. Write format = {FORMAT}.")


def _scenario_of(file: Path, stated: Document, overrides: Document) -> Scenario:
    if "sites" not in stated:
        raise InputError('It names no layer. Add a line such as sites = "bins.geojson".')
    try:
        sites = values.path(stated.pop("sites"))
    except InputError as error:
        raise InputError(f"sites: {error}") from None
    given = {name: _beside(file, value) for name, value in read_options(stated).items()}
    return Scenario(_beside(file, sites), given | overrides, file)


def _beside(file: Path, value: object) -> object:
    """Make the paths in a value relative to the file that states them, which may be Windows'."""
    if isinstance(value, tuple):
        return tuple(_beside(file, item) for item in value)
    if not isinstance(value, Path):
        return value
    path = file.parent / value
    return path if os.path.lexists(path) else file.parent / str(value).replace("\\", "/")
