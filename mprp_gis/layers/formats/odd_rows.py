"""Rows of a table that hold no data: units under the field names, and totals at the end."""

import math
import re
from collections.abc import Sequence

from mprp_gis.layers.cells import text
from mprp_gis.layers.names import comparable, plain
from mprp_gis.layers.values.numerals import parse_number
from mprp_gis.layers.values.units import is_unit

Cells = Sequence[object]

TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "totaal", "totale", "yhteensa")

_LIKE_A_UNIT = re.compile(
    r"\[\D+\d?\]|\(\D+\d?\)|#[a-z+_ ]+|-|°.?|(decimal )?deg(rees?)?\w*|grad|dd|wgs ?84|epsg:\d+"
    r"|hh?[:.]mm.*|uhr|text|number",
    re.IGNORECASE,
)


def units_in(first: Cells, header: Cells, below: Sequence[Cells]) -> dict[int, str]:
    """Return the cells of the first row by their column, if they are units that head numbers."""
    # A name that is merged down over the row of units stands in it too.
    cells = {i: text(c) for i, c in enumerate(first) if text(c) and c not in header[i : i + 1]}
    bare = {i: comparable(cell).strip("([]) ").removeprefix("in ") for i, cell in cells.items()}
    if below and not "".join(cells.values()).strip("-–:"):
        return bare
    known = [i for i in cells if is_unit(bare[i]) or _LIKE_A_UNIT.fullmatch(cells[i])]
    telling = [i for i in known if cells[i].lower() not in ("-", "x")]
    headed = (text(row[i]) for row in below for i in telling if i < len(row))
    heads_numbers = any(re.fullmatch(r"[-+]?\d[\d\W]*", cell) for cell in headed)
    has_figures = any(re.search(r"\d", cells[i]) for i in cells.keys() - known)
    return bare if 2 * len(known) > len(cells) and heads_numbers and not has_figures else {}


def ends_in_totals(rows: Sequence[Cells]) -> bool:
    """Tell whether the last row is called a total and is one. Total is also a petrol station."""
    if len(rows) < 3 or not any(plain(text(cell)) in TOTALS for cell in rows[-1]):
        return False

    def adds_up(column: int, mark: str) -> bool:
        *parts, total = (parse_number(row[column], mark) for row in rows if column < len(row))
        parts = [part for part in parts if part > 0]
        return len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=1e-4)

    # Ids of 1, 2 and 3 add up too, so a row that is filled like any other needs more than that.
    sums = [i for i in range(len(rows[-1])) if adds_up(i, ".") or adds_up(i, ",")]
    has_gaps = sum(bool(text(cell)) for cell in rows[-1]) < sum(bool(text(c)) for c in rows[-2])
    return len(sums) > (0 if has_gaps else 1)
