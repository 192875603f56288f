"""What a user can ask for. Checks that need the map are in `checks`."""

import secrets
from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Discriminator, Field, Tag, ValidationInfo, field_validator, model_validator

from burstfront.maps.graph import DualGraph
from burstfront.plan import MAX_DISTRICTS
from burstfront.spec.apportionment import DEFAULT_TOLERANCE, Apportionment
from burstfront.spec.criteria import Constraint, Measure, Objective
from burstfront.spec.criterion import Criterion
from burstfront.spec.fields import (
    WHOLE,
    Key,
    Strict,
    Text,
    omitted_if_none,
    refusal,
)
from burstfront.spec.own_islands import with_own_islands
from burstfront.spec.parsing import parse
from burstfront.spec.plan_source import EXACT_INTEGERS, DistrictLabel, Members, OnePlan, PlanSource

__all__ = [
    "BurstGrowth",
    "JobRequest",
    "PlanSource",
    "ScoreRequest",
    "SearchRequest",
    "Stop",
    "parse",
]

MAX_OBJECTIVES = 16
MAX_CONSTRAINTS = 32
MAX_MEASURES = 32
MAX_SCORES = 64
MAX_STARTS = 1_000
MAX_RUNS = 256
MAX_PLANS = 10_000
MAX_SAMPLES = 50_000
MAX_BURST_SIZE = 1_000_000
MAX_BURSTS = 10**12
DEFAULT_SECONDS = 30.0
# Exports put these beside the scores.
RESERVED_NAMES = ("plan", "district", "population")

Bursts = Annotated[int, Field(ge=1, le=MAX_BURSTS), WHOLE]
BurstsPerRun = Annotated[
    list[Annotated[int, Field(ge=0, le=MAX_BURSTS), WHOLE]], Field(max_length=MAX_RUNS)
]
BurstBudget = Annotated[
    Annotated[Bursts, Tag("one")] | Annotated[BurstsPerRun, Tag("each")],
    Discriminator(lambda value: "each" if isinstance(value, list) else "one"),
]
BurstSize = Annotated[int, Field(ge=1, le=MAX_BURST_SIZE), WHOLE]


class Stop(Strict):
    """Each run ends at the first rule reached. Without `bursts`, `seconds` or `stall`, that is
    after 30 seconds at the latest."""

    bursts: BurstBudget | None = omitted_if_none("Bursts per run, or a list with one for each run.")
    seconds: float | None = omitted_if_none("CPU seconds in the search.", gt=0, le=1e9)
    stall: Bursts | None = omitted_if_none("Bursts in a row that do not improve the frontier.")
    targets: Annotated[dict[Key, float], Field(fail_fast=True)] | None = omitted_if_none(
        "Scores by objective name, all of which one plan must reach.", max_length=MAX_OBJECTIVES
    )

    @model_validator(mode="after")
    def _is_bounded(self) -> Self:
        self.targets = self.targets or None
        if self.bursts is None and self.seconds is None and self.stall is None:
            self.seconds = DEFAULT_SECONDS
        return self

    def bursts_of(self, run_index: int) -> int | None:
        return self.bursts[run_index] if isinstance(self.bursts, list) else self.bursts


class BurstGrowth(Strict):
    """The burst size is multiplied by `factor` after each `every` bursts, up to `max`."""

    factor: float = Field(gt=1, le=1_000)
    every: Bursts
    max: BurstSize = 1_000


def _default_objectives() -> list[Any]:
    return [{"criterion": "population_deviation"}, {"criterion": "polsby_popper"}]


def _without_functions(criteria: Any) -> Any:
    for index, each in enumerate(criteria if isinstance(criteria, list) else ()):
        if callable(each) or (isinstance(each, dict) and "function" in each):
            detail = (
                "A Python function can only be an objective of `burstfront.optimize`: a service "
                "runs no code of yours. Use that, or write the score as a `formula`."
            )
            raise refusal(detail, index)
    return criteria


def _check_names(criteria: Sequence[Criterion], role: str, reserved: Sequence[str] = ()) -> None:
    names = [criterion.name for criterion in criteria]
    for index, name in enumerate(names):
        if name in names[:index]:
            detail = f"Two {role} are named {name!r}. Give each its own `name`."
            raise refusal(detail, index, "name")
        if name in reserved:
            detail = f"Exports use {name!r} for something else. Choose another name."
            raise refusal(detail, index, "name")


