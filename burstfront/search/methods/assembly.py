"""Allocate all that a run's kernels work on."""

import math

import numpy as np

from burstfront.search.archive.offers import Evaluator, Nearest
from burstfront.search.archive.pareto import Archive
from burstfront.search.archive.subproblem import Subproblem
from burstfront.search.criteria.directions import Direction, build_guide, cap_range, find_directions
from burstfront.search.criteria.scorer import Scorer
from burstfront.search.methods.chains import Bursts, Chain
from burstfront.search.moves.attempt import Workspace
from burstfront.search.moves.coarsening import new_hierarchy
from burstfront.search.moves.crossover import new_crossover
from burstfront.search.moves.flips.balancing import new_balancer
from burstfront.search.moves.flips.contiguity import new_flipper
from burstfront.search.moves.flips.energy import Annealer
from burstfront.search.moves.grafting import new_grafter
from burstfront.search.moves.group import Group
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.trees.clustering import new_clusterer
from burstfront.search.moves.trees.drawing import new_drawer
from burstfront.search.moves.trees.recombination import Recombiner
from burstfront.search.moves.trees.spanning import new_subgraph
from burstfront.search.partition.nodes import Numbers, region_numbers
from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import Partition
from burstfront.search.problem import Problem
from burstfront.search.runtime.numeric import Random
from burstfront.search.scoring import build_scorer, terms_of
from burstfront.spec.criteria.population import PopulationRange

NEVER = 2**62
_ARCHIVE_BYTES = 2**29
_MOST_BORDER_COLUMNS = 8
# The pool of plans is written to every checkpoint, so a large map keeps fewer.
_MOST_POOLED, _POOLED_NODES = 16, 2**17
# The work of scoring and keeping a plan, up to which every flip's plan is offered.
_CHEAP_OFFER = 150
# The time of a user's function is not counted as work, so the clock is read after a few steps.
_FUNCTION_ROUND = 100_000


def build_workspace(problem: Problem, run_index: int) -> Workspace:
    request = problem.request
    scorer = build_scorer(
        problem.nodes, problem.apportionment, [*request.objectives, *problem.constraints]
    )
    plan, directions = scorer.plan, find_directions(problem, scorer)
    plan.least_people[:], plan.most_people[:] = (
        problem.apportionment.least,
        problem.apportionment.most,
    )
    plan.frozen[problem.frozen] = 1
    overlaps = _mark_borders(problem, plan, directions)
    seed = np.random.SeedSequence([request.seed, run_index]).generate_state(1, np.uint64)
    random = Random(state=int(seed.view(np.int64)[0]))
    hierarchy = new_hierarchy(plan, random)
    hierarchy.by_length = any(each.requirement() for each, _ in terms_of(request.objectives))
    evaluator = _build_evaluator(problem, scorer, random, directions)
    annealer = _build_annealer(problem, evaluator, directions)
    steering = _build_steering(problem, annealer, directions)
    drawer = new_drawer(annealer.group, new_subgraph(plan), overlaps)
    return Workspace(
        plan=plan,
        evaluator=evaluator,
        steering=steering,
        group=annealer.group,
        annealer=annealer,
        balancer=new_balancer(annealer),
        hierarchy=hierarchy,
        recombiner=Recombiner(
            plan=plan, subgraph=drawer.subgraph, random=random, uniform_trees=False
        ),
        drawer=drawer,
        clusterer=new_clusterer(drawer, hierarchy),
        crossover=new_crossover(steering),
        grafter=new_grafter(steering, drawer),
    )


def build_chain(problem: Problem, space: Workspace, round_work: int) -> Chain:
    request, growth = problem.request, problem.request.burst_growth
    return Chain(
        plan=space.plan,
        evaluator=space.evaluator,
        recombiner=Recombiner(
            plan=space.plan,
            subgraph=space.drawer.subgraph,
            random=space.evaluator.random,
            uniform_trees=request.trees == "uniform",
        ),
        flipper=space.annealer.flipper,
        bursts=Bursts(stall_limit=request.stop.stall or NEVER),
        flips=request.chain == "flip",
        restarts=request.method == "short_bursts",
        border_columns=len(space.drawer.overlaps),
        round_work=_FUNCTION_ROUND if request.takes_functions else round_work,
        growth_factor=growth.factor if growth else 1,
        growth_every=growth.every if growth else NEVER,
        largest_burst=growth.max if growth else request.burst_size,
        burst_size=request.burst_size,
    )


def _mark_borders(problem: Problem, plan: Partition, directions: list[Direction]) -> list[Overlap]:
    """Give each column of regions to keep whole a bit of `crossings`. Returns their tables."""
    overlaps: dict[str, Overlap] = {}
    for direction in directions:
        column = direction.regions
        if column is not None and column not in overlaps and len(overlaps) < _MOST_BORDER_COLUMNS:
            sides = region_numbers(problem.graph, column)[problem.graph.edges]
            is_border = problem.nodes.per_edge(sides[:, 0] == sides[:, 1]) == 0
            plan.graph.crossings[is_border] |= 1 << len(overlaps)
            overlaps[column] = direction.term.overlap
    return list(overlaps.values())


