"""The moves of `hybrid` that are kernels. Each is declared here alone: prior, options and kernel.

A prior says how much the request speaks for a move before anything is learnt, and 0 rules it out.
`enumeration` declares the one move that Python drives.
"""

from collections.abc import Callable
from dataclasses import dataclass

from burstfront.search.archive.offers import offer
from burstfront.search.archive.pareto import assignment_of
from burstfront.search.criteria.registry import Kernel, Role
from burstfront.search.methods.options import COARSEST, Options, Purpose, Situation
from burstfront.search.moves.attempt import (
    FEWEST_TO_CROSS,
    Workspace,
    anneal_group,
    balance_group,
    balance_if_needed,
    coarsen_group,
    cross_with_parent,
    draw_group,
    follow_borders,
    prepare_group,
    unlock_group,
)
from burstfront.search.moves.crossover import cross
from burstfront.search.moves.grafting import choose_graft, cut_out, unlock_around
from burstfront.search.moves.parents import load_parent
from burstfront.search.moves.roles import assign_roles
from burstfront.search.moves.settings import AttemptSettings, ParentRule
from burstfront.search.moves.trees.clustering import recluster
from burstfront.search.moves.trees.drawing import merge_group
from burstfront.search.moves.trees.recombination import recombine
from burstfront.search.partition.state import lock_all
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import below, copy_assignment
from burstfront.search.runtime.struct import Shorts

_REDRAWS = 16
# (workspace, settings) -> None. The working plan is the parent, and is wholly locked.
KERNELS = Role("move")


@dataclass(frozen=True)
class Move:
    """A decorator for the move's kernel. `credit` is the part of its gains that bandits count."""

    name: str
    options: Callable[[Options], None]
    prior: Callable[[Situation], float] = lambda _: 1
    credit: float = 1.0
    draws_layouts: bool = False

    def __call__(self, move_kernel: Kernel) -> Kernel:
        MOVES[self] = move_kernel
        return move_kernel if KERNELS.has(move_kernel) else KERNELS(move_kernel)


MOVES: dict[Move, Kernel] = {}


def _recombine_options(options: Options) -> None:
    options.pick_group()
    options.fields["burst_size"] = options.situation.burst_size


def _recombine_prior(at: Situation) -> float:
    return 0.25 if at.purpose in (Purpose.END, Purpose.SUBPROBLEM) else 1


@Move("recombine", _recombine_options, _recombine_prior)
@kernel
def _recombine(space: Workspace, settings: AttemptSettings) -> None:
    if unlock_group(space, settings, False):
        deadline = space.plan.work + settings.stage_work
        for _ in range(settings.burst_size):
            if space.plan.work > deadline or not recombine(space.recombiner, deadline):
                break
            space.evaluator.steps += 1
            offer(space.evaluator, True)


def _anneal_options(options: Options) -> None:
    options.pick_group()
    options.pick_flips()
    options.pick_annealing()


def _coarsen_options(options: Options) -> None:
    _anneal_options(options)
    options.pick_levels(must_coarsen=True)


def _coarsen_prior(at: Situation) -> float:
    return "anneal" in at.allowed and at.nodes_per_district >= 2 * COARSEST[1]


@Move("coarsen", _coarsen_options, _coarsen_prior, draws_layouts=True)
@Move("anneal", _anneal_options)
@kernel
def _anneal(space: Workspace, settings: AttemptSettings) -> None:
    if unlock_group(space, settings, space.steering.is_tightening):
        began = space.plan.work
        coarsen_group(space, settings)
        anneal_group(space, settings, began)
        balance_if_needed(space, settings, False)
        cross_with_parent(space, settings)


def _balance_options(options: Options) -> None:
    options.pick_group()
    options.pick_flips()


@Move("balance", _balance_options, lambda at: 0.4 if at.purpose is Purpose.SUBPROBLEM else 1)
@kernel
def _balance(space: Workspace, settings: AttemptSettings) -> None:
    if unlock_group(space, settings, space.steering.is_tightening):
        balance_group(space, settings)
        cross_with_parent(space, settings)


def _redraw_options(options: Options) -> None:
    _anneal_options(options)
    options.pick_levels()
    options.pick("trees_per_cut", (4, 32))
    if options.is_for_splits:
        options.fields["redraws"] = _REDRAWS
        options.pick_whether_to_anneal()


