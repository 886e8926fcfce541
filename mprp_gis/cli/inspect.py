"""mprp-gis inspect."""

import logging
import math
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, given, with_options
from mprp_gis.scenario.options import LayerOptions, flag_of
from mprp_gis.scenario.scenario import Scenario, read_options

if TYPE_CHECKING:
    from mprp_gis.layers.inspection import Inspection

_SITES_PER_TRUCK = 150


@click.command(cls=Command)
@click.argument("file")
@with_options(LayerOptions)
def inspect(file: str, **flags: Any) -> None:
    """Show how a file is understood, and a command to start from.

    \b
    Example:
      mprp-gis inspect bins.csv --where type=glass
    """
    options = read_options(given(flags))
    chosen = Scenario(Path(file), options)

    from mprp_gis.layers.inspection import inspect_sites

    with _remarks() as remarks:
        found = inspect_sites(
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
    notes = [record.getMessage() for record in remarks if record.levelno < logging.WARNING]
    doubts = [record.getMessage() for record in remarks if record.levelno >= logging.WARNING]
    sections = {
        file: _overview(found),
        "Fields": _fields(found),
        "How it is read": notes,
        "Doubts": doubts or ["None."],
        "To start from (the depot, the fleet and any fixed quantity are made up)": [
            _command(file, options, found)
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
        f"CRS     {found.crs.name}" + (f" ({':'.join(code)})" if code else ""),
        f"extent  longitude {west:.5f} to {east:.5f}, latitude {south:.5f} to {north:.5f}",
    ]


def _fields(found: "Inspection") -> list[str]:
    if not found.fields:
        return ["None."]
    cells = [(f.name, f.kind, f"{f.filled:,}", f"{f.distinct:,}") for f in found.fields]
    lines = console.table([("name", "kind", "filled", "distinct"), *cells])
    examples = ["commonest", *(field.examples for field in found.fields)]
    return [f"{line}  {example}".rstrip() for line, example in zip(lines, examples, strict=True)]


def _command(file: str, options: Mapping[str, Any], found: "Inspection") -> str:
    """Return a command that runs as it stands, with a fleet that can hold everything."""
    vehicles = math.ceil(found.usable / _SITES_PER_TRUCK)
    capacity = max(1.2 * found.amounts.sum() / vehicles, found.amounts.max(), 1)
    step = 10 ** max(0, len(str(int(capacity))) - 2)
    settings = {
        **options,
        "depot": "{:.5f},{:.5f}".format(*found.middle),
        "quantity": 1,
        **found.likely,
        "vehicles": vehicles,
        "capacity": math.ceil(capacity / step) * step,
        "out": "out",
    }
    words = ["mprp-gis", "plan", file]
    for name, value in settings.items():
        for item in value if isinstance(value, tuple) else [value]:
            words += [flag_of(name), str(item)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
