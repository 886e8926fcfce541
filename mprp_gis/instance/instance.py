"""All that a scenario's files have said, and the Problem that it makes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mprp_gis.instance.fleet import depots_of
from mprp_gis.instance.places import Places
from mprp_gis.instance.statement import Statement, statement_of
from mprp_gis.layers import Place, Sites, Truck
from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.travel import Travel


@dataclass(frozen=True, kw_only=True, eq=False)
class Instance:
    """Sites, trucks and tips, with the travel between them, in km and minutes.

    A tip is a place of its own even at a depot, because it has its own hours and takes time.
    `tips` lists one with several windows once for each. The trucks that are `off_work` on every
    planned day are no part of the problem.
    """

    scenario: Scenario
    sites: Sites
    trucks: Sequence[Truck]
    tips: Sequence[Place]
    layout: Places
    off_work: Sequence[Truck] = ()

    @cached_property
    def problem(self) -> Problem:
        """What the solvers are given."""
        return Problem(**self.travel.problem_arguments(), **self.statement())

    @property
    def travel(self) -> Travel:
        """The travel between the problem's places."""
        return self.layout.travel

    @cached_property
    def anchors(self) -> list[Place]:
        """The first places of the problem: the depots, and then the tips."""
        return [*depots_of(self.trucks), *self.tips]

    @property
    def rows(self) -> IntArray:
        """The row of each place in the table of sites, or its first; -1 for depots and tips."""
        return self.layout.rows

    @cached_property
    def places(self) -> IntArray:
        """The first place of each row; -1 for one that is left out of the problem."""
        places = np.full(len(self.sites.table), -1)
        firsts = self.layout.members.drop_duplicates("row")
        places[firsts["row"]] = firsts["place"]
        return places

    @cached_property
    def left_out(self) -> NDArray[np.object_]:
        """Why each row is left out of the problem; "" for those that are in it."""
        reasons = np.array(self.sites.table["reason"], dtype=object)
        reasons[list(self.layout.unserved)] = list(self.layout.unserved.values())
        return reasons

    @cached_property
    def lonlat(self) -> FloatArray:
        """The position of each place, or of the first row that it serves."""
        firsts = self.layout.members.drop_duplicates("place")[["lon", "lat"]]
        return np.vstack([[(place.lon, place.lat) for place in self.anchors], firsts])

    @cached_property
    def is_line(self) -> BoolArray:
        """Whether each row is served along a line."""
        return np.asarray(self.sites.table["line"].notna())

    @property
    def site_count(self) -> int:
        """How many rows are in the problem."""
        return int((self.places >= 0).sum())

    @cached_property
    def earns_nothing(self) -> bool:
        """Whether no site has a price."""
        return not self.sites.table["price"][self.places >= 0].any()

    @cached_property
    def requires_all(self) -> bool:
        """Whether the user requires every site that can be served."""
        return bool(self.sites.table["required"][self.places >= 0].all())

    @property
    def cost_first(self) -> bool:
        """Whether people will judge a plan by its cost: nothing is earned, or all is required."""
        if not self.site_count:
            return bool(self.sites.table["required"].all())
        return self.earns_nothing or self.requires_all

    def label(self, place: int) -> str:
        """Return what the user calls a place."""
        if place < len(self.anchors):
            name = self.anchors[place].name
            return f"the {name}" if name in ("depot", "tip") else name
        return f"site {self.sites.table['site_id'].iloc[self.rows[place]]}"

    def statement(self) -> Statement:
        """Return the arguments of Problem, but for those of travel."""
        return statement_of(
            self.scenario,
            self.sites,
            self.layout,
            trucks=self.trucks,
            off_work=self.off_work,
            tips=self.tips,
        )
