"""Turn each stop on a line back into calls at the stretches that it runs along.

Our own stops say at which stretch they begin. Where a table gives only the order, each stop takes
the pass and the direction that drive least, and those that have most to lose choose first.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, permutations

import numpy as np

from mprp_gis.given.door_to_door.kerbs import Kerbs, Run
from mprp_gis.given.rounds import Call, Round
from mprp_gis.instance import Instance
from mprp_gis.model.problem import Problem


@dataclass(eq=False)
class _Stop:
    """A stop with the `runs` that it may still mean, between its neighbours but for a break."""

    call: Call
    day: int
    runs: list[Run]
    before: "_Stop | None" = None
    after: "_Stop | None" = None


def with_lines_followed(instance: Instance, rounds: Sequence[Round]) -> list[Round]:
    """Replace each stop on a line by the stretches of one pass, as far as it collects."""
    problem, kerbs = instance.problem, Kerbs(instance)
    stops = [_stops(problem, kerbs, given) for given in rounds]
    on_lines = [
        stop
        for its in stops
        for stop in its
        if stop.call.kind == "site" and instance.is_line[stop.call.row]
    ]
    settled: dict[tuple[int, int], list[_Stop]] = defaultdict(list)
    for stop in sorted(on_lines, key=lambda stop: -_regret(problem, stop)):
        others = settled[stop.day, stop.call.row]
        _choose(problem, kerbs, stop, others)
        others.append(stop)
    _drop_twins(problem, on_lines)
    return [_with_runs(problem, given, its) for given, its in zip(rounds, stops, strict=True)]


def _stops(problem: Problem, kerbs: Kerbs, given: Round) -> list[_Stop]:
    truck = problem.vehicles[given.vehicle]
    start = Call("tip", truck.start, (truck.start,))
    end = Call("tip", truck.end, (truck.end,))
    calls = (start, *given.calls, end, *given.unnumbered)
    stops = [_Stop(call, given.day, kerbs.runs(call)) for call in calls]
    driven = [stop for stop in stops[: len(given.calls) + 2] if stop.call.kind != "break"]
    for before, after in pairwise(driven):
        before.after, after.before = after, before
    return [stop for stop in stops if stop.call is not start and stop.call is not end]


def _legs(stop: _Stop, run: Run) -> list[list[tuple[Call, Call]]]:
    """List the ways that there may be to a run, and those on from it."""
    if stop.before is None or stop.after is None:
        return []
    return [
        [(other[-1], run[0]) for other in stop.before.runs],
        [(run[-1], other[0]) for other in stop.after.runs],
    ]


def _driven(problem: Problem, stop: _Stop, run: Run) -> float:
    """Return the least km to a run, along it and on to the next stop."""
    legs = [*_legs(stop, run), *([leg] for leg in pairwise(run))]
    km = 0.0
    for ways in legs:
        # A place is no distance from itself, but a line's second pass is not its first again.
        ends = [(a.place, b.place) for a, b in ways if (a.row, a.place) != (b.row, b.place)]
        km += float(problem.distance(*np.transpose(ends)).min()) if ends else 0.0
    return km


def _regret(problem: Problem, stop: _Stop) -> float:
    """Return how much more a stop drives if it cannot have its best run."""
    if len(stop.runs) == 1:
        return math.inf
    best, second, *_ = sorted(_driven(problem, stop, run) for run in stop.runs)
    return second - best


def _choose(problem: Problem, kerbs: Kerbs, stop: _Stop, others: list[_Stop]) -> None:
    """Take the run that repeats least, and of those the one that drives least."""
    served = {int(problem.site_of[call.place]) for other in others for call in other.runs[0]}

    def rank(run: Run) -> tuple[int, float]:
        repeats = sum(problem.site_of[call.place] in served for call in run)
        return repeats, _driven(problem, stop, run)

    runs = kerbs.runs(stop.call, served) if math.isnan(stop.call.collect_km) else stop.runs
    stop.runs = [min(runs, key=rank)] if len(runs) > 1 else runs
    if math.isnan(stop.call.collect_km) and rank(stop.runs[0])[0]:
        _take_a_part(problem, stop, others)


def _take_a_part(problem: Problem, stop: _Stop, others: list[_Stop]) -> None:
    """A line with more stops than passes is served in parts. Cut the pass where it drives least."""

    def extra(other: _Stop, kept: Run, taken: Run) -> float:
        saved = _driven(problem, other, other.runs[0]) - _driven(problem, other, kept)
        return _driven(problem, stop, taken) - saved

    cuts = [
        (other, kept, taken)
        for other in others
        if math.isnan(other.call.collect_km)
        for at in range(1, len(other.runs[0]))
        for kept, taken in permutations((other.runs[0][:at], other.runs[0][at:]))
    ]
    if cuts:
        other, kept, taken = min(cuts, key=lambda cut: extra(*cut))
        other.runs, stop.runs = [_as_run_of(other.call, kept)], [_as_run_of(stop.call, taken)]


def _as_run_of(stop: Call, part: Run) -> Run:
    later = stop.time - part[0].time
    return [call._replace(seq=stop.seq, time=call.time + later) for call in part]


def _drop_twins(problem: Problem, stops: list[_Stop]) -> None:
    """Lines that lie on one stretch have a stop each, and are served in one call."""
    first_row: dict[tuple[int, int], int] = {}
    for stop in stops:
        keys = [(stop.day, int(problem.site_of[call.place])) for call in stop.runs[0]]
        calls = zip(keys, stop.runs[0], strict=True)
        stop.runs = [[c for key, c in calls if first_row.setdefault(key, c.row) == c.row]]


def _with_runs(problem: Problem, given: Round, stops: list[_Stop]) -> Round:
    """A stop of one stretch may turn round, unless its km hold it to a direction."""
    calls = []
    for stop in stops:
        run = stop.runs[0]
        if math.isnan(stop.call.km) and len(run) == 1 and run[0] is not stop.call:
            run = [run[0]._replace(choices=problem.places_of(run[0].place))]
        calls += run
    return replace(
        given,
        calls=[call for call in calls if call.seq is not None],
        unnumbered=[call for call in calls if call.seq is None],
    )
