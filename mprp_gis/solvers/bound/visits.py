"""What a visit to each site can yield, and how much of a trip and of a day it must use up."""

from functools import cached_property

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.bound import days
from mprp_gis.solvers.bound.depths import FAR, Depths, conversion, depths
from mprp_gis.solvers.bound.groups import Groups

SLACK = 1e-7  # wider than the audit's tolerance, so that no valid plan is ruled out
PACKINGS = (1, 2, 3)

# The columns of `Visits.limits`. One more follows for each of `Visits.marks`: the time after it.
DISTANCE, TIME, LOAD, STOPS, TRIPS, LATE = range(6)


class Visits:
    """The `sites` that some vehicle might serve, as the most able vehicle of the fleet sees them.

    Each place of a site counts on its own, and `fleet` has a vehicle once for each working day.
    With growing supply, `marks` cut the day into `periods`: a vehicle cannot be everywhere late.
    """

    def __init__(self, problem: Problem, periods: int) -> None:
        self.problem, self._periods = problem, periods if problem.growing else 1
        self._trucks = trucks = set(problem.vehicles)
        self.fleet = [v for day in range(problem.days) for v in problem.vehicles if v.works_on(day)]
        self.capacity = max(min(truck.capacity, truck.max_load) for truck in trucks)
        self.starts = sorted({truck.start for truck in trucks})
        self.ends = sorted({truck.end for truck in trucks})
        self._from_depot = depths(problem, self.starts, self.ends)
        out, back = (conversion(problem) @ side for side in self._from_depot)
        dawn, dusk = min(v.shift[0] for v in trucks), max(v.shift[1] for v in trucks)
        self.earliest = np.maximum(problem.opens, dawn + out[TIME])
        self.latest = np.minimum(problem.closes, dusk - back[TIME] - problem.service)
        self.latest += SLACK * np.abs(self.earliest)
        at_first = problem.supply(np.arange(problem.size), self.earliest)
        at_first = days.least_per_visit(problem) if problem.periodic else at_first
        self.least_load = at_first * (not problem.split) / (1 + SLACK)
        farthest = max(truck.max_distance for truck in trucks) * (1 + SLACK)
        possible = (self.earliest <= self.latest) & (self.least_load <= self.capacity)
        possible &= out[DISTANCE] + back[DISTANCE] <= min(farthest, FAR / 2)
        self.sites = problem.sites[(possible & self._has_a_vehicle())[problem.sites]]
        self.groups = Groups(problem.site_of[self.sites])
        # Several visits to a site need not all be to the same place of it.
        self.may_mix_places = bool(problem.alternatives) and (problem.split or problem.periodic)

    def may_follow(self, a: IntArray, b: IntArray, lengths: FloatArray) -> BoolArray:
        """Return whether a trip might go from places `a` to places `b`, by legs of such lengths."""
        problem = self.problem
        drive = conversion(problem)[TIME, -1] * lengths[-1]
        possible: BoolArray = self.earliest[a] + problem.service[a] + drive <= self.latest[b]
        possible &= problem.site_of[a] != problem.site_of[b]
        possible &= self.least_load[a] + self.least_load[b] <= self.capacity
        return possible

    def served(self, gain: FloatArray, missed: int) -> FloatArray:
        """Serve the sites that gain, and all required ones but the dearest that may be `missed`."""
        problem, served = self.problem, gain > 0
        required = np.flatnonzero(problem.required[self.sites[self.groups.firsts]])
        out_of_reach = int(problem.required[problem.distinct_sites].sum()) - len(required)
        if missed > out_of_reach:
            required = required[np.argsort(gain[required], kind="stable")[missed - out_of_reach :]]
        served[required] = True
        return served.astype(np.float64)

    def _has_a_vehicle(self) -> BoolArray:
        problem = self.problem
        loads = problem.carried(np.arange(problem.size), self.least_load)
        fits = np.all(loads <= self._capacities * (1 + SLACK), 1)
        allowed: BoolArray = fits & np.any(problem.allowed, 1)[problem.access]
        return allowed & days.has_days(problem) if problem.periodic else allowed

    @cached_property
    def _capacities(self) -> FloatArray:
        """The most that a vehicle holds of each further measure."""
        return np.asarray(np.max([truck.capacities for truck in self._trucks], axis=0))

    @cached_property
    def _over_days(self) -> tuple[FloatArray, FloatArray]:
        return days.choices(self.problem, self.sites)

    @cached_property
    def depths(self) -> Depths:
        """The depths within a trip. A day that ends where it began is a loop from tip to tip."""
        tips = self.problem.tips
        loose_starts = [truck.start for truck in self._trucks if truck.start != truck.end]
        return depths(self.problem, [*tips, *loose_starts], tips) if tips else self._from_depot

    @cached_property
    def marks(self) -> FloatArray:
        """The moments between the periods."""
        span = self.earliest[self.sites].min(), self.latest[self.sites].max()
        return np.linspace(*span, self._periods + 1)[1:-1] if self._periods > 1 else np.empty(0)

    @cached_property
    def amounts(self) -> FloatArray:
        """The totals that may be best to take from each site, a row per choice.

        Profit is linear in the amount, but for a step down after each full load and each mark.
        """
        problem, sites, capacity = self.problem, self.sites, self.capacity
        if problem.periodic:
            return self._over_days[0]
        least = problem.supply(sites, self.earliest[sites])
        if not problem.split and not problem.growing:
            return least[None]
        moments = np.append(self.marks, np.inf)[:, None]
        most = problem.supply(sites, moments.clip(self.earliest[sites], self.latest[sites]))
        if not problem.split:
            return np.vstack([least, most.clip(max=capacity)])
        least *= problem.required[sites]
        most = most.clip(max=self.limits[:, LOAD].sum()).clip(least)
        loads = np.vstack([np.ceil(least / capacity), np.floor(most / capacity)])
        return np.vstack([least, most, (loads * capacity).clip(least, most[-1])])

    @cached_property
    def calls(self) -> FloatArray:
        """The fewest visits that collect each of `amounts`."""
        if self.problem.periodic:
            return self._over_days[1]
        return np.ceil(self.amounts / self.capacity / (1 + SLACK)).clip(1)

    @cached_property
    def marks_passed(self) -> IntArray:
        """How many marks must pass before the last visit finds each of `amounts`."""
        passed = np.zeros(self.amounts.shape, np.int64)
        for mark in self.marks:
            grown = self.problem.supply(self.sites, mark) * (1 + SLACK)
            passed += (self.amounts > grown) | (self.earliest[self.sites] > mark)
        return passed

    @cached_property
    def shares(self) -> FloatArray:
        """Ways to say what part of a trip each choice uses. In each, no trip's parts exceed 1."""
        problem = self.problem
        loads = self.amounts / self.capacity
        ways = [loads]
        if not problem.split and not problem.growing and problem.per_day is None:
            # No trip holds k + 1 loads that each pass 1 / (k + 1) of it, so each counts as 1 / k.
            each = loads / self.calls / (1 + SLACK)
            ways += [self.calls * (np.ceil(each * (k + 1)) - 1).clip(0) / k for k in PACKINGS]
        if not (self.may_mix_places and problem.growing):  # Else the places differ in density.
            measures = np.moveaxis(problem.carried(self.sites, self.amounts), -1, 0)
            rooms = zip(measures, self._capacities, strict=True)
            ways += [measure / room for measure, room in rooms if 0 < room < np.inf]
        if not problem.tips:
            service = problem.service[self.sites]
            driving = conversion(problem)[TIME] @ np.add(*self.depths)[:, self.sites]
            spare = np.maximum(self.limits[:, TIME].max() - driving, service)
            share = service / np.where(spare > 0, spare, 1.0)
            ways.append(self.calls * (self.groups.least(share) if self.may_mix_places else share))
        return np.array(ways)

    @cached_property
    def limits(self) -> FloatArray:
        """The most that each vehicle has to give in a day, a row for each."""
        rows = {truck: self._limits(truck) for truck in self._trucks}
        return np.array([rows[truck] for truck in self.fleet]).clip(0)

    def _limits(self, truck: Vehicle) -> list[float]:
        problem, (dawn, dusk) = self.problem, truck.shift
        time = dusk - dawn
        if rest := truck.rest:
            time = min(time, max(time - rest.duration, rest.earliest - dawn, dusk - rest.latest))
        calls = np.append(self.sites, np.array(problem.tips, np.int64))
        leaving = problem.opens[calls] - problem.duration(truck.start, calls)
        home = problem.closes[calls] + problem.service[calls] + problem.duration(calls, truck.end)
        dawn, dusk = max(dawn, leaving.min()), min(dusk, home.max())
        trips = np.inf if problem.tips else 1
        load = min(truck.max_load, truck.capacity * trips)
        time = min(time, dusk - dawn, truck.max_duration)
        return [truck.max_distance, time, load, truck.max_stops, trips, *(dusk - self.marks)]
