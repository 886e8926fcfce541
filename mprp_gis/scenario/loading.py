"""Make a scenario from a layer, a scenario file or an earlier plan, with options on top."""

import json
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from mprp_gis.scenario import paths, values
from mprp_gis.scenario.options import OPTIONS
from mprp_gis.scenario.scenario import Scenario, name_of, read_options
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import decoded

FORMAT = 1


def load(source: object, options: Mapping[str, object]) -> Scenario:
    """Return the scenario that `source` holds or is the sites of. `options` override a file's."""
    try:
        source = values.table(source)
    except InputError as error:
        raise InputError(f"The sites: {error}") from None
    if isinstance(source, Path) and (source / "plan.json").is_file():
        source = source / "plan.json"
    with _naming(source):
        stated = _stated_in(source) if isinstance(source, Path) else None
        names = {key: name_of(key, ["sites", *OPTIONS]) for key in stated or ()}
    if stated is None:
        return Scenario(source, read_options(options))
    # An empty value takes back what the file states. Elsewhere it is a slip, and is refused.
    blank = {name_of(key) for key, value in options.items() if _is_blank(value)} & {*names.values()}
    given = read_options({k: v for k, v in options.items() if name_of(k) not in blank})
    kept = {name: stated[key] for key, name in names.items() if name not in {*blank, *given}}
    with _naming(source):
        return _scenario_of(source, kept, given)


@contextmanager
def _naming(file: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _is_blank(value: object) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return all(isinstance(item, str) and not item for item in items)


def _stated_in(path: Path) -> dict[str, object] | None:
    """Return the options that a file states, or None if it is a layer."""
    if path.suffix.lower() == ".toml":
        return _in_toml(path)
    # GeoJSON is often named .json too. A plan tells itself apart by its name or its first key.
    if path.suffix.lower() == ".json" and path.is_file():
        start = "".join(_text(path, 40, errors="ignore").split())
        if start.startswith('{"format"') or (path.name == "plan.json" and '"type"' not in start):
            return _in_plan(path)
    return None


def _in_toml(path: Path) -> dict[str, object]:
    try:
        stated = tomllib.loads(_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{error}. Write a line per option, with text in quotes, such as shift = "06:00-14:00",'
            " and with / between folders."
        ) from None
    # `format` is the file's version or the exports to write. With `formats` a file can have both.
    if values.as_number(stated.get("format")) is not None:
        _check_format(stated.pop("format"))
    if "formats" in stated and "format" not in stated:
        stated["format"] = stated.pop("formats")
    return stated


def _in_plan(path: Path) -> dict[str, object]:
    try:
        document = json.loads(_text(path))
        _check_format(document["format"])
        settings, files = {**document["settings"]}, {**document.get("files", {})}
        return {**paths.found(settings, files, path.parent)}
    except (json.JSONDecodeError, KeyError, TypeError):
        raise InputError("It holds no settings. Give a plan.json as it was written.") from None


def _check_format(version: object) -> None:
    number = values.as_number(version)
    if number is not None and number > FORMAT:
        raise InputError(
            f"It has format {version}, and this mprp-gis reads format {FORMAT}. Upgrade mprp-gis."
        )
    if number != FORMAT:
        raise InputError(f"There is no format {version}. Write format = {FORMAT}.")


def _text(path: Path, size: int = -1, errors: str = "strict") -> str:
    try:
        with path.open("rb") as file:
            return decoded(file.read(size), errors)
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the file's name and folder.") from None
    except UnicodeDecodeError:
        raise InputError("It is not in UTF-8. Save it again with that encoding.") from None


def _scenario_of(file: Path, stated: dict[str, object], overrides: dict[str, object]) -> Scenario:
    if "sites" not in stated:
        raise InputError('It names no layer. Add a line such as sites = "bins.geojson".')
    try:
        sites = values.path(stated.pop("sites"))
    except InputError as error:
        raise InputError(f"sites: {error}") from None
    given = {name: _beside(file, value) for name, value in read_options(stated).items()}
    return Scenario(file.parent / sites, given | overrides, file)


def _beside(file: Path, value: object) -> object:
    """Make the paths in a value relative to the file that states them."""
    if isinstance(value, tuple):
        return tuple(_beside(file, item) for item in value)
    return file.parent / value if isinstance(value, Path) else value
