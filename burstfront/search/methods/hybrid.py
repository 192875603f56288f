"""The hybrid method: one attempt on the frontier after another, each by one kind of move."""

import math
from enum import IntEnum

from burstfront.search.archive.offers import offer
from burstfront.search.criteria.guides import Guide, GuideKind, refresh_factors
from burstfront.search.criteria.terms import evaluate, is_count
from burstfront.search.methods.bandit import Dial, learn, turn, turn_to_most_owed
from burstfront.search.methods.chains import Chain, step
from burstfront.search.moves.annealing import Annealer, limit_badness, prepare_sweep, sweep
from burstfront.search.moves.attempt import (
    Targeter,
    choose_districts,
    load_parent,
    set_aims,
    set_window,
)
from burstfront.search.moves.balancing import Balancer, try_to_lock, unlock_if_stuck
from burstfront.search.moves.recombination import choose_borders, redraw
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, between, exp, exponential
from burstfront.search.runtime.struct import Floats, Longs, Struct


class Move(IntEnum):
    RECOMBINE = 0
    ANNEAL = 1
    LOCK = 2
    RESTART = 3


class Stage(IntEnum):
    IDLE = 0
    RECOMBINING = 1
    ANNEALING = 2
    LOCKING = 3


class Setting(IntEnum):
    PARENT = 0
    CAP = 1
    DISTRICTS = 2
    SWEEPS = 3
    TENSION = 4
    FIRST_HEAT = 5
    LAST_HEAT = 6
    LOOSENESS = 7
    SOFTNESS = 8
    LOCK_HEAT = 9
    LOCK_SOFTNESS = 10
    AMBITION = 11


_SETTINGS = len(Setting)
# No attempt may cost much of the work so far, so that a run can stop at any time. Sweeps are
# planned to fit, and an attempt that costs twice what was allowed is hurried to its end.
_LARGEST_WORK_SHARE, _WORK_ALWAYS_ALLOWED = 0.25, 10_000_000
_WORK_PER_CUT_EDGE = 100
# Longer annealing than this, for each node of a district, gains less than a second attempt.
_MOST_SWEEPS_PER_NODE = 64
_LOCK_SWEEPS_PER_DISTRICT = 64
_LOCK_LOOSENESS = 1.5
# The energy that one lock may cost the guides that have no bar to hold it to.
_LOCK_ALLOWANCE = 2.0
# Dials forget at a rate that leaves them about the last third of the run.
_FORGETTING = 3


class Hybrid(Struct):
    plan: Partition
    random: Random
    chain: Chain
    annealer: Annealer
    balancer: Balancer
    targeter: Targeter
    move_dial: Dial
    # A dial for each setting of each move, move by move.
    dials: list[Dial]
    burst_size: int
    # Totals by move, for those who study the method.
    attempts: Longs
    effort: Longs
    gains: Floats
    typical_gain: float = 0.0
    # The attempt under way.
    move: int = 0
    stage: int = Stage.IDLE
    began_at: int = 0
    stage_began_at: int = 0
    done: int = 0
    length: int = 0
    first_heat: float = 0.0
    last_heat: float = 0.0


@kernel
def advance_hybrid(hybrid: Hybrid) -> None:
    """Do one step or one sweep."""
    if hybrid.stage == Stage.IDLE:
        _begin(hybrid)
    if hybrid.stage == Stage.RECOMBINING:
        hybrid.done += 1
        if not step(hybrid.chain) or hybrid.done == hybrid.length:
            hybrid.stage = Stage.IDLE
    elif hybrid.stage == Stage.ANNEALING:
        _anneal(hybrid)
    else:
        _lock(hybrid)
    if hybrid.stage == Stage.IDLE:
        _learn(hybrid)


@kernel
def _choose_up_to(hybrid: Hybrid, setting: Setting, limit: float) -> float:
    return turn(hybrid.dials[hybrid.move * _SETTINGS + setting], hybrid.random, limit)


@inline
def _choose(hybrid: Hybrid, setting: Setting) -> float:
    return _choose_up_to(hybrid, setting, math.inf)


@kernel
def _begin(hybrid: Hybrid) -> None:
    plan, targeter, annealer = hybrid.plan, hybrid.targeter, hybrid.annealer
    hybrid.began_at, hybrid.done, annealer.evaluator.gain = plan.work, 0, 0.0
    hybrid.move = int(turn_to_most_owed(hybrid.move_dial))
    load_parent(targeter, int(_choose(hybrid, Setting.PARENT)), _choose(hybrid, Setting.CAP))
    choose_borders(hybrid.chain.recombiner)
    if hybrid.move == Move.RECOMBINE:
        hybrid.stage, hybrid.length = Stage.RECOMBINING, hybrid.burst_size
        return
    set_aims(targeter)
    takes_all = targeter.is_tightening and hybrid.move != Move.RESTART
    count = plan.districts if takes_all else int(_choose(hybrid, Setting.DISTRICTS))
    choose_districts(targeter, count)
    set_window(targeter)
    annealer.tension = _tension(hybrid)
    hybrid.length = int(_choose_up_to(hybrid, Setting.SWEEPS, _most_sweeps(plan)))
    if hybrid.move == Move.LOCK:
        _begin_locking(hybrid)
        return
    if hybrid.move == Move.RESTART:
        redraw(hybrid.chain.recombiner, targeter.chosen_count)
        offer(annealer.evaluator, True)
    hybrid.stage, hybrid.stage_began_at = Stage.ANNEALING, plan.work
    hybrid.first_heat = _choose(hybrid, Setting.FIRST_HEAT)
    hybrid.last_heat = min(_choose(hybrid, Setting.LAST_HEAT), hybrid.first_heat)
    annealer.looseness = _choose(hybrid, Setting.LOOSENESS)
    annealer.softness = _choose(hybrid, Setting.SOFTNESS)


