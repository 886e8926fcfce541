"""Lay a Problem out in the tables that the kernels work on."""

import math
from dataclasses import asdict

import numpy as np

from mprp_gis.model.paths.lookup import NO_PATHS
from mprp_gis.model.problem import IntArray, Problem
from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.neighbours import nearest
from mprp_gis.solvers.search.places import place_table
from mprp_gis.solvers.search.rules import measures, sharing, tips
from mprp_gis.solvers.search.rules.hooks import name_of
from mprp_gis.solvers.search.scales import set_scales
from mprp_gis.solvers.search.state.fleet import depots_of, families_of, working_days
from mprp_gis.solvers.search.state.records import (
    END,
    NONE,
    SITE,
    START,
    TIP,
    Facts,
    Route,
    Site,
    Visit,
)
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.search import Search, Uses
from mprp_gis.solvers.search.state.typed import Record, Table, new_record, new_table
from mprp_gis.solvers.search.threads import own_tables
from mprp_gis.solvers.search.tuning import Tuning

_NO_MATRIX = np.zeros((0, 0))
_NO_MATRIX.flags.writeable = False
# The kernels read these two as records with the fields of their classes.
_TUNING = type("Tuning", (Record,), {"__annotations__": Tuning.__annotations__})
_USES = type("Uses", (Uses,), {"__annotations__": dict.fromkeys(map(name_of, rules.RULES), bool)})


def empty_search(problem: Problem, wanted: IntArray, tuning: Tuning) -> Search:
    """Lay out the problem with every vehicle idle."""
    facts = _facts(problem, wanted)
    places = place_table(problem, wanted, facts.tolerance)
    sites = _sites(sharing.visits_needed(problem, places[: len(wanted)]))
    routes = _routes(problem, first_visit=int(sites["limit"][-1]))
    visits = _visits(problem, int((places["site"] < len(sites)).sum()), sites, routes)
    facts.first_tip_visit = routes["end"][-1] + 1
    facts.turnable = bool((places["opposite"] != np.arange(len(places))).any())
    paths = NO_PATHS if problem.paths is None else problem.paths.tables
    loads, capacities = measures.tables_of(problem, places)
    s = Search(
        uses=new_record(_USES),
        facts=facts,
        tuning=new_record(_TUNING),
        places=places,
        neighbours=nearest(problem, wanted, tuning.neighbours),
        distances=_NO_MATRIX if problem.distances is None else problem.distances,
        durations=_NO_MATRIX if problem.durations is None else problem.durations,
        paths=paths,
        allowed=problem.allowed.copy(),
        loads=loads,
        capacities=capacities,
        sites=sites,
        visits=visits,
        routes=routes,
        **own_tables(facts, paths, len(sites), len(visits), len(routes)),
    )
    for name, value in asdict(tuning).items():
        setattr(s.tuning, name, value)
    set_scales(s, problem)
    for rule in rules.RULES:
        if hasattr(rule, "prepare"):
            rule.prepare(s, problem)
        s.uses[name_of(rule)] = rule.is_used(s, problem)
    has_one_load = not (problem.tips or s.uses.amounts or s.uses.days or problem.split)
    facts.resizable = has_one_load and routes["family"].max() + 1 < facts.kinds
    return s


def _facts(problem: Problem, wanted: IntArray) -> Facts:
    facts = new_record(rules.Facts)
    facts.tabled, facts.own_durations = problem.distances is not None, problem.durations is not None
    facts.on_paths, facts.optional = problem.paths is not None, not problem.required[wanted].all()
    facts.several_visits = problem.split or problem.periodic
    facts.days, facts.kinds = problem.days, int(problem.kinds.max()) + 1
    facts.pace, facts.tips = 1 / problem.speed, len(problem.tips)
    facts.grid = {"none": 0, "round": 1, "dimacs": 10}[problem.rounding]
    facts.grid_step, facts.grid_offset = 1 / (facts.grid or 1), 0.5 * (problem.rounding == "round")
    largest = problem.quantity[wanted].max() or math.inf
    facts.tolerance = 1e-9 * min(largest, *(truck.capacity for truck in problem.vehicles))
    return facts


def _sites(visits: IntArray) -> Table[Site]:
    sites = new_table(Site, len(visits))
    sites["limit"] = np.cumsum(visits)
    sites["first"] = sites["end"] = sites["limit"] - visits
    return sites


def _routes(problem: Problem, first_visit: int) -> Table[Route]:
    vehicle, day = np.array(working_days(problem)).T
    trucks = [problem.vehicles[number] for number in vehicle]
    routes = new_table(rules.Route, len(trucks))
    routes["vehicle"], routes["day"], routes["fault"] = vehicle, day, NONE
    routes["kind"] = day * (problem.kinds.max() + 1) + problem.kinds[vehicle]
    routes["family"] = families_of(problem)[vehicle]
    routes["start"] = first_visit + 2 * np.arange(len(routes))
    routes["end"] = routes["start"] + 1
    for name in ("cost_per_distance", "cost_per_time", "fixed_cost"):
        routes[name] = [getattr(truck, name) for truck in trucks]
    routes["capacity"] = widened([truck.capacity for truck in trucks])
    routes["shift_start"] = [truck.shift[0] for truck in trucks]
    routes["shift_end"] = widened([truck.shift[1] for truck in trucks])
    return routes


def _visits(
    problem: Problem, first_depot: int, sites: Table[Site], routes: Table[Route]
) -> Table[Visit]:
    visits = new_table(rules.Visit, int(routes["end"][-1]) + 1 + tips.visits_needed(problem))
    visits["route"], visits["kind"] = NONE, TIP
    of_sites = visits[: sites["limit"][-1]]
    of_sites["kind"] = SITE
    of_sites["place"] = np.repeat(np.arange(len(sites)), sites["limit"] - sites["first"])
    depot_place = {number: first_depot + i for i, number in enumerate(depots_of(problem))}
    trucks = [problem.vehicles[vehicle] for vehicle in routes["vehicle"].tolist()]
    ends = visits[routes["start"][0] : routes["end"][-1] + 1]
    start, end = ends[0::2], ends[1::2]
    start["kind"], end["kind"] = START, END
    start["route"] = end["route"] = np.arange(len(routes))
    start["place"] = [depot_place[truck.start] for truck in trucks]
    end["place"] = [depot_place[truck.end] for truck in trucks]
    start["next"] = end["next"] = routes["end"]
    start["prev"] = end["prev"] = routes["start"]
    return visits
