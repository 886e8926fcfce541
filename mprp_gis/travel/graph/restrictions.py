"""Take banned turns out of the graph, and banned sequences of turns."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.graph.turns import Turns
from mprp_gis.travel.network import Restriction

Run = tuple[int, ...]


def obeying(restrictions: Sequence[Restriction], turns: Turns, blocks: Blocks) -> Turns:
    """Return the graph in which no path breaks a restriction.

    Where a ban spans several turns, a truck that has begun it drives on copies of its streets,
    which lack the last turn. A copy is known by the run of links that led to it.
    """
    if not restrictions:
        return turns
    onward: list[list[int]] = [[] for _ in turns.street]
    for link, after in zip(turns.before.tolist(), turns.after.tolist(), strict=True):
        onward[link].append(after)
    banned = _banned_runs(restrictions, turns, blocks, onward)
    begun = sorted({run[:length] for run in banned for length in range(2, len(run))})
    runs = [*((link,) for link in range(len(onward))), *begun]
    number = {run: link for link, run in enumerate(runs)}
    allowed = []
    for link, run in enumerate(runs):
        for after in onward[run[-1]]:
            tails = [(*run[start:], after) for start in range(len(run) + 1)]
            if banned.isdisjoint(tails):
                allowed.append((link, next(number[tail] for tail in tails if tail in number)))
    street = turns.street[[run[-1] for run in runs]]
    return Turns(street, *np.array(allowed, np.int64).reshape(-1, 2).T)


def _banned_runs(
    restrictions: Sequence[Restriction], turns: Turns, blocks: Blocks, onward: list[list[int]]
) -> set[Run]:
    """Return the runs of links that may not be driven. An `only` bans each way of leaving it."""
    entering, leaving = _links_by_segment(turns, blocks)
    banned = set()
    commanded: dict[Run, set[int]] = defaultdict(set)
    for path, only in restrictions:
        first, *others = pairwise(path)
        run = (entering.get(first, -1), *(leaving.get(segment, -1) for segment in others))
        if only:
            for length in range(1, len(run)):
                commanded[run[:length]].add(run[length])
        else:
            banned.add(run)
    for run, allowed in commanded.items():
        banned |= {(*run, after) for after in onward[run[-1]] if after not in allowed}
    return {run for run in banned if -1 not in run}


def _links_by_segment(turns: Turns, blocks: Blocks) -> tuple[dict[Run, int], dict[Run, int]]:
    """Index the links by the two vertices with which they end, and with which they begin."""
    block, against = np.divmod(turns.street, 2)
    low, high = blocks.first[block], blocks.first[block + 1] - 1
    start, end, step = np.where(against, high, low), np.where(against, low, high), 1 - 2 * against
    last, first = (
        {tuple(pair): link for link, pair in enumerate(blocks.vertices[[a, a + step]].T.tolist())}
        for a in (end - step, start)
    )
    return last, first
