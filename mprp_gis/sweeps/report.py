"""A sweep's outcome: its table, sweep.csv and the page that plots it."""

import codecs
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from mprp_gis.exports.spreadsheets import write_rows
from mprp_gis.exports.templating import render
from mprp_gis.exports.values import text
from mprp_gis.scenario.numbers import as_number
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support.files import staged
from mprp_gis.sweeps import chart
from mprp_gis.sweeps.ranking import Verdict, rank
from mprp_gis.sweeps.trials import Trial

TABLE, PAGE = "sweep.csv", "sweep.html"

_FIGURES = ("profit", "distance_km", "sites_served", "vehicles_used", "revenue", "cost", "bound")
_COUNTS = ("sites_served", "vehicles_used", "required_missed")


def table_of(trials: Sequence[Trial]) -> pd.DataFrame:
    """Return a row for each trial. A varied option whose values are all numbers has numbers."""
    table = pd.DataFrame(_rows(trials)).astype(dict.fromkeys(_COUNTS, "Int64"))
    for option in trials[0].labels:
        if all(as_number(label) is not None for label in table[option]):
            table[option] = pd.to_numeric(table[option], errors="coerce")
    return table


def write(base: Scenario, trials: Sequence[Trial]) -> None:
    """Write the table and the page of a sweep in which at least one plan is finished."""
    rows = _rows(trials)
    title = base.sites.stem if isinstance(base.sites, Path) else "Sweep"
    with staged(base.out, inputs=base.files()) as stage:
        write_rows(stage / TABLE, [rows[0], *(row.values() for row in rows)])
        _drop_needless_mark(stage / TABLE)
        (stage / PAGE).write_text(_page(text(title), trials), encoding="utf-8")


def _drop_needless_mark(table: Path) -> None:
    """Excel needs a byte-order mark only beyond ASCII, and scripts take it for part of a name."""
    content = table.read_bytes().removeprefix(codecs.BOM_UTF8)
    if content.isascii():
        table.write_bytes(content)


def _rows(trials: Sequence[Trial]) -> list[dict[str, object]]:
    return [_row(trial, verdict) for trial, verdict in rank(trials).verdicts.items()]


def _row(trial: Trial, verdict: Verdict) -> dict[str, object]:
    summary = trial.summary
    return {
        **trial.labels,
        **{name: summary and summary.get(name) for name in _FIGURES},
        "required_missed": len(summary["required_missed"]) if summary else None,
        "status": trial.status,
        "folder": trial.folder if summary else "",
        "error": trial.error,
        "verdict": verdict,
    }


def _page(title: str, trials: Sequence[Trial]) -> str:
    ranking = rank(trials)
    charts = chart.charts_of(trials, ranking.figure)
    return render(
        PAGE, __package__, title=title, trials=trials, ranking=ranking, charts=charts, frame=chart
    )
