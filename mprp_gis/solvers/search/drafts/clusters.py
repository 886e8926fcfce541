"""Find the sites that stand together, far from all others: a block of flats, or a village."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

from mprp_gis.model.arrays import FloatArray, IntArray

_GAP = 4  # The way out of a cluster is this many times its longest inner step, or more.
_LOOSE = 0.7  # A cluster whose own clusters shrink it below this share is left to those.
_FAR_CORNERS = np.array([[-9.0, -9.0], [27.0, -9.0], [-9.0, 27.0]])


class Clusters(NamedTuple):
    """Each point's cluster, and the point that is nearest to that cluster from outside."""

    label: IntArray
    beyond: IntArray
    inner_share: float  # of a shortest tree through all points, the length that is in clusters


def clusters_of(points: FloatArray) -> Clusters:
    """Join points along their shortest tree, and keep the groups that a long edge sets apart."""
    spots, example, spot = np.unique(points, axis=0, return_index=True, return_inverse=True)
    ends, lengths = _shortest_tree(spots)
    label, beyond = np.arange(len(spots)), np.arange(len(spots))
    members = [[each] for each in range(len(spots))]
    owner, inner = label.tolist(), [0.0] * len(spots)
    sizes, pieces = np.bincount(spot).tolist(), [1] * len(spots)
    for (a, b), length in zip(ends.tolist(), lengths.tolist(), strict=True):
        for group, outside in ((owner[a], b), (owner[b], a)):
            is_alone, is_apart = not inner[group], length >= _GAP * inner[group]
            if is_alone or (is_apart and pieces[group] > _LOOSE * sizes[group]):
                label[members[group]], beyond[members[group]], pieces[group] = group, outside, 1
        small, large = sorted((owner[a], owner[b]), key=lambda group: len(members[group]))
        for each in members[small]:
            owner[each] = large
        members[large] += members[small]
        sizes[large] += sizes[small]
        pieces[large] += pieces[small]
        inner[large] = length
    is_inner = label[ends[:, 0]] == label[ends[:, 1]]
    share = lengths[is_inner].sum() / lengths.sum() if len(lengths) else 0.0
    return Clusters(label[spot], example[beyond[spot]], float(share))


def _shortest_tree(spots: FloatArray) -> tuple[IntArray, FloatArray]:
    """Return the ends and the lengths of its edges, shortest first."""
    count = len(spots)
    # The corners let any points be triangulated, also two, or all on one line.
    scaled = (spots - spots.min(axis=0)) / (np.ptp(spots, axis=0).max() or 1.0)
    first, others = Delaunay(np.vstack([scaled, _FAR_CORNERS])).vertex_neighbor_vertices
    tails = np.repeat(np.arange(len(first) - 1), np.diff(first))
    tails, heads = (each[(tails < others) & (others < count)] for each in (tails, others))
    lengths = np.hypot(*(spots[tails] - spots[heads]).T)
    tree = minimum_spanning_tree(coo_array((lengths, (tails, heads)), (count, count))).tocoo()
    order = np.argsort(tree.data, kind="stable")
    return np.column_stack([tree.row, tree.col])[order], tree.data[order]
