"""The stages of an attempt, which redraws a group of a parent's districts and offers the results.

An attempt depends only on the archive, its settings and the random numbers.
"""

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.moves.coarsening import Hierarchy, coarsen, refine_fully
from burstfront.search.moves.crossover import Crossover, cross
from burstfront.search.moves.flips.annealing import anneal
from burstfront.search.moves.flips.balancing import Balancer, balance
from burstfront.search.moves.flips.energy import Annealer
from burstfront.search.moves.grafting import Grafter
from burstfront.search.moves.group import (
    Group,
    choose_group,
    is_within_windows,
    reachable_cap,
    set_windows,
)
from burstfront.search.moves.roles import (
    Steering,
    assign_roles,
    is_worth_balancing,
    raise_limits,
    weakest_district,
)
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.moves.trees.clustering import Clusterer
from burstfront.search.moves.trees.drawing import Drawer, draw_runs
from burstfront.search.moves.trees.recombination import Recombiner
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import copy_assignment
from burstfront.search.runtime.struct import Ints, Struct

# A smaller group seldom falls into blocks that could be kept one by one.
FEWEST_TO_CROSS = 6
# A coarse node may hold this part of one member's people.
_HEAVIEST_COARSE_NODE = 1 / 6


class Workspace(Struct):
    """The working plan, the archive, and the scratch memory of every move."""

    plan: Partition
    evaluator: Evaluator
    steering: Steering
    group: Group
    annealer: Annealer
    balancer: Balancer
    hierarchy: Hierarchy
    recombiner: Recombiner
    drawer: Drawer
    clusterer: Clusterer
    crossover: Crossover
    grafter: Grafter


class Layout(Struct):
    """Districts in runs, as `Drawer` takes them."""

    districts: Ints
    run_length: Ints


@entry
def draw_start(space: Workspace, settings: AttemptSettings, layout: Layout) -> None:
    """Draw every district anew. In the working plan, each run's first district has its nodes."""
    follow_borders(space, settings)
    space.group.size = space.plan.districts
    for place in range(space.group.size):
        space.group.districts[place] = layout.districts[place]
        space.drawer.run_length[place] = layout.run_length[place]
    set_windows(space.group, space.steering.highest_cap)
    draw_group(space, settings)
    refine_fully(space.hierarchy)


@inline
def follow_borders(space: Workspace, settings: AttemptSettings) -> None:
    subgraph, column = space.drawer.subgraph, settings.border_column
    subgraph.borders = 0 if column == NONE else (1 << len(space.drawer.overlaps)) - 1
    subgraph.main_border = 0 if column == NONE else 1 << column


@kernel
def unlock_group(space: Workspace, settings: AttemptSettings, takes_all: bool) -> bool:
    """False if the group's first district has no neighbour that could change."""
    assign_roles(space.steering, settings)
    size = space.plan.districts if takes_all else settings.group_size
    borders = space.drawer.subgraph.main_border
    choose_group(space.group, weakest_district(space.steering), size, borders, not takes_all)
    return prepare_group(space, settings)


@kernel
def prepare_group(space: Workspace, settings: AttemptSettings) -> bool:
    """Once it is unlocked. False if it has no border that could move."""
    plan, steering, group = space.plan, space.steering, space.group
    if plan.boundary_size == 0:
        return False
    if not space.evaluator.balancing and space.evaluator.archive.count:
        steering.cap = reachable_cap(group, steering.cap)
    set_windows(group, steering.cap)
    raise_limits(steering)
    for district in range(plan.districts):
        space.annealer.shifts[district] = 0.0
    if _crosses(space, settings):
        copy_assignment(plan.district, space.crossover.donor)
    return True


@kernel
def coarsen_group(space: Workspace, settings: AttemptSettings) -> None:
    if settings.coarsest:
        most_people = _HEAVIEST_COARSE_NODE * space.plan.total_population / space.plan.total_members
        coarsen(space.hierarchy, settings.coarsest * space.group.size, most_people)


@kernel
def draw_group(space: Workspace, settings: AttemptSettings) -> bool:
    """False if the group could not be drawn, which leaves the working plan unfit to offer."""
    coarsen_group(space, settings)
    is_drawn = draw_runs(space.drawer, settings, space.plan.work + settings.stage_work // 2)
    if not is_drawn:
        refine_fully(space.hierarchy)
    return is_drawn


@kernel
def anneal_group(space: Workspace, settings: AttemptSettings, began: int) -> None:
    """It ends on the map's own level. `began` is the work at which the attempt did."""
    offer(space.evaluator, True)
    if settings.anneals:
        deadline = max(began, space.plan.work - settings.stage_work // 2) + settings.stage_work
        anneal(space.annealer, settings, space.hierarchy, deadline)
    else:
        refine_fully(space.hierarchy)
        offer(space.evaluator, True)


@kernel
def balance_if_needed(space: Workspace, settings: AttemptSettings, has_good_parts: bool) -> None:
    """If parts will be crossed with the parent, a plan that is behind as a whole may serve."""
    if not settings.balances or is_within_windows(space.group, 0, space.group.size):
        return
    if (has_good_parts and _crosses(space, settings)) or is_worth_balancing(space.steering):
        balance_group(space, settings)


@inline
def balance_group(space: Workspace, settings: AttemptSettings) -> None:
    balance(space.balancer, settings, space.plan.work + settings.stage_work // 2)


@kernel
def cross_with_parent(space: Workspace, settings: AttemptSettings) -> None:
    """So that a good part of a large group is not thrown away with a bad one."""
    if _crosses(space, settings):
        cross(space.crossover, settings)


@inline
def _crosses(space: Workspace, settings: AttemptSettings) -> bool:
    is_large = space.group.size >= FEWEST_TO_CROSS
    return settings.crosses and is_large and not space.evaluator.balancing
