"""Paths of the service's resources."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, urlencode

from burstfront.errors import BurstfrontError


def id_of(item: Mapping[str, Any] | str) -> str:
    found = item if isinstance(item, str) else item["id"]
    if not found.strip("."):
        raise BurstfrontError(f"{found!r} is not an id. Use the one that the service gave.")
    return found


def segment(item: Mapping[str, Any] | str) -> str:
    return quote(id_of(item), safe="")


def path_of(collection: str, item: Mapping[str, Any] | str) -> str:
    return f"/v1/{collection}/{segment(item)}"


def is_saved(plan: object) -> bool:
    return isinstance(plan, Mapping) and plan.keys() >= {"id", "partition"}


def plan_path(job: Mapping[str, Any] | str, plan: Mapping[str, Any] | str) -> str:
    if is_saved(plan):
        return path_of("plans", plan)
    return f"{path_of('jobs', job)}/plans/{segment(plan)}"


def tile_path(base: str, z: int, x: int, y: int) -> str:
    return f"{base}/tiles/{z:d}/{x:d}/{y:d}.mvt"


def with_query(path: str, **parameters: object) -> str:
    """A parameter that is None is left out, and one that is a list is repeated."""
    given = {name: value for name, value in parameters.items() if value is not None}
    query = urlencode(given, doseq=True)
    return f"{path}{'&' if '?' in path else '?'}{query}" if query else path


def local(path: str) -> str:
    """Refuse a whole URL, which would carry the key to whichever host it names."""
    if not path.startswith("/") or path.startswith("//"):
        raise BurstfrontError(f"{path!r} is not a path of the service, such as /v1/jobs.")
    return path
