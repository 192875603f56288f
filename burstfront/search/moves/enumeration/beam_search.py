"""Parting a subgraph into districts, one district after another."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from burstfront.search.moves.enumeration.beam import Beam
from burstfront.search.moves.enumeration.borders import Splitter
from burstfront.search.moves.enumeration.dual import CHANNELS, FREE, Dual, PlanarGraph
from burstfront.search.moves.enumeration.paths import COLUMNS, Paths
from burstfront.search.moves.enumeration.splitting import WORK_PER_EDGE, WORK_PER_PATH, split_all
from burstfront.search.partition.nodes import Indices, Numbers
from burstfront.search.partition.state import AREA, PERIMETER

# About 50 MB.
_MOST_PATHS = 1 << 20
_LEAST_PATHS, _LEAST_WIDTH, _MOST_WIDTH = 200, 16, 20_000
_WORK_PER_LEVEL = 150_000
# Costs are rounded lengths, so a limit on length is widened when it becomes one on cost.
_ROUNDING_MARGIN = 1.03


@dataclass(frozen=True)
class BeamQuery:
    """What to look for, and how. The districts are drawn from the last to the first."""

    least: Numbers
    most: Numbers
    # Plans must stay below these: the borders' total cost, or each perimeter over root of area.
    cost_limit: float
    stretch_limit: float | None
    most_plans: int
    budget: int
    # The share of the budget that a beam's partial plans would need if each had a typical search.
    breadth: float
    # Whether the first district drawn holds the most populous node.
    begins_with_largest: bool
    # For each district, whether its border may be a ring.
    may_enclose: list[bool]


class Found(NamedTuple):
    # A row for each plan, best first, with each node's district.
    plans: Indices
    work: int


def beam_search(graph: PlanarGraph, query: BeamQuery) -> Found:
    """Every plan found is contiguous and within the windows. With work to spare, none is missed."""
    splitter, districts = _splitter(graph, query), len(query.least)
    beam, typical = splitter.children, _typical_paths(graph, query)
    rise = max(1, round(0.75 * graph.edge_cost.mean()))
    work_per_parent = WORK_PER_EDGE * len(graph.edge_cost) + WORK_PER_PATH * typical
    width = int(query.breadth * query.budget / (districts - 1) / work_per_parent)
    for district in range(districts - 1, 0, -1):
        is_first = district == districts - 1
        rows = min(_LEAST_WIDTH + width, _MOST_WIDTH) if district > 1 else query.most_plans
        splitter.parents, splitter.children = beam, _empty_beam(rows, len(graph.values))
        splitter.remaining = district
        splitter.least, splitter.most = query.least[district], query.most[district]
        splitter.least_remaining = math.fsum(query.least[:district])
        splitter.most_remaining = math.fsum(query.most[:district])
        splitter.takes_largest = is_first and query.begins_with_largest
        splitter.may_enclose = query.may_enclose[district]
        # The first level has a single parent, and so needs less.
        parts = 2 * district if is_first and district > 1 else district
        budget = max(query.budget - splitter.work, query.budget // 4) // parts
        split_all(splitter, _best_first(beam), budget, _LEAST_PATHS + typical, rise)
        splitter.work += _WORK_PER_LEVEL
        beam = splitter.children
    return Found(np.maximum(beam.labels[_best_first(beam)], 0), splitter.work)


def _typical_paths(graph: PlanarGraph, query: BeamQuery) -> int:
    """About how many half borders it takes for two of them to make a balanced one."""
    windows = math.fsum(query.most - query.least + 1)
    chance = windows / math.fsum(query.most) / 2
    return int(math.sqrt(2 * len(graph.values) / len(query.least) / chance))


def _best_first(beam: Beam) -> Indices:
    return np.argsort(-beam.allowance[: beam.count], kind="stable").astype(np.int32)


def _empty_beam(rows: int, nodes: int) -> Beam:
    return Beam(
        labels=np.empty((rows, nodes), np.int16),
        seen=np.zeros(1 << (8 * rows).bit_length(), np.int64),
        **Beam.zeros(rows, "allowance", "stretch", "fingerprint", "heap"),
    )


def _splitter(graph: PlanarGraph, query: BeamQuery) -> Splitter:
    """Its children are the one partial plan in which no district is drawn."""
    nodes, edges = len(graph.values), len(graph.edge_cost)
    faces, length = int(graph.edge_faces.max()) + 1, math.fsum(graph.edge_length)
    all_cost = int(graph.edge_cost.sum())
    cost_per_length = _ROUNDING_MARGIN * all_cost / length if length else 0.0
    start = _empty_beam(1, nodes)
    start.labels[0], start.count = FREE, 1
    start.allowance[0] = min(query.cost_limit, all_cost + 1)
    if query.stretch_limit is not None:
        area, perimeters = graph.values[:, AREA].sum(), graph.values[:, PERIMETER].sum()
        allowed = query.stretch_limit * math.sqrt(len(query.least) * area)
        start.allowance[0] = min(
            ((allowed - perimeters) / 2 + length) * cost_per_length, all_cost + 1
        )
    dual = Dual(
        graph=graph,
        subtree_totals=np.zeros((nodes, CHANNELS)),
        step_totals=np.zeros((2 * edges, CHANNELS)),
        merged_into=np.zeros(faces, np.int32),
        step_start=np.zeros(faces + 1, np.int32),
        **Dual.zeros(nodes, "order", "parent", "parent_edge"),
        **Dual.zeros(2 * edges, "step_face", "step_edge", "step_cost", "step_share"),
    )
    capacity = min(faces + 4 * edges + 2 * query.budget // WORK_PER_PATH, _MOST_PATHS)
    slots = 1 << (2 * capacity - 1).bit_length()
    paths = Paths(
        dual=dual,
        table=np.empty((capacity, COLUMNS + 1), np.int32),
        visited=np.empty(capacity, np.int64),
        first=np.empty(slots, np.int32),
        occupied=np.empty(slots, np.uint8),
    )
    return Splitter(
        paths=paths,
        parents=start,
        children=start,
        most_stretch=query.stretch_limit or 0.0,
        cost_per_length=cost_per_length,
        face_stamp=np.zeros(faces, np.int64),
        edge_stamp=np.zeros(edges, np.int64),
        totals=np.zeros(CHANNELS),
    )
