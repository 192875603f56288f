"""Make a map connected by linking each separate piece to the nearest unit outside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from burstfront.errors import NAMES_SHOWN, InvalidInput, Notice, name_some
from burstfront.maps.connectivity.edges import (
    components,
    least_per_group,
    outside_largest,
    pair_keys,
)
from burstfront.maps.connectivity.edits import with_edges
from burstfront.maps.geometry.measures import distances
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import parse_numbers

ISLANDS_LINKED = "islands_linked"
MAX_PIECES = 5_000
_SHORE_POINTS = 100_000
_STRIDE = 64
_CENTRE_COLUMNS = [
    ("INTPTLON20", "INTPTLAT20"),
    ("INTPTLON10", "INTPTLAT10"),
    ("INTPTLON", "INTPTLAT"),
    ("C_X", "C_Y"),
    ("x", "y"),
]

Point = tuple[float, float]


@dataclass(frozen=True)
class Link:
    """An edge across open space. A map without shapes has no `distance` and no `line` to draw."""

    unit: str
    neighbour: str
    distance: float | None = None
    line: tuple[Point, Point] | None = None


def link_islands(
    graph: DualGraph, shapes: NDArray[Any] | None, geographic: bool, refuse: bool
) -> tuple[DualGraph, list[Link], list[Notice]]:
    piece = components(len(graph.unit_ids), graph.edges)
    count = int(piece.max()) + 1
    if count == 1:
        return graph, [], []
    if refuse or count > MAX_PIECES:
        apart = name_some([graph.unit_ids[unit] for unit in outside_largest(piece)])
        way_out = (
            "Set `islands` to 'link' to join each piece to its nearest unit, or remove them."
            if count <= MAX_PIECES
            else f"At most {MAX_PIECES:,} islands can be linked: use units that share borders."
        )
        raise InvalidInput(
            f"The map is in {count:,} separate pieces. "
            f"These units are not connected to the largest: {apart}. {way_out}"
        )

    if shapes is None:
        points, nearness = _centres(graph)
        pairs = _nearest_pairs(piece, points, np.arange(len(piece)))
        links = [Link(graph.unit_ids[unit], graph.unit_ids[other]) for unit, other in pairs]
    else:
        nearness = "nearest unit"
        pairs = _nearest_pairs(piece, *_shore_points(graph, shapes, piece, geographic))
        links = [_measured_link(graph.unit_ids, shapes, pair, geographic) for pair in pairs]
    listed = name_some([f"{link.unit} to {link.neighbour}" for link in links])
    detail = (
        f"The map is in {count:,} separate pieces. Each island was linked to the {nearness}: "
        f"{listed}. Add and remove edges to choose other links."
    )
    return with_edges(graph, pairs), links, [_linked(detail, links)]


def relinked(
    links: Sequence[Link], before: DualGraph, after: DualGraph
) -> tuple[list[Link], Notice | None]:
    """The links once edges were edited, and if any is gone, what the map's warning should say."""
    ids, was, now = after.unit_ids, pair_keys(before.edges), pair_keys(after.edges)
    gone = {frozenset(ids[u] for u in e) for e in before.edges[~np.isin(was, now)].tolist()}
    kept = [link for link in links if {link.unit, link.neighbour} not in gone]
    # An island comes first, as in the links that a map gets when it is read.
    neighbours = np.bincount(before.edges.ravel(), minlength=len(ids))
    added = (sorted(e, key=neighbours.item) for e in after.edges[~np.isin(now, was)].tolist())
    latest = kept + [Link(ids[unit], ids[other]) for unit, other in added]
    listed = name_some([f"{link.unit} to {link.neighbour}" for link in latest])
    detail = f"The map is in separate pieces. These links were added to it: {listed}."
    return latest, _linked(detail, latest) if len(kept) < len(links) else None


def _linked(detail: str, links: Sequence[Link]) -> Notice:
    ends = [unit for link in links[:NAMES_SHOWN] for unit in (link.unit, link.neighbour)]
    return Notice(ISLANDS_LINKED, detail, units=ends)


def nearest_units(
    graph: DualGraph, one: NDArray[np.bool_], other: NDArray[np.bool_]
) -> tuple[int, int]:
    """Of two sets of units, a unit of each that are about the nearest. No shapes are loaded."""
    if graph.load_hulls is None:
        points, unit = _centres(graph)[0], np.arange(len(one))
    else:
        hulls = graph.load_hulls()
        points, unit = hulls.points, np.repeat(np.arange(len(one)), np.diff(hulls.start))
    gap, nearest = KDTree(points[other[unit]]).query(points[one[unit]])
    return int(unit[one[unit]][gap.argmin()]), int(unit[other[unit]][nearest[gap.argmin()]])


