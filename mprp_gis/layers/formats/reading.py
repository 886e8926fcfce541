"""What the user said about how to read a file, and which of its layers that makes ours."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from mprp_gis.layers.names import choices, listed, plain
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

SITES = "sites"


@dataclass(frozen=True, kw_only=True)
class Reading:
    """`layer` and `encoding` are the user's; the rest says what kind of layer is looked for."""

    layer: str | None = None
    encoding: str | None = None
    usual_layers: Sequence[str] = ()
    shape: Literal["Point", "Line", "Either"] = "Point"
    may_be_empty: bool = False
    remedy: str = ""


def pick(name: str, layers: Sequence[str], likely: Sequence[str], reading: Reading) -> str:
    """Return the layer, sheet or packed file that was asked for, or else the only likely one."""
    if reading.layer is not None:
        if reading.layer in layers:
            return reading.layer
        same = [layer for layer in layers if plain(layer) == plain(reading.layer)]
        if len(same) != 1:
            hint = choices(reading.layer, layers, "layers")
            raise InputError(f'{name} has no layer "{reading.layer}". {hint}')
        return same[0]
    if not layers:
        raise InputError(f"{name} is empty: it has no layer that can be read.")
    usual = [layer for layer in layers if plain(layer) in reading.usual_layers]
    # What is called the sites is not the fleet or the tips, however much it looks like data.
    others = [layer for layer in layers if plain(layer) != SITES]
    candidates = usual or [layer for layer in likely if layer in others] or others or layers
    if len(candidates) > 1:
        raise InputError(f"{name} has several layers: {listed(candidates)}. {_remedy(reading)}")
    if len(layers) > 1:
        logger.info('%s: of %s, "%s" is taken.', name, listed(layers), candidates[0])
    return candidates[0]


def warn_of_no_layers(name: str, reading: Reading) -> None:
    """Say so if --layer is given for a format that has none."""
    if reading.layer is not None:
        logger.warning("%s has no layers, so --layer has no effect.", name)


def warn_of_part(name: str, evidence: str) -> None:
    """Say that a server sent only part of what was asked for."""
    logger.warning(
        "%s holds only part of the layer: %s. Fetch the rest too, or the portal's full download.",
        *(name, evidence),
    )


def _remedy(reading: Reading) -> str:
    renaming = "".join(f', or call it "{name}"' for name in reading.usual_layers[:1])
    return reading.remedy or f"Save the one that you mean as a file of its own{renaming}."
