"""An objective that a Python function computes from the whole plan."""

from burstfront.plan import Assignment
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.registry import SCORE
from burstfront.search.criteria.term import Combine, Term
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.callback import call_python, register_callback
from burstfront.search.runtime.jit import kernel
from burstfront.spec.criteria.function import FunctionObjective


@build_term.register
def _build_function(criterion: FunctionObjective, builder: TermBuilder) -> Term:
    nodes = builder.nodes

    def score(by_node: Assignment) -> float:
        return criterion.score(by_node[nodes.of_unit], nodes)

    term = builder.term(Combine.SUM, _call)
    term.first = register_callback(term, score, nodes.count)
    return term


@SCORE
@kernel
def _call(term: Term, plan: Partition) -> float:
    """A search keeps no coarse or unbalanced plan, so the function is spared those."""
    if plan.level > 0 or plan.unbalanced_districts > 0:
        return term.value
    plan.work += 2_000 + plan.graph.node_count
    return call_python(term.first, plan.district)  # type: ignore[call-arg]
