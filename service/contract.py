"""The OpenAPI contract, read off the routes.

After changing a route or a model: `python -m burstfront.service.contract > openapi.yaml`.
"""

import inspect
import re
import sys
from typing import Any

import yaml
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema

from burstfront.version import __version__

from .app import ROUTES
from .examples import EXAMPLES
from .http.responses import JSON, PROBLEM
from .http.routing import Model, Route
from .http.submissions import MAX_KEY_LENGTH
from .resources.documents import ProblemDetails

Json = dict[str, Any]

_INTRODUCTION = """\
Upload a map, submit a job, poll it, and fetch the Pareto frontier of district plans.

Everything under `/v1` needs `Authorization: Bearer KEY`, and what another user owns answers 404,\
 unless it is a public map.
Each operation's `security` names the scope that the key needs.
Under `/shared` a link's token opens one job without a key. Errors are `application/problem+json`.
An unknown field in a body is an error. Ids are opaque, times are UTC, and 0.01 means 1%.
"""
_ERRORS = {
    400: ("Unreadable", "The body is not JSON, or the upload broke off."),
    401: ("Unauthorized", "The key is missing, unknown, expired or revoked."),
    403: ("Forbidden", "The key lacks the scope, or is not an administrator's."),
    404: ("NotFound", "It does not exist, or is another user's."),
    409: ("Conflict", "Not in the present state, such as a map that is not ready."),
    413: ("TooLarge", "Past a limit on size, or the quota of stored bytes."),
    415: ("NotAForm", "The body is not multipart/form-data."),
    422: ("Invalid", "The request is wrong, or cannot work on its map."),
    429: (
        "TooManyRequests",
        "Past a quota, or past one user's or link's share of the service.",
    ),
    503: ("Unavailable", "The service is full, or a server that it depends on is down."),
}
_HEADERS = {
    "ETag": "Send it back as `If-None-Match`, to get 304 while nothing has changed.",
    "Location": "The URL to poll.",
    "Retry-After": "Seconds to wait before asking again.",
}
_TEXT = {"type": "string"}
_COUNT = {"type": "integer", "minimum": 0}
_VARIABLE = re.compile(r"<(?:(int:)|path:)?(\w+)>")
# Generated clients name their classes after the schemas, so a released name stays.
_SCHEMA_OF_CLASS = {"ProblemDetails": "Problem"}
_FORMER_NAMES = {
    "burstfront__errors__Notice": "Notice",
    "burstfront__service__resources__documents__Notice": "Notice",
}


class _Schemas(GenerateJsonSchema):
    def normalize_name(self, name: str) -> str:
        return super().normalize_name(_SCHEMA_OF_CLASS.get(name, name))

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: JsonSchemaValue, parent_key: str | None = None) -> JsonSchemaValue:
        return value


def contract() -> Json:
    routes = [route for group in ROUTES for route in group]
    paths: Json = {}
    for route in sorted(routes, key=lambda route: route.rule.startswith("/shared/")):
        path = _VARIABLE.sub(r"{\2}", route.rule)
        paths.setdefault(path, {})[route.method.lower()] = _operation(route)
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Burstfront",
            "version": __version__,
            "description": _INTRODUCTION,
            "license": {"name": "MIT", "identifier": "MIT"},
        },
        "servers": [{"url": "/"}],
        "security": [{"key": []}],
        "tags": [{"name": tag} for tag in dict.fromkeys(route.tag for route in routes)],
        "paths": paths,
        "components": {
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
            "headers": {
                name: {"description": text, "schema": _TEXT} for name, text in _HEADERS.items()
            },
            "responses": {name: _error(status) for status, (name, _) in _ERRORS.items()},
            "schemas": _schemas(routes),
        },
    }


def contract_yaml() -> str:
    class Dumper(yaml.SafeDumper):
        def ignore_aliases(self, data: object) -> bool:
            return True

    # YAML 1.1 reads a bare y or n as a truth value. PyYAML does not, so it would not quote them.
    Dumper.add_implicit_resolver("tag:yaml.org,2002:bool", re.compile("^[yYnN]$"), list("yYnN"))
    text = yaml.dump(contract(), Dumper=Dumper, sort_keys=False, width=100, allow_unicode=True)
    return f"# Written by `python -m burstfront.service.contract`.\n{text}"


def _operation(route: Route) -> Json:
    summary, _, description = (inspect.getdoc(route.view) or "").partition("\n\n")
    operation = {
        "operationId": route.name,
        "tags": [route.tag],
        "summary": summary,
        "description": description.replace("\n", " "),
        "parameters": _parameters(route),
        "requestBody": _request_body(route),
        "responses": _responses(route),
    }
    security = [{"key": [route.needed_scope]}] if route.needed_scope else []
    return {name: value for name, value in operation.items() if value} | {"security": security}


