"""The settings of the API and the workers, from `BURSTFRONT_*` environment variables."""

import re
from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from burstfront.errors import BurstfrontError
from burstfront.maps.limits import Limits

PREFIX = "BURSTFRONT_"
_MIB, _GIB = 2**20, 2**30

S = TypeVar("S", bound=BaseSettings)


def _comma_separated(value: object) -> object:
    if isinstance(value, str):
        return [item.strip().rstrip("/") for item in value.split(",") if item.strip()]
    return value


def _tile_template(url: str | None) -> str | None:
    """Its host goes into the pages' security policy, so it must be a plain one."""
    if url is None:
        return None
    is_plain = re.fullmatch(r"https?://[\w.-]+(:\d+)?/\S*", url, re.ASCII)
    if not is_plain or set(re.findall(r"\{.*?\}", url)) != {"{z}", "{x}", "{y}"}:
        raise ValueError("give one host, and {z}, {x} and {y}: https://HOST/{z}/{x}/{y}.png")
    return url


class LimitSettings(BaseSettings):
    """The bounds on input files, which hold without servers too."""

    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    max_upload_bytes: int = Field(Limits.upload_bytes, ge=1, description="Size of an upload")
    max_unpacked_bytes: int = Field(Limits.unpacked_bytes, ge=1, description="Its size unpacked")
    max_units: int = Field(Limits.units, ge=1, description="Units of a map")
    max_vertices: int = Field(Limits.vertices, ge=1, description="Vertices of a map")
    max_columns: int = Field(Limits.columns, ge=1, description="Columns of a map")
    max_json_depth: int = Field(Limits.json_depth, ge=1, description="Nesting in a JSON file")

    @property
    def limits(self) -> Limits:
        return Limits(
            upload_bytes=self.max_upload_bytes,
            unpacked_bytes=self.max_unpacked_bytes,
            units=self.max_units,
            vertices=self.max_vertices,
            columns=self.max_columns,
            json_depth=self.max_json_depth,
        )


class Settings(LimitSettings):
    database_url: str = Field(
        pattern=r"^postgres(ql)?(\+\w+)?://", repr=False, description="PostgreSQL with PostGIS"
    )
    redis_url: str = Field(pattern=r"^rediss?://", repr=False, description="Redis")
    log_level: Annotated[
        Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)
    ] = Field("info", description="At `warning`, requests and slices are not logged")

    api_processes: int = Field(2, ge=1, description="Processes of one API server")
    api_threads: int = Field(16, ge=1, description="Requests that each works on at once")
    api_stall_seconds: int = Field(
        60, ge=1, description="Silence in mid-request after which a client is dropped"
    )
    link_seconds_per_minute: float = Field(
        20, gt=0, description="Time that the API spends on one share link's costly answers"
    )
    public_url: str | None = Field(
        None, pattern=r"^https?://", description="Start of the links in answers; else as requested"
    )
    trusted_proxies: int = Field(
        0, ge=0, description="Proxies in front, whose `X-Forwarded-*` headers are believed"
    )
    cors_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_comma_separated)] = Field(
        (), description="Comma-separated origins whose pages may call the API, or `*`"
    )

    basemap_url: Annotated[str | None, AfterValidator(_tile_template)] = Field(
        None, description="XYZ tiles for the viewer's base map; else it asks no other host"
    )
    basemap_attribution: str | None = Field(None, description="The credit that those tiles need")

    slice_seconds: float = Field(2, gt=0, description="A run's turn on a worker")
    lease_seconds: float = Field(10, gt=0, description="Silence after which work changes hands")
    sweep_seconds: float = Field(1, gt=0, description="Time between looks for stranded work")
    max_attempts: int = Field(
        6, ge=1, description="Failed attempts in a row after which work fails"
    )
    worker_cache_bytes: int = Field(
        512 * _MIB, ge=0, description="Maps kept in memory by each worker and API process"
    )
    answer_cache_bytes: int = Field(_GIB, ge=0, description="Answers kept ready in PostgreSQL")
    crowded_tile_units: int = Field(
        3_000, ge=1, description="A tile of more units is drawn as soon as its map is ready"
    )
    retention_days: float | None = Field(
        None, gt=0, le=100_000, description="Age at which finished jobs are deleted; else never"
    )

    webhook_allowed_hosts: Annotated[
        tuple[str, ...], NoDecode, BeforeValidator(_comma_separated)
    ] = Field(
        (), description="Comma-separated hosts that webhooks may call although they are not public"
    )
    webhook_timeout_seconds: float = Field(15, gt=0, description="Time for a receiver to answer")

    quota_waiting_jobs: int = Field(1_000, ge=0, description="Queued and running jobs per user")
    quota_cpu_seconds: int = Field(86_400, ge=1, description="CPU time of a job, over all runs")
    quota_cpu_seconds_per_day: int = Field(864_000, ge=1, description="CPU time of a user's jobs")
    quota_stored_bytes: int = Field(50 * _GIB, ge=0, description="Maps, jobs and plans per user")
    quota_requests_per_minute: int = Field(120_000, ge=1, description="Requests per user")

    reader_memory_bytes: int = Field(
        2 * _GIB, ge=1, description="Memory to read a table or plan that is sent to a map"
    )
    reader_seconds: float = Field(240, gt=0, description="Time to read one")
    max_json_bytes: int = Field(64 * _MIB, ge=1, description="Size of a JSON request")


def load_settings() -> Settings:
    return _load(Settings)


def load_limits() -> Limits:
    return _load(LimitSettings).limits


def _load(model: type[S]) -> S:
    try:
        return model()
    except ValidationError as error:
        # The values are left out, since a URL holds a password.
        faults = (f"{PREFIX}{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors())
        raise BurstfrontError(
            f"Correct these environment variables. {'; '.join(faults)}."
        ) from None