@Move("redraw", _redraw_options, draws_layouts=True)
@kernel
def _redraw(space: Workspace, settings: AttemptSettings) -> None:
    if unlock_group(space, settings, False):
        began = space.plan.work
        merge_group(space.drawer)
        if draw_group(space, settings):
            anneal_group(space, settings, began)
            balance_if_needed(space, settings, False)
            cross_with_parent(space, settings)


def _cluster_options(options: Options) -> None:
    # Splits are saved by rearranging many clusters at once.
    options.pick_group((lambda size: size) if options.is_for_splits else None, follows_borders=True)
    # New clusters must not be undone before they have been judged.
    options.pick_flips(keeps_splits=True)
    options.pick_annealing()
    options.pick_whether_to_anneal()
    options.pick_levels()
    options.fields["redraws"] = _REDRAWS
    options.pick("trees_per_cut", (4, 32))
    options.pick("cluster_steps", (8, 64, 256))
    options.pick("clusters_anew", (False, True))
    options.pick("difficulty_weight", (0, 1))
    options.pick("cluster_heat", (1, 100, 1e4), lambda heat: heat > 1 or not options.is_for_splits)


def _cluster_prior(at: Situation) -> float:
    has_regions = at.border_columns > 0 and not at.is_balancing and at.purpose is not Purpose.END
    return has_regions * (32 if at.purpose is Purpose.SPLITS else 1)


@Move("cluster", _cluster_options, _cluster_prior, draws_layouts=True)
@kernel
def _cluster(space: Workspace, settings: AttemptSettings) -> None:
    if unlock_group(space, settings, False):
        began = space.plan.work
        recluster(space.clusterer, settings, began + settings.stage_work // 2)
        if draw_group(space, settings):
            anneal_group(space, settings, began)
            balance_if_needed(space, settings, True)
            cross_with_parent(space, settings)


@inline
def _draw_donor(space: Workspace) -> Shorts:
    """From the pool, or the newest of a few archived plans, which may hold what others lack."""
    archive, subproblem = space.evaluator.archive, space.evaluator.subproblem
    random, pooled = space.evaluator.random, min(subproblem.pooled, len(subproblem.pool))
    if pooled and (archive.count < 2 or below(random, 4) == 0):
        return subproblem.pool[below(random, pooled)]
    donor = below(random, archive.count)
    for _ in range(below(random, 8)):
        other = below(random, archive.count)
        donor = other if archive.serial[other] > archive.serial[donor] else donor
    return assignment_of(archive, donor)


def _graft_options(options: Options) -> None:
    _anneal_options(options)
    options.pick_levels()


def _graft_prior(at: Situation) -> float:
    return at.has_donors and at.purpose is Purpose.SUBPROBLEM


@Move("graft", _graft_options, _graft_prior)
@kernel
def _graft(space: Workspace, settings: AttemptSettings) -> None:
    began, donor = space.plan.work, _draw_donor(space)
    assign_roles(space.steering, settings)
    graft = choose_graft(space.grafter, donor)
    if not (
        unlock_around(space.grafter, settings, donor, graft) and prepare_group(space, settings)
    ):
        return
    if cut_out(space.grafter, donor, graft) and draw_group(space, settings):
        anneal_group(space, settings, began)
        balance_if_needed(space, settings, False)
        cross_with_parent(space, settings)


def _cross_prior(at: Situation) -> float:
    return at.has_donors and at.districts >= FEWEST_TO_CROSS


# Crossing mostly spreads what other moves have found, so it gets only a part of the credit.
@Move("cross", lambda _: None, _cross_prior, credit=0.2)
@kernel
def _cross(space: Workspace, settings: AttemptSettings) -> None:
    copy_assignment(_draw_donor(space), space.crossover.donor)
    cross(space.crossover, settings)


_make_move = KERNELS.switch()


@entry
def make_attempts(space: Workspace, settings: AttemptSettings) -> None:
    """One batch."""
    plan, evaluator = space.plan, space.evaluator
    follow_borders(space, settings)
    evaluator.subproblem.is_active = settings.parent_rule == ParentRule.SUBPROBLEM
    end, space.steering.has_anchor = plan.work + settings.batch_work, False
    while plan.work < end and not (evaluator.balancing and evaluator.nearest.shortfall == 0):
        lock_all(plan)
        load_parent(space.steering, settings)
        _make_move(settings.move, space, settings)
        plan.work += 500
    evaluator.subproblem.is_active = False
