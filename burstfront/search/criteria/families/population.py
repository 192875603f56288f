"""Population deviation and range. The moves balance people themselves, so these need no guide."""

import math

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.registry import FIGURE, SCORE
from burstfront.search.criteria.term import Combine, Term
from burstfront.search.partition.state import POPULATION, Partition, deviation
from burstfront.search.runtime.jit import inline, kernel
from burstfront.spec.criteria.population import PopulationDeviation, PopulationRange


@build_term.register
def _build_deviation(criterion: PopulationDeviation, builder: TermBuilder) -> Term:
    figure = _absolute_share if criterion.is_share() else _absolute_people
    return builder.aggregated("max", figure, is_balance=True)


@build_term.register
def _build_range(criterion: PopulationRange, builder: TermBuilder) -> Term:
    if criterion.is_share():
        return builder.term(Combine.RANGE, _range_of_shares, _share, is_balance=True)
    return builder.term(Combine.RANGE, _range_of_people, _people, is_balance=True)


@inline
def _scaled_surplus(plan: Partition, row: int) -> float:
    """The people beyond the ideal, times all members: exact for whole people."""
    due = plan.members[row] * plan.total_population
    return plan.total_members * plan.totals[row, POPULATION] - due


@FIGURE
@inline
def _share(term: Term, plan: Partition, row: int) -> float:
    return deviation(plan, row)


@FIGURE
@inline
def _people(term: Term, plan: Partition, row: int) -> float:
    return _scaled_surplus(plan, row) / plan.total_members


@FIGURE
@inline
def _absolute_share(term: Term, plan: Partition, row: int) -> float:
    return abs(deviation(plan, row))


@FIGURE
@inline
def _absolute_people(term: Term, plan: Partition, row: int) -> float:
    return abs(_people(term, plan, row))


@SCORE
@inline
def _range_of_shares(term: Term, plan: Partition) -> float:
    return _scaled_range(plan, True) / plan.total_population


@SCORE
@inline
def _range_of_people(term: Term, plan: Partition) -> float:
    return _scaled_range(plan, False) / plan.total_members


@kernel
def _scaled_range(plan: Partition, is_per_member: bool) -> float:
    least, most = math.inf, -math.inf
    for district in range(plan.districts):
        surplus = _scaled_surplus(plan, district)
        if is_per_member and plan.members[district] != 1:
            surplus /= plan.members[district]
        least, most = min(least, surplus), max(most, surplus)
    plan.work += plan.districts
    return most - least
