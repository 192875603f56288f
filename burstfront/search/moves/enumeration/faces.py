"""The faces of a map's graph, drawn in the plane. A border is a cycle of faces."""

from typing import NamedTuple

import numpy as np

from burstfront.search.partition.nodes import Indices, Numbers, components

# Each test draws the whole graph. Edges that are still in doubt after so many are left out.
_MOST_PLANARITY_TESTS = 48


class Embedding(NamedTuple):
    # The edges that can be drawn without a crossing, as indices.
    edges: Indices
    # For each, the face on its left when seen from its first end, and from its second.
    faces: Indices

    def restricted(self, is_kept: Indices) -> "Embedding":
        """Without an edge, the faces on its two sides are one."""
        merged = components(int(self.faces.max()) + 1, self.faces[~is_kept])
        return Embedding(self.edges[is_kept], merged[self.faces[is_kept]])


def embed(edge_ends: Indices, lengths: Numbers) -> Embedding:
    """Where edges cross, as at corners or between units in several parts, the longer is kept."""
    # Importing it takes as long as many a search.
    import networkx as nx

    def draw(edges: list[int]) -> "nx.PlanarEmbedding[int] | None":
        return nx.check_planarity(nx.Graph(edge_ends[edges].tolist()))[1]

    kept: list[int] = []
    batches, drawing = [np.argsort(-lengths, kind="stable").tolist()], nx.PlanarEmbedding()
    for _ in range(_MOST_PLANARITY_TESTS):
        if not batches:
            break
        batch = batches.pop()
        if (drawn := draw(kept + batch)) is not None:
            kept, drawing = kept + batch, drawn
        elif len(batch) > 1:
            batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    kept.sort()
    sides = [
        side for one, other in edge_ends[kept].tolist() for side in ((one, other), (other, one))
    ]
    face_of: dict[tuple[int, int], int] = {}
    count = 0
    for side in sides:
        if side not in face_of:
            around: set[tuple[int, int]] = set()
            drawing.traverse_face(*side, around)
            face_of |= dict.fromkeys(around, count)
            count += 1
    faces = np.array([face_of[side] for side in sides], np.int32).reshape(-1, 2)
    return Embedding(np.array(kept, np.int32), faces)
