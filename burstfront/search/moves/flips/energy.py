"""The energy of a flip: the guides, a soft population window, and a tension on borders."""

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.criteria.guides import accept_change, guide_change, walled_change
from burstfront.search.criteria.term import Guide
from burstfront.search.moves.flips.contiguity import Flipper, can_leave, propose_flip
from burstfront.search.moves.group import Group, outside_window
from burstfront.search.partition.state import PERIMETER, POPULATION, Partition, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, exponential
from burstfront.search.runtime.struct import Floats, Struct

FEWEST_PROPOSALS = 40
# Longer borders do not fit in the processor's cache, which makes each proposal dearer.
_CACHED_PROPOSALS, _UNCACHED_WORK = 3_000, 50


class Annealer(Struct):
    """Energies are in units of the temperature."""

    plan: Partition
    evaluator: Evaluator
    flipper: Flipper
    group: Group
    random: Random
    guides: list[Guide]
    # Moves each district's window against the guides, as a Lagrange multiplier would.
    shifts: Floats
    # On small maps scoring is cheap, and any plan on the way may be a lucky one.
    offers_every_flip: bool
    # The people in a typical node on a border.
    typical_people: float = 0.0
    # These five change as an attempt goes on. `AttemptSettings` says what they mean.
    heat: float = 1.0
    looseness: float = 1.0
    softness: float = 10.0
    grip: float = 1.0
    blur: float = 0.0
    # The map's edges in a typical edge of the current level.
    typical_border: float = 1.0
    # Derived from the above for each temperature.
    edge_energy: float = 0.0
    stiffness: float = 0.0
    # The most that a flip's other gains can offset its new splits. It rules out costly splits.
    most_relief: float = 0.0


@inline
def strain_change(annealer: Annealer, node: int, source: int, target: int) -> float:
    plan, group = annealer.plan, annealer.group
    people = plan.graph.values[node, POPULATION]
    left = plan.totals[source, POPULATION] + annealer.shifts[source]
    joined = plan.totals[target, POPULATION] + annealer.shifts[target]
    change = outside_window(group, source, left - people) ** 2
    change += outside_window(group, target, joined + people) ** 2
    change -= outside_window(group, source, left) ** 2 + outside_window(group, target, joined) ** 2
    return annealer.stiffness * change


@inline
def try_out(plan: Partition, node: int, target: int) -> int:
    """Put the two districts' totals after a flip in the spare rows. Returns the new cut edges."""
    graph, source = plan.graph, plan.district[node]
    with_source = with_target = 0.0
    cut_change = 0
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        beyond = plan.district[graph.arc_node[arc]]
        with_source += graph.arc_length[arc] * (beyond == source)
        with_target += graph.arc_length[arc] * (beyond == target)
        cut_change += graph.arc_count[arc] * ((beyond == source) - (beyond == target))
    values, spare = graph.values[node], plan.districts
    for channel in range(len(values)):
        plan.totals[spare, channel] = plan.totals[source, channel] - values[channel]
        plan.totals[spare + 1, channel] = plan.totals[target, channel] + values[channel]
    plan.members[spare], plan.members[spare + 1] = plan.members[source], plan.members[target]
    plan.totals[spare, PERIMETER] += 2 * with_source
    plan.totals[spare + 1, PERIMETER] -= 2 * with_target
    return cut_change


@inline
def flip_energy(annealer: Annealer, node: int, target: int, strain: float) -> float:
    plan, splits = annealer.plan, 0.0
    cut_change = try_out(plan, node, target)
    change = strain + annealer.edge_energy * cut_change
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.weight > 0:
            part = guide_change(guide, plan, node, target, cut_change)
            part = guide.weight * (walled_change(guide, part) if guide.has_wall else part)
            if guide.is_stepwise:
                splits += part
            else:
                change += part
    return max(change, -annealer.most_relief) + splits if splits > 0 else change + splits


@kernel
def sweep(annealer: Annealer) -> None:
    """Propose about one flip for each side of each cut edge."""
    plan, random = annealer.plan, annealer.random
    proposals = max(FEWEST_PROPOSALS, 2 * plan.boundary_size)
    for _ in range(proposals):
        if plan.boundary_size == 0:
            break
        node, target = propose_flip(plan, random)
        source = plan.district[node]
        change = flip_energy(annealer, node, target, strain_change(annealer, node, source, target))
        if change <= exponential(random) and can_leave(annealer.flipper, node):
            _flip(annealer, node, source, target)
    uncached = _UNCACHED_WORK if proposals > _CACHED_PROPOSALS else 0
    plan.work += proposals * (25 + 20 * len(annealer.guides) + uncached)


@kernel
def _flip(annealer: Annealer, node: int, source: int, target: int) -> None:
    """The flip must be the one last given to `flip_energy`."""
    for index in range(len(annealer.guides)):
        accept_change(annealer.guides[index], source, target)
    move_node(annealer.plan, node, target)
    annealer.evaluator.steps += 1
    if annealer.offers_every_flip:
        offer(annealer.evaluator, False)


@kernel
def shift_windows(annealer: Annealer, rate: float) -> None:
    plan, shifts = annealer.plan, annealer.shifts
    for district in range(plan.districts):
        if not plan.locked[district]:
            people = plan.totals[district, POPULATION] + shifts[district]
            shifts[district] += rate * (
                outside_window(annealer.group, district, people) - shifts[district]
            )
    plan.work += plan.districts
