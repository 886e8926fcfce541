"""What the caller gets: a plan's totals and tables, its map, and a way to save it."""

from collections.abc import Iterable
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from mprp_gis.exports.formats import chosen_formats
from mprp_gis.rounds import Rounds
from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario import values
from mprp_gis.support.files import StrPath

if TYPE_CHECKING:
    import folium
    import geopandas as gpd


class Plan:
    """The rounds of one or more days. docs/outputs.md lists the fields of its WGS84 tables.

    The tables and the summary are yours to change: `map` and `save` keep to the audited plan.
    """

    def __init__(
        self,
        rounds: Rounds,
        *,
        tiles: str | None = None,
        formats: str | Iterable[str] = (),
        inputs: Iterable[StrPath] = (),
    ) -> None:
        self._rounds = rounds
        self._tiles = tiles
        self._formats = chosen_formats(formats)
        # Absolute, because the working folder may change before the plan is saved.
        self._inputs = [Path(path).absolute() for path in inputs]

    @cached_property
    def summary(self) -> Summary:
        """The totals and settings, as in plan.json but with absolute paths."""
        return deepcopy(self._rounds.summary)

    @property
    def profit(self) -> float:
        """Revenue less cost."""
        return float(self._rounds.summary["profit"])

    @property
    def bound(self) -> float | None:
        """A profit that no plan can exceed, if one is known."""
        bound = self._rounds.summary["bound"]
        return None if bound is None else float(bound)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search early."""
        return bool(self._rounds.summary["interrupted"])

    @cached_property
    def routes(self) -> "gpd.GeoDataFrame":
        """A line and totals for each vehicle that goes out, and each day."""
        return self._rounds.routes.copy()

    @cached_property
    def stops(self) -> "gpd.GeoDataFrame":
        """A point for each call at a depot, site or tip and for each break, in driving order."""
        return self._rounds.stops.copy()

    @cached_property
    def skipped(self) -> "gpd.GeoDataFrame":
        """The sites that are not served, each with its reason."""
        return self._rounds.skipped.copy()

    def map(self, tiles: str | None = None) -> "folium.Map":
        """Draw the plan on a new folium map. `tiles` is a provider's name, a URL or "none"."""
        from mprp_gis.exports.map import build_map

        return build_map(self._rounds, tiles or self._tiles)

    def save(self, folder: StrPath, formats: str | Iterable[str] | None = None) -> None:
        """Write the five standard files and the exports in `formats`: all of them, or none.

        Without `formats`, they are those that the plan was asked for.
        """
        from mprp_gis.exports.folder import write_folder

        write_folder(
            self._rounds,
            values.path(folder),
            formats=self._formats if formats is None else formats,
            tiles=self._tiles,
            inputs=self._inputs,
        )

    def __repr__(self) -> str:
        summary = self._rounds.summary
        served, skipped = summary["sites_served"], summary["sites_skipped"]
        broken = len(summary.get("violations", ()))
        remark = f", broken rules {broken:,}" if broken else ""
        lead = (
            f"cost {summary['cost']:,.2f}"
            if self._rounds.cost_first
            else f"profit {self.profit:,.2f}"
        )
        return (
            f"<Plan: {lead}, vehicles {self._rounds.routes['vehicle'].nunique()}, "
            f"sites served {served:,} of {served + skipped:,}{remark}>"
        )

    def _repr_html_(self) -> str:
        """Show the map in a notebook; its panel has the totals."""
        return str(self.map()._repr_html_())
