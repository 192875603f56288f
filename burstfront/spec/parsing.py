"""Validate JSON against a model, and word pydantic's findings for the person who sent it."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from burstfront.errors import NAMES_SHOWN, FieldError, InvalidRequest
from burstfront.messages import Unit, figure, notation
from burstfront.spec.fields import NO_NUL, REFUSED
from burstfront.spec.score_units import SHARE_OPTIONS

M = TypeVar("M", bound=BaseModel)

_ECHO_LENGTH = 60
_PLAIN_WORDS = {
    "missing": "This field is required. Add it.",
    "model_type": "This must be a JSON object.",
    "model_attributes_type": "This must be a JSON object.",
    "dict_type": "This must be a JSON object.",
    "list_type": "This must be a JSON list.",
    "int_type": "This must be a whole number, without quotes.",
    "float_type": "This must be a number, without quotes.",
    "bool_type": "This must be true or false, without quotes.",
    "string_type": "This must be text, in quotes.",
    "union_tag_not_found": "Add `criterion`, the name of a criterion.",
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def parse(model: type[M], data: object) -> M:
    """Raises InvalidRequest, with a JSON Pointer to each faulty field."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        findings = error.errors(include_url=False)[:NAMES_SHOWN]
        raise refuse_all([_explain(model, data, finding) for finding in findings], data) from None


def refuse_all(errors: Sequence[FieldError], sent: object = None) -> InvalidRequest:
    """One error whose `detail` can be read without its list of fields. `sent` is the request."""
    errors = [
        replace(each, value=_value_at(sent, each.pointer), unit=each.unit or _unit_at(each.pointer))
        for each in errors
    ]
    lines = (f"{each.pointer}: {each.detail}" if each.pointer else each.detail for each in errors)
    return InvalidRequest(" ".join(lines), errors)


def json_pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


def _value_at(data: Any, pointer: str) -> float | str | None:
    """Only what any JSON reader takes back unchanged, and is short."""
    for part in pointer.split("/")[1:]:
        key = part.replace("~1", "/").replace("~0", "~")
        if isinstance(data, list):
            data = data[int(key)] if key.isdecimal() and int(key) < len(data) else None
        else:
            data = data.get(key) if isinstance(data, dict) else getattr(data, key, None)
    if isinstance(data, str):
        return data if len(data) <= _ECHO_LENGTH and data.isprintable() else None
    return data if type(data) in (int, float) and abs(data) < 2**53 else None


def _unit_at(pointer: str) -> Unit | None:
    return "share" if pointer.rpartition("/")[2] in {"tolerance", *SHARE_OPTIONS} else None


def _explain(model: type[BaseModel], data: object, finding: ErrorDetails) -> FieldError:
    kind, context = finding["type"], finding.get("ctx", {})
    path = _path_in(data, finding["loc"], keep_last=kind == "missing")
    if kind == REFUSED:
        return FieldError(json_pointer([*path, *context["path"]]), context["detail"])
    if kind.startswith("union_tag"):
        path.append("criterion")
    if kind == "extra_forbidden":
        known = _fields_at(model, finding["loc"][:-1])
        detail = _unknown("field", str(finding["loc"][-1]), known)
    elif kind == "union_tag_invalid":
        known = context["expected_tags"].replace("'", "").split(", ")
        detail = _unknown("criterion", context["tag"], known)
    elif context.get("pattern") == NO_NUL:
        detail = "Text cannot hold the NUL character. Remove it."
    elif bound := next((each for each in _BOUNDS if each in context), None):
        limit = figure(context[bound], _unit_at(json_pointer(path)), ",.16g")
        detail = f"This must be {_BOUNDS[bound]} " + limit + "."
        if bound in ("lt", "le") and context[bound] <= 1:
            detail += notation(" Shares are fractions, so write 5% as 0.05.")
    elif kind == "too_short":
        detail = f"Give at least {context['min_length']:,}."
    elif kind == "too_long":
        detail = f"Give at most {context['max_length']:,}."
    else:
        detail = _PLAIN_WORDS.get(kind) or finding["msg"].replace(" after validation", "") + "."
    return FieldError(json_pointer(path), detail)


def _path_in(data: Any, location: Sequence[str | int], keep_last: bool) -> list[str | int]:
    """The parts of `location` that lead through `data`. The others name members of unions."""
    path: list[str | int] = []
    tag = None
    for part in location[:-1] if keep_last else location:
        if part == tag:
            tag = None
        elif isinstance(data, dict) and part in data:
            path.append(part)
            data, tag = data[part], None
        elif isinstance(data, list) and isinstance(part, int):
            path.append(part)
            data = data[part]
            tag = data.get("criterion") if isinstance(data, dict) else None
    return [*path, location[-1]] if keep_last else path


def _fields_at(model: type[BaseModel], location: Sequence[str | int]) -> list[str]:
    candidates = [model]
    for part in location:
        if len(candidates) > 1 and isinstance(part, str):
            candidates = [each for each in candidates if part in _tags_of(each)]
        elif candidates and part in candidates[0].model_fields:
            candidates = list(_models_in(candidates[0].model_fields[str(part)].annotation))
    return [name for each in candidates for name in each.model_fields]


def _tags_of(model: type[BaseModel]) -> tuple[str, ...]:
    field = model.model_fields.get("criterion")
    return get_args(field.annotation) if field else ()


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _unknown(what: str, name: str, known: Sequence[str]) -> str:
    name = name[:_ECHO_LENGTH]
    nearest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.6)
    advice = f"Did you mean {nearest[0]!r}?" if nearest else f"Use one of: {', '.join(known)}."
    return f"There is no {what} {name!r} here. {advice if known else 'Remove it.'}"
