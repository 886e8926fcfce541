"""mprp-gis inspect."""

import datetime as dt
import logging
import math
import os
import re
import shlex
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import TYPE_CHECKING

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.options import LayerOptions, flag_of
from mprp_gis.scenario.scenario import Scenario, read_options

if TYPE_CHECKING:
    from mprp_gis.layers.inspection import Inspection

_SITES_PER_TRUCK = 150
_KM_PER_TRUCK = 40
_FIELDS_SHOWN = 40
_WEDNESDAY = 2


@click.command(
    cls=Command, short_help="Show how a file is understood, and a command to start from."
)
@click.argument("file")
@with_options(LayerOptions)
def inspect(file: str, **flags: object) -> None:
    """Show how a file of sites or streets is understood, and a command to start from.

    \b
    Example:
      mprp-gis inspect bins.csv --where type=glass
    """
    options = read_options(given(flags))
    chosen = Scenario(Path(file), options)

    from mprp_gis.layers.inspection import inspect_layer

    with _remarks() as remarks:
        found = inspect_layer(
            file,
            id=chosen.id,
            where=chosen.where,
            layer=chosen.layer,
            crs=chosen.crs,
            x=chosen.x,
            y=chosen.y,
            decimal=chosen.decimal,
            encoding=chosen.encoding,
        )
    levels = {record.getMessage(): record.levelno for record in remarks}
    notes = [message for message, level in levels.items() if level < logging.WARNING]
    doubts = [message for message, level in levels.items() if level >= logging.WARNING]
    sections = {
        file: _overview(found),
        "Fields": _fields(found),
        "How it is read": notes,
        "Doubts": doubts or ["None."],
        "To drive on these streets, add to a plan's options": [_typed(_words(_roads(file, found)))]
        if found.km
        else [],
        "To start from (the depot, the fleet and any fixed quantity are made up)": [
            _typed(["mprp-gis", "plan", file, *_words(_settings(file, options, found))])
        ],
    }
    blocks = (
        "\n  ".join([f"{title}:", *"\n".join(lines).splitlines()])
        for title, lines in sections.items()
        if lines
    )
    console.say("\n\n".join(blocks))


@contextmanager
def _remarks() -> Iterator[list[logging.LogRecord]]:
    """Collect what reading logs, which here is the result and no aside."""
    logger, collector = logging.getLogger("mprp_gis.layers"), BufferingHandler(sys.maxsize)
    logger.addHandler(collector)
    logger.propagate = False
    try:
        yield collector.buffer
    finally:
        logger.propagate = True
        logger.removeHandler(collector)


def _overview(found: "Inspection") -> list[str]:
    code = found.crs.to_authority()
    west, south, east, north = found.extent
    return [
        f"rows    {found.rows:,}, of which {found.usable:,} have a usable position",
        *([f"streets {found.km:,.1f} km"] if found.km else []),
        f"CRS     {found.crs.name}" + (f" ({':'.join(code)})" if code else ""),
        f"extent  longitude {west:.5f} to {east:.5f}, latitude {south:.5f} to {north:.5f}",
    ]


def _fields(found: "Inspection") -> list[str]:
    from mprp_gis.layers.names import listed

    if not found.fields:
        return ["None."]
    # OpenStreetMap's tags run to hundreds, most of them on a few rows.
    fullest = sorted(found.fields, key=lambda field: -field.filled)[:_FIELDS_SHOWN]
    fields = [field for field in found.fields if field in fullest]
    cells = [(f.name, f.kind, f"{f.filled:,}", f"{f.distinct:,}") for f in fields]
    lines = console.table([("name", "kind", "filled", "distinct"), *cells])
    examples = ["commonest", *(field.examples for field in fields)]
    lines = [f"{line}  {example}".rstrip() for line, example in zip(lines, examples, strict=True)]
    others = [field.name for field in found.fields if field not in fullest]
    return [*lines, f"and {listed(others)}"] if others else lines


def _roads(file: str, found: "Inspection") -> dict[str, object]:
    return {"roads": file, "oneway": found.likely.get("oneway")}


def _settings(file: str, options: Mapping[str, object], found: "Inspection") -> dict[str, object]:
    """Return options that run as they stand, with a fleet that can hold everything."""
    vehicles = math.ceil(found.km / _KM_PER_TRUCK if found.km else found.usable / _SITES_PER_TRUCK)
    capacity = max(1.2 * found.amounts.sum() / vehicles, found.amounts.max(), 1)
    streets: dict[str, object] = {}
    if found.km:
        streets = {**_roads(file, found), "door_to_door": True, "quantity": "100/km"}
        capacity *= 100
    step = 10 ** max(0, len(str(int(capacity))) - 2)
    today = dt.date.today()
    wednesday = today + dt.timedelta(days=(_WEDNESDAY - today.weekday()) % 7)
    return {
        **options,
        "depot": "{:.5f},{:.5f}".format(*found.middle),
        "quantity": 1,
        **streets,
        **found.likely,
        "date": wednesday if found.needs_date else None,
        "days": 7 if "per_day" in found.likely else None,
        "vehicles": vehicles,
        "capacity": math.ceil(capacity / step) * step,
        "out": "out",
    }


def _words(settings: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in settings.items():
        for item in value if isinstance(value, tuple) else [value]:
            if item is not None:
                words += [flag_of(name)] if item is True else [flag_of(name), str(item)]
    return words


def _typed(words: list[str]) -> str:
    """Return words as they must be typed. Bare, `fill>=70` would write a file on any system."""
    if os.name != "nt":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w.:/\\-]+", word) else _quoted(word) for word in words)


def _quoted(word: str) -> str:
    # Windows takes backslashes for escapes only before a quotation mark.
    return '"' + re.sub(r'(\\*)("|$)', r"\1\1\2", word).replace('"', '""') + '"'
