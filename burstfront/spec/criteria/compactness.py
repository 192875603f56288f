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
    equal-area projection centred on the map."""

    title = "Length-width compactness"
    needs = "shapes"
    criterion: Literal["length_width"]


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
