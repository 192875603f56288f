"""Allocate everything that a run's kernels work on."""

import math
from typing import Any

import numpy as np

from burstfront.search.archive.offers import Evaluator, Nearest
from burstfront.search.archive.pareto import Archive
from burstfront.search.criteria.directions import Direction, build_guide, cap_range, find_directions
from burstfront.search.criteria.terms import Scorer
from burstfront.search.methods import options
from burstfront.search.methods.chains import Chain
from burstfront.search.methods.hybrid import Hybrid, Move
from burstfront.search.methods.rounds import Method, Search
from burstfront.search.moves.annealing import Annealer
from burstfront.search.moves.attempt import Targeter
from burstfront.search.moves.balancing import Balancer
from burstfront.search.moves.flips import Flipper
from burstfront.search.moves.recombination import Recombiner
from burstfront.search.moves.subset_sum import BUCKETS, CANDIDATES, FINALISTS, FLIPS, SubsetSum
from burstfront.search.moves.trees import Region
from burstfront.search.partition.nodes import region_numbers
from burstfront.search.problem import Problem
from burstfront.search.runtime.numeric import Random
from burstfront.search.runtime.struct import Struct
from burstfront.search.scoring import build_scorer, terms_of
from burstfront.spec.criteria import Splits

NEVER = 2**62
_ARCHIVE_BYTES = 2**29
_MOST_BORDER_COLUMNS = 8
# In work, which is roughly nanoseconds.
_SHORTEST_ROUND = 8_000_000
_SHORTEST_BURST, _LONGEST_BURST = 200_000, 10_000_000


def build_search(problem: Problem, run_index: int, moves: frozenset[Move]) -> Search:
    request, nodes = problem.request, problem.nodes
    scorer = build_scorer(nodes, problem.apportionment, [*request.objectives, *problem.constraints])
    plan = scorer.plan
    plan.least_people[:], plan.most_people[:] = problem.window.least, problem.window.most
    plan.frozen[problem.frozen] = plan.locked[problem.frozen] = 1
    seed = np.random.SeedSequence([request.seed, run_index]).generate_state(1, np.uint64)
    random = Random(state=int(seed.view(np.int64)[0]))
    directions = find_directions(problem, scorer)
    evaluator = _build_evaluator(problem, scorer, random, directions)
    chain = _build_chain(problem, evaluator, directions)
    growth, size = request.burst_growth, nodes.count + len(nodes.edges)
    return Search(
        plan=plan,
        evaluator=evaluator,
        chain=chain,
        hybrid=_build_hybrid(problem, chain, directions, moves),
        method=Method[request.method.upper()],
        round_work=max(_SHORTEST_ROUND, 100 * size),
        burst_work=min(max(100 * size, _SHORTEST_BURST), _LONGEST_BURST),
        burst_size=request.burst_size,
        growth_factor=growth.factor if growth else 1,
        growth_every=growth.every if growth else NEVER,
        largest_burst=growth.max if growth else request.burst_size,
        burst_limit=NEVER,
        stall_limit=request.stop.stall or NEVER,
    )


def _blank(kind: type[Struct], length: int, *names: str) -> dict[str, Any]:
    """Zeroed arrays of one length for some of a struct's fields."""
    return {name: np.zeros(length, kind.element_type(name)) for name in names}


def _build_evaluator(
    problem: Problem, scorer: Scorer, random: Random, directions: list[Direction]
) -> Evaluator:
    signs = np.array([1.0 if each.goal == "min" else -1.0 for each in problem.request.objectives])
    credit_signs = np.zeros(len(scorer.terms))
    for direction in directions if problem.request.method == "hybrid" else []:
        credit_signs[direction.term_index] -= 0 if direction.is_towards_balance else direction.sign
    bounds = [(each.min, each.max) for each in problem.constraints]
    return Evaluator(
        plan=scorer.plan,
        scorer=scorer,
        archive=_build_archive(problem, signs, cap_range(problem, directions)[0]),
        random=random,
        nearest=Nearest(assignment=np.zeros(problem.nodes.count, np.int16)),
        signs=signs,
        lowest=np.array([-math.inf if low is None else low for low, _ in bounds]),
        highest=np.array([math.inf if high is None else high for _, high in bounds]),
        credit_signs=credit_signs,
    )


