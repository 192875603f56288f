"""The documents in which results are returned, by the service and the command line alike."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from burstfront.errors import Notice
from burstfront.plan import Label
from burstfront.spec.criterion import Goal
from burstfront.spec.fields import omitted_if_none

Number = int | float
Scores = dict[str, Number]
Measures = Annotated[
    Scores,
    Field(default_factory=dict, description="The request's measures and constraints, by name."),
]


class ObjectiveInfo(BaseModel):
    name: str
    goal: Goal
    best: Number | None = Field(description="The best score on the frontier, once it has a plan.")
    bound: Number | None = Field(
        description="Proven: no valid plan scores better than this, and perhaps none as well. "
        "Null where no bound is known."
    )
    optimal: bool = Field(
        description="Whether `best` meets `bound`. If false, `best` may be optimal all the same."
    )


class MeasureInfo(BaseModel):
    name: str
    goal: Goal | None = Field(description="The way that is better, if the criterion has one.")


class FrontierPlan(BaseModel):
    id: str = Field(description="Depends only on the partition.")
    scores: Scores
    measures: Measures
    assignment: dict[str, Label] | None = omitted_if_none("Each unit's district, on request.")


class StartSummary(BaseModel):
    """A starting plan as it was given, before any repair."""

    scores: Scores
    measures: Measures
    dominated_by: list[str] = Field(
        description="Frontier plans that are as good on every objective and better on one."
    )
    beaten_by: list[str] = Field(description="Those of them that are better on every objective.")


class Agreement(BaseModel):
    """How much of the merged frontier each run found alone. Low shares mean: search longer."""

    shares: list[float] = Field(description="Each run's hypervolume over that of all together.")
    lowest: float
    median: float
    found_twice: float = Field(
        description="The share of the frontier's score vectors that two or more runs found."
    )


class Repeat(BaseModel):
    """To get this frontier again, send `request` with `stop` set to `{"bursts": bursts}`."""

    request: dict[str, Any] = Field(description="The request with every default filled in.")
    bursts: list[int] = Field(description="The bursts that each run made.")
    map_checksum: str
    version: str = Field(description="The version of Burstfront that began the search.")
    exact: bool = Field(
        description="Whether that is sure to give this frontier. False while the job runs, if it "
        "was stopped from outside or within a burst, and if it went on under another version."
    )


class FrontierDocument(BaseModel):
    """The best plans found, best first on the first objective. None dominates another."""

    objectives: list[ObjectiveInfo]
    measures: list[MeasureInfo] = Field(default_factory=list)
    members: dict[str, int] | None = omitted_if_none("By district, if the request has `members`.")
    plans: list[FrontierPlan]
    starts: list[StartSummary]
    thinned: bool = Field(description="Whether plans were dropped to stay within `max_plans`.")
    agreement: Agreement | None = Field(
        description="Null until two runs have plans, and for runs that cooperate."
    )
    repeat: Repeat


class ReferenceAxis(BaseModel):
    """A score counts 1 at `best` and 0 at `worst`, so a hypervolume is between 0 and 1."""

    best: float
    worst: float
    logarithmic: bool


class HistoryEntry(BaseModel):
    bursts: int
    steps: int
    cpu_seconds: float
    hypervolume: float
    frontier_size: int


class RunHistory(BaseModel):
    run: int
    points: list[HistoryEntry]


class HistoryDocument(BaseModel):
    """Each run's progress against a reference that is fixed for the job."""

    reference: dict[str, ReferenceAxis]
    runs: list[RunHistory]


SAMPLES_CAVEAT = (
    "Ordinary plans come from a plain chain that ignores the constraints. They are no calibrated "
    "ensemble, and cannot show that a plan is an outlier."
)


class SamplesDocument(BaseModel):
    """The scores of ordinary plans: none unless the job asked for `samples`."""

    scores: list[Scores] = Field(description="For each plan, its objectives' scores by name.")
    caveat: str = SAMPLES_CAVEAT


class DistrictFigures(BaseModel):
    district: Label
    members: int = 1
    population: Number
    deviation: float = Field(description="`population / ideal - 1`.")
    units: int
    contiguous: bool = Field(description="Whether its units are connected in the map's graph.")
    pieces: int = Field(description="On the ground, where the parts of one unit are not joined.")
    enclosed: bool | None = Field(description="Whether one other district wholly surrounds it.")
    area: float | None = Field(description="Square metres, or the map's own units.")
    perimeter: float | None = Field(description="Metres, or the map's own units.")
    scores: Scores = Field(
        description="The district's figure, for each criterion that has one. For a criterion of "
        "votes or of a group, that is the first party's or the group's share."
    )
    measures: Measures


class PlanFigures(BaseModel):
    scores: Scores
    districts: list[DistrictFigures]
    contiguous: bool = Field(
        description="Whether each district's units are connected in the graph."
    )
    detached_pieces: int = Field(
        description="Pieces of districts beyond one each, on the ground. A `contiguous` plan can "
        "have some, where a unit is itself in several parts."
    )
    enclosed_districts: int | None = Field(
        description="Districts that one other wholly surrounds. Null if the map's outer "
        "border is unknown."
    )


class MovedUnit(BaseModel):
    unit: str
    population: Number
    old_district: Label
    new_district: Label


class Moves(BaseModel):
    """Who changes district, when old and new districts are paired so that most people stay."""

    people: Number
    share: float = Field(description="Of all people: 1 less `core_retention`.")
    units: list[MovedUnit] = Field(description="The most populous first.")


class PlanDocument(PlanFigures):
    id: str
    measures: Measures
    assignment: dict[str, Label]
    moved: Moves | None = omitted_if_none("In a job with `improve`: the changes from that plan.")


class ScoreDocument(PlanFigures):
    warnings: list[Notice] = Field(default_factory=list)


class TradeoffStep(BaseModel):
    """The changes are from the step before, so the first has none."""

    plan: str
    x: Number
    y: Number
    x_change: Number | None = None
    y_change: Number | None = None
    price: float | None = Field(
        default=None,
        description="How much of `y` is given up for a gain of 1 in `x`, between the two.",
    )


class Tradeoff(BaseModel):
    """The frontier of two scores, among a job's plans that are no worse than each limit."""

    x: str
    y: str
    limits: dict[str, float]
    plans_within_limits: int
    steps: list[TradeoffStep] = Field(description="From the lowest `x` to the highest.")


class BrokenRule(BaseModel):
    rule: Literal[
        "districts", "tolerance", "contiguous", "keep_together", "within", "freeze", "constraint"
    ]
    name: str = Field(description="A constraint's name, or else the rule's.")
    value: Number
    min: Number | None
    max: Number | None
    districts: list[Label] = Field(default_factory=list, description="Those that break it.")


class Comparison(BaseModel):
    """A plan with another number of districts than the job's has no scores."""

    id: str = Field(description="Depends only on the partition, as a frontier's ids do.")
    scores: Scores = Field(default_factory=dict)
    measures: Measures
    valid: bool = Field(False, description="Whether it meets every rule of the job.")
    broken_rules: list[BrokenRule] = Field(default_factory=list)
    detached_pieces: int
    enclosed_districts: int | None
    dominated_by: int | None = Field(
        None,
        description="The frontier's plans that are as good on all objectives and better on one.",
    )
    beaten_by: int | None = Field(None, description="Those that are better on every objective.")
    rank: int | None = Field(
        None,
        description="Among the valid plans of this call, by `dominated_by`. Ties share a rank.",
    )
