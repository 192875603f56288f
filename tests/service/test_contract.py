"""The contract is held to the code, and the running service to the contract."""

import re
import subprocess
import sys
from pathlib import Path

import jsonschema_rs
import pytest
import yaml

from tests.service.helpers import plans_of, problem, request_for, upload
from tests.support.api import Api
from tests.support.receiver import receiver

FILE = Path(__file__).parents[2] / "openapi.yaml"
CONTRACT = yaml.load(FILE.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
OPERATIONS = [
    (method.upper(), path, operation)
    for path, item in CONTRACT["paths"].items()
    for method, operation in item.items()
]
ONLY_READING = {"/v1/jobs/{id}/view/plan", "/v1/maps/{id}/scores", "/v1/jobs/{id}/comparisons"}
# What a route that ends so cannot do without.
QUERIES = {
    "locate": {"lon": -92.995, "lat": 42.005},
    "tradeoff": {"x": "population_deviation", "y": "polsby_popper"},
}


def faults(schema, value):
    validator = jsonschema_rs.Draft202012Validator(schema | {"components": CONTRACT["components"]})
    return [error.message for error in validator.iter_errors(value)]


@pytest.fixture
def hook():
    with receiver() as started:
        yield started


@pytest.fixture
def fill(user, grid_map, hook):
    return filler(user, grid_map, hook)


@pytest.fixture
def stranger(stack):
    return stack.admin.new_user()


@pytest.fixture
def public_map(stack, user, stranger):
    operator = stack.admin.new_user(admin=True)
    path = f"/v1/maps/{upload(operator)['id']}"
    yield operator.expect(200, "PATCH", path, json={"visibility": "public"})
    for each in (user, stranger, operator):
        stack.admin.expect(204, "DELETE", f"/v1/users/{each.id}")


def filler(user, map_id, hook):
    """Turns a path of the contract into that of something which the user owns."""
    job = user.run(**request_for(map_id, start=[{"column": "HALF"}], runs=2))
    share = user.expect(201, "POST", f"/v1/jobs/{job['id']}/shares")
    key = user.expect(201, "POST", "/v1/keys")
    ids = {"maps": map_id, "jobs": job["id"], "keys": key["id"], "users": user.id}
    ids["webhooks"] = user.expect(201, "POST", "/v1/webhooks", json={"url": hook.url})["id"]
    saved = {"map": map_id, "source": {"column": "ROWS"}}
    ids["plans"] = user.expect(201, "POST", "/v1/plans", json=saved)["id"]
    others = {
        "plan": plans_of(user, job)[0]["id"],
        "start": 0,
        "name": "ROWS",
        **dict.fromkeys("zxy", 0),
        "share": share["id"],
        "token": share["url"].rpartition("/")[2],
    }
    return lambda path: path.format(id=ids.get([*path.split("/"), ""][2]), **others)


def test_the_file_is_what_the_code_describes():
    from burstfront.service.contract import contract

    assert contract() == CONTRACT, "run: python -m burstfront.service.contract > openapi.yaml"


def test_every_route_but_the_pages_is_in_the_contract(bench):
    served = {
        (method, re.sub(r"<(?:int:|path:)?(\w+)>", r"{\1}", rule.rule))
        for rule in bench.client().application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if not rule.endpoint.startswith("viewer.")
    }
    assert served == {(method, path) for method, path, _ in OPERATIONS}


def test_the_examples_fit_their_schemas():
    from burstfront.service.examples import EXAMPLES

    for name, example in EXAMPLES.items():
        assert faults({"$ref": f"#/components/schemas/{name}"}, example) == [], name


def test_no_key_gets_401_and_another_users_key_404(stack, user, stranger, fill):
    for method, path, _ in OPERATIONS:
        if not path.startswith("/v1/"):
            continue
        for nobody in (Api(stack.url), Api(stack.url, "bf_wrong")):
            response = nobody.request(method, fill(path))
            assert "key" in problem(response, 401), path
            assert response.headers["WWW-Authenticate"].lower() == "bearer"
        if "{id}" in path:
            problem(stranger.request(method, fill(path)), 404)
            if "/users/" not in path:
                problem(stack.admin.request(method, fill(path)), 404)
    for kind in ("keys", "audit"):
        mine, theirs = (
            {i["id"] for i in api.read(f"/v1/{kind}")["items"]} for api in (user, stranger)
        )
        assert mine and not mine & theirs
    for kind in ("maps", "jobs", "plans", "webhooks"):
        assert stranger.read(f"/v1/{kind}") == {"items": [], "next": None}
        assert len(user.read(f"/v1/{kind}")["items"]) == 1


def test_on_a_public_map_each_user_works_in_private(stack, user, stranger, public_map, hook):
    fill = filler(user, public_map["id"], hook)
    job, plan = (fill(f"/v1/{kind}/{{id}}").rpartition("/")[2] for kind in ("jobs", "plans"))
    own = stranger.run(**request_for(public_map["id"]))["id"]
    on_map = {"map": public_map["id"]}
    halves = on_map | {"source": {"column": "HALF"}}
    own_plan = stranger.expect(201, "POST", "/v1/plans", json=halves)["id"]

    for method, path, _ in OPERATIONS:
        if path.startswith(("/v1/jobs/{id}", "/v1/plans/{id}")):
            for other in (stranger, stack.admin):
                problem(other.request(method, fill(path)), 404)
        elif path.startswith("/v1/maps/{id}") and method != "GET" and path not in ONLY_READING:
            assert "administrator" in problem(user.request(method, fill(path)), 403), path
        elif method == "GET" and re.fullmatch(r"/v1/(maps/.*|(?!users)[\w-]+)", path):
            answer = stranger.get(fill(path))
            assert answer.status_code == 200, path
            assert not any(each in answer.text for each in (job, plan, user.id)), path
    for kind, only in (("jobs", own), ("job-briefs", own), ("plans", own_plan)):
        assert [each["id"] for each in stranger.read(f"/v1/{kind}", **on_map)["items"]] == [only]

    search = request_for(public_map["id"])
    calls = [("/v1/jobs", search | {"parent": job}), ("/v1/plans", halves | {"parent": plan})]
    found = plans_of(user, {"id": job})[0]["id"]
    for source in ({"saved": plan}, {"job": job, "start": 0}, {"job": job, "plan": found}):
        likeness = [{"criterion": "core_retention", "plan": source}]
        calls += [
            ("/v1/jobs", search | {"start": [source]}),
            ("/v1/jobs", search | {"improve": source}),
            ("/v1/jobs", search | {"measures": likeness}),
            ("/v1/plans", on_map | {"source": source}),
            (fill("/v1/maps/{id}/scores"), {"plan": source}),
            (fill("/v1/maps/{id}/scores"), {"plan": halves["source"], "objectives": likeness}),
            (f"/v1/jobs/{own}/comparisons", {"plans": [source]}),
            (f"/v1/jobs/{own}/follow-ups", {"improve": source}),
        ]
    for path, body in calls:
        problem(stranger.post(path, json=body), 404)
    for method, path, operation in OPERATIONS:
        taken = {each["name"] for each in operation.get("parameters", ()) if each["in"] == "query"}
        for name, value in (("saved", plan), ("job", job)):
            if name in taken and path.startswith("/v1/"):
                mine = path.format(id=own if "/jobs/" in path else own_plan)
                problem(stranger.request(method, mine, params={name: value}), 404)
    assert user.read(fill("/v1/maps/{id}")) == public_map


def test_every_route_needs_its_scope_and_no_other(stack, user, fill):
    path = f"/v1/users/{user.id}/keys"
    made = {
        s: stack.admin.expect(201, "POST", path, json={"scopes": [s]}) for s in ("read", "write")
    }
    for method, path, operation in OPERATIONS:
        if not path.startswith("/v1/"):
            assert operation["security"] == [], path
            continue
        needed = "read" if method == "GET" or path in ONLY_READING else "write"
        assert operation["security"] == [{"key": [needed]}], path
        for scope, key in made.items():
            # The unknown field keeps an allowed call from changing anything.
            body = None if method == "GET" else {"unknown": 1}
            response = Api(stack.url, key["key"]).request(method, fill(path), json=body)
            refused = response.status_code == 403 and f"`{needed}`" in response.text
            assert refused == (scope != needed), (method, path, scope)


def test_no_route_ignores_an_unknown_field(user, fill):
    for method, path, operation in OPERATIONS:
        if method != "GET":
            is_form = "multipart/form-data" in operation.get("requestBody", {}).get("content", {})
            body = {"files": {"unknown": (None, "1")}} if is_form else {"json": {"unknown": 1}}
            response = user.request(method, fill(path), **body)
            assert "no field 'unknown'" in problem(response, 422), (method, path)
        if method != "GET" or "limit" in [each["name"] for each in operation.get("parameters", ())]:
            response = user.request(method, fill(path), params={"unknown": 1})
            assert "no parameter 'unknown'" in problem(response, 422), (method, path)


def test_every_read_answers_as_the_contract_says(stack, user, fill):
    for method, path, operation in OPERATIONS:
        if method != "GET":
            continue
        reader = {"/v1/users": stack.admin}.get(path, user if "/v1/" in path else Api(stack.url))
        query = QUERIES.get(path.rpartition("/")[2])
        response = reader.get(fill(path), params=query)
        assert response.status_code == 200, (path, response.text)
        ((media_type, content),) = operation["responses"]["200"]["content"].items()
        assert response.headers["Content-Type"].startswith(media_type), path
        if media_type.endswith("json"):
            assert faults(content["schema"], response.json()) == [], path
        if "304" in operation["responses"]:
            again = reader.get(response.url, headers={"If-None-Match": response.headers["ETag"]})
            assert (again.status_code, again.content) == (304, b""), path
    assert Api(stack.url).get("/openapi.yaml").content == FILE.read_bytes()


def test_schemathesis_finds_nothing(stack, grid_map, user, tmp_path):
    job = user.run(**request_for(grid_map))
    plan = user.expect(
        201, "POST", "/v1/plans", json={"map": grid_map, "source": {"column": "ROWS"}}
    )
    (tmp_path / "schemathesis.toml").write_text(
        f'[parameters]\n"body.map" = "{grid_map}"\n'
        + "".join(
            f'[[operations]]\ninclude-path-regex = "^/v1/{kind}/"\n'
            f'parameters = {{ "path.id" = "{owned}" }}\n'
            for kind, owned in (("maps", grid_map), ("jobs", job["id"]), ("plans", plan["id"]))
        )
    )
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,"
    checks += "response_headers_conformance,response_schema_conformance"
    command = [sys.executable, "-m", "schemathesis.cli", "run", str(FILE), "--url", stack.url]
    command += ["--header", f"Authorization: Bearer {user.key}", "--checks", checks]
    command += ["--phases", "examples,fuzzing", "--max-examples", "4", "--seed", "1"]
    command += ["--exclude-method", "DELETE", "--exclude-path-regex", "^/shared/"]
    # A made-up URL must never be looked up or called.
    command += ["--exclude-operation-id", "create_webhook"]
    command += ["--suppress-health-check", "all", "--generation-database", "none"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr[-2000:]
    assert re.search(r"\d+ generated", done.stdout)
