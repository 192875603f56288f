"""Upload a map, submit a job, wait for it, fetch its frontier."""

import bisect
import contextlib
import itertools
import json
import os
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self
from urllib.parse import urlsplit

from burstfront.client.errors import ApiError, FailedError
from burstfront.client.paths import (
    id_of,
    is_saved,
    local,
    path_of,
    plan_path,
    segment,
    tile_path,
    with_query,
)
from burstfront.client.plan_sources import plan_source, with_plan_sources
from burstfront.client.transport import Transport, idempotency_header, retry_after
from burstfront.errors import BurstfrontError
from burstfront.io.documents import FrontierPlan, Job, JobBrief, Location, Map, SavedPlan, Share
from burstfront.io.files import StrPath, opened_map, write_whole
from burstfront.io.frames import districts_frame, units_frame
from burstfront.io.progress import progress_bar
from burstfront.io.values import for_service, plain

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Numbering = Literal["plan", "geographic"]

_UNFINISHED = ("queued", "running")
_POLL_SECONDS = 0.25
_COMPARED_AT_ONCE = 1_000
# More would pass the 4 kB that many servers allow a request's first line.
_PLANS_PER_URL = 140


def _unless_failed(document: Any) -> Any:
    if document["status"] == "failed":
        raise FailedError(document)
    return document


