"""A criterion of the user's own."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from burstfront.errors import InvalidRequest
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import UNBOUNDED, ColumnUse, Criterion, Holds, Need, Rank
from burstfront.spec.fields import NO_NUL, refusal
from burstfront.spec.formula import MAX_LENGTH, Op, parse_formula, place_in


class FormulaCriterion(Criterion):
    """A figure of your own, computed for each district from its column sums, area and perimeter,
    and then combined over the districts."""

    title = "Formula"
    criterion: Literal["formula"]
    district: Annotated[str, Holds.FORMULA] = Field(
        max_length=MAX_LENGTH,
        pattern=NO_NUL,
        description="Arithmetic over one district, such as `abs(DEM - REP) / (DEM + REP)`.",
    )
    aggregate: Literal["min", "max", "mean", "sum", "std"] = Field(
        description="How the districts' figures become one score. "
        "`std` is their standard deviation, dividing by the number of districts."
    )
    rank: Rank | None = Field(
        None,
        description="Score the district with this place: from the lowest with `min`, "
        "and from the highest with `max`.",
    )

    @model_validator(mode="before")
    @classmethod
    def _rank_alone_counts_from_the_lowest(cls, fields: Any) -> Any:
        has_rank = isinstance(fields, dict) and fields.get("rank") is not None
        return {"aggregate": "min"} | fields if has_rank else fields

    @model_validator(mode="after")
    def _rank_picks_one_district(self) -> Self:
        if self.rank is not None and self.aggregate not in ("min", "max"):
            detail = (
                f"`rank` picks one district and `{self.aggregate}` uses all. Use `min` or `max`."
            )
            raise refusal(detail, "rank")
        return self

    @field_validator("district")
    @classmethod
    def _parses(cls, text: str) -> str:
        try:
            parse_formula(text)
        except InvalidRequest as error:
            raise refusal(error.detail) from None
        return text

    def requirement(self) -> Need | None:
        ops = {step.op for step in parse_formula(self.district).steps}
        return "measures" if ops & {Op.AREA, Op.PERIMETER} else None

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return (0, math.inf) if self.aggregate == "std" else UNBOUNDED

    def columns(self) -> Iterator[ColumnUse]:
        for step in parse_formula(self.district).steps:
            if step.op is Op.COLUMN:
                place = place_in(self.district, step.position)
                yield ColumnUse(("district",), step.column, Holds.FORMULA, place)
