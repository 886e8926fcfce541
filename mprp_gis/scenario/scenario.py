"""A layer of sites with checked options: all that a run needs to be told."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, TypedDict

from mprp_gis.scenario import values
from mprp_gis.scenario.numbers import as_number
from mprp_gis.scenario.options import OPTIONS, Method, Options, flag_of, key_of
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import is_file

Setting: TypeAlias = "str | float | list[Setting]"
Settings: TypeAlias = dict[str, Setting]


class SolverArguments(TypedDict):
    """The keywords of `solve` that options stand for."""

    method: Method
    time_limit: float | None
    iterations: int | None
    threads: int | None
    seed: int
    epsilon: float
    bound_seconds: float | None


@dataclass(frozen=True, eq=False)
class Scenario(Options):
    """The `sites`, the options that were `given`, and the scenario `file` if there was one.

    Each option is an attribute, which has its default where it was not given.
    """

    sites: values.Table
    given: Mapping[str, object]
    file: Path | None = None

    @property
    def measures(self) -> tuple[tuple[str, float], ...]:
        """The field and the capacity of each further measure of the load."""
        parts = (measure.rpartition("=") for measure in self.load)
        return tuple((field, float(capacity)) for field, _, capacity in parts)

    @property
    def starts_from_levels(self) -> bool:
        """Whether several days begin with the levels that the user gives, and so do not repeat."""
        return self.per_day is not None and "initial" in self.given

    @property
    def has_one_window(self) -> bool:
        """Whether a site or tip is open in its longest window only, as in release 1."""
        return self.rules == 1 and self.days is None

    def changed(self, options: Mapping[str, object]) -> "Scenario":
        """Return this scenario with other values for some options."""
        return Scenario(self.sites, {**self.given, **read_options(options)}, self.file)

    def for_solver(self) -> SolverArguments:
        """Return the options that go to the solver as they are."""
        return SolverArguments(
            method=self.method,
            time_limit=self.time_limit,
            iterations=self.iterations,
            threads=self.threads,
            seed=self.seed,
            epsilon=self.epsilon,
            bound_seconds=self.bound_seconds,
        )

    def files(self) -> list[Path]:
        """Return the files that a run reads and must not overwrite.

        An earlier plan is not among them: to repeat or improve it in place is the user's wish.
        """
        named = [self.sites, *self.tip, self.depot, self.fleet, self.roads]
        plans = [self.file, self.start_from]
        named += [path for path in plans if isinstance(path, Path) and path.name != "plan.json"]
        return [path for path in named if isinstance(path, Path) and is_file(path)]

    def settings(self, *, omit: Collection[str], fields: Collection[str]) -> Settings:
        """Return what repeats this run from any folder. `fields` are the layer's own."""
        settings = {"sites": plain(self.sites)}
        for name, option in OPTIONS.items():
            value = self.given.get(name, option.default)
            if name in omit or value is None or (option.many and not value):
                continue
            if option.metavar == "FIELD|N" and value not in fields:
                number = as_number(value)
                value = value if number is None else number
            settings[key_of(name)] = plain(value)
        return settings


def name_of(key: str, known: Collection[str] = OPTIONS) -> str:
    """Return the Python name of an option, however it is spelt."""
    word = str(key).strip().lstrip("-").lower().replace("-", "_").replace(" ", "_")
    for name in (word, f"{word}_"):
        if name in known:
            return name
    near = [name for name in known if len(word) > 2 and word in name]
    near = near or difflib.get_close_matches(word, known)
    advice = f"Did you mean {' or '.join(near)}?" if near else f"There are {', '.join(known)}."
    raise InputError(f'There is no option "{key}". {advice}')


def read_options(options: Mapping[str, object]) -> dict[str, object]:
    """Check options, and return them by their Python names. None stands for not given."""
    checked = {}
    for key, value in options.items():
        name = name_of(key)
        if value is not None:
            try:
                checked[name] = OPTIONS[name].read(value)
            except InputError as error:
                raise InputError(f"{flag_of(name)}: {error}") from None
    return checked


def plain(value: object) -> Setting:
    """Return an option's value as JSON can hold it."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, Path):
        return str(value.resolve())
    return value if isinstance(value, str | int | float) else values.IN_MEMORY
