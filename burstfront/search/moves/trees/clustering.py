"""Grouping whole regions into as many clusters as possible.

A cluster is a connected set of regions whose people fill a whole number of districts. One of n
districts can be drawn with n - 1 splits, so each further cluster saves a split (Shahmizad and
Buchanan, "Political districting to minimize county splits").
"""

import math

from burstfront.search.moves.coarsening import Hierarchy, contract_regions, refine
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.moves.trees.drawing import Drawer, merge_into, sum_bounds
from burstfront.search.moves.trees.spanning import clear, draw_minimum_tree, include, list_edges
from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import NONE, POPULATION, Partition, move_node, sides_of
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below, exponential, find_root, shuffle
from burstfront.search.runtime.struct import Floats, Ints, Struct

# How many clusters to merge. One tree seldom cuts many into as many again.
_MERGED = (1, 1, 2, 2, 2, 2, 2, 3, 3, 4, 5)
_TREES_PER_MERGE = 4


class Clusterer(Struct):
    """The plan is the clustering: of each cluster's districts, its `head` holds all the nodes."""

    plan: Partition
    drawer: Drawer
    hierarchy: Hierarchy
    random: Random
    head: Ints
    # By head, how hard a cluster will be to draw. One that has been drawn counts as easy.
    difficulty: Floats
    # The districts of the merged clusters. Each new cluster takes a run of them, from its start.
    districts: Ints
    run_start: Ints
    # By place in the subgraph: the node's new cluster, and its old one's head.
    cluster: Ints
    old_head: Ints
    # Copied from the settings on entry.
    difficulty_weight: float = 0.0
    merged_difficulty: float = 0.0


def new_clusterer(drawer: Drawer, hierarchy: Hierarchy) -> Clusterer:
    return Clusterer(
        plan=drawer.plan,
        drawer=drawer,
        hierarchy=hierarchy,
        random=drawer.random,
        **Clusterer.zeros(
            drawer.plan.districts + 1, "head", "difficulty", "districts", "run_start"
        ),
        **Clusterer.zeros(drawer.plan.graph.node_count, "cluster", "old_head"),
    )


@kernel
def recluster(clusterer: Clusterer, settings: AttemptSettings, deadline: int) -> None:
    """Starting from the group's own clusters, leave it as one run of districts for each new one."""
    plan, subgraph, hierarchy = clusterer.plan, clusterer.drawer.subgraph, clusterer.hierarchy
    border, clusterer.difficulty_weight = subgraph.main_border, settings.difficulty_weight
    _merge_linked_districts(clusterer, 0 if settings.clusters_anew else border)
    if contract_regions(hierarchy, border):
        borders, subgraph.borders, subgraph.main_border = subgraph.borders, 0, 0
        steps = settings.cluster_steps * hierarchy.size
        for step in range(steps):
            if plan.work > deadline:
                break
            heat = settings.cluster_heat * hierarchy.typical_border * (1 - step / steps)
            _merge_and_split(clusterer, clusterer.drawer.overlaps[settings.border_column], heat)
        subgraph.borders, subgraph.main_border = borders, border
        refine(hierarchy)
    _sort_into_runs(clusterer)


@inline
def _merge_linked_districts(clusterer: Clusterer, border: int) -> None:
    """Districts that touch inside a region are in one cluster."""
    plan, group, head = clusterer.plan, clusterer.drawer.group, clusterer.head
    for district in range(plan.districts):
        head[district], clusterer.difficulty[district] = district, 0.0
    for place in range(plan.boundary_size):
        if not plan.graph.crossings[plan.boundary[place]] & border:
            one, other = sides_of(plan, place)
            head[find_root(head, one)] = find_root(head, other)
    for index in range(group.size):
        district = group.districts[index]
        head[district] = find_root(head, district)
        if head[district] != district:
            merge_into(plan, district, head[district])


