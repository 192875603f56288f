"""A group's share of each district."""

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.registry import FIGURE, SCORE
from burstfront.search.criteria.term import TIE, Combine, Term
from burstfront.search.partition.state import POPULATION, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.spec.criteria.groups import GroupCriterion, GroupShare, OpportunityDistricts


@build_term.register
def _build_share(criterion: GroupShare, builder: TermBuilder) -> Term:
    group, total = _channels(criterion, builder)
    rank = builder.districts - criterion.rank
    return builder.aggregated("max", _share, rank=rank, first=group, second=total)


@build_term.register
def _build_opportunity(criterion: OpportunityDistricts, builder: TermBuilder) -> Term:
    group, total = _channels(criterion, builder)
    score = _count_with_partial_credit if criterion.partial else _count
    level = criterion.threshold + (TIE if criterion.strict else -TIE)
    return builder.term(Combine.COUNT, score, _share, level=level, first=group, second=total)


def _channels(criterion: GroupCriterion, builder: TermBuilder) -> tuple[int, int]:
    total = POPULATION if criterion.total is None else builder.channel(criterion.total)
    return builder.channel(*criterion.group_columns()), total


@FIGURE
@inline
def _share(term: Term, plan: Partition, row: int) -> float:
    total = plan.totals[row, term.second]
    return plan.totals[row, term.first] / total if total != 0 else 0.0


@SCORE
@kernel
def _count(term: Term, plan: Partition) -> float:
    counted = 0.0
    for district in range(plan.districts):
        counted += term.figures[district] >= term.level
    return counted


@SCORE
@kernel
def _count_with_partial_credit(term: Term, plan: Partition) -> float:
    highest_short = 0.0
    for district in range(plan.districts):
        if term.figures[district] < term.level:
            highest_short = max(highest_short, term.figures[district])
    plan.work += plan.districts
    return _count(term, plan) + highest_short
