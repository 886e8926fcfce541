"""Door to door: turn each stop on a line back into calls at the stretches that it runs along."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.given.rounds import KM_SLACK, TIME_SLACK, Call, Round
from mprp_gis.instance import Instance
from mprp_gis.model.arrays import FloatArray

_SAME_KM = 2e-5
_SAME_SPOT_DEGREES = 2e-6


class _Stretch(NamedTuple):
    """A place on a line: its `site`, which kerb it is of, and where collecting begins."""

    place: int
    site: int
    kerb: int
    lon: float
    lat: float

    def begins_at(self, lon: float, lat: float) -> bool:
        return max(abs(self.lon - lon), abs(self.lat - lat)) < _SAME_SPOT_DEGREES


def with_lines_followed(instance: Instance, rounds: Sequence[Round]) -> list[Round]:
    """Replace each stop on a line by the stretches of one pass, as far as it collects."""
    follower = _Follower(instance)
    # Rounds that state their km say exactly what they serve, and so choose first.
    order = sorted(range(len(rounds)), key=lambda number: math.isnan(rounds[number].km))
    followed = {number: follower.followed(rounds[number]) for number in order}
    return [followed[number] for number in range(len(rounds))]


class _Follower:
    """Remembers which stretches are served on each day, so that a second pass takes the others."""

    def __init__(self, instance: Instance) -> None:
        self._problem, self._length = instance.problem, instance.layout.length_km
        self._served: dict[int, set[int]] = defaultdict(set)
        self._of_line: dict[int, list[_Stretch]] = defaultdict(list)
        members = instance.layout.members
        for its in members[instance.is_line[members["row"]]].itertuples():
            site = int(self._problem.site_of[its.place])
            self._of_line[its.row].append(_Stretch(its.place, site, its.pass_, its.lon, its.lat))

    def followed(self, given: Round) -> Round:
        truck = self._problem.vehicles[given.vehicle]
        start = Call("tip", truck.start, (truck.start,), given.departure, km=0.0)
        end = Call("tip", truck.end, (truck.end,), given.arrival, km=given.km)
        stops = [*given.calls, *given.unnumbered]
        calls, before = [], start
        for number, stop in enumerate(stops):
            its = [stop]
            if stop.row in self._of_line:
                later = (call for call in stops[number + 1 : number + 3] if call.kind != "break")
                its = self._calls(stop, before, next(later, end), self._served[given.day])
            calls += its
            before = before if stop.kind == "break" else its[-1]
        return replace(
            given,
            calls=[call for call in calls if call.seq is not None],
            unnumbered=[call for call in calls if call.seq is None],
        )

    def _calls(self, stop: Call, before: Call, after: Call, served: set[int]) -> list[Call]:
        stretches = self._of_line[stop.row]
        runs = [self._run(head, stretches, stop.collect_km, served) for head in self._starts(stop)]
        run = runs[0]
        if len(runs) > 1:
            run = min(runs, key=lambda run: self._misfit(run, stop, before, after, served))
        served.update(its.site for its in run)
        is_free = len(run) == 1 and math.isnan(stop.km)
        return list(self._along(run, stretches, stop, any_direction=is_free))

    def _run(
        self, head: _Stretch, stretches: list[_Stretch], km: float, served: set[int]
    ) -> list[_Stretch]:
        """Go on along the kerb for the km that are stated, or else for all that is left of it."""
        run, is_stated = [head], not math.isnan(km)
        left = [its for its in stretches if its.kerb == head.kerb]
        left = left if is_stated else [its for its in left if its.site not in served]
        while not self._km(run) >= km - _SAME_KM:
            left = [its for its in left if its.site != run[-1].site]
            if not left:
                break
            gaps = self._problem.distance(run[-1].place, [its.place for its in left])
            if is_stated and gaps.min() - self._length[run[-1].place] > _SAME_KM:
                break
            run.append(left[int(gaps.argmin())])
        return run

    def _km(self, run: list[_Stretch]) -> float:
        return float(sum(self._length[its.place] for its in run))

    def _misfit(
        self, run: list[_Stretch], stop: Call, before: Call, after: Call, served: set[int]
    ) -> tuple[float, ...]:
        """Rank a run by the km and times that the table states, then by repeats and by driving."""
        places = [its.place for its in run]
        onward = [its.place for its in self._starts(after)] or after.choices
        legs = (before.choices, places[0]), (places[:-1], places[1:]), (places[-1], onward)
        there, along, away = (self._problem.distance(*leg) for leg in legs)
        to_there, to_end, to_next = (self._minutes(*leg) for leg in legs)
        km_out = before.km + there - stop.km, stop.km + along.sum() + away - after.km
        late = before.time + to_there - stop.time, stop.time + to_end.sum() + to_next - after.time
        return (
            abs(self._km(run) - stop.collect_km) > KM_SLACK,
            sum(int(np.abs(out).min() > 2 * KM_SLACK) for out in km_out),
            sum(int(minutes.min() > TIME_SLACK) for minutes in late),
            sum(its.site in served for its in run),
            float(there.min() + along.sum() + away.min()),
        )

    def _starts(self, stop: Call) -> list[_Stretch]:
        stretches = self._of_line.get(stop.row, [])
        return [its for its in stretches if its.begins_at(stop.lon, stop.lat)] or stretches

    def _minutes(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the time from the start of one place to the start of the next."""
        stay = self._problem.service[np.asarray(origin, np.int64)]
        return np.asarray(stay + self._problem.duration(origin, destination))

    def _along(
        self, run: list[_Stretch], stretches: list[_Stretch], stop: Call, *, any_direction: bool
    ) -> Iterator[Call]:
        """Give each stretch the km and the time at which the truck comes to it."""
        problem, call = self._problem, stop._replace(quantity=math.nan, side="")
        for earlier, its in zip([None, *run], run, strict=False):
            if earlier:
                leg = earlier.place, its.place
                minutes = float(self._minutes(*leg))
                call = call._replace(
                    km=call.km + float(problem.distance(*leg)), time=call.time + minutes
                )
            alike = [other for other in stretches if other.site == its.site]
            places = [o.place for o in alike if any_direction or o.begins_at(its.lon, its.lat)]
            yield call._replace(place=its.place, choices=tuple(places))
