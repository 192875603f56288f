"""Simulated annealing of the unlocked districts, from the current level down to single nodes."""

from burstfront.search.archive.offers import offer
from burstfront.search.moves.coarsening import Hierarchy, refine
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
# In typical nodes. Single flips seldom hit a narrower window.
_NARROW_WINDOW = 0.25


@kernel
def anneal(
    annealer: Annealer, settings: AttemptSettings, hierarchy: Hierarchy, deadline: int
) -> None:
    """Each level is cooled in turn, a coarser one with twice the sweeps, for about equal work."""
    plan, began = annealer.plan, annealer.plan.work
    annealer.looseness, annealer.softness = settings.looseness, settings.softness
    annealer.typical_border = hierarchy.typical_border
    while plan.level > 0:
        share = (deadline - plan.work) // (plan.level + 1)
        last_heat = between(settings.first_heat, settings.last_heat, 0.5)
        _cool(annealer, settings, last_heat, share)
        refine(hierarchy)
        annealer.typical_border = max(annealer.typical_border / 2, 1.0)
        _scale_shifts(annealer, 0.25)
    _cool(annealer, settings, settings.last_heat, deadline - plan.work)
    _settle(annealer, settings, deadline + (deadline - began) // 2)


@kernel
def _cool(annealer: Annealer, settings: AttemptSettings, last_heat: float, work: int) -> None:
    """Sweeps that would cost more than `work` are hurried."""
    plan, began = annealer.plan, annealer.plan.work
    sweeps, first_heat = settings.sweeps << plan.level, settings.first_heat
    annealer.heat = first_heat
    calibrate(annealer)
    stride = min(_sweeps_per_temperature(annealer), max(sweeps // _FEWEST_TEMPERATURES, 1))
    done, progress, pressure = 0, 0.0, exp(min(8 * stride / sweeps, 0.25))
    while progress < 1:
        annealer.heat = between(first_heat, last_heat, progress)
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
