"""Seats and partisan fairness in one election. A district's figure is the first party's share."""

import math
from typing import Any

from burstfront.maps.columns import numbers_of
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, PREPARE, SCORE, Kernel
from burstfront.search.criteria.term import TIE, Combine, Guide, Term
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import nth_lowest, orderless_sum, soft_sign, zero_if_noise
from burstfront.spec.criteria import elections as spec


@build_term.register
def _build_seats(criterion: spec.Seats, builder: TermBuilder) -> Term:
    return election_term(
        criterion, builder, Combine.COUNT, seats, level=0.5 + TIE, counts_members=True
    )


@build_term.register
def _build_competitive(criterion: spec.CompetitiveDistricts, builder: TermBuilder) -> Term:
    level = criterion.margin + TIE
    return election_term(criterion, builder, Combine.COUNT, _competitive, level=level, is_band=True)


@build_term.register
def _build_efficiency_gap(criterion: spec.EfficiencyGap, builder: TermBuilder) -> Term:
    [pair] = criterion.elections()
    votes = sum(math.fsum(numbers_of(builder.graph, party).tolist()) for party in pair)
    guide = {"estimate": _wasted_votes, "value_per_estimate": 1 / (votes or 1)}
    return fairness(criterion, builder, _efficiency_gap, **guide)


@build_term.register
def _build_mean_median(criterion: spec.MeanMedian, builder: TermBuilder) -> Term:
    return fairness(criterion, builder, _mean_median, prepare=_find_median, estimate=_median_part)


@build_term.register
def _build_partisan_bias(criterion: spec.PartisanBias, builder: TermBuilder) -> Term:
    is_even = criterion.at == "even"
    score, prepare = (_bias_at_even, _note_vote) if is_even else (_bias_at_mean, _note_mean)
    return fairness(criterion, builder, score, prepare=prepare, estimate=_lead_over_noted)


@build_term.register
def _build_proportionality(criterion: spec.Proportionality, builder: TermBuilder) -> Term:
    return fairness(criterion, builder, _proportionality, prepare=_note_vote, estimate=_seat_bonus)


def fairness(
    criterion: spec.PartisanFairness, builder: TermBuilder, score: Kernel, **fields: Any
) -> Term:
    return election_term(
        criterion, builder, Combine.SUM, score, absolute=not criterion.signed, **fields
    )


def election_term(
    criterion: spec.ElectionCriterion, builder: TermBuilder, *kind: Any, **fields: Any
) -> Term:
    [(first, second)] = criterion.elections()
    fields |= {"first": builder.channel(first), "second": builder.channel(second)}
    return builder.term(*kind, figure=vote_share, **fields)  # type: ignore[misc]


@inline
def votes_in(term: Term, plan: Partition, row: int) -> float:
    return plan.totals[row, term.first] + plan.totals[row, term.second]


@inline
def is_won(term: Term, plan: Partition, district: int) -> bool:
    first, second = plan.totals[district, term.first], plan.totals[district, term.second]
    return first - second > 2 * TIE * abs(first + second)


@inline
def soft_win(guide: Guide, share: float) -> float:
    """Rises from 0 to 1 about a share of one half."""
    return (1 + soft_sign(share - 0.5, guide.width)) / 2


@FIGURE
@inline
def vote_share(term: Term, plan: Partition, row: int) -> float:
    votes = votes_in(term, plan, row)
    return plan.totals[row, term.first] / votes if votes != 0 else 0.5


@SCORE
@kernel
def seats(term: Term, plan: Partition) -> float:
    won = 0.0
    for district in range(plan.districts):
        won += plan.members[district] * is_won(term, plan, district)
    plan.work += plan.districts
    return won


@SCORE
@kernel
def _competitive(term: Term, plan: Partition) -> float:
    count = 0.0
    for district in range(plan.districts):
        is_close = abs(term.figures[district] - 0.5) <= term.level
        count += is_close & (votes_in(term, plan, district) != 0)
    plan.work += plan.districts
    return count


@kernel
def _all_votes(term: Term, plan: Partition) -> tuple[float, float]:
    first = second = 0.0
    for district in range(plan.districts):
        first += plan.totals[district, term.first]
        second += plan.totals[district, term.second]
    plan.work += plan.districts
    return first, second


