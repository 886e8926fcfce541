"""The combinations of a sweep, each with its folder and, in time, its outcome."""

import hashlib
import logging
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Literal

from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario.declaring import options_of
from mprp_gis.scenario.numbers import as_number
from mprp_gis.scenario.options import OutputOptions, flag_of, key_of
from mprp_gis.scenario.scenario import name_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

MOST_TRIALS = 2000
_LONGEST_NAME = 80
# Left out, these are absent. Any other option has a default, or its value is worked out.
_OPTIONAL_THINGS = """tip break_ roads fleet required where start_from hold balance max_hours load
    served_by on_days"""


@dataclass(eq=False)
class Trial:
    """One value for each varied option. A plan is `kept` when an earlier sweep made it."""

    options: dict[str, object]
    labels: dict[str, str]
    status: Literal["waiting", "planned", "kept", "failed"] = "waiting"
    summary: Summary | None = None
    error: str = ""

    def __str__(self) -> str:
        return " ".join(f"{key}={label}" for key, label in self.labels.items())

    @property
    def combination(self) -> str:
        """Its name without the seed, which the trials that differ only by chance share."""
        return " ".join(f"{key}={label}" for key, label in self.labels.items() if key != "seed")

    @property
    def totals(self) -> Summary:
        """The summary of a trial that is finished."""
        assert self.summary is not None
        return self.summary

    @property
    def folder(self) -> str:
        """A name that any file system takes, and that no other combination has."""
        name = "_".join(f"{key}-{label}" for key, label in self.labels.items())
        if len(name) <= _LONGEST_NAME and all(map(_is_plain, self.labels.values())):
            return name
        safe = re.sub(r"[^a-z0-9._]+", "-", name.lower())[:_LONGEST_NAME]
        return f"{safe}_{hashlib.sha256(ascii(self.labels).encode()).hexdigest()[:8]}"


def trials_of(vary: Mapping[str, Iterable[object]]) -> list[Trial]:
    """List every combination. Values are checked later, so that a bad one fails on its own."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError('Nothing is varied. Give vary={"vehicles": [2, 3, 4]} or the like.')
    choices: dict[str, dict[str, object]] = {}
    for key, its_values in vary.items():
        name = name_of(key)
        if name in options_of(OutputOptions):
            raise InputError(f"{flag_of(name)} does not change a plan. Vary another option.")
        if name in choices:
            raise InputError(f"{flag_of(name)} is varied twice. List all its values at once.")
        choices[name] = _labelled(name, its_values)
    count = math.prod(map(len, choices.values()))
    if count > MOST_TRIALS:
        raise InputError(f"That makes {count:,} plans. Vary less, for {MOST_TRIALS:,} at most.")
    return [
        Trial(
            options={name: value for name, (_, value) in zip(choices, pairs, strict=True)},
            labels={key_of(name): label for name, (label, _) in zip(choices, pairs, strict=True)},
        )
        for pairs in product(*(labelled.items() for labelled in choices.values()))
    ]


def _labelled(name: str, its_values: object) -> dict[str, object]:
    listed = (
        its_values if isinstance(its_values, Iterable) and not isinstance(its_values, str) else ()
    )
    unset = "none" if name in _OPTIONAL_THINGS.split() else "default"
    labelled = {}
    for number, value in enumerate(listed, 1):
        label = unset if value is None else _label(value, number)
        if label in labelled:
            logger.warning(
                "%s=%s is listed twice, and planned once. A decimal needs a point, as in 0.25.",
                key_of(name),
                label,
            )
        labelled[label] = value
    if not labelled:
        raise InputError(f"{key_of(name)} has no values in a list. Give one, such as [2, 3, 4].")
    return labelled


def _label(value: object, number: int) -> str:
    if hasattr(value, "columns") or hasattr(value, "edges"):
        return f"table {number}"
    if isinstance(value, list | tuple):
        return ",".join(_label(item, number) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    figure = None if isinstance(value, str) else as_number(value)
    return str(value) if figure is None else f"{figure:.12g}"


def _is_plain(label: str) -> bool:
    return re.fullmatch(r"[a-z0-9]+(\.[a-z0-9]+)*", label) is not None
