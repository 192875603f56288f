"""Simulated annealing of the unlocked districts, from the current level down to single nodes."""

from burstfront.search.archive.offers import offer
from burstfront.search.archive.subproblem import judge
from burstfront.search.criteria.scorer import evaluate
from burstfront.search.moves.coarsening import Hierarchy, refine, refine_fully
from burstfront.search.moves.flips.energy import FEWEST_PROPOSALS, Annealer, shift_windows, sweep
from burstfront.search.moves.flips.weights import calibrate, press_held_guides, set_weights
from burstfront.search.moves.group import is_within_windows
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import between, exp

_SHIFT_RATE = 0.1
_FEWEST_TEMPERATURES = 8
# Each temperature begins with exact scores. Where those need hulls, more sweeps spread their cost.
_SWEEPS_PER_HULL = 8
_SETTLING_STEPS, _POLISHING_STEPS = 12, 3
_TIGHTENING = 0.6
_SHARP_FROM = 0.8
# In typical nodes. Single flips seldom hit a narrower window.
_NARROW_WINDOW = 0.25


@kernel
def anneal(
    annealer: Annealer, settings: AttemptSettings, hierarchy: Hierarchy, deadline: int
) -> None:
    """Each level is cooled in turn, a coarser one with twice the sweeps, for about equal work."""
    plan, began, first_heat = annealer.plan, annealer.plan.work, settings.first_heat
    annealer.looseness, annealer.softness = settings.looseness, settings.softness
    annealer.typical_border, levels = hierarchy.typical_border, plan.level + 1
    while plan.level > 0:
        share = (deadline - plan.work) // (plan.level + 1)
        last_heat = between(first_heat, settings.last_heat, 0.5)
        _cool(annealer, settings, (first_heat, last_heat), share, levels)
        if _is_far_behind(annealer, settings):
            refine_fully(hierarchy)
            return
        refine(hierarchy)
        first_heat = max(first_heat * settings.reheating, settings.last_heat)
        annealer.typical_border = max(annealer.typical_border / 2, 1.0)
        _scale_shifts(annealer, 0.25)
    _cool(annealer, settings, (first_heat, settings.last_heat), deadline - plan.work, levels)
    annealer.grip, annealer.blur = 1.0, 0.0
    _settle(annealer, settings, deadline + (deadline - began) // 2)


@kernel
def _cool(
    annealer: Annealer,
    settings: AttemptSettings,
    heats: tuple[float, float],
    work: int,
    levels: int,
) -> None:
    """Sweeps that would cost more than `work` are hurried."""
    plan, began = annealer.plan, annealer.plan.work
    sweeps, (first_heat, last_heat) = settings.sweeps << plan.level, heats
    annealer.heat = first_heat
    _sharpen(annealer, settings, 1 - (plan.level + 1) / levels)
    calibrate(annealer)
    stride = min(_sweeps_per_temperature(annealer), max(sweeps // _FEWEST_TEMPERATURES, 1))
    done, progress, pressure = 0, 0.0, exp(min(8 * stride / sweeps, 0.25))
    while progress < 1:
        annealer.heat = between(first_heat, last_heat, progress)
        _sharpen(annealer, settings, 1 - (plan.level + 1 - progress) / levels)
        set_weights(annealer, settings, True, 1 - progress)
        press_held_guides(annealer, settings, pressure, 1 / pressure)
        for _ in range(stride):
            shift_windows(annealer, _SHIFT_RATE)
            sweep(annealer)
            if plan.work - began > work:
                break
        offer(annealer.evaluator, True)
        done += stride
        progress = max(done / sweeps, (plan.work - began) / max(work, 1))


@inline
def _is_far_behind(annealer: Annealer, settings: AttemptSettings) -> bool:
    subproblem = annealer.evaluator.subproblem
    if not subproblem.is_active or subproblem.breach > 0:
        return False
    evaluate(subproblem.scorer)
    return judge(subproblem)[1] > subproblem.loss + settings.most_lag * annealer.plan.level


@inline
def _sharpen(annealer: Annealer, settings: AttemptSettings, progress: float) -> None:
    """`progress` runs from 0 to 1 over all the levels."""
    progress = min(progress / _SHARP_FROM, 1.0)
    annealer.grip = between(settings.first_grip, 1.0, progress)
    annealer.blur = settings.first_blur * (1 - progress)


@inline
def _sweeps_per_temperature(annealer: Annealer) -> int:
    """Setting the weights visits every district, which must not outweigh a small group's flips."""
    plan = annealer.plan
    sweeps = 1 + (80 + 8 * plan.districts) // max(FEWEST_PROPOSALS, 2 * plan.boundary_size)
    return sweeps * _SWEEPS_PER_HULL if annealer.evaluator.scorer.has_hulls else sweeps


@kernel
def _settle(annealer: Annealer, settings: AttemptSettings, deadline: int) -> None:
    """Harden the soft window and the limits, and go on cooling once the plan meets them."""
    group, polished = annealer.group, 0
    first = group.districts[0]
    if group.most[first] - group.least[first] < _NARROW_WINDOW * annealer.typical_people:
        return
    for _ in range(_SETTLING_STEPS):
        annealer.looseness *= _TIGHTENING
        _scale_shifts(annealer, _TIGHTENING**2)
        set_weights(annealer, settings, True, 0.0)
        if press_held_guides(annealer, settings, 2.0, 1.0) and is_within_windows(
            group, 0, group.size
        ):
            polished += 1
            if polished > _POLISHING_STEPS:
                break
            annealer.heat /= 2
        for _ in range(2):
            sweep(annealer)
        offer(annealer.evaluator, True)
        if annealer.plan.work > deadline:
            break


@inline
def _scale_shifts(annealer: Annealer, factor: float) -> None:
    for district in range(annealer.plan.districts):
        annealer.shifts[district] *= factor
