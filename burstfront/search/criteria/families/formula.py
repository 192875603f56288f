"""A criterion of the user's own."""

import math
from typing import Any

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.interpreter import build_program, run_program
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.state import AREA, PERIMETER, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import orderless_sum, zero_if_noise
from burstfront.spec.criteria.formula import FormulaCriterion
from burstfront.spec.formula import Op, parse_formula

_WORK_PER_STEP = 3
_WORK_OF_SERIES = dict.fromkeys([Op.EXP, Op.LOG, Op.NORMAL_CDF, Op.POW], 15)
# Places in `Guide.prepared`, for a standard deviation.
_MEAN, _PER_SQUARE = range(2)


@build_term.register
def _build_formula(criterion: FormulaCriterion, builder: TermBuilder) -> Term:
    steps, built_in = (
        parse_formula(criterion.district).steps,
        {Op.AREA: AREA, Op.PERIMETER: PERIMETER},
    )
    channels = [
        builder.channel(step.column) if step.op is Op.COLUMN else built_in.get(step.op)
        for step in steps
    ]
    fields: dict[str, Any] = {
        "program": build_program(steps, channels),
        "work": sum(_WORK_OF_SERIES.get(step.op, _WORK_PER_STEP) for step in steps),
    }
    if criterion.aggregate == "std":
        return builder.term(
            Combine.SUM, _standard_deviation, _value, _linearise, _squared_distance, **fields
        )
    if rank := criterion.rank:
        fields["rank"] = rank - 1 if criterion.aggregate == "min" else builder.districts - rank
    estimate = _blurred_value if criterion.aggregate in ("sum", "mean") else _sharp_value
    return builder.aggregated(criterion.aggregate, _value, estimate=estimate, **fields)


@FIGURE
@inline
def _value(term: Term, plan: Partition, row: int) -> float:
    return run_program(term.program, plan.totals[row], 0.0)


@ESTIMATE
@inline
def _sharp_value(guide: Guide, plan: Partition, row: int, district: int) -> float:
    plan.work += guide.term.work
    return _value(guide.term, plan, row)


@ESTIMATE
@inline
def _blurred_value(guide: Guide, plan: Partition, row: int, district: int) -> float:
    plan.work += guide.term.work
    return run_program(guide.term.program, plan.totals[row], guide.width)


@SCORE
@kernel
def _standard_deviation(term: Term, plan: Partition) -> float:
    mean = orderless_sum(term.figures) / plan.districts
    for district in range(plan.districts):
        distance = term.figures[district] - mean
        term.scratch[district] = distance * distance
    plan.work += 10 + 3 * plan.districts
    deviation = math.sqrt(orderless_sum(term.scratch) / plan.districts)
    return zero_if_noise(deviation, plan.districts * abs(mean))


@PREPARE
@kernel
def _linearise(guide: Guide, plan: Partition) -> None:
    """Near this plan, the standard deviation is linear in the squared distances from its mean."""
    deviation = _standard_deviation(guide.term, plan)
    guide.prepared[_MEAN] = orderless_sum(guide.term.figures) / plan.districts
    guide.prepared[_PER_SQUARE] = 1 / (2 * plan.districts * deviation) if deviation > 0 else 1.0


@ESTIMATE
@kernel
def _squared_distance(guide: Guide, plan: Partition, row: int, district: int) -> float:
    distance = _blurred_value(guide, plan, row, district) - guide.prepared[_MEAN]
    return distance * distance * guide.prepared[_PER_SQUARE]
