"""The ratings of proportionality and competitiveness."""

import math

from burstfront.maps.columns import numbers_of
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.elections import election_term, vote_share, votes_in
from burstfront.search.criteria.ratings.scale import (
    beyond_scale,
    chance,
    clipped,
    on_scale,
    rated,
    rough_lead,
    rounded,
)
from burstfront.search.criteria.registry import ESTIMATE, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import orderless_sum
from burstfront.spec.criteria.ratings import DraCompetitiveness, DraProportionality

_WORST_SURPLUS, _BEST_COMPETITIVENESS = 0.2, 0.75
# A party that leads by more than this must expect most of the seats.
_CLEAR_LEAD = 0.02
# Places in `Term.constants`: the first party's lead over a half, and its due share of the seats.
_LEAD, _DUE = range(2)


@build_term.register
def _build_proportionality(criterion: DraProportionality, builder: TermBuilder) -> Term:
    [pair], districts = criterion.elections(), builder.districts
    first, second = (math.fsum(numbers_of(builder.graph, party).tolist()) for party in pair)
    vote = first / (first + second) if first + second else 0.5
    lead, due = vote - 0.5, round(districts * vote - 1e-6) / districts
    return election_term(
        criterion,
        builder,
        Combine.SUM,
        _proportionality,
        prepare=_centre_seats,
        estimate=_surplus_seats,
        constants=[lead, due],
        is_peaked=True,
        level=districts * abs(lead) / 2,
        value_per_estimate=100 / (_WORST_SURPLUS * districts),
        blurs=True,
    )


@build_term.register
def _build_competitiveness(criterion: DraCompetitiveness, builder: TermBuilder) -> Term:
    slope = 100 / (_BEST_COMPETITIVENESS * builder.districts)
    fields = {"estimate": _closeness, "value_per_estimate": slope, "blurs": True}
    return election_term(criterion, builder, Combine.SUM, _competitiveness, **fields)


@kernel
def _expected_seats(term: Term, plan: Partition) -> float:
    """Leaves each district's chance in `scratch`."""
    for district in range(plan.districts):
        term.scratch[district] = chance(term.figures[district])
    plan.work += 15 * plan.districts
    return orderless_sum(term.scratch)


@SCORE
@kernel
def _proportionality(term: Term, plan: Partition) -> float:
    seats, lead = _expected_seats(term, plan) / plan.districts, term.constants[_LEAD]
    surplus = seats - term.constants[_DUE]
    forgiven = abs(lead) if lead * surplus > 0 else 0.0
    part = on_scale(max(abs(surplus) - forgiven, 0.0), _WORST_SURPLUS, 0.0)
    if abs(lead) > _CLEAR_LEAD and lead * (seats - 0.5) < 0:
        return rated(term, 0.0, 0.0, on_scale(abs(seats - 0.5), 0.0, -_WORST_SURPLUS))
    return rated(term, rounded(part), clipped(part), beyond_scale(part))


@PREPARE
@kernel
def _centre_seats(guide: Guide, plan: Partition) -> None:
    """Make the estimates add up to the exact seats, counted from the middle of those rated 100."""
    term, districts = guide.term, plan.districts
    offset = _expected_seats(term, plan) / districts
    for district in range(districts):
        offset -= rough_lead(term.figures[district], guide.blur) / (2 * districts)
    guide.prepared[0] = offset - term.constants[_DUE] - term.constants[_LEAD] / 2


@ESTIMATE
@inline
def _surplus_seats(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return rough_lead(vote_share(guide.term, plan, row), guide.blur) / 2 + guide.prepared[0]


@SCORE
@kernel
def _competitiveness(term: Term, plan: Partition) -> float:
    _expected_seats(term, plan)
    for district in range(plan.districts):
        wins = term.scratch[district]
        term.scratch[district] = 4 * wins * (1 - wins) * (votes_in(term, plan, district) != 0)
    part = on_scale(orderless_sum(term.scratch) / plan.districts, 0.0, _BEST_COMPETITIVENESS)
    return rated(term, rounded(part), clipped(part), beyond_scale(part))


@ESTIMATE
@inline
def _closeness(guide: Guide, plan: Partition, row: int, district: int) -> float:
    lead = rough_lead(vote_share(guide.term, plan, row), guide.blur)
    return 1 - lead * lead
