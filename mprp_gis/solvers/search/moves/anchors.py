"""The visits beside which every site on offer is tried, however far from them it is."""

from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined

# A ruined trip leaves these anchors, in this order.
GAP, ORIGIN, CLOSING = range(3)
ANCHORS_PER_TRIP = 3


@inlined
def add_anchor(s: Search, v: int) -> None:
    """Have every site on offer tried beside a visit."""
    s.anchors[s.thread.anchors] = v
    s.thread.anchors += 1


@inlined
def anchor_trip(s: Search, gap: int, closing: int) -> None:
    """Have every site on offer tried at a gap in a trip, and at both its ends."""
    add_anchor(s, gap)
    add_anchor(s, s.visits[closing].origin)
    add_anchor(s, closing)
