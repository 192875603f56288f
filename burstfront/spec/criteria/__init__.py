"""One model per criterion. The API's list and the manual's page are made from them."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criteria.communities import CommunitySplits
from burstfront.spec.criteria.compactness import (
    ConvexHull,
    CutEdges,
    LengthWidth,
    Perimeter,
    PolsbyPopper,
    Reock,
)
from burstfront.spec.criteria.continuity import CoreRetention, IncumbentPairs, StatusQuo
from burstfront.spec.criteria.elections import (
    CompetitiveDistricts,
    Declination,
    EfficiencyGap,
    MeanMedian,
    PartisanBias,
    Proportionality,
    Seats,
)
from burstfront.spec.criteria.formula import FormulaCriterion
from burstfront.spec.criteria.groups import GroupShare, OpportunityDistricts
from burstfront.spec.criteria.population import PopulationDeviation, PopulationRange
from burstfront.spec.criteria.ratings import (
    DraCompactness,
    DraCompetitiveness,
    DraMinority,
    DraProportionality,
    DraSplitting,
)
from burstfront.spec.criteria.splits import Splits
from burstfront.spec.criteria.wholeness import DetachedPieces, EnclosedDistricts
from burstfront.spec.criterion import (
    ColumnUse,
    Criterion,
    Holds,
    as_constraint,
    as_measure,
    as_objective,
    as_term,
)

MAX_TERMS = 16


SingleCriterion = (
    PopulationDeviation
    | PopulationRange
    | PolsbyPopper
    | Reock
    | ConvexHull
    | LengthWidth
    | CutEdges
    | Perimeter
    | DetachedPieces
    | EnclosedDistricts
    | Splits
    | CommunitySplits
    | GroupShare
    | OpportunityDistricts
    | Seats
    | CompetitiveDistricts
    | EfficiencyGap
    | MeanMedian
    | PartisanBias
    | Proportionality
    | Declination
    | StatusQuo
    | CoreRetention
    | IncumbentPairs
    | DraProportionality
    | DraCompetitiveness
    | DraMinority
    | DraCompactness
    | DraSplitting
    | FormulaCriterion
)
Term = Annotated[SingleCriterion, Field(discriminator="criterion"), AfterValidator(as_term)]


class WeightedSum(Criterion):
    """The sum of other criteria's scores, each times its weight. Give a term whose own goal is
    the opposite of the sum's a negative weight."""

    title = "Weighted sum"
    criterion: Literal["weighted_sum"]
    terms: Annotated[list[Term], Holds.TERMS] = Field(
        min_length=1,
        max_length=MAX_TERMS,
        description="Criteria with their options, each with a `weight`. Sums do not nest.",
    )

    def is_share(self) -> bool:
        return False

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return self._add_up([term.extent(apportionment) for term in self.terms])

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        return self._add_up([term.limits(apportionment) for term in self.terms])

    def _add_up(self, ranges: list[tuple[float, float]]) -> tuple[float, float]:
        ends = [
            sorted(term.weight * end for end in each)
            for term, each in zip(self.terms, ranges, strict=True)
            if term.weight
        ]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    def columns(self) -> Iterator[ColumnUse]:
        """A sum has none of its own: its terms are checked as criteria."""
        return iter(())


AnyCriterion = SingleCriterion | WeightedSum
Objective = Annotated[AnyCriterion, Field(discriminator="criterion"), AfterValidator(as_objective)]
Constraint = Annotated[
    AnyCriterion, Field(discriminator="criterion"), AfterValidator(as_constraint)
]
Measure = Annotated[AnyCriterion, Field(discriminator="criterion"), AfterValidator(as_measure)]
