"""The base of every request model, and the field types that they share."""

from itertools import islice
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidatorFunctionWrapHandler,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticCustomError

from burstfront.errors import NAMES_SHOWN

REFUSED = "refused"

# PostgreSQL cannot store NUL in text or JSON.
NO_NUL = r"^[^\x00]*$"
Text = Annotated[str, Field(min_length=1, max_length=255, pattern=NO_NUL)]
# Client generators type an object's values only when its keys have no pattern.
Key = Annotated[Text, WithJsonSchema({"type": "string"})]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _few_unknown_fields(cls, data: Any) -> Any:
        """An assignment in the wrong place would otherwise make an error for each of its units."""
        if not isinstance(data, dict) or len(data) <= len(cls.model_fields) + NAMES_SHOWN:
            return data
        unknown = islice((name for name in data if name not in cls.model_fields), NAMES_SHOWN)
        return {name: data[name] for name in (*unknown, *cls.model_fields) if name in data}


def _as_integer(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


# JSON has one kind of number, so 1e4 and 4.0 are integers too.
WHOLE = BeforeValidator(_as_integer)


def _in_batches(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    if not isinstance(value, dict):
        return validate(value)
    members = iter(value.items())
    valid: dict[object, object] = {}
    while batch := dict(islice(members, 1_000)):
        valid |= validate(batch)
    return valid


# For a large object: stop at the first faults, since an error for each member takes gigabytes.
IN_BATCHES = WrapValidator(_in_batches)


def refusal(detail: str, *path: str | int) -> PydanticCustomError:
    """An error for a validator to raise about the field at `path` below what it validates."""
    return PydanticCustomError(REFUSED, "{detail}", {"detail": detail, "path": path})


def omitted_if_none(description: str, **constraints: Any) -> Any:
    """An optional field that a dump leaves out while it has no value."""
    return Field(
        None, description=description, exclude_if=lambda value: value is None, **constraints
    )