@inline
def _most_sweeps(plan: Partition) -> float:
    sweep_work = _WORK_PER_CUT_EDGE * max(plan.boundary_size, 100)
    useful = _MOST_SWEEPS_PER_NODE * len(plan.district) / plan.districts
    return min(useful, _LARGEST_WORK_SHARE * plan.work / sweep_work)


@inline
def _progress(hybrid: Hybrid) -> float:
    """How much of the stage under way is done, from 0 to 1."""
    allowed = 2 * (_LARGEST_WORK_SHARE * hybrid.began_at + _WORK_ALWAYS_ALLOWED)
    return max(hybrid.done / hybrid.length, (hybrid.plan.work - hybrid.stage_began_at) / allowed)


@inline
def _tension(hybrid: Hybrid) -> float:
    """Without it, borders that no guide keeps short fray until hardly a node can move."""
    for index in range(len(hybrid.annealer.guides)):
        guide = hybrid.annealer.guides[index]
        if guide.preference > 0 and guide.shortens_borders:
            return 0.0
    return _choose(hybrid, Setting.TENSION)


@kernel
def _anneal(hybrid: Hybrid) -> None:
    annealer = hybrid.annealer
    annealer.heat = between(hybrid.first_heat, hybrid.last_heat, _progress(hybrid))
    prepare_sweep(annealer, True)
    sweep(annealer)
    _press_held_guides(annealer, exp(min(8 / hybrid.length, 0.25)))
    hybrid.done += 1
    if _progress(hybrid) >= 1:
        hybrid.stage = Stage.IDLE
        if _may_beat_bar(hybrid):
            _begin_locking(hybrid)


@inline
def _press_held_guides(annealer: Annealer, factor: float) -> None:
    """A guide that is being lost gets more weight, and one that is safe gets less."""
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and (guide.is_constraint or not guide.is_pushed):
            is_met = guide.sign * guide.term.value <= guide.limit
            pressed = guide.preference / factor if is_met else guide.preference * factor
            guide.preference = min(max(pressed, 0.1), 100.0 if guide.is_constraint else 10.0)


@kernel
def _may_beat_bar(hybrid: Hybrid) -> bool:
    """Balancing seldom improves a plan, so it is not spent on one that is already behind."""
    if hybrid.targeter.pushed == NONE:
        return True
    evaluate(hybrid.annealer.evaluator.scorer)
    guide = hybrid.annealer.guides[hybrid.targeter.pushed]
    return guide.sign * guide.term.value < guide.limit or len(hybrid.annealer.guides) > 1


@kernel
def _begin_locking(hybrid: Hybrid) -> None:
    annealer, plan = hybrid.annealer, hybrid.plan
    annealer.heat = _choose(hybrid, Setting.LOCK_HEAT)
    annealer.looseness = _LOCK_LOOSENESS
    annealer.softness = _choose(hybrid, Setting.LOCK_SOFTNESS)
    ambition = _choose(hybrid, Setting.AMBITION)
    evaluate(annealer.evaluator.scorer)
    hybrid.balancer.allowance = math.inf
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and guide.kind != GuideKind.HINGE:
            hybrid.balancer.allowance = _LOCK_ALLOWANCE
        elif guide.preference > 0:
            _set_locking_pivot(guide, plan, hybrid.random, ambition)
    for district in range(plan.districts):
        hybrid.balancer.abandoned[district] = -1.0
    hybrid.length = max(hybrid.length, _LOCK_SWEEPS_PER_DISTRICT * hybrid.targeter.chosen_count)
    hybrid.stage, hybrid.stage_began_at = Stage.LOCKING, plan.work
    hybrid.done, hybrid.balancer.failures = 0, 0.0


@inline
def _set_locking_pivot(guide: Guide, plan: Partition, random: Random, ambition: float) -> None:
    """`ambition` is how far from the bar towards the plan's own figure a lock must come."""
    worst, guide.pivot = refresh_factors(guide, plan), limit_badness(guide)
    if guide.pivot == math.inf:
        guide.pivot = worst + 2 * guide.scale * exponential(random)
    if guide.is_pushed and not is_count(guide.term):
        guide.pivot -= ambition * max(guide.pivot - worst, 0.0) + 1e-9 * abs(guide.pivot)


@kernel
def _lock(hybrid: Hybrid) -> None:
    plan, balancer = hybrid.plan, hybrid.balancer
    prepare_sweep(hybrid.annealer, False)
    while plan.boundary_size and try_to_lock(balancer):
        pass
    sweep(hybrid.annealer)
    hybrid.done += 1
    if plan.boundary_size == 0 or _progress(hybrid) >= 1:
        hybrid.stage = Stage.IDLE
    else:
        unlock_if_stuck(balancer)


@kernel
def _learn(hybrid: Hybrid) -> None:
    """Gains shrink as a search goes on, so each is judged against the recent ones."""
    gain, work = hybrid.annealer.evaluator.gain, hybrid.plan.work - hybrid.began_at
    hybrid.attempts[hybrid.move] += 1
    hybrid.effort[hybrid.move] += work
    hybrid.gains[hybrid.move] += gain
    reward = 0.0
    if gain > 0:
        hybrid.typical_gain += (gain - hybrid.typical_gain) / 8
        reward = gain / hybrid.typical_gain
    memory = exp(-_FORGETTING * work / hybrid.plan.work)
    learn(hybrid.move_dial, reward, work, memory)
    for setting in range(_SETTINGS):
        learn(hybrid.dials[hybrid.move * _SETTINGS + setting], reward, work, memory)
    hybrid.plan.work += 500
