"""The one argument of every kernel."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.paths.lookup import PathTables, Scratch
from mprp_gis.model.problem import BoolArray, FloatArray
from mprp_gis.solvers.search.state.records import (
    Facts,
    Insertion,
    KnownPath,
    Offer,
    Place,
    Route,
    Site,
    Step,
    Thread,
    Visit,
)
from mprp_gis.solvers.search.state.typed import Record, Table
from mprp_gis.solvers.search.tuning import Tuning

Indices = NDArray[np.uint32]


class Uses(Record):
    """A flag for each rule, named as its module is. A problem pays only for those that are set."""

    if TYPE_CHECKING:

        def __getattr__(self, rule: str) -> bool: ...
        def __getitem__(self, rule: str) -> bool: ...
        def __setitem__(self, rule: str, is_used: bool) -> None: ...


class Search(NamedTuple):
    """All that one thread needs. Threads that work on districts of one plan share its tables."""

    # The problem
    uses: Uses
    facts: Facts
    tuning: Tuning
    places: Table[Place]
    neighbours: Indices
    distances: FloatArray
    durations: FloatArray
    paths: PathTables
    allowed: BoolArray
    loads: FloatArray
    capacities: FloatArray
    # The plan
    sites: Table[Site]
    visits: Table[Visit]
    routes: Table[Route]
    # The thread's own
    thread: Thread
    insertion: Insertion
    seeds: Indices  # the only sites to centre ruins on
    offers: Table[Offer]
    anchors: Indices  # visits beside which any site on offer is tried
    legs: Indices  # the visits behind which the site on offer may fit
    estimates: FloatArray  # the least that it can cost behind each of those
    idle: Indices  # per kind of vehicle, where to look for an idle one; NONE if there is none
    options: Table[Insertion]
    steps: Table[Step]
    scratch: Scratch
    known_paths: Table[KnownPath]
    saved_visits: Table[Visit]
    saved_indices: Indices
    saved_routes: Table[Route]