def _parameters(route: Route) -> list[Json]:
    found = [
        {"name": name, "in": "path", "required": True, "schema": _COUNT if whole else _TEXT}
        for whole, name in _VARIABLE.findall(route.rule)
    ]
    if route.query:
        fields = route.query.model_json_schema(schema_generator=_Schemas)["properties"]
        for name, schema in fields.items():
            text = {"description": schema.pop("description")} if "description" in schema else {}
            if route.query.model_fields[name].is_required():
                text["required"] = True
            found.append({"name": name, "in": "query", **text, "schema": _without_null(schema)})
    if route.idempotent:
        found.append(
            {
                "name": "Idempotency-Key",
                "in": "header",
                "description": "Retries with the same key and content get the first one's result.",
                "schema": {**_TEXT, "maxLength": MAX_KEY_LENGTH},
            }
        )
    if route.conditional:
        found.append({"name": "If-None-Match", "in": "header", "schema": _TEXT})
    return found


def _request_body(route: Route) -> Json | None:
    models = {JSON: route.body, "multipart/form-data": route.form}
    taken = {media_type: model for media_type, model in models.items() if model}
    fields = [field for model in taken.values() for field in model.model_fields.values()]
    content = {media_type: _content(model) for media_type, model in taken.items()}
    required = any(field.is_required() for field in fields)
    return {"required": required, "content": content} if content else None


def _responses(route: Route) -> Json:
    success: Json = {"description": {201: "Created.", 202: "Accepted."}.get(route.status, "Done.")}
    responses = {str(route.status): success}
    if isinstance(route.answer, str):
        success["content"] = {route.answer: {"schema": _file_schema(route.answer)}}
    elif route.answer:
        success["content"] = {JSON: _content(route.answer)}
    if route.status == 202:
        success["headers"] = _headers("Location", "Retry-After")
    if route.conditional:
        polled = not isinstance(route.answer, str | None) and "status" in route.answer.model_fields
        success["headers"] = headers = _headers("ETag", *["Retry-After"] * polled)
        responses["304"] = {"description": "Nothing has changed.", "headers": headers}
    for status in _error_statuses(route):
        responses[str(status)] = {"$ref": f"#/components/responses/{_ERRORS[status][0]}"}
    return responses


def _error_statuses(route: Route) -> list[int]:
    statuses = {*route.errors}
    for applies, implied in (
        (route.rule.startswith("/v1/"), (401, 403, 429, 503)),
        (route.find, (404, 429, 503)),
        (route.query, (422,)),
        (route.method != "GET", (400, 413, 422)),
        (route.form and not route.body, (415,)),
    ):
        statuses.update(implied if applies else ())
    return sorted(statuses)


def _error(status: int) -> Json:
    headers = {"headers": _headers("Retry-After")} if status in (429, 503) else {}
    content = (
        _content(ProblemDetails)
        if status == 422
        else {"schema": _content(ProblemDetails)["schema"]}
    )
    return {"description": _ERRORS[status][1], **headers, "content": {PROBLEM: content}}


def _headers(*names: str) -> Json:
    return {name: {"$ref": f"#/components/headers/{name}"} for name in names}


def _content(model: Model) -> Json:
    name = _SCHEMA_OF_CLASS.get(model.__name__, model.__name__)
    example = {"example": EXAMPLES[name]} if name in EXAMPLES else {}
    return {"schema": {"$ref": f"#/components/schemas/{name}"}, **example}


def _file_schema(media_type: str) -> Json:
    if media_type.endswith(("json", "yaml")):
        return {"type": "object", "additionalProperties": True}
    return _TEXT if media_type.startswith("text/") else {**_TEXT, "format": "binary"}


def _schemas(routes: list[Route]) -> Json:
    used = (model for route in routes for model in (route.body, route.form, route.answer))
    models: list[Model] = [ProblemDetails, *(model for model in used if isinstance(model, type))]
    _, schemas = models_json_schema(
        [(model, "validation") for model in dict.fromkeys(models)],
        ref_template="#/components/schemas/{model}",
        schema_generator=_Schemas,
    )
    found = dict(sorted(schemas["$defs"].items()))
    for former, name in _FORMER_NAMES.items():
        found[former] = found[name] | {"title": former, "deprecated": True}
    for form in (found[route.form.__name__] for route in routes if route.form):
        form["properties"] = {name: _without_null(f) for name, f in form["properties"].items()}
        for name in form["properties"].keys() - form["required"]:
            form["properties"][name].pop("minLength", None)  # Empty counts as absent.
    return found


def _without_null(schema: Json) -> Json:
    """A query or a form has no null: what is optional is left out."""
    if "anyOf" not in schema:
        return schema
    rest = {name: value for name, value in schema.items() if name not in ("anyOf", "default")}
    return schema["anyOf"][0] | rest


if __name__ == "__main__":
    sys.stdout.write(contract_yaml())