@kernel
def _merge_and_split(clusterer: Clusterer, overlap: Overlap, heat: float) -> None:
    plan, subgraph, random = clusterer.plan, clusterer.drawer.subgraph, clusterer.random
    merged = _merge_neighbours(clusterer)
    count, partner = _list_districts(clusterer)
    if count == 0 or (count == 1 and partner == NONE):
        return
    list_edges(subgraph, plan)
    shuffle(clusterer.districts, count, random)
    sum_bounds(clusterer.drawer, clusterer.districts, count)
    for _ in range(_TREES_PER_MERGE):
        draw_minimum_tree(subgraph, plan, random)
        clusters = _cut_off_clusters(clusterer, count)
        if clusters >= merged and _is_kept(clusterer, overlap, merged, clusters, heat):
            if partner != NONE:
                clusterer.head[clusterer.districts[count]] = partner
            for cluster in range(clusters):
                first = clusterer.run_start[cluster]
                clusterer.difficulty[clusterer.districts[first]] = _difficulty(clusterer, cluster)
                for place in range(first, clusterer.run_start[cluster + 1]):
                    clusterer.head[clusterer.districts[place]] = clusterer.districts[first]
            return


@inline
def _merge_neighbours(clusterer: Clusterer) -> int:
    """Put a few neighbouring clusters in the subgraph, and return their number."""
    plan, subgraph, random = clusterer.plan, clusterer.drawer.subgraph, clusterer.random
    graph, hierarchy = plan.graph, clusterer.hierarchy
    clear(subgraph)
    head = plan.district[hierarchy.first_node + below(random, hierarchy.size)]
    include(subgraph, plan, head)
    clusterer.merged_difficulty = clusterer.difficulty[head]
    merged, wanted = 1, _MERGED[below(random, len(_MERGED))]
    for _ in range(8 * wanted - 8):
        node = subgraph.nodes[below(random, subgraph.size)]
        degree = graph.arc_start[node + 1] - graph.arc_start[node]
        if merged < wanted and degree > 0:
            head = plan.district[graph.arc_node[graph.arc_start[node] + below(random, degree)]]
            if subgraph.included[head] != subgraph.stamp:
                include(subgraph, plan, head)
                clusterer.merged_difficulty += clusterer.difficulty[head]
                merged += 1
    plan.work += 60 * wanted
    return merged


@inline
def _list_districts(clusterer: Clusterer) -> tuple[int, int]:
    """The merged clusters' districts, perhaps with one taken from or given to a distant cluster.

    Returns their number, which is 0 if the people do not fit them, and the head of a cluster
    that is given one. That district follows the others in the list.
    """
    plan, drawer, districts = clusterer.plan, clusterer.drawer, clusterer.districts
    group, subgraph = drawer.group, drawer.subgraph
    traded = group.districts[below(clusterer.random, group.size)]
    partner, count = clusterer.head[traded], 0
    least = most = partner_least = partner_most = 0.0
    for index in range(group.size):
        district = group.districts[index]
        if subgraph.included[clusterer.head[district]] == subgraph.stamp:
            districts[count] = district
            count += 1
            least, most = least + group.least[district], most + group.most[district]
        elif clusterer.head[district] == partner:
            partner_least += group.least[district]
            partner_most += group.most[district]
    plan.work += 3 * group.size
    people = plan.totals[partner, POPULATION]
    if partner_most > 0 and below(clusterer.random, 2):
        given = districts[count - 1]
        if traded != partner and people <= partner_most - group.most[traded]:
            districts[count] = traded
            fits = least + group.least[traded] <= subgraph.population
            return count + 1 if fits else 0, NONE
        if people >= partner_least + group.least[given]:
            return count - 1 if subgraph.population <= most - group.most[given] else 0, partner
    return count, NONE