def _build_evaluator(
    problem: Problem, scorer: Scorer, random: Random, directions: list[Direction]
) -> Evaluator:
    signs = np.array([1.0 if each.goal == "min" else -1.0 for each in problem.request.objectives])
    credit_signs = np.zeros(len(scorer.terms))
    for direction in directions if problem.request.method == "hybrid" else []:
        credit_signs[direction.term_index] -= 0 if direction.is_towards_balance else direction.sign
    bounds = [(each.min, each.max) for each in problem.constraints]
    pooled = min(max(_POOLED_NODES // problem.nodes.count, 1), _MOST_POOLED)
    return Evaluator(
        plan=scorer.plan,
        scorer=scorer,
        archive=_build_archive(problem, signs, cap_range(problem, directions)[0]),
        random=random,
        nearest=Nearest(assignment=np.zeros(problem.nodes.count, np.int16)),
        subproblem=Subproblem(
            scorer=scorer,
            **Subproblem.zeros(
                len(scorer.scores), "prices", "penalties", "lowest", "highest", "best_scores"
            ),
            **Subproblem.zeros(problem.nodes.count, "best"),
            **Subproblem.zeros((pooled, problem.nodes.count), "pool"),
        ),
        signs=signs,
        lowest=np.array([-math.inf if low is None else low for low, _ in bounds]),
        highest=np.array([math.inf if high is None else high for _, high in bounds]),
        credit_signs=credit_signs,
    )


def _build_archive(problem: Problem, signs: Numbers, least_deviation: float) -> Archive:
    request, count = problem.request, len(signs)
    capacity = min(request.max_plans, max(_ARCHIVE_BYTES // (2 * problem.nodes.count), count))
    targets, goals = request.stop.targets, np.full(count, -math.inf)
    if targets:
        wanted = np.array([targets.get(each.name, math.nan) for each in request.objectives])
        goals = np.where(np.isnan(wanted), math.inf, signs * wanted)
    is_logarithmic = np.array([each.logarithmic for each in request.objectives]) & (signs > 0)
    units = np.array([1 if each.is_share() else problem.ideal for each in request.objectives])
    return Archive(
        capacity=capacity,
        log_floor=is_logarithmic * units * max(least_deviation, 0.5 / max(problem.ideal, 1e3)),
        targets=goals,
        resolution=np.array([each.resolution or 0.0 for each in request.objectives]),
        has_resolution=any(each.resolution for each in request.objectives),
        row=np.arange(capacity + 1, dtype=np.int32),
        **Archive.zeros((count, capacity + 1), "costs", "steps", "scaled"),
        **Archive.zeros((capacity + 1, problem.nodes.count), "assignments"),
        **Archive.zeros(
            capacity + 1, "serial", "tries", "credit", "deviation", "margin", "bonus", "gaps"
        ),
        **Archive.zeros(count, "candidate", "candidate_steps", "span"),
    )


def _build_annealer(
    problem: Problem, evaluator: Evaluator, directions: list[Direction]
) -> Annealer:
    plan, scorer = evaluator.plan, evaluator.scorer
    guided = [direction for direction in directions if not direction.is_towards_balance]
    offer_work = len(scorer.terms) * (15 + plan.districts) + problem.nodes.count // 8
    return Annealer(
        plan=plan,
        evaluator=evaluator,
        flipper=new_flipper(plan, evaluator.random),
        group=_build_group(problem, plan, evaluator.random),
        random=evaluator.random,
        guides=[build_guide(direction, plan.districts) for direction in guided],
        shifts=np.zeros(plan.districts),
        offers_every_flip=offer_work <= _CHEAP_OFFER and not scorer.has_hulls,
    )


def _build_group(problem: Problem, plan: Partition, random: Random) -> Group:
    ideals = problem.apportionment.ideals
    ranges = [
        (each.max, ideals if each.is_share() else np.ones(plan.districts))
        for each in problem.constraints
        if isinstance(each, PopulationRange) and each.max is not None
    ]
    widest, unit = min(ranges, key=lambda each: each[0] * each[1][0], default=(math.inf, ideals))
    return Group(
        plan=plan,
        random=random,
        whole_people=problem.has_whole_people,
        widest_range=widest,
        range_unit=unit,
        **Group.zeros(plan.districts, "districts", "contact", "least", "most"),
    )


def _build_steering(problem: Problem, annealer: Annealer, directions: list[Direction]) -> Steering:
    objectives = len(problem.request.objectives)
    guided = {guide.score for guide in annealer.guides}
    lowest_cap, highest_cap = cap_range(problem, directions)
    return Steering(
        plan=annealer.plan,
        evaluator=annealer.evaluator,
        annealer=annealer,
        random=annealer.random,
        is_balance=np.array([objective not in guided for objective in range(objectives)]),
        weakness=np.zeros(annealer.plan.districts),
        seeks_balance=any(each.is_towards_balance and each.bound is None for each in directions),
        lowest_cap=lowest_cap,
        highest_cap=highest_cap,
        anchor=np.zeros(objectives),
    )
