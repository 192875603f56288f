"""A criterion of the user's own."""

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.interpreter import build_program, run_program
from burstfront.search.criteria.registry import ESTIMATE, FIGURE
from burstfront.search.criteria.term import Guide, Term
from burstfront.search.partition.state import AREA, PERIMETER, Partition
from burstfront.search.runtime.jit import inline
from burstfront.spec.criteria.formula import FormulaCriterion
from burstfront.spec.formula import Op, parse_formula

_WORK_PER_STEP = 3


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
    return builder.aggregated(
        criterion.aggregate,
        _value,
        estimate=_blurred_value if criterion.aggregate in ("sum", "mean") else _sharp_value,
        program=build_program(steps, channels),
        work=_WORK_PER_STEP * len(steps),
    )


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
