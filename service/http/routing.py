"""Routes that state what they take and give. Both Flask and the contract are built from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from flask import Flask, Response
from pydantic import BaseModel

from burstfront.spec.fields import Strict

from . import auth, inputs
from .responses import json_response, no_content

View = Callable[..., Any]
Model = type[BaseModel]
Finder = Callable[[str], object]


@dataclass(frozen=True)
class Route:
    """A view's docstring is its summary and description in the contract.

    `answer` is the model of a JSON answer, another answer's media type, or None for no body.
    `errors` lists the statuses beyond those that follow from the rest.
    `scope` is what a key needs: by default `read` for GET, and `write` for the other methods.
    """

    method: str
    rule: str
    name: str
    tag: str
    view: View
    find: Finder | None
    answer: Model | str | None
    status: int = 200
    body: Model | None = None
    form: Model | None = None
    query: Model | None = None
    errors: tuple[int, ...] = ()
    conditional: bool = False
    idempotent: bool = False
    scope: Literal["read", "write"] | None = None

    @property
    def needed_scope(self) -> str | None:
        if not self.rule.startswith("/v1/"):
            return None
        return self.scope or ("read" if self.method == "GET" else "write")

    def respond(self, **path: str) -> Response:
        """The resource is found first, so that a stranger gets 404 whatever they send."""
        if scope := self.needed_scope:
            auth.require_scope(scope)
        found = [self.find(path.pop("id", "") or path.pop("token"))] if self.find else []
        arguments: dict[str, object] = dict(path)
        if self.query:
            arguments["query"] = inputs.read_query(self.query)
        elif self.method != "GET":
            inputs.read_query(Strict)
        if self.body:
            arguments["body"] = inputs.read_json(self.body)
        elif self.form:
            arguments["form"] = inputs.read_form(self.form)
        elif self.method != "GET":
            inputs.read_json(Strict)  # Every field is unknown here.
        result = self.view(*found, **arguments)
        if isinstance(result, Response):
            return result
        return no_content() if result is None else json_response(result, self.status)


class Routes(list[Route]):
    """The routes of one resource.

    `mounts` maps each prefix to the function that finds the resource from the prefix's variable.
    Views get what it returns as their first argument.
    """

    def __init__(self, tag: str, mounts: Mapping[str, Finder | None]) -> None:
        super().__init__()
        self._tag = tag
        self._mounts = mounts

    def add(
        self, method: str, path: str, answer: Model | str | None, **declared: Any
    ) -> Callable[[View], View]:
        def decorate(view: View) -> View:
            for prefix, find in self._mounts.items():
                name, tag = view.__name__, self._tag
                if prefix.startswith("/shared/"):
                    name, tag = f"{name}_by_link", "Share links"
                self.append(Route(method, prefix + path, name, tag, view, find, answer, **declared))
            return view

        return decorate

    def register(self, app: Flask) -> None:
        for route in self:
            app.add_url_rule(route.rule, route.name, route.respond, methods=[route.method])
