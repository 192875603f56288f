"""The minority rating. A district's figure is the sum of the groups' chances in it.

The channels are all adults at `first`, the coalition after it, and then `rank` groups.
"""

import math

import numpy as np

from burstfront.maps.columns import numbers_of
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.ratings.scale import (
    beyond_scale,
    chance,
    clipped,
    on_scale,
    rated,
    rough_lead,
    rounded,
    slope_at,
)
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.nodes import Numbers
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import orderless_sum
from burstfront.spec.criteria.ratings import DraMinority

_LEAST_SHARE = 0.37
# A group's share is raised by so much, and then read as a share of the vote.
_RAISE, _RAISE_OF_OTHERS = 0.15, 0.075
# Below the least share a group has no chance. The search is given this part of the step there,
# on a ramp of this width.
_RAMP_PART, _RAMP_WIDTH, _BLURRED_RAMP_WIDTH = 0.4, 0.06, 0.2
# Places in `Term.constants`: the districts that are due, and then each group's raise.
_DUE_ALONE, _DUE_TOGETHER, _RAISES = range(3)
# Places in `Guide.prepared`.
_WEIGHT_ALONE, _WEIGHT_TOGETHER = range(2)


@build_term.register
def _build_minority(criterion: DraMinority, builder: TermBuilder) -> Term:
    graph, names = builder.graph, [criterion.total, criterion.coalition, *criterion.groups()]
    adults, coalition, *groups = (numbers_of(graph, name) for name in names)
    per_adult = builder.districts / (math.fsum(adults.tolist()) or math.inf)
    due = [round(per_adult * math.fsum(each.tolist())) for each in (coalition, *groups)]
    raises = np.array([_RAISE] + [_RAISE_OF_OTHERS] * (len(groups) - 1))
    # Groups that are too small to have a chance in a valid plan come last, and do not steer.
    least = builder.apportionment.least.min()
    is_small = np.array([_is_too_small(each, adults, graph.population, least) for each in groups])
    order = np.argsort(is_small, kind="stable")
    return builder.term(
        Combine.SUM,
        _minority,
        _chances_alone,
        _weigh_parts,
        _weighted_chances,
        first=builder.add_channels(adults, coalition, *(groups[each] for each in order)),
        rank=len(groups),
        second=int((~is_small).sum()),
        constants=[sum(due[1:]), due[0], *raises[order]],
        is_reported=False,
        blurs=True,
        work=20 + 5 * len(groups),
    )


def _is_too_small(group: Numbers, adults: Numbers, people: Numbers, least_people: float) -> bool:
    """Even in a district of the units where its share is highest, wherever those lie."""
    order = np.argsort(-group / np.maximum(adults, 1e-9), kind="stable")
    best = order[: max(np.searchsorted(np.cumsum(people[order]), least_people), 1)]
    return math.fsum(group[best].tolist()) < _LEAST_SHARE * math.fsum(adults[best].tolist())


@inline
def _share(term: Term, plan: Partition, row: int, group: int) -> float:
    """Group -1 is the coalition."""
    adults = plan.totals[row, term.first]
    return plan.totals[row, term.first + 2 + group] / adults if adults != 0 else 0.0


@inline
def _chance(share: float, raised: float) -> float:
    return chance(share + raised) if share >= _LEAST_SHARE else 0.0


@inline
def _rough_chance(share: float, raised: float, blur: float) -> float:
    rough = (1 + rough_lead(max(share, _LEAST_SHARE) + raised, blur)) / 2
    if share >= _LEAST_SHARE:
        return rough
    distance = 1 + (_LEAST_SHARE - share) / (_RAMP_WIDTH + blur * _BLURRED_RAMP_WIDTH)
    return rough * (_RAMP_PART + (1 - _RAMP_PART) * blur) / (distance * distance * distance)


@FIGURE
@kernel
def _chances_alone(term: Term, plan: Partition, row: int) -> float:
    total = 0.0
    for group in range(term.rank):
        total += _chance(_share(term, plan, row, group), term.constants[_RAISES + group])
    return total


@kernel
def _parts(term: Term, plan: Partition) -> tuple[float, float]:
    """The groups alone, and together."""
    for district in range(plan.districts):
        term.scratch[district] = _chance(_share(term, plan, district, -1), _RAISE)
    plan.work += 15 * plan.districts
    alone, together = term.constants[_DUE_ALONE], term.constants[_DUE_TOGETHER]
    return (
        on_scale(orderless_sum(term.figures), 0.0, alone) if alone else 0.0,
        on_scale(orderless_sum(term.scratch), 0.0, together) if together else 0.0,
    )


@inline
def _weights(term: Term, alone: float, together: float) -> tuple[float, float]:
    """What the rating gains with one more district, for a group alone and for the coalition."""
    due_alone, due_together = term.constants[_DUE_ALONE], term.constants[_DUE_TOGETHER]
    bonus = 0.5 if clipped(together) > clipped(alone) else 0.1
    return (
        (1 - bonus) * slope_at(alone) * 100 / due_alone if due_alone else 0.0,
        bonus * slope_at(together) * 100 / due_together if due_together else 0.0,
    )


@inline
def _with_bonus(alone: float, together: float) -> float:
    return alone + max(together - alone, 0.0) / 2


@SCORE
@kernel
def _minority(term: Term, plan: Partition) -> float:
    alone, together = _parts(term, plan)
    hidden, weights = beyond_scale(alone), _weights(term, alone, together)
    for group in range(-1, term.second):
        # Of the districts on the ramp only the highest counts, as it is the next to reach the step.
        highest = 0.0
        for district in range(plan.districts):
            share = _share(term, plan, district, group)
            highest = max(highest, share if share < _LEAST_SHARE else 0.0)
        raised = _RAISE if group < 0 else term.constants[_RAISES + group]
        hidden += (weights[1] if group < 0 else weights[0]) * _rough_chance(highest, raised, 0.0)
    rating = rounded(_with_bonus(rounded(alone), rounded(together)))
    return rated(term, rating, _with_bonus(clipped(alone), clipped(together)), hidden)


@PREPARE
@kernel
def _weigh_parts(guide: Guide, plan: Partition) -> None:
    alone, together = _parts(guide.term, plan)
    weights = _weights(guide.term, alone, together)
    guide.prepared[_WEIGHT_ALONE], guide.prepared[_WEIGHT_TOGETHER] = weights


@ESTIMATE
@kernel
def _weighted_chances(guide: Guide, plan: Partition, row: int, district: int) -> float:
    term, alone = guide.term, 0.0
    for group in range(term.second):
        share = _share(term, plan, row, group)
        alone += _rough_chance(share, term.constants[_RAISES + group], guide.blur)
    together = _rough_chance(_share(term, plan, row, -1), _RAISE, guide.blur)
    plan.work += 5 * term.second
    return guide.prepared[_WEIGHT_ALONE] * alone + guide.prepared[_WEIGHT_TOGETHER] * together