@inline
def _whole_share(term: Term, plan: Partition) -> float:
    first, second = _all_votes(term, plan)
    return first / (first + second) if first + second != 0 else 0.5


@inline
def _mean_share(term: Term, plan: Partition) -> float:
    """Over the seats."""
    for district in range(plan.districts):
        term.scratch[district] = plan.members[district] * term.figures[district]
    plan.work += 2 * plan.districts
    return orderless_sum(term.scratch) / plan.total_members


@PREPARE
@kernel
def _note_vote(guide: Guide, plan: Partition) -> None:
    guide.prepared[0] = _whole_share(guide.term, plan)


@PREPARE
@kernel
def _note_mean(guide: Guide, plan: Partition) -> None:
    guide.prepared[0] = _mean_share(guide.term, plan)


@SCORE
@kernel
def _efficiency_gap(term: Term, plan: Partition) -> float:
    first, second = _all_votes(term, plan)
    first_where_won = second_where_won = 0.0
    for district in range(plan.districts):
        won = is_won(term, plan, district)
        first_where_won += won * plan.totals[district, term.first]
        second_where_won += won * plan.totals[district, term.second]
    plan.work += 2 * plan.districts
    votes = first + second
    difference = second - first + (first_where_won + second_where_won) - votes / 2
    return zero_if_noise(difference / votes, 1.0) if votes != 0 else 0.0


@ESTIMATE
@inline
def _wasted_votes(guide: Guide, plan: Partition, row: int, district: int) -> float:
    share = vote_share(guide.term, plan, row)
    return votes_in(guide.term, plan, row) * (0.5 - 2 * share + soft_win(guide, share))


@kernel
def _middle_shares(term: Term, plan: Partition) -> tuple[float, float]:
    plan.work += 12 * plan.districts
    lower = nth_lowest(term.figures, (plan.districts - 1) // 2, term.scratch)
    return lower, nth_lowest(term.figures, plan.districts // 2, term.scratch)


@SCORE
@kernel
def _mean_median(term: Term, plan: Partition) -> float:
    lower, upper = _middle_shares(term, plan)
    return zero_if_noise((lower + upper) / 2 - orderless_sum(term.figures) / plan.districts, 1.0)


@PREPARE
@kernel
def _find_median(guide: Guide, plan: Partition) -> None:
    lower, upper = _middle_shares(guide.term, plan)
    for district in range(plan.districts):
        share = guide.term.figures[district]
        guide.prepared[district] = (share == lower) / 2 + (share == upper) / 2 - 1 / plan.districts


@ESTIMATE
@inline
def _median_part(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return guide.prepared[district] * vote_share(guide.term, plan, row)


@kernel
def _bias_at(term: Term, plan: Partition, share: float) -> float:
    above = 0.0
    for district in range(plan.districts):
        above += plan.members[district] * (term.figures[district] > share + TIE)
    return (2 * above - plan.total_members) / (2 * plan.total_members)


@SCORE
@kernel
def _bias_at_mean(term: Term, plan: Partition) -> float:
    return _bias_at(term, plan, _mean_share(term, plan))


@SCORE
@kernel
def _bias_at_even(term: Term, plan: Partition) -> float:
    return _bias_at(term, plan, _whole_share(term, plan))


@ESTIMATE
@inline
def _lead_over_noted(guide: Guide, plan: Partition, row: int, district: int) -> float:
    lead = vote_share(guide.term, plan, row) - guide.prepared[0]
    return plan.members[row] / (2 * plan.total_members) * soft_sign(lead, guide.width)


@SCORE
@kernel
def _proportionality(term: Term, plan: Partition) -> float:
    first, second = _all_votes(term, plan)
    if first + second == 0:
        return 0.0
    return zero_if_noise(seats(term, plan) / plan.total_members - first / (first + second), 1.0)


@ESTIMATE
@inline
def _seat_bonus(guide: Guide, plan: Partition, row: int, district: int) -> float:
    won = soft_win(guide, vote_share(guide.term, plan, row))
    return plan.members[row] / plan.total_members * (won - guide.prepared[0])
