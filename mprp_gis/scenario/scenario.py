"""A layer of sites with checked options: all that a run needs to be told."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mprp_gis.scenario import values
from mprp_gis.scenario.options import OPTIONS, flag_of, key_of
from mprp_gis.support.errors import InputError


@dataclass(frozen=True, eq=False)
class Scenario:
    """The `sites`, the options that were `given`, and the scenario `file` if there was one."""

    sites: Any
    given: Mapping[str, Any]
    file: Path | None = None

    def __getitem__(self, name: str) -> Any:
        return self.given.get(name, () if OPTIONS[name].many else OPTIONS[name].default)

    def pick(self, *names: str) -> dict[str, Any]:
        """Return options as keyword arguments, without those that have no value."""
        return {name: self[name] for name in names if self[name] is not None}

    def changed(self, options: Mapping[str, Any]) -> "Scenario":
        """Return this scenario with other values for some options."""
        return Scenario(self.sites, {**self.given, **read_options(options)}, self.file)

    def files(self) -> list[Path]:
        """Return the files that a run reads and must not overwrite.

        An earlier plan is not among them: to repeat or improve it in place is the user's wish.
        """
        named = [self.sites, *self["tip"], self["depot"], self["fleet"], self["roads"]]
        plans = [self.file, self["start_from"]]
        named += [path for path in plans if isinstance(path, Path) and path.name != "plan.json"]
        return [path for path in named if isinstance(path, Path) and path.is_file()]

    def settings(self, *, omit: Collection[str], fields: Collection[str]) -> dict[str, Any]:
        """Return what repeats this run from any folder. `fields` are the layer's own."""
        settings = {"sites": _plain(self.sites)}
        for name, option in OPTIONS.items():
            value = self[name]
            if name in omit or value is None or (option.many and not value):
                continue
            if option.read is values.field_or_amount and value not in fields:
                number = values.as_number(value)
                value = value if number is None else number
            settings[key_of(name)] = _plain(value)
        return settings


def name_of(key: str, known: Collection[str] = OPTIONS) -> str:
    """Return the Python name of an option, however it is spelt."""
    word = str(key).strip().lstrip("-").replace("-", "_")
    for name in (word, f"{word}_"):
        if name in known:
            return name
    near = [name for name in known if len(word) > 2 and word.lower() in name]
    near = near or difflib.get_close_matches(word.lower(), known)
    advice = f"Did you mean {' or '.join(near)}?" if near else f"There are {', '.join(known)}."
    raise InputError(f'There is no option "{key}". {advice}')


def read_options(options: Mapping[str, Any], known: Collection[str] = OPTIONS) -> dict[str, Any]:
    """Check options, and return them by their Python names. None stands for not given."""
    checked = {}
    for key, value in options.items():
        name = name_of(key, known)
        if value is not None:
            try:
                checked[name] = _read(name, value)
            except InputError as error:
                raise InputError(f"{flag_of(name)}: {error}") from None
    return checked


def _read(name: str, value: Any) -> Any:
    option = OPTIONS[name]
    if not option.many:
        return option.read(value)
    # Two numbers are one place, where two of anything else are two values.
    several = isinstance(value, list | tuple) and all(values.as_number(v) is None for v in value)
    return tuple(option.read(item) for item in (value if several else [value]))


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Path):
        return str(value.resolve())
    return value if isinstance(value, str | int | float) else values.IN_MEMORY
