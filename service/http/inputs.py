"""Reading a request's query, JSON or form into a model."""

import difflib
from typing import Any, Literal, TypeVar, get_origin

from flask import request
from pydantic import BaseModel
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, UnsupportedMediaType

from burstfront import disk
from burstfront.errors import InvalidRequest, LimitExceeded
from burstfront.spec.parsing import json_pointer, parse

from ..context import callers_quotas, services
from . import json_bodies

M = TypeVar("M", bound=BaseModel)

# Room for a form's other fields and its boundaries.
_FORM_OVERHEAD = 2**16
_TOO_MUCH_TEXT = (
    "The form has too many fields, or a very long one. "
    "Send a file as a file, with its name: with curl, `-F file=@PATH`."
)
_MISSPELT = 0.75
_CACHE_BUSTER = "_"


def read_query(model: type[M]) -> M:
    """Map clients and caches add parameters to downloads, so there only a misspelling is refused.

    Elsewhere an ignored parameter would be a filter or an option that silently does nothing.
    """
    is_strict = request.method not in ("GET", "HEAD") or model.model_config.get("extra") == "forbid"
    fields: dict[str, object] = {}
    for name, values in request.args.lists():
        pointer = json_pointer([name])
        if name not in model.model_fields:
            if near := difflib.get_close_matches(name.lower(), model.model_fields, 1, _MISSPELT):
                detail = f"There is no parameter {name!r} here. Did you mean {near[0]!r}?"
                raise InvalidRequest.at(pointer, detail)
            if is_strict and name != _CACHE_BUSTER:
                known = ", ".join(model.model_fields) or "none, so send fields in the body"
                detail = f"There is no parameter {name!r} here. This route takes {known}."
                raise InvalidRequest.at(pointer, detail)
        elif get_origin(model.model_fields[name].annotation) is list:
            fields[name] = values
        elif len(set(values)) > 1:
            raise InvalidRequest.at(pointer, f"Send the parameter `{name}` only once.")
        else:
            fields[name] = values[0]
    return parse(model, fields)


def read_json(model: type[M]) -> M:
    """Whatever the stated content type, since `curl -d` states a wrong one."""
    settings = services.settings
    limit = settings.max_json_bytes
    # A chunked body is cut off at this length, not refused.
    request.max_content_length = limit + 1
    if (request.content_length or 0) > limit or len(data := request.get_data(cache=False)) > limit:
        raise LimitExceeded(
            f"The request is over the limit of {limit:,} bytes (BURSTFRONT_MAX_JSON_BYTES). "
            + json_bodies.LARGE_PLAN_ADVICE
        )
    charset = request.mimetype_params.get("charset")
    document = json_bodies.decode(data, charset, settings.max_units)
    return parse(model, {} if document is None else document)


def is_form() -> bool:
    return request.mimetype == "multipart/form-data"


def read_form(model: type[M]) -> M:
    """Files are spooled to disk as they arrive. An empty field is absent, unless it is a choice."""
    if not is_form():
        raise UnsupportedMediaType("Send multipart/form-data, as `curl -F file=@PATH` does.")
    limit, name = min(
        (services.settings.max_upload_bytes, "the limit BURSTFRONT_MAX_UPLOAD_BYTES"),
        (callers_quotas().stored_bytes, "your quota `stored_bytes`"),
    )
    too_large = LimitExceeded(
        f"The upload is over {name} of {limit:,} bytes. Zip or gzip it, or leave out columns."
    )
    # A declared length counts the whole form. Only a small one is read to measure its files alone.
    if (request.content_length or 0) > max(limit, _FORM_OVERHEAD):
        raise too_large
    request.max_content_length = limit + _FORM_OVERHEAD
    try:
        parts: list[tuple[str, Any]] = [
            *request.form.items(multi=True),
            *request.files.items(multi=True),
        ]
    except RequestEntityTooLarge:
        if request.content_length and request.content_length <= limit:
            raise LimitExceeded(_TOO_MUCH_TEXT) from None
        raise too_large from None
    except (OSError, ValueError) as error:
        if disk.is_cause_of(error) or (isinstance(error, FileNotFoundError) and disk.is_full()):
            raise disk.DiskFull from error
        raise BadRequest(
            f"The upload broke off or is malformed ({error}). Send it again."
        ) from None
    if sum(file.stream.seek(0, 2) for file in request.files.values()) > limit:
        raise too_large
    fields: dict[str, object] = {}
    for field, value in parts:
        if field in fields:
            raise InvalidRequest.at(json_pointer([field]), f"Send the field `{field}` only once.")
        if not _is_empty(value) or _is_choice(model, field):
            fields[field] = value
    return parse(model, fields)


def _is_empty(value: str | FileStorage) -> bool:
    return not (value if isinstance(value, str) else value.filename or value.stream.tell())


def _is_choice(model: type[BaseModel], field: str) -> bool:
    known = model.model_fields.get(field)
    return known is not None and get_origin(known.annotation) is Literal
