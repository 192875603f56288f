"""The tables behind the criteria that are more than sums over a district."""

import numpy as np

from burstfront.maps.graph import UnitHulls
from burstfront.search.criteria.matching import Matching
from burstfront.search.criteria.shapes import Outlines
from burstfront.search.partition.nodes import Indices, Nodes, Numbers, on_grid, starts_of
from burstfront.search.partition.overlap import Overlap


def build_overlap(
    node_of: Indices, regions: Indices, weights: Numbers, districts: int, has_entropy: bool
) -> Overlap:
    """The arrays are by unit. Units without a region or without weight are left out."""
    nodes, count = int(node_of.max(initial=-1)) + 1, max(int(regions.max(initial=0)) + 1, 1)
    is_member = (regions >= 0) & (weights != 0)
    keys = node_of[is_member].astype(np.int64) * count + regions[is_member]
    keys, member_of = np.unique(keys, return_inverse=True)
    member_weight = np.bincount(member_of, on_grid(weights)[is_member], len(keys))
    member_node, member_region = np.divmod(keys, count)
    # Taking a node out may leave a cell behind if some weights are negative, hence the one more.
    room = np.minimum(np.bincount(member_region, minlength=count), districts) + 1
    cells = int(room.sum())
    return Overlap(
        member_start=starts_of(member_node, nodes),
        member_region=member_region,
        member_weight=member_weight.astype(np.float64),
        region_weight=np.bincount(member_region, member_weight, count).astype(np.float64),
        total_weight=float(member_weight.sum()) or 1.0,
        cell_start=np.cumsum(room) - room,
        cell_count=np.zeros(count, np.int32),
        cell_district=np.zeros(cells, np.int32),
        cell_weight=np.zeros(cells),
        cell_entropy=np.zeros(cells if has_entropy else 0),
    )


def build_matching(regions: int, districts: int) -> Matching:
    width = max(regions, districts)
    return Matching(
        district_of=np.zeros(regions, np.int32),
        region_of=np.zeros(width, np.int32),
        region_price=np.zeros(regions),
        district_price=np.zeros(width),
        slack=np.zeros(width),
        reached_from=np.zeros(width, np.int32),
        visited=np.zeros(width, np.uint8),
        weights=np.zeros(width),
    )


def build_outlines(points: Numbers, owners: Indices, nodes: int) -> Outlines:
    order = np.lexsort((points[:, 1], points[:, 0]))
    return Outlines(
        x=points[order, 0],
        y=points[order, 1],
        corner_start=starts_of(owners, nodes),
        corners=np.argsort(owners[order], kind="stable").astype(np.int32),
        extremes=np.zeros(8, np.int32),
        reach=np.zeros(8),
        candidates=np.zeros(len(points), np.int32),
        hull=np.zeros(2 * len(points), np.int32),
    )


def outlines_of(nodes: Nodes, hulls: UnitHulls) -> Outlines:
    return build_outlines(hulls.points, np.repeat(nodes.of_unit, np.diff(hulls.start)), nodes.count)


def moments(hulls: UnitHulls) -> list[Numbers]:
    """Each unit's first and second moments of area, as a disc amid its hull's corners."""
    corners = np.diff(hulls.start)
    owners = np.repeat(np.arange(len(corners)), corners)
    east, north = (
        np.bincount(owners, axis, len(corners)) / np.maximum(corners, 1) for axis in hulls.points.T
    )
    square = east * east + north * north + hulls.area / (2 * np.pi)
    return [hulls.area * east, hulls.area * north, hulls.area * square]
