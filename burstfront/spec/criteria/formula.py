"""A criterion of the user's own."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, field_validator

from burstfront.errors import InvalidRequest
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import UNBOUNDED, ColumnUse, Criterion, Holds, Need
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
    aggregate: Literal["min", "max", "mean", "sum"] = Field(
        description="How the districts' figures become one score."
    )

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
        return UNBOUNDED

    def columns(self) -> Iterator[ColumnUse]:
        for step in parse_formula(self.district).steps:
            if step.op is Op.COLUMN:
                place = place_in(self.district, step.position)
                yield ColumnUse(("district",), step.column, Holds.FORMULA, place)