@inline
def _cut_off_clusters(clusterer: Clusterer, count: int) -> int:
    """From the leaves up, cut off each subtree that fits some districts while the rest does too."""
    subgraph, cluster = clusterer.drawer.subgraph, clusterer.cluster
    attached, left = subgraph.people_below, subgraph.population
    for place in range(subgraph.size):
        attached[place] = subgraph.people[place]
    clusters = clusterer.run_start[0] = 0
    for index in range(subgraph.size - 1):
        place, first = subgraph.order[index], clusterer.run_start[clusters]
        people, end = attached[place], first + 1
        cluster[place] = NONE
        while end < count and people >= _bounds(clusterer, first, end)[0]:
            least_left, most_left = _bounds(clusterer, end, count)
            if (
                people <= _bounds(clusterer, first, end)[1]
                and least_left <= left - people <= most_left
            ):
                cluster[place], left, people = clusters, left - people, 0.0
                clusters += 1
                clusterer.run_start[clusters] = end
                break
            end += 1
        attached[subgraph.parent[place]] += people
    cluster[subgraph.order[subgraph.size - 1]] = clusters
    clusterer.run_start[clusters + 1] = count
    clusterer.plan.work += 20 * subgraph.size
    return clusters + 1


@inline
def _bounds(clusterer: Clusterer, first: int, end: int) -> tuple[float, float]:
    least, most = clusterer.drawer.least_sums, clusterer.drawer.most_sums
    return least[end] - least[first], most[end] - most[first]


@kernel
def _difficulty(clusterer: Clusterer, cluster: int) -> float:
    """It grows as the slack for the cluster's cuts falls below the people of a node."""
    plan, first, end = (
        clusterer.plan,
        clusterer.run_start[cluster],
        clusterer.run_start[cluster + 1],
    )
    least, most = _bounds(clusterer, first, end)
    people, node = (
        plan.totals[clusterer.districts[first], POPULATION],
        plan.total_population / plan.graph.node_count,
    )
    return (
        clusterer.difficulty_weight
        * math.sqrt(end - first - 1)
        * node
        / (max(min(people - least, most - people), 0.0) + node / 20)
    )


@inline
def _is_kept(
    clusterer: Clusterer, overlap: Overlap, merged: int, clusters: int, heat: float
) -> bool:
    """Move the nodes to their new clusters, and back if those are worse.

    Fewer splits come first, and then short borders and clusters that are easy to draw.
    A region in separate parts is several nodes, and parting those is a split too.
    """
    plan, subgraph, cluster = clusterer.plan, clusterer.drawer.subgraph, clusterer.cluster
    pieces, cut_edges = overlap.extra_pieces, plan.cut_edges
    for index in range(subgraph.size - 1, -1, -1):
        place = subgraph.order[index]
        if cluster[place] == NONE:
            cluster[place] = cluster[subgraph.parent[place]]
        clusterer.old_head[place] = plan.district[subgraph.nodes[place]]
        _put(plan, subgraph.nodes[place], clusterer.districts[clusterer.run_start[cluster[place]]])
    gained = clusters - merged - (overlap.extra_pieces - pieces)
    energy = (plan.cut_edges - cut_edges) / heat - clusterer.merged_difficulty
    for index in range(clusters):
        energy += _difficulty(clusterer, index)
    if gained > 0 or (gained == 0 and energy <= exponential(clusterer.random)):
        return True
    for place in range(subgraph.size):
        _put(plan, subgraph.nodes[place], clusterer.old_head[place])
    return False


@inline
def _put(plan: Partition, node: int, head: int) -> None:
    if plan.district[node] != head:
        move_node(plan, node, head)


@inline
def _sort_into_runs(clusterer: Clusterer) -> None:
    drawer, group, listed = clusterer.drawer, clusterer.drawer.group, clusterer.districts
    for index in range(group.size):
        listed[index] = group.districts[index]
    count = 0
    for index in range(group.size):
        head, first = listed[index], count
        if clusterer.head[head] == head:
            group.districts[count] = head
            count += 1
            for other in range(group.size):
                if other != index and clusterer.head[listed[other]] == head:
                    group.districts[count] = listed[other]
                    count += 1
            drawer.run_length[first] = count - first
    clusterer.plan.work += group.size**2
