"""Routes for operators, and the contract itself. None needs a key."""

from pathlib import Path
from typing import Literal

from flask import Response
from pydantic import BaseModel
from redis import RedisError
from sqlalchemy.exc import SQLAlchemyError

from burstfront import disk
from burstfront.store.database.failures import ReadOnly, outage_advice
from burstfront.store.database.schema import WrongSchema
from burstfront.store.problem_details import problem
from burstfront.version import __version__

from ..context import services
from ..http import metrics
from ..http.errors import problem_response
from ..http.routing import Routes

# A link to the file at the root of a checkout, and a copy of it in a wheel.
_CONTRACT = Path(__file__).parents[1] / "openapi.yaml"

routes = Routes("Operations", {"": None})


class Health(BaseModel):
    status: Literal["ok"]
    version: str


class Readiness(Health):
    checks: dict[str, Literal["up", "down"]]


@routes.add("GET", "/healthz", Health)
def get_health() -> Health:
    """Tell whether the process is alive."""
    return Health(status="ok", version=__version__)


@routes.add("GET", "/readyz", Readiness, errors=(503,))
def get_readiness() -> Readiness | Response:
    """Tell whether PostgreSQL and Redis answer, and there is room for temporary files.

    The 503 has `checks` too. With only Redis down the API still works, but no work starts.
    """
    faults = _faults()
    checks = {name: "down" if fault else "up" for name, fault in faults.items()}
    if not faults["disk"]:
        del checks["disk"]  # Probes may compare `checks` with the two servers that it always had.
    if detail := " ".join(f"Down: {name}. {fault}" for name, fault in faults.items() if fault):
        return problem_response(problem(503, detail, checks=checks))
    return Readiness.model_validate({**dict(get_health()), "checks": checks})


@routes.add("GET", "/metrics", "text/plain")
def get_metrics() -> Response:
    """Read the Prometheus metrics."""
    up = {name: fault is None for name, fault in _faults().items()}
    text = metrics.render(services.database, up)
    return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")


@routes.add("GET", "/openapi.yaml", "application/yaml")
def get_contract() -> Response:
    """Read this contract."""
    return Response(_CONTRACT.read_bytes(), content_type="application/yaml")


def _faults() -> dict[str, str | None]:
    return {"postgres": _postgres_fault(), "redis": _redis_fault(), "disk": _disk_fault()}


def _postgres_fault() -> str | None:
    try:
        services.database.retry_stale(services.database.check_schema)
        services.database.check_writable()
    except (WrongSchema, ReadOnly) as error:
        return outage_advice(error)
    except SQLAlchemyError:
        return "Check the server, and BURSTFRONT_DATABASE_URL."
    return None


def _disk_fault() -> str | None:
    return "Make room in TMPDIR." if disk.is_full() else None


def _redis_fault() -> str | None:
    try:
        services.redis.ping()
    except RedisError:
        return "Check the server, and BURSTFRONT_REDIS_URL."
    return None
