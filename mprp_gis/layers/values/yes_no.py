"""Cells that say yes or no."""

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import plain

_YES = """1 1.0 1,0 -1 true t yes y x ✓ ✔ ☑ ja j oui si sim tak ano kylla wahr vrai waar verdadero
    verdadeiro vero prawda sant tosi required"""
_NO = """0 0.0 0,0 - ☐ false f no n nein nee nej nei non nao nie ne ei falsch faux onwaar falso
    fałsz falskt epatosi optional"""


def read_yes_no(layer: Layer, column: str) -> pd.Series:
    """Return whether each cell says yes. An empty one says no."""
    cells = layer.text(column)
    words = cells.map({cell: plain(cell) if cell.isalpha() else cell for cell in set(cells)})
    yes = words.isin(_YES.split())
    unclear = ~yes & ~words.isin(["", *_NO.split()])
    layer.fault(unclear, column, "neither yes nor no", "Write yes or no, or 1 or 0.")
    return yes