def _centres(graph: DualGraph) -> tuple[NDArray[Any], str]:
    for names in _CENTRE_COLUMNS:
        axes = [parse_numbers(graph.columns[n].text, ".") for n in names if n in graph.columns]
        known = [axis for axis in axes if axis is not None and (np.abs(axis) < 1e15).all()]
        if len(known) == 2:
            return np.column_stack(known), f"nearest unit by {' and '.join(names)}"
    # Census ids are hierarchical, so a neighbour in their order tends to be one on the ground.
    rank = np.argsort(sorted(range(len(graph.unit_ids)), key=graph.unit_ids.__getitem__))
    return rank[:, None].astype(float), "unit with the nearest id, as the graph has no positions"


def _shore_points(
    graph: DualGraph, shapes: NDArray[Any], piece: NDArray[np.int32], geographic: bool
) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """A bounded number of points around the units that face open space, and the unit of each."""
    assert graph.outer_length is not None
    shore = np.union1d(np.flatnonzero(graph.outer_length), np.unique(piece, return_index=True)[1])
    outlines = shapely.boundary(shapes[shore])
    dense = shapely.segmentize(outlines, shapely.length(outlines).sum() / _SHORE_POINTS)
    points, owner = shapely.get_coordinates(dense, return_index=True)
    kept = np.diff(owner, prepend=-1) > 0
    kept[:: 1 + len(points) // (4 * _SHORE_POINTS)] = True
    points = points[kept]
    if geographic:
        lon, lat = np.radians(points.T)
        points = np.column_stack(
            [np.cos(lon) * np.cos(lat), np.sin(lon) * np.cos(lat), np.sin(lat)]
        )
    return points, shore[owner[kept]]


def _nearest_pairs(piece: NDArray[Any], points: NDArray[Any], unit: NDArray[Any]) -> NDArray[Any]:
    """Link every piece but the largest to its nearest, in rounds that halve their number."""
    links = []
    while piece.max() > 0:
        asking = piece[unit] != np.bincount(piece).argmax()
        asking &= _may_be_nearest(points, piece[unit], asking)
        gap, nearest = _nearest_in_another_piece(points, piece[unit], asking)
        best = least_per_group(piece[unit], gap)
        candidates = nx.MultiGraph()
        for point in best[asking[best]]:
            pair = unit[point], unit[nearest[point]]
            candidates.add_edge(*piece[list(pair)], weight=gap[point], units=pair)
        forest = [data["units"] for *_, data in nx.minimum_spanning_edges(candidates)]
        links += forest
        piece = components(piece.max() + 1, piece[np.array(forest)])[piece]
    return np.array(links, np.int32)


def _may_be_nearest(
    points: NDArray[Any], piece: NDArray[Any], asking: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Distant searches are slow, so a sample rules out most points by the triangle inequality."""
    sampled = (np.arange(len(points)) % _STRIDE == 0) | (np.diff(piece, prepend=-1) != 0)
    gap, _ = _nearest_in_another_piece(points, piece, asking & sampled)
    sample = np.flatnonzero(sampled)[np.cumsum(sampled) - 1]
    least_possible = gap[sample] - np.linalg.norm(points - points[sample], axis=1)
    return least_possible <= gap[least_per_group(piece, gap)][piece]


def _nearest_in_another_piece(
    points: NDArray[Any], piece: NDArray[Any], asking: NDArray[np.bool_]
) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """Any two pieces differ in some bit of their numbers, so two trees per bit cover all pairs."""
    gap, nearest = np.full(len(points), np.inf), np.zeros(len(points), np.intp)
    for bit in range(int(piece.max()).bit_length()):
        is_set = (piece >> bit) & 1 == 1
        for side in (is_set, ~is_set):
            sources, targets = np.flatnonzero(side & asking), np.flatnonzero(~side)
            found, index = KDTree(points[targets]).query(points[sources])
            closer = found < gap[sources]
            gap[sources[closer]], nearest[sources[closer]] = found[closer], targets[index[closer]]
    return gap, nearest


def _measured_link(
    unit_ids: Sequence[str], shapes: NDArray[Any], pair: NDArray[Any], geographic: bool
) -> Link:
    island, other = shapes[pair]
    shapely.prepare(other)
    end, start = shapely.get_coordinates(shapely.shortest_line(other, island))
    shapely.destroy_prepared(other)
    distance = float(distances(start[None], end[None], geographic)[0])
    if geographic:
        start[0], end[0] = (x - 360 if x > 180 else x for x in (start[0], end[0]))
    line = (float(start[0]), float(start[1])), (float(end[0]), float(end[1]))
    return Link(unit_ids[pair[0]], unit_ids[pair[1]], distance, line)
