"""The shapes of districts, and the length of their borders."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion, Goal, Rank
from burstfront.spec.fields import refusal


class Compactness(Criterion):
    default_goal = "max"
    aggregate: Literal["min", "mean", "inverse_mean"] = Field(
        "min",
        description="The worst district, the mean, or the mean of reciprocals (whose goal is min).",
    )
    rank: Rank | None = Field(
        None, description="Score the district with this place from the bottom; 1 is the worst."
    )

    @model_validator(mode="after")
    def _rank_picks_one_district(self) -> Self:
        if self.rank is not None and self.aggregate != "min":
            detail = f"`rank` picks one district and `{self.aggregate}` uses all. Remove one."
            raise refusal(detail, "rank")
        return self

    def natural_goal(self) -> Goal:
        return "min" if self.aggregate == "inverse_mean" else "max"

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return (1, math.inf) if self.aggregate == "inverse_mean" else (0, 1)


class PolsbyPopper(Compactness):
    """A district's area over that of a circle with the same perimeter,
    `4 pi area / perimeter^2`, measured on the ellipsoid."""

    title = "Polsby-Popper compactness"
    needs = "measures"
    criterion: Literal["polsby_popper"]


class Reock(Compactness):
    """A district's area over that of the smallest circle around it, in an equal-area projection
    centred on the map."""

    title = "Reock compactness"
    needs = "shapes"
    criterion: Literal["reock"]


class ConvexHull(Compactness):
    """A district's area over that of its convex hull, in an equal-area projection centred on
    the map."""

    title = "Convex hull compactness"
    needs = "shapes"
    criterion: Literal["convex_hull"]


class LengthWidth(Compactness):
    """The shorter over the longer of a district's north-south and east-west extents, in an
    equal-area projection centred on the map. The `measure` `difference` is instead the longer less
    the shorter, in metres, summed over the districts as in Iowa Code 42.4."""

    title = "Length-width compactness"
    needs = "shapes"
    criterion: Literal["length_width"]
    aggregate: Literal["min", "mean", "inverse_mean", "sum"] = Field(  # type: ignore[assignment]
        "min",
        description="For a ratio: the worst district, the mean, or the mean of reciprocals (whose "
        "goal is min). For a difference: the sum, which is then the default, or the mean.",
    )
    measure: Literal["ratio", "difference"] = Field(
        "ratio", description="How the two extents are compared. A difference has the goal min."
    )

    @model_validator(mode="after")
    def _aggregate_fits_measure(self) -> Self:
        if self.measure == "ratio":
            if self.aggregate == "sum":
                raise refusal("Ratios are not summed. Use `mean`, or a `difference`.", "aggregate")
            return self
        if self.rank is not None:
            raise refusal("A `difference` uses all districts. Remove `rank`.", "rank")
        if "aggregate" not in self.model_fields_set:
            self.aggregate = "sum"
        if self.aggregate not in ("sum", "mean"):
            raise refusal("For a `difference`, set `aggregate` to `sum` or `mean`.", "aggregate")
        return self

    def natural_goal(self) -> Goal:
        return "min" if self.measure == "difference" else super().natural_goal()

    def is_share(self) -> bool:
        return self.measure == "ratio"

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return (0, math.inf) if self.measure == "difference" else super().extent(apportionment)


class CutEdges(Criterion):
    """The number of neighbouring pairs of units that lie in different districts."""

    title = "Cut edges"
    default_goal = "min"
    counts = True
    criterion: Literal["cut_edges"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, math.inf

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        return apportionment.districts - 1, len(apportionment.graph.edges)


class Perimeter(Criterion):
    """The districts' perimeters added up: in metres, or in the file's own units for a graph or a
    map on a plane."""

    title = "Total perimeter"
    default_goal = "min"
    needs = "measures"
    criterion: Literal["perimeter"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, math.inf
