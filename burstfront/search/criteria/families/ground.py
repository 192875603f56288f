"""A second graph beside the search's own: the parts of nodes, and which of them touch."""

import numpy as np

from burstfront.search.partition.nodes import Indices, starts_of
from burstfront.search.runtime.struct import Ints, Longs, Struct


class Ground(Struct):
    """A node's parts are numbered in a row, from its `part_start`."""

    part_start: Ints
    node_of: Ints
    arc_start: Ints
    arc_part: Ints
    # For each node, the parts that a flip of it could leave with no neighbour in their district.
    watched_start: Ints
    watched: Ints
    queue: Ints
    seen: Longs
    stamp: int = 0


def build_ground(node_of: Indices, edges: Indices, nodes: int) -> Ground:
    """`node_of` is by part, and `edges` are pairs of parts."""
    order = np.argsort(node_of, kind="stable")
    node_of, edges = node_of[order], np.argsort(order)[edges]
    tails, heads = edges.T.ravel(), edges[:, ::-1].T.ravel()
    is_at_risk = np.bincount(node_of, minlength=nodes)[node_of] > 1
    own, beside = np.flatnonzero(is_at_risk), is_at_risk[heads]
    watchers, watched = np.unique(
        [node_of[np.append(own, tails[beside])], np.append(own, heads[beside])], axis=1
    )
    return Ground(
        part_start=starts_of(node_of, nodes),
        node_of=node_of,
        arc_start=starts_of(tails, len(node_of)),
        arc_part=heads[np.lexsort((heads, tails))].astype(np.int32),
        watched_start=starts_of(watchers, nodes),
        watched=watched,
        **Ground.zeros(len(node_of), "queue", "seen"),
    )