class Client:
    """A connection to a Burstfront service. Maps and jobs are named by document or by id.

    `url` and `key` default to BURSTFRONT_URL and BURSTFRONT_KEY. Each request is retried for up
    to `retry_seconds` while the service is down or asks for patience.
    """

    def __init__(
        self, url: str | None = None, key: str | None = None, *, retry_seconds: float = 90
    ) -> None:
        url = url or os.environ.get("BURSTFRONT_URL")
        key = (key or os.environ.get("BURSTFRONT_KEY", "")).strip()
        if not url or not key:
            raise BurstfrontError("Give a URL and a key, or set BURSTFRONT_URL and BURSTFRONT_KEY.")
        self._transport = Transport(url, key, retry_seconds)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def upload(
        self,
        source: "StrPath | GeoDataFrame",
        population: str,
        *,
        id: str | None = None,
        name: str | None = None,
        crs: str | None = None,
        layer: str | None = None,
        attributes: StrPath | None = None,
        adjacency: Literal["rook", "queen"] | None = None,
        islands: Literal["link", "refuse"] | None = None,
        dissolve: bool = False,
        sum_columns: str | None = None,
        table_id: str | None = None,
        decimal: Literal[".", ","] | None = None,
        encoding: str | None = None,
        rows: Literal["sum"] | None = None,
        pivot: str | None = None,
        idempotency_key: str | None = None,
        timeout: float | None = None,
    ) -> Map:
        """Upload a map and wait until it is ready. Raises FailedError if it cannot be read."""
        fields = {
            "population": population,
            "id": id,
            "name": name,
            "crs": crs,
            "layer": layer,
            "adjacency": adjacency,
            "islands": islands,
            "dissolve": "true" if dissolve else None,
            "sum_columns": sum_columns,
            "table_id": table_id,
            "decimal": decimal,
            "encoding": encoding,
            "rows": rows,
            "pivot": pivot,
        }
        with contextlib.ExitStack() as opened:
            files = {"file": opened.enter_context(opened_map(source))}
            if attributes is not None:
                files["attributes"] = opened.enter_context(opened_map(Path(attributes)))
            accepted = self._transport.json(
                "POST",
                "/v1/maps",
                files=files,
                data={field: value for field, value in fields.items() if value is not None},
                headers=idempotency_header(idempotency_key),
            )
        *_, ready = self._follow(path_of("maps", accepted), timeout)
        return _unless_failed(ready)

    def columns(
        self,
        source: "StrPath | GeoDataFrame",
        *,
        layer: str | None = None,
        encoding: str | None = None,
    ) -> dict[str, Any]:
        """A file's `columns`, and the likeliest `population` and `id`. Nothing is stored."""
        data = {name: value for name, value in (("layer", layer), ("encoding", encoding)) if value}
        with opened_map(source) as file:
            return self._transport.json(
                "POST", "/v1/columns", files={"file": file}, data=data, repeatable=True
            )

    def join_table(
        self,
        map: Map | str,
        table: StrPath,
        *,
        table_id: str | None = None,
        decimal: Literal[".", ","] | None = None,
        layer: str | None = None,
        encoding: str | None = None,
        rows: Literal["sum"] | None = None,
        pivot: str | None = None,
        replace: bool = False,
    ) -> Map:
        """Join the columns of a CSV or xlsx table to a map. The answer's `join` reports on it."""
        fields = {"table_id": table_id, "decimal": decimal, "layer": layer, "encoding": encoding}
        fields |= {"rows": rows, "pivot": pivot, "replace": "true" if replace else None}
        return self._add_file(map, "attributes", table, **fields)

    def upload_plan(
        self,
        map: Map | str,
        source: "StrPath | GeoDataFrame",
        name: str,
        *,
        table_id: str | None = None,
        column: str | None = None,
        layer: str | None = None,
        crs: str | None = None,
        encoding: str | None = None,
        replace: bool = False,
    ) -> dict[str, Any]:
        """Keep a block assignment file, or the districts' outlines, as the map's column `name`."""
        fields = {"table_id": table_id, "column": column, "layer": layer, "crs": crs}
        fields |= {"encoding": encoding, "replace": "true" if replace else None}
        return self._add_file(map, "plans", source, name=name, **fields)

    def add_layer(
        self,
        map: Map | str,
        source: "StrPath | GeoDataFrame",
        kind: Literal["counts", "points", "regions", "communities", "blocks"],
        **fields: Any,
    ) -> dict[str, Any]:
        """Lay another file over a map. Returns the map, with a `report` of totals and warnings.

        `kind` is the field `as`. Keywords are the others, such as `columns=["DEM", "REP"]`.
        """
        text = {
            name: ",".join(value) if isinstance(value, list | tuple) else str(value)
            for name, value in fields.items()
            if value is not None
        }
        return self._add_file(map, "layers", source, **text | {"as": kind})

    def add_column(self, map: Map | str, name: str, **fields: Any) -> dict[str, Any]:
        """Make a column by a `formula`, an `id_prefix` or a `join`, or give one a `title`."""
        given = {field: value for field, value in fields.items() if value is not None}
        return self.request("POST", f"{path_of('maps', map)}/columns", {"name": name, **given})

    def offered_columns(self, map: Map | str) -> list[dict[str, Any]]:
        """Columns that the map implies, such as its counties, as keywords of `add_column`."""
        return list(self.items(f"{path_of('maps', map)}/offered-columns"))

    def delete_column(self, map: Map | str, name: str) -> None:
        self.request("DELETE", f"{path_of('maps', map)}/columns/{segment(name)}")

    def delete_layer(self, map: Map | str, name: str) -> None:
        """Delete a layer of communities, or the layer `blocks`."""
        self.request("DELETE", f"{path_of('maps', map)}/layers/{segment(name)}")

    def _add_file(
        self, map: Map | str, route: str, source: "StrPath | GeoDataFrame", **fields: str | None
    ) -> Any:
        data = {field: value for field, value in fields.items() if value is not None}
        with opened_map(source) as file:
            path = f"{path_of('maps', map)}/{route}"
            return self._transport.json("POST", path, files={"file": file}, data=data)

    def maps(self, *, public: bool = False, name: str | None = None) -> Iterator[Map]:
        """Your maps, or else the public ones, newest first."""
        return self.items(
            with_query("/v1/maps", visibility="public" if public else None, name=name)
        )

    def publish(self, map: Map | str, public: bool = True) -> Map:
        """Let every user read a map, search it and save plans on it. For administrators."""
        visibility = "public" if public else "private"
        return self.request("PATCH", path_of("maps", map), {"visibility": visibility})

    def save_plan(
        self,
        map: Map | str,
        source: Any,
        name: str | None = None,
        *,
        idempotency_key: str | None = None,
        **fields: Any,
    ) -> SavedPlan:
        """Keep a plan: a file, a GeoDataFrame of districts, a plan source, or districts by unit id.

        Keywords are the fields of `POST /v1/plans`, such as `members`, `locked` and `metadata`.
        """
        if fields.get("parent"):
            fields["parent"] = id_of(fields["parent"])
        given = plain({"map": id_of(map), "name": name, **fields})
        given = {field: value for field, value in given.items() if value is not None}
        headers = idempotency_header(idempotency_key)
        if not isinstance(source, str | os.PathLike) and not hasattr(source, "total_bounds"):
            given["source"] = plan_source(source)
            return self._transport.json("POST", "/v1/plans", json=given, headers=headers)
        data = {field: v if isinstance(v, str) else json.dumps(v) for field, v in given.items()}
        with opened_map(source) as file:
            return self._transport.json(
                "POST", "/v1/plans", files={"file": file}, data=data, headers=headers
            )

    def saved_plans(
        self,
        *,
        map: Map | str | None = None,
        name: str | None = None,
        parent: SavedPlan | str | None = None,
        metadata: Mapping[str, str] | None = None,
    ) -> Iterator[SavedPlan]:
        """Your saved plans that match all that is given, newest first."""
        return self._filtered("/v1/plans", metadata, map=map, name=name, parent=parent)

    def saved_plan(self, plan: SavedPlan | str, *, job: Job | str | None = None) -> dict[str, Any]:
        """A saved plan with its `assignment`, scored by a job's criteria if one is given."""
        return self.request("GET", with_query(path_of("plans", plan), job=job and id_of(job)))

    def delete_plan(self, plan: SavedPlan | str) -> None:
        """Jobs that used it keep their own copies."""
        self.request("DELETE", path_of("plans", plan))

    def submit(
        self, map: Map | str, districts: int, *, idempotency_key: str | None = None, **request: Any
    ) -> Job:
        """Start a job. Keywords are the fields of a job request, such as `stop={"seconds": 5}`.

        `preset` names a request from docs/requests.md, which the other keywords override.
        """
        if preset := request.pop("preset", None):
            from burstfront.spec.presets import preset_request

            request = preset_request(preset) | request
        body = {"map": id_of(map), "districts": districts, **with_plan_sources(request)}
        if body.get("parent"):
            body["parent"] = id_of(body["parent"])
        headers = idempotency_header(idempotency_key)
        return self._transport.json("POST", "/v1/jobs", json=for_service(body), headers=headers)

    def follow_up(
        self, job: Job | str, *, idempotency_key: str | None = None, **question: Any
    ) -> Job:
        """Start a job like this one: `trade=[A, B]` within `limits={NAME: VALUE}`, or `relax=NAME`.

        Keywords are the fields of `POST /v1/jobs/{id}/follow-ups`.
        """
        return self._transport.json(
            "POST",
            f"{path_of('jobs', job)}/follow-ups",
            json=plain(with_plan_sources(question, job)),
            headers=idempotency_header(idempotency_key),
        )

    def improve(self, job: Job | str, plan: Any, **fields: Any) -> Job:
        """Start a search for plans that are close to `plan`, and better by this job's criteria."""
        return self.follow_up(job, improve=plan, **fields)

    def compare(self, job: Job | str, plans: Iterable[Any]) -> list[dict[str, Any]]:
        """Each plan's scores by a job's criteria, the rules that it breaks, and its rank."""
        path = f"{path_of('jobs', job)}/comparisons"
        sources, items = (plan_source(each, job) for each in plans), []
        while part := list(itertools.islice(sources, _COMPARED_AT_ONCE)):
            items += self._transport.json("POST", path, json={"plans": part}, repeatable=True)[
                "items"
            ]
        # The service ranks within one call.
        valid = [item for item in items if item["valid"]]
        counts = sorted(item["dominated_by"] for item in valid)
        for item in valid:
            item["rank"] = 1 + bisect.bisect_left(counts, item["dominated_by"])
        return items

    def tradeoff(
        self, job: Job | str, x: str, y: str, limits: Mapping[str, float] | None = None
    ) -> list[dict[str, Any]]:
        """The steps of the frontier of two scores, among plans no worse than each limit."""
        pairs = [f"{name}:{value}" for name, value in (limits or {}).items()]
        path = with_query(f"{path_of('jobs', job)}/tradeoff", x=x, y=y, limit=pairs)
        return self.request("GET", path)["steps"]

    def wait(self, job: Job | str, *, progress: bool = True, timeout: float | None = None) -> Job:
        """Wait until a job has succeeded or been cancelled. Raises FailedError if it fails.

        After `timeout` seconds it raises TimeoutError, and the job goes on.
        """
        path = path_of("jobs", job)
        with progress_bar(progress) as show:

            def watch(part: str) -> None:
                for latest in self._follow(path, timeout, part):
                    done = latest["progress"]
                    show(done["fraction"], done["bursts"], latest["frontier_size"])

            try:
                watch("/brief")
            except ApiError as error:
                if error.status != 404:
                    raise
                watch("")  # A service before 0.3 has no brief form.
        return _unless_failed(self.request("GET", path))

    def job(self, job: Job | str) -> Job:
        return self.request("GET", path_of("jobs", job))

    def brief(self, job: Job | JobBrief | str) -> JobBrief:
        """A job's status and progress, without the fields that can take megabytes."""
        return self.request("GET", f"{path_of('jobs', job)}/brief")

    def briefs(self, **filters: Any) -> Iterator[JobBrief]:
        """As `jobs`, with each job in its brief form."""
        return self._filtered("/v1/job-briefs", **filters)

    def jobs(
        self,
        *,
        map: Map | str | None = None,
        status: str | Sequence[str] | None = None,
        name: str | None = None,
        metadata: Mapping[str, str] | None = None,
        parent: Job | str | None = None,
    ) -> Iterator[Job]:
        """Your jobs that match all that is given, newest first."""
        return self._filtered(
            "/v1/jobs", map=map, status=status, name=name, metadata=metadata, parent=parent
        )

    def _filtered(
        self, path: str, metadata: Mapping[str, str] | None = None, **filters: Any
    ) -> Iterator[Any]:
        pairs = [f"{key}:{value}" for key, value in (metadata or {}).items()]
        ids = {name: id_of(each) for name, each in filters.items() if isinstance(each, Mapping)}
        return self.items(with_query(path, **filters | ids, metadata=pairs))

    def cancel(self, job: Job | str) -> Job:
        """Stop a job, and keep its frontier."""
        return self._transport.json("POST", f"{path_of('jobs', job)}/cancel", repeatable=True)

    def frontier(
        self,
        job: Job | str,
        *,
        simplify: float | None = None,
        plans: Iterable[FrontierPlan | str] | None = None,
    ) -> "GeoDataFrame":
        """One row per district per plan, with the plan's scores. `simplify` is in metres."""
        path = f"{path_of('jobs', job)}/frontier.geojson"
        if plans is None:
            return districts_frame(self.request("GET", with_query(path, simplify=simplify)))
        chosen = list(dict.fromkeys(map(id_of, plans)))
        whole: dict[str, Any] = {"features": []}
        for first in range(0, len(chosen), _PLANS_PER_URL):
            some = chosen[first : first + _PLANS_PER_URL]
            part = self.request("GET", with_query(path, simplify=simplify, plan=some))
            whole = part | {"features": whole["features"] + part["features"]}
        return districts_frame(whole)

    def units(
        self, map: Map | str, *, bbox: Iterable[float] | None = None, simplify: float | None = None
    ) -> "GeoDataFrame":
        """One row per unit, with the map's columns. `bbox` is west, south, east and north."""
        box = None if bbox is None else ",".join(str(side) for side in bbox)
        path = with_query(f"{path_of('maps', map)}/units.geojson", simplify=simplify, bbox=box)
        return units_frame(self.request("GET", path))

    def locate(
        self,
        job: Job | str,
        plan: FrontierPlan | str,
        lon: float,
        lat: float,
        *,
        numbering: Numbering | None = None,
    ) -> Location:
        """The unit and district at a point. Outside the map it raises ApiError with status 404."""
        path = with_query(f"{plan_path(job, plan)}/locate", lon=lon, lat=lat, numbering=numbering)
        return self.request("GET", path)

    def units_tile(self, map: Map | str, z: int, x: int, y: int) -> bytes:
        """A Mapbox vector tile with the layer `units`."""
        return self._transport.send("GET", tile_path(path_of("maps", map), z, x, y)).content

    def plan_tile(
        self,
        job: Job | str,
        plan: FrontierPlan | str,
        z: int,
        x: int,
        y: int,
        *,
        numbering: Numbering | None = None,
    ) -> bytes:
        """A Mapbox vector tile with the layer `districts`."""
        path = with_query(tile_path(plan_path(job, plan), z, x, y), numbering=numbering)
        return self._transport.send("GET", path).content

    def plans(
        self, job: Job | str, *, assignments: bool = False, shortlist: int | None = None
    ) -> list[FrontierPlan]:
        """The frontier's plans and their scores, best first on the first objective.

        With `shortlist`, at most that many, which are well-rounded and differ on the map.
        """
        query = {"assignments": "true" if assignments else None, "shortlist": shortlist}
        return self.request("GET", with_query(f"{path_of('jobs', job)}/frontier", **query))["plans"]

    def samples(self, job: Job | str) -> list[dict[str, float]]:
        """The scores of the job's ordinary plans. They are no calibrated ensemble."""
        return self.request("GET", f"{path_of('jobs', job)}/samples")["scores"]

    def plan(self, job: Job | str, plan: FrontierPlan | str) -> dict[str, Any]:
        """A frontier's plan with its districts and assignment, and after `improve` what `moved`."""
        scored_by = id_of(job) if is_saved(plan) else None
        return self.request("GET", with_query(plan_path(job, plan), job=scored_by))

    def packet(
        self,
        job: Job | str,
        plan: Mapping[str, Any] | str,
        destination: StrPath,
        *,
        numbering: Numbering | None = None,
        regions: str | None = None,
    ) -> Path:
        """Save a plan's printable packet, as HTML. It draws the `regions` of that column.

        `plan` is one of the frontier, a saved plan, `{"column": NAME}` or `{"start": 0}`.
        """
        plan = plan_source(plan) if is_saved(plan) else plan
        if isinstance(plan, str) or "id" in plan:
            path = f"{plan_path(job, plan)}.html"
        elif set(plan) in ({"column"}, {"start"}, {"saved"}):
            path = with_query(f"{path_of('jobs', job)}/packet.html", **plan)
        else:
            raise BurstfrontError(
                'Give a plan of the frontier, a saved plan, {"column": NAME} or {"start": 0}.'
            )
        return self.download(with_query(path, numbering=numbering, regions=regions), destination)

    def assignment_file(
        self,
        job: Job | str,
        plan: Mapping[str, Any] | str,
        destination: StrPath,
        *,
        level: Literal["units", "blocks"] | None = None,
        numbering: Numbering | None = None,
    ) -> Path:
        """Save a plan as a CSV of units, or with `level="blocks"` as a block equivalency file."""
        path = with_query(f"{plan_path(job, plan)}.csv", level=level, numbering=numbering)
        return self.download(path, destination)

    def share(
        self, job: Job | str, *, expires_in: float | None = None, columns: Sequence[str] = ()
    ) -> Share:
        """A new link that opens the job, read-only, without a key, for `expires_in` seconds.

        It shows these `columns` of the map, and no others but the population.
        """
        body = {"expires_in": expires_in, "columns": columns}
        return self.request("POST", f"{path_of('jobs', job)}/shares", body)

    def create_key(
        self,
        name: str = "",
        *,
        scopes: Sequence[str] | None = None,
        expires_in: float | None = None,
    ) -> dict[str, Any]:
        """Another key of yours, in `key`. By default it has this one's scopes and expiry."""
        body = {"name": name, "scopes": scopes, "expires_in": expires_in}
        return self.request("POST", "/v1/keys", body)

    def create_webhook(self, url: str, events: Sequence[str] | None = None) -> dict[str, Any]:
        """Have `url` called when a map or job ends. Its `secret` is shown only this once."""
        chosen = {} if events is None else {"events": events}
        return self.request("POST", "/v1/webhooks", {"url": url, **chosen})

    def webhooks(self) -> list[dict[str, Any]]:
        """Your webhooks, each with its latest `deliveries`."""
        return list(self.items("/v1/webhooks"))

    def delete_webhook(self, webhook: Mapping[str, Any] | str) -> None:
        self.request("DELETE", path_of("webhooks", webhook))

    def download(self, path: str, destination: StrPath) -> Path:
        """Save any route's answer as a file, such as `/v1/jobs/ID/plans/ID.gpkg`."""
        return self._transport.stream(
            "GET", local(path), lambda answer: write_whole(Path(destination), answer.iter_bytes())
        )

    def items(self, path: str) -> Iterator[Any]:
        """Every item of a list such as `/v1/jobs`, page after page."""
        following: str | None = path
        while following:
            page = self.request("GET", following)
            yield from page["items"]
            # Only the query is taken: behind a proxy, the service may not know its own address.
            following = page["next"] and f"{urlsplit(path).path}?{urlsplit(page['next']).query}"

    def request(self, method: str, path: str, json: Any = None) -> Any:
        """Call any JSON route, with the same retries and errors."""
        response = self._transport.send(method.upper(), local(path), json=plain(json))
        return None if method.upper() == "DELETE" else self._transport.parse(response)

    def _follow(self, path: str, timeout: float | None, part: str = "") -> Iterator[Any]:
        """Each state of a map or job, up to its last."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while True:
            response = self._transport.send("GET", path + part)
            document = self._transport.parse(response)
            yield document
            if document["status"] not in _UNFINISHED:
                return
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError(f"{path} is still {document['status']} after {timeout:g} s.")
            time.sleep(min(retry_after(response) or _POLL_SECONDS, left))
