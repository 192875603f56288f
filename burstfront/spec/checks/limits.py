"""Constraints and targets against the scores that a criterion can have."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from burstfront.errors import FieldError, Notice
from burstfront.messages import Unit, figure, notation
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criteria.population import Balance, PopulationRange
from burstfront.spec.criterion import Criterion
from burstfront.spec.parsing import json_pointer
from burstfront.spec.request import SearchRequest
from burstfront.spec.score_units import unit_of

_ROUNDING = 1e-9

# The lowest and the highest score that a valid plan could have.
ScoreLimits = Callable[[Criterion, Apportionment], tuple[float, float]]


class _Limit(NamedTuple):
    pointer: str
    criterion: Criterion
    value: float
    is_lower: bool


def limit_faults(
    apportionment: Apportionment, request: SearchRequest, score_limits: ScoreLimits
) -> Iterator[FieldError]:
    """Constraints that no plan can meet, and targets that are not on their criterion's scale."""
    for limit in _limits(request):
        detail = _out_of_reach(limit, *score_limits(limit.criterion, apportionment))
        if detail and not _is_only_ambitious(limit, apportionment):
            yield FieldError(limit.pointer, detail, unit=unit_of(limit.criterion))
    for index, constraint in enumerate(request.constraints):
        least, most = constraint.min, constraint.max
        unit = unit_of(constraint)
        if constraint.is_count() and least is not None and most is not None and least > most // 1:
            detail = (
                f"`{constraint.criterion}` is a whole number, and none lies from {least:g} to "
                f"{most:g}. The nearest are {math.floor(least)} and {math.ceil(most)}."
            )
            yield FieldError(f"/constraints/{index}/min", detail, unit=unit)
        for other, cap in enumerate(request.constraints):
            is_same = cap.definition() == constraint.definition()
            if is_same and least is not None and cap.max is not None and least > cap.max:
                detail = (
                    "Another constraint"
                    + notation(f", /constraints/{other}/max,")
                    + " holds the same score to at most "
                    + figure(cap.max, unit, ".15g")
                    + ", which is the nearest value that could work."
                )
                yield FieldError(f"/constraints/{index}/min", detail, unit=unit)


def limit_warnings(apportionment: Apportionment, request: SearchRequest) -> Iterator[Notice]:
    """Limits that every plan meets, and targets that none does: seldom what was meant."""
    for limit in _limits(request):
        pointer, criterion, value, is_lower = limit
        low, high = criterion.limits(apportionment)
        place, unit = notation(f"{pointer}: "), unit_of(criterion)
        if detail := _out_of_reach(limit, low, high):
            yield Notice("target_out_of_reach", place + detail)
        if is_lower:
            is_idle = criterion.is_share() and _is_above(min(low, 0), value)
        elif isinstance(criterion, PopulationRange):
            is_idle = not _is_above(high, value) and value > 0
        else:
            is_idle = _is_above(value, high)
        if not is_idle:
            continue
        detail = place + "Every plan meets the limit of " + figure(value, unit)
        detail += f" on `{criterion.criterion}`. "
        if isinstance(criterion, Balance) and not (criterion.is_share() and value >= 1):
            detail += (
                "`tolerance` holds each district within "
                + figure(request.tolerance, "share")
                + " of its ideal, which is stricter. Raise it to let this limit decide."
            )
        else:
            hint = _percent_hint(criterion, value, -1, 1)
            detail += "Here it " + _describe(low, high, unit) + "." + hint
        yield Notice("limit_has_no_effect", detail)


def _out_of_reach(limit: _Limit, low: float, high: float) -> str | None:
    _, criterion, value, is_lower = limit
    if not (_is_above(value, high) if is_lower else _is_above(low, value)):
        return None
    unit = unit_of(criterion)
    return (
        "No plan can score "
        + figure(value, unit)
        + f" or {'more' if is_lower else 'less'}: here `{criterion.criterion}` "
        + _describe(low, high, unit)
        + "."
        + _percent_hint(criterion, value, low, high)
        + " The nearest value that could work is "
        + _inwards(high if is_lower else low, not is_lower, unit)
        + "."
    )


def _is_only_ambitious(limit: _Limit, apportionment: Apportionment) -> bool:
    """A search towards a target such as no splits at all still works: its time or bursts end it."""
    extent = limit.criterion.extent(apportionment)
    return limit.pointer.startswith("/stop") and not _out_of_reach(limit, *extent)


def _limits(request: SearchRequest) -> Iterator[_Limit]:
    for index, constraint in enumerate(request.constraints):
        for field, value in (("min", constraint.min), ("max", constraint.max)):
            if value is not None:
                yield _Limit(f"/constraints/{index}/{field}", constraint, value, field == "min")
    targets = request.stop.targets or {}
    for objective in request.objectives:
        if objective.name in targets:
            pointer = json_pointer(["stop", "targets", objective.name])
            yield _Limit(pointer, objective, targets[objective.name], objective.goal == "max")


def _is_above(value: float, other: float) -> bool:
    return value > other and not math.isclose(value, other, rel_tol=_ROUNDING)


def _describe(low: float, high: float, unit: Unit | None) -> str:
    least, most = figure(low, unit), figure(high, unit)
    if math.isinf(low) or math.isinf(high):
        return "is at most " + most if math.isinf(low) else "is at least " + least
    return "lies between " + least + " and " + most


def _percent_hint(criterion: Criterion, value: float, low: float, high: float) -> str:
    if not (criterion.is_share() and abs(value) > 1 and low <= value / 100 <= high <= 2):
        return ""
    hint = f" Shares are fractions: did you mean {value / 100:g}?"
    # A form takes other fractions, such as compactness, as they are.
    return notation(hint) if unit_of(criterion) == "share" else hint


def _inwards(value: float, upwards: bool, unit: Unit | None) -> str:
    """Rounded to six digits towards the possible side, so that the figure offered passes."""
    if float(value).is_integer():
        return figure(value, unit, ".0f")
    step = 10.0 ** (math.floor(math.log10(abs(value))) - 5)
    steps = round(value / step, 4)
    return figure((math.ceil if upwards else math.floor)(steps) * step, unit, ".6g")
