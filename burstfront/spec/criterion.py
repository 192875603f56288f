"""What every criterion has, and the parts that one can play in a request."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, ClassVar, Literal, NamedTuple, TypeVar

from pydantic import Field

from burstfront.plan import MAX_DISTRICTS
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.fields import WHOLE, Strict, Text, omitted_if_none, refusal

Goal = Literal["min", "max"]
Need = Literal["measures", "shapes"]
Path = tuple[str | int, ...]
Rank = Annotated[int, Field(ge=1, le=MAX_DISTRICTS), WHOLE]

LARGEST_WEIGHT = 1e15
UNBOUNDED = (-math.inf, math.inf)
# Marks an option that also takes a list of its values.
SEVERAL = "several"


class Holds(StrEnum):
    """Marks an option whose value is more than plain text: most name a column."""

    NUMBERS = "number_column"
    COUNTS = "count_column"
    REGIONS = "region_column"
    PLAN = "plan_column"
    PLAN_SOURCE = "plan_source"
    VOTES = "vote_columns"
    COMMUNITIES = "community_layer"
    FORMULA = "formula"
    TERMS = "terms"


class ColumnUse(NamedTuple):
    """A column that the option at `path` names. `place` locates it within a formula."""

    path: Path
    name: str
    holds: Holds
    place: str = ""


class Criterion(Strict):
    """A measure of a plan. A subclass's docstring is its definition, as users read it."""

    title: ClassVar[str]
    default_goal: ClassVar[Goal | None] = None
    needs: ClassVar[Need | None] = None
    logarithmic: ClassVar[bool] = False
    counts: ClassVar[bool] = False

    criterion: str
    name: Text = Field(
        default_factory=str,
        exclude_if=lambda name: not name,
        description="The key of the score in results, and what messages call it. "
        "By default the criterion's name.",
    )
    goal: Goal | None = omitted_if_none(
        "Objectives and measures only. By default the criterion's own."
    )
    resolution: float | None = omitted_if_none(
        "Objectives only: scores in the same step of this size count as equal.",
        ge=1 / LARGEST_WEIGHT,
        le=LARGEST_WEIGHT,
    )
    min: float | None = omitted_if_none("Constraints only: the lowest value allowed.")
    max: float | None = omitted_if_none("Constraints only: the highest value allowed.")
    weight: float | None = omitted_if_none(
        "Terms of a weighted sum only: the factor on the value.",
        ge=-LARGEST_WEIGHT,
        le=LARGEST_WEIGHT,
    )

    def natural_goal(self) -> Goal | None:
        return self.default_goal

    def requirement(self) -> Need | None:
        """What the map must have beyond population and adjacency."""
        return self.needs

    def regions(self) -> str | None:
        """The column of regions whose splits the score counts, if it does."""
        return None

    def is_count(self) -> bool:
        return self.counts

    def figure_title(self) -> str:
        """What a district's own figure is."""
        return self.name

    def is_share(self) -> bool:
        """Whether scores are fractions, which users may write as percentages by mistake."""
        return not self.counts

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        """The scale on which scores are read; infinite where only a sample can tell."""
        return (0, apportionment.districts) if self.counts else (0, 1)

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        """Proven: no valid plan scores below the first or above the second."""
        return self.extent(apportionment)

    def summands(self) -> list["Criterion"]:
        """The simpler criteria of whose scores this one is the mean."""
        return [self]

    def definition(self) -> dict[str, object]:
        """What is measured, whatever part it plays in a request."""
        return self.model_dump(exclude=set(Criterion.model_fields) - {"criterion"})

    def columns(self) -> Iterator[ColumnUse]:
        for option, field in type(self).model_fields.items():
            for mark in field.metadata:
                if isinstance(mark, Holds) and mark is not Holds.PLAN_SOURCE:
                    yield from _uses((option,), getattr(self, option), mark)


def _uses(path: Path, value: str | list[str] | None, holds: Holds) -> Iterator[ColumnUse]:
    if isinstance(value, list):
        for index, each in enumerate(value):
            yield from _uses((*path, index), each, holds)
    elif value is not None:
        yield ColumnUse(path, value, Holds.NUMBERS if holds is Holds.VOTES else holds)


C = TypeVar("C", bound=Criterion)


def as_objective(criterion: C) -> C:
    _refuse(criterion, ("min", "max"), "belongs to a constraint; move it to `constraints`")
    _refuse(criterion, ("weight",), "belongs to a term of `weighted_sum`; remove it")
    criterion.name = criterion.name or criterion.criterion
    criterion.goal = criterion.goal or criterion.natural_goal()
    return criterion


def as_measure(criterion: C) -> C:
    """It may have a `goal`, which only tells a reader which way is better."""
    _refuse(criterion, ("resolution",), "belongs to an objective; remove it")
    return as_objective(criterion)


def as_constraint(criterion: C) -> C:
    _refuse(criterion, ("resolution",), "belongs to an objective; remove it")
    _refuse(criterion, ("weight",), "belongs to a term of `weighted_sum`; remove it")
    if criterion.default_goal:
        _refuse(criterion, ("goal",), "belongs to an objective; a constraint has `min` or `max`")
    if criterion.min is None and criterion.max is None:
        raise refusal("A constraint needs `min`, `max` or both.")
    if criterion.min is not None and criterion.max is not None and criterion.min > criterion.max:
        raise refusal("`min` is above `max`, so no plan can meet both. Swap them.", "min")
    criterion.name = criterion.name or criterion.criterion
    return criterion


def as_term(criterion: C) -> C:
    _refuse(criterion, ("resolution",), "belongs to an objective; move it to the sum")
    _refuse(criterion, ("min", "max"), "belongs to a constraint; move it to `constraints`")
    if criterion.default_goal:
        _refuse(criterion, ("goal",), "has no effect on a term; use the sign of `weight`")
    if criterion.weight is None:
        raise refusal("Each term needs a `weight`: the factor on its value.", "weight")
    return criterion


def _refuse(criterion: Criterion, fields: tuple[str, ...], reason: str) -> None:
    for field in fields:
        if getattr(criterion, field) is not None:
            raise refusal(f"`{field}` {reason}.", field)
