"""Lay out a plot of profit or cost against one varied option, for the page's template to draw."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import cycle
from statistics import fmean
from typing import NamedTuple

from mprp_gis.exports.colours import PALETTE
from mprp_gis.scenario.numbers import as_number
from mprp_gis.sweeps.trials import Trial

LEFT, RIGHT, TOP, BOTTOM = 80, 700, 16, 300
_INSET = 40
_MOST_LABELS = 12


class Series(NamedTuple):
    """The plans that agree in all else but the seed: a dot for each, and a line of their means.

    There is no line between values that have nothing in between, such as districts or seeds.
    """

    name: str
    colour: str
    dots: list[tuple[float, float, Trial]]
    line: list[tuple[float, float]]


class Chart(NamedTuple):
    """A plot, with the position of each label on its axes."""

    option: str
    across: list[tuple[float, str]]
    up: list[tuple[float, str]]
    series: list[Series]


def charts_of(trials: Sequence[Trial], figure: Callable[[Trial], float]) -> list[Chart]:
    """Return a chart for each varied option. The seed gets one only if nothing else varies."""
    done = [trial for trial in trials if trial.summary]
    options = [option for option in trials[0].labels if option != "seed"] or ["seed"]
    return [_chart(option, done, figure) for option in options]


def _chart(option: str, trials: Sequence[Trial], figure: Callable[[Trial], float]) -> Chart:
    x_of = _across(list(dict.fromkeys(trial.labels[option] for trial in trials)))
    ticks = _round_numbers([figure(trial) for trial in trials])
    y_of = _scale(ticks[0], ticks[-1], BOTTOM, TOP)
    groups = defaultdict(list)
    for trial in trials:
        others = [f"{k} {label}" for k, label in trial.labels.items() if k not in (option, "seed")]
        dot = (x_of[trial.labels[option]], y_of(figure(trial)), trial)
        groups[", ".join(others)].append(dot)
    is_scale = all(as_number(label) is not None for label in x_of) and option != "seed"
    series = [
        Series(name, colour, dots, _means(dots) if is_scale else [])
        for (name, dots), colour in zip(groups.items(), cycle(PALETTE))
    ]
    across = sorted((x, label) for label, x in x_of.items())
    up = [(y_of(tick), f"{tick:,.10g}") for tick in ticks]
    return Chart(option, across[:: math.ceil(len(across) / _MOST_LABELS)], up, series)


def _across(labels: list[str]) -> dict[str, float]:
    """Place numbers to scale, and anything else at even steps."""
    numbers = [number for label in labels if (number := as_number(label)) is not None]
    steps: Sequence[float] = numbers if len(numbers) == len(labels) else range(len(labels))
    scale = _scale(min(steps), max(steps), LEFT + _INSET, RIGHT - _INSET)
    return {label: scale(step) for label, step in zip(labels, steps, strict=True)}


def _scale(low: float, high: float, start: float, end: float) -> Callable[[float], float]:
    def position(value: float) -> float:
        share = (value - low) / (high - low) if high > low else 0.5
        return round(start + share * (end - start), 1)

    return position


def _round_numbers(values: list[float]) -> list[float]:
    """Return about five round numbers that enclose the values."""
    low, high = min(values), max(values)
    rough = max(high - low, abs(high) / 100) / 5 or 1.0
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    first, last = math.floor(low / step), math.ceil(high / step)
    return [count * step for count in range(first, max(last, first + 1) + 1)]


def _means(dots: list[tuple[float, float, Trial]]) -> list[tuple[float, float]]:
    heights = defaultdict(list)
    for x, y, _ in dots:
        heights[x].append(y)
    return [(x, round(fmean(heights[x]), 1)) for x in sorted(heights)]
