"""Lay a Problem out in the tables that the kernels work on."""

import math
from dataclasses import asdict
from typing import TypedDict

import numpy as np

from mprp_gis.model.problem import IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.search import geometry, rules
from mprp_gis.solvers.search.rules import sharing, tips
from mprp_gis.solvers.search.rules.hooks import name_of
from mprp_gis.solvers.search.state.fleet import depots_of, driving_cost, near_pairs
from mprp_gis.solvers.search.state.records import (
    END,
    NONE,
    SITE,
    START,
    TIP,
    Facts,
    Insertion,
    Offer,
    Place,
    Route,
    Site,
    Visit,
)
from mprp_gis.solvers.search.state.rounding import widened
from mprp_gis.solvers.search.state.search import Indices, Search, Uses
from mprp_gis.solvers.search.state.typed import Record, Table, new_record, new_table
from mprp_gis.solvers.search.tuning import Tuning

_NO_MATRIX = np.zeros((0, 0))
_NO_MATRIX.flags.writeable = False
# The kernels read these two as records with the fields of their classes.
_TUNING = type("Tuning", (Record,), {"__annotations__": Tuning.__annotations__})
_USES = type("Uses", (Uses,), {"__annotations__": dict.fromkeys(map(name_of, rules.RULES), bool)})


def wanted_sites(problem: Problem) -> IntArray:
    """Return the sites that a plan may want, in an order that keeps neighbours together."""
    sites = problem.sites
    sites = sites[problem.required[sites] | (problem.price[sites] * problem.quantity[sites] > 0)]
    return sites[geometry.along_curve(geometry.positions(problem)[sites])] if len(sites) else sites


def empty_search(problem: Problem, wanted: IntArray, tuning: Tuning) -> Search:
    """Lay out the problem with every vehicle idle."""
    facts = _facts(problem, wanted)
    places = _places(problem, wanted, facts.tolerance)
    sites = _sites(sharing.visits_needed(problem, places[: len(wanted)]))
    routes = _routes(problem, first_visit=int(sites["limit"][-1]))
    visits = _visits(problem, sites, routes)
    facts.first_tip_visit = routes["end"][-1] + 1
    s = Search(
        uses=new_record(_USES),
        facts=facts,
        tuning=new_record(_TUNING),
        places=places,
        neighbours=geometry.nearest(problem, wanted, tuning.neighbours),
        distances=_NO_MATRIX if problem.distances is None else problem.distances,
        durations=_NO_MATRIX if problem.durations is None else problem.durations,
        sites=sites,
        visits=visits,
        routes=routes,
        **own_tables(sites, visits, routes),
    )
    for name, value in asdict(tuning).items():
        setattr(s.tuning, name, value)
    facts.hop = _hop(s, problem)
    usual_value = np.mean(problem.price[wanted] * problem.quantity[wanted])
    facts.one_hop_price = facts.hop / max(float(usual_value), facts.hop)
    for rule in rules.RULES:
        if hasattr(rule, "prepare"):
            rule.prepare(s, problem)
        setattr(s.uses, name_of(rule), rule.is_used(s, problem))
    return s


class OwnTables(TypedDict):
    """The part of a Search that no two threads share."""

    thread: rules.Thread
    insertion: Insertion
    seeds: Indices
    offers: Table[Offer]
    anchors: Indices
    legs: Indices
    idle: Indices
    saved_visits: Table[rules.Visit]
    saved_indices: Indices
    saved_routes: Table[rules.Route]


def own_tables(sites: Table[Site], visits: Table[Visit], routes: Table[Route]) -> OwnTables:
    """Return a new thread's share of a Search."""
    thread = new_record(rules.Thread)
    thread.record_missed = -1
    return OwnTables(
        thread=thread,
        insertion=new_record(Insertion),
        seeds=np.zeros(len(sites), np.uint32),
        offers=new_table(Offer, len(sites)),
        anchors=np.zeros(3 * len(visits) + 1000, np.uint32),
        legs=np.zeros(len(visits) + 1, np.uint32),
        idle=np.zeros(routes["kind"].max() + 1, np.uint32),
        saved_visits=new_table(rules.Visit, len(visits)),
        saved_indices=np.zeros(len(visits), np.uint32),
        saved_routes=new_table(rules.Route, len(routes)),
    )


