"""The five ratings of Dave's Redistricting, each a whole number from 0 to 100."""

from typing import Annotated, Literal

from pydantic import Field

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criteria.elections import ElectionCriterion
from burstfront.spec.criteria.groups import Group
from burstfront.spec.criterion import SEVERAL, Criterion, Holds
from burstfront.spec.fields import Text


class Rating(Criterion):
    default_goal = "max"
    counts = True

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, 100


class DraProportionality(Rating, ElectionCriterion):
    """Dave's Redistricting's rating of how near the expected seats are to the proportional number.
    It falls from 100 to 0 over a fifth of the seats. The party with more votes is forgiven a bonus
    as large as its lead over 50%. It is 0 if a party with under 48% of the votes expects most
    seats. Every district counts as one seat."""

    title = "Proportionality rating"
    criterion: Literal["dra_proportionality"]


class DraCompetitiveness(Rating, ElectionCriterion):
    """Dave's Redistricting's rating of competitive districts. A district that the first party wins
    with a chance of p counts as 4p(1 - p), and a mean of 0.75 rates 100. A district without votes
    counts as 0."""

    title = "Competitiveness rating"
    criterion: Literal["dra_competitiveness"]


class DraMinority(Rating):
    """Dave's Redistricting's rating of the districts that minority groups can expect to win, over
    the number in proportion to their people. A group needs 37% of a district to have a chance. If
    all groups together rate higher than the groups alone, half of the difference is added."""

    title = "Minority rating"
    criterion: Literal["dra_minority"]
    total: Annotated[Text, Holds.NUMBERS] = Field(description="All adults in each unit.")
    black: Annotated[Text, Holds.NUMBERS] = Field(description="Black adults.")
    others: Annotated[Group | None, Holds.NUMBERS, SEVERAL] = Field(
        None,
        description="The adults of each other group. The site takes Hispanic, Asian, Native and "
        "Pacific. They are not added up.",
    )
    coalition: Annotated[Text, Holds.NUMBERS] = Field(description="The adults of all minorities.")

    def groups(self) -> list[str]:
        return [self.black, *([self.others] if isinstance(self.others, str) else self.others or [])]


class DraCompactness(Rating):
    """Dave's Redistricting's rating of shapes: the mean of two ratings, of mean Reock from 0.25 to
    0.5 and of mean Polsby-Popper from 0.1 to 0.5. As on that site, shapes are measured in plain
    degrees of longitude and latitude, so the scores differ from `reock` and `polsby_popper`."""

    title = "Compactness rating"
    needs = "shapes"
    criterion: Literal["dra_compactness"]


class DraSplitting(Rating):
    """Dave's Redistricting's rating of county splits: the mean of two ratings, of how districts
    divide the people of counties and of how counties divide those of districts. Only a plan
    without an avoidable split rates 100. A unit whose value is blank is left out."""

    title = "Splitting rating"
    criterion: Literal["dra_splitting"]
    column: Annotated[Text, Holds.REGIONS] = Field(description="Each unit's county.")

    def regions(self) -> str:
        return self.column
