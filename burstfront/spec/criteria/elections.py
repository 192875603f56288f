"""Seats and partisan fairness, in one election or as the mean over several."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Field, Tag

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import SEVERAL, Criterion, Holds
from burstfront.spec.fields import Text

MAX_ELECTIONS = 16


def _are_several(votes: Any) -> bool:
    return isinstance(votes, list) and any(isinstance(each, list) for each in votes)


Election = Annotated[list[Text], Field(min_length=2, max_length=2)]
Votes = Annotated[
    Annotated[Election, Tag("one")]
    | Annotated[list[Election], Field(min_length=1, max_length=MAX_ELECTIONS), Tag("several")],
    Discriminator(lambda votes: "several" if _are_several(votes) else "one"),
]


class ElectionCriterion(Criterion):
    votes: Annotated[Votes, Holds.VOTES, SEVERAL] = Field(
        description="The first party's votes, then the second's. With a list of such pairs, the "
        "score is the mean of the elections' scores."
    )

    def elections(self) -> list[Any]:
        return list(self.votes) if _are_several(self.votes) else [self.votes]

    def is_count(self) -> bool:
        return self.counts and len(self.elections()) == 1

    def figure_title(self) -> str:
        return "+".join(first for first, _ in self.elections()) + "_vote_share"

    def summands(self) -> list[Criterion]:
        return [self.model_copy(update={"votes": pair}) for pair in self.elections()]


class Seats(ElectionCriterion):
    """The number of seats in the districts that the first party wins. A tie is no win."""

    title = "Seats"
    default_goal = "max"
    counts = True
    criterion: Literal["seats"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, apportionment.seats


class CompetitiveDistricts(ElectionCriterion):
    """The number of districts whose two-party share is within a margin of one half. A district
    without votes does not count."""

    title = "Competitive districts"
    default_goal = "max"
    counts = True
    criterion: Literal["competitive_districts"]
    margin: float = Field(0.05, ge=0, le=0.5, description="0.05 counts shares from 45% to 55%.")


class PartisanFairness(ElectionCriterion):
    default_goal = "min"
    farthest: ClassVar[float] = 0.5
    signed: bool = Field(
        False, description="Keep the sign, which is positive in the first party's favour."
    )

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return -self.farthest if self.signed else 0, self.farthest


class EfficiencyGap(PartisanFairness):
    """The second party's wasted votes less the first's, over all votes. The loser's votes are
    wasted, and so are the winner's beyond half. As in GerryChain, a tie goes to the second
    party."""

    title = "Efficiency gap"
    criterion: Literal["efficiency_gap"]


class MeanMedian(PartisanFairness):
    """The median of the first party's district shares less their mean. A district without votes
    has a share of one half."""

    title = "Mean-median difference"
    criterion: Literal["mean_median"]


class PartisanBias(PartisanFairness):
    """The first party's share of the seats in a tied election, less one half. A district without
    votes has a share of one half."""

    title = "Partisan bias"
    criterion: Literal["partisan_bias"]
    at: Literal["mean", "even"] = Field(
        "mean",
        description="Every district's share is shifted alike, until their mean is one half, or "
        "until the total vote is even.",
    )


class Proportionality(PartisanFairness):
    """The first party's share of the seats less its share of the two-party vote. A tie is no
    win."""

    title = "Proportionality"
    farthest = 1
    criterion: Literal["proportionality"]


class Declination(PartisanFairness):
    """Warrington's measure of how differently the two parties' wins lie about a share of one
    half, from -1 to 1. If one party wins every district, it is 1 in that party's favour. A tie
    goes to the second party."""

    title = "Declination"
    farthest = 1
    criterion: Literal["declination"]