def _facts(problem: Problem, wanted: IntArray) -> Facts:
    facts = new_record(rules.Facts)
    facts.tabled, facts.own_durations = problem.distances is not None, problem.durations is not None
    facts.optional, facts.several_visits = not problem.required[wanted].all(), problem.split
    facts.pace, facts.tips = 1 / problem.speed, len(problem.tips)
    facts.grid = {"none": 0, "round": 1, "dimacs": 10}[problem.rounding]
    facts.grid_step, facts.grid_offset = 1 / (facts.grid or 1), 0.5 * (problem.rounding == "round")
    largest = problem.quantity[wanted].max() or math.inf
    facts.tolerance = 1e-9 * min(largest, *(truck.capacity for truck in problem.vehicles))
    return facts


def _places(problem: Problem, wanted: IntArray, tolerance: float) -> Table[Place]:
    numbers = np.array([*wanted, *depots_of(problem), *problem.tips], np.int64)
    places = new_table(rules.Place, len(numbers))
    places["number"] = numbers
    places["x"], places["y"] = geometry.positions(problem)[numbers].T
    for name in ("opens", "service", "quantity", "price", "required"):
        places[name] = getattr(problem, name)[numbers]
    places["closes"] = widened(problem.closes[numbers])
    places["whole"] = whole = sharing.taken_whole(problem, numbers)
    places["need"] = np.where(whole, problem.supply(numbers, problem.opens[numbers]), tolerance)
    places["round_trip"] = np.inf
    for base in problem.tips or depots_of(problem):
        there, back = driving_cost(problem, base, numbers), driving_cost(problem, numbers, base)
        places["round_trip"] = np.minimum(places["round_trip"], there + back)
    return places


def _sites(visits: IntArray) -> Table[Site]:
    sites = new_table(Site, len(visits))
    sites["limit"] = np.cumsum(visits)
    sites["first"] = sites["end"] = sites["limit"] - visits
    return sites


def _routes(problem: Problem, first_visit: int) -> Table[Route]:
    trucks = problem.vehicles
    kinds: dict[Vehicle, int] = {}
    routes = new_table(rules.Route, len(trucks))
    routes["kind"] = [kinds.setdefault(truck, len(kinds)) for truck in trucks]
    routes["vehicle"], routes["fault"] = np.arange(len(routes)), NONE
    routes["start"] = first_visit + 2 * np.arange(len(routes))
    routes["end"] = routes["start"] + 1
    for name in ("cost_per_distance", "cost_per_time", "fixed_cost"):
        routes[name] = [getattr(truck, name) for truck in trucks]
    routes["capacity"] = widened([truck.capacity for truck in trucks])
    routes["shift_start"] = [truck.shift[0] for truck in trucks]
    routes["shift_end"] = widened([truck.shift[1] for truck in trucks])
    return routes


def _visits(problem: Problem, sites: Table[Site], routes: Table[Route]) -> Table[Visit]:
    visits = new_table(rules.Visit, int(routes["end"][-1]) + 1 + tips.visits_needed(problem))
    visits["route"], visits["kind"] = NONE, TIP
    of_sites = visits[: sites["limit"][-1]]
    of_sites["kind"] = SITE
    of_sites["place"] = np.repeat(np.arange(len(sites)), sites["limit"] - sites["first"])
    depot_place = {number: len(sites) + i for i, number in enumerate(depots_of(problem))}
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


def _hop(s: Search, problem: Problem) -> float:
    """Return the unit of the temperatures: what driving to one of the few nearest sites costs."""
    hops = driving_cost(problem, *near_pairs(s))
    values = np.abs(s.places["price"] * s.places["quantity"])
    # Where driving is free, or all sites share one spot, other money must set the scale.
    for scale in (hops, s.places["round_trip"] / 10, values / 10):
        if (scale > 0).any():
            return float(np.median(scale[scale > 0]))
    return 1.0
