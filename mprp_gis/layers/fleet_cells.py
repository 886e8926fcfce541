"""A fleet's shifts, breaks and places, each of which may stand in one column or in several."""

import math

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.positions.locating import locate
from mprp_gis.layers.values.times import read_times
from mprp_gis.support.clock import DAY, format_time, parse_span


def read_cells(layer: Layer, columns: dict[str, str], shift: str, crs: object) -> pd.DataFrame:
    """Return each row's name, shift, break, start and end in the form of the options."""

    def column(key: str) -> pd.Series:
        return layer.text(columns[key]) if key in columns else pd.Series("", layer.fields.index)

    def times(key: str, gap: str = "") -> pd.Series:
        if key not in columns:
            return pd.Series(gap, layer.fields.index)
        minutes = read_times(layer, columns[key])
        in_utc = column(key).str.contains("(?:Z|UTC|GMT|[+]00:?00)$")
        layer.fault(in_utc, columns[key], "which is in UTC", "Give the local time.")
        return minutes.map(
            lambda time: gap if math.isnan(time) else format_time(time, seconds=True)
        )

    cells = pd.DataFrame({key: column(key) for key in ("name", "shift", "break", "start", "end")})
    first, last = _default_shift(shift)
    starts, ends = times("shift_start", first), times("shift_end", last)
    break_window = times("break_from") + "-" + times("break_to")
    joined = {
        "shift": starts + "-" + ends,
        "break": _breaks(layer, columns.get("break_minutes"), break_window),
        "start": column("start_lon") + ";" + column("start_lat"),
        "end": column("end_lon") + ";" + column("end_lat"),
    }
    for key, parts in joined.items():
        cells[key] = cells[key].mask(cells[key] == "", parts.replace(["@-", ";"], ""))
    layer.doubt(
        column("shift_end").str.fullmatch(r"[1-9]([:.]\d\d)?") & (ends < starts) & (starts < "12"),
        "the shift ends on the next morning. If the afternoon is meant, use the 24-hour clock.",
    )
    if layer.has_geometry:
        points = locate(layer, fallback_crs=crs).points
        cells["start"] = cells["start"].mask(
            cells["start"] == "", points.to_wkt(rounding_precision=-1).fillna("")
        )
    return cells


def _default_shift(shift: str) -> tuple[str, str]:
    """Return --shift's two ends. A night's end is a clock time, to suit a start on either day."""
    start, end = parse_span(shift)
    return format_time(start), format_time(end - DAY if DAY < end <= start + DAY else end)


def _breaks(layer: Layer, column: str | None, window: pd.Series) -> pd.Series:
    """Join the minutes in a column to the windows in which the breaks may start."""
    if column is None:
        return "@" + window
    minutes = layer.text(column)
    timeless = (window == "-") & ~minutes.isin(["", "0"])
    layer.fault(timeless, column, "with no time for it", 'Give "break_from" and "break_to" too.')
    return (minutes + "@" + window).mask(minutes == "0", "none")
