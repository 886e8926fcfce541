"""The runs of stretches that a stop on a line may stand for."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

from mprp_gis.given.rounds import KM_SLACK, SAME_SPOT_DEGREES, Call
from mprp_gis.instance import Instance

# The stops of a plan merge stretches that are less than a centimetre apart.
_NO_GAP_KM = 2e-5

Run = list[Call]


class _Stretch(NamedTuple):
    """A place on a line: its `site`, its `number` and kerb in the line, and where it begins."""

    place: int
    site: int
    number: int
    kerb: int
    lon: float
    lat: float

    def begins_at(self, lon: float, lat: float) -> bool:
        return max(abs(self.lon - lon), abs(self.lat - lat)) < SAME_SPOT_DEGREES


class Kerbs:
    """The stretches of each line."""

    def __init__(self, instance: Instance) -> None:
        self._problem, self._length = instance.problem, instance.layout.length_km
        self._of_line: dict[int, list[_Stretch]] = defaultdict(list)
        members = instance.layout.members
        for its in members[instance.is_line[members["row"]]].itertuples():
            site = int(self._problem.site_of[its.place])
            stretch = _Stretch(its.place, site, its.stretch, its.pass_, its.lon, its.lat)
            self._of_line[its.row].append(stretch)

    def runs(self, stop: Call, served: Container[int] = ()) -> list[Run]:
        """List the calls that a stop may mean: from where it stands, for the km that it collects.

        One that states no km takes all of a kerb that is not `served`. Any other stop is itself.
        """
        stretches = self._of_line.get(stop.row)
        if not stretches:
            return [[stop]]
        heads = [its for its in stretches if its.begins_at(stop.lon, stop.lat)] or stretches
        heads = [its for its in heads if its.number == stop.stretch] or heads
        runs = [self._onwards(head, stretches, stop.collect_km, served) for head in heads]
        fitting = [run for run in runs if abs(self._km(run) - stop.collect_km) <= KM_SLACK]
        return [list(self._calls(run, stretches, stop)) for run in fitting or runs]

    def _onwards(
        self, head: _Stretch, stretches: list[_Stretch], km: float, served: Container[int]
    ) -> list[_Stretch]:
        run, is_stated = [head], not math.isnan(km)
        left = [its for its in stretches if its.kerb == head.kerb]
        left = left if is_stated else [its for its in left if its.site not in served]
        while not self._km(run) >= km - KM_SLACK:
            left = [its for its in left if its.site != run[-1].site]
            if not left:
                break
            gaps = self._problem.distance(run[-1].place, [its.place for its in left])
            if is_stated and gaps.min() - self._length[run[-1].place] > _NO_GAP_KM:
                break
            run.append(left[int(gaps.argmin())])
        return run

    def _km(self, run: list[_Stretch]) -> float:
        return float(sum(self._length[its.place] for its in run))

    def _calls(self, run: list[_Stretch], stretches: list[_Stretch], stop: Call) -> Iterator[Call]:
        """Give each stretch the km and the time at which the truck comes to it."""
        problem, call = self._problem, stop._replace(quantity=math.nan, side="")
        for earlier, its in zip([None, *run], run, strict=False):
            if earlier:
                leg = earlier.place, its.place
                minutes = float(problem.service[earlier.place] + problem.duration(*leg))
                km = float(problem.distance(*leg))
                call = call._replace(km=call.km + km, time=call.time + minutes)
            alike = [other for other in stretches if other.site == its.site]
            places = [o.place for o in alike if o.begins_at(its.lon, its.lat)]
            yield call._replace(place=its.place, choices=tuple(places))
