"""Give a thread the tables that it shares with no other."""

from typing import TypedDict

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.paths.lookup import PathTables, Scratch, new_scratch
from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.records import (
    NONE,
    Facts,
    Insertion,
    KnownPath,
    Offer,
    Route,
    Step,
    Thread,
    Visit,
)
from mprp_gis.solvers.search.state.search import Indices, Search
from mprp_gis.solvers.search.state.travel import SLOTS_A_PLACE
from mprp_gis.solvers.search.state.typed import Table, new_record, new_table

_MOST_KNOWN_PATHS = 2**21


class OwnTables(TypedDict):
    """That part of a Search."""

    thread: Thread
    insertion: Insertion
    seeds: Indices
    offers: Table[Offer]
    anchors: Indices
    legs: Indices
    estimates: FloatArray
    idle: Indices
    options: Table[Insertion]
    steps: Table[Step]
    scratch: Scratch
    known_paths: Table[KnownPath]
    saved_visits: Table[Visit]
    saved_indices: Indices
    saved_routes: Table[Route]


def own_tables(facts: Facts, paths: PathTables, sites: int, visits: int, routes: int) -> OwnTables:
    """Return them for a plan of so many sites, visits and routes."""
    thread = new_record(rules.Thread)
    thread.record_missed, thread.only_day = -1, NONE
    slots = min(1 << (SLOTS_A_PLACE * visits).bit_length(), _MOST_KNOWN_PATHS)
    return OwnTables(
        thread=thread,
        insertion=new_record(Insertion),
        seeds=np.zeros(sites, np.uint32),
        offers=new_table(Offer, sites),
        anchors=np.zeros(3 * visits + 1000, np.uint32),
        legs=np.zeros(visits + 1, np.uint32),
        estimates=np.zeros(visits + 1),
        idle=np.zeros(facts.kinds * facts.days, np.uint32),
        options=new_table(Insertion, facts.days * (facts.days + 1)),
        steps=new_table(Step, facts.days**2),
        scratch=new_scratch(paths),
        known_paths=new_table(KnownPath, slots if facts.on_paths else 1),
        saved_visits=new_table(rules.Visit, visits),
        saved_indices=np.zeros(visits, np.uint32),
        saved_routes=new_table(rules.Route, routes),
    )


def for_new_thread(s: Search) -> Search:
    """Return the same problem and plan, as another thread sees them."""
    return s._replace(**own_tables(s.facts, s.paths, len(s.sites), len(s.visits), len(s.routes)))
