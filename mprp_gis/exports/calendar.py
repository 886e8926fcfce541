"""The calendar of a plan for several days: a row for each site, and a column for each day."""

from collections import defaultdict
from pathlib import Path

import pandas as pd

from mprp_gis.exports.spreadsheets import write_rows
from mprp_gis.exports.titles import site_labels
from mprp_gis.exports.values import texts
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, path: Path) -> None:
    """Write the calendar as a table for a spreadsheet."""
    table = calendar(rounds)
    write_rows(path, [table.columns, *table.itertuples(index=False)])


def calendar(rounds: Rounds) -> pd.DataFrame:
    """Return each site's days, with the truck that comes on each. A skipped site has none."""
    days = range(1, len(rounds.week.names) + 1) if rounds.week else range(0)
    visits = rounds.stops[rounds.stops["kind"] == "site"]
    trucks: dict[str, dict[int, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    for site, day, truck in zip(
        texts(visits["site_id"]), visits["day"], visits["vehicle"], strict=True
    ):
        trucks[site][day][truck] = None
    labels = {
        site: label
        for table in (visits, rounds.skipped)
        for site, label in zip(
            texts(table["site_id"]), site_labels(table, rounds.fields), strict=True
        )
    }
    # A site that needs no visit in these days is in neither table.
    sites = dict.fromkeys([*(rounds.week.site_ids if rounds.week else []), *labels])
    rows = [
        (
            *(site, labels.get(site, ""), len(trucks[site])),
            ";".join(map(str, sorted(trucks[site]))),
            *(";".join(trucks[site].get(day, ())) for day in days),
        )
        for site in sites
    ]
    names = ["site_id", "label", "visits", "days", *(f"day_{day}" for day in days)]
    table = pd.DataFrame(rows, columns=names)
    return table if any(labels.values()) else table.drop(columns="label")
