"""The criteria described for people and for forms, read off their models."""

from functools import cache
from typing import Any, Literal, get_args

from pydantic import BaseModel, Field
from pydantic.fields import FieldInfo

from burstfront.spec.criteria import AnyCriterion
from burstfront.spec.criterion import SEVERAL, Criterion, Goal, Holds, Need

CRITERIA: dict[str, type[Criterion]] = {
    get_args(model.model_fields["criterion"].annotation)[0]: model
    for model in get_args(AnyCriterion)
}


class OptionInfo(BaseModel):
    name: str
    type: Holds | Literal["integer", "number", "boolean", "choice"] = Field(
        description="A `_column` is the name of a column, and `vote_columns` a list of two."
    )
    several: bool = Field(description="Whether the option also takes a list of such values.")
    description: str
    required: bool
    default: str | int | float | bool | None
    choices: list[str] | None
    minimum: float | None
    maximum: float | None


class CriterionInfo(BaseModel):
    name: str = Field(description="The value of `criterion` in a request.")
    title: str
    definition: str
    goal: Goal | None = Field(description="The default goal; null where a request must give one.")
    needs: Need | None = Field(
        description="`measures` are areas and border lengths; `shapes` are polygons."
    )
    logarithmic: bool = Field(description="Whether scores are best read on a log scale.")
    options: list[OptionInfo]


class Catalogue(BaseModel):
    items: list[CriterionInfo]
    next: None


@cache
def catalogue() -> Catalogue:
    return Catalogue(items=[describe_criterion(*entry) for entry in CRITERIA.items()], next=None)


@cache
def describe_criterion(name: str, model: type[Criterion]) -> CriterionInfo:
    schemas = model.model_json_schema()["properties"]
    return CriterionInfo(
        name=name,
        title=model.title,
        definition=" ".join(str(model.__doc__).split()),
        goal=model.default_goal,
        needs=model.needs,
        logarithmic=model.logarithmic,
        options=[
            _describe_option(option, field, schemas[option])
            for option, field in model.model_fields.items()
            if option not in Criterion.model_fields and option != "function"
        ],
    )


def _describe_option(name: str, field: FieldInfo, schema: dict[str, Any]) -> OptionInfo:
    value = schema.get("anyOf", [schema])[0]
    value = value.get("oneOf", [value])[0]
    plain_type: Any = "choice" if "enum" in value else value.get("type")
    return OptionInfo(
        name=name,
        type=next((mark for mark in field.metadata if isinstance(mark, Holds)), plain_type),
        several=SEVERAL in field.metadata,
        description=schema["description"],
        # A form asks for the column, for which a program may give a `plan`.
        required=field.is_required() or Holds.PLAN in field.metadata,
        default=schema.get("default"),
        choices=value.get("enum"),
        minimum=value.get("minimum"),
        maximum=value.get("maximum"),
    )