class SearchRequest(Strict):
    """A search, apart from the map that it runs on."""

    takes_functions: ClassVar[bool] = False
    districts: Annotated[int, Field(ge=2, le=MAX_DISTRICTS), WHOLE] = Field(
        description="The number of districts."
    )
    members: Members | None = omitted_if_none(
        "The members that each district elects, in the order of the labels. A district's ideal "
        "is its members' share of the people. By default 1 each."
    )
    tolerance: float = Field(
        DEFAULT_TOLERANCE,
        ge=0,
        lt=1,
        description="The largest `abs(population / ideal - 1)` allowed; 0.01 is 1%.",
    )
    objectives: list[Objective] = Field(
        default_factory=_default_objectives,
        validate_default=True,
        min_length=1,
        max_length=MAX_OBJECTIVES,
        description="What to optimise. By default `population_deviation` and `polsby_popper`.",
    )
    constraints: list[Constraint] = Field(
        default_factory=list,
        max_length=MAX_CONSTRAINTS,
        description="Criteria with `min` or `max`, which every returned plan meets.",
    )
    measures: list[Measure] = Field(
        default_factory=list,
        max_length=MAX_MEASURES,
        description="Criteria that are scored for each plan and start, but do not steer.",
    )
    start: list[PlanSource] = Field(
        default_factory=list,
        max_length=MAX_STARTS,
        description="The plans to start from. Without any, each run draws its own.",
    )
    improve: OnePlan | None = omitted_if_none(
        "In place of `start`: a plan to improve. Every result is at least as good on every "
        "objective, and better on one. The share of people who keep their district is added as "
        "the last objective. If no such plan is found, the job succeeds with none."
    )
    keep_together: Text | None = Field(
        None, description="A column: units that share a value stay in one district."
    )
    within: Text | None = omitted_if_none("A column: no district crosses its regions' borders.")
    freeze: list[DistrictLabel] = Field(
        default_factory=list,
        max_length=MAX_DISTRICTS,
        description="Districts of the first starting plan that stay as they are. By default those "
        "that are locked, if it is a saved plan.",
    )
    method: Literal["hybrid", "short_bursts", "sample"] = Field(
        "hybrid",
        description="The self-tuning search, the published algorithm, or a plain chain, filtered.",
    )
    chain: Literal["recom", "flip"] = Field(
        "recom", description="The step of `short_bursts` and `sample`."
    )
    trees: Literal["minimum", "uniform"] = Field(
        "minimum", description="The spanning trees of `short_bursts` and `sample`."
    )
    burst_size: BurstSize = Field(10, description="Steps of the chain in one burst.")
    burst_growth: BurstGrowth | None = Field(
        None, description="A schedule for the burst size of `short_bursts` and `sample`."
    )
    max_plans: Annotated[int, Field(ge=1, le=MAX_PLANS), WHOLE] = Field(
        1_000, description="A larger frontier is thinned where it is crowded."
    )
    samples: Annotated[int, Field(ge=0, le=MAX_SAMPLES), WHOLE] | None = omitted_if_none(
        "Ordinary plans to score after the search, for comparison. They do not change the frontier."
    )
    runs: Annotated[int, Field(ge=1, le=MAX_RUNS), WHOLE] = Field(
        1, description="Searches with different random numbers, whose frontiers are merged."
    )
    cooperate: bool = Field(
        False,
        exclude_if=lambda cooperates: not cooperates,
        description="The runs share what they find, and act as one search. Otherwise they are "
        "independent, and their `agreement` is reported.",
    )
    seed: Annotated[int, Field(ge=0, lt=EXACT_INTEGERS), WHOLE] = Field(
        default_factory=lambda: secrets.randbelow(2**31),
        description="The same seed and bursts give the same frontier. Drawn if absent.",
    )
    stop: Stop = Field(default_factory=lambda: Stop.model_validate({}))

    @field_validator("objectives", "constraints", "measures", mode="before")
    @classmethod
    def _functions_are_local(cls, criteria: Any, info: ValidationInfo) -> Any:
        is_allowed = cls.takes_functions and info.field_name == "objectives"
        return criteria if is_allowed else _without_functions(criteria)

    @field_validator("objectives")
    @classmethod
    def _objectives_are_complete(cls, objectives: list[Objective]) -> list[Objective]:
        _check_names(objectives, "objectives", RESERVED_NAMES)
        for index, objective in enumerate(objectives):
            if objective.goal is None:
                detail = f'`{objective.criterion}` has no goal of its own. Add "min" or "max".'
                raise refusal(detail, index, "goal")
        return objectives

    @field_validator("measures")
    @classmethod
    def _measures_have_names(cls, measures: list[Measure]) -> list[Measure]:
        _check_names(measures, "measures", RESERVED_NAMES)
        return measures

    @property
    def cooperates(self) -> bool:
        return self.cooperate and self.runs > 1

    def apportionment(self, graph: DualGraph) -> Apportionment:
        """Its `graph` is the one that the job's plans are contiguous in."""
        found = Apportionment(graph, self.members or [1] * self.districts, self.tolerance)
        return with_own_islands(found, self.within) if self.within else found

    def measured(self) -> list[Criterion]:
        """What a plan's `measures` holds: the request's measures, and then its constraints.

        A constraint whose name is taken by something else gets a number, as in `splits_2`.
        """
        measured: dict[str, Criterion] = {each.name: each for each in self.measures}
        for constraint in self.constraints:
            name, copies = constraint.name, 1
            while name in measured and measured[name].definition() != constraint.definition():
                copies += 1
                name = f"{constraint.name}_{copies}"
            measured.setdefault(name, constraint.model_copy(update={"name": name}))
        return list(measured.values())

    @model_validator(mode="after")
    def _fields_agree(self) -> Self:
        if self.members is not None and len(self.members) != self.districts:
            detail = (
                f"`members` has {len(self.members)} numbers and `districts` is {self.districts}. "
                "Give one number for each district."
            )
            raise refusal(detail, "members")
        self._check_method()
        self._check_stop()
        if self.improve:
            if self.start not in ([], [self.improve]):
                raise refusal("The plan of `improve` is the only start. Remove `start`.", "start")
            self.start = [self.improve]
        if self.freeze and not self.start:
            raise refusal("`freeze` names districts of a starting plan. Add a `start`.", "freeze")
        if self.max_plans < len(self.objectives):
            detail = f"Each objective's best plan is kept. Allow at least {len(self.objectives)}."
            raise refusal(detail, "max_plans")
        return self

    def _check_method(self) -> None:
        for option in ("chain", "trees", "burst_growth"):
            chosen = getattr(self, option) != SearchRequest.model_fields[option].default
            if chosen and self.method == "hybrid":
                advice = f"Remove `{option}`, or set `method` to `short_bursts` or `sample`."
                raise refusal(f"`hybrid` chooses its own moves. {advice}", option)
        if self.burst_growth and self.burst_growth.max < self.burst_size:
            detail = f"Bursts start with {self.burst_size} steps. Set `max` to at least that."
            raise refusal(detail, "burst_growth", "max")

    def _check_stop(self) -> None:
        if isinstance(self.stop.bursts, list) and len(self.stop.bursts) != self.runs:
            detail = f"Give one number, or a list with one for each run (`runs` is {self.runs})."
            raise refusal(detail, "stop", "bursts")
        names = [objective.name for objective in self.objectives]
        for name in self.stop.targets or ():
            if name not in names:
                detail = f"No objective is named {name!r}. Use one of: {', '.join(names)}."
                raise refusal(detail, "stop", "targets", name)


class JobRequest(SearchRequest):
    """A search on an uploaded map. Only `map` and `districts` are required."""

    map: Text = Field(description="The id of the map.")


class ScoreRequest(Strict):
    """Any plan, valid or not, and the criteria to score it by. A job's plan has that job's
    `members` and `tolerance` by default."""

    plan: OnePlan
    objectives: list[Objective] = Field(
        default_factory=_default_objectives,
        validate_default=True,
        min_length=1,
        max_length=MAX_SCORES,
        description="By default `population_deviation` and `polsby_popper`.",
    )
    members: Members | None = omitted_if_none(
        "The members that each district elects, in the order of the labels. By default 1 each."
    )
    tolerance: float = Field(
        DEFAULT_TOLERANCE, ge=0, lt=1, description="Used only by the `excess` count of `splits`."
    )

    @field_validator("objectives", mode="before")
    @classmethod
    def _functions_are_for_searches(cls, criteria: Any) -> Any:
        return _without_functions(criteria)

    @field_validator("objectives")
    @classmethod
    def _names_differ(cls, objectives: list[Objective]) -> list[Objective]:
        _check_names(objectives, "objectives")
        return objectives
