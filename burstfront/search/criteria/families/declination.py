"""Warrington's declination, with each district counted once for each of its members.

Rank the seats by the first party's share. From the point where they cross one half, one line runs
to the centre of the lost seats and another to that of the won. The score is the angle between them.
"""

import math

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.elections import (
    fairness,
    is_won,
    seats,
    soft_win,
    vote_share,
)
from burstfront.search.criteria.registry import ESTIMATE, PREPARE, SCORE
from burstfront.search.criteria.term import TIE, Guide, Term
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import orderless_sum, zero_if_noise
from burstfront.spec.criteria.elections import Declination

# Places in `Guide.prepared`: the score, as a linear function of each seat's result.
_PER_SEAT, _PER_WIN, _PER_WINNING_MARGIN, _PER_LOSING_MARGIN = range(4)


@build_term.register
def _build_declination(criterion: Declination, builder: TermBuilder) -> Term:
    return fairness(criterion, builder, _declination, prepare=_linearise, estimate=_linear_part)


@kernel
def _margins(term: Term, plan: Partition, where_won: bool) -> float:
    """The winners' leads, as shares of the vote, added up over one party's seats."""
    for district in range(plan.districts):
        lead = abs(2 * term.figures[district] - 1)
        is_counted = is_won(term, plan, district) == where_won
        term.scratch[district] = plan.members[district] * lead * is_counted
    plan.work += 40 + 4 * plan.districts
    return orderless_sum(term.scratch)


@inline
def _slope(plan: Partition, margins: float, count: float) -> float:
    return margins * plan.total_members / (count * count)


@SCORE
@kernel
def _declination(term: Term, plan: Partition) -> float:
    won, losing = seats(term, plan), _margins(term, plan, False)
    lost = plan.total_members - won
    if lost == 0:
        return 1.0
    if won == 0:
        return -1.0 if losing > 2 * TIE * lost else 0.0
    winning = _margins(term, plan, True)
    angle = _arctangent(_slope(plan, losing, lost)) - _arctangent(_slope(plan, winning, won))
    return zero_if_noise(2 * angle / math.pi, 1.0)


@PREPARE
@kernel
def _linearise(guide: Guide, plan: Partition) -> None:
    term, linear = guide.term, guide.prepared
    won = seats(term, plan)
    lost = plan.total_members - won
    winning, losing = _margins(term, plan, True), _margins(term, plan, False)
    # When one party has every seat, only taking one from it changes the score.
    linear[_PER_WIN], linear[_PER_WINNING_MARGIN], linear[_PER_LOSING_MARGIN] = 1.0, 0.0, 0.0
    if won > 0 and lost > 0:
        up, down = _slope(plan, winning, won), _slope(plan, losing, lost)
        per_up, per_down = 2 / math.pi / (1 + up * up), 2 / math.pi / (1 + down * down)
        linear[_PER_WIN] = 2 * (per_up * up / won + per_down * down / lost)
        linear[_PER_WINNING_MARGIN] = -per_up * _slope(plan, 1.0, won)
        linear[_PER_LOSING_MARGIN] = per_down * _slope(plan, 1.0, lost)
    explained = linear[_PER_WIN] * won + linear[_PER_WINNING_MARGIN] * winning
    explained += linear[_PER_LOSING_MARGIN] * losing
    linear[_PER_SEAT] = (_declination(term, plan) - explained) / plan.total_members


@ESTIMATE
@kernel
def _linear_part(guide: Guide, plan: Partition, row: int, district: int) -> float:
    share, linear = vote_share(guide.term, plan, row), guide.prepared
    per_margin = linear[_PER_WINNING_MARGIN if share > 0.5 else _PER_LOSING_MARGIN]
    part = linear[_PER_WIN] * soft_win(guide, share) + per_margin * abs(2 * share - 1)
    return plan.members[row] * (linear[_PER_SEAT] + part)


@kernel
def _arctangent(slope: float) -> float:
    """Systems' own differ in the last bit. Halving the angle three times makes the series short."""
    for _ in range(3):
        slope /= 1 + math.sqrt(1 + slope * slope)
    series = 0.0
    for odd in range(23, 0, -2):
        series = 1 / odd - series * slope * slope
    return 8 * slope * series
