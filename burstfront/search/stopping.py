"""When a run ends, and why."""

from burstfront.search.methods.assembly import NEVER
from burstfront.search.methods.search import Search
from burstfront.search.problem import Problem
from burstfront.search.scoring import scores_of

# Work after which a run that has never left its start is ended.
_IDLE_WORK_PER_NODE, _MOST_IDLE_WORK = 50_000_000, 20_000_000_000
# Seconds past its time after which a run does not finish its burst.
_LONGEST_OVERRUN = 1.0
# The same for balancing a start. Even an easy one takes time in proportion to a large map.
_LONGEST_BALANCING_OVERRUN, _NODES_BALANCED_A_SECOND = 1.5, 20_000


def is_too_late_to_balance(problem: Problem, cpu_seconds: float) -> bool:
    """`cpu_seconds` are those that the run would have used after one more round."""
    overrun = max(_LONGEST_BALANCING_OVERRUN, problem.nodes.count / _NODES_BALANCED_A_SECOND)
    return _is_out_of_time(problem, cpu_seconds - overrun)


def limit_bursts(problem: Problem, run_index: int, search: Search, cpu_seconds: float) -> None:
    """A run that is out of time finishes its burst, so that a count of bursts can repeat it."""
    budget = problem.request.stop.bursts_of(run_index)
    is_late = _is_out_of_time(problem, cpu_seconds)
    search.bursts.limit = 0 if is_late else NEVER if budget is None else budget


def stop_reason(problem: Problem, run_index: int, search: Search, cpu_seconds: float) -> str | None:
    if search.chain.steps_left:
        return "seconds" if _is_out_of_time(problem, cpu_seconds - _LONGEST_OVERRUN) else None
    budget, evaluator = problem.request.stop.bursts_of(run_index), search.evaluator
    idle_limit = min(_IDLE_WORK_PER_NODE * problem.nodes.count, _MOST_IDLE_WORK)
    rules = {
        "targets": evaluator.archive.met_targets,
        "bursts": budget is not None and search.bursts.count >= budget,
        "stall": search.bursts.idle >= search.bursts.stall_limit,
        "seconds": _is_out_of_time(problem, cpu_seconds),
        "no_moves": evaluator.archive.count
        and not evaluator.has_moved
        and search.plan.work > idle_limit,
    }
    return next((reason for reason, is_reached in rules.items() if is_reached), None)


def fraction_done(problem: Problem, run_index: int, search: Search, cpu_seconds: float) -> float:
    """A stall can start over at any moment, so it counts only when it is the one limit."""
    stop = problem.request.stop
    spent = ((search.bursts.count, stop.bursts_of(run_index)), (cpu_seconds, stop.seconds))
    fractions = [used / limit for used, limit in spent if limit]
    return min(1.0, max(fractions, default=search.bursts.idle / search.bursts.stall_limit))


def explain_unmet(problem: Problem, search: Search) -> str:
    scores = scores_of(search.evaluator.scorer, search.evaluator.nearest.assignment)
    values = scores[len(problem.request.objectives) :]
    unmet = []
    for constraint, value in zip(problem.constraints, values, strict=True):
        if constraint is problem.regions_rule and value > 0:
            unmet.append(f"`keep_together` is broken for {value:g} of its regions")
        elif constraint.min is not None and value < constraint.min:
            unmet.append(_describe(constraint.name, value, "at least", constraint.min))
        elif constraint.max is not None and value > constraint.max:
            unmet.append(_describe(constraint.name, value, "at most", constraint.max))
    return (
        f"No plan met the constraints before the run stopped, at burst {search.bursts.count:,}. "
        f"In the nearest, {', and '.join(unmet)}. Let the search run longer, loosen the rule, or "
        "make its criterion an objective to see what is possible."
    )


def _describe(name: str | None, value: float, relation: str, bound: float) -> str:
    digits = 6 if f"{value:.6g}" != f"{bound:.6g}" else 17
    return f"`{name}` is {value:.{digits}g} and must be {relation} {bound:.15g}"


def _is_out_of_time(problem: Problem, cpu_seconds: float) -> bool:
    seconds = problem.request.stop.seconds
    return seconds is not None and cpu_seconds >= seconds
