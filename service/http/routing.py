"""Routes that state what they take and give. Both Flask and the contract are built from that."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from flask import Flask, Response
from pydantic import BaseModel

from burstfront.spec.fields import Strict
from burstfront.store.cache.response_cache import ResponseKey

from . import auth, caching, inputs
from .responses import encode, json_response, no_content

View = Callable[..., Any]
Model = type[BaseModel]
Finder = Callable[[str], object]


@dataclass(frozen=True)
class Route:
    """A view's docstring is its summary and description in the contract.

    `answer` is the model of a JSON answer, another answer's media type, or None for no body.
    A route with both a `body` and a `form` gets whichever was sent.
    `errors` lists the statuses beyond those that follow from the rest.
    `scope` is what a key needs: by default `read` for GET, and `write` for the other methods.
    A `costly` view runs in turns. A `kept` one is also computed once for all who ask, so its answer
    must depend only on its path, its query and its resource's `answer_key`. `kept` may be a
    function that says this of a query.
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
    costly: bool = False
    kept: bool | Callable[[Any], bool] = False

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
        if self.body and not (self.form and inputs.is_form()):
            arguments["body"] = inputs.read_json(self.body)
        elif self.form:
            arguments["form"] = inputs.read_form(self.form)
        elif self.method != "GET":
            inputs.read_json(Strict)  # Every field is unknown here.
        run = partial(self._run, found, arguments)
        if self.kept(arguments["query"]) if callable(self.kept) else self.kept:
            return caching.kept_answer(self._answer_key(found[0], arguments), run)
        return caching.costly(run) if self.costly or self.kept else run()

    def _run(self, found: list[object], arguments: dict[str, object]) -> Response:
        result = self.view(*found, **arguments)
        if isinstance(result, Response):
            return result
        return no_content() if result is None else json_response(result, self.status)

    def _answer_key(self, resource: Any, arguments: dict[str, object]) -> ResponseKey:
        key: ResponseKey = resource.answer_key
        digest = hashlib.sha256(encode([key.name, self.name, arguments])).hexdigest()
        return key._replace(name=f"{key.job_id or key.map_id}/{digest}")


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