def _build_archive(problem: Problem, signs: Any, least_deviation: float) -> Archive:
    request, count = problem.request, len(signs)
    capacity = min(request.max_plans, max(_ARCHIVE_BYTES // (2 * problem.nodes.count), count))
    targets, goals = request.stop.targets, np.full(count, -math.inf)
    if targets:
        wanted = np.array([targets.get(each.name, math.nan) for each in request.objectives])
        goals = np.where(np.isnan(wanted), math.inf, signs * wanted)
    is_logarithmic = np.array([each.logarithmic for each in request.objectives]) & (signs > 0)
    return Archive(
        capacity=capacity,
        costs=np.zeros((count, capacity + 1)),
        scaled=np.zeros((count, capacity + 1)),
        log_floor=is_logarithmic * max(least_deviation, 0.5 / max(problem.ideal, 1e3)),
        targets=goals,
        row=np.arange(capacity + 1, dtype=np.int32),
        assignments=np.zeros((capacity + 1, problem.nodes.count), np.int16),
        **_blank(Archive, capacity + 1, "serial", "tries", "credit", "deviation", "gaps"),
        **_blank(Archive, count, "candidate", "span"),
    )


def _build_chain(problem: Problem, evaluator: Evaluator, directions: list[Direction]) -> Chain:
    request, nodes = problem.request, problem.nodes
    crossings = np.zeros(len(nodes.edges), np.int32)
    columns = _columns_to_keep_whole(problem, directions)
    for bit, column in enumerate(columns):
        sides = region_numbers(problem.graph, column)[problem.graph.edges]
        crossings |= (nodes.per_edge(sides[:, 0] == sides[:, 1]) == 0) << bit
    tree = ("leader", "group_size", "tree_edges", "links", "order", "parent", "side")
    sums = ("people", "people_below", "size_below")
    # The spare places take the writes that branch-free loops make and then disown.
    region = Region(
        crossings=crossings,
        **_blank(Region, len(nodes.edges) + 2, "edges"),
        **_blank(Region, nodes.count + 1, "nodes", "place", *tree, *sums),
    )
    recombiner = Recombiner(
        plan=evaluator.plan,
        region=region,
        random=evaluator.random,
        uniform_trees=request.trees == "uniform",
        border_columns=len(columns),
        **_blank(Recombiner, request.districts, "labels", "run_length"),
    )
    searches = _blank(Flipper, nodes.count, "queue", "seen", "origin", "merged_into", "waiting")
    return Chain(
        plan=evaluator.plan,
        evaluator=evaluator,
        recombiner=recombiner,
        flipper=Flipper(plan=evaluator.plan, random=evaluator.random, **searches),
        flips=request.chain == "flip",
        step_budget=100_000_000,
    )


def _columns_to_keep_whole(problem: Problem, directions: list[Direction]) -> list[str]:
    terms = terms_of([*problem.request.objectives, *problem.constraints])
    lowered = [terms[direction.term_index][0] for direction in directions if direction.sign > 0]
    columns = dict.fromkeys(each.column for each in lowered if isinstance(each, Splits))
    return list(columns)[:_MOST_BORDER_COLUMNS]


def _build_hybrid(
    problem: Problem, chain: Chain, directions: list[Direction], moves: frozenset[Move]
) -> Hybrid:
    districts, people = problem.request.districts, problem.nodes.population
    annealer = Annealer(
        plan=chain.plan,
        evaluator=chain.evaluator,
        flipper=chain.flipper,
        random=chain.evaluator.random,
        guides=[
            build_guide(direction, districts)
            for direction in directions
            if not direction.is_towards_balance
        ],
        shifts=np.zeros(districts),
        typical_people=float(np.abs(people).sum()) / np.count_nonzero(people),
    )
    lowest_cap, highest_cap = cap_range(problem, directions)
    targeter = Targeter(
        annealer=annealer,
        chosen=chain.recombiner.labels,
        weakness=np.zeros(districts),
        seeks_balance=any(
            direction.is_towards_balance and direction.bound is None for direction in directions
        ),
        lowest_cap=lowest_cap,
        highest_cap=highest_cap,
        whole_people=problem.has_whole_people,
    )
    return Hybrid(
        plan=chain.plan,
        random=annealer.random,
        chain=chain,
        annealer=annealer,
        balancer=_build_balancer(annealer),
        targeter=targeter,
        move_dial=options.build_move_dial(moves),
        dials=options.build_dials(districts),
        burst_size=problem.request.burst_size,
        **_blank(Hybrid, len(Move), "attempts", "effort", "gains"),
    )


def _build_balancer(annealer: Annealer) -> Balancer:
    places = CANDIDATES + 2
    sums = SubsetSum(
        annealer=annealer,
        finalists=np.zeros((FINALISTS, FLIPS), np.int32),
        **_blank(SubsetSum, FINALISTS, "finalist_energy"),
        **_blank(SubsetSum, BUCKETS, "bucket"),
        **_blank(SubsetSum, places, "node", "target", "people", "energy"),
        **_blank(
            SubsetSum, places**2 // 2, "pair_first", "pair_second", "pair_people", "pair_energy"
        ),
    )
    return Balancer(
        annealer=annealer,
        sums=sums,
        **_blank(Balancer, annealer.plan.districts, "abandoned", "leader"),
        **_blank(Balancer, FLIPS, "moved", "moved_from"),
    )
