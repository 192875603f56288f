"""The kernels that several families share."""

from burstfront.search.criteria.registry import FIGURE, FLIP, PREPARE, SCORE
from burstfront.search.criteria.term import LEAST_COMPACTNESS, Guide, Term
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import nth_lowest, orderless_sum


@FIGURE
@inline
def no_figure(term: Term, plan: Partition, row: int) -> float:
    return 0.0


@PREPARE
@inline
def no_preparation(guide: Guide, plan: Partition) -> None:
    pass


@FLIP
@inline
def no_change(guide: Guide, plan: Partition, node: int, target: int) -> float:
    return 0.0


@SCORE
@inline
def ranked(term: Term, plan: Partition) -> float:
    if 0 < term.rank < plan.districts - 1:
        plan.work += 8 * plan.districts
    return nth_lowest(term.figures, term.rank, term.scratch)


@SCORE
@inline
def total(term: Term, plan: Partition) -> float:
    return orderless_sum(term.figures)


@SCORE
@inline
def mean(term: Term, plan: Partition) -> float:
    return orderless_sum(term.figures) / plan.districts


@SCORE
@kernel
def inverse_mean(term: Term, plan: Partition) -> float:
    for district in range(plan.districts):
        term.scratch[district] = 1 / max(term.figures[district], LEAST_COMPACTNESS)
    plan.work += 2 * plan.districts
    return orderless_sum(term.scratch) / plan.districts
